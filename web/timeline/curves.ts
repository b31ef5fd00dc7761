// Everything in a run that is a value through time: the plant's quantities, variables, pins, codes and duty cycles.

import { rowAt, type Track } from "../../src/analysis/index.ts";
import { CODES, clamp, FULL_SCALE_VOLTS, PINS, restingVolts, type Voltage } from "../../src/core/index.ts";
import type { RecordedRun } from "../../src/report/index.ts";
import { toVoltage } from "../../src/signals/index.ts";
import { extremes } from "../drawing/extremes.ts";
import { corners, type Painter, type Vertical } from "../drawing/painter.ts";
import { hueOfPin } from "../drawing/palette.ts";
import type { Span } from "../drawing/span.ts";
import { formatValue } from "../names.ts";
import { type Moments, SAME_INSTANT } from "./lane.ts";
import type { Levels } from "./strokes.ts";

export const FAMILIES = ["Plant", "Variables", "Pins", "Codes", "Duty"] as const;

interface Shape {
  /** NaN where it has no value. */
  at(time: number): number;
  range(span: Span): Span;
  draw(painter: Painter, y: Vertical, colour: string): void;
}

export interface Curve extends Shape {
  /** Unique, and the same in the next run. */
  readonly id: string;
  readonly name: string;
  readonly family: (typeof FAMILIES)[number];
  readonly unit: string;
  readonly hue: number;
  readonly square?: boolean;
  /** Its scale, unless it is fitted to the view. */
  readonly usual?: Span;
  readonly moments: readonly Moments[];
}

const POINTS_PER_PIXEL = 6;
const GOLDEN_RATIO = 0.618033988749895;
const HUES = 8;

function rowsAcross(times: Float64Array, { from, to }: Span): [first: number, last: number] {
  return [Math.max(0, rowAt(times, from)), rowAt(times, to)];
}

