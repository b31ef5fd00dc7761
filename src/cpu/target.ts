// What any CPU needs of the chip. A CPU drives this, and knows no peripheral.

import type { Events, Scheduler, Timebase } from "../core/index.ts";
import { NO_SITE, type Site } from "../core/index.ts";

/** Addresses have 22 bits and count 16-bit words. */
export const ADDRESS_SPACE = 0x400000;

/** The factory's ADC_cal routine in OTP (SPRU812A, 1.8). */
export const ADC_CAL_ADDRESS = 0x380080;

/** M0, M1 and L0 to L7, where an access is nothing but a load or store. */
export function isPlainRam(address: number): boolean {
  return (address & ~0x7fff) === 0x8000 || (address & ~0x7ff) === 0;
}

export class CpuState {
  intm: boolean = true;
  dbgm: boolean = true;
  eallow: boolean = false;
  ier: number = 0;
  ifr: number = 0;
  /** The user's code that is making the present bus access, or that called the built-in code making it. */
  site: Site = NO_SITE;
}

/** The caller brings the scheduler up to the CPU's time before any call, and rereads `scheduler.next` after it. */
export interface Target {
  readonly scheduler: Scheduler;
  readonly timebase: Timebase;
  readonly events: Events;
  readonly cpu: CpuState;
  /** The whole address space. Plain RAM is used directly, and the loader also puts constants in flash through it. */
  readonly memory: Uint16Array;

  read(address: number): number;
  /** `mask` is the bits of the bit-field being assigned, or 0xffff. It is for listeners: the whole word is written. */
  write(address: number, value: number, mask: number): void;
  read32(address: number): number;
  write32(address: number, value: number): void;
  /** A read with no side effect and no event, as a debugger makes. */
  peek(address: number): number;
  /** Wait states of a CPU read. */
  waitStates(address: number): number;
  /**
   * The first cycle at which a read of `address` could give another value though no alarm rang and the CPU wrote
   * nothing: `NEVER` for storage, and the present cycle if reads must not be skipped. Polling loops skip up to it.
   */
  steadyUntil(address: number): number;
  /** Whether a loop that makes this write again and again may skip all but the last before the next alarm. */
  isRedundant(address: number, value: number): boolean;

  /** Whether the CPU would take an interrupt now. */
  interruptPending(): boolean;
  /** TRAP, or with `masks` INTR, which clears the vector's bits of IFR and IER. It is pending whatever INTM says. */
  trap(vector: number, masks: boolean): void;
  /** Takes it: saves and changes the CPU's state, and returns the vector's number. */
  enterInterrupt(): number;
  /** The address stored in a vector. */
  handlerAddress(vector: number): number;
  /** Restores the state saved by the matching `enterInterrupt`. */
  leaveInterrupt(): void;
  /** The IDLE instruction. `asleep` then holds until the chip wakes. */
  idle(): void;
  asleep(): boolean;
  /** What the routine at `ADC_CAL_ADDRESS` does. */
  calibrateAdc(): void;
  /** For start-up code, which takes no time: the PLL locks at once. */
  lockPll(): void;
}
