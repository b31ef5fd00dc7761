import { describe, expect, it } from "vitest";
import { Adc } from "./index.ts";
import { get, heard, poweredAdc, poweredModule, START, set, T } from "./testing/bench.ts";

describe("timing (SPRS439M, Tables 6-53 and 6-54)", () => {
  it("holds for every ADCCLKPS, CPS, ACQ_PS and mode, with each HISPCP in turn", () => {
    for (let setting = 0; setting < 1024; setting++) {
      const hispcp = (setting + (setting >> 3) + (setting >> 6)) & 7;
      const high = hispcp === 0 ? 1 : 2 * hispcp;
      const [ADCCLKPS, CPS, ACQ_PS, SMODE_SEL] = [setting & 15, (setting >> 4) & 1, (setting >> 5) & 15, setting >> 9];
      const period = high * (ADCCLKPS === 0 ? 1 : 2 * ADCCLKPS) * (CPS + 1);
      const adc = new Adc({ sysclk: 150e6, hspclk: 150e6 / high });
      const cycles = [];
      adc.events.conversion.on(({ sampled, stored }) =>
        cycles.push(Math.round(sampled * 150e6), Math.round(stored * 150e6)),
      );
      set(adc, { ADCCLKPS, CPS, ACQ_PS, SMODE_SEL, MAX_CONV1: 1, SOC_SEQ1: 1 });
      adc.advance((50 * period) / 150e6);
      adc.read(0x0b00);
      const closes = [0, 1].map((k) => 3.5 + ACQ_PS + k * (ACQ_PS + 2 + SMODE_SEL));
      const expected = closes.flatMap((at) => (SMODE_SEL ? [at, at + 4, at, at + 5] : [at, at + 4]));
      expect(cycles.join(), `setting ${setting}`).toBe(expected.map((at) => Math.ceil(at * period)).join());
    }
  });

  it("makes a trigger at another phase wait for up to one more period", () => {
    const delays = [0, 1, 2, 3, 4, 5].map((cycles) => {
      const { adc, column } = poweredAdc();
      adc.advance(cycles / 150e6);
      set(adc, { SOC_SEQ1: 1 });
      adc.advance(20 * T);
      return Math.round(6 * column("sampled")[0]) - cycles;
    });
    expect(delays).toEqual([21, 26, 25, 24, 23, 22]);
  });

  it("converts the voltage at the close of the window", () => {
    const { adc } = poweredAdc({ ACQ_PS: 9 }, { inputs: { A0: (seconds) => (seconds - 6e-3) * 3e6 } });
    set(adc, { SOC_SEQ1: 1 });
    adc.advance(20 * T);
    expect(Math.abs(adc.read(0x0b00) - 2047.5)).toBe(0.5);
  });
});

describe("registers (SPRU812A, chapter 2)", () => {
  it.each([
    ["ADCTRL1", 0xbfff, 0x3ff0],
    ["ADCTRL2", 0xdfdf, 0x8d8d],
    ["ADCMAXCONV", 0xffff, 0x007f],
    ["ADCCHSELSEQ4", 0xffff, 0xffff],
    ["ADCASEQSR", 0xffff, 0],
    ["ADCRESULT3", 0xffff, 0],
    ["ADCTRL3", 0xffff, 0x00ff],
    ["ADCST", 0xffff, 0],
    ["ADCREFSEL", 0xffff, 0xffff],
    ["ADCOFFTRIM", 0xffff, 0x01ff],
  ])("%s keeps only its own bits", (name, written, kept) => {
    const adc = new Adc();
    expect(get(adc, name)).toBe(0);
    set(adc, { [name]: written });
    expect(get(adc, name)).toBe(kept);
  });

  it.each([
    [-1, 0],
    [0.0007, 0],
    [0.001, 1],
    [0.75, 1024],
    [1, 1365],
    [2.048, 2796],
    [2.999, 4094],
    [3.2, 4095],
  ])("%d V gives %i, right-justified in the mirror and left-justified in frame 2", (volts, code) => {
    const { adc } = poweredAdc({ SOC_SEQ1: 1, CONT_RUN: 1 }, { inputs: { A0: volts } });
    expect([adc.read(0x0b00), adc.read(0x7108)]).toEqual([code, code << 4]);
  });

  it("refuses an address that is not its own", () => {
    expect(() => new Adc().read(0x7000)).toThrow("not an ADC address");
  });
});

