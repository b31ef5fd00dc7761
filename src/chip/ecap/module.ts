// One eCAP (SPRUFG4A): the capture sequencer, and the APWM. Emulation suspend is left out.

import { type Alarm, clamp, type EcapState, NEVER, RANK } from "../../core/index.ts";
import { ECAP_REGS } from "../../registers/index.ts";
import type { Context } from "../context.ts";
import { FlaggedModule } from "../ports/flagged-module.ts";
import type { Pad } from "../ports/pad.ts";
import type { Bit } from "../ports/waveform.ts";
import { Counter } from "./counter.ts";

const { TSCTR, CTRPHS, CAP1, CAP2, CAP3, CAP4, ECCTL1, ECCTL2, ECEINT, ECFLG, ECCLR, ECFRC } = ECAP_REGS.members;
const { CAP1POL, CTRRST1, CAPLDEN, PRESCALE } = ECCTL1.fields;
const { CONT_ONESHT, STOP_WRAP, REARM, TSCTRSTOP, SYNCI_EN, SYNCO_SEL, SWSYNC, CAP_APWM, APWMPOL } = ECCTL2.fields;
const { CEVT1, CTR_EQ_PRD } = ECFLG.fields;

const CAPS = [CAP1, CAP2, CAP3, CAP4];
const CAPTURE_EVENTS = 0b1111 * CEVT1.mask;
/** Values of SYNCO_SEL. */
const SYNC_PASSES = 0;
const SYNC_AT_PERIOD = 1;

export interface EcapWires {
  interrupt(): void;
  syncOut(): void;
  softwareSync(): void;
  /** Who listens to which sync output may have changed. */
  syncChanged(): void;
}

export class EcapModule extends FlaggedModule {
  /** The firmware has started the counter at some time. */
  used: boolean = false;
  /** The firmware has read a time stamp or the flags. */
  polled: boolean = false;
  private readonly counter: Counter = new Counter();
  private readonly alarm: Alarm;
  /** The Mod4 counter, and whether a one-shot sequence has frozen it. */
  private turn: number = 0;
  private frozen: boolean = false;
  private captures: number = 0;
  private level: Bit = 1;
  /** The prescaler's output, and the rising edges until it toggles. */
  private prescaled: Bit = 0;
  private countdown: number = 1;
  private syncOutHeard: boolean = false;
  private syncDue: boolean = false;

  constructor(
    private readonly context: Context,
    readonly number: number,
    readonly pad: Pad,
    private readonly wires: EcapWires,
  ) {
    super(ECAP_REGS, { enable: ECEINT, flags: ECFLG, clear: ECCLR, force: ECFRC }, wires.interrupt);
    this.alarm = context.scheduler.alarm(RANK.ports, () => this.settle());
    pad.driver = {
      level: () => (this.counter.apwm ? ((Number(this.present().active) ^ this.polarity) as Bit) : "z"),
      nextEdge: () => {
        const { active, apwm } = this.present();
        return apwm ? this.counter.foresee((ahead) => ahead.active !== active) : NEVER;
      },
    };
    pad.changed = () => this.hear(pad.input);
  }

  get state(): EcapState {
    const { apwm, period, compare } = this.present();
    const onTime = clamp(compare / (period + 1), 0, 1);
    return {
      module: this.number,
      mode: apwm ? "apwm" : "capture",
      events: this.captures,
      registers: CAPS.map((register) => this.value(register)),
      frequency: apwm ? this.context.timebase.hertz / (period + 1) : null,
      duty: apwm ? Math.abs(this.polarity - onTime) : null,
    };
  }

  /** An edge could make a capture event. */
  get capturing(): boolean {
    return this.pad.listening && !this.frozen;
  }

  get interruptsOnCapture(): boolean {
    return (this.value(ECEINT) & CAPTURE_EVENTS) !== 0;
  }

  get takesSync(): boolean {
    return this.clocked && SYNCI_EN.isSet(this.value(ECCTL2));
  }

  get passesSync(): boolean {
    return SYNCO_SEL.get(this.value(ECCTL2)) === SYNC_PASSES;
  }

  override peek(offset: number): number {
    this.present();
    return this.words[offset];
  }

  override read(offset: number): number {
    this.polled ||= offset === ECFLG.offset || (offset >= CAP1.offset && offset < ECCTL1.offset);
    return this.peek(offset);
  }

  override write(offset: number, value: number): void {
    const counter = this.present();
    const previous = this.words[offset];
    super.write(offset, value);
    const register = (offset - CAP1.offset) >> 1;
    if (register >= 0 && register < CAPS.length) this.setCap(register, this.value(CAPS[register]));
    if ((offset & ~1) === TSCTR.offset) counter.count = this.value(TSCTR);
    if (offset === ECCTL1.offset && PRESCALE.isSet(previous ^ value)) {
      this.prescaled = 0;
      this.countdown = 1;
    }
    if (offset === ECCTL2.offset) this.configure(value);
    // The upper half of a 32-bit write follows in the same cycle, and the pin must not show half a value.
    if (offset < ECCTL1.offset && offset % 2 === 0) this.alarm.set(counter.cycle);
    else this.settle();
  }

