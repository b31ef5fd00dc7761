// The peripheral frames: who answers at an address, and whether EALLOW and the clock let a write through.

import type { RegisterWrite } from "../core/index.ts";
import { formatHex, NEVER, NO_SITE, type Site } from "../core/index.ts";
import { FRAMES } from "../registers/index.ts";
import type { Context } from "./context.ts";
import type { Peripheral } from "./peripheral.ts";

export type FrameName = keyof typeof FRAMES;

/** The peripheral frames all lie below L0. */
const FRAMES_END = 0x8000;

/** Blocks in which every register needs EALLOW (SPRUFB0D, 7.2). The register tables mark the single ones. */
const PROTECTED: ReadonlySet<FrameName> = new Set<FrameName>([
  "DevEmuRegs",
  "FlashRegs",
  "CsmRegs",
  "XintfRegs",
  "PieVectTable",
  "DmaRegs",
  "GpioCtrlRegs",
  "GpioIntRegs",
  "SysCtrlRegs",
]);

/** A peripheral at an address. */
export interface Mapping {
  readonly name: FrameName;
  readonly base: number;
  /** The address that `FRAMES` gives, by which listeners know it wherever it is mapped. */
  readonly home: number;
  readonly peripheral: Peripheral;
  /** By offset: the bits that need EALLOW. */
  readonly locks: Uint16Array;
  /** False for whichever of an ePWM's two addresses MAPCNF does not select. */
  present: boolean;
}

export class Bus {
  private readonly mappings: (Mapping | undefined)[] = [undefined];
  private readonly index: Uint8Array = new Uint8Array(FRAMES_END);
  /** By address: the cycle of the last read. The latest read replaced `earlierRead`. */
  private readonly reads: Float64Array = new Float64Array(FRAMES_END);
  private latestRead: number = 0;
  private earlierRead: number = 0;
  private readonly written: RegisterWrite = {
    time: 0,
    address: 0,
    value: 0,
    previous: 0,
    mask: 0,
    site: NO_SITE,
    dropped: undefined,
  };

  constructor(private readonly context: Context) {}

  attach(name: FrameName, peripheral: Peripheral, base: number = FRAMES[name].base): Mapping {
    const locks = PROTECTED.has(name)
      ? new Uint16Array(peripheral.words.length).fill(0xffff)
      : peripheral.protectedBits;
    const mapping = { name, base, home: FRAMES[name].base, peripheral, locks, present: true };
    this.index.fill(this.mappings.length, base, base + peripheral.words.length);
    this.mappings.push(mapping);
    return mapping;
  }

  at(address: number): Mapping | undefined {
    return address < FRAMES_END ? this.mappings[this.index[address]] : undefined;
  }

  canAct(): boolean {
    return this.mappings.some((mapping) => mapping?.peripheral.canAct());
  }

  read({ name, base, peripheral, present }: Mapping, address: number): number {
    this.latestRead = address;
    this.earlierRead = this.reads[address];
    this.reads[address] = this.context.scheduler.now;
    if (present && peripheral.clocked) return peripheral.read(address - base);
    if (!present) this.noteMoved(name, base);
    else this.context.note("undefined", `${name} without its clock`, "A module without its clock reads as 0.");
    return 0;
  }

  /** The cycle at which a register was last read for its value, and not just to write it back. 0 if never. */
  lastRead(address: number): number {
    return this.reads[address] ?? 0;
  }

  steadyUntil({ base, peripheral, present }: Mapping, address: number): number {
    return present && peripheral.clocked ? peripheral.steadyUntil(address - base) : NEVER;
  }

  isRedundant(mapping: Mapping, address: number, value: number, eallow: boolean): boolean {
    const { peripheral, present } = mapping;
    const offset = address - mapping.base;
    const takes = present && (eallow || mapping.locks[offset] === 0);
    return (
      takes && !this.context.events.write.heardInFull && peripheral.isRedundant(offset, value) && !peripheral.refusal()
    );
  }

  write(mapping: Mapping, address: number, value: number, mask: number, site: Site, eallow: boolean): void {
    if (!mapping.present) {
      this.noteMoved(mapping.name, mapping.base);
      return;
    }
    const { peripheral } = mapping;
    const offset = address - mapping.base;
    // The read that a write to one field begins with is no look at the register.
    const isWriteBack = mask !== 0xffff || this.reads[address] === this.context.scheduler.now;
    if (isWriteBack && address === this.latestRead) this.reads[address] = this.earlierRead;
    const locked = eallow ? 0 : mapping.locks[offset];
    const allowed = locked === 0 ? value : (value & ~locked) | (peripheral.peek(offset) & locked);
    const refusal = locked === 0xffff ? "no-eallow" : peripheral.refusal();
    const channel = this.context.events.write;
    if (channel.heard) {
      const event = this.written;
      event.time = this.context.seconds;
      event.address = mapping.home + offset;
      event.value = value;
      event.previous = peripheral.peek(offset);
      event.mask = mask;
      event.site = site;
      event.dropped = refusal ?? (allowed === value ? undefined : "no-eallow");
      channel.emit(event);
    }
    if (!refusal) peripheral.write(offset, allowed, mask);
  }

  private noteMoved(name: FrameName, base: number): void {
    const setting = Number(base !== FRAMES[name].base);
    const detail = `It answers there only with MAPCNF.MAPEPWM = ${setting}, and the linker file must agree. It reads as 0 and ignores writes.`;
    this.context.note("undefined", `${name} at ${formatHex(base)}`, detail);
  }
}
