// One eQEP (SPRUG05A) as the bus and its pins see it. Emulation suspend is left out.

import { type Alarm, type EqepState, InputError, NEVER, RANK, type Shaft } from "../../core/index.ts";
import { EQEP_REGS } from "../../registers/index.ts";
import type { Context } from "../context.ts";
import { FlaggedModule } from "../ports/flagged-module.ts";
import type { Pad } from "../ports/pad.ts";
import type { Bit, Waveform } from "../ports/waveform.ts";
import { DIRECTION_COUNT } from "./decoder.ts";
import { A, B, Encoder, INDEX, STEPS_PER_LINE, STROBE } from "./encoder.ts";
import { Units } from "./units.ts";

const { QPOSCNT, QPOSMAX, QPOSCMP, QPOSILAT, QPOSSLAT, QPOSLAT, QUTMR, QWDTMR, QDECCTL, QEPCTL, QPOSCTL } =
  EQEP_REGS.members;
const { QEINT, QFLG, QCLR, QFRC, QEPSTS, QCTMR, QCPRD, QCTMRLAT, QCPRDLAT } = EQEP_REGS.members;
const { QCLM, QPEN, SWI } = QEPCTL.fields;
const { SPSEL, SOEN, QSRC } = QDECCTL.fields;
const { PCM, IEL, UTO, WTO } = QFLG.fields;

/** In the order of the pads. */
const LINES = [A, B, INDEX, STROBE];
const RESULTS = [QPOSCNT, QPOSILAT, QPOSSLAT, QPOSLAT, QFLG, QCPRD, QCPRDLAT].map(({ offset }) => offset);

export class EqepModule extends FlaggedModule {
  /** The firmware has enabled the counter at some time. */
  used: boolean = false;
  /** The firmware has read a position, a period or a flag. */
  polled: boolean = false;
  private readonly units: Units;
  private readonly alarm: Alarm;
  /** Rings after the pins of its cycle, so that A and B changing together are seen together. */
  private readonly sampler: Alarm;
  private turning: number = 0;
  private shownPosition: number = 0;

  /** `pads` are A, B, the index and the strobe. */
  constructor(
    private readonly context: Context,
    readonly number: number,
    readonly pads: readonly Pad[],
    interrupt: () => void,
  ) {
    super(EQEP_REGS, { enable: QEINT, flags: QFLG, clear: QCLR, force: QFRC }, interrupt);
    this.units = new Units(this, context.shortcuts);
    this.alarm = context.scheduler.alarm(RANK.ports, () => this.settle());
    this.sampler = context.scheduler.alarm(RANK.ports, () => this.sample());
    for (const [i, pad] of pads.entries()) {
      pad.changed = () => this.sampler.set(context.scheduler.now);
      if (LINES[i] >= INDEX) pad.driver = this.syncOutput(LINES[i]);
    }
  }

  get state(): EqepState {
    const { moved, indexes } = this.present().counter;
    return { module: this.number, position: this.value(QPOSCNT), moved, indexes };
  }

  get hasEncoder(): boolean {
    return this.units.encoder !== undefined;
  }

  get usesB(): boolean {
    return QSRC.get(this.value(QDECCTL)) <= DIRECTION_COUNT;
  }

  get interruptsOnMotion(): boolean {
    return (this.value(QEINT) & ~(UTO.mask | WTO.mask)) !== 0;
  }

  /** QPOSMAX is commonly the counts in a turn, or one less. */
  get likelyLines(): number {
    const max = this.value(QPOSMAX);
    return max >= 99 && max < 0xffff ? Math.round(max / 4) : 1000;
  }

  connect(lines: number, shaft: Shaft): void {
    if (this.hasEncoder) throw new InputError(`eQEP${this.number} has two encoders, and can count only one`);
    const encoder = new Encoder(this.context, lines, shaft, (change) => {
      this.present();
      change();
      this.checkQualifier(encoder);
      this.settle();
      for (const pad of this.pads) pad.refresh();
    });
    this.present().encoder = encoder;
    for (const [i, pad] of this.pads.entries()) if (LINES[i] !== STROBE) pad.device = encoder.waveform(LINES[i]);
    this.configure();
  }

  override peek(offset: number): number {
    this.present();
    return this.words[offset];
  }

  override read(offset: number): number {
    const word = this.peek(offset);
    this.polled ||= RESULTS.includes(offset);
    if (offset === QPOSCNT.offset && !QCLM.isSet(this.value(QEPCTL)))
      this.units.capture.latch(this.context.scheduler.now);
    return word;
  }

  override write(offset: number, value: number): void {
    if (this.context.shortcuts && this.isRedundant(offset, value)) return;
    const { counter } = this.present();
    const wasEnabled = QPEN.isSet(this.value(QEPCTL));
    super.write(offset, value);
    if ((offset & ~1) === QPOSCMP.offset) counter.compareWritten();
    if (offset === QEPCTL.offset) {
      if (wasEnabled && !QPEN.isSet(value)) counter.reset();
      if (SWI.isSet(value)) counter.initialise();
      this.used ||= QPEN.isSet(value);
    }
    if (offset !== QCLR.offset && offset !== QEPSTS.offset) this.configure();
    this.settle();
  }

