// One run of a sweep, in a worker thread.

import { workerData } from "node:worker_threads";
import { BuildCache } from "../project/index.ts";
import { readScenario } from "../scenario/index.ts";
import { simulate } from "../simulation/index.ts";
import type { Point } from "../sweep/index.ts";
import { type RunRecord, recordRun } from "../sweep/index.ts";
import { diskFileSystem } from "./disk.ts";

export interface SweepSetUp {
  readonly strict: boolean;
  readonly scenario?: { readonly file: string; readonly text: string };
}

// The pool puts its own data first.
const { strict, scenario: given }: SweepSetUp = workerData[1];
const scenario = given && readScenario(given.text, given.file);
const cache = new BuildCache();

export default function runPoint(point: Point): RunRecord {
  return recordRun(point, simulate({ ...point.settings, files: diskFileSystem(), cache }), strict, scenario);
}
