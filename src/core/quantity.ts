import { InputError } from "./errors.ts";

export type Unit = "s" | "Hz" | "V" | "Ω" | "F" | "";

const UNITS: Record<Unit, { spelling: RegExp; kind: string; example: string }> = {
  s: { spelling: /(?:sec|s)$/i, kind: "a time", example: "20ms" },
  Hz: { spelling: /(?:hz|sps|sa?\/s)$/i, kind: "a frequency", example: "25MHz" },
  V: { spelling: /v$/i, kind: "a voltage", example: "750mV" },
  Ω: { spelling: /(?:\u03a9|\u2126|ohms?|r)$/i, kind: "a resistance", example: "4.7k" },
  // A lone lower-case f is femto.
  F: { spelling: /(?:F|(?<=.)f)$/, kind: "a capacitance", example: "100pF" },
  "": { spelling: /$/, kind: "a number", example: "1.5" },
};

const EXPONENTS = new Map(
  Object.entries({ "": 0, f: -15, p: -12, n: -9, u: -6, "\u00b5": -6, "\u03bc": -6, m: -3, k: 3, K: 3, M: 6, G: 9 }),
);

/** Milli and mega differ only by their case, which people do not always keep. */
const AMBIGUOUS: Partial<Record<Unit, readonly [RegExp, string]>> = {
  s: [/^M/, "ms for milliseconds, since M is mega"],
  V: [/^M/, "mV for millivolts, since M is mega"],
  F: [/^M/, "uF for microfarads or mF for millifarads, since M is mega"],
  Hz: [/^m(?!Hz$)./, "MHz for megahertz or mHz for millihertz"],
};

/** Reads `20ms`, `25 MHz`, `4.7k` or `1e-3`. The unit is optional, but another unit is an error. */
export function parseQuantity(given: string | number, unit: Unit): number {
  const { spelling, kind, example } = UNITS[unit];
  const parts = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+))(?:[eE]([+-]?\d{1,3}))?\s*(\S*)$/.exec(String(given).trim());
  const prefix = parts ? EXPONENTS.get(parts[3].replace(spelling, "")) : undefined;
  // Shifting the decimal exponent keeps 0.1m exactly equal to 1e-4.
  const value = parts && prefix !== undefined ? Number(`${parts[1]}e${Number(parts[2] ?? 0) + prefix}`) : Number.NaN;
  if (!Number.isFinite(value)) throw new InputError(`"${given}" is not ${kind}; write it like ${example}`);
  const meant = AMBIGUOUS[unit]?.[0].test(parts?.[3] ?? "") && AMBIGUOUS[unit][1];
  if (meant) throw new InputError(`"${given}" is ambiguous; write ${meant}`);
  return value;
}

export function parsePositive(given: string | number, unit: Unit): number {
  const value = parseQuantity(given, unit);
  if (value <= 0) throw new InputError(`"${given}" must be more than zero`);
  return value;
}

const PREFIXES = ["p", "n", "µ", "m", "", "k", "M", "G"];

/** `2.8e-7, "s"` gives `280 ns`. */
export function formatQuantity(value: number, unit: string, digits: number = 4): string {
  if (value === 0 || !Number.isFinite(value)) return `${value} ${unit}`.trim();
  const rounded = Number(value.toPrecision(digits));
  const power = Math.floor(Number(rounded.toExponential().split("e")[1]) / 3);
  const step = Math.max(-4, Math.min(3, power));
  return `${Number((rounded / 1000 ** step).toPrecision(digits))} ${PREFIXES[step + 4]}${unit}`.trim();
}

export function seconds(value: number): string {
  return formatQuantity(value, "s");
}

export function hertz(value: number): string {
  return formatQuantity(value, "Hz");
}

/** `0x00E0`, as TI writes it. */
export function formatHex(value: number, digits: number = 4): string {
  return `0x${(value >>> 0).toString(16).toUpperCase().padStart(digits, "0")}`;
}
