// What the chip around the ADC tells its listeners. Times are seconds.

import { Channel } from "../channel.ts";
import type { Site } from "../source.ts";
import { PortEvents } from "./ports.ts";

/** A write to a peripheral word, sent before its effects. */
export interface RegisterWrite {
  time: number;
  address: number;
  value: number;
  /** What a read would have given just before. */
  previous: number;
  /** The bits that the firmware meant: those of a bit-field, or all. */
  mask: number;
  site: Site;
  /** Why the write did not take. */
  dropped: "no-eallow" | "no-clock" | "module-reset" | undefined;
}

/** A word of RAM was written through the chip, and not directly by the CPU. Sent after the write. */
export interface MemoryWrite {
  address: number;
  site: Site;
  /** 0 unless the DMA wrote it. */
  dmaChannel: number;
}

/** Firmware relied on something that is only stubbed, or ignored. Sent once for each subject and site. */
export interface NotModelled {
  time: number;
  /** A `stub` answers so that firmware can go on; `ignored` has no effect; `undefined` is not documented by TI. */
  kind: "stub" | "ignored" | "undefined";
  /** A short name: `I2C-A`, `eCAN-B`. */
  subject: string;
  /** One sentence on what the simulator does there. */
  detail: string;
  site: Site;
}

/** A 32-bit access to peripheral frame 2. */
export interface WideAccess {
  time: number;
  address: number;
  write: boolean;
  site: Site;
}

export interface Output {
  time: number;
  text: string;
}

export interface DmaBurst {
  time: number;
  channel: number;
  /** False at its end. */
  active: boolean;
}

/** A word that the DMA could not read or write. */
export interface DmaMiss {
  time: number;
  channel: number;
  side: "source" | "destination";
  address: number;
}

export interface DmaOverflow {
  time: number;
  channel: number;
}

/** A corner of the counter's waveform: from here it moves by `step` every `tick` seconds. */
export interface EpwmCounter {
  time: number;
  /** 1 to 6. */
  module: number;
  count: number;
  step: -1 | 0 | 1;
  tick: number;
}

export interface EpwmOutput {
  time: number;
  module: number;
  output: "A" | "B";
  level: 0 | 1 | "z";
}

/** A trip zone takes an ePWM's outputs, or gives them back. */
export interface PwmTrip {
  time: number;
  module: number;
  tripped: boolean;
  /** The n of TZn, or 0 for a write to TZFRC at `site`. */
  input: number;
  oneShot: boolean;
  site: Site;
}

/** An ePWM output after the dead band and the trip zone, whatever the GPIO multiplexer says. */
export interface PwmOutput {
  /** `ePWM1A`. */
  readonly output: string;
  /** Null unless its pulses have repeated. */
  readonly frequency: number | null;
  /** The high part of each whole period since it first switched, from 0 to 1. Null if there was none. */
  readonly duty: { readonly min: number; readonly mean: number; readonly max: number; readonly last: number } | null;
  /** The shortest gap between it and the module's other output. Null unless the two take turns. */
  readonly deadTime: number | null;
  readonly trips: number;
}

export interface GpioLevel {
  time: number;
  pin: number;
  level: 0 | 1;
}

export interface InterruptRequest {
  time: number;
  /** The vector's number, 0 to 127. */
  vector: number;
  /** Its flag was still set, so this request is lost. */
  lost: boolean;
}

export class ChipEvents {
  readonly write: Channel<RegisterWrite> = new Channel("write");
  readonly memoryWrite: Channel<MemoryWrite> = new Channel();
  readonly wideAccess: Channel<WideAccess> = new Channel();
  readonly notModelled: Channel<NotModelled> = new Channel();
  /** Text from `printf` and the SCI. */
  readonly output: Channel<Output> = new Channel();
  readonly interruptRequest: Channel<InterruptRequest> = new Channel("interruptRequest");
  readonly dmaBurst: Channel<DmaBurst> = new Channel("dmaBurst");
  readonly dmaMiss: Channel<DmaMiss> = new Channel();
  readonly dmaOverflow: Channel<DmaOverflow> = new Channel();
  readonly epwmCounter: Channel<EpwmCounter> = new Channel();
  readonly epwmOutput: Channel<EpwmOutput> = new Channel();
  readonly epwmTrip: Channel<PwmTrip> = new Channel();
  readonly gpio: Channel<GpioLevel> = new Channel();
  readonly ports: PortEvents = new PortEvents();
}
