// Numbers as debuggers and people write them. Those that do not show their base share one.

import { InputError } from "../core/index.ts";

export type Base = 2 | 10 | 16;

export interface Numeral {
  readonly text: string;
  /** With any sign, and without any mark of the base. */
  readonly digits: string;
  /** Absent if nothing marks it. */
  readonly base?: Base;
}

const MARKS: readonly (readonly [RegExp, Base | undefined])[] = [
  [/^(?:0x|[$#]|&h|\d*'h)([\da-f]+)u?l?$|^([\da-f]+)h$/i, 16],
  // 0B10 may as well be four hexadecimal digits.
  [/^(0b[01]{2})$/i, undefined],
  [/^(?:0b|\d*'b)([01]+)$|^([01]{4,})b$|^([01]{8,})$/i, 2],
  [/^(\d+)ul?$/i, 10],
  [/^([\da-f]+)$/i, undefined],
];

export function readNumeral(text: string): Numeral | undefined {
  const [, sign, body] = /^(-?)\+?(.*)$/s.exec(text.replace(/(?<=[\da-f])_(?=[\da-f])/gi, "")) as RegExpExecArray;
  for (const [pattern, base] of MARKS) {
    const digits = pattern.exec(body)?.slice(1).join("");
    if (digits) return { text, digits: sign + digits, base: base ?? (sign && /^\d+$/.test(digits) ? 10 : undefined) };
  }
  return undefined;
}

/** `shared` is the base of those that do not show theirs. */
export function valueIn({ digits, base }: Numeral, shared: Base): number {
  if (base === undefined && shared !== 16 && /^0b[01]{2}$/.test(digits)) return Number(digits);
  return Number.parseInt(digits, base ?? (/[a-f]/i.test(digits) ? 16 : shared));
}

/** Whether the base makes a difference to it. */
export function isOpen(numeral: Numeral): boolean {
  return valueIn(numeral, 10) !== valueIn(numeral, 16);
}

/** The one base of all the unmarked numbers, and the number that shows it if one does. */
export function settleBase(numerals: readonly Numeral[]): { base: Base; shownBy?: Numeral } {
  const bare = numerals.filter(({ base }) => base === undefined);
  const isPadded = ({ digits }: Numeral): boolean => /^0\d+$/.test(digits);
  const areWords = bare.length > 1 && bare.every(({ digits }) => digits.length === 4);
  const hex =
    bare.find((each) => /[a-f]/i.test(each.digits) && !isOpen(each)) ?? (areWords ? bare.find(isPadded) : undefined);
  const decimal = bare.find(({ digits }) => /^[1-9]\d{4}$/.test(digits));
  if (hex && decimal && bare.some((each) => each !== decimal && isOpen(each) && each.digits.length < 5))
    throw new InputError(
      `${hex.text} is hexadecimal and ${decimal.text} is decimal, so the rest could be either: write 0x before each that is hexadecimal`,
    );
  const doubtful = hex ? undefined : bare.find((each) => isPadded(each) && isOpen(each));
  if (doubtful)
    throw new InputError(
      `${doubtful.text} could be decimal or hexadecimal: write 0x${doubtful.digits}, or drop the leading zeros`,
    );
  return decimal || !hex ? { base: 10, shownBy: decimal } : { base: 16, shownBy: hex };
}
