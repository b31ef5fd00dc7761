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
  /** By line: what was done to it, as in `dropped the line numbers`. */
  private readonly done: Map<number, string[]> = new Map();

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
    const places = new Map<string, number[]>();
    for (const [index, repairs] of this.done)
      for (const what of repairs) (places.get(what) ?? places.set(what, []).get(what))?.push(index);
    return [...places].map(([what, indexes]) => `${what} (${linesNamed(indexes)})`);
  }

  set(index: number, line: string, what: string): void {
    if (line === this.lines[index]) return;
    this.lines[index] = line;
    // What was done to a line no longer matters once it has gone.
    const earlier = line.trim() === "" ? [] : (this.done.get(index) ?? []);
    this.done.set(index, earlier.includes(what) ? earlier : [...earlier, what]);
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
