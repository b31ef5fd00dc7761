// IDLE, STANDBY and HALT (SPRUFB0D, 5.3). At the boot clock a cycle is two OSCCLK periods.

import { expect, it } from "vitest";
import { bench } from "../testing/bench.ts";

const [IDLE, STANDBY, HALT] = [0, 1, 2];
const WATCHDOG = 65536;

/** GPIO20 may wake it, and WAKEINT is enabled as far as IER. */
function sleeping(LPMCR0, prepare = () => {}) {
  const b = bench();
  prepare(b);
  b.set("SysCtrl.LPMCR0", LPMCR0);
  b.set("GpioInt.GPIOLPMSEL", { GPIO20: 1 });
  b.setAll("PieCtrl", { PIECTRL: 1, PIEIER1: 0xc0 });
  b.chip.cpu.ier = 1;
  b.chip.idle();
  return b;
}

const startTimer = ({ setAll }) => setAll("CpuTimer0", { PRD: 50, TCR: 0x4020 });
const startDog = ({ setAll }) => setAll("SysCtrl", { SCSR: 2, WDCR: 0x28 });

it("IDLE keeps the clocks, and ends at a request that IER enables, even under INTM", () => {
  const { chip, wait, trace, notes } = sleeping({ LPM: IDLE }, startTimer);
  chip.driveGpio(20, 0);
  wait(49);
  expect([trace(2, () => chip.asleep()), notes]).toEqual([[true, false], []]);
  expect(bench().chip.asleep()).toBe(false);
});

it("IDLE ends at NMI, and not at a request that IER masks", () => {
  const { chip, wait, set } = sleeping({ LPM: IDLE }, startTimer);
  chip.cpu.ier = 0;
  wait(100);
  expect(chip.asleep()).toBe(true);
  set("XIntrupt.XNMICR", { ENABLE: 1, POLARITY: 1 });
  chip.driveGpio(0, 1);
  expect(chip.asleep()).toBe(false);
});

it("STANDBY stops the clocks until the pin has been low for QUALSTDBY + 2 periods", () => {
  const { chip, wait, requests, notes } = sleeping({ LPM: STANDBY, QUALSTDBY: 18 }, startTimer);
  chip.driveGpio(21, 0);
  wait(100);
  chip.driveGpio(20, 0);
  wait(9);
  chip.driveGpio(20, 1);
  expect(chip.canAct()).toBe(false);
  wait(91);
  chip.driveGpio(20, 0);
  wait(5);
  chip.driveGpio(21, 1);
  expect([chip.asleep(), chip.canAct()]).toEqual([true, true]);
  wait(55);
  expect([chip.asleep(), requests, notes]).toEqual([false, ["WAKEINT@210", "TINT0@260"], ["STANDBY"]]);
});

it("STANDBY ends again each time that it finds the pin low, and not at a waiting interrupt", () => {
  const { chip, wait, requests } = sleeping({ LPM: STANDBY, QUALSTDBY: 2 }, ({ chip }) => chip.driveGpio(20, 0));
  wait(10);
  chip.idle();
  expect(chip.asleep()).toBe(true);
  wait(10);
  expect(requests).toEqual(["WAKEINT@2", "WAKEINT@12"]);
});

it.each([
  [STANDBY, 1, false],
  [STANDBY, 0, true],
  [HALT, 1, true],
])("in mode %i with WDINTE = %i, asleep after the watchdog's time: %s", (LPM, WDINTE, asleep) => {
  const { chip, wait } = sleeping({ LPM, WDINTE }, startDog);
  wait(WATCHDOG);
  expect(chip.asleep()).toBe(asleep);
});

it.each([
  [2, 0, 0],
  [3, 2, WATCHDOG],
])("HALT (LPM = %i) with PLLCR = %i ends %i cycles after the pin rises again", (LPM, multiplier, lock) => {
  const { chip, wait, requests, now, get } = sleeping({ LPM }, (b) => {
    b.setAll("SysCtrl", { PLLSTS: 0, PLLCR: multiplier });
    b.wait(WATCHDOG);
    startDog(b);
  });
  chip.driveGpio(20, 0);
  wait(1000);
  chip.driveGpio(20, 1);
  const rose = now();
  wait(lock);
  expect([requests, get("SysCtrl.WDCNTR")]).toEqual([[`WAKEINT@${rose + lock}`], 0]);
});
