// Loads and stores at addresses that are known only at run time, or that are not RAM.

import type { Site } from "../../core/index.ts";
import { formatHex, NEVER } from "../../core/index.ts";
import { ADDRESS_SPACE, isPlainRam, setsFlashTiming, type Target } from "../../cpu/index.ts";
import type { CpuClock } from "./clock.ts";
import type { Scalar, Value } from "./native.ts";
import { flashPace, PACE } from "./pace.ts";
import type { Unwritten } from "./unwritten.ts";

/** The CPU's side of the bus. */
export class BusAccess {
  /** Of a loop's round, until it is disturbed: the first cycle at which any of its reads could give another value. */
  steadyUntil: number = NEVER;
  /** Whether it has made any access, and any write. */
  touched: boolean = false;
  wrote: boolean = false;
  lastRead: number = 0;

  constructor(
    private readonly target: Target,
    private readonly clock: CpuClock,
    private readonly fault: (message: string) => never,
  ) {}

  beginRound(): void {
    this.steadyUntil = NEVER;
    this.touched = false;
    this.wrote = false;
  }

  read(address: number, site: Site): number {
    this.begin(address, site, "read");
    const value = this.target.read(address);
    this.track(address);
    this.clock.resume(this.target.waitStates(address));
    return value;
  }

  read32(address: number, site: Site): number {
    this.begin(address, site, "read");
    const value = this.target.read32(address & ~1);
    this.track(address | 1);
    this.track(address & ~1);
    this.clock.resume(this.target.waitStates(address));
    return value;
  }

  write(address: number, value: number, site: Site): void {
    this.begin(address, site, "write");
    this.trackWrite(address, value & 0xffff);
    this.target.write(address, value & 0xffff, 0xffff);
    this.followPace(address);
    this.clock.resume();
  }

  write32(address: number, value: number, site: Site): void {
    this.begin(address, site, "write");
    this.trackWrite(address & ~1, value & 0xffff);
    this.trackWrite(address | 1, value >>> 16);
    this.target.write32(address & ~1, value >>> 0);
    this.clock.resume();
  }

  /** Reads the word, changes the field and writes it all back (SPRAA85, 6). The chip has an instruction for that. */
  writeField(address: number, value: number, lsb: number, width: number, site: Site): void {
    this.begin(address, site, "write");
    const { target } = this;
    const mask = ((1 << width) - 1) << lsb;
    if (value >= 1 << width || value < -1 << (width - 1)) this.overflow(address, value, lsb, width);
    const word = (target.read(address) & ~mask) | ((value << lsb) & mask);
    this.narrow(address);
    this.trackWrite(address, word);
    target.write(address, word, mask);
    this.followPace(address);
    this.clock.resume(target.waitStates(address));
  }

  /** For a value that is about to be cut down to a whole 16-bit register. */
  checkWidth(address: number, value: number, site: Site): number {
    if (value < 0x10000 && value >= -0x8000) return value;
    this.begin(address, site, "write");
    this.overflow(address, Math.trunc(value), 0, 16);
    this.clock.resume();
    return value;
  }

  private followPace(address: number): void {
    if (setsFlashTiming(address)) this.clock.words[PACE] = flashPace(this.target);
  }

  private overflow(address: number, value: number, lsb: number, width: number): void {
    const { events, timebase, scheduler, cpu } = this.target;
    this.clock.disturbed = true;
    events.cpu.fieldOverflow.emit({
      time: timebase.seconds(scheduler.now),
      address,
      lsb,
      width,
      value,
      site: cpu.site,
    });
  }

  private begin(address: number, site: Site, verb: string): void {
    if (site !== 0) this.target.cpu.site = site;
    this.clock.sync();
    if (address >= 0 && address < ADDRESS_SPACE) return;
    this.fault(
      `A wild pointer: the firmware tried to ${verb} ${formatHex(address >>> 0, 8)}, outside the 22-bit address space.`,
    );
  }

  private track(address: number): void {
    this.lastRead = address;
    this.narrow(address);
  }

  private narrow(address: number): void {
    if (this.clock.disturbed) return;
    this.touched = true;
    this.steadyUntil = Math.min(this.steadyUntil, this.target.steadyUntil(address));
  }

  private trackWrite(address: number, value: number): void {
    if (this.clock.disturbed) return;
    this.touched = true;
    this.wrote = true;
    this.clock.disturbed = !this.target.isRedundant(address, value);
  }
}

type Loads = { readonly [S in Scalar as `load_${S}`]: (address: number, site: Site) => Value<S> };
type Stores = { readonly [S in Scalar as `store_${S}`]: (address: number, value: Value<S>, site: Site) => Value<S> };
type FieldShape = [lsb: number, width: number, signed: boolean, site: Site];

export interface Accessors extends Loads, Stores {
  readonly U16: Uint16Array;
  readonly I16: Int16Array;
  readonly U32: Uint32Array;
  readonly I32: Int32Array;
  readonly F32: Float32Array;
  /** Returns `to`. */
  copy(to: number, from: number, words: number, site: Site): number;
  /** The field stores return what the field then holds. A wide field is one that spans several words. */
  storeField(address: number, value: number, ...shape: FieldShape): number;
  loadWideField(address: number, ...shape: FieldShape): bigint;
  storeWideField(address: number, value: bigint, ...shape: FieldShape): bigint;
}

