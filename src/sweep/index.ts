// One run repeated over chips and values: grids, shards and spreads.

export { type Axis, blameAxis, checkMacros, parseAxis } from "./axis.ts";
export { formatSweep } from "./format.ts";
export { gridPoints, type Point, shardOf } from "./grid.ts";
export { type RunRecord, recordRun } from "./record.ts";
export { mergeShards, type SweepReport, summarise } from "./summary.ts";
