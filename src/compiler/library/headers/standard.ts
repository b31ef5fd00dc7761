// The types and macros of each standard header. Its prototypes are added from the table of functions.

import { ERRNO } from "../errno.ts";
import { FLOAT_CLASSES } from "../math.ts";

/** Several headers define these, and C89 allows a typedef only once. */
function once(name: string, type: string): string {
  const guard = `_${name.toUpperCase()}`;
  return `#ifndef ${guard}\n#define ${guard}\ntypedef ${type} ${name};\n#endif`;
}

/** One `#define` for each comma-separated "NAME VALUE". */
function macros(list: string): string {
  return list
    .split(",")
    .map((entry) => `#define ${entry.trim()}`)
    .join("\n");
}

const NULL = "#ifndef NULL\n#define NULL 0\n#endif";
const SIZE_T = once("size_t", "unsigned long");
const WCHAR_T = once("wchar_t", "__WCHAR_T_TYPE__");
const VA_LIST = once("va_list", "__builtin_va_list");

interface Width {
  readonly type: string;
  readonly suffix: string;
  readonly length: string;
  readonly bits: bigint;
}

const INT: Width = { type: "int", suffix: "", length: "", bits: 16n };
const LONG: Width = { type: "long", suffix: "L", length: "l", bits: 32n };
const LONG_LONG: Width = { type: "long long", suffix: "LL", length: "ll", bits: 64n };

/** By the part of the name after `int`. The chip has no 8-bit type: `uint8_t` has 16 bits, as in TI's C2000Ware. */
const SIZED_INTEGERS: readonly (readonly [string, Width])[] = [
  ...["", "_least", "_fast"].flatMap((kind): [string, Width][] => [
    [`${kind}8`, INT],
    [`${kind}16`, INT],
    [`${kind}32`, LONG],
    [`${kind}64`, LONG_LONG],
  ]),
  ["ptr", LONG],
  ["max", LONG_LONG],
];

function limits(signed: string, unsigned: string, { suffix, bits }: Width): string {
  const max = 2n ** (bits - 1n) - 1n;
  return macros(
    `${signed}_MAX ${max}${suffix}, ${signed}_MIN (-${max}${suffix} - 1), ${unsigned}_MAX ${2n * max + 1n}U${suffix}`,
  );
}

