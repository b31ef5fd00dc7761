// Against independent compilers. PROGRAMS=2000 makes the long round, and FIRST picks its first seed.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { avrInstruction, CPU } from "avr8js";
import { expect, it } from "vitest";
import { folderWith } from "../../test/testing/command.ts";
import { printed } from "../../test/testing/firmware.ts";
import { describeWith } from "../../test/testing/programs.ts";
import { Random } from "../core/random.ts";
import { preprocess } from "./index.ts";
import { generatePrograms } from "./testing/generator.ts";

const BATCH = 5;
const [FIRST, PROGRAMS] = [Number(process.env.FIRST ?? 1), Number(process.env.PROGRAMS ?? 40)];
const GPIOR0 = 0x3e;

function runOnAvr(gcc, programs) {
  const cwd = folderWith({
    "main.c": `static void put(int c) { *(volatile char *)${GPIOR0} = c; }\n${programs}\nint main(void) { run_all(); put(0); }`,
  });
  execFileSync(gcc, ["-mmcu=atmega1284", "-std=gnu99", "-O0", "-fwrapv", "-w", "main.c", "-o", "main.elf"], { cwd });
  execFileSync(gcc.replace(/gcc$/, "objcopy"), ["-O", "binary", "main.elf", "main.bin"], { cwd });
  const flash = new Uint8Array(0x20000);
  flash.set(readFileSync(join(cwd, "main.bin")));
  const cpu = new CPU(new Uint16Array(flash.buffer), 0x4000);
  let [output, done] = ["", false];
  cpu.writeHooks[GPIOR0] = (code) => {
    done = code === 0;
    if (!done) output += String.fromCharCode(code);
  };
  while (!done && cpu.cycles < 2e9) avrInstruction(cpu);
  return output;
}

describeWith("avr-gcc", "gcc-avr avr-libc", "random programs against gcc-avr on avr8js", (gcc) => {
  it.each(Array.from({ length: PROGRAMS / BATCH }, (_, i) => FIRST + i * BATCH))("seeds from %i", (first) => {
    const seeds = Array.from({ length: BATCH }, (_, i) => first + i);
    const programs = generatePrograms(seeds);
    const bySeed = (output) => Object.fromEntries(seeds.map((seed, i) => [seed, output.split("\n")[i]]));
    const theirs = runOnAvr(gcc, programs);
    expect(theirs.split("\n")).toHaveLength(BATCH + 1);
    expect(bySeed(printed(`#define put putchar\n${programs}\nint main(void) { run_all(); return 0; }`))).toEqual(
      bySeed(theirs),
    );
  });
});

const TRICKY = [
  "#define x 3\n#define f(a) f(x * (a))\n#undef x\n#define x 2\n#define g f\n#define z z[0]\n#define t(a) a\nf(y+1) + f(f(z)) % t(t(g)(0) + t)(1);",
  '#define str(s) # s\n#define xstr(s) str(s)\n#define V 4\nstr(a  "b\\n"   \'"\') xstr(V) str() str( x   y )',
  "#define cat(a,b,c) a ## b ## c\ncat(1,2,3) cat(,4,5) cat(6,,7) cat(,,) cat(<,<,=)",
  '#define log(f, ...) p(f, ## __VA_ARGS__)\n#define all(...) #__VA_ARGS__\nlog("a") log("a", 1, (2, 3)) all(a, b,c)',
  "#if -1 > 0u && (2 || 1/0) && defined(A) == 0 && 'a' == 97\nyes\n#elif 1\nno\n#endif",
  "#define a(x) b\n#define b(x) a x\na(1)(2)(3) a\n(4)",
  "#define LO\\\nNG 1 /* a\nb */ + 2 // c \\\nd\nLONG",
];

/** Macros that call, paste and quote each other at random. */
function randomMacros(seed) {
  const random = new Random(seed);
  const pick = (items) => items[Math.floor(random.uniform() * items.length)];
  const term = (depth, own) =>
    pick([
      () => pick(["A", "B", "C", "F", "G", "x", "7", "+"]),
      () => pick(own),
      () => (depth > 0 ? `${pick(["F", "G"])}(${text(depth - 1, own)}, ${text(depth - 1, own)})` : "y"),
    ])();
  const text = (depth, own) => Array.from({ length: pick([1, 2, 3]) }, () => term(depth, own)).join(" ");
  const objects = ["A", "B", "C"].map((name) => `#define ${name} ${text(1, ["z"])}`);
  const functions = ["F", "G"].map((name) => `#define ${name}(p, q) ${text(1, ["p", "q", "#p", "A ## B"])} ;`);
  return [...objects, ...functions, text(2, ["w"])].join("\n");
}

describeWith("gcc", "gcc", "the preprocessor against gcc -E", (gcc) => {
  const tokens = (text) => text.match(/"(?:\\.|[^"\\])*"|[^\s"]/g)?.join("");
  it.each(
    [...TRICKY, ...Array.from({ length: PROGRAMS }, (_, i) => randomMacros(FIRST + i))].map((text, i) => [i, text]),
  )("case %i", (_, text) => {
    const theirs = execFileSync(gcc, ["-E", "-P", "-undef", "-w", "-"], {
      input: text,
      encoding: "utf8",
      maxBuffer: 2 ** 26,
    });
    expect(tokens(preprocess({ path: "a.c", text }, { resolveInclude: () => undefined }).text), text).toBe(
      tokens(theirs),
    );
  });
});
