// The plant's probes and the variables of `over`, as a table.

import type { SpanSummary } from "../../analysis/index.ts";
import { formatQuantity, seconds } from "../../core/index.ts";
import { type Style, table } from "./layout.ts";
import { BARS } from "./measurements.ts";

const SPARKLINE_WIDTH = 24;

function sparkline({ trend, min, max }: SpanSummary): string {
  if (min === null || max === null || trend.length === 0) return "";
  const range = max - min;
  return Array.from({ length: SPARKLINE_WIDTH }, (_, i) => {
    const value = trend[Math.floor(((i + 0.5) * trend.length) / SPARKLINE_WIDTH)];
    const share = range > 1e-5 * Math.abs(max) ? Math.max(0, Math.min(1, (value - min) / range)) : 0.45;
    return BARS[Math.round(share * (BARS.length - 1))];
  }).join("");
}

function row(span: SpanSummary): string[] {
  const { name, unit, from, to, min, mean, max, rms, last } = span;
  // Rounding error, or what leaks through a switch that is off, would otherwise read as picoamperes.
  const least = 1e-6 * Math.max(Math.abs(min ?? 0), Math.abs(max ?? 0));
  const show = (value: number | null): string => {
    if (value === null) return "-";
    const shown = Math.abs(value) < least ? 0 : value;
    return unit === "V" || unit === "A"
      ? formatQuantity(shown, unit)
      : `${Number(shown.toPrecision(4))} ${unit}`.trim();
  };
  return [name, `${seconds(from)} to ${seconds(to)}`, ...[min, mean, max, rms, last].map(show), sparkline(span)];
}

export function spanTable(spans: readonly SpanSummary[], style: Style): string[] {
  return table(["Probe", "Span", ">Min", ">Mean", ">Max", ">RMS", ">Last", "Course"], spans.map(row), style);
}
