// <math.h> and TI's fast floating-point supplement. Each result is computed in 64 bits and then rounded, so it can
// differ from TI's in the last bit. That rounding also hides the last-bit differences between JavaScript engines.

import type { Host } from "../runtime/native.ts";
import { define, type FloatScalar, type LibraryFunction } from "./define.ts";
import { setErrno } from "./errno.ts";
import { decompose } from "./float-text.ts";

type Formula = (x: number, y: number) => number;

/** Cycles in single precision: one instruction, a short routine, and a series. */
const [INLINE, SHORT, SERIES] = [2, 30, 280];
/** 64-bit arithmetic is done in software. */
const SOFTWARE_FACTOR = 20;

export function roundHalfEven(x: number): number {
  const nearest = Math.round(x);
  return nearest - x === 0.5 && nearest % 2 !== 0 ? nearest - 1 : nearest;
}

function roundHalfAway(x: number): number {
  return x < 0 ? -Math.round(-x) : Math.round(x);
}

function isNegative(x: number): boolean {
  return x < 0 || Object.is(x, -0);
}

function remainder(x: number, y: number): number {
  const size = Math.abs(y);
  const rest = x % (2 * size);
  return size === Number.POSITIVE_INFINITY ? rest : rest - size * (roundHalfEven(rest / size) || 0);
}

/** In two steps, since the power alone may be out of range when the product is not. */
function scale(x: number, power: number): number {
  return x && x * 2 ** (power >> 1) * 2 ** (power - (power >> 1));
}

/** The power of two that leaves a fraction from 0.5 up to 1. */
function binaryExponent(x: number): number {
  if (x === 0 || !Number.isFinite(x)) return 0;
  const { mantissa, exponent } = decompose(x);
  return exponent + mantissa.toString(2).length;
}

/** fmin and fmax ignore a NaN. */
function ignoringNaN(pick: Formula): Formula {
  return (x, y) => pick(Number.isNaN(x) ? y : x, Number.isNaN(y) ? x : y);
}

// The figures for sin, cos, sqrt, atan and atan2 are those of the fast supplement. The emitter has the others.
const OF_ONE: Readonly<Record<string, readonly [number, Formula]>> = {
  sin: [37, Math.sin],
  cos: [38, Math.cos],
  tan: [SERIES, Math.tan],
  asin: [SERIES, Math.asin],
  acos: [SERIES, Math.acos],
  atan: [47, Math.atan],
  sinh: [SERIES, Math.sinh],
  cosh: [SERIES, Math.cosh],
  tanh: [SERIES, Math.tanh],
  asinh: [SERIES, Math.asinh],
  acosh: [SERIES, Math.acosh],
  atanh: [SERIES, Math.atanh],
  exp: [SERIES, Math.exp],
  exp2: [SERIES, (x) => 2 ** x],
  exp10: [SERIES, (x) => 10 ** x],
  expm1: [SERIES, Math.expm1],
  log: [SERIES, Math.log],
  log2: [SERIES, Math.log2],
  log10: [SERIES, Math.log10],
  log1p: [SERIES, Math.log1p],
  cbrt: [SERIES, Math.cbrt],
  fabs: [INLINE, Math.abs],
  floor: [SHORT, Math.floor],
  ceil: [SHORT, Math.ceil],
  trunc: [SHORT, Math.trunc],
  round: [SHORT, roundHalfAway],
  rint: [SHORT, roundHalfEven],
  nearbyint: [SHORT, roundHalfEven],
};

const OF_TWO: Readonly<Record<string, readonly [number, Formula]>> = {
  atan2: [49, Math.atan2],
  // JavaScript gives NaN for 1 ** Infinity, where C gives 1.
  pow: [2 * SERIES, (x, y) => (x === 1 || (x === -1 && Math.abs(y) === Number.POSITIVE_INFINITY) ? 1 : x ** y)],
  hypot: [2 * SHORT, Math.hypot],
  fmod: [3 * SHORT, (x, y) => x % y],
  remainder: [3 * SHORT, remainder],
  fmin: [INLINE, ignoringNaN(Math.min)],
  fmax: [INLINE, ignoringNaN(Math.max)],
  fdim: [SHORT, (x, y) => (x <= y ? 0 : x - y)],
  copysign: [SHORT, (x, y) => (isNegative(y) ? -Math.abs(x) : Math.abs(x))],
};

function outsideDomain(host: Host, name: string, result: number): number {
  setErrno(host, "EDOM");
  const detail = `${name} got an argument outside its domain and gave ${result}. TI's libraries differ there.`;
  host.note("undefined", name, detail);
  return result;
}

