import type { Trace } from "../analysis/index.ts";
import type { Signal } from "../signals/index.ts";
import type { Report } from "./report.ts";

/** What the plant's tracks in a trace are. */
export interface RecordedPlant {
  /** Those that were probed, and those that a pin senses. */
  readonly quantities: readonly { readonly name: string; readonly unit: string; readonly probed: boolean }[];
  /** The pin is at `offset + gain * quantity`. */
  readonly sensors: readonly {
    readonly pin: number;
    readonly of: string;
    readonly gain: number;
    readonly offset: number;
  }[];
  /** By channel number, the track of each pin that it drives. */
  readonly pins: ReadonlyMap<number, string>;
}

/** All that the workbench and the HTML report show of a run. It is plain data. */
export interface RecordedRun {
  readonly report: Report;
  readonly trace: Trace;
  /** By channel number. */
  readonly signals: ReadonlyMap<number, Signal>;
  readonly seed: number;
  readonly plant?: RecordedPlant;
}
