// The sync chain (SPRUG04A, 2.2.3.2 and Figure 7).

import { expect, it } from "vitest";
import { bench, UP, UP_DOWN } from "../testing/bench.ts";

const [PASS, AT_ZERO, AT_CMPB, NONE] = [0, 1, 2, 3];
const SIX = [1, 2, 3, 4, 5, 6];

/** Every module counts up to 999, with a phase of 500 and no sync output, unless `controls` says otherwise. */
function chain(controls) {
  const b = bench();
  for (const n of SIX) {
    const TBCTL = { CTRMODE: UP, HSPCLKDIV: 0, SYNCOSEL: NONE, ...controls[n] };
    b.setAll(`EPwm${n}`, { TBPRD: 999, CMPB: 20, TBPHS: { TBPHS: 500 }, TBCTL });
  }
  b.start();
  return { ...b, synced: () => SIX.filter((n) => b.get(`EPwm${n}.TBSTS.SYNCI`)) };
}

it.each([
  [1, [2, 4]],
  [2, [3]],
  [3, []],
  [4, [5]],
  [5, [6]],
  [6, []],
])("takes ePWM%i's pulse to %j", (master, slaves) => {
  const { wait, synced } = chain({ [master]: { SYNCOSEL: AT_ZERO } });
  wait(5);
  expect(synced()).toEqual(slaves);
});

it.each([
  [AT_ZERO, 0],
  [AT_CMPB, 20],
])("with SYNCOSEL = %i loads the phase two cycles after count %i", (SYNCOSEL, count) => {
  const { wait, trace } = chain({ 1: { SYNCOSEL }, 2: { PHSEN: 1 } });
  wait(count);
  expect(trace(4, "EPwm2.TBCTR")).toEqual([count, count + 1, 500, 501]);
});

it("loads it one tick later when TBCLK is divided", () => {
  const { wait, trace } = chain({ 1: { SYNCOSEL: AT_CMPB, CLKDIV: 2 }, 2: { PHSEN: 1, CLKDIV: 2 } });
  wait(83);
  expect(trace(2, "EPwm2.TBCTR")).toEqual([20, 500]);
});

it("passes a pulse through modules that ignore it, period after period", () => {
  const passing = { SYNCOSEL: PASS };
  const { wait, get, set } = chain({ 1: { SYNCOSEL: AT_ZERO }, 4: passing, 5: passing, 6: { PHSEN: 1 } });
  wait(2100);
  set("EPwm6.TBCTR", 7);
  wait(902);
  expect(SIX.map((n) => get(`EPwm${n}.TBCTR`))).toEqual([2, 2, 2, 2, 2, 500]);
});

it.each([
  [0, [500, 499]],
  [1, [500, 501]],
])("with PHSDIR = %i goes on %j in up-down mode", (PHSDIR, counts) => {
  const { wait, trace } = chain({ 1: { SYNCOSEL: AT_ZERO }, 2: { PHSEN: 1, CTRMODE: UP_DOWN, PHSDIR } });
  wait(2);
  expect(trace(2, "EPwm2.TBCTR")).toEqual(counts);
});

it("keeps SYNCI until it is written with 1, and sets it at the next pulse", () => {
  const { wait, set, synced } = chain({ 2: { SYNCOSEL: AT_CMPB } });
  wait(30);
  set("EPwm3.TBSTS", { CTRMAX: 1 });
  expect(synced()).toEqual([3]);
  set("EPwm3.TBSTS", { SYNCI: 1 });
  wait(989);
  expect(synced()).toEqual([]);
  wait(1);
  expect(synced()).toEqual([3]);
});

it.each([
  [PASS, [500, 500]],
  [NONE, [500, 11]],
])("SWFSYNC with SYNCOSEL = %i leaves the module and the next at %j", (SYNCOSEL, counts) => {
  const { wait, set, get } = chain({ 2: { SYNCOSEL, PHSEN: 1 }, 3: { PHSEN: 1 } });
  wait(10);
  set("EPwm2.TBCTL", { SWFSYNC: 1 });
  wait(1);
  expect([get("EPwm2.TBCTR"), get("EPwm3.TBCTR")]).toEqual(counts);
});

it("does not reach a module without its clock", () => {
  const { wait, set, synced } = chain({ 1: { SYNCOSEL: AT_CMPB }, 2: { PHSEN: 1 } });
  set("SysCtrl.PCLKCR1", { EPWM2ENCLK: 0 });
  wait(50);
  set("SysCtrl.PCLKCR1", { EPWM2ENCLK: 1 });
  expect(synced()).toEqual([4]);
});

it.each([
  [6, "GPAMUX1", 2, 500],
  [32, "GPBMUX1", 2, 500],
  [6, "GPAMUX1", 0, 11],
  [7, "GPAMUX1", 2, 11],
])("a rising edge on GPIO%i, with %s at %i, leaves ePWM1 at %i", (pin, register, multiplexer, count) => {
  const { chip, wait, set, get } = chain({ 1: { PHSEN: 1 } });
  chip.driveGpio(pin, 1);
  set(`GpioCtrl.${register}`, { [`GPIO${pin}`]: multiplexer });
  chip.driveGpio(pin, 0);
  wait(10);
  chip.driveGpio(pin, 1);
  wait(1);
  expect(get("EPwm1.TBCTR")).toBe(count);
});

it("does not wake for a sync output that nothing takes", () => {
  const { chip, set, start, wait } = bench();
  for (const n of [1, 2, 3, 4, 5, 6]) set(`EPwm${n}.TBPRD`, 9);
  for (const n of [1, 2, 3, 4, 5, 6]) set(`EPwm${n}.TBCTL`, { CTRMODE: 0, SYNCOSEL: 1 });
  start();
  wait(100);
  expect(chip.scheduler.next).toBe(Infinity);
});
