// 32-bit fixed-point arithmetic without BigInt, since control loops call it at every sample.

export const LONG_MAX = 0x7fffffff;
export const LONG_MIN = -0x80000000;

/** The upper limit comes first, as in TI's intrinsics. It is applied first, too. */
export function clamp(value: number, max: number, min: number): number {
  return Math.max(Math.min(value, max), min);
}

export function saturate(value: number): number {
  return clamp(value, LONG_MAX, LONG_MIN);
}

/** The low 32 bits of the 64-bit product of two longs, shifted right. */
export function shiftedProduct(a: number, b: number, shift: number): number {
  const low = Math.imul(a, b);
  if (shift <= 0) return shift > -32 ? low << -shift : 0;
  // The floating-point product is off by less than 2^10, so rounding recovers the high half exactly.
  const high = Math.round((a * b - (low >>> 0)) / 2 ** 32);
  return shift < 32 ? (high << (32 - shift)) | (low >>> shift) : high >> Math.min(shift - 32, 31);
}
