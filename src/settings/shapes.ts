// The four shapes of a setting: one value, a list, values by name, and values by name at a time.

import { InputError, parseQuantity } from "../core/index.ts";
import { type Form, TEXT, type ValueType } from "./values.ts";

export interface Description {
  /** As the help shows it: `--for <time>`. A setting without one has no control in the workbench either. */
  readonly flag?: string;
  /** Its place in a scenario, such as `board.crystal`. For a timed setting, its key in an action. */
  readonly key?: string;
  /** The help's heading for it. */
  readonly group?: "Inputs" | "Board" | "Run" | "Build" | "Plant";
  /** For the flag, the scenario's schema and the control's tooltip. */
  readonly help: string;
  /** What may follow the flag. */
  readonly example?: string;
  /** Of its control, if not its name. */
  readonly label?: string;
  /** Unless given, its control is in its group under Settings. `none` is for one that has its own, or cannot have any. */
  readonly control?: "none";
}

/** Runs `read`, and blames that entry of the setting for any bad input. */
type InEntry = <T>(entry: string | undefined, read: () => T) => T;

export interface Setting<Given = unknown, Value = unknown> extends Description {
  readonly shape: "one" | "list" | "byName" | "timed";
  /** Of each value. */
  readonly form: Form;
  readonly default?: Given;
  /** One flag may give several entries, with commas between them. */
  readonly commas?: boolean;
  /** Its values are free text: spaces count, and `@` starts a time only before a number. */
  readonly verbatim?: boolean;
  /** Gives the one spelling of an entry's name. */
  readonly name?: (text: string) => string | number;
  read(given: Given | undefined, inEntry: InEntry): Value;
}

export interface Named<Name, Value> {
  readonly name: Name;
  readonly value: Value;
  /** As it was given, for `inSetting`. */
  readonly entry: string;
}

export interface Timed<Name, Value> extends Named<Name, Value> {
  /** Seconds from entry to `main`, if given. */
  readonly time: number | undefined;
}

export function one<Given, Value>(
  type: ValueType<Given, Value>,
  about: Description & { readonly default: NoInfer<Given> },
): Setting<Given, Value>;
export function one<Given, Value>(type: ValueType<Given, Value>, about: Description): Setting<Given, Value | undefined>;
export function one<Given, Value>(
  type: ValueType<Given, Value>,
  about: Description & { readonly default?: Given },
): Setting<Given, Value | undefined> {
  return {
    ...about,
    shape: "one",
    form: type.form,
    read: (given = about.default, inEntry) =>
      given === undefined ? undefined : inEntry(undefined, () => type.read(given)),
  };
}

function eachOf<Given, Value>(given: readonly Given[], inEntry: InEntry, read: (entry: Given) => Value): Value[] {
  return given.map((entry) => inEntry(String(entry), () => read(entry)));
}

export function list<Given, Value>(
  type: ValueType<Given, Value>,
  about: Description & Pick<Setting, "commas">,
): Setting<readonly Given[], readonly Value[]> {
  return { ...about, shape: "list", form: type.form, read: (given = [], inEntry) => eachOf(given, inEntry, type.read) };
}

/** `NAME=VALUE` after a flag, and a map elsewhere. */
export function byName<Name extends string | number, Given, Value>(
  name: (text: string) => Name,
  type: ValueType<Given, Value>,
  about: Description,
): Setting<Readonly<Record<string, Given>>, readonly Named<Name, Value>[]> {
  return {
    ...about,
    shape: "byName",
    form: type.form,
    name,
    read(given = {}, inEntry) {
      const seen = new Set<Name>();
      return eachOf(Object.keys(given), inEntry, (entry) => {
        if (seen.has(name(entry))) throw new InputError(`${name(entry)} is given twice`);
        seen.add(name(entry));
        return { name: name(entry), value: type.read(given[entry]), entry };
      });
    },
  };
}

/** `NAME=VALUE[@TIME]`, and in a scenario an entry of `actions`. */
export function timed<Name, Value>(
  name: (text: string) => Name,
  type: ValueType<string, Value>,
  about: Description & Pick<Setting, "verbatim">,
): Setting<readonly string[], readonly Timed<Name, Value>[]> {
  const read = (entry: string): Timed<Name, Value> => {
    const parts = splitAction(TEXT.read(entry), about);
    const time = parts.at === undefined ? undefined : parseTime(parts.at);
    return { name: name(parts.name), value: type.read(parts.value), time, entry };
  };
  return { ...about, shape: "timed", form: type.form, read: (given = [], inEntry) => eachOf(given, inEntry, read) };
}

export function parseTime(given: string | number): number {
  const time = parseQuantity(given, "s");
  if (time < 0) throw new InputError("a time counts from entry to main, so it cannot be negative");
  return time;
}

export interface ActionText {
  readonly name: string;
  readonly value: string;
  readonly at?: string;
}

/** A frequency after `@` is a recording's rate, and so part of the value. */
const AT = /@(?![^@]*(?:hz|sps|sa?\/s)\s*$)([^@]*)$/i;
const AT_NUMBER = /@(\.?\d[\d.e+-]* ?[a-zµμ]{0,4})$/i;

export function splitAction(text: string, { verbatim }: Pick<Setting, "verbatim">): ActionText {
  const at = (verbatim ? AT_NUMBER : AT).exec(text);
  const [, name, value] = /^([^=]+)=(.+)$/s.exec(text.slice(0, at?.index)) ?? [];
  if (name === undefined) throw new InputError("write it as NAME=VALUE, or NAME=VALUE@TIME");
  return { name: name.trim(), value: verbatim ? value : value.trim(), at: at?.[1].trim() };
}

export function joinAction({ name, value, at }: ActionText, { verbatim }: Pick<Setting, "verbatim">): string {
  const time = at ?? ((verbatim ? AT_NUMBER : AT).test(value) ? 0 : undefined);
  return time === undefined ? `${name}=${value}` : `${name}=${value}@${time}`;
}
