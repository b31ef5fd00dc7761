// Where a table's data starts, and what its columns are.

import { InputError } from "../../core/index.ts";
import { cellValue, isNumeric, parseUnit, type Separator, splitLine, type Unit } from "./cells.ts";

export interface Column {
  readonly index: number;
  /** As in the header, and again without its unit. Empty without a header. */
  readonly title: string;
  readonly name: string;
  readonly unit?: Unit;
  /** What stands in a unit's place, and is none that we know. */
  readonly strangeUnit?: string;
}

export interface Layout {
  readonly firstLine: number;
  readonly columns: readonly Column[];
  /** Rigol: the first column counts samples, this many seconds apart. */
  readonly increment?: number;
  /** The cells beside the data are notes. */
  readonly hasSideNotes?: boolean;
}

/** Title rows and notes are looked through this far. */
const LONGEST_PREAMBLE = 2000;

export function isFiller(line: string): boolean {
  return /^[\s,;|"=_-]*$/.test(line);
}

function column(index: number, heading: string = "", unitCell: string = ""): Column {
  const title = heading
    .normalize("NFKC")
    .trim()
    .replace(/^[#%]\s*/, "")
    .slice(0, 200);
  const [, stem, suffix] =
    /^(.*?)\s*[([]([^()[\]]+)[)\]]$/.exec(title) ?? /^(.+)(?:[_/ ,-]| in )(\S+)$/.exec(title) ?? [];
  // In LTspice's V(a) the brackets hold a node, and in "Channel A" the letter is no ampere.
  const found = suffix === undefined ? undefined : parseUnit(suffix);
  const isName =
    found?.measures !== "time" &&
    ((/^[VI]\(/i.test(title) && !/^V\((m?V)\)$/.test(title)) || (found?.measures === "other" && !/[)\]]$/.test(title)));
  const own = isName ? undefined : found;
  const bare = title.length > 1 || /^[sv]$/i.test(title) ? parseUnit(title) : undefined;
  const unit = parseUnit(unitCell) ?? own ?? bare;
  const strangeUnit = !unit && !isName && /[)\]]$/.test(title) ? suffix : undefined;
  return { index, title, name: own ? stem.replace(/ in$/, "").trim() : title, unit, strangeUnit };
}

/** Tektronix's older scopes put notes in three columns beside the time and the voltage, six columns to a channel. */
function besideNotes(rows: readonly string[][], firstLine: number): Layout | undefined {
  const first = rows[firstLine];
  const isNote = (cell: string | undefined): boolean => cell !== undefined && cell.trim() !== "" && !isNumeric(cell);
  if (
    !isNote(first[0]) ||
    isNumeric(first[2]) ||
    !isNumeric(first[3]) ||
    !isNumeric(first[4]) ||
    !isNumeric(rows[firstLine + 1]?.[3])
  )
    return undefined;
  const note = (group: number, key: RegExp): string | undefined =>
    rows.find((cells) => key.test(cells[group] ?? ""))?.[group + 1];
  const channels: Column[] = [];
  for (let group = 0; isNumeric(first[group + 4]); group += 6) {
    channels.push(column(group + 4, note(group, /^source/i) ?? `CH${group / 6 + 1}`, note(group, /^vertical units/i)));
  }
  return { firstLine, columns: [column(3, "time", note(0, /^horizontal units/i)), ...channels], hasSideNotes: true };
}

function headerCells(line: string, separator: Separator, count: number): string[] {
  if (separator !== " " && line.includes(separator)) return splitLine(line, separator);
  const text = line
    .slice(0, 4096)
    .trim()
    .replace(/^[#%]\s*/, "");
  const wide = text.split(/\s{2,}/);
  // ngspice lines its titles up with blanks, above numbers that have tabs between them.
  return wide.length === count ? wide : splitLine(text.replace(/ (?=[([])/g, ""), separator);
}

export function findLayout(file: string, lines: readonly string[], separator: Separator): Layout {
  const rows = lines.slice(0, LONGEST_PREAMBLE).map((line) => splitLine(line, separator));
  const filled = (cells: readonly string[]): string[] => cells.filter((cell) => cell.trim() !== "");
  const beside = rows.findIndex((cells) => isNumeric(cells[3]) && isNumeric(cells[4]));
  const leading = rows.findIndex((cells) => isNumeric(filled(cells)[0]) && filled(cells).filter(isNumeric).length >= 2);
  const tektronix =
    beside >= 0 && (leading < 0 || rows[leading][0].trim() === "") ? besideNotes(rows, beside) : undefined;
  if (tektronix) return tektronix;

  let firstLine = leading >= 0 ? leading : rows.findIndex((cells) => cells.filter(isNumeric).length >= 2);
  if (firstLine < 0) {
    const single = rows.findIndex((cells) => isNumeric(filled(cells).at(-1)));
    if (single < 0)
      throw new InputError(
        "there are no rows of numbers in it: a recording needs a time and a voltage on each line",
        file,
      );
    throw new InputError(
      "there is no time column, only one number a line: add a column of seconds before the voltages",
      file,
      single + 1,
    );
  }
  const indices = [
    ...new Set(
      rows.slice(firstLine, firstLine + 5).flatMap((cells) => [...cells.keys()].filter((i) => isNumeric(cells[i]))),
    ),
  ].sort((a, b) => a - b);
  // Keysight leaves the first voltages empty.
  while (firstLine > 0 && rows[firstLine - 1].length > 1 && isNumeric(rows[firstLine - 1][indices[0]])) firstLine--;

  // A damaged first row is no header: taking it for one would lose the units in the real one.
  const timeTitle = rows[firstLine - 2]?.[indices[0]] ?? "";
  const isTimeTitle = /^\s*time\b/i.test(timeTitle) || column(0, timeTitle).unit?.measures === "time";
  if (isTimeTitle && rows[firstLine - 1].some(isNumeric) && !rows[firstLine - 2].some(isNumeric)) firstLine--;

  const above = lines
    .slice(0, firstLine)
    .filter((line) => !isFiller(line))
    .slice(-2)
    .map((line) => headerCells(line, separator, indices.length));
  const [last = [], previous = []] = above.reverse();
  const names = (cells: readonly string[]): boolean =>
    indices.filter((i) => cells[i]?.trim()).length >= Math.max(2, indices.length - 1);
  const increment = cellValue(last[previous.findIndex((cell) => /^\s*increment\s*$/i.test(cell))]);
  const isUnits = increment > 0 || (names(previous) && indices.every((i) => !last[i]?.trim() || parseUnit(last[i])));
  const [titles, units] = isUnits ? [previous, last] : [names(last) ? last : [], []];
  return {
    firstLine,
    columns: indices.map((i) => column(i, titles[i], units[i])),
    increment: increment > 0 ? increment : undefined,
  };
}
