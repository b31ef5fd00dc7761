import { describe, expect, it } from "vitest";
import { get, heard, poweredAdc, set, T } from "../testing/bench.ts";

describe("windows", () => {
  const edges = (windows) => windows.map(({ time, open }) => `${open ? "opens" : "closes"} ${time}`);
  function started(settings, periods) {
    const { adc } = poweredAdc({ ACQ_PS: 1, MAX_CONV1: 1, ADCCHSELSEQ1: 0x00a3, ...settings });
    const windows = heard(adc.events.window);
    set(adc, { SOC_SEQ1: 1 });
    adc.advance(periods * T);
    return { adc, windows };
  }

  it("are those of Figure 1-2 in sequential mode", () => {
    const { windows } = started({}, 30);
    expect(edges(windows)).toEqual(["opens 2.5", "closes 4.5", "opens 5.5", "closes 7.5"]);
    expect(windows[2]).toMatchObject({ sequencer: 1, state: 1, pin: 10, simultaneous: false });
  });

  it("are those of Figure 1-3 in simultaneous mode, where bit 3 of CONVnn does not count", () => {
    const { windows } = started({ SMODE_SEL: 1 }, 30);
    expect(edges(windows)).toEqual(["opens 2.5", "closes 4.5", "opens 6.5", "closes 8.5"]);
    expect(windows[2]).toMatchObject({ state: 1, pin: 2, simultaneous: true });
  });

  it("are all announced in a long continuous run", () => {
    expect(started({ CONT_RUN: 1 }, 302).windows).toHaveLength(200);
  });

  it.each([
    ["closes one that is open", 3, ["opens 2.5", "closes 3"]],
    ["closes none before the first", 2, []],
    ["closes none between two", 5, ["opens 2.5", "closes 4.5"]],
  ])("a reset %s", (_, periods, expected) => {
    const { adc, windows } = started({}, periods);
    set(adc, { RST_SEQ1: 1 });
    adc.advance(20 * T);
    expect(edges(windows)).toEqual(expected);
  });
});

describe("a conversion says", () => {
  function converted(settings, periods) {
    const { adc } = poweredAdc(settings);
    const [conversions, first] = [heard(adc.events.conversion), heard(adc.events.firstSample)];
    set(adc, { ADCTRL2: settings.MAX_CONV2 ? 0x0020 : 0x2000 });
    adc.advance(periods * T);
    return { first, column: (name) => conversions.map((each) => each[name]) };
  }
  const inT = (seconds) => Math.round((seconds / T) * 10) / 10;

  it("its place in a continuous run, and the delay that a trigger would have had", () => {
    const { column, first } = converted({ MAX_CONV1: 1, CONT_RUN: 1, ACQ_PS: 1 }, 18);
    expect(column("serial")).toEqual([1, 2, 3, 4]);
    expect(column("sequence")).toEqual([1, 1, 2, 2]);
    expect(column("step")).toEqual([0, 1, 0, 1]);
    expect(column("continued")).toEqual([false, false, true, true]);
    expect(column("delay").map(inT)).toEqual([4.5, 7.5, 4.5, 7.5]);
    expect(column("triggered")).toEqual(Array(4).fill(expect.closeTo(6e-3, 12)));
    expect(first).toEqual([{ time: 4.5 }]);
  });

  it("its sequencer, and the step that both halves of a pair share", () => {
    const { column } = converted({ MAX_CONV2: 1, SMODE_SEL: 1 }, 30);
    expect([column("sequencer"), column("step")]).toEqual([Array(4).fill(2), [0, 0, 1, 1]]);
  });

  it("the pin that its own sample-and-hold took last", () => {
    const { column } = converted({ MAX_CONV1: 3, ADCCHSELSEQ1: 0x1f87 }, 30);
    expect(column("previousPin")).toEqual([-1, -1, 8, 7]);
  });
});

