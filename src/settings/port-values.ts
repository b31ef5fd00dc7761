// What `--serial`, `--spi` and `--encoder` take.

import { formatQuantity, InputError, parseQuantity, SCI_PORTS, type SciPort } from "../core/index.ts";
import { commaList, type Quantity } from "./values.ts";

/** `A`, `b`, `SCIA` or `SCI-C`. */
export function parseSciPort(text: string): SciPort {
  const name = text.toUpperCase().replace(/^SCI[-_ ]?/, "");
  const port = SCI_PORTS.find((each) => each === name);
  if (!port) throw new InputError(`there is no serial port "${text}": they are A, B and C`);
  return port;
}

const ESCAPES = new Map(
  Object.entries({ a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, '"': 34, "'": 39, "?": 63, "\\": 92 }),
);

function escapedByte(escaped: string): number {
  const digits = /^x./.test(escaped) ? `0${escaped}` : /^[0-7]/.test(escaped) ? `0o${escaped}` : undefined;
  const byte = digits ? Number(digits) : ESCAPES.get(escaped);
  if (byte !== undefined && byte <= 0xff) return byte;
  throw new InputError(`\\${escaped} is not an escape for a byte. Write \\r, \\n or \\x1B, and \\\\ for a backslash`);
}

/**
 * A character up to U+00FF is one byte, as in the report and as YAML gives "\xFF". Any other is UTF-8.
 * Unlike C's, a `\x` takes two digits at most, so that `\x02A` is two bytes.
 */
export function serialBytes(text: string): Uint8Array {
  const encoder = new TextEncoder();
  const plain = (part: string): number[] =>
    [...part].flatMap((character) => (character <= "\xff" ? character.charCodeAt(0) : [...encoder.encode(character)]));
  const parts = text.split(/\\(x[\da-fA-F]{1,2}|[0-7]{1,3}|.?)/su);
  return Uint8Array.from(parts.flatMap((part, i) => (i % 2 === 1 ? escapedByte(part) : plain(part))));
}

export function parseSerialText(text: string): { readonly file: string } | Uint8Array {
  if (text === "file:") throw new InputError("give a file's name after file:");
  return text.startsWith("file:") ? { file: text.slice("file:".length) } : serialBytes(text);
}

/** A negative word is its two's complement. */
export function parseSpiAnswers(given: Quantity): "loopback" | number[] {
  const text = String(given).trim().toLowerCase();
  if (text === "loopback") return text;
  return text.split(/\s*,\s*|\s+/).map((word) => {
    const [, sign, digits] = /^(-?)(0x[\da-f]+|0b[01]+|\d+)$/.exec(word) ?? [];
    if (!digits) throw new InputError(`"${word}" is not a word; write loopback, or a list such as 0x1234,0x5678`);
    if (Number(digits) > (sign ? 0x8000 : 0xffff)) throw new InputError(`${word} does not fit in 16 bits`);
    return (Number(digits) * (sign ? -1 : 1)) & 0xffff;
  });
}

/** `1`, `2` or `eQEP1`. */
export function parseEqep(text: string): number {
  const [, digit] = /^(?:e?qep)?([12])$/i.exec(text.trim()) ?? [];
  if (!digit) throw new InputError(`there is no eQEP "${text}": they are 1 and 2`);
  return Number(digit);
}

export interface SteadyEncoder {
  readonly lines: number;
  /** Revolutions a second. */
  readonly speed: number;
}

/** The seconds of each unit that make a revolution at a speed of 1. */
const SPEED_UNITS: readonly (readonly [RegExp, number])[] = [
  [/rad\/s$/i, 2 * Math.PI],
  [/(rps|hz)$/i, 1],
  [/(rpm|r\/min)?$/i, 60],
];
const MOST_LINES = 2 ** 24;
/** The counter moves at most once in a cycle. */
const MOST_COUNTS = 150e6;

/** `1000,1500rpm`. */
export function parseEncoder(text: string): SteadyEncoder {
  const [count, turning, ...rest] = commaList([text]);
  if (!turning || rest.length > 0) throw new InputError("give the encoder's lines and its speed, as in 1000,1500rpm");
  const lines = Number(count);
  if (!Number.isInteger(lines) || lines < 1 || lines > MOST_LINES)
    throw new InputError(`"${count}" is not a number of lines: give a whole number from 1 to ${MOST_LINES}`);
  const [unit, seconds] = SPEED_UNITS.find(([each]) => each.test(turning)) as (typeof SPEED_UNITS)[number];
  const number = turning.replace(unit, "");
  if (!/\d\s*k?\s*$/.test(number))
    throw new InputError(`"${turning}" is not a speed; write it like 1500rpm or 157rad/s`);
  const speed = parseQuantity(number, "") / seconds;
  const counts = 4 * lines * Math.abs(speed);
  if (counts > MOST_COUNTS)
    throw new InputError(`that is counts at ${formatQuantity(counts, "Hz")}, which is faster than the chip's clock`);
  return { lines, speed };
}
