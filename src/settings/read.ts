// What is done to all the settings of a run at once.

import { InputError } from "../core/index.ts";
import { inSetting, SettingError } from "./setting-error.ts";
import type { Setting } from "./shapes.ts";
import { EVERY_SETTING, type RunSettings, SETTINGS, type SettingName, type Settings } from "./table.ts";

export function readSetting<Name extends SettingName>(name: Name, given: unknown): Settings[Name] {
  const setting: Setting = SETTINGS[name];
  if (given !== undefined && setting.shape !== "one") {
    const isMap = setting.shape === "byName";
    if (typeof given !== "object" || Array.isArray(given) === isMap)
      throw new SettingError(isMap ? "give an object of values by name" : "give an array of strings", name);
  }
  return setting.read(given, (entry, read) => inSetting(name, entry, read)) as Settings[Name];
}

/** Throws a `SettingError` for one that cannot be used. A misspelt name is refused, since it would do nothing. */
export function readSettings(given: RunSettings): Settings {
  const unknown = Object.keys(given).find((name) => !Object.hasOwn(SETTINGS, name));
  if (unknown !== undefined)
    throw new InputError(`there is no option "${unknown}". There are ${Object.keys(SETTINGS).join(", ")}`);
  const entries = EVERY_SETTING.map(([name]) => [name, readSetting(name, given[name] ?? undefined)]);
  return Object.fromEntries(entries) as Settings;
}

/** A name that cannot be read stays as it is, to be refused by the run. */
export function spelling({ name = String }: Setting, text: string): string {
  try {
    return String(name(text));
  } catch {
    return text;
  }
}

function joined(setting: Setting, under: unknown, over: unknown): unknown {
  if (typeof under !== "object" || typeof over !== "object") return over ?? under;
  if (Array.isArray(under) && Array.isArray(over)) return [...under, ...over];
  const replaced = Object.keys({ ...over }).map((name) => spelling(setting, name));
  const kept = Object.entries({ ...under }).filter(([name]) => !replaced.includes(spelling(setting, name)));
  return { ...Object.fromEntries(kept), ...over };
}

/** `top` adds to the lists and maps of `base`, and overrides the rest of it. */
export function overlay(base: RunSettings, top: RunSettings): RunSettings {
  const changed = EVERY_SETTING.filter(([name]) => top[name] !== undefined);
  return {
    ...base,
    ...Object.fromEntries(changed.map(([name, setting]) => [name, joined(setting, base[name], top[name])])),
  };
}

/** The settings, with each file or folder that they name put through `move`. */
export function withPaths(settings: RunSettings, move: (path: string) => string): RunSettings {
  const moved = (given: unknown): unknown =>
    Array.isArray(given) ? given.map(moved) : typeof given === "string" ? move(given) : given;
  const paths = EVERY_SETTING.filter(([name, { form }]) => name in settings && /path$/.test(String(form)));
  return { ...settings, ...Object.fromEntries(paths.map(([name]) => [name, moved(settings[name])])) };
}
