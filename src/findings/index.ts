// What is wrong with the firmware, from what happened in its run.

export { type FindingCode, parseFindingCode } from "./catalogue.ts";
export type { PinInput, RunContext } from "./context.ts";
export { applyEdits, editsBetween } from "./cures/edits.ts";
export type { Edit, Finding, Flag, Severity } from "./finding.ts";
export { type TextOf, toFinding } from "./finish.ts";
export { FindingsWatcher } from "./watcher.ts";
export { buildFindings, registerFindings } from "./without-run.ts";
