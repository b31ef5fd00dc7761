// Eigenvalues by the QR method, with complex shifts and a bound on its rounds.
//
// The libraries' real double shift has no such bound, and can go round for ever on a circuit with next to no loss.

export interface Complex {
  readonly re: number;
  readonly im: number;
}

const MOST_ROUNDS = 100;

const size = ({ re, im }: Complex): number => Math.sqrt(re * re + im * im);
const plus = (a: Complex, b: Complex, sign: number = 1): Complex => ({
  re: a.re + sign * b.re,
  im: a.im + sign * b.im,
});
const times = (a: Complex, b: Complex): Complex => ({ re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re });
const scaled = ({ re, im }: Complex, factor: number): Complex => ({ re: re * factor, im: im * factor });
const conjugate = ({ re, im }: Complex): Complex => ({ re, im: -im });

function root(z: Complex): Complex {
  const larger = Math.sqrt((size(z) + Math.abs(z.re)) / 2);
  const smaller = larger === 0 ? 0 : z.im / (2 * larger);
  return z.re >= 0 ? { re: larger, im: smaller } : { re: smaller, im: larger };
}

/** Turns rows and columns k and k + 1, from `first` to `last`, so that the column (x, y) would lose its y. */
function rotate(matrix: Complex[][], k: number, x: Complex, y: Complex, first: number, last: number): void {
  const length = size({ re: size(x), im: size(y) });
  if (size(y) === 0) return;
  const [c, s] = [scaled(x, 1 / length), scaled(y, 1 / length)];
  for (let j = first; j <= last; j++) {
    const [a, b] = [matrix[k][j], matrix[k + 1][j]];
    matrix[k][j] = plus(times(conjugate(c), a), times(conjugate(s), b));
    matrix[k + 1][j] = plus(times(c, b), times(s, a), -1);
  }
  for (const row of matrix.slice(first, last + 1)) {
    const [a, b] = [row[k], row[k + 1]];
    row[k] = plus(times(a, c), times(b, s));
    row[k + 1] = plus(times(b, conjugate(c)), times(a, conjugate(s)), -1);
  }
}

/** Wilkinson's: the eigenvalue of the last two rows that is nearer to the last entry. */
function shiftOf(matrix: Complex[][], last: number): Complex {
  const corner = matrix[last][last];
  const half = scaled(plus(matrix[last - 1][last - 1], corner, -1), 0.5);
  const spread = root(plus(times(half, half), times(matrix[last - 1][last], matrix[last][last - 1])));
  const [one, other] = [plus(half, spread), plus(half, spread, -1)];
  return plus(corner, size(one) < size(other) ? one : other);
}

export function eigenvaluesOf(rows: readonly (readonly number[])[]): Complex[] {
  const matrix = rows.map((row) => row.map((re) => ({ re, im: 0 })));
  const end = matrix.length - 1;
  const nothing = Number.EPSILON * Math.max(0, ...rows.flat().map(Math.abs));
  for (let j = 0; j < end - 1; j++)
    for (let k = end - 1; k > j; k--) rotate(matrix, k, matrix[k][j], matrix[k + 1][j], 0, end);

  for (let last = end; last > 0; last--) {
    for (let round = 1; round <= MOST_ROUNDS && size(matrix[last][last - 1]) > nothing; round++) {
      let first = last - 1;
      while (first > 0 && size(matrix[first][first - 1]) > nothing) first--;
      // An odd shift now and then breaks a cycle.
      const jolt = round % 10 === 0 ? size(matrix[last][last - 1]) : 0;
      const shift = plus(shiftOf(matrix, last), { re: 0.6 * jolt, im: 0.8 * jolt });
      rotate(matrix, first, plus(matrix[first][first], shift, -1), matrix[first + 1][first], first, last);
      for (let k = first + 1; k < last; k++) rotate(matrix, k, matrix[k][k - 1], matrix[k + 1][k - 1], first, last);
    }
  }
  return matrix.map((row, i) => row[i]);
}
