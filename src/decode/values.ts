// Register values as people give them: NAME=VALUE, or text copied from a debugger's views.

import { InputError } from "../core/index.ts";
import { ADC_REGS } from "../registers/index.ts";

export const REGISTER_NAMES: readonly string[] = ["HISPCP", ...Object.keys(ADC_REGS.members)];

export interface GivenValues {
  /** Results are left-justified here, wherever they came from. */
  readonly values: ReadonlyMap<string, number>;
  readonly notes: readonly string[];
}

const NAME = new RegExp(
  String.raw`(?<![\w])(AdcMirror[._])?(?:\w+Regs_)?(${REGISTER_NAMES.join("|")})(?!\w)(\.all\b|\.bit\b)?`,
  "gi",
);
/** A number that stands alone. One that `@` follows is an address. */
const NUMBER = /(?<![\w.@-])(-?(?:0x[\da-f]+|0b[01]+|[\da-f]+h|\d[\da-f]*))(?![\w@.])/i;
const LONGEST_LINE = 4096;

function parseWord(text: string): number {
  const [, minus, digits] = /^(-?)(.*)$/.exec(text.trim().toLowerCase()) as RegExpExecArray;
  if (/^0\d+$/.test(digits) && Number(digits) > 9)
    throw new InputError(`${text} could be decimal or hexadecimal: write 0x${digits}, or drop the leading zeros`);
  const isHex =
    /^[\da-f]+h$/.test(digits) || (/^[\da-f]{4}$/.test(digits) && /[a-f]/.test(digits) && !/^0b[01]+$/.test(digits));
  const value = isHex
    ? Number.parseInt(digits, 16)
    : /^(0x[\da-f]+|0b[01]+|\d+)$/.test(digits)
      ? Number(digits)
      : Number.NaN;
  if (Number.isNaN(value)) throw new InputError(`"${text.slice(0, 40)}" is not a number; write it like 0x0F10 or 3856`);
  if (value > (minus ? 0x8000 : 0xffff)) throw new InputError(`${text} does not fit in 16 bits`);
  return (minus ? -value : value) & 0xffff;
}

class Collector {
  readonly values: Map<string, number> = new Map();
  readonly notes: string[] = [];

  add(name: string, text: string, fromMirror: boolean): void {
    let value = parseWord(text);
    if (name.startsWith("ADCRESULT") && (fromMirror || (value & 0xf) !== 0)) {
      if (value > 0xfff)
        throw new InputError(`${text} is no result: AdcRegs holds a code times 16, and AdcMirror a code up to 4095`);
      if (!fromMirror) this.notes.push(`${name} has low bits set, so it is taken as a code from AdcMirror.`);
      value <<= 4;
    }
    if ((this.values.get(name) ?? value) !== value)
      throw new InputError(`${name} is given twice, with different values`);
    this.values.set(name, value);
  }
}

export function readAssignments(texts: readonly string[]): GivenValues {
  const collector = new Collector();
  for (const text of texts) {
    try {
      const [, frame, given, value] = /^\s*(?:(\w+)\.)?(\w+?)(?:\.all)?\s*=(.*)$/is.exec(text) ?? [];
      if (given === undefined) throw new InputError("write it like ADCTRL1=0x0F10");
      const name = given.toUpperCase();
      if (!REGISTER_NAMES.includes(name)) {
        throw new InputError(
          `there is no such register. There are ${REGISTER_NAMES.filter((each) => !/RESULT[1-9]/.test(each))
            .join(", ")
            .replace("RESULT0", "RESULT0-15")}`,
        );
      }
      collector.add(name, value, frame?.toLowerCase() === "adcmirror");
    } catch (error) {
      throw error instanceof InputError ? new InputError(`${text.slice(0, 60)}: ${error.message}`) : error;
    }
  }
  return collector;
}

/** A value follows its register's name, or stands on a line of its own that begins with `all`, as in a tree view. */
export function readPasted(text: string, source: string): GivenValues {
  const collector = new Collector();
  let waiting: string | undefined;
  let inMirror = false;
  text.split("\n").forEach((whole, index) => {
    const line = whole.slice(0, LONGEST_LINE);
    if (/\bAdc(Regs|Mirror)\b/i.test(line)) inMirror = /AdcMirror/i.test(line);
    const names = [...line.matchAll(NAME)];
    const entries = names.map((match, i) => ({
      match,
      rest: line.slice(match.index + match[0].length, names[i + 1]?.index),
    }));
    try {
      const value = /^\W*all\b/.test(line) ? NUMBER.exec(line)?.[1] : undefined;
      if (waiting && value) collector.add(waiting, value, inMirror);
      if (value) waiting = undefined;
      for (const { match, rest } of entries) {
        if (match[3]?.toLowerCase() === ".bit") continue;
        // A description may follow the value, or stand in its place: "ADC Control 1".
        const found = NUMBER.exec(
          rest.replace(/\b(ADC|Control|Register|Sequenc\w+|Buffer|Result|Select)\b.*/i, ""),
        )?.[1];
        waiting = found ? undefined : match[2].toUpperCase();
        if (found) collector.add(match[2].toUpperCase(), found, inMirror);
      }
    } catch (error) {
      throw error instanceof InputError ? new InputError(error.message, source, index + 1) : error;
    }
  });
  if (collector.values.size === 0)
    throw new InputError("it holds no ADC register with a value, such as ADCTRL1 0x0F10", source);
  return collector;
}
