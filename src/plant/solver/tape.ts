// The recent past of a run, as a ring of slots. Each holds the whole state at the start of one step.
//
// The solver only ever adds to it, and an edge only ever cuts it back. Whoever looks at the plant reads the tape and
// works on a copy, which is why looking cannot change a run.

import type { Kernel } from "./kernel.ts";
import type { Mode } from "./modes.ts";
import { HALF, LENGTHS, stepWithin } from "./steps.ts";

export const SLOTS = 8192;
const MASK = SLOTS - 1;

/** What a slot holds before its state, as offsets back from it. */
export const TIME = -1;
/** Of the step that starts there. A change of mode has a slot of its own, so the one before it has length 0. */
export const LENGTH = -2;
/** The step's number, or `STRAIGHT`. */
export const STEP = -3;
/** Ticks since the last change. */
export const AGE = -4;
/** When a source next has a corner. */
export const CORNER = -5;
/** How many diodes and switches have turned by themselves since `BURST_START`. */
export const BURST = -6;
export const BURST_START = -7;
/** How far the furthest step went that has failed on the way here. An edge before that would have cut it short. */
const TRIED = -8;
const HEADER = 8;

/** A step so short that the state goes in a straight line. */
export const STRAIGHT = -1;

const SPARES = 5;

export class Tape {
  readonly data: Float64Array;
  readonly modes: Mode[];
  /** The newest slot, whose step has not been taken. */
  head: number = 0;
  /** How many slots before it are still there. */
  kept: number = 0;
  /** While a crossing is sought: where the step that failed would have ended. */
  trying: number = 0;
  private readonly width: number;

  constructor(
    private readonly size: number,
    private readonly kernel: Kernel,
    mode: Mode,
  ) {
    this.width = HEADER + size;
    this.data = new Float64Array((SLOTS + SPARES) * this.width);
    this.modes = new Array(SLOTS).fill(mode);
  }

  /** Where a slot's state starts. */
  at(slot: number): number {
    return (slot & MASK) * this.width + HEADER;
  }

  /** Room for a state outside the ring. */
  spare(which: number): number {
    return (SLOTS + which) * this.width + HEADER;
  }

  modeOf(slot: number): Mode {
    return this.modes[slot & MASK];
  }

  timeOf(slot: number): number {
    return this.data[this.at(slot) + TIME];
  }

  /** Makes the slot after the head, whose state is already written, the head. */
  push(length: number, step: number, mode: Mode): void {
    const { data } = this;
    const from = this.at(this.head);
    this.head = (this.head + 1) & MASK;
    const to = this.at(this.head);
    // The slot after the head is written over before it is pushed.
    if (this.kept < SLOTS - 2) this.kept++;
    data[from + LENGTH] = length;
    data[from + STEP] = step;
    data[to + TIME] = data[from + TIME] + length;
    data[to + AGE] = data[from + AGE] + length;
    data[to + CORNER] = data[from + CORNER];
    data[to + BURST] = data[from + BURST];
    data[to + BURST_START] = data[from + BURST_START];
    data[to + TRIED] = Math.max(data[from + TRIED], this.trying);
    this.modes[this.head] = mode;
  }

  copy(from: number, to: number): void {
    const { data } = this;
    for (let i = 0; i < this.size; i++) data[to + i] = data[from + i];
  }

  /** Drops every slot that would not be there, had it been known that an edge comes at this time. */
  cutBack(time: number): void {
    while (this.kept > 0 && (this.timeOf(this.head) > time || this.data[this.at(this.head) + TRIED] > time)) {
      this.head = (this.head - 1) & MASK;
      this.kept--;
    }
  }

  /** Whether the ring has run over this time. */
  hasLost(time: number): boolean {
    return this.kept > SLOTS / 2 && time < this.timeOf(this.head - this.kept);
  }

  /** The last slot that starts before this time, or else the oldest. It counts on to `head` without wrapping. */
  slotBefore(time: number): number {
    let after = this.head;
    if (this.timeOf(after) < time) return after;
    let before = after - this.kept;
    if (this.kept > 4 && this.timeOf(after - 4) < time) before = after - 4;
    while (after - before > 1) {
      const middle = (before + after) >> 1;
      if (this.timeOf(middle) < time) before = middle;
      else after = middle;
    }
    return before;
  }

  /** The place of the state this far into a slot's step. It is worked out at `spare`, unless the tape has it. */
  within(slot: number, offset: number, spare: number): number {
    const { data } = this;
    let from = this.at(slot);
    const length = data[from + LENGTH];
    if (offset <= 0 || slot === this.head) return from;
    const end = this.at(slot + 1);
    if (offset >= length) return end;
    if (data[from + STEP] === STRAIGHT) return this.blend(from, end, offset / length, spare);
    const { changes } = this.modeOf(slot).system;
    const enough = Math.min(length, 8) / 4096;
    for (let left = offset; left > enough; from = spare) {
      const step = stepWithin(left + enough);
      const start = changes.over(step);
      this.kernel.move(changes.table, start, data, from, spare);
      left -= LENGTHS[step];
    }
    return from;
  }

  blend(from: number, to: number, share: number, into: number): number {
    const { data } = this;
    for (let i = 0; i < this.size; i++) data[into + i] = data[from + i] + share * (data[to + i] - data[from + i]);
    return into;
  }

  /** The place of the state halfway through a slot's step. It is worked out at `spare`. */
  middle(slot: number, spare: number): number {
    const { data } = this;
    const at = this.at(slot);
    const step = (data[at + STEP] | 0) - HALF;
    if (step < 0) return this.blend(at, this.at(slot + 1), 0.5, spare);
    const { changes } = this.modeOf(slot).system;
    const start = changes.over(step);
    this.kernel.move(changes.table, start, data, at, spare);
    return spare;
  }
}
