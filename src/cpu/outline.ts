// What a program would do if it got there. A run shows only the paths that it took; findings ask this of the others.

import type { Place, Site } from "../core/index.ts";
import type { Part } from "./variables.ts";

export type Comparison = "==" | "!=" | "<" | "<=" | ">" | ">=";

/** A variable or register compared with a constant. */
export interface Test extends Part {
  readonly kind: "test";
  /** As `--set` takes it: `state.mode`, `GpioDataRegs.GPADAT.bit.GPIO4`. */
  readonly path: string;
  /** The bits that count, in `x & mask`. */
  readonly mask?: number;
  readonly operator: Comparison;
  readonly value: number;
}

export type Condition =
  | Test
  | { readonly kind: "all" | "any"; readonly of: readonly Condition[] }
  /** Memory cannot settle it. `local` if it hangs on a parameter or a local. */
  | { readonly kind: "unknown"; readonly local: boolean };

export interface Routine {
  readonly name: string;
  readonly address: number;
  /** The closing brace. */
  readonly end?: Place;
  /** The direct calls to it. */
  readonly calls: readonly Step[];
}

export interface Step {
  /** None in one of our own support functions. */
  readonly site: Site;
  readonly routine: Routine;
  /** What must hold for the routine to get this far, outermost first. */
  readonly guards: readonly Condition[];
}

/** Of a register or variable at a fixed address. */
export interface Access extends Step {
  /** `count` adds to what is there. */
  readonly kind: "read" | "write" | "count";
  readonly address: number;
  /** The bits of that word. */
  readonly mask: number;
  /** What is written, if it is a constant. A bit field's is in place. */
  readonly value?: number;
}

/** A loop that goes round, calling nothing, until one of these variables changes. */
export interface Poll extends Step {
  readonly tests: readonly Test[];
  /** What ends it. Absent for a main loop, which tests them on each pass. */
  readonly until?: Condition;
}

/** An integer division that leaves nothing of a value that came from the ADC. */
export interface LostScale {
  readonly site: Site;
  /** The division's operator. */
  readonly division: Place;
  /** Absent if it is the code itself. */
  readonly dividend?: number;
  readonly divisor: number;
}

export interface Outline {
  /** `main` is the first. */
  readonly routines: readonly Routine[];
  readonly accesses: readonly Access[];
  readonly polls: readonly Poll[];
  readonly lostScales: readonly LostScale[];
  /** Whether `main` ends in a loop that does nothing. */
  readonly mainIdles: boolean;
}

export function testsIn(condition: Condition): Test[] {
  if (condition.kind === "unknown") return [];
  return condition.kind === "test" ? [condition] : condition.of.flatMap(testsIn);
}
