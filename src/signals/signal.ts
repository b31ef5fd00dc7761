// A signal as plain data, so that it can be sent to a worker or stored in a report.

export interface Periodic {
  readonly kind: "sine" | "square" | "triangle";
  readonly frequency: number;
  readonly peak: number;
  readonly offset: number;
  /** In turns. At 0 each shape begins its upper half. */
  readonly phase: number;
}

/** What was read from a file. */
export interface RecordingFacts {
  readonly file: string;
  readonly channel: string;
  /** Without a prefix. Null if the file gives none. */
  readonly unit: string | null;
  /** Volts for each unit. */
  readonly factor: number;
  /** Each row holds until the next, where other recordings are interpolated. */
  readonly logic: boolean;
  readonly rows: number;
  /** Seconds from the first row to the last. */
  readonly span: number;
  /** In its own unit. */
  readonly min: number;
  readonly max: number;
}

export interface Recorded {
  readonly kind: "recording";
  readonly facts: RecordingFacts;
  /** Rising, from 0. */
  readonly times: Float64Array;
  readonly volts: Float64Array;
}

export type Term =
  | { readonly kind: "level"; readonly volts: number }
  | Periodic
  | { readonly kind: "ramp"; readonly from: number; readonly to: number; readonly duration: number }
  | { readonly kind: "step"; readonly from: number; readonly to: number; readonly at: number }
  | { readonly kind: "noise"; readonly rms: number }
  | Recorded;

export interface Signal {
  /** As the user wrote it. */
  readonly text: string;
  /** Nothing is connected to the pin. */
  readonly open: boolean;
  /** The voltage is their sum. */
  readonly terms: readonly Term[];
  /** What was assumed in reading it. */
  readonly notes: readonly string[];
}

export function isPeriodic(term: Term): term is Periodic {
  return "frequency" in term;
}

export function isRecorded(term: Term): term is Recorded {
  return term.kind === "recording";
}

/** The last row at or before this time, or -1. */
export function rowAt(times: Float64Array, time: number): number {
  let row = -1;
  for (let above = times.length; above - row > 1; ) {
    const middle = (row + above) >> 1;
    if (times[middle] <= time) row = middle;
    else above = middle;
  }
  return row;
}

/** An interval at which to look at the signal to draw it. Infinite if it is steady. */
export function finestDetail({ terms }: Signal): number {
  const detail = (term: Term): number => {
    if (isPeriodic(term)) return 1 / (32 * term.frequency);
    if (term.kind === "recording")
      return term.times[term.times.length - 1] / Math.max(1, term.times.length - 1) / 2 || 1;
    if (term.kind === "level") return Number.POSITIVE_INFINITY;
    return term.kind === "ramp" ? term.duration / 64 : term.kind === "step" ? 1e-5 : 1e-6;
  };
  return Math.min(...terms.map(detail));
}

/** When the last ramp or step is over, or -1 if there is none. */
export function settlesAt({ terms }: Signal): number {
  return Math.max(
    -1,
    ...terms.map((term) => (term.kind === "ramp" ? term.duration : term.kind === "step" ? term.at : -1)),
  );
}
