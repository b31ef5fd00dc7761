// The watchdog (SPRUFB0D, 5.4). At the boot clock a cycle is two OSCCLK periods, so a step is 256 cycles.

import { expect, it } from "vitest";
import { bench } from "../testing/bench.ts";

const STEP = 256;
const TIMEOUT = 256 * STEP;

function dog(registers = { WDCR: 0x28 }) {
  const resets = [];
  const b = bench({ onWatchdogReset: () => resets.push(b.now()) });
  b.setAll("SysCtrl", registers);
  return { ...b, resets };
}

it("is off at main, and then ignores its check bits", () => {
  const { chip, get, set, wait, resets } = dog({});
  expect([get("SysCtrl.WDCR"), get("SysCtrl.WDKEY"), get("SysCtrl.SCSR")]).toEqual([0x40, 0x40, 5]);
  set("SysCtrl.WDCR", 0x40);
  wait(2 * TIMEOUT);
  expect([resets, get("SysCtrl.WDCNTR"), chip.canAct()]).toEqual([[], 0, false]);
});

it.each([1, 1, 2, 4, 8, 16, 32, 64].map((factor, WDPS) => [WDPS, factor]))(
  "WDPS = %i slows it by %i",
  (WDPS, factor) => {
    const { chip, wait, trace, resets, get } = dog({ WDCR: 0x28 | WDPS });
    wait(3 * STEP * factor - 1);
    expect([trace(2, "SysCtrl.WDCNTR"), chip.canAct()]).toEqual([[2, 3], true]);
    wait(TIMEOUT * factor);
    expect([resets, get("SysCtrl.WDCR")]).toEqual([[TIMEOUT * factor], 0x80 | WDPS]);
  },
);

it("keeps WDFLAG until it is written with 1", () => {
  const { wait, set, get } = dog();
  wait(TIMEOUT);
  set("SysCtrl.WDCR", 0x68);
  expect(get("SysCtrl.WDCR")).toBe(0xc0);
  set("SysCtrl.WDCR", 0xe8);
  expect(get("SysCtrl.WDCR")).toBe(0x40);
});

it.each([
  [[0xaa], 5],
  [[0x55], 5],
  [[0x55, 0xaa], 0],
  [[0x55, 0x55, 0xaa], 0],
  [[0x55, 0x32, 0xaa], 5],
])("the keys %j leave a count of 5 at %i", (keys, count) => {
  const { wait, set, get, resets } = dog();
  wait(5 * STEP);
  for (const key of keys) set("SysCtrl.WDKEY", key);
  expect([get("SysCtrl.WDCNTR"), resets]).toEqual([count, []]);
});

it.each([
  [0x28, [0x55, 0xaa, 0xaa], 0],
  [0x28, [0x32], 1],
  [0x68, [0x32], 0],
])("with WDCR = %i, the keys %j give %i notes of the erratum", (WDCR, keys, count) => {
  const { set, notes } = dog({ WDCR });
  for (const key of keys) set("SysCtrl.WDKEY", key);
  expect(notes.length).toBe(count);
});

it.each([
  [0x28, 0x20],
  [0x28, 0x40],
  [0x68, 0x00],
])("resets at once on wrong check bits: %i, then %i", (first, second) => {
  const { set, resets } = dog({ WDCR: first });
  set("SysCtrl.WDCR", second);
  expect(resets).toEqual([0]);
});

it("keeps its count while disabled, and its pace through a write that changes nothing", () => {
  const { wait, set, resets } = dog();
  wait(STEP / 2);
  set("SysCtrl.WDCR", 0x28);
  wait(1.5 * STEP);
  set("SysCtrl.WDCR", 0x68);
  wait(1000);
  set("SysCtrl.WDCR", 0x28);
  wait(STEP);
  set("SysCtrl.WDCR", 0x2a);
  wait(2 * TIMEOUT);
  expect(resets).toEqual([3 * STEP + 1000 + 253 * 2 * STEP]);
});

it("cannot be disabled once WDOVERRIDE has been cleared", () => {
  const { set, get } = dog({ WDCR: 0x28, SCSR: 1 });
  set("SysCtrl.WDCR", 0x68);
  expect([get("SysCtrl.WDCR"), get("SysCtrl.SCSR")]).toEqual([0, 4]);
});

it("with WDENINT interrupts, and holds WDINTS low for 512 OSCCLK periods", () => {
  const { wait, trace, requests, resets, steadyFor } = dog({ SCSR: 2, WDCR: 0x28 });
  const steady = () => ["SCSR", "WDCNTR", "WDCR"].map((name) => steadyFor(`SysCtrl.${name}`));
  wait(TIMEOUT - 1);
  expect(steady()).toEqual([Infinity, 1, Infinity]);
  expect(trace(2, "SysCtrl.SCSR")).toEqual([7, 3]);
  expect(steady()).toEqual([STEP - 1, STEP - 1, Infinity]);
  wait(STEP - 2);
  expect(trace(2, "SysCtrl.SCSR")).toEqual([3, 7]);
  wait(TIMEOUT);
  expect([requests, resets]).toEqual([[`WAKEINT@${TIMEOUT}`, `WAKEINT@${2 * TIMEOUT}`], []]);
});

it.each([
  [STEP - 1, 0, 1],
  [STEP, 0, 0],
  [1, 2, 0],
])("%i cycles after its interrupt, SCSR = %i gives %i resets (5.4.2)", (cycles, SCSR, count) => {
  const { wait, set, resets } = dog({ SCSR: 2, WDCR: 0x28 });
  wait(TIMEOUT + cycles);
  set("SysCtrl.SCSR", SCSR);
  expect(resets.length).toBe(count);
});

it("counts OSCCLK, whatever SYSCLKOUT does", () => {
  const { wait, set, resets } = dog();
  wait(TIMEOUT / 2);
  set("SysCtrl.PLLSTS", { DIVSEL: 3 });
  wait(TIMEOUT);
  expect(resets).toEqual([1.5 * TIMEOUT]);
});
