import { type Document, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument } from "yaml";
import type * as z from "zod";
import { InputError } from "../core/index.ts";
import { SCENARIO_FORMAT, type ScenarioFile, scenarioSchema } from "./schema.ts";

export type KeyPath = readonly PropertyKey[];

export interface ScenarioDocument {
  readonly content: ScenarioFile;
  /** The line of the entry at `path`, or of the nearest one around it. */
  lineOf(path: KeyPath): number;
}

/** The maps whose keys are the user's own names. All other keys are ours, and match in any letter case. */
const NAMED = ["files", "inputs", "source", "analog", "set", "gpio", "pins", "registers", "variables", "handlers"];
const KEYWORD_VALUES = ["chip", "stop"];

function lowerOurKeys(node: unknown, named: boolean): void {
  if (isSeq(node)) for (const item of node.items) lowerOurKeys(item, false);
  if (!isMap(node)) return;
  for (const { key, value } of node.items) {
    const ours = !named && isScalar(key) && typeof key.value === "string" ? key.value.toLowerCase() : "";
    if (ours && isScalar(key)) key.value = ours;
    if (KEYWORD_VALUES.includes(ours) && isScalar(value)) value.value = String(value.value).toLowerCase();
    lowerOurKeys(value, NAMED.includes(ours));
  }
}

function offsetOf(document: Document, path: KeyPath): number {
  let node: unknown = document.contents;
  let offset = 0;
  for (const step of path) {
    const pair = isMap(node) ? node.items.find(({ key }) => String(key) === String(step)) : undefined;
    const start = pair ? pair.key : isSeq(node) ? node.items[Number(step)] : undefined;
    if (!isNode(start)) break;
    offset = start.range?.[0] ?? offset;
    node = pair ? pair.value : start;
  }
  return offset;
}

function explain(issue: z.core.$ZodIssue): { path: KeyPath; text: string } {
  const where = issue.path.length > 0 ? issue.path.join(".") : "the scenario";
  if (issue.code === "unrecognized_keys") {
    return { path: [...issue.path, issue.keys[0]], text: `${where} has no key "${issue.keys[0]}"` };
  }
  const hint = /^[^(]*\)$|^\d/.test(String(issue.path.at(-1))) && issue.path[0] === "inputs";
  if (hint) return { path: issue.path, text: "a signal with commas needs quotes inside { }" };
  return { path: issue.path, text: `${where}: ${issue.message.replace(/^Invalid \w+: /, "")}` };
}

/** Parses the YAML and checks its shape. */
export function readDocument(text: string, file: string): ScenarioDocument {
  const lineCounter = new LineCounter();
  const document = parseDocument(text, { lineCounter, prettyErrors: false, logLevel: "error" });
  const [problem] = [...document.errors, ...document.warnings];
  if (problem) throw new InputError(problem.message, file, lineCounter.linePos(problem.pos[0]).line);
  const lineOf = (path: KeyPath): number => lineCounter.linePos(offsetOf(document, path)).line;

  let data: { format?: unknown } | null;
  try {
    lowerOurKeys(document.contents, false);
    data = document.toJS();
  } catch (error) {
    // The library throws on aliases that are unknown or that multiply.
    throw new InputError((error as Error).message, file);
  }
  if (typeof data?.format === "number" && data.format > SCENARIO_FORMAT) {
    const reason = `this is format ${data.format}, and this adc2833x reads up to ${SCENARIO_FORMAT}; upgrade it`;
    throw new InputError(reason, file, lineOf(["format"]));
  }
  const checked = scenarioSchema.safeParse(data);
  if (checked.success) return { content: checked.data, lineOf };
  const { path, text: reason } = explain(checked.error.issues[0]);
  throw new InputError(reason, file, lineOf(path));
}
