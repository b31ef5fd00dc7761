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
