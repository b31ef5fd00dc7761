// IQmathLib.h, for projects that do not carry TI's. Each operation is given once, in fixed and in floating point.

import { IQ_FORMATS } from "../iqmath.ts";

/** `@` stands for the format. An operation with no fixed-point macro is a library function. */
type Operation = readonly [name: string, parameters: string, floating: string, fixed?: string];

const TURN = "6.283185307";

const OPERATIONS: readonly Operation[] = [
  ["", "a", "(a)", "((long)((a) * (long double)(1L << @)))"],
  ["toF", "a", "(a)"],
  ["int", "a", "((long)(a))"],
  ["frac", "a", "__fracf32(a)"],
  ["abs", "a", "fabsf(a)", "labs(a)"],
  ["mpy", "a, b", "((a) * (b))", "__IQmpy(a, b, @)"],
  ["rmpy", "a, b", "((a) * (b))"],
  ["rsmpy", "a, b", "((a) * (b))"],
  ["mpyIQX", "a, qa, b, qb", "((a) * (b))", "__IQxmpy(a, b, @ + 32 - (qa) - (qb))"],
  ["mpyI32", "a, b", "((a) * (float)(b))", "((a) * (b))"],
  ["mpyI32int", "a, b", "((long)((a) * (float)(b)))"],
  ["mpyI32frac", "a, b", "__fracf32((a) * (float)(b))"],
  ["div", "a, b", "((float)(a) / (float)(b))"],
  ["sin", "a", "sinf(a)"],
  ["cos", "a", "cosf(a)"],
  ["sinPU", "a", `sinf((a) * ${TURN})`],
  ["cosPU", "a", `cosf((a) * ${TURN})`],
  ["asin", "a", "asinf(a)"],
  ["acos", "a", "acosf(a)"],
  ["atan", "a", "atanf(a)", "_IQ@atan2(a, 1L << @)"],
  ["atan2", "y, x", "atan2f(y, x)"],
  ["atan2PU", "y, x", `__fracf32(atan2f(y, x) * (1.0 / ${TURN}) + 1.0)`],
  ["sqrt", "a", "sqrtf(a)"],
  ["isqrt", "a", "(1.0F / sqrtf(a))"],
  ["mag", "a, b", "hypotf(a, b)"],
  ["exp", "a", "expf(a)"],
  ["log", "a", "logf(a)"],
  ["toa", "to, format, a", "sprintf(to, format, a)"],
];

const SHIFTS = [1, 2, 3, 4, 5, 6];
/** Q15 and below fit an int. */
const SHORT_FORMATS = IQ_FORMATS.slice(0, 15);

function forEach(numbers: readonly number[], lines: (n: number) => string[]): string {
  return numbers.flatMap(lines).join("\n");
}

function fixedPoint(): string {
  const macros = OPERATIONS.flatMap(([name, parameters, , fixed]) =>
    fixed ? [`#define _IQ@${name}(${parameters}) ${fixed}`] : [],
  );
  const conversions = (format: string, q: number): string[] => [
    `#define _IQto${format}(a) __IQ_CONVERT(a, GLOBAL_Q, ${q})`,
    `#define _${format}toIQ(a) __IQ_CONVERT(a, ${q}, GLOBAL_Q)`,
  ];
  return `typedef long _iq;
#define _IQsat(a, max, min) __IQsat(a, max, min)
#define _atoIQ(text) _atoIQN(text, GLOBAL_Q)
#define __IQ_CONVERT(a, from, to) ((long)(a) << ((to) > (from) ? (to) - (from) : 0) >> ((from) > (to) ? (from) - (to) : 0))
${forEach(IQ_FORMATS, (q) => [
  `typedef long _iq${q};`,
  `#define _atoIQ${q}(text) _atoIQN(text, ${q})`,
  ...conversions(`IQ${q}`, q),
  ...macros.map((macro) => macro.replaceAll("@", String(q))),
])}
${forEach(SHORT_FORMATS, (q) => conversions(`Q${q}`, q))}
${forEach(SHIFTS, (n) => [`#define _IQmpy${2 ** n}(a) ((a) << ${n})`, `#define _IQdiv${2 ** n}(a) ((a) >> ${n})`])}`;
}

function floatingPoint(): string {
  return `#include <math.h>
#include <stdio.h>
typedef float _iq;
#define _IQsat(a, max, min) __fsat(a, max, min)
#define _atoIQ(text) atof(text)
${forEach(IQ_FORMATS, (q) => [
  `typedef float _iq${q};`,
  `#define _atoIQ${q}(text) atof(text)`,
  `#define _IQtoIQ${q}(a) (a)`,
  `#define _IQ${q}toIQ(a) (a)`,
  ...OPERATIONS.map(([name, parameters, floating]) => `#define _IQ${q}${name}(${parameters}) ${floating}`),
])}
${forEach(SHORT_FORMATS, (q) => [
  `#define _IQtoQ${q}(a) ((int)((a) * ${2 ** q}.0F))`,
  `#define _Q${q}toIQ(a) ((float)(a) * (1.0F / ${2 ** q}))`,
])}
${forEach(SHIFTS, (n) => [
  `#define _IQmpy${2 ** n}(a) ((a) * ${2 ** n}.0F)`,
  `#define _IQdiv${2 ** n}(a) ((a) * ${2 ** -n}F)`,
])}`;
}

/** `prototypes` are those of the fixed-point functions. */
export function iqmathHeader(prototypes: string): string {
  // GLOBAL_Q may be any constant expression, so it cannot be pasted into a name.
  const globalFormat = forEach(IQ_FORMATS, (q) => [
    `#${q === 1 ? "if" : "elif"} GLOBAL_Q == ${q}`,
    `#define __IQ_GLOBAL(operation) _IQ${q} ## operation`,
  ]);
  const unnumbered = OPERATIONS.map(
    ([name, parameters]) => `#define _IQ${name}(${parameters}) __IQ_GLOBAL(${name})(${parameters})`,
  );
  return `#include <limits.h>
#include <stdlib.h>
#define IQ_MATH 0
#define FLOAT_MATH 1
#ifndef MATH_TYPE
#define MATH_TYPE IQ_MATH
#endif
#ifndef GLOBAL_Q
#define GLOBAL_Q 24
#endif
#define QG GLOBAL_Q
${forEach(IQ_FORMATS, (q) => [`#define Q${q} ${q}`])}
#define MAX_IQ_POS LONG_MAX
#define MAX_IQ_NEG LONG_MIN
#define MIN_IQ_POS 1
#define MIN_IQ_NEG (-1)
${globalFormat}
#else
#error GLOBAL_Q must be from 1 to 30
#endif
${unnumbered.join("\n")}
#if MATH_TYPE == FLOAT_MATH
${floatingPoint()}
#else
${prototypes}
${fixedPoint()}
#endif`;
}
