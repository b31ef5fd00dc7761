// A run as the timeline draws it. Plain data, so that it can leave a worker or be packed into a page.

import type { Place, Trigger } from "../../core/index.ts";

/** The kinds of track and their columns, beside `time`. Each comment names the key of a track. */
export const COLUMNS = {
  /** Pin. `time` is the sampling instant. */
  samples: ["volts", "code"],
  /** Result register. `time` is when the result landed. */
  results: ["sampled", "code", "pin", "state"],
  /** Sample-and-hold, 0 for A and 1 for B. `time` is when the window opened. */
  windows: ["closed", "pin", "state"],
  /** Source. `outcome` is an index into `OUTCOMES`. */
  triggers: ["sequencer", "outcome"],
  /** Source. Those triggers that were lost, apart, so that one among a million is still found at once. */
  lostTriggers: [],
  /** DMA channel, or 0 for the CPU. */
  reads: ["register", "site"],
  /** 0. A stretch of ADCCLK with a rising edge at `edge`. */
  clock: ["until", "edge", "period"],
  /** Address of a word. */
  registers: ["value"],
  /** `AdcRegs.ADCTRL1.CPS`, or the path of a register without fields. */
  writers: ["site"],
  /** A field of ADCST. */
  flags: ["level"],
  /** ePWM module. From each corner the counter moves by `slope` counts a second. */
  counters: ["count", "slope"],
  /** `EPWM1A`. High impedance is 0.5. */
  outputs: ["level"],
  /** C function. */
  handlers: ["level"],
  /** Channel. */
  dma: ["level"],
  /** `SCI-A sent` or `SCI-A received`. */
  characters: ["value"],
  /** A watched scalar. */
  variables: ["value"],
  /** A quantity of the plant. It runs straight from each row to the next. */
  plant: ["value"],
} as const;

export const OUTCOMES = ["started", "pending", "lost", "reset", "ignored"] as const satisfies readonly (
  | Trigger["outcome"]
  | "ignored"
)[];

export type Kind = keyof typeof COLUMNS;

export type KeyOf<K extends Kind> = K extends
  | "triggers"
  | "lostTriggers"
  | "writers"
  | "flags"
  | "outputs"
  | "handlers"
  | "characters"
  | "variables"
  | "plant"
  ? string
  : number;

/** Columns of equal length, in order of time. */
export type Track<K extends Kind> = Readonly<Record<"time" | (typeof COLUMNS)[K][number], Float64Array>>;

export type Tracks = { readonly [K in Kind]: ReadonlyMap<KeyOf<K>, Track<K>> };

export interface Trace extends Tracks {
  /** The part of the run that was kept. Each track also holds its last row from before `from`. */
  readonly from: number;
  readonly to: number;
  /** Where the run itself ended. */
  readonly end: number;
  /** How many conversions lie between `from` and `to`. */
  readonly conversions: number;
  /** The place of each site in the tracks. */
  readonly places: ReadonlyMap<number, Place>;
}

/** The last row at or before `time`, or -1. */
export function rowAt(times: Float64Array, time: number): number {
  let low = 0;
  let high = times.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (times[middle] <= time) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

/** The memory behind a trace, which a worker hands over without copying. */
export function buffersOf(trace: Trace): ArrayBuffer[] {
  const tracks = (Object.keys(COLUMNS) as Kind[]).flatMap((kind) => [...trace[kind].values()]);
  return tracks.flatMap((track) => Object.values(track).map((column) => column.buffer as ArrayBuffer));
}
