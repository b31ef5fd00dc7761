import { describe, expect, it } from "vitest";
import { interruptProgram, run } from "../../../test/testing/firmware.ts";
import { spectrumOf } from "./spectrum.ts";

const record = (length, wave) => Uint16Array.from({ length }, (_, i) => Math.round(2047.5 + wave(2 * Math.PI * i)));

describe("the spectrum", () => {
  it.each([
    ["coherent", 8192, 1021 / 8192],
    ["between two bins", 8192, 1021.5 / 8192 + 1e-6],
    ["in a record of odd length", 5001, 0.0731313],
  ])("gives a 12-bit quantiser 6.02 x 12 + 1.76 dB for a sine that is %s", (_, length, cycles) => {
    const { sinad, enob, frequency, level } = spectrumOf(
      record(length, (x) => 2047 * Math.sin(cycles * x)),
      1e5,
      0,
    );
    expect(Math.abs(sinad - 74)).toBeLessThan(0.5);
    expect(Math.abs(enob - 12)).toBeLessThan(0.1);
    expect(frequency).toBeCloseTo(cycles * 1e5, 0);
    expect(level).toBeCloseTo(0, 1);
  });

  it("finds harmonics that fold back, and keeps them out of the SNR", () => {
    const f = 0.21371;
    const wave = (x) => 2000 * Math.sin(f * x) + 20 * Math.sin(3 * f * x) + 10 * Math.sin(4 * f * x);
    const { thd, sfdr, snr } = spectrumOf(record(16384, wave), 1, 0);
    expect(thd).toBeCloseTo(10 * Math.log10((20 ** 2 + 10 ** 2) / 2000 ** 2), 1);
    expect(sfdr).toBeCloseTo(40, 1);
    expect(Math.abs(snr - 73.8)).toBeLessThan(0.5);
  });

  it("measures a tone of just 14 cycles, and plots it at its level", () => {
    const wave = (x) => 1024 * Math.sin((14 * x) / 4096);
    const { problem, frequency, step, levels } = spectrumOf(record(4096, wave), 4096, 0);
    expect([problem, frequency, step, levels.length]).toEqual([null, expect.closeTo(14, 3), 4, 512]);
    expect(levels[3]).toBeCloseTo(-6.02, 1);
    expect(levels[1]).toBeLessThan(-50);
  });

  it.each([
    [2, -40],
    [10, -40],
    [11, -70],
  ])("with harmonic %i at -40 dB, gives a THD of %d dB or less: nine harmonics count", (order, thd) => {
    const wave = (x) => 2000 * Math.sin(0.0313 * x) + 20 * Math.sin(order * 0.0313 * x);
    const figures = spectrumOf(record(8192, wave), 1, 0);
    expect(Math.max(figures.thd, -70)).toBeCloseTo(thd, 1);
    expect(figures.sinad).toBeCloseTo(40, 0);
  });

  it.each([
    [record(127, Math.sin), /needs 128 samples/],
    [record(128, (x) => 1000 * Math.sin(0.1171 * x)), /too short/],
    [record(1024, (x) => 1000 * Math.sin(0.498 * x)), /too close to half/],
    [record(1024, (x) => 1000 * Math.sin((13 * x) / 1024)), /fewer than 14 cycles/],
    [record(1024, (x) => 1000 * Math.sin(x * x)), /No tone stands out/],
    [record(1000, () => 0), /never changes/],
    [record(1000, (x) => 1000 * Math.sin(x / 400)), /fewer than 14 cycles/],
  ])("gives no figures that it cannot measure (%#)", (codes, problem) => {
    expect(spectrumOf(codes, 1, 0)).toMatchObject({ sinad: null, problem: expect.stringMatching(problem) });
  });
});

describe("a pin", () => {
  const pin = (options) => run(interruptProgram(), options).pins[0];

  it("has the trigger's rate, no jitter, and every sample in its histogram", () => {
    const { rate, jitter, error, histogram, count, aliases } = pin({ inputs: { A0: "sine(50Hz, 1V, 1.5V)" } });
    expect([rate, jitter, error.rms, aliases]).toEqual([10e3, 0, 0, []]);
    expect(histogram.counts.reduce((sum, each) => sum + each)).toBe(count);
  });

  it("shows the jitter of a period that is no whole number of ADC clocks", () => {
    const { interval, jitter } = run(interruptProgram({ cycles: 15003 })).pins[0];
    expect(interval.max - interval.min).toBeCloseTo(40e-9, 12);
    expect(jitter).toBeCloseTo(20e-9, 9);
  });

  it("shows an offset as error, inside the datasheet's band", () => {
    const { error, tolerance } = pin({ inputs: { A0: 1.5 }, analog: { offset: 7 } });
    expect(error).toMatchObject({ min: 7, max: 7 });
    expect(tolerance.min).toBeLessThan(2048 - 15);
    expect(tolerance.max).toBeGreaterThan(2048 + 15);
  });

  it("says where an input above half the rate appears", () => {
    const { aliases, spectrum } = pin({ inputs: { A0: "sine(8.7kHz, 1V, 1.5V)" }, spectrum: ["A0"], duration: 0.1 });
    expect(aliases).toEqual([{ frequency: 8700, appearsAt: 1300 }]);
    expect(spectrum.frequency).toBeCloseTo(1300, 0);
  });
});
