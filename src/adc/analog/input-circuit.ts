// The analog input model (SPRS439M, Figure 6-32):
//
//   source --- Rs ---+--- Ron --- switch ---+
//                    |                      |
//             Cp + added C                  Ch
//
// The circuit is linear, so each voltage is split in two: what the pin would carry if it were never sampled, and the
// disturbance that sampling causes. The disturbance has two poles while the switch is closed and one while it is open.

import {
  CODES,
  clamp,
  exp,
  FULL_SCALE_VOLTS,
  InputError,
  type SourceImpedance,
  type Voltage,
} from "../../core/index.ts";
import { LIMITS } from "../datasheet.ts";
import { ADCTRL1 } from "../registers.ts";

const SWITCH_OHMS = 1e3;
const HOLD_FARADS = 1.64e-12;
const PIN_FARADS = 10e-12;
/** Stands in for 0 Ω, which would make one pole infinite. */
const LEAST_OHMS = 1e-3;
/** Users report that an unconnected pin reads 0.8 to 1 V. */
const FLOATING_VOLTS = 0.9;
const CODES_PER_VOLT = CODES / FULL_SCALE_VOLTS;

// A source that varies is followed as straight pieces, each solved exactly. These bound their length and number.
const SHORTEST_PIECE = 5e-9;
const LONGEST_PIECE = 250e-9;
const PIECES_PER_TIME_CONSTANT = 16;
const MOST_PIECES = 65536;
const MOST_WINDOW_PIECES = 64;
/** After this many time constants the pin has forgotten all but 0.001 of a code. */
const MEMORY = 16;

export function checkSource(pin: string, { resistance, capacitance }: SourceImpedance): void {
  if (typeof resistance !== "number" || !(resistance >= 0)) {
    throw new InputError(`the source resistance of ${pin} must be 0 or more ohms, not ${resistance}`);
  }
  if (!Number.isFinite(capacitance) || capacitance < 0) {
    throw new InputError(`the capacitor at ${pin} must be 0 or more farads, not ${capacitance}`);
  }
}

/** How much of a disturbance on the pin, and of one on the hold capacitor, is on each of them a while later. */
interface Decay {
  readonly pinFromPin: number;
  readonly pinFromHold: number;
  readonly holdFromPin: number;
  readonly holdFromHold: number;
}

/** The time constant of the pin alone; infinite if it is open. */
function recoveryTime({ resistance, capacitance }: SourceImpedance): number {
  return Math.max(resistance, LEAST_OHMS) * (PIN_FARADS + capacitance);
}

/** The matrix exponential of the circuit with the switch closed, by its two eigenvalues. */
function decayWhileClosed(source: SourceImpedance, seconds: number): Decay {
  const sourceRate = 1 / recoveryTime(source);
  const switchRate = 1 / (SWITCH_OHMS * (PIN_FARADS + source.capacitance));
  const holdRate = 1 / (SWITCH_OHMS * HOLD_FARADS);
  const pinRate = sourceRate + switchRate;
  const gap = Math.sqrt((pinRate - holdRate) * (pinRate - holdRate) + 4 * switchRate * holdRate);
  const fastRate = (pinRate + holdRate + gap) / 2;
  // From the product of the rates: their difference would lose the slow one to rounding.
  const slowRate = (sourceRate * holdRate) / fastRate;
  const slow = exp(-slowRate * seconds) / gap;
  const fast = exp(-fastRate * seconds) / gap;
  return {
    pinFromPin: slow * (fastRate - pinRate) - fast * (slowRate - pinRate),
    pinFromHold: (slow - fast) * switchRate,
    holdFromPin: (slow - fast) * holdRate,
    holdFromHold: slow * (fastRate - holdRate) - fast * (slowRate - holdRate),
  };
}

/** The circuit of one pin. Times are seconds, and only go forward. */
export class InputCircuit {
  /** Of the latest sample: the source's voltage, the hold capacitor's, and its error of settling in codes. */
  volts: number = 0;
  held: number = 0;
  settlingError: number = 0;
  private readonly open: boolean;
  private readonly recovery: number;
  private readonly piece: number;
  /** At `time`: the source less the drop that leakage causes, and the pin as if it were never sampled. */
  private drive: number = Number.NaN;
  private undisturbed: number = FLOATING_VOLTS;
  /** What the latest sample, taken at `sampledAt`, left on the pin. */
  private disturbance: number = 0;
  private sampledAt: number;
  private decayTime: number = 0;
  private decay: Decay;

  /** The pin starts out settled at `time`. */
  constructor(
    private readonly source: SourceImpedance,
    private readonly leakage: number,
    private time: number,
  ) {
    this.recovery = recoveryTime(source);
    this.open = this.recovery === Number.POSITIVE_INFINITY;
    this.piece = clamp(this.recovery / PIECES_PER_TIME_CONSTANT, SHORTEST_PIECE, LONGEST_PIECE);
    this.sampledAt = time;
    this.decay = decayWhileClosed(source, 0);
  }

