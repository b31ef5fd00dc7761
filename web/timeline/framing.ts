// Views of a trace that are worth a button.

import { rowAt, type Trace } from "../../src/analysis/index.ts";
import { lengthOf, padded, type Span } from "../drawing/span.ts";
import { SAME_INSTANT } from "./lane.ts";

/** A bank's worth, and enough more to show how a continuous run starts over. */
const MOST_WINDOWS = 20;

interface SampledWindow extends Span {
  readonly period: number;
}

function adcclkAt(trace: Trace, time: number): number | undefined {
  const clock = trace.clock.get(0);
  return clock?.period[Math.max(0, rowAt(clock.time, time))];
}

/** A length of time in periods of the ADCCLK that ran at `time`. */
export function inAdcClocks(trace: Trace, time: number, length: number): number | undefined {
  const period = adcclkAt(trace, time);
  return period === undefined ? undefined : length / period;
}

/** The windows around `time`, in order. A simultaneous pair counts once. */
function windowsAround(trace: Trace, time: number): SampledWindow[] {
  const windows = new Map<number, SampledWindow>();
  for (const track of trace.windows.values()) {
    const middle = rowAt(track.time, time);
    const last = Math.min(track.time.length - 1, middle + MOST_WINDOWS);
    for (let row = Math.max(0, middle - MOST_WINDOWS); row <= last; row++) {
      const [from, to] = [track.time[row], track.closed[row]];
      if (from >= trace.from) windows.set(from, { from, to, period: adcclkAt(trace, to) ?? to - from });
    }
  }
  return [...windows.values()].sort((a, b) => a.from - b.from);
}

function nearest(windows: readonly SampledWindow[], time: number): number {
  const distances = windows.map(({ from, to }) => Math.max(0, from - time, time - to));
  return distances.indexOf(Math.min(...distances));
}

/** One sampling window, from where its trigger would be to where its result lands. */
export function frameWindow(trace: Trace, time: number): Span | undefined {
  const windows = windowsAround(trace, time);
  const window = windows[nearest(windows, time)];
  return window && { from: window.from - 4.5 * window.period, to: window.to + 8 * window.period };
}

/** A burst of windows with its trigger, and the start of the handler that follows. */
export function frameSequence(trace: Trace, time: number): Span | undefined {
  const windows = windowsAround(trace, time);
  if (windows.length === 0) return undefined;
  let first = nearest(windows, time);
  let last = first;
  const { period } = windows[first];
  const follows = (i: number): boolean => i > 0 && windows[i]?.from - windows[i - 1].to < 7 * period;
  while (first > last - MOST_WINDOWS / 2 && follows(first)) first--;
  while (last < first + MOST_WINDOWS - 1 && follows(last + 1)) last++;
  const burst = { from: windows[first].from - 4 * period, to: windows[last].to + 8 * period };

  let { to } = burst;
  for (const track of [...trace.handlers.values(), ...trace.dma.values()]) {
    const entry = rowAt(track.time, windows[last].to) + 1;
    if (track.level[entry] !== 1 || track.time[entry] > burst.to + lengthOf(burst) / 2) continue;
    to = Math.max(to, Math.min(track.time[entry + 1] ?? to, burst.to + 0.7 * lengthOf(burst)));
  }
  return padded({ from: burst.from, to }, 0.03);
}

export function triggerBeside(trace: Trace, time: number, direction: 1 | -1): number | undefined {
  const found = [...trace.triggers.values()]
    .map((track) => track.time[rowAt(track.time, time + direction * SAME_INSTANT) + Number(direction > 0)])
    .filter((at) => at >= trace.from);
  return found.length === 0 ? undefined : direction * Math.min(...found.map((at) => direction * at));
}

/** A few periods of the trigger, if it repeats. */
export function frameTriggers(trace: Trace, time: number): Span | undefined {
  const spans = [...trace.triggers.values()]
    .filter((track) => track.time.length >= 4)
    .map(({ time: times }) => {
      const first = Math.max(0, Math.min(rowAt(times, time), times.length - 4));
      return { from: times[first], to: times[first + 3] };
    });
  const [shortest] = spans.sort((a, b) => lengthOf(a) - lengthOf(b));
  return shortest && padded(shortest, 0.08);
}
