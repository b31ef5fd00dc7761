import { stringify } from "yaml";
import { InputError } from "../core/index.ts";
import type { Quantity, RunSettings } from "../simulation/index.ts";
import { splitAction } from "../simulation/index.ts";
import { SCENARIO_FORMAT } from "./schema.ts";

/** Leaves out what is undefined or empty, so that the file holds only what was chosen. */
function chosen(entries: Readonly<Record<string, unknown>>): Record<string, unknown> {
  const isChosen = (value: unknown): boolean =>
    value !== undefined && (typeof value !== "object" || Object.keys(value as object).length > 0);
  return Object.fromEntries(Object.entries(entries).filter(([, value]) => isChosen(value)));
}

function actions(kind: "set" | "gpio", texts: readonly string[] = []): object[] {
  return texts.map(splitAction).map(({ name, value, at }) => chosen({ at, [kind]: { [name]: value } }));
}

function inputs({ inputs: given = {} }: RunSettings): Record<string, Quantity> {
  return Object.fromEntries(
    Object.entries(given).map(([pin, input]) => {
      if (typeof input === "function")
        throw new InputError(`the input on ${pin} is a function, which a file cannot hold`);
      return [pin, input];
    }),
  );
}

/** A scenario that repeats a run. It holds `files` itself, so it needs no sources beside it. */
export function writeScenario(
  settings: RunSettings,
  files: Readonly<Record<string, string>> = {},
  name?: string,
): string {
  const { includeDirs: include, defines: define, exclude, config, main, call } = settings;
  const { crystal, chip, seed, impedances: source, analog } = settings;
  const content = chosen({
    format: SCENARIO_FORMAT,
    name,
    sources: settings.sources,
    build: chosen({ include, define, exclude, config, main, call }),
    inputs: inputs(settings),
    board: chosen({ crystal, chip, seed, source, analog }),
    for: settings.duration,
    wait: settings.wait,
    watch: settings.watch,
    spectrum: settings.spectrum,
    ignore: settings.ignore,
    actions: [...actions("set", settings.set), ...actions("gpio", settings.gpio)],
    files: { ...settings.edits, ...files },
  });
  return stringify(content, { lineWidth: 0 });
}
