// What a debugger needs of any program: its symbols, their types, and the places in its source.

import type { Place, Site } from "../core/index.ts";
import type { Cpu } from "./cpu.ts";
import type { Outline } from "./outline.ts";
import type { Target } from "./target.ts";
import type { TracedProgram, Tracer } from "./tracer.ts";
import type { CType } from "./types.ts";

export interface FunctionSymbol {
  readonly name: string;
  readonly address: number;
  /** Of its definition. */
  readonly site: Site;
  readonly interrupt: boolean;
  /** One of TI's default handlers, as TI wrote it. */
  readonly placeholder: boolean;
}

export interface VariableSymbol {
  readonly name: string;
  /** The function in which a static local is declared. */
  readonly owner?: string;
  readonly external: boolean;
  readonly address: number;
  readonly type: CType;
  readonly place: Place;
}

/** Firmware that is ready to run. Any number of runs can start from one. */
export interface Program {
  readonly functions: readonly FunctionSymbol[];
  readonly variables: readonly VariableSymbol[];
  /** The line that a site stands for. */
  place(site: Site): Place | undefined;
  /** Absent where only the instructions are known. */
  outline?(): Outline;
  /** In its place: the code that stores to a word, or points into the block of it that begins at `start`. */
  writersOf?(address: number, start: number): readonly Site[];
  /** Puts it in a chip's memory. Without `shortcuts` its CPU skips no wait, and the results are the same. */
  load(target: Target, shortcuts: boolean): Cpu;
  /** The same firmware, for a debugger. */
  traced?(tracer: Tracer): TracedProgram;
}
