import * as z from "zod";
import { seconds } from "../core/index.ts";
import { exitStatus, numbersIn, type Report, STOP_REASONS } from "../report/index.ts";
import { checkScenario, type Scenario } from "../scenario/index.ts";
import type { Point } from "./grid.ts";

export const runRecordSchema = z.object({
  index: z.int(),
  seed: z.int(),
  values: z.record(z.string(), z.string()),
  stop: z.enum(STOP_REASONS),
  /** The exit status that the run would have had alone. */
  status: z.int(),
  /** The codes of its errors and warnings, and the expectations that it failed. */
  problems: z.array(z.string()),
  /** The largest difference between a code and the ideal one. */
  codeError: z.number(),
  measures: z.array(z.tuple([z.string(), z.number()])),
  /** Of the measures that have one, by name. `%` is a share, from 0 to 1. The first shards had none. */
  units: z.record(z.string(), z.string()).optional(),
});

/** What a sweep keeps of one run. */
export type RunRecord = z.infer<typeof runRecordSchema>;

type Measure = readonly [name: string, value: number, unit?: string];

/** Of one watched array or struct, so that a buffer does not swamp the summary. */
const MOST_NUMBERS = 64;

function variableMeasures(name: string, report: Report): Measure[] {
  const numbers = numbersIn(name, report.variables[name]);
  if (numbers.length <= MOST_NUMBERS) return numbers;
  const values = numbers.map(([, value]) => value);
  return [
    [`${name} min`, values.reduce((a, b) => Math.min(a, b))],
    [`${name} mean`, values.reduce((a, b) => a + b) / values.length],
    [`${name} max`, values.reduce((a, b) => Math.max(a, b))],
  ];
}

/** A span's times are part of its name only where they tell it from another. */
function spanMeasures(spans: Report["plant"]): Measure[] {
  return spans.flatMap((span) => {
    const { name, unit, from, to } = span;
    const isShared = spans.some((other) => other !== span && other.name === name);
    const label = isShared ? name + `@${seconds(from)}..${seconds(to)}`.replaceAll(" ", "") : name;
    return (["mean", "min", "max", "rms"] as const).flatMap((key): Measure[] => {
      const value = span[key];
      return value === null ? [] : [[`${label} ${key}`, value, unit]];
    });
  });
}

export function recordRun(
  { index, seed, values }: Point,
  report: Report,
  strict: boolean,
  scenario?: Scenario,
): RunRecord {
  const measures: Measure[] = [
    ...spanMeasures([...report.plant, ...report.over]),
    ...report.results.map(({ register, mean }): Measure => [`ADCRESULT${register} mean`, mean]),
    ...Object.keys(report.variables).flatMap((name) => variableMeasures(name, report)),
    ...report.interrupts.map(({ handler, vector, load }): Measure => [`${handler} load on ${vector}`, load, "%"]),
  ];
  const failed = (scenario ? checkScenario(scenario, report).checks : []).filter(({ passed }) => !passed);
  const problems = [
    ...report.findings.filter(({ severity }) => severity !== "note").map(({ code }) => code),
    ...failed.map(({ subject, expected }) => `expected ${subject}: ${expected}`),
    ...measures.filter(([, value]) => !Number.isFinite(value)).map(([name]) => `${name} is not finite`),
  ];
  return {
    index,
    seed,
    values,
    stop: report.stop.reason,
    status: Math.max(exitStatus(report, strict), failed.length > 0 ? 1 : 0),
    problems: [...new Set(problems)],
    codeError: Math.max(0, ...report.pins.flatMap(({ error }) => [-error.min, error.max])),
    measures: measures.flatMap(([name, value]): [string, number][] => (Number.isFinite(value) ? [[name, value]] : [])),
    units: Object.fromEntries(measures.flatMap(([name, , unit]) => (unit ? [[name, unit]] : []))),
  };
}
