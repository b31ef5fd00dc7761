// The C28x's own C (SPRU514, chapter 6), where no other compiler can serve as a check.

import { describe, expect, it } from "vitest";
import { printed, run } from "../../test/testing/firmware.ts";

const inMain = (body, globals = "") => printed(`${globals}\nint main(void) { ${body} return 0; }`);
const valueOfLong = (expression, globals) => Number(inMain(`printf("%ld", (long)(${expression}));`, globals));

it.each([
  ["sizeof(char) * 1000 + sizeof(int) * 100 + sizeof(long) * 10 + sizeof(long long)", 1124],
  ["sizeof(float) * 1000 + sizeof(double) * 100 + sizeof(long double) * 10 + sizeof(void *)", 2242],
  ["sizeof(struct { int a; long b; int c; })", 6],
  ["sizeof(struct { unsigned a : 9, b : 8; })", 2],
  ["sizeof(40000) * 10 + sizeof(0x9c40)", 21],
  ['sizeof("abc")', 4],
  ["(unsigned char)300", 300],
  ["(unsigned char)0 - 1 > 0", 1],
  ["(long)((long *)0x8000 + 3)", 0x8006],
])("%s is %i", (expression, value) => {
  expect(valueOfLong(expression)).toBe(value);
});

it.each([
  ["volatile int a = 4095;", "a * 3000", 29768],
  ["volatile unsigned a = 5;", "a - 9", 65532],
  ["struct { unsigned b : 3; } s = { 1 };", "~(1 ? s.b : 0u)", 65534],
  ["volatile float a = 1e9f;", "(int)a", 32767],
  ["volatile float a = -3.5f;", "(unsigned)a", 0],
  ["volatile double a = 16777216.0;", "a + 1.0 == a", 1],
  ["volatile long double a = 16777216.0L;", "a + 1 == a", 0],
  ["union { long l; unsigned w[2]; } u = { 0x12345678 };", "u.w[0]", 0x5678],
  [
    "union { unsigned all; struct { unsigned a : 4; int b : 9; } bit; } u = { 0x1ec5 };",
    "u.bit.b * 100 + u.bit.a",
    -1995,
  ],
  ["struct { unsigned long a : 12, b : 12; } s = { 1, 0xabc };", "s.b += 0x600", 0x0bc],
  ["int w[2] = { 0x1234, 0x5678 };", "(__byte(w, 1) = 0xab, w[0] & 0x7fff) + __byte(w, 2)", 0x2b34 + 0x78],
])("with %s %s is %i", (globals, expression, value) => {
  expect(valueOfLong(expression, globals)).toBe(value);
});

describe("the language", () => {
  it("passes variable arguments of every width", () => {
    const sum = `#include <stdarg.h>
      float sum(int n, ...) { va_list list; float total; va_start(list, n);
        total = va_arg(list, int); total += va_arg(list, long); total += va_arg(list, double); total += va_arg(list, long long);
        va_end(list); return total; }`;
    expect(inMain('printf("%g", sum(4, 1, 70000L, 0.5f, 3LL));', sum)).toBe("70004.5");
  });

  it("jumps into a loop from a switch, as Duff's device does", () => {
    expect(
      inMain(
        "int n = 5, passes = 2; switch (n % 3) { case 0: do { putchar(48); case 2: putchar(50); case 1: putchar(49); } while (--passes); }",
      ),
    ).toBe("21021");
  });

  it("copies a struct that is passed or returned", () => {
    const globals = "typedef struct { int a[3]; } S; S bump(S s) { s.a[1]++; return s; } S first = { { 1, 2, 3 } };";
    expect(inMain('printf("%d %d", bump(bump(first)).a[1], first.a[1]);', globals)).toBe("4 2");
  });

  it("calls back through qsort, and through a pointer of another type", () => {
    const globals = `#include <stdlib.h>
      int order(const void *a, const void *b) { return *(int *)a - *(int *)b; }
      typedef struct { int n; void (*calc)(long); } Block; void twice(Block *b) { b->n *= 2; }
      Block block = { 21, (void (*)(long))twice };`;
    expect(
      inMain(
        'int a[] = { 3, 1, 2 }; qsort(a, 3, sizeof *a, order); block.calc((long)&block); printf("%d%d%d %d", a[0], a[1], a[2], block.n);',
        globals,
      ),
    ).toBe("123 42");
  });

  it("has variable-length arrays, compound literals and statement expressions", () => {
    expect(
      inMain(
        'int i; for (i = 1; i < 900; i++) { int a[i % 7 + 1]; a[0] = i; } printf("%d %d", ((int[]){ 4, 5 })[1], ({ int t = 6; t * 7; }));',
      ),
    ).toBe("5 42");
  });

  it("links several files, each with statics of its own", () => {
    const files = {
      "main.c":
        '#include <stdio.h>\nstatic int n = 1; extern int shared; int next(void);\nint main(void) { next(); printf("%d %d", n, shared); return 0; }',
      "other.c": "static int n = 40; int shared; int next(void) { return shared = n + 2; }",
    };
    expect(run("", { files }).output).toBe("1 42");
  });

  it("treats a null pointer as M0 RAM", () => {
    expect(inMain('int *p = 0; p[1] = 9; printf("%d", *(int *)1);')).toBe("9");
  });
});

