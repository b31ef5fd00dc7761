// Where a table's data starts, and what its header says of each column.

import { InputError } from "../../core/index.ts";
import { isBlank, isNumeric, readAmount, type Separator, splitLine } from "./cells.ts";
import { type Heading, readHeading } from "./heading.ts";
import { Preamble } from "./preamble.ts";
import { isTime, parseUnit, statedUnit, type Unit } from "./units.ts";

export interface Column extends Heading {
  readonly index: number;
  /** A meter's log has each row's unit in the next cell. */
  readonly hasUnitBeside: boolean;
  /** The first rows' cells. */
  readonly cells: readonly string[];
}

export interface Layout {
  readonly firstLine: number;
  /** Those that hold numbers. */
  readonly columns: readonly Column[];
  /** No row has a number beyond this many cells. */
  readonly width: number;
  readonly preamble: Preamble;
  /** The cells beside the data are notes. */
  readonly hasSideNotes: boolean;
}

type Row = readonly string[];

/** Title rows and notes are looked through this far. */
const LONGEST_PREAMBLE = 2000;
const MOST_COLUMNS = 1024;
/** Notes beside the data end within this many rows. */
const SIDE_NOTES = 40;

/** Empty rows, rules, fences, and the lines with which sigrok and LTspice mark a sweep. */
export function isFiller(line: string): boolean {
  return /^[\s,;|"=_-]*$|^```|^FRAME-(BEGIN|END)|^Step Information:/.test(line);
}

const isWord = (cell: string | undefined): boolean => !isBlank(cell) && !isNumeric(cell);
const countNumbers = (cells: Row): number => cells.filter(isNumeric).length;
const leadsWithNumber = (cells: Row): boolean => isNumeric(cells.find((cell) => !isBlank(cell)));

/** Older Tektronix and Siglent scopes put notes in three columns, and the time and the voltages beside them. */
function isBesideNotes(cells: Row, next: Row = []): boolean {
  return isWord(cells[0]) && !isNumeric(cells[2]) && [cells[3], cells[4], next[3]].every(isNumeric);
}

function findData(file: string, rows: readonly Row[]): { firstLine: number; hasSideNotes: boolean } {
  const leading = rows.findIndex((cells) => leadsWithNumber(cells) && countNumbers(cells) >= 2);
  const beside = rows
    .slice(0, leading < 0 ? undefined : leading)
    .findIndex((row, i) => isBesideNotes(row, rows[i + 1]));
  const firstLine = [
    leading < 0 || isBlank(rows[leading][0]) ? beside : -1,
    leading,
    rows.findIndex((cells) => leadsWithNumber(cells) && !cells.some(isWord)),
    rows.findIndex((cells) => countNumbers(cells) >= 2),
    rows.findIndex((cells) => isNumeric(cells.findLast((cell) => !isBlank(cell)))),
  ].find((line) => line >= 0);
  if (firstLine === undefined)
    throw new InputError(
      "there are no rows of numbers in it: a recording needs a time and a voltage on each line",
      file,
    );
  return { firstLine, hasSideNotes: firstLine === beside };
}

/** Undefined if the line's words cannot be shared out among the columns. */
function headerCells(line: string, separator: Separator, count: number): Row | undefined {
  if (separator !== " " && (line.includes(separator) || count === 1)) return splitLine(line, separator);
  const text = line
    .slice(0, 4096)
    .trim()
    .replace(/^(#|%|\/\/)\s*/, "");
  // ngspice lines its titles up with blanks, above numbers that have tabs between them.
  const ways = [
    text.split(/\s{2,}|\t/),
    splitLine(text.replace(/ (?=[([])/g, ""), " "),
    text.split(/(?<=[)\]])\s+/),
    text.split(/[,;]\s*/),
    splitLine(text, " "),
  ];
  return ways.find((cells) => cells.length === count);
}

/** The row of headings, and the row of units if there is one under it. */
function findHeader(above: readonly Row[], indices: readonly number[]): { titles: Row; units: Row } {
  const names = (cells: Row = []): boolean =>
    indices.filter((i) => !isBlank(cells[i])).length >= Math.max(Math.min(2, indices.length), indices.length - 1);
  const namesTime = (cells: Row): boolean => indices.some((i) => readHeading(cells[i]).namesTime);
  const isUnit = (cell: string): boolean =>
    /^\s*([([].*[)\]]|sequence|-)?\s*$/i.test(cell) || parseUnit(cell) !== undefined;
  const areUnits = (cells: Row, titles: Row): boolean =>
    indices.every((i) => isUnit(cells[i] ?? "")) ||
    indices.some((i) => readHeading(titles[i]).namesTime && isTime(parseUnit(cells[i] ?? "")));
  const last = above.at(-1) ?? [];
  const at = above.findLastIndex(
    (cells, i) => names(above[i - 1]) && cells.length > 0 && areUnits(cells, above[i - 1]),
  );
  if (at > 0 && (at === above.length - 1 || (namesTime(above[at - 1]) && !namesTime(last))))
    return { titles: above[at - 1], units: above[at] };
  // "Time interval, 2 us" is a note, and a row that gives a unit is the header whatever stands above it.
  const isHeader = (cells: Row): boolean => names(cells) && namesTime(cells) && !cells.some(isNumeric);
  const isSure = namesTime(last) || indices.some((i) => readHeading(last[i]).unit);
  const titles = isSure ? last : (above.findLast(isHeader) ?? last);
  return { titles: names(titles) ? titles : [], units: [] };
}

/** A header that says amperes in one place and volts in another is of a current probe. */
export function firmest(...units: readonly (Unit | undefined)[]): Unit | undefined {
  return units.find((unit) => unit && unit.symbol !== "V") ?? units.find((unit) => unit);
}

export function findLayout(file: string, lines: readonly string[], separator: Separator): Layout {
  const rows = lines.slice(0, LONGEST_PREAMBLE).map((line) => splitLine(line, separator).slice(0, MOST_COLUMNS));
  let { firstLine, hasSideNotes } = findData(file, rows);
  // Tektronix gives each channel six columns, of which three are notes.
  const period = hasSideNotes && isWord(rows[firstLine][6]) ? 6 : MOST_COLUMNS;
  const isData = (i: number): boolean => !hasSideNotes || i % period >= 3;
  const numbered = rows
    .slice(firstLine, firstLine + 5)
    .flatMap((cells) => [...cells.keys()].filter((i) => isData(i) && isNumeric(cells[i])));
  const indices = [...new Set(numbered)].sort((a, b) => a - b);
  // Keysight leaves the first voltages empty.
  while (firstLine > 0 && rows[firstLine - 1].length > 1 && isNumeric(rows[firstLine - 1][indices[0]])) {
    if (indices[0] > 0 && isWord(rows[firstLine - 1][0])) break;
    firstLine--;
  }

  // A damaged first row is no header: taking it for one would lose the units in the real one.
  const { namesTime, unit } = readHeading(rows[firstLine - 2]?.[indices[0]]);
  const isDamaged = (cells: Row): boolean => indices.some((i) => readAmount(cells[i]));
  if ((namesTime || isTime(unit)) && isDamaged(rows[firstLine - 1]) && !isDamaged(rows[firstLine - 2])) firstLine--;

  const notes = lines.slice(0, firstLine + (hasSideNotes ? SIDE_NOTES : 0)).map((line, i) => {
    if (separator !== " " && line.includes(separator) && !/^;.*:/.test(line)) return rows[i] ?? [];
    return splitLine(line, line.includes("\t") ? "\t" : ",").slice(0, MOST_COLUMNS);
  });
  const preamble = new Preamble(notes, hasSideNotes);
  const header = preamble.namesTraces
    ? []
    : lines.slice(0, firstLine).filter((line) => !isFiller(line) && !/^;.*:/.test(line));
  const above = header.slice(-3).map((line) => headerCells(line, separator, indices.length));
  if (above.at(-1) === undefined && readHeading(header.at(-1)).unit && /[)\]]/.test(header.at(-1) ?? ""))
    throw new InputError(
      `these headings do not match the ${indices.length} columns: separate them as the numbers are`,
      file,
      firstLine,
    );
  const { titles, units } = findHeader(
    above.map((cells) => cells ?? []),
    indices,
  );

  const data = rows.slice(firstLine).filter((cells) => indices.some((i) => isNumeric(cells[i])));
  const columns = indices.map((index): Column => {
    const heading = readHeading(titles[index]);
    const cells = data.map((row) => row[index] ?? "");
    const beside = data.map((row) => row[index + 1] ?? "").filter((cell) => !isBlank(cell));
    const isHeaded = /^\s*units?\s*$/i.test(titles[index + 1] ?? "");
    // Other columns may hold an A or a V too, but they have a heading.
    const hasUnitBeside =
      beside.length > 0 && (isHeaded || (isBlank(titles[index + 1]) && beside.every((cell) => parseUnit(cell))));
    const own = hasUnitBeside ? statedUnit(beside[0]) : readAmount(cells.find(isNumeric))?.unit;
    return { ...heading, unit: firmest(statedUnit(units[index]), heading.unit, own), index, cells, hasUnitBeside };
  });
  const width = Math.min((indices.at(-1) as number) + 1, titles.length || MOST_COLUMNS);
  return { firstLine, columns, width, preamble, hasSideNotes };
}
