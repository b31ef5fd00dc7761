// From words to instructions and their text, by the table.

import { formatHex } from "../../core/index.ts";
import { type Size, withAmode } from "./addressing.ts";
import { arithmetic } from "./arithmetic.ts";
import { control } from "./control.ts";
import { fpu } from "./fpu.ts";
import { logic } from "./logic.ts";
import { moves } from "./moves.ts";
import { multiply } from "./multiply.ts";
import { type Field, OPERANDS, type Operand } from "./operands.ts";
import type { Fields, Row } from "./row.ts";
import { ALWAYS } from "./snippets.ts";

/** A row, ready for matching. Bits count in two words, with the first above. */
export interface Form extends Row {
  readonly words: number;
  readonly mask: number;
  readonly match: number;
  /** A field's bits are adjacent. */
  readonly fields: Readonly<Record<string, { readonly shift: number; readonly bits: number }>>;
  readonly operands: readonly Operand[];
  /** Of its loc operand. */
  readonly size: Size | undefined;
}

export interface Instruction {
  readonly address: number;
  readonly next: number;
  readonly form: Form;
  readonly fields: Fields;
  /** Where its label points. */
  readonly target: number | undefined;
  /** A branch on UNC is a jump. */
  readonly flow: Row["flow"];
}

export type Fetch = (address: number) => number;

export const OPERAND = /\{([^}]+)\}/g;

function formOf(row: Row): Form {
  const { pattern, syntax } = row;
  const bitsWhere = (test: RegExp): number =>
    [...pattern].reduce((bits, symbol, i) => (test.test(symbol) ? bits | (1 << (31 - i)) : bits), 0);
  const runs = [...pattern.matchAll(/([^01x])\1*/g)];
  const operands = [...syntax.matchAll(OPERAND)].map(([, name]) => OPERANDS[name]);
  return {
    ...row,
    words: pattern.length / 16,
    mask: bitsWhere(/[01]/),
    match: bitsWhere(/1/),
    fields: Object.fromEntries(
      runs.map((run) => [run[1], { shift: 32 - run.index - run[0].length, bits: run[0].length }]),
    ),
    operands,
    size: operands.find(({ size }) => size)?.size,
  };
}

let table: { readonly forms: readonly Form[]; readonly byFirstByte: readonly (readonly Form[])[] } | undefined;

/** Built on first use, since a run from source needs none of it. Of two rows that match, the narrower comes first. */
export function instructionTable(): NonNullable<typeof table> {
  if (table) return table;
  const fixedBits = ({ pattern }: Form): number => pattern.replace(/[^01]/g, "").length;
  const forms = [arithmetic, logic, multiply, moves, control, fpu].flatMap((rows) => rows()).map(formOf);
  const narrowFirst = forms.map((form) => ({ form, fixed: fixedBits(form) })).sort((x, y) => y.fixed - x.fixed);
  const byFirstByte = Array.from({ length: 256 }, (_, byte) =>
    narrowFirst.filter(({ form }) => (((byte << 24) ^ form.match) & form.mask) >>> 24 === 0).map(({ form }) => form),
  );
  table = { forms, byFirstByte };
  return table;
}

function fieldOf({ letter }: Operand, { form, fields, address }: Omit<Instruction, "next" | "target" | "flow">): Field {
  return { value: fields[letter], bits: form.fields[letter].bits, address };
}

/** Undefined for words that are no instruction. */
export function decode(fetch: Fetch, address: number, amode: boolean = false): Instruction | undefined {
  const bits = (fetch(address) << 16) | fetch(address + 1);
  const form = instructionTable().byFirstByte[bits >>> 24].find(({ mask, match }) => (bits & mask) === match);
  if (!form) return undefined;
  const fields: Record<string, number> = {};
  for (const letter in form.fields) {
    fields[letter] = (bits >>> form.fields[letter].shift) & ((1 << form.fields[letter].bits) - 1);
  }
  if (amode && form.size) fields.L = withAmode(fields.L);
  let target: number | undefined = form.syntax.startsWith("LOOP") ? address : undefined;
  for (const operand of form.operands) {
    const field = fieldOf(operand, { form, fields, address });
    if (operand.target) target = operand.target(field);
    else if ("LN".includes(operand.letter) && operand.text(field) === undefined) return undefined;
  }
  const flow = form.flow === "branch" && fields.N === ALWAYS ? "jump" : form.flow;
  return { address, next: address + form.words, form, fields, target, flow };
}

export const isRepeat = ({ form }: Instruction): boolean => form.syntax.startsWith("RPT ");

/** By the manual, without stalls. `taken` is given only if a branch's differ. */
export function cyclesOf({ form, flow }: Instruction): { readonly cycles: number; readonly taken?: number } {
  const { cycles = 1, taken } = form;
  return flow === "jump" ? { cycles: taken ?? cycles } : { cycles, taken };
}

export function textOf(instruction: Instruction): string {
  return instruction.form.syntax.replace(OPERAND, (_, name: string) => {
    return OPERANDS[name].text(fieldOf(OPERANDS[name], instruction)) as string;
  });
}

export function disassemble(fetch: Fetch, address: number): string {
  const instruction = decode(fetch, address);
  return instruction ? textOf(instruction) : `.word ${formatHex(fetch(address))}`;
}

/** Each instruction from `start` to `end`, up to the first word that is none. */
export function* instructionsIn(fetch: Fetch, start: number, end: number): Generator<Instruction> {
  let amode = false;
  for (let each = decode(fetch, start); each && each.address < end; each = decode(fetch, each.next, amode)) {
    amode = each.form.syntax === "LPADDR" || (amode && each.form.syntax !== "C28ADDR");
    yield each;
  }
}
