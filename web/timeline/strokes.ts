// The shapes that several lanes share.

import type { Painter } from "../drawing/painter.ts";
import { drawCrowd } from "./dense.ts";

/** A track of 0 and 1, with 0.5 for high impedance. */
export interface Levels {
  readonly time: Float64Array;
  readonly level: Float64Array;
}

const rises = new WeakMap<Float64Array, Float64Array>();

export function risesOf({ time, level }: Levels): Float64Array {
  const found = rises.get(time) ?? time.filter((_, row) => level[row] === 1);
  rises.set(time, found);
  return found;
}

/** A logic trace, shaded while high. It is low before its first row, and holds its last level to the end. */
export function drawEdges(painter: Painter, { time, level }: Levels, top: number, height: number): void {
  const colour = painter.palette.muted;
  const high = top + 3;
  const swing = height - 7;
  const [start, firstEdge] = [painter.x(-Infinity), painter.x(time[0] ?? Infinity)];
  painter.fill(start, high + swing, firstEdge - start, 1, colour);
  painter.columns(time, (first, last) => {
    const x = Math.floor(painter.x(time[first]));
    const length = Math.floor(painter.x(time[last + 1] ?? Infinity)) - x;
    if (last > 0 || level[0] !== 0) painter.fill(x, high, 1, swing + 1, colour);
    if (level[last] === 1) painter.fill(x, high, length, swing, colour, 0.14);
    painter.fill(x, Math.round(high + swing * (1 - level[last])), length, 1, colour);
  });
}

export function drawLevels(painter: Painter, track: Levels, top: number, height: number): void {
  const crowd = { times: risesOf(track), colour: () => painter.palette.faint };
  drawCrowd(painter, crowd, top, height, () => drawEdges(painter, track, top, height));
}

/** A labelled box for each stretch at level 1. */
export function drawActivity(painter: Painter, track: Levels, top: number, height: number, label: string): void {
  const { time, level } = track;
  const colour = painter.palette.accent;
  drawCrowd(painter, { times: risesOf(track), colour: () => colour }, top, height, () =>
    painter.columns(time, (first, last) => {
      if (level[last] === 1) painter.box(time[last], time[last + 1] ?? Infinity, top + 3, height - 6, colour, [label]);
      else if (last > first) painter.fill(Math.floor(painter.x(time[first])), top + 3, 1, height - 6, colour, 0.8);
    }),
  );
}

export interface Tick {
  readonly colour: string;
  /** Longest first. */
  readonly labels: readonly string[];
}

export interface Ticks {
  readonly tracks: readonly Float64Array[];
  readonly bursts?: boolean;
  /** With 2, ticks take turns in an upper and a lower row, which doubles the room for labels. */
  readonly rows?: number;
  describe(track: number, row: number): Tick;
}

function drawEachTick(painter: Painter, { tracks, rows = 1, describe }: Ticks, top: number, height: number): void {
  const columns = new Map<number, [track: number, row: number]>();
  const levelOf = (track: number): number => track % rows;
  for (const [track, times] of tracks.entries())
    painter.columns(times, (first) =>
      columns.set(Math.floor(painter.x(times[first])) * rows + levelOf(track), [track, first]),
    );
  const next: number[] = Array(rows).fill(painter.right + 7);
  const each = (height - 4) / rows;
  for (const [key, [track, row]] of [...columns].sort(([a], [b]) => b - a)) {
    const { colour, labels } = describe(track, row);
    const level = levelOf(track);
    const x = (key - level) / rows;
    const room = next[level] - x;
    next[level] = Math.min(x, next[level]);
    const y = top + 2 + level * each;
    painter.fill(x, y + 1, room > 6 ? 2 : 1, each - 2, colour);
    const label = x >= painter.left - 5 && painter.fitting(labels, room - 12);
    if (label) painter.text(label, x + 5, y + each / 2, painter.palette.text);
  }
}

const mergers = new WeakMap<readonly Float64Array[], Float64Array>();

function merged(tracks: readonly Float64Array[]): Float64Array {
  let all = mergers.get(tracks);
  if (!all) {
    all = new Float64Array(tracks.reduce((sum, { length }) => sum + length, 0));
    let filled = 0;
    for (const times of tracks) {
      all.set(times, filled);
      filled += times.length;
    }
    mergers.set(tracks, all.sort());
  }
  return all;
}

/** A tick for each row of several tracks, labelled where there is room before the next. */
export function drawTicks(painter: Painter, ticks: Ticks, top: number, height: number): void {
  const { tracks, bursts, describe } = ticks;
  const isSingle = tracks.length === 1;
  const colour = (row: number): string => (isSingle && !bursts ? describe(0, row).colour : painter.palette.faint);
  drawCrowd(painter, { times: isSingle ? tracks[0] : merged(tracks), bursts, colour }, top, height, () =>
    drawEachTick(painter, ticks, top, height),
  );
}
