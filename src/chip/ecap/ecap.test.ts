// The eCAP (SPRUFG4A).

import { describe, expect, it } from "vitest";
import { bench, epwmBench, HIGH, LOW } from "../testing/bench.ts";

const PIN = 24;
const RUN = { TSCTRSTOP: 1 };
const APWM = { CAP_APWM: 1, SYNCO_SEL: 2 };

/** eCAP1 on GPIO24, which starts low. The counter runs from cycle 0. */
function ecap({ ECCTL1 = {}, ECCTL2 = {}, ...registers } = {}) {
  const b = bench();
  b.chip.driveGpio(PIN, 0);
  b.set("GpioCtrl.GPAMUX2", { GPIO24: 1 });
  b.setAll("ECap1", { ECCTL1: { CAPLDEN: 1, ...ECCTL1 }, ECCTL2, ...registers });
  b.set("ECap1.ECCTL2", RUN);
  const get = (path) => b.get(`ECap1.${path}`);
  let level = 0;
  return {
    ...{ ...b, get, setOther: b.set },
    set: (path, value) => b.set(`ECap1.${path}`, value),
    steadyFor: (path) => b.steadyFor(`ECap1.${path}`),
    caps: () => ["CAP1", "CAP2", "CAP3", "CAP4"].map(get),
    wave: (cycles) => b.trace(cycles, "GpioData.GPADAT.GPIO24").join(""),
    /** Toggles the pin at these cycles. */
    edges(...cycles) {
      for (const cycle of cycles) {
        b.wait(cycle - b.now());
        level ^= 1;
        b.chip.driveGpio(PIN, level);
      }
    },
  };
}

const EDGES = [100, 130, 200, 240, 310, 360, 430, 490, 560];
const FALLING = { CAP2POL: 1, CAP4POL: 1 };
const DELTA = { CTRRST1: 1, CTRRST2: 1, CTRRST3: 1, CTRRST4: 1 };

