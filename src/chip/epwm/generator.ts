// What happens inside one ePWM as its clock ticks. It jumps from event to event, and only when someone looks.

import { NEVER } from "../../core/index.ts";
import { EPWM_REGS } from "../../registers/index.ts";
import type { Peripheral } from "../peripheral.ts";
import { ActionQualifier } from "./action-qualifier.ts";
import { ALL_EVENTS, Counter, FROZEN, MAX_COUNT, Shadowed, UP_DOWN, ZERO } from "./counter.ts";
import { A, B, DeadBand, LONGEST_DELAY, type Output } from "./dead-band.ts";
import { EventTrigger } from "./event-trigger.ts";
import { type Level, TripZone } from "./trip-zone.ts";

const { TBCTL, TBPHS, AQCSFRC } = EPWM_REGS.members;
const { CSFA, CSFB } = AQCSFRC.fields;

/** A pulse on the sync output, beside those of the event trigger. */
export const SYNC_OUT = 1 << 15;

/** After this many periods left alone, the shadows have loaded and the event counters are full or cycling. */
const PERIODS_TO_SETTLE = 6;

export class Generator {
  readonly counter: Counter = new Counter();
  readonly trigger: EventTrigger = new EventTrigger();
  readonly qualifiers: readonly ActionQualifier[] = [new ActionQualifier(), new ActionQualifier()];
  /** AQCSFRC. */
  readonly force: Shadowed = new Shadowed();
  readonly tripZone: TripZone;
  private readonly deadBand: DeadBand;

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

  constructor(
    private readonly registers: Peripheral,
    private readonly shortcuts: boolean,
  ) {
    this.tripZone = new TripZone(registers);
    this.deadBand = new DeadBand(registers, this.qualifiers);
  }

  get counting(): boolean {
    return this.nextTick !== NEVER && this.counter.mode !== FROZEN;
  }

  level(output: Output): Level {
    return this.tripZone.override(output) ?? (this.deadBand.isHigh(output, this.ticks) ? 1 : 0);
  }

  /** The cycle of the next tick that may bring one of these events. It errs on the early side. */
  nextEvent(wanted: number): number {
    if (wanted === 0 || (this.repeating !== 0 && (this.repeating & wanted) === 0)) return NEVER;
    return this.cycleOfTick(this.ticksTo(wanted));
  }

  /** The cycle of the next tick that may bend the counter's waveform. */
  nextCorner(): number {
    return this.repeating !== 0 ? NEVER : this.cycleOfTick(this.ticksTo(0));
  }

  /** The cycle of the next tick that may change an output. */
  nextEdge(): number {
    const event = this.repeating !== 0 ? NEVER : this.ticksTo(ALL_EVENTS);
    return this.cycleOfTick(Math.min(event, this.deadBand.ticksToEdge(this.ticks)));
  }

  /** The cycle of the next tick that may change the count. */
  nextCount(): number {
    return this.counter.slope === 0 ? this.nextCorner() : this.nextTick;
  }

  /** Call after any change from outside. */
  disturb(): void {
    this.repeating = 0;
    if (!this.counting) {
      this.starting = true;
      if (this.counter.count === 0) this.loadShadows(ZERO);
    }
    this.counter.turn();
  }

  /** Runs every tick up to and including the cycle `now`. */
  advance(now: number): void {
    let periods = 0;
    let settledAt = NEVER;
    while (this.nextTick <= now) {
      const available = Math.floor((now - this.nextTick) / this.divisor) + 1;
      const wait = this.ticksTo(ALL_EVENTS);
      if (wait > available) {
        this.coast(available);
        return;
      }
      this.coast(wait - 1);
      if ((this.tick() & ZERO) === 0 || !this.shortcuts) continue;
      if (++periods === PERIODS_TO_SETTLE) settledAt = this.ticks + LONGEST_DELAY;
      if (this.ticks >= settledAt) this.skipPeriods(now);
    }
  }

  /** A settled module repeats itself every two periods, toggling outputs included. */
  private skipPeriods(now: number): void {
    const cycles = 2 * this.counter.ticksPerPeriod * this.divisor;
    if (now > this.nextTick) this.nextTick += Math.floor((now - this.nextTick) / cycles) * cycles;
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
    this.ticks++;
    this.nextTick += this.divisor;
    if (this.phaseLoads & 1) this.loadPhase();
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
    if ((events & ZERO) !== 0) this.tripZone.endCycle();

    const loaded = this.loadShadows(frozen && counter.count === 0 ? ZERO : events);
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
