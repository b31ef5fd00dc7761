// printf's format language, with the C28x's widths: %d takes 16 bits, %ld 32 and %lld 64.

import { type Host, Varargs } from "../runtime/native.ts";
import { readString } from "./c-strings.ts";
import type { FloatScalar } from "./define.ts";
import { floatText } from "./float-text.ts";

interface Conversion {
  readonly flags: string;
  readonly width: number;
  readonly precision?: number;
  readonly length: string;
  readonly letter: string;
}

/** A converted value. Zeros that fill the width go between `prefix` and `body`. */
interface Field {
  readonly prefix: string;
  readonly body: string;
  readonly zeroFill: boolean;
}

const CONVERSION = /%([-+ #0]*)([1-9]\d*|\*)?(?:\.(\*|\d*))?(hh|h|ll|l|L|j|z|t)?(.?)/gs;

/** printf returns the count as an int. */
const LONGEST_TEXT = 0x7fff;

/** The width of the integer that a length modifier names. char and short are as wide as int. */
function integerBits(length: string): 16 | 32 | 64 {
  if (length === "ll" || length === "j" || length === "L") return 64;
  return length === "l" || length === "z" || length === "t" ? 32 : 16;
}

export function storeInteger(host: Host, address: number, length: string, value: bigint): void {
  const bits = integerBits(length);
  if (bits === 64) host.store("i64", address, BigInt.asIntN(64, value));
  else host.store(`i${bits}`, address, Number(BigInt.asIntN(bits, value)));
}

function signOf(negative: boolean, flags: string): string {
  if (negative) return "-";
  return ["+", " "].find((sign) => flags.includes(sign)) ?? "";
}

const RADIXES: Readonly<Record<string, number>> = { d: 10, i: 10, u: 10, o: 8, x: 16, X: 16, p: 16 };

function integerField({ flags, precision, length, letter }: Conversion, list: Varargs): Field {
  const signed = letter === "d" || letter === "i";
  const value = BigInt(list.next(`${signed ? "i" : "u"}${letter === "p" ? 32 : integerBits(length)}`));
  const digits = value === 0n ? "" : (value < 0n ? -value : value).toString(RADIXES[letter]);
  const alternate = flags.includes("#");
  const body = (alternate && letter === "o" ? `0${digits}` : digits).padStart(precision ?? 1, "0");
  const hexPrefix = alternate && RADIXES[letter] === 16 && value !== 0n ? "0x" : "";
  return { prefix: signed ? signOf(value < 0n, flags) : hexPrefix, body, zeroFill: precision === undefined };
}

function floatField({ flags, precision, letter }: Conversion, value: number): Field {
  const sign = signOf(value < 0 || Object.is(value, -0), flags);
  if (!Number.isFinite(value)) return { prefix: sign, body: Number.isNaN(value) ? "nan" : "inf", zeroFill: false };
  const style = letter.toLowerCase();
  const body = floatText(Math.abs(value), style, precision, flags.includes("#"));
  return { prefix: style === "a" ? `${sign}0x` : sign, body, zeroFill: true };
}

function plainField(body: string): Field {
  return { prefix: "", body, zeroFill: false };
}

function padded({ prefix, body, zeroFill }: Field, { flags, width, letter }: Conversion): string {
  const left = flags.includes("-") || width < 0;
  const text = prefix + (zeroFill && !left && flags.includes("0") ? body.padStart(width - prefix.length, "0") : body);
  const cased = "XFEGA".includes(letter) ? text.toUpperCase() : text;
  return left ? cased.padEnd(Math.abs(width)) : cased.padStart(width);
}

function readConversion([, flags, width, precision, length, letter]: RegExpExecArray, list: Varargs): Conversion {
  const count = (text: string): number => (text === "*" ? list.next("i16") : Math.min(Number(text), LONGEST_TEXT));
  const columns = count(width ?? "");
  const digits = precision === undefined ? -1 : count(precision);
  return { flags, width: columns, precision: digits < 0 ? undefined : digits, length: length ?? "", letter };
}

/** The text for the format string at `address`, and the arguments from `rest` on. */
export function format(host: Host, double: FloatScalar, address: number, rest: number): string {
  const template = readString(host, address);
  const list = new Varargs(host, rest);
  let text = "";
  let position = 0;

  const field = (conversion: Conversion): Field | undefined => {
    const { letter, length, precision } = conversion;
    if (letter in RADIXES) return integerField(conversion, list);
    if (/[fega]/i.test(letter)) return floatField(conversion, list.next(length === "L" ? "f64" : double));
    if (letter === "c") return plainField(String.fromCharCode(list.next("u16")));
    return letter === "s" ? plainField(readString(host, list.next("u32"), precision)) : undefined;
  };

  for (const match of template.matchAll(CONVERSION)) {
    text += template.slice(position, match.index);
    position = match.index + match[0].length;
    const conversion = readConversion(match, list);
    const converted = field(conversion);
    if (converted) text += padded(converted, conversion);
    else if (conversion.letter === "%") text += "%";
    else if (conversion.letter === "n") storeInteger(host, list.next("u32"), conversion.length, BigInt(text.length));
    else {
      host.note("undefined", "printf", `C has no conversion ${JSON.stringify(match[0])}; it is printed as it stands.`);
      text += match[0];
    }
    if (text.length > LONGEST_TEXT) host.fault(`one printf makes more than ${LONGEST_TEXT} characters`);
  }
  return text + template.slice(position);
}
