// Splitting a table's lines into cells, and reading numbers and clock times in them.

import Papa from "papaparse";
import { PREFIXES, parseUnit, type Unit } from "./units.ts";

const PLAIN = /^\s*[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?\s*$/;
const WRITTEN = /^([-+]?)(\d{1,3}(?:[ ',.]\d{3})+(?:[.,]\d*)?|\d+[.,]?\d*|[.,]\d+)(?:[ed]([-+]?\d+))? ?(\D*)$/i;
const STAMP =
  /^(?:(\d{1,4}[-/.]\w{1,3}[-/.]\d{1,4})[T _]+)?(?:(\d\d?):|(?=\d\d:\d\d[.,]))(\d\d):(\d\d)(?:[.,](\d+))? ?([AP]M)?(?:Z|([-+])(\d\d):?(\d\d))?$/i;
const LONGEST_CELL = 64;

export interface Amount {
  readonly value: number;
  /** The cell's own unit. With it, or with a bare prefix as in `10u`, the column's scale does not apply. */
  readonly unit?: Unit;
  readonly prefix?: number;
}

export type DecimalMark = "." | ",";

/** `1,250` and `1.250` are a thousand and a quarter, or one and a quarter. */
export const EITHER_MARK = /^\s*[-+]?[1-9]\d{0,2}[.,]\d{3}(?![\d.,eE])/;

/** The decimal mark, if this number shows it. */
export function markOf(cell: string): DecimalMark | undefined {
  const marks = cell.match(/[.,]/g) ?? [];
  if (marks.length === 0 || EITHER_MARK.test(cell)) return undefined;
  const last = marks.at(-1) as DecimalMark;
  return marks.length > 1 && marks[0] === last ? (last === "." ? "," : ".") : last;
}

/** NaN unless the cell is a number with nothing about it. This is the quick way. */
export function plainNumber(cell: string | undefined): number {
  return cell !== undefined && cell.length <= LONGEST_CELL && PLAIN.test(cell) ? Number(cell) : Number.NaN;
}

/** A number with any decimal mark, groups of thousands, prefix or unit. */
export function readAmount(cell: string | undefined, mark?: DecimalMark): Amount | undefined {
  if (cell === undefined || cell.length > LONGEST_CELL) return undefined;
  const text = cell.normalize("NFKC").trim().replace(/[−–]/g, "-").replace("’", "'");
  const [, sign, digits, exponent = "0", suffix] = WRITTEN.exec(text) ?? [];
  if (digits === undefined) return undefined;
  const isComma = (markOf(digits) ?? mark ?? (digits.includes(",") ? "," : ".")) === ",";
  const bare = isComma ? digits.replace(/[ '.]/g, "").replace(",", ".") : digits.replace(/[ ',]/g, "");
  const value = Number(`${sign}${bare}e${exponent}`);
  if (Number.isNaN(value)) return undefined;
  if (suffix === "") return { value };
  const unit = parseUnit(suffix);
  const prefix = /^([pnuμmk]|meg)$/.test(suffix) ? PREFIXES.get(suffix) : undefined;
  return unit || prefix ? { value, unit, prefix } : undefined;
}

export function isStamp(cell: string | undefined): boolean {
  return cell !== undefined && cell.length <= LONGEST_CELL && STAMP.test(cell.trim());
}

/** Reads clock times, with or without a date, as seconds from the first one's second. That keeps the nanoseconds. */
export function stampReader(): (cell: string) => number {
  let first: { date: string; whole: number } | undefined;
  return (cell) => {
    if (!isStamp(cell)) return Number.NaN;
    const [, date = "", hours = "0", minutes, seconds, fraction = "0", half, sign, zoneHours = "0", zoneMinutes = "0"] =
      STAMP.exec(cell.trim()) as RegExpExecArray;
    const [year, month, day] = /^\d{4}\D\d/.test(date) ? date.split(/\D/).map(Number) : [];
    // 01/02/2026 is either of two days, which matters only if the date changes.
    if (year === undefined && first && date !== first.date) return Number.NaN;
    const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours);
    const zone = (sign === "-" ? -60 : 60) * (60 * Number(zoneHours) + Number(zoneMinutes));
    const midnight = year === undefined ? 0 : Date.UTC(year, month - 1, day) / 1000;
    const whole = midnight + 3600 * hour + 60 * Number(minutes) + Number(seconds) - zone;
    first ??= { date, whole };
    return whole - first.whole + Number(`0.${fraction}`);
  };
}

/** How instruments write a sample that was off their screen. */
export function isOverRange(cell: string | undefined): boolean {
  return /^\s*[-+−]?(∞|inf(inity)?|1[.,]#INF\d*|ovl?d?|ol|over ?(load|range|flow)?|9[.,]90*e\+?0?37)\s*$/i.test(
    cell ?? "",
  );
}

export function isNumeric(cell: string | undefined): boolean {
  return !Number.isNaN(plainNumber(cell)) || readAmount(cell) !== undefined || isStamp(cell) || isOverRange(cell);
}

export function isBlank(cell: string | undefined): boolean {
  return !cell?.trim();
}

/** A space stands for any run of blanks. */
const SEPARATORS = ["\t", ";", "|", ",", " "] as const;
export type Separator = (typeof SEPARATORS)[number];

export function splitLine(line: string, separator: Separator): string[] {
  const text = separator === " " ? line.trim().replace(/\s+/g, " ") : line;
  return text.includes('"')
    ? (Papa.parse<string[]>(text.replace(/(?<=[,;|]) +"/g, '"'), { delimiter: separator }).data[0] ?? [])
    : text.split(separator);
}

/** The first under which the most lines fall apart into numbers. A comma comes late, since it may be a decimal point. */
export function findSeparator(sample: readonly string[]): Separator {
  const merit = (separator: Separator): number =>
    sample.reduce((sum, line) => {
      const cells = splitLine(line, separator).filter((cell) => !isBlank(cell));
      const numbers = cells.filter(isNumeric).length;
      return sum + (numbers === 0 ? 0 : (numbers > 1 ? 2 : 0.5) * (numbers === cells.length ? 2 : 1));
    }, 0);
  const merits = SEPARATORS.map(merit);
  return SEPARATORS[merits.indexOf(Math.max(...merits))];
}
