// The trip zone (SPRUG04A, 2.7). A wave has one character for each tick.

import { expect, it } from "vitest";
import { epwmBench, HIGH } from "../testing/bench.ts";

/** Both outputs stay high until a trip takes them low. A period is 5 ticks, and the count is 1. */
function guarded(settings) {
  const high = { ZRO: HIGH };
  const b = epwmBench({ TBPRD: 4, AQCTLA: high, AQCTLB: high, TZCTL: { TZA: 2, TZB: 2 }, ...settings });
  b.set("GpioCtrl.GPAMUX1", 0x5500_0000);
  b.set("GpioCtrl.GPAMUX2", 0xf);
  b.wait(1);
  return b;
}

it.each([
  [0, "z"],
  [1, "1"],
  [2, "0"],
  [3, "1"],
])("with TZA or TZB = %i puts that output at %s", (action, level) => {
  for (const [TZCTL, waves] of [
    [{ TZA: action, TZB: 3 }, [level, "1"]],
    [{ TZA: 3, TZB: action }, ["1", level]],
  ]) {
    const b = guarded({ TZCTL });
    b.set("EPwm1.TZFRC", { OST: 1 });
    expect(b.waves(1)).toEqual(waves);
  }
});

it.each([1, 2, 3, 4, 5, 6])("takes TZ%i from its own pin, when that is low and selected", (n) => {
  for (const [kind, flags] of [
    ["CBC", 2],
    ["OSHT", 4],
  ]) {
    const { chip, get } = guarded({ TZSEL: { [kind + n]: 1 } });
    for (let pin = 12; pin <= 17; pin++) if (pin !== 11 + n) chip.driveGpio(pin, 0);
    expect(get("EPwm1.TZFLG")).toBe(0);
    chip.driveGpio(11 + n, 0);
    expect([get("EPwm1.TZFLG"), get("EPwm2.TZFLG")]).toEqual([flags, 0]);
  }
});

it("ignores a pin that the multiplexer gives to something else, and a module without its clock", () => {
  const { chip, set, get } = guarded({ TZSEL: { OSHT1: 1, OSHT2: 1 } });
  set("GpioCtrl.GPAMUX1", { GPIO12: 0 });
  chip.driveGpio(12, 0);
  set("SysCtrl.PCLKCR1", { EPWM1ENCLK: 0 });
  get("PieCtrl.PIECTRL");
  chip.driveGpio(13, 0);
  chip.driveGpio(13, 1);
  set("SysCtrl.PCLKCR1", { EPWM1ENCLK: 1 });
  expect(get("EPwm1.TZFLG")).toBe(0);
});

it("ends a cycle-by-cycle trip at the first count 0 without the input, and keeps the flag", () => {
  const { chip, waves, get, set } = guarded({ TZSEL: { CBC1: 1 } });
  chip.driveGpio(12, 0);
  expect(waves(6)[0]).toBe("000000");
  set("EPwm1.TZCLR", { CBC: 1 });
  expect(get("EPwm1.TZFLG.CBC")).toBe(1);
  chip.driveGpio(12, 1);
  expect([waves(5)[0], get("EPwm1.TZFLG.CBC")]).toEqual(["00011", 1]);
  set("EPwm1.TZCLR", { CBC: 1 });
  expect(get("EPwm1.TZFLG")).toBe(0);
});

it("holds a one-shot trip until TZCLR, and a forced cycle for the rest of the period", () => {
  const { waves, set } = guarded({});
  set("EPwm1.TZFRC", { OST: 1 });
  expect(waves(10)[0]).toBe("0000000000");
  set("EPwm1.TZCLR", { OST: 1 });
  expect(waves(1)[0]).toBe("1");
  set("EPwm1.TZFRC", { CBC: 1 });
  expect(waves(5)[0]).toBe("00011");
});

it("interrupts once for an enabled kind, and again if INT is cleared before its cause", () => {
  const { chip, set, get, wait, requests } = guarded({ TZSEL: { OSHT1: 1 }, TZEINT: { OST: 1 } });
  set("EPwm1.TZFRC", { CBC: 1 });
  wait(1);
  chip.driveGpio(12, 0);
  chip.driveGpio(12, 1);
  wait(1);
  set("EPwm1.TZFRC", { OST: 1 });
  expect(get("EPwm1.TZFLG")).toBe(7);
  wait(1);
  set("EPwm1.TZCLR", { INT: 1 });
  wait(1);
  set("EPwm1.TZCLR", 7);
  set("EPwm6.TZEINT", { CBC: 1 });
  set("EPwm6.TZFRC", { CBC: 1 });
  expect(requests).toEqual(["EPWM1_TZINT@2", "EPWM1_TZINT@4", "EPWM6_TZINT@5"]);
});
