// The worked examples of SPRU812A. Times are ADCCLK periods from the trigger.

import { describe, expect, it } from "vitest";
import { get, poweredAdc, set, T } from "./testing/bench.ts";

const range = (count, each = (i) => i) => Array.from({ length: count }, (_, i) => each(i));
const PAIRS = range(16, (i) => `${"AB"[i % 2]}${i >> 1}`);

it("Example 1-1: samples pairs with two sequencers, SEQ1 first", () => {
  const { adc, column } = poweredAdc({ SMODE_SEL: 1, ADCMAXCONV: 0x33, ADCCHSELSEQ1: 0x3210, ADCCHSELSEQ3: 0x7654 });
  set(adc, { ADCTRL2: 0x2020 });
  adc.advance(50 * T);
  expect(column("pin")).toEqual(PAIRS);
  expect(column("register")).toEqual(range(16));
  expect(column("stored").slice(0, 8)).toEqual([7.5, 8.5, 10.5, 11.5, 13.5, 14.5, 16.5, 17.5]);
  // A waiting request opens its window 2 T after the last result.
  expect(column("sampled")[8]).toBe(17.5 + 2 + 1);
  expect(get(adc, "ADCST")).toBe(0x0003);
});

it("Example 1-2: samples eight pairs with the cascaded sequencer", () => {
  const { adc, column } = poweredAdc({
    SMODE_SEL: 1,
    SEQ_CASC: 1,
    ADCMAXCONV: 7,
    ADCCHSELSEQ1: 0x3210,
    ADCCHSELSEQ2: 0x7654,
  });
  set(adc, { SOC_SEQ1: 1 });
  adc.advance(50 * T);
  expect(column("pin")).toEqual(PAIRS);
  expect(column("stored")).toEqual(range(16, (i) => 7.5 + 3 * (i >> 1) + (i % 2)));
  expect(get(adc, "ADCST")).toBe(0x0001);
});

describe("Example 1-3", () => {
  const settings = { MAX_CONV1: 6, ADCCHSELSEQ1: 0x3232, ADCCHSELSEQ2: 0x0c76 };
  const pins = ["A2", "A3", "A2", "A3", "A6", "A7", "B4"];

  it("counts seven conversions down, and stops at the next state", () => {
    const { adc, column } = poweredAdc(settings);
    set(adc, { SOC_SEQ1: 1 });
    adc.advance(5 * T);
    const counts = range(7, () => {
      adc.advance(2 * T);
      return get(adc, "SEQ_CNTR");
    });
    adc.advance(20 * T);
    expect(counts).toEqual([6, 5, 4, 3, 2, 1, 0]);
    expect(column("pin")).toEqual(pins);
    expect(column("stored")).toEqual([7.5, 9.5, 11.5, 13.5, 15.5, 17.5, 19.5]);
    expect(["SEQ_CNTR", "INT_SEQ1", "SEQ1_STATE", "ADCRESULT7"].map((name) => get(adc, name))).toEqual([0, 1, 7, 0]);
  });

  it("starts over at CONV00, with no gap, in continuous mode", () => {
    const { adc, column } = poweredAdc({ ...settings, CONT_RUN: 1 });
    set(adc, { SOC_SEQ1: 1 });
    adc.advance(48 * T);
    expect(column("pin")).toEqual([...pins, ...pins, ...pins]);
    expect(column("stored")).toEqual(range(21, (i) => 7.5 + 2 * i));
  });
});

function everyQuarter(adc, triggers) {
  for (let i = 0; i < triggers; i++) {
    adc.trigger("soca");
    adc.advance(25e-6);
  }
}

it("Example 1-4: carries on from where it stopped, and wraps at the end of the bank", () => {
  const { adc, column } = poweredAdc({ MAX_CONV1: 2, EPWM_SOCA_SEQ1: 1 });
  const states = range(3, () => {
    everyQuarter(adc, 1);
    return get(adc, "SEQ1_STATE");
  });
  expect(states).toEqual([3, 6, 1]);
  expect(column("register")).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 0]);
  expect(column("stored").slice(3, 6)).toEqual([632.5, 634.5, 636.5]);
  set(adc, { RST_SEQ1: 1 });
  expect(get(adc, "SEQ1_STATE")).toBe(0);
});

