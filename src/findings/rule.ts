// What a rule is: a class that declares its codes, listens to events from its constructor, and hands in drafts.

import type { Place, Site } from "../core/index.ts";
import type { Halt } from "../cpu/index.ts";
import type { FindingCode } from "./catalogue.ts";
import type { Cure } from "./cures/cure.ts";
import type { Severity } from "./finding.ts";

export interface Kind {
  readonly severity: Severity;
  readonly summary: string;
}

export const error = (summary: string): Kind => ({ severity: "error", summary });
export const warning = (summary: string): Kind => ({ severity: "warning", summary });
export const note = (summary: string): Kind => ({ severity: "note", summary });

export interface Draft extends Cure {
  readonly code: FindingCode;
  readonly message: string;
  readonly why: string;
  readonly manual?: string;
  /** The line to change. */
  readonly site?: Site;
  /** In place of `site`, for what is not a statement. */
  readonly place?: Place;
  /** Another line involved, where a comment silences the finding too. */
  readonly alsoAt?: Site;
  readonly time?: number;
  readonly count?: number;
  /** Given if the finding hangs on estimated CPU time. */
  readonly margin?: number;
  /** It would be wrong if code that was skipped or stubbed between these times did what the firmware seems to leave out. */
  readonly doubt?: readonly [from: number, to: number];
  /** The findings that this one would merely follow from. */
  readonly causes?: readonly FindingCode[];
}

export interface Rule {
  /** `stop` is absent at a pause. */
  drafts(stop: Halt | undefined): Iterable<Draft>;
}
