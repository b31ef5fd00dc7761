// How drafts become findings: silencing, consequences and order.

import { NO_SITE, type Place } from "../core/index.ts";
import { CATALOGUE, type FindingCode } from "./catalogue.ts";
import type { RunContext } from "./context.ts";
import type { Finding } from "./finding.ts";
import type { Draft } from "./rule.ts";
import { seconds, sentences } from "./wording.ts";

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
    line: place?.line ?? null,
    column: place?.column ?? null,
    sourceLine: sourceLine ?? null,
    time: draft.time ?? null,
    count: draft.count ?? 1,
    estimated: margin !== undefined,
    margin: margin ?? null,
  };
}

export function worstFirst(a: Finding, b: Finding): number {
  return SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity) || (a.time ?? 0) - (b.time ?? 0);
}

/** A comment that names no code silences them all. Any other words after it are the author's reason. */
function silences(line: string | undefined, code: FindingCode): boolean {
  const words = COMMENT.exec(line ?? "")?.[1].match(/[\w-]+/g);
  return words !== undefined && (words === null || words.includes(code));
}

function isSilenced(context: RunContext, code: FindingCode, place: Place | undefined): boolean {
  if (!place) return false;
  const above = context.sourceLine(place.file, place.line - 1) ?? "";
  const standsAlone = /^\s*\/[/*]/.test(above);
  return silences(context.sourceLine(place.file, place.line), code) || (standsAlone && silences(above, code));
}

export function finish(drafts: readonly Draft[], context: RunContext): Finding[] {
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
      return toFinding(draft, place, place && context.sourceLine(place.file, place.line));
    });
  return findings.sort(worstFirst);
}
