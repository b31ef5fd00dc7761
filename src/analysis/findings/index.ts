import type { Diagnostic } from "../../core/source.ts";
import type { RunContext, Stop } from "./context.ts";
import type { Finding } from "./finding.ts";

export type { NamedAddress, PinInput, RunContext, Stop, Wait } from "./context.ts";
export { CATALOGUE, type Finding, type FindingCode, parseFindingCode, type Severity } from "./finding.ts";

/**
 * Starts listening; call it before the run. The function returned gives the findings so far, worst first, at a pause
 * (no `stop`) or at the stop. Bring the ADC up to date before calling it.
 */
export function watchFindings(_context: RunContext): (stop?: Stop) => Finding[] {
  return () => [];
}

/** The errors among a build's messages, as `compile-error` and `wrong-family`. */
export function buildFindings(_diagnostics: readonly Diagnostic[]): Finding[] {
  return [];
}

/** The findings that need no run. `given` holds only the registers that the user gave, by name: `ADCTRL1`, `HISPCP`. */
export function registerFindings(_given: ReadonlyMap<string, number>, _sysclk: number): Finding[] {
  return [];
}
