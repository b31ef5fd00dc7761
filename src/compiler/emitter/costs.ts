// Estimated cycles for code in zero-wait RAM (SPRU430E, SPRUEO2A, SPRACN6). Where TI gives a range, the low end is
// taken, so that a finding about slow code is seldom a false alarm. Wait states are added at run time.

import type { Scalar } from "../runtime/native.ts";
import type { BinaryOperator } from "../tree.ts";

export const COST = {
  access: 1,
  operation: 1,
  /** Masking and merging, on top of the read and the write. */
  fieldWrite: 2,
  branch: 4,
  /** The taken branch that closes a loop. */
  jump: 7,
  call: 4,
  return: 4,
} as const;

const ARITHMETIC: Readonly<Record<Scalar, readonly [add: number, multiply: number, divide: number]>> = {
  i16: [1, 1, 52],
  u16: [1, 1, 18],
  i32: [1, 2, 59],
  u32: [1, 2, 37],
  i64: [3, 12, 500],
  u64: [3, 12, 500],
  f32: [2, 2, 24],
  f64: [150, 150, 500],
};

export function operatorCost(operator: BinaryOperator, scalar: Scalar): number {
  return ARITHMETIC[scalar][operator === "/" || operator === "%" ? 2 : operator === "*" ? 1 : 0];
}

export function conversionCost(from: Scalar, to: Scalar): number {
  if (from === to) return 0;
  if (from === "f64" || to === "f64") return 30;
  return from === "f32" || to === "f32" ? 2 : 0;
}
