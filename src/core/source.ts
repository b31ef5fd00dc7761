import type { Family } from "./families.ts";

/** A place in the firmware's text. Lines and columns count from 1. */
export interface Place {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** An index into a program's table of places, which is cheaper to pass around than the place. */
export type Site = number;

/** Before `main`, or an action from outside the firmware. */
export const NO_SITE: Site = 0;

export interface SourceFile {
  /** As shown to the user, with forward slashes. */
  readonly path: string;
  /** Decoded, with `\n` line ends. */
  readonly text: string;
  /** One of our own headers or support files. Findings point at the user's call into it, never inside it. */
  readonly builtIn?: boolean;
}

/** A message from building the firmware. */
export interface Diagnostic {
  readonly severity: "error" | "warning";
  readonly message: string;
  readonly place?: Place;
  /** The text of the line at `place`. */
  readonly sourceLine?: string;
  readonly fix?: string;
  /** The name that could not be found, so that later stages can explain it better. */
  readonly missing?: {
    readonly kind: "header" | "identifier" | "member" | "definition" | "instruction" | "library";
    readonly name: string;
  };
  /** Given if the fault is that the firmware is for this other family. */
  readonly family?: Family;
}

/** A variable's contents. JSON has no infinity or NaN, and no exact 64-bit integers, so those are text. */
export type VariableValue = number | string | null | VariableValue[] | { [member: string]: VariableValue };

/** Starts the detail of a stop that is the simulator's lack, and no fault of the firmware. */
export const UNSUPPORTED = "Not supported: ";
