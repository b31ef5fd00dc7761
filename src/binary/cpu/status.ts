// ST0 and ST1 as words (SPRU430F, 2.3 and 2.4). The chip keeps the bits that decide about interrupts and EALLOW.

import type { CpuState } from "../../cpu/index.ts";
import { SLOT } from "./registers.ts";

const { N, Z, C, V, TC, SXM, OVM, OVC, PM, ARP, SPA, MODES } = SLOT;

/** As the boot ROM leaves it. */
export const BOOT_ST1 = 0x0a0b;
const PAGE0 = 0x4;
export const AMODE = 0x100;
const OBJMODE = 0x200;
/** PAGE0, VMAP, AMODE, OBJMODE, M0M1MAP and XF. */
const MODE_BITS = 0x1b0c;

export function st0(R: Int32Array): number {
  const flags = R[SXM] | (R[OVM] << 1) | (R[TC] << 2) | (R[C] << 3) | (R[Z] === 0 ? 16 : 0) | (R[N] < 0 ? 32 : 0);
  return flags | (R[V] << 6) | (R[PM] << 7) | (R[OVC] << 10);
}

export function setSt0(R: Int32Array, word: number): void {
  R[SXM] = word & 1;
  R[OVM] = (word >> 1) & 1;
  R[TC] = (word >> 2) & 1;
  R[C] = (word >> 3) & 1;
  R[Z] = ~word & 16;
  R[N] = -(word & 32);
  R[V] = (word >> 6) & 1;
  R[PM] = (word >> 7) & 7;
  R[OVC] = (word >> 10) & 63;
}

export function st1(R: Int32Array, { intm, dbgm, eallow }: CpuState): number {
  return (intm ? 1 : 0) | (dbgm ? 2 : 0) | (R[SPA] << 4) | (eallow ? 64 : 0) | R[MODES] | (R[ARP] << 13);
}

/** Returns the name of a mode that it selects and that we lack. */
export function setSt1(R: Int32Array, cpu: CpuState, word: number): string | undefined {
  cpu.intm = (word & 1) !== 0;
  cpu.dbgm = (word & 2) !== 0;
  cpu.eallow = (word & 64) !== 0;
  R[SPA] = (word >> 4) & 1;
  R[MODES] = word & MODE_BITS;
  R[ARP] = (word >> 13) & 7;
  if (word & PAGE0) return "PAGE0 = 1";
  return word & OBJMODE ? undefined : "OBJMODE = 0";
}
