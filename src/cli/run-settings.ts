// From SOURCE and the flags that `run`, `sweep` and `ui` share, to the settings of a run.

import { decodeText, InputError, PINS, parsePin } from "../core/index.ts";
import { resolvePath } from "../project/index.ts";
import type { Scenario } from "../scenario/index.ts";
import { inSetting, overlay, type RunSettings, SettingError } from "../simulation/index.ts";
import { diskFileSystem, readStandardInput } from "./disk.ts";

export interface SettingFlags {
  readonly in?: string[];
  readonly for?: string;
  readonly wait?: string;
  readonly crystal?: string;
  readonly watch?: string[];
  readonly set?: string[];
  readonly gpio?: string[];
  readonly I?: string[];
  readonly D?: string[];
  readonly exclude?: string[];
  readonly config?: string;
  readonly main?: string;
  readonly call?: string[];
  readonly chip?: string;
  readonly seed?: string;
  readonly source?: string[];
  readonly analog?: string[];
  readonly spectrum?: string[];
  readonly ignore?: string[];
}

export interface Job {
  readonly settings: RunSettings;
  readonly scenario?: Scenario;
  /** Restates an error about a setting in terms of its flag, or its line in the scenario. */
  locate(error: unknown): unknown;
}

const RENAMED: Partial<Record<keyof RunSettings, string>> = { inputs: "in", impedances: "source", duration: "for" };

/** Restates an error about a setting in terms of its flag. */
export function blameFlag(error: unknown): unknown {
  if (!(error instanceof SettingError)) return error;
  const entry = error.entry === undefined ? "" : ` ${error.entry}`;
  return new InputError(`--${RENAMED[error.setting] ?? error.setting}${entry}: ${error.problem}`);
}

function assignments(
  setting: keyof RunSettings,
  texts: readonly string[],
  example: string,
  spell: (name: string) => string,
): Record<string, string> {
  const entries = new Map<string, string>();
  for (const text of texts) {
    inSetting(setting, text, () => {
      const parts = /^([^=]+)=(.+)$/s.exec(text);
      if (!parts) throw new InputError(`write it like ${example}`);
      const name = spell(parts[1].trim());
      if (entries.has(name)) throw new InputError(`${name} is given twice`);
      entries.set(name, parts[2]);
    });
  }
  return Object.fromEntries(entries);
}

export function byPin(setting: "inputs" | "impedances", texts: readonly string[] = []): Record<string, string> {
  const example = setting === "inputs" ? 'A0=1.5V or "A0=sine(50Hz, 1V, 1.5V)"' : "A0=10k or A0=10k,100pF";
  return assignments(setting, texts, example, (name) => PINS[parsePin(name)]);
}

export function wholeNumber(flag: string, text: string, least: number): number {
  if (/^\d+$/.test(text.trim()) && Number(text) >= least) return Number(text);
  throw new InputError(`${flag}: "${text}" is not a whole number of ${least} or more`);
}

/** Lists may be given by repeating the flag, or with commas. */
export const commaList = (texts: readonly string[] = []): string[] =>
  texts
    .flatMap((text) => text.split(","))
    .map((text) => text.trim())
    .filter(Boolean);

function flagSettings(flags: SettingFlags): RunSettings {
  return {
    inputs: byPin("inputs", flags.in),
    impedances: byPin("impedances", flags.source),
    analog: assignments("analog", flags.analog ?? [], "offset=-7", String),
    duration: flags.for,
    wait: flags.wait,
    crystal: flags.crystal,
    watch: commaList(flags.watch),
    set: flags.set,
    gpio: flags.gpio,
    includeDirs: flags.I,
    defines: flags.D,
    exclude: flags.exclude,
    config: flags.config,
    main: flags.main,
    call: commaList(flags.call),
    chip: flags.chip as RunSettings["chip"],
    seed: flags.seed === undefined ? undefined : wholeNumber("--seed", flags.seed, 0),
    spectrum: commaList(flags.spectrum),
    ignore: commaList(flags.ignore),
  };
}

export function readUserFile(path: string, limit: number): Uint8Array | string {
  const disk = diskFileSystem();
  try {
    return disk.read(resolvePath(disk.cwd, path), limit);
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.reason, path) : error;
  }
}

export async function loadScenario(path: string): Promise<Scenario> {
  // Loaded on demand: YAML and the schema would slow the start of every other run.
  const { readScenario, SCENARIO_SIZE_LIMIT } = await import("../scenario/index.ts");
  return readScenario(readUserFile(path, SCENARIO_SIZE_LIMIT), path);
}

export function isScenario(path: string): boolean {
  return /\.ya?ml$/i.test(path);
}

const STDIN_NAME = "stdin.c";

/** Flags add to a scenario's lists, and override the rest of it. */
export async function readJob(sources: readonly string[], flags: SettingFlags): Promise<Job> {
  const given = flagSettings(flags);
  if (!sources.some(isScenario)) {
    const edits = sources.includes("-") ? { [STDIN_NAME]: decodeText(readStandardInput()) } : undefined;
    const named = sources.map((source) => (source === "-" ? STDIN_NAME : source));
    return { settings: { ...given, sources: named, edits }, locate: blameFlag };
  }
  if (sources.length > 1) throw new InputError("give a scenario alone: it names its own sources");
  const scenario = await loadScenario(sources[0]);
  const fromFlag = ({ setting, entry }: SettingError): boolean => {
    const value = given[setting];
    if (entry === undefined || typeof value !== "object") return value !== undefined;
    return Array.isArray(value) ? value.includes(entry) : Object.hasOwn(value, entry);
  };
  return {
    settings: overlay(scenario.settings, given),
    scenario,
    locate: (error) => (error instanceof SettingError && fromFlag(error) ? blameFlag(error) : scenario.locate(error)),
  };
}
