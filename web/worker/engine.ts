// The simulator's side of the page. It runs in a worker, so that nothing the firmware does can freeze the page.

import { expose, transfer } from "comlink";
import { buffersOf } from "../../src/analysis/index.ts";
import type { SourceFile } from "../../src/core/index.ts";
import { InputError, NEVER } from "../../src/core/index.ts";
import { type Decoded, decode, formatDecoded, readPasted } from "../../src/decode/index.ts";
import type { Finding } from "../../src/findings/index.ts";
import { type Plan, type PlanRequest, plan } from "../../src/plan/index.ts";
import { BuildCache, memoryFileSystem } from "../../src/project/index.ts";
import type { RecordedRun } from "../../src/report/index.ts";
import { htmlReport, PLAIN, REPORT_CONVERSIONS, streamCsv } from "../../src/report/index.ts";
import { parseSysclk, SettingError } from "../../src/settings/index.ts";
import { recordingChannels } from "../../src/signals/index.ts";
import type { SimulationOptions, Workspace } from "../../src/simulation/index.ts";
import { exportVcd, recordRun, Simulation } from "../../src/simulation/index.ts";
import { debugging, debugRun } from "./debugging.ts";
import { edited } from "./edited.ts";
import { breathe, SLICE_MS } from "./slices.ts";
import { fromScenario, openFiles, toScenario } from "./workspaces.ts";

/** A trace that was asked for and could not be had. */
export interface Untraced {
  readonly entry: string;
  readonly problem: string;
}

export interface Outcome {
  readonly run: RecordedRun;
  readonly sources: readonly SourceFile[];
  /** Names that can be traced. */
  readonly traceable: readonly string[];
  readonly untraced: readonly Untraced[];
  readonly plant: Pick<NonNullable<Simulation["plant"]>, "values"> | undefined;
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

interface Prepared {
  readonly simulation: Simulation;
  readonly options: SimulationOptions;
  readonly untraced: readonly Untraced[];
}

const LARGEST_EXPORT = 256 * 2 ** 20;
const cache = new BuildCache();
let latest = 0;
let stopped = 0;

/** A traced name that an edit has removed must not stop the run. */
function prepare(workspace: Workspace, untraced: readonly Untraced[] = []): Prepared {
  const { files, cwd, settings } = workspace;
  const options = { ...settings, prove: false, files: memoryFileSystem(files, cwd), cache };
  try {
    return { simulation: new Simulation(options), options, untraced };
  } catch (error) {
    if (!(error instanceof SettingError)) throw error;
    const { setting, entry = "", problem } = error;
    if ((setting !== "watch" && setting !== "probes") || !settings[setting]?.includes(entry)) throw error;
    const rest = { ...settings, [setting]: settings[setting].filter((name) => name !== entry) };
    return prepare({ ...workspace, settings: rest }, [...untraced, { entry, problem }]);
  }
}

/** Gives nothing if a later run has taken its place. */
async function run(id: number, workspace: Workspace, from: number): Promise<Outcome | Problem | undefined> {
  latest = id;
  await breathe();
  if (latest !== id) return undefined;
  try {
    const { simulation, options, untraced } = prepare(workspace);
    const finish = recordRun(simulation, { from });
    for (let slice = 0; !simulation.runFor(SLICE_MS) && stopped !== id; slice++) {
      if (slice % 8 === 0) postMessage({ progress: { id, share: simulation.progress } satisfies Progress });
      await breathe();
      if (latest !== id) return undefined;
    }
    const recorded = finish(simulation.report());
    const { sources, program } = simulation.firmware;
    if (program) debugRun(options, recorded.trace.end);
    const plant = simulation.plant && { values: simulation.plant.values };
    const outcome: Outcome = { run: recorded, sources, traceable: simulation.variableNames(), untraced, plant };
    return transfer(outcome, buffersOf(recorded.trace));
  } catch (error) {
    if (error instanceof SettingError)
      return { problem: error.message, at: `${error.setting} ${error.entry ?? ""}`.trim() };
    return { problem: error instanceof InputError ? error.message : `internal error: ${error}` };
  }
}

/** `until` is where the user stopped the run, if they did. */
async function toEnd(simulation: Simulation, until: number = NEVER): Promise<void> {
  // A stopped run ended on a heartbeat, and the shortest slice is one heartbeat.
  for (let breath = 0; simulation.now < until && !simulation.runFor(0); ) {
    if (performance.now() < breath) continue;
    await breathe();
    breath = performance.now() + SLICE_MS;
  }
}

async function exportText(workspace: Workspace, kind: "csv" | "vcd", until?: number): Promise<Blob> {
  const { simulation } = prepare(workspace);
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
  await toEnd(simulation, until);
  finish?.();
  return new Blob([...parts, waiting]);
}

async function exportReport(workspace: Workspace, script: string, styles: string, until?: number): Promise<string> {
  const { simulation } = prepare(workspace);
  const finish = recordRun(simulation, { conversions: REPORT_CONVERSIONS });
  await toEnd(simulation, until);
  return htmlReport({ title: workspace.title, run: finish(simulation.report()) }, script, styles);
}

/** The run's findings with their proofs. It does not pause. */
function prove(workspace: Workspace): Finding[] {
  const { simulation } = prepare(workspace);
  return simulation.run().findings.map((finding) => simulation.prove(finding));
}

/** `text` has what is left beside the fields and the findings, which the page lays out itself. */
function decodePasted(pasted: string, sysclk: string): Decoded & { readonly text: string } {
  const decoded = decode(readPasted(pasted, "the paste"), parseSysclk(sysclk));
  return { ...decoded, text: formatDecoded({ ...decoded, registers: [] }, { ...PLAIN, width: 76 }, false) };
}

const engine = {
  ...{ run, exportText, exportReport, fromScenario, toScenario, openFiles, decodePasted, recordingChannels },
  ...debugging,
  ...edited,
  prove,
  plan: (request: PlanRequest): Plan => plan(request),
  cancel(): void {
    latest = 0;
  },
  /** Ends a run where it is, with what it has. */
  stop(id: number): void {
    stopped = id;
  },
};

export type Engine = typeof engine;

expose(engine);
