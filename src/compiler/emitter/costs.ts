// Estimated cycles for unoptimised code in zero-wait RAM (SPRU430F, SPRUEO2A). Those of TI's run-time routines, and the
// allowances for stalls, are what linked binaries take. Wait states are added at run time.

import type { Native, Scalar } from "../runtime/native.ts";
import type { BinaryOperator } from "../tree.ts";

/** What does single precision: the FPU with TI's fast supplement or its standard library, or software alone. */
export type Floats = "fast" | "standard" | "software";

export const COST = {
  access: 1,
  /** Setting the data page, and the stall if the value is soon read again. */
  staticWrite: 1,
  /** An address register cannot be used until three cycles after it is loaded. */
  pointer: 2,
  operation: 1,
  /** Masking and merging, on top of the read and the write. */
  fieldWrite: 1,
  branch: 4,
  /** The taken branch that closes a loop. */
  jump: 7,
  call: 5,
  return: 5,
} as const;

type Arithmetic = readonly [add: number, multiply: number, divide: number];

const ARITHMETIC: Readonly<Record<Exclude<Scalar, "f32">, Arithmetic>> = {
  i16: [1, 1, 42],
  u16: [1, 1, 18],
  i32: [1, 2, 52],
  u32: [1, 2, 37],
  i64: [3, 12, 1000],
  u64: [3, 12, 1000],
  f64: [160, 130, 2200],
};

const SINGLE: Readonly<Record<Floats, Arithmetic>> = {
  fast: [3, 3, 24],
  standard: [3, 3, 222],
  software: [150, 105, 223],
};
const SOFTWARE = { compare: 48, convert: 45, functionFactor: 10 } as const;
/** Of the functions that the fast supplement replaces, which the library gives the supplement's cycles. */
const STANDARD_FUNCTIONS: Readonly<Record<string, number>> = { sin: 66, cos: 68, sqrt: 65, atan: 350, atan2: 650 };

export function operatorCost(operator: BinaryOperator, scalar: Scalar, floats: Floats): number {
  if (scalar === "f32" && floats === "software" && /[<>=]/.test(operator)) return SOFTWARE.compare;
  const costs = scalar === "f32" ? SINGLE[floats] : ARITHMETIC[scalar];
  return costs[operator === "/" || operator === "%" ? 2 : operator === "*" ? 1 : 0];
}

export function conversionCost(from: Scalar, to: Scalar, floats: Floats): number {
  if (from === to) return 0;
  if (from === "f64" || to === "f64") return SOFTWARE.convert;
  return from !== "f32" && to !== "f32" ? 0 : floats === "software" ? SOFTWARE.convert : 3;
}

export function nativeCost(name: string, { cycles, takes, returns }: Native, floats: Floats): number {
  if (floats === "fast" || takes[0] !== "f32" || returns !== "f32") return cycles;
  const standard = STANDARD_FUNCTIONS[name.replace(/f$/, "")] ?? cycles;
  return floats === "software" ? standard * SOFTWARE.functionFactor : standard;
}
