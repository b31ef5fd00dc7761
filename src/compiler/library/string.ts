// <string.h> and <ctype.h>. Sizes count 16-bit words, and every access goes through the bus.

import type { Host } from "../runtime/native.ts";
import { readString, writeChars, writeString } from "./c-strings.ts";
import { declare, define, type LibraryFunction } from "./define.ts";

const CALL_CYCLES = 14;
const COPY_CYCLES_PER_WORD = 2;
/** A load, a test and a branch. */
const SCAN_CYCLES_PER_CHAR = 8;
const NO_LIMIT = Number.POSITIVE_INFINITY;

/** Time passes word by word, so a copy of the result registers can straddle a conversion, as on the chip. */
function copyWord(host: Host, to: number, from: number): void {
  host.store("u16", to, host.load("u16", from));
  host.spend(COPY_CYCLES_PER_WORD);
}

export function copyWords(host: Host, to: number, from: number, count: number): number {
  for (let i = 0; i < count; i++) copyWord(host, to + i, from + i);
  return to;
}

function moveWords(host: Host, to: number, from: number, count: number): number {
  if (to <= from || to >= from + count) return copyWords(host, to, from, count);
  for (let i = count - 1; i >= 0; i--) copyWord(host, to + i, from + i);
  return to;
}

export function fillWords(host: Host, to: number, word: number, count: number): number {
  for (let i = 0; i < count; i++) {
    host.store("u16", to + i, word);
    host.spend(1);
  }
  return to;
}

function scan(host: Host, address: number, limit: number = NO_LIMIT): string {
  const text = readString(host, address, limit);
  host.spend(text.length * SCAN_CYCLES_PER_CHAR);
  return text;
}

function compare(host: Host, a: number, b: number, count: number, kind: "words" | "string" | "any-case"): number {
  for (let i = 0; i < count; i++) {
    host.spend(SCAN_CYCLES_PER_CHAR);
    const [left, right] = [host.load("u16", a + i), host.load("u16", b + i)];
    const difference = kind === "any-case" ? toLower(left) - toLower(right) : left - right;
    // The difference of two 16-bit chars can overflow an int.
    if (difference !== 0) return Math.max(-0x7fff, Math.min(0x7fff, difference));
    if (left === 0 && kind !== "words") break;
  }
  return 0;
}

function pointerInto(address: number, index: number): number {
  return index < 0 ? 0 : address + index;
}

/** How many chars at `address` are in, or not in, the string at `set`. */
function span(host: Host, address: number, set: number, inside: boolean): number {
  const members = readString(host, set);
  for (let length = 0; ; length++) {
    host.spend(SCAN_CYCLES_PER_CHAR);
    const word = host.load("u16", address + length);
    if (word === 0 || members.includes(String.fromCharCode(word)) !== inside) return length;
  }
}

const tokeniser = (): { rest: number } => ({ rest: 0 });

function nextToken(host: Host, address: number, separators: number): number {
  const state = host.state(tokeniser);
  const from = address || state.rest;
  if (from === 0) return 0;
  const start = from + span(host, from, separators, true);
  const end = start + span(host, start, separators, false);
  state.rest = host.load("u16", end) === 0 ? 0 : end + 1;
  if (state.rest !== 0) host.store("u16", end, 0);
  return end > start ? start : 0;
}

function append(host: Host, to: number, from: number, limit: number = NO_LIMIT): number {
  writeString(host, to + scan(host, to).length, scan(host, from, limit));
  return to;
}

