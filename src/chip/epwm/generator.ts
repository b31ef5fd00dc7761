// What happens inside one ePWM as its clock ticks. It jumps from event to event, and only when someone looks.

import { NEVER } from "../../core/index.ts";
import { EPWM_REGS } from "../../registers/index.ts";
import type { Peripheral } from "../peripheral.ts";
import { ActionQualifier } from "./action-qualifier.ts";
import { ALL_EVENTS, Counter, FROZEN, MAX_COUNT, PRD, Shadowed, UP_DOWN, ZERO } from "./counter.ts";
import { A, B, DeadBand, LONGEST_DELAY, type Output } from "./dead-band.ts";
import { EventTrigger } from "./event-trigger.ts";
import { Meter } from "./meter.ts";
import { type Level, TripZone } from "./trip-zone.ts";

const { TBCTL, TBPHS, AQCSFRC } = EPWM_REGS.members;
const { CSFA, CSFB } = AQCSFRC.fields;

/** A pulse on the sync output, beside those of the event trigger. */
export const SYNC_OUT = 1 << 15;

/** After this many periods left alone, the shadows have loaded and the event counters are full or cycling. */
const PERIODS_TO_SETTLE = 6;
/** The dead band then settles, and the meter needs this many more to have seen a whole period of the final waveform. */
const PERIODS_TO_MEASURE = 4;

export class Generator {
  readonly counter: Counter = new Counter();
  readonly trigger: EventTrigger = new EventTrigger();
  readonly qualifiers: readonly ActionQualifier[] = [new ActionQualifier(), new ActionQualifier()];
  /** AQCSFRC. */
  readonly force: Shadowed = new Shadowed();
  readonly tripZone: TripZone;
  readonly deadBands: readonly DeadBand[] = [A, B].map((output) => new DeadBand(output, this.qualifiers));
  readonly meter: Meter = new Meter();

  /** SYSCLKOUT cycles in a tick. */
  divisor: number = 1;
  /** The cycle of the next tick; `NEVER` while TBCLK is stopped. */
  nextTick: number = NEVER;
  ticks: number = 0;
  /** The first tick after a stop or a freeze does not move the count, so a start from 0 gives a ZERO event. */
  starting: boolean = true;
  /** Bit n is set if the phase is to be loaded n ticks after the next. */
  phaseLoads: number = 0;
  /** The events that pulse the sync output, if anything listens to it. */
  syncEvents: number = 0;
  reachedMax: boolean = false;
  /** Pulses that have not been sent yet. */
  pulses: number = 0;
  private appliedForce: number = 0;
  /** The events of every tick from now on, once a stuck counter's ticks change nothing; otherwise 0. */
  private repeating: number = 0;
  /** The tick at which the dead band next lets an edge through. */
  private delayedEdge: number = NEVER;
  /** Periods since the last change from outside, and the tick from which they are all alike. */
  private periods: number = 0;
  private settledAt: number = NEVER;
  private zeroSincePhase: boolean = true;

  constructor(
    private readonly registers: Peripheral,
    private readonly shortcuts: boolean,
  ) {
    this.tripZone = new TripZone(registers);
  }

  get counting(): boolean {
    return this.nextTick !== NEVER && this.counter.mode !== FROZEN;
  }

  /** Whether an output has switched, or is set up to. */
  get drives(): boolean {
    const { qualifiers, force } = this;
    return (
      !this.meter.log.empty || (qualifiers[A].control | qualifiers[B].control | force.active | force.visible) !== 0
    );
  }

  level(output: Output): Level {
    return this.tripZone.override(output) ?? (this.deadBands[output].isHigh(this.ticks) ? 1 : 0);
  }

  /** The cycle of the next tick that may bring one of these events. It errs on the early side. */
  nextEvent(wanted: number): number {
    if (wanted === 0 || (this.repeating !== 0 && (this.repeating & wanted) === 0)) return NEVER;
    const ticks = this.ticksTo(wanted);
    return this.cycleOfTick(ticks > 1 && this.shortcuts ? this.counter.pastTurn(ticks, wanted) : ticks);
  }

  /** The cycle of the next tick that may bend the counter's waveform. */
  nextCorner(): number {
    return this.repeating !== 0 ? NEVER : this.cycleOfTick(this.ticksTo(0));
  }

  /** The cycle of the next tick that may change an output. */
  nextEdge(): number {
    const event = this.repeating !== 0 ? NEVER : this.ticksTo(ALL_EVENTS);
    return this.cycleOfTick(Math.min(event, this.delayedEdge - this.ticks));
  }

  /** The cycle of the next tick that may change the count. */
  nextCount(): number {
    return this.counter.slope === 0 ? this.nextCorner() : this.nextTick;
  }

  /** Call after any change from outside. */
  disturb(now: number): void {
    this.repeating = 0;
    this.unsettle();
    this.measure(now);
    if (!this.counting) {
      this.starting = true;
      this.meter.stop();
      if (this.counter.count === 0) this.loadShadows(ZERO);
    }
    this.counter.turn();
  }

  /** The periods to come may differ from those before. */
  unsettle(): void {
    this.periods = 0;
    this.settledAt = NEVER;
  }

