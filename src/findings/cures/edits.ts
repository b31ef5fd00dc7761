// From changes to the new text of a file, in its own indentation, and between texts and whole-line edits.

import { diffArrays } from "diff";
import type { Edit } from "../finding.ts";
import type { Change } from "./cure.ts";
import { codeOf, pastBracket, type Statement, statementsOf } from "./statements.ts";

type Splice = readonly [from: number, to: number, text: string];

class SourceText {
  private readonly code: string;
  private readonly statements: readonly Statement[];

  constructor(private readonly text: string) {
    this.code = codeOf(text);
    this.statements = statementsOf(this.code);
  }

  splice({ place, action, naming, code: wanted }: Change): Splice | undefined {
    const from = this.text.split("\n", place.line - 1).reduce((sum, line) => sum + line.length + 1, 0);
    const to = this.lineEnd(from);
    const code = this.isOpen(from, to) ? wanted.replace(/^(EALLOW; .*) EDIS;$/, "$1") : wanted;
    if (action === "text") {
      const match = naming?.exec(this.text.slice(from, to));
      return match && naming ? [from, to, match.input.replace(naming, code)] : undefined;
    }
    if (action === "end") return this.atEnd(this.code.lastIndexOf("}", to), code);
    const onLine = this.statements.filter(({ head, end }) => head <= to && end > from);
    const named = onLine.find(({ head, end }) => naming?.test(this.code.slice(head, end)));
    const guessed = action === "before" ? onLine[0] : action === "after" ? onLine.at(-1) : undefined;
    const statement = named ?? guessed;
    if (!statement) return undefined;
    const { head, start, end, opensBlock } = statement;
    const own = this.text.slice(start, end);
    const inHead = opensBlock || own === ";" || naming?.test(this.code.slice(head, start));
    if (action === "value") {
      const sign = /[^=!<>|&^+*/-]=(?!=)\s*/.exec(this.code.slice(start, end));
      return sign && !inHead ? [start + sign.index + sign[0].length, end - 1, code] : undefined;
    }
    if (inHead) {
      if (action === "replace" || /^else\b/.test(this.code.slice(head, start))) return undefined;
      return action === "before"
        ? this.before(head, code)
        : this.after(head, opensBlock ? pastBracket(this.code, end) : end, code);
    }
    if (head < start) {
      const parts = { before: [code, own], after: [own, code], replace: [code] }[action];
      return [start, end, code === "" ? "{}" : `{ ${parts.join(" ").replaceAll("\n", " ")} }`];
    }
    if (action === "before") return this.before(start, code);
    return action === "after" ? this.after(start, end, code) : this.replace(start, end, code);
  }

  /** Whether a line lies between the firmware's own EALLOW and EDIS. Another EDIS there would drop the writes after it. */
  private isOpen(from: number, to: number): boolean {
    const last = this.code
      .slice(0, from)
      .match(/\bEALLOW\b|\bEDIS\b|\n\}/g)
      ?.at(-1);
    return last === "EALLOW" && !/\bEDIS\b/.test(this.code.slice(from, to));
  }

  private before(start: number, code: string): Splice {
    return [start, start, this.laidOut(`${code}\n`, start, this.opensLine(start))];
  }

  private after(start: number, end: number, code: string): Splice {
    const lineEnd = this.lineEnd(end);
    const closesLine = /^\s*(\/\/.*|\/\*.*\*\/\s*)?$/.test(this.text.slice(end, lineEnd));
    const at = closesLine ? lineEnd : end;
    return [at, at, this.laidOut(`\n${code}`, start, closesLine)];
  }

  private replace(start: number, end: number, code: string): Splice {
    const alone = this.opensLine(start) && this.code.slice(end, this.lineEnd(end)).trim() === "";
    const leavesNothing = alone && code === "" && !this.text.slice(end, this.lineEnd(end)).includes("/*");
    if (leavesNothing) return [this.lineStart(start), this.lineEnd(end) + 1, ""];
    return [start, end, this.laidOut(code, start, alone)];
  }

  /** Ahead of a last `return`. */
  private atEnd(brace: number, code: string): Splice | undefined {
    const last = this.statements.findLast(({ end }) => end <= brace);
    if (!last) return undefined;
    const isLast = this.code.slice(last.end, brace).trim() === "" && last.head === last.start;
    if (isLast && /^return\b/.test(this.code.slice(last.start))) return this.before(last.start, code);
    if (!this.opensLine(brace)) return this.before(brace, code);
    const above = this.code.slice(0, brace).trimEnd().length - 1;
    const at = this.lineStart(brace);
    return [at, at, `${this.laidOut(`\n${code}`, above, true).slice(1)}\n`];
  }

  /** On lines of its own, indented like the line that holds `at`, or all in that line. */
  private laidOut(code: string, at: number, ownLines: boolean): string {
    const [indent] = /^[ \t]*/.exec(this.text.slice(this.lineStart(at), at)) ?? [""];
    return code.replaceAll("\n", ownLines ? `\n${indent}` : " ");
  }

  private opensLine(at: number): boolean {
    return this.text.slice(this.lineStart(at), at).trim() === "";
  }

  private lineStart(at: number): number {
    return at === 0 ? 0 : this.text.lastIndexOf("\n", at - 1) + 1;
  }

  private lineEnd(at: number): number {
    const end = this.text.indexOf("\n", at);
    return end < 0 ? this.text.length : end;
  }
}

/** Undefined if any change cannot be placed. Those that add at one spot keep their order. */
export function applyChanges(text: string, changes: readonly Change[]): string | undefined {
  const source = new SourceText(text);
  const [ofText, others] = [true, false].map((wanted) =>
    changes.filter(({ action }) => (action === "text") === wanted),
  );
  // Several of these may rewrite one line, so each sees what the one before left. None adds a line.
  if (ofText.length > 0) {
    const splice = source.splice(ofText[0]);
    return splice && applyChanges(spliced(text, [splice]), [...ofText.slice(1), ...others]);
  }
  const splices = others.flatMap((change) => [source.splice(change)].filter((splice) => splice !== undefined));
  return splices.length === changes.length ? spliced(text, splices) : undefined;
}

function spliced(text: string, splices: readonly Splice[]): string {
  let [result, done] = ["", 0];
  for (const [from, to, code] of splices.toSorted((a, b) => a[0] - b[0] || a[1] - b[1])) {
    result += text.slice(done, from) + code;
    done = Math.max(done, to);
  }
  return result + text.slice(done);
}

/** The edits that turn one text into another. Their lines count in the first. */
export function editsBetween(file: string, before: string, after: string): Edit[] {
  const edits: { file: string; line: number; remove: number; insert: string[] }[] = [];
  let line = 1;
  for (const { added, removed, value } of diffArrays(before.split("\n"), after.split("\n"))) {
    if (added || removed) {
      const open = edits.at(-1);
      const edit =
        open && open.line + open.remove === line ? open : edits[edits.push({ file, line, remove: 0, insert: [] }) - 1];
      if (added) edit.insert.push(...value);
      else edit.remove += value.length;
    }
    if (!added) line += value.length;
  }
  return edits;
}

/** `edits` are those of one finding, for this file. */
export function applyEdits(text: string, edits: readonly Edit[]): string {
  const lines = text.split("\n");
  for (const { line, remove, insert } of edits.toSorted((a, b) => b.line - a.line))
    lines.splice(line - 1, remove, ...insert);
  return lines.join("\n");
}
