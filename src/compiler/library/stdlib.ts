// <stdlib.h> and <assert.h>.

import type { Host } from "../runtime/native.ts";
import { readString, writeString } from "./c-strings.ts";
import { declare, define, type FloatScalar, type LibraryFunction } from "./define.ts";
import { setErrno } from "./errno.ts";
import { heapFunctions } from "./heap.ts";
import { type Parsed, parseInteger, parseReal } from "./number-text.ts";

const PARSE_CYCLES = 40;
const INTEGER_CYCLES_PER_CHAR = 20;
const REAL_CYCLES_PER_CHAR = 60;

/** Sets `*end`, if there is one, to just after the number. */
function consume<T>(host: Host, address: number, end: number, { value, length }: Parsed<T>, cycles: number): T {
  if (end !== 0) host.store("u32", end, address + length);
  host.spend(length * cycles);
  return value;
}

function toInteger(host: Host, address: number, end: number, base: number, bits: bigint, signed: boolean): bigint {
  const valid = base === 0 || (base >= 2 && base <= 36);
  if (!valid) setErrno(host, "EINVAL");
  const parsed = parseInteger(valid ? readString(host, address) : "", base);
  const value = consume(host, address, end, parsed, INTEGER_CYCLES_PER_CHAR);
  const max = 2n ** (signed ? bits - 1n : bits) - 1n;
  // The unsigned forms take a minus sign too, and wrap.
  const min = signed ? -max - 1n : -max;
  if (value >= min && value <= max) return value;
  setErrno(host, "ERANGE");
  return signed && value < 0n ? min : max;
}

function toLong(host: Host, address: number, end: number = 0, base: number = 10): number {
  return Number(toInteger(host, address, end, base, 32n, true));
}

function toReal(scalar: FloatScalar): (host: Host, address: number, end?: number) => number {
  return (host, address, end = 0) => {
    const text = readString(host, address);
    const value = consume(host, address, end, parseReal(text), REAL_CYCLES_PER_CHAR);
    const rounded = scalar === "f32" ? Math.fround(value) : value;
    const overflowed = Math.abs(rounded) === Number.POSITIVE_INFINITY && !/^\W*inf/i.test(text);
    if (overflowed || (rounded === 0 && value !== 0)) setErrno(host, "ERANGE");
    return rounded;
  };
}

const generator = (): { next: number } => ({ next: 1 });

/** The generator that the C standard gives as its example. */
function random(host: Host): number {
  const state = host.state(generator);
  state.next = (Math.imul(state.next, 1103515245) + 12345) | 0;
  return (state.next >>> 16) & 0x7fff;
}

export function stdlibFunctions(double: FloatScalar): LibraryFunction[] {
  const cycles = PARSE_CYCLES;
  return [
    ...heapFunctions(),
    define("int abs(int)", 2, (_, x) => Math.abs(x)),
    define("long labs(long)", 2, (_, x) => Math.abs(x)),
    define("long long llabs(long long)", 8, (_, x) => (x < 0n ? -x : x)),
    define("int atoi(const char *)", cycles, toLong),
    define("long atol(const char *)", cycles, toLong),
    define("long long atoll(const char *)", cycles, (host, text) => toInteger(host, text, 0, 10, 64n, true)),
    define("double atof(const char *)", cycles, toReal(double)),
    define("long strtol(const char *, char **, int)", cycles, toLong),
    define("unsigned long strtoul(const char *, char **, int)", cycles, (host, text, end, base) =>
      Number(toInteger(host, text, end, base, 32n, false)),
    ),
    define("long long strtoll(const char *, char **, int)", cycles, (host, text, end, base) =>
      toInteger(host, text, end, base, 64n, true),
    ),
    define("unsigned long long strtoull(const char *, char **, int)", cycles, (host, text, end, base) =>
      toInteger(host, text, end, base, 64n, false),
    ),
    define("float strtof(const char *, char **)", cycles, toReal("f32")),
    define("double strtod(const char *, char **)", cycles, toReal(double)),
    define("long double strtold(const char *, char **)", cycles, toReal("f64")),
    // TI's own: writes the number in decimal and returns its length.
    define("int ltoa(long, char *)", 300, (host, value, to) => {
      writeString(host, to, String(value));
      return String(value).length;
    }),
    define("int rand(void)", 20, random),
    define("void srand(unsigned int)", 10, (host, seed) => {
      host.state(generator).next = seed;
    }),
    define("void exit(int)", 0, (host, status) => host.exit(status)),
    define("void _Exit(int)", 0, (host, status) => host.exit(status)),
    define("void abort(void)", 0, (host) => host.fault("the firmware called abort()")),
    declare("void qsort(void *, size_t, size_t, int (*)(const void *, const void *))"),
    declare("void *bsearch(const void *, const void *, size_t, size_t, int (*)(const void *, const void *))"),
  ];
}

export function assertFunctions(): LibraryFunction[] {
  return [
    define("void __assertion_failed(const char *)", 0, (host, condition) =>
      host.fault(`assert(${readString(host, condition, 200)}) failed`),
    ),
  ];
}