  /** Runs every tick up to and including the cycle `now`. */
  advance(now: number): void {
    while (this.nextTick <= now) {
      const available = Math.floor((now - this.nextTick) / this.divisor) + 1;
      const wait = this.ticksTo(ALL_EVENTS);
      const delay = this.delayedEdge - this.ticks;
      if (delay < wait && delay <= available) {
        this.coast(delay);
        this.measure(this.nextTick - this.divisor);
        continue;
      }
      if (wait > available) {
        this.coast(available);
        return;
      }
      this.coast(wait - 1);
      if ((this.tick() & ZERO) === 0 || !this.shortcuts) continue;
      if (++this.periods === PERIODS_TO_SETTLE)
        this.settledAt = this.ticks + LONGEST_DELAY + PERIODS_TO_MEASURE * this.counter.ticksPerPeriod;
      if (this.ticks >= this.settledAt) this.skipPeriods(now);
    }
  }

  /** A settled module repeats itself every two periods, toggling outputs included. */
  private skipPeriods(now: number): void {
    const span = 2 * this.counter.ticksPerPeriod * this.divisor;
    const cycles = Math.floor((now - this.nextTick) / span) * span;
    if (cycles <= 0) return;
    this.meter.skip(this.nextTick - this.divisor, span, cycles);
    this.nextTick += cycles;
  }

  /** Call it whenever an output may have changed. */
  private measure(cycle: number): void {
    const { deadBands, qualifiers, ticks } = this;
    const { tripped } = this.tripZone;
    this.delayedEdge = Math.min(deadBands[A].edgeAfter(ticks), deadBands[B].edgeAfter(ticks));
    const highA = tripped ? this.level(A) === 1 : deadBands[A].isHigh(ticks);
    const highB = tripped ? this.level(B) === 1 : deadBands[B].isHigh(ticks);
    const settingUp = qualifiers[A].changedAt < 0 && qualifiers[B].changedAt < 0;
    this.meter.look(cycle, (highA ? 1 : 0) | (highB ? 2 : 0), tripped, settingUp);
  }

  /** A period runs from 0 to 0, or from sync to sync if those keep the count from 0. */
  private markPeriod(cycle: number, zero: boolean, phased: boolean): void {
    const { qualifiers } = this;
    if (this.counter.stuck) this.meter.stop();
    else if (zero || !this.zeroSincePhase) this.meter.turn(cycle, qualifiers[A].toggles || qualifiers[B].toggles);
    this.zeroSincePhase = !phased;
  }

  private cycleOfTick(tick: number): number {
    return this.nextTick + (tick - 1) * this.divisor;
  }

  private ticksTo(wanted: number): number {
    const atOnce = this.phaseLoads !== 0 || this.force.active !== this.appliedForce;
    return atOnce || (this.starting && this.counter.mode !== FROZEN) ? 1 : this.counter.ticksTo(wanted);
  }

  /** Ticks on which nothing happens. */
  private coast(ticks: number): void {
    this.counter.count += this.counter.slope * ticks;
    this.ticks += ticks;
    this.nextTick += ticks * this.divisor;
  }

  /** Returns the tick's events. */
  private tick(): number {
    const { counter, qualifiers } = this;
    const frozen = counter.mode === FROZEN;
    const cycle = this.nextTick;
    const phased = (this.phaseLoads & 1) === 1;
    this.ticks++;
    this.nextTick += this.divisor;
    if (phased) this.loadPhase();
    else if (!this.starting && !frozen) counter.step();
    this.phaseLoads >>= 1;
    this.starting = frozen;
    counter.turn();
    if (counter.count === MAX_COUNT && !frozen) this.reachedMax = true;

    const events = frozen ? 0 : counter.events();
    this.appliedForce = this.force.active;
    const changedA = qualifiers[A].tick(counter, events, CSFA.get(this.appliedForce), this.ticks);
    const changedB = qualifiers[B].tick(counter, events, CSFB.get(this.appliedForce), this.ticks);
    this.pulses |= this.trigger.hear(events) | ((events & this.syncEvents) !== 0 ? SYNC_OUT : 0);
    const zero = (events & ZERO) !== 0;
    const released = zero && this.tripZone.endCycle();

    const loading = frozen && counter.count === 0 ? ZERO : events & (ZERO | PRD);
    const loaded = loading !== 0 && this.loadShadows(loading);
    if (zero || (phased && !frozen)) this.markPeriod(cycle, zero, phased);
    if (changedA || changedB || released || this.delayedEdge === this.ticks) this.measure(cycle);
    this.repeating = counter.stuck && !(changedA || changedB || loaded || this.phaseLoads !== 0) ? events : 0;
    return events;
  }

  private loadPhase(): void {
    const { counter, registers } = this;
    counter.count = registers.words[TBPHS.offset + 1];
    if (counter.mode === UP_DOWN) counter.rising = TBCTL.fields.PHSDIR.isSet(registers.value(TBCTL));
  }

  /** Returns whether an active value changed. */
  private loadShadows(events: number): boolean {
    const { period, compareA, compareB } = this.counter;
    const changedPeriod = period.load(events);
    const changedA = compareA.load(events);
    const changedB = compareB.load(events);
    return this.force.load(events) || changedPeriod || changedA || changedB;
  }
}
