// Low-power modes and the power-up sequence (SPRU812A, 1.5 and 1.6).

import type { PowerState } from "../../core/index.ts";
import { NEVER } from "../../core/index.ts";
import { LIMITS } from "../datasheet.ts";
import { ADCTRL3 } from "../registers.ts";

const { ADCBGRFDN, ADCPWDN } = ADCTRL3.fields;
const REFERENCE_ON = 3;
/** TI's own InitAdc waits 4.99973 ms of the 5 ms, so a delay may be this much of the datasheet's. */
const ENOUGH = 0.999;

/** `down` keeps the bandgap and reference on (SPRU812A, Table 1-8). */
export function powerLevel(control3: number): "up" | "down" | "off" | "reserved" {
  const reference = ADCBGRFDN.get(control3);
  const core = ADCPWDN.isSet(control3);
  if (reference === REFERENCE_ON) return core ? "up" : "down";
  return reference === 0 && !core ? "off" : "reserved";
}

/** The silicon has no ready flag; this knows when it would be set. Times are seconds. */
export class Power {
  private referenceReady: number = NEVER;
  private coreReady: number = NEVER;
  private ready: number = NEVER;

  /** `awake` is false while ADCENCLK is 0 or the chip is in HALT, which both idle the analog circuits. */
  update(control3: number, awake: boolean, now: number): void {
    const reference = awake && ADCBGRFDN.get(control3) === REFERENCE_ON;
    const core = awake && ADCPWDN.isSet(control3);
    this.referenceReady = reference ? Math.min(this.referenceReady, now + LIMITS.referenceDelay * ENOUGH) : NEVER;
    this.coreReady = core ? Math.min(this.coreReady, now + LIMITS.coreDelay * ENOUGH) : NEVER;
    this.ready = Math.max(this.referenceReady, this.coreReady);
  }

  stateAt(time: number): PowerState {
    if (time >= this.ready) return "ready";
    if (this.ready === NEVER) return "off";
    return time < this.referenceReady ? "reference-settling" : "core-settling";
  }
}
