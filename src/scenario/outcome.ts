import type { Finding } from "../findings/index.ts";
import type { Report } from "../report/index.ts";
import type { Verdict } from "./expectations.ts";
import type { Scenario } from "./read.ts";

export interface Check extends Verdict {
  readonly subject: string;
  readonly line: number;
  readonly expected: string;
  readonly warning?: string;
}

export interface ScenarioOutcome {
  readonly name: string;
  readonly file: string;
  /** `error`: it could not be read, built or run to its end. */
  readonly status: "passed" | "failed" | "error";
  readonly error: string | null;
  readonly checks: readonly Check[];
  readonly findings: readonly Finding[];
}

export function brokenScenario(file: string, error: string): ScenarioOutcome {
  return { name: file, file, status: "error", error, checks: [], findings: [] };
}

/** Holds a run's report against what the scenario expects. */
export function checkScenario({ name, file, expectations }: Scenario, report: Report): ScenarioOutcome {
  const { findings, stop } = report;
  const foreseen = expectations.some(({ subject, expected }) => subject === "stop" && expected === stop.reason);
  if ((stop.reason === "compile-error" && !foreseen) || stop.reason === "interrupted") {
    const error = stop.reason === "interrupted" ? "the run was interrupted" : "the firmware does not build";
    return { ...brokenScenario(file, error), name, findings };
  }
  const checks = expectations.map(({ check, ...expectation }) => ({ ...expectation, ...check(report) }));
  return {
    name,
    file,
    status: checks.every(({ passed }) => passed) ? "passed" : "failed",
    error: null,
    checks,
    findings,
  };
}
