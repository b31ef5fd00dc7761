// One run repeated over chips and values: grids, shards and spreads.

export { formatSweep } from "./format.ts";
export { checkMacros, gridPoints, type Point, parseAxis, shardOf } from "./grid.ts";
export { type RunRecord, recordRun } from "./record.ts";
export { mergeShards, type SweepReport, summarise } from "./summary.ts";
