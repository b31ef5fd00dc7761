// Interrupt operation (SPRU812A, 1.3.4 and Table 2-8).

import type { SequenceEnd } from "../../core/index.ts";

/** One sequencer's INT_SEQn and EOS_BUFn, and the line to the PIE and the DMA. */
export class InterruptLogic {
  flag: boolean = false;
  endBuffer: boolean = false;
  enabled: boolean = false;
  /** The line has pulsed, and the chip has yet to be told. */
  pulsed: boolean = false;
  /** ADCSYNC goes with the pulse (SPRU812A, 1.11). */
  sync: boolean = false;
  /** INT_MOD_SEQn. */
  everySecond: boolean = false;

  /** Whether the end of a sequence could pulse the line, which only follows flag-and-enable going from 0 to 1. */
  get armed(): boolean {
    return this.enabled && !this.flag;
  }

  /** Takes INT_ENA_SEQn and INT_MOD_SEQn. */
  configure(enabled: boolean, everySecond: boolean): void {
    if (enabled && !this.enabled && this.flag) this.pulsed = true;
    this.enabled = enabled;
    this.everySecond = everySecond;
    if (!everySecond) this.endBuffer = false;
  }

  /** At the end of a sequence. Returns whether this is one that raises the flag. */
  countEnd(): boolean {
    if (this.everySecond) this.endBuffer = !this.endBuffer;
    return !this.endBuffer;
  }

  raise(sync: boolean): SequenceEnd["flag"] {
    if (this.flag) return "already-set";
    this.flag = true;
    this.sync = sync;
    this.pulsed = this.enabled;
    return "set";
  }

  reset(): void {
    this.flag = false;
    this.configure(false, false);
  }
}
