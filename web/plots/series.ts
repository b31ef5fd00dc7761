import { rowAt } from "../../src/analysis/index.ts";
import { extremes } from "../drawing/extremes.ts";
import { contains, lengthOf, padded, type Span } from "../drawing/span.ts";
import type { Chart } from "./Plot.tsx";

export interface Series {
  readonly name: string;
  readonly hue: number;
  readonly xs: Float64Array;
  readonly ys: Float64Array;
  /** Samples get markers where there is room. A value that holds until it changes gets none. */
  readonly marker?: "dot" | "square";
}

function rangeInView(series: readonly Series[], view: Span): Span {
  const ranges = series.map(({ xs, ys }) =>
    extremes(ys, Math.max(0, rowAt(xs, view.from)), Math.min(xs.length - 1, rowAt(xs, view.to) + 1)),
  );
  const range = { from: Math.min(...ranges.map(({ from }) => from)), to: Math.max(...ranges.map(({ to }) => to)) };
  if (!Number.isFinite(lengthOf(range))) return { from: 0, to: 1 };
  // Whole numbers need room for whole ticks.
  const whole = Number.isInteger(range.from) && Number.isInteger(range.to);
  if (lengthOf(range) === 0 || (whole && lengthOf(range) < 4)) return { from: range.from - 3, to: range.to + 3 };
  return padded(range, 0.05);
}

function readingAt({ name, xs, ys, marker }: Series, at: number): string[] {
  const before = rowAt(xs, at);
  const row = marker && (before < 0 || xs[before + 1] - at < at - xs[before]) ? before + 1 : before;
  return row < 0 ? [] : [`${name}  ${Number.isInteger(ys[row]) ? ys[row] : Number(ys[row].toPrecision(6))}`];
}

/** The part of a chart that draws and reads lines. `cursor` gives the place of a mark on the horizontal axis. */
export function lines(
  series: readonly Series[],
  heading: (at: number) => string,
  cursor?: () => number,
): Pick<Chart, "values" | "draw" | "read"> {
  return {
    values: (view) => rangeInView(series, view),
    read: (at) => [heading(at), series.flatMap((each) => readingAt(each, at)).join("\n")],
    draw(painter, y) {
      const { palette } = painter;
      const at = cursor?.();
      if (at !== undefined && contains(painter.span, at))
        painter.fill(Math.floor(painter.x(at)), 0, 1, painter.context.canvas.height, palette.accent, 0.6);
      for (const { xs, ys, hue, marker } of series) {
        painter.line(xs, ys, y, palette.hues[hue]);
        if (!marker || painter.rowsInView(xs) > painter.width / 7) continue;
        painter.columns(xs, (row) =>
          painter.marker(painter.x(xs[row]), y(ys[row]), 2.5, palette.hues[hue], marker === "square"),
        );
      }
    },
  };
}
