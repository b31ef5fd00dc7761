import type { AdcSettings, Conversion, Laps, ResultRead } from "../../core/index.ts";
import { PINS, type PinName } from "../../core/index.ts";
import { stoppedAt } from "./recurrence.ts";

export interface ResultSummary {
  readonly register: number;
  /** The last pin converted into it. */
  readonly pin: PinName;
  /** Every pin converted into it. The figures below cover them all. */
  readonly pins: readonly PinName[];
  readonly sequencer: number;
  /** The n of CONVn, for the last conversion. */
  readonly state: number;
  readonly count: number;
  /** By the CPU and the DMA. */
  readonly reads: number;
  /** From the trigger to the sampling instant, for the last conversion. */
  readonly delay: number;
  /** Mean updates a second; null after a single one. */
  readonly rate: number | null;
  /** The last sampling instant, if the updates stopped before the run did. */
  readonly until: number | null;
  /** The longest time from a sampling instant to the first read of that result; null if none was read. */
  readonly age: number | null;
  readonly min: number;
  readonly mean: number;
  readonly max: number;
  readonly last: number;
  /** Up to 64 codes, evenly spaced through the run. Means would flatten a fast signal. */
  readonly trend: readonly number[];
}

const TREND_POINTS = 64;

class RegisterTally {
  count: number = 0;
  reads: number = 0;
  private age: number = -1;
  private serialRead: number = 0;
  private sum: number = 0;
  private min: number = 0xffff;
  private max: number = 0;
  private last: number = 0;
  private pin: number = 0;
  private pinsSeen: number = 0;
  private sequencer: number = 1;
  private state: number = 0;
  private delay: number = Number.NaN;
  private firstSampled: number = Number.NaN;
  private lastSampled: number = Number.NaN;
  /** The code after every `stride` conversions. The stride doubles whenever this fills. */
  private marks: number[] = [];
  private stride: number = 1;
  private nextMark: number = 1;

  add(conversion: Readonly<Conversion>): void {
    this.pin = conversion.pin;
    this.pinsSeen |= 1 << conversion.pin;
    this.sequencer = conversion.sequencer;
    this.state = conversion.state;
    this.delay = conversion.delay;
    this.lastSampled = conversion.sampled;
    const { code } = conversion;
    this.sum += code;
    if (code < this.min) this.min = code;
    if (code > this.max) this.max = code;
    this.last = code;
    if (++this.count === this.nextMark) this.mark(code);
  }

  /** A lap follows, which brings the latest conversion. */
  addAll({ length, conversions, codes }: Laps, places: readonly number[]): void {
    let { min, max, count } = this;
    let sum = 0;
    for (let lap = 0; lap < conversions; lap += length) {
      for (let place = 0; place < places.length; place++) {
        const code = codes[lap + places[place]];
        sum += code;
        if (code < min) min = code;
        if (code > max) max = code;
        if (++count === this.nextMark) this.mark(code);
      }
    }
    this.sum += sum;
    this.min = min;
    this.max = max;
    this.count = count;
  }

  read({ conversion, time }: Readonly<ResultRead>): void {
    this.reads++;
    if (conversion.serial === this.serialRead || conversion.serial === 0) return;
    this.serialRead = conversion.serial;
    if (time - conversion.sampled > this.age) this.age = time - conversion.sampled;
  }

  private mark(code: number): void {
    if (this.nextMark === 1) this.firstSampled = this.lastSampled;
    if (this.marks.push(code) === TREND_POINTS) {
      this.marks = this.marks.filter((_, i) => i % 2 === 1);
      this.stride *= 2;
    }
    this.nextMark += this.stride;
  }

  summary(register: number, now: number): ResultSummary {
    const { sequencer, state, count, reads, delay, min, max, last, marks } = this;
    return {
      register,
      pin: PINS[this.pin],
      pins: PINS.filter((_, pin) => (this.pinsSeen >> pin) & 1),
      sequencer,
      state,
      count,
      reads,
      delay: tidy(delay),
      rate: count > 1 ? tidy((count - 1) / (this.lastSampled - this.firstSampled)) : null,
      until: stoppedAt(count, this.firstSampled, this.lastSampled, now),
      age: this.age < 0 ? null : tidy(this.age),
      min,
      mean: this.sum / count,
      max,
      last,
      trend: [...marks],
    };
  }
}

/** Drops the digits that are only the rounding error of subtracting two times. */
export function tidy(value: number): number {
  return Number(value.toPrecision(9));
}

/** What landed in each result register. */
export class ResultStatistics {
  /** At the last conversion. */
  settings: AdcSettings | undefined;
  private readonly tallies: RegisterTally[] = PINS.map(() => new RegisterTally());

  converted(conversion: Readonly<Conversion>): void {
    this.tallies[conversion.register].add(conversion);
    if (this.settings !== conversion.settings) this.settings = conversion.settings;
  }

  repeated(laps: Laps): void {
    for (let register = 0; register < this.tallies.length; register++) {
      const places = laps.placesOfRegister[register];
      if (places.length > 0) this.tallies[register].addAll(laps, places);
    }
  }

  read(read: Readonly<ResultRead>): void {
    this.tallies[read.register].read(read);
  }

  /** Reads that are as old as those of the lap before. */
  reread(register: number, times: number): void {
    this.tallies[register].reads += times;
  }

  get conversions(): number {
    return this.tallies.reduce((sum, { count }) => sum + count, 0);
  }

  summaries(now: number = 0): ResultSummary[] {
    return this.tallies.flatMap((tally, register) => (tally.count > 0 ? [tally.summary(register, now)] : []));
  }
}
