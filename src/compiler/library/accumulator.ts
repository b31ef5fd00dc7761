// The intrinsics that are instructions on the accumulator (SPRU514E, Table 7-6; the instructions are in SPRU430F, 6.2).

import type { Host } from "../runtime/native.ts";
import { define, type LibraryFunction } from "./define.ts";
import { saturate, shiftedProduct } from "./fixed-point.ts";

/** Only TI's compiler knows which instruction last changed a flag. */
function assumeClear(host: Host, name: string, flag: string): void {
  const detail = `It depends on the ${flag} that earlier instructions left, which a run from source does not know. None is assumed.`;
  host.note("undefined", `${name}()`, detail);
}

/** Through the carry, so 33 bits go round. */
function rotate(host: Host, name: string, value: number, left: number): number {
  assumeClear(host, name, "carry");
  const places = BigInt(((left % 33) + 33) % 33);
  const bits = BigInt(value >>> 0);
  return Number(BigInt.asIntN(32, (bits << places) | (bits >> (33n - places))));
}

/** CSB: how far a long can move left and keep its sign. */
function spareSignBits(value: number): number {
  return Math.clz32(value ^ (value >> 31)) - 1;
}

/** The shifts that NORM makes when it is repeated. It leaves 0 alone. */
function normSteps(value: number, count: number): number {
  return value === 0 ? 0 : Math.min(spareSignBits(value), (count & 0xffff) + 1);
}

/** SUBCU: a step of a long division. */
function subtractConditionally(value: number, divisor: number, times: number): number {
  let accumulator = value >>> 0;
  for (let i = 0; i < times; i++) {
    const difference = 2 * accumulator - (divisor & 0xffff) * 0x10000;
    accumulator = (difference >= 0 ? difference + 1 : 2 * accumulator) >>> 0;
  }
  return accumulator;
}

/** Pushes the value against each end of a long's range and back, so it ends at least `margin` from both. */
function squeeze(value: number, margin: number): number {
  return [margin, -margin, -margin, margin].reduce((sum, step) => saturate(sum + step), value);
}

/** The product over 2^(62 - q). The low words are never multiplied, and each partial product is cut short. */
function qmpy32(a: number, b: number, q: number): number {
  const cross = (((a >> 16) * (b & 0xffff)) >> 1) + (((b >> 16) * (a & 0xffff)) >> 1);
  const high = (a >> 16) * (b >> 16);
  if (q >= 30) return (cross >> (45 - q)) + (high << (q - 30));
  if (q >= 24) return (cross >> (45 - q)) + (high >> (30 - q));
  return ((cross >> 16) + (high >> 1)) >> (29 - q);
}

export function accumulatorIntrinsics(): LibraryFunction[] {
  return [
    define("long __qmpy32(long, long, int)", 10, (_, a, b, q) => qmpy32(a, b, q)),
    define("long __qmpy32by16(long, int, int)", 7, (_, a, b, q) => shiftedProduct(a, b, 46 - q)),
    define("long __sat32(long, long)", 6, (_, x, limit) => squeeze(x, limit)),
    define("long __sathigh16(long, int)", 6, (_, x, limit) => squeeze(x, limit << 16)),
    define("long __satlow16(long)", 7, (_, x) => squeeze(x, 0xffff << 15)),
    define("long __subcu(long, int)", 1, (_, x, divisor) => subtractConditionally(x, divisor, 1)),
    define("long __rpt_subcu(long, int, int)", 2, (host, x, divisor, count) => {
      host.spend(count & 0xffff);
      return subtractConditionally(x, divisor, (count & 0xffff) + 1);
    }),
    define("long __norm32(long, int *)", 3, (host, x, shift) => {
      host.store("i16", shift, spareSignBits(x));
      return x << spareSignBits(x);
    }),
    define("long long __norm64(long long, int *)", 9, (host, x, shift) => {
      const first = spareSignBits(Number(x >> 32n));
      const total = first + spareSignBits(Number((x << BigInt(first)) >> 32n));
      host.store("i16", shift, total);
      return x << BigInt(total);
    }),
    ...(["inc", "dec"] as const).map((way) =>
      define(`int __rpt_norm_${way}(long, int, int)`, 6, (host, x, start, count) => {
        host.spend(count & 0xffff);
        return start + (way === "inc" ? 1 : -1) * normSteps(x, count);
      }),
    ),
    ...(["rol", "ror"] as const).flatMap((name) => {
      const left = name === "rol" ? 1 : -1;
      return [
        define(`long __${name}(long)`, 1, (host, x) => rotate(host, `__${name}`, x, left)),
        define(`long __rpt_${name}(long, int)`, 2, (host, x, count) => {
          host.spend(count & 0xffff);
          return rotate(host, `__rpt_${name}`, x, left * ((count & 0xffff) + 1));
        }),
      ];
    }),
    define("long __addcu(long, unsigned int)", 1, (host, a, b) => {
      assumeClear(host, "__addcu", "carry");
      return a + b;
    }),
    define("long __sbbu(long, unsigned int)", 1, (host, a, b) => {
      assumeClear(host, "__sbbu", "borrow");
      return a - b;
    }),
    define("long __sat(long)", 1, (host, x) => {
      assumeClear(host, "__sat", "overflow count");
      return x;
    }),
  ];
}
