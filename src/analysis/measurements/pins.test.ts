import { expect, it } from "vitest";
import { PinMeasurements } from "./pins.ts";

/** Each sample is [time, volts, code]. */
function measured(samples, tones = [], spectra = []) {
  const pins = new PinMeasurements(spectra);
  for (const [sampled, volts, code] of samples) pins.converted({ pin: 9, sampled, volts, code });
  return pins.summaries(() => tones, 25e6);
}

const evenly = (codes) => codes.map((code, i) => [i / 100, 1.5, code]);

it("works out rate, jitter and error from the samples", () => {
  // The intervals are 1, 3 and 2 s. The ideal codes are 1024, 2048, 3072 and 2048.
  const samples = [
    [10, 0.75, 1025],
    [11, 1.5, 2045],
    [14, 2.25, 3077],
    [16, 1.5, 2049],
  ];
  expect(measured(samples)).toMatchObject([
    {
      pin: "B1",
      count: 4,
      rate: 0.5,
      jitter: expect.closeTo(Math.sqrt(2 / 3), 5),
      interval: { min: 1, max: 3 },
      volts: { min: 0.75, max: 2.25 },
      error: { min: -3, mean: 1, max: 5, rms: 3 },
      // 17 codes, and 30 more at full scale.
      tolerance: { min: 999, max: 3111 },
      spectrum: null,
    },
  ]);
});

it("gives one sample no rate, jitter, interval or alias", () => {
  expect(measured(evenly([7]), [50])).toMatchObject([{ rate: null, jitter: null, interval: null, aliases: [] }]);
});

it("has a bar for each code, or 64 at most", () => {
  expect(measured(evenly([5, 7, 7]))[0].histogram).toEqual({ first: 5, width: 1, counts: [1, 0, 2] });
  expect(measured(evenly([100, 101, 102, 164]))[0].histogram).toEqual({
    first: 100,
    width: 2,
    counts: [2, 1, ...Array(30).fill(0), 1],
  });
});

it("folds each tone from half the rate up", () => {
  expect(measured(evenly([1, 2, 3]), [49, 50, 70, 230])[0].aliases).toEqual([
    { frequency: 50, appearsAt: 50 },
    { frequency: 70, appearsAt: 30 },
    { frequency: 230, appearsAt: 30 },
  ]);
});

it("takes the spectrum of the first 65,536 samples, at their own rate", () => {
  const codes = Array.from({ length: 65_537 }, (_, i) => Math.round(2048 + 2000 * Math.sin(0.2 * Math.PI * i + 1)));
  const samples = evenly(codes);
  samples[65_536][0] += 500;
  expect(measured(samples, [], [9])[0].spectrum).toMatchObject({
    samples: 65_536,
    frequency: expect.closeTo(10, 5),
    problem: expect.stringContaining("not evenly spaced"),
  });
});
