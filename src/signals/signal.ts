// A signal as plain data, so that it can be sent to a worker or stored in a report.

export interface Periodic {
  readonly kind: "sine" | "square" | "triangle";
  readonly frequency: number;
  readonly peak: number;
  readonly offset: number;
  /** In turns. At 0 each shape begins its upper half. */
  readonly phase: number;
}

export interface Recorded {
  readonly kind: "recording";
  readonly name: string;
  /** Rising, from 0. */
  readonly times: Float64Array;
  readonly volts: Float64Array;
}

export type Term =
  | { readonly kind: "level"; readonly volts: number }
  | Periodic
  | { readonly kind: "ramp"; readonly from: number; readonly to: number; readonly duration: number }
  | { readonly kind: "step"; readonly from: number; readonly to: number; readonly at: number }
  | { readonly kind: "noise"; readonly rms: number }
  | Recorded;

export interface Signal {
  /** As the user wrote it. */
  readonly text: string;
  /** Nothing is connected to the pin. */
  readonly open: boolean;
  /** The voltage is their sum. */
  readonly terms: readonly Term[];
  /** What was assumed in reading it. */
  readonly notes: readonly string[];
}

export function isPeriodic(term: Term): term is Periodic {
  return "frequency" in term;
}

function termRange(term: Term): readonly [number, number] {
  switch (term.kind) {
    case "level":
      return [term.volts, term.volts];
    case "ramp":
    case "step":
      return [Math.min(term.from, term.to), Math.max(term.from, term.to)];
    case "noise":
      return [-7 * term.rms, 7 * term.rms];
    case "recording":
      return [term.volts.reduce((a, b) => Math.min(a, b)), term.volts.reduce((a, b) => Math.max(a, b))];
    default:
      return [term.offset - Math.abs(term.peak), term.offset + Math.abs(term.peak)];
  }
}

/** Bounds that the voltage stays within. A sum need not reach them. */
export function signalRange(signal: Signal): [min: number, max: number] {
  return signal.terms.map(termRange).reduce<[number, number]>(([a, b], [min, max]) => [a + min, b + max], [0, 0]);
}

/** An interval at which to look at the signal so as to miss nothing. Infinite if it is steady. */
export function finestDetail({ terms }: Signal): number {
  const detail = (term: Term): number => {
    if (isPeriodic(term)) return 1 / (32 * term.frequency);
    if (term.kind === "recording")
      return term.times[term.times.length - 1] / Math.max(1, term.times.length - 1) / 2 || 1;
    if (term.kind === "level") return Number.POSITIVE_INFINITY;
    return term.kind === "ramp" ? term.duration / 64 : term.kind === "step" ? 1e-5 : 1e-6;
  };
  return Math.min(...terms.map(detail));
}

/** The time from which the signal no longer changes, with recordings played from 0. */
export function settlesAt({ terms }: Signal): number {
  const end = (term: Term): number => {
    if (term.kind === "recording") return term.times[term.times.length - 1];
    if (term.kind === "level") return -1;
    return term.kind === "ramp" ? term.duration : term.kind === "step" ? term.at : Number.POSITIVE_INFINITY;
  };
  return Math.max(...terms.map(end));
}
