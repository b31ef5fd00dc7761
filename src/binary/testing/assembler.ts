// A small assembler for tests, on the table of instructions. It takes what the disassembler writes, with labels.

import { type Form, instructionTable, OPERAND } from "../instructions/decode.ts";
import type { Operand } from "../instructions/operands.ts";

export interface Assembled {
  readonly words: Uint16Array;
  readonly labels: ReadonlyMap<string, number>;
  /** The address of each line that holds an instruction, by its number from 1. */
  readonly lines: ReadonlyMap<number, number>;
}

type Evaluate = (text: string) => number;

let patterns: readonly { readonly form: Form; readonly pattern: RegExp }[] | undefined;

/** Shortest first. */
function everyPattern(): NonNullable<typeof patterns> {
  patterns ??= instructionTable()
    .forms.toSorted((a, b) => a.words - b.words)
    .map((form) => {
      const parts = form.syntax.split(OPERAND).map((part, i) => (i % 2 ? "(.+?)" : part.replace(/[*+()|.]/g, "\\$&")));
      return { form, pattern: new RegExp(`^${parts.join("")}$`) };
    });
  return patterns;
}

function fieldFor(
  operand: Operand,
  text: string,
  bits: number,
  address: number,
  evaluate: Evaluate,
): number | undefined {
  const fits = (value: number): boolean => value >= 0 && value < 2 ** bits;
  const { target } = operand;
  if (target) {
    const wanted = evaluate(text);
    const value = (wanted - target({ value: 0, bits, address })) & (2 ** bits - 1);
    return target({ value, bits, address }) === wanted ? value : undefined;
  }
  for (let value = 0; value < 2 ** Math.min(bits, 8); value++)
    if (operand.text({ value, bits, address }) === text) return value;
  const value = evaluate(text);
  if (!"cv".includes(operand.letter) || Number.isNaN(value)) return undefined;
  return fits(value) ? value : fits(value + 2 ** bits) ? value + 2 ** bits : undefined;
}

export function encode(form: Form, fields: Readonly<Record<string, number>>): number[] {
  const bits = Object.entries(form.fields).reduce(
    (all, [letter, { shift }]) => all | ((fields[letter] ?? 0) << shift),
    form.match,
  );
  return [bits >>> 16, bits & 0xffff].slice(0, form.words);
}

function assembleOne(text: string, address: number, evaluate: Evaluate): number[] {
  if (text.startsWith(".word ")) return text.slice(6).split(",").map(evaluate);
  for (const { form, pattern } of everyPattern()) {
    // The FPU's own moves reach only memory.
    if (/^MOV32 .*@[A-Z]/.test(text) && form.pattern.startsWith("1110")) continue;
    const texts = pattern.exec(text)?.slice(1);
    const entries = texts?.map((each, i) => {
      const operand = form.operands[i];
      return [operand.letter, fieldFor(operand, each, form.fields[operand.letter].bits, address, evaluate)] as const;
    });
    if (entries?.every(([, value]) => value !== undefined))
      return encode(form, Object.fromEntries(entries) as Record<string, number>);
  }
  throw new Error(`cannot assemble "${text}"`);
}

/** `;` parts instructions on a line, and `name:` is a label. `symbols` are defined elsewhere. */
export function assemble(source: string, origin: number, symbols: Readonly<Record<string, number>> = {}): Assembled {
  const labels = new Map<string, number>();
  const lines = new Map<number, number>();
  const defined = new Set(source.match(/[\w$]+(?=: |:$)/gm));
  let words: number[] = [];
  // No instruction's length depends on a label, so the first pass may guess.
  for (let pass = 0; pass < 2; pass++) {
    words = [];
    const evaluate = (text: string): number =>
      defined.has(text)
        ? (labels.get(text) ?? origin + words.length + 2)
        : (symbols[text] ?? (text[0] === "-" ? -Number(text.slice(1)) : Number(text)));
    source.split("\n").forEach((line, i) => {
      for (const statement of line.split(";")) {
        const [, names, text] = /^\s*((?:[\w$]+:(?: |$))*)\s*(.*?)\s*$/.exec(statement) ?? [];
        for (const name of names.match(/[\w$]+/g) ?? []) labels.set(name, origin + words.length);
        if (!text) continue;
        if (!lines.has(i + 1)) lines.set(i + 1, origin + words.length);
        words.push(...assembleOne(text.replace(/, /g, ","), origin + words.length, evaluate));
      }
    });
  }
  return { words: Uint16Array.from(words), labels, lines };
}
