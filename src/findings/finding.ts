import type { FindingCode } from "./catalogue.ts";

/** An error is certain from TI's documents. A warning is probably a bug, or hangs on estimated CPU time. */
export type Severity = "error" | "warning" | "note";

/** A flag of the command line, as in `{ flag: "--gpio", value: "20=0@6ms" }`. */
export interface Flag {
  readonly flag: string;
  readonly value: string;
}

/** Replaces `remove` whole lines from `line` on. */
export interface Edit {
  readonly file: string;
  readonly line: number;
  readonly remove: number;
  readonly insert: readonly string[];
}

export interface Finding {
  readonly code: FindingCode;
  readonly severity: Severity;
  /** What happened, with the run's own numbers. One paragraph. */
  readonly message: string;
  /** Why it matters; empty for a compiler's message. */
  readonly why: string;
  /** The C to type, with any advice as comments, or a sentence where C is not the cure. May be several lines or none. */
  readonly fix: string;
  /** The section of TI's documents, such as `SPRU812A, 1.4`. */
  readonly manual: string | null;
  /** The write that caused it or the read that suffered; null where no line is to blame. */
  readonly file: string | null;
  readonly line: number | null;
  readonly column: number | null;
  /** The text of that line. */
  readonly sourceLine: string | null;
  /** Seconds from entry to `main` at the first occurrence; null if there was no run. */
  readonly time: number | null;
  readonly count: number;
  /** Whether it hangs on estimated CPU time. The message then says so too. */
  readonly estimated: boolean;
  /** For an estimated finding, the seconds by which the firmware was too early or too late. */
  readonly margin: number | null;
  /** The flags that `fix` suggests. */
  readonly flags: readonly Flag[];
  /** With `prove`, where the fix is an edit. Their lines count in the files as they were run. */
  readonly edits?: readonly Edit[];
  /** The run was repeated with the edits, the finding went, and no error or warning came. */
  readonly proved?: boolean;
  /** What became of that run, in a sentence. */
  readonly proof?: string;
}
