// The time-base counter, and the compare values that it meets (SPRUG04A, 2.2 and 2.3).

import { NEVER } from "../../core/index.ts";

/** Values of TBCTL.CTRMODE. */
export const UP = 0;
const DOWN = 1;
export const UP_DOWN = 2;
export const FROZEN = 3;

/** Events, each as the bit whose number selects it in ETSEL. */
export const ZERO = 1 << 1;
export const PRD = 1 << 2;
export const CAU = 1 << 4;
export const CAD = 1 << 5;
export const CBU = 1 << 6;
export const CBD = 1 << 7;
export const AT_CMPA = CAU | CAD;
export const AT_CMPB = CBU | CBD;
export const ALL_EVENTS = ZERO | PRD | AT_CMPA | AT_CMPB;

export const MAX_COUNT = 0xffff;

/** The events at which a shadow loads, by LOADAMODE, LOADBMODE or RLDCSF. */
export const LOAD_EVENTS: readonly number[] = [ZERO, PRD, ZERO | PRD, 0];

/** A register that software writes through a shadow, unless told otherwise. */
export class Shadowed {
  active: number = 0;
  /** The shadow has been written and not yet copied. */
  full: boolean = false;
  immediate: boolean = false;
  loadsAt: number = ZERO;
  private shadow: number = 0;

  /** What software reads. */
  get visible(): number {
    return this.immediate ? this.active : this.shadow;
  }

  write(value: number): void {
    // An immediate write fills the shadow too, so that going back to shadowing does not bring back an old value.
    this.shadow = value;
    this.full = !this.immediate;
    if (this.immediate) this.active = value;
  }

  /** Returns whether the active value changed. */
  load(events: number): boolean {
    if (!this.full || this.immediate || (events & this.loadsAt) === 0) return false;
    const changed = this.active !== this.shadow;
    this.active = this.shadow;
    this.full = false;
    return changed;
  }
}

export class Counter {
  count: number = 0;
  rising: boolean = true;
  mode: number = FROZEN;
  readonly period: Shadowed = new Shadowed();
  readonly compareA: Shadowed = new Shadowed();
  readonly compareB: Shadowed = new Shadowed();

  /** With a period of 0 the count stays at 0, and every tick is both ZERO and PRD. */
  get stuck(): boolean {
    return this.count === 0 && this.period.active === 0;
  }

  /** How the count changes with each tick until the next event. */
  get slope(): -1 | 0 | 1 {
    if (this.mode === FROZEN || this.stuck) return 0;
    return this.rising ? 1 : -1;
  }

  get ticksPerPeriod(): number {
    const period = this.period.active;
    return this.mode === UP_DOWN && period > 0 ? 2 * period : period + 1;
  }

  /** Sets the direction after any change to the mode, the count or the period. */
  turn(): void {
    if (this.mode === UP || this.mode === DOWN) this.rising = this.mode === UP;
    else if (this.mode === FROZEN) return;
    else if (this.count === 0) this.rising = true;
    else if (this.count === this.period.active) this.rising = false;
  }

  step(): void {
    const period = this.period.active;
    if (this.mode === UP && this.count === period) this.count = 0;
    else if (this.mode === DOWN && this.count === 0) this.count = period;
    else this.count = (this.count + this.slope) & MAX_COUNT;
  }

  /** The events at the present count, as the event trigger sees them. */
  events(): number {
    const { count } = this;
    let events = count === 0 ? ZERO : 0;
    if (count === this.period.active) events |= PRD;
    if (count === this.compareA.active) events |= this.rising ? CAU : CAD;
    if (count === this.compareB.active) events |= this.rising ? CBU : CBD;
    return events;
  }

  /** Ticks to the next turn or reload, or to a compare event among `wanted` if that comes first. */
  ticksTo(wanted: number): number {
    if (this.mode === FROZEN) return NEVER;
    const { count, rising } = this;
    const period = this.period.active;
    if (count === 0 && period === 0) return 1;
    let ticks = rising ? (count <= period ? period : MAX_COUNT) - count : count - (count > period ? period : 0);
    const toA = rising ? this.compareA.active - count : count - this.compareA.active;
    const toB = rising ? this.compareB.active - count : count - this.compareB.active;
    if (toA > 0 && toA < ticks && (wanted & (rising ? CAU : CAD)) !== 0) ticks = toA;
    if (toB > 0 && toB < ticks && (wanted & (rising ? CBU : CBD)) !== 0) ticks = toB;
    return ticks > 0 ? ticks : 1;
  }

  /** Takes what `ticksTo` gave past a turn at which nothing is wanted, if no load there can bring an event nearer. */
  pastTurn(ticks: number, wanted: number): number {
    const { count, mode, period } = this;
    if (count >= period.active || (mode !== UP && mode !== UP_DOWN)) return ticks;
    if (!this.rising) return wanted === PRD && !period.full ? ticks + period.active : ticks;
    if (count + ticks < period.active || (wanted & ~(ZERO | CAU | CBU)) !== 0) return ticks;
    if (mode === UP_DOWN) return ticks + period.active;
    return wanted === ZERO ? ticks + 1 : ticks;
  }
}
