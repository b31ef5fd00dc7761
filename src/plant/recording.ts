// From the tape to the waveforms of quantities.

import type { WaveformSink } from "../core/index.ts";
import { TICKS_PER_SECOND } from "./network/time.ts";
import type { Reader } from "./solver/gauge.ts";
import type { Tape } from "./solver/tape.ts";
import { LENGTH, TIME } from "./solver/tape.ts";

export interface Recording {
  /** In ticks. */
  readonly from: number;
  readonly to: number;
  readonly source: { readonly reader: Reader };
  readonly sink: WaveformSink;
}

/** Gives each recording its part of the tape between two times, in ticks. */
export function play(tape: Tape, recordings: readonly Recording[], from: number, to: number): void {
  const inside = recordings.flatMap((each) => [each.from, each.to]).filter((time) => time > from && time < to);
  const cuts = [from, ...new Set(inside.sort((a, b) => a - b)), to];
  for (let i = 1; i < cuts.length; i++) {
    const active = recordings.filter((each) => each.from <= cuts[i - 1] && each.to >= cuts[i]);
    if (active.length > 0) playAll(tape, active, cuts[i - 1], cuts[i]);
  }
}

const TICK = 1 / TICKS_PER_SECOND;

function playAll(tape: Tape, recordings: readonly Recording[], from: number, to: number): void {
  const { data } = tape;
  // Within one mode, a step starts where the one before ended.
  const ends = new Float64Array(recordings.length);
  let lastEnd = -1;
  for (let slot = tape.slotBefore(from); slot < tape.head; slot++) {
    let start = tape.at(slot);
    let end = tape.at(slot + 1);
    const time = data[start + TIME];
    if (time >= to) break;
    let first = 0;
    let length = data[start + LENGTH];
    if (length === 0) continue;
    let middle: number;
    if (time >= from && data[end + TIME] <= to) middle = tape.middle(slot, tape.spare(1));
    else {
      first = Math.max(0, from - time);
      length = Math.min(length, to - time) - first;
      if (length <= 0) continue;
      start = tape.within(slot, first, tape.spare(0));
      middle = tape.within(slot, first + length / 2, tape.spare(1));
      end = tape.within(slot, first + length, tape.spare(2));
    }

    const mode = tape.modeOf(slot);
    for (let i = 0; i < recordings.length; i++) {
      const { source, sink } = recordings[i];
      const a = start === lastEnd ? ends[i] : source.reader.read(mode, start);
      const m = source.reader.read(mode, middle);
      const b = source.reader.read(mode, end);
      ends[i] = b;
      sink.add((time + first) * TICK, length * TICK, a, m, b);
      const bend = a - 2 * m + b;
      if (!sink.peaks || Math.abs(b - a) >= 2 * Math.abs(bend)) continue;
      // The parabola only says where to look: after a spike, its own peak would be far beyond the true one.
      const guess = m - ((b - a) * (b - a)) / (8 * bend);
      if (guess <= sink.peaks.max && guess >= sink.peaks.min) continue;
      const peak = source.reader.read(
        mode,
        tape.within(slot, first + length * (0.5 - (b - a) / (4 * bend)), tape.spare(3)),
      );
      sink.peaks.max = Math.max(sink.peaks.max, peak);
      sink.peaks.min = Math.min(sink.peaks.min, peak);
    }
    lastEnd = end;
  }
}
