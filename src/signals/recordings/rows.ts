// One channel's rows, out of a table. What cannot be known from the file is refused, with its line and the cure.

import { InputError } from "../../core/index.ts";
import {
  type DecimalMark,
  EITHER_MARK,
  isBlank,
  isNumeric,
  isOverRange,
  isStamp,
  markOf,
  plainNumber,
  readAmount,
  type Separator,
  splitLine,
  stampReader,
} from "./cells.ts";
import { isFiller, type Layout } from "./layout.ts";
import { quoted, type Samples } from "./recording.ts";
import { type Unit, VOLTS } from "./units.ts";

export interface Table {
  readonly file: string;
  readonly lines: readonly string[];
  readonly separator: Separator;
  readonly layout: Layout;
}

interface Field {
  readonly index: number;
  readonly unit?: Unit;
}

/** Instruments write 9.9E+37 for a sample that they could not take. */
const LARGEST = 1e30;
const COMMENT = /^\s*(#[\s#]|\/\/|%|\*)/;
const WORDY = /^[\s"#*<[-]*\p{L}{3}/u;
const LONGEST_FOOTER = 40;

/** The first rows' decimal mark: the column's own if it shows one, and else the others'. */
function decimalMark({ layout: { columns }, separator }: Table, index: number): DecimalMark | undefined {
  const own = columns.filter((column) => column.index === index);
  for (const { cells } of [...own, ...columns]) {
    const shown = cells.find((cell) => markOf(cell) && readAmount(cell));
    if (shown) return markOf(shown);
  }
  return separator === ";" && own[0]?.cells.some((cell) => cell.includes(",")) ? "," : undefined;
}

/** Gives NaN for a cell that is no number. */
function cellReader(table: Table, { index, unit = VOLTS }: Field): (cells: readonly string[], line: number) => number {
  const { file, layout } = table;
  const column = layout.columns.find((each) => each.index === index);
  if (isStamp(column?.cells[0])) {
    const read = stampReader();
    return (cells) => read(cells[index] ?? "");
  }
  const mark = decimalMark(table, index);
  return (cells, line) => {
    const cell = (cells[index] ?? "") + (column?.hasUnitBeside ? (cells[index + 1] ?? "").trim() : "");
    const plain = plainNumber(mark === "," && !cell.includes(".") ? cell.replace(",", ".") : cell);
    const isDoubtful = (mark === "," ? cell.includes(".") : !mark && cell.includes(",")) && EITHER_MARK.test(cell);
    if (!Number.isNaN(plain) && !isDoubtful) return plain * unit.scale;
    if (isDoubtful) {
      const problem = `${quoted(cell)} may have a decimal mark or a thousands separator: save the numbers without grouping`;
      throw new InputError(problem, file, line + 1);
    }
    const amount = readAmount(cell, mark);
    if (amount?.unit && amount.unit.symbol !== unit.symbol)
      throw new InputError(`${quoted(cell)} is not in the unit of the rest of its column`, file, line + 1);
    return amount ? amount.value * (amount.unit?.scale ?? amount.prefix ?? unit.scale) : Number.NaN;
  };
}

function notANumber(what: string, cell: string | undefined): string {
  return isOverRange(cell)
    ? `the instrument was over range here (${quoted(cell)}), so the true value is unknown: record again on a wider range, or mend this line`
    : `the ${what} ${quoted(cell)} is not a number: mend or delete this line`;
}

/** `time` without an index counts the rows. */
export function readRows(table: Table, value: Field, time: Partial<Field> & { unit: Unit }): Samples {
  const { file, lines, separator, layout } = table;
  const { index: timeIndex = -1, unit: timeUnit } = time;
  const [readTime, readValue] = [cellReader(table, { index: timeIndex, unit: timeUnit }), cellReader(table, value)];
  // ngspice repeats its titles on every page.
  const titles = new Set(lines.slice(0, layout.firstLine).map((line) => line.trim()));
  const width = separator === "," && !layout.hasSideNotes ? layout.width : Number.POSITIVE_INFINITY;
  const [times, values] = [new Float64Array(lines.length), new Float64Array(lines.length)];
  let [count, gaps, repeats, firstRepeat, footer] = [0, 0, 0, 0, 0];
  for (let i = layout.firstLine; i < lines.length; i++) {
    const cells = splitLine(lines[i], separator);
    const seconds = timeIndex < 0 ? (count + gaps) * timeUnit.scale : readTime(cells, i);
    const level = readValue(cells, i);
    if (!(Math.abs(seconds) < LARGEST && Math.abs(level) < LARGEST)) {
      const isGap = isBlank(cells[value.index]);
      if (isFiller(lines[i]) || COMMENT.test(lines[i]) || titles.has(lines[i].trim())) continue;
      // Beside the notes, or beside a longer channel.
      if (isGap && (timeIndex > 0 || layout.hasSideNotes) && isBlank(cells[timeIndex])) continue;
      if (isGap && Number.isFinite(seconds) && cells.length > value.index) {
        gaps++;
        continue;
      }
      // Statistics or a sign-off may follow the last row.
      if (
        count > 1 &&
        lines.length - i < LONGEST_FOOTER &&
        lines.slice(i).every((line) => isFiller(line) || WORDY.test(line))
      ) {
        footer = i + 1;
        break;
      }
      const problem =
        Math.abs(seconds) < LARGEST ? notANumber("voltage", cells[value.index]) : notANumber("time", cells[timeIndex]);
      throw new InputError(problem, file, i + 1);
    }
    if (cells.length > width && cells.slice(width).some(isNumeric)) {
      throw new InputError(
        "this line has more numbers than there are columns: if its commas are decimal points, separate the columns with semicolons",
        file,
        i + 1,
      );
    }
    if (count > 0 && seconds < times[count - 1]) {
      throw new InputError(
        `time runs backward here, to ${quoted(cells[timeIndex])}: keep one sweep, in order of time. If that column is no time, give the rate, as in ${file}@10kHz`,
        file,
        i + 1,
      );
    }
    if (count > 0 && seconds === times[count - 1] && repeats++ === 0) firstRepeat = i + 1;
    times[count] = seconds;
    values[count++] = level;
  }
  if (count === 0) throw new InputError(`column ${value.index + 1} holds no numbers`, file, layout.firstLine + 1);
  const notes = [
    ...(gaps > 0 ? [`${file} has ${gaps} rows with no voltage, which were left out.`] : []),
    ...(footer > 0 ? [`${file} ends in text from line ${footer} on, which was left out.`] : []),
  ];
  if (repeats <= count / 2)
    return { times: times.slice(0, count).map((seconds) => seconds - times[0]), values: values.slice(0, count), notes };

  // A spreadsheet has rounded the times.
  const { rate } = layout.preamble;
  if (!rate)
    throw new InputError(
      "most rows repeat the time of the one before: save the times with more digits",
      file,
      firstRepeat,
    );
  const even = readRows(table, value, { unit: { symbol: "", scale: 1 / rate } });
  return { ...even, notes: [`The times in ${file} have too few digits, so its header's step is used.`, ...notes] };
}
