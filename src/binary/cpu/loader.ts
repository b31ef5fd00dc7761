// What a debugger's loader does, and where it then starts the program.

import { ADC_CAL_ADDRESS, isFlash, isPlainRam, sizeOf, type Target } from "../../cpu/index.ts";
import { FRAMES, SYS_CTRL_REGS } from "../../registers/index.ts";
import type { Code } from "../code/code.ts";
import type { Datum } from "../debug/symbols.ts";
import { unalias } from "./bus.ts";
import { isExternal } from "./fetch.ts";
import { loadRom, ROM } from "./rom.ts";

const FLASH = { start: 0x300000, end: 0x340000 } as const;
const ERASED = 0xffff;
const WDCR = FRAMES.SysCtrlRegs.base + SYS_CTRL_REGS.members.WDCR.offset;
const WATCHDOG_ON = 0x28;
const FRAMES_END = 0x8000;
/** The boot ROM's own stack. */
export const BOOT_STACK = 0x2;

export function put(target: Target, start: number, words: Uint16Array): void {
  const { cpu, memory } = target;
  const { eallow } = cpu;
  cpu.eallow = true;
  words.forEach((word, i) => {
    const address = unalias(start + i);
    // DSP/BIOS has the PIE's vectors loaded. The factory's routine and the ROM stay as they are.
    if (address < FRAMES_END && !isPlainRam(address) && !isExternal(address)) target.write(address, word, 0xffff);
    else if (address < ROM && (address & ~0xf) !== ADC_CAL_ADDRESS) memory[address] = word;
  });
  cpu.eallow = eallow;
}

/** Returns the address to start at. */
export function load(code: Code, target: Target): number {
  const { sections, presets, entry } = code.image;
  if (sections.some(({ load }) => isFlash(load))) target.memory.fill(ERASED, FLASH.start, FLASH.end);
  loadRom(target.memory);
  for (const { load, words } of sections) if (words) put(target, load, words);
  for (const { address, words } of presets) put(target, address, words);
  // The boot ROM leaves the watchdog on, and goes to code_start. Without that, a debugger has turned it off.
  const start = code.valueOf("code_start");
  if (start === undefined || !code.sectionAt(start) || (entry !== start && entry !== code.addressOf("c_int00")))
    return entry;
  put(target, WDCR, Uint16Array.of(WATCHDOG_ON));
  return start;
}

/** The first word beyond the stack that is not free to be overwritten, or 0 if no stack is known. */
export function stackLimit({ image: { sections } }: Code): {
  readonly start: number;
  readonly limit: number;
  readonly next?: string;
} {
  const stack = sections.find(({ name }) => name === ".stack");
  if (!stack) return { start: 0, limit: 0 };
  // A block of registers that the linker file forgot lands in RAM, and holds nothing.
  const [next] = sections
    .filter(({ name, run }) => run >= stack.run + stack.size && !name.endsWith("File"))
    .sort((a, b) => a.run - b.run);
  const blockEnd = stack.run < 0x800 ? 0x800 : isExternal(stack.run) ? 0x5000 : 0x10000;
  return next && next.run < blockEnd
    ? { start: stack.run, limit: next.run, next: next.name }
    : { start: stack.run, limit: blockEnd };
}

/** The user's variables that the loader gives no value. COFF's start-up code does not clear them (SPRU514E, 6.13). */
export function unloadedData(code: Code): Datum[] {
  const { format, presets } = code.image;
  if (format !== "COFF") return [];
  return code.symbols.data.filter(({ address, source, type }) => {
    const isPreset = presets.some(
      (preset) => address + sizeOf(type) > preset.address && address < preset.address + preset.words.length,
    );
    return (
      isPlainRam(address) &&
      isPlainRam(address + sizeOf(type) - 1) &&
      source &&
      !code.sectionAt(address) &&
      !isPreset &&
      code.locate(source.file).lines
    );
  });
}
