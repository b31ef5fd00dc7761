// The lengths that a step can have, and what a step of each does to the state.
//
// A length is a number of ticks with four significant bits, so any interval is a sum of two or three of them. They
// are numbered in order, and eight numbers lower is half the length.

import type { Matrix } from "./matrix.ts";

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
  private known: (Float64Array | undefined)[] = [];
  private readonly rates: Float64Array;
  private readonly size: number;
  readonly norm: number;

  /** `rates` is A, per tick. `spend` hears of each matrix that is kept. */
  constructor(
    rates: Matrix,
    private readonly spend: (numbers: number) => void,
  ) {
    this.size = rates.length;
    this.rates = Float64Array.from(rates.flatMap((row) => [...row]));
    this.norm = Math.max(...rates.map((row) => row.reduce((sum, rate) => sum + Math.abs(rate), 0)));
    this.forget();
  }

  over(step: number): Float64Array {
    return this.known[step] ?? this.workOut(step);
  }

  forget(): void {
    this.known = new Array(LENGTHS.length).fill(undefined);
  }

  private workOut(step: number): Float64Array {
    const length = LENGTHS[step];
    const power = step - (step % HALF);
    let change: Float64Array;
    if (this.norm * length <= SMALL || step < 4 * HALF) change = this.series(length);
    else if (step === power) change = this.joined(this.over(step - HALF), this.over(step - HALF));
    else change = this.joined(this.over(power), this.over(stepWithin(length - LENGTHS[power])));
    this.spend(change.length);
    this.known[step] = change;
    return change;
  }

  private series(length: number): Float64Array {
    let change: Float64Array = new Float64Array(this.rates.length);
    for (let term = 6; term > 0; term--) {
      const scaled = this.rates.map((rate) => (rate * length) / term);
      change = this.times(scaled, change);
      for (let i = 0; i < change.length; i++) change[i] += scaled[i];
    }
    return change;
  }

  /** One change after another. */
  private joined(a: Float64Array, b: Float64Array): Float64Array {
    const both = this.times(a, b);
    for (let i = 0; i < both.length; i++) both[i] += a[i] + b[i];
    return both;
  }

  private times(a: Float64Array, b: Float64Array): Float64Array {
    const { size } = this;
    const result = new Float64Array(a.length);
    for (let row = 0; row < a.length; row += size) {
      for (let k = 0; k < size; k++) {
        const factor = a[row + k];
        if (factor !== 0) for (let j = 0; j < size; j++) result[row + j] += factor * b[k * size + j];
      }
    }
    return result;
  }
}
