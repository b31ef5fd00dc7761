import { InputError, parsePositive } from "../core/index.ts";
import { type Simulation, traceColumns } from "../simulation/index.ts";

const USUAL_ROWS = 2000;
const SHORTEST = 1e-9;

/** Checks the flags of a trace, and gives the spacing of its rows. */
export function traceStep(
  { trace, traceStep: given }: { readonly trace?: string; readonly traceStep?: string },
  simulation: Simulation,
  length: () => number,
): number {
  if (trace === undefined && given !== undefined) throw new InputError("--trace-step: give --trace FILE too");
  if (trace === undefined || simulation.stopped) return 0;
  if (traceColumns(simulation).length === 0)
    throw new InputError("--trace: there is nothing to write; give --probe or --watch");
  try {
    const step = given === undefined ? Math.max(length() / USUAL_ROWS, SHORTEST) : parsePositive(given, "s");
    if (step < SHORTEST) throw new InputError("it is at least 1 ns");
    return step;
  } catch (error) {
    throw error instanceof InputError && given !== undefined ? new InputError(`--trace-step: ${error.message}`) : error;
  }
}
