// A table of times and voltages. What cannot be known from the file is refused, with its line and the cure.

import { InputError } from "../../core/index.ts";
import { cellValue, findSeparator, isNumeric, splitLine } from "./cells.ts";
import { type Column, findLayout, isFiller, type Layout } from "./layout.ts";
import { MOST_SAMPLES, type Recording } from "./recording.ts";

const TIME = /^(time|t$|t\W|x$|x[- ]?axis|sec|zeit|temps|tiempo|tempo|tijd|время|时间|時間|시간)/i;
const INDEX = /^(index|idx|samples?|sequence|point|row|n|no\.?|nr\.?|#|i)?( ?(no\.?|number|#))?$/i;
const CHANNEL = /^(ch|chan|channel|adc|[ab]\d|v\b|v\w|volt|u\d?$|i\w?$|current|signal|value|ampl)/i;
const SAMPLE_LINES = 40;
const LONGEST_LINE = 100_000;

const label = ({ title, index }: Column): string => title || `${index + 1}`;
const quoted = (text: string | undefined): string => `"${(text ?? "").trim().slice(0, 40)}"`;

function timeColumn(file: string, { columns, increment, firstLine }: Layout): Column {
  const [first] = columns;
  const named = columns.find(({ name, unit }) => unit?.measures === "time" || TIME.test(name));
  if (increment !== undefined) return first;
  if (named) return named;
  if (first.title !== "" && (INDEX.test(first.name) || CHANNEL.test(first.name) || first.unit)) {
    throw new InputError(
      `there is no time column among ${columns.map(label).join(", ")}: add one, headed "time (s)"`,
      file,
      Math.max(1, firstLine),
    );
  }
  return first;
}

function valueColumn(
  file: string,
  { columns, firstLine }: Layout,
  time: Column,
  wanted: string | undefined,
  repeatsTime: (column: Column) => boolean,
): Column {
  const channels = columns.filter(
    (each) =>
      each !== time && !(each.title !== "" && each.index < time.index && INDEX.test(each.name)) && !repeatsTime(each),
  );
  const choices = channels.map(label).join(", ");
  const line = Math.max(1, firstLine);
  if (channels.length === 0) throw new InputError("there is a time column, and no column of voltages", file, line);
  if (wanted === undefined) {
    if (channels.length === 1) return channels[0];
    throw new InputError(
      `it has several channels (${choices}): name one, as in ${file}:${label(channels[0])}`,
      file,
      line,
    );
  }
  const plain = (text: string): string =>
    text
      .toLowerCase()
      .replace(/\s/g, "")
      .replace(/^ch(annel)?(?=\w$)/, "");
  const exact = channels.filter(({ title, name }) =>
    [title, name].some((text) => text.toLowerCase() === wanted.trim().toLowerCase()),
  );
  const alike = /^\d+$/.test(wanted)
    ? channels.filter(({ index }) => index + 1 === Number(wanted))
    : channels.filter(({ name }) => plain(name) === plain(wanted));
  const found = exact.length > 0 ? exact : alike;
  if (found.length === 1) return found[0];
  const problem =
    found.length > 1
      ? `several columns are headed "${wanted}": give a column's number`
      : `there is no channel "${wanted}": it has ${choices}`;
  throw new InputError(problem, file, line);
}

export function readTable(file: string, text: string, wanted: string | undefined): Recording {
  const lines = text.split("\n", MOST_SAMPLES + 1);
  if (lines.length > MOST_SAMPLES)
    throw new InputError(`it has more than ${MOST_SAMPLES} lines, which is the limit`, file);
  const long = lines.findIndex((line) => line.length > LONGEST_LINE);
  if (long >= 0)
    throw new InputError("this line is too long to be a row: a recording has one sample a line", file, long + 1);
  const sample = lines
    .slice(-1000)
    .filter((line) => !isFiller(line))
    .slice(-SAMPLE_LINES);
  const separator = findSeparator(sample);
  const layout = findLayout(file, lines, separator);
  const time = timeColumn(file, layout);
  const lastRows = sample.slice(-8).map((line) => splitLine(line, separator));
  // ngspice's wrdata writes the time again before each vector.
  const repeatsTime = ({ index, title }: Column): boolean =>
    layout.columns.length > 3 && title === time.title && lastRows.every((cells) => cells[index] === cells[time.index]);
  const value = valueColumn(file, layout, time, wanted, repeatsTime);
  if (value.unit && value.unit.measures !== "volts")
    throw new InputError(`the column ${label(value)} is not in volts`, file, Math.max(1, layout.firstLine));

  if (time.strangeUnit !== undefined && layout.increment === undefined)
    throw new InputError(
      `${quoted(time.strangeUnit)} is no unit of time: head the column with s, ms, us or ns`,
      file,
      layout.firstLine,
    );

  const [timeScale, voltScale] = [layout.increment ?? time.unit?.scale ?? 1, value.unit?.scale ?? 1];
  // ngspice repeats its titles on every page.
  const titles = new Set(lines.slice(0, layout.firstLine).map((line) => line.trim()));
  const width =
    separator === "," && !layout.hasSideNotes ? (layout.columns.at(-1) as Column).index + 1 : Number.POSITIVE_INFINITY;
  const [times, volts] = [new Float64Array(lines.length), new Float64Array(lines.length)];
  let [count, gaps, repeats, firstRepeat, counts] = [0, 0, 0, 0, true];
  for (let i = layout.firstLine; i < lines.length; i++) {
    const cells = splitLine(lines[i], separator);
    const [seconds, level] = [cellValue(cells[time.index], timeScale), cellValue(cells[value.index], voltScale)];
    if (!Number.isFinite(seconds) || !Number.isFinite(level)) {
      const isBlank = !cells[value.index]?.trim();
      if (isFiller(lines[i]) || titles.has(lines[i].trim()) || (layout.hasSideNotes && isBlank)) continue;
      if (isBlank && Number.isFinite(seconds) && cells.length > value.index) {
        gaps++;
        continue;
      }
      const [what, cell] = Number.isFinite(seconds) ? ["voltage", cells[value.index]] : ["time", cells[time.index]];
      throw new InputError(`the ${what} ${quoted(cell)} is not a number: mend or delete this line`, file, i + 1);
    }
    if (cells.length > width && cells.slice(width).some(isNumeric)) {
      throw new InputError(
        "this line has more numbers than the first: if its commas are decimal points, separate the columns with semicolons",
        file,
        i + 1,
      );
    }
    if (count > 0 && seconds < times[count - 1]) {
      throw new InputError(
        `time runs backward here, to ${quoted(cells[time.index])}: keep one sweep, in order of time, with the time in the first column`,
        file,
        i + 1,
      );
    }
    if (count > 0 && seconds === times[count - 1] && repeats++ === 0) firstRepeat = i + 1;
    counts &&= Number.isInteger(seconds) && (count === 0 || seconds === times[count - 1] + 1);
    times[count] = seconds;
    volts[count++] = level;
  }
  if (count === 0) throw new InputError(`the column ${label(value)} holds no numbers`, file, layout.firstLine + 1);
  if (repeats > count / 2)
    throw new InputError(
      "most rows repeat the time of the one before: save the times with more digits",
      file,
      firstRepeat,
    );
  const saysSeconds = time.unit !== undefined || layout.increment !== undefined || /^t/i.test(time.name);
  if (counts && count > 4 && !saysSeconds) {
    throw new InputError(
      'the first column counts 1, 2, 3, so it is no time column: add one, or head it "time (s)" if those are seconds',
      file,
      layout.firstLine + 1,
    );
  }
  const notes = [
    ...(saysSeconds
      ? []
      : [
          `${file} does not say what its columns are, so column ${time.index + 1} is taken as seconds and column ${value.index + 1} as volts.`,
        ]),
    ...(value.strangeUnit === undefined ? [] : [`The column ${label(value)} of ${file} is taken as volts.`]),
    ...(gaps > 0 ? [`${file} has ${gaps} rows with no voltage, which were left out.`] : []),
  ];
  return { times: times.slice(0, count).map((seconds) => seconds - times[0]), volts: volts.slice(0, count), notes };
}