describe("capture", () => {
  // TI's own example takes a difference to be up to one less than the cycles between the edges.
  it.each([
    ["time stamps of rising edges (Figure 22)", {}, [560, 200, 310, 430]],
    ["time stamps of both edges (Figure 23)", FALLING, [560, 360, 430, 490]],
    ["periods (Figure 24)", DELTA, [129, 99, 109, 119]],
    ["on and off times (Figure 25)", { ...DELTA, ...FALLING }, [69, 49, 69, 59]],
    ["falling edges, with one reset", { ...FALLING, CAP1POL: 1, CAP3POL: 1, CTRRST2: 1 }, [130, 240, 119, 249]],
  ])("gives %s", (_, ECCTL1, expected) => {
    const { edges, caps } = ecap({ ECCTL1 });
    edges(...EDGES);
    expect(caps()).toEqual(expected);
  });

  it.each([
    [0, [560, 0, 0, 0], 0x02],
    [1, [560, 430, 0, 0], 0x06],
    [2, [430, 560, 310, 0], 0x0e],
  ])("wraps after STOP_WRAP = %i", (STOP_WRAP, expected, flags) => {
    const { edges, caps, get, chip, record } = ecap({ ECCTL2: { STOP_WRAP } });
    const told = record(chip.events.chip.ports.capture, (capture) => ({ ...capture }));
    edges(...EDGES);
    const state = { module: 1, mode: "capture", events: 5, registers: expected, frequency: null, duty: null };
    expect([caps(), get("ECFLG"), chip.ports.states.ecap]).toEqual([expected, flags, [state]]);
    expect(told[0]).toMatchObject({ module: 1, register: 1, count: 100 });
  });

  it("stops a one-shot sequence, clears CAPLDEN and blocks its events until REARM (4.3, 4.5)", () => {
    const { edges, caps, get, set } = ecap({ ECCTL2: { STOP_WRAP: 1, CONT_ONESHT: 1 } });
    edges(100, 130, 200, 240);
    set("ECCLR", 0xff);
    edges(310, 360);
    expect([caps(), get("ECFLG"), get("ECCTL1.CAPLDEN")]).toEqual([[100, 200, 0, 0], 0, 0]);
    set("ECCTL2", { REARM: 1 });
    edges(430, 490);
    set("ECCTL2", { REARM: 1 });
    edges(560);
    expect([caps(), get("ECCTL2.REARM")]).toEqual([[560, 200, 0, 0], 0]);
  });

  it("flags events without CAPLDEN, and neither loads nor resets", () => {
    const { edges, caps, get } = ecap({ ECCTL1: { CAPLDEN: 0, ...DELTA } });
    edges(100, 130, 200);
    expect([caps(), get("ECFLG"), get("TSCTR")]).toEqual([[0, 0, 0, 0], 0x06, 200]);
  });

  it.each([
    [1, [10, 30, 50, 70]],
    [2, [10, 50, 90, 130]],
    [5, [10, 110, 210, 0]],
  ])("with PRESCALE = %i toggles at every such rising edge (Figure 5)", (PRESCALE, expected) => {
    const { edges, caps, set } = ecap({ ECCTL1: { PRESCALE, ...FALLING }, ECCTL2: { CONT_ONESHT: 1 } });
    edges(10, 20);
    set("ECCTL1", { FREE_SOFT: 2 });
    edges(...Array.from({ length: 22 }, (_, i) => 30 + 10 * i));
    expect(caps()).toEqual(expected);
  });

  it("starts the prescaler again when PRESCALE changes", () => {
    const { edges, caps, set } = ecap({ ECCTL1: { PRESCALE: 5 } });
    edges(10, 20);
    set("ECCTL1", { PRESCALE: 2 });
    edges(30, 40);
    expect(caps()).toEqual([10, 30, 0, 0]);
  });

  it("hears nothing with two pins or with no clock", () => {
    const { edges, get, setOther, wait } = ecap({ ECCTL1: { CAP1POL: 1 } });
    setOther("GpioCtrl.GPAMUX1", { GPIO5: 3 });
    edges(100, 130, 200);
    setOther("GpioCtrl.GPAMUX1", 0);
    setOther("SysCtrl.PCLKCR1", { ECAP1ENCLK: 0 });
    edges(240, 310);
    setOther("SysCtrl.PCLKCR1", { ECAP1ENCLK: 1 });
    wait(12);
    expect([get("ECFLG"), get("TSCTR")]).toEqual([0, 212]);
  });

  it("times an ePWM over a wire", () => {
    const { get, wait } = epwmBench({ TBPRD: 99, CMPA: 25, AQCTLA: { ZRO: HIGH, CAU: LOW } }, (b) => {
      b.chip.wire(0, PIN);
      b.setAll("GpioCtrl", { GPAMUX1: 1, GPAMUX2: { GPIO24: 1 } });
      b.setAll("ECap1", { ECCTL1: { CAPLDEN: 1, ...FALLING }, ECCTL2: { ...RUN, REARM: 1 } });
    });
    wait(1050);
    expect([get("ECap1.CAP4") - get("ECap1.CAP3"), get("ECap1.CAP1") - get("ECap1.CAP3")]).toEqual([25, 100]);
  });
});

