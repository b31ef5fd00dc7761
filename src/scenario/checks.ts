// What every kind of expectation is made of.

import type { Report } from "../report/index.ts";
import { doubtAbout, formatMeasure, type Measure, readBound } from "./bounds.ts";
import type { Bound } from "./schema.ts";
import type { KeyPath } from "./settings.ts";

export interface Expectation {
  readonly subject: string;
  readonly line: number;
  readonly expected: string;
  /** Why it may not say what was meant. */
  readonly warning?: string;
  check(report: Report): Verdict;
}

export interface Verdict {
  readonly actual: string;
  readonly passed: boolean;
}

export type Test = Pick<Expectation, "expected" | "warning" | "check">;
/** Adds the expectation at `path`, if the scenario has it. */
export type Add = <T>(path: KeyPath, subject: string, given: T | undefined, make: (given: T) => Test) => void;

/** Every number that `measured` gives must be within the bound, and there must be one. */
export function within(
  measure: Measure,
  measured: (report: Report) => readonly (number | null | undefined)[],
): (bound: Bound) => Test {
  return (bound) => {
    const range = readBound(bound, measure);
    const check = (report: Report): Verdict => {
      const values = measured(report).filter((value) => typeof value === "number");
      if (values.length === 0) return { actual: "none in this run", passed: false };
      const ends = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
      const actual = [...new Set(ends)].map((value) => formatMeasure(value, measure)).join(" to ");
      return { actual, passed: values.every(range.holds) };
    };
    return { expected: range.text, warning: doubtAbout(bound, measure), check };
  };
}

export function equals(expected: string, measured: (report: Report) => string): Test {
  return { expected, check: (report) => ({ actual: measured(report), passed: measured(report) === expected }) };
}
