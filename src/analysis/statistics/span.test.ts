import { expect, it } from "vitest";
import { stoppedAt } from "./recurrence.ts";
import { SpanStatistics } from "./span.ts";

/** A wave over one second, given in `pieces`. */
function over(wave, pieces) {
  const span = new SpanStatistics("v(out)", "V", 2, 9);
  for (let i = 0; i < pieces; i++)
    span.add(2 + i / pieces, 1 / pieces, ...[0, 0.5, 1].map((along) => wave((i + along) / pieces)));
  return span.summary(3);
}

it.each([1, 7])("integrates a parabola exactly, in %i pieces", (pieces) => {
  const { trend, ...figures } = over((t) => 3 * t * t, pieces);
  const [mean, rms] = [expect.closeTo(1, 12), expect.closeTo(Math.sqrt(9 / 5), 12)];
  expect(figures).toEqual({ name: "v(out)", unit: "V", from: 2, to: 3, min: 0, mean, max: 3, rms, last: 3 });
  // The mean of 3 t^2 over the nth part is (3 n^2 + 3 n + 1) / parts^2.
  const parts = trend.length > 32 ? 64 : 32;
  expect(trend.length).toBeGreaterThanOrEqual(32);
  expect(trend).toEqual(trend.map((_, n) => expect.closeTo((3 * n * n + 3 * n + 1) / parts ** 2, 4)));
});

it.each([
  [[5, 1, 1], 1, 5],
  [[1, 5, 1], 1, 5],
  [[1, 1, 5], 1, 5],
  [[-3, 1, 1], -3, 1],
  [[1, -3, 1], -3, 1],
  [[1, 1, -3], -3, 1],
])("finds the extremes of %j after a level piece", (values, min, max) => {
  const span = new SpanStatistics("x", "", 0, 2);
  span.add(0, 1, 1, 1, 1);
  span.add(1, 1, ...values);
  expect(span.summary(5)).toMatchObject({ min, max, to: 2 });
});

it("has no figures for a span that never began", () => {
  expect(new SpanStatistics("x", "", 2, 9).summary(1)).toMatchObject({ from: 2, to: 2, mean: null, trend: [] });
});

it("takes events to have stopped after three silent periods", () => {
  expect([16, 16.1].map((now) => stoppedAt(5, 2, 10, now))).toEqual([null, 10]);
  expect(stoppedAt(1, 2, 2, 100)).toBeNull();
});
