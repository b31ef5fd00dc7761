// What cmd and PowerShell 5 hand to a program, and what they accept.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { expandPatterns, memoryFileSystem } from "../src/project/index.ts";
import { commaList, fromTexts, readSettings } from "../src/settings/index.ts";
import { simulate } from "../src/simulation/index.ts";
import { command, folderWith, ROOT } from "./testing/command.ts";
import { cache, interruptProgram, run } from "./testing/firmware.ts";

describe("a file pattern", () => {
  const names = ["adc1.c", "ADC2.C", "adc.h", ".hidden.c", "old (x86)/a[1].c", "src/pwm.c", "src/deep/isr.c"];
  const files = memoryFileSystem(Object.fromEntries(names.map((name) => [name, ""])));

  it.each([
    [["*.c"], ["ADC2.C", "adc1.c"]],
    [
      ["adc1.c", "adc?.c"],
      ["adc1.c", "ADC2.C"],
    ],
    [[".\\src\\*.c"], ["./src/pwm.c"]],
    [["src/**/*.c"], ["src/deep/isr.c", "src/pwm.c"]],
    [["*/pwm.c"], ["src/pwm.c"]],
    [["old (x86)\\a[1].*"], ["old (x86)/a[1].c"]],
  ])("%j is expanded", (patterns, found) => expect(expandPatterns(patterns, files)).toEqual(found));

  it("that matches nothing is refused", () => {
    expect(() => expandPatterns(["*.cc"], files)).toThrow(/\*\.cc: no file matches/);
  });

  it("may stand among a scenario's sources", () => {
    const sources = { "src/a.c": "AdcRegs.ADCCHSELSEQ1.bit.CONV00 = 3;", "b.c": "?" };
    expect(simulate({ files: sources, sources: ["src/*.c"], cache }).results[0].pin).toBe("A3");
  });

  it("is taken by the commands, with the quotes that cmd leaves, but not for an output", () => {
    const cwd = folderWith({
      "a.c": "AdcRegs.ADCMAXCONV.all = 1;",
      "one.yaml": "sources: a.c",
      "two.yaml": "sources: a.c",
    });
    expect(command(["test", "'*.yaml'", "--json"], { cwd }).json().scenarios).toHaveLength(2);
    expect(command(["run", "*.c", "--csv", "*.c", "--json"], { cwd }).json().error).toMatch(/not a pattern/);
  });
});

it.each([
  ["A0 B0  A3", ["A0", "B0", "A3"]],
  ["A0 + B0 A1+B1", ["A0 + B0", "A1+B1"]],
  ["1 V 750 mV -0.5 .5", ["1 V", "750 mV", "-0.5", ".5"]],
  ["sine(50Hz, 1V, 1.5V) 1.5 - noise(2 mV)", ["sine(50Hz, 1V, 1.5V)", "1.5 - noise(2 mV)"]],
  ["x1 s table[ 2 ] pid.out", ["x1", "s", "table[ 2 ]", "pid.out"]],
  ["my file.csv, b.csv", ["my file.csv", "b.csv"]],
])("takes the list %j", (text, items) => expect(commaList([text])).toEqual(items));

it.each([
  ["impedances", "A0=10k,100pF"],
  ["watch", "a,b"],
  ["spi", "0x12,0x34"],
  ["encoder", "1=1000,1500rpm"],
])("reads %s after PowerShell has turned its commas into blanks", (name, text) => {
  const read = (typed) => readSettings({ [name]: fromTexts(name, [typed]) })[name];
  expect(read(text.replace(",", " "))).toEqual(read(text));
});

it("takes the pins of a plan as separate arguments", () => {
  expect(command(["plan", "--pins", "A0", "B0 A3", "--rate", "20kHz", "--json"]).json().results).toHaveLength(3);
});

it("says that a time with no unit lies beyond the run", () => {
  const { notes } = run(interruptProgram(), { set: ["code=1@15"], duration: "1ms" });
  expect(notes).toContainEqual(expect.stringMatching(/before code=1@15 was due, at 15 s/));
});

it("finds only commands in the manual that every shell takes", () => {
  const pages = ["README.md", ...readdirSync(join(ROOT, "docs")).map((name) => `docs/${name}`)].filter((name) =>
    name.endsWith(".md"),
  );
  const lines = pages
    .flatMap((page) => [...readFileSync(join(ROOT, page), "utf8").matchAll(/```sh\r?\n([^`]*)```/g)])
    .flatMap(([, text]) => text.split(/\r?\n/));
  const isPortable = (line) =>
    !/[$%`]/.test(line) && !/[#&;'<(){}^]|\\$|^\w+=|\s@/.test(line.replace(/"[^"]*"/g, '""'));
  expect(lines.length).toBeGreaterThan(10);
  expect(lines.filter((line) => !isPortable(line))).toEqual([]);
});
