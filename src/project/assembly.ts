// What can be told of an assembly file without running it (SPRU513, 3 and 4).

import type { SourceFile } from "../core/index.ts";

interface Line {
  readonly text: string;
  readonly number: number;
  readonly section: string;
}

export interface Routine {
  readonly line: number;
  readonly section: string;
  /** Why the firmware cannot do without it, to follow its name. */
  readonly vital?: string;
  /** It counts its argument down, as TI's `DSP28x_usDelay` does. */
  readonly isDelay: boolean;
}

function numberOf(text: string): number {
  return Number(text.replace(/^(\d[\da-f]*)h$/i, "0x$1"));
}

/** Without comments, and without the branches of `.if` that a plain test of a `.set` symbol rules out. */
function linesOf({ text }: SourceFile): Line[] {
  const symbols = new Map<string, number>();
  const evaluate = (term: string): number => symbols.get(term) ?? numberOf(term);
  const taken: (boolean | undefined)[] = [];
  let section = ".text";
  return text.split("\n").flatMap((raw, i): Line[] => {
    const line = raw.replace(/^\*.*|;.*/, "").trimEnd();
    const [, directive = "", operands = ""] = /^\s*\.(\w+)\s*(.*)/.exec(line) ?? [];
    const keyword = directive.toLowerCase();
    if (keyword === "if") {
      const [, left, operator = "!=", right = "0"] = /^\(?\s*(\w+)\s*(?:([=!]?=)\s*(\w+))?\s*\)?$/.exec(operands) ?? [];
      const known = left !== undefined && !Number.isNaN(evaluate(left) + evaluate(right));
      taken.push(known ? (evaluate(left) === evaluate(right)) === (operator !== "!=") : undefined);
    } else if (keyword === "else") taken.push(((last) => (last === undefined ? last : !last))(taken.pop()));
    else if (keyword === "endif") taken.pop();
    if (taken.includes(false)) return [];
    const [, name, value] = /^(\w+):?\s+\.(?:set|equ)\s+(\w+)$/i.exec(line) ?? [];
    if (name) symbols.set(name, evaluate(value));
    if (keyword === "sect" || keyword === "text") section = /"([^"]*)"/.exec(operands)?.[1] ?? ".text";
    return [{ text: line, number: i + 1, section }];
  });
}

const VITAL: readonly (readonly [RegExp, string])[] = [
  [/\sMOV\s+@?SP\s*,/i, "switches stacks, as a task scheduler does"],
  [/\sIRET\b/i, "is an interrupt handler"],
  [/_Adc(Regs|Mirror)\b|\b(0x0*|0*)71[01][\da-f]h?\b(?<=0x\w+|h)|\bADC_?(RESULT|TRL)\d/i, "works the ADC"],
];

const DELAY_LOOP = /^(\w+):?(?: (\w+):?)? SUBB? ACC ?, ?#1 S?BF? (?:\1|\2) ?, ?(?:GEQ|GT|NEQ)$/i;

/** A function or table, by its name in C. */
export function routineIn(file: SourceFile, name: string): Routine | undefined {
  if (!file.text.includes(name)) return undefined;
  const lines = linesOf(file);
  const label = new RegExp(String.raw`^_?${name.replace(/\W/g, "")}\b`);
  const start = lines.findIndex(({ text }) => label.test(text));
  if (start < 0) return undefined;
  const end = lines.findIndex(({ text }, i) => i > start && /^_\w|^\s*\.endasmfunc|\sLRETR\b/i.test(text));
  const body = lines.slice(start, end < 0 ? undefined : end);
  const vital = VITAL.find(([pattern]) => body.some(({ text }) => pattern.test(text)))?.[1];
  const code = body.flatMap(({ text }) => text.replace(/\.\w.*/, "").match(/\S+/g) ?? []).join(" ");
  return { line: lines[start].number, section: lines[start].section, vital, isDelay: DELAY_LOOP.test(code) };
}

/** Whether this is the code that runs from reset, and it goes on to C with the watchdog still running. */
export function leavesWatchdogOn(file: SourceFile): boolean {
  if (!/codestart/.test(file.text)) return false;
  const lines = linesOf(file).filter(({ text }) => !/^\s*\./.test(text));
  const branch = lines.find(({ text, section }) => section === "codestart" && /\s(LB|B|BF|SB)\s/i.test(text));
  const disables = lines.some(({ text }) => /7029|WDCR/i.test(text));
  // A branch to another file's label may lead to anything.
  return (
    branch !== undefined &&
    (/_c_int00/.test(branch.text) || !disables) &&
    lines.some(({ text }) => /B\s+_c_int00/i.test(text))
  );
}

const DATA = /^(?:(\w+):?)?\s*(?:\.(\w+)\s*(.*))?$/;
const DATA_WORDS: Readonly<Record<string, number>> = {
  word: 1,
  int: 1,
  uword: 1,
  uint: 1,
  short: 1,
  long: 2,
  ulong: 2,
  float: 2,
};
/** A table may run on into the next, as a sine's does into the cosine's. Past this many words, a label ends it. */
const RUNS_ON = 4096;

function wordsOf(directive: string, operand: string): number[] {
  const [, sign, digits = "none"] = /^([-+]?)\s*(\S+)$/.exec(operand.trim()) ?? [];
  const value = numberOf(digits) * (sign === "-" ? -1 : 1);
  // A leading 0 makes an integer octal, and no table is worth a misreading.
  const isPlain = directive === "float" ? Number.isFinite(value) : Number.isInteger(value) && !/^0\d+$/.test(digits);
  if (!isPlain) return [Number.NaN];
  const bits = directive === "float" ? new Uint32Array(Float32Array.of(value).buffer)[0] : value;
  return [bits & 0xffff, bits >>> 16].slice(0, DATA_WORDS[directive]);
}

/** The words of a table that is nothing but numbers (SPRU513, 4.4). */
export function tableIn(file: SourceFile, name: string): number[] | undefined {
  const lines = file.text.includes(name) ? linesOf(file) : [];
  const start = lines.findIndex(({ text }) => [name, `_${name}`].includes(/^\w+/.exec(text)?.[0] ?? ""));
  const words: number[] = [];
  const rest = start < 0 ? [] : lines.slice(start).filter(({ text }) => text !== "");
  for (const [i, { text, section }] of rest.entries()) {
    const previous = rest[i - 1]?.text ?? "";
    const [whole, label, given = "", operands] = DATA.exec(text) ?? [];
    const directive = given.toLowerCase();
    if (section !== lines[start].section || directive === "end" || (label && words.length > RUNS_ON)) break;
    if (Object.hasOwn(DATA_WORDS, directive)) {
      if (DATA_WORDS[directive] === 2 && words.length % 2 === 1) words.push(0);
      for (const operand of operands.split(",")) words.push(...wordsOf(directive, operand));
    } else if (whole === undefined || !/^(|def|global|ref|set|equ)$/.test(directive)) {
      // A macro or a loop may add to it, unless a label of its own comes first.
      if (!/^\w/.test(text) && !/^\w+:?$/.test(previous)) return undefined;
      break;
    }
  }
  return words.length > 0 && !words.some(Number.isNaN) ? words : undefined;
}
