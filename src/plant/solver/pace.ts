// How long a step may be, by the time since the last switching.
//
// A step is exact at any length, but the guards are tested only at its end, and one can fail and recover in between.
// So steps resolve each of the circuit's natural modes for as long as it lives, and no longer.

import { NEVER } from "../../core/index.ts";
import { eigenvaluesOf } from "./eigenvalues.ts";
import { LENGTHS, LONGEST, stepWithin } from "./steps.ts";

/** Radians of a ringing, or time constants of a decay, in a first step. */
const RESOLUTION = 0.3;
/** Time constants after which nothing is left of a mode, even one that began at megavolts. */
const LIFETIME = 25;

/** Step `steps[i]` is for ages below `until[i]`. */
export interface Pace {
  readonly until: Float64Array;
  readonly steps: Int32Array;
}

/** `blocks` are the square parts of A, per tick, that hold its eigenvalues. */
export function paceOf(blocks: readonly number[][][]): Pace {
  const modes = blocks.flatMap(eigenvaluesOf).map(({ re, im }) => {
    const first = RESOLUTION / Math.sqrt(re * re + im * im);
    return { first, most: re > 0 ? first : RESOLUTION / Math.abs(im), dies: re < 0 ? -LIFETIME / re : NEVER };
  });
  const until: number[] = [];
  const steps: number[] = [];
  for (let age = 0; age < NEVER; ) {
    const living = modes.filter(({ dies }) => dies > age);
    const steady = Math.min(LONGEST, ...living.map(({ most }) => most));
    const growing = Math.max(2 * age, Math.min(...living.map(({ first }) => first)));
    const step = stepWithin(Math.min(growing, steady));
    steps.push(step);
    const deaths = living.filter(({ most }) => most === steady).map(({ dies }) => dies);
    age = growing < steady ? age + LENGTHS[step] : Math.min(...deaths);
    until.push(age);
  }
  return { until: Float64Array.from(until), steps: Int32Array.from(steps) };
}
