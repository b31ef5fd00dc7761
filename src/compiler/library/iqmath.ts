// The functions of TI's IQmath library, under the names that its header calls. Format Q holds x as x * 2^Q in a long.
// Those that TI computes from tables are rounded from exact values here, so the last few bits can differ.

import type { Host } from "../runtime/native.ts";
import { readString, writeString } from "./c-strings.ts";
import { define, type LibraryFunction } from "./define.ts";
import { clamp, LONG_MAX, LONG_MIN, saturate, shiftedProduct } from "./fixed-point.ts";

export const IQ_FORMATS: readonly number[] = Array.from({ length: 30 }, (_, i) => i + 1);

const TURN = 2 * Math.PI;
const TEXT_CYCLES = 200;

/** Cycles, and the function on real numbers. */
const OF_ONE: Readonly<Record<string, readonly [number, (x: number) => number]>> = {
  sin: [46, Math.sin],
  cos: [44, Math.cos],
  sinPU: [40, (x) => Math.sin((x % 1) * TURN)],
  cosPU: [38, (x) => Math.cos((x % 1) * TURN)],
  asin: [154, Math.asin],
  acos: [170, Math.acos],
  sqrt: [63, Math.sqrt],
  isqrt: [64, (x) => 1 / Math.sqrt(x)],
  exp: [190, Math.exp],
  log: [148, Math.log],
};

function outsideDomain(host: Host, name: string): number {
  host.note("undefined", name, `${name} got an argument outside its domain and gave 0. TI does not say what it gives.`);
  return 0;
}

function roundedProduct(a: number, b: number, q: number): number {
  return (shiftedProduct(a, b, q) + (shiftedProduct(a, b, q - 1) & 1)) | 0;
}

function functionsOf(q: number): LibraryFunction[] {
  const one = 2 ** q;
  const name = `_IQ${q}`;
  const toFixed = (x: number): number => saturate(Math.round(x * one));
  const product = (a: number, b: number): bigint => BigInt(a) * BigInt(b);
  return [
    ...Object.entries(OF_ONE).map(([operation, [cycles, formula]]) =>
      define(`long ${name}${operation}(long)`, cycles, (host, a) => {
        const result = formula(a / one);
        return Number.isNaN(result) ? outsideDomain(host, name + operation) : toFixed(result);
      }),
    ),
    define(`float ${name}toF(long)`, 22, (_, a) => a / one),
    define(`long ${name}int(long)`, 14, (_, a) => Math.trunc(a / one)),
    define(`long ${name}frac(long)`, 17, (_, a) => a % one),
    define(`long ${name}rmpy(long, long)`, 17, (_, a, b) => roundedProduct(a, b, q)),
    define(`long ${name}rsmpy(long, long)`, 21, (_, a, b) => {
      const near = (a * b) / one;
      return near >= LONG_MAX || near <= LONG_MIN ? saturate(near) : roundedProduct(a, b, q);
    }),
    define(`long ${name}mpyI32int(long, long)`, 22, (_, a, k) => saturate(Number(product(a, k) / BigInt(one)))),
    define(`long ${name}mpyI32frac(long, long)`, 24, (_, a, k) => Number(product(a, k) % BigInt(one))),
    define(`long ${name}div(long, long)`, 63, (_, a, b) => (b === 0 ? LONG_MAX : saturate(Math.trunc((a * one) / b)))),
    define(`long ${name}mag(long, long)`, 86, (_, a, b) => saturate(Math.round(Math.sqrt(a * a + b * b)))),
    define(`long ${name}atan2(long, long)`, 109, (_, y, x) => toFixed(Math.atan2(y, x))),
    define(`long ${name}atan2PU(long, long)`, 117, (_, y, x) => toFixed(Math.atan2(y, x) / TURN) & (one - 1)),
    define(`int ${name}toa(char *, const char *, long)`, TEXT_CYCLES, (host, to, format, a) =>
      toText(host, to, format, a, q),
    ),
  ];
}

const [WRITTEN, TOO_NARROW, BAD_FORMAT] = [0, 1, 2];

/** In `%3.5f`, 3 is the most places before the point, with the sign, and 5 counts the point and the digits after it. */
function toText(host: Host, to: number, format: number, value: number, q: number): number {
  const widths = /^%(\d\d?)\.(\d\d?)f/.exec(readString(host, format));
  if (!widths || Number(widths[1]) > 11) return BAD_FORMAT;
  const decimals = Math.max(Number(widths[2]) - 1, 0);
  const scaled = (BigInt(Math.abs(value)) * 10n ** BigInt(decimals)) >> BigInt(q & 31);
  const digits = scaled.toString().padStart(decimals + 1, "0");
  const point = digits.length - decimals;
  const whole = (value < 0 ? "-" : "") + digits.slice(0, point);
  if (whole.length > Number(widths[1])) return TOO_NARROW;
  writeString(host, to, Number(widths[2]) === 0 ? whole : `${whole}.${digits.slice(point)}`);
  return WRITTEN;
}

/** Any character that is not part of a plain decimal number makes the result 0. */
function fromText(host: Host, address: number, q: number): number {
  const text = readString(host, address);
  return /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)$/.test(text) ? saturate(Math.trunc(Number(text) * 2 ** q)) : 0;
}

export function iqmathFunctions(): LibraryFunction[] {
  return [
    ...IQ_FORMATS.flatMap(functionsOf),
    define("int __IQNtoa(char *, const char *, long, int)", TEXT_CYCLES, toText),
    define("long _atoIQN(const char *, long)", TEXT_CYCLES, fromText),
    // Older releases of the header saturate floats with this.
    define("float _satf(float, float, float)", 12, (_, x, max, min) => clamp(x, max, min)),
  ];
}
