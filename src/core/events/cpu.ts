// What running firmware tells its listeners. Times are seconds, and rest on estimated CPU time.

import { Channel } from "../channel.ts";
import type { Site } from "../source.ts";

export interface HandlerActivity {
  time: number;
  /** The vector's number, 0 to 127. */
  vector: number;
  /** The C function. */
  handler: string;
  /** Of the handler's definition. */
  site: Site;
  /** False as it returns. */
  entered: boolean;
  /** On entry: when its first instruction begins, after the CPU has saved its context. */
  begins?: number;
  /** On return: the manuals fix every cycle of this pass. */
  exact?: boolean;
}

/** A value was too wide for the bit-field of a peripheral register that it was assigned to. */
export interface FieldOverflow {
  time: number;
  address: number;
  lsb: number;
  width: number;
  value: number;
  site: Site;
}

/** A call into a section that loads in flash and runs in RAM, before the firmware copied it there. */
export interface UncopiedCall {
  time: number;
  callee: string;
  section: string;
  site: Site;
}

/** The first read of a variable that start-up gave no value, before the firmware wrote that word of it. */
export interface UnwrittenRead {
  time: number;
  address: number;
  site: Site;
}

export class CpuEvents {
  readonly handler: Channel<HandlerActivity> = new Channel("handler");
  readonly fieldOverflow: Channel<FieldOverflow> = new Channel();
  readonly unwrittenRead: Channel<UnwrittenRead> = new Channel();
  readonly uncopiedCall: Channel<UncopiedCall> = new Channel();
}
