// Everything in a run that is a value through time: the plant's quantities, variables, pins, codes and duty cycles.

import { FULL_SCALE_VOLTS, PINS, restingVolts } from "../../src/core/index.ts";
import type { RecordedRun } from "../../src/report/index.ts";
import { finestDetail, toVoltage } from "../../src/signals/index.ts";
import { extremes } from "../drawing/extremes.ts";
import { hueOfPin } from "../drawing/palette.ts";
import type { Span } from "../drawing/span.ts";
import { formatValue } from "../names.ts";
import type { Moments } from "./lane.ts";
import { computed, held, joined, played, type Sampling, type Shape, sampled, voltsOf } from "./shapes.ts";
import type { Levels } from "./strokes.ts";

export const FAMILIES = ["Plant", "Variables", "Pins", "Codes", "Duty"] as const;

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

const HUES = 8;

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
  if (given.open) return undefined;
  const voltage = toVoltage(given, { seed, channel, start });
  const recording = given.terms.find((term) => term.kind === "recording");
  const isPlain = given.terms.every((term) => term === recording || term.kind === "level");
  if (recording && isPlain && !recording.facts.logic) return played(voltage, recording.times, start.seconds);
  return computed(voltage, finestDetail(given));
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