describe("interrupts (4.6)", () => {
  it("come once until INT is cleared, and again then if an enabled flag is still set", () => {
    const { edges, set, get, requests } = ecap({ ECEINT: { CEVT2: 1, CEVT3: 1 } });
    edges(...EDGES.slice(0, 5));
    expect(get("ECFLG")).toBe(0x0f);
    set("ECCLR", 0x05);
    set("ECCLR", 0x09);
    expect([requests, get("ECFLG"), get("ECCLR")]).toEqual([["ECAP1_INT@200", "ECAP1_INT@310"], 0x02, 0]);
  });

  it.each([1, 2, 3, 4, 5, 6])("of eCAP%i can be forced, but INT itself cannot", (n) => {
    const { set, get, requests } = bench();
    set(`ECap${n}.ECFRC`, 0x81);
    set(`ECap${n}.ECFLG`, 0x02);
    expect([get(`ECap${n}.ECFLG`), get(`ECap${n}.ECCTL2`)]).toEqual([0x80, 0x06]);
    set(`ECap${n}.ECEINT`, 0x80);
    expect(requests).toEqual([`ECAP${n}_INT@0`]);
  });

  it("come at an overflow, and nothing is scheduled without one enabled", () => {
    const { set, get, wait, requests, steadyFor, chip } = ecap({ TSCTR: 0xfffffff0 });
    expect([chip.canAct(), ...["TSCTR", "ECFLG", "CAP1", "CAP3"].map(steadyFor)]).toEqual([
      false,
      1,
      16,
      Infinity,
      Infinity,
    ]);
    set("ECEINT", { CTROVF: 1 });
    expect(chip.canAct()).toBe(true);
    wait(20);
    set("ECCTL2", { TSCTRSTOP: 0 });
    wait(20);
    expect([requests, get("ECFLG"), get("TSCTR"), steadyFor("TSCTR")]).toEqual([["ECAP1_INT@16"], 0x21, 4, Infinity]);
  });
});

describe("APWM (4.8)", () => {
  it.each([
    [0, "0000000000", 0],
    [1, "1000010000", 0.2],
    [2, "1100011000", 0.4],
    [4, "1111011110", 0.8],
    [5, "1111111111", 1],
    [9, "1111111111", 1],
  ])("with a period of 4 and a compare of %i gives %s", (CAP2, high, duty) => {
    const [plain, inverted] = [0, 1].map((APWMPOL) => ecap({ ECCTL2: { ...APWM, APWMPOL }, CAP1: 4, CAP2 }));
    expect([plain.wave(10), inverted.wave(10)]).toEqual([high, high.replace(/./g, (bit) => 1 - bit)]);
    expect(plain.chip.ports.states.ecap[0]).toMatchObject({ mode: "apwm", frequency: 3e6, duty });
    expect(inverted.chip.ports.states.ecap[0].duty).toBeCloseTo(1 - duty);
  });

  it("loads the shadows at the period, and copies the active registers to them at once", () => {
    const { set, wave, caps, steadyFor } = ecap({ ECCTL2: APWM, CAP1: 4, CAP2: 2 });
    expect([caps(), steadyFor("CAP1"), wave(1)]).toEqual([[4, 2, 4, 2], Infinity, "1"]);
    set("CAP4", 3);
    expect(steadyFor("CAP2")).toBe(4);
    set("CAP3", 3);
    expect([caps(), wave(9), caps()]).toEqual([[4, 2, 3, 3], "100011101", [3, 3, 3, 3]]);
    set("CAP2", 1);
    expect(wave(5)).toBe("00010");
  });

  it("keeps a period that was written before the mode (Example 1)", () => {
    const { set, wave, caps } = ecap({ CAP1: 3, CAP2: 1 });
    expect(caps()).toEqual([3, 1, 0, 0]);
    set("ECCTL2", APWM);
    expect(wave(12)).toBe("100010001000");
  });

  it.each([
    ["CTR_EQ_PRD", [99, 199]],
    ["CTR_EQ_CMP", [30, 130]],
  ])("interrupts at %s", (event, cycles) => {
    const { set, wait, requests } = ecap({ ECCTL2: APWM, CAP1: 99, CAP2: 30, ECEINT: { [event]: 1 } });
    for (let i = 0; i < 2; i++) set("ECCLR", wait(100) ?? 0xff);
    expect(requests).toEqual(cycles.map((cycle) => `ECAP1_INT@${cycle}`));
  });

  it("catches up over any time at once, with its flags", () => {
    const { get, wait, chip } = ecap({ ECCTL2: APWM, CAP1: 6, CAP2: 3 });
    wait(7e12 + 2);
    expect([get("TSCTR"), get("ECFLG"), chip.scheduler.next]).toEqual([2, 0xc0, Infinity]);
  });

  it("runs on to the overflow from above the period", () => {
    const { get, wait, trace } = ecap({ ECCTL2: APWM, CAP1: 2, CAP2: 9, TSCTR: 3 });
    wait(2 ** 32 - 4);
    expect([trace(5, "ECap1.TSCTR"), get("ECFLG")]).toEqual([[0xffffffff, 0, 1, 2, 0], 0xe0]);
  });

  it("drives a pin that is watched, with no glitch between the halves of a write", () => {
    const { set, wait, now, chip } = ecap({ ECCTL2: APWM, CAP1: 0x1ffff, CAP2: 0x10000 });
    const edges = [];
    chip.watchGpio(PIN, (level) => edges.push(`${level}@${now()}`));
    wait(0x10005);
    set("CAP2", 0x0ffff);
    wait(0x1ffff);
    expect([edges, chip.canAct()]).toEqual([["1@0", "0@65536", "1@131072", "0@196607"], true]);
    set("ECCTL2", { CAP_APWM: 0 });
    expect([edges.at(-1)[0], chip.canAct()]).toEqual(["z", false]);
  });
});

