// How much slower code runs from flash than from zero-wait RAM, in sixteenths. It follows the firmware's wait states.

import { flashTiming, type Target } from "../../cpu/index.ts";

/** Where the clock's words hold it. */
export const PACE = 3;

/** Fitted to linked binaries. */
export function flashPace(target: Target): number {
  const { words, paged } = flashTiming(target);
  return Math.max(16, 4 + (16 * (paged + 1)) / words);
}
