import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, vi } from "vitest";
import { COMMAND, command, folderWith } from "../testing/command.ts";
import { interruptProgram, lineOf, without } from "../testing/firmware.ts";

const GOOD = interruptProgram();
const runIn = (files, ...args) => {
  const cwd = folderWith(files);
  return { ...command(["run", ...args], { cwd }), read: (name) => readFileSync(join(cwd, name), "utf8"), cwd };
};
const runMain = (source, ...args) => runIn({ "main.c": source }, "main.c", ...args);

describe("the report", () => {
  it("fits one screen, with the clock chain, the trigger, the table and the handler", () => {
    const { status, stdout, stderr } = runMain(GOOD, "--in", "adcina0=750 mV", "--watch", "code");
    expect([status, stderr]).toEqual([0, ""]);
    expect(stdout.split("\n").length).toBeLessThan(25);
    for (const text of ["150 MHz", "25 MHz", "10 kHz", "CONV00", "A0", "1024", "adc_isr"])
      expect(stdout).toContain(text);
  });

  it("is one JSON document with --json, after a compile error too", () => {
    const { status, json } = runMain("void main(void) {\n  int a = ;\n  b = 1;\n}", "--json");
    expect(status).toBe(2);
    expect(json()).toMatchObject({
      stop: { reason: "compile-error" },
      results: [],
      findings: [2, 3].map((line) => ({ code: "compile-error", file: "main.c", line })),
    });
  });

  it("takes a snippet on standard input, and says what it assumed", () => {
    const report = command(["run", "-", "--json"], { input: "AdcRegs.ADCCHSELSEQ1.bit.CONV00 = 5;" }).json();
    expect(report.results).toMatchObject([{ pin: "A5", last: Math.floor((1.25 * 4096) / 3) }]);
    expect(report.notes.join()).toContain("one software start");
  });

  it("passes -I and -D to the compiler", () => {
    const files = { "main.c": '#include "n.h"\nint n = A + B;\nvoid main(void) {}', "inc/n.h": "#define A 40" };
    expect(runIn(files, "main.c", "-Iinc", "-D", "B=2", "--watch", "n", "--json").json().variables.n).toBe(42);
  });

  it("lets no control character of the firmware's reach the terminal", () => {
    const printing = '#include <stdio.h>\nvoid main(void) { printf("a\\033[2Jb\\x9b"); }';
    const quoting = "#error \x1b]0;title\x07\nvoid main(void) { \x1b[1m }";
    for (const args of [[], ["--json"], ["--format", "gcc"]]) {
      for (const source of [printing, quoting]) {
        const { stdout, stderr } = runMain(source, ...args);
        expect([...(stdout + stderr)].filter((each) => /\p{Cc}/u.test(each) && each !== "\n")).toEqual([]);
      }
    }
  });
});

describe("the exit status", () => {
  const warns = without(GOOD, "PIEACK");

  it("is 1 for an error", () => expect(runMain(without(GOOD, "SOCAEN"), "--wait", "20ms").status).toBe(1));

  it("is 1 for a warning only with --strict, unless it is ignored", () => {
    const statuses = [[], ["--strict"], ["--strict", "--ignore", "interrupt-blocked"]];
    expect(statuses.map((args) => runMain(warns, ...args).status)).toEqual([0, 1, 0]);
  });

  it("comes with file:line:col under --format gcc", () => {
    const source = interruptProgram({ setUp: "AdcRegs.ADCCHSELSEQ1.bit.CONV01 = 16;" });
    const line = lineOf(source, "= 16");
    expect(runMain(source, "--format", "gcc").stdout).toMatch(new RegExp(`^main.c:${line}:\\d+: warning: .*overflow`));
  });

  it.each([
    [["main.c", "--in", "C9=1"], /C9/],
    [["main.c", "--in", "A0=sine(50Hz"], /A0/],
    [["main.c", "--in", "A0=absent.csv"], /absent.csv/],
    [["main.c", "--for", "20MHz"], /--for/],
    [["main.c", "--seed", "x"], /--seed/],
    [["main.c", "--watch", "absent"], /absent/],
    [["main.c", "--frobnicate"], /--frobnicate/],
    [["main.c", "--csv", "main.c"], /main.c/],
    [["main.c", "--csv", "absent/out.csv"], /absent/],
    [["absent.c"], /absent.c/],
    [[], /source/],
  ])("is 2, with one message, for %j", (args, message) => {
    const { status, stdout, stderr, read } = runIn({ "main.c": GOOD }, ...args);
    expect([status, stdout, read("main.c")]).toEqual([2, "", GOOD]);
    expect(stderr).toMatch(message);
    expect(stderr).not.toMatch(/\n\s+at |internal error/);
  });
});

