import type { Voltage } from "./pins.ts";

/** What a voltage does between the instants at which it is sampled. Times are seconds from entry to `main`. */
export interface Waveform {
  extremes(from: number, to: number): readonly [min: number, max: number];
  /**
   * It stays on its side of `level` from `from` until the time returned. That is the next crossing, or NEVER if there
   * can be none, or else a time at which to ask again: `to`, or an earlier one if the search grew too long.
   */
  nextCrossing(level: number, from: number, to: number): number;
}

const LOOKS = 20_000;
/** Steps of the golden ratio cover a span evenly and lock on to no signal's period. */
const GOLDEN = 0.6180339887498949;

/** For a function, of which nothing is known but its values. It may miss what is brief. */
export function sampledWaveform(at: Voltage): Waveform {
  const looks = (from: number, to: number): Float64Array =>
    new Float64Array(LOOKS).map((_, i) => from + ((i * GOLDEN) % 1) * (to - from));
  return {
    extremes(from, to) {
      const levels = looks(from, to).map((time) => at(time));
      return [levels.reduce((a, b) => Math.min(a, b)), levels.reduce((a, b) => Math.max(a, b))];
    },
    nextCrossing(level, from, to) {
      const isAbove = at(from) > level;
      return looks(from, to).reduce((first, time) => (time < first && at(time) > level !== isAbove ? time : first), to);
    },
  };
}
