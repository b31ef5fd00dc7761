// Internal and external reference selection (SPRU812A, 1.9).

import { CODES } from "../../core/index.ts";
import { ADCREFSEL } from "../registers.ts";

/** What ADCREFIN must carry, by REF_SEL. The internal reference needs nothing. */
export const REFERENCE_VOLTS: readonly (number | undefined)[] = [undefined, 2.048, 1.5, 1.024];
export const ROOM_TEMPERATURE = 25;

/** What the selected reference does to the gain. */
export interface ReferenceGain {
  readonly scale: number;
  /** In codes at full scale. */
  readonly drift: number;
}

/** `drift` is the bandgap's, in ppm/°C. */
export function referenceGain(
  adcrefsel: number,
  adcrefin: number | undefined,
  drift: number,
  temperature: number,
): ReferenceGain {
  const nominal = REFERENCE_VOLTS[ADCREFSEL.fields.REF_SEL.get(adcrefsel)];
  if (nominal === undefined) return { scale: 1, drift: CODES * drift * 1e-6 * (temperature - ROOM_TEMPERATURE) };
  // Full scale is 3 V with every reference, so long as ADCREFIN is what REF_SEL declares.
  return { scale: nominal / (adcrefin ?? nominal), drift: 0 };
}
