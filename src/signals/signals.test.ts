import fc from "fast-check";
import { expect, it } from "vitest";
import { InputError } from "../core/errors.ts";
import { parseSignal } from "./parse.ts";
import { toVoltage } from "./voltage.ts";

const recordings = {
  exists: (file) => ["a+b.csv", "C:\\scope.csv"].includes(file),
  load: (_file, column) => ({
    times: Float64Array.of(0, 1, 2, 4),
    channel: column ?? "CH1",
    unit: "V",
    values: column === "CH2" ? Float64Array.of(2, 2, 2, 2) : Float64Array.of(1, 3, 0, 2),
    notes: [],
  }),
};
const voltage = (text, playback = {}) =>
  toVoltage(parseSignal(text, recordings), { seed: 1, channel: 0, start: { seconds: 10 }, ...playback });
const at = (text, times) => times.map(voltage(text)).map((v) => Number(v.toFixed(9)));

it.each([
  ["750mV", [0.75, 0.75, 0.75, 0.75]],
  ["sine(50Hz, 1V, 1.5V)", [1.5, 2.5, 1.5, 0.5]],
  ["SINE(50, 1, 1.5, 90deg)", [2.5, 1.5, 0.5, 1.5]],
  ["sine(50, 1, 1.5, 3.14159265359 rad)", [1.5, 0.5, 1.5, 2.5]],
  ["square(50Hz, 1V, 1.5V)", [2.5, 2.5, 0.5, 0.5]],
  ["triangle(25Hz, 1V, 1.5V)", [1.5, 2, 2.5, 2]],
  ["ramp(0V, 2V, 10ms)", [0, 1, 2, 2]],
  ["step(1V, 2V, 10ms)", [1, 1, 2, 2]],
  ["1e+0 + step(0, 1e+0, 10ms) + -0.5", [0.5, 0.5, 1.5, 1.5]],
])("plays %s", (text, expected) => expect(at(text, [0, 0.005, 0.01, 0.015])).toEqual(expected));

it("plays a recording from the first conversion, interpolated, holding both ends, in any order of time", () => {
  expect(at("a+b.csv", [0, 10.5, 13, 11, 11.5, 99])).toEqual([1, 2, 1, 3, 1.5, 2]);
  expect(at("C:\\scope.csv:CH2 + 0.5", [11])).toEqual([2.5]);
});

it("draws noise from the seed, the pin and the time alone", () => {
  const times = Array.from({ length: 20000 }, (_, i) => i * 5e-5);
  const values = times.map(voltage("noise(10mV)"));
  expect(Math.sqrt(values.reduce((sum, v) => sum + v * v, 0) / values.length)).toBeCloseTo(0.01, 3);
  expect(times.toReversed().map(voltage("noise(10mV)")).toReversed()).toEqual(values);
  expect(voltage("noise(10mV)", { seed: 2 })(0)).not.toBe(values[0]);
  expect(voltage("noise(10mV)", { channel: 1 })(0)).not.toBe(values[0]);
});

it.each([
  ["sine(50Hz, 1V)", /sine\(FREQ, PEAK, OFFSET/],
  ["sine(50Hz, 1V, 1.5V, 90)", /needs a unit: deg or rad/],
  ["sine(1V, 50Hz, 1.5V)", /"1V" is not a frequency/],
  ["saw(1, 1, 1)", /no signal "saw"/],
  ["1,5", /not a voltage/],
  ["open + 1", /open pin cannot be added/],
  ["missing.csv:CH1", /no such recording: missing.csv/],
  ["", /is not a signal/],
])("refuses %j", (text, message) => expect(() => parseSignal(text, recordings)).toThrow(message));

it("gives a signal or a clear error for any damaged text", () => {
  const valid = "sine(50Hz, 1V, 1.5V, 30deg) + noise(2mV) + ramp(0, 1e-1, 5ms) + a+b.csv:CH2";
  const damage = fc.tuple(fc.nat(valid.length), fc.nat(6), fc.string({ unit: fc.constantFrom(..."(),+-.:e9 µ\n\0") }));
  fc.assert(
    fc.property(fc.array(damage, { maxLength: 4 }), (edits) => {
      const text = edits.reduce((s, [i, cut, put]) => s.slice(0, i) + put + s.slice(i + cut), valid);
      try {
        expect(voltage(text)(0.001)).not.toBeNaN();
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    }),
    { seed: 1, numRuns: 2000 },
  );
});