describe("triggers", () => {
  it.each([
    ["starts over after a sequence that is a bankful of pairs", 3, [0, 1, 2, 3, 0, 1, 2, 3]],
    ["wraps pairs with their results in the middle of a sequence", 2, [0, 1, 2, 3, 0, 1]],
  ])("%s", (_, MAX_CONV1, states) => {
    const { adc, column } = poweredAdc({ SMODE_SEL: 1, MAX_CONV1 });
    for (let i = 0; i < 2; i++) {
      set(adc, { SOC_SEQ1: 1 });
      adc.advance(40 * T);
    }
    expect(column("state")).toEqual(states.flatMap((state) => [state, state]));
    expect(column("register")).toEqual(states.flatMap((_, i) => [(2 * i) % 8, ((2 * i) % 8) + 1]));
  });

  it("drops a third trigger while one is pending", () => {
    const { adc, column } = poweredAdc({ MAX_CONV1: 7, EPWM_SOCA_SEQ1: 1 });
    for (let i = 0; i < 3; i++) {
      adc.trigger("soca");
      adc.advance(200e-9);
    }
    adc.advance(100 * T);
    expect(column("pin")).toHaveLength(16);
  });

  it("resets and does not start when one write asks for both", () => {
    const { adc, column } = poweredAdc();
    set(adc, { ADCTRL2: 0x6000 });
    adc.advance(20 * T);
    expect(column("pin")).toEqual([]);
  });

  it("starves SEQ2 behind a continuous SEQ1, until CONT_RUN is cleared", () => {
    const { adc } = poweredAdc({ CONT_RUN: 1, ADCTRL2: 0x2020 });
    expect([get(adc, "SOC_SEQ2"), get(adc, "INT_SEQ2")]).toEqual([1, 0]);
    set(adc, { CONT_RUN: 0 });
    adc.advance(20 * T);
    expect([get(adc, "SOC_SEQ2"), get(adc, "INT_SEQ2")]).toEqual([0, 1]);
  });

  it("interrupts as the enable is set over a flag that is up", () => {
    const { adc, interrupts } = poweredAdc({ SOC_SEQ1: 1 });
    set(adc, { INT_ENA_SEQ1: 1 });
    adc.advance(T);
    expect(interrupts).toHaveLength(1);
  });
});

describe("reset, power and clock", () => {
  it("clears everything on a module reset, and takes no write for two clocks", () => {
    const { adc } = poweredAdc({ SOC_SEQ1: 1 }, { chip: "typical" });
    const trim = get(adc, "ADCOFFTRIM");
    expect(trim).not.toBe(0);
    set(adc, { ADCTRL1: 0x4f00, ADCMAXCONV: 3 });
    expect(
      ["ADCTRL1", "ADCMAXCONV", "ADCTRL3", "ADCRESULT0", "ADCST", "ADCOFFTRIM"].map((name) => get(adc, name)),
    ).toEqual([0, 0, 0, 0, 0, 0]);
    adc.advance(2 * T);
    set(adc, { ADCMAXCONV: 3 });
    adc.calibrate();
    expect([get(adc, "ADCMAXCONV"), get(adc, "ADCOFFTRIM")]).toEqual([3, trim]);
  });

  it.each([0x00, 0x20, 0x60, 0xa0, 0xc0])("sequences as usual but gives 0 with ADCTRL3 = %i", (ADCTRL3) => {
    const { adc } = poweredAdc({ ADCTRL3, SOC_SEQ1: 1 });
    expect([get(adc, "INT_SEQ1"), adc.read(0x0b00)]).toEqual([1, 0]);
  });

  it.each([1, 2, 3])("keeps a full scale of 3 V with REF_SEL = %i", (REF_SEL) => {
    const { adc } = poweredAdc({ REF_SEL, CONT_RUN: 1, SOC_SEQ1: 1 }, { inputs: { A0: 1.13 } });
    expect(adc.read(0x0b00)).toBe(1542);
  });

  it.each([
    [0, 30],
    [1, 8],
    [2, 3],
    [3, 1],
  ])("under a debugger halt, SUSMOD = %i stores %i results", (SUSMOD, stored) => {
    const { adc, column } = poweredAdc({ SUSMOD, MAX_CONV1: 7, CONT_RUN: 1 });
    set(adc, { SOC_SEQ1: 1 });
    adc.advance(8 * T);
    adc.setSuspended(true);
    adc.advance(58 * T);
    expect(column("pin")).toHaveLength(stored);
    adc.setSuspended(false);
    adc.advance(20 * T);
    expect(column("register").slice(0, 8)).toEqual([0, 1, 2, 3, 4, 5, 6, 7]);
  });

  it("freezes without its clock, reads 0, ignores writes, and then goes on", () => {
    const { adc, column } = poweredAdc({ MAX_CONV1: 7 });
    set(adc, { SOC_SEQ1: 1 });
    adc.advance(8 * T);
    adc.setClocked(false);
    set(adc, { ADCMAXCONV: 1 });
    adc.advance(100 * T);
    expect([get(adc, "ADCMAXCONV"), column("pin").length]).toEqual([0, 1]);
    adc.setClocked(true);
    adc.advance(20 * T);
    expect([get(adc, "ADCMAXCONV"), column("stored").at(-1)]).toEqual([7, 121.5]);
  });

  it("stops in HALT, and needs its 5 ms again afterwards", () => {
    const { adc } = poweredAdc({ CONT_RUN: 1, SOC_SEQ1: 1 });
    const states = [];
    adc.events.conversion.on(({ power }) => states.push(power));
    adc.setLowPower("halt");
    states.length = 0;
    adc.advance(1e-3);
    expect(states).toEqual([]);
    adc.setLowPower("run");
    adc.advance(20 * T);
    adc.read(0x0b00);
    expect(states.at(-1)).toBe("reference-settling");
  });
});

