// Expectations through time: `plant` for its quantities, and `over` for variables.

import { InputError, seconds } from "../core/index.ts";
import type { Report } from "../report/index.ts";
import { parseSpanned } from "../settings/index.ts";
import { formatMeasure, readBound } from "./bounds.ts";
import type { Add, Verdict } from "./checks.ts";
import type { Bound, Expectations } from "./schema.ts";

type Span = NonNullable<Expectations["plant"]>[number];

const KINDS = [
  { key: "plant", setting: "probes" },
  { key: "over", setting: "over" },
] as const;
const STATISTICS = ["min", "mean", "max", "rms", "last", "ripple"] as const;
const UNITS: Readonly<Record<string, RegExp>> = {
  v: /\s*V$/,
  i: /\s*A$/,
  speed: /\s*rpm$/i,
  angle: /\s*rad$/,
  torque: /\s*N ?m$/,
};

const entryOf = ({ of, from = "", to = "" }: Span): string => (from === "" && to === "" ? of : `${of}@${from}..${to}`);

/** What the run must be asked for, so that its report has what these expectations look at. */
export function expectedSpans(expect: Expectations = {}): ((typeof KINDS)[number] & { readonly entries: string[] })[] {
  return KINDS.map((kind) => ({ ...kind, entries: expect[kind.key]?.map(entryOf) ?? [] })).filter(
    ({ entries }) => entries.length > 0,
  );
}

/** A bound may carry the quantity's own unit. */
function withoutUnit(bound: Bound, name: string): Bound {
  const unit = UNITS[/^(v|i|speed|angle|torque)[a-dq]?\(/.exec(name.toLowerCase())?.[1] ?? ""];
  const strip = <T>(value: T): T | string => (typeof value === "string" && unit ? value.replace(unit, "") : value);
  return typeof bound === "object"
    ? Object.fromEntries(Object.entries(bound).map(([key, value]) => [key, strip(value)]))
    : strip(bound);
}

function verdict(
  report: Report,
  key: "plant" | "over",
  span: Span,
  statistic: (typeof STATISTICS)[number],
  holds: (actual: number) => boolean,
): Verdict {
  const { name, from, to } = parseSpanned(entryOf(span));
  const end = Math.max(from, Math.min(to, report.stop.time));
  const row = report[key].find((each) => each.name === name && each.from === from && each.to === end);
  if (!row || row.min === null || row.max === null)
    return { actual: `none: the run stopped at ${seconds(report.stop.time)}`, passed: false };
  const value = statistic === "ripple" ? row.max - row.min : (row[statistic] as number);
  const cut = Number.isFinite(to) && end < to ? `, up to the stop at ${seconds(end)}` : "";
  return { actual: `${formatMeasure(value, "analog")} ${row.unit}`.trim() + cut, passed: holds(value) };
}

export function addSpans(add: Add, expect: Expectations): void {
  for (const { key } of KINDS) {
    for (const [index, span] of (expect[key] ?? []).entries()) {
      const subject = entryOf(span).replace(
        /@(.*)\.\.(.*)$/,
        (_, from, to) => `${from && ` from ${from}`}${to && ` to ${to}`}`,
      );
      if (STATISTICS.every((statistic) => span[statistic] === undefined)) {
        add([key, index], subject, span, () => {
          throw new InputError(`give a bound for one of ${STATISTICS.join(", ")}`);
        });
      }
      for (const statistic of STATISTICS) {
        add([key, index, statistic], `${statistic} of ${subject}`, span[statistic], (bound) => {
          const { text, holds } = readBound(withoutUnit(bound, parseSpanned(entryOf(span)).name), "analog");
          return { expected: text, check: (report) => verdict(report, key, span, statistic, holds) };
        });
      }
    }
  }
}
