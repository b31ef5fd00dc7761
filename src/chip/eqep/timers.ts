// The eQEP's timers: the edge capture unit, the watchdog and the unit timer (SPRUG05A, 5 to 7).

import { NEVER } from "../../core/index.ts";
import { EQEP_REGS, type Register } from "../../registers/index.ts";
import type { FlaggedModule } from "../ports/flagged-module.ts";

const { QCAPCTL, QEPSTS, QCTMR, QCPRD, QCTMRLAT, QCPRDLAT } = EQEP_REGS.members;
const { UPPS, CCPS, CEN } = QCAPCTL.fields;
const { CDEF, COEF, UPEVNT } = QEPSTS.fields;

/** A register that counts up on a divided SYSCLKOUT. */
export class Timer {
  running: boolean = false;
  private divider: number = 1;
  private count: number = 0;
  /** The divider's tick at which it had that count. */
  private tick: number = 0;
  private readonly modulus: number;

  constructor(
    private readonly module: FlaggedModule,
    private readonly register: Register,
  ) {
    this.modulus = 2 ** (16 * register.words);
  }

  /** Goes on from what its register holds. */
  resume(cycle: number, running: boolean, divider: number): void {
    this.running = running;
    this.divider = divider;
    this.set(this.module.value(this.register), cycle);
  }

  set(count: number, cycle: number): void {
    this.count = count;
    this.tick = Math.floor(cycle / this.divider);
  }

  /** Puts its count in its register. Returns whether it has wrapped since it was last shown or set. */
  show(cycle: number): boolean {
    const count = this.count + (this.running ? Math.floor(cycle / this.divider) - this.tick : 0);
    this.set(count % this.modulus, cycle);
    this.module.load(this.register, this.count);
    return count >= this.modulus;
  }

  /** The cycle at which it next gets to a count. */
  reaches(count: number): number {
    const ticks = count > this.count ? count - this.count : count + this.modulus - this.count;
    return this.running ? (this.tick + ticks) * this.divider : NEVER;
  }

  /** Starts again at its last time-out up to a cycle. The first must be due by then. */
  timeOut(period: number, cycle: number): number {
    const first = this.reaches(period);
    const last = cycle - ((cycle - first) % (period * this.divider));
    this.set(0, last);
    return last;
  }
}

export class EdgeCapture {
  readonly timer: Timer;
  /** QCLKs since the last unit position event. */
  private clocks: number = 0;

  constructor(private readonly module: FlaggedModule) {
    this.timer = new Timer(module, QCTMR);
  }

  /** The cycle at which COEF will be set, if no edge comes. */
  get overflows(): number {
    return COEF.isSet(this.module.value(QEPSTS)) ? NEVER : this.timer.reaches(0);
  }

  resume(cycle: number): void {
    const control = this.module.value(QCAPCTL);
    this.timer.resume(cycle, this.module.clocked && CEN.isSet(control), 2 ** CCPS.get(control));
    if (!CEN.isSet(control)) this.clocks = 0;
  }

  show(cycle: number): void {
    if (this.timer.show(cycle)) this.module.words[QEPSTS.offset] |= COEF.mask;
  }

  /** Any number of evenly spaced QCLKs. `cycleOf` gives the cycle of each, counted from 1. */
  count(clocks: number, cycleOf: (clock: number) => number): void {
    if (!this.timer.running) return;
    const unit = 2 ** UPPS.get(this.module.value(QCAPCTL));
    const first = unit - (this.clocks % unit);
    this.clocks = (this.clocks + clocks) % unit;
    if (first > clocks) return;
    const last = clocks - this.clocks;
    this.unitPosition(cycleOf(first));
    if (last === first) return;
    // Of the periods between, only the last can be read.
    this.timer.set(0, cycleOf(last - unit));
    this.unitPosition(cycleOf(last));
  }

  reverse(): void {
    if (this.timer.running) this.module.words[QEPSTS.offset] |= CDEF.mask;
  }

  latch(cycle: number): void {
    const { module } = this;
    this.show(cycle);
    module.load(QCTMRLAT, module.value(QCTMR));
    module.load(QCPRDLAT, module.value(QCPRD));
  }

  private unitPosition(cycle: number): void {
    const { module } = this;
    this.show(cycle);
    module.load(QCPRD, module.value(QCTMR));
    module.words[QEPSTS.offset] |= UPEVNT.mask;
    this.timer.set(0, cycle);
  }
}