const scratch = new DataView(new ArrayBuffer(8));

/** A 32-bit access at an odd address uses the even one below it. */
export function accessors(U16: Uint16Array, bus: BusAccess, clock: CpuClock, unwritten: Unwritten): Accessors {
  const { buffer } = U16;
  const { marks, pairs } = unwritten;
  const inRam = (address: number, site: Site): boolean => {
    if (!isPlainRam(address)) return false;
    if (marks[address] !== 0) unwritten.read(address, site);
    return true;
  };
  const [I16, U32, I32, F32] = [
    new Int16Array(buffer),
    new Uint32Array(buffer),
    new Int32Array(buffer),
    new Float32Array(buffer),
  ];
  const load_u16 = (address: number, site: Site): number =>
    inRam(address, site) ? U16[address] : bus.read(address, site);
  const load_u32 = (address: number, site: Site): number =>
    inRam(address, site) ? U32[address >> 1] : bus.read32(address, site);
  const store16 = (address: number, value: number, site: Site): number => {
    if (isPlainRam(address)) {
      if (U16[address] !== (value & 0xffff)) clock.disturbed = true;
      U16[address] = value;
      marks[address] = 0;
    } else bus.write(address, value, site);
    return value;
  };
  const store32 = (address: number, value: number, site: Site): number => {
    if (isPlainRam(address)) {
      if (I32[address >> 1] !== (value | 0)) clock.disturbed = true;
      I32[address >> 1] = value;
      pairs[address >> 1] = 0;
    } else bus.write32(address, value, site);
    return value;
  };
  const fetch = (address: number, words: number, site: Site): DataView => {
    for (let i = 0; i < words; i += 2) scratch.setUint32(2 * i, load_u32(address + i, site), true);
    return scratch;
  };
  const flush = <T>(address: number, words: number, site: Site, value: T): T => {
    for (let i = 0; i < words; i += 2) store32(address + i, scratch.getUint32(2 * i, true), site);
    return value;
  };
  const store64 = (address: number, value: bigint, site: Site): bigint => {
    scratch.setBigInt64(0, value, true);
    return flush(address, 4, site, value);
  };
  const loadWords = (address: number, bits: number, site: Site): bigint => {
    let all = 0n;
    for (let i = 0; 16 * i < bits; i++) all |= BigInt(load_u16(address + i, site)) << BigInt(16 * i);
    return all;
  };
  const cut = (value: bigint, width: number, signed: boolean): bigint =>
    BigInt.asIntN(64, signed ? BigInt.asIntN(width, value) : BigInt.asUintN(width, value));

  return {
    ...{ U16, I16, U32, I32, F32, load_u16, load_u32 },
    ...{
      store_u16: store16,
      store_i16: store16,
      store_u32: store32,
      store_i32: store32,
      store_u64: store64,
      store_i64: store64,
    },
    load_i16: (address, site) => (inRam(address, site) ? I16[address] : (bus.read(address, site) << 16) >> 16),
    load_i32: (address, site) => (inRam(address, site) ? I32[address >> 1] : bus.read32(address, site) | 0),
    load_f32: (address, site) =>
      inRam(address, site) ? F32[address >> 1] : fetch(address, 2, site).getFloat32(0, true),
    load_f64: (address, site) => fetch(address, 4, site).getFloat64(0, true),
    load_i64: (address, site) => fetch(address, 4, site).getBigInt64(0, true),
    load_u64: (address, site) => fetch(address, 4, site).getBigUint64(0, true),
    store_f32(address, value, site) {
      if (isPlainRam(address)) {
        const before = I32[address >> 1];
        F32[address >> 1] = value;
        if (I32[address >> 1] !== before) clock.disturbed = true;
        pairs[address >> 1] = 0;
        return value;
      }
      scratch.setFloat32(0, value, true);
      return flush(address, 2, site, value);
    },
    store_f64(address, value, site) {
      scratch.setFloat64(0, value, true);
      return flush(address, 4, site, value);
    },
    copy(to, from, words, site) {
      // A struct is copied whole, whether or not each of its members is in use.
      for (let i = 0; i < words; i++)
        store16(to + i, isPlainRam(from + i) ? U16[from + i] : bus.read(from + i, site), site);
      return to;
    },
    storeField(address, value, lsb, width, signed, site) {
      const mask = ((1 << width) - 1) << lsb;
      if (isPlainRam(address)) store16(address, (U16[address] & ~mask) | ((value << lsb) & mask), site);
      else bus.writeField(address, value, lsb, width, site);
      const top = value << (32 - width);
      return signed ? top >> (32 - width) : top >>> (32 - width);
    },
    loadWideField: (address, lsb, width, signed, site) =>
      cut(loadWords(address, lsb + width, site) >> BigInt(lsb), width, signed),
    storeWideField(address, value, lsb, width, signed, site) {
      const mask = ((1n << BigInt(width)) - 1n) << BigInt(lsb);
      const all = (loadWords(address, lsb + width, site) & ~mask) | ((value << BigInt(lsb)) & mask);
      for (let i = 0; 16 * i < lsb + width; i++) store16(address + i, Number((all >> BigInt(16 * i)) & 0xffffn), site);
      return cut(value, width, signed);
    },
  };
}
