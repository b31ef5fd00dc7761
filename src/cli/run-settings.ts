// From SOURCE and the flags that `run`, `sweep` and `ui` share, to the settings of a run.

import { delimiter } from "node:path";
import { Option } from "commander";
import { decodeText, InputError } from "../core/index.ts";
import { expandPatterns, resolvePath } from "../project/index.ts";
import type { Scenario } from "../scenario/index.ts";
import {
  EVERY_SETTING,
  fromTexts,
  overlay,
  type RunSettings,
  readSettings,
  SETTINGS,
  SettingError,
} from "../settings/index.ts";
import { diskFileSystem, readStandardInput } from "./disk.ts";

/** What commander gives, by the flag's own name. */
export type SettingFlags = Readonly<Record<string, unknown>>;

export interface Job {
  readonly settings: RunSettings;
  readonly scenario?: Scenario;
  /** Restates an error about a setting in terms of its flag, or its line in the scenario. */
  locate(error: unknown): unknown;
}

/** Restates an error about a setting in terms of its flag. */
export function blameFlag(error: unknown): unknown {
  if (!(error instanceof SettingError)) return error;
  const entry = error.entry === undefined ? "" : ` ${error.entry}`;
  const [flag] = (SETTINGS[error.setting].flag ?? error.setting).split(" ");
  return new InputError(`${flag}${entry}: ${error.problem}`);
}

export function wholeNumber(flag: string, text: string, least: number): number {
  if (/^\d+$/.test(text.trim()) && Number(text) >= least) return Number(text);
  throw new InputError(`${flag}: "${text}" is not a whole number of ${least} or more`);
}

function flagSettings(flags: SettingFlags): RunSettings {
  try {
    const entries = EVERY_SETTING.flatMap(([name, { flag }]) => {
      const typed = flag && flags[new Option(flag).attributeName()];
      return typed === undefined ? [] : [[name, fromTexts(name, [typed].flat().map(String))]];
    });
    const settings: RunSettings = Object.fromEntries(entries);
    readSettings(settings);
    return settings;
  } catch (error) {
    throw blameFlag(error);
  }
}

export function expandFiles(paths: readonly string[]): string[] {
  return expandPatterns(paths, diskFileSystem());
}

export function readUserFile(path: string, limit: number): Uint8Array | string {
  const disk = diskFileSystem();
  try {
    return disk.read(resolvePath(disk.cwd, path), limit);
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.reason, path) : error;
  }
}

export async function loadScenario(path: string, needsFirmware: boolean = true): Promise<Scenario> {
  // Loaded on demand: YAML and the schema would slow the start of every other run.
  const { readScenario, SCENARIO_SIZE_LIMIT } = await import("../scenario/index.ts");
  return readScenario(readUserFile(path, SCENARIO_SIZE_LIMIT), path, needsFirmware);
}

export function isScenario(path: string): boolean {
  return /\.ya?ml$/i.test(path);
}

/** `ADC2833X_TI` is for every run, so a folder in it that has gone stops none. */
export function withInstalledTi(settings: RunSettings): RunSettings {
  const disk = diskFileSystem();
  const folders = (process.env.ADC2833X_TI ?? "").replaceAll('"', "").split(delimiter);
  const ti = folders.filter((folder) => folder !== "" && disk.kind(resolvePath(disk.cwd, folder)) === "folder");
  return settings.ti?.length || ti.length === 0 ? settings : { ...settings, ti };
}

const STDIN_NAME = "stdin.c";

/** `--plant` may name a YAML file, which then gives what is under its `plant` key, and the actions on the plant. */
export async function readJob(patterns: readonly string[], flags: SettingFlags): Promise<Job> {
  const sources = expandFiles(patterns);
  const given = flagSettings(flags);
  if (typeof given.plant !== "string" || !isScenario(given.plant)) return jobOf(sources, given);
  const { settings, locate, file } = await loadScenario(given.plant, false);
  const { plant, stock, values, params, gates, sense, probes, edits } = settings;
  if (plant === undefined && stock === undefined)
    throw new InputError("it has no plant with a netlist or a stock stage", file);
  const job = await jobOf(
    sources,
    overlay({ plant, stock, values, params, gates, sense, probes }, { ...given, plant: undefined }),
  );
  const isInFile = (error: unknown): boolean =>
    error instanceof SettingError &&
    /^plant/.test(SETTINGS[error.setting].key ?? "") &&
    (error.setting === "plant" || !isGiven(given, error));
  return {
    ...job,
    settings: { ...job.settings, edits: { ...edits, ...job.settings.edits } },
    locate: (error) => (isInFile(error) ? locate : job.locate)(error),
  };
}

function isGiven(given: RunSettings, { setting, entry }: SettingError): boolean {
  const value = given[setting];
  if (entry === undefined || typeof value !== "object") return value !== undefined;
  return Array.isArray(value) ? (value as readonly unknown[]).includes(entry) : Object.hasOwn(value, entry);
}

/** Flags add to a scenario's lists, and override the rest of it. */
async function jobOf(sources: readonly string[], given: RunSettings): Promise<Job> {
  if (!sources.some(isScenario)) {
    const edits = sources.includes("-") ? { [STDIN_NAME]: decodeText(readStandardInput()) } : undefined;
    const named = sources.map((source) => (source === "-" ? STDIN_NAME : source));
    return { settings: withInstalledTi({ ...given, sources: named, edits }), locate: blameFlag };
  }
  if (sources.length > 1) throw new InputError("give a scenario alone: it names its own sources");
  const scenario = await loadScenario(sources[0]);
  const replaced = (given.plant ?? given.stock) ? { plant: undefined, stock: undefined } : {};
  return {
    settings: withInstalledTi(overlay({ ...scenario.settings, ...replaced }, given)),
    scenario,
    locate: (error) =>
      error instanceof SettingError && isGiven(given, error) ? blameFlag(error) : scenario.locate(error),
  };
}
