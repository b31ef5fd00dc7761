// The outcome of `adc2833x test`, for people and for CI.

import { XMLBuilder } from "fast-xml-parser";
import {
  counted,
  findingSections,
  formatGcc,
  printable,
  printableLines,
  type Style,
  sections,
  table,
} from "../report/index.ts";
import type { ScenarioOutcome } from "./outcome.ts";

function outcomeSections({ name, file, status, error, checks, findings }: ScenarioOutcome, style: Style): string[][] {
  const mark = status === "passed" ? style.green("PASS") : style.red(status === "failed" ? "FAIL" : "ERROR");
  const rows = checks.map((c) => [
    c.passed ? "ok" : "FAIL",
    c.subject,
    c.expected,
    c.actual,
    c.passed ? "" : `${file}:${c.line}`,
  ]);
  const lines = table(["", "Check", "Expected", "Actual", ""], rows, style);
  const body =
    error === null ? lines.map((line) => (line.startsWith("FAIL") ? style.red(line) : line)) : printableLines(error);
  const warnings = checks.flatMap(({ subject, line, warning }) =>
    warning ? [style.yellow(printable(`warning ${file}:${line}: ${subject}: ${warning}`))] : [],
  );
  const own = [`${style.bold(mark)} ${printable(name)}`, ...[...body, ...warnings].map((line) => `  ${line}`)];
  return status === "passed" || findings.length === 0 ? [own] : [own, ...findingSections(findings, style)];
}

export function formatOutcomes(outcomes: readonly ScenarioOutcome[], style: Style): string {
  const passed = outcomes.filter(({ status }) => status === "passed").length;
  const total = `${passed} of ${counted(outcomes.length, "scenario")} passed`;
  return sections(...outcomes.flatMap((outcome) => outcomeSections(outcome, style)), [style.bold(total)]);
}

/** XML 1.0 cannot hold control characters or these, even as references. */
const xmlText = (text: string): string =>
  printableLines(text)
    .join("\n")
    .replace(/[\p{Cs}\ufffe\uffff]/gu, "\ufffd");

function suite({ name, file, error, checks, findings }: ScenarioOutcome): object {
  const testcase = (title: string, rest: object): object => ({
    "@_name": xmlText(title),
    "@_classname": xmlText(name),
    "@_file": xmlText(file),
    ...rest,
  });
  const problem = (message: string): object => ({ "@_message": xmlText(message), "#text": xmlText(message) });
  const cases = checks.map(({ subject, line, passed, expected, actual }) =>
    testcase(subject, {
      "@_line": line,
      ...(passed ? {} : { failure: problem(`expected ${expected}, got ${actual}`) }),
    }),
  );
  if (error !== null) cases.push(testcase("runs", { error: problem(error) }));
  return {
    "@_name": xmlText(name),
    "@_tests": cases.length,
    "@_failures": checks.filter(({ passed }) => !passed).length,
    "@_errors": error === null ? 0 : 1,
    testcase: cases,
    "system-out": xmlText(formatGcc(findings, [])),
  };
}

export function formatJUnit(outcomes: readonly ScenarioOutcome[]): string {
  const options = { ignoreAttributes: false, format: true, suppressEmptyNode: true, suppressBooleanAttributes: false };
  const body = new XMLBuilder(options).build({ testsuites: { "@_name": "adc2833x", testsuite: outcomes.map(suite) } });
  return `<?xml version="1.0" encoding="UTF-8"?>\n${body}`;
}
