// Random C whose result is the same wherever int has 16 bits, double has 32, and signed overflow wraps. It keeps clear of
// char, sizeof and the width of pointers, and has side effects only in statements, so the order of evaluation is moot.

import { Random } from "../../core/random.ts";

const INTEGERS = [
  { name: "int", bits: 16, suffix: "" },
  { name: "unsigned", bits: 16, suffix: "u" },
  { name: "short", bits: 16, suffix: "" },
  { name: "unsigned short", bits: 16, suffix: "u" },
  { name: "long", bits: 32, suffix: "l" },
  { name: "unsigned long", bits: 32, suffix: "ul" },
  { name: "long long", bits: 64, suffix: "ll" },
  { name: "unsigned long long", bits: 64, suffix: "ull" },
];
const NARROW = INTEGERS.slice(0, 6);

class Generator {
  integers = [];
  floats = [];
  functions = [];
  labels = 0;
  counters = 0;

  constructor(seed) {
    this.random = new Random(seed);
    this.prefix = `p${seed}_`;
  }

  below(count) {
    return Math.floor(this.random.uniform() * count);
  }

  pick(items) {
    return items[this.below(items.length)];
  }

  times(count, make) {
    return Array.from({ length: count }, (_, i) => make(i));
  }

  type() {
    return this.pick(this.below(5) === 0 ? INTEGERS : NARROW);
  }

  constant({ bits, suffix } = this.type()) {
    const top = 1n << BigInt(suffix.includes("u") ? bits : bits - 1);
    const any = BigInt.asUintN(64, (BigInt(this.random.bits()) << 32n) ^ BigInt(this.random.bits() >>> 0)) % top;
    const value = this.pick([
      0n,
      1n,
      2n,
      BigInt(this.below(40)),
      top - 1n,
      top >> 1n,
      any,
      any,
      any >> BigInt(this.below(bits)),
    ]);
    // Without a suffix, the type follows from the value and the base.
    const text =
      (this.below(2) ? `${value}` : `0x${value.toString(16)}`) + (bits < 64 && this.below(3) === 0 ? "" : suffix);
    return this.below(4) === 0 ? `(-${text})` : text;
  }

  integer(depth) {
    if (depth <= 0 || this.below(7) === 0)
      return this.below(3) === 0 ? this.constant() : this.pick(this.integers)(depth);
    const next = () => this.integer(depth - 1);
    return this.pick([
      () => `(${next()} ${this.pick(["+", "-", "*", "&", "|", "^"])} ${next()})`,
      () => `(${next()} ${this.pick(["+", "-", "*"])} ${next()})`,
      () => `(${next()} ${this.pick(["<", "<=", ">", ">=", "==", "!=", "&&", "||"])} ${next()})`,
      () => `(${next()} ${this.pick(["/", "%"])} ${this.divisor(depth)})`,
      () => `(${next()} ${this.pick(["<<", ">>"])} (${next()} & 15))`,
      () => {
        const { name, bits } = this.type();
        return `((${name})${next()} ${this.pick(["<<", ">>"])} ${this.below(bits)})`;
      },
      () => `(${this.pick(["-", "~", "!", "+"])}${next()})`,
      () => `((${this.below(8) ? this.type().name : "_Bool"})${next()})`,
      () => `(${next()} ? ${next()} : ${next()})`,
      () => `(${this.float(depth - 1)} ${this.pick(["<", ">=", "==", "!="])} ${this.float(depth - 1)})`,
      () => this.pick([`(long)bound(${this.float(depth - 1)})`, `(int)(bound(${this.float(depth - 1)}) / 64)`]),
      () => (this.functions.length > 0 ? `${this.pick(this.functions)}(${next()}, ${next()})` : next()),
    ])();
  }

  /** Neither 0 nor -1. */
  divisor(depth) {
    const positive = `((${this.integer(depth - 1)} & ${this.pick(["7", "0x3fff", "0x3fffffffl"])}) + 2)`;
    return this.below(3) ? positive : `(-${positive})`;
  }

  float(depth) {
    const constant = () => `${(this.below(200000) / this.pick([1, 7, 1000])).toFixed(4)}${this.pick(["f", ""])}`;
    if (depth <= 0) return this.below(2) ? this.pick(this.floats) : constant();
    const next = () => this.float(depth - 1);
    return this.pick([
      () => `bound(${next()} ${this.pick(["+", "-", "*"])} ${next()})`,
      () => `bound(${next()} / ${this.below(2) ? `(${constant()} + 1)` : `(long)${this.divisor(1)}`})`,
      () => `((float)(${this.pick(NARROW).name})${this.integer(depth - 1)})`,
      () => `(${this.integer(depth - 1)} ? -${next()} : (${this.pick(NARROW).name})${this.integer(depth - 1)})`,
    ])();
  }

