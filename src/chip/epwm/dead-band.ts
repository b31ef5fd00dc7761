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

export class DeadBand {
  constructor(
    private readonly registers: Peripheral,
    private readonly inputs: readonly ActionQualifier[],
  ) {}

  /** `now` counts ticks. */
  isHigh(output: Output, now: number): boolean {
    if (this.bypassed(output)) return this.inputs[output].high;
    const { high } = this.input(output);
    const delayed = this.delayEnds(output) > now ? !high : high;
    const inverted = (POLSEL.get(this.control) >> output) & 1;
    return inverted ? !delayed : delayed;
  }

  /** Ticks until a delayed edge comes through. */
  ticksToEdge(now: number): number {
    const a = this.bypassed(A) ? 0 : this.delayEnds(A) - now;
    const b = this.bypassed(B) ? 0 : this.delayEnds(B) - now;
    return Math.min(a > 0 ? a : NEVER, b > 0 ? b : NEVER);
  }

  private get control(): number {
    return this.registers.value(DBCTL);
  }

  // OUT_MODE alone has B in its low bit.
  private bypassed(output: Output): boolean {
    return ((OUT_MODE.get(this.control) >> (B - output)) & 1) === 0;
  }

  private input(output: Output): ActionQualifier {
    return this.inputs[(IN_MODE.get(this.control) >> output) & 1];
  }

  /** The tick at which the input's last edge gets through. */
  private delayEnds(output: Output): number {
    const { high, changedAt } = this.input(output);
    if (output === A) return high ? changedAt + this.registers.value(DBRED) : changedAt;
    return high ? changedAt : changedAt + this.registers.value(DBFED);
  }
}
