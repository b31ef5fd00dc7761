// ELF, as TI's tools write it for the C28x: addresses count words, and sizes count bytes.

import { Bytes, Damaged, wordsOf } from "./bytes.ts";
import { BINARY_LIMITS, type Image, type LinkSymbol, NOT_LINKED, type Section, Unusable } from "./image.ts";

export const ELF_MAGIC = 0x464c457f;
export const EM_TI_C2000 = 141;
const ET_EXEC = 2;
const PT_LOAD = 1;
const SHT = { SYMTAB: 2, NOBITS: 8 } as const;
const SHF = { ALLOC: 2, EXECINSTR: 4 } as const;
const STT_SECTION = 3;
const SYMBOL_BYTES = 16;

const MACHINES: Readonly<Record<number, string>> = {
  3: "a PC",
  40: "an Arm",
  62: "a PC",
  83: "an AVR",
  105: "an MSP430",
  140: "a C6000",
  183: "an Arm",
  243: "a RISC-V",
};

export function readElf(data: Uint8Array): Image {
  const bytes = new Bytes(data, 16);
  const [type, machine] = [bytes.u16(), bytes.u16()];
  if (machine !== EM_TI_C2000)
    throw new Unusable(`this program is for ${MACHINES[machine] ?? "another processor"}, not a C28x`);
  if (type !== ET_EXEC) throw new Unusable(NOT_LINKED);
  const [, entry, segmentsAt, headersAt] = [bytes.u32(), bytes.u32(), bytes.u32(), bytes.u32()];
  bytes.take(6);
  const table = (at: number, fields: number): number[][] => {
    const [stride, length] = [bytes.u16(), bytes.u16()];
    return Array.from({ length }, (_, i) => {
      const row = bytes.from(at + i * stride);
      return Array.from({ length: fields }, () => row.u32());
    });
  };
  const segments = table(segmentsAt, 5).filter(([kind]) => kind === PT_LOAD);
  const headers = table(headersAt, 7);
  if (segments.length > 1024) throw new Damaged();
  const textIn = (index: number, offset: number): string =>
    bytes.from((headers[index]?.[4] ?? data.length) + offset).text();
  const namesIndex = bytes.u16();

  const debug = new Map<string, Uint8Array>();
  let loaded = 0;
  const numbered = headers.map(([nameAt, kind, flags, run, offset, length]): Section | undefined => {
    const name = textIn(namesIndex, nameAt);
    if (name.startsWith(".debug_")) debug.set(name, bytes.from(offset).take(length));
    if (!(flags & SHF.ALLOC) || length === 0) return undefined;
    const section = { name, run, load: run, size: length >> 1, code: (flags & SHF.EXECINSTR) !== 0 };
    const segment = segments.find(([, start, , , size]) => offset >= start && offset + length <= start + size);
    if (kind === SHT.NOBITS || !segment) return section;
    loaded += section.size;
    if (loaded > BINARY_LIMITS.words) throw new Damaged();
    const [, start, , load] = segment;
    return { ...section, load: load + ((offset - start) >> 1), words: wordsOf(bytes.from(offset).take(length)) };
  });

  const symbols: LinkSymbol[] = [];
  const [, , , , offset = 0, length = 0, link = 0] = headers.find(([, kind]) => kind === SHT.SYMTAB) ?? [];
  if (length > SYMBOL_BYTES * BINARY_LIMITS.symbols)
    throw new Unusable(`it has more than ${BINARY_LIMITS.symbols} symbols`);
  for (const list = new Bytes(bytes.from(offset).take(length)); !list.done; ) {
    const [nameAt, value, , info, , number] = [list.u32(), list.u32(), list.u32(), list.u8(), list.u8(), list.u16()];
    const external = info >> 4 !== 0;
    const section = numbered[number];
    if ((info & 15) < STT_SECTION && (external ? number !== 0 : section))
      symbols.push({ name: textIn(link, nameAt), value, external, section });
  }
  return { format: "ELF", entry, sections: numbered.filter((each) => each !== undefined), symbols, presets: [], debug };
}
