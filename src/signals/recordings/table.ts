// A table of text: which column is the time, and which are channels.

import { InputError } from "../../core/index.ts";
import { findSeparator, isStamp, readAmount } from "./cells.ts";
import { type Column, findLayout, firmest, isFiller, type Layout } from "./layout.ts";
import { type Channel, MOST_SAMPLES, quoted, type RecordingFile, type Samples } from "./recording.ts";
import { readRows } from "./rows.ts";
import { CODES, isTime, SECONDS, type Unit, VOLTS } from "./units.ts";
import { upright } from "./upright.ts";

const INDEX = /^(index|idx|samples?|sequence|points?|row|x|[nik]|no\.?|nr\.?|#)?( ?(no\.?|number|index|#))?$/i;
const CHANNEL = /^(ch|adc|[abcd]\d|v\b|v\w|volt|u\d?$|signal|value|ampl|logic)/i;
const SAMPLE_LINES = 40;
const LONGEST_LINE = 100_000;

const numbersOf = ({ cells }: Column): number[] => cells.flatMap((cell) => readAmount(cell)?.value ?? []);

/** Whether it goes 0, 1, 2 for at least this many rows. */
function counts(column: Column, rows: number): boolean {
  const values = numbersOf(column).slice(0, SAMPLE_LINES);
  return values.length >= rows && values.every((value, i) => Number.isInteger(value) && value === values[0] + i);
}

function isIndex(column: Column, hasRate: boolean): boolean {
  if (/^(index|idx|sequence)$/i.test(column.name)) return true;
  if (isTime(column.unit) || !(INDEX.test(column.name) || (hasRate && column.namesTime))) return false;
  return counts(column, hasRate ? 2 : column.title === "" ? 5 : 3);
}

/** Whether it rises by about one step a row. */
function keepsRate(column: Column, rate: number): boolean {
  const values = numbersOf(column);
  return Math.abs((((values.at(-1) as number) - values[0]) * rate) / (values.length - 1) - 1) < 0.2;
}

/** A column that is not headed as the time is taken for it only if nothing speaks against that. */
function findTime(columns: readonly Column[], { preamble }: Layout, isRateGiven: boolean): Column | undefined {
  const named =
    columns.find(({ namesTime, unit }) => namesTime && isTime(unit)) ??
    columns.find(({ namesTime }) => namesTime) ??
    columns.find(({ unit, cells }) => isTime(unit) || isStamp(cells[0]));
  if (named || isRateGiven || columns.length < 2) return named;
  const [first] = columns;
  if (preamble.rate) return keepsRate(first, preamble.rate) ? first : undefined;
  return CHANNEL.test(first.name) || first.unit || first.implied ? undefined : first;
}

/** What the numbers show of the unit, where the header is silent or misleads. */
function unitOfNumbers(column: Column, { preamble: { voltsPerDivision } }: Layout): Unit | undefined {
  const sizes = numbersOf(column).map(Math.abs);
  const areCounts = sizes.every(Number.isInteger) && sizes.some((size) => size > 5);
  // GW Instek's quick format says V, and holds the screen's steps.
  if (areCounts && /^waveform data$/i.test(column.title)) return { symbol: "steps of the screen", scale: 1 };
  if (areCounts && !column.unit && /adc|raw|result/i.test(column.title)) return CODES;
  // Hantek writes volts or millivolts, by model, and does not say which. Only one of them fits its screen.
  if (!voltsPerDivision || sizes.every((size) => size === 0)) return undefined;
  return sizes.some((size) => size > 20 * voltsPerDivision) ? { symbol: "V", scale: 1e-3 } : VOLTS;
}

function channelOf(column: Column, ordinal: number, layout: Layout): Channel {
  const { index, title, name, unit, implied } = column;
  const noted = layout.preamble.namesOf(index, ordinal);
  const isGeneric = name === "" || /^(value|logic|voltage|volts?)$/i.test(name);
  const names = [
    ...new Set(
      isGeneric ? [...noted, name, title] : [name, title, ...noted, ...title.split(/:(?![^(]*\))/).slice(0, 1)],
    ),
  ].filter((text) => text);
  const stated = firmest(unit, layout.preamble.unitOf(index, names), unitOfNumbers(column, layout));
  return { number: index + 1, names, unit: stated ?? implied };
}

function linesOf(file: string, text: string): string[] {
  const lines = text.split("\n", MOST_SAMPLES + 1);
  if (lines.length > MOST_SAMPLES)
    throw new InputError(`it has more than ${MOST_SAMPLES} lines, which is the limit`, file);
  const long = lines.findIndex((line) => line.length > LONGEST_LINE);
  if (long >= 0)
    throw new InputError("this line is too long to be a row: a recording has one sample a line", file, long + 1);
  return lines;
}

export function openTable(file: string, text: string, isRateGiven: boolean): RecordingFile {
  const turned = upright(text);
  const lines = linesOf(file, turned ?? text);
  const separator = findSeparator(
    lines
      .slice(-1000)
      .filter((line) => !isFiller(line))
      .slice(-SAMPLE_LINES),
  );
  const layout = findLayout(file, lines, separator);
  const { columns, preamble } = layout;
  const line = Math.max(1, layout.firstLine);
  const hasRate = isRateGiven || preamble.rate !== undefined;
  const index = columns.length > 1 && isIndex(columns[0], hasRate) ? columns[0] : undefined;
  const others = columns.filter((column) => column !== index);
  const time = findTime(others, layout, isRateGiven || (index !== undefined && !hasRate));
  // ngspice's wrdata and Tektronix write the time again before each channel.
  const isAgain = ({ title, cells, namesTime }: Column): boolean =>
    title === time?.title && (namesTime || (columns.length > 3 && cells.every((cell, i) => cell === time.cells[i])));
  const clocks = others.filter((column) => column === time || isAgain(column));
  const values = others.filter((column) => !clocks.includes(column) && !isStamp(column.cells[0]));
  if (values.length === 0) throw new InputError("there is a time column, and no column of voltages", file, line);
  const timeUnit = time && (isStamp(time.cells[0]) ? SECONDS : (time.unit ?? preamble.timeUnit));
  // Once the rate is given, a time in ticks is as good as none, and so is a logger's clock.
  const isTimed = time !== undefined && !(isRateGiven && ((timeUnit && !isTime(timeUnit)) || isStamp(time.cells[0])));

  const read = ({ number, unit }: Channel, rate: number): Samples => {
    const value = { index: number - 1, unit };
    const table = { file, lines, separator, layout };
    if (!isTimed) return readRows(table, value, { index: index?.index, unit: { symbol: "", scale: 1 / rate } });
    if (timeUnit && !isTime(timeUnit)) {
      const cure = `head the column with s, ms, us or ns, or give the rows' rate, as in ${file}@10kHz`;
      throw new InputError(`${quoted(timeUnit.symbol)} is no unit of time: ${cure}`, file, line);
    }
    const clock = clocks.findLast((column) => column.index < value.index) ?? time;
    const samples = readRows(table, value, { index: clock.index, unit: timeUnit ?? SECONDS });
    // Steps this long are more likely in some smaller unit.
    const isSlow = (samples.times.at(-1) as number) >= 0.05 * samples.times.length;
    if (timeUnit || (time.namesTime && !isSlow)) return samples;
    const note = `${file} gives no unit of time, so column ${clock.index + 1} is taken as seconds.`;
    return { ...samples, notes: [note, ...samples.notes] };
  };
  return {
    channels: values.map((column, ordinal) => channelOf(column, ordinal, layout)),
    rate: isTimed ? "time column" : preamble.rate,
    line,
    read,
  };
}
