import { decodeText, InputError } from "../core/index.ts";
import { isAbsolute } from "../project/index.ts";
import type { RunSettings } from "../simulation/index.ts";
import { SettingError } from "../simulation/index.ts";
import { type KeyPath, readDocument } from "./document.ts";
import { type Expectation, readExpectations } from "./expectations.ts";
import type { ScenarioFile } from "./schema.ts";

export interface Scenario {
  readonly name: string;
  readonly file: string;
  readonly text: string;
  /** Its paths start where the scenario's own path does. Files held in the scenario are among the `edits`. */
  readonly settings: RunSettings;
  readonly expectations: readonly Expectation[];
  /** Turns an error about one of these settings into one that points at its line. Others pass through. */
  locate(error: unknown): unknown;
}

export const SCENARIO_SIZE_LIMIT = 4 * 2 ** 20;

const list = (given: string | string[] | undefined): string[] => [given ?? []].flat();

/** The `set` or `gpio` actions as the command line spells them, each with where it stands. */
function timed({ actions = [] }: ScenarioFile, kind: "set" | "gpio"): [text: string, path: KeyPath][] {
  return actions.flatMap(({ at = 0, [kind]: changes = {} }, index) =>
    Object.entries(changes).map(([name, value]): [string, KeyPath] => [
      `${name}=${value}@${at}`,
      ["actions", index, kind, name],
    ]),
  );
}

function pathOf(content: ScenarioFile, { setting, entry = "" }: SettingError): KeyPath | undefined {
  const paths: Partial<Record<keyof RunSettings, KeyPath>> = {
    inputs: ["inputs", entry],
    impedances: ["board", "source", entry],
    analog: ["board", "analog", entry],
    crystal: ["board", "crystal"],
    seed: ["board", "seed"],
    duration: ["for"],
    wait: ["wait"],
    watch: list(content.watch).includes(entry) ? ["watch"] : ["expect", "variables", entry],
    spectrum: ["spectrum"],
    ignore: ["ignore"],
    set: new Map(timed(content, "set")).get(entry),
    gpio: new Map(timed(content, "gpio")).get(entry),
  };
  return paths[setting];
}

export function readScenario(source: Uint8Array | string, file: string): Scenario {
  if (source.length > SCENARIO_SIZE_LIMIT) throw new InputError("a scenario is at most 4 MiB", file);
  const text = decodeText(source);
  const document = readDocument(text, file);
  const { content, lineOf } = document;
  const { build = {}, board = {}, files = {} } = content;
  const folder = file.replaceAll("\\", "/").replace(/[^/]*$/, "");
  const rebase = (path: string): string => (isAbsolute(path) ? path : `${folder}${path}`);

  const held = Object.keys(files).filter((name) => /\.c$/i.test(name));
  const sources = content.sources === undefined ? held : list(content.sources);
  if (sources.length === 0) throw new InputError("it names no firmware; add a line such as `sources: main.c`", file, 1);

  const settings: RunSettings = {
    sources: sources.map(rebase),
    edits: Object.fromEntries(Object.entries(files).map(([name, text]) => [rebase(name), text])),
    includeDirs: list(build.include).map(rebase),
    defines: list(build.define),
    exclude: list(build.exclude),
    config: build.config,
    main: build.main,
    call: list(build.call),
    inputs: content.inputs,
    recordingFolder: folder,
    impedances: board.source,
    crystal: board.crystal,
    chip: board.chip,
    seed: board.seed,
    analog: board.analog,
    duration: content.for,
    wait: content.wait,
    watch: [...new Set([...list(content.watch), ...Object.keys(content.expect?.variables ?? {})])],
    spectrum: list(content.spectrum),
    ignore: list(content.ignore),
    set: timed(content, "set").map(([text]) => text),
    gpio: timed(content, "gpio").map(([text]) => text),
  };
  return {
    name: content.name ?? file,
    file,
    text,
    settings,
    expectations: readExpectations(document, file),
    locate(error: unknown): unknown {
      if (!(error instanceof SettingError)) return error;
      const path = pathOf(content, error);
      return path ? new InputError(error.problem, file, lineOf(path)) : error;
    },
  };
}
