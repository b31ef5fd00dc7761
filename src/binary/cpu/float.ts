// The FPU's arithmetic, on the bits of its registers (SPRUEO2A; SPRAAN9A). It is not quite IEEE 754: a denormal counts
// as zero and a NaN as infinity, and results are cut towards zero unless RND32 is set.

import { SLOT } from "./registers.ts";

const { STF } = SLOT;
export const LVF = 1;
export const LUF = 2;
const NF = 4;
const ZF = 8;
const RND32 = 0x200;

const SIGN = 1 << 31;
const EXPONENT = 0x7f800000;
const SMALLEST = 2 ** -126;

const floats = new Float32Array(new ArrayBuffer(12));
const bits = new Int32Array(floats.buffer);

function tidy(x: number): number {
  const exponent = x & EXPONENT;
  return exponent === 0 ? 0 : exponent === EXPONENT ? x & (SIGN | EXPONENT) : x;
}

/** From 2^-63 to 2^63, so that neither a sum nor a product leaves the range. */
function isOrdinary(x: number): boolean {
  return (((x >> 23) & 255) - 64) >>> 0 < 126;
}

function numberOf(x: number): number {
  bits[0] = tidy(x);
  return floats[0];
}

function bitsOf(value: number): number {
  floats[0] = value;
  return bits[0];
}

/** Halves go to the even neighbour. */
function nearest(value: number): number {
  const up = Math.round(value);
  return up - value === 0.5 && up % 2 !== 0 ? up - 1 : up;
}

export interface Float {
  add(x: number, y: number): number;
  subtract(x: number, y: number): number;
  multiply(x: number, y: number): number;
  /** Sets NF and ZF. The result is negative, zero or positive. */
  compare(x: number, y: number): number;
  inverse(x: number): number;
  inverseRoot(x: number): number;
  fraction(x: number): number;
  toInteger(x: number, low: number, high: number, rounds: boolean): number;
  fromInteger(value: number): number;
  tidy(x: number): number;
}

/** `latched` is told when LVF or LUF goes from 0 to 1. */
export function floatUnit(R: Int32Array, latched: (flag: number) => void): Float {
  const latch = (flag: number, result: number): number => {
    if (!(R[STF] & flag)) latched(flag);
    R[STF] |= flag;
    return result;
  };
  /** `short` says that the true result is a little nearer to zero than `value`. */
  const round = (value: number, short: boolean): number => {
    const size = Math.abs(value);
    if (size < SMALLEST) return size === 0 ? 0 : latch(LUF, 0);
    // Infinity less infinity, too: the FPU makes no NaN.
    if (!(size < 2 ** 128)) return latch(LVF, value < 0 ? SIGN | EXPONENT : EXPONENT);
    floats[0] = value;
    const rounded = Math.abs(floats[0]);
    if (R[STF] & RND32) return rounded < 2 ** 128 ? bits[0] : latch(LVF, bits[0]);
    return rounded > size || (rounded === size && short) ? bits[0] - 1 : bits[0];
  };
  /** Whether IEEE 754 gives the same, as nearly always: rounding to nearest, and no tiny, huge or special number. */
  const isPlain = (x: number, y: number): boolean => (R[STF] & RND32) !== 0 && isOrdinary(x) && isOrdinary(y);
  const add = (x: number, y: number): number => {
    if (!isPlain(x, y)) return addAny(x, y);
    bits[1] = x;
    bits[2] = y;
    floats[0] = floats[1] + floats[2];
    return bits[0];
  };
  const addAny = (x: number, y: number): number => {
    const a = numberOf(x);
    const b = numberOf(y);
    const sum = a + b;
    const lost = Math.abs(a) > Math.abs(b) ? b - (sum - a) : a - (sum - b);
    return round(sum, lost * sum < 0);
  };
  // TI gives only the estimates' accuracy, about 8 bits. Firmware refines them, so they show in the last bit at most.
  const estimate = (value: number): number => (round(value, false) + 0x4000) & ~0x7fff;
  return {
    add,
    tidy,
    subtract: (x, y) => add(x, y ^ SIGN),
    multiply(x, y) {
      if (isPlain(x, y)) {
        bits[1] = x;
        bits[2] = y;
        floats[0] = floats[1] * floats[2];
        return bits[0];
      }
      const a = numberOf(x);
      const b = numberOf(y);
      return a === 0 || b === 0 ? 0 : round(a * b, false);
    },
    compare(x, y) {
      const a = numberOf(x);
      const b = numberOf(y);
      R[STF] = (R[STF] & ~(NF | ZF)) | (a < b ? NF : a === b ? ZF : 0);
      return a < b ? -1 : a === b ? 0 : 1;
    },
    inverse: (x) => estimate(1 / numberOf(x)),
    inverseRoot: (x) => (numberOf(x) < 0 ? latch(LVF, 0) : estimate(1 / Math.sqrt(numberOf(x)))),
    fraction: (x) => bitsOf(numberOf(x) % 1 || 0),
    toInteger(x, low, high, rounds) {
      const value = numberOf(x);
      return Math.max(low, Math.min(high, rounds ? nearest(value) : Math.trunc(value))) | 0;
    },
    fromInteger: (value) => round(value, false),
  };
}
