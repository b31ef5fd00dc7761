// The factory's calibration (SPRU812A, 1.8) and offset error correction (1.10). A chip's stated errors are those with
// ADC_cal's two values in place, so other values add to them.

import { Random } from "../../core/index.ts";
import { REFERENCE_TRIM } from "../../registers/index.ts";
import { ADCOFFTRIM } from "../registers.ts";
import { type ConverterErrors, STREAM } from "./chips.ts";

export class Calibration {
  /** What ADC_cal writes to the low bits of ADCREFSEL, and to ADCOFFTRIM. */
  readonly referenceTrim: number;
  readonly offsetTrim: number;
  private readonly untrimmedGain: number;

  constructor({ factoryTrim, untrimmedGain }: ConverterErrors, seed: number) {
    const trim = 1 + Math.floor(new Random(seed, STREAM.referenceTrim).uniform() * REFERENCE_TRIM.mask);
    this.referenceTrim = untrimmedGain === 0 ? 0 : trim;
    this.offsetTrim = factoryTrim;
    this.untrimmedGain = untrimmedGain;
  }

  /** In codes at full scale. The encoding of the reference trim is not published, so only a match counts. */
  gainError(adcrefsel: number): number {
    return REFERENCE_TRIM.get(adcrefsel) === this.referenceTrim ? 0 : this.untrimmedGain;
  }

  /** In codes. */
  offsetError(adcofftrim: number): number {
    return ADCOFFTRIM.fields.OFFSET_TRIM.get(adcofftrim) - this.offsetTrim;
  }
}
