// Statistics of a waveform over a span of time, weighted by time.

import { NEVER, type WaveformSink } from "../../core/index.ts";

/** The statistics are null if the run stopped before the span began. */
export interface SpanSummary {
  readonly name: string;
  readonly unit: string;
  readonly from: number;
  readonly to: number;
  readonly min: number | null;
  readonly mean: number | null;
  readonly max: number | null;
  readonly rms: number | null;
  readonly last: number | null;
  /** The means of equal parts of the span. */
  readonly trend: readonly number[];
}

const TREND_POINTS = 64;
const FIRST_STEP = 2 ** -30;

export class SpanStatistics implements WaveformSink {
  readonly peaks: { min: number; max: number } = { min: NEVER, max: -NEVER };
  private length: number = 0;
  private area: number = 0;
  private squares: number = 0;
  private last: number = 0;
  private areas: number[] = [];
  /** The span's end may not be known, so this doubles whenever the trend is full. */
  private step: number = FIRST_STEP;
  private nextPoint: number = FIRST_STEP;

  constructor(
    readonly name: string,
    readonly unit: string,
    readonly from: number,
    readonly to: number,
  ) {}

  /** Both integrals are those of the parabola through the three values. */
  add(_time: number, length: number, a: number, m: number, b: number): void {
    const { peaks } = this;
    this.length += length;
    this.area += (length * (a + 4 * m + b)) / 6;
    this.squares += (length * (2 * a * a + 8 * m * m + 2 * b * b + 2 * m * (a + b) - a * b)) / 15;
    this.last = b;
    if (a > peaks.max || m > peaks.max || b > peaks.max) peaks.max = Math.max(a, m, b);
    if (a < peaks.min || m < peaks.min || b < peaks.min) peaks.min = Math.min(a, m, b);
    // The area up to each bin's end, so that ripple averages out and does not alias.
    while (this.nextPoint <= this.length) {
      const share = (this.length - this.nextPoint) / length;
      const rest = length * share * (b + share * ((4 * m - 3 * b - a) / 2 + (share * 2 * (a - 2 * m + b)) / 3));
      if (this.areas.push(this.area - rest) === TREND_POINTS) {
        this.areas = this.areas.filter((_, i) => i % 2 === 1);
        this.step *= 2;
      }
      this.nextPoint = (this.areas.length + 1) * this.step;
    }
  }

  summary(now: number): SpanSummary {
    const { name, unit, from, length, peaks } = this;
    const known = (value: number): number | null => (length > 0 ? value : null);
    return {
      ...{ name, unit, from, to: Math.max(from, Math.min(this.to, now)) },
      min: known(peaks.min),
      mean: known(Math.max(peaks.min, Math.min(peaks.max, this.area / length))),
      max: known(peaks.max),
      rms: known(Math.sqrt(this.squares / length)),
      last: known(this.last),
      trend: this.areas.map((area, i) => Number(((area - (this.areas[i - 1] ?? 0)) / this.step).toPrecision(6))),
    };
  }
}
