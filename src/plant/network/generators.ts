// Sources that vary. Between its corners each is a linear system of its own, so it is solved with the rest, exactly.

import { cosTurns, exp, NEVER, sinTurns } from "../../core/index.ts";
import type { Lines, Sine } from "../netlist/netlist.ts";
import { type Equations, ONE, type Sum } from "./equations.ts";
import { TICKS_PER_SECOND, toTicks } from "./time.ts";

export interface Generator {
  /** Of the state. */
  readonly value: Sum;
  /** Writes its inputs, as they are just after `time`, into the state at `at`. Returns when its next corner is. */
  start(time: number, state: Float64Array, at: number): number;
}

export function sineGenerator(equations: Equations, shape: Sine): Generator {
  const { offset, peak, frequency, delay, damping, phase, cycles } = shape;
  const [sine, cosine] = [equations.input(), equations.input()];
  const held = delay > 0 || cycles < NEVER ? equations.input() : undefined;
  const turning = 2 * Math.PI * frequency;
  equations.rates.push(
    [sine, cosine, turning],
    [cosine, sine, -turning],
    [sine, sine, -damping],
    [cosine, cosine, -damping],
  );
  const [begins, ends] = [toTicks(delay), toTicks(delay + cycles / frequency)];
  return {
    value: [[ONE, offset], [sine, 1], ...(held === undefined ? [] : [[held, 1] as const])],
    start(time, state, at) {
      const runs = time >= begins && time < ends;
      const elapsed = Math.max(0, Math.min(time, ends) - begins) / TICKS_PER_SECOND;
      const size = peak * exp(-damping * elapsed);
      const turns = phase + frequency * elapsed;
      state[at + sine] = runs ? size * sinTurns(turns) : 0;
      state[at + cosine] = runs ? size * cosTurns(turns) : 0;
      if (held !== undefined) state[at + held] = runs ? 0 : size * sinTurns(turns);
      return runs ? ends : time < begins ? begins : NEVER;
    },
  };
}

export function linesGenerator(equations: Equations, { times, values, delay, repeatFrom, repeats }: Lines): Generator {
  const [level, slope] = [equations.input(), equations.input()];
  equations.rates.push([level, slope, 1]);
  const last = times.length - 1;
  const period = times[last] - times[repeatFrom];
  // A round ends exactly where the next begins, whatever the rounding.
  const corner = (round: number, point: number): number =>
    point === last && repeats > 1
      ? corner(round + 1, -1)
      : toTicks(delay + round * period + times[point < 0 ? repeatFrom : point]);
  return {
    value: [[level, 1]],
    start(time, state, at) {
      const passed = repeats > 1 ? Math.floor((time / TICKS_PER_SECOND - delay - times[repeatFrom]) / period) : 0;
      let round = Math.max(0, Math.min(passed - 1, repeats - 1));
      for (let n = 0; n < 3 && round < repeats - 1 && corner(round, last) <= time; n++) round++;
      let [before, after] = [round > 0 ? repeatFrom : -1, last + 1];
      while (after - before > 1) {
        const middle = (before + after) >> 1;
        if (corner(round, middle) <= time) before = middle;
        else after = middle;
      }
      const next = after > last ? NEVER : corner(round, after);
      const from = before < 0 || after > last ? time : corner(round, before);
      const rate = before < 0 || after > last ? 0 : (values[after] - values[before]) / (next - from);
      state[at + level] = values[Math.max(0, before)] + rate * (time - from);
      state[at + slope] = rate * TICKS_PER_SECOND;
      return next;
    },
  };
}
