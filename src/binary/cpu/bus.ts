// Every load and store that translated code does not make by itself, with its stalls and wait states.

import { formatHex, NEVER } from "../../core/index.ts";
import { ADDRESS_SPACE, isFlash, isPlainRam, type Target } from "../../cpu/index.ts";
import { GUARDED, WRITE_LATENCY } from "../instructions/snippets.ts";
import type { Clock } from "./clock.ts";
import { isExternal } from "./fetch.ts";
import { SLOT } from "./registers.ts";
import { ROM, ROM_TABLES_END } from "./rom.ts";

const { TIME, READYBUS, FROZEN } = SLOT;

/** All RAM that needs no bus lies below this. */
export const RAM_END = 0x10000;
/** Cycles. A shorter wait costs less to run than to look at. */
export const WORTH_SKIPPING = 64;
/** Why a word is guarded. */
export const MARK = { code: 1, unwritten: 2 } as const;

/** L0 to L3 appear a second time, higher up. */
export const unalias = (address: number): number => ((address & ~0x3fff) === 0x3f8000 ? address - 0x3f0000 : address);
/** A read there waits for an earlier write there (SPRUFB0D, 7.4). */
const isProtected = (address: number): boolean => (address & ~0x3fff) === 0x4000;
const isFrame1 = (address: number): boolean => (address & ~0xfff) === 0x6000;

const accessOf = (place: number, address: number): number => (place << 4) | (address >> 12 || address >> 10);

export const siteOf = (address: number): number => address + 1;
export const addressOf = (site: number): number => site - 1;

/** Sees every access while TOP is 0. */
export interface Watcher {
  read(address: number, steadyUntil: number): void;
  /** Before a write to RAM. */
  store(address: number): void;
  /** Before anything is done outside RAM. Doing what is `redundant` again changes nothing. */
  wrote(redundant: boolean): void;
}

export interface BusWires {
  fault(detail: string, pc: number): never;
  /** The bits that the store at `pc` means to change. */
  meant(pc: number): number;
  overwritten(address: number): void;
  unwritten(address: number, pc: number): void;
  /** After any write outside RAM. */
  wroteChip(address: number): void;
  wroteRam?(address: number, words: number, pc: number): void;
}

export class Bus {
  /** For each word below `RAM_END`: the time from which it can be read without a stall, or `GUARDED`. */
  readonly stamps: Int32Array = new Int32Array(RAM_END).fill(GUARDED, 0x800, 0x8000);
  /** The last writes to RAM, as ../instructions/snippets.ts keeps them. */
  readonly writes: Int32Array = new Int32Array(new ArrayBuffer(16));
  readonly marks: Uint8Array = new Uint8Array(ADDRESS_SPACE);
  /** Memory, 32 bits at a time. */
  readonly pairs: Int32Array;
  watcher: Watcher | undefined;
  /** The last read of a register. When one instruction keeps getting one value, it is time to look for a wait. */
  private readonly poll: { pc: number; value: number; count: number } = { pc: 0, value: 0, count: 0 };
  /** Counts the accesses and fetches whose time the manuals do not fix. */
  estimates: number = 0;

  constructor(
    private readonly target: Target,
    private readonly R: Int32Array,
    private readonly clock: Clock,
    private readonly wires: BusWires,
  ) {
    this.pairs = new Int32Array(target.memory.buffer);
  }

  mark(address: number, mark: number): void {
    this.marks[address] |= mark;
    if (isPlainRam(address)) this.stamps[address] = GUARDED;
  }

  unmark(address: number, mark: number): void {
    if (!(this.marks[address] & mark)) return;
    this.marks[address] &= ~mark;
    if (this.marks[address] === 0 && isPlainRam(address)) this.stamps[address] = 0;
  }

  /** `words` is 1 or 2. A 32-bit access at an odd address uses the even one below it. */
  read(given: number, words: number, pc: number): number {
    const { target, R, watcher } = this;
    const address = this.locate(given, words, pc, "read");
    const last = address + words - 1;
    if (isPlainRam(address)) {
      this.readRam(address, pc);
      if (words === 2) this.readRam(last, pc);
      const place = R[TIME] - R[FROZEN] - 3;
      if (this.writes[place & 3] === accessOf(place, address)) {
        R[TIME]++;
        R[FROZEN]++;
      }
    } else if (isFlash(address) || (address >= ROM && address < ROM_TABLES_END)) {
      if (address < ROM) this.estimates++;
      R[TIME] += target.waitStates(address);
    } else {
      if (isProtected(address) && R[READYBUS] > R[TIME]) R[TIME] = R[READYBUS];
      this.begin(address, pc);
      const value = words === 2 ? target.read32(address) | 0 : target.read(address);
      if (!watcher) this.noticePolling(address, value, pc);
      watcher?.read(address, Math.min(target.steadyUntil(address), target.steadyUntil(last)));
      R[TIME] += target.waitStates(address) + (words === 2 && isExternal(address) ? target.waitStates(address) + 1 : 0);
      this.clock.resume();
      return value;
    }
    return words === 2 ? target.memory[address] | (target.memory[last] << 16) : target.memory[address];
  }

