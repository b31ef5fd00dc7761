// Whether a program is for a 2833x. No field names the device, so its symbols and its addresses must tell.

import { type Family, familyWith, formatHex, partNamedIn } from "../../core/index.ts";
import { ADDRESS_SPACE } from "../../cpu/index.ts";
import type { Image, Section } from "./image.ts";

/** RAM, the PIE's vectors, the external zones with flash, OTP, and L0 to L3 again (SPRS439M, 3.1). */
const MEMORY: readonly (readonly [start: number, end: number])[] = [
  [0x0, 0x800],
  [0xd00, 0xe00],
  [0x4000, 0x5000],
  [0x8000, 0x10000],
  [0x100000, 0x340000],
  [0x380080, 0x380090],
  [0x380400, 0x380800],
  [0x3f8000, 0x3fc000],
];
const ROM = 0x3fe000;
/** Programs carry a copy of the ROM's tables and of its reset vector, aimed at the ROM. */
const ROM_COPY = /^(IQmathTables|FPUmathTables|\.reset$|vectors$)/;

export interface Foreign {
  /** To follow "it". */
  readonly evidence: string;
  readonly part?: string;
  readonly family?: Family;
}

function strayAddress({ name, run, load, size, words }: Section): number | undefined {
  const isMemory = (address: number): boolean =>
    MEMORY.some(([start, end]) => address >= start && address + size <= end);
  return words && !(load >= ROM && load + size <= ADDRESS_SPACE && run === load && ROM_COPY.test(name))
    ? [load, run].find((address) => !isMemory(address))
    : undefined;
}

/** `names` are those of the file and of its sources. They, or else the sources' `folders`, may name the part. */
export function foreignSigns(
  { sections, symbols, format }: Image,
  names: readonly string[],
  folders: readonly string[],
): Foreign | undefined {
  // A variable of the user's own may be called AdcResult, but it is not among the peripherals.
  const [block] = symbols.flatMap(({ name, value, external }) => {
    const plain = format === "COFF" ? name.slice(1) : name;
    const family =
      external &&
      value >= 0x800 &&
      (value < 0x8000 || value >= 0x10000) &&
      /Regs$|Result$/.test(plain) &&
      familyWith(plain);
    return family ? [{ family, evidence: `has the registers ${plain}` }] : [];
  });
  const stray = sections.find((section) => strayAddress(section) !== undefined);
  const parts = names.flatMap((name) => partNamedIn(name) ?? []);
  const foreign = [...parts, ...[...new Set(folders)].flatMap((name) => partNamedIn(name) ?? [])].filter(
    ({ family }) => family && (!block || family === block.family),
  );
  const driver =
    parts.every(({ family }) => family) &&
    names.find((name) => /^(DSP|F)28\w+_(SysCtrl|GlobalVariableDefs)\.c$/i.test(name) && partNamedIn(name));
  const evidence =
    block?.evidence ??
    (stray && `loads ${stray.name} at ${formatHex(strayAddress(stray) ?? 0, 6)}, where a 2833x has no memory for it`) ??
    (driver ? `was built with ${driver}` : undefined);
  const part = foreign.find(({ name }) => !name.includes("x")) ?? foreign.at(0);
  return evidence === undefined ? undefined : { evidence, part: part?.name, family: block?.family ?? part?.family };
}
