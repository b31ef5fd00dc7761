// The position counter and control unit, with its latches and the position compare (SPRUG05A, 4).

import { EQEP_REGS, type Field, type Register } from "../../registers/index.ts";
import type { FlaggedModule } from "../ports/flagged-module.ts";
import { DOWN_COUNT } from "./decoder.ts";

const { QPOSCNT, QPOSINIT, QPOSMAX, QPOSCMP, QPOSILAT, QPOSSLAT, QPOSLAT } = EQEP_REGS.members;
const { QDECCTL, QEPCTL, QPOSCTL, QFLG, QEPSTS } = EQEP_REGS.members;
const { QCLM, IEL, SEL, IEI, SEI, PCRM } = QEPCTL.fields;
const { PCSPW, PCE, PCLOAD, PCSHDW } = QPOSCTL.fields;
const { PCEF, FIMF, QDLF, QDF, FIDF } = QEPSTS.fields;
const FLAGS = QFLG.fields;

/** Values of PCRM. */
const ON_INDEX = 0;
const ON_FIRST_INDEX = 2;
const ON_UNIT_TIME = 3;
/** Values of IEL. */
const LATCH = { rising: 1, falling: 2, marker: 3 };
/** Values of IEI and SEI. SEI's 3 is the rising edge going forward. */
const INITIALISE = { rising: 2, falling: 3 };

const LARGEST = 0xffffffff;

export class PositionCounter {
  /** That of the last count: 1, -1, or 0 before the first. */
  direction: number = 0;
  moved: number = 0;
  indexes: number = 0;
  /** The cycle at which the sync output's pulse ends. */
  pulseEnds: number = 0;
  /** The active QPOSCMP; the register shows its shadow. */
  private compare: number = 0;
  /** An index has come, and its marker has not. */
  private armed: boolean = false;
  /** The quadrature edge of the first marker, which all later ones keep to. */
  private markerEdge: number | undefined;

  constructor(private readonly module: FlaggedModule) {}

  /** How many more counts in the same direction would do nothing but count. */
  get room(): number {
    const { count, direction, module } = this;
    if (this.armed || direction === 0) return 0;
    const max = module.value(QPOSMAX);
    const control = module.value(QPOSCTL);
    const toWrap = direction < 0 ? count : (count > max ? LARGEST : max) - count;
    if (!PCE.isSet(control)) return toWrap;
    const toMatch = (this.compare - count) * direction;
    // Stopping short of the end leaves the arrival at 0, which may load the shadow, to be counted singly.
    return Math.max(0, (toMatch > 0 ? Math.min(toMatch, toWrap) : toWrap) - 1);
  }

  get resetsOnTime(): boolean {
    return PCRM.get(this.module.value(QEPCTL)) === ON_UNIT_TIME;
  }

  /** QPEN = 0. */
  reset(): void {
    this.direction = 0;
    this.armed = false;
    this.markerEdge = undefined;
    for (const register of [QPOSILAT, QPOSSLAT, QPOSLAT, QFLG, QEPSTS]) this.module.load(register, 0);
  }

  initialise(): void {
    this.module.load(QPOSCNT, this.module.value(QPOSINIT));
  }

  compareWritten(): void {
    if (!PCSHDW.isSet(this.module.value(QPOSCTL))) this.compare = this.module.value(QPOSCMP);
  }

  /** No more than `room`. */
  coast(counts: number): void {
    this.moved += counts * this.direction;
    this.module.load(QPOSCNT, this.count + counts * this.direction);
  }

  /** One QCLK. */
  clock(direction: number, edge: number, cycle: number): void {
    const { module, count } = this;
    const max = module.value(QPOSMAX);
    const up = direction > 0;
    if (direction === -this.direction) module.raise(FLAGS.QDC.mask);
    this.direction = direction;
    this.setStatus(QDF, up);
    const wraps = count === (up ? max : 0);
    if (wraps) module.raise(up ? FLAGS.PCO.mask : FLAGS.PCU.mask);
    const resets = this.armed && (this.markerEdge ?? edge) === edge && this.mark(edge);
    this.coast(1);
    if (wraps || resets) module.load(QPOSCNT, up ? 0 : max);
    if (PCE.isSet(module.value(QPOSCTL))) this.match(cycle);
  }

  index(rising: boolean): void {
    const control = this.module.value(QEPCTL);
    const edge = rising ? "rising" : "falling";
    this.armed ||= rising;
    this.indexes += Number(rising);
    if (PCRM.get(control) !== ON_INDEX && IEL.get(control) === LATCH[edge]) this.latch(QPOSILAT, FLAGS.IEL);
    if (IEI.get(control) === INITIALISE[edge]) this.initialise();
  }

  strobe(rising: boolean): void {
    const control = this.module.value(QEPCTL);
    const leading = rising === QDF.isSet(this.module.value(QEPSTS));
    if (SEL.isSet(control) ? leading : rising) this.latch(QPOSSLAT, FLAGS.SEL);
    if (SEI.get(control) === INITIALISE.rising ? rising : SEI.get(control) === INITIALISE.falling && leading)
      this.initialise();
  }

  unitTimeOut(): void {
    const { module, resetsOnTime } = this;
    if (resetsOnTime || QCLM.isSet(module.value(QEPCTL))) module.load(QPOSLAT, this.count);
    const down = QDECCTL.fields.QSRC.get(module.value(QDECCTL)) === DOWN_COUNT;
    if (resetsOnTime) module.load(QPOSCNT, down ? module.value(QPOSMAX) : 0);
  }

  private get count(): number {
    return this.module.value(QPOSCNT);
  }

  private setStatus(field: Field, on: boolean): void {
    this.module.load(QEPSTS, field.put(this.module.value(QEPSTS), Number(on)));
  }

  private latch(register: Register, event: Field): void {
    this.module.load(register, this.count);
    this.module.raise(event.mask);
  }

  /** An index event marker (4.1.1). Returns whether it resets the counter. */
  private mark(edge: number): boolean {
    const { module, count } = this;
    const control = module.value(QEPCTL);
    const first = this.markerEdge === undefined;
    this.armed = false;
    this.markerEdge = edge;
    this.setStatus(QDLF, this.direction > 0);
    if (first) {
      this.setStatus(FIMF, true);
      this.setStatus(FIDF, this.direction > 0);
    }
    const mode = PCRM.get(control);
    if (mode === ON_INDEX || IEL.get(control) === LATCH.marker) this.latch(QPOSILAT, FLAGS.IEL);
    if (mode !== ON_INDEX) return first && mode === ON_FIRST_INDEX;
    const wrong = count !== 0 && count !== module.value(QPOSMAX);
    this.setStatus(PCEF, wrong);
    if (wrong) module.raise(FLAGS.PCE.mask);
    return true;
  }

  private match(cycle: number): void {
    const { module, count } = this;
    const control = module.value(QPOSCTL);
    const matches = count === this.compare;
    if (matches) {
      module.raise(FLAGS.PCM.mask);
      this.pulseEnds = cycle + 4 * (PCSPW.get(control) + 1);
    }
    if (!PCSHDW.isSet(control) || !(PCLOAD.isSet(control) ? matches : count === 0)) return;
    this.compare = module.value(QPOSCMP);
    module.raise(FLAGS.PCR.mask);
  }
}
