// The conversions that are too long to emit in line.

import type { Scalar, Value } from "./native.ts";

function saturating(min: number, max: number): (value: number) => number {
  // The FPU takes NaN for infinity. Adding 0 turns -0 into 0.
  return (value) => (value < max ? (value > min ? Math.trunc(value) + 0 : min) : max);
}

export const saturate_i16: (value: number) => number = saturating(-0x8000, 0x7fff);
export const saturate_u16: (value: number) => number = saturating(0, 0xffff);
export const saturate_i32: (value: number) => number = saturating(-0x80000000, 0x7fffffff);
export const saturate_u32: (value: number) => number = saturating(0, 0xffffffff);

const SATURATE = { i16: saturate_i16, u16: saturate_u16, i32: saturate_i32, u32: saturate_u32 } as const;

function saturateWide(value: number, signed: boolean): bigint {
  const [min, end] = signed ? [-(2 ** 63), 2 ** 63] : [0, 2 ** 64];
  return value < end ? BigInt(Math.trunc(Math.max(value, min))) : BigInt(end) - 1n;
}

/** Rounds once. Going by way of a double would round twice. */
function wideToSingle(value: bigint): number {
  const size = value < 0n ? -value : value;
  const sticky = size >= 1n << 53n && (size & 0xfffn) !== 0n ? (size & ~0xfffn) | 0x1000n : size;
  return Math.fround(Number(value < 0n ? -sticky : sticky));
}

/** Wraps or rounds to a scalar. It also takes what natives return, such as a boolean. */
export function fit(given: unknown, to: Scalar): Value {
  if (to === "i64" || to === "u64") {
    const wide = typeof given === "bigint" ? given : BigInt(Math.trunc(Number(given)) || 0);
    return to === "i64" ? BigInt.asIntN(64, wide) : BigInt.asUintN(64, wide);
  }
  if (to === "f64") return Number(given);
  if (to === "f32") return typeof given === "bigint" ? wideToSingle(given) : Math.fround(Number(given));
  const value = Number(typeof given === "bigint" ? BigInt.asIntN(32, given) : given);
  if (to === "i16") return (value << 16) >> 16;
  if (to === "u16") return value & 0xffff;
  return to === "i32" ? value | 0 : value >>> 0;
}

export function convert(value: Value, from: Scalar, to: Scalar): Value {
  if (from[0] !== "f" || to === "f32" || to === "f64") return fit(value, to);
  return to === "i64" || to === "u64" ? saturateWide(Number(value), to === "i64") : SATURATE[to](Number(value));
}
