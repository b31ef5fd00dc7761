import type { Trace } from "../analysis/index.ts";
import type { Signal } from "../signals/index.ts";
import type { Report } from "./report.ts";

/** All that the workbench and the HTML report show of a run. It is plain data. */
export interface RecordedRun {
  readonly report: Report;
  readonly trace: Trace;
  /** By channel number. */
  readonly signals: ReadonlyMap<number, Signal>;
  readonly seed: number;
}