describe("Figure 1-8", () => {
  const quarters = (interrupts) => interrupts.map(({ time }) => Math.floor((time * T) / 25e-6));

  it("case 1: interrupts after each sequence, while the handler changes MAX_CONV", () => {
    const { adc, column, interrupts } = poweredAdc({ MAX_CONV1: 1, EPWM_SOCA_SEQ1: 1, INT_ENA_SEQ1: 1 });
    adc.interrupts.on(() =>
      set(adc, {
        ...(get(adc, "MAX_CONV1") === 1 ? { MAX_CONV1: 2 } : { MAX_CONV1: 1, RST_SEQ1: 1 }),
        INT_SEQ1_CLR: 1,
      }),
    );
    everyQuarter(adc, 4);
    expect(column("register")).toEqual([0, 1, 2, 3, 4, 0, 1, 2, 3, 4]);
    expect(quarters(interrupts)).toEqual([0, 1, 2, 3]);
  });

  it.each([
    [2, 0x8210, ["A0", "A1", "A2"]],
    [3, 0x8110, ["A0", "A1", "A1"]],
  ])("case %i: interrupts after every second sequence", (_, ADCCHSELSEQ1, first) => {
    const { adc, column, interrupts } = poweredAdc({
      MAX_CONV1: 2,
      ADCCHSELSEQ1,
      EPWM_SOCA_SEQ1: 1,
      INT_ENA_SEQ1: 1,
      INT_MOD_SEQ1: 1,
    });
    adc.interrupts.on(() => set(adc, { RST_SEQ1: 1, INT_SEQ1_CLR: 1 }));
    const buffer = range(4, () => {
      everyQuarter(adc, 1);
      return get(adc, "EOS_BUF1");
    });
    expect(buffer).toEqual([1, 0, 1, 0]);
    expect(quarters(interrupts)).toEqual([1, 3]);
    expect(column("register")).toEqual(range(12, (i) => i % 6));
    expect(column("pin").slice(0, 3)).toEqual(first);
  });
});

it.each([
  [{ MAX_CONV1: 4 }, 0x2000, [0, 1, 2, 3, 4]],
  [{ MAX_CONV1: 4, SEQ_CASC: 1 }, 0x2000, [0, 1, 2, 3, 4]],
  [{ MAX_CONV2: 4 }, 0x0020, [8, 9, 10, 11, 12]],
  [{ MAX_CONV1: 9 }, 0x2000, [0, 1, 2, 3, 4, 5, 6, 7, 0, 1]],
])("Example 2-1: %o", (settings, start, states) => {
  const { adc, column, interrupts } = poweredAdc(settings);
  adc.interrupts.on(() => set(adc, { ADCST: 0x30 }));
  set(adc, { ADCTRL2: start | 0x0808 });
  adc.advance(50 * T);
  expect(column("state")).toEqual(states);
  expect(column("register")).toEqual(states);
  expect(interrupts).toHaveLength(1);
});

it.each([
  [0, 7, 8, [7, 7, 7, 7], []],
  [1, 7, 16, [7, 15, 7, 15], [0, 2]],
  [1, 3, 16, [3, 7, 11, 15, 3, 7, 11, 15], [0, 4]],
])("1.7: SEQ_OVRD = %i with MAX_CONV1 = %i", (SEQ_OVRD, MAX_CONV1, ring, flaggedAfter, synced) => {
  const { adc, column, interrupts } = poweredAdc({ SEQ_CASC: 1, CONT_RUN: 1, SEQ_OVRD, MAX_CONV1, INT_ENA_SEQ1: 1 });
  const last = [];
  adc.interrupts.on(() => {
    last.push(column("register").at(-1));
    set(adc, { INT_SEQ1_CLR: 1 });
  });
  set(adc, { SOC_SEQ1: 1 });
  adc.advance(71 * T);
  expect(column("register")).toEqual(range(32, (i) => i % ring));
  expect(last).toEqual(flaggedAfter);
  expect(interrupts.flatMap(({ sync }, i) => (sync ? [i] : []))).toEqual(synced);
});

it.each([
  ["1-5", -15, 15],
  ["1-6", 20, -20],
])("Example %s: the offset trim is added ahead of saturation", (_, offset, trim) => {
  const { adc } = poweredAdc({ CONT_RUN: 1, SOC_SEQ1: 1 }, { inputs: { A0: 0 }, errors: { offset } });
  const codeWith = (OFFSET_TRIM) => {
    set(adc, { OFFSET_TRIM });
    adc.advance(10 * T);
    return adc.read(0x0b00);
  };
  expect([0, 40, trim].map(codeWith)).toEqual([Math.max(0, offset), offset + 40, 0]);
  expect(get(adc, "ADCOFFTRIM")).toBe(trim < 0 ? 0x01ec : 0x000f);
});

describe("what TI's example programs depend on", () => {
  it("refreshes one result every 17 clocks, and sets the flag with its interrupt off", () => {
    const { adc, column, interrupts } = poweredAdc({ SEQ_CASC: 1, CONT_RUN: 1, ACQ_PS: 15 });
    set(adc, { ADCTRL2: 0x2000 });
    adc.advance(60 * T);
    expect(column("stored")).toEqual([22.5, 39.5, 56.5]);
    expect([get(adc, "INT_SEQ1"), interrupts.length]).toEqual([1, 0]);
  });

  it("fills the halves of a bank in turn when nothing resets it", () => {
    const { adc, column } = poweredAdc({ MAX_CONV1: 3 });
    for (let i = 0; i < 3; i++) {
      set(adc, { SOC_SEQ1: 1 });
      adc.advance(20 * T);
    }
    expect(column("register")).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 0, 1, 2, 3]);
  });
});
