// What a run gives back. Units are seconds, hertz and volts; codes are right-justified.

import type { HandlerSummary, PinSummary, PortSummaries, SpanSummary, TriggerSummary } from "../analysis/index.ts";
import { type ResultSummary, tidy } from "../analysis/index.ts";
import type { AdcSettings, PwmOutput, VariableValue } from "../core/index.ts";
import type { Finding } from "../findings/index.ts";
import type { RecordingSummary } from "../signals/index.ts";

export const REPORT_FORMAT = 1;

/** `finished`: nothing can happen any more. `interrupted`: the report was taken before the run's end. */
export const STOP_REASONS = [
  "time",
  "estop",
  "finished",
  "no-conversion",
  "unhandled-interrupt",
  "watchdog",
  "fault",
  "compile-error",
  "interrupted",
] as const;

export type StopReason = (typeof STOP_REASONS)[number];

export type { VariableValue };

export interface CompilerWarning {
  readonly message: string;
  readonly file: string | null;
  readonly line: number | null;
  readonly column: number | null;
}

/** A function's own cycles, without those of the functions that it calls. */
export interface ProfileRow {
  readonly function: string;
  readonly cycles: number;
  /** Of all cycles, from 0 to 1. */
  readonly share: number;
  /** Null from source. */
  readonly calls: number | null;
}

export interface Report extends PortSummaries {
  readonly format: typeof REPORT_FORMAT;
  readonly cpu: "source" | "binary";
  /** The linked program that ran. `reason` is what the source needs, if it was chosen for that. */
  readonly binary: { readonly file: string; readonly reason: string | null } | null;
  readonly stop: { readonly reason: StopReason; readonly time: number };
  /** `clocks`, `dividers` and `adc` are the settings at the last conversion, or at the stop if there was none. */
  readonly clocks: { readonly sysclk: number; readonly hspclk: number; readonly adcclk: number };
  readonly dividers: { readonly hispcp: number; readonly adcclkps: number; readonly cps: number };
  readonly adc: {
    readonly cascaded: boolean;
    readonly simultaneous: boolean;
    readonly continuous: boolean;
    readonly override: boolean;
    readonly acqPs: number;
    readonly window: number;
  };
  readonly board: { readonly crystal: number; readonly chip: string; readonly seed: number };
  /** One for each recording on each pin. */
  readonly recordings: readonly RecordingSummary[];
  /** The first sampling instant. */
  readonly firstConversion: number | null;
  readonly conversions: number;
  readonly triggers: readonly TriggerSummary[];
  readonly results: readonly ResultSummary[];
  /** One for each pin that was converted. `afterEdge` is the shortest time from an ePWM's edge to a sample of it. */
  readonly pins: readonly (PinSummary & { readonly afterEdge: number | null })[];
  /** One for each ePWM output that has switched. */
  readonly pwm: readonly PwmOutput[];
  readonly interrupts: readonly HandlerSummary[];
  /** With `profile`: from the first conversion on, the busiest first. */
  readonly profile: readonly ProfileRow[];
  /** One for each probe of the plant, and one for each variable of `over`. */
  readonly plant: readonly SpanSummary[];
  readonly over: readonly SpanSummary[];
  /** The watched variables, at the stop. */
  readonly variables: Readonly<Record<string, VariableValue>>;
  /** Text from `printf` and the SCI. */
  readonly output: string;
  readonly findings: readonly Finding[];
  /** What the findings do not cover, in phrases: `ADCRESULT3 never read`. */
  readonly unseen: readonly string[];
  /** A sentence for each thing that was assumed or chosen. */
  readonly notes: readonly string[];
  /** The peripherals that the run relied on and that are only stubs. */
  readonly stubs: readonly string[];
  readonly compilerWarnings: readonly CompilerWarning[];
}

export function settingsFields(settings: AdcSettings): Pick<Report, "clocks" | "dividers" | "adc"> {
  const { sysclk, hspclk, adcclk, hispcp, adcclkps, cps, cascaded, simultaneous, continuous, override, acqPs } =
    settings;
  return {
    clocks: { sysclk, hspclk, adcclk },
    dividers: { hispcp, adcclkps, cps },
    adc: { cascaded, simultaneous, continuous, override, acqPs, window: tidy(settings.window) },
  };
}

/** 2 for a compile error, 1 for an error finding (with `strict`, a warning too), otherwise 0. */
export function exitStatus(
  { stop, findings }: Pick<Report, "findings"> & Partial<Pick<Report, "stop">>,
  strict: boolean,
): number {
  if (stop?.reason === "compile-error") return 2;
  return findings.some(({ severity }) => severity === "error" || (strict && severity === "warning")) ? 1 : 0;
}
