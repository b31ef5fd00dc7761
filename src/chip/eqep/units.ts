// What happens inside one eQEP as time passes and its inputs change. An encoder's counts are taken in runs, so the cost
// of catching up does not grow with its speed.

import { NEVER } from "../../core/index.ts";
import { EQEP_REGS } from "../../registers/index.ts";
import type { FlaggedModule } from "../ports/flagged-module.ts";
import { condition, countOf, edgeOf, isPhaseError, strideOf } from "./decoder.ts";
import { A, B, type Encoder, INDEX, STROBE } from "./encoder.ts";
import { PositionCounter } from "./position-counter.ts";
import { EdgeCapture, Timer } from "./timers.ts";

const { QUTMR, QUPRD, QWDTMR, QWDPRD, QDECCTL, QEPCTL, QFLG } = EQEP_REGS.members;
const { WDE, UTE, QCLM, QPEN } = QEPCTL.fields;
const { PHE, WTO, UTO } = QFLG.fields;

const WATCHDOG_DIVIDER = 64;

export class Units {
  readonly counter: PositionCounter;
  readonly capture: EdgeCapture;
  readonly unitTimer: Timer;
  readonly watchdog: Timer;
  encoder: Encoder | undefined;
  /** The inputs that the encoder gives; the others come from the pins. */
  private turning: number = 0;
  private pins: number = 0;
  private step: number = 0;
  /** The encoder's heading at its last count, while the next will go the same way. Otherwise 0. */
  private heading: number = 0;
  private lines: number = 0;
  private enabled: boolean = false;
  private shown: number = 0;

  constructor(
    private readonly module: FlaggedModule,
    private readonly shortcuts: boolean,
  ) {
    this.counter = new PositionCounter(module);
    this.capture = new EdgeCapture(module);
    this.unitTimer = new Timer(module, QUTMR);
    this.watchdog = new Timer(module, QWDTMR);
  }

  get nextTimeOut(): number {
    return this.unitTimer.reaches(this.unitPeriod);
  }

  /** The cycle of the encoder's next edge. */
  get nextEdge(): number {
    return this.after(this.moving?.stepsToEdge(this.step, this.turning));
  }

  /** The first cycle that may bring one of these events of QFLG. It errs on the early side. */
  nextEvent(wanted: number): number {
    const { counter, moving: encoder, step } = this;
    const others = wanted & ~(UTO.mask | WTO.mask);
    const timed = UTO.isSet(wanted) || (others !== 0 && encoder !== undefined && counter.resetsOnTime);
    const due = Math.min(timed ? this.nextTimeOut : NEVER, WTO.isSet(wanted) ? this.stalls : NEVER);
    if (others === 0 || !encoder) return due;
    const plain = this.heading === encoder.heading ? counter.room * this.stride : 0;
    if (plain === 0) return Math.min(due, this.nextEdge);
    return Math.min(due, this.after(Math.min(plain, encoder.stepsToEdge(step, this.turning & INDEX))));
  }

  /** Goes on with new settings. It has been brought up to date first. */
  configure(turning: number, pins: number): void {
    const { module, shown } = this;
    const control = module.value(QEPCTL);
    this.enabled = module.clocked && QPEN.isSet(control);
    this.unitTimer.resume(shown, module.clocked && UTE.isSet(control), 1);
    this.watchdog.resume(shown, module.clocked && WDE.isSet(control), WATCHDOG_DIVIDER);
    this.capture.resume(shown);
    this.turning = turning;
    this.pins = pins;
    this.step = this.encoder?.stepAt(shown) ?? 0;
    this.heading = 0;
    this.lines = this.conditioned;
  }

  /** The levels of the pins have changed, in the cycle that it has been brought up to. */
  hear(pins: number): void {
    this.pins = pins;
    this.heading = 0;
    if (this.enabled) this.decode(this.shown);
    this.show(this.shown);
  }

  advance(now: number): void {
    if (now === this.shown) return;
    while (this.nextTimeOut <= now) this.timeOut(now);
    this.turn(now);
    this.watch(now);
    this.show(now);
  }

  private show(now: number): void {
    this.unitTimer.show(now);
    this.watchdog.show(now);
    this.capture.show(now);
    this.shown = now;
  }

  private get moving(): Encoder | undefined {
    return this.enabled && this.turning !== 0 && this.encoder?.rate !== 0 ? this.encoder : undefined;
  }

