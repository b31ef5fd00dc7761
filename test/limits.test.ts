// Past a limit, or with firmware gone wild, the command names the cause, within a 512 MB heap.

import { describe, expect, it } from "vitest";
import { command, folderWith } from "./testing/command.ts";
import { printed, run } from "./testing/firmware.ts";

function outcome(files, ...args) {
  const cwd = folderWith(typeof files === "string" ? { "main.c": files } : files);
  const { status, json } = command(["run", ".", "--json", ...args], { cwd, node: ["--max-old-space-size=512"] });
  const report = json();
  const [finding] = report.findings ?? [{ message: report.error }];
  return { status, ...finding, report };
}

const inMain = (body, before = "") => `${before}\nvoid main(void) {\n${body}\n}`;
const doubling = (line) => Array.from({ length: 40 }, (_, i) => line(i + 1, i)).join("\n");
const MANY = 100_000;

describe("a refusal names the limit on", () => {
  it.each([
    ["file size", `/*${" ".repeat(17e6)}*/`, /limit|larger/],
    ["include depth", '#include "main.c"', /deep|nest/],
    [
      "includes",
      {
        "main.c": '#include "h40.h"',
        "h0.h": "",
        ...Object.fromEntries(Array.from({ length: 40 }, (_, i) => [`h${i + 1}.h`, `#include "h${i}.h"\n`.repeat(2)])),
      },
      /include/,
    ],
    [
      "macro expansion",
      `#define M0 1+\n${doubling((a, b) => `#define M${a} M${b} M${b}`)}\nint a = M40 1;`,
      /macro|tokens/,
    ],
    ["pasting", `#define P0(x) x\n${doubling((a, b) => `#define P${a}(x) P${b}(x##x)`)}\nint P40(a);`, /macro|long/],
    [
      "stringizing",
      `#define S(x) #x\n#define T(x) S(x)\nchar *s = ${"T(".repeat(40)}"a"${")".repeat(40)};`,
      /macro|long/,
    ],
    ["an object", inMain("a[0][0]++;", "long a[60000][60000];"), /large|words/],
  ])("%s", (_, files, cause) => {
    expect(outcome(files)).toMatchObject({ status: 2, message: expect.stringMatching(cause) });
  });

  // These threaten the stack and not the heap, so they need no process of their own.
  it.each([
    ["brackets", inMain(`int a = ${"(".repeat(MANY)}1${")".repeat(MANY)};`), /deep|nest/],
    ["brackets in #if", `#if ${"(".repeat(MANY)}1${")".repeat(MANY)}\n#endif`, /deep|nest/],
    ["blocks", inMain("{".repeat(MANY) + "}".repeat(MANY)), /deep|nest/],
    ["a chain of operators", inMain(`a = ${"a + ".repeat(MANY)}1;`, "int a;"), /in one chain/],
    ["a chain of signs", inMain(`a = ${"!".repeat(MANY)}a;`, "int a;"), /deep|nest/],
    ["a chain of else if", inMain(`${"if (a) a++; else ".repeat(MANY)};`, "int a;"), /in one chain/],
    ["a type", `int ${"*".repeat(MANY)}p;`, /type|deep/],
  ])("%s", (_, source, cause) => {
    const { stop, findings } = run(source);
    expect([stop.reason, findings[0].message]).toEqual(["compile-error", expect.stringMatching(cause)]);
  });

  it("XML entities", () => {
    const entities = `<!ENTITY e0 "aaaa">${doubling((a, b) => `<!ENTITY e${a} "&e${b};&e${b};">`)}`;
    const { report } = outcome({
      "main.c": inMain(""),
      ".cproject": `<!DOCTYPE c [${entities}]><cproject>&e40;</cproject>`,
    });
    expect(JSON.stringify(report)).toContain(".cproject");
  });

  it("output", () => {
    const { output, notes } = outcome(
      inMain('for (int i = 0; i < 3000; i++) printf("%900d", 1);', "#include <stdio.h>"),
    ).report;
    expect(output.length).toBeLessThan(2e6);
    expect(notes.join()).toContain("cut off after 1 MiB");
  });
});

describe("a fault is reported at its line", () => {
  it.each([
    ["endless recursion", "int f(int n) {\n\nreturn f(n + 1) + 1;\n}\nvoid main(void) { f(0); }", /stack/i],
    ["a wild pointer", inMain("*(volatile int *)0x7E000000 = 1;"), /wild pointer.*0x7E000000/],
    ["a null function pointer", inMain("f();", "void (*f)(void);"), /null/i],
    ["a wild function pointer", inMain("((void (*)(void))0x1234)();"), /0x0*1234/],
  ])("%s", (_, source, message) => {
    expect(outcome(source)).toMatchObject({
      status: 1,
      code: "fault",
      line: 3,
      message: expect.stringMatching(message),
    });
  });
});

it("points out an access to an address with no memory", () => {
  expect(outcome(inMain("*(volatile int *)0x3E0000 = 1;"), "--ignore", "adc-unused")).toMatchObject({
    line: 3,
    message: expect.stringMatching(/0x3E0000.*wild pointer/),
  });
});

describe("firmware cannot reach the host", () => {
  it("through its identifiers", () => {
    const names = "process globalThis eval __proto__ constructor arguments this yield $x function".split(" ");
    const source = `struct { int __proto__; } s = { 5 }; ${names.map((name) => `int ${name} = 1;`).join(" ")}
      int require(int await) { let: return await; }
      void main(void) { printf("%d", require(${names.join(" + ")}) + s.__proto__); }`;
    expect(printed(source)).toBe("15");
  });

  it("through its strings and file names", () => {
    const exit = `\${process.exit(9)}`;
    const text = `\`+'${exit}*/\u2028`;
    const name = `a\`'${exit}\n.c`;
    const { status, report } = outcome({ [name]: inMain(`printf("%.21s", "${text}");`, "#include <stdio.h>") });
    expect([status, report.output]).toEqual([0, text.slice(0, 21)]);
  });
});
