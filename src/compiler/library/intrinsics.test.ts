// Every row of SPRU514E, Tables 7-6 and 7-7. The values follow from the instructions that each row lists.

import { expect, it } from "vitest";
import { printed, run } from "../../../test/testing/firmware.ts";

const VARIABLES = "int i = 12, w[4] = { 0x1234, 0x5678, 3, 4 }; long l = 100000; float a = 1, b = 2; double at = 7;";

/** All in one program, since building is most of the cost. */
function check(rows) {
  const body = rows.map(([expression]) => `{ ${VARIABLES} printf("%lld\\n", (long long)(${expression})); }`);
  const lines = printed(`void main(void) {\n${body.join("\n")}\n}`).split("\n");
  expect(rows.map(([expression], i) => [expression, lines[i]])).toEqual(
    rows.map(([text, value]) => [text, `${value}`]),
  );
}

it("changes memory in place", () => {
  check([
    ["__add(&i, 5), i", 17],
    ["__sub(&i, 5), i", 7],
    ["__subr(&i, 5), i", -7],
    ["__and(&i, 6), i", 4],
    ["__or(&i, 6), i", 14],
    ["__xor(&i, 6), i", 10],
    ["__inc(&i), i", 13],
    ["__dec(&i), i", 11],
    ["__addl(&l, 70000), l", 170000],
    ["__subl(&l, 70000), l", 30000],
    ["__subrl(&l, 70000), l", -30000],
    ["__byte(w, 1) = 0xab, w[0]", 0xab34 - 0x10000],
    ["__mov_byte(w, 3) - 0x57", -1],
    ["(int *)__rpt_mov_imm(w + 1, 9, 1) - w", 1],
    ["__rpt_mov_imm_far(w, 9, 2), w[0] + w[1] + w[2] + w[3]", 31],
  ]);
});

it("multiplies", () => {
  check([
    ["__mpy(-300, 400)", -120000],
    ["__mpyb(-300, 200)", -60000],
    ["__mpyu(65535u, 65535u)", 65535 ** 2],
    ["__mpyxu(-2, 65535u)", -131070],
    ["l = __mpy_mov_t(300, 400, &i), l + i", 120300],
    ["__IQ(-1.5, 24)", -1.5 * 2 ** 24],
    ["__IQmpy(3L << 24, -5L << 23, 24)", -7.5 * 2 ** 24],
    ["__IQxmpy(1L << 30, 1L << 20, 4)", 2 ** 22],
    ["__IQxmpy(1L << 30, 1L << 20, -4)", 2 ** 14],
    // A Q30 scaler times a count is Q15, as in TI's encoder drivers.
    ["__qmpy32by16(134217L, 4000, 31)", 16383],
    ["__qmpy32by16(-0x12345678L, 1000, 20)", Math.floor((-0x12345678 * 1000) / 2 ** 26)],
    ["__qmpy32by16(0x7fffffffL, 32767, 3)", 7],
    ...[31, 30, 29, 24, 23, 12].map((q) => [`__qmpy32(0x20000000L, -0x10000000L, ${q})`, -(2 ** (q - 5))]),
    ["__qmpy32(0x40008000L, 0x20004000L, 31)", 2 ** 28 + 2 ** 13 + 2 ** 13],
    // The two low words are not multiplied.
    ["__qmpy32(0xffffL, 0xffffL, 31)", 0],
  ]);
});

it("limits", () => {
  check([
    ["__abs16_sat(-32768)", 32767],
    ["__max(3, -4) - __min(3, -4)", 7],
    ["__lmax(l, -l) - __lmin(l, -l)", 200000],
    ["__llmax(1LL << 40, -1) - __llmin(1LL << 40, -1)", 2 ** 40 + 1],
    ["__IQsat(9, 5, -5) - __IQsat(-9, 5, -5)", 10],
    ["__IQsat(0, -5, 5)", 5],
    ["__sat32(l, 0x7fff0000L)", 0xffff],
    ["__sat32(-l, 0x7fff0000L)", -0x10000],
    ["__sathigh16(0x7000000L, 0x7fc0) >> 6", 0xffff],
    ["__satlow16(l)", 32767],
    ["__satlow16(-l)", -32768],
    ["__satlow16(-5)", -5],
  ]);
});

