// The PLL (SPRUFB0D, 5.2).

import { type Alarm, NEVER, RANK } from "../../core/index.ts";
import { SYS_CTRL_REGS } from "../../registers/index.ts";
import type { Context } from "../context.ts";
import type { Peripheral } from "../peripheral.ts";

const { PLLSTS, PLLCR } = SYS_CTRL_REGS.members;
const { DIVSEL, PLLOFF, OSCOFF } = PLLSTS.fields;

const LOCK_OSCCLK_PERIODS = 131072;
const DIVISORS: readonly number[] = [4, 4, 2, 1];
const MAX_MULTIPLIER = 10;
const MAX_SYSCLK = 150e6;
const MAX_PLL_OUTPUT = 300e6;

/** The boot ROM leaves DIVSEL at this, and the PLL bypassed. */
export const BOOT_DIVSEL = 2;

export function bootSysclk(oscclk: number): number {
  return oscclk / DIVISORS[BOOT_DIVSEL];
}

function megahertz(hertz: number): string {
  return `${Number((hertz / 1e6).toFixed(3))} MHz`;
}

export class Pll {
  private readonly lock: Alarm;

  constructor(
    private readonly context: Context,
    private readonly registers: Peripheral,
    private readonly rateChanged: () => void,
  ) {
    this.lock = context.scheduler.alarm(RANK.clocks, () => this.retime());
  }

  get locked(): boolean {
    return this.lock.cycle === NEVER;
  }

  /** After a write to PLLCR. */
  relock(): void {
    const { context } = this;
    if (DIVSEL.get(this.status) >= BOOT_DIVSEL) {
      context.note("undefined", "PLLCR with DIVSEL set", "PLLCR may only be written with DIVSEL = 0; here it works.");
    }
    if (this.multiplier > MAX_MULTIPLIER) {
      context.note(
        "undefined",
        "reserved PLLCR",
        `PLLCR = ${this.multiplier} is reserved; here it multiplies by that.`,
      );
    }
    this.checkRatings();
    this.setRate(context.oscclk / 2);
    this.lock.set(context.afterOscclk(LOCK_OSCCLK_PERIODS));
  }

  lockNow(): void {
    if (this.locked) return;
    this.lock.cancel();
    this.retime();
  }

  /** After a write to PLLSTS, which held `previous`. */
  reconfigure(previous: number): void {
    const { context, status } = this;
    if (!this.locked && DIVSEL.get(status) > DIVSEL.get(previous)) {
      context.note(
        "undefined",
        "DIVSEL before lock",
        "DIVSEL may only rise after the PLL locks; here it waits for it.",
      );
    }
    if (OSCOFF.isSet(status)) context.note("ignored", "OSCOFF", "The oscillator keeps running.");
    if (DIVSEL.get(status) !== DIVSEL.get(previous) || PLLOFF.isSet(status)) this.checkRatings();
    if (this.locked) this.retime();
  }

  /** OSCCLK periods that the chip takes to leave HALT. */
  get wakeUpPeriods(): number {
    return this.bypassed ? 0 : LOCK_OSCCLK_PERIODS;
  }

  private get status(): number {
    return this.registers.value(PLLSTS);
  }

  private get bypassed(): boolean {
    return this.registers.value(PLLCR) === 0;
  }

  private get multiplier(): number {
    return PLLCR.fields.DIV.get(this.registers.value(PLLCR)) || 1;
  }

  private get sysclk(): number {
    return (this.context.oscclk * this.multiplier) / DIVISORS[DIVSEL.get(this.status)];
  }

  private checkRatings(): void {
    const { context, status, sysclk } = this;
    const output = context.oscclk * this.multiplier;
    if (sysclk > MAX_SYSCLK || output > MAX_PLL_OUTPUT) {
      const [what, rate, limit] =
        sysclk > MAX_SYSCLK ? ["SYSCLKOUT", sysclk, MAX_SYSCLK] : ["The PLL's output", output, MAX_PLL_OUTPUT];
      const excess = `${what} is ${megahertz(rate)}, above the rated ${megahertz(limit)}`;
      context.note("undefined", "overclocking", `${excess}; here it works. Is OSCCLK ${megahertz(context.oscclk)}?`);
    }
    if (!this.bypassed && (DIVISORS[DIVSEL.get(status)] === 1 || PLLOFF.isSet(status))) {
      context.note("undefined", "PLL not bypassed", "DIVSEL = 3 and PLLOFF need PLLCR = 0; here the PLL runs on.");
    }
  }

  private retime(): void {
    this.setRate(this.sysclk);
  }

  private setRate(hertz: number): void {
    const { timebase, scheduler } = this.context;
    if (hertz === timebase.hertz) return;
    timebase.setRate(scheduler.now, hertz);
    this.rateChanged();
  }
}
