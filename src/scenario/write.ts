import { stringify } from "yaml";
import type { RunSettings } from "../settings/index.ts";
import { SCENARIO_FORMAT } from "./schema.ts";
import { contentOf, isChosen } from "./settings.ts";

/** A scenario that repeats a run. It holds `files` itself, so it needs no sources beside it. */
export function writeScenario(
  settings: RunSettings,
  files: Readonly<Record<string, string>> = {},
  name?: string,
): string {
  const content = { format: SCENARIO_FORMAT, name, ...contentOf(settings), files: { ...settings.edits, ...files } };
  return stringify(Object.fromEntries(Object.entries(content).filter(([, value]) => isChosen(value))), {
    lineWidth: 0,
  });
}
