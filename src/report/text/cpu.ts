// The CPU's part of the report: which program ran, the handlers' times and the profile.

import type { HandlerSummary } from "../../analysis/index.ts";
import { seconds } from "../../core/index.ts";
import type { Report } from "../report.ts";
import { counted, grouped, labelled, labelledProse, percent, printable, type Style, table } from "./layout.ts";

const PROFILE_ROWS = 25;

export function programLines({ binary }: Report, style: Style): string[] {
  if (!binary) return [];
  const why = binary.reason === null ? "" : `, in place of the source, which needs ${binary.reason}`;
  return labelledProse("Program", [`${binary.file}, as linked${why}`], style);
}

function marginText({ margin }: HandlerSummary, style: Style): string {
  if (margin === null) return "";
  return margin < 0 ? `, ${style.yellow(`${seconds(-margin)} past the next request`)}` : `, margin ${seconds(margin)}`;
}

/** To end the line of something whose rate did not hold to the end of the run. */
export function stopped(until: number | null, style: Style): string {
  return until === null ? "" : `, ${style.yellow(`none after ${seconds(until)}`)}`;
}

export function handlerLines({ interrupts }: Report, style: Style): string[] {
  const lines = interrupts.flatMap((summary) => {
    const { handler, vector, count, load, shortest, longest, latency, timing, until } = summary;
    const pass =
      shortest === null || seconds(shortest) === seconds(longest)
        ? seconds(longest)
        : `${seconds(shortest)} to ${seconds(longest)}`;
    const wait = latency === null ? "" : `, latency ${seconds(latency)}`;
    return [
      `${printable(handler)} on ${vector}, ${counted(count, "time")}, ${percent(load)} load${stopped(until, style)}`,
      `  takes ${pass}${wait}${marginText(summary, style)} ${style.dim(timing === "manual" ? "(by the manual)" : "(estimated)")}`,
    ];
  });
  return labelled("Handlers", lines, style);
}

export function profileTable({ profile }: Report, style: Style): string[] {
  const rows = profile
    .slice(0, PROFILE_ROWS)
    .map(({ function: name, cycles, share, calls }) => [
      printable(name),
      grouped(cycles),
      percent(share),
      calls ? grouped(calls) : "",
      calls ? grouped(Math.round(cycles / calls)) : "",
    ]);
  const more =
    profile.length > PROFILE_ROWS
      ? [style.dim(`... and ${profile.length - PROFILE_ROWS} more (--json has them all)`)]
      : [];
  return [...table(["Function", ">Own cycles", ">Share", ">Calls", ">Per call"], rows, style), ...more];
}
