import { describe, expect, it } from "vitest";
import { spectrumOf } from "../../analysis/measurements/spectrum.ts";
import { Adc } from "../index.ts";
import { poweredAdc, set, T } from "../testing/bench.ts";

const LSB = 3 / 4096;

/** `count` codes of A0 at 12.5 MSPS. The input's time counts samples. */
function record(options, count, input) {
  const adc = new Adc({ ...options, inputs: { A0: (seconds) => input((seconds - 6e-3) / (2 * T)) } });
  const codes = [];
  adc.events.conversion.on(({ code }) => codes.push(code));
  set(adc, { ADCTRL3: 0xe0, CONT_RUN: 1 });
  adc.advance(6e-3);
  set(adc, { SOC_SEQ1: 1 });
  adc.advance((2 * count + 6) * T);
  return codes;
}

const mean = (values) => values.reduce((a, b) => a + b) / values.length;

describe("a typical chip (SPRS439M, Table 6-50)", () => {
  it.each([1, 2, 3, 4, 5, 6, 7, 8].map((seed) => [seed, seed % 2 ? 100e3 : 100.13e3]))(
    "seed %i meets the dynamic figures at %d Hz",
    (seed, hertz) => {
      const codes = record(
        { chip: "typical", seed },
        32768,
        (n) => 1.5 + 1.46 * Math.sin((2 * Math.PI * hertz * n) / 12.5e6),
      );
      const { sinad, snr, thd, sfdr } = spectrumOf(Uint16Array.from(codes), 12.5e6, 0);
      expect(Math.abs(sinad - 67.5)).toBeLessThan(1);
      expect(Math.abs(snr - 68)).toBeLessThan(1);
      expect(Math.abs(thd + 79)).toBeLessThan(3);
      expect(Math.abs(sfdr - 83)).toBeLessThan(3);
    },
  );

  it("gives the same codes for a seed, and others for another", () => {
    const codes = (seed) => record({ chip: "typical", seed }, 200, () => 1);
    expect(codes(7)).toEqual(codes(7));
    expect(codes(7)).not.toEqual(codes(8));
  });
});

describe.each(["typical", "worst"])("a %s chip", (chip) => {
  it.each([1, 2, 3])("seed %i has no missing code, and keeps the limits of INL and DNL", (seed) => {
    const steps = 64;
    const codes = record(
      { chip, seed, errors: { noise: 0, offset: 0, gain: 0 } },
      4096 * steps,
      (n) => (n / steps) * LSB,
    );
    const widths = new Array(4096).fill(0);
    for (const code of codes) widths[code] += 1 / steps;
    const inner = widths.slice(1, -1);
    const average = mean(inner);
    let error = 0;
    const inl = inner.map((width) => {
      error += width - average;
      return Math.abs(error);
    });
    expect(Math.min(...inner)).toBeGreaterThan(0);
    expect(Math.max(...inner)).toBeLessThanOrEqual(2);
    expect(Math.max(...inl)).toBeLessThan(2.05);
    expect(Math.max(...inl)).toBeGreaterThan(chip === "worst" ? 1.7 : 0.3);
  });
});

it("puts a worst chip at the limits of offset and gain", () => {
  const errorAt = (volts) =>
    mean(record({ chip: "worst", errors: { inl: 0, dnl: 0 } }, 4000, () => volts)) + 0.5 - volts / LSB;
  const gain = (errorAt(2.5) - errorAt(0.5)) * 1.5;
  expect(Math.abs(gain)).toBeCloseTo(30, 0);
  expect(Math.abs(errorAt(0.5) - gain / 6)).toBeCloseTo(15, 0);
});

it.each([
  [{ errors: { offset: -7 } }, 2048 - 7],
  [{ errors: { gain: 30 } }, 2048 + 15],
  [{ adclo: 0.005 }, 2041],
  // 50 ppm/°C over 100 °C.
  [{ temperature: 125 }, 2058],
])("applies %o alone", (options, code) => {
  expect(record(options, 1, () => 1.5)).toEqual([code]);
});

it("scales with an ADCREFIN that is not what REF_SEL declares", () => {
  const { adc } = poweredAdc({ REF_SEL: 1, CONT_RUN: 1, SOC_SEQ1: 1 }, { inputs: { A0: 1.5 }, adcrefin: 2.56 });
  expect(adc.read(0x0b00)).toBe(1638);
});

it("shows lost calibration in the codes", () => {
  const { adc } = poweredAdc(
    { CONT_RUN: 1, SOC_SEQ1: 1 },
    { chip: "typical", errors: { noise: 0 }, inputs: { A0: 0.2 } },
  );
  const calibrated = adc.read(0x0b00);
  set(adc, { RESET: 1 });
  adc.advance(2 * T);
  set(adc, { ADCTRL3: 0xe0, CONT_RUN: 1, SOC_SEQ1: 1 });
  adc.advance(6e-3);
  expect(Math.abs(adc.read(0x0b00) - calibrated)).toBeGreaterThan(6);
});
