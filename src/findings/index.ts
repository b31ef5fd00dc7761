// What is wrong with the firmware, from events.

export { toFinding } from "./draft.ts";
export {
  buildFindings,
  type Finding,
  type FindingCode,
  FindingsWatcher,
  type PinInput,
  parseFindingCode,
  type RunContext,
  registerFindings,
  type Severity,
  type Stop,
} from "./watcher.ts";
