// `--trace`: the plant's probes and the watched variables, at even steps of time.

import { streamTrace, type TraceColumn } from "../report/index.ts";
import { readSetting } from "../settings/index.ts";
import type { SimulationOptions } from "./options.ts";
import { Simulation } from "./simulation.ts";

export function traceColumns({ plant, probes }: Simulation): TraceColumn[] {
  return [...(plant?.probes ?? []), ...probes.map(({ name, read }) => ({ name, at: read }))];
}

/** A run's length counts from its first conversion, so this runs a twin that far. */
export function lengthOfRun(options: SimulationOptions): number {
  const twin = new Simulation(options);
  while (twin.firstConversion === null && !twin.runUntil(twin.now + 1e-3));
  return twin.firstConversion === null ? twin.now : twin.firstConversion + readSetting("duration", options.duration);
}

/** Call it before the run. */
export function exportTrace(simulation: Simulation, step: number, write: (text: string) => void): void {
  const row = streamTrace(traceColumns(simulation), write);
  let rows = 0;
  const wake = simulation.alarm(() => {
    row(rows++ * step);
    wake(rows * step);
  });
  wake(0);
}
