// Register values as people give them: NAME=VALUE, or pasted text.

import { formatHex, InputError } from "../core/index.ts";
import { ADC_REGS, maskOf } from "../registers/index.ts";
import { fieldOf, isResult, REGISTER_NAMES, REGISTERS } from "./names.ts";
import { type Base, isOpen, settleBase, valueIn } from "./numbers.ts";
import { type Entry, NO_REGISTER, type Row, readRows, type SkippedRow } from "./rows.ts";

export interface GivenValues {
  /** Results are left-justified here, wherever they came from. Bits that were not given have their reset values. */
  readonly values: ReadonlyMap<string, number>;
  /** The bits of each that were given. */
  readonly known: ReadonlyMap<string, number>;
  readonly skipped: readonly SkippedRow[];
  readonly notes: readonly string[];
}

/** Makes the error for a row, or for the whole text. */
type Blame = (problem: string, row?: Row) => InputError;

const WORD = 0xffff;
const { RESET } = ADC_REGS.members.ADCTRL1.fields;

class Collector {
  readonly values: Map<string, number> = new Map();
  readonly known: Map<string, number> = new Map();
  readonly notes: Set<string> = new Set();
  private readonly base: Base;
  /** Whether the results of no stated frame are AdcMirror's. */
  private readonly areCodes: boolean;

  constructor(
    entries: readonly Entry[],
    private readonly blame: Blame,
  ) {
    this.base = this.settle(entries.filter(({ field }) => field === undefined));
    const results = entries.filter(({ register, mirror }) => isResult(register) && !mirror);
    const sizes = results.map(({ value }) => valueIn(value, this.base));
    const odd = sizes.findIndex((size) => size & 0xf);
    this.areCodes = odd >= 0;
    if (this.areCodes)
      this.notes.add(`${results[odd].register} has low bits set, so the results are taken as codes from AdcMirror.`);
    else if (
      results.some(({ mirror }, i) => mirror === undefined && sizes[i] > 0) &&
      sizes.every((size) => size <= 0xfff)
    )
      this.notes.add(
        "The results are taken as AdcRegs holds them, times 16. If they are codes, write AdcMirror.ADCRESULTn.",
      );
    for (const entry of entries) this.add(entry);
  }

  private settle(entries: readonly Entry[]): Base {
    const open = entries.filter(({ value }) => isOpen(value));
    try {
      const { base, shownBy } = settleBase(entries.map(({ value }) => value));
      const isPlain =
        base === 10 &&
        (shownBy || open.every(({ register, value }) => isResult(register) || value.digits.length !== 4));
      if (open.length > 0 && !isPlain) {
        const how = shownBy ? `hexadecimal, going by ${shownBy.text}` : "decimal: write 0x before any that is not";
        this.notes.add(`Numbers that do not show their base, such as ${open[0].value.text}, are read as ${how}.`);
      }
      return base;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw this.blame(
        error.reason,
        entries.find(({ value }) => error.reason.startsWith(`${value.text} `)),
      );
    }
  }

  /** The entry's bits in their place, and their mask. */
  private bitsOf(entry: Entry): [bits: number, mask: number] {
    const { register, value, operator, mirror } = entry;
    const field = fieldOf(entry);
    const width = field?.width ?? 16;
    const number = valueIn(value, this.base);
    // A mask such as ~0x8000 is negative.
    if (number >= 2 ** width || number < -(2 ** (operator ? width : width - 1))) {
      const problem = `${value.text} does not fit in ${field ? `${entry.field}'s ` : ""}${width} bit${width > 1 ? "s" : ""}`;
      if (!operator) throw this.blame(problem, entry);
      this.notes.add(`On line ${entry.line}, ${problem}, so its upper bits are lost.`);
    }
    if (field) return [field.put(0, number), field.mask];
    if (!isResult(register) || !(mirror || this.areCodes)) return [number & WORD, WORD];
    if (number > 0xfff || number < 0) {
      const rule = "AdcRegs holds a code times 16, and AdcMirror a code up to 4095";
      throw this.blame(
        `${value.text} ${mirror || number & 0xf ? "is no result" : "does not go with the other results"}: ${rule}`,
        entry,
      );
    }
    return [number << 4, WORD];
  }

