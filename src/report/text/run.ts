import type { ResultSummary, TriggerSummary } from "../../analysis/index.ts";
import { hertz, seconds } from "../../core/index.ts";
import type { Report, StopReason, VariableValue } from "../report.ts";
import { handlerLines, profileTable, programLines, stopped } from "./cpu.ts";
import { compilerWarningLines, coverage, findingSections } from "./findings.ts";
import {
  counted,
  grouped,
  LABEL_WIDTH,
  labelled,
  labelledProse,
  PLAIN,
  printableLines,
  rounded,
  type Style,
  sections,
  table,
} from "./layout.ts";
import { BARS, measurementTable, spectrumLines } from "./measurements.ts";
import { portLines } from "./ports.ts";
import { pwmLines } from "./pwm.ts";
import { settingsLines, stateName } from "./settings.ts";
import { spanTable } from "./spans.ts";

export const ENDINGS: Readonly<Record<Exclude<StopReason, "compile-error">, string>> = {
  time: "ran to",
  estop: "stopped by ESTOP0 at",
  finished: "nothing more can happen after",
  "no-conversion": "gave up waiting at",
  "unhandled-interrupt": "stopped by an unhandled interrupt at",
  watchdog: "reset by the watchdog at",
  fault: "crashed at",
  interrupted: "interrupted at",
};

function headline({ conversions, firstConversion, stop, board }: Report, ending: string, style: Style): string {
  const what =
    firstConversion === null
      ? style.bold("No conversion")
      : `${style.bold(counted(conversions, "conversion"))} from ${seconds(firstConversion)}`;
  const chip = board.chip === "ideal" ? "ideal chip" : `${board.chip} chip, seed ${board.seed}`;
  return `${what}; ${ending} ${seconds(stop.time)} ${style.dim(`(${chip})`)}`;
}

function triggerLine(
  { source, sequencer, count, lost, period, until }: TriggerSummary,
  cascaded: boolean,
  style: Style,
): string {
  const rate = period ? ` every ${seconds(period)} (${hertz(1 / period)}),` : "";
  const times = count === 1 ? "once" : `${grouped(count)} times`;
  const losses = lost > 0 ? `, ${style.yellow(`${grouped(lost)} lost`)}` : "";
  return `${source} starts ${cascaded ? "SEQ" : `SEQ${sequencer}`}${rate} ${times}${losses}${stopped(until, style)}`;
}

const SPARKLINE_WIDTH = 16;

/** Points of the trend, scaled to the register's own range. */
function sparkline({ trend, min, max }: ResultSummary): string {
  const width = Math.min(SPARKLINE_WIDTH, trend.length);
  return Array.from({ length: width }, (_, i) => {
    const code = trend[Math.floor(((i + 0.5) * trend.length) / width)];
    return BARS[max === min ? 3 : Math.round(((code - min) / (max - min)) * (BARS.length - 1))];
  }).join("");
}

function resultTable(results: readonly ResultSummary[], style: Style): string[] {
  const rows = results.map((result) => [
    stateName(result.state),
    result.pins.length > 1 ? `${result.pin}*` : result.pin,
    `ADCRESULT${result.register}`,
    seconds(result.delay),
    result.rate === null ? "once" : `${hertz(result.rate)}${result.until === null ? "" : "†"}`,
    grouped(result.reads),
    result.age === null ? "" : seconds(result.age),
    ...[result.min, Math.round(result.mean), result.max, result.last].map(String),
    sparkline(result),
  ]);
  const mixed = results
    .filter(({ pins }) => pins.length > 1)
    .map(({ register, pins }) => style.dim(`* ADCRESULT${register} held ${pins.join(", ")} at different times`));
  const headings = [
    "State",
    "Pin",
    "Register",
    ">Delay",
    ">Rate",
    ">Reads",
    ">Age",
    ">Min",
    ">Mean",
    ">Max",
    ">Last",
    "Codes",
  ];
  const ends = results.flatMap(({ until }) => until ?? []);
  const stops = ends.length > 0 ? [style.yellow(`† stopped: none after ${seconds(Math.max(...ends))}`)] : [];
  return [...table(headings, rows, style), ...mixed, ...stops];
}

function valueText(value: VariableValue): string {
  if (typeof value === "number") return rounded(value);
  if (value === null || typeof value === "string") return String(value);
  if (Array.isArray(value)) return `[${value.map(valueText).join(", ")}]`;
  const members = Object.entries(value).map(([name, member]) => `${name}: ${valueText(member)}`);
  return `{ ${members.join(", ")} }`;
}

function watchLines({ variables }: Report, style: Style): string[] {
  const room = 3 * (style.width - LABEL_WIDTH) - 40;
  const lines = Object.entries(variables).map(([name, value]) => {
    const text = `${name} = ${valueText(value)}`;
    return text.length > room ? `${text.slice(0, text.lastIndexOf(" ", room))} ... (--json has it all)` : text;
  });
  return labelledProse("Watch", lines, style);
}

const OUTPUT_LINES = 20;
const OUTPUT_COLUMNS = 400;

function outputLines({ output }: Report, style: Style): string[] {
  if (output === "") return [];
  const lines = printableLines(output.replace(/[\r\n]+$/, ""));
  const shown = lines.slice(0, OUTPUT_LINES).map((line) => line.slice(0, OUTPUT_COLUMNS));
  const cut = shown.length < lines.length || shown.some((line, i) => line !== lines[i]);
  return labelled("Output", cut ? [...shown, style.dim("... (--json has it all)")] : shown, style);
}

/** The report of a run, to be read at a glance. */
export function formatReport(report: Report, style: Style = PLAIN, measure: boolean = false): string {
  const { stop, notes, stubs, findings } = report;
  const remarks = [
    ...labelledProse("Notes", notes, style),
    ...labelledProse("Stubs", stubs.length > 0 ? [stubs.join(", ")] : [], style),
    ...labelledProse("Compiler", compilerWarningLines(report.compilerWarnings), style),
  ];
  if (stop.reason === "compile-error") return sections(remarks, ...findingSections(findings, style));
  const triggers = report.triggers.map((trigger) => triggerLine(trigger, report.adc.cascaded, style));
  return sections(
    [headline(report, ENDINGS[stop.reason], style), ...programLines(report, style)],
    [...settingsLines(report, style), ...labelled("Triggers", triggers, style)],
    resultTable(report.results, style),
    spanTable([...report.plant, ...report.over], style),
    measure ? measurementTable(report.pins, style) : [],
    spectrumLines(report.pins, style),
    [
      ...handlerLines(report, style),
      ...pwmLines(report, style),
      ...portLines(report, style),
      ...watchLines(report, style),
      ...outputLines(report, style),
      ...remarks,
    ],
    profileTable(report, style),
    ...findingSections(findings, style, coverage(report)),
  );
}
