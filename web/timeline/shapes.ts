// The ways in which a value runs through time, and how each is drawn.

import { rowAt, type Track } from "../../src/analysis/index.ts";
import { CODES, clamp, FULL_SCALE_VOLTS, type Voltage } from "../../src/core/index.ts";
import { extremes } from "../drawing/extremes.ts";
import { corners, type Painter, type Vertical } from "../drawing/painter.ts";
import type { Span } from "../drawing/span.ts";
import { SAME_INSTANT } from "./lane.ts";

export interface Shape {
  /** NaN where it has no value. */
  at(time: number): number;
  range(span: Span): Span;
  draw(painter: Painter, y: Vertical, colour: string): void;
}

const POINTS_PER_PIXEL = { least: 6, most: 48 };
const CROWDED_ROWS = 2000;
const GOLDEN_RATIO = 0.618033988749895;

function rowsAcross(times: Float64Array, { from, to }: Span): [first: number, last: number] {
  return [Math.max(0, rowAt(times, from)), rowAt(times, to)];
}

/** Each value holds until the next, and the last to `end`. */
export function held(times: Float64Array, values: Float64Array, end: number): Shape {
  let points: [Float64Array, Float64Array] | undefined;
  return {
    at: (time) => values[rowAt(times, time + SAME_INSTANT)] ?? Number.NaN,
    range: (span) => extremes(values, ...rowsAcross(times, span)),
    draw(painter, y, colour) {
      points ??= corners(times, end, (row) => values[row]);
      painter.line(...points, y, colour);
    },
  };
}

/** Straight lines between points. */
export function joined({ time: times, value: values }: Track<"plant">): Shape {
  const at = (time: number): number => {
    const row = rowAt(times, time);
    if (row < 0 || row === times.length - 1) return values[Math.max(0, row)];
    return values[row] + ((values[row + 1] - values[row]) * (time - times[row])) / (times[row + 1] - times[row]);
  };
  return {
    at,
    range(span) {
      const { from, to } = extremes(values, rowAt(times, span.from) + 1, rowAt(times, span.to));
      const ends = [at(span.from), at(span.to)];
      return { from: Math.min(from, ...ends), to: Math.max(to, ...ends) };
    },
    draw: (painter, y, colour) => painter.line(times, values, y, colour),
  };
}

/** `detail` is the interval at which it must be looked at to be drawn. */
export function computed(voltage: Voltage, detail: number = Infinity): Shape {
  // Uneven points keep a fast input from aliasing into a slow one that is not there.
  const pointsIn = ({ from, to }: Span, count: number): Float64Array =>
    Float64Array.from({ length: count }, (_, i) => from + ((i + ((i * i * GOLDEN_RATIO) % 1)) * (to - from)) / count);
  return {
    at: voltage,
    range: (span) => extremes(pointsIn(span, 2000).map(voltage)),
    draw(painter, y, colour) {
      const each = Math.ceil(clamp(painter.pixel / detail, POINTS_PER_PIXEL.least, POINTS_PER_PIXEL.most));
      const times = pointsIn(painter.span, Math.ceil(painter.width) * each);
      painter.line(times, times.map(voltage), y, colour);
    },
  };
}

/** A recording is drawn from its own rows where those crowd, so that a spike of one row still shows. */
export function played(voltage: Voltage, rows: Float64Array, start: number): Shape {
  const smooth = computed(voltage);
  let whole: Shape | undefined;
  const shapeFor = ({ from, to }: Span): Shape => {
    if (rowAt(rows, to - start) - rowAt(rows, from - start) < CROWDED_ROWS) return smooth;
    if (!whole) {
      // It holds its ends for ever.
      const time = new Float64Array(rows.length + 2).map((_, i) => (i === 0 ? 0 : start + (rows[i - 1] ?? 1e6)));
      whole = joined({ time, value: time.map(voltage) });
    }
    return whole;
  };
  return {
    at: voltage,
    range: (span) => shapeFor(span).range(span),
    draw: (painter, y, colour) => shapeFor(painter.span).draw(painter, y, colour),
  };
}

export interface Sampling {
  readonly pin: number;
  readonly track: Track<"samples">;
  /** Where on the curve a code puts its sample. */
  level(code: number): number;
}

export const voltsOf = (code: number): number => ((code + 0.5) * FULL_SCALE_VOLTS) / CODES;

/**
 * A marker at the level that each code stands for. A stem shows where that is not what was there. With `joinsCrowd`,
 * samples too dense for markers are a line, which shows where in a ripple they fall.
 */
export function sampled(shape: Shape, samplings: readonly Sampling[], joinsCrowd: boolean = false): Shape {
  const draw = (painter: Painter, y: Vertical, colour: string): void => {
    shape.draw(painter, y, colour);
    for (const { pin, track, level } of samplings) {
      const { time, code } = track;
      const room = painter.width / Math.max(1, painter.rowsInView(time));
      if (room < 5 && joinsCrowd) painter.line(time, code, (each) => y(level(each)), colour);
      if (room < 5) continue;
      const radius = clamp(room / 5, 1.6, 3.6);
      painter.columns(time, (_, row) => {
        const [x, read] = [painter.x(time[row]), y(level(code[row]))];
        painter.fill(x - 0.5, read, 1, y(shape.at(time[row])) - read, colour);
        if (radius > 3) painter.marker(x, read, radius + 1.5, painter.palette.surface, pin >= 8);
        painter.marker(x, read, radius, colour, pin >= 8);
      });
    }
  };
  const range = (span: Span): Span => {
    const levels = samplings.flatMap(({ track, level }) => {
      const { from, to } = extremes(track.code, rowAt(track.time, span.from) + 1, rowAt(track.time, span.to));
      return from <= to ? [level(from), level(to)] : [];
    });
    const { from, to } = shape.range(span);
    return { from: Math.min(from, ...levels), to: Math.max(to, ...levels) };
  };
  return { ...shape, draw, range };
}
