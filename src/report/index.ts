// The report as data, text, CSV, VCD and HTML.

export { streamCsv } from "./csv.ts";
export { htmlReport, REPORT_CONVERSIONS, type SavedReport } from "./html.ts";
export { type ChangedFile, formatPatch, rewriteFile } from "./patch.ts";
export type { RecordedPlant, RecordedRun } from "./recorded-run.ts";
export {
  exitStatus,
  type ProfileRow,
  REPORT_FORMAT,
  type Report,
  STOP_REASONS,
  type StopReason,
  settingsFields,
  type VariableValue,
} from "./report.ts";
export { coverage, findingSections, formatGcc } from "./text/findings.ts";
export {
  counted,
  formatJson,
  grouped,
  labelled,
  labelledProse,
  PLAIN,
  percent,
  printable,
  printableLines,
  rounded,
  type Style,
  sections,
  table,
} from "./text/layout.ts";
export { quotedBytes } from "./text/ports.ts";
export { ENDINGS, formatReport } from "./text/run.ts";
export { settingsLines, stateName } from "./text/settings.ts";
export { streamTrace, type TraceColumn } from "./trace.ts";
export { numbersIn } from "./variables.ts";
export { streamVcd } from "./vcd/index.ts";
