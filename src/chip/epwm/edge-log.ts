// The cycles of an ePWM's latest edges. The ADC reports a sample some time after it, so the last edge alone will not do.

import { NEVER } from "../../core/index.ts";

const CAPACITY = 4096;
const SLOT = CAPACITY - 1;

/** The waveform of the `span` cycles before the entry repeats, for this many `cycles`. */
interface Repeat {
  readonly span: number;
  readonly cycles: number;
}

export class EdgeLog {
  /** After `latestBy`: the cycle before which it would give the same, as far as the log goes. */
  holdsUntil: number = NEVER;
  private count: number = 0;
  private readonly cycles: number[] = [];
  private readonly repeats: (Repeat | undefined)[] = [];

  get empty(): boolean {
    return this.count === 0;
  }

  add(cycle: number, repeat?: Repeat): void {
    const slot = this.count++ & SLOT;
    this.cycles[slot] = cycle;
    this.repeats[slot] = repeat;
  }

  /** The last edge at or before `cycle`, or minus infinity. */
  latestBy(cycle: number): number {
    const index = this.indexAfter(cycle);
    this.holdsUntil = index < this.count ? this.cycles[index & SLOT] : NEVER;
    if (index === this.oldest) return -NEVER;
    const start = this.cycles[(index - 1) & SLOT];
    const repeat = this.repeats[(index - 1) & SLOT];
    if (!repeat) return start;
    const within = Math.min(cycle, start + repeat.cycles - 1);
    const shift = (Math.floor((within - start) / repeat.span) + 1) * repeat.span;
    const edge = this.latestBy(within - shift);
    this.holdsUntil = cycle + 1;
    return edge + shift;
  }

  private get oldest(): number {
    return Math.max(0, this.count - CAPACITY);
  }

  private indexAfter(cycle: number): number {
    let [low, high] = [this.oldest, this.count];
    if (high > low && this.cycles[(high - 1) & SLOT] <= cycle) return high;
    while (low < high) {
      const middle = Math.floor((low + high) / 2);
      if (this.cycles[middle & SLOT] <= cycle) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
