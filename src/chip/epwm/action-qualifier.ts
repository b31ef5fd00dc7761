// The action qualifier (SPRUG04A, 2.4).

import type { Field } from "../../registers/index.ts";
import { EPWM_REGS } from "../../registers/index.ts";
import { AT_CMPA, AT_CMPB, CAD, CAU, CBD, CBU, type Counter, PRD, UP, UP_DOWN, ZERO } from "./counter.ts";

const ACTIONS = EPWM_REGS.members.AQCTLA.fields;

const LOW = 1;
const HIGH = 2;
const TOGGLE = 3;

interface Rule {
  readonly event: number;
  readonly action: Field;
}

const zero: Rule = { event: ZERO, action: ACTIONS.ZRO };
const period: Rule = { event: PRD, action: ACTIONS.PRD };
const aUp: Rule = { event: CAU, action: ACTIONS.CAU };
const aDown: Rule = { event: CAD, action: ACTIONS.CAD };
const bUp: Rule = { event: CBU, action: ACTIONS.CBU };
const bDown: Rule = { event: CBD, action: ACTIONS.CBD };

// Strongest first.
const COUNTING_UP: readonly Rule[] = [period, bUp, aUp, zero];
const COUNTING_DOWN: readonly Rule[] = [zero, bDown, aDown, period];
const RISING: readonly Rule[] = [bUp, aUp, zero, bDown, aDown];
const FALLING: readonly Rule[] = [bDown, aDown, period, bUp, aUp];

function rulesOf({ mode, rising }: Counter): readonly Rule[] {
  if (mode === UP_DOWN) return rising ? RISING : FALLING;
  return mode === UP ? COUNTING_UP : COUNTING_DOWN;
}

/** Here, unlike in the event trigger, a match at a turn counts both ways, and a value above the period acts at it. */
function qualifierEvents(counter: Counter, events: number): number {
  const { mode, count, compareA, compareB } = counter;
  if (mode === UP) return events;
  const top = counter.period.active;
  const turns = events & (ZERO | PRD);
  const matches =
    (count === Math.min(compareA.active, top) ? AT_CMPA : 0) | (count === Math.min(compareB.active, top) ? AT_CMPB : 0);
  return turns | (turns !== 0 ? matches : matches & (counter.rising ? CAU | CBU : CAD | CBD));
}

/** One of the two outputs. Times are counts of ticks. */
export class ActionQualifier {
  high: boolean = false;
  changedAt: number = Number.NEGATIVE_INFINITY;
  /** AQCTLA or AQCTLB. */
  control: number = 0;
  private held: boolean = false;

  /** Whether any of its actions is a toggle, which has both bits set. */
  get toggles(): boolean {
    return (this.control & (this.control >> 1) & 0x555) !== 0;
  }

  /** `force` is the active CSFA or CSFB. Returns whether the level changed. */
  tick(counter: Counter, events: number, force: number, now: number): boolean {
    this.held = force === LOW || force === HIGH;
    if (this.held) return this.apply(force, now);
    if (this.control === 0 || events === 0) return false;
    const present = qualifierEvents(counter, events);
    const rules = rulesOf(counter);
    // Counted, since an iterator is slow until the engine has optimised this.
    for (let i = 0; i < rules.length; i++) {
      const { event, action } = rules[i];
      if ((present & event) !== 0 && action.isSet(this.control)) return this.apply(action.get(this.control), now);
    }
    return false;
  }

  forceOnce(action: number, now: number): void {
    if (!this.held && action !== 0) this.apply(action, now);
  }

  private apply(action: number, now: number): boolean {
    const high = action === TOGGLE ? !this.high : action === HIGH;
    if (high === this.high) return false;
    this.high = high;
    this.changedAt = now;
    return true;
  }
}
