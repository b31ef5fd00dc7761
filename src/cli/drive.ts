import { constants } from "node:os";
import { setImmediate } from "node:timers/promises";
import { formatQuantity } from "../core/index.ts";
import type { Simulation } from "../simulation/index.ts";
import { Progress } from "./terminal.ts";

/** Turns Ctrl-C and its kin into a request to stop, so that reports and files still come out whole. */
export class Interruption {
  /** The shell's exit status for the signal, once one has come. */
  status: number | undefined;

  constructor(onSignal?: () => void) {
    for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
      process.on(signal, () => {
        this.status = 128 + constants.signals[signal];
        onSignal?.();
      });
    }
  }
}

const SLICE_MS = 50;

/** Runs to the stop, or until `abandon` says so, with progress on a terminal. */
export async function drive(simulation: Simulation, abandon: () => boolean): Promise<void> {
  const progress = new Progress();
  while (!abandon() && !simulation.runFor(SLICE_MS)) {
    const phase = simulation.firstConversion === null ? "waiting for a conversion, at" : "at";
    progress.show(simulation.progress, `${phase} ${formatQuantity(simulation.now, "s", 3)}`);
    // Signals are delivered only between tasks.
    await setImmediate();
  }
  progress.clear();
}
