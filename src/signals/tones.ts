// The frequencies in a signal, to tell which of them alias. A recording's are found in its spectrum.

import FFT from "fft.js";
import { CODES, cosTurns, FULL_SCALE_VOLTS } from "../core/index.ts";
import { isPeriodic, type Recorded, rowAt, type Signal } from "./signal.ts";

const MOST_POINTS = 65_536;
const FEWEST_ROWS = 32;
const FEWEST_PERIODS = 8;
const MOST_TONES = 4;
/** A tone's peak is at least this many volts, and this share of the strongest one's. */
const WEAKEST = { volts: (4 * FULL_SCALE_VOLTS) / CODES, share: 0.01 };
/** It stands this many times above the bins around it, which noise and single edges do not. */
const PROMINENCE = 10;

/** The mean of the signal in each of `count` equal parts of the span, and the power that taking those means removes. */
function averaged({ times, volts }: Recorded, span: number, count: number): { means: Float64Array; removed: number } {
  const means = new Float64Array(count);
  let [row, time, level, squares] = [0, 0, volts[0], 0];
  for (let part = 0; part < count; part++) {
    const end = (span * (part + 1)) / count;
    while (time < end && row < times.length - 1) {
      const next = Math.min(end, times[row + 1]);
      const share = next === times[row + 1] ? 1 : (next - times[row]) / (times[row + 1] - times[row]);
      const reached = volts[row] + (volts[row + 1] - volts[row]) * share;
      const weight = ((next - time) * count) / span;
      means[part] += (weight * (level + reached)) / 2;
      squares += (weight * (level * level + level * reached + reached * reached)) / 3;
      if (share === 1) row++;
      time = next;
      level = reached;
    }
    squares -= means[part] ** 2;
  }
  return { means, removed: squares / count };
}

/** The peak volts in each bin, under a Hann window. */
function amplitudes(means: Float64Array): Float64Array {
  const { length } = means;
  const mean = means.reduce((sum, level) => sum + level) / length;
  const bins = new Float64Array(2 * length);
  new FFT(length).realTransform(
    bins,
    means.map((level, i) => (level - mean) * (1 - cosTurns(i / length))),
  );
  return new Float64Array(length / 2).map((_, i) => (2 * Math.sqrt(bins[2 * i] ** 2 + bins[2 * i + 1] ** 2)) / length);
}

function recordedTones(term: Recorded, played: number): number[] {
  const span = Math.min(played, term.facts.span);
  const rows = rowAt(term.times, span) + 1;
  if (rows < FEWEST_ROWS || !(span > 0)) return [];
  const count = Math.min(MOST_POINTS, 2 ** Math.ceil(Math.log2(4 * rows)));
  const { means, removed } = averaged(term, span, count);
  const sizes = amplitudes(means);
  // What is too fast for the points folds down. Below an eighth of their rate it keeps under 1/48 of the removed power.
  const floor = Math.max(
    WEAKEST.volts,
    WEAKEST.share * sizes.reduce((a, b) => Math.max(a, b)),
    Math.sqrt(removed / 16),
  );
  const tones: { size: number; hertz: number }[] = [];
  for (let bin = FEWEST_PERIODS; bin < Math.min(count / 8, rows / 2); bin++) {
    const [below, size, above] = [sizes[bin - 1], sizes[bin], sizes[bin + 1]];
    if (size < floor || size < below || size <= above) continue;
    const around = sizes.slice(bin - FEWEST_PERIODS, bin + FEWEST_PERIODS + 1).sort();
    if (size < PROMINENCE * around[FEWEST_PERIODS]) continue;
    const exact = (bin + (2 * (above - below)) / (below + 2 * size + above)) / span;
    // No more digits than a tenth of a bin bears out.
    tones.push({ size, hertz: Number(exact.toPrecision(String(bin).length + 2)) });
  }
  const strongest = tones.sort((a, b) => b.size - a.size).slice(0, MOST_TONES);
  return strongest.map(({ hertz }) => hertz);
}

/** In hertz: each generator's, and the strongest in the first `played` seconds of each recording. */
export function tonesOf({ terms }: Signal, played: number): number[] {
  return terms.flatMap((term) => {
    if (term.kind === "recording") return recordedTones(term, played);
    return isPeriodic(term) && term.peak !== 0 ? [term.frequency] : [];
  });
}
