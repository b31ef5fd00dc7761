// INL and DNL (SPRS439M, 6.15.5), as the level at which each code begins.

import { CODES, Random } from "../../core/index.ts";
import { randomSign, STREAM } from "./chips.ts";

/**
 * The 2nd to 5th harmonics of a full-scale sine. The largest is 4 dB under their sum, as the datasheet's SFDR is under
 * its THD. The 4th and 5th oppose the 2nd and 3rd, which keeps that so for a sine a little under full scale.
 */
const HARMONICS = [0.85, 1, -0.62, -0.55];

/** The Chebyshev polynomial of an order turns a sine into its harmonic of that order. */
function bend(weights: readonly number[], x: number): number {
  let before = 1;
  let polynomial = x;
  let sum = 0;
  for (const weight of weights) {
    const next = 2 * x * polynomial - before;
    before = polynomial;
    polynomial = next;
    sum += weight * polynomial;
  }
  return sum;
}

/** The smooth part of the INL by code, with a peak of 1. It is 0 at the first and last transitions. */
function smoothShape(random: Random): Float64Array {
  const signs = [randomSign(random), randomSign(random)];
  const weights = HARMONICS.map((weight, i) => weight * signs[i % 2]);
  const [low, high] = [bend(weights, -1), bend(weights, 1)];
  const shape = new Float64Array(CODES);
  let peak = 0;
  for (let code = 1; code < CODES; code++) {
    const along = (code - 1) / (CODES - 2);
    shape[code] = bend(weights, 2 * along - 1) - low - (high - low) * along;
    peak = Math.max(peak, Math.abs(shape[code]));
  }
  return shape.map((error) => error / peak);
}

/** The level, in LSB, at which each code begins. The ends are infinite, so a search never runs off them. */
export function transitionLevels(inl: number, dnl: number, seed: number): Float64Array {
  const random = new Random(seed, STREAM.linearity);
  const shape = smoothShape(random);
  const levels = new Float64Array(CODES + 1);
  levels[0] = Number.NEGATIVE_INFINITY;
  for (let code = 1; code < CODES; code++) {
    const ragged = code === 1 || code === CODES - 1 ? 0 : dnl * (random.uniform() - 0.5);
    levels[code] = Math.max(levels[code - 1], code + inl * shape[code] + ragged);
  }
  levels[CODES] = Number.POSITIVE_INFINITY;
  return levels;
}
