// A selection starts and stops anywhere: within a comment, a function or an `#if`.

import { codeOf } from "../c-text.ts";
import { type Draft, UNCOUNTED_LINE_END } from "./draft.ts";
import { TYPE_WORD } from "./statements.ts";

/** More than this is no slip of the mouse. */
const MOST_BRACES = 6;
const FUNCTION_HEAD = new RegExp(String.raw`^\s*(?:${TYPE_WORD}[\s*]+){1,5}\w+\s*\([^;()]{0,300}\)\s*(\{|$)`);

const indentOf = (line: string): number => line.replaceAll("\t", "    ").search(/\S/);

function append(draft: Draft, text: string, what: string): void {
  const last = draft.lines.findLastIndex((line) => line.trim() !== "");
  draft.set(last, draft.lines[last] + UNCOUNTED_LINE_END + text, what);
}

export function closeComments(draft: Draft): void {
  const { text } = draft;
  const [opens, closes] = [text.indexOf("/*"), text.indexOf("*/")];
  const before = text.slice(0, Math.max(0, closes)).split("\n");
  if (closes >= 0 && (opens < 0 || opens > closes) && !before.some((line) => /;\s*$|\/\//.test(line))) {
    for (const [i, line] of before.entries())
      draft.erase(i, "skipped the end of a comment", 0, line.length + (i === before.length - 1 ? 2 : 0));
  }
  const isOpen = !codeOf(`${text}\n;`).endsWith(";");
  if (isOpen && !text.slice(text.lastIndexOf("/*")).includes(";")) append(draft, "*/", "closed the last comment");
}

export function closeConditions(draft: Draft): void {
  let depth = 0;
  for (const [i, code] of draft.code.entries()) {
    for (const [, word] of code.matchAll(/(?:^|\r)\s*#\s*(if|endif)/g)) {
      if (word === "if") depth++;
      else if (depth > 0) depth--;
      else draft.erase(i, "dropped an #endif that has no #if");
    }
  }
  if (depth === 1) append(draft, "#endif", "added the last #endif");
}

/** Only braces that were cut off are plain. Where one is missing in between, its place would be a guess. */
export function closeBraces(draft: Draft): void {
  const code = draft.code;
  if (code.some((line) => /#\s*el(se|if)/.test(line))) return;
  let open: number[] = [];
  let isPlain = true;
  const stray: [line: number, column: number][] = [];
  const lacking = new Map<number, number>();
  for (const [i, line] of code.entries()) {
    if ((/^\s*#/.test(line) || /\\\s*$/.test(code[i - 1] ?? "")) && !line.includes(UNCOUNTED_LINE_END)) continue;
    if (open.length > 0 && FUNCTION_HEAD.test(line)) {
      lacking.set(i, open.length);
      open = [];
    }
    for (const { 0: brace, index } of line.matchAll(/[{}]/g)) {
      const opener = brace === "}" ? open.pop() : undefined;
      if (brace === "{") open.push(indentOf(line));
      else if (opener === undefined) stray.push([i, index]);
      else isPlain &&= indentOf(line) >= opener || index > line.search(/\S/);
    }
  }
  // The head of a loop or a branch that is followed by a stray brace has lost its opening one.
  const isHeadless = !code.some(
    (line, i) => i < stray[0]?.[0] && /^\s*(if|for|while|void)\b.*\)\s*$/.test(line) && !/^\s*\{/.test(code[i + 1]),
  );
  const total = [...lacking.values()].reduce((sum, count) => sum + count, open.length + stray.length);
  if (!isPlain || !isHeadless || total > MOST_BRACES) return;
  for (const [i, column] of stray) draft.erase(i, "dropped a brace that closes nothing", column, column + 1);
  for (const [i, count] of lacking)
    draft.set(i, "}".repeat(count) + draft.lines[i], "added a closing brace before the next function");
  if (open.length > 0)
    append(
      draft,
      "}".repeat(open.length),
      `added ${open.length > 1 ? `${open.length} closing braces` : "a closing brace"} at the end`,
    );
}
