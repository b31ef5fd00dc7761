// What can be said of one term over a span of time without looking at every moment.

import { NEVER, type Voltage } from "../core/index.ts";
import { type Periodic, type Recorded, rowAt, type Term } from "./signal.ts";
import type { Playback } from "./voltage.ts";

/** Any term but noise. */
export type Shaped = Exclude<Term, { kind: "noise" }>;

export type Range = readonly [min: number, max: number];

export interface Outline {
  /** The term stays within this. `to` may be NEVER. */
  range(from: number, to: number): Range;
  /** The next time at which it jumps or bends. Between two of these, all but a sine is a straight line. */
  cornerAfter(time: number): number;
}

const between = (a: number, b: number): Range => (a < b ? [a, b] : [b, a]);

function periodic({ kind, frequency, peak, offset, phase }: Periodic, voltage: Voltage): Outline {
  // A square jumps at each half turn. The others have their peaks a quarter later.
  const shift = phase - (kind === "square" ? 0 : 0.25);
  const turnAfter = (time: number): number => {
    const half = Math.floor(2 * (frequency * time + shift)) + 1;
    const at = (half / 2 - shift) / frequency;
    return at > time ? at : at + 0.5 / frequency;
  };
  return {
    range(from, to) {
      const turn = turnAfter(from);
      // At a jump, rounding decides which side an end is on.
      if (turn > to && kind === "square") return between(voltage((from + to) / 2), voltage((from + to) / 2));
      if (turn > to) return between(voltage(from), voltage(to));
      if (kind === "square" || turn + 0.5 / frequency <= to) return between(offset - peak, offset + peak);
      const levels = [voltage(from), voltage(turn), voltage(to)];
      return [Math.min(...levels), Math.max(...levels)];
    },
    cornerAfter: kind === "sine" ? () => NEVER : turnAfter,
  };
}

function recording({ times, volts, facts }: Recorded, voltage: Voltage, start: Playback["start"]): Outline {
  const whole = between(facts.factor * facts.min, facts.factor * facts.max);
  return {
    range(from, to) {
      if (start.seconds === NEVER || from > start.seconds + facts.span) return between(voltage(from), voltage(from));
      if (to === NEVER) return whole;
      let [min, max] = between(voltage(from), voltage(to));
      const last = rowAt(times, to - start.seconds);
      for (let row = rowAt(times, from - start.seconds) + 1; row <= last; row++) {
        if (volts[row] < min) min = volts[row];
        if (volts[row] > max) max = volts[row];
      }
      return [min, max];
    },
    cornerAfter(time) {
      let row = rowAt(times, time - start.seconds) + 1;
      while (start.seconds + times[row] <= time) row++;
      return row < times.length ? start.seconds + times[row] : NEVER;
    },
  };
}

export function outlineOf(term: Shaped, voltage: Voltage, { start }: Playback): Outline {
  switch (term.kind) {
    case "level":
    case "ramp":
    case "step": {
      const corner = term.kind === "ramp" ? term.duration : term.kind === "step" ? term.at : NEVER;
      return {
        range: (from, to) => between(voltage(from), voltage(to)),
        cornerAfter: (time) => (time < corner ? corner : NEVER),
      };
    }
    case "recording":
      return recording(term, voltage, start);
    default:
      return periodic(term, voltage);
  }
}