describe("exports", () => {
  it("has a CSV row for each conversion", () => {
    const { read, json } = runMain(GOOD, "--csv", "out.csv", "--json");
    const [header, ...rows] = read("out.csv").trimEnd().split("\n");
    expect(header).toBe("trigger_s,sampled_s,stored_s,sequencer,state,pin,register,volts,code");
    expect(rows).toHaveLength(json().conversions);
    const [first, second] = rows.map((row) => row.split(","));
    expect(first.slice(3)).toEqual(["1", "0", "A0", "0", "0.75", "1024"]);
    expect(second[0] - first[0]).toBeCloseTo(1e-4, 12);
    expect(Number(first[1])).toBeCloseTo(json().firstConversion, 12);
  });

  it("leaves an existing file alone when the firmware does not build", () => {
    expect(runIn({ "main.c": "int main(", "out.csv": "old" }, "main.c", "--csv", "out.csv").read("out.csv")).toBe(
      "old",
    );
  });

  it.skipIf(process.platform !== "linux")("says that a file cannot be written, and keeps the old one", () => {
    const cwd = folderWith({ "main.c": GOOD, "out.csv": "old" });
    const script = 'trap "" XFSZ; ulimit -f 1; exec "$@" run main.c --csv out.csv';
    const { status, stderr } = spawnSync("sh", ["-c", script, "sh", process.execPath, COMMAND], {
      cwd,
      encoding: "utf8",
    });
    expect([status, readFileSync(join(cwd, "out.csv"), "utf8")]).toEqual([2, "old"]);
    expect(stderr).toMatch(/out.csv/);
    expect(readdirSync(cwd).sort()).toEqual(["main.c", "out.csv"]);
  });

  it("says that the pipe has closed", async () => {
    const child = spawn(process.execPath, [COMMAND, "run", "main.c"], { cwd: folderWith({ "main.c": GOOD }) });
    child.stdout.destroy();
    const [[message], [status]] = await Promise.all([once(child.stderr, "data"), once(child, "exit")]);
    expect([status, String(message)]).toEqual([2, expect.stringMatching(/broken pipe/)]);
  });

  it.skipIf(process.platform === "win32")("gives the report and whole files on Ctrl-C", async () => {
    const cwd = folderWith({ "main.c": GOOD });
    const args = ["run", "main.c", "--for", "1000s", "--csv", "out.csv", "--vcd", "out.vcd", "--json"];
    const child = spawn(process.execPath, [COMMAND, ...args], { cwd });
    const chunks = [];
    child.stdout.on("data", (chunk) => chunks.push(chunk));
    const isWriting = () => readdirSync(cwd).some((name) => readFileSync(join(cwd, name)).length > 10_000);
    await vi.waitUntil(isWriting, { timeout: 20_000 });
    child.kill("SIGINT");
    const [status] = await once(child, "close");
    const report = JSON.parse(Buffer.concat(chunks));
    expect([status, report.stop.reason, existsSync(join(cwd, "out.vcd"))]).toEqual([130, "interrupted", true]);
    expect(readFileSync(join(cwd, "out.csv"), "utf8").split("\n")).toHaveLength(report.conversions + 2);
  });
});
