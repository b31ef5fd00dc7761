// The ADC to DMA interface (SPRU812A, 1.11). The DMA reads the results in the mirror, and SEQnINT triggers it.

import type { AdcSettings } from "../core/index.ts";

/** ADCSYNC marks each lap of a ring of results: it comes with the sequence that began at ADCRESULT0 (SPRUFB8D, 7). */
export function sendsSync(firstRegister: number, { continuous, override }: AdcSettings): boolean {
  return firstRegister === 0 && continuous && override;
}