it("works on bits", () => {
  check([
    ["__flip16(3)", -0x4000],
    ["__flip32(6)", 0x60000000],
    ["__flip64(1)", -(2n ** 63n)],
    ["__tbit(i, 2) + 2 * __tbit(i, 1)", 1],
    ["__norm32(1, &i)", 2 ** 30],
    ["__norm32(-2, &i), i", 30],
    ["__norm32(0, &i), i", 31],
    ["__norm64(3, &i)", 3n * 2n ** 61n],
    ["__norm64(1LL << 40, &i), i", 22],
    ["__rpt_norm_inc(0x100000L, 5, 30)", 15],
    ["__rpt_norm_dec(0x100000L, 5, 3)", 1],
    ["__rpt_norm_inc(0, 5, 30)", 5],
    // 16 steps leave the remainder above the quotient.
    ["__rpt_subcu(1000, 7, 15)", 6 * 0x10000 + 142],
    ["__rpt_subcu(65535, 65535u, 15)", 1],
    ["__subcu(0x8000, 1)", 1],
    ["__subcu(0x7fff, 1)", 0xfffe],
    ["__rol(0xc0000001L)", 0x80000002 - 2 ** 32],
    ["__ror(0x80000003L)", 0x40000001],
    ["__rpt_rol(0x80000001L, 1)", 5],
    ["__rpt_ror(5, 1)", 0x80000001 - 2 ** 32],
    ["__addcu(l, 65535u)", 165535],
    ["__sbbu(l, 65535u)", 34465],
    ["__sat(l)", 100000],
  ]);
});

it("works on floats", () => {
  check([
    ["__swapf(a, at), 10 * a + at", 71],
    ["__f32_max_idx(a, b, at, 3), 10 * a + at", 23],
    ["__f32_max_idx(a, 1, at, 3), 10 * a + at", 17],
    ["__f32_min_idx(b, a, at, 3), 10 * b + at", 13],
    ["__f32_min_idx(a, b, at, 3), 10 * a + at", 17],
    ["__f32toi16r(-2.5f) + 10 * __f32toi16r(3.5f)", 38],
    ["__f32toui16r(70000.0f)", 65535],
    ["10 * __fmax(a, b) + __fmin(a, b)", 21],
    ["100 * __fracf32(-19.625f) * 10", -625],
    ["__fsat(7, 2, -2) - __fsat(-7, 2, -2)", 4],
    ["__fsat(0, -5, 5)", -5],
    ["256 * __einvf32(4)", 64],
    ["256 * __eisqrtf32(4)", 128],
  ]);
});

it.each(["__", "_"])("saves and restores INTM and DBGM, spelt with %s", (prefix) => {
  check([
    [
      `${prefix}enable_interrupts(), i = ${prefix}disable_interrupts(), 4 * (i & 3) + (${prefix}disable_interrupts() & 3)`,
      3,
    ],
    [`${prefix}restore_interrupts(2), _nassert(i), ${prefix}disable_interrupts() & 3`, 2],
  ]);
});

it("says when a result rests on a flag that is not known", () => {
  const { findings } = run("long x = 1;\nvoid main(void) {\nx = __rol(x);\n}");
  expect(findings.filter(({ message }) => message.includes("__rol")).map(({ line }) => line)).toEqual([3]);
});

it("refuses to swap what is no float variable", () => {
  const { findings } = run("float a; int b;\nvoid main(void) { __swapf(a, b); }");
  expect(findings[0].message).toContain("argument 2 of '__swapf' must be a float variable");
});
