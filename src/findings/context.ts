// What the rules need to know about a run, beside its events.

import type {
  AdcSettings,
  Conversion,
  Events,
  Place,
  PlantView,
  PortNeed,
  Site,
  SourceImpedance,
  Voltage,
  Waveform,
} from "../core/index.ts";
import type { CpuState, CType, Outline, Part, Wait } from "../cpu/index.ts";
import type { FindingCode } from "./catalogue.ts";

export interface PinInput {
  readonly volts: Voltage;
  /** Absent if nothing is known of the signal but its values. */
  readonly waveform?: Waveform;
}

export interface NamedAddress {
  /** The variable or function that covers the address. */
  readonly name: string;
  /** Of its definition. */
  readonly place?: Place;
  readonly type?: CType;
}

export interface Handler {
  readonly name: string;
  readonly site: Site;
  /** One of TI's default handlers, unedited. */
  readonly placeholder: boolean;
}

/** What an ePWM counts to and compares with now, where its registers show only the shadows. */
export interface ActiveCounts {
  readonly period: number;
  readonly compareA: number;
  readonly compareB: number;
}

export interface RunContext {
  readonly events: Events;
  readonly cpu: Readonly<CpuState>;
  /** A read with no side effect. */
  peek(address: number): number;
  /** The number in a scalar variable or register. */
  valueOf(part: Part): number;
  /** What a result register holds. */
  held(register: number): Readonly<Conversion>;
  adcSettings(): AdcSettings;
  /** When a register was last read for its value; 0 if never. */
  lastRead(address: number): number;
  /** Absent where only the instructions are known. */
  outline(): Outline | undefined;
  /** Without an outline: the code that may write a register of the block that begins at `start`. */
  writersOf(address: number, start: number): readonly Site[];
  /** The user's files that the program was built from. */
  readonly files: readonly string[];
  /** When the statement under way will end: a delay may reach far ahead. */
  busyUntil(): number;
  /** Seconds from entry to `main`. */
  now(): number;
  /** SYSCLKOUT now. */
  sysclk(): number;
  place(site: Site): Place | undefined;
  sourceLine(file: string, line: number): string | undefined;
  nameAt(address: number): NamedAddress | undefined;
  /** Outermost first: the main program's, then those of handlers. */
  waiting(): readonly Wait[];
  handlerOf(vector: number): Handler | undefined;
  /** What the serial ports, eCAPs and eQEPs are set up to take from the board. */
  portNeeds(): readonly PortNeed[];
  epwmCounts(module: number): ActiveCounts;
  mainReturned(): boolean;
  /** Whether nothing can happen any more. */
  atRest(): boolean;
  /** Whether a `--set` or `--gpio` is still to come. */
  actionsPending(): boolean;
  /** Whether set-up is over: `main` has returned, or has entered a loop with no way out. */
  inMainLoop(): boolean;
  /** The pins that were given a signal, by channel number. */
  readonly inputs: ReadonlyMap<number, PinInput>;
  /** The pins that have an input circuit, by channel number. */
  readonly sources: ReadonlyMap<number, SourceImpedance>;
  /** Given if a linked program runs, with the functions that its sources no longer have where it says. */
  readonly binary?: {
    readonly path: string;
    readonly moved: readonly { readonly name: string; readonly place: Place }[];
  };
  readonly plant?: PlantView;
  readonly ignore: readonly FindingCode[];
}
