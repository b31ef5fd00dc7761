// One page that holds a run and the code to show it.

import { pack } from "../analysis/index.ts";
import type { Signal, Term } from "../signals/index.ts";
import type { RecordedRun } from "./recorded-run.ts";

/** The conversions that a report keeps, so that it is small enough to mail. */
export const REPORT_CONVERSIONS = 20_000;

export interface SavedReport {
  readonly title: string;
  readonly run: RecordedRun;
}

const POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:";

/** Drops the part of each recording that plays after the kept window. */
function trimmed(signal: Signal, span: number): Signal {
  const cut = (term: Term): Term => {
    if (term.kind !== "recording") return term;
    const end = term.times.findIndex((time) => time > span) + 1 || term.times.length;
    return { ...term, times: term.times.slice(0, end), volts: term.volts.slice(0, end) };
  };
  return { ...signal, terms: signal.terms.map(cut) };
}

/** Everything from the firmware is inside the packed data, so none of it can be taken for markup. */
export function htmlReport({ title, run }: SavedReport, script: string, styles: string): string {
  const span = run.trace.to - (run.report.firstConversion ?? run.trace.to);
  const signals = new Map([...run.signals].map(([pin, signal]) => [pin, trimmed(signal, span)]));
  const saved: SavedReport = { title, run: { ...run, signals } };
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>adc2833x report</title>
<link rel="icon" href="data:,">
<style>${styles}</style>
</head>
<body>
<noscript>This report draws itself with JavaScript. It loads nothing from the network.</noscript>
<script type="text/plain" id="run">${pack(saved)}</script>
<script>${script.replace(/<(?=\/script|!--)/gi, "\\x3C")}</script>
</body>
</html>
`;
}