describe("old C", () => {
  it("is accepted with a warning", () => {
    const source = `#include <stdio.h>
      struct S { int a; } s;
      main() { set(s); printf("%d %d", s.a, twice(4)); }
      set(p) struct S *p; { p->a = 7; }
      twice(n) { return 2 * n; }`;
    const report = run(source);
    expect(report.output).toBe("7 8");
    expect(report.compilerWarnings.map(({ message }) => message).join()).toMatch(
      /taken as int.*without a declaration.*no prototype/s,
    );
  });

  it("warns where the chip would pass a value in the wrong register", () => {
    const report = run("", {
      files: { "main.c": "void main(void) { scale(3); }", "scale.c": "void scale(float x) {}" },
    });
    expect(report.compilerWarnings.at(-1).message).toContain("argument 1 of 'scale' does not match");
  });
});

describe("the library", () => {
  it.each([
    ['"%5d|%-5d|%05ld|%x|%c|%s|%%", 42, -7, 1234L, 255, 65, "hi"', "   42|-7   |01234|ff|A|hi|%"],
    ['"%.2f %e %g %lu", 2.5f, 1234.5f, 0.0001f, 4000000000UL', "2.50 1.234500e+03 0.0001 4000000000"],
    ['"%.4f %.4f %.4f %.1f", sin(1.0), sqrtf(2), atan2(1, -1), fmod(7.5, 2)', "0.8415 1.4142 2.3562 1.5"],
    ['"%d %d %s", (int)strlen("four"), atoi("-12"), strcat(strcpy(text, "a"), "b")', "4 -12 ab"],
    [
      '"%.3f %.3f %.3f", _IQtoF(_IQmpy(_IQ(1.5), _IQ(-2.25))), _IQtoF(_IQdiv(_IQ(1), _IQ(8))), _IQtoF(_IQsinPU(_IQ(0.25)))',
      "-3.375 0.125 1.000",
    ],
    ['"%ld %ld %d %.1f", _IQ15(0.5), _IQsat(9, 5, -5), __max(3, -4), __fsat(7.0f, 2.0f, -2.0f)', "16384 5 3 2.0"],
  ])("printf(%s)", (args, text) => {
    const headers = ["math", "string", "stdlib", "IQmathLib"].map((name) => `#include <${name}.h>`).join("\n");
    expect(inMain(`char text[8]; printf(${args});`, headers)).toBe(text);
  });

  it("counts memcpy and malloc in words", () => {
    const body =
      'long a = 0x12345678, *b = malloc(2); memcpy(b, &a, sizeof a); memset(&a, 1, 1); printf("%lx %lx", *b, a); free(b);';
    expect(inMain(body, "#include <string.h>\n#include <stdlib.h>")).toBe("12345678 12340001");
  });

  it("prefers the firmware's own definition", () => {
    expect(inMain('printf("%d", abs(-3));', "int abs(int n) { return 99; }")).toBe("99");
  });
});

describe("errors", () => {
  const errors = (source) => run(source).findings;

  it("come several to a run, with file, line, column and the line itself", () => {
    const found = errors("void main(void) {\n  int a = nothing;\n  a = 1 +;\n  a.b = 2;\n}");
    expect(found.map(({ code, file, line }) => `${code} ${file}:${line}`)).toEqual(
      [2, 3, 4].map((line) => `compile-error main.c:${line}`),
    );
    expect(found[0]).toMatchObject({ column: 11, sourceLine: "  int a = nothing;" });
  });

  it.each([
    ['void main(void) { asm(" MOV AL, #1"); }', 'assembly "MOV AL, #1" is not supported'],
    ["void missing(void); void main(void) { missing(); }", "'missing' is used but defined nowhere"],
    ["#include <stdio.h>\nvoid main(void) { getchar(); }", "not supported"],
    ["void main(void) { ({ goto out; 1; }); out:; }", "not supported"],
    ['#include "mine.h"\nvoid main(void) {}', "mine.h"],
    ["#error wrong board\nvoid main(void) {}", "wrong board"],
  ])("%s", (source, message) => {
    expect(errors(source)[0].message).toContain(message);
  });
});
