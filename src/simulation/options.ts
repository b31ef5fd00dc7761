import type { Voltage } from "../core/index.ts";
import { InputError } from "../core/index.ts";
import type { BuildCache, BuildSettings, FileContents, FileSystem } from "../project/index.ts";

/** A number in the base unit, or text such as `20ms`. */
export type Quantity = number | string;

/** Everything about a run but its files. Apart from inputs given as functions, this is plain data. */
export interface RunSettings extends BuildSettings {
  /** By pin: a level, a SIGNAL such as `sine(50Hz, 1V, 1.5V)` or `scope.csv:CH1`, or volts as a function of seconds. */
  readonly inputs?: Readonly<Record<string, Quantity | Voltage>>;
  /** Where recordings are looked for first. */
  readonly recordingFolder?: string;
  /** By pin: the source resistance and any capacitor at the pin, as `10k` or `10k,100pF`. */
  readonly impedances?: Readonly<Record<string, Quantity>>;
  /** Simulated time from the first conversion; 20 ms unless given. */
  readonly duration?: Quantity;
  /** How long to wait for a first conversion; 5 s unless given. */
  readonly wait?: Quantity;
  /** OSCCLK; 30 MHz unless given. */
  readonly crystal?: Quantity;
  /** Global or static variables to report. */
  readonly watch?: readonly string[];
  /** `NAME=VALUE[@TIME]` */
  readonly set?: readonly string[];
  /** `N=LEVEL[@TIME]` */
  readonly gpio?: readonly string[];
  /** `ideal` unless given. */
  readonly chip?: "ideal" | "typical" | "worst";
  /** Draws the chip's errors and all noise; 1 unless given. */
  readonly seed?: number;
  /** Single errors of the converter, and its surroundings, by name: `{ offset: -7, temperature: 85 }`. */
  readonly analog?: Readonly<Record<string, Quantity>>;
  /** Pins to take a spectrum of. */
  readonly spectrum?: readonly string[];
  /** Finding codes to leave out. */
  readonly ignore?: readonly string[];
  /** False turns off batching and the skipping of waits. The results are the same, only slower. */
  readonly shortcuts?: boolean;
}

export interface SimulationOptions extends RunSettings {
  /** Sources, project files and recordings: their contents by path, or a file system to read them from. */
  readonly files: FileContents | FileSystem;
  /** With the same one again, only the files that changed are compiled. */
  readonly cache?: BuildCache;
}

/** `top` adds to the lists and maps of `base`, and overrides the rest of it. */
export function overlay(base: RunSettings, top: RunSettings): RunSettings {
  const joined = Object.entries(top).map(([key, value]: [string, unknown]) => {
    const under = base[key as keyof RunSettings];
    if (typeof value !== "object" || typeof under !== "object") return [key, value ?? under];
    return [key, Array.isArray(under) && Array.isArray(value) ? [...under, ...value] : { ...under, ...value }];
  });
  return { ...base, ...Object.fromEntries(joined) };
}

// biome-ignore format: one group a line
const OPTION_NAMES: readonly (keyof SimulationOptions)[] = [
  "files", "cache", "sources", "includeDirs", "defines", "exclude", "config", "main", "call", "edits",
  "inputs", "recordingFolder", "impedances", "duration", "wait", "crystal", "watch", "set", "gpio",
  "chip", "seed", "analog", "spectrum", "ignore", "shortcuts",
];

const LISTS = [
  "sources",
  "includeDirs",
  "defines",
  "exclude",
  "call",
  "watch",
  "set",
  "gpio",
  "spectrum",
  "ignore",
] as const;

/** For callers without a type checker: a misspelt option would otherwise be ignored in silence. */
export function checkOptionNames(options: SimulationOptions): void {
  const unknown = Object.keys(options).find((name) => !(OPTION_NAMES as readonly string[]).includes(name));
  if (unknown !== undefined)
    throw new InputError(`there is no option "${unknown}". There are ${OPTION_NAMES.join(", ")}`);
  const notList = LISTS.find((name) => options[name] !== undefined && !Array.isArray(options[name]));
  if (notList) throw new InputError(`${notList}: give an array of strings`);
}
