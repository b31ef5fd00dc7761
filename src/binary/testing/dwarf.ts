// Writes DWARF 3 for tests, with TI's habits: sizes in words, references from the section's start, and its own attributes.

import { ATTRIBUTE, TAG } from "../debug/entries.ts";
import { text, u16, u32 } from "./writer.ts";

/** A number is a constant, and an entry a reference to it. Entries must come before those that refer to them. */
export interface TestEntry {
  readonly tag: keyof typeof TAG | number;
  readonly values?: { readonly [Name in keyof typeof ATTRIBUTE]?: number | string | readonly number[] | TestEntry };
  readonly children?: readonly TestEntry[];
}

function leb(value: number): number[] {
  return value >= -64 && value < 64 ? [value & 127] : [(value & 127) | 128, ...leb(value >> 7)];
}

export const at = (address: number): number[] => [0x03, ...u32(address)];
export const offset = (words: number): number[] => [0x23, ...leb(words)];

/** `lines` has the address of each line, and `end` follows the last. */
export function writeDwarf(
  path: string,
  entries: readonly TestEntry[],
  lines: ReadonlyMap<number, number>,
  end: number,
): Record<string, number[]> {
  const [info, abbreviations]: number[][] = [[], []];
  const offsets = new Map<TestEntry, number>();
  const write = (entry: TestEntry): void => {
    const { tag, values = {}, children } = entry;
    const code = leb(offsets.set(entry, 11 + info.length).size);
    info.push(...code);
    abbreviations.push(...code, ...leb(typeof tag === "number" ? tag : TAG[tag]), children ? 1 : 0);
    for (const [name, value] of Object.entries(values)) {
      const [form, bytes] =
        typeof value === "number"
          ? [name === "low" || name === "high" ? 0x01 : 0x06, u32(value)]
          : typeof value === "string"
            ? [0x08, text(value)]
            : "tag" in value
              ? [0x10, u32(offsets.get(value) ?? 0)]
              : [0x0a, [value.length, ...value]];
      abbreviations.push(...leb(ATTRIBUTE[name as keyof typeof ATTRIBUTE]), form);
      info.push(...bytes);
    }
    abbreviations.push(0, 0);
    children?.forEach(write);
    if (children) info.push(0);
  };
  write({ tag: "unit", values: { name: path, folder: "C:\\Users\\me\\app\\Debug", lines: 0 }, children: entries });

  const header = [1, 1, 0, 1, 10, ...[0, 1, 1, 1, 1, 0, 0, 0, 1], 0, ...text(path), 0, 0, 0, 0];
  const setAddress = (address: number): number[] => [0, 5, 2, ...u32(address)];
  const numbers = [...lines.keys()];
  const rows = [...lines].flatMap(([line, address], i) => [
    ...setAddress(address),
    3,
    ...leb(line - (numbers[i - 1] ?? 1)),
    1,
  ]);
  const table = [...u16(2), ...u32(header.length), ...header, ...rows, ...setAddress(end), 0, 1, 1];
  return {
    ".debug_info": [...u32(7 + info.length), ...u16(3), ...u32(0), 4, ...info],
    ".debug_abbrev": [...abbreviations, 0],
    ".debug_line": [...u32(table.length), ...table],
  };
}
