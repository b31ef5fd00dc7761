// The terms that are written as a formula: levels and generators.

import { InputError, parsePositive, parseQuantity } from "../core/index.ts";
import type { Recorded, Term } from "./signal.ts";

export type Formula = Exclude<Term, Recorded>;

interface Generator {
  readonly usage: string;
  readonly counts: readonly number[];
  make(args: readonly string[]): Formula;
}

const volts = (text: string): number => parseQuantity(text, "V");

function turns(text: string): number {
  const [, amount, unit] = /^(.*?)(deg|°|rad)?$/is.exec(text) as RegExpExecArray;
  const angle = parseQuantity(amount, "");
  if (unit === undefined && angle !== 0) throw new InputError(`the phase ${text} needs a unit: deg or rad`);
  return angle / (unit?.toLowerCase() === "rad" ? 2 * Math.PI : 360);
}

function periodic(kind: "sine" | "square" | "triangle"): Generator {
  return {
    usage: `${kind}(FREQ, PEAK, OFFSET[, PHASE]), as in ${kind}(50Hz, 1V, 1.5V)`,
    counts: [3, 4],
    make: ([frequency, peak, offset, phase = "0"]) => ({
      kind,
      frequency: parsePositive(frequency, "Hz"),
      peak: volts(peak),
      offset: volts(offset),
      phase: turns(phase),
    }),
  };
}

const GENERATORS: ReadonlyMap<string, Generator> = new Map<string, Generator>([
  ["sine", periodic("sine")],
  ["square", periodic("square")],
  ["triangle", periodic("triangle")],
  [
    "ramp",
    {
      usage: "ramp(FROM, TO, DURATION), as in ramp(0V, 3V, 30ms)",
      counts: [3],
      make: ([from, to, time]) => ({
        kind: "ramp",
        from: volts(from),
        to: volts(to),
        duration: parsePositive(time, "s"),
      }),
    },
  ],
  [
    "step",
    {
      usage: "step(FROM, TO, AT), as in step(1V, 2V, 15ms)",
      counts: [3],
      make: ([from, to, time]) => ({ kind: "step", from: volts(from), to: volts(to), at: parseQuantity(time, "s") }),
    },
  ],
  [
    "noise",
    {
      usage: "noise(RMS), as in noise(2mV)",
      counts: [1],
      make: ([rms]) => ({ kind: "noise", rms: Math.abs(volts(rms)) }),
    },
  ],
]);

const NUMBER = /^[+-]?[\d.,]+(?:e[+-]?\d+)?\s*[a-zµμ]{0,3}$/i;
const CALL = /^([a-z]+)\s*\(([^()]*)\)$/i;
export const FILE_NAME = /\.[a-z]\w{1,3}(?:[:@].*)?$|[\\/]/i;

export function isFormula(text: string): boolean {
  return CALL.test(text) || (NUMBER.test(text) && !FILE_NAME.test(text));
}

export function parseFormula(text: string): Formula {
  const call = CALL.exec(text);
  if (!call) return { kind: "level", volts: volts(text) };
  const generator = GENERATORS.get(call[1].toLowerCase());
  if (!generator) throw new InputError(`there is no signal "${call[1]}"; use ${[...GENERATORS.keys()].join(", ")}`);
  const args = call[2].split(",").map((argument) => argument.trim());
  if (!generator.counts.includes(args.length)) throw new InputError(`"${text}" should be ${generator.usage}`);
  return generator.make(args);
}

export function scaled(term: Formula, factor: number): Formula {
  switch (term.kind) {
    case "level":
      return { ...term, volts: factor * term.volts };
    case "ramp":
    case "step":
      return { ...term, from: factor * term.from, to: factor * term.to };
    case "noise":
      return { ...term, rms: Math.abs(factor) * term.rms };
    default:
      return { ...term, peak: factor * term.peak, offset: factor * term.offset };
  }
}
