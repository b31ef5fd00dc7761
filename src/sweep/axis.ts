// One thing that a sweep varies: a pin, a macro, or what a prefix names.

import { InputError, PINS, parsePin, parseQuantity, type SourceFile } from "../core/index.ts";
import { givenNumber } from "../plant/index.ts";
import { commaList, overlay, parseNumber, type RunSettings, SettingError, splitAction } from "../settings/index.ts";

/** By prefix: the timed setting that gets each value, and how the ends of a range are read. */
const PREFIXES = {
  set: { setting: "set", read: parseNumber },
  plant: { setting: "params", read: givenNumber },
} as const;

export interface Axis {
  /** With any prefix: `A0`, `WINDOW` or `set:pid.kp`. */
  readonly name: string;
  readonly isPin: boolean;
  readonly values: readonly string[];
  /** With a prefix: each run gets the entry `target=VALUE`, or `target=VALUE@at`, in this setting. */
  readonly action?: {
    readonly setting: (typeof PREFIXES)[keyof typeof PREFIXES]["setting"];
    readonly target: string;
    readonly at?: string;
  };
}

export const MOST_RUNS = 100_000;
const PIN = /^(?:ADCIN)?[AB][0-7]$/i;

/** In C, 1 and 1.0 divide differently, so for a macro a range of fractions gives floating constants throughout. */
function expandRange(text: string, read: (text: string) => number, isMacro: boolean): string[] {
  const range = /^([^:()/\\]+?)\.\.([^:()/\\]+)(?::(.+))?$/.exec(text);
  if (!range) return [text];
  const parts = [range[1], range[2], range[3] ?? "1"].map((part) => part.trim());
  const [from, to, step] = parts.map((part) => read(part));
  const steps = Math.floor((to - from) / step + 1e-9);
  if (!(steps >= 0 && steps < MOST_RUNS)) {
    throw new InputError(`"${text}" must reach its end in fewer than ${MOST_RUNS} steps; write it like 0..3:0.5`);
  }
  const floating = isMacro && parts.some((part) => part.includes(".") || !Number.isInteger(read(part)));
  // Twelve digits of the step hide the rounding of the sum, for picofarads as for volts.
  const decimals = Math.min(100, 12 + Math.max(0, Math.floor(-Math.log10(Math.abs(step)))));
  return Array.from({ length: steps + 1 }, (_, i) => {
    const value = Number(Number((from + i * step).toFixed(decimals)).toPrecision(13));
    return floating && Number.isInteger(value) ? value.toFixed(1) : String(value);
  });
}

function readAxis(text: string): Axis {
  const [, prefix, target, list] = /^\s*(?:(\w+):\s*([^=]*[^=\s])|[A-Za-z_]\w*)\s*=(.+)$/.exec(text) ?? [];
  if (list === undefined) throw new InputError("write it like WINDOW=0,3,7, A0=0..3:0.5 or set:pid.kp=0.1,0.2");
  if (/(^|,)\s*(,|$)/.test(list)) throw new InputError("a value is missing");
  if (prefix === undefined) {
    const name = text.split("=")[0].trim();
    const isPin = PIN.test(name);
    const read = isPin ? (part: string) => parseQuantity(part, "V") : parseNumber;
    const values = commaList([list]).flatMap((item) => expandRange(item, read, !isPin));
    return { name: isPin ? PINS[parsePin(name)] : name, isPin, values };
  }
  const [key, kind] = Object.entries(PREFIXES).find(([each]) => each === prefix.toLowerCase()) ?? [];
  if (!kind) throw new InputError(`the prefixes are ${Object.keys(PREFIXES).join(": and ")}:`);
  const { value, at } = splitAction(`${target}=${list}`, {});
  if (value.includes("@")) throw new InputError("give one time, after the last value");
  return {
    name: `${key}:${target}`,
    isPin: false,
    values: commaList([value]).flatMap((item) => expandRange(item, kind.read, false)),
    action: { setting: kind.setting, target, at },
  };
}

/** Reads `NAME=A,B,C` or `NAME=FROM..TO[:STEP]`. With a prefix, `@TIME` may follow. */
export function parseAxis(text: string): Axis {
  try {
    return readAxis(text);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`--vary ${text}: ${error.message}`) : error;
  }
}

/** A macro that the firmware never mentions, or defines for itself, would give the same run every time. */
export function checkMacros(axes: readonly Axis[], sources: readonly SourceFile[], variables: readonly string[]): void {
  for (const { name } of axes.filter(({ isPin, action }) => !isPin && !action)) {
    const users = sources.filter(({ text }) => new RegExp(`\\b${name}\\b`).test(text));
    const isMacro = users.some(({ text }) => new RegExp(`^\\s*#.*\\b${name}\\b`, "m").test(text));
    if (users.length === 0 || (!isMacro && variables.includes(name))) {
      const cure = users.length === 0 ? "" : `. For the variable, write set:${name}`;
      throw new InputError(`--vary ${name}: this is neither a pin nor a macro of the firmware${cure}`);
    }
    const guarded = users.some(({ text }) => new RegExp(`^\\s*#\\s*(?:el)?if.*\\b${name}\\b`, "m").test(text));
    const definer = users.find(({ text }) => new RegExp(`^\\s*#\\s*define\\s+${name}\\b`, "m").test(text));
    if (definer && !guarded) {
      throw new InputError(`--vary ${name} has no effect until its #define is inside #ifndef ${name}`, definer.path);
    }
  }
}

function entryOf({ target, at }: NonNullable<Axis["action"]>, value: string): string {
  return `${target}=${value}${at === undefined ? "" : `@${at}`}`;
}

export function withValue(settings: RunSettings, { name, isPin, action }: Axis, value: string): RunSettings {
  // Of two entries for one time, the later counts.
  if (action) return { ...settings, [action.setting]: [...(settings[action.setting] ?? []), entryOf(action, value)] };
  if (isPin) return overlay(settings, { inputs: { [name]: value } });
  const others = (settings.defines ?? []).filter((define) => define.split("=")[0] !== name);
  return { ...settings, defines: [...others, `${name}=${value}`] };
}

/** Restates an error about a setting that an axis gave. */
export function blameAxis(error: unknown, axes: readonly Axis[]): unknown {
  if (!(error instanceof SettingError)) return error;
  const axis = axes.find(({ name, isPin, action, values }) =>
    action
      ? action.setting === error.setting && values.some((value) => entryOf(action, value) === error.entry)
      : isPin && error.setting === "inputs" && error.entry === name,
  );
  return axis ? new InputError(`--vary ${axis.name}: ${error.problem}`) : error;
}
