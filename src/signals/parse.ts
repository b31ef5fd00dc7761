// From the text of a signal to its terms. Files and columns may have signs in their names, so what exists decides.

import { InputError, parsePositive, parseQuantity } from "../core/index.ts";
import { FILE_NAME, isFormula, parseFormula, scaled } from "./generators.ts";
import { type Factor, recordedTerm } from "./recorded.ts";
import { ChannelError, parseUnit, type Recording } from "./recordings/index.ts";
import type { Signal, Term } from "./signal.ts";

export interface RecordingSource {
  exists(file: string): boolean;
  load(file: string, column: string | undefined, rate: number | undefined): Recording;
}

interface Reading {
  readonly source: RecordingSource | undefined;
  /** Whether a column's name may go on through `-`, `*` and `/`. */
  readonly hasLongNames: boolean;
}

interface Reference {
  readonly file: string;
  readonly column?: string;
  readonly rate?: string;
}

const MOST_TERMS = 64;
const AMOUNT = String.raw`[+-]?(?:\d[\d.,]*|\.\d+)(?:e[+-]?\d+)?\s*[pnuµμmk]?`;
/** `0.005`, `3/4096` or `100mV/A`. */
const FACTOR = String.raw`(${AMOUNT}V?)(?:\s*/\s*(?:(${AMOUNT})|([^\s*/\\.:]+)))?`;
const LEADING_FACTOR = new RegExp(String.raw`^${FACTOR}\s*[*×]\s*(.*)$`, "is");
const TRAILING_FACTOR = new RegExp(String.raw`^(.*?\S)\s*[*×]\s*${FACTOR}$`, "is");
const DIVISOR = new RegExp(String.raw`^(.*?\S)\s*/\s*(${AMOUNT})$`, "is");

/** Cuts before each sign that is outside brackets and is not part of a number or a name. */
function splitSum(text: string, { hasLongNames }: Reading): string[] {
  const pieces: string[] = [];
  let [depth, start] = [0, 0];
  for (let i = 0; i < text.length; i++) {
    if (text[i] === "(") depth++;
    else if (text[i] === ")") depth--;
    else if (depth === 0 && (text[i] === "+" || text[i] === "-")) {
      const before = text.slice(start, i);
      const isInNumber = /^[\s+-]*$|[*×]\s*$|(?:^|[\s*×/@+-])[\d.]+e$/i.test(before);
      if (isInNumber || (hasLongNames && text[i] === "-" && /:.*\S$/s.test(before))) continue;
      pieces.push(before);
      start = i;
    }
  }
  return [...pieces, text.slice(start)];
}

function parseFactor(amount: string, divisor: string | undefined, per: string | undefined): Factor {
  const unit = per === undefined ? undefined : (parseUnit(per) ?? { symbol: per, scale: 1 });
  const above = parseQuantity(amount, /v$/i.test(amount) ? "V" : "");
  const value = above / (divisor === undefined ? (unit?.scale ?? 1) : parseQuantity(divisor, ""));
  if (!Number.isFinite(value)) throw new InputError(`the factor ${amount}/${divisor} is not a number`);
  return { value, per: unit?.symbol };
}

/** A term without its sign and its factor. */
function undress(
  piece: string,
  { source, hasLongNames }: Reading,
): { body: string; sign: number; factor?: () => Factor } {
  const [, signs, text] = /^((?:\s*[+-])*)\s*(.*?)\s*$/s.exec(piece) as RegExpExecArray;
  const sign = signs.split("-").length % 2 === 0 ? -1 : 1;
  const leading = LEADING_FACTOR.exec(text);
  if (leading) return { body: leading[4], sign, factor: () => parseFactor(leading[1], leading[2], leading[3]) };
  const named = findRecording(text, source);
  if (named && named.rate === undefined && (hasLongNames || named.column === undefined)) return { body: text, sign };
  const trailing = TRAILING_FACTOR.exec(text);
  if (trailing) return { body: trailing[1], sign, factor: () => parseFactor(trailing[2], trailing[3], trailing[4]) };
  const divided = DIVISOR.exec(text);
  if (divided) return { body: divided[1], sign, factor: () => parseFactor("1", divided[2], undefined) };
  return { body: text, sign };
}

