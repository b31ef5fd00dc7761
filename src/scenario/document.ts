import { type Document, isMap, isNode, isPair, isScalar, isSeq, LineCounter, parseDocument, visit } from "yaml";
import * as z from "zod";
import { InputError } from "../core/index.ts";
import { SCENARIO_FORMAT, type ScenarioFile, scenarioSchema } from "./schema.ts";
import type { KeyPath } from "./settings.ts";

export interface ScenarioDocument {
  readonly content: ScenarioFile;
  /** The line of the entry at `path`, or of the nearest one around it. */
  lineOf(path: KeyPath): number;
}

/** Our own keys and words match in any letter case. The user's names, which are the keys of records, stay as they are. */
function respell(node: unknown, schema: z.core.$ZodType | undefined): void {
  const among = (words: readonly unknown[], given: unknown): unknown =>
    words.find((word) => String(word).toLowerCase() === String(given).toLowerCase()) ?? given;
  if (schema instanceof z.ZodOptional) respell(node, schema.unwrap());
  else if (schema instanceof z.ZodUnion) for (const option of schema.options) respell(node, option);
  else if (schema instanceof z.ZodEnum && isScalar(node)) node.value = among(schema.options, node.value);
  else if (schema instanceof z.ZodArray && isSeq(node)) for (const item of node.items) respell(item, schema.element);
  else if (schema instanceof z.ZodRecord && isMap(node))
    for (const { value } of node.items) respell(value, schema.valueType);
  else if (schema instanceof z.ZodObject && isMap(node)) {
    for (const { key, value } of node.items) {
      if (!isScalar(key)) continue;
      key.value = among(Object.keys(schema.shape), key.value);
      respell(value, schema.shape[String(key.value)]);
    }
  }
}

/** Inside brackets, YAML cuts `v(a,b)` at its comma. */
function rejoinVoltages(document: Document): void {
  visit(document, {
    Collection(_, { items }) {
      for (let i = items.length - 1; i > 0; i--) {
        const [before, after] = [items[i - 1], items[i]];
        const [start, end] = [isPair(before) ? before.value : before, isPair(after) ? after.key : after];
        if (
          !isScalar(start) ||
          !isScalar(end) ||
          !/^v\([^(),]+$/i.test(String(start.value)) ||
          !/^[^(),]+\)/.test(String(end.value))
        )
          continue;
        start.value = `${start.value},${end.value}`;
        items.splice(i, 1);
      }
    },
  });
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
    rejoinVoltages(document);
    respell(document.contents, scenarioSchema);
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
