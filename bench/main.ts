// `npm run bench [PROJECT...]`: our workloads beside two other simulators and a bare loop. It prints medians and ratios.

import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { PLAIN, table } from "../src/report/text/layout.ts";
import type { Rounds, WorkloadName } from "./workloads.ts";

const local = (path: string): string => fileURLToPath(new URL(path, import.meta.url));
const COMMAND = local("../dist/bin/adc2833x.js");
const EXAMPLE = local("../examples/motor-control.c");
const PEAK_MEMORY = "data:text/javascript,process.on('exit', () => console.error(process.resourceUsage().maxRSS))";
const scratch = mkdtempSync(join(tmpdir(), "adc2833x-bench-"));

const median = (values: readonly number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];
const short = (value: number): string => `${Number(value.toPrecision(3))}`;

function rates(name: WorkloadName): { realTime: number; cycles: number; conversions: number } {
  const output = execFileSync(process.execPath, ["--import", "tsx", local("workloads.ts"), name], { encoding: "utf8" });
  const { seconds, simulated, cycles, conversions }: Rounds = JSON.parse(output);
  const taken = median(seconds);
  return { realTime: simulated / taken, cycles: cycles / taken, conversions: conversions / taken };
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
const buildTime = (source: string): number => timeNode(5, [COMMAND, "run", source, "--wait", "1ns"]).seconds;

function* measure(): Generator<string[]> {
  const [avr, rp2040, bare] = [rates("avr"), rates("rp2040"), rates("bareLoop")];
  yield ["avr8js, polling its ADC", `${short(avr.cycles / 1e6)} M cycles/s`, "", ""];
  yield [
    "rp2040js, polling its ADC",
    `${short(rp2040.cycles / 1e6)} M cycles/s`,
    `${short(rp2040.conversions / 1e6)} M conversions/s`,
    "",
  ];
  yield ["A bare loop that quantises a sine", `${short(bare.conversions / 1e6)} M samples/s`, "", ""];

  const control = rates("control");
  yield [
    "20 kHz control loop, busy main loop",
    `${short(control.realTime)} x real time`,
    `${short(control.cycles / rp2040.cycles)} x rp2040js's cycles`,
    "5 x",
  ];
  const free = rates("freeRunning");
  yield [
    "Free-running at 12.5 MSPS",
    `${short(free.realTime)} x real time`,
    `${short(free.conversions / rp2040.conversions)} x rp2040js's conversions`,
    "1 x",
  ];
  const dma = rates("dma");
  yield [
    "The same, typical chip and DMA",
    `${short(dma.realTime)} x real time`,
    `${short(dma.conversions / bare.conversions)} x the bare loop`,
    "0.5 x",
  ];

  const [node, small] = [timeNode(15, ["-e", "0"]), timeNode(15, [COMMAND, "run", EXAMPLE])];
  yield [
    "A small example, start to exit",
    `${short(small.seconds)} s`,
    `${short(small.seconds / node.seconds)} x node -e 0`,
    "10 x",
  ];

  const exporting = (time: string): string[] => [
    COMMAND,
    "run",
    EXAMPLE,
    "--in",
    "A0=sine(500Hz,1V,1.5V)",
    "--for",
    time,
    "--csv",
    join(scratch, "out.csv"),
    "--vcd",
    join(scratch, "out.vcd"),
  ];
  const [once, tenfold] = [timeNode(3, exporting("1s"), true), timeNode(3, exporting("10s"), true)];
  yield [
    "10 s against 1 s, CSV and VCD on: time",
    `${short(tenfold.seconds)} s`,
    `${short(tenfold.seconds / once.seconds)} x`,
    "11 x",
  ];
  yield [
    "10 s against 1 s, CSV and VCD on: memory",
    `${short(tenfold.megabytes)} MB`,
    `${short(tenfold.megabytes / once.megabytes)} x`,
    "1.2 x, 300 MB",
  ];

  const [empty, few, many] = [1, 500, 5000].map((functions) => buildTime(generated(functions)));
  yield [
    "Building 40,000 lines against 4,000",
    `${short(many - empty)} s`,
    `${short((many - empty) / (few - empty))} x`,
    "12 x",
  ];
  for (const project of process.argv.slice(2))
    yield [`Building ${project}`, `${short(buildTime(project))} s`, "", "2 s"];
}

try {
  console.log(`Node ${process.version} on ${cpus().length} x ${cpus()[0].model}\n`);
  console.log(table(["Workload", "Median", "Ratio", "Target"], [...measure()], PLAIN).join("\n"));
} finally {
  rmSync(scratch, { recursive: true });
}
