// The tree of DWARF's debugging entries, versions 2 to 4, with only the attributes that we use.

import { Bytes, Damaged } from "../file/bytes.ts";
import { BINARY_LIMITS } from "../file/image.ts";

// biome-ignore format: a table
export const TAG = {
  array: 0x01, class: 0x02, enumeration: 0x04, member: 0x0d, pointer: 0x0f, reference: 0x10, unit: 0x11,
  structure: 0x13, subroutine: 0x15, typedef: 0x16, union: 0x17, inheritance: 0x1c, subrange: 0x21, base: 0x24,
  const: 0x26, enumerator: 0x28, subprogram: 0x2e, variable: 0x34, volatile: 0x35,
} as const;

/** Those from 0x2000 are TI's own. */
// biome-ignore format: a table
export const ATTRIBUTE = {
  location: 0x02, name: 0x03, size: 0x0b, bitOffset: 0x0c, bitSize: 0x0d, lines: 0x10, low: 0x11, high: 0x12,
  folder: 0x1b, value: 0x1c, upperBound: 0x2f, origin: 0x31, count: 0x37, offset: 0x38, column: 0x39, file: 0x3a,
  line: 0x3b, declaration: 0x3c, encoding: 0x3e, external: 0x3f, specification: 0x47, type: 0x49, signature: 0x69,
  firstFile: 0x2003, firstLine: 0x2004, lastFile: 0x2006, lastLine: 0x2007, interrupt: 0x2011,
} as const;

type Name = keyof typeof ATTRIBUTE;
type Value = number | string | Uint8Array;

const NAMES = new Map(Object.entries(ATTRIBUTE).map(([name, code]) => [code as number, name as Name]));
const DEEPEST = 200;

export interface Entry {
  readonly tag: number;
  readonly parent: Entry | undefined;
  readonly children: Entry[];
  readonly values: { [N in Name]?: Value };
}

export function numberOf(entry: Entry | undefined, name: Name): number | undefined {
  const value = entry?.values[name];
  return typeof value === "number" ? value : undefined;
}

export function textOf(entry: Entry | undefined, name: Name): string | undefined {
  const value = entry?.values[name];
  return typeof value === "string" ? value : undefined;
}

export function unitOf(entry: Entry): Entry {
  return entry.parent ? unitOf(entry.parent) : entry;
}

interface Abbreviation {
  readonly tag: number;
  readonly hasChildren: boolean;
  readonly attributes: readonly { readonly name: Name | undefined; readonly form: number }[];
}

function readAbbreviations(bytes: Bytes): Map<number, Abbreviation> {
  const table = new Map<number, Abbreviation>();
  for (let code = bytes.unsigned(); code !== 0; code = bytes.done ? 0 : bytes.unsigned()) {
    const abbreviation = {
      tag: bytes.unsigned(),
      hasChildren: bytes.u8() !== 0,
      attributes: [] as Abbreviation["attributes"][number][],
    };
    for (;;) {
      const [name, form] = [bytes.unsigned(), bytes.unsigned()];
      if (name === 0 && form === 0) break;
      if (abbreviation.attributes.push({ name: NAMES.get(name), form }) > 100) throw new Damaged();
    }
    table.set(code, abbreviation);
  }
  return table;
}

const FORM_ADDRESS = 0x01;
/** Entries of `.debug_types` are numbered from here, after those of `.debug_info`. */
const TYPES_BASE = 2 ** 32;

export class Entries {
  /** In the file's order. */
  readonly all: Entry[] = [];
  /** By offset, and those of type units also by signature. */
  private readonly index: Map<Value, Entry> = new Map();
  private readonly tables: Map<number, Map<number, Abbreviation>> = new Map();

  constructor(private readonly sections: ReadonlyMap<string, Uint8Array>) {
    for (const bytes = this.section("info"); !bytes.done; ) this.readUnit(bytes, 0);
    for (const bytes = this.section("types"); !bytes.done; ) this.readUnit(bytes, TYPES_BASE);
  }

  /** The entry that an attribute refers to. */
  follow(entry: Entry, name: Name): Entry | undefined {
    return this.index.get(entry.values[name] ?? -1);
  }

  section(name: string): Bytes {
    return new Bytes(this.sections.get(`.debug_${name}`) ?? new Uint8Array());
  }

  private readUnit(bytes: Bytes, base: number): void {
    const start = base + bytes.at;
    const end = bytes.u32() + bytes.at;
    const [version, tableAt] = [bytes.u16(), bytes.u32(), bytes.u8()];
    if (version < 2 || version > 4 || end < bytes.at) throw new Damaged();
    const typeUnit = base === TYPES_BASE ? { signature: bytes.take(8).join(), at: start + bytes.u32() } : undefined;
    const table = this.tables.get(tableAt) ?? readAbbreviations(this.section("abbrev").from(tableAt));
    this.tables.set(tableAt, table);
    const open: Entry[] = [];
    while (bytes.at < end) {
      const at = base + bytes.at;
      const code = bytes.unsigned();
      if (code === 0) {
        open.pop();
        continue;
      }
      const abbreviation = table.get(code);
      if (!abbreviation || open.length > DEEPEST || this.all.length > BINARY_LIMITS.debugEntries) throw new Damaged();
      const entry: Entry = { tag: abbreviation.tag, parent: open.at(-1), children: [], values: {} };
      for (const { name, form } of abbreviation.attributes) {
        const value = this.readValue(bytes, form, start);
        // Version 4 may give a function's length in place of its end.
        const isLength = name === "high" && form !== FORM_ADDRESS;
        if (name) entry.values[name] = isLength ? Number(entry.values.low) + Number(value) : value;
      }
      entry.parent?.children.push(entry);
      this.all.push(entry);
      this.index.set(at, entry);
      if (at === typeUnit?.at) this.index.set(typeUnit.signature, entry);
      if (abbreviation.hasChildren) open.push(entry);
    }
    bytes.at = end;
  }

  // biome-ignore format: a table
  private readValue(bytes: Bytes, form: number, unit: number): Value {
    switch (form) {
      // A reference by address counts from the section's start, in version 2 as well.
      case FORM_ADDRESS: case 0x06: case 0x10: case 0x17: return bytes.u32();
      case 0x03: return bytes.take(bytes.u16());
      case 0x04: return bytes.take(bytes.u32());
      case 0x05: return bytes.u16();
      case 0x07: return bytes.u32() + 2 ** 32 * bytes.u32();
      case 0x08: return bytes.text();
      case 0x09: case 0x18: return bytes.take(bytes.unsigned());
      case 0x0a: return bytes.take(bytes.u8());
      case 0x0b: case 0x0c: return bytes.u8();
      case 0x0d: return bytes.signed();
      case 0x0e: return this.section("str").from(bytes.u32()).text();
      case 0x0f: return bytes.unsigned();
      case 0x11: return unit + bytes.u8();
      case 0x12: return unit + bytes.u16();
      case 0x13: return unit + bytes.u32();
      case 0x15: return unit + bytes.unsigned();
      case 0x16: {
        const actual = bytes.unsigned();
        return this.readValue(bytes, actual === form ? 0 : actual, unit);
      }
      case 0x19: return 1;
      case 0x20: return bytes.take(8).join();
      default: throw new Damaged();
    }
  }
}
