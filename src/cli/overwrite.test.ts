import { linkSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeEach, describe, expect, it, vi } from "vitest";
import { folderWith } from "../../test/testing/command.ts";
import { guardOutput, OUTPUTS, traceOutput } from "./overwrite.ts";
import { runProgram } from "./program.ts";
import * as terminal from "./terminal.ts";

// Spies, since another test file may have loaded the module already.
beforeEach(() => {
  for (const name of ["print", "complain"]) vi.spyOn(terminal, name).mockImplementation(() => {});
  return () => vi.restoreAllMocks();
});

const guard = (name, content, kind, permission = {}) =>
  guardOutput(join(folderWith({ [name]: content }), name), kind, permission);

it.each([
  ["MAIN.C", "void main(void) {}", /a source file/],
  ["board.h", "#define N 1", /a header/],
  [".cproject", "<cproject/>", /part of a project/],
  ["F28335.cmd", "MEMORY {}", /part of a project/],
  ["rate.yml", "sources: a.c", /a scenario/],
  ["buck.cir", "* buck", /a netlist/],
  ["scope.csv", "t,CH1\n0,1\n1,2", /a recording/],
  ["one-row.csv", "0;1,5", /a recording/],
  ["wide.csv", Buffer.from("\ufefft\tv\r\n0\t1\r\n1\t2", "utf16le"), /a recording/],
  ["like-a-trace.csv", "time_s,volts\n0,1\n1,2", /a recording/],
  ["analyser.vcd", "$version libsigrok 0.5 $end\n#0\n", /a recording/],
  ["tone.wav", "RIFF", /a recording/],
  ["Makefile", "all:", /not an earlier output/],
])("keeps %s from every output, unless forced", (name, content, reason) => {
  for (const kind of [...Object.values(OUTPUTS), traceOutput(["duty"])]) {
    expect(() => guard(name, content, kind)).toThrow(reason);
    expect(() => guard(name, content, kind, { force: true })).not.toThrow();
  }
});

it.each([
  ["tmp.x8Zq", "", OUTPUTS.csv],
  ["report.html", "<p>another tool's</p>", OUTPUTS.html],
  ["fix.txt", "--- a/main.c\n+++ b/main.c\n@@ -1 +1 @@\n-1\n+2\n", OUTPUTS.patch],
  ["trace.csv", "time_s,duty,pid.out\n0,1,2\n", traceOutput(["pid.out"])],
  ["trace.csv", 'time_s,v(out),"v(a,b)"\n0,1,2\n', traceOutput(["i(L1)"])],
])("replaces %s", (name, content, kind) => expect(() => guard(name, content, kind)).not.toThrow());

it.skipIf(process.platform === "win32")("sees through links", () => {
  const folder = folderWith({ "main.c": "int x;" });
  const [source, soft, hard] = ["main.c", "soft.csv", "hard.csv"].map((name) => join(folder, name));
  symlinkSync(source, soft);
  linkSync(source, hard);
  expect(() => guardOutput(soft, OUTPUTS.csv, {})).toThrow(/a source file/);
  expect(() => guardOutput(hard, OUTPUTS.csv, { inputs: [source] })).toThrow(/an input of the command/);
});

describe("each command", () => {
  const SNIPPET = "AdcRegs.ADCMAXCONV.all = 1;";
  function setUp() {
    const folder = folderWith({
      "mine.c": "int mine;",
      "a.c": SNIPPET,
      "bad.c": "?",
      "s.yaml": "sources: a.c\nexpect: { conversions: 2 }",
    });
    const path = (word) => (/\.\w+$/.test(word) ? join(folder, word) : word);
    const read = (name) => readFileSync(path(name), "utf8");
    return { path, read, call: (line) => runProgram(line.split(" ").map(path)) };
  }

  it.each(["run a.c --csv", "run a.c --vcd", "test s.yaml --junit", "plan --pins A0 --rate 20kHz --out"])(
    "%s keeps a source, and replaces what it wrote itself",
    async (line) => {
      const { call, read } = setUp();
      expect([await call(`${line} mine.c`), read("mine.c")]).toEqual([2, "int mine;"]);
      expect([await call(`${line} out.any`), await call(`${line} out.any`)]).toEqual([0, 0]);
      expect([await call(`${line} mine.c --force`), read("mine.c")]).toEqual([0, read("out.any")]);
    },
  );

  it("keeps planned C once it has been edited, though not for its line ends", async () => {
    const { call, read, path } = setUp();
    await call("plan --pins A0 --rate 20kHz --out adc.c");
    writeFileSync(path("adc.c"), read("adc.c").replaceAll("\n", "\r\n"));
    expect(await call("plan --pins A1 --rate 20kHz --out adc.c")).toBe(0);
    writeFileSync(path("adc.c"), read("adc.c").replace("for (;;) {}", "for (;;) control();"));
    expect(await call("plan --pins A1 --rate 20kHz --out adc.c")).toBe(2);
    expect(read("adc.c")).toContain("control();");
  });

  it.each([
    ["run --csv mine.c bad.c", /mine.c: this is a source file/],
    ["run a.c --csv x.out --vcd x.out", /two outputs/],
  ])("explains %s", async (line, message) => {
    expect(await setUp().call(line)).toBe(2);
    expect(terminal.complain).toHaveBeenLastCalledWith(expect.stringMatching(message));
  });
});
