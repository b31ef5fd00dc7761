// The errors of one chip's converter, drawn from a seed within the datasheet's limits.

import { InputError, Random } from "../../core/index.ts";
import { LIMITS } from "../datasheet.ts";

export const CHIP_KINDS = ["ideal", "typical", "worst"] as const;
export type ChipKind = (typeof CHIP_KINDS)[number];

export interface Range {
  readonly unit: string;
  readonly min: number;
  readonly max: number;
}

function parameter(unit: string, min: number, max: number, meaning: string): Range & { readonly meaning: string } {
  return { unit, min, max, meaning };
}

export const ERROR_PARAMETERS = {
  offset: parameter("LSB", -2048, 2048, "Offset error of pin A0 after ADC_cal"),
  gain: parameter("LSB", -2048, 2048, "Gain error of pin A0 at full scale after ADC_cal"),
  offsetSpread: parameter("LSB", 0, 512, "Largest difference in offset between two pins"),
  gainSpread: parameter("LSB", 0, 512, "Largest difference in gain between two pins"),
  factoryTrim: parameter("LSB", -256, 255, "What ADC_cal writes to ADCOFFTRIM"),
  untrimmedGain: parameter("LSB", -1024, 1024, "Further gain error while ADCREFSEL lacks its factory trim"),
  inl: parameter("LSB", 0, 64, "Peak of the smooth part of the INL, which causes harmonic distortion"),
  lowClockInl: parameter("LSB", 0, 64, "The same with ADCCLK at 12.5 MHz or less; follows inl if only that is set"),
  dnl: parameter("LSB", 0, 4, "Largest error in the width of a code; adds up to half of itself to the INL"),
  noise: parameter("LSB", 0, 512, "RMS noise ahead of the quantiser"),
  leakage: parameter("A", -1e-3, 1e-3, "Current into each pin; it shows only through a source resistance"),
  drift: parameter("ppm/°C", -1000, 1000, "Gain drift of the internal reference, from 25 °C"),
  firstPairError: parameter("LSB", -4096, 4096, "Added to each result that the first-pair erratum affects"),
} as const;

export type ConverterErrors = { readonly [name in keyof typeof ERROR_PARAMETERS]: number };

/** Each use of the seed has a stream of its own, so that setting one parameter leaves the others as they were. */
export const STREAM = {
  errors: 0xadc0,
  pins: 0xadc1,
  linearity: 0xadc2,
  noise: 0xadc3,
  referenceTrim: 0xadc4,
} as const;

const IDEAL: ConverterErrors = {
  offset: 0,
  gain: 0,
  offsetSpread: 0,
  gainSpread: 0,
  factoryTrim: 0,
  untrimmedGain: 0,
  inl: 0,
  lowClockInl: 0,
  dnl: 0,
  noise: 0,
  leakage: 0,
  drift: LIMITS.drift,
  firstPairError: 0,
};

/** With the DNL and the quantiser's own error, this gives the datasheet's SNR of 68 dB. */
const NOISE = 0.475;
/** This gives the datasheet's THD of -79 dB and SFDR of 83 dB. */
const TYPICAL_INL = 0.37;

export function randomSign(random: Random): number {
  return random.bits() < 0 ? -1 : 1;
}

function typical(random: Random): ConverterErrors {
  const either = (least: number, most: number): number =>
    randomSign(random) * (least + (most - least) * random.uniform());
  // The limit is three deviations out, and a chip beyond it would not have been sold.
  const within = (limit: number): number => {
    const error = (random.gaussian() * limit) / 3;
    return Math.abs(error) < limit ? error : within(limit);
  };
  const inl = TYPICAL_INL * (1 + either(0, 0.05));
  return {
    ...IDEAL,
    offset: within(LIMITS.offset),
    gain: within(LIMITS.gain),
    offsetSpread: LIMITS.spread,
    gainSpread: LIMITS.spread,
    factoryTrim: Math.round(either(10, 40)),
    untrimmedGain: either(10, 30),
    inl,
    lowClockInl: inl,
    dnl: 0.4,
    noise: NOISE,
    leakage: either(0, LIMITS.leakage / 100),
  };
}

/** Every error pulls the same way, and the seed picks which. */
function worst(random: Random): ConverterErrors {
  const sign = randomSign(random);
  const dnl = 0.98 * LIMITS.dnl;
  return {
    ...IDEAL,
    offset: sign * LIMITS.offset,
    gain: sign * LIMITS.gain,
    offsetSpread: LIMITS.spread,
    gainSpread: LIMITS.spread,
    // Without its calibration it has the 60 codes of offset and of gain that the untrimmed F280x is allowed.
    factoryTrim: -sign * 45,
    untrimmedGain: sign * 30,
    inl: LIMITS.inl - dnl / 2,
    lowClockInl: LIMITS.lowClockInl - dnl / 2,
    dnl,
    noise: NOISE,
    leakage: -sign * LIMITS.leakage,
  };
}

export function checkRange(name: string, value: unknown, { unit, min, max }: Range): void {
  if (typeof value === "number" && value >= min && value <= max) return;
  throw new InputError(`${name} must be a number from ${min} to ${max} ${unit}, not ${String(value)}`);
}

/** The chip of a kind and seed, with any parameters that the user set in place of its own. */
export function drawChip(kind: ChipKind, seed: number, given: Partial<ConverterErrors> = {}): ConverterErrors {
  if (!CHIP_KINDS.includes(kind)) throw new InputError(`unknown chip "${kind}": use ${CHIP_KINDS.join(", ")}`);
  if (!Number.isSafeInteger(seed)) throw new InputError(`the seed must be a whole number, not ${seed}`);
  const set = Object.entries(given).filter(([, value]) => value !== undefined);
  for (const [name, value] of set) {
    if (!Object.hasOwn(ERROR_PARAMETERS, name)) {
      throw new InputError(`unknown converter error "${name}": use ${Object.keys(ERROR_PARAMETERS).join(", ")}`);
    }
    checkRange(name, value, ERROR_PARAMETERS[name as keyof ConverterErrors]);
  }
  if (!Number.isInteger(given.factoryTrim ?? 0)) {
    throw new InputError(`factoryTrim must be a whole number, not ${given.factoryTrim}`);
  }
  const drawn = kind === "ideal" ? IDEAL : { typical, worst }[kind](new Random(seed, STREAM.errors));
  return { ...drawn, lowClockInl: given.inl ?? drawn.lowClockInl, ...Object.fromEntries(set) };
}
