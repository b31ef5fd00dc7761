// A signal's crossings and extremes, found from its rows and formulas and not by sampling it.
//
// A span is halved until the terms' ranges rule it out, or it holds no corner. Then the signal is a straight line plus
// sines, and strays from its chord by no more than their curvature allows.

import { cosTurns, NEVER, sampledWaveform, sinTurns, type Voltage, type Waveform } from "../core/index.ts";
import { type Outline, outlineOf, type Range } from "./outline.ts";
import type { Signal, Term } from "./signal.ts";
import { type Playback, termVoltage, toVoltage } from "./voltage.ts";

/** Corners closer than this are one, apart only by rounding. */
const INSTANT = 1e-13;
/** In volts. */
const ACCURACY = 1e-9;
/** Noise has no shape, so it is looked at this often. */
const NOISE_STEP = 1e-6;
/** Gaussian noise passes this many times its RMS once in 4e11 draws. */
const NOISE_PEAK = 7;
const FIRST_WINDOW = 1e-6;
/** For one question, in addition to a few for each row of a recording. */
const MOST_SPANS = 200_000;

/** The most that the slope can change in a second. Sines of one frequency are added first, since they may cancel. */
function curvatureOf(terms: readonly Term[]): number {
  const phasors = new Map<number, [number, number]>();
  for (const term of terms) {
    if (term.kind !== "sine") continue;
    const [x, y] = phasors.get(term.frequency) ?? [0, 0];
    phasors.set(term.frequency, [x + term.peak * cosTurns(term.phase), y + term.peak * sinTurns(term.phase)]);
  }
  return [...phasors].reduce((sum, [hertz, [x, y]]) => sum + Math.sqrt(x * x + y * y) * (2 * Math.PI * hertz) ** 2, 0);
}

/** A signal without its noise. */
class Shape {
  private readonly outlines: readonly Outline[];
  private readonly sines: Voltage;
  private readonly lines: Voltage;
  private readonly curvature: number;

  constructor(signal: Signal, playback: Playback) {
    const terms = signal.terms.filter((term) => term.kind !== "noise");
    const sum = (wanted: (term: Term) => boolean): Voltage =>
      toVoltage({ ...signal, terms: terms.filter(wanted) }, playback);
    this.outlines = terms.map((term, index) => outlineOf(term, termVoltage(term, index, playback), playback));
    this.sines = sum(({ kind }) => kind === "sine");
    this.lines = sum(({ kind }) => kind !== "sine");
    this.curvature = curvatureOf(terms);
  }

  /** Bounds, which a sum need not reach. */
  range(from: number, to: number): Range {
    let [min, max] = [0, 0];
    for (const outline of this.outlines) {
      const range = outline.range(from, to);
      min += range[0];
      max += range[1];
    }
    return [min, max];
  }

  /** A corner inside the span, near its middle if there is one. */
  cornerIn(from: number, to: number): number | undefined {
    for (const after of [(from + to) / 2, from]) {
      const corner = this.outlines.reduce((first, outline) => Math.min(first, outline.cornerAfter(after)), NEVER);
      if (corner > from && corner < to) return corner;
    }
    return undefined;
  }

  /** Of a span with no corner. The lines' ends are taken from within, since they may jump just there. */
  chord(from: number, to: number): { first: number; last: number; sag: number } {
    const width = to - from;
    const [early, late] = [this.lines(from + width / 4), this.lines(to - width / 4)];
    return {
      first: early - (late - early) / 2 + this.sines(from),
      last: late + (late - early) / 2 + this.sines(to),
      sag: (this.curvature * width * width) / 8,
    };
  }
}

const isInstant = (from: number, to: number): boolean => to - from < INSTANT * Math.max(1, to / 16);

/** The greatest value of `sign` times the signal, from `initial` up. */
function peak(shape: Shape, sign: 1 | -1, start: number, end: number, initial: number, spans: number): number {
  let [best, left] = [initial, spans];
  const bound = (from: number, to: number): number => sign * shape.range(from, to)[sign > 0 ? 1 : 0];
  const visit = (from: number, to: number, ceiling: number): void => {
    if (ceiling <= best + ACCURACY || isInstant(from, to) || left-- < 0) return;
    const corner = shape.cornerIn(from, to);
    if (corner === undefined) {
      const { first, last, sag } = shape.chord(from, to);
      const higher = Math.max(sign * first, sign * last);
      best = Math.max(best, higher);
      if (higher + sag <= best + ACCURACY) return;
    }
    const middle = corner ?? (from + to) / 2;
    const [early, late] = [bound(from, middle), bound(middle, to)];
    if (late > early) visit(middle, to, late);
    visit(from, middle, early);
    if (late <= early) visit(middle, to, late);
  };
  visit(start, end, bound(start, end));
  return best;
}

export function toWaveform(signal: Signal, playback: Playback): Waveform {
  const at = toVoltage(signal, playback);
  const shape = new Shape(signal, playback);
  const noise = signal.terms.reduce((sum, term) => sum + (term.kind === "noise" ? NOISE_PEAK * term.rms : 0), 0);
  const rows = signal.terms.reduce((sum, term) => sum + (term.kind === "recording" ? term.times.length : 0), 0);
  const spans = MOST_SPANS + 4 * rows;
  return {
    extremes(from, to) {
      const ends = [at(from), at(to)];
      const [min, max] = noise > 0 ? sampledWaveform(at).extremes(from, to) : [Math.min(...ends), Math.max(...ends)];
      return [-peak(shape, -1, from, to, -min, spans), peak(shape, 1, from, to, max, spans)];
    },
    nextCrossing(level, start, end) {
      const isAbove = at(start) > level;
      const isAcross = (volts: number): boolean => volts > level !== isAbove;
      const mayCross = ([min, max]: Range, margin: number): boolean => isAcross(isAbove ? min - margin : max + margin);
      let left = spans;
      const search = (from: number, to: number): number | undefined => {
        if (isInstant(from, to) || !mayCross(shape.range(from, to), noise)) return undefined;
        if (left-- < 0) return from;
        const corner = shape.cornerIn(from, to);
        if (corner === undefined) {
          const { first, last, sag } = shape.chord(from, to);
          if (!mayCross([Math.min(first, last), Math.max(first, last)], sag + noise)) return undefined;
          if (isAcross(noise > 0 ? at(from) : first)) return from;
          if (noise > 0 && to - from <= NOISE_STEP) return isAcross(at((from + to) / 2)) ? (from + to) / 2 : undefined;
          if (noise === 0 && sag < ACCURACY)
            return isAcross(last) ? from + ((to - from) * (level - first)) / (last - first) : undefined;
        }
        const middle = corner ?? (from + to) / 2;
        return search(from, middle) ?? search(middle, to);
      };
      if (!mayCross(shape.range(start, NEVER), noise)) return NEVER;
      // Windows that double keep the cost in step with the distance to the crossing.
      for (let [from, width] = [start, FIRST_WINDOW]; from < end; from += width, width *= 2) {
        const found = search(from, Math.min(from + width, end));
        if (found !== undefined) return found;
      }
      return end;
    },
  };
}
