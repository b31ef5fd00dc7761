// What every format of recording gives.

import { InputError } from "../../core/index.ts";
import type { Unit } from "./units.ts";

export interface Channel {
  /** Its place in the file, from 1. */
  readonly number: number;
  /** All that the file calls it, the best first. */
  readonly names: readonly string[];
  /** Absent if the file does not say. */
  readonly unit?: Unit;
}

export interface Samples {
  /** Seconds, rising from 0. */
  readonly times: Float64Array;
  /** In the unit, without its prefix: amperes for a column of mA. */
  readonly values: Float64Array;
  /** What was assumed in reading them. */
  readonly notes: readonly string[];
}

/** A file whose header has been read. */
export interface RecordingFile {
  readonly channels: readonly Channel[];
  /** Samples a second if the header says, and absent if nothing in the file does. */
  readonly rate?: number | "time column";
  /** The line of the header, for errors. */
  readonly line?: number;
  /** A file with a time column ignores the rate. */
  read(channel: Channel, rate: number): Samples;
}

export const MOST_SAMPLES = 5_000_000;

function checkCount(file: string, count: number): void {
  if (!(count > 0)) throw new InputError("it holds no samples", file);
  if (count > MOST_SAMPLES) throw new InputError(`it has more than ${MOST_SAMPLES} samples, which is the limit`, file);
}

/** `count` numbers, each of them checked. */
export function numbers(file: string, count: number, read: (index: number) => number): Float64Array {
  checkCount(file, count);
  const values = new Float64Array(count);
  for (let i = 0; i < count; i++) {
    values[i] = read(i);
    if (!Number.isFinite(values[i])) throw new InputError(`sample ${i + 1} is not a number`, file);
  }
  return values;
}

export function evenTimes(count: number, rate: number): Float64Array {
  return new Float64Array(count).map((_, i) => i / rate);
}

export function cutShort(file: string, count: number): string {
  return `${file} is shorter than its header says; the ${count} samples that it has are played.`;
}

export function quoted(text: string | undefined): string {
  return `"${(text ?? "").trim().slice(0, 40)}"`;
}
