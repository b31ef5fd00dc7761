import { InputError, parsePositive, parseQuantity } from "../core/index.ts";
import type { Signal, Term } from "./signal.ts";

export interface RecordingSource {
  exists(file: string): boolean;
  load(
    file: string,
    column: string | undefined,
  ): { times: Float64Array; volts: Float64Array; notes: readonly string[] };
}

interface Generator {
  readonly usage: string;
  readonly counts: readonly number[];
  make(args: readonly string[]): Term;
}

const MOST_TERMS = 64;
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

/** Splits at each `+` that is neither inside brackets nor the sign of a number or exponent. */
function splitSum(text: string): string[] {
  const pieces: string[] = [];
  let depth = 0;
  let start = 0;
  for (let i = 0; i < text.length; i++) {
    if (text[i] === "(") depth++;
    else if (text[i] === ")") depth--;
    else if (text[i] === "+" && depth === 0 && !/^\s*(?:[+-]?[\d.]+e)?$/i.test(text.slice(start, i))) {
      pieces.push(text.slice(start, i));
      start = i + 1;
    }
  }
  return [...pieces, text.slice(start)];
}

/** The file and column that `text` names, if that file exists. A path may itself hold a colon. */
function findRecording(text: string, source: RecordingSource): { file: string; column?: string } | undefined {
  if (text !== "" && source.exists(text)) return { file: text };
  for (let colon = text.lastIndexOf(":"); colon > 0; colon = text.lastIndexOf(":", colon - 1)) {
    const file = text.slice(0, colon);
    if (source.exists(file)) return { file, column: text.slice(colon + 1).trim() };
  }
  return undefined;
}

const NUMBER = /^[+-]?[\d.,]+(?:e[+-]?\d+)?\s*[a-zµμ]{0,3}$/i;
const FILE_NAME = /\.[a-z]\w{1,3}(?::.*)?$|[\\/]/i;

/** Undefined for what can only be a file's name. */
function parseFormula(text: string): Term | undefined {
  const call = /^([a-z]+)\s*\(([^()]*)\)$/i.exec(text);
  if (!call) return NUMBER.test(text) && !FILE_NAME.test(text) ? { kind: "level", volts: volts(text) } : undefined;
  const generator = GENERATORS.get(call[1].toLowerCase());
  if (!generator) throw new InputError(`there is no signal "${call[1]}"; use ${[...GENERATORS.keys()].join(", ")}`);
  const args = call[2].split(",").map((argument) => argument.trim());
  if (!generator.counts.includes(args.length)) throw new InputError(`"${text}" should be ${generator.usage}`);
  return generator.make(args);
}

function notASignal(text: string): InputError {
  if (FILE_NAME.test(text)) return new InputError(`there is no such recording: ${text}`);
  if (text.toLowerCase() === "open") return new InputError("an open pin cannot be added to another signal");
  return new InputError(
    `"${text}" is not a signal; give a voltage (1.5V), a generator (sine(50Hz, 1V, 1.5V)), open, or a recording's file`,
  );
}

/** Reads a level, a generator, `open`, a recording, or a sum of these. */
export function parseSignal(given: string | number, recordings?: RecordingSource): Signal {
  const text = String(given).trim();
  if (text.toLowerCase() === "open") return { text, open: true, terms: [], notes: [] };
  if (text.length > 4096) throw new InputError("the signal is longer than 4096 characters");
  const pieces = splitSum(text);
  if (pieces.length > MOST_TERMS) throw new InputError(`a signal is a sum of at most ${MOST_TERMS} terms`);

  const terms: Term[] = [];
  const notes: string[] = [];
  while (pieces.length > 0) {
    let piece = (pieces.shift() as string).trim();
    const formula = parseFormula(piece);
    if (formula) {
      terms.push(formula);
      continue;
    }
    const first = piece;
    let found = recordings && findRecording(piece, recordings);
    // A file's name may hold a plus sign.
    while (recordings && !found && pieces.length > 0) {
      piece = `${piece}+${pieces.shift()}`;
      found = findRecording(piece.trim(), recordings);
    }
    if (!recordings || !found) throw notASignal(first);
    const { times, volts, notes: assumed } = recordings.load(found.file, found.column);
    terms.push({ kind: "recording", name: piece.trim(), times, volts });
    notes.push(...assumed);
  }
  return { text, open: false, terms, notes };
}
