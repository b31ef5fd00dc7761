import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { command, folderWith, ROOT } from "../testing/command.ts";
import { interruptProgram } from "../testing/firmware.ts";
import { describeWith } from "../testing/programs.ts";

/** Each signal's changes as [time, value], by its full name. */
function changesIn(text) {
  const [head, body] = text.split("$enddefinitions $end");
  const [scopes, byId, signals] = [[], new Map(), {}];
  for (const [, keyword, rest] of head.matchAll(/\$(scope|upscope|var)\s([\s\S]*?)\$end/g)) {
    const words = rest.trim().split(/\s+/);
    if (keyword === "scope") scopes.push(words[1]);
    else if (keyword === "upscope") scopes.pop();
    else {
      signals[[...scopes, words[3]].join(".")] = [];
      byId.set(words[2], signals[[...scopes, words[3]].join(".")]);
    }
  }
  let time = 0;
  for (const line of body.split("\n").filter((each) => /^[^$\s]/.test(each))) {
    if (line[0] === "#") {
      expect(Number(line.slice(1))).toBeGreaterThanOrEqual(time);
      time = Number(line.slice(1));
      continue;
    }
    const [given, id] = line.includes(" ") ? line.slice(1).split(" ") : [line[0], line.slice(1)];
    const value = line[0] === "r" ? Number(given) : line[0] === "s" ? given : Number.parseInt(given, 2);
    const changes = byId.get(id);
    if (changes.at(-1)?.[0] === time) changes.pop();
    if (!Object.is(changes.at(-1)?.[1], value)) changes.push([time, value]);
  }
  return signals;
}

function exported(source, ...args) {
  const cwd = folderWith({ "main.c": interruptProgram() });
  const report = command(["run", source, "--vcd", "out.vcd", "--json", ...args], { cwd }).json();
  return { cwd, report, signals: changesIn(readFileSync(join(cwd, "out.vcd"), "utf8")) };
}

it("shows each window, handler pass and value of a watched variable", () => {
  const { signals, report } = exported("main.c", "--for", "0.95ms", "--watch", "code", "--in", "A0=1.5");
  const named = (pattern) => Object.entries(signals).find(([name]) => pattern.test(name))[1];
  const rises = (changes) => changes.filter(([, value]) => value === 1);
  expect(rises(named(/SEQ1_BSY/))).toHaveLength(10);
  expect(rises(named(/adc_isr/))).toHaveLength(10);
  expect(named(/\.code$/).at(-1)[1]).toBe(2048);
  expect(named(/ADCRESULT0/).at(-1)[1]).toBe(2048);
  const [, [opens], [closes]] = named(/sampling|window/i);
  expect([closes - opens, closes]).toEqual([40_000, Math.round(report.firstConversion * 1e12)]);
});

describeWith("vcd2fst", "gtkwave", "GTKWave's converters", (vcd2fst) => {
  it.each(["motor-control.yaml", "dma-stream.yaml"])("give back the same content for %s", (example) => {
    const { cwd, signals } = exported(join(ROOT, "examples", example), "--for", "1ms");
    execFileSync(vcd2fst, ["out.vcd", "out.fst"], { cwd });
    const back = changesIn(execFileSync("fst2vcd", ["out.fst"], { cwd, encoding: "utf8", maxBuffer: 2 ** 28 }));
    expect(Object.keys(signals).length).toBeGreaterThan(20);
    expect(back).toEqual(signals);
  });
});
