// Closed loops, each with its example's firmware and two probes, beside ngspice on the same stage with fixed gates.

import { readFileSync } from "node:fs";
import { STOCK_STAGES } from "../src/plant/stock/stages.ts";
import { leg, type Pulses } from "../src/plant/testing/bench.ts";
import { ngspice } from "../src/plant/testing/ngspice.ts";
import { ours, type Workload } from "./workloads.ts";

interface Loop {
  readonly stock: string;
  readonly values?: Readonly<Record<string, number>>;
  readonly duration: number;
  /** For ngspice: about what the firmware settles to, the longest step that keeps it near 0.1 %, and how long it runs. */
  readonly gates: readonly Pulses[];
  readonly step: number;
  readonly span: number;
}

const LOOPS: Readonly<Record<string, Loop>> = {
  "100 kHz buck": { stock: "buck", duration: 0.5, gates: leg(1, 1500, 0.5, 15), step: 1e-7, span: 10e-3 },
  "100 kHz boost": { stock: "boost", duration: 0.5, gates: leg(1, 1500, 0.5, 15), step: 5e-7, span: 10e-3 },
  "LLC near 100 kHz": { stock: "llc", duration: 0.25, gates: leg(1, 1460, 0.5), step: 5e-8, span: 4e-3 },
  "20 kHz PMSM drive": {
    ...{ stock: "pmsm", values: { load: 0.3 }, duration: 0.75, step: 1e-6, span: 8e-3 },
    gates: [0.52, 0.55, 0.45].flatMap((duty, n) => leg(n + 1, 7500, duty, 75)),
  },
};

const stageOf = (name: string): (typeof STOCK_STAGES)[number] => STOCK_STAGES.filter((each) => each.name === name)[0];

export const PLANTS: Readonly<Record<string, Workload>> = Object.fromEntries(
  Object.entries(LOOPS).map(([title, { stock, values, duration }]) => {
    const files = () => ({ "main.c": readFileSync(new URL(`../examples/loops/${stock}.c`, import.meta.url), "utf8") });
    return [title, ours(files, { stock, values, duration, probes: stageOf(stock).probes })];
  }),
);

/** As a multiple of real time, by ngspice's own clock, which leaves out its start. */
export function ngspiceSpeed(title: string): number {
  const { stock, gates, step, span } = LOOPS[title];
  const { netlist, probes } = stageOf(stock);
  return span / ngspice(netlist.replaceAll("ROFF=1Meg", "ROFF=10k"), gates, probes.slice(0, 1), 0, span, step).seconds;
}
