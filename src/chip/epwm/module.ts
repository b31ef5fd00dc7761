// One ePWM as the bus and its neighbours see it. Its alarm is set only for events that someone listens to.

import { prescale } from "../../adc/index.ts";
import { type Alarm, NEVER, RANK } from "../../core/index.ts";
import { EPWM_REGS } from "../../registers/index.ts";
import type { Context } from "../context.ts";
import { flag, Peripheral } from "../peripheral.ts";
import { ALL_EVENTS, AT_CMPB, LOAD_EVENTS, ZERO } from "./counter.ts";
import { A, B, type Output } from "./dead-band.ts";
import { EventTrigger, INT, SOCA, SOCB } from "./event-trigger.ts";
import { Generator, SYNC_OUT } from "./generator.ts";
import { Probe } from "./probe.ts";
import { type Level, TripZone } from "./trip-zone.ts";

const { TBCTL, TBSTS, TBCTR, TBPRD, CMPCTL, CMPA, CMPB, ETPS, ETFLG, TZFLG } = EPWM_REGS.members;
const { AQCTLA, AQCTLB, AQSFRC, AQCSFRC, DBCTL, DBRED, DBFED, PCCTL, HRCNFG } = EPWM_REGS.members;
const { CTRMODE, PHSEN, PRDLD, SYNCOSEL, SWFSYNC, HSPCLKDIV, CLKDIV } = TBCTL.fields;
const { CTRDIR, SYNCI, CTRMAX } = TBSTS.fields;

/** The 16-bit CMPA is the upper word of its union. */
const CMPA_WORD = CMPA.offset + 1;

/** The events that pulse the sync output, by SYNCOSEL. */
const SYNC_EVENTS: readonly number[] = [0, ZERO, AT_CMPB, 0];
const SYNC_PASSES = 0;
const FORCE_AT_ONCE = 3;

/** What no register of an ePWM shows, because software sees the shadows. */
export interface EpwmState {
  /** The active TBPRD, CMPA and CMPB. */
  readonly period: number;
  readonly compareA: number;
  readonly compareB: number;
  /** SYSCLKOUT cycles in a TBCLK period. */
  readonly divisor: number;
  /** Clocked, with TBCLKSYNC set and the counter not frozen. */
  readonly counting: boolean;
}

export interface ModuleWires {
  soc(line: "soca" | "socb"): void;
  interrupt(): void;
  tripInterrupt(): void;
  /** An output that is being followed may have changed. */
  outputChanged(output: Output): void;
  syncOut(): void;
  softwareSync(): void;
  /** Who listens to which sync output may have changed. */
  syncChanged(): void;
  /** The outputs may have changed course. */
  disturbed(): void;
}

export class EpwmModule extends Peripheral {
  private readonly generator: Generator;
  private readonly probe: Probe;
  private readonly alarm: Alarm;
  private timeBaseEnabled: boolean = false;
  private syncedIn: boolean = false;
  private readonly followed: boolean[] = [false, false];

  constructor(
    private readonly context: Context,
    private readonly number: number,
    private readonly wires: ModuleWires,
  ) {
    super(EPWM_REGS);
    this.generator = new Generator(this, context.shortcuts);
    this.probe = new Probe(context, this.generator, number);
    this.alarm = context.scheduler.alarm(RANK.epwm, () => this.settle());
    this.configureTimeBase(this.value(TBCTL));
  }

  get state(): EpwmState {
    const { counter, divisor, counting } = this.present();
    const { period, compareA, compareB } = counter;
    return { period: period.active, compareA: compareA.active, compareB: compareB.active, divisor, counting };
  }

  get drives(): boolean {
    return this.generator.drives;
  }

  /** Whether a pulse on the sync input would change anything here. */
  get takesSync(): boolean {
    return this.clocked && (PHSEN.isSet(this.value(TBCTL)) || !this.syncedIn);
  }

  get passesSync(): boolean {
    return SYNCOSEL.get(this.value(TBCTL)) === SYNC_PASSES;
  }

  override peek(offset: number): number {
    if (offset >= AQCTLA.offset && offset <= DBFED.offset && offset !== AQCSFRC.offset) return this.words[offset];
    const { counter, trigger, tripZone, force, reachedMax } = this.present();
    switch (offset) {
      case TBSTS.offset:
        return flag(CTRDIR, counter.rising) | flag(SYNCI, this.syncedIn) | flag(CTRMAX, reachedMax);
      case TBCTR.offset:
        return counter.count;
      case TBPRD.offset:
        return counter.period.visible;
      case CMPCTL.offset: {
        const { SHDWAFULL, SHDWBFULL } = CMPCTL.fields;
        return this.words[offset] | flag(SHDWAFULL, counter.compareA.full) | flag(SHDWBFULL, counter.compareB.full);
      }
      case CMPA_WORD:
        return counter.compareA.visible;
      case CMPB.offset:
        return counter.compareB.visible;
      case AQCSFRC.offset:
        return force.visible;
      case TZFLG.offset:
        return tripZone.flags;
      case ETPS.offset:
        return this.words[offset] | trigger.counts;
      case ETFLG.offset:
        return trigger.flags;
      default:
        return this.words[offset];
    }
  }