describe("on the bus", () => {
  it("announces each read of a result with its reader, and no other read", () => {
    const { adc, events } = poweredModule({ MAX_CONV1: 1, CONV01: 5, SOC_SEQ1: 1 });
    const reads = heard(events.resultRead);
    // A5 rests at 1.25 V.
    expect([adc.read(0x7109, 7), adc.read(0x0b01, 0, 3), adc.read(0x7108, 8)]).toEqual([1706 << 4, 1706, 1024 << 4]);
    adc.read(0x0b0f);
    for (const address of [0x7107, 0x7118, 0x0b10]) adc.read(address);
    adc.peek(0x0b00);
    adc.setClocked(false);
    expect(adc.read(0x0b00)).toBe(0);
    expect(reads).toMatchObject([
      { time: 0, register: 1, dmaChannel: 0, site: 7, conversion: { pin: 5, serial: 2 } },
      { register: 1, dmaChannel: 3 },
      { register: 0, site: 8 },
      { register: 15, conversion: { serial: 0 } },
    ]);
  });

  it("reads 0 past the mirror's results, and takes no write there", () => {
    const { adc } = poweredModule({ ADCTRL1: 0x0100 });
    adc.write(0x0b00, 0xffff);
    expect([0x0b00, 0x0b10, 0x7100].map((address) => adc.read(address))).toEqual([0, 0, 0x0100]);
  });

  it("announces a read of ADCREFSEL, a module reset and ADC_cal, but not those that do not take", () => {
    const { adc, events, wait } = poweredModule();
    const actions = heard(events.action);
    adc.read(0x711d, 1);
    adc.read(0x711c, 2);
    adc.write(0x7118, 0x40e0, 0xffff, 3);
    adc.write(0x7100, 0x4000, 0xffff, 4);
    wait(11);
    adc.calibrate(5);
    expect(adc.refusal()).toBe("module-reset");
    wait(1);
    adc.calibrate(6);
    adc.setClocked(false);
    adc.read(0x711c, 7);
    expect(adc.refusal()).toBe("no-clock");
    expect(actions.map(({ action, site }) => `${action} ${site}`)).toEqual([
      "reference-read 2",
      "module-reset 4",
      "calibration 6",
    ]);
  });

  it.each([
    [1, 0x0002],
    [2, 0x0001],
  ])("lets the DMA clear the flag of SEQ%i alone", (sequencer, left) => {
    const { adc } = poweredModule({ ADCTRL2: 0x2020 });
    adc.clearFlag(sequencer);
    expect(get(adc, "ADCST")).toBe(left);
  });

  it("is idle only once the flag has risen", () => {
    const { adc, wait } = poweredModule();
    set(adc, { SOC_SEQ1: 1 });
    const idle = [45, 1, 1].map((cycles) => {
      wait(cycles);
      return adc.idle;
    });
    expect(idle).toEqual([false, false, true]);
  });

  it("holds back a flag that is on its way for as long as the clock is off", () => {
    const { adc, wait, pulses } = poweredModule({ INT_ENA_SEQ1: 1 });
    set(adc, { SOC_SEQ1: 1 });
    wait(46);
    adc.setClocked(false);
    wait(100);
    adc.setClocked(true);
    wait(100);
    expect(pulses).toEqual([[START + 147, 1, false]]);
  });

  it.each([
    ["ADCST until the sequence starts", 0x7119, 0, 3],
    ["ADCST until the last result", 0x7119, 3, 57],
    ["ADCST until the flag", 0x7119, 57, 59],
    ["ADCTRL2 until the request is taken", 0x7101, 0, 3],
    ["ADCTRL2 for good after that", 0x7101, 3, Number.POSITIVE_INFINITY],
    ["ADCMAXCONV for good", 0x7102, 0, Number.POSITIVE_INFINITY],
    ["ADCASEQSR until the next result", 0x7107, 45, 57],
    ["a result until the next result", 0x0b00, 45, 57],
  ])("lets a polling loop skip %s", (_, address, after, until) => {
    const { adc, wait } = poweredModule({ MAX_CONV1: 1 });
    set(adc, { SOC_SEQ1: 1 });
    wait(after);
    expect(adc.steadyUntil(address) - START).toBe(until);
  });

  it("lets no read of a result be skipped while someone listens", () => {
    const { adc, events } = poweredModule();
    heard(events.resultRead);
    expect(adc.steadyUntil(0x0b00)).toBe(START);
  });
});

it("keeps the analog core settled through STANDBY", () => {
  const { adc } = poweredAdc({ CONT_RUN: 1, SOC_SEQ1: 1 });
  adc.setLowPower("standby");
  adc.setLowPower("run");
  const conversions = heard(adc.events.conversion);
  adc.advance(20 * T);
  expect(conversions.at(-1).power).toBe("ready");
});