  statement(depth, inLoop) {
    const target = () => this.pick(this.integers)(1);
    const simple = [
      () => `${target()} = ${this.integer(4)};`,
      () => `${target()} ${this.pick(["+=", "-=", "*=", "&=", "|=", "^="])} ${this.integer(3)};`,
      () => `${target()} ${this.pick(["/=", "%="])} ${this.divisor(2)};`,
      () => `${target()} ${this.pick(["<<=", ">>="])} ${this.integer(2)} & 15;`,
      () =>
        this.pick([
          `seen ^= (${target()})++;`,
          `seen += --${target()};`,
          `seen -= (${target()} = ${this.integer(2)});`,
        ]),
      () => `${this.pick(this.floats)} = ${this.float(3)};`,
      () => `seen = seen * 31 + ${this.integer(4)};`,
      () =>
        this.pick([
          `${this.prefix}s[0] = ${this.prefix}s[1];`,
          `*r = ${this.prefix}turn(*r);`,
          `r = &${this.prefix}s[${this.integer(2)} & 1];`,
          `q = ${this.prefix}a + (${this.integer(2)} & 3);`,
        ]),
      () => (inLoop ? `if (${this.integer(2)}) ${this.pick(["break", "continue"])};` : `seen += q - ${this.prefix}a;`),
    ];
    if (depth <= 0 || this.below(3) > 0) return this.pick(simple)();
    const body = (loop = inLoop) => this.times(1 + this.below(3), () => this.statement(depth - 1, loop)).join("\n");
    const counter = `i${this.counters++}`;
    const label = `l${this.labels++}`;
    return this.pick([
      () => `if (${this.integer(3)}) {\n${body()}\n} else {\n${body()}\n}`,
      () => `for (int ${counter} = 0; ${counter} < ${1 + this.below(4)}; ${counter}++) {\n${body(true)}\n}`,
      () => `{ int ${counter} = ${this.below(3)}; do {\n${body(true)}\n} while (${counter}--); }`,
      () =>
        `switch (${this.integer(2)} & 7) {\n${["case 0", "case 1 ... 2", "default", "case 5"].map((entry) => `${entry}:;\n${body()}${this.below(2) ? " break;" : ""}`).join("\n")}\n}`,
      () => `if (${this.integer(2)}) goto ${label};\nif (${this.integer(2)}) {\n${body()}\n${label}:;\n${body()}\n}`,
      () => `{ int ${counter} = 2; ${label}:;\n${body()}\nif (${counter}--) goto ${label}; }`,
    ])();
  }

  program() {
    const { prefix } = this;
    const widths = this.times(4, () => 1 + this.below(15));
    const fields = [
      ...widths.map((width, i) => `${i % 2 ? "unsigned" : "signed"} b${i}:${width};`),
      ...this.times(2, (i) => `${this.type().name} m${i};`),
    ];
    const members = ["b0", "b1", "b2", "b3", "m0", "m1"];
    const element = this.type();
    const globals = this.times(4, (i) => `${prefix}g${i}`);
    const lines = [
      `struct ${prefix}S { ${fields.join(" ")} };`,
      `static struct ${prefix}S ${prefix}s[2] = { { ${members.map(() => this.constant()).join(", ")} }, { .m1 = ${this.constant()}, .b1 = 1 } };`,
      `static ${element.name} ${prefix}a[4] = { ${this.times(3, () => this.constant()).join(", ")} };`,
      ...globals.map(
        (name) => `static ${this.below(4) ? "" : "volatile "}${this.type().name} ${name} = ${this.constant()};`,
      ),
      `static float ${prefix}f = 1.5f;`,
      `static struct ${prefix}S ${prefix}turn(struct ${prefix}S s) { s.m0 += s.b0; s.b3 ^= s.m1; return s; }`,
    ];
    const shared = [
      ...globals.map((name) => () => name),
      (depth) => `${prefix}a[${this.integer(Math.min(depth, 2) - 1)} & 3]`,
      () => `${prefix}s[${this.below(2)}].${this.pick(members)}`,
    ];
    this.floats = [`${prefix}f`];
    for (let i = 0; i < 2; i++) {
      this.integers = [...shared, () => "x", () => "y"];
      lines.push(
        `static ${this.type().name} ${prefix}h${i}(${this.type().name} x, ${this.type().name} y) { return ${this.integer(3)}; }`,
      );
      this.functions.push(`${prefix}h${i}`, `(*&${prefix}h${i})`);
    }
    const locals = this.times(3, (i) => `v${i}`);
    this.integers = [...shared, ...locals.map((name) => () => name), () => "(*q)", () => `r->${this.pick(members)}`];
    this.floats.push("w");
    const shown = [
      "seen",
      ...globals,
      ...locals,
      ...this.times(4, (i) => `${prefix}a[${i}]`),
      ...members.flatMap((name) => [0, 1].map((i) => `${prefix}s[${i}].${name}`)),
    ];
    return `${lines.join("\n")}
static void ${prefix}run(void) {
unsigned long seen = 0; float w = -2.25f; ${element.name} *q = ${prefix}a; struct ${prefix}S *r = ${prefix}s;
${locals.map((name) => `${this.type().name} ${name} = ${this.constant()};`).join(" ")}
${this.times(8, () => this.statement(2, false)).join("\n")}
${shown.map((name) => `show(${name});`).join(" ")} show_float(w); show_float(${prefix}f);
put(10);
}`;
  }
}

/** One program for each seed, each printing one line through `put`, which the caller defines. */
export function generatePrograms(seeds) {
  return `static void show(unsigned long long value) {
  do put(97 + (value & 15)); while (value >>= 4);
  put(32);
}
static void show_float(float value) { union { float f; unsigned long u; } bits; bits.f = value; show(bits.u); }
static float bound(float x) { return x > 2e6f ? 1234.5f : x < -2e6f ? -0.375f : x > -1e-9f && x < 1e-9f ? 0 : x; }
${seeds.map((seed) => new Generator(seed).program()).join("\n")}
static void run_all(void) { ${seeds.map((seed) => `p${seed}_run();`).join(" ")} }
`;
}
