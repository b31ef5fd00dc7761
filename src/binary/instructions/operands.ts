// The kinds of operand that a row's syntax names: the field that each comes from, and how it is written.

import { formatHex } from "../../core/index.ts";
import { locText, type Size } from "./addressing.ts";
import { signed } from "./row.ts";
import { CONDITIONS } from "./snippets.ts";

export interface Field {
  readonly value: number;
  readonly bits: number;
  /** Of the instruction. */
  readonly address: number;
}

export interface Operand {
  readonly letter: string;
  /** Undefined where the field's value is not allowed. */
  text(field: Field): string | undefined;
  /** Of a loc or mem operand. */
  readonly size?: Size;
  /** Of a label. */
  target?(field: Field): number;
}

/** The bits of SETC's and CLRC's mode. */
export const MODES = ["SXM", "OVM", "TC", "C", "INTM", "DBGM", "PAGE0", "VMAP"] as const;
/** The bits of MOVST0's mask, which are not in STF's order. */
export const MOVED_FLAGS = ["LVF", "LUF", "NF", "NI", "ZF", "ZI", "CI", "TF"] as const;

/** By the field N of an FPU instruction, with the test of STF (SPRUEO2A, 2.1.1). */
export const FLOAT_CONDITIONS: Readonly<Record<number, readonly [name: string, test: string]>> = {
  0: ["NEQ", "(STF&8)===0"],
  1: ["EQ", "(STF&8)!==0"],
  2: ["GT", "(STF&12)===0"],
  3: ["GEQ", "(STF&4)===0"],
  4: ["LT", "(STF&4)!==0"],
  5: ["LEQ", "(STF&12)!==0"],
  10: ["TF", "(STF&64)!==0"],
  11: ["NTF", "(STF&64)===0"],
  12: ["LU", "(STF&2)!==0"],
  13: ["LV", "(STF&1)!==0"],
  14: ["UNC", "true"],
  15: ["UNCF", "true"],
};

const number = (value: number): string => (value < 10 ? `${value}` : formatHex(value, 1));
const loc = (size: Size): Operand => ({ letter: "L", size, text: ({ value }) => locText(value, size) });
const digits = (letter: string, add: number = 0): Operand => ({ letter, text: ({ value }) => `${value + add}` });
const flags = (names: readonly string[]): Operand => ({
  letter: "c",
  text: ({ value }) => names.filter((_, bit) => (value >> bit) & 1).join("|") || "0",
});
const label = (target: (field: Field) => number): Operand => ({
  letter: "c",
  target,
  text: (field) => formatHex(target(field), 6),
});

export const OPERANDS: Readonly<Record<string, Operand>> = {
  loc16: loc(16),
  loc32: loc(32),
  byte: loc("byte"),
  AX: { letter: "A", text: ({ value }) => (value ? "AH" : "AL") },
  cond: { letter: "N", text: ({ value }) => CONDITIONS[value][0] },
  cndf: { letter: "N", text: ({ value }) => FLOAT_CONDITIONS[value]?.[0] },
  const: { letter: "c", text: ({ value }) => number(value) },
  value: { letter: "v", text: ({ value }) => number(value) },
  signed: { letter: "c", text: ({ value, bits }) => `${signed(value, bits)}` },
  "s+1": digits("s", 1),
  "n+1": digits("n", 1),
  pm: { letter: "s", text: ({ value }) => `${1 - value}` },
  modes: flags(MODES),
  flags: flags(MOVED_FLAGS),
  // An offset counts from the branch itself.
  offset: label(({ value, bits, address }) => (address + signed(value, bits)) & 0x3fffff),
  address: label(({ value }) => value),
  pma: label(({ value }) => 0x3f0000 | value),
  end: { ...label(({ value, address }) => address + 2 + value), letter: "s" },
  ...Object.fromEntries([..."abdefgmns"].map((letter) => [letter, digits(letter)])),
};
