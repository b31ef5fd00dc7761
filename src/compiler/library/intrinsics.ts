// The compiler's intrinsics (SPRU514E, 7.4.5). They need no declaration and cost what their instructions cost.

import type { Host } from "../runtime/native.ts";
import { accumulatorIntrinsics } from "./accumulator.ts";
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
    define("long __mpyb(int, unsigned int)", 1, (_, a, b) => a * (b & 0xff)),
    define("long __mpy_mov_t(int, int, int *)", 2, (host, a, b, copy) => {
      host.store("i16", copy, a);
      return a * b;
    }),
    define("unsigned long __mpyu(unsigned int, unsigned int)", 1, (_, a, b) => a * b),
    define("long __mpyxu(int, unsigned int)", 1, (_, a, b) => a * b),
    define("int __flip16(int)", 1, (_, x) => Number(reverseBits(BigInt(x), 16))),
    define("long __flip32(long)", 4, (_, x) => Number(reverseBits(BigInt(x), 32))),
    define("long long __flip64(long long)", 10, (_, x) => reverseBits(x, 64)),
    define("int __tbit(int, int)", 2, (_, word, bit) => (word >> bit) & 1),
    define("void __rpt_nop(int)", 2, (host, count) => host.spend(count & 0xffff)),
    // A promise to the optimiser.
    define("void _nassert(int)", 0, () => {}),
  ];
}

function memoryIntrinsics(): LibraryFunction[] {
  const add = (a: number, b: number): number => a + b;
  const subtract = (a: number, b: number): number => a - b;
  const subtractFrom = (a: number, b: number): number => b - a;
  const operations = {
    add,
    sub: subtract,
    subr: subtractFrom,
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
    define("void __subrl(long *, long)", 1, update("i32", subtractFrom)),
    ...(["", "_far"] as const).map((suffix) =>
      define(`void *__rpt_mov_imm${suffix}(void *, int, int)`, 4, (host, start, word, count) => {
        for (let i = 0; i <= (count & 0xffff); i++) host.store("i16", start + i, word);
        host.spend(count & 0xffff);
        return start;
      }),
    ),
    define("int __mov_byte(int *, unsigned int)", 1, (host, array, index) => {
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
  ];
}

function floatIntrinsics(): LibraryFunction[] {
  return [
    // Unlike __IQsat, it applies the upper limit last.
    define("float __fsat(float, float, float)", 2, (_, x, max, min) => Math.min(Math.max(x, min), max)),
    // These three are given variables, and the parser passes their addresses.
    define("void __swapf(void *, void *)", 1, (host, a, b) => {
      const held = host.load("f32", a);
      host.store("f32", a, host.load("f32", b));
      host.store("f32", b, held);
    }),
    ...(["max", "min"] as const).map((kind) =>
      define(`void __f32_${kind}_idx(void *, float, void *, float)`, 1, (host, best, value, bestIndex, index) => {
        const held = host.load("f32", best);
        if (!(kind === "max" ? value > held : value < held)) return;
        host.store("f32", best, value);
        host.store("f32", bestIndex, index);
      }),
    ),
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
    ...accumulatorIntrinsics(),
    ...floatIntrinsics(),
    // These change the CPU's state, so the run-time provides them. They also answer to one underscore.
    ...["__", "_"].flatMap((prefix) => [
      declare(`unsigned int ${prefix}disable_interrupts(void)`),
      declare(`unsigned int ${prefix}enable_interrupts(void)`),
      declare(`void ${prefix}restore_interrupts(unsigned int)`),
      declare(`void ${prefix}eallow(void)`),
      declare(`void ${prefix}edis(void)`),
    ]),
  ];
}
