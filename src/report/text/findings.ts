import type { Finding, Severity } from "../../findings/index.ts";
import type { CompilerWarning } from "../report.ts";
import { counted, grouped, printable, printableLines, type Style, wrap } from "./layout.ts";

const COLOURS = { error: "red", warning: "yellow", note: "cyan" } as const;
const LONGEST_SOURCE_LINE = 160;

function location({ file, line, column }: CompilerWarning): string {
  return printable([file, line, column].filter((part) => part !== null).join(":"));
}

/** The line of C, with a caret under the column of a compiler's error. */
function quote({ sourceLine, line, column, time }: Finding, style: Style): string[] {
  if (sourceLine === null) return [];
  const indent = sourceLine.length - sourceLine.trimStart().length;
  const from = Math.max(indent, (column ?? 0) - LONGEST_SOURCE_LINE + 20);
  const gutter = `${line} | `;
  const quoted = `${style.dim(gutter)}${printable(sourceLine.slice(from, from + LONGEST_SOURCE_LINE).trimEnd())}`;
  if (column === null || time !== null) return [quoted];
  return [
    quoted,
    `${" ".repeat(gutter.length + printable(sourceLine.slice(from, column - 1)).length)}${style.red("^")}`,
  ];
}

function findingLines(finding: Finding, style: Style): string[] {
  const { severity, code, message, why, fix, manual, count } = finding;
  const title = style.bold(style[COLOURS[severity]](`${severity} ${code}`));
  const body = [
    ...quote(finding, style),
    ...wrap(message, style.width - 2),
    ...(why ? wrap(manual ? `${why} (${manual})` : why, style.width - 2).map(style.dim) : []),
    ...(fix ? printableLines(fix).map((line, i) => `${i === 0 ? style.green("Fix:") : "    "} ${line}`) : []),
  ];
  const heading = [title, location(finding), count > 1 ? style.dim(`${grouped(count)} times`) : ""];
  return [heading.filter(Boolean).join("  "), ...body.map((line) => `  ${line}`)];
}

/** One group of lines for each finding, and then the tally. */
export function findingSections(findings: readonly Finding[], style: Style): string[][] {
  const tally = (["error", "warning", "note"] satisfies Severity[])
    .map((severity) => ({ severity, count: findings.filter((finding) => finding.severity === severity).length }))
    .filter(({ count }) => count > 0)
    .map(({ severity, count }) => style[COLOURS[severity]](counted(count, severity)));
  return [
    ...findings.map((finding) => findingLines(finding, style)),
    [tally.join(", ") || style.green("No findings.")],
  ];
}

/** `file:line:col: warning: ...`, as editors and the Code Composer Studio console parse it. */
export function formatGcc(findings: readonly Finding[], warnings: readonly CompilerWarning[]): string {
  const line = (at: CompilerWarning, severity: Severity, text: string): string => {
    const where = at.file === null ? "adc2833x" : location({ ...at, line: at.line ?? 1, column: at.column ?? 1 });
    return `${where}: ${severity}: ${printableLines(text).join(" ")}\n`;
  };
  return [
    ...findings.flatMap((finding) => [
      line(finding, finding.severity, `${finding.message} [${finding.code}]`),
      finding.fix ? line(finding, "note", `fix: ${finding.fix}`) : "",
    ]),
    ...warnings.map((warning) => line(warning, "warning", `${warning.message} [compiler]`)),
  ].join("");
}

const WARNINGS_SHOWN = 3;

export function compilerWarningLines(warnings: readonly CompilerWarning[]): string[] {
  const lines = warnings.slice(0, WARNINGS_SHOWN).map((warning) => `${location(warning)}: warning: ${warning.message}`);
  const more = warnings.length - WARNINGS_SHOWN;
  return more > 0 ? [...lines, `and ${counted(more, "more warning")}; --format gcc lists them all`] : lines;
}
