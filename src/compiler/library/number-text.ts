// Reads the number at the start of a string, as strtol, strtod and sscanf do.

/** `length` counts the leading white space too, and is 0 if there is no number. */
export interface Parsed<T> {
  readonly value: T;
  readonly length: number;
}

const SIGN = /^[ \t-\r]*([+-]?)/;

/** Past any C integer, which keeps a long run of digits cheap. */
const HUGE = 2n ** 80n;

/** Base 0 goes by the prefix: `0x`, `0` or none. */
export function parseInteger(text: string, base: number): Parsed<bigint> {
  const [lead, sign] = SIGN.exec(text) as RegExpExecArray;
  const hexPrefix = (base === 0 || base === 16) && /^0x[\da-f]/i.test(text.slice(lead.length));
  const start = lead.length + (hexPrefix ? 2 : 0);
  const radix = hexPrefix ? 16 : base || (text[start] === "0" ? 8 : 10);
  let value = 0n;
  let end = start;
  for (; end < text.length; end++) {
    const digit = Number.parseInt(text[end], radix);
    if (Number.isNaN(digit)) break;
    if (value < HUGE) value = value * BigInt(radix) + BigInt(digit);
  }
  return { value: sign === "-" ? -value : value, length: end > start ? end : 0 };
}

const HEXADECIMAL = /^0x(?=\.?[\da-f])([\da-f]*)(?:\.([\da-f]*))?(?:p([+-]?\d+))?/i;
const DECIMAL = /^(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?/i;
const NOT_FINITE = /^(?:(inf)(?:inity)?|nan)/i;

function parseMagnitude(text: string): Parsed<number> {
  const hexadecimal = HEXADECIMAL.exec(text);
  if (hexadecimal) {
    const [all, whole, fraction = "", power = "0"] = hexadecimal;
    const mantissa = Number.parseInt(whole + fraction, 16);
    return { value: mantissa && mantissa * 2 ** (Number(power) - 4 * fraction.length), length: all.length };
  }
  const word = NOT_FINITE.exec(text);
  if (word) return { value: word[1] ? Number.POSITIVE_INFINITY : Number.NaN, length: word[0].length };
  const decimal = DECIMAL.exec(text)?.[0] ?? "";
  return { value: Number(decimal), length: decimal.length };
}

export function parseReal(text: string): Parsed<number> {
  const [lead, sign] = SIGN.exec(text) as RegExpExecArray;
  const { value, length } = parseMagnitude(text.slice(lead.length));
  return length === 0 ? { value: 0, length } : { value: sign === "-" ? -value : value, length: lead.length + length };
}
