// The registers that `decode` takes, and finding one of them, or one of their fields, in a row of text.

import { ADC_REGS, type Field, FRAMES, type Register, SYS_CTRL_REGS } from "../registers/index.ts";

export const REGISTERS: Readonly<Record<string, Register>> = {
  HISPCP: SYS_CTRL_REGS.members.HISPCP,
  ...ADC_REGS.members,
};
export const REGISTER_NAMES: readonly string[] = Object.keys(REGISTERS);
/** Fields whose names also turn up in descriptions. They count only under their register. */
const COMMON_WORDS = ["RESET", "HSPCLK"];
export const FIELD_NAMES: readonly string[] = Object.values(REGISTERS)
  .flatMap(({ fields }) => Object.keys(fields))
  .filter((name) => !COMMON_WORDS.includes(name));

export interface Subject {
  readonly register: string;
  readonly field?: string;
  /** Of a result, where that is known: it is AdcMirror's, and so right-justified. */
  readonly mirror?: boolean;
}

export const isResult = (name: string): boolean => name.startsWith("ADCRESULT");

export function fieldOf({ register, field }: Subject): Field | undefined {
  return field === undefined ? undefined : REGISTERS[register].fields[field];
}

export function addressOf({ register, mirror }: Subject): number {
  if (mirror && isResult(register)) return FRAMES.AdcMirror.base + Number(register.slice("ADCRESULT".length));
  return (register === "HISPCP" ? FRAMES.SysCtrlRegs : FRAMES.AdcRegs).base + REGISTERS[register].offset;
}

const SUBJECTS: ReadonlyMap<number, Subject> = new Map(
  [true, false].flatMap((mirror) =>
    REGISTER_NAMES.map((register) => [addressOf({ register, mirror }), { register, mirror }]),
  ),
);

export function subjectAt(address: number): Subject | undefined {
  return SUBJECTS.get(address);
}

/** With any prefix, as in `AdcRegs.ADCTRL1` and `ADC_ADCTRL1`. */
const PREFIX = String.raw`(?:\w{1,20}(?:[._]|->))?`;
export const REGISTER = String.raw`${PREFIX}(?:${REGISTER_NAMES.join("|")})(?!\w)`;
const QUALIFIED = new RegExp(
  String.raw`(?<![\w.])${PREFIX}(${REGISTER_NAMES.join("|")})(?!\w)(?:\.all\b|(?:\.bit)?\.(?!bit\b)([a-z]\w*)|\.bit\b)?`,
  "i",
);

/** A field's name alone. */
function bareField(word: string, above: string | undefined): Subject | undefined {
  const field = word.toUpperCase();
  const register = REGISTER_NAMES.find((name) => Object.hasOwn(REGISTERS[name].fields, field));
  const isWord = COMMON_WORDS.includes(field);
  return register && (!isWord || (register === above && word === field)) ? { register, field } : undefined;
}

/** What the row speaks of, and the text after that. `above` is the last register named. */
export function findSubject(row: string, above: string | undefined): { subject: Subject; rest: string } | undefined {
  const [lead = "", word = ""] = /^(?:\(x\)=)?\W*(?:bit\.)?(\w+)/.exec(row) ?? [];
  const field = bareField(word, above);
  if (field) return { subject: field, rest: row.slice(lead.length) };
  const match = QUALIFIED.exec(row);
  if (!match) return undefined;
  const subject = { register: match[1].toUpperCase(), field: match[2]?.toUpperCase() };
  const isKnown = subject.field === undefined || Object.hasOwn(REGISTERS[subject.register].fields, subject.field);
  return isKnown ? { subject, rest: row.slice(match.index + match[0].length) } : undefined;
}
