// TI's COFF (SPRAAO8).

import { Bytes, Damaged, wordsOf } from "./bytes.ts";
import { BINARY_LIMITS, type Image, type LinkSymbol, NOT_LINKED, type Section, Unusable } from "./image.ts";

export const COFF_VERSION = 0xc2;
export const C28X = 0x9d;
export const EXECUTABLE = 0x2;
export const FLAG = { DSECT: 0x1, NOLOAD: 0x2, COPY: 0x10, TEXT: 0x20 } as const;
export const STORAGE = { EXTERNAL: 2, STATIC: 3, LABEL: 6 } as const;
export const SYMBOL_BYTES = 18;
const ABSOLUTE = 0xffff;

const TARGETS: Readonly<Record<number, string>> = {
  151: "TMS470",
  152: "C5400",
  153: "C6000",
  156: "C5500",
  160: "MSP430",
  161: "C5500+",
};

/** Eight characters, or a zero and an offset into the strings. */
function readName(bytes: Bytes, strings: number): string {
  const field = new Bytes(bytes.take(8));
  return field.from(0).u32() === 0 ? bytes.from(strings + field.from(4).u32()).text() : field.text();
}

/** The records of `.cinit` (SPRU514E, 7.8.2). A negative count has a 32-bit address. */
function* recordsOf(table: Uint16Array): Generator<Image["presets"][number]> {
  for (let at = 0; at < table.length && table[at] !== 0; ) {
    const count = (table[at] << 16) >> 16;
    const address = table[at + 1] + (count < 0 ? 0x10000 * table[at + 2] : 0);
    const start = at + (count < 0 ? 3 : 2);
    at = start + Math.abs(count);
    if (at > table.length) throw new Damaged();
    yield { address, words: table.subarray(start, at) };
  }
}

export function readCoff(data: Uint8Array): Image {
  const bytes = new Bytes(data, 2);
  const [count, , symbolsAt, symbolCount] = [bytes.u16(), bytes.u32(), bytes.u32(), bytes.u32()];
  const [optionalBytes, fileFlags, target] = [bytes.u16(), bytes.u16(), bytes.u16()];
  if (target !== C28X)
    throw new Unusable(
      `this program is for ${TARGETS[target] ? `a ${TARGETS[target]}` : "another processor"}, not a C28x`,
    );
  if (!(fileFlags & EXECUTABLE) || optionalBytes < 20) throw new Unusable(NOT_LINKED);
  if (symbolCount > BINARY_LIMITS.symbols) throw new Unusable(`it has more than ${BINARY_LIMITS.symbols} symbols`);
  const entry = new Bytes(bytes.take(optionalBytes), 16).u32();
  const strings = symbolsAt + SYMBOL_BYTES * symbolCount;
  // The strings come last, and begin with their length.
  if (symbolCount > 0 && strings !== data.length) bytes.from(strings).take(bytes.from(strings).u32());

  const debug = new Map<string, Uint8Array>();
  const numbered: (Section | undefined)[] = [undefined];
  let table: Uint16Array | undefined;
  let loaded = 0;
  for (let i = 0; i < count; i++) {
    const name = readName(bytes, strings);
    // TI's "physical" address is where it runs, and the "virtual" one where it is loaded.
    const [run, load, size, offset] = [bytes.u32(), bytes.u32(), bytes.u32(), bytes.u32()];
    const flags = new Bytes(bytes.take(24), 16).u32();
    const content = (): Uint16Array => {
      loaded += size;
      if (loaded > BINARY_LIMITS.words) throw new Damaged();
      return wordsOf(bytes.from(offset).take(2 * size));
    };
    if (name.startsWith(".debug_")) debug.set(name, bytes.from(offset).take(size));
    if (name === ".cinit" && flags & FLAG.COPY && offset !== 0) table = content();
    const words = offset !== 0 && !(flags & (FLAG.DSECT | FLAG.NOLOAD | FLAG.COPY)) ? content() : undefined;
    const isPlaced = size > 0 && !(flags & (FLAG.DSECT | FLAG.COPY));
    numbered.push(isPlaced ? { name, run, load, size, words, code: (flags & FLAG.TEXT) !== 0 } : undefined);
  }

  const symbols: LinkSymbol[] = [];
  for (bytes.at = symbolsAt; bytes.at < strings; ) {
    const [name, value, number, , storage] = [
      readName(bytes, strings),
      bytes.u32(),
      bytes.u16(),
      bytes.u16(),
      bytes.u8(),
    ];
    bytes.take(SYMBOL_BYTES * bytes.u8());
    const external = storage === STORAGE.EXTERNAL;
    const section = numbered[number];
    const isLocal = storage === STORAGE.STATIC || storage === STORAGE.LABEL;
    if (external ? number !== 0 : isLocal && number !== ABSOLUTE && section)
      symbols.push({ name, value, external, section });
  }
  const sections = numbered.filter((section) => section !== undefined);
  return { format: "COFF", entry, sections, symbols, presets: table ? [...recordsOf(table)] : [], debug };
}
