// The least and greatest value in any range of a column, in a time that hardly grows with the range.

import type { Span } from "./span.ts";

const BLOCK = 32;

interface Level {
  readonly low: Float64Array;
  readonly high: Float64Array;
}

const pyramids = new WeakMap<Float64Array, Level[]>();

function summarise({ low, high }: Level): Level {
  const blocks = Math.floor(low.length / BLOCK);
  const above = { low: new Float64Array(blocks).fill(Infinity), high: new Float64Array(blocks).fill(-Infinity) };
  for (let i = 0; i < blocks * BLOCK; i++) {
    const block = Math.floor(i / BLOCK);
    if (low[i] < above.low[block]) above.low[block] = low[i];
    if (high[i] > above.high[block]) above.high[block] = high[i];
  }
  return above;
}

function pyramidOf(values: Float64Array): Level[] {
  let levels = pyramids.get(values);
  if (!levels) {
    const finite = values.every(Number.isFinite) ? values : values.map((value) => value * 0 + value);
    levels = [{ low: finite, high: finite }];
    while (levels[levels.length - 1].low.length >= BLOCK) levels.push(summarise(levels[levels.length - 1]));
    pyramids.set(values, levels);
  }
  return levels;
}

/** Of the rows from `first` to `last`, both included. NaN and the infinities are passed over. */
export function extremes(values: Float64Array, first: number = 0, last: number = values.length - 1): Span {
  let from = Infinity;
  let to = -Infinity;
  let start = first;
  let end = last + 1;
  for (const { low, high } of pyramidOf(values)) {
    // Take the loose rows at both ends here, and leave whole blocks to the level above.
    while (start < end && (start % BLOCK !== 0 || end % BLOCK !== 0)) {
      const row = start % BLOCK !== 0 ? start++ : --end;
      if (low[row] < from) from = low[row];
      if (high[row] > to) to = high[row];
    }
    if (start >= end) break;
    start /= BLOCK;
    end /= BLOCK;
  }
  return { from, to };
}
