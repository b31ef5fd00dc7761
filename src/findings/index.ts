// What is wrong with the firmware, from what happened in its run.

export { type FindingCode, parseFindingCode } from "./catalogue.ts";
export type { PinInput, RunContext } from "./context.ts";
export type { Finding, Severity } from "./finding.ts";
export { toFinding } from "./finish.ts";
export { FindingsWatcher } from "./watcher.ts";
export { buildFindings, registerFindings } from "./without-run.ts";