  write(given: number, words: number, value: number, pc: number): void {
    const { target, R } = this;
    const address = this.locate(given, words, pc, "write");
    if (isPlainRam(address)) {
      this.writeRam(address, value);
      if (words === 2) this.writeRam(address + 1, value >> 16);
      const place = R[TIME] - R[FROZEN];
      this.writes[place & 3] = accessOf(place, address);
      this.wires.wroteRam?.(address, words, pc);
      return;
    }
    if (isFrame1(address) && R[READYBUS] === R[TIME] + WRITE_LATENCY - 1) R[TIME]++;
    this.begin(address, pc);
    if (isExternal(address)) {
      // Firmware keeps its stack and variables there too.
      for (let i = 0; i < words; i++) this.change(address + i);
      R[TIME] += words * (target.waitStates(address) + 1) - 1;
    } else if (this.watcher) {
      const last = address + words - 1;
      this.watcher.wrote(
        target.isRedundant(address, value & 0xffff) && (words === 1 || target.isRedundant(last, value >>> 16)),
      );
    }
    if (words === 2) target.write32(address, value >>> 0);
    else target.write(address, value & 0xffff, isExternal(address) ? 0xffff : this.wires.meant(pc));
    if (isProtected(address)) R[READYBUS] = R[TIME] + WRITE_LATENCY;
    this.clock.resume();
    this.wires.wroteChip(address);
  }

  /** A pair of an interrupt's context, whose cycles are counted as a whole. */
  load(address: number, pc: number): number {
    return this.isFree(address) ? this.pairs[address >> 1] : this.read(address, 2, pc);
  }

  store(address: number, value: number, pc: number): void {
    if (this.isFree(address)) {
      this.pairs[address >> 1] = value;
      this.wires.wroteRam?.(address & ~1, 2, pc);
    } else this.write(address, 2, value, pc);
  }

  /** Takes `cycles` off every stamp, as the clock's origin moves on. */
  age(cycles: number): void {
    const { stamps } = this;
    for (let i = 0; i < stamps.length; i++) if (stamps[i] < GUARDED) stamps[i] = Math.max(0, stamps[i] - cycles);
  }

  private noticePolling(address: number, value: number, pc: number): void {
    const { poll, target } = this;
    poll.count = pc === poll.pc && value === poll.value ? poll.count + 1 : 0;
    poll.pc = pc;
    poll.value = value;
    if (poll.count !== 2) return;
    const until = Math.min(target.steadyUntil(address), target.scheduler.next);
    if (until > this.clock.now + WORTH_SKIPPING) this.clock.horizon = 0;
  }

  private isFree(address: number): boolean {
    return this.stamps[address] < GUARDED && this.stamps[address ^ 1] < GUARDED;
  }

  private locate(address: number, words: number, pc: number, verb: string): number {
    if (address >>> 0 < ADDRESS_SPACE) return unalias(address & -words);
    const where = formatHex(address >>> 0, 8);
    return this.wires.fault(
      `A wild pointer: the firmware tried to ${verb} ${where}, outside the 22-bit address space.`,
      pc,
    );
  }

  private begin(address: number, pc: number): void {
    if (isExternal(address)) this.estimates++;
    this.target.cpu.site = siteOf(pc);
    this.clock.sync();
  }

  private readRam(address: number, pc: number): void {
    const { R, stamps } = this;
    if (stamps[address] > R[TIME] && stamps[address] < GUARDED) R[TIME] = stamps[address];
    this.watcher?.read(address, NEVER);
    if (!(this.marks[address] & MARK.unwritten)) return;
    this.unmark(address, MARK.unwritten);
    this.wires.unwritten(address, pc);
  }

  private writeRam(address: number, value: number): void {
    this.change(address);
    this.target.memory[address] = value;
    this.stamps[address] = this.R[TIME] + WRITE_LATENCY;
  }

  private change(address: number): void {
    this.watcher?.store(address);
    if (this.marks[address] & MARK.code) this.wires.overwritten(address);
    this.marks[address] = 0;
  }
}
