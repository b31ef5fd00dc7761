import { expect, it } from "vitest";
import { eigenvaluesOf } from "./eigenvalues.ts";

const tidy = (values) => values.map(([re, im]) => `${(re + 1e-9).toFixed(6)} ${(im + 1e-9).toFixed(6)}`).sort();
const found = (rows) => tidy(eigenvaluesOf(rows).map(({ re, im }) => [re, im]));
const square = (size, entry) =>
  Array.from({ length: size }, (_, i) => Array.from({ length: size }, (_, j) => entry(i, j)));

it.each([0, 1, 2, 5, 12])("finds the modes of a lossless ladder of %i parts", (size) => {
  const ladder = square(size, (i, j) => (Math.abs(i - j) === 1 ? i - j : 0));
  expect(found(ladder)).toEqual(tidy(ladder.map((_, k) => [0, 2 * Math.cos(((k + 1) * Math.PI) / (size + 1))])));
});

it.each([3, 4, 7])("finds the roots of unity in a ring of %i, on which plain shifts go round in circles", (size) => {
  const ring = square(size, (i, j) => Number(j === (i + 1) % size));
  expect(found(ring)).toEqual(
    tidy(ring.map((_, k) => [Math.cos, Math.sin].map((part) => part((2 * Math.PI * k) / size)))),
  );
});

it("keeps a slow ringing beside a mode a billion times as fast", () => {
  const values = eigenvaluesOf([
    [-5e5, 5e5, -1e-3],
    [5e5, -5e5, 0],
    [1e-3, 0, 0],
  ]);
  expect(Math.min(...values.map(({ re }) => re)) / 1e6).toBeCloseTo(-1, 9);
  expect(Math.max(...values.map(({ im }) => im)) / 1e-3).toBeCloseTo(Math.SQRT1_2, 5);
});