  /** Closes the switch for `window`, up to `closes`, on a hold capacitor that is at `previous` volts. */
  sample(input: Voltage, closes: number, window: number, previous: number): void {
    const opens = closes - window;
    this.follow(input, opens);
    const pieces = this.open ? 1 : Math.min(Math.ceil(window / SHORTEST_PIECE), MOST_WINDOW_PIECES);
    const piece = window / pieces;
    const { pinFromPin, pinFromHold, holdFromPin, holdFromHold } = this.decayOver(piece);
    const { rail, railMargin } = LIMITS;
    // The kick from the hold capacitor is kept apart from the lag behind a moving source, which no window cures.
    let pinKick = this.recovered(Math.max(0, opens - this.sampledAt));
    let holdKick = clamp(previous, -railMargin, rail + railMargin) - this.undisturbed;
    let pinLag = 0;
    let holdLag = 0;
    for (let left = pieces - 1; left >= 0; left--) {
      const before = this.undisturbed;
      this.follow(input, closes - left * piece);
      const current = (HOLD_FARADS * (this.undisturbed - before)) / piece;
      const pinDrop = this.open ? 0 : -current * this.source.resistance;
      const holdDrop = pinDrop - current * SWITCH_OHMS;
      const lag = pinDrop + pinFromPin * (pinLag - pinDrop) + pinFromHold * (holdLag - holdDrop);
      holdLag = holdDrop + holdFromPin * (pinLag - pinDrop) + holdFromHold * (holdLag - holdDrop);
      pinLag = lag;
      const kick = pinFromPin * pinKick + pinFromHold * holdKick;
      holdKick = holdFromPin * pinKick + holdFromHold * holdKick;
      pinKick = kick;
    }
    this.disturbance = pinKick + pinLag;
    this.sampledAt = closes;
    this.held = this.undisturbed + holdKick + holdLag;
    if (this.open) this.volts = this.held;
    else this.settlingError = holdKick * CODES_PER_VOLT;
  }

  /** Brings the undisturbed voltage up to `until`. */
  follow(input: Voltage, until: number): void {
    if (this.open) return;
    const from = Math.max(this.time, until - MEMORY * this.recovery);
    if (from > this.time || Number.isNaN(this.drive)) {
      this.drive = this.driveAt(input, Math.min(from, until));
      this.undisturbed = this.drive;
    }
    if (until <= from) return;
    const pieces = Math.min(Math.ceil((until - from) / this.piece), MOST_PIECES);
    const piece = (until - from) / pieces;
    const length = piece / this.recovery;
    // The series keeps its precision where the pin hardly moves in one piece.
    const kept = exp(-length);
    const meanKept = length < 1e-4 ? 1 - length / 2 + (length * length) / 6 : (1 - kept) / length;
    for (let left = pieces - 1; left >= 0; left--) {
      const drive = this.driveAt(input, until - left * piece);
      this.undisturbed = drive + (this.undisturbed - this.drive) * kept - (drive - this.drive) * meanKept;
      this.drive = drive;
    }
    this.time = until;
  }

  private driveAt(input: Voltage, time: number): number {
    const volts = input(time);
    this.volts = volts;
    // Leakage flows to or from a rail, so it cannot take the pin past one.
    return clamp(volts - this.leakage * this.source.resistance, Math.min(volts, 0), Math.max(volts, LIMITS.rail));
  }

  /** What is left of the disturbance after the switch has been open for a time. */
  private recovered(seconds: number): number {
    if (!this.open) return this.disturbance * exp(-seconds / this.recovery);
    const leaked = (Math.abs(this.leakage) * seconds) / (PIN_FARADS + this.source.capacitance);
    return this.disturbance - clamp(this.disturbance, -leaked, leaked);
  }

  private decayOver(seconds: number): Decay {
    if (seconds !== this.decayTime) {
      this.decayTime = seconds;
      this.decay = decayWhileClosed(this.source, seconds);
    }
    return this.decay;
  }
}

export interface SamplingPattern {
  /** Volts between the pin and the one sampled before it; full scale unless given. */
  readonly step?: number;
  /** Seconds between samples of the pin. Unless given, it has time to recover fully. */
  readonly period?: number;
}

/** By how many codes a steady pin is misread once the pattern has gone on for a long time. */
export function settlingError(
  source: SourceImpedance,
  window: number,
  { step = FULL_SCALE_VOLTS, period = Number.POSITIVE_INFINITY }: SamplingPattern = {},
): number {
  const stepCodes = Math.abs(step) * CODES_PER_VOLT;
  // An open pin ends up at the voltage of the one before it.
  if (source.resistance === Number.POSITIVE_INFINITY) return stepCodes;
  const { pinFromPin, pinFromHold, holdFromPin, holdFromHold } = decayWhileClosed(source, window);
  const kept = exp(-Math.max(0, period - window) / recoveryTime(source));
  const droop = (kept * pinFromHold) / (1 - kept * pinFromPin);
  return stepCodes * Math.abs(holdFromHold + holdFromPin * droop);
}

/** The shortest window that settles to within `limit` codes (half a code, by SPRAAS1B), if any does. */
export function smallestAcqPs(
  source: SourceImpedance,
  adcclk: number,
  { limit = 0.5, ...pattern }: SamplingPattern & { readonly limit?: number } = {},
): number | undefined {
  for (let acqPs = 0; acqPs < 1 << ADCTRL1.fields.ACQ_PS.width; acqPs++) {
    if (settlingError(source, (acqPs + 1) / adcclk, pattern) <= limit) return acqPs;
  }
  return undefined;
}
