// Frequency, duty and dead time of an ePWM's two outputs. The generator feeds it as it catches up, so it needs no alarm.
// Times are whole cycles, which makes the result the same whether periods were skipped or not.

import { NEVER, type PwmOutput } from "../../core/index.ts";
import { A, B, type Output } from "./dead-band.ts";
import { EdgeLog } from "./edge-log.ts";

/** The two levels together, with A in bit 0. */
const BOTH_LOW = 0;
const BOTH_HIGH = 3;

/** One output, a period at a time. */
class Tally {
  edges: number = 0;
  /** The open period counts. */
  counted: boolean = false;
  trips: number = 0;
  /** Of the open period. `highCycles` lacks the time since `rose`. */
  private rose: number = 0;
  private highCycles: number = 0;
  private rises: number = 0;
  /** Of the last whole period. */
  private lastHigh: number = 0;
  private lastRises: number = 0;
  private lastLength: number = 0;
  private min: number = 1;
  private max: number = 0;
  private totalHigh: number = 0;
  private total: number = 0;
  /** Periods since the last that had a rising edge, and that one's length. */
  private quiet: number = NEVER;
  private length: number = 0;
  /** The usual number of periods to a pulse, by a running majority vote. So dropped pulses do not lower the frequency. */
  private spacing: number = 0;
  private lead: number = 0;

  edge(cycle: number, high: boolean): void {
    // The first edge may only be the polarity being set, long before the pulses begin.
    if (++this.edges === 2) Object.assign(this, { counted: false, min: 1, max: 0, total: 0, totalHigh: 0 });
    if (high) {
      this.rose = cycle;
      this.rises++;
    } else {
      this.highCycles += cycle - this.rose;
    }
  }

  /** Ends a period and opens the next. `length` is 0 for one that is not whole. */
  turn(cycle: number, length: number, high: boolean): void {
    const { rises } = this;
    if (this.counted && length > 0) {
      this.lastHigh = this.highCycles + (high ? cycle - this.rose : 0);
      this.lastRises = rises;
      this.lastLength = length;
      const duty = this.lastHigh / length;
      if (duty < this.min) this.min = duty;
      if (duty > this.max) this.max = duty;
      this.repeat(1, 0);
    } else {
      this.quiet = rises > 0 ? 0 : this.quiet + 1;
    }
    this.counted = this.edges > 0;
    this.rose = cycle;
    this.highCycles = 0;
    this.rises = 0;
  }

  /** Counts the last period so many times, and moves the open one on by `cycles`. */
  repeat(times: number, cycles: number): void {
    this.rose += cycles;
    if (!this.counted) return;
    this.totalHigh += times * this.lastHigh;
    this.total += times * this.lastLength;
    if (this.lastRises === 0) {
      this.quiet += times;
      return;
    }
    if (this.quiet !== NEVER) this.vote((this.quiet + 1) / this.lastRises, times);
    this.quiet = 0;
    this.length = this.lastLength;
  }

  summary(hertz: number): Pick<PwmOutput, "frequency" | "duty" | "trips"> {
    const { min, max, total, trips } = this;
    // Two stray pulses are no frequency.
    const periodic = this.spacing > 1 ? this.lead > 1 : this.spacing > 0;
    return {
      frequency: periodic ? hertz / (this.spacing * this.length) : null,
      duty: total > 0 ? { min, mean: this.totalHigh / total, max, last: this.lastHigh / this.lastLength } : null,
      trips,
    };
  }

  private vote(spacing: number, votes: number): void {
    this.lead += spacing === this.spacing ? votes : -votes;
    if (this.lead >= 0) return;
    this.lead = -this.lead;
    this.spacing = spacing;
  }
}

export class Meter {
  readonly log: EdgeLog = new EdgeLog();
  readonly tallies: readonly Tally[] = [new Tally(), new Tally()];
  private levels: number = BOTH_LOW;
  private lastEdge: number = -NEVER;
  /** The cycle at which the open period began, and the last one's length; 0 if it was not whole. */
  private opened: number = 0;
  private length: number = 0;
  /** Since the counter started. The first period is not like the others. */
  private turns: number = 0;
  /** The levels when the two last differed, or 0 if that does not count, and the cycle at which they ceased to. */
  private side: number = 0;
  private sideEnded: number = 0;
  private bothLow: boolean = false;
  private bothHigh: boolean = false;
  private shortestGap: number = NEVER;

  /** `levels` has A in bit 0. High impedance is low. An edge is not logged if it is only part of `settingUp`. */
  look(cycle: number, levels: number, tripped: boolean, settingUp: boolean): void {
    const before = this.levels;
    if (tripped) this.side = 0;
    if (levels === before) return;
    const { tallies } = this;
    this.levels = levels;
    this.lastEdge = cycle;
    if (!settingUp) this.log.add(cycle);
    if ((levels ^ before) & 1) tallies[A].edge(cycle, (levels & 1) !== 0);
    if ((levels ^ before) & 2) tallies[B].edge(cycle, (levels & 2) !== 0);
    if (tripped || this.turns < 2 || !tallies[A].counted || !tallies[B].counted) return;

    if (before === this.side) this.sideEnded = cycle;
    if (levels === BOTH_LOW) this.bothLow = true;
    else if (levels === BOTH_HIGH) this.bothHigh = true;
    else {
      if (levels + this.side === BOTH_HIGH) this.shortestGap = Math.min(this.shortestGap, cycle - this.sideEnded);
      this.side = levels;
    }
  }

  /** A period begins. A waveform that toggles takes two turns of the counter to a period. */
  turn(cycle: number, toggles: boolean): void {
    if (++this.turns % 2 === 1 && toggles && this.turns > 1) return;
    this.length = this.turns > 2 ? cycle - this.opened : 0;
    this.opened = cycle;
    this.tallies[A].turn(cycle, this.length, (this.levels & 1) !== 0);
    this.tallies[B].turn(cycle, this.length, (this.levels & 2) !== 0);
  }

  /** The counter is not going round, so the open period is not whole. */
  stop(): void {
    this.turns = 0;
    this.length = 0;
    this.side = 0;
  }

  /** After `cycle`, the last `span` cycles repeat for `cycles` more. */
  skip(cycle: number, span: number, cycles: number): void {
    this.opened += cycles;
    if (this.length > 0) for (const tally of this.tallies) tally.repeat(cycles / this.length, cycles);
    if (this.lastEdge <= cycle - span) return;
    this.log.add(cycle + 1, { span, cycles });
    this.lastEdge += cycles;
    this.sideEnded += cycles;
  }

  /** Undefined for an output that has not switched. */
  summary(output: Output, hertz: number): Omit<PwmOutput, "output"> | undefined {
    if (this.tallies[output].edges === 0) return undefined;
    const { frequency, duty, trips } = this.tallies[output].summary(hertz);
    // A half bridge is never on at both ends, whether "on" is high or low.
    const paired = this.shortestGap !== NEVER && !(this.bothLow && this.bothHigh);
    return { frequency, duty, deadTime: paired ? this.shortestGap / hertz : null, trips };
  }
}
