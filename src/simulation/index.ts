// Joins a program, a chip and a board into one run.

export { exportVcd, recordRun } from "./exports.ts";
export type { SimulationOptions } from "./options.ts";
export { Simulation, simulate } from "./simulation.ts";
export { exportTrace, lengthOfRun, traceColumns } from "./trace-export.ts";
export type { Workspace } from "./workspace.ts";
