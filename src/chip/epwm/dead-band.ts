// The dead-band generator (SPRUG04A, 2.5). It keeps no state: its outputs follow from the age of its inputs' edges.

import { NEVER } from "../../core/index.ts";
import { EPWM_REGS } from "../../registers/index.ts";
import type { Peripheral } from "../peripheral.ts";
import type { ActionQualifier } from "./action-qualifier.ts";

const { DBCTL, DBRED, DBFED } = EPWM_REGS.members;
const { OUT_MODE, POLSEL, IN_MODE } = DBCTL.fields;

/** Output A can take the rising-edge delay, and output B the falling-edge delay. */
export type Output = 0 | 1;
export const A: Output = 0;
export const B: Output = 1;

export const LONGEST_DELAY = 2 ** (DBRED.width as number);

/** The way to one output. Times are counts of ticks. */
export class DeadBand {
  private input: ActionQualifier;
  private inverts: boolean = false;
  private riseDelay: number = 0;
  private fallDelay: number = 0;

  constructor(
    private readonly output: Output,
    private readonly inputs: readonly ActionQualifier[],
  ) {
    this.input = inputs[output];
  }

  /** After a write to DBCTL, DBRED or DBFED. */
  configure(registers: Peripheral): void {
    const { output } = this;
    const control = registers.value(DBCTL);
    // OUT_MODE alone has B in its low bit.
    const used = ((OUT_MODE.get(control) >> (B - output)) & 1) === 1;
    this.input = this.inputs[used ? (IN_MODE.get(control) >> output) & 1 : output];
    this.inverts = used && ((POLSEL.get(control) >> output) & 1) === 1;
    this.riseDelay = used && output === A ? registers.value(DBRED) : 0;
    this.fallDelay = used && output === B ? registers.value(DBFED) : 0;
  }

  isHigh(now: number): boolean {
    const waiting = this.delayEnds > now;
    return (this.input.high !== waiting) !== this.inverts;
  }

  /** The tick at which a delayed edge comes through, if one is on its way. */
  edgeAfter(now: number): number {
    const end = this.delayEnds;
    return end > now ? end : NEVER;
  }

  private get delayEnds(): number {
    const { high, changedAt } = this.input;
    return changedAt + (high ? this.riseDelay : this.fallDelay);
  }
}
