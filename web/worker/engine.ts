// The simulator's side of the page. It runs in a worker, so that nothing the firmware does can freeze the page.

import { expose, transfer } from "comlink";
import { buffersOf } from "../../src/analysis/index.ts";
import type { SourceFile } from "../../src/core/index.ts";
import { InputError } from "../../src/core/index.ts";
import { type Plan, type PlanRequest, plan } from "../../src/plan/index.ts";
import { BuildCache, memoryFileSystem } from "../../src/project/index.ts";
import type { RecordedRun } from "../../src/report/index.ts";
import { htmlReport, REPORT_CONVERSIONS, streamCsv } from "../../src/report/index.ts";
import { SettingError } from "../../src/settings/index.ts";
import type { Workspace } from "../../src/simulation/index.ts";
import { exportVcd, recordRun, Simulation } from "../../src/simulation/index.ts";
import { fromScenario, openFiles, toScenario } from "./workspaces.ts";

export interface Outcome {
  readonly run: RecordedRun;
  readonly sources: readonly SourceFile[];
  readonly variables: readonly string[];
}

/** Why there was no run. */
export interface Problem {
  readonly problem: string;
  /** The setting at fault and its entry, such as `inputs A0`. */
  readonly at?: string;
}

export interface Progress {
  readonly id: number;
  readonly share: number;
}

const SLICE_MS = 15;
const LARGEST_EXPORT = 256 * 2 ** 20;
const cache = new BuildCache();
const breathing = new MessageChannel();
let latest = 0;

/** Lets the page's next message in. A timer would add 4 ms each time. */
function breathe(): Promise<unknown> {
  return new Promise((resume) => {
    breathing.port1.addEventListener("message", resume, { once: true });
    breathing.port1.start();
    breathing.port2.postMessage(0);
  });
}

/** A watched variable that an edit has removed must not stop the run. */
function prepare({ files, cwd, settings }: Workspace): Simulation {
  try {
    return new Simulation({ ...settings, files: memoryFileSystem(files, cwd), cache });
  } catch (error) {
    if (!(error instanceof SettingError && error.setting === "watch")) throw error;
    const watch = settings.watch?.filter((name) => name !== error.entry);
    return prepare({ format: 1, title: "", files, cwd, settings: { ...settings, watch } });
  }
}

/** Gives nothing if a later run has taken its place. */
async function run(id: number, workspace: Workspace, from: number): Promise<Outcome | Problem | undefined> {
  latest = id;
  await breathe();
  if (latest !== id) return undefined;
  try {
    const simulation = prepare(workspace);
    const finish = recordRun(simulation, { from });
    while (!simulation.runFor(SLICE_MS)) {
      postMessage({ progress: { id, share: simulation.progress } satisfies Progress });
      await breathe();
      if (latest !== id) return undefined;
    }
    const recorded = finish(simulation.report());
    return transfer(
      { run: recorded, sources: simulation.firmware.sources, variables: simulation.variableNames() },
      buffersOf(recorded.trace),
    );
  } catch (error) {
    if (error instanceof SettingError)
      return { problem: error.message, at: `${error.setting} ${error.entry ?? ""}`.trim() };
    return { problem: error instanceof InputError ? error.message : `internal error: ${error}` };
  }
}

async function toEnd(simulation: Simulation): Promise<void> {
  while (!simulation.runFor(SLICE_MS)) await breathe();
}

async function exportText(workspace: Workspace, kind: "csv" | "vcd"): Promise<Blob> {
  const simulation = prepare(workspace);
  const parts: Blob[] = [];
  let waiting = "";
  const write = (text: string): void => {
    waiting += text;
    if (waiting.length < 2 ** 20) return;
    if (parts.push(new Blob([waiting])) * 2 ** 20 > LARGEST_EXPORT)
      throw new InputError("that file would pass 256 MiB: shorten the run, or use the command line");
    waiting = "";
  };
  const finish = kind === "vcd" ? exportVcd(simulation, write) : undefined;
  if (kind === "csv") streamCsv(simulation.events.adc, write);
  await toEnd(simulation);
  finish?.();
  return new Blob([...parts, waiting]);
}

async function exportReport(workspace: Workspace, script: string, styles: string): Promise<string> {
  const simulation = prepare(workspace);
  const finish = recordRun(simulation, { conversions: REPORT_CONVERSIONS });
  await toEnd(simulation);
  return htmlReport({ title: workspace.title, run: finish(simulation.report()) }, script, styles);
}

const engine = {
  ...{ run, exportText, exportReport, fromScenario, toScenario, openFiles },
  plan: (request: PlanRequest): Plan => plan(request),
  cancel(): void {
    latest = 0;
  },
};

export type Engine = typeof engine;

expose(engine);
