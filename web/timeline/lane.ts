import { rowAt } from "../../src/analysis/index.ts";
import type { Painter } from "../drawing/painter.ts";
import type { Curve } from "./curves.ts";

/** Things that happen in a lane. The cursors snap and step to them, and each can say what it is. */
export interface Moments {
  readonly times: Float64Array;
  say(row: number): string;
}

export interface Lane {
  readonly label: string;
  /** Lanes are shown and hidden by group. */
  readonly group: string;
  readonly height: number;
  /** Its share of any height to spare. */
  readonly stretch?: number;
  readonly moments: readonly Moments[];
  /** A lane of curves also draws in the margin, and so does its own clipping. */
  readonly curves?: readonly Curve[];
  draw(painter: Painter, top: number, height: number): void;
}

export interface Moment {
  readonly time: number;
  readonly text: string;
}

/** Two sums for one instant can differ in their last bits. Far below one CPU cycle. */
export const SAME_INSTANT = 1e-12;

function candidates(lanes: readonly Lane[], pick: (times: Float64Array) => number[]): Moment[] {
  return lanes
    .flatMap((lane) => lane.moments)
    .flatMap(({ times, say }) =>
      pick(times)
        .filter((row) => row >= 0 && row < times.length)
        .map((row) => ({ time: times[row], text: say(row) })),
    );
}

/** The moment nearest to `time`, with the texts of all that share its instant. */
function closest(found: readonly Moment[], time: number): Moment | undefined {
  const [best] = found.toSorted((a, b) => Math.abs(a.time - time) - Math.abs(b.time - time));
  if (!best) return undefined;
  const together = found.filter((moment) => Math.abs(moment.time - best.time) < SAME_INSTANT);
  return { time: best.time, text: [...new Set(together.map((moment) => moment.text))].join(" ") };
}

export function momentUpTo(lanes: readonly Lane[], time: number): Moment | undefined {
  const found = candidates(lanes, (times) => [rowAt(times, time + SAME_INSTANT)]);
  return closest(found, time);
}

export function momentBeside(lanes: readonly Lane[], time: number, direction: 1 | -1): Moment | undefined {
  const found = candidates(lanes, (times) => [rowAt(times, time + direction * SAME_INSTANT) + Number(direction > 0)]);
  return closest(found, time);
}

export function momentNear(lanes: readonly Lane[], time: number, within: number): Moment | undefined {
  const found = candidates(lanes, (times) => [rowAt(times, time), rowAt(times, time) + 1]);
  const near = closest(found, time);
  return near && Math.abs(near.time - time) <= within ? near : undefined;
}
