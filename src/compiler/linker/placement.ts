// Where sections go: what a linker command file says, with TI's stock RAM layout as the default.

export interface Region {
  readonly name: string;
  readonly origin: number;
  readonly length: number;
}

/** What `LOAD_START(_RamfuncsLoadStart)` and its kin ask for. The symbol's address is the value. */
export type SectionMeasure = "load-start" | "load-end" | "load-size" | "run-start" | "run-end" | "run-size";

export interface SectionPlacement {
  /** Filled in order. */
  readonly run: readonly Region[];
  /** Only where the section is stored elsewhere, and the firmware must copy it. */
  readonly load?: readonly Region[];
  /** By C name, without the assembler's underscore. */
  readonly symbols?: ReadonlyMap<string, SectionMeasure>;
}

export interface Placement {
  /** By section name. `.text`, `.ebss`, `.econst`, `.stack` and `.esysmem` fall back on the stock layout. */
  readonly sections: ReadonlyMap<string, SectionPlacement>;
  /** Symbols given a fixed address, by C name. */
  readonly symbols: ReadonlyMap<string, number>;
  readonly stackWords: number;
  readonly heapWords: number;
}

function ramL(n: number): Region {
  return { name: `RAML${n}`, origin: 0x8000 + n * 0x1000, length: 0x1000 };
}

const RAMM1: Region = { name: "RAMM1", origin: 0x400, length: 0x400 };

/** TI's 28335_RAM_lnk.cmd, but for the heap, which there has to share M1 with the stack. */
export const STOCK_PLACEMENT: Placement = {
  sections: new Map<string, SectionPlacement>([
    [".text", { run: [ramL(1)] }],
    ["ramfuncs", { run: [ramL(0)] }],
    [".ebss", { run: [{ name: "RAML4-RAML7", origin: 0xc000, length: 0x4000 }] }],
    [".econst", { run: [ramL(5), ramL(6), ramL(7)] }],
    [".stack", { run: [RAMM1] }],
    [".esysmem", { run: [ramL(2)] }],
    ...[4, 5, 6, 7].map((n): [string, SectionPlacement] => [`DMARAML${n}`, { run: [ramL(n)] }]),
    ["ZONE7DATA", { run: [{ name: "ZONE7B", origin: 0x20fc00, length: 0x400 }] }],
  ]),
  symbols: new Map(),
  stackWords: 0x400,
  heapWords: 0x400,
};
