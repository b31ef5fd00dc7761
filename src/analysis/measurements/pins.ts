// How well each pin was sampled: rate, jitter, error, histogram and spectrum.

import { toleranceBand } from "../../adc/index.ts";
import type { Conversion } from "../../core/index.ts";
import { CODES, idealCode, PINS, type PinName } from "../../core/index.ts";
import { tidy } from "../statistics/results.ts";
import { MOST_SAMPLES, type Spectrum, spectrumOf } from "./spectrum.ts";

export interface PinSummary {
  readonly pin: PinName;
  readonly count: number;
  /** Mean samples a second; null after a single one. */
  readonly rate: number | null;
  /** The RMS deviation of the intervals between samples. */
  readonly jitter: number | null;
  readonly interval: { readonly min: number; readonly max: number } | null;
  /** At the sampling instants. */
  readonly volts: { readonly min: number; readonly max: number };
  /** The code less the ideal code for the same voltage. */
  readonly error: { readonly min: number; readonly mean: number; readonly max: number; readonly rms: number };
  /** The codes that a chip within the datasheet's limits may give for those voltages, noise aside. */
  readonly tolerance: { readonly min: number; readonly max: number };
  /** `counts[i]` samples had a code from `first + i * width` to just below the next. */
  readonly histogram: { readonly first: number; readonly width: number; readonly counts: readonly number[] };
  /** Each tone of the input above half the sample rate, and the frequency at which it shows in the codes. */
  readonly aliases: readonly { readonly frequency: number; readonly appearsAt: number }[];
  /** Null unless asked for. */
  readonly spectrum: Spectrum | null;
}

const MOST_BARS = 64;
/** Times are good to this, so that less is only rounding error. */
const PICOSECOND = 1e-12;

class PinTally {
  count: number = 0;
  private readonly codes: Float64Array = new Float64Array(CODES);
  private readonly kept: Uint16Array | undefined;
  private keptUntil: number = Number.NaN;
  private first: number = Number.NaN;
  private last: number = Number.NaN;
  private shortest: number = Number.POSITIVE_INFINITY;
  private longest: number = Number.NEGATIVE_INFINITY;
  /** Intervals are summed as differences from the first, which keeps the digits that jitter lives in. */
  private nominal: number = Number.NaN;
  private squares: number = 0;
  private lowest: number = Number.POSITIVE_INFINITY;
  private highest: number = Number.NEGATIVE_INFINITY;
  private leastError: number = CODES;
  private mostError: number = -CODES;
  private errors: number = 0;
  private squaredErrors: number = 0;

  constructor(keeps: boolean) {
    this.kept = keeps ? new Uint16Array(MOST_SAMPLES) : undefined;
  }

  add({ sampled, volts, code }: Readonly<Conversion>): void {
    const index = this.count++;
    if (index === 0) this.first = sampled;
    else {
      const interval = sampled - this.last;
      if (index === 1) this.nominal = interval;
      if (interval < this.shortest) this.shortest = interval;
      if (interval > this.longest) this.longest = interval;
      const deviation = interval - this.nominal;
      this.squares += deviation * deviation;
    }
    this.last = sampled;
    this.codes[code]++;
    if (volts < this.lowest) this.lowest = volts;
    if (volts > this.highest) this.highest = volts;
    const error = code - idealCode(volts);
    if (error < this.leastError) this.leastError = error;
    if (error > this.mostError) this.mostError = error;
    this.errors += error;
    this.squaredErrors += error * error;
    if (this.kept !== undefined && index < MOST_SAMPLES) {
      this.kept[index] = code;
      this.keptUntil = sampled;
    }
  }

  summary(pin: PinName, tones: readonly number[], adcclk: number): PinSummary {
    const { count, lowest, highest } = this;
    const mean = (this.last - this.first) / (count - 1);
    const rate = count > 1 ? tidy(1 / mean) : null;
    const spread = Math.sqrt(Math.max(0, this.squares / (count - 1) - (mean - this.nominal) ** 2));
    const jitter = rate && (this.longest - this.shortest < PICOSECOND ? 0 : Number(spread.toPrecision(6)));
    const kept = this.kept?.subarray(0, count);
    return {
      pin,
      count,
      rate,
      jitter,
      interval: rate === null ? null : { min: tidy(this.shortest), max: tidy(this.longest) },
      volts: { min: tidy(lowest), max: tidy(highest) },
      error: {
        min: this.leastError,
        mean: tidy(this.errors / count),
        max: this.mostError,
        rms: tidy(Math.sqrt(this.squaredErrors / count)),
      },
      tolerance: { min: toleranceBand(lowest, adcclk).min, max: toleranceBand(highest, adcclk).max },
      histogram: this.histogram(),
      aliases: tones.flatMap((frequency) =>
        rate !== null && frequency >= rate / 2
          ? [{ frequency, appearsAt: Number(Math.abs(frequency - rate * Math.round(frequency / rate)).toFixed(3)) }]
          : [],
      ),
      spectrum: kept ? spectrumOf(kept, (kept.length - 1) / (this.keptUntil - this.first), (jitter ?? 0) / mean) : null,
    };
  }

  private histogram(): PinSummary["histogram"] {
    const first = this.codes.findIndex((count) => count > 0);
    const span = this.codes.findLastIndex((count) => count > 0) - first + 1;
    const width = Math.ceil(span / MOST_BARS);
    const bar = (i: number): number =>
      this.codes.subarray(first + i * width, first + (i + 1) * width).reduce((a, b) => a + b);
    return { first, width, counts: Array.from({ length: Math.ceil(span / width) }, (_, i) => bar(i)) };
  }
}

export class PinMeasurements {
  private readonly tallies: readonly PinTally[];

  /** `spectra` are the channels to take a spectrum of. */
  constructor(spectra: readonly number[]) {
    this.tallies = PINS.map((_, pin) => new PinTally(spectra.includes(pin)));
  }

  converted(conversion: Readonly<Conversion>): void {
    this.tallies[conversion.pin].add(conversion);
  }

  summaries(tonesOn: (pin: number) => readonly number[], adcclk: number): PinSummary[] {
    return this.tallies.flatMap((tally, pin) =>
      tally.count > 0 ? [tally.summary(PINS[pin], tonesOn(pin), adcclk)] : [],
    );
  }
}
