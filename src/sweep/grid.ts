// The runs of a sweep: every combination of the varied values, on each chip.

import type { SourceFile } from "../core/index.ts";
import { InputError, PINS, parsePin, parseQuantity } from "../core/index.ts";
import type { RunSettings } from "../settings/index.ts";

export interface Axis {
  /** A pin, or else a macro. */
  readonly name: string;
  readonly isPin: boolean;
  readonly values: readonly string[];
}

export interface Point {
  /** Its place in the whole sweep, whatever the shard. */
  readonly index: number;
  readonly seed: number;
  /** The varied values, by name. */
  readonly values: Readonly<Record<string, string>>;
  readonly settings: RunSettings;
}

const MOST_RUNS = 100_000;
const PIN = /^(?:ADCIN)?[AB][0-7]$/i;

function expandRange(text: string, isPin: boolean): string[] {
  const range = /^([^:()/\\]+?)\.\.([^:()/\\]+)(?::(.+))?$/.exec(text);
  if (!range) return [text];
  const [from, to, step] = [range[1], range[2], range[3] ?? "1"].map((part) => parseQuantity(part, isPin ? "V" : ""));
  const steps = Math.floor((to - from) / step + 1e-9);
  if (!(steps >= 0 && steps < MOST_RUNS)) {
    throw new InputError(`"${text}" must reach its end in fewer than ${MOST_RUNS} steps; write it like 0..3:0.5`);
  }
  // In C, 1 and 1.0 divide differently, so a range of fractions gives floating constants throughout.
  const floating =
    !isPin && range.slice(1).some((part = "") => part.includes(".") || !Number.isInteger(parseQuantity(part || 0, "")));
  return Array.from({ length: steps + 1 }, (_, i) => {
    const value = Number((from + i * step).toFixed(12));
    return floating && Number.isInteger(value) ? value.toFixed(1) : String(value);
  });
}

/** Reads `NAME=A,B,C` or `NAME=FROM..TO[:STEP]`. */
export function parseAxis(text: string): Axis {
  const parts = /^\s*([A-Za-z_]\w*)\s*=(.+)$/.exec(text);
  if (!parts) throw new InputError(`--vary ${text}: write it like WINDOW=0,3,7 or A0=0..3:0.5`);
  const isPin = PIN.test(parts[1]);
  const items = parts[2].split(/,(?![^(]*\))/).map((item) => item.trim());
  if (items.includes("")) throw new InputError(`--vary ${text}: a value is missing`);
  return {
    name: isPin ? PINS[parsePin(parts[1])] : parts[1],
    isPin,
    values: items.flatMap((item) => expandRange(item, isPin)),
  };
}

/** A macro that the firmware never mentions, or defines for itself, would give the same run every time. */
export function checkMacros(axes: readonly Axis[], sources: readonly SourceFile[]): void {
  for (const { name } of axes.filter(({ isPin }) => !isPin)) {
    const users = sources.filter(({ text }) => new RegExp(`\\b${name}\\b`).test(text));
    if (users.length === 0) throw new InputError(`--vary ${name}: this is neither a pin nor a macro of the firmware`);
    const guarded = users.some(({ text }) => new RegExp(`^\\s*#\\s*(?:el)?if.*\\b${name}\\b`, "m").test(text));
    const definer = users.find(({ text }) => new RegExp(`^\\s*#\\s*define\\s+${name}\\b`, "m").test(text));
    if (definer && !guarded) {
      throw new InputError(`--vary ${name} has no effect until its #define is inside #ifndef ${name}`, definer.path);
    }
  }
}

function withValue(settings: RunSettings, { name, isPin }: Axis, value: string): RunSettings {
  if (isPin) return { ...settings, inputs: { ...settings.inputs, [name]: value } };
  const others = (settings.defines ?? []).filter((define) => define.split("=")[0] !== name);
  return { ...settings, defines: [...others, `${name}=${value}`] };
}

/** The seeds count up from that of `base`. */
export function gridPoints(base: RunSettings, axes: readonly Axis[], chips: number): Point[] {
  const total = axes.reduce((product, { values }) => product * values.length, chips);
  if (total > MOST_RUNS) throw new InputError(`that is ${total} runs, and a sweep makes at most ${MOST_RUNS}`);
  const repeated = axes.find(({ name }, i) => axes.findIndex((axis) => axis.name === name) < i);
  if (repeated) throw new InputError(`--vary ${repeated.name} is given twice; put all its values in one list`);

  let combinations: Pick<Point, "values" | "settings">[] = [{ values: {}, settings: base }];
  for (const axis of axes) {
    combinations = combinations.flatMap(({ values, settings }) =>
      axis.values.map((value) => ({
        values: { ...values, [axis.name]: value },
        settings: withValue(settings, axis, value),
      })),
    );
  }
  return combinations.flatMap(({ values, settings }, i) =>
    Array.from({ length: chips }, (_, chip) => {
      const seed = (base.seed ?? 1) + chip;
      return { index: i * chips + chip, seed, values, settings: { ...settings, seed } };
    }),
  );
}

/** The points of shard `i/n`, dealt out in turn. */
export function shardOf(points: readonly Point[], shard: string): Point[] {
  const [, part, parts] = (/^(\d+)\/(\d+)$/.exec(shard.trim()) ?? []).map(Number);
  if (!(part >= 1 && part <= parts)) throw new InputError(`--shard ${shard}: write it like 2/4, counting from 1`);
  return points.filter(({ index }) => index % parts === part - 1);
}
