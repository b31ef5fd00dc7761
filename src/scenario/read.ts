import { decodeText, InputError } from "../core/index.ts";
import { isAbsolute } from "../project/index.ts";
import { parseTime, type RunSettings, SettingError, withPaths } from "../settings/index.ts";
import { readDocument } from "./document.ts";
import { type Expectation, readExpectations } from "./expectations.ts";
import { pathOf, settingsIn } from "./settings.ts";
import { expectedSpans } from "./spans.ts";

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

export function readScenario(source: Uint8Array | string, file: string, needsFirmware: boolean = true): Scenario {
  if (source.length > SCENARIO_SIZE_LIMIT) throw new InputError("a scenario is at most 4 MiB", file);
  const text = decodeText(source);
  const document = readDocument(text, file);
  const { content, lineOf } = document;
  const { files = {}, actions = [] } = content;
  const folder = file.replaceAll("\\", "/").replace(/[^/]*$/, "");
  const rebase = (path: string): string => (isAbsolute(path) ? path : `${folder}${path}`);

  const held = Object.keys(files).filter((name) => /\.c$/i.test(name));
  const given = settingsIn(content);
  const { sources = held, watch = [] } = given;
  if (sources.length === 0 && needsFirmware)
    throw new InputError("it names no firmware; add a line such as `sources: main.c`", file, 1);
  for (const [index, { at = 0 }] of actions.entries()) {
    try {
      parseTime(at);
    } catch (error) {
      throw new InputError((error as Error).message, file, lineOf(["actions", index, "at"]));
    }
  }

  const spans = expectedSpans(content.expect);
  const settings: RunSettings = {
    ...withPaths({ ...given, sources }, rebase),
    edits: Object.fromEntries(Object.entries(files).map(([name, text]) => [rebase(name), text])),
    recordingFolder: folder,
    watch: [...new Set([...watch, ...Object.keys(content.expect?.variables ?? {})])],
    ...Object.fromEntries(
      spans.map(({ setting, entries }) => [setting, [...new Set([...(given[setting] ?? []), ...entries])]]),
    ),
  };
  return {
    name: content.name ?? file,
    file,
    text,
    settings,
    expectations: readExpectations(document, file),
    locate(error: unknown): unknown {
      if (!(error instanceof SettingError)) return error;
      const { setting, entry = "" } = error;
      const isExpected = setting === "watch" && !watch.includes(entry);
      const span = spans.find((each) => each.setting === setting && each.entries.includes(entry));
      const expectedAt = span
        ? ["expect", span.key, span.entries.indexOf(entry)]
        : isExpected && ["expect", "variables", entry];
      const path = expectedAt || pathOf(content, setting, entry);
      return path ? new InputError(error.problem, file, lineOf(path)) : error;
    },
  };
}
