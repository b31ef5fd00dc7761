// What a value that is too wide for its field was meant to say.

import { prescale } from "../../adc/index.ts";
import type { Field } from "../../registers/index.ts";

export interface Reading {
  readonly value: number;
  /** A comment for it. */
  readonly because: string;
}

/** Fields that hold a code for a divisor, and the divisor of each code. */
const DIVISORS: Readonly<Record<string, (code: number) => number>> = {
  HSPCLKDIV: prescale,
  HSPCLK: prescale,
  LSPCLK: prescale,
  ADCCLKPS: prescale,
  CLKDIV: (code) => 2 ** code,
  CPS: (code) => code + 1,
};

/** Fields that hold a count minus one, and what they count. */
const COUNTS: Readonly<Record<string, string>> = {
  ACQ_PS: "ADC clocks",
  MAX_CONV1: "conversions",
  MAX_CONV2: "conversions",
};

/** The likeliest first. `literal` is the number as the source spells it, if it does. */
export function readingsOf(
  name: string,
  { lsb, width, signed }: Pick<Field, "lsb" | "width" | "signed">,
  value: number,
  literal?: string,
): Reading[] {
  const codes = 2 ** width;
  const readings: Reading[] = [];
  const offer = (meant: number, because: string): void => {
    if (Number.isInteger(meant) && meant >= 0 && meant < codes && !signed) readings.push({ value: meant, because });
  };
  const divisorOf = DIVISORS[name];
  if (divisorOf)
    offer(
      Array.from({ length: codes }, (_, code) => divisorOf(code)).indexOf(value),
      `the code that divides by ${value}`,
    );
  // With a leading 0, C reads the digits as octal; with 0x, as hexadecimal.
  const digits = (literal ?? `${value}`).replace(/^0x|[ul]+$/gi, "");
  if (/^[01]{2,}$/.test(digits) && digits.replace(/^0+/, "").length <= width && !(COUNTS[name] && value === codes))
    offer(Number.parseInt(digits, 2), `binary ${digits}`);
  if (COUNTS[name] && value === codes)
    offer(value - 1, `${value} ${COUNTS[name]}: the field holds the count minus one`);
  if (/^0x\d+$/i.test(literal ?? "")) offer(Number(digits), `decimal ${Number(digits)}`);
  if (lsb > 0) offer(value / 2 ** lsb, "the field's own value; the shift is for writing the whole register");
  return readings;
}
