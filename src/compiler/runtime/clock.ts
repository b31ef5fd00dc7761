// The CPU's time, which runs ahead of the chip's.
//
// Firmware only counts a budget down. When it is spent, the chip is brought up to date event by event, so an interrupt
// is taken at the cycle of its request even if the statement under way had been charged past it.

import type { Scheduler } from "../../core/index.ts";
import type { Target } from "../../cpu/index.ts";
import { flashPace, PACE } from "./pace.ts";

/** Keeps the budget well within 32 bits. */
const LONGEST_BUDGET = 2 ** 24;

export class CpuClock {
  /** The budget, the stack pointer, its limit, and the pace of flash. In a typed array they stay small integers, whatever the time is. */
  readonly words: Int32Array = new Int32Array(4);
  /** Something has happened since a loop's round began that its next round might not repeat. */
  disturbed: boolean = true;
  /** The CPU's cycle when the budget is 0. */
  private horizon: number = 0;
  private readonly scheduler: Scheduler;

  constructor(private readonly target: Target) {
    this.scheduler = target.scheduler;
    this.words[PACE] = flashPace(target);
  }

  get now(): number {
    return this.horizon - this.words[0];
  }

  /** Any number of cycles. */
  spend(cycles: number): void {
    this.owe(this.now + cycles);
  }

  /** Sets the time, and leaves the next statement to catch up with it. */
  owe(cycle: number): void {
    this.horizon = cycle;
    this.words[0] = 0;
  }

  /** Before the CPU touches the chip. */
  sync(): void {
    const { scheduler, now } = this;
    if (scheduler.next > now) {
      scheduler.now = now;
      return;
    }
    this.disturbed = true;
    scheduler.runUntil(now);
  }

  /** After it has. */
  resume(waitStates: number = 0): void {
    const { scheduler } = this;
    const now = scheduler.now + waitStates;
    const budget = this.target.interruptPending() ? 0 : Math.max(0, Math.min(scheduler.next - now, LONGEST_BUDGET));
    this.horizon = now + budget;
    this.words[0] = budget;
  }
}
