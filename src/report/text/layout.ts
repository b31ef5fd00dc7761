// The pieces that every text report is made of.

type Paint = (text: string) => string;

export interface Style {
  readonly bold: Paint;
  readonly dim: Paint;
  readonly red: Paint;
  readonly yellow: Paint;
  readonly green: Paint;
  readonly cyan: Paint;
  /** Columns that prose is wrapped to. */
  readonly width: number;
}

export const PLAIN: Style = {
  bold: String,
  dim: String,
  red: String,
  yellow: String,
  green: String,
  cyan: String,
  width: 100,
};

/** Control characters, and those that reorder or break a line. */
const UNPRINTABLE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

/** One line of users' text that cannot steer the terminal. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) => {
    const code = character.charCodeAt(0);
    if (character === "\t") return " ";
    return code < 0x100 ? `\\x${code.toString(16).padStart(2, "0")}` : `\\u${code.toString(16)}`;
  });
}

export function printableLines(text: string): string[] {
  return text.split(/\r*\n\r?/).map(printable);
}

/** JSON that is also safe on a terminal. */
export function formatJson(document: unknown): string {
  const escaped = (c: string): string => (c === "\n" ? c : `\\u${c.charCodeAt(0).toString(16).padStart(4, "0")}`);
  return `${JSON.stringify(document, undefined, 2).replace(UNPRINTABLE, escaped)}\n`;
}

export function wrap(text: string, width: number): string[] {
  return printableLines(text).flatMap((paragraph) => {
    const lines: string[] = [];
    for (const word of paragraph.split(" ")) {
      const last = lines.at(-1);
      if (last !== undefined && last.length + 1 + word.length <= width) lines[lines.length - 1] = `${last} ${word}`;
      else lines.push(word);
    }
    return lines;
  });
}

export const LABEL_WIDTH = 10;

/** Lines hanging from a label in the left margin. */
export function labelled(label: string, lines: readonly string[], style: Style): string[] {
  return lines.map((line, i) => `${i === 0 ? style.bold(label.padEnd(LABEL_WIDTH)) : " ".repeat(LABEL_WIDTH)}${line}`);
}

/** Wrapped sentences hanging from a label. */
export function labelledProse(label: string, sentences: readonly string[], style: Style): string[] {
  return labelled(
    label,
    sentences.flatMap((sentence) => wrap(sentence, style.width - LABEL_WIDTH)),
    style,
  );
}

/** A heading that starts with `>` right-aligns its column. */
export function table(headings: readonly string[], rows: readonly (readonly string[])[], style: Style): string[] {
  if (rows.length === 0) return [];
  const cells = [headings.map((heading) => heading.replace(/^>/, "")), ...rows.map((row) => row.map(printable))];
  const widths = headings.map((_, column) => cells.reduce((most, row) => Math.max(most, row[column].length), 0));
  const pad = (cell: string, column: number): string =>
    headings[column].startsWith(">") ? cell.padStart(widths[column]) : cell.padEnd(widths[column]);
  const [head, ...body] = cells.map((row) => row.map(pad).join("  ").trimEnd());
  return [style.dim(head), ...body];
}

/** Groups of lines as one text, with a blank line between those that are not empty. */
export function sections(...groups: readonly (readonly string[])[]): string {
  const filled = groups.filter((lines) => lines.length > 0);
  return `${filled.map((lines) => lines.join("\n")).join("\n\n")}\n`;
}

/** Without Intl, which is slow to load. */
export function grouped(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}

export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;
}

export function percent(share: number): string {
  return `${Number((100 * share).toPrecision(share < 0.1 ? 2 : 3))} %`;
}

/** A number for reading: six digits at most, unless it is whole. */
export function rounded(value: number): string {
  return String(Number.isInteger(value) ? value : Number(value.toPrecision(6)));
}
