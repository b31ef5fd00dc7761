import * as z from "zod";
import { InputError } from "../core/index.ts";
import { type RunRecord, runRecordSchema } from "./record.ts";

/** What it takes to repeat one run. */
export type RunKey = Pick<RunRecord, "seed" | "values">;

export interface Spread {
  readonly name: string;
  /** Empty for a code or a variable. `%` is a share, from 0 to 1. */
  readonly unit: string;
  /** The runs that gave this measure. */
  readonly runs: number;
  readonly min: number;
  readonly mean: number;
  readonly max: number;
  readonly deviation: number;
  readonly minAt: RunKey;
  readonly maxAt: RunKey;
}

const shardSchema = z.object({
  format: z.literal(1),
  /** The same for all shards of one sweep. */
  id: z.string(),
  chip: z.string(),
  /** The runs in the whole sweep. */
  total: z.int(),
  runs: z.array(runRecordSchema),
});

type Shard = z.infer<typeof shardSchema>;

export interface SweepReport extends Shard {
  readonly spreads: readonly Spread[];
  readonly problems: readonly { problem: string; runs: number; first: RunKey }[];
  /** The run that fails worst, or else strays furthest from the ideal codes. Null if all are clean and exact. */
  readonly worst: (RunKey & Pick<RunRecord, "codeError" | "problems">) | null;
}

const keyOf = ({ seed, values }: RunRecord): RunKey => ({ seed, values });

function grouped<T>(entries: readonly (readonly [string, T])[]): [string, T[]][] {
  const groups = new Map<string, T[]>();
  for (const [name, entry] of entries) {
    if (!groups.has(name)) groups.set(name, []);
    groups.get(name)?.push(entry);
  }
  return [...groups];
}

/** A shard with no units is older than they are, and then only a load had one. */
function unitOf(name: string, { units }: RunRecord): string {
  if (!units) return / load on /.test(name) ? "%" : "";
  return Object.hasOwn(units, name) ? units[name] : "";
}

function spread(name: string, samples: readonly { value: number; run: RunRecord }[]): Spread {
  const lowest = samples.reduce((a, b) => (b.value < a.value ? b : a));
  const highest = samples.reduce((a, b) => (b.value > a.value ? b : a));
  // Summing from the lowest value keeps equal values free of rounding error.
  const mean = lowest.value + samples.reduce((sum, { value }) => sum + (value - lowest.value), 0) / samples.length;
  const variance = samples.reduce((sum, { value }) => sum + (value - mean) ** 2, 0) / samples.length;
  return {
    name,
    unit: unitOf(name, lowest.run),
    runs: samples.length,
    min: lowest.value,
    mean,
    max: highest.value,
    deviation: Math.sqrt(variance),
    minAt: keyOf(lowest.run),
    maxAt: keyOf(highest.run),
  };
}

/** The order of `runs` does not matter, so shards and cores cannot change the result. */
export function summarise({ id, chip, total, runs: given }: Omit<Shard, "format">): SweepReport {
  const runs = given.toSorted((a, b) => a.index - b.index);
  const samples = runs.flatMap((run) => run.measures.map(([name, value]) => [name, { value, run }] as const));
  const problems = runs.flatMap((run) => run.problems.map((problem) => [problem, run] as const));
  const [worst] = runs
    .filter((run) => run.problems.length > 0 || run.codeError > 0)
    .sort((a, b) => b.status - a.status || b.problems.length - a.problems.length || b.codeError - a.codeError);
  return {
    format: 1,
    id,
    chip,
    total,
    spreads: grouped(samples).map(([name, group]) => spread(name, group)),
    problems: grouped(problems).map(([problem, group]) => ({ problem, runs: group.length, first: keyOf(group[0]) })),
    worst: worst ? { ...keyOf(worst), codeError: worst.codeError, problems: worst.problems } : null,
    runs,
  };
}

function readShard(file: string, text: string): Shard {
  try {
    return shardSchema.parse(JSON.parse(text));
  } catch {
    throw new InputError("this is not the output of `adc2833x sweep --json`", file);
  }
}

/** Joins the `--json` outputs of a sweep's shards, given by file name. */
export function mergeShards(texts: readonly (readonly [file: string, text: string])[]): SweepReport {
  const shards = texts.map(([file, text]) => ({ file, ...readShard(file, text) }));
  const [first] = shards;
  const stranger = shards.find(({ id }) => id !== first.id);
  if (stranger) throw new InputError(`this is from another sweep than ${first.file}`, stranger.file);
  const runs = [...new Map(shards.flatMap((shard) => shard.runs.map((run) => [run.index, run]))).values()];
  if (runs.length !== first.total) {
    throw new InputError(`these shards hold ${runs.length} of the sweep's ${first.total} runs; give them all`);
  }
  return summarise({ ...first, runs });
}
