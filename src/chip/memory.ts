// The address space outside the peripheral frames (SPRS439M, 3.1).

import type { Site } from "../core/index.ts";
import { formatHex, Random, sinTurns } from "../core/index.ts";
import { ADC_CAL_ADDRESS, ADDRESS_SPACE, isPlainRam } from "../cpu/index.ts";
import { FLASH_REGS, FRAMES, PARTID_REGS } from "../registers/index.ts";
import type { Context } from "./context.ts";
import { Peripheral } from "./peripheral.ts";
import { isExternal, Xintf } from "./stubs/xintf.ts";

const { FBANKWAIT, FOTPWAIT } = FLASH_REGS.members;

type Region = "ram" | "ram-alias" | "external" | "flash" | "otp" | "rom" | "reserved";

/** L0 to L3 appear a second time, this much higher. */
const ALIAS_OFFSET = 0x3f0000;
const ROM = 0x3fe000;

/** The boot ROM begins with a turn and a quarter of a sine in IQ30, 512 steps a turn (SPRU963A, 1.1). */
const SINE_STEPS = 512;
const SINE_ENTRIES = 641;

/** M0 and M1, L0 to L7, and the XINTF's zones, each from its start to its end. */
const RAM_SPANS = [
  [0, 0x800],
  [0x8000, 0x10000],
  [0x4000, 0x5000],
  [0x100000, 0x300000],
] as const;
/** Far from those of the converter and the signals. */
const RAM_STREAM = 0x52414d;

function regionOf(address: number): Region {
  if (isPlainRam(address)) return "ram";
  if (isExternal(address)) return "external";
  if (address >= 0x300000 && address < 0x340000) return "flash";
  if (address >= ADC_CAL_ADDRESS && address <= FRAMES.PartIdRegs.base) return "otp";
  if (address >= 0x380400 && address < 0x380800) return "otp";
  if (address >= 0x3f8000 && address < 0x3fc000) return "ram-alias";
  return address >= ROM && address < ADDRESS_SPACE ? "rom" : "reserved";
}

function noteReserved(context: Context, address: number): void {
  context.note(
    "undefined",
    "reserved address",
    `Nothing is at ${formatHex(address)}, so this may be a wild pointer. It reads as 0 and ignores writes.`,
  );
}

export class Memory {
  readonly words: Uint16Array = new Uint16Array(ADDRESS_SPACE);
  readonly flashControl: Peripheral = new Peripheral(FLASH_REGS);
  readonly xintf: Xintf;

  constructor(private readonly context: Context) {
    this.xintf = new Xintf(context);
    const { base, block } = FRAMES.CsmPwl;
    this.words.fill(0xffff, base, base + block.words);
    this.words.set(new Peripheral(PARTID_REGS).words, FRAMES.PartIdRegs.base);
    const sines = new Int32Array(this.words.buffer, ROM * Uint16Array.BYTES_PER_ELEMENT, SINE_ENTRIES);
    for (let i = 0; i < SINE_ENTRIES; i++) sines[i] = Math.round(sinTurns(i / SINE_STEPS) * 2 ** 30);
  }

  scramble(seed: number): void {
    const random = new Random(seed, RAM_STREAM);
    const pairs = new Int32Array(this.words.buffer);
    for (const [start, end] of RAM_SPANS) for (let i = start / 2; i < end / 2; i++) pairs[i] = random.bits();
  }

  peek(address: number): number {
    const region = regionOf(address);
    if (region === "reserved") return 0;
    return this.words[region === "ram-alias" ? address - ALIAS_OFFSET : address];
  }

  read(address: number, site: Site): number {
    const region = regionOf(address);
    if (region === "external") this.xintf.noteAccess(site);
    if (region === "reserved") noteReserved(this.context, address);
    if (region === "rom" && address >= ROM + 2 * SINE_ENTRIES) {
      this.context.note("ignored", "boot ROM", "Only the ROM's sine table is there; the rest reads as 0.");
    }
    return this.peek(address);
  }

  write(address: number, value: number, site: Site): void {
    switch (regionOf(address)) {
      case "ram":
        this.store(address, value, site);
        break;
      case "ram-alias":
        this.store(address - ALIAS_OFFSET, value, site);
        break;
      case "external":
        this.xintf.noteAccess(site);
        this.store(address, value, site);
        break;
      case "reserved":
        noteReserved(this.context, address);
        break;
      default:
        this.context.note(
          "ignored",
          "read-only memory",
          `A write to ${formatHex(address)}, in flash or ROM, does nothing.`,
        );
    }
  }

  waitStates(address: number): number {
    switch (regionOf(address)) {
      case "external":
        return this.xintf.waitStates(address, "read");
      case "flash":
        return FBANKWAIT.fields.RANDWAIT.get(this.flashControl.value(FBANKWAIT));
      case "otp":
        return FOTPWAIT.fields.OTPWAIT.get(this.flashControl.value(FOTPWAIT));
      case "rom":
        return 1;
      default:
        return 0;
    }
  }

  private store(address: number, value: number, site: Site): void {
    this.words[address] = value;
    const { memoryWrite } = this.context.events;
    if (memoryWrite.heard) memoryWrite.emit({ address, site, dmaChannel: 0 });
  }
}
