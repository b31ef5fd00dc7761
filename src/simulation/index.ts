// Joins a program, a chip and a board into one run.

export { splitAction } from "./actions.ts";
export { parseCrystal, parseImpedance } from "./board.ts";
export { exportVcd, recordRun } from "./exports.ts";
export { overlay, type Quantity, type RunSettings, type SimulationOptions } from "./options.ts";
export { inSetting, SettingError } from "./setting-error.ts";
export { Simulation, simulate } from "./simulation.ts";
export type { Workspace } from "./workspace.ts";
