// The library. Nothing here touches Node's APIs, so it also runs in a browser.

export { Adc, type AdcInput, type AdcInterrupt, type AdcOptions, type AdcSource } from "./adc/index.ts";
export type { Finding, FindingCode, Severity } from "./analysis/findings/index.ts";
export { InputError } from "./core/errors.ts";
export type { Conversion } from "./core/events/adc.ts";
export { type Plan, type PlanRequest, plan } from "./plan/index.ts";
export type { FileContents, FileSystem } from "./project/index.ts";
export { BuildCache } from "./project/index.ts";
export type { Report, StopReason } from "./report/report.ts";
export { formatReport } from "./report/text/run.ts";
export type { RunSettings, SimulationOptions } from "./simulation/options.ts";
export { Simulation, simulate } from "./simulation/simulation.ts";