  private add(entry: Entry): void {
    const { register, field, operator, line } = entry;
    const table = REGISTERS[register];
    const [bits, mask] = this.bitsOf(entry);
    const known = this.known.get(register) ?? 0;
    // A strobe that an earlier statement wrote has gone by the next.
    const before = (this.values.get(register) ?? table.reset ?? 0) & ~(operator ? maskOf(table, "strobe") : 0);
    const made = { "|=": before | bits, "&=": before & bits, "^=": before ^ bits }[operator ?? ""] ?? bits;
    const value = (before & ~mask) | (made & mask);
    if ((value ^ before) & known & ~maskOf(table, "strobe")) {
      if (!operator && !field) throw this.blame(`${register} is given twice, with different values`, entry);
      this.notes.add(
        `Line ${line} changes ${register} from ${formatHex(before)} to ${formatHex(value)}, and the later value counts.`,
      );
    }
    this.values.set(register, value);
    this.known.set(register, known | (mask & ({ "|=": bits, "&=": ~bits, "^=": 0 }[operator ?? ""] ?? WORD)));
    if (operator && register === "ADCTRL1" && RESET.isSet(value)) this.reset(line);
  }

  private reset(line: number): void {
    const lost = [...this.values.keys()].filter((name) => name !== "HISPCP" && name !== "ADCTRL1");
    if (lost.length > 0)
      this.notes.add(`Line ${line} resets the ADC, which undoes what was written to ${lost.join(", ")}.`);
    for (const name of lost) for (const map of [this.values, this.known]) map.delete(name);
    this.values.set("ADCTRL1", 0);
    this.known.set("ADCTRL1", 0);
  }
}

function collect(entries: readonly Entry[], skipped: readonly SkippedRow[], blame: Blame): GivenValues {
  const { values, known, notes } = new Collector(entries, blame);
  return { values, known, skipped, notes: [...notes] };
}

/** Typed arguments: nothing is skipped, and only numbers of four digits can be hexadecimal without a mark. */
export function readAssignments(texts: readonly string[]): GivenValues {
  const blame: Blame = (problem, row) => new InputError(row ? `${row.text.slice(0, 60)}: ${problem}` : problem);
  // A shell cuts at the blanks in ADCTRL1 = 0x0F10.
  const { entries, skipped } = readRows(texts.join(texts.every((text) => /.=./.test(text)) ? "\n" : " "));
  const [first] = skipped;
  if (first?.reason === NO_REGISTER || (!first && entries.length === 0)) {
    const names = REGISTER_NAMES.filter((name) => !/RESULT[1-9]/.test(name)).join(", ");
    throw blame(
      `there is no such register, field or file. The registers are ${names.replace("RESULT0", "RESULT0-15")}`,
      first,
    );
  }
  if (first) throw blame(`${first.reason}; write it like ADCTRL1=0x0F10`, first);
  const typed = (entry: Entry): Entry =>
    !entry.value.base && /^[1-9](\d{0,2}|\d{4,})$/.test(entry.value.digits)
      ? { ...entry, value: { ...entry.value, base: 10 } }
      : entry;
  return collect(entries.map(typed), [], blame);
}

/** Text from a debugger's views, a dump of memory, or lines of C. `source` names it in errors. */
export function readPasted(text: string, source: string): GivenValues {
  const { entries, skipped } = readRows(text);
  if (entries.length > 0)
    return collect(entries, skipped, (problem, row) => new InputError(problem, source, row?.line));
  const problem = "it holds no ADC register with a value, such as ADCTRL1 0x0F10";
  const nearest = skipped.find(({ reason }) => reason !== NO_REGISTER);
  if (!nearest) throw new InputError(problem, source);
  throw new InputError(
    `${problem}. "${nearest.text.slice(0, 60)}" is skipped: ${nearest.reason}`,
    source,
    nearest.line,
  );
}