/** Each value holds until the next, and the last to `end`. */
function held(times: Float64Array, values: Float64Array, end: number): Shape {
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
function joined({ time: times, value: values }: Track<"plant">): Shape {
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

function computed(voltage: Voltage): Shape {
  // Uneven points keep a fast input from aliasing into a slow one that is not there.
  const pointsIn = ({ from, to }: Span, count: number): Float64Array =>
    Float64Array.from({ length: count }, (_, i) => from + ((i + ((i * i * GOLDEN_RATIO) % 1)) * (to - from)) / count);
  return {
    at: voltage,
    range: (span) => extremes(pointsIn(span, 2000).map(voltage)),
    draw(painter, y, colour) {
      const times = pointsIn(painter.span, Math.ceil(painter.width) * POINTS_PER_PIXEL);
      painter.line(times, times.map(voltage), y, colour);
    },
  };
}

interface Sampling {
  readonly pin: number;
  readonly track: Track<"samples">;
  /** Where on the curve a code puts its sample. */
  level(code: number): number;
}

const voltsOf = (code: number): number => ((code + 0.5) * FULL_SCALE_VOLTS) / CODES;

/**
 * A marker at the level that each code stands for. A stem shows where that is not what was there. With `joinsCrowd`,
 * samples too dense for markers are a line, which shows where in a ripple they fall.
 */
function sampled(shape: Shape, samplings: readonly Sampling[], joinsCrowd: boolean = false): Shape {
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

function plantCurves({ trace, plant }: RecordedRun): Curve[] {
  return (plant?.quantities ?? []).flatMap(({ name, unit }, i) => {
    const track = trace.plant.get(name);
    if (!track) return [];
    const samplings = (plant?.sensors ?? []).flatMap(({ pin, of, gain, offset }): Sampling[] => {
      const samples = of === name && gain !== 0 && trace.samples.get(pin);
      return samples ? [{ pin, track: samples, level: (code) => (voltsOf(code) - offset) / gain }] : [];
    });
    const shape = joined(track);
    const moments = samplings.map(({ pin, track: { time, code }, level }) => ({
      times: time,
      say: (row: number) =>
        `${PINS[pin]} samples ${name}: code ${code[row]}, which stands for ${formatValue(level(code[row]), unit)}.`,
    }));
    const hue = samplings.length > 0 ? hueOfPin(samplings[0].pin) : (i + 4) % HUES;
    return [{ id: `plant ${name}`, name, family: "Plant", unit, hue, moments, ...sampled(shape, samplings, true) }];
  });
}

function variableCurves({ trace }: RecordedRun): Curve[] {
  return [...trace.variables].map(([name, { time, value }], i) => ({
    ...{ id: `variable ${name}`, name, family: "Variables", unit: "", hue: (i * 3 + 2) % HUES, moments: [] },
    ...held(time, value, trace.to),
  }));
}

/** An open pin has no voltage to draw. */
function pinShape({ trace, signals, seed, report, plant }: RecordedRun, channel: number): Shape | undefined {
  const [given, driven] = [signals.get(channel), trace.plant.get(plant?.pins.get(channel) ?? "")];
  if (driven) return joined(driven);
  if (!given) return computed(() => restingVolts(channel));
  const start = { seconds: report.firstConversion ?? Infinity };
  return given.open ? undefined : computed(toVoltage(given, { seed, channel, start }));
}

function pinCurves(run: RecordedRun): Curve[] {
  const channels = [...new Set([...run.trace.samples.keys(), ...run.signals.keys()])].sort((a, b) => a - b);
  return channels.flatMap((pin) => {
    const [shape, track] = [pinShape(run, pin), run.trace.samples.get(pin)];
    if (!shape) return [];
    const { from, to } = track ? extremes(track.volts) : { from: 0, to: 0 };
    const curve: Curve = {
      ...{ id: `pin ${pin}`, name: PINS[pin], family: "Pins", unit: "V", hue: hueOfPin(pin), square: pin >= 8 },
      usual: { from: Math.min(0, from), to: Math.max(FULL_SCALE_VOLTS, to) },
      moments: [],
      ...sampled(shape, track ? [{ pin, track, level: voltsOf }] : []),
    };
    return [curve];
  });
}

function codeCurves({ trace }: RecordedRun): Curve[] {
  return [...trace.samples].map(([pin, track]) => ({
    ...{ id: `code ${pin}`, name: `${PINS[pin]} code`, family: "Codes", unit: "codes", moments: [] },
    ...{ hue: hueOfPin(pin), square: pin >= 8 },
    ...sampled(held(track.time, track.code, trace.to), [{ pin, track, level: (code) => code }]),
  }));
}

/** From each rising edge to the next. */
function dutyOf({ time, level }: Levels, end: number): Shape {
  const rises = Float64Array.from(time.keys()).filter((row) => level[row] === 1);
  const until = (i: number): number => time[rises[i + 1]] ?? end;
  const starts = rises.map((row) => time[row]);
  const duty = rises.map((row, i) => (100 * ((time[row + 1] ?? end) - time[row])) / (until(i) - time[row]));
  // The run's end cuts the last period short, unless the output had stopped.
  const last = rises.length - 1;
  const isCut = last > 0 && end - starts[last] < 1.5 * (starts[last] - starts[last - 1]);
  return held(starts.subarray(0, isCut ? last : last + 1), duty, end);
}

function dutyCurves({ trace }: RecordedRun): Curve[] {
  const switching = [...trace.outputs].filter(([, { time }]) => time.length > 4);
  return switching
    .toSorted(([a], [b]) => a.localeCompare(b))
    .map(([output, track], i) => {
      let shape: Shape | undefined;
      const made = (): Shape => {
        shape ??= dutyOf(track, trace.to);
        return shape;
      };
      return {
        ...{
          id: `duty ${output}`,
          name: `${output} duty`,
          family: "Duty",
          unit: "%",
          hue: (i + 5) % HUES,
          moments: [],
        },
        at: (time) => made().at(time),
        range: (span) => made().range(span),
        draw: (painter, y, colour) => made().draw(painter, y, colour),
      };
    });
}

export function curvesOf(run: RecordedRun): Curve[] {
  return [plantCurves, variableCurves, pinCurves, codeCurves, dutyCurves].flatMap((make) => make(run));
}