/** `FILE[:COLUMN][@RATE]`, if that file exists. A path may itself hold a colon or an @. */
function findRecording(text: string, source: RecordingSource | undefined): Reference | undefined {
  if (!source || text === "") return undefined;
  if (source.exists(text)) return { file: text };
  const [, rest = text, rate] = /^(.*?)\s*@\s*([\d.][^@:\\]*)$/s.exec(text) ?? [];
  if (rate !== undefined && source.exists(rest)) return { file: rest, rate };
  for (let colon = rest.lastIndexOf(":"); colon > 0; colon = rest.lastIndexOf(":", colon - 1)) {
    const file = rest.slice(0, colon);
    if (source.exists(file)) return { file, column: rest.slice(colon + 1).trim(), rate };
  }
  return undefined;
}

/** How many of the pieces make the first term. Zero if they begin with none. */
function termLength(pieces: readonly string[], reading: Reading): number {
  const isWhole = isFormula(undress(pieces[0], reading).body);
  // 2026-01-05.csv may be a file, but 1.5 + a.csv is a sum.
  if (isWhole && /^.\s/.test(pieces[1] ?? "+ ")) return 1;
  for (let count = isWhole ? 2 : 1; count <= pieces.length; count++) {
    if (findRecording(undress(pieces.slice(0, count).join(""), reading).body, reading.source)) return count;
  }
  return isWhole ? 1 : 0;
}

function notASignal(text: string): InputError {
  if (text.startsWith("("))
    return new InputError(`brackets do not group terms: write ${text} out, with a factor on each`);
  if (FILE_NAME.test(text)) return new InputError(`there is no such recording: ${text}`);
  if (text.toLowerCase() === "open") return new InputError("an open pin cannot be added to another signal, or scaled");
  return new InputError(
    `"${text}" is not a signal; give a voltage (1.5V), a generator (sine(50Hz, 1V, 1.5V)), open, or a recording's file`,
  );
}

/** Takes the first term's text off the pieces. */
function takeTerm(pieces: string[], reading: Reading): string {
  const count = termLength(pieces, reading);
  if (count === 0) {
    const named = pieces.findIndex((piece) => FILE_NAME.test(piece.trim()));
    const isName = named > 0 && !pieces.slice(1, named + 1).some((piece) => /^\+/.test(piece));
    throw notASignal(undress(pieces.slice(0, isName ? named + 1 : 1).join(""), reading).body);
  }
  let text = pieces.splice(0, count).join("");
  // What is no term may be the rest of a column's name: V+, or Phase - A.
  while (pieces.length > 0 && findRecording(undress(text, reading).body, reading.source)?.column !== undefined) {
    if (termLength(pieces, reading) > 0 || FILE_NAME.test(undress(pieces[0], reading).body)) break;
    text += pieces.shift();
  }
  return text;
}

function readSum(text: string, reading: Reading, onGpio: boolean): Signal {
  const { source } = reading;
  const pieces = splitSum(text, reading);
  if (pieces.length > MOST_TERMS) throw new InputError(`a signal is a sum of at most ${MOST_TERMS} terms`);

  const terms: Term[] = [];
  const notes: string[] = [];
  while (pieces.length > 0) {
    const { body, sign, factor } = undress(takeTerm(pieces, reading), reading);
    const found = isFormula(body) ? undefined : findRecording(body, source);
    if (!source || !found) {
      const term = scaled(parseFormula(body), sign * (factor?.().value ?? 1));
      if (Object.values(term).some((value) => Math.abs(Number(value)) === Number.POSITIVE_INFINITY))
        throw new InputError("the factor is too large");
      terms.push(term);
      continue;
    }
    const rate = found.rate === undefined ? undefined : parsePositive(found.rate, "Hz");
    const recording = source.load(found.file, found.column, rate);
    const played = recordedTerm(recording, { file: found.file, text: body, sign, factor: factor?.(), onGpio });
    terms.push(played.term);
    notes.push(...played.notes);
  }
  return { text, open: false, terms, notes };
}

/** Reads a level, a generator, `open`, a recording, or a sum of these, each with a factor if need be. */
export function parseSignal(given: string | number, source?: RecordingSource, onGpio: boolean = false): Signal {
  const text = String(given).trim();
  if (text.toLowerCase() === "open") return { text, open: true, terms: [], notes: [] };
  if (text.length > 4096) throw new InputError("the signal is longer than 4096 characters");
  try {
    return readSum(text, { source, hasLongNames: true }, onGpio);
  } catch (error) {
    // In a.csv:Ia-1.5 the minus is arithmetic, unless a column has that name.
    if (!(error instanceof ChannelError && /:.*[-*×/]/.test(text))) throw error;
    return readSum(text, { source, hasLongNames: false }, onGpio);
  }
}
