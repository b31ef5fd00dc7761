// The limits are those of SPRS439M, Table 6-50.

import { describe, expect, it } from "vitest";
import { Adc } from "../index.ts";
import { get, poweredAdc, set, T } from "../testing/bench.ts";
import { drawChip } from "./chips.ts";
import { Converter } from "./converter.ts";
import { transitionLevels } from "./linearity.ts";

const SEEDS = Array.from({ length: 200 }, (_, i) => i);
const LSB = 3 / 4096;

it("draws typical chips on both sides of 0, inside the limits", () => {
  const chips = SEEDS.map((seed) => drawChip("typical", seed));
  for (const [name, limit] of [
    ["offset", 15],
    ["gain", 30],
    ["leakage", 5e-8],
  ]) {
    const values = chips.map((chip) => chip[name] / limit);
    expect([Math.min(...values), Math.max(...values)]).toEqual([expect.closeTo(-0.76, 0), expect.closeTo(0.76, 0)]);
    expect(Math.max(...values.map(Math.abs))).toBeLessThan(1);
  }
});

it("sets one parameter and leaves the rest of the chip as drawn", () => {
  const drawn = drawChip("typical", 5);
  expect(drawChip("typical", 5, { inl: 3, gain: undefined })).toEqual({ ...drawn, inl: 3, lowClockInl: 3 });
});

it("takes a parameter at either end of its range", () => {
  expect([-256, 255].map((factoryTrim) => drawChip("ideal", 1, { factoryTrim }).factoryTrim)).toEqual([-256, 255]);
});

it.each([
  [{ chip: "best" }, /unknown chip "best"/],
  [{ seed: 1.5 }, /whole number/],
  [{ errors: { ofset: 1 } }, /unknown converter error "ofset"/],
  [{ errors: { noise: -1 } }, /noise must be a number from 0 to 512/],
  [{ errors: { noise: 513 } }, /not 513/],
  [{ errors: { noise: "1" } }, /must be a number/],
  [{ errors: { factoryTrim: 0.5 } }, /whole number/],
  [{ temperature: 300 }, /temperature/],
  [{ adcrefin: 0 }, /ADCREFIN/],
])("refuses %j", (options, message) => {
  expect(() => new Adc(options)).toThrow(message);
});

describe("the spread between pins", () => {
  function offsets(offset, offsetSpread, seed) {
    const converter = new Converter({ seed, errors: { offset, offsetSpread } });
    converter.setTrims(0, 0);
    return Array.from({ length: 16 }, (_, pin) => converter.convert(pin, 2048.5 * LSB, 0) - 2048);
  }
  const width = (values) => Math.max(...values) - Math.min(...values);

  it.each([1, 2, 3])("seed %i: has its full width, and takes no pin past the limit", (seed) => {
    expect(width(offsets(0, 4, seed))).toBe(4);
    const atLimit = offsets(15, 15, seed);
    expect([atLimit[0], Math.max(...atLimit)]).toEqual([15, 15]);
  });

  it.each([1, 2, 3])("seed %i: is left alone where the chip is beyond the limit anyway", (seed) => {
    expect([width(offsets(100, 12, seed)), width(offsets(0, 100, seed))]).toEqual([12, 100]);
    expect(offsets(100, 12, seed).map((error) => error - 100)).toEqual(offsets(0, 12, seed));
  });
});

describe("linearity", () => {
  const errorsOf = (levels) => Array.from(levels.subarray(1, 4096), (level, i) => level - (i + 1));

  it("is measured from the line through the first and last transitions (6.15.5)", () => {
    const errors = errorsOf(transitionLevels(2, 0.8, 1));
    expect([errors[0], errors[4094]]).toEqual([expect.closeTo(0, 9), expect.closeTo(0, 9)]);
    expect(Math.max(...errorsOf(transitionLevels(2, 0, 1)).map(Math.abs))).toBeCloseTo(2, 9);
  });

  it("keeps the transitions in order, even with missing codes", () => {
    const levels = transitionLevels(0, 4, 1);
    expect([...levels]).toEqual([...levels].sort((a, b) => a - b));
  });

  it.each([
    [{ inl: 40 }, 25e6, 40, 0],
    [{ dnl: 4 }, 25e6, 0, 4],
    [{ inl: 40, lowClockInl: 9 }, 12.5e6, 9, 0],
  ])("gives the code whose levels hold the input, with %j at %d Hz", (errors, adcclk, inl, dnl) => {
    const converter = new Converter({ errors });
    converter.setTrims(0, 0);
    converter.setClock(adcclk);
    const levels = transitionLevels(inl, dnl, 1);
    const inputs = SEEDS.map((i) => 20.7 * i - 10.123);
    expect(inputs.map((level) => converter.convert(0, level * LSB, 0))).toEqual(
      inputs.map((level) => levels.findLastIndex((start) => start <= level)),
    );
  });
});

it("has its further gain error only while ADCREFSEL lacks the factory's trim (SPRU812A, 1.9)", () => {
  const options = { inputs: { A0: 1.5 }, errors: { untrimmedGain: 40 } };
  const { adc } = poweredAdc({ CONT_RUN: 1, SOC_SEQ1: 1 }, options);
  const codeAfter = (write) => {
    set(adc, write);
    adc.advance(10 * T);
    return get(adc, "ADCRESULT0") >> 4;
  };
  expect([{ REF_SEL: 1 }, { ADCREFSEL: 0x4000 }].map(codeAfter)).toEqual([2048, 2068]);
});
