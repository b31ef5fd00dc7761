import { createHash } from "node:crypto";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { decodeText, InputError } from "../../core/index.ts";
import { formatJson, formatReport } from "../../report/index.ts";
import type { RunSettings } from "../../settings/index.ts";
import { Simulation } from "../../simulation/index.ts";
import type { RunRecord } from "../../sweep/index.ts";
import {
  type Axis,
  blameAxis,
  checkMacros,
  formatSweep,
  gridPoints,
  mergeShards,
  type Point,
  parseAxis,
  type SweepReport,
  shardOf,
  summarise,
} from "../../sweep/index.ts";
import { diskFileSystem } from "../disk.ts";
import { Interruption } from "../drive.ts";
import { packageRoot } from "../package-root.ts";
import { expandFiles, type Job, readJob, readUserFile, type SettingFlags, wholeNumber } from "../run-settings.ts";
import type { SweepSetUp } from "../sweep-worker.ts";
import { Progress, print, terminalStyle } from "../terminal.ts";

interface SweepFlags extends SettingFlags {
  readonly chips?: string;
  readonly vary?: string[];
  readonly shard?: string;
  readonly merge?: boolean;
  readonly jobs?: string;
  readonly json?: boolean;
  readonly strict?: boolean;
}

const USUAL_CHIPS = 100;
const SHARD_SIZE_LIMIT = 256 * 2 ** 20;

async function runAll(points: readonly Point[], setUp: SweepSetUp, jobs: number): Promise<[RunRecord[], number?]> {
  const threads = Math.max(1, Math.min(jobs, points.length));
  const filename = join(packageRoot(), "dist/bin/sweep-worker.cjs");
  const { Tinypool } = await import("tinypool");
  const pool = new Tinypool({ filename, minThreads: threads, maxThreads: threads, workerData: setUp });
  const progress = new Progress();
  const records: RunRecord[] = [];
  const waiting = points.values();
  let interrupt = (): void => {};
  const interruption = new Interruption(() => interrupt());
  const work = async (): Promise<void> => {
    for (const point of waiting) {
      records.push(await pool.run(point).catch((error: Error) => Promise.reject(aboutPoint(point, error))));
      progress.show(records.length / points.length, `${records.length} of ${points.length} runs`);
    }
  };
  try {
    await new Promise<unknown>((resolve, reject) => {
      interrupt = () => resolve(undefined);
      Promise.all(Array.from({ length: threads }, work)).then(resolve, reject);
    });
    return [[...records], interruption.status];
  } finally {
    progress.clear();
    await pool.destroy();
  }
}

/** An error loses its class on the way out of a worker. */
function aboutPoint({ values, seed }: Point, error: Error): Error {
  const names = [...Object.entries(values).map(([name, value]) => `${name}=${value}`), `seed ${seed}`];
  return new InputError(`the run with ${names.join(", ")} failed: ${error.message}`);
}

function show(report: SweepReport, json: boolean | undefined): number {
  print(json ? formatJson(report) : formatSweep(report, terminalStyle()));
  return report.runs.reduce((status, run) => Math.max(status, run.status), 0);
}

/** Builds one run here, so that a mistake common to all is reported once, in full. */
function firstRun({ settings }: Point, job: Job, axes: readonly Axis[]): Simulation {
  try {
    return new Simulation({ ...settings, files: diskFileSystem() });
  } catch (error) {
    throw job.locate(blameAxis(error, axes));
  }
}

export async function sweep(sources: readonly string[], flags: SweepFlags): Promise<number> {
  if (flags.merge) {
    const texts = expandFiles(sources).map((file) => [file, decodeText(readUserFile(file, SHARD_SIZE_LIMIT))] as const);
    return show(mergeShards(texts), flags.json);
  }
  const job = await readJob(sources, flags);
  const axes = (flags.vary ?? []).map(parseAxis);
  const chips =
    flags.chips === undefined ? (axes.length > 0 ? 1 : USUAL_CHIPS) : wholeNumber("--chips", flags.chips, 1);
  // Ideal chips are all alike, so a sweep over chips means typical ones unless told otherwise.
  const chip = job.settings.chip ?? (chips > 1 ? "typical" : "ideal");
  const base: RunSettings = { ...job.settings, chip };
  const points = gridPoints(base, axes, chips);
  const mine = flags.shard === undefined ? points : shardOf(points, flags.shard);
  const jobs = flags.jobs === undefined ? availableParallelism() : wholeNumber("--jobs", flags.jobs, 1);

  const first = firstRun(points[0], job, axes);
  if (!first.firmware.program) {
    print(flags.json ? formatJson(first.report()) : formatReport(first.report(), terminalStyle()));
    return 2;
  }
  checkMacros(axes, first.firmware.sources, first.variableNames());

  const identity = [base, axes, chips, first.firmware.sources.map(({ text }) => text)];
  const id = createHash("sha256").update(JSON.stringify(identity)).digest("hex").slice(0, 16);
  const scenario = job.scenario && { file: job.scenario.file, text: job.scenario.text };
  const [runs, interrupted] = await runAll(mine, { strict: flags.strict === true, scenario }, jobs);
  const status = show(summarise({ id, chip, total: points.length, runs }), flags.json);
  return interrupted ?? status;
}
