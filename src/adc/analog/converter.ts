// The 12-bit converter and its transfer function (SPRU812A, 1.1).

import { CODES, FULL_SCALE_VOLTS, PINS, Random } from "../../core/index.ts";
import { LIMITS } from "../datasheet.ts";
import { Calibration } from "./calibration-and-offset.ts";
import { type ChipKind, type ConverterErrors, checkRange, drawChip, STREAM } from "./chips.ts";
import { transitionLevels } from "./linearity.ts";
import { ROOM_TEMPERATURE, referenceGain } from "./reference-selection.ts";

export interface ConverterOptions {
  /** `ideal` unless given. */
  readonly chip?: ChipKind;
  /** Picks the chip and its noise; 1 unless given. */
  readonly seed?: number;
  /** Each one given replaces the chip's own. */
  readonly errors?: Partial<ConverterErrors>;
  /** In °C; 25 unless given. */
  readonly temperature?: number;
  /** Volts on ADCLO; 0 unless given. */
  readonly adclo?: number;
  /** Volts on ADCREFIN; unless given, just what REF_SEL declares. */
  readonly adcrefin?: number;
}

/** An error for each pin: A0 has `error` itself, and the spread takes no pin past the datasheet's `limit`. */
function spreadOverPins(error: number, spread: number, limit: number, random: Random): number[] {
  const places = PINS.map(() => random.uniform());
  const width = Math.max(...places) - Math.min(...places);
  return places.map((place) => {
    const difference = (spread * (place - places[0])) / width;
    const outside = Math.abs(error + difference) > limit && Math.abs(error) <= limit && spread <= limit;
    return outside ? error - difference : error + difference;
  });
}

export class Converter {
  readonly errors: ConverterErrors;
  readonly calibration: Calibration;
  private readonly seed: number;
  private readonly adclo: number;
  private readonly adcrefin: number | undefined;
  private readonly temperature: number;
  private readonly noise: number;
  private readonly random: Random;
  private readonly pinOffsets: number[];
  private readonly pinGains: number[];
  /** By pin, with the trims: codes at full scale, and codes at 0 V. */
  private readonly spans: Float64Array = new Float64Array(PINS.length);
  private readonly offsets: Float64Array = new Float64Array(PINS.length);
  private readonly levelsByInl: Map<number, Float64Array> = new Map();
  /** Absent while every code has its ideal width. */
  private levels: Float64Array | undefined = undefined;

  constructor({
    chip = "ideal",
    seed = 1,
    errors,
    temperature = ROOM_TEMPERATURE,
    adclo = 0,
    adcrefin,
  }: ConverterOptions) {
    checkRange("the temperature", temperature, { unit: "°C", min: -65, max: 210 });
    checkRange("ADCLO", adclo, { unit: "V", min: -LIMITS.rail, max: LIMITS.rail });
    if (adcrefin !== undefined) checkRange("ADCREFIN", adcrefin, { unit: "V", min: 0.1, max: LIMITS.rail });
    this.errors = drawChip(chip, seed, errors);
    const { offset, offsetSpread, gain, gainSpread, noise } = this.errors;
    const pins = new Random(seed, STREAM.pins);
    this.calibration = new Calibration(this.errors, seed);
    this.pinOffsets = spreadOverPins(offset, offsetSpread, LIMITS.offset, pins);
    this.pinGains = spreadOverPins(gain, gainSpread, LIMITS.gain, pins);
    this.seed = seed;
    this.adclo = adclo;
    this.adcrefin = adcrefin;
    this.temperature = temperature;
    this.noise = noise;
    this.random = new Random(seed, STREAM.noise);
  }

  /** Takes the values of ADCREFSEL and ADCOFFTRIM. */
  setTrims(reference: number, offsetTrim: number): void {
    const { scale, drift } = referenceGain(reference, this.adcrefin, this.errors.drift, this.temperature);
    const untrimmed = this.calibration.gainError(reference);
    const retrim = this.calibration.offsetError(offsetTrim);
    for (let pin = 0; pin < PINS.length; pin++) {
      this.spans[pin] = scale * (CODES + this.pinGains[pin] + drift + untrimmed);
      this.offsets[pin] = this.pinOffsets[pin] + retrim;
    }
  }

  setClock(adcclk: number): void {
    const { dnl } = this.errors;
    const inl = adcclk > LIMITS.lowClock ? this.errors.inl : this.errors.lowClockInl;
    if ((inl > 0 || dnl > 0) && !this.levelsByInl.has(inl)) {
      this.levelsByInl.set(inl, transitionLevels(inl, dnl, this.seed));
    }
    this.levels = this.levelsByInl.get(inl);
  }

  /** `extra` codes are added with the offset. The trim acts ahead of saturation, so every code stays reachable. */
  convert(pin: number, volts: number, extra: number): number {
    let level = (this.spans[pin] * (volts - this.adclo)) / FULL_SCALE_VOLTS + this.offsets[pin] + extra;
    if (this.noise > 0) level += this.noise * this.random.gaussian();
    let code = level > 0 ? (level < CODES ? level | 0 : CODES - 1) : 0;
    const { levels } = this;
    if (levels === undefined) return code;
    // Nearly always this one step is enough, and it has no branch to mispredict.
    code += Number(level > levels[code + 1]) - Number(level < levels[code]);
    while (level < levels[code]) code--;
    while (level > levels[code + 1]) code++;
    return code;
  }
}
