// What a linked file holds, whichever its format. Addresses and sizes count words.

export const BINARY_LIMITS = {
  fileBytes: 64 * 2 ** 20,
  /** Of all that is loaded. The address space has no more. */
  words: 2 ** 22,
  symbols: 500_000,
  /** Of the debugging information. Beyond it, symbols serve. */
  debugEntries: 1_000_000,
  lineBytes: 2 * 2 ** 20,
} as const;

export interface Section {
  readonly name: string;
  readonly run: number;
  /** Where the loader puts it. If that differs, the firmware must copy it. */
  readonly load: number;
  readonly size: number;
  /** Absent if it only takes room. */
  readonly words?: Uint16Array;
  readonly code: boolean;
}

export interface LinkSymbol {
  /** As the linker spells it. */
  readonly name: string;
  readonly value: number;
  readonly external: boolean;
  /** Absent for a constant. */
  readonly section?: Section;
}

export interface Image {
  readonly format: "COFF" | "ELF";
  readonly entry: number;
  readonly sections: readonly Section[];
  readonly symbols: readonly LinkSymbol[];
  /** Initial values that the loader must write, since start-up code will not. */
  readonly presets: readonly { readonly address: number; readonly words: Uint16Array }[];
  /** The `.debug_*` sections, by name. */
  readonly debug: ReadonlyMap<string, Uint8Array>;
}

/** The file is whole, but is no linked C28x program. The message follows its name. */
export class Unusable extends Error {}

export const NOT_LINKED = "this is an object file, not a linked program. Give the .out that the linker makes of it";

/** A name of C as the linker spells it. */
export function linkName({ format }: Image, name: string): string {
  return format === "COFF" ? `_${name}` : name;
}

export function sectionAt(sections: readonly Section[], address: number): Section | undefined {
  return sections.find(({ run, size }) => address >= run && address < run + size);
}
