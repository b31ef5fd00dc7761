// The watchdog (SPRUFB0D, 5.4). It counts OSCCLK periods, so its times are kept in those and not in cycles.

import { type Alarm, NEVER, RANK } from "../../core/index.ts";
import { SCSR_BITS, SYS_CTRL_REGS, WDCR_BITS } from "../../registers/index.ts";
import type { Context } from "../context.ts";
import { flag } from "../peripheral.ts";

const { SCSR, WDCNTR, WDKEY, WDCR } = SYS_CTRL_REGS.members;
const { WDOVERRIDE, WDENINT, WDINTS } = SCSR_BITS;
const { WDPS, WDCHK, WDDIS, WDFLAG } = WDCR_BITS;

/** OSCCLK periods in a step before WDPS, and in the pulse of a timeout. */
const STEP = 512;
const STEPS = 256;
const CHECK = 0b101;
const ARMING_KEY = 0x55;
const RESTART_KEY = 0xaa;

export interface WatchdogWires {
  reset(): void;
  interrupt(): void;
}

export class Watchdog {
  // TI's start-up stub disables it before main.
  private disabled: boolean = true;
  private halted: boolean = false;
  private prescale: number = 0;
  private mayChange: boolean = true;
  private interrupts: boolean = false;
  private causedReset: boolean = false;
  private armed: boolean = false;
  /** The counter held `count` at `since`, in OSCCLK periods. */
  private count: number = 0;
  private since: number = 0;
  private pulseEnd: number = 0;
  private readonly alarm: Alarm;

  constructor(
    private readonly context: Context,
    private readonly wires: WatchdogWires,
  ) {
    this.alarm = context.scheduler.alarm(RANK.clocks, () => {
      this.restart(0, this.deadline);
      this.timeOut();
    });
  }

  static owns(offset: number): boolean {
    return offset >= SCSR.offset && offset <= WDCR.offset;
  }

  get running(): boolean {
    return !this.disabled && !this.halted;
  }

  peek(offset: number): number {
    switch (offset) {
      case SCSR.offset:
        return flag(WDOVERRIDE, this.mayChange) | flag(WDENINT, this.interrupts) | flag(WDINTS, !this.pulsing);
      case WDCNTR.offset:
        return this.counter;
      case WDKEY.offset:
      case WDCR.offset:
        return WDPS.put(flag(WDDIS, this.disabled) | flag(WDFLAG, this.causedReset), this.prescale);
      default:
        return 0;
    }
  }

  write(offset: number, value: number): void {
    if (offset === WDKEY.offset) this.takeKey(value & 0xff);
    if (offset === WDCR.offset) this.control(value);
    if (offset === SCSR.offset) {
      if (WDOVERRIDE.isSet(value)) this.mayChange = false;
      this.interrupts = WDENINT.isSet(value);
      // The pulse of the last timeout now goes to the reset pin (5.4.2).
      if (!this.interrupts && this.pulsing) this.timeOut();
    }
  }

  steadyUntil(offset: number): number {
    if (offset === SCSR.offset && this.pulsing) return this.cycleAt(this.pulseEnd);
    if (offset !== WDCNTR.offset || !this.running) return NEVER;
    return this.cycleAt(this.since + (this.counter - this.count + 1) * this.step);
  }

  /** HALT stops the oscillator. */
  setHalted(halted: boolean): void {
    if (halted === this.halted) return;
    const { counter } = this;
    this.halted = halted;
    this.restart(counter);
  }

  /** Call when SYSCLKOUT changes, too. */
  arm(): void {
    this.alarm.set(this.running ? this.cycleAt(this.deadline) : NEVER);
  }

  private get now(): number {
    return this.context.seconds * this.context.oscclk;
  }

  private get step(): number {
    return STEP << Math.max(0, this.prescale - 1);
  }

  private get counter(): number {
    if (!this.running) return this.count;
    // The slack matches that of `Timebase.cycleAt`, so that the count has changed by the cycle that it gives.
    return (this.count + Math.floor((this.now - this.since + 1e-3) / this.step)) % STEPS;
  }

  private get deadline(): number {
    return this.since + (STEPS - this.count) * this.step;
  }

  private get pulsing(): boolean {
    return this.context.scheduler.now < this.cycleAt(this.pulseEnd) && this.pulseEnd > 0;
  }

  private cycleAt(periods: number): number {
    return this.context.timebase.cycleAt(periods / this.context.oscclk);
  }

  private restart(count: number, since: number = this.now): void {
    this.count = count;
    this.since = since;
    this.arm();
  }

  private takeKey(key: number): void {
    if (key === RESTART_KEY && this.armed) this.restart(0);
    this.armed = key === ARMING_KEY;
    if (this.armed || key === RESTART_KEY || this.disabled) return;
    const detail =
      "SPRUFB0D, 5.4.1 says that it does nothing, as here. The errata (SPRZ272N, 3.1.3) say that it resets the chip.";
    this.context.note("undefined", "A WDKEY other than 0x55 and 0xAA", detail);
  }

  private control(value: number): void {
    const { counter, disabled, prescale } = this;
    if (WDFLAG.isSet(value)) this.causedReset = false;
    if (this.mayChange) this.disabled = WDDIS.isSet(value);
    this.prescale = WDPS.get(value);
    if (this.disabled !== disabled || this.prescale !== prescale) this.restart(counter);
    if (WDCHK.get(value) !== CHECK && !(disabled && this.disabled)) this.timeOut();
  }

  private timeOut(): void {
    if (this.interrupts) {
      this.pulseEnd = this.now + STEP;
      this.wires.interrupt();
      return;
    }
    this.causedReset = true;
    this.wires.reset();
  }
}
