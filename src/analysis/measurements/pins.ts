// How well each pin was sampled: rate, jitter, error, histogram and spectrum.

import { toleranceBand } from "../../adc/index.ts";
import type { Conversion, Laps } from "../../core/index.ts";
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
/** Single samples are gathered, and taken in this many at a time. */
const QUEUE = 256;
const FIRST_PLACE = [0];

type Samples = Pick<Laps, "length" | "conversions" | "sampled" | "volts" | "codes">;
/** Times are good to this, so that less is only rounding error. */
const PICOSECOND = 1e-12;

class PinTally {
  count: number = 0;
  private taken: number = 0;
  private readonly queue = {
    length: 1,
    conversions: 0,
    sampled: new Float64Array(QUEUE),
    volts: new Float64Array(QUEUE),
    codes: new Uint16Array(QUEUE),
  };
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

  add(sampled: number, volts: number, code: number): void {
    const { queue } = this;
    const at = queue.conversions++;
    queue.sampled[at] = sampled;
    queue.volts[at] = volts;
    queue.codes[at] = code;
    this.count++;
    if (at === QUEUE - 1) this.flush();
  }

  addAll(samples: Samples, places: readonly number[]): void {
    this.flush();
    this.take(samples, places);
    this.count = this.taken;
  }

  private flush(): void {
    this.take(this.queue, FIRST_PLACE);
    this.queue.conversions = 0;
  }

  /** One loop over many samples keeps its sums in registers, which is several times faster than a call for each. */
  private take(
    { length, conversions, sampled: times, volts: levels, codes: given }: Samples,
    places: readonly number[],
  ): void {
    const { codes, kept } = this;
    let index = this.taken;
    let { last, nominal, shortest, longest, squares, lowest, highest, leastError, mostError, errors, squaredErrors } =
      this;
    for (let lap = 0, place = 0; lap < conversions; index++) {
      const at = lap + places[place];
      if (++place === places.length) {
        place = 0;
        lap += length;
      }
      const sampled = times[at];
      if (index === 0) this.first = sampled;
      else {
        const interval = sampled - last;
        if (index === 1) nominal = interval;
        if (interval < shortest) shortest = interval;
        if (interval > longest) longest = interval;
        squares += (interval - nominal) * (interval - nominal);
      }
      last = sampled;
      const volts = levels[at];
      if (volts < lowest) lowest = volts;
      if (volts > highest) highest = volts;
      const code = given[at];
      codes[code]++;
      const error = code - idealCode(volts);
      if (error < leastError) leastError = error;
      if (error > mostError) mostError = error;
      errors += error;
      squaredErrors += error * error;
      if (kept !== undefined && index < MOST_SAMPLES) {
        kept[index] = code;
        this.keptUntil = sampled;
      }
    }
    this.taken = index;
    this.last = last;
    this.nominal = nominal;
    this.shortest = shortest;
    this.longest = longest;
    this.squares = squares;
    this.lowest = lowest;
    this.highest = highest;
    this.leastError = leastError;
    this.mostError = mostError;
    this.errors = errors;
    this.squaredErrors = squaredErrors;
  }

  summary(pin: PinName, tones: readonly number[], adcclk: number): PinSummary {
    this.flush();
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

  converted({ pin, sampled, volts, code }: Readonly<Conversion>): void {
    this.tallies[pin].add(sampled, volts, code);
  }

  repeated(laps: Laps): void {
    for (let pin = 0; pin < PINS.length; pin++) {
      const places = laps.placesOfPin[pin];
      if (places.length > 0) this.tallies[pin].addAll(laps, places);
    }
  }

  summaries(tonesOn: (pin: number) => readonly number[], adcclk: number): PinSummary[] {
    return this.tallies.flatMap((tally, pin) =>
      tally.count > 0 ? [tally.summary(PINS[pin], tonesOn(pin), adcclk)] : [],
    );
  }
}
