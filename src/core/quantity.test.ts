import { expect, it } from "vitest";
import { parsePin } from "./pins.ts";
import { formatQuantity, parseQuantity } from "./quantity.ts";

it.each([
  ["20ms", "s", 0.02],
  ["25 MHz", "Hz", 25e6],
  ["20KHZ", "Hz", 20e3],
  ["10 kSa/s", "Hz", 10e3],
  ["20mS", "s", 0.02],
  ["750mV", "V", 0.75],
  ["4.7k", "Ω", 4700],
  ["1 kohm", "Ω", 1000],
  ["1e-3", "s", 0.001],
  ["5us", "s", 5e-6],
  ["5µs", "s", 5e-6],
  ["100pf", "F", 1e-10],
  ["-.5", "V", -0.5],
])("reads %s", (text, unit, value) => expect(parseQuantity(text, unit)).toBe(value));

it.each(["", "fast", "5V", "1,5ms", "1e999", "2 m s"])("refuses %j as a time", (text) => {
  expect(() => parseQuantity(text, "s")).toThrow(/is not a time/);
});

it.each([
  ["25mhz", "Hz"],
  ["25mHZ", "Hz"],
  ["1msps", "Hz"],
  ["20MS", "s"],
  ["20Ms", "s"],
  ["750MV", "V"],
])("does not guess whether %s is mega or milli", (text, unit) => {
  expect(() => parseQuantity(text, unit)).toThrow(/ambiguous/);
});

it("writes engineering prefixes, also when rounding carries over", () => {
  expect(formatQuantity(2.8e-7, "s")).toBe("280 ns");
  expect(formatQuantity(999999.9, "Hz")).toBe("1 MHz");
  expect(formatQuantity(-0.75, "V")).toBe("-750 mV");
});

it("takes pins in any of their spellings", () => {
  expect(["A0", "b7", "ADCINA3"].map(parsePin)).toEqual([0, 15, 3]);
  expect(() => parsePin("A8")).toThrow(/unknown pin "A8"/);
});
