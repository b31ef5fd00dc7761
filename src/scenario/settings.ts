// The settings of a run as a scenario holds them, all worked out from the table of settings.

import * as z from "zod";
import { InputError } from "../core/index.ts";
import {
  EVERY_SETTING,
  type Form,
  joinAction,
  type Quantity,
  type RunSettings,
  type Setting,
  type SettingName,
  splitAction,
} from "../settings/index.ts";

export type KeyPath = readonly PropertyKey[];
type Tree = { [key: string]: unknown };

const KEYED = EVERY_SETTING.flatMap(([name, setting]) =>
  setting.key === undefined ? [] : [{ name, setting, path: setting.key.split(".") }],
);
const STANDING = KEYED.filter(({ setting }) => setting.shape !== "timed");
const TIMED = KEYED.filter(({ setting }) => setting.shape === "timed");

export const quantity = z.union([z.number(), z.string()], { error: "expected a number, or a quantity such as 20ms" });
export const byName = <T extends z.ZodType>(value: T): z.ZodRecord<z.ZodString, T> => z.record(z.string(), value);
export const oneOrMore = <T extends z.ZodType>(value: T): z.ZodUnion<readonly [T, z.ZodArray<T>]> =>
  z.union([value, z.array(value)], { error: "expected a name or a list of names" });

function valueSchema(form: Form): z.ZodType {
  if (form === "quantity") return quantity;
  if (form === "whole") return z.int().nonnegative();
  if (form === "switch") return z.boolean();
  if (form === "switch or path") return z.union([z.boolean(), z.string()], { error: "expected true, false or a file" });
  if (typeof form === "string") return z.string();
  if ("choices" in form) return z.enum(form.choices);
  const fields = Object.entries(form.fields).map(([key, field]) => [key, valueSchema(field).optional()]);
  return z.strictObject(Object.fromEntries(fields));
}

function settingSchema({ shape, form, help, default: usual }: Setting): z.ZodType {
  const value = valueSchema(form);
  const whole = shape === "one" ? value : shape === "list" ? oneOrMore(value) : byName(value);
  const description = help[0].toUpperCase() + help.slice(1);
  return whole.optional().describe(usual === undefined ? description : `${description}; ${usual} unless given`);
}

/** Builds nested objects from values and their paths. `close` finishes each inner one. */
function nested<T>(entries: readonly (readonly [string[], T])[], close: (inner: Record<string, T>) => T) {
  const tree: Record<string, T> = {};
  for (const [[first, ...rest], value] of entries) {
    const inner = entries.flatMap(([[key, ...path], each]) => (key === first ? [[path, each] as const] : []));
    tree[first] ??= rest.length === 0 ? value : close(nested(inner, close));
  }
  return tree;
}

const schemaOf = (settings: typeof KEYED): Record<string, z.ZodType> =>
  nested(
    settings.map(({ path, setting }) => [path, settingSchema(setting)]),
    (inner) => z.strictObject(inner).optional(),
  );

export const SETTING_KEYS = schemaOf(STANDING);
export const ACTION_KEYS = schemaOf(TIMED);

const valueAt = (tree: unknown, path: KeyPath): unknown =>
  path.reduce((inner: unknown, key) => (inner as Record<PropertyKey, unknown> | undefined)?.[key], tree);

interface Content {
  readonly actions?: readonly { readonly at?: Quantity }[];
}

/** A timed setting's entries as the command line spells them, each with where it stands. */
function timedEntries({ actions = [] }: Content, { setting, path }: (typeof KEYED)[number]): [string, KeyPath][] {
  return actions.flatMap((action, index) =>
    Object.entries(valueAt(action, path) ?? {}).map(([name, value]): [string, KeyPath] => [
      joinAction({ name, value: String(value), at: action.at?.toString() }, setting),
      ["actions", index, ...path, name],
    ]),
  );
}

/** `content` has passed the schema. */
export function settingsIn(content: Content): RunSettings {
  const standing = STANDING.flatMap(({ name, setting, path }) => {
    const given = valueAt(content, path);
    return given === undefined ? [] : [[name, setting.shape === "list" ? [given].flat() : given]];
  });
  const timed = TIMED.map((each) => [each.name, timedEntries(content, each).map(([text]) => text)]);
  return Object.fromEntries([...standing, ...timed.filter(([, texts]) => texts.length > 0)]);
}

/** Where a setting, or one entry of it, stands in the scenario. */
export function pathOf(content: Content, name: SettingName, entry: string = ""): KeyPath | undefined {
  const keyed = KEYED.find((each) => each.name === name);
  if (keyed?.setting.shape === "timed") return new Map(timedEntries(content, keyed)).get(entry);
  const given = keyed && valueAt(content, keyed.path);
  return keyed && [...keyed.path, Array.isArray(given) ? given.map(String).indexOf(entry) : entry];
}

/** What is undefined or empty is left out, so that the file holds only what was chosen. */
export const isChosen = (value: unknown): boolean =>
  value !== undefined && (typeof value !== "object" || Object.keys(value as object).length > 0);

/** The scenario's keys for these settings. */
export function contentOf(settings: RunSettings): Tree {
  const standing = STANDING.filter(({ name }) => isChosen(settings[name])).map(({ name, path }) => {
    const [entry] = Object.entries(settings[name] ?? {}).find(([, value]) => typeof value === "function") ?? [];
    if (entry !== undefined) throw new InputError(`the input on ${entry} is a function, which a file cannot hold`);
    return [path, settings[name] as unknown] as const;
  });
  const actions = TIMED.flatMap(({ name, setting, path }) =>
    ((settings[name] ?? []) as readonly string[]).map((text) => {
      const { name, value, at } = splitAction(text, setting);
      return { at, [path[0]]: { [name]: value } };
    }),
  );
  return { ...nested<unknown>(standing, (inner) => inner), actions };
}
