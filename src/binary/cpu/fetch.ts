// What fetching code costs outside zero-wait RAM (SPRS439M, Table 3-5; SPRUFB0D, 2.1 and 2.2). TI gives the waits but not
// how prefetching overlaps them, so this is an estimate: units arrive one after another, up to a queue's length ahead.

import { flashTiming, isFlash, setsFlashTiming, type Target } from "../../cpu/index.ts";
import { FRAMES } from "../../registers/index.ts";

const FLASH_ROW = 128;
/** Units that can wait behind the one in use (SPRU430F, 4.1.2). */
export const QUEUED = 3;

export const isExternal = (address: number): boolean =>
  (address & ~0xfff) === 0x4000 || (address >= 0x100000 && address < 0x300000);

/** M0, M1, and L0 to L3 at either of their addresses. */
export function isZeroWait(address: number): boolean {
  return address < 0x800 || ((address & ~0x3f3fff) === 0x8000 && (address < 0x10000 || address >= 0x3f0000));
}

/** Whether a write there can change what fetches cost. */
export function setsWaits(address: number): boolean {
  const { base, block } = FRAMES.XintfRegs;
  return setsFlashTiming(address) || (address >= base && address < base + block.words);
}

export interface Fetching {
  /** Of the aligned unit that one fetch brings. */
  readonly words: number;
  /** Cycles for the unit at this address, after the one before it. */
  readonly cycles: number;
  /** Wait states after a jump. */
  readonly waits: number;
}

/** For an address that is not zero-wait. */
export function fetchingAt(target: Target, address: number): Fetching {
  if (isFlash(address)) {
    const { words, paged, random } = flashTiming(target);
    return { words, cycles: (address % FLASH_ROW === 0 ? random : paged) + 1, waits: random };
  }
  // An external bus is taken to be 16 bits wide, as it is after a reset.
  const waits = isExternal(address) ? 2 * target.waitStates(address) + 1 : Math.max(1, target.waitStates(address));
  return { words: 2, cycles: waits + 1, waits };
}
