// How fast flash gives instructions, as the firmware has set it (SPRUFB0D, 2.1 and 2.2).

import { FLASH_REGS, FRAMES } from "../registers/index.ts";
import type { Target } from "./target.ts";

const { FOPT, FBANKWAIT } = FLASH_REGS.members;
const { base } = FRAMES.FlashRegs;
const SLOWEST = 15;

export interface FlashTiming {
  /** That one fetch brings: four with the pipeline on. */
  readonly words: number;
  /** Wait states within a row of 128 words, and on entering one. */
  readonly paged: number;
  readonly random: number;
}

export function isFlash(address: number): boolean {
  return address >= 0x300000 && address < 0x340000;
}

export function setsFlashTiming(address: number): boolean {
  return address === base + FOPT.offset || address === base + FBANKWAIT.offset;
}

export function flashTiming(target: Target): FlashTiming {
  const waits = target.peek(base + FBANKWAIT.offset);
  return {
    words: FOPT.fields.ENPIPE.isSet(target.peek(base + FOPT.offset)) ? 4 : 2,
    paged: FBANKWAIT.fields.PAGEWAIT.get(waits),
    random: FBANKWAIT.fields.RANDWAIT.get(waits),
  };
}

/** For a program whose `main` is in flash. */
export function slowFlashNotes(target: Target): string[] {
  if (flashTiming(target).paged < SLOWEST) return [];
  return [
    "The code runs from flash with the 15 wait states that a reset leaves, about 8 times slower than from RAM. InitFlash() sets fewer.",
  ];
}
