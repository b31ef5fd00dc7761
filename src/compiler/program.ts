// A linked program: plain data and the text of its JavaScript, from which any number of runs can start.

import type { Place, Site } from "../core/index.ts";
import type { FunctionSymbol, VariableSymbol } from "../cpu/index.ts";
import type { Native, Scalar } from "./runtime/native.ts";

/** How a function is called. A record travels as its address, and so do the arguments after `...`. */
export interface Convention {
  readonly takes: readonly Scalar[];
  readonly returns: Scalar | "void";
}

export interface LinkedFunction extends FunctionSymbol {
  readonly convention: Convention;
  /** It calls nothing, so as a handler it saves fewer registers. */
  readonly leaf: boolean;
  readonly inFlash: boolean;
  readonly stores: Stores;
}

/** The words of RAM that some code stores to directly: by address, and by offset in its frame. */
export interface Stores {
  readonly fixed: readonly number[];
  readonly framed: readonly number[];
}

/** A loop that may go round in circles. */
export interface RepeatingLoop {
  /** Its passes can change nothing. */
  readonly idle: boolean;
  readonly stores: Stores;
  /** Integers that it only adds to. */
  readonly counters: readonly Span[];
}

/** A loop that only something outside it can end. */
export interface WaitLoop {
  readonly site: Site;
  /** The fixed addresses that decide when it ends. */
  readonly addresses: readonly number[];
  /** It also reads through pointers. */
  readonly indirect: boolean;
  /** Another function can write a variable that it reads. */
  readonly shared: boolean;
  /** Its passes change nothing. */
  readonly idle: boolean;
}

/** A function whose section the firmware must first copy from flash. */
export interface RamFunction {
  readonly name: string;
  readonly section: string;
  /** Holds `COPIED_MARK` once the copy has been made. */
  readonly address: number;
}

export const COPIED_MARK = 0x7625;

export interface Span {
  readonly start: number;
  readonly words: number;
}

export interface LinkedProgram {
  /** The body of a function that takes the run-time and returns the JavaScript of `functions`, in order. */
  readonly code: string;
  /** `main` is the first. */
  readonly functions: readonly LinkedFunction[];
  readonly natives: readonly Native[];
  readonly variables: readonly VariableSymbol[];
  /** The memory's contents on entry to `main`. */
  readonly image: readonly { readonly address: number; readonly words: Uint16Array }[];
  /** The variables in RAM that start-up gives no value. */
  readonly unset: readonly Span[];
  /** By site. */
  readonly places: readonly (Place | undefined)[];
  /** Of calls through pointers. */
  readonly conventions: readonly Convention[];
  readonly waits: readonly WaitLoop[];
  readonly loops: readonly RepeatingLoop[];
  readonly ramFunctions: readonly RamFunction[];
  readonly stack: Span;
  readonly heap: Span;
}
