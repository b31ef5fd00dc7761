// An eCAP's time-stamp counter, with the period and compare of APWM mode (SPRUFG4A, 4.4 and 4.8).
// It jumps from event to event, and only when someone looks.

import { NEVER } from "../../core/index.ts";
import { ECAP_REGS } from "../../registers/index.ts";

const { CTROVF, CTR_EQ_PRD, CTR_EQ_CMP } = ECAP_REGS.members.ECFLG.fields;

const OVERFLOW = 2 ** 32;
/** A counter left alone repeats itself within this many leaps: a load, an overflow, and two periods of three. */
const LEAPS_TO_REPEAT = 10;

export class Counter {
  /** The cycle that it shows. */
  cycle: number = 0;
  count: number = 0;
  running: boolean = false;
  apwm: boolean = false;
  period: number = 0;
  compare: number = 0;
  shadowPeriod: number = 0;
  shadowCompare: number = 0;
  /** The flags of the events since this was last cleared. */
  events: number = 0;
  private loading: number | undefined = undefined;

  /** The APWM is in its on-time. */
  get active(): boolean {
    return this.count < this.compare;
  }

  /** A sync or a reset: the count takes this value at its next clock. */
  load(count: number): void {
    if (this.running) this.loading = count;
    else this.count = count;
  }

  advance(now: number): void {
    while (this.running && this.cycle < now) {
      const wraps = this.apwm && this.count === this.period && this.loading === undefined;
      this.leap(Math.min(this.cyclesToEvent, now - this.cycle));
      // One whole period is left, to raise the flags.
      const cycles = this.period + 1;
      if (wraps) this.cycle += Math.max(0, Math.floor((now - this.cycle) / cycles) - 1) * cycles;
    }
    this.cycle = now;
  }

  /** The cycle of the next of these events. */
  nextEvent(wanted: number): number {
    return wanted === 0 ? NEVER : this.foresee(({ events }) => (events & wanted) !== 0);
  }

  /** The next cycle at which `holds`, if the counter is left alone. */
  foresee(holds: (counter: Counter) => boolean): number {
    if (!this.running) return NEVER;
    const ahead = this.copy();
    for (let i = 0; i < LEAPS_TO_REPEAT; i++) {
      ahead.leap(ahead.cyclesToEvent);
      if (holds(ahead)) return ahead.cycle;
    }
    return NEVER;
  }

  /** With no events so far. */
  private copy(): Counter {
    const copy = new Counter();
    copy.cycle = this.cycle;
    copy.count = this.count;
    copy.apwm = this.apwm;
    copy.period = this.period;
    copy.compare = this.compare;
    copy.shadowPeriod = this.shadowPeriod;
    copy.shadowCompare = this.shadowCompare;
    copy.loading = this.loading;
    return copy;
  }

  private get cyclesToEvent(): number {
    const { count, period, compare, apwm } = this;
    if (this.loading !== undefined || (apwm && count === period)) return 1;
    const end = apwm && period > count ? period : OVERFLOW;
    return (apwm && compare > count && compare < end ? compare : end) - count;
  }

  /** No further than the next event. */
  private leap(cycles: number): void {
    const ends = this.apwm && this.count === this.period;
    if (ends) {
      this.period = this.shadowPeriod;
      this.compare = this.shadowCompare;
    }
    this.cycle += cycles;
    this.count = this.loading ?? (ends ? 0 : this.count + cycles);
    this.loading = undefined;
    if (this.count === OVERFLOW) {
      this.count = 0;
      this.events |= CTROVF.mask;
    }
    if (this.apwm && this.count === this.period) this.events |= CTR_EQ_PRD.mask;
    if (this.apwm && this.count === this.compare) this.events |= CTR_EQ_CMP.mask;
  }
}
