// `npm run bench [PROJECT...]`: our workloads beside two other simulators and a bare loop. It prints the table
// of docs/performance.md.

import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { ngspiceSpeed, PLANTS } from "./plants.ts";
import type { Rounds } from "./rounds.ts";
import { WORKLOADS } from "./workloads.ts";

const local = (path: string): string => fileURLToPath(new URL(path, import.meta.url));
const COMMAND = local("../dist/bin/adc2833x.js");
const EXAMPLE = local("../examples/motor-control.c");
const LOOP = local("../examples/loops/current.c");
const PEAK_MEMORY = "data:text/javascript,process.on('exit', () => console.error(process.resourceUsage().maxRSS))";
const scratch = mkdtempSync(join(tmpdir(), "adc2833x-bench-"));

const median = (values: readonly number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];
const short = (value: number): string => `${Number(value.toPrecision(3))}`;

function rates(name: string): { realTime: number; cold: number; cycles: number; conversions: number } {
  const output = execFileSync(process.execPath, ["--import", "tsx", local("rounds.ts"), name], { encoding: "utf8" });
  const { seconds, simulated, cycles, conversions }: Rounds = JSON.parse(output);
  const taken = median(seconds);
  return {
    realTime: simulated / taken,
    cold: simulated / seconds[0],
    cycles: cycles / taken,
    conversions: conversions / taken,
  };
}

/** The median seconds from start to exit, and the peak memory in megabytes. */
function timeNode(
  rounds: number,
  args: readonly string[],
  withMemory: boolean = false,
): { seconds: number; megabytes: number } {
  const runs = Array.from({ length: rounds }, () => {
    const start = performance.now();
    const { status, stderr } = spawnSync(
      process.execPath,
      [...(withMemory ? ["--import", PEAK_MEMORY] : []), ...args],
      { encoding: "utf8", maxBuffer: 2 ** 26 },
    );
    if (status !== 0 && status !== 1) throw new Error(`${args.join(" ")} failed: ${stderr}`);
    return { seconds: (performance.now() - start) / 1000, megabytes: Number(stderr) / 1024 };
  });
  return {
    seconds: median(runs.map(({ seconds }) => seconds)),
    megabytes: median(runs.map(({ megabytes }) => megabytes)),
  };
}

/** A program of this many functions, of 8 lines each, that `main` all reaches. */
function generated(functions: number): string {
  const bodies = Array.from({ length: functions }, (_, n) =>
    [
      `float f${n}(float x, Uint16 n) {`,
      `  static float state; Uint16 i;`,
      `  for (i = 0; i < n; i++) {`,
      `    state += x * ${n}.5f - (AdcRegs.ADCRESULT${n % 16} >> 4);`,
      `    if (state > 100) EPwm1Regs.CMPA.half.CMPA = state; else state /= 2;`,
      "  }",
      `  return ${n + 1 < functions ? `n ? f${n + 1}(state, n) : ` : ""}state;`,
      "}",
    ].join("\n"),
  );
  const path = join(scratch, `generated-${functions}.c`);
  writeFileSync(path, ['#include "DSP28x_Project.h"', ...bodies.reverse(), "void main(void) { f0(0, 0); }"].join("\n"));
  return path;
}

/** With no time to run, the command does nothing but start and build. */
const buildTime = (source: string): number => timeNode(3, [COMMAND, "run", source, "--wait", "1ns"]).seconds;

type Row = readonly [workload: string, figure: string, ratio: string];

function* speeds(): Generator<Row> {
  const [avr, rp2040, bare] = [rates("avr"), rates("rp2040"), rates("bareLoop")];
  yield ["avr8js, polling its ADC", `${short(avr.cycles / 1e6)} M cycles/s`, ""];
  yield ["rp2040js, polling its ADC", `${short(rp2040.cycles / 1e6)} M cycles/s`, ""];
  yield ["A bare loop that quantises a sine", `${short(bare.conversions / 1e6)} M samples/s`, ""];
  for (const [title, [, measure]] of Object.entries(WORKLOADS)) {
    const { realTime, cold, cycles, conversions } = rates(title);
    yield [
      title,
      `${short(realTime)} × real time (${short(cold)} × cold)`,
      measure === "cycles"
        ? `${short(cycles / rp2040.cycles)} × rp2040js's cycles`
        : `${short(conversions / bare.conversions)} × the bare loop`,
    ];
  }
}

function* plants(): Generator<Row> {
  const hasNgspice = spawnSync("ngspice", ["--version"]).status === 0;
  for (const title of Object.keys(PLANTS)) {
    const { realTime, cold } = rates(title);
    const ratio = hasNgspice ? `${short(realTime / ngspiceSpeed(title))} × ngspice` : "ngspice is not installed";
    yield [title, `${short(realTime)} × real time (${short(cold)} × cold)`, ratio];
  }
}

function* scaling(): Generator<Row> {
  const exports = ["csv", "vcd", "trace"].flatMap((kind) => [
    `--${kind}`,
    join(scratch, `${kind}.${kind === "vcd" ? kind : "csv"}`),
  ]);
  const closedLoop = [COMMAND, "run", LOOP, "--stock", "buck", "--probe", "i(L1)", ...exports, "--for"];
  const [once, tenfold] = ["0.2s", "2s"].map((time) => timeNode(1, [...closedLoop, time], true));
  const title = "2 s against 0.2 s, with a plant and three exports";
  yield [`${title}: time`, `${short(tenfold.seconds)} s`, `${short(tenfold.seconds / once.seconds)} ×`];
  yield [`${title}: memory`, `${short(tenfold.megabytes)} MB`, `${short(tenfold.megabytes / once.megabytes)} ×`];
}

function* starts(): Generator<Row> {
  const [node, small] = [timeNode(11, ["-e", "0"]), timeNode(11, [COMMAND, "run", EXAMPLE])];
  yield [
    "A small example, start to exit",
    `${short(small.seconds)} s`,
    `${short(small.seconds / node.seconds)} × \`node -e 0\``,
  ];
  const [empty, few, many] = [1, 500, 5000].map((functions) => buildTime(generated(functions)));
  yield [
    "Building 40,000 lines against 4,000",
    `${short(many - empty)} s`,
    `${short((many - empty) / (few - empty))} ×`,
  ];
  for (const project of process.argv.slice(2)) yield [`Building ${project}`, `${short(buildTime(project))} s`, ""];
}

try {
  console.log(`Node ${process.version} on ${cpus().length} × ${cpus()[0].model}\n`);
  console.log("| Workload | Figure | Ratio |\n|---|---|---|");
  for (const rows of [speeds, plants, starts, scaling]) for (const row of rows()) console.log(`| ${row.join(" | ")} |`);
} finally {
  rmSync(scratch, { recursive: true });
}
