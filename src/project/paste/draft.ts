// A paste while it is mended. Its lines keep their numbers, so that messages point at what the user has.

import { blank, codeOf } from "../c-text.ts";
import { listed } from "../wording.ts";

/** The compiler ends a line here without counting one. */
export const UNCOUNTED_LINE_END = "\r";

const QUOTED_CHARACTERS = 40;

/** `line 2`, or `lines 1, 4-9 and 12`. `indexes` count from 0. */
function linesNamed(indexes: readonly number[]): string {
  const sorted = [...new Set(indexes)].sort((a, b) => a - b);
  const runs: [number, number][] = [];
  for (const index of sorted) {
    const last = runs.at(-1);
    if (last && last[1] === index) last[1]++;
    else runs.push([index + 1, index + 1]);
  }
  const names = runs.map(([from, to]) => (from === to ? from : `${from}-${to}`));
  return `${sorted.length > 1 ? "lines" : "line"} ${listed(names, 30)}`;
}

export function quoted(text: string): string {
  const characters = [...text.trim().replace(/[\p{Cc}\p{Cf}\s]+/gu, " ")];
  return `"${characters.slice(0, QUOTED_CHARACTERS).join("")}${characters.length > QUOTED_CHARACTERS ? "..." : ""}"`;
}

export class Draft {
  readonly lines: string[];
  /** By what was done, as in `dropped the line numbers`: where. */
  private readonly done: Map<string, number[]> = new Map();

  constructor(text: string) {
    this.lines = text.split("\n");
  }

  get text(): string {
    return this.lines.join("\n");
  }

  /** The lines without their comments, and without the insides of literals. */
  get code(): string[] {
    return codeOf(this.text).split("\n");
  }

  get repairs(): string[] {
    return [...this.done].map(([what, indexes]) => `${what} (${linesNamed(indexes)})`);
  }

  set(index: number, line: string, what: string): void {
    if (line === this.lines[index]) return;
    this.lines[index] = line;
    // What was done to a line no longer matters once it has gone.
    for (const [earlier, indexes] of line.trim() === "" ? this.done : []) {
      const others = indexes.filter((each) => each !== index);
      if (others.length > 0) this.done.set(earlier, others);
      else this.done.delete(earlier);
    }
    if (!this.done.has(what)) this.done.set(what, []);
    this.done.get(what)?.push(index);
  }

  /** Spaces take the place of these columns. */
  erase(index: number, what: string, from: number = 0, to: number = this.lines[index].length): void {
    const line = this.lines[index];
    if (line.slice(from, to).trim() !== "")
      this.set(index, line.slice(0, from) + blank(line.slice(from, to)) + line.slice(to), what);
  }

  /** Each line whose code it changes. */
  rewrite(what: string, change: (line: string) => string): void {
    for (const [index, code] of this.code.entries())
      if (change(code) !== code) this.set(index, change(this.lines[index]), what);
  }

  /** Erases each match in the code. */
  eraseAll(what: string, pattern: RegExp): void {
    for (const [index, code] of this.code.entries())
      for (const { 0: found, index: at } of code.matchAll(pattern)) this.erase(index, what, at, at + found.length);
  }
}
