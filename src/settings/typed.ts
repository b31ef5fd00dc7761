// Settings as they are typed: after a flag, or into a control of the workbench.

import { InputError } from "../core/index.ts";
import { inSetting } from "./setting-error.ts";
import type { Setting } from "./shapes.ts";
import { type RunSettings, SETTINGS, type SettingName } from "./table.ts";
import { commaList, type Form } from "./values.ts";

function fromText(form: Form, text: string): unknown {
  if (form === "whole") return /^\s*\d+\s*$/.test(text) ? Number(text) : text;
  if (form === "switch" || form === "switch or path") return /^(true|false)$/.test(text) ? text === "true" : text;
  return typeof form === "object" ? text.toLowerCase() : text;
}

function assignments(name: SettingName, texts: readonly string[]): Record<string, unknown> {
  const { form, example = "NAME=VALUE", name: spell = String }: Setting = SETTINGS[name];
  const entries = new Map<string, unknown>();
  for (const text of texts) {
    inSetting(name, text, () => {
      const parts = /^([^=]+)=(.+)$/s.exec(text);
      if (!parts) throw new InputError(`write it like ${example}`);
      const key = String(spell(parts[1].trim()));
      if (entries.has(key)) throw new InputError(`${key} is given twice`);
      entries.set(key, fromText(form, parts[2]));
    });
  }
  return Object.fromEntries(entries);
}

/** `texts` has one entry for each use of the flag, or each line of the control. */
export function fromTexts<Name extends SettingName>(name: Name, texts: readonly string[]): RunSettings[Name] {
  if (texts.length === 0) return undefined;
  const { shape, form, commas }: Setting = SETTINGS[name];
  if (shape === "byName") return assignments(name, texts) as RunSettings[Name];
  if (shape === "one") return fromText(form, texts[texts.length - 1]) as RunSettings[Name];
  return (commas ? commaList(texts) : texts) as RunSettings[Name];
}

/** The other way. */
export function toTexts(given: RunSettings[SettingName]): string[] {
  if (typeof given !== "object") return given === undefined ? [] : [String(given)];
  return Array.isArray(given) ? given.map(String) : Object.entries(given).map(([name, value]) => `${name}=${value}`);
}