function checked(name: string, formula: Formula, largest: number): (host: Host, x: number, y?: number) => number {
  return (host, x, y = 0) => {
    const result = formula(x, y);
    if (Math.abs(result) <= largest || !Number.isFinite(x) || !Number.isFinite(y)) return result;
    if (Number.isNaN(result)) return outsideDomain(host, name, result);
    setErrno(host, "ERANGE");
    return result;
  };
}

const FLOAT_MAX = 3.4028234663852886e38;

function family(type: "float" | "double" | "long double", suffix: string, scalar: FloatScalar): LibraryFunction[] {
  const factor = scalar === "f64" ? SOFTWARE_FACTOR : 1;
  const largest = scalar === "f64" ? Number.MAX_VALUE : FLOAT_MAX;
  const short = SHORT * factor;
  const toLongLong = (x: number): bigint => (Number.isFinite(x) ? BigInt(x) : 0n);
  return [
    ...Object.entries(OF_ONE).map(([name, [cycles, formula]]) =>
      define(`${type} ${name}${suffix}(${type})`, cycles * factor, checked(name, formula, largest)),
    ),
    ...Object.entries(OF_TWO).map(([name, [cycles, formula]]) =>
      define(`${type} ${name}${suffix}(${type}, ${type})`, cycles * factor, checked(name, formula, largest)),
    ),
    // The fast supplement gives 0 for a negative argument, and control loops lean on that.
    define(`${type} sqrt${suffix}(${type})`, 28 * factor, (host, x) =>
      x < 0 ? outsideDomain(host, "sqrt", 0) : Math.sqrt(x),
    ),
    define(`${type} fma${suffix}(${type}, ${type}, ${type})`, short, (_, x, y, z) => x * y + z),
    define(`${type} ldexp${suffix}(${type}, int)`, short, checked("ldexp", scale, largest)),
    define(`${type} scalbn${suffix}(${type}, int)`, short, checked("scalbn", scale, largest)),
    define(`${type} frexp${suffix}(${type}, int *)`, short, (host, x, power) => {
      host.store("i16", power, binaryExponent(x));
      return scale(x, -binaryExponent(x));
    }),
    define(`${type} modf${suffix}(${type}, ${type} *)`, short, (host, x, whole) => {
      host.store(scalar, whole, Math.trunc(x));
      return Math.abs(x) === Number.POSITIVE_INFINITY ? 1 / x : x % 1;
    }),
    define(`long lround${suffix}(${type})`, short, (_, x) => roundHalfAway(x)),
    define(`long lrint${suffix}(${type})`, short, (_, x) => roundHalfEven(x)),
    define(`long long llround${suffix}(${type})`, short, (_, x) => toLongLong(roundHalfAway(x))),
    define(`long long llrint${suffix}(${type})`, short, (_, x) => toLongLong(roundHalfEven(x))),
  ];
}

export const FLOAT_CLASSES = { FP_SUBNORMAL: -2, FP_NORMAL: -1, FP_ZERO: 0, FP_INFINITE: 1, FP_NAN: 2 } as const;

function classify(x: number, smallestNormal: number): number {
  if (!Number.isFinite(x)) return Number.isNaN(x) ? FLOAT_CLASSES.FP_NAN : FLOAT_CLASSES.FP_INFINITE;
  if (x === 0) return FLOAT_CLASSES.FP_ZERO;
  return Math.abs(x) < smallestNormal ? FLOAT_CLASSES.FP_SUBNORMAL : FLOAT_CLASSES.FP_NORMAL;
}

export function mathFunctions(double: FloatScalar): LibraryFunction[] {
  return [
    ...family("float", "f", "f32"),
    ...family("double", "", double),
    ...family("long double", "l", "f64"),
    define("int __fpclassifyf(float)", SHORT, (_, x) => classify(x, 2 ** -126)),
    define("int __fpclassifyl(long double)", SHORT, (_, x) => classify(x, 2 ** -1022)),
    define("int __signbitf(float)", INLINE, (_, x) => Number(isNegative(x))),
    define("int __signbitl(long double)", INLINE, (_, x) => Number(isNegative(x))),
  ];
}

export function fastMathFunctions(): LibraryFunction[] {
  return [
    define("float isqrt(float)", 25, (host, x) => (x > 0 ? 1 / Math.sqrt(x) : outsideDomain(host, "isqrt", 0))),
    define("void sincos(float, float *, float *)", 44, (host, angle, sine, cosine) => {
      host.store("f32", sine, Math.sin(angle));
      host.store("f32", cosine, Math.cos(angle));
    }),
  ];
}
