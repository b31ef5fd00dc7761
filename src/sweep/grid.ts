// The runs of a sweep: every combination of the varied values, on each chip.

import { InputError } from "../core/index.ts";
import type { RunSettings } from "../settings/index.ts";
import { type Axis, MOST_RUNS, withValue } from "./axis.ts";

export interface Point {
  /** Its place in the whole sweep, whatever the shard. */
  readonly index: number;
  readonly seed: number;
  /** The varied values, by name. */
  readonly values: Readonly<Record<string, string>>;
  readonly settings: RunSettings;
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
