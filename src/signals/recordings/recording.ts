export interface Recording {
  /** Seconds, rising from 0. */
  readonly times: Float64Array;
  readonly volts: Float64Array;
  /** What was assumed in reading it. */
  readonly notes: readonly string[];
}

export const MOST_SAMPLES = 5_000_000;