export function stringFunctions(): LibraryFunction[] {
  const cycles = CALL_CYCLES;
  return [
    define("void *memcpy(void *, const void *, size_t)", cycles, copyWords),
    define("void *memmove(void *, const void *, size_t)", cycles, moveWords),
    define("void *memset(void *, int, size_t)", cycles, fillWords),
    define("int memcmp(const void *, const void *, size_t)", cycles, (host, a, b, n) =>
      compare(host, a, b, n, "words"),
    ),
    define("void *memchr(const void *, int, size_t)", cycles, (host, address, wanted, count) => {
      for (let i = 0; i < count; i++) {
        host.spend(SCAN_CYCLES_PER_CHAR);
        if (host.load("i16", address + i) === wanted) return address + i;
      }
      return 0;
    }),
    define("size_t strlen(const char *)", cycles, (host, address) => scan(host, address).length),
    define("size_t strnlen(const char *, size_t)", cycles, (host, address, n) => scan(host, address, n).length),
    define("char *strcpy(char *, const char *)", cycles, (host, to, from) => {
      writeString(host, to, scan(host, from));
      return to;
    }),
    define("char *strncpy(char *, const char *, size_t)", cycles, (host, to, from, count) => {
      const text = scan(host, from, count);
      writeChars(host, to, text);
      fillWords(host, to + text.length, 0, count - text.length);
      return to;
    }),
    define("char *strcat(char *, const char *)", cycles, append),
    define("char *strncat(char *, const char *, size_t)", cycles, append),
    ...["strcmp", "strcoll"].map((name) =>
      define(`int ${name}(const char *, const char *)`, cycles, (host, a, b) =>
        compare(host, a, b, NO_LIMIT, "string"),
      ),
    ),
    define("int strncmp(const char *, const char *, size_t)", cycles, (host, a, b, n) =>
      compare(host, a, b, n, "string"),
    ),
    define("int strcasecmp(const char *, const char *)", cycles, (host, a, b) =>
      compare(host, a, b, NO_LIMIT, "any-case"),
    ),
    define("int strncasecmp(const char *, const char *, size_t)", cycles, (host, a, b, n) =>
      compare(host, a, b, n, "any-case"),
    ),
    define("char *strchr(const char *, int)", cycles, (host, address, wanted) =>
      pointerInto(address, `${scan(host, address)}\0`.indexOf(String.fromCharCode(wanted))),
    ),
    define("char *strrchr(const char *, int)", cycles, (host, address, wanted) =>
      pointerInto(address, `${scan(host, address)}\0`.lastIndexOf(String.fromCharCode(wanted))),
    ),
    define("char *strstr(const char *, const char *)", cycles, (host, address, wanted) =>
      pointerInto(address, scan(host, address).indexOf(readString(host, wanted))),
    ),
    define("size_t strspn(const char *, const char *)", cycles, (host, text, set) => span(host, text, set, true)),
    define("size_t strcspn(const char *, const char *)", cycles, (host, text, set) => span(host, text, set, false)),
    define("char *strpbrk(const char *, const char *)", cycles, (host, address, set) => {
      const found = address + span(host, address, set, false);
      return host.load("u16", found) === 0 ? 0 : found;
    }),
    define("char *strtok(char *, const char *)", cycles, nextToken),
    declare("char *strdup(const char *)"),
    declare("char *strerror(int)"),
  ];
}

const CLASSES: Readonly<Record<string, RegExp>> = {
  alnum: /[0-9A-Za-z]/,
  alpha: /[A-Za-z]/,
  ascii: /[^\x80-\uffff]/,
  blank: /[ \t]/,
  cntrl: /[^ -~\x80-\uffff]/,
  digit: /[0-9]/,
  graph: /[!-~]/,
  lower: /[a-z]/,
  print: /[ -~]/,
  punct: /[!-/:-@[-`{-~]/,
  space: /[ \t-\r]/,
  upper: /[A-Z]/,
  xdigit: /[0-9A-Fa-f]/,
};

const CASE_BIT = 0x20;

function isIn(members: RegExp, char: number): boolean {
  return members.test(String.fromCharCode(char));
}

function toLower(char: number): number {
  return isIn(CLASSES.upper, char) ? char + CASE_BIT : char;
}

export function ctypeFunctions(): LibraryFunction[] {
  return [
    ...Object.entries(CLASSES).map(([name, members]) =>
      define(`int is${name}(int)`, 6, (_, char) => Number(isIn(members, char))),
    ),
    define("int tolower(int)", CALL_CYCLES, (_, char) => toLower(char)),
    define("int toupper(int)", CALL_CYCLES, (_, char) => (isIn(CLASSES.lower, char) ? char - CASE_BIT : char)),
    define("int toascii(int)", 1, (_, char) => char & 0x7f),
  ];
}
