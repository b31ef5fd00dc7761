import { exp, log } from "./math.ts";

// Marsaglia and Tsang's ziggurat: the bell curve cut into layers of equal area.
const LAYERS = 128;
const TAIL = 3.442619855899;
const LAYER_AREA = 9.91256303526217e-3;
const bell = (x: number): number => exp(-0.5 * x * x);
/** Half the width of each layer, from the bottom up. */
const WIDTHS = new Float64Array(LAYERS + 1);
WIDTHS.set([LAYER_AREA / bell(TAIL), TAIL]);
for (let i = 2; i < LAYERS; i++) WIDTHS[i] = Math.sqrt(-2 * log(LAYER_AREA / WIDTHS[i - 1] + bell(WIDTHS[i - 1])));
const HEIGHTS = WIDTHS.map(bell);

/** Mixes a 32-bit integer well, so that small neighbouring seeds give unrelated streams. */
function scramble(value: number): number {
  let x = Math.imul(value ^ (value >>> 16), 0x21f0aaad);
  x = Math.imul(x ^ (x >>> 15), 0x735a2d97);
  return x ^ (x >>> 15);
}

/** xoshiro128**. Integer arithmetic only, so every JavaScript engine gives the same numbers. */
export class Random {
  private readonly state: Int32Array = new Int32Array(4);

  /** Streams of one seed are independent of each other. */
  constructor(seed: number, stream: number = 0) {
    this.restart(seed, stream);
  }

  restart(seed: number, stream: number): void {
    const base = scramble(scramble(seed + 0x9e3779b9) ^ stream);
    for (let i = 0; i < 4; i++) this.state[i] = scramble(base + Math.imul(i + 1, 0x9e3779b9));
  }

  /** 32 random bits, as a signed integer. */
  bits(): number {
    const s = this.state;
    const product = Math.imul(s[1], 5);
    const result = Math.imul((product << 7) | (product >>> 25), 9);
    const shifted = s[1] << 9;
    s[2] ^= s[0];
    s[3] ^= s[1];
    s[1] ^= s[2];
    s[0] ^= s[3];
    s[2] ^= shifted;
    s[3] = (s[3] << 11) | (s[3] >>> 21);
    return result;
  }

  /** In [0, 1). */
  uniform(): number {
    return (this.bits() >>> 0) / 0x100000000;
  }

  /** Normally distributed, with mean 0 and deviation 1. */
  gaussian(): number {
    const bits = this.bits();
    const layer = bits & (LAYERS - 1);
    const x = ((bits >> 7) + 0.5) * (1 / 0x1000000) * WIDTHS[layer];
    return Math.abs(x) < WIDTHS[layer + 1] ? x : this.gaussianAtEdge(layer, x);
  }

  private gaussianAtEdge(layer: number, x: number): number {
    if (layer > 0) {
      const floor = HEIGHTS[layer];
      return floor + this.uniform() * (HEIGHTS[layer + 1] - floor) < bell(x) ? x : this.gaussian();
    }
    for (;;) {
      const beyond = -log(1 - this.uniform()) / TAIL;
      if (-2 * log(1 - this.uniform()) > beyond * beyond) return Math.sign(x) * (TAIL + beyond);
    }
  }
}
