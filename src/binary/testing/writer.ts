// Writes linked files for tests, as TI's linker lays them out.

import { C28X, COFF_VERSION, EXECUTABLE, FLAG, STORAGE, SYMBOL_BYTES } from "../file/coff.ts";
import { ELF_MAGIC, EM_TI_C2000 } from "../file/elf.ts";

export interface TestSection {
  readonly name: string;
  readonly run: number;
  readonly load?: number;
  /** A number of words only takes room. */
  readonly words: ArrayLike<number> | number;
  readonly flags?: number;
}

export interface TestFile {
  readonly entry: number;
  readonly sections: readonly TestSection[];
  /** As COFF spells them. */
  readonly symbols: Readonly<Record<string, number>>;
  readonly debug?: Readonly<Record<string, readonly number[]>>;
}

export const u16 = (value: number): number[] => [value & 255, (value >> 8) & 255];
export const u32 = (value: number): number[] => [...u16(value), ...u16(value >> 16)];
export const text = (string: string): number[] => [...new TextEncoder().encode(string), 0];

const sizeOf = ({ words }: TestSection): number => (typeof words === "number" ? words : words.length);
const bytesOf = ({ words }: TestSection): number[] => (typeof words === "number" ? [] : Array.from(words).flatMap(u16));
const numberAt = (sections: readonly TestSection[], address: number): number =>
  sections.findIndex(
    (each) => !((each.flags ?? 0) & FLAG.COPY) && address >= each.run && address < each.run + sizeOf(each),
  ) + 1;

/** Adds bytes to a growing area, and gives their offset. */
function appender(area: number[], base: number): (bytes: readonly number[]) => number {
  return (bytes) => {
    const offset = base + area.length;
    for (const byte of bytes) area.push(byte);
    return offset;
  };
}

export function writeCoff({ entry, sections, symbols, debug = {} }: TestFile): Uint8Array {
  const count = sections.length + Object.keys(debug).length;
  const [data, strings]: number[][] = [[], []];
  const [addData, addString] = [appender(data, 50 + 48 * count), appender(strings, 4)];
  const nameOf = (name: string): number[] =>
    name.length > 8 ? [...u32(0), ...u32(addString(text(name)))] : [...text(name), ...Array(8).fill(0)].slice(0, 8);
  const header = (
    name: string,
    run: number,
    load: number,
    size: number,
    bytes: readonly number[],
    flags: number,
  ): number[] => [
    ...nameOf(name),
    ...[run, load, size, bytes.length > 0 ? addData(bytes) : 0, 0, 0, 0, 0, flags, 0].flatMap(u32),
  ];
  const headers = [
    ...sections.flatMap((each) =>
      header(each.name, each.run, each.load ?? each.run, sizeOf(each), bytesOf(each), each.flags ?? 0),
    ),
    ...Object.entries(debug).flatMap(([name, bytes]) => header(name, 0, 0, bytes.length, bytes, FLAG.COPY)),
  ];
  const table = Object.entries(symbols).flatMap(([name, value]) => [
    ...[...nameOf(name), ...u32(value), ...u16(numberAt(sections, value) || -1)],
    ...[0, 0, STORAGE.EXTERNAL, 0],
  ]);
  return Uint8Array.from([
    ...[...u16(COFF_VERSION), ...u16(count), ...[0, addData([]), table.length / SYMBOL_BYTES].flatMap(u32)],
    ...[28, EXECUTABLE, C28X, 0x108, 0].flatMap(u16),
    ...[0, 0, 0, entry, 0, 0].flatMap(u32),
    ...[headers, data, table, u32(4 + strings.length), strings].flat(),
  ]);
}

export function writeElf({ entry, sections, symbols, debug = {} }: TestFile): Uint8Array {
  const [data, strings]: number[][] = [[], [0]];
  const [addData, addString] = [appender(data, 52), appender(strings, 0)];
  const segments: number[][] = [];
  const header = (
    name: string,
    type: number,
    flags: number,
    run: number,
    offset: number,
    size: number,
    link: number = 0,
  ): number[] => [addString(text(name)), type, flags, run, offset, size, link, 0, 0, 0].flatMap(u32);
  const headers = sections.map((each) => {
    const bytes = bytesOf(each);
    const offset = addData(bytes);
    if (bytes.length > 0)
      segments.push([1, offset, each.run, each.load ?? each.run, bytes.length, bytes.length, 0, 0].flatMap(u32));
    return header(
      each.name,
      bytes.length > 0 ? 1 : 8,
      (each.flags ?? 0) & FLAG.TEXT ? 6 : 2,
      each.run,
      offset,
      2 * sizeOf(each),
    );
  });
  for (const [name, bytes] of Object.entries(debug)) headers.push(header(name, 1, 0, 0, addData(bytes), bytes.length));
  const table = Object.entries(symbols).flatMap(([name, value]) => [
    ...[addString(text(name.replace(/^_/, ""))), value, 0].flatMap(u32),
    ...[0x10, 0, ...u16(numberAt(sections, value) || 0xfff1)],
  ]);
  const stringsNumber = headers.length + 2;
  headers.push(header(".symtab", 2, 0, 0, addData(table), table.length, stringsNumber));
  headers.push(header("", 3, 0, 0, addData(strings), strings.length));
  const [segmentsAt, headersAt] = [addData(segments.flat()), addData([...Array(40).fill(0), ...headers.flat()])];
  return Uint8Array.from([
    ...[ELF_MAGIC, 0x010101, 0, 0].flatMap(u32),
    ...[...u16(2), ...u16(EM_TI_C2000), ...[1, entry, segmentsAt, headersAt, 0].flatMap(u32)],
    ...[52, 32, segments.length, 40, headers.length + 1, stringsNumber].flatMap(u16),
    ...data,
  ]);
}
