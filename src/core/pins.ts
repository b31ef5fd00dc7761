import { InputError } from "./errors.ts";

/** In the order of their channel numbers: A0 is 0 and B7 is 15. */
// biome-ignore format: one group a line
export const PINS = [
  "A0", "A1", "A2", "A3", "A4", "A5", "A6", "A7",
  "B0", "B1", "B2", "B3", "B4", "B5", "B6", "B7",
] as const;

export type PinName = (typeof PINS)[number];

/** The channel number of `A3`, `b0` or `ADCINA3`. */
export function parsePin(text: string): number {
  const name = text
    .trim()
    .toUpperCase()
    .replace(/^ADCIN/, "");
  const channel = (PINS as readonly string[]).indexOf(name);
  if (channel < 0) throw new InputError(`unknown pin "${text}": the pins are A0 to A7 and B0 to B7`);
  return channel;
}

export const GPIO_PINS = 88;

/** The number of `12` or `GPIO12`. */
export function parseGpio(text: string): number {
  const pin = Number(/^(?:gpio)?(\d+)$/i.exec(text.trim())?.[1]);
  if (!(pin < GPIO_PINS)) throw new InputError(`there is no GPIO "${text}": they are 0 to ${GPIO_PINS - 1}`);
  return pin;
}

/** The level of a pin that was given no signal. Each differs, so that a code shows which pin it came from. */
export function restingVolts(channel: number): number {
  return (75 + 10 * channel) / 100;
}

/** The voltage on a pin at a time in seconds. */
export type Voltage = (seconds: number) => number;

/** What drives a pin, for the input circuit of SPRS439M, Figure 6-32. */
export interface SourceImpedance {
  /** Ohms; infinite for an open pin. */
  readonly resistance: number;
  /** Farads added at the pin. */
  readonly capacitance: number;
}

export const FULL_SCALE_VOLTS = 3;
export const CODES = 4096;

/** The ideal transfer function (SPRU812A, 1.1). */
export function idealCode(volts: number): number {
  const level = (CODES * volts) / FULL_SCALE_VOLTS;
  return level > 0 ? (level < CODES ? level | 0 : CODES - 1) : 0;
}
