import { expect, it } from "vitest";
import { cos, exp, log, sin, sinTurns } from "./math.ts";
import { Random } from "./random.ts";

const random = new Random(1);
const draws = (from, to) => Array.from({ length: 20000 }, () => from + (to - from) * random.uniform());
const worst = (values, error) => Math.max(...values.map((x) => Math.abs(error(x))));

it("agrees with the engine's own functions to the last few bits", () => {
  expect(worst(draws(-7, 7), (x) => sin(x) - Math.sin(x))).toBeLessThan(3e-15);
  expect(worst(draws(-7, 7), (x) => cos(x) - Math.cos(x))).toBeLessThan(3e-15);
  expect(worst(draws(-700, 700), (x) => exp(x) / Math.exp(x) - 1)).toBeLessThan(1e-15);
  expect(worst(draws(-50, 50).map(Math.exp), (x) => log(x) / Math.log(x) - 1)).toBeLessThan(1e-15);
});

it("is exact at each quarter turn", () => {
  expect([0, 0.25, 0.5, 0.75, 1, -0.25].map((turns) => sinTurns(turns) + 0)).toEqual([0, 1, 0, -1, 0, -1]);
});

it("draws from the normal distribution, tails included", () => {
  const values = Float64Array.from({ length: 1e6 }, () => random.gaussian());
  const share = (limit) => values.filter((x) => Math.abs(x) > limit).length / values.length;
  expect(values.reduce((sum, x) => sum + x, 0) / values.length).toBeCloseTo(0, 2);
  expect(values.reduce((sum, x) => sum + x * x, 0) / values.length).toBeCloseTo(1, 2);
  expect(share(1)).toBeCloseTo(0.3173, 2);
  expect(share(3.5) / 0.000465).toBeCloseTo(1, 0);
});

it("gives neighbouring seeds unrelated first draws", () => {
  const firsts = Array.from({ length: 2000 }, (_, seed) => new Random(seed).uniform());
  const steps = firsts.slice(1).map((x, i) => Math.abs(x - firsts[i]));
  expect(steps.reduce((sum, x) => sum + x) / steps.length).toBeCloseTo(1 / 3, 1);
});
