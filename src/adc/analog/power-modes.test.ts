import { expect, it } from "vitest";
import { Power, powerLevel } from "./power-modes.ts";

it("has the levels of Table 1-8", () => {
  const levels = [0, 1, 2, 3, 4, 5, 6, 7].map((bits) => powerLevel(bits << 5));
  expect(levels).toEqual(["off", ...Array(5).fill("reserved"), "down", "up"]);
});

it("needs 5 ms for the reference, and accepts the 4.99973 ms of TI's InitAdc", () => {
  const power = new Power();
  power.update(0xe0, true, 1);
  power.update(0xe2, true, 1.004);
  expect([1.0049, 1.00499973].map((time) => power.stateAt(time))).toEqual(["reference-settling", "ready"]);
});

it("needs 20 µs if only the core was down", () => {
  const power = new Power();
  power.update(0xc0, true, 0);
  expect(power.stateAt(1)).toBe("off");
  power.update(0xe0, true, 1);
  expect([1 + 19e-6, 1 + 20e-6].map((time) => power.stateAt(time))).toEqual(["core-settling", "ready"]);
});

it("is off while it is not awake, and then starts again", () => {
  const power = new Power();
  power.update(0xe0, true, 0);
  power.update(0xe0, false, 1);
  expect(power.stateAt(2)).toBe("off");
  power.update(0xe0, true, 2);
  expect(power.stateAt(2.001)).toBe("reference-settling");
});
