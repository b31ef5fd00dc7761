/** Mixes a 32-bit integer well, so that small neighbouring seeds give unrelated streams. */
function scramble(value: number): number {
  let x = Math.imul(value ^ (value >>> 16), 0x21f0aaad);
  x = Math.imul(x ^ (x >>> 15), 0x735a2d97);
  return x ^ (x >>> 15);
}

/** xoshiro128**. Integer arithmetic only, so every JavaScript engine gives the same numbers. */
export class Random {
  private readonly state: Int32Array;

  /** Streams of one seed are independent of each other. */
  constructor(seed: number, stream: number = 0) {
    const base = scramble(scramble(seed + 0x9e3779b9) ^ stream);
    this.state = Int32Array.from([1, 2, 3, 4], (n) => scramble(base + Math.imul(n, 0x9e3779b9)));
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
    return (this.bits() >>> 0) / 2 ** 32;
  }
}
