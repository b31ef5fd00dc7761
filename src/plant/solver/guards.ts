// Whether a diode or a switch is still in the right state, with a margin for rounding that grows while one chatters.

import type { Kernel } from "./kernel.ts";
import type { Mode } from "./modes.ts";
import { BURST, BURST_START, type Tape, TIME } from "./tape.ts";

/** Of the terms of a guard, this share may be rounding. */
const ROUNDING = 1e-13;
/** More turns than `calm` within these ticks are chatter. Margins then grow, and at `most` it is given up. */
const CHATTER = { ticks: 16, calm: 48, most: 170 };

export class Guards {
  /** A factor on every margin, for a set of diodes that will not agree. */
  slack: number = 1;
  private readonly data: Float64Array;

  constructor(
    private readonly tape: Tape,
    private readonly kernel: Kernel,
    private readonly size: number,
  ) {
    this.data = tape.data;
  }

  /** How far a guard is above this many of its margins below zero. */
  excess(mode: Mode, guard: number, at: number, margins: number): number {
    const { data, size, tape } = this;
    const { system } = mode;
    let sum = 0;
    let terms = 0;
    for (let i = 0; i < size; i++) {
      const term = system.guards[guard * size + i] * data[at + i];
      sum += term;
      terms += Math.abs(term);
    }
    let slack = this.slack;
    const now = tape.at(tape.head);
    if (data[now + TIME] - data[now + BURST_START] <= CHATTER.ticks)
      for (let turns = data[now + BURST]; turns > CHATTER.calm; turns -= 6) slack *= 2;
    return sum + margins * slack * (system.margins[guard] + ROUNDING * terms);
  }

  /** The first guard that fails, or -1. */
  failing(mode: Mode, at: number): number {
    const below = this.kernel.firstBelow(mode.system.guards, this.data, at);
    return below < 0 ? below : this.firstFailing(mode, at, below);
  }

  firstFailing(mode: Mode, at: number, from: number): number {
    const guards = mode.system.margins.length;
    for (let guard = from; guard < guards; guard++) if (this.excess(mode, guard, at, 1) < 0) return guard;
    return -1;
  }

  /** Counts a turn at a crossing. Returns false if it is one too many. A wider margin is no cure for a switch. */
  countTurn(at: number, isSwitch: boolean): boolean {
    const { data } = this;
    if (data[at + TIME] - data[at + BURST_START] > CHATTER.ticks) {
      data[at + BURST_START] = data[at + TIME];
      data[at + BURST] = 0;
    }
    return ++data[at + BURST] <= (isSwitch ? CHATTER.calm : CHATTER.most);
  }
}
