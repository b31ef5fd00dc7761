// Math.sin, exp and log differ in the last bit between JavaScript engines, which could change a code. These use only
// operations that IEEE 754 defines exactly, so a seed gives the same codes everywhere.

const TURN = 2 * Math.PI;

/** Taylor series, good to the last bit or two up to a quarter turn. */
function sinNearZero(x: number): number {
  const s = x * x;
  const tail =
    -1 / 39916800 +
    s *
      (1 / 6227020800 +
        s * (-1 / 1307674368000 + s * (1 / 355687428096000 + s * (-1 / 121645100408832e3 + s / 5109094217170944e4))));
  return x + x * s * (-1 / 6 + s * (1 / 120 + s * (-1 / 5040 + s * (1 / 362880 + s * tail))));
}

const STEPS = 1024;
/** A turn and a quarter, so that the cosine of step n is at n + STEPS / 4. */
const SINES = Float64Array.from({ length: STEPS * 1.25 }, (_, step) => {
  const inHalf = step % (STEPS / 2);
  const size = inHalf === STEPS / 4 ? 1 : sinNearZero((Math.min(inHalf, STEPS / 2 - inHalf) * TURN) / STEPS);
  return step % STEPS < STEPS / 2 ? size : -size;
});

/** The sine of an angle in turns. Exact at each quarter. */
export function sinTurns(turns: number): number {
  const position = (turns - Math.floor(turns)) * STEPS;
  const whole = position | 0;
  const step = whole & (STEPS - 1);
  const x = (position - whole) * (TURN / STEPS);
  const s = x * x;
  const sine = SINES[step];
  const rise = SINES[step + STEPS / 4] * (x + x * s * (-1 / 6 + s * (1 / 120)));
  return sine + (rise + sine * s * (-1 / 2 + s * (1 / 24)));
}

export function cosTurns(turns: number): number {
  return sinTurns(turns - Math.floor(turns) + 0.25);
}

export function sin(radians: number): number {
  return Math.abs(radians) < 1.5 ? sinNearZero(radians) : sinTurns(radians / TURN);
}

export function cos(radians: number): number {
  return cosTurns(radians / TURN);
}

// ln 2 in two parts, so that a whole multiple of the first is exact.
const LN2_HIGH = 0.6931471803691238;
const LN2_LOW = 1.9082149292705877e-10;
const LOWEST_POWER = -1022;
const POWERS_OF_TWO = new Float64Array(2046).fill(2.2250738585072014e-308);
for (let i = 1; i < POWERS_OF_TWO.length; i++) POWERS_OF_TWO[i] = POWERS_OF_TWO[i - 1] * 2;

export function exp(x: number): number {
  if (x < -708) return 0;
  if (x > 709) return Number.POSITIVE_INFINITY;
  const power = Math.floor(x * Math.LOG2E + 0.5);
  const r = x - power * LN2_HIGH - power * LN2_LOW;
  const tail =
    1 / 40320 + r * (1 / 362880 + r * (1 / 3628800 + r * (1 / 39916800 + r * (1 / 479001600 + r / 6227020800))));
  const series = 1 / 2 + r * (1 / 6 + r * (1 / 24 + r * (1 / 120 + r * (1 / 720 + r * (1 / 5040 + r * tail)))));
  return (1 + (r + r * r * series)) * POWERS_OF_TWO[power - LOWEST_POWER];
}

export function log(x: number): number {
  // Zero, infinity and NaN have exact answers.
  if (!(x > 0 && x < Number.POSITIVE_INFINITY)) return Math.log(x);
  let mantissa = x;
  let power = 0;
  for (; mantissa > Math.SQRT2; power++) mantissa /= 2;
  for (; mantissa < Math.SQRT1_2; power--) mantissa *= 2;
  const z = (mantissa - 1) / (mantissa + 1);
  let series = 0;
  for (let n = 23; n > 1; n -= 2) series = z * z * (1 / n + series);
  return power * LN2_HIGH + (2 * z + (2 * z * series + power * LN2_LOW));
}

export function clamp(value: number, low: number, high: number): number {
  return Math.max(low, Math.min(high, value));
}
