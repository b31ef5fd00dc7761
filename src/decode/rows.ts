// From pasted text to what each row gives: a debugger's views, a dump of memory, C, or a person's own list.

import { InputError } from "../core/index.ts";
import { findValue } from "./cell.ts";
import { evaluate, type Macros } from "./expression.ts";
import { addressOf, FIELD_NAMES, findSubject, isResult, REGISTER, type Subject, subjectAt } from "./names.ts";
import { type Numeral, readNumeral } from "./numbers.ts";

export interface Row {
  readonly line: number;
  readonly text: string;
}

export interface Entry extends Row, Subject {
  readonly value: Numeral;
  /** In a statement of C: `=`, `|=`, `&=` or `^=`. */
  readonly operator?: string;
}

export interface SkippedRow extends Row {
  readonly reason: string;
}

export const NO_REGISTER = "it names no register or field of the ADC";
const NO_VALUE = "it has no value";
const LONGEST_LINE = 4096;
const MOST_LINES = 20_000;

/** Headings, braces and reserved bits, which hide no value. */
const FRAMEWORK =
  /^\W*((bit|rsvd\d*|reserved\d*|_resv\w*|Adc(Regs|Mirror)\W*(struct.*)?$|ADC\W*$|EALLOW|EDIS|(name|expression|register|address)\b\D*$)(?!\w)|$)/i;
