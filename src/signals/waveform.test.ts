import fc from "fast-check";
import { expect, it } from "vitest";
import { NEVER } from "../core/index.ts";
import { parseSignal, readRecording, tonesOf, toVoltage, toWaveform } from "./index.ts";

const PLAYBACK = { seed: 1, channel: 0, start: { seconds: 0 } };
const signalOf = (text, table = "t,v\n0,0\n2e-4,1\n2.01e-4,-1\n7e-4,0.5") =>
  parseSignal(text, { exists: (file) => file === "in.csv", load: (file) => readRecording(file, table) });
const waveformOf = (text) => toWaveform(signalOf(text), PLAYBACK);

it.each([
  // sin x + sin 2x / 2 peaks at 60 degrees.
  ["sine(1kHz,1,0) + sine(2kHz,0.5,0)", [-0.75 * Math.sqrt(3), 0.75 * Math.sqrt(3)]],
  ["sine(1MHz,5,1) + sine(1MHz,5,0,180deg)", [1, 1]],
  ["square(1kHz,2,0) + square(1kHz,2,1,180deg)", [1, 1]],
  // A pulse of a nanosecond.
  ["step(0,5,3ms) - step(0,5,3.000001ms)", [0, 5]],
  ["1.5 + 2*in.csv", [-0.5, 3.5]],
])("finds the extremes of %s", (text, extremes) => {
  expect(waveformOf(text).extremes(0, 0.01)).toEqual(extremes.map((level) => expect.closeTo(level, 6)));
});

it("finds a crossing to the picosecond, and knows when there can be none", () => {
  expect(waveformOf("sine(1kHz,1,1)").nextCrossing(1.5, 0, 1)).toBeCloseTo(1e-3 / 12, 12);
  expect(waveformOf("ramp(0,1,1ms) + sine(1kHz,0.4,0)").nextCrossing(1.5, 0, 1)).toBe(NEVER);
});

it("misses nothing that close sampling sees, and claims nothing that is not there", () => {
  const volts = fc.integer({ min: -20, max: 20 }).map((n) => n / 10);
  const term = fc.oneof(
    fc
      .tuple(fc.constantFrom("sine", "square", "triangle"), fc.integer({ min: 1, max: 20 }), volts, fc.nat(7))
      .map(([kind, kilohertz, peak, eighths]) => `${kind}(${kilohertz}kHz,${peak},0,${45 * eighths}deg)`),
    fc
      .tuple(fc.constantFrom("ramp", "step"), volts, volts, fc.integer({ min: 1, max: 9 }))
      .map(([kind, a, b, n]) => `${kind}(${a},${b},${n}e-4)`),
    fc.constant("in.csv"),
  );
  // Off every corner, where rounding decides the side.
  const [from, to, level] = [1.234e-8, 0.999e-3, 0.123_456];
  const times = Array.from({ length: 4001 }, (_, i) => from + ((to - from) * i) / 4000);
  fc.assert(
    fc.property(fc.array(term, { minLength: 1, maxLength: 4 }), (terms) => {
      const signal = signalOf(terms.join(" + "));
      const [at, waveform] = [toVoltage(signal, PLAYBACK), toWaveform(signal, PLAYBACK)];
      const seen = times.map((time) => at(time));
      const [min, max] = waveform.extremes(from, to);
      for (const beyond of [Math.min(...seen) - min, max - Math.max(...seen)]) {
        expect(beyond).toBeGreaterThan(-1e-6);
        expect(beyond).toBeLessThan(0.6);
      }
      const isAcross = (time) => at(time) > level !== at(from) > level;
      const crossing = waveform.nextCrossing(level, from, to);
      expect(crossing).toBeLessThanOrEqual((times.find(isAcross) ?? NEVER) + 1e-12);
      if (crossing < to) expect(isAcross(crossing + 1e-11)).toBe(true);
    }),
    { seed: 1, numRuns: Number(process.env.RUNS ?? 100) },
  );
});

it("finds the tone in a recording, and none in a step", () => {
  const table = (level) => `t,v\n${Array.from({ length: 2000 }, (_, i) => `${i}e-5,${level(i * 1e-5)}`).join("\n")}`;
  const tones = (level) => tonesOf(signalOf("in.csv", table(level)), 1);
  expect(tones((time) => 1.5 + Math.sin(2 * Math.PI * 7030 * time))).toEqual([expect.closeTo(7030, -1)]);
  expect(tones((time) => (time < 0.007 ? 1 : 2))).toEqual([]);
});
