// From the tape to the waveforms of quantities.

import type { WaveformSink } from "../core/index.ts";
import { TICKS_PER_SECOND } from "./network/time.ts";
import type { Reader } from "./solver/gauge.ts";
import type { Tape } from "./solver/tape.ts";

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

function playAll(tape: Tape, recordings: readonly Recording[], from: number, to: number): void {
  tape.sweep(from, to, (slot, time, length, start, middle, end) => {
    const mode = tape.modeOf(slot);
    for (let i = 0; i < recordings.length; i++) {
      const { reader } = recordings[i].source;
      const { sink } = recordings[i];
      const a = reader.read(mode, start);
      const m = reader.read(mode, middle);
      const b = reader.read(mode, end);
      sink.add(time / TICKS_PER_SECOND, length / TICKS_PER_SECOND, a, m, b);
      const { peaks } = sink;
      const bend = a - 2 * m + b;
      // The parabola only says where to look: after a spike, its own peak would be far beyond the true one.
      if (!peaks || Math.abs(b - a) >= 2 * Math.abs(bend)) continue;
      const guess = m - ((b - a) * (b - a)) / (8 * bend);
      if (guess <= peaks.max && guess >= peaks.min) continue;
      const offset = time - tape.timeOf(slot) + length * (0.5 - (b - a) / (4 * bend));
      const peak = reader.read(mode, tape.within(slot, offset, tape.spare(3)));
      if (peak > peaks.max) peaks.max = peak;
      if (peak < peaks.min) peaks.min = peak;
    }
  });
}
