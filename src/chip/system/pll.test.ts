// The PLL and the clock gates (SPRUFB0D, 5.1 and 5.2).

import { expect, it } from "vitest";
import { bench } from "../testing/bench.ts";

/** Cycles of OSCCLK / 2 in the 131072 periods that the PLL takes to lock. */
const LOCK = 65536;

function locked(multiplier, DIVSEL, crystal = 30e6) {
  const b = bench({ crystal });
  b.set("SysCtrl.PLLSTS", { DIVSEL: 0 });
  b.set("SysCtrl.PLLCR", multiplier);
  b.wait(LOCK);
  b.set("SysCtrl.PLLSTS", { DIVSEL });
  return b;
}

it.each([
  [0, 0, 7.5e6],
  [0, 1, 7.5e6],
  [0, 2, 15e6],
  [0, 3, 30e6],
  [1, 2, 15e6],
  [7, 1, 52.5e6],
  [10, 2, 150e6],
])("PLLCR = %i and DIVSEL = %i make %d Hz of 30 MHz", (multiplier, divsel, hertz) => {
  const { chip, notes } = locked(multiplier, divsel);
  expect([chip.timebase.hertz, notes]).toEqual([hertz, []]);
});

it("runs at OSCCLK / 2 until it has locked", () => {
  const { chip, set, get, wait, trace } = bench();
  set("SysCtrl.PLLSTS", { DIVSEL: 0 });
  set("SysCtrl.PLLCR", 10);
  wait(LOCK - 1);
  expect(trace(2, () => [get("SysCtrl.PLLSTS.PLLLOCKS"), chip.timebase.hertz, chip.canAct()])).toEqual([
    [0, 15e6, true],
    [1, 75e6, false],
  ]);
});

it.each([
  [11, 0, 20e6, ["reserved PLLCR"]],
  [10, 1, 35e6, ["overclocking"]],
  [6, 3, 30e6, ["overclocking", "PLL not bypassed"]],
  [2, 3, 30e6, ["PLL not bypassed"]],
])("PLLCR = %i and DIVSEL = %i from %d Hz are out of bounds: %j", (multiplier, divsel, crystal, subjects) => {
  expect(locked(multiplier, divsel, crystal).notes).toEqual(subjects);
});

it.each([
  [[["PLLCR", 4]], ["PLLCR with DIVSEL set"]],
  [
    [
      ["PLLSTS", 0],
      ["PLLCR", 4],
      ["PLLSTS", 0x100],
    ],
    ["DIVSEL before lock"],
  ],
  [
    [
      ["PLLSTS", 0],
      ["PLLCR", 4],
      ["PLLSTS", 0x40],
    ],
    [],
  ],
  [
    [
      ["PLLSTS", 0],
      ["PLLCR", 4],
      ["PLLSTS", 4],
    ],
    ["PLL not bypassed"],
  ],
  [[["PLLSTS", 0x104]], []],
  [[["PLLSTS", 0x120]], ["OSCOFF"]],
])("notes the writes %j as %j", (writes, subjects) => {
  const { set, notes } = bench();
  for (const [name, value] of writes) set(`SysCtrl.${name}`, value);
  expect(notes).toEqual(subjects);
});

it("switches a clock two cycles after the write", () => {
  const { chip, set, wait, requests, setAll } = bench();
  setAll("CpuTimer0", { PRD: 0, TCR: 0x4020 });
  setAll("CpuTimer1", { PRD: 0, TCR: 0x10 });
  set("SysCtrl.PCLKCR3", { CPUTIMER0ENCLK: 0 });
  chip.read(0x7020);
  wait(9);
  expect([requests, chip.canAct()]).toEqual([["TINT0@1", "TINT0@2"], false]);
  set("SysCtrl.PCLKCR3", { CPUTIMER0ENCLK: 1 });
  expect(chip.canAct()).toBe(true);
});

it("gives the ADC a new HISPCP at once", () => {
  const sequenceCycles = (hispcp) => {
    const { chip, set, wait, record } = bench();
    const ends = record(chip.events.chip.interruptRequest, (_, at) => at);
    set("SysCtrl.HISPCP", hispcp);
    set("Adc.ADCTRL1", { CONT_RUN: 1 });
    set("Adc.ADCTRL2", { SOC_SEQ1: 1, INT_ENA_SEQ1: 1 });
    for (let i = 0; i < 200; i++) {
      set("Adc.ADCST", { INT_SEQ1_CLR: 1 });
      wait(1);
    }
    return ends.at(-1) - ends.at(-3);
  };
  // A conversion with ACQ_PS = 0 takes two ADC clocks.
  expect([2, 3, 7].map(sequenceCycles)).toEqual([8, 12, 28]);
});

it("can be told to lock at once", () => {
  const { chip, get, set } = bench();
  set("SysCtrl.PLLSTS", { DIVSEL: 0 });
  set("SysCtrl.PLLCR", 10);
  chip.lockPll();
  expect([get("SysCtrl.PLLSTS.PLLLOCKS"), chip.timebase.hertz]).toEqual([1, 75e6]);
});
