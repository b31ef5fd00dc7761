// The datasheet's limits (SPRS439M, Tables 6-50 and 6-51) and the errata (SPRZ272N).

import type { AdcSettings, Conversion } from "../core/index.ts";
import { CODES, FULL_SCALE_VOLTS } from "../core/index.ts";

/** Errors are in codes, and hold after ADC_cal. */
export const LIMITS = {
  maxAdcclk: 25e6,
  /** From the errata; the datasheet itself allows 1 kHz. */
  minAdcclk: 1e6,
  offset: 15,
  gain: 30,
  /** Of offset, and of gain, from pin to pin. */
  spread: 4,
  inl: 2,
  /** Holds up to `lowClock`. */
  lowClockInl: 1.5,
  lowClock: 12.5e6,
  dnl: 1,
  leakage: 5e-6,
  /** Of the internal reference, in ppm/°C. */
  drift: 50,
  /** The analog supply, and how far outside it a pin may go. */
  rail: 3.3,
  railMargin: 0.3,
  /** The longest window that the first-pair erratum affects. */
  erratumWindow: 160e-9,
  /** td(BGR) and td(PWD). */
  referenceDelay: 5e-3,
  coreDelay: 20e-6,
} as const;

/** The codes that a calibrated chip within its limits of offset, gain and INL may give, noise aside. */
export function toleranceBand(volts: number, adcclk: number = LIMITS.maxAdcclk): { min: number; max: number } {
  const ideal = (CODES * volts) / FULL_SCALE_VOLTS;
  const inl = adcclk > LIMITS.lowClock ? LIMITS.inl : LIMITS.lowClockInl;
  const error = LIMITS.offset + (LIMITS.gain * Math.abs(ideal)) / CODES + inl;
  const code = (level: number): number => Math.max(0, Math.min(CODES - 1, Math.floor(level)));
  return { min: code(ideal - error), max: code(ideal + error) };
}

/** The advisory "Simultaneous Sampling Latency": with these settings, the first pair after a start is wrong. */
export function firstPairAtRisk({ simultaneous, window }: Pick<AdcSettings, "simultaneous" | "window">): boolean {
  // The slack keeps a rounding error from excusing a window of exactly 160 ns.
  return simultaneous && window <= LIMITS.erratumWindow * (1 + 1e-9);
}

export function hitByFirstPairErratum({ step, continued, settings }: Readonly<Conversion>): boolean {
  return step === 0 && !continued && firstPairAtRisk(settings);
}
