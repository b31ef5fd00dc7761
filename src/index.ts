// The library. Nothing here touches Node's APIs, so it also runs in a browser.

export { Adc, type AdcInput, type AdcInterrupt, type AdcOptions, type AdcSource } from "./adc/index.ts";
export type { Conversion, PlantModel } from "./core/index.ts";
export { InputError } from "./core/index.ts";
export type { Edit, Finding, FindingCode, Flag, Severity } from "./findings/index.ts";
export { type Plan, type PlanRequest, plan } from "./plan/index.ts";
export { STOCK_STAGES, type StockStage } from "./plant/index.ts";
export type { FileContents, FileSystem } from "./project/index.ts";
export { BuildCache } from "./project/index.ts";
export type { Report, StopReason } from "./report/index.ts";
export { formatReport } from "./report/index.ts";
export type { RunSettings } from "./settings/index.ts";
export type { SimulationOptions } from "./simulation/index.ts";
export { Simulation, simulate } from "./simulation/index.ts";
