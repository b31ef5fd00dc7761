// What the SCI, SPI, eCAP and eQEP tell their listeners. Times are seconds.

import { Channel } from "../channel.ts";
import type { Site } from "../source.ts";

export const SCI_PORTS = ["A", "B", "C"] as const;

export type SciPort = (typeof SCI_PORTS)[number];

export interface SerialCharacter {
  time: number;
  port: SciPort;
  /**
   * `sent`: its start bit begins. `received`: it can be read. `overrun`: it was received, and overwritten unread.
   * `ignored`: it came while the receiver was off.
   */
  fate: "sent" | "received" | "overrun" | "ignored";
  value: number;
  /** Where the firmware last read a character, or else turned the receiver on. */
  site: Site;
}

/** A word has been exchanged. Both are right-justified. */
export interface SpiWord {
  time: number;
  sent: number;
  received: number;
}

export interface Capture {
  time: number;
  /** 1 to 6. */
  module: number;
  /** The n of CAPn. */
  register: number;
  count: number;
}

/** A line by TI's name for it, such as `SCITXDA`, or a position counter: `EQEP1_QPOSCNT`. */
export interface PortSignal {
  time: number;
  name: string;
  value: number;
}

export interface SciState {
  readonly port: SciPort;
  readonly baud: number;
  /** What is yet to go out on its pin, a character for each byte. */
  readonly waiting: string;
}

export interface SpiState {
  /** SPICLK. */
  readonly rate: number;
  readonly bits: number;
}

export interface EcapState {
  readonly module: number;
  readonly mode: "capture" | "apwm";
  /** Capture events. */
  readonly events: number;
  /** CAP1 to CAP4. */
  readonly registers: readonly number[];
  /** Of an APWM; `duty` is the high part, 0 to 1. */
  readonly frequency: number | null;
  readonly duty: number | null;
}

export interface EqepState {
  readonly module: number;
  /** QPOSCNT. */
  readonly position: number;
  /** Counts up less counts down, whatever reset the counter. */
  readonly moved: number;
  readonly indexes: number;
}

/** Of the modules that the firmware has turned on. */
export interface PortStates {
  readonly sci: readonly SciState[];
  readonly spi: readonly SpiState[];
  readonly ecap: readonly EcapState[];
  readonly eqep: readonly EqepState[];
}

/** Something that a module is set up to take from the board. */
export interface PortNeed {
  /** `SCI-A`, `eQEP1`. */
  readonly module: string;
  /** To follow "waits for". */
  readonly what: string;
  /** What the firmware gets with no input, to follow "so". */
  readonly otherwise: string;
  /** As it would be typed. */
  readonly flag: string;
  /** Why the module would not get it even so. */
  readonly obstacle: string | undefined;
  /** The words that it would change. */
  readonly addresses: readonly number[];
  /** The interrupt that it would request, if the module has that enabled. */
  readonly vector: number | undefined;
  /** The firmware has read one of those words. */
  readonly polled: boolean;
  /** The board has something there already. */
  readonly supplied: boolean;
}

export class PortEvents {
  readonly serial: Channel<SerialCharacter> = new Channel();
  readonly spi: Channel<SpiWord> = new Channel();
  readonly capture: Channel<Capture> = new Channel();
  /** Listening to this costs an event for each edge. */
  readonly signal: Channel<PortSignal> = new Channel();
}
