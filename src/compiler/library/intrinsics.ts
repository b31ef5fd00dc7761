// The compiler's intrinsics (SPRU514, 7.6). They need no declaration and cost what their instructions cost.

import type { Host } from "../runtime/native.ts";
import { declare, define, type LibraryFunction } from "./define.ts";
import { clamp, shiftedProduct } from "./fixed-point.ts";
import { roundHalfEven } from "./math.ts";

function reverseBits(value: bigint, bits: number): bigint {
  const digits = BigInt.asUintN(bits, value).toString(2).padStart(bits, "0");
  return BigInt(`0b${[...digits].reverse().join("")}`);
}

const single = new Float32Array(1);
const singleBits = new Uint32Array(single.buffer);

function bitsOf(value: number): number {
  single[0] = value;
  return singleBits[0];
}

function floatOf(bits: number): number {
  singleBits[0] = bits;
  return single[0];
}

/** The FPU's estimates are good to 8 bits, so firmware that skips the refinement sees an error of that size. */
function estimate(exact: number): number {
  const dropped = 2 ** 15;
  return Number.isFinite(exact) ? floatOf(Math.round(bitsOf(exact) / dropped) * dropped) : exact;
}

/** A read-modify-write of memory that no interrupt can split. */
function update(
  scalar: "i16" | "i32",
  change: (old: number, operand: number) => number,
): (host: Host, address: number, operand?: number) => void {
  return (host, address, operand = 1) => host.store(scalar, address, change(host.load(scalar, address), operand));
}

function integerIntrinsics(): LibraryFunction[] {
  const limits = (prefix: string, type: "int" | "long" | "unsigned long" | "float"): LibraryFunction[] => [
    define(`${type} __${prefix}min(${type}, ${type})`, 1, (_, a, b) => Math.min(a, b)),
    define(`${type} __${prefix}max(${type}, ${type})`, 1, (_, a, b) => Math.max(a, b)),
  ];
  const wideLimits = (prefix: string, type: "long long" | "unsigned long long"): LibraryFunction[] => [
    // biome-ignore-start lint/complexity/useMathMinMax: these are bigints
    define(`${type} __${prefix}min(${type}, ${type})`, 3, (_, a, b) => (a < b ? a : b)),
    define(`${type} __${prefix}max(${type}, ${type})`, 3, (_, a, b) => (a > b ? a : b)),
    // biome-ignore-end lint/complexity/useMathMinMax: bigints
  ];
  return [
    ...limits("", "int"),
    ...limits("l", "long"),
    ...limits("ul", "unsigned long"),
    ...limits("f", "float"),
    ...wideLimits("ll", "long long"),
    ...wideLimits("ull", "unsigned long long"),
    define("int __abs16_sat(int)", 4, (_, x) => Math.min(Math.abs(x), 0x7fff)),
    define("long __mpy(int, int)", 1, (_, a, b) => a * b),
    define("long __mpyb(int, unsigned int)", 1, (_, a, b) => a * b),
    define("unsigned long __mpyu(unsigned int, unsigned int)", 1, (_, a, b) => a * b),
    define("long __mpyxu(int, unsigned int)", 1, (_, a, b) => a * b),
    define("unsigned int __flip16(unsigned int)", 1, (_, x) => Number(reverseBits(BigInt(x), 16))),
    define("unsigned long __flip32(unsigned long)", 4, (_, x) => Number(reverseBits(BigInt(x), 32))),
    define("unsigned long long __flip64(unsigned long long)", 10, (_, x) => reverseBits(x, 64)),
    define("int __tbit(int, int)", 2, (_, word, bit) => (word >> bit) & 1),
    define("void __rpt_nop(int)", 2, (host, count) => host.spend(count & 0xffff)),
  ];
}

function memoryIntrinsics(): LibraryFunction[] {
  const add = (a: number, b: number): number => a + b;
  const subtract = (a: number, b: number): number => a - b;
  const operations = {
    add,
    sub: subtract,
    and: (a: number, b: number): number => a & b,
    or: (a: number, b: number): number => a | b,
    xor: (a: number, b: number): number => a ^ b,
  };
  return [
    ...Object.entries(operations).map(([name, change]) =>
      define(`void __${name}(int *, int)`, 1, update("i16", change)),
    ),
    define("void __inc(int *)", 1, update("i16", add)),
    define("void __dec(int *)", 1, update("i16", subtract)),
    define("void __addl(long *, long)", 1, update("i32", add)),
    define("void __subl(long *, long)", 1, update("i32", subtract)),
    define("unsigned int __mov_byte(int *, unsigned int)", 1, (host, array, index) => {
      const word = host.load("u16", array + (index >> 1));
      return index & 1 ? word >> 8 : word & 0xff;
    }),
  ];
}

function fixedPointIntrinsics(): LibraryFunction[] {
  return [
    define("long __IQ(long double, int)", 0, (_, x, q) => Math.trunc(x * 2 ** q)),
    define("long __IQmpy(long, long, int)", 6, (_, a, b, q) => shiftedProduct(a, b, q)),
    define("long __IQxmpy(long, long, int)", 7, (_, a, b, left) => shiftedProduct(a, b, 32 - left)),
    define("long __IQsat(long, long, long)", 7, (_, x, max, min) => clamp(x, max, min)),
    define("long __qmpy32(long, long, int)", 6, (_, a, b, q) => shiftedProduct(a, b, q)),
    define("long __qmpy32by16(long, int, int)", 6, (_, a, b, q) => shiftedProduct(a, b, q)),
  ];
}

function floatIntrinsics(): LibraryFunction[] {
  return [
    define("float __fsat(float, float, float)", 2, (_, x, max, min) => clamp(x, max, min)),
    define("int __f32toi16r(float)", 2, (_, x) => clamp(roundHalfEven(x), 0x7fff, -0x8000)),
    define("unsigned int __f32toui16r(float)", 2, (_, x) => clamp(roundHalfEven(x), 0xffff, 0)),
    define("float __fracf32(float)", 2, (_, x) => x % 1),
    define("float __einvf32(float)", 2, (_, x) => estimate(1 / x)),
    define("float __eisqrtf32(float)", 2, (_, x) => (x < 0 ? 0 : estimate(1 / Math.sqrt(x)))),
    define("unsigned long __f32_bits_as_u32(float)", 1, (_, x) => bitsOf(x)),
    define("float __u32_bits_as_f32(unsigned long)", 1, (_, bits) => floatOf(bits)),
  ];
}

export function intrinsics(): LibraryFunction[] {
  return [
    ...integerIntrinsics(),
    ...memoryIntrinsics(),
    ...fixedPointIntrinsics(),
    ...floatIntrinsics(),
    // These change the CPU's state, so the run-time provides them.
    declare("unsigned int __disable_interrupts(void)"),
    declare("unsigned int __enable_interrupts(void)"),
    declare("void __restore_interrupts(unsigned int)"),
    declare("void __eallow(void)"),
    declare("void __edis(void)"),
  ];
}