  /** Firmware that is stopped often holds the position at 0. */
  override isRedundant(offset: number, value: number): boolean {
    return (offset & ~1) === QPOSCNT.offset && value === this.peek(offset) && this.steadyUntil(offset) === NEVER;
  }

  override steadyUntil(offset: number): number {
    const units = this.present();
    const next = this.context.scheduler.now + 1;
    const { unitTimer, watchdog, capture, counter, nextEdge } = units;
    const latched = QCLM.isSet(this.value(QEPCTL));
    switch (offset < QWDTMR.offset ? offset & ~1 : offset) {
      case QPOSCNT.offset:
        return counter.resetsOnTime ? Math.min(nextEdge, units.nextTimeOut) : nextEdge;
      case QPOSILAT.offset:
      case QPOSSLAT.offset:
        return units.nextEvent(IEL.mask);
      case QFLG.offset:
        return units.nextEvent(this.unflagged);
      case QEPSTS.offset:
      case QCPRD.offset:
        return Math.min(nextEdge, capture.overflows);
      case QPOSLAT.offset:
        return units.nextTimeOut;
      case QCPRDLAT.offset:
        return latched ? units.nextTimeOut : nextEdge;
      case QCTMRLAT.offset:
        return latched ? units.nextTimeOut : capture.timer.running ? next : NEVER;
      case QUTMR.offset:
        return unitTimer.running ? next : NEVER;
      case QWDTMR.offset:
        return watchdog.running ? next : nextEdge;
      case QCTMR.offset:
        return capture.timer.running ? next : NEVER;
      default:
        return NEVER;
    }
  }

  override setClocked(on: boolean): void {
    this.present();
    super.setClocked(on);
    this.configure();
    this.settle();
  }

  override canAct(): boolean {
    const mayTurn = this.turning !== 0 && this.units.encoder?.free === true;
    return mayTurn || this.sampler.cycle !== NEVER || this.present().nextEvent(this.awaited) !== NEVER;
  }

  /** The line that carries the sync output, if any. */
  private get outputLine(): number {
    const control = this.value(QDECCTL);
    return SOEN.isSet(control) ? (SPSEL.isSet(control) ? STROBE : INDEX) : 0;
  }

  private linesWhere(holds: (pad: Pad) => boolean): number {
    let lines = 0;
    for (let i = 0; i < LINES.length; i++) if (holds(this.pads[i])) lines |= LINES[i];
    return lines;
  }

  /** The lines that come straight from the encoder. */
  private get encoderLines(): number {
    return this.hasEncoder ? this.linesWhere((pad) => pad.hearsDevice) & ~STROBE & ~this.outputLine : 0;
  }

  /** A pin that carries the sync output is no input. */
  private get pinLevels(): number {
    return this.linesWhere((pad) => pad.input === 1) | this.outputLine;
  }

  private present(): Units {
    this.units.advance(this.context.scheduler.now);
    return this.units;
  }

  private configure(): void {
    const enabled = this.clocked && QPEN.isSet(this.value(QEPCTL));
    this.turning = this.encoderLines;
    for (const [i, pad] of this.pads.entries()) pad.listen(enabled && (this.turning & LINES[i]) === 0);
    this.units.configure(this.turning, this.pinLevels);
    if (this.units.encoder) this.checkQualifier(this.units.encoder);
  }

  private sample(): void {
    const units = this.present();
    if (this.turning === this.encoderLines) units.hear(this.pinLevels);
    else this.configure();
    this.settle();
  }

  private settle(): void {
    const { context, pads } = this;
    const { signal } = context.events.ports;
    const units = this.present();
    this.interrupt();
    const due = units.nextEvent(this.awaited);
    this.alarm.set(signal.heard ? Math.min(due, this.steadyUntil(QPOSCNT.offset)) : due);
    pads[2].refresh();
    pads[3].refresh();
    const value = this.value(QPOSCNT);
    if (!signal.heard || value === this.shownPosition) return;
    this.shownPosition = value;
    signal.emit({ time: context.seconds, name: `EQEP${this.number}_QPOSCNT`, value });
  }

  private syncOutput(line: number): Waveform {
    const pulsing = (): boolean => this.present().counter.pulseEnds > this.context.scheduler.now;
    return {
      level: () =>
        this.outputLine === line ? ((Number(pulsing()) ^ QPOSCTL.fields.PCPOL.get(this.value(QPOSCTL))) as Bit) : "z",
      nextEdge: () => {
        if (this.outputLine !== line) return NEVER;
        return Math.min(pulsing() ? this.units.counter.pulseEnds : NEVER, this.units.nextEvent(PCM.mask));
      },
    };
  }

  /** The encoder goes round the pins' qualifiers, which is wrong once they would swallow its pulses. */
  private checkQualifier({ rate }: Encoder): void {
    const shortest = Math.max(this.pads[0].route.shortestPulse, this.pads[1].route.shortestPulse);
    if (!this.used || shortest * Math.abs(rate) <= STEPS_PER_LINE / 2) return;
    const detail = "The encoder's pulses are too short for it, so a chip would miss them. Here they are counted.";
    this.context.note("ignored", `eQEP${this.number} input qualification`, detail);
  }
}
