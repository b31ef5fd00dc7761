import { seconds } from "../../core/index.ts";
import type { Finding, Severity } from "../../findings/index.ts";
import type { CompilerWarning, Report } from "../report.ts";
import { counted, grouped, printable, printableLines, type Style, wrap } from "./layout.ts";

const COLOURS = { error: "red", warning: "yellow", note: "cyan" } as const;
const LONGEST_SOURCE_LINE = 160;
const EDIT_LINES = 8;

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

function proofLines({ edits = [], proved, proof }: Finding, style: Style): string[] {
  if (proof === undefined) return [];
  const changes = edits.flatMap(({ file, line, remove, insert }) => [
    style.dim(printable(`${file}:${line}${remove > 0 ? `, in place of ${counted(remove, "line")}` : ""}`)),
    ...insert.map((text) => `+ ${printable(text.trim().slice(0, LONGEST_SOURCE_LINE))}`),
  ]);
  const shown =
    changes.length > EDIT_LINES ? [...changes.slice(0, EDIT_LINES), style.dim("... (--patch has it all)")] : changes;
  return [
    `${proved ? style.green("Proved:") : style.yellow("Not proved:")} ${proof}`,
    ...shown.map((line) => `  ${line}`),
  ];
}

/** Several notes of one code under one heading, each with its line and message. */
function foldedLines(notes: readonly Finding[], style: Style): string[] {
  const entries = notes.flatMap((note) =>
    wrap(`${note.message}${note.file === null ? "" : ` (${location(note)})`}`, style.width - 4).map(
      (line, i) => `${i === 0 ? "  - " : "    "}${line}`,
    ),
  );
  return [style.bold(style[COLOURS.note](`note ${notes[0].code}`)), ...entries];
}

/** What a run with no error or warning has shown, and what it has not. */
export function coverage({
  stop,
  firstConversion,
  unseen,
}: Pick<Report, "stop" | "firstConversion" | "unseen">): string {
  const span = `That covers ${seconds(stop.time - (firstConversion ?? 0))}${firstConversion === null ? "" : " from the first conversion"}`;
  return `${span}${unseen.length > 0 ? `; not judged: ${unseen.join("; ")}` : ""}.`;
}

function findingLines(finding: Finding, style: Style): string[] {
  const { severity, code, message, why, fix, manual, count } = finding;
  const title = style.bold(style[COLOURS[severity]](`${severity} ${code}`));
  const body = [
    ...quote(finding, style),
    ...wrap(message, style.width - 2),
    ...(why ? wrap(manual ? `${why} (${manual})` : why, style.width - 2).map(style.dim) : []),
    ...(fix ? printableLines(fix).map((line, i) => `${i === 0 ? style.green("Fix:") : "    "} ${line}`) : []),
    ...proofLines(finding, style),
  ];
  const heading = [title, location(finding), count > 1 ? style.dim(`${grouped(count)} times`) : ""];
  return [heading.filter(Boolean).join("  "), ...body.map((line) => `  ${line}`)];
}

/** One group of lines for each finding, and then the tally, with what it `covers` if all is well. */
export function findingSections(findings: readonly Finding[], style: Style, covers?: string): string[][] {
  const tally = (["error", "warning", "note"] satisfies Severity[])
    .map((severity) => ({ severity, count: findings.filter((finding) => finding.severity === severity).length }))
    .filter(({ count }) => count > 0)
    .map(({ severity, count }) => style[COLOURS[severity]](counted(count, severity)));
  const isFolded = ({ severity, fix }: Finding): boolean => severity === "note" && fix === "";
  const groups = findings.flatMap((finding) => {
    const kin = isFolded(finding)
      ? findings.filter((other) => other.code === finding.code && isFolded(other))
      : [finding];
    return kin.length === 1 ? [findingLines(finding, style)] : kin[0] === finding ? [foldedLines(kin, style)] : [];
  });
  const verdict = tally.join(", ") || style.green("No findings.");
  const isClean = covers !== undefined && findings.every(({ severity }) => severity === "note");
  const rest = isClean ? `${tally.length > 0 ? ", and no error or warning." : ""} ${style.dim(printable(covers))}` : "";
  return [...groups, [verdict + rest]];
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
