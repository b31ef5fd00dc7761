// The lengths that a step can have, and what a step of each does to the state.
//
// A length is a number of ticks with four significant bits, so any interval is a sum of two or three of them. They
// are numbered in order, and eight numbers lower is half the length.

import type { Matrix } from "./matrix.ts";
import type { Pattern } from "./pattern.ts";

export const HALF = 8;
const LOWEST_POWER = -72;
const HIGHEST_POWER = 12;

export const LENGTHS: Float64Array = new Float64Array((HIGHEST_POWER - LOWEST_POWER) * HALF + 1);
for (let step = LENGTHS.length - 1, power = 1 << HIGHEST_POWER; step >= 0; step--) {
  LENGTHS[step] = power * (1 + (step % HALF) / HALF);
  if (step % HALF === 0) power /= 2;
}

/** 27 µs. */
export const LONGEST = 1 << HIGHEST_POWER;

const bits = new DataView(new ArrayBuffer(8));

/** The longest step that is no longer than this. */
export function stepWithin(ticks: number): number {
  bits.setFloat64(0, ticks);
  return Math.max(0, Math.min((bits.getUint32(0) >>> 17) - (1023 + LOWEST_POWER) * HALF, LENGTHS.length - 1));
}

/** Below this, six terms of the series are exact to the last bit. */
const SMALL = 2 ** -7;

/** exp(A h) - I for each step h. Leaving out I keeps the slow modes, which squaring would lose beside the fast ones. */
export class Changes {
  /** Those worked out so far, one after another. It is replaced as it grows. */
  table: Float64Array = new Float64Array(0);
  readonly norm: number;
  /** By step: which in the table it is, from 1. */
  private readonly places: Uint16Array = new Uint16Array(LENGTHS.length);
  private count: number = 0;
  private readonly rates: Float64Array;

  /** `rates` is A, per tick. `spend` hears of the numbers that are kept. */
  constructor(
    rates: Matrix,
    private readonly pattern: Pattern,
    private readonly spend: (numbers: number) => void,
  ) {
    const { starts, columns } = pattern;
    this.rates = Float64Array.from(
      rates.flatMap((row, i) => [...columns.subarray(starts[i], starts[i + 1])].map((j) => row[j])),
    );
    this.norm = Math.max(...rates.map((row) => row.reduce((sum, rate) => sum + Math.abs(rate), 0)));
  }

  /** Where a step's change starts in `table`. */
  over(step: number): number {
    return ((this.places[step] || this.workOut(step)) - 1) * this.rates.length;
  }

  private workOut(step: number): number {
    const length = LENGTHS[step];
    const power = step - (step % HALF);
    let change: Float64Array;
    if (this.norm * length <= SMALL || step < 4 * HALF) change = this.series(length);
    else if (step === power) change = this.joined(step - HALF, step - HALF);
    else change = this.joined(power, stepWithin(length - LENGTHS[power]));
    const end = ++this.count * change.length;
    if (end > this.table.length) {
      const grown = new Float64Array(end + (16 + (this.count >> 1)) * change.length);
      grown.set(this.table);
      this.spend(grown.length - this.table.length);
      this.table = grown;
    }
    this.table.set(change, end - change.length);
    this.places[step] = this.count;
    return this.count;
  }

  private series(length: number): Float64Array {
    let change: Float64Array = new Float64Array(this.rates.length);
    for (let term = 6; term > 0; term--) {
      const scaled = this.rates.slice();
      for (let i = 0; i < scaled.length; i++) scaled[i] *= length / term;
      change = this.times(scaled, change);
      for (let i = 0; i < change.length; i++) change[i] += scaled[i];
    }
    return change;
  }

  /** One step after another. */
  private joined(first: number, second: number): Float64Array {
    const [a, b] = [this.over(first), this.over(second)].map((start) =>
      this.table.subarray(start, start + this.rates.length),
    );
    const both = this.times(a, b);
    for (let i = 0; i < both.length; i++) both[i] += a[i] + b[i];
    return both;
  }

  private times(a: Float64Array, b: Float64Array): Float64Array {
    const { size, starts, columns, terms } = this.pattern;
    const result = new Float64Array(a.length);
    for (let row = 0; row < size; row++) {
      for (let left = starts[row]; left < starts[row + 1]; left++) {
        const k = columns[left];
        if (a[left] === 0) continue;
        for (let right = starts[k]; right < starts[k + 1]; right++)
          result[terms[row * size + columns[right]]] += a[left] * b[right];
      }
    }
    return result;
  }
}