const BETWEEN = "[\\s,;{([|/*\"'`]";
/** A line may hold several rows: each starts at a register's name, a field's with its number, or any `name=`. */
const NEXT_ROW = new RegExp(
  `(?<!${BETWEEN})${BETWEEN}+(?=${[
    REGISTER,
    String.raw`(?:${FIELD_NAMES.join("|")})[\s:"']+\d`,
    String.raw`(?!(?:value|val|addr|address|offset|reset value|hex|dec|bin)\b)[a-z_][\w.]{0,60} *=`,
  ].join("|")})`,
  "i",
);
const STATEMENT = /^[\s{}]*(?:\d+[.:]?\s+)?([\w.>-]+)\s*([|&^]?=)(?!=)(.*)/s;
const C_LINE =
  /Regs(\.|->)\w.{0,200}[;{]\s*$|Mirror\.\w.{0,200};|\.(all|bit\.\w+)\s*[|&^]?=.*;|Regs\.[\w.]{1,40}\s*[|&^]=|\b(ADC\w+)\s*=[\s(]*\3\b|^\s*(if|while|for)\s*\(/;
const DEFINE = /^\s*#\s*define\s+(\w+)\s+(.*\S)/;

const computed = (value: number): Numeral => ({ text: `${value}`, digits: `${value}`, base: 10 });

function macrosIn(lines: readonly string[]): Macros {
  const macros = new Map<string, string | null>();
  for (const line of lines) {
    const [, name, body] = DEFINE.exec(line) ?? [];
    if (name) macros.set(name, macros.has(name) && macros.get(name) !== body ? null : body);
  }
  return macros;
}

class RowReader {
  readonly entries: Entry[] = [];
  readonly skipped: SkippedRow[] = [];
  private inMirror: boolean | undefined;
  private above: string | undefined;
  /** A register whose value may be on the next row, as in a tree. */
  private waiting: (Row & Subject) | undefined;
  /** In a file from CCS's Save Memory, the address of the next line. */
  private cursor: number | undefined;

  constructor(private readonly macros: Macros) {}

  readLine(text: string, line: number): void {
    if (text.trim() === "" || DEFINE.test(text) || this.readMemory({ line, text })) return;
    const isC = C_LINE.test(text);
    // CCS's Export Registers puts a code for the size before the value.
    const rows = isC ? text.split(";") : text.replace(/^R (\S+) 0x0{7}\w /, "$1 ").split(NEXT_ROW);
    for (const [i, each] of rows.entries()) {
      const row = { line, text: each.trim() };
      if (/Adc(Regs|Mirror)/i.test(each)) this.inMirror = /AdcMirror/i.test(each);
      try {
        if (isC) this.readStatement(row);
        else this.readRow(row, i === 0 && rows.length > 1, i === rows.length - 1);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        this.skipped.push({ ...row, reason: error.reason });
      }
    }
  }

  /** Ends the wait for a value. */
  settle(isAnswered: boolean = false): void {
    const { waiting } = this;
    if (waiting && !isAnswered) this.skipped.push({ line: waiting.line, text: waiting.text, reason: NO_VALUE });
    this.waiting = undefined;
  }

  /** An address and then words, as the memory browser shows them. */
  private readMemory(row: Row): boolean {
    const header = /^1651 [19] ([\da-f]+) /i.exec(row.text);
    if (header) this.cursor = Number.parseInt(header[1], 16);
    const words = row.text
      .trim()
      .split(/[\s:=,]+|@Data/i)
      .filter((word) => word !== "");
    const isWord = (word: string): boolean => /^(0x)?[\da-f]{4}$/i.test(word);
    const isAlone = this.cursor !== undefined && words.length === 1;
    const start = isAlone ? (this.cursor as number) : Number(`0x${words.shift()?.replace(/^0x/i, "")}`);
    if (header || words.length === 0 || !words.every(isWord)) return header !== null;
    if (isAlone) this.cursor = start + 1;
    const entries = words.flatMap((word, i): Entry[] => {
      const subject = subjectAt(start + i);
      return subject ? [{ ...row, ...subject, value: { ...(readNumeral(word) as Numeral), base: 16 } }] : [];
    });
    this.entries.push(...entries);
    return entries.length > 0 || isAlone;
  }

  private readStatement(row: Row): void {
    this.settle();
    if (FRAMEWORK.test(row.text)) return;
    const [, target, operator, expression] = STATEMENT.exec(row.text) ?? [];
    const { subject } = findSubject(target ?? "", undefined) ?? {};
    if (!subject) throw new InputError(findSubject(row.text, undefined) ? "it is no plain assignment" : NO_REGISTER);
    const value = computed(evaluate(expression, this.macros));
    this.entries.push({ ...row, ...subject, mirror: this.inMirror, operator, value });
  }

  /** `leads`: another row follows on its line. */
  private readRow(row: Row, leads: boolean, isLast: boolean): void {
    const { waiting } = this;
    const child = /^(?:\(x\)=)?\W*all\b(.*)/s.exec(row.text)?.[1] ?? (readNumeral(row.text) ? row.text : undefined);
    const found =
      waiting && child !== undefined && !leads ? { subject: waiting, rest: child } : findSubject(row.text, this.above);
    if (!found && (FRAMEWORK.test(row.text) || (leads && !/^[a-z_].*=/i.test(row.text)))) return;
    this.settle(found?.subject.register === waiting?.register);
    if (!found) throw new InputError(NO_REGISTER);
    const { register, field } = found.subject;
    this.above = register;

    const shift = isResult(register) ? /^\s*\)?\s*>>\s*4\b/.exec(found.rest)?.[0] : undefined;
    const rest = found.rest.slice(shift?.length);
    const atMirror = new RegExp(`\\b(0x)?0*${addressOf({ register, mirror: true }).toString(16)}(@|\\s+\\d)`, "i").test(
      rest,
    );
    const mirror = isResult(register) && (shift !== undefined || atMirror) ? true : this.inMirror;
    if (/^\s*(<<|>>|[&^*/+<>]|!=|\|=)/.test(rest))
      throw new InputError("it shows an expression, and not the register itself");
    const value = this.valueIn(rest, { register, field, mirror: mirror && shift === undefined });
    if (value) this.entries.push({ ...row, register, field, mirror, value });
    else if (field === undefined && (isLast || /union|=\s*$/.test(rest))) this.waiting = { ...row, register };
    else throw new InputError(NO_VALUE);
  }

  private valueIn(rest: string, subject: Subject): Numeral | undefined {
    const [, sign, text] = /^\s*(=(?!=)|:?)\s*(.*?)[\s,;|]*$/s.exec(rest) as RegExpExecArray;
    // With no equals sign, a bar may be a table's and a minus a dash.
    const isExpression =
      sign === "="
        ? /^[(~]|^-?\w+\s*(<<|>>|[|&^*/%+-]\s*[\w(~])/.test(text) || this.macros.has(text)
        : /^[(\d][\d\sa-fx()|+<]*$/i.test(text) && /[|+<]/.test(text) && !/^0x0*7[01]/i.test(text);
    return isExpression ? computed(evaluate(text, this.macros)) : findValue(rest, subject);
  }
}

export function readRows(text: string): { entries: Entry[]; skipped: SkippedRow[] } {
  const written = text.split(/\r\n?|\n/);
  if (written.length > MOST_LINES) throw new InputError(`it has more than ${MOST_LINES} lines, which is the limit`);
  const whole = written.map((line) =>
    line
      .slice(0, LONGEST_LINE)
      .normalize("NFKC")
      .replace(/[−–]/g, "-")
      .replace(/`|(?<![/*])\*\*(?![/*])/g, " "),
  );
  const lines = whole
    .join("\n")
    .replace(/\/\/.*|\/\*[\s\S]*?(\*\/|$)/g, (comment) => comment.replace(/[^\n]+/g, " "))
    .split("\n");
  const reader = new RowReader(macrosIn(lines));
  for (const [i, line] of lines.entries()) {
    if (line.trim() === "" && findSubject(whole[i], undefined))
      reader.skipped.push({ line: i + 1, text: whole[i].trim(), reason: "it is a comment" });
    reader.readLine(line, i + 1);
  }
  reader.settle();
  return { entries: reader.entries, skipped: reader.skipped.toSorted((a, b) => a.line - b.line) };
}
