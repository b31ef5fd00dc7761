// Floating-point numbers as printf writes them. JavaScript's toFixed rounds ties up and stops at 1e21, so the digits
// are worked out exactly here.

const bits = new DataView(new ArrayBuffer(8));

/** A finite, non-negative value as `mantissa * 2 ** exponent`. */
export function decompose(value: number): { mantissa: bigint; exponent: number } {
  bits.setFloat64(0, value);
  const raw = bits.getBigUint64(0);
  const biased = Number(raw >> 52n) & 0x7ff;
  const fraction = BigInt.asUintN(52, raw);
  return biased === 0
    ? { mantissa: fraction, exponent: -1074 }
    : { mantissa: fraction + 2n ** 52n, exponent: biased - 1075 };
}

/** Ties go to even. */
function roundedQuotient(numerator: bigint, denominator: bigint): bigint {
  const quotient = numerator / denominator;
  const excess = 2n * (numerator % denominator) - denominator;
  return excess > 0n || (excess === 0n && quotient % 2n === 1n) ? quotient + 1n : quotient;
}

/** The digits of `value * 10 ** power`, rounded to a whole number. */
function scaledDigits(value: number, power: number): string {
  const { mantissa, exponent } = decompose(value);
  const scale = (two: number, ten: number): bigint => 2n ** BigInt(Math.max(two, 0)) * 10n ** BigInt(Math.max(ten, 0));
  return roundedQuotient(mantissa * scale(exponent, power), scale(-exponent, -power)).toString();
}

function withPoint(digits: string, decimals: number, alwaysPoint: boolean): string {
  const padded = digits.padStart(decimals + 1, "0");
  const point = padded.length - decimals;
  return decimals > 0 || alwaysPoint ? `${padded.slice(0, point)}.${padded.slice(point)}` : padded;
}

function scientific(value: number, decimals: number): { digits: string; power: number } {
  // Enough digits that a value just under a power of ten does not round up to it.
  const power = Number(value.toExponential(30).split("e")[1]);
  const digits = scaledDigits(value, decimals - power);
  return digits.length > decimals + 1 ? { digits: digits.slice(0, -1), power: power + 1 } : { digits, power };
}

function exponentText(power: number, width: number): string {
  return `${power < 0 ? "-" : "+"}${String(Math.abs(power)).padStart(width, "0")}`;
}

function general(value: number, precision: number, alternate: boolean): string {
  const decimals = Math.max(precision, 1) - 1;
  const { digits, power } = scientific(value, decimals);
  const fixed = power >= -4 && power <= decimals;
  const full = withPoint(digits, fixed ? decimals - power : decimals, true);
  let end = full.length;
  if (!alternate) {
    while (full[end - 1] === "0") end--;
    if (full[end - 1] === ".") end--;
  }
  return full.slice(0, end) + (fixed ? "" : `e${exponentText(power, 2)}`);
}

function hexadecimal(value: number, precision: number | undefined, alternate: boolean): string {
  const { mantissa, exponent } = decompose(value);
  const fraction = mantissa.toString(16).padStart(14, "0").slice(1);
  const decimals = precision ?? fraction.replace(/0+$/, "").length;
  const digits = roundedQuotient(mantissa * 16n ** BigInt(decimals), 2n ** 52n).toString(16);
  return `${withPoint(digits, decimals, alternate)}p${exponentText(value === 0 ? 0 : exponent + 52, 1)}`;
}

/** A finite, non-negative value for `%f`, `%e`, `%g` or `%a` (without its `0x`). `alternate` is the `#` flag. */
export function floatText(value: number, style: string, precision: number | undefined, alternate: boolean): string {
  if (style === "a") return hexadecimal(value, precision, alternate);
  const decimals = precision ?? 6;
  if (style === "g") return general(value, decimals, alternate);
  if (style === "f") return withPoint(scaledDigits(value, decimals), decimals, alternate);
  const { digits, power } = scientific(value, decimals);
  return `${withPoint(digits, decimals, alternate)}e${exponentText(power, 2)}`;
}
