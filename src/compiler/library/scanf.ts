// sscanf's format language.

import { type Host, Varargs } from "../runtime/native.ts";
import { readString, writeChars, writeString } from "./c-strings.ts";
import type { FloatScalar } from "./define.ts";
import { parseInteger, parseReal } from "./number-text.ts";
import { storeInteger } from "./printf.ts";

const END_OF_INPUT = -1;

const DIRECTIVE = /%(\*?)(\d*)(hh|h|ll|l|L|j|z|t)?(\[\^?.[^\]]*\]|.)|./gs;
const SPACE = /[ \t-\r]/;
const BASES: Readonly<Record<string, number>> = { d: 10, u: 10, i: 0, o: 8, x: 16, X: 16, p: 16 };

/** What a conversion matched: how many chars, and how to store them. */
interface Item {
  readonly length: number;
  readonly store: (address: number) => void;
}

/** The test for a set such as `[a-z_]` or `[^,]`. */
function setOf(brackets: string): (char: string) => boolean {
  const negated = brackets[1] === "^";
  const ranges = brackets.slice(negated ? 2 : 1, -1).match(/.-.|./gs) ?? [];
  return (char) => ranges.some((range) => char >= range[0] && char <= range[range.length - 1]) !== negated;
}

function countWhile(text: string, test: (char: string) => boolean): number {
  let length = 0;
  while (length < text.length && test(text[length])) length++;
  return length;
}

function matchItem(host: Host, double: FloatScalar, text: string, size: string, letter: string): Item {
  if (letter in BASES) {
    const { value, length } = parseInteger(text, BASES[letter]);
    return { length, store: (address) => storeInteger(host, address, letter === "p" ? "l" : size, value) };
  }
  if (/^[fega]$/i.test(letter)) {
    const { value, length } = parseReal(text);
    const scalar = { l: double, L: "f64" as const }[size] ?? "f32";
    return { length, store: (address) => host.store(scalar, address, value) };
  }
  if (letter === "c") return { length: text.length, store: (address) => writeChars(host, address, text) };
  if (letter !== "s" && letter.length === 1) host.fault(`sscanf has no conversion ${JSON.stringify(`%${letter}`)}`);
  const length = countWhile(text, letter === "s" ? (char) => !SPACE.test(char) : setOf(letter));
  return { length, store: (address) => writeString(host, address, text.slice(0, length)) };
}

/** Returns the number of items stored, or EOF if the input ended before the first. */
export function scanString(host: Host, double: FloatScalar, input: number, format: number, rest: number): number {
  const whole = readString(host, input);
  const list = new Varargs(host, rest);
  let text = whole;
  let stored = 0;
  const skipSpace = (): void => {
    text = text.slice(countWhile(text, (char) => SPACE.test(char)));
  };

  for (const [directive, skip, width, size = "", letter] of readString(host, format).matchAll(DIRECTIVE)) {
    if (letter === "n") {
      if (!skip) storeInteger(host, list.next("u32"), size, BigInt(whole.length - text.length));
    } else if (letter === undefined && SPACE.test(directive)) skipSpace();
    else {
      if (letter !== undefined && letter !== "c" && letter[0] !== "[") skipSpace();
      if (text === "") return stored || END_OF_INPUT;
      if (letter === undefined || letter === "%") {
        if (text[0] !== directive[0]) break;
        text = text.slice(1);
        continue;
      }
      const item = matchItem(
        host,
        double,
        text.slice(0, Number(width) || (letter === "c" ? 1 : undefined)),
        size,
        letter,
      );
      if (item.length === 0) break;
      text = text.slice(item.length);
      if (skip) continue;
      item.store(list.next("u32"));
      stored++;
    }
  }
  return stored;
}
