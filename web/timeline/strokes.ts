// The shapes that several lanes share.

import { rowAt } from "../../src/analysis/index.ts";
import type { Painter } from "../drawing/painter.ts";

/** A track of 0 and 1, with 0.5 for high impedance. */
export interface Levels {
  readonly time: Float64Array;
  readonly level: Float64Array;
}

/** A logic trace, shaded while high. It is low before its first row, and holds its last level to the end. */
export function drawLevels(painter: Painter, { time, level }: Levels, top: number, height: number): void {
  const colour = painter.palette.muted;
  const high = top + 3;
  const swing = height - 7;
  const [start, firstEdge] = [painter.x(-Infinity), painter.x(time[0] ?? Infinity)];
  painter.fill(start, high + swing, firstEdge - start, 1, colour);
  painter.columns(time, (first, last) => {
    const x = Math.floor(painter.x(time[first]));
    const length = Math.floor(painter.x(time[last + 1] ?? Infinity)) - x;
    const isEdge = last > 0 || level[0] !== 0;
    if (isEdge) painter.fill(x, high, 1, swing + 1, colour, length > 1 ? 1 : 0.4);
    if (length <= 1) return;
    if (level[last] === 1) painter.fill(x, high, length, swing, colour, 0.14);
    painter.fill(x, Math.round(high + swing * (1 - level[last])), length, 1, colour);
  });
}

/** A labelled box for each stretch at level 1. */
export function drawActivity(
  painter: Painter,
  { time, level }: Levels,
  top: number,
  height: number,
  label: string,
): void {
  const colour = painter.palette.accent;
  painter.columns(time, (first, last) => {
    if (level[last] === 1) painter.box(time[last], time[last + 1] ?? Infinity, top + 3, height - 6, colour, [label]);
    else if (last > first) painter.fill(Math.floor(painter.x(time[first])), top + 3, 1, height - 6, colour, 0.55);
  });
}

export interface Tick {
  readonly colour: string;
  /** Longest first. */
  readonly labels: readonly string[];
}

/** A tick for each row of several tracks, labelled where there is room before the next. */
export function drawTicks(
  painter: Painter,
  tracks: readonly Float64Array[],
  top: number,
  height: number,
  describe: (track: number, row: number) => Tick,
): void {
  const columns = new Map<number, [track: number, row: number]>();
  for (const [track, times] of tracks.entries())
    painter.columns(times, (_, last) => columns.set(Math.floor(painter.x(times[last])), [track, last]));
  const xs = Float64Array.from(columns.keys()).sort();
  for (const [x, [track, row]] of columns) {
    const { colour, labels } = describe(track, row);
    const room = (xs[rowAt(xs, x) + 1] ?? Infinity) - x;
    painter.fill(x, top + 3, room > 6 ? 2 : 1, height - 6, colour, room > 1 ? 1 : 0.55);
    const label = painter.fitting(labels, room - 7);
    if (label) painter.text(label, x + 5, top + height / 2, painter.palette.text);
  }
}
