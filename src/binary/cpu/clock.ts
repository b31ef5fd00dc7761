// The CPU's time, which runs ahead of the chip's until an alarm is due or a peripheral is touched.

import { NEVER } from "../../core/index.ts";
import type { Target } from "../../cpu/index.ts";
import { SLOT } from "./registers.ts";

const { TIME, LIMIT } = SLOT;
const LONGEST_RUN = 2 ** 24;

export class Clock {
  /** The chip's cycle when TIME is 0. Moving it lets time pass without touching the pipeline's state. */
  origin: number = 0;
  /** Counts the times that anything outside the firmware may have changed. */
  epoch: number = 0;
  /** Start-up code takes no time, since times count from entry to `main`. */
  frozen: boolean = true;
  /** A cycle at which translated code must come back, though no alarm is due. */
  horizon: number = NEVER;
  pausing: boolean = false;
  /** Translated code must come back after each instruction. */
  stepping: boolean = false;

  constructor(
    private readonly target: Target,
    private readonly R: Int32Array,
  ) {}

  get now(): number {
    return this.origin + this.R[TIME];
  }

  get seconds(): number {
    return this.frozen ? 0 : this.target.timebase.seconds(this.now);
  }

  thaw(): void {
    this.frozen = false;
    this.origin = -this.R[TIME];
  }

  /** Before the CPU touches the chip. */
  sync(): void {
    if (this.frozen) return;
    const { scheduler } = this.target;
    const { now } = this;
    if (scheduler.next > now) {
      scheduler.now = now;
      return;
    }
    scheduler.runUntil(now);
    this.epoch++;
  }

  /** After it has. */
  resume(): void {
    const { R, target } = this;
    if (this.frozen) return;
    const room = Math.min(target.scheduler.next, this.horizon) - this.now;
    R[LIMIT] = this.pausing || this.stepping || target.interruptPending() ? 0 : R[TIME] + Math.min(room, LONGEST_RUN);
  }
}
