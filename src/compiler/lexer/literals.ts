/** The values of number, character and string tokens. */
import type { Reporter } from "../diagnostics/reporter.ts";
import type { Token } from "./token.ts";

export interface IntegerLiteral {
  readonly value: bigint;
  readonly decimal: boolean;
  readonly unsigned: boolean;
  /** How many `L`s the suffix has. */
  readonly longs: number;
}

export interface FloatLiteral {
  readonly double: number;
  readonly single: number;
  readonly suffix: "" | "f" | "l";
}

const INTEGER = /^(0x[\da-f]+|0b[01]+|0[0-7]*|[1-9]\d*)(u?)(l{0,2})(u?)$/;
const DECIMAL_FLOAT = /^(?=\d*[.e])(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?([fl]?)$/;
const HEX_FLOAT = /^0x(?=\.?[\da-f])([\da-f]*)(?:\.([\da-f]*))?p([+-]?\d+)([fl]?)$/;
const LONGEST_NUMBER = 1_000;
/** Beyond this power of 2 or of 10, every number of that length is zero or infinite. */
const LARGEST_EXPONENT = 10_000;

export function readInteger(token: Token, report: Reporter): IntegerLiteral | undefined {
  const match = token.text.length > LONGEST_NUMBER ? null : INTEGER.exec(token.text.toLowerCase());
  if (!match || (match[2] && match[4])) return undefined;
  const digits = match[1];
  const value = BigInt(/^0\d/.test(digits) ? `0o${digits}` : digits);
  if (value >> 64n) report.fail(token.place, `${token.text} does not fit in 64 bits`);
  return { value, decimal: digits[0] !== "0", unsigned: Boolean(match[2] || match[4]), longs: match[3].length };
}

export function readFloat(token: Token): FloatLiteral | undefined {
  if (token.text.length > LONGEST_NUMBER) return undefined;
  const text = token.text.toLowerCase();
  const hex = HEX_FLOAT.exec(text);
  const match = hex ?? DECIMAL_FLOAT.exec(text);
  if (!match) return undefined;
  const [, whole, fraction = "", written = "0"] = match;
  const suffix = match[4] as FloatLiteral["suffix"];
  const digits = BigInt(`${hex ? "0x" : ""}${whole}${fraction}`);
  const exponent = Number(written) - fraction.length * (hex ? 4 : 1);
  const scale = (hex ? 2n : 10n) ** BigInt(Math.min(Math.abs(exponent), LARGEST_EXPONENT));
  const [numerator, denominator] = exponent < 0 ? [digits, scale] : [digits * scale, 1n];
  const double = hex ? quotient(numerator, denominator, 60) : Number(`${whole}.${fraction}0e${written}`);
  return { double, single: nearestSingle(numerator, denominator), suffix };
}

/** Rounds once. Going by way of a double would round twice, and now and then differ in the last bit. */
export function nearestSingle(numerator: bigint, denominator: bigint = 1n): number {
  return numerator < 0n ? -nearestSingle(-numerator, denominator) : Math.fround(quotient(numerator, denominator, 40));
}

/** About `bits` bits of the quotient, the last of them set if any were lost, so that it rounds as the exact one. */
function quotient(numerator: bigint, denominator: bigint, bits: number): number {
  if (numerator === 0n) return 0;
  const shift = bits + 4 * (denominator.toString(16).length - numerator.toString(16).length);
  const top = shift > 0 ? numerator << BigInt(shift) : numerator;
  const bottom = shift < 0 ? denominator << BigInt(-shift) : denominator;
  const half = shift >> 1;
  return Number((top / bottom) | (top % bottom ? 1n : 0n)) * 2 ** -half * 2 ** (half - shift);
}

const ESCAPES: ReadonlyMap<string, number> = new Map(
  Object.entries({ a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, e: 27, '"': 34, "'": 39, "?": 63, "\\": 92 }),
);
const ELEMENT = /\\(?:([0-7]{1,3})|x([\da-fA-F]+)|u([\da-fA-F]{4})|U([\da-fA-F]{8})|([\s\S]))|[\s\S]/gu;

/** `L`, `u`, `U`, or nothing for an ordinary literal. */
export function widePrefix(token: Token): string {
  return /^[LuU](?=["'])/.exec(token.text)?.[0] ?? "";
}

/** The characters between the quotes. An ordinary literal holds UTF-8, one byte to a 16-bit `char`. */
export function readCharacters(token: Token, wide: boolean, report: Reporter): number[] {
  const body = token.text.slice(token.text.search(/["']/) + 1, -1);
  const codes: number[] = [];
  for (const [text, octal, hex, short, long, escaped] of body.matchAll(ELEMENT)) {
    const known = ESCAPES.get(escaped);
    if (octal) codes.push(Number.parseInt(octal, 8));
    else if (hex) codes.push(Number.parseInt(hex.slice(-8), 16));
    else if (known !== undefined) codes.push(known);
    else {
      if (escaped) report.warning(token.place, `unknown escape sequence '${text}'`);
      const point = short || long ? Number.parseInt(short || long, 16) : ((escaped ?? text).codePointAt(0) ?? 0);
      if (wide || point < 0x80) codes.push(point);
      else codes.push(...utf8(point));
    }
  }
  return codes;
}

function utf8(point: number): number[] {
  const tail = (shift: number): number => 0x80 | ((point >> shift) & 0x3f);
  if (point < 0x800) return [0xc0 | (point >> 6), tail(0)];
  if (point < 0x10000) return [0xe0 | (point >> 12), tail(6), tail(0)];
  return [0xf0 | ((point >> 18) & 7), tail(12), tail(6), tail(0)];
}

/** The text of a string that the compiler itself reads: a section's name, or assembly. */
export function readText(token: Token, report: Reporter): string {
  return readCharacters(token, true, report)
    .map((code) => String.fromCharCode(code))
    .join("");
}

/** The value of a character constant, before it is cut to its type. */
export function readCharacter(token: Token, report: Reporter): bigint {
  const codes = readCharacters(token, widePrefix(token) !== "", report);
  if (codes.length === 0) report.fail(token.place, "a character constant cannot be empty");
  if (codes.length > 1) {
    report.warning(token.place, `${token.text} has several characters, but an int holds only the last`);
  }
  return BigInt(codes[codes.length - 1]);
}