describe("sync (Figures 1 and 7)", () => {
  const counts = (get) => [1, 2, 3, 4, 5, 6].map((n) => get(`ECap${n}.TSCTR`));
  const follow = ({ setAll }, controls = {}) => {
    for (let n = 1; n <= 6; n++) setAll(`ECap${n}`, { CTRPHS: 10 * n, ECCTL2: { SYNCI_EN: 1, ...controls[n] } });
  };

  it.each([
    [1, {}, [10, 20, 30, 0, 0, 0]],
    [5, {}, [0, 0, 0, 0, 50, 60]],
    [1, { 2: { SYNCO_SEL: 2 } }, [10, 20, 0, 0, 0, 0]],
    [4, { 4: { SYNCI_EN: 0 }, 5: { SYNCO_SEL: 1 } }, [0, 0, 0, 0, 50, 0]],
  ])("by SWSYNC of eCAP%i goes down its chain as far as %j lets it", (n, controls, expected) => {
    const b = bench();
    follow(b, controls);
    b.set(`ECap${n}.ECCTL2`, { SWSYNC: 1 });
    expect(counts(b.get)).toEqual(expected);
  });

  it("from ePWM1 reaches both chains", () => {
    const { get, wait } = epwmBench({ TBPRD: 99, CMPB: 50, TBCTL: { SYNCOSEL: 2 } }, (b) => follow(b, { 4: RUN }));
    wait(49);
    expect(counts(get)).toEqual([0, 0, 0, 50, 0, 0]);
    wait(106);
    expect(counts(get)).toEqual([10, 20, 30, 44, 50, 60]);
  });

  it.each([
    [1, 1, 830, true],
    [0, 1, 130, false],
    [1, 0, 130, false],
  ])(
    "with SYNCO_SEL = %i and the next one's SYNCI_EN = %i comes at the period alone",
    (SYNCO_SEL, SYNCI_EN, count, busy) => {
      const { set, setAll, get, wait, chip } = bench();
      setAll("ECap2", { CTRPHS: 800, ECCTL2: { ...RUN, SYNCI_EN } });
      setAll("ECap1", { CAP1: 99, ECCTL2: { ...RUN, CAP_APWM: 1, SYNCO_SEL } });
      wait(120);
      set("ECap1.CAP4", 5);
      wait(10);
      expect([get("ECap2.TSCTR"), chip.canAct()]).toEqual([count, busy]);
    },
  );

  it("holds three phases apart (Example 2)", () => {
    const { setAll, get, wait, chip } = bench();
    for (const [i, CTRPHS] of [0, 800, 400].entries()) {
      const ECCTL2 = { ...RUN, CAP_APWM: 1, SYNCI_EN: Number(i > 0), SYNCO_SEL: [1, 0, 2][i] };
      setAll(`ECap${i + 1}`, { CAP1: 1200, CTRPHS, ECCTL2 });
    }
    wait(3 * 1201 + 100);
    expect([counts(get).slice(0, 3), chip.canAct()]).toEqual([[100, 900, 500], true]);
  });
});