function sizedInteger([name, width]: readonly [string, Width]): string {
  const upper = `INT${name.toUpperCase()}`;
  const lines = [`typedef ${width.type} int${name}_t;`, `typedef unsigned ${width.type} uint${name}_t;`];
  lines.push(limits(upper, `U${upper}`, width));
  if (/^(?:\d+|max)$/.test(name)) {
    lines.push(`#define ${upper}_C(value) value${width.suffix && ` ## ${width.suffix}`}`);
    lines.push(`#define U${upper}_C(value) value ## U${width.suffix}`);
  }
  return lines.join("\n");
}

function formatMacros([name, { length }]: readonly [string, Width]): string {
  const tail = name.replace("_", "").toUpperCase();
  const define = (kind: string, letter: string): string => `#define ${kind}${letter}${tail} "${length}${letter}"`;
  return [..."diouxX"].map((letter) => `${define("PRI", letter)}\n${define("SCN", letter)}`).join("\n");
}

function floatLimits(name: string, bits: 32 | 64, suffix: string): string {
  const list =
    bits === 32
      ? `@_MANT_DIG 24, @_DIG 6, @_MIN_EXP (-125), @_MAX_EXP 128, @_MIN_10_EXP (-37), @_MAX_10_EXP 38,
         @_EPSILON 1.192092896e-07${suffix}, @_MIN 1.175494351e-38${suffix}, @_MAX 3.402823466e+38${suffix}`
      : `@_MANT_DIG 53, @_DIG 15, @_MIN_EXP (-1021), @_MAX_EXP 1024, @_MIN_10_EXP (-307), @_MAX_10_EXP 308,
         @_EPSILON 2.2204460492503131e-16${suffix}, @_MIN 2.2250738585072014e-308${suffix},
         @_MAX 1.7976931348623157e+308${suffix}`;
  return macros(list.replaceAll("@", name));
}

const MATH_CONSTANTS = {
  M_E: Math.E,
  M_LOG2E: Math.LOG2E,
  M_LOG10E: Math.LOG10E,
  M_LN2: Math.LN2,
  M_LN10: Math.LN10,
  M_PI: Math.PI,
  M_PI_2: Math.PI / 2,
  M_PI_4: Math.PI / 4,
  M_1_PI: 1 / Math.PI,
  M_2_PI: 2 / Math.PI,
  M_2_SQRTPI: 2 / Math.sqrt(Math.PI),
  M_SQRT2: Math.SQRT2,
  M_SQRT1_2: Math.SQRT1_2,
};

function defaults(values: Readonly<Record<string, number>>): string {
  return Object.entries(values)
    .map(([name, value]) => `#ifndef ${name}\n#define ${name} (${value})\n#endif`)
    .join("\n");
}

/** Each is built when first included. */
export const STANDARD_HEADERS: Readonly<Record<string, () => string>> = {
  "assert.h": () => `#undef assert
#ifdef NDEBUG
#define assert(condition) ((void)0)
#else
#define assert(condition) ((condition) ? (void)0 : __assertion_failed(#condition))
#endif
#define static_assert _Static_assert`,

  "ctype.h": () => "",

  "errno.h": () => `#define errno (*__errno_location())\n${defaults(ERRNO)}`,

  "float.h": () => `${macros("FLT_RADIX 2, FLT_ROUNDS 1, FLT_EVAL_METHOD 0, DECIMAL_DIG 17")}
${floatLimits("FLT", 32, "F")}
${floatLimits("LDBL", 64, "L")}
#ifdef __TI_EABI__
${floatLimits("DBL", 64, "")}
#else
${floatLimits("DBL", 32, "")}
#endif`,

  "inttypes.h": () => `#include <stdint.h>\n${SIZED_INTEGERS.map(formatMacros).join("\n")}`,

  "iso646.h": () =>
    macros("and &&, and_eq &=, bitand &, bitor |, compl ~, not !, not_eq !=, or ||, or_eq |=, xor ^, xor_eq ^="),

  "limits.h": () => `${macros("CHAR_BIT 16, MB_LEN_MAX 1, CHAR_MIN SCHAR_MIN, CHAR_MAX SCHAR_MAX")}
${limits("SCHAR", "UCHAR", INT)}
${limits("SHRT", "USHRT", INT)}
${limits("INT", "UINT", INT)}
${limits("LONG", "ULONG", LONG)}
${limits("LLONG", "ULLONG", LONG_LONG)}`,

  "math.h": () => `typedef float float_t;
typedef double double_t;
${macros("INFINITY (1.0F / 0.0F), NAN (0.0F / 0.0F), HUGE_VALF INFINITY, HUGE_VAL ((double)INFINITY)")}
#define HUGE_VALL ((long double)INFINITY)
${defaults({ ...MATH_CONSTANTS, ...FLOAT_CLASSES })}
#define fpclassify(x) (sizeof(x) == sizeof(float) ? __fpclassifyf(x) : __fpclassifyl(x))
#define signbit(x) (sizeof(x) == sizeof(float) ? __signbitf(x) : __signbitl(x))
#define isnan(x) (fpclassify(x) == FP_NAN)
#define isinf(x) (fpclassify(x) == FP_INFINITE)
#define isnormal(x) (fpclassify(x) == FP_NORMAL)
#define isfinite(x) (fpclassify(x) <= FP_ZERO)
#define isgreater(x, y) ((x) > (y))
#define isgreaterequal(x, y) ((x) >= (y))
#define isless(x, y) ((x) < (y))
#define islessequal(x, y) ((x) <= (y))`,

  "setjmp.h": () => "typedef long jmp_buf[5];\nint setjmp(jmp_buf);\nvoid longjmp(jmp_buf, int);",

  "stdalign.h": () => macros("alignas _Alignas, alignof _Alignof"),

  "stdarg.h": () => `${VA_LIST}
#define va_start(list, last) __builtin_va_start(list, last)
#define va_arg(list, type) __builtin_va_arg(list, type)
#define va_copy(to, from) __builtin_va_copy(to, from)
#define va_end(list) __builtin_va_end(list)`,

  "stdbool.h": () => macros("bool _Bool, true 1, false 0, __bool_true_false_are_defined 1"),

  "stddef.h": () => `${NULL}\n${SIZE_T}\n${WCHAR_T}\n${once("ptrdiff_t", "long")}
#define offsetof(type, member) __builtin_offsetof(type, member)`,

  "stdint.h": () => `${SIZED_INTEGERS.map(sizedInteger).join("\n")}
${macros("SIZE_MAX UINT32_MAX, PTRDIFF_MIN INT32_MIN, PTRDIFF_MAX INT32_MAX")}`,

  "stdio.h": () => `${NULL}\n${SIZE_T}
#include <stdarg.h>
typedef struct __file { int descriptor; } FILE;
typedef long fpos_t;
${macros("stdin ((FILE *)2), stdout ((FILE *)4), stderr ((FILE *)6), EOF (-1), BUFSIZ 256, FILENAME_MAX 256")}
${macros("FOPEN_MAX 10, SEEK_SET 0, SEEK_CUR 1, SEEK_END 2, _IOFBF 1, _IOLBF 2, _IONBF 4")}`,

  "stdlib.h": () => `${NULL}\n${SIZE_T}\n${WCHAR_T}
typedef struct { int quot, rem; } div_t;
typedef struct { long quot, rem; } ldiv_t;
typedef struct { long long quot, rem; } lldiv_t;
div_t div(int, int);
ldiv_t ldiv(long, long);
lldiv_t lldiv(long long, long long);
${macros("EXIT_SUCCESS 0, EXIT_FAILURE 1, RAND_MAX 32767, MB_CUR_MAX 1")}`,

  "stdnoreturn.h": () => "#define noreturn _Noreturn",

  "string.h": () => `${NULL}\n${SIZE_T}`,

  "strings.h": () => "#include <string.h>",

  "time.h": () => `${NULL}\n${SIZE_T}
typedef unsigned long clock_t;
typedef unsigned long time_t;
struct tm { int tm_sec, tm_min, tm_hour, tm_mday, tm_mon, tm_year, tm_wday, tm_yday, tm_isdst; };
#define CLOCKS_PER_SEC 150000000UL`,

  // TI's compiler has these, and firmware includes them out of habit.
  "file.h": () => "",
  "linkage.h": () => "",

  "wchar.h": () => `${NULL}\n${SIZE_T}\n${WCHAR_T}\ntypedef int wint_t;\n#define WEOF (-1)`,

  // TI's fast floating-point supplement. Its sin, cos, sqrt and atan keep their standard names.
  "C28x_FPU_FastRTS.h": () => "#include <math.h>",
};