describe("the end of a sequence", () => {
  it("comes two cycles after the last result, and says what became of the flag (Table 2-8)", () => {
    const { adc } = poweredAdc({ MAX_CONV1: 2, INT_MOD_SEQ1: 1 });
    const ends = heard(adc.events.sequenceEnd);
    for (let i = 0; i < 4; i++) {
      set(adc, { SOC_SEQ1: 1, INT_ENA_SEQ1: i >> 1 });
      adc.advance(20 * T);
    }
    expect(ends[0].time).toBeCloseTo(11.5 + 2 / 6, 2);
    expect(ends).toMatchObject([
      { sequence: 1, sequencer: 1, firstRegister: 0, results: 3, flag: "skipped", interruptEnabled: false },
      { sequence: 2, firstRegister: 3, flag: "set", interruptEnabled: false },
      { sequence: 3, firstRegister: 6, flag: "skipped", interruptEnabled: true },
      { sequence: 4, firstRegister: 1, flag: "already-set", interruptEnabled: true },
    ]);
  });

  it("never comes for one that was reset, and its results do not count in the next", () => {
    const { adc } = poweredAdc({ MAX_CONV1: 3 });
    const ends = heard(adc.events.sequenceEnd);
    set(adc, { SOC_SEQ1: 1 });
    adc.advance(10 * T);
    set(adc, { RST_SEQ1: 1, SOC_SEQ1: 1 });
    adc.advance(30 * T);
    expect(ends).toMatchObject([{ firstRegister: 0, results: 4 }]);
  });
});

it("shows each change of the status registers, once and at its time", () => {
  const { adc } = poweredAdc({ MAX_CONV1: 1 });
  const status = heard(adc.events.status);
  set(adc, { SOC_SEQ1: 1 });
  adc.advance(20 * T);
  set(adc, { INT_SEQ1_CLR: 1 });
  expect(status.map(({ time, ADCTRL2, ADCASEQSR, ADCST }) => [time, ADCTRL2, ADCASEQSR, ADCST])).toEqual([
    [0, 0x2000, 0x000, 0],
    [0.5, 0, 0x100, 4],
    [7.5, 0, 0x001, 4],
    [9.5, 0, 0x002, 0],
    [9.833, 0, 0x002, 1],
    [20, 0, 0x002, 0],
  ]);
});

it("takes the pointer modulo the new size when SEQ_CASC is cleared, and drops SEQ2's request when it is set", () => {
  const { adc, column } = poweredAdc({ MAX_CONV1: 9 });
  set(adc, { ADCTRL2: 0x2020, SEQ_CASC: 1 });
  expect(get(adc, "SOC_SEQ2")).toBe(0);
  adc.advance(40 * T);
  set(adc, { SEQ_CASC: 0, MAX_CONV1: 0, SOC_SEQ1: 1 });
  adc.advance(40 * T);
  expect(column("register")).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 2]);
});

it("ends a continuous SEQ2 once the sequencers are cascaded", () => {
  const { adc } = poweredAdc({ CONT_RUN: 1, SOC_SEQ2: 1 });
  expect(get(adc, "SEQ2_BSY")).toBe(1);
  set(adc, { SEQ_CASC: 1 });
  adc.advance(20 * T);
  expect(get(adc, "SEQ2_BSY")).toBe(0);
});

it.each([1, 2])("keeps a trigger waiting through a debugger halt with SUSMOD = %i", (SUSMOD) => {
  const { adc, column } = poweredAdc({ SUSMOD });
  adc.setSuspended(true);
  set(adc, { SOC_SEQ1: 1 });
  adc.advance(20 * T);
  expect([get(adc, "SOC_SEQ1"), column("pin")]).toEqual([1, []]);
  adc.setSuspended(false);
  adc.advance(20 * T);
  expect(column("sampled")).toEqual([23.5]);
});

it("stays between two windows while SUSMOD = 2 holds it, whatever else is written", () => {
  const { adc, column } = poweredAdc({ SUSMOD: 2, MAX_CONV1: 3 });
  set(adc, { SOC_SEQ1: 1 });
  adc.advance(3 * T);
  adc.setSuspended(true);
  adc.advance(17 * T);
  set(adc, { ACQ_PS: 0 });
  adc.advance(20 * T);
  adc.setSuspended(false);
  adc.advance(20 * T);
  expect(column("sampled")).toEqual([3.5, 41.5, 43.5, 45.5]);
});
