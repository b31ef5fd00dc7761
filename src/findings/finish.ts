// How drafts become findings: silencing, consequences and order.

import { NO_SITE, type NotModelled, type Place } from "../core/index.ts";
import { CATALOGUE, type FindingCode } from "./catalogue.ts";
import type { RunContext } from "./context.ts";
import { applyChanges, editsBetween } from "./cures/edits.ts";
import type { Edit, Finding } from "./finding.ts";
import type { Draft } from "./rule.ts";
import type { Run } from "./run.ts";
import { list, seconds, sentences } from "./wording.ts";

export type TextOf = (file: string) => string | undefined;

const SEVERITIES = ["error", "warning", "note"];
const COMMENT = /adc2833x-ignore\b(.*)/;

export function toFinding(draft: Draft, place?: Place, sourceLine?: string): Finding {
  const { code, margin } = draft;
  const estimate = margin !== undefined && `This hangs on estimated CPU time; the margin is ${seconds(margin)}.`;
  return {
    code,
    severity: CATALOGUE[code].severity,
    message: sentences(draft.message, estimate),
    why: draft.why,
    fix: draft.fix,
    manual: draft.manual ?? null,
    file: place?.file ?? null,
    line: place?.line || null,
    column: place?.column || null,
    sourceLine: sourceLine ?? null,
    time: draft.time ?? null,
    count: draft.count ?? 1,
    estimated: margin !== undefined,
    margin: margin ?? null,
    flags: draft.flags ?? [],
  };
}

/** The finding with its cure as edits, where every change can be placed. `textOf` gives a file as it was run. */
export function withEdits(finding: Finding, { changes = [] }: Draft, textOf: TextOf | undefined): Finding {
  const placed = changes.filter((change) => change !== undefined);
  if (!textOf || placed.length === 0 || placed.length < changes.length) return finding;
  const edits: Edit[] = [];
  for (const file of new Set(placed.map(({ place }) => place.file))) {
    const before = textOf(file);
    const after =
      before === undefined
        ? before
        : applyChanges(
            before,
            placed.filter(({ place }) => place.file === file),
          );
    if (before === undefined || after === undefined) return finding;
    edits.push(...editsBetween(file, before, after));
  }
  return edits.length > 0 ? { ...finding, edits } : finding;
}

/** What the finding would not survive, if it hangs on code that did not really run. */
function doubts({ doubt }: Draft, notModelled: readonly NotModelled[]): string | false {
  const during = notModelled.filter(({ time }) => doubt && time >= doubt[0] && time <= doubt[1]);
  const skipped = during.filter(({ kind, subject }) => kind === "ignored" && /\(\)$|assembly/.test(subject));
  const stubs = during.filter(({ kind }) => kind === "stub");
  const names = (uses: readonly NotModelled[]): string => list([...new Set(uses.map(({ subject }) => subject))]);
  const parts = [
    skipped.length > 0 && `skips ${names(skipped)}`,
    stubs.length > 0 && `has only a stub for ${names(stubs)}`,
  ];
  return (
    parts.some(Boolean) &&
    `This may be wrong: the simulator ${parts.filter(Boolean).join(" and ")}, which the firmware relies on before that.`
  );
}

/** Errors and warnings in the order in which they happened, and notes in the catalogue's, which has the most useful first. */
export function worstFirst(a: Finding, b: Finding): number {
  const rank = ({ severity, code }: Finding): number =>
    severity === "note" ? Object.keys(CATALOGUE).indexOf(code) : 0;
  return (
    SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity) ||
    rank(a) - rank(b) ||
    (a.time ?? 0) - (b.time ?? 0)
  );
}

/** A comment that names no code silences them all. Other words are its reason, but one with a hyphen may be a misspelt code. */
function silences(line: string | undefined, code: FindingCode): boolean {
  const words = COMMENT.exec(line ?? "")?.[1].split(/[^\w-]+/);
  const named = words?.filter((word) => /\w-\w/.test(word) || Object.hasOwn(CATALOGUE, word));
  return named !== undefined && (named.length === 0 || named.includes(code));
}

function isSilenced(context: RunContext, code: FindingCode, place: Place | undefined): boolean {
  if (!place) return false;
  const above = context.sourceLine(place.file, place.line - 1) ?? "";
  const standsAlone = /^\s*\/[/*]/.test(above);
  return silences(context.sourceLine(place.file, place.line), code) || (standsAlone && silences(above, code));
}

export function finish(drafts: readonly Draft[], { context, notModelled }: Run, textOf?: TextOf): Finding[] {
  const placeOf = (draft: Draft): Place | undefined =>
    draft.place ?? context.place(draft.site || draft.alsoAt || NO_SITE);
  const wanted = drafts.filter((draft) => {
    const places = [placeOf(draft), context.place(draft.alsoAt ?? NO_SITE)];
    return !context.ignore.includes(draft.code) && !places.some((place) => isSilenced(context, draft.code, place));
  });
  // Silencing a cause silences the warnings that follow from it, but never an error.
  const follows = ({ code, causes = [] }: Draft): boolean =>
    (CATALOGUE[code].severity === "error" ? wanted : drafts).some((other) => causes.includes(other.code));
  const findings = wanted
    .filter((draft) => !follows(draft))
    .map((draft) => {
      const place = placeOf(draft);
      const message = sentences(draft.message, doubts(draft, notModelled));
      return withEdits(
        toFinding({ ...draft, message }, place, place && context.sourceLine(place.file, place.line)),
        draft,
        textOf,
      );
    });
  return findings.sort(worstFirst);
}
