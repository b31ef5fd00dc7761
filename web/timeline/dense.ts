// Events too close together to draw one by one. They become an even band, in which only a real pause leaves a gap.

import { rowAt } from "../../src/analysis/index.ts";
import type { Painter } from "../drawing/painter.ts";

/** Events that are fewer pixels apart than this would beat against the pixels, and show gaps that are not there. */
const CLOSEST = 5;
/** The least width of a pause, so that one missed pass in a million still shows. */
const NOTCH = 3;
const SAMPLED_GAPS = 997;

interface Rhythm {
  /** The median time from one event to the next. */
  readonly usual: number;
  /** The events before and after each gap that is half as long again. */
  readonly pauses: Float64Array;
  readonly resumptions: Float64Array;
}

const rhythms = new WeakMap<Float64Array, Rhythm>();

function rhythmOf(times: Float64Array): Rhythm {
  let rhythm = rhythms.get(times);
  if (rhythm) return rhythm;
  const count = Math.max(0, times.length - 1);
  const gaps = Float64Array.from({ length: Math.min(count, SAMPLED_GAPS) }, (_, i) => {
    const row = count > SAMPLED_GAPS ? Math.floor(((i * 0.618033988749895) % 1) * count) : i;
    return times[row + 1] - times[row];
  });
  const usual = count < 8 ? Infinity : gaps.sort()[gaps.length >> 1];
  rhythm = {
    usual,
    pauses: times.filter((time, row) => times[row + 1] - time > 1.5 * usual),
    resumptions: times.filter((time, row) => time - times[row - 1] > 1.5 * usual),
  };
  rhythms.set(times, rhythm);
  return rhythm;
}

export interface Crowd {
  readonly times: Float64Array;
  /** They come in bursts, and the pause after each is no news. */
  readonly bursts?: boolean;
  colour(row: number): string;
}

/** The gaps in the band, from left to right, in pixels. */
function gapsOf(painter: Painter, { times, bursts }: Crowd): [from: number, to: number][] {
  let rhythm = rhythmOf(times);
  while (bursts && rhythmOf(rhythm.resumptions).usual < CLOSEST * painter.pixel) rhythm = rhythmOf(rhythm.resumptions);
  const { pauses, resumptions } = rhythm;
  const gaps: [number, number][] = [[painter.left - 10, Math.floor(painter.x(times[0]))]];
  painter.columns(resumptions, (row) => {
    const [from, to] = [Math.floor(painter.x(pauses[row])) + 1, Math.floor(painter.x(resumptions[row]))];
    const free = gaps[gaps.length - 1][1] + 2;
    if (to - from >= NOTCH) gaps.push([Math.max(from, free), to]);
    else if (from >= free) gaps.push([from, from + NOTCH]);
  });
  return [...gaps, [Math.floor(painter.x(times[times.length - 1])) + 2, painter.right + 10]];
}

/** `drawEach` draws the events one by one. It is used where they are far enough apart, and within long pauses. */
export function drawCrowd(painter: Painter, crowd: Crowd, top: number, height: number, drawEach: () => void): void {
  const { times } = crowd;
  if (rhythmOf(times).usual >= CLOSEST * painter.pixel) {
    drawEach();
    return;
  }
  const { context, span, pixel, left, right } = painter;
  const gaps = gapsOf(painter, crowd);
  for (let i = 1; i < gaps.length; i++) {
    const [from, to] = [gaps[i - 1][1], gaps[i][0]];
    for (let x = Math.max(left, from); x < Math.min(right, to); x++) {
      const row = Math.max(0, rowAt(times, span.from + (x + 1 - left) * pixel));
      painter.fill(x, top + 3, 1, height - 6, crowd.colour(row), to - from > CLOSEST ? 0.4 : 0.9);
    }
  }
  context.save();
  context.beginPath();
  for (const [from, to] of gaps) if (to - from > 2 * NOTCH) context.rect(from, top, to - from, height);
  context.clip();
  drawEach();
  context.restore();
}
