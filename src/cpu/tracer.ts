// What a CPU tells a debugger while it runs. It must change nothing of the run, its timing included.

import type { Site } from "../core/index.ts";
import type { Program } from "./program.ts";
import type { CType } from "./types.ts";

export interface Tracer {
  /**
   * A statement, or an instruction, has had its turn from `cycle` on. `frame` is the address of its function's stack
   * frame. `starts` is false for the rest of a line: a second statement on it, or its resumption after a handler.
   */
  step(site: Site, cycle: number, frame: number, starts: boolean): void;
  /** These words of plain RAM have just been written directly. The chip itself announces what goes through it. */
  wrote(address: number, words: number, site: Site): void;
  /** A local that is not in memory has a new value, or has none yet. */
  held(frame: number, slot: number, value: number | undefined, site: Site): void;
  /**
   * A loop has gone round once from cycle `since`, and will do the same again. Gives the cycle up to which it may do so
   * unreported. It is `idle` if it only waits.
   */
  skipUntil(since: number, idle: boolean): number;
  /** Rounds of a loop that is not idle went unreported. They changed only these words, in which it counts. */
  skipped?(counters: readonly { readonly start: number; readonly words: number }[]): void;
}

/** A function's locals beyond this many slots are not followed. */
export const LOCAL_SLOTS = 64;

export interface LocalSymbol {
  readonly name: string;
  readonly type: CType;
  /** Of its declaration. */
  readonly line: number;
  /** Words from its frame's address, or the slot that `Tracer.held` names. */
  readonly home: { readonly offset: number } | { readonly slot: number };
}

export interface FunctionScope {
  readonly name: string;
  readonly locals: readonly LocalSymbol[];
  /** The names of those that it uses, where that is known. */
  readonly globals?: ReadonlySet<string>;
}

export interface ListedInstruction {
  readonly site: Site;
  readonly address: number;
  readonly text: string;
}

/** A program whose CPU reports to a tracer. Its sites are its own. */
export interface TracedProgram extends Program {
  /** The function that a site is in. */
  scope(site: Site): FunctionScope | undefined;
  /** For a binary: the instructions around a site, in order. */
  listing?(site: Site): readonly ListedInstruction[];
}