  override write(offset: number, value: number): void {
    if (this.context.shortcuts && (this.holds(offset, value) || this.writeShadow(offset, value))) return;
    const generator = this.present();
    super.write(offset, value);
    if (EventTrigger.owns(offset)) generator.pulses |= generator.trigger.write(offset, value);
    else if (!TripZone.owns(offset)) this.configure(offset, value);
    else if (generator.tripZone.write(offset, value)) this.wires.tripInterrupt();
    this.disturb();
    if (offset === TBCTL.offset || offset === TBSTS.offset) this.wires.syncChanged();
    if (offset === TBCTL.offset && SWFSYNC.isSet(value)) this.wires.softwareSync();
    this.settle();
  }

  override isRedundant(offset: number, value: number): boolean {
    if (this.holds(offset, value)) return true;
    return offset !== TBSTS.offset && offset !== TBCTR.offset && value === this.peek(offset);
  }

  override steadyUntil(offset: number): number {
    switch (offset) {
      case TBCTR.offset:
        return this.present().nextCount();
      case TBSTS.offset:
      case CMPCTL.offset:
      case ETPS.offset:
      case ETFLG.offset:
        return this.present().nextEvent(ALL_EVENTS);
      default:
        return NEVER;
    }
  }

  override setClocked(on: boolean): void {
    super.setClocked(on);
    this.gateTicks();
    this.setTripInputs(this.generator.tripZone.inputs);
  }

  override canAct(): boolean {
    const generator = this.present();
    const followed = this.followed.includes(true) && generator.nextEdge() !== NEVER;
    return followed || generator.nextEvent(generator.trigger.awaited) !== NEVER;
  }

  /** TBCLKSYNC. */
  enableTimeBase(on: boolean): void {
    this.timeBaseEnabled = on;
    this.gateTicks();
    this.settle();
  }

  /** `inputs` has a bit for each of TZ1 to TZ6 that is low. */
  setTripInputs(inputs: number): void {
    const generator = this.present();
    generator.tripZone.inputs = inputs;
    if (this.clocked && generator.tripZone.update()) this.wires.tripInterrupt();
    this.disturb();
    this.settle();
  }

  /** A master's pulse takes 2 cycles when TBCLK is SYSCLKOUT, and otherwise 1 tick (SPRUG04A, 2.2.3.2). */
  sync(fromMaster: boolean): void {
    if (!this.takesSync) return;
    const generator = this.present();
    this.syncedIn = true;
    if (!PHSEN.isSet(this.value(TBCTL))) {
      this.wires.syncChanged();
      return;
    }
    generator.phaseLoads |= fromMaster && generator.divisor === 1 ? 0b10 : 0b01;
    this.disturb();
    this.settle();
  }

  setSyncOutHeard(heard: boolean): void {
    this.present().syncEvents = heard ? SYNC_EVENTS[SYNCOSEL.get(this.value(TBCTL))] : 0;
  }

  level(output: Output): Level {
    return this.present().level(output);
  }

  nextEdge(): number {
    return this.present().nextEdge();
  }

  /** Has each edge of an output reported as it happens. */
  follow(output: Output, on: boolean): void {
    if (this.followed[output] === on) return;
    this.followed[output] = on;
    this.settle();
  }

  /** Catches up, sets the alarm, and then tells the listeners, who may call back in. */
  settle(): void {
    const { followed, probe, wires } = this;
    const { epwmCounter, epwmOutput } = this.context.events;
    const generator = this.present();
    const { pulses } = generator;
    generator.pulses = 0;

    let due = generator.nextEvent(
      generator.trigger.awaited | generator.syncEvents | (generator.tripZone.ending ? ZERO : 0),
    );
    if (epwmCounter.heard) due = Math.min(due, generator.nextCorner());
    if (epwmOutput.heard || followed[A] || followed[B]) due = Math.min(due, generator.nextEdge());
    this.alarm.set(due);

    probe.lookAtTrip();
    if (epwmCounter.heard) probe.lookAtCounter();
    if (epwmOutput.heard) {
      probe.lookAtOutput(A);
      probe.lookAtOutput(B);
    }
    if (SOCA.isSet(pulses)) wires.soc("soca");
    if (SOCB.isSet(pulses)) wires.soc("socb");
    if (INT.isSet(pulses)) wires.interrupt();
    if (followed[A]) wires.outputChanged(A);
    if (followed[B]) wires.outputChanged(B);
    if ((pulses & SYNC_OUT) !== 0) wires.syncOut();
  }

