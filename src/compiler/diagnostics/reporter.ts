import type { Diagnostic, Place, SourceFile } from "../../core/index.ts";
import { LIMITS } from "./limits.ts";

type Details = Pick<Diagnostic, "fix" | "missing">;

/** Thrown to give up a statement or declaration whose fault has been reported. One object, as it needs no stack. */
export const ABANDON: Error = new Error("abandoned after a compile error");

/** Thrown to give up the unit, once a limit is passed. */
export const REFUSE: Error = new Error("refused past a limit");

const LONGEST_TEXT = 500;

/** Firmware text, made fit for a terminal. */
function printable(text: string): string {
  const clipped = text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}...` : text;
  return clipped.replace(/(?!\t)\p{Cc}/gu, "\ufffd");
}

/** Collects the diagnostics of one unit. */
export class Reporter {
  readonly diagnostics: Diagnostic[] = [];
  /** Counts every report, shown or not. */
  reports: number = 0;
  /** Above 0 in code that never runs, such as the operand of `sizeof`. Warnings are dropped there. */
  unevaluated: number = 0;
  /** Set after a header was not found, since what follows is most likely a consequence. */
  muted: boolean = false;
  private readonly files: Map<string, { source: SourceFile; lines?: string[] }> = new Map();
  private readonly seen: Set<string> = new Set();
  private readonly counts: Record<Diagnostic["severity"], number> = { error: 0, warning: 0 };

  addFile(source: SourceFile): void {
    if (!this.files.has(source.path)) this.files.set(source.path, { source });
  }

  /** What our own headers declare gives way to the firmware's, since TI's older headers lack many of the names. */
  isBuiltIn(place: Place): boolean {
    return this.files.get(place.file)?.source.builtIn === true;
  }

  warning(place: Place, message: string, details?: Details): void {
    this.reports++;
    if (this.unevaluated > 0 || this.isBuiltIn(place)) return;
    this.add("warning", LIMITS.warningsShown, place, message, details);
  }

  error(place: Place, message: string, details?: Details): void {
    this.reports++;
    this.add("error", LIMITS.errorsShown, place, message, details);
  }

  /** Reports an error and abandons the construct. */
  fail(place: Place, message: string, details?: Details): never {
    this.error(place, message, details);
    throw ABANDON;
  }

  /** Reports that the source has more than `limit` of `what`, and abandons the unit. */
  refuse(place: Place, limit: number, what: string, fix?: string): never {
    const message = `more than ${String(limit).replace(/\B(?=(\d{3})+$)/g, ",")} ${what}, which is the limit`;
    this.record("error", place, message, fix === undefined ? undefined : { fix });
    throw REFUSE;
  }

  private add(severity: Diagnostic["severity"], most: number, place: Place, message: string, details?: Details): void {
    if (this.muted || this.counts[severity] > most) return;
    // A name that is missing is missing everywhere, so once is enough.
    const key = details?.missing ? message : `${place.file}:${place.line}:${message}`;
    if (this.seen.has(key)) return;
    this.seen.add(key);
    if (this.counts[severity]++ < most) this.record(severity, place, message, details);
    else this.record(severity, place, `further ${severity}s in this unit are not shown`);
  }

  private record(severity: Diagnostic["severity"], place: Place, message: string, details?: Details): void {
    const file = this.files.get(place.file);
    if (file) file.lines ??= file.source.text.slice(0, LIMITS.fileCharacters).split("\n");
    const line = file?.lines?.[place.line - 1];
    const quoted = line === undefined ? {} : { sourceLine: printable(line) };
    this.diagnostics.push({ severity, message: printable(message), place, ...quoted, ...details });
  }
}

/** Runs `action`, and gives `undefined` if it throws `signal`. */
export function attempt<T>(signal: Error, action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (error !== signal) throw error;
    return undefined;
  }
}