  private get stride(): number {
    return this.shortcuts ? strideOf(this.turning, this.module.value(QDECCTL)) : 0;
  }

  private get unitPeriod(): number {
    return Math.max(this.module.value(QUPRD), 1);
  }

  private get watchdogPeriod(): number {
    return Math.max(this.module.value(QWDPRD), 1);
  }

  /** When the watchdog will time out, if no edge comes. */
  private get stalls(): number {
    return this.watchdog.reaches(this.watchdogPeriod);
  }

  private get conditioned(): number {
    const turned = (this.encoder?.levels(this.step) ?? 0) & this.turning;
    return condition((this.pins & ~this.turning) | turned, this.module.value(QDECCTL));
  }

  /** The cycle at which the encoder will have gone this much further. */
  private after(steps: number | undefined): number {
    const { encoder } = this;
    return encoder && steps !== undefined ? encoder.cycleOf(this.step + steps * encoder.heading) : NEVER;
  }

  /** The next unit time-out, or the last that leaves the same behind it. */
  private timeOut(now: number): void {
    const { counter, module, nextTimeOut: first } = this;
    let cycle = first;
    if (this.shortcuts && !counter.resetsOnTime) cycle = now;
    else if (this.shortcuts && this.shown === first - this.unitPeriod)
      cycle = Math.max(first, Math.min(now, this.nextEdge - 1) - this.unitPeriod);
    this.shown = this.unitTimer.timeOut(this.unitPeriod, cycle);
    // An edge in the same cycle comes after it, as one from a pin does.
    this.turn(this.shown - 1);
    module.raise(UTO.mask);
    counter.unitTimeOut();
    if (QCLM.isSet(module.value(QEPCTL))) this.capture.latch(this.shown);
  }

  private watch(cycle: number): void {
    if (this.stalls > cycle) return;
    this.watchdog.timeOut(this.watchdogPeriod, cycle);
    this.module.raise(WTO.mask);
  }

  /** Follows the encoder up to a cycle: one count as the pins would give it, and then all those that only count. */
  private turn(until: number): void {
    const encoder = this.moving;
    if (!encoder) return;
    const { heading } = encoder;
    const target = encoder.stepAt(until);
    for (;;) {
      const steps = encoder.stepsToEdge(this.step, this.turning);
      if (steps > (target - this.step) * heading) break;
      this.step += steps * heading;
      if (!this.decode(encoder.cycleOf(this.step))) continue;
      this.heading = heading;
      this.coast(encoder, (target - this.step) * heading);
    }
    this.step = target;
  }

  private coast(encoder: Encoder, steps: number): void {
    const { stride, counter, watchdog } = this;
    if (stride === 0) return;
    const plain = Math.min(steps, encoder.stepsToEdge(this.step, this.turning & INDEX) - 1);
    const counts = Math.min(Math.floor(plain / stride), counter.room);
    const slow = stride / Math.abs(encoder.rate) + 1 >= (this.watchdogPeriod - 1) * WATCHDOG_DIVIDER;
    if (counts === 0 || (slow && watchdog.running && WTO.isSet(this.module.unflagged))) return;
    counter.coast(counts);
    this.capture.count(counts, (count) => this.after(count * stride));
    if (watchdog.running) watchdog.set(0, this.after(counts * stride));
    this.step += counts * stride * encoder.heading;
    this.lines = this.conditioned;
  }

  /** Acts on a change of the inputs. Returns whether it was a count. An index on the same edge comes after it. */
  private decode(cycle: number): boolean {
    const { counter, capture, lines: before, conditioned: lines } = this;
    const control = this.module.value(QDECCTL);
    this.lines = lines;
    if (isPhaseError(before, lines, control)) this.module.raise(PHE.mask);
    const count = (before ^ lines) & (A | B) ? countOf(before, lines, control) : 0;
    if (count !== 0) {
      if (count === -counter.direction) capture.reverse();
      counter.clock(count, edgeOf(before, lines, control), cycle);
      capture.count(1, () => cycle);
      this.watch(cycle);
      this.watchdog.set(0, cycle);
    }
    if ((before ^ lines) & INDEX) counter.index((lines & INDEX) !== 0);
    if ((before ^ lines) & STROBE) counter.strobe((lines & STROBE) !== 0);
    return count !== 0;
  }
}
