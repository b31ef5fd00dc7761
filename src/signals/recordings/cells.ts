// Splitting a table's lines into cells, and reading numbers and units in them.

import Papa from "papaparse";

const PREFIXES: Readonly<Record<string, number>> = {
  p: 1e-12,
  n: 1e-9,
  u: 1e-6,
  µ: 1e-6,
  μ: 1e-6,
  m: 1e-3,
  "": 1,
  k: 1e3,
};
const PREFIX_WORDS: Readonly<Record<string, string>> = { pico: "p", nano: "n", micro: "u", milli: "m", kilo: "k" };
const PLAIN = /^[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?$/;
const WITH_UNIT = /^([-+−]?(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][-+]?\d+)?) ?([pnuµμmk]?)([sV]?)$/;
const LONGEST_CELL = 64;

export interface Unit {
  readonly measures: "time" | "volts" | "other";
  readonly scale: number;
}

/** `ms`, `mV`, `second`, `Volts`. Capitals do not make milli into mega: no recording is in megavolts. */
export function parseUnit(text: string): Unit | undefined {
  const plain = text
    .normalize("NFKC")
    .trim()
    .toLowerCase()
    .replace(/^[([]|[)\]]$/g, "")
    .replace(/^(pico|nano|micro|milli|kilo)/, (word) => PREFIX_WORDS[word]);
  if (/^min(ute)?s?$/.test(plain)) return { measures: "time", scale: 60 };
  const [, prefix, base] =
    /^([pnuµμmk]?)(s|secs?|seconds?|v|volts?|a|amps?|amperes?|db\w?|hz|w|%|°c|lsb|codes?|counts?)$/.exec(plain) ?? [];
  return base === undefined
    ? undefined
    : { measures: base[0] === "s" ? "time" : base[0] === "v" ? "volts" : "other", scale: PREFIXES[prefix] };
}

/** NaN unless the cell is a number. One with a unit of its own ignores the column's `scale`. */
export function cellValue(cell: string | undefined, scale: number = 1): number {
  const text = cell?.trim() ?? "";
  if (text.length > LONGEST_CELL) return Number.NaN;
  if (PLAIN.test(text)) return Number(text) * scale;
  const [, digits, prefix, unit] = WITH_UNIT.exec(text.normalize("NFKC")) ?? [];
  return digits === undefined
    ? Number.NaN
    : Number(digits.replace(",", ".").replace("−", "-")) * (prefix || unit ? PREFIXES[prefix] : scale);
}

export function isNumeric(cell: string | undefined): boolean {
  return !Number.isNaN(cellValue(cell));
}

/** A space stands for any run of blanks. */
const SEPARATORS = ["\t", ";", "|", ",", " "] as const;
export type Separator = (typeof SEPARATORS)[number];

export function splitLine(line: string, separator: Separator): string[] {
  const text = separator === " " ? line.trim().replace(/\s+/g, " ") : line;
  return text.includes('"')
    ? (Papa.parse<string[]>(text, { delimiter: separator }).data[0] ?? [])
    : text.split(separator);
}

/** The first under which the most lines fall apart into numbers. A comma comes late, since it may be a decimal point. */
export function findSeparator(sample: readonly string[]): Separator {
  const merit = (separator: Separator): number =>
    sample.reduce((sum, line) => {
      const cells = splitLine(line, separator).filter((cell) => cell.trim() !== "");
      const numbers = cells.filter(isNumeric).length;
      return sum + (numbers < 2 ? 0 : numbers === cells.length ? 2 : 1);
    }, 0);
  const merits = SEPARATORS.map(merit);
  const best = Math.max(...merits);
  return (
    SEPARATORS.find((separator, i) =>
      best > 0 ? merits[i] === best : sample.some((line) => line.includes(separator)),
    ) ?? ","
  );
}