  /** The generator, brought up to now. */
  present(): Generator {
    const { generator } = this;
    const { now } = this.context.scheduler;
    if (generator.nextTick <= now) generator.advance(now);
    return generator;
  }

  /** Whether the period, or a setting of the outputs, has this value already. Handlers often write it again. */
  private holds(offset: number, value: number): boolean {
    if (offset !== TBPRD.offset && (offset < AQCTLA.offset || offset > DBFED.offset)) return false;
    const { counter, force } = this.generator;
    const shadowed = offset === TBPRD.offset ? counter.period : offset === AQCSFRC.offset ? force : undefined;
    return value === this.words[offset] && (shadowed === undefined || shadowed.visible === value);
  }

  /** The commonest write changes nothing before the counter's next turn, so no alarm or output needs a look. */
  private writeShadow(offset: number, value: number): boolean {
    if (offset !== CMPA_WORD && offset !== CMPB.offset) return false;
    const generator = this.present();
    const { counter } = generator;
    const compare = offset === CMPA_WORD ? counter.compareA : counter.compareB;
    if (compare.immediate || counter.stuck || !generator.counting) return false;
    compare.write(value);
    generator.unsettle();
    return true;
  }

  private disturb(): void {
    this.generator.disturb(this.context.scheduler.now);
    if (this.drives) this.wires.disturbed();
  }

  /** All prescalers restart together, so that the first edges of the time bases line up. */
  private gateTicks(): void {
    const generator = this.present();
    if (!this.clocked || !this.timeBaseEnabled) generator.nextTick = NEVER;
    else if (generator.nextTick === NEVER) generator.nextTick = this.context.scheduler.now + 1;
    this.disturb();
  }

  private configure(offset: number, value: number): void {
    const { generator } = this;
    const { counter } = generator;
    switch (offset) {
      case TBCTL.offset:
        this.configureTimeBase(value);
        break;
      case TBSTS.offset:
        if (SYNCI.isSet(value)) this.syncedIn = false;
        if (CTRMAX.isSet(value)) generator.reachedMax = false;
        break;
      case TBCTR.offset:
        counter.count = value;
        break;
      case TBPRD.offset:
        counter.period.write(value);
        break;
      case CMPCTL.offset:
        this.configureCompare(value);
        break;
      case CMPA_WORD:
        counter.compareA.write(value);
        break;
      case CMPB.offset:
        counter.compareB.write(value);
        break;
      case AQCTLA.offset:
      case AQCTLB.offset:
        generator.qualifiers[offset - AQCTLA.offset].control = this.words[offset];
        break;
      case AQSFRC.offset:
        this.configureForce(value);
        break;
      case AQCSFRC.offset:
        generator.force.write(this.words[offset]);
        break;
      case DBCTL.offset:
      case DBRED.offset:
      case DBFED.offset:
        for (const deadBand of generator.deadBands) deadBand.configure(this);
        break;
      case PCCTL.offset:
        if (PCCTL.fields.CHPEN.isSet(value)) this.ignore("chopper", "The outputs are not chopped.");
        break;
      case HRCNFG.offset:
        if (HRCNFG.fields.EDGMODE.isSet(value)) this.ignore("high resolution", "Edges fall on whole TBCLK ticks.");
    }
  }

  private configureTimeBase(value: number): void {
    const { generator } = this;
    generator.counter.mode = CTRMODE.get(value);
    generator.counter.period.immediate = PRDLD.isSet(value);
    generator.divisor = prescale(HSPCLKDIV.get(value)) << CLKDIV.get(value);
    if (generator.nextTick === NEVER) return;
    generator.nextTick = Math.min(generator.nextTick, this.context.scheduler.now + generator.divisor);
  }

  private configureCompare(value: number): void {
    const { compareA, compareB } = this.generator.counter;
    const { LOADAMODE, LOADBMODE, SHDWAMODE, SHDWBMODE } = CMPCTL.fields;
    compareA.loadsAt = LOAD_EVENTS[LOADAMODE.get(value)];
    compareB.loadsAt = LOAD_EVENTS[LOADBMODE.get(value)];
    compareA.immediate = SHDWAMODE.isSet(value);
    compareB.immediate = SHDWBMODE.isSet(value);
  }

  private configureForce(value: number): void {
    const { force, qualifiers, ticks } = this.generator;
    const { ACTSFA, OTSFA, ACTSFB, OTSFB, RLDCSF } = AQSFRC.fields;
    force.loadsAt = LOAD_EVENTS[RLDCSF.get(value)];
    force.immediate = RLDCSF.get(value) === FORCE_AT_ONCE;
    if (OTSFA.isSet(value)) qualifiers[A].forceOnce(ACTSFA.get(value), ticks);
    if (OTSFB.isSet(value)) qualifiers[B].forceOnce(ACTSFB.get(value), ticks);
  }

  private ignore(part: string, detail: string): void {
    this.context.note("ignored", `ePWM${this.number} ${part}`, detail);
  }
}