  override steadyUntil(offset: number): number {
    const counter = this.present();
    const { period, compare } = counter;
    switch (offset & ~1) {
      case TSCTR.offset:
        return counter.running ? counter.cycle + 1 : NEVER;
      case CAP1.offset:
      case CAP2.offset:
        return counter.foresee((ahead) => ahead.period !== period || ahead.compare !== compare);
      default:
        return offset === ECFLG.offset ? counter.nextEvent(this.unflagged) : NEVER;
    }
  }

  override setClocked(on: boolean): void {
    this.present();
    super.setClocked(on);
    this.configure(this.value(ECCTL2));
    this.settle();
  }

  override canAct(): boolean {
    return this.alarm.cycle !== NEVER;
  }

  /** A pulse on the sync input. */
  sync(): void {
    if (!this.takesSync) return;
    this.present().load(this.value(CTRPHS));
    this.settle();
  }

  setSyncOutHeard(heard: boolean): void {
    if (heard === this.syncOutHeard) return;
    this.present();
    this.syncOutHeard = heard;
    this.settle();
  }

  private get polarity(): number {
    return APWMPOL.get(this.value(ECCTL2));
  }

  private get syncEvents(): number {
    return this.syncOutHeard && SYNCO_SEL.get(this.value(ECCTL2)) === SYNC_AT_PERIOD ? CTR_EQ_PRD.mask : 0;
  }

  /** The counter, brought up to now, and the registers with it. */
  private present(): Counter {
    const { counter } = this;
    counter.advance(this.context.scheduler.now);
    this.raise(counter.events);
    this.syncDue ||= (counter.events & this.syncEvents) !== 0;
    counter.events = 0;
    this.load(TSCTR, counter.count);
    this.load(CAP1, counter.period);
    this.load(CAP2, counter.compare);
    return counter;
  }

  private settle(): void {
    const counter = this.present();
    this.interrupt();
    this.alarm.set(counter.nextEvent(this.awaited | this.syncEvents));
    this.pad.refresh();
    if (!this.syncDue) return;
    this.syncDue = false;
    this.wires.syncOut();
  }

  private configure(control: number): void {
    const { counter } = this;
    counter.running = this.clocked && TSCTRSTOP.isSet(control);
    counter.apwm = CAP_APWM.isSet(control);
    this.used ||= counter.running;
    if (REARM.isSet(control)) {
      this.turn = 0;
      this.frozen = false;
      this.put(ECCTL1, CAPLDEN, 1);
    }
    this.pad.listen(this.clocked && !counter.apwm);
    this.level = this.pad.input;
    this.wires.syncChanged();
    if (SWSYNC.isSet(control)) this.wires.softwareSync();
  }

  /** CAP1 and CAP2 hold until their shadows are written, even if they were set before APWM mode (Example 1). */
  private setCap(register: number, value: number): void {
    const { counter } = this;
    this.load(CAPS[register], value);
    if (register % 2 === 0) counter.shadowPeriod = value;
    else counter.shadowCompare = value;
    if (register >= 2) return;
    if (register === 0) counter.period = value;
    else counter.compare = value;
    if (counter.apwm) this.load(CAPS[register + 2], value);
  }

  /** Figure 5: dividing by N toggles at every N/2-th rising edge, from the first. */
  private hear(level: Bit): void {
    if (level === this.level) return;
    this.level = level;
    if (!this.pad.listening) return;
    const prescale = PRESCALE.get(this.value(ECCTL1));
    if (prescale === 0) this.edge(level);
    else if (level === 1 && --this.countdown === 0) {
      this.countdown = prescale;
      this.prescaled = this.prescaled ? 0 : 1;
      this.edge(this.prescaled);
    }
  }

  private edge(level: Bit): void {
    const { turn, context } = this;
    const control = this.value(ECCTL1);
    const falling = CAP1POL.isSet(control >> (2 * turn));
    if (this.frozen || falling !== (level === 0)) return;
    const counter = this.present();
    if (CAPLDEN.isSet(control)) {
      const { count } = counter;
      this.setCap(turn, count);
      if (CTRRST1.isSet(control >> (2 * turn))) counter.load(0);
      context.events.ports.capture.emit({ time: context.seconds, module: this.number, register: turn + 1, count });
    }
    this.captures++;
    this.raise(CEVT1.mask << turn);
    const last = turn === STOP_WRAP.get(this.value(ECCTL2));
    this.turn = last ? 0 : (turn + 1) % CAPS.length;
    this.frozen = last && CONT_ONESHT.isSet(this.value(ECCTL2));
    if (this.frozen) this.put(ECCTL1, CAPLDEN, 0);
    this.settle();
  }
}
