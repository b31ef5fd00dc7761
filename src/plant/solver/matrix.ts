// Dense matrices by rows. Most entries here are zero, and skipping them is what makes a new state of the switches cheap.

import type { Sum } from "../network/equations.ts";

export type Matrix = Float64Array[];

export const zeros = (rows: number, columns: number): Matrix =>
  Array.from({ length: rows }, () => new Float64Array(columns));

export function addRow(into: Float64Array, row: Float64Array, factor: number): void {
  if (factor !== 0) for (let i = 0; i < into.length; i++) into[i] += factor * row[i];
}

/** A weighted sum of the rows of a matrix with `columns` columns. */
export function sumOf(sum: Sum, matrix: Matrix, columns: number): Float64Array {
  const row = new Float64Array(columns);
  for (const [index, weight] of sum) addRow(row, matrix[index], weight);
  return row;
}

export function product(left: Matrix, right: Matrix, columns: number): Matrix {
  return left.map((weights) => sumOf([...weights.entries()], right, columns));
}

/** The matrix that `rows` turn into `wanted`. It is not finite if there is none. */
export function solve(rows: readonly Sum[], wanted: Matrix): Matrix {
  const size = rows.length;
  const factors = zeros(size, size);
  const scales = rows.map((sum, i) => {
    const scale = 1 / sum.reduce((most, [, weight]) => Math.max(most, Math.abs(weight)), 0);
    for (const [index, weight] of sum) factors[i][index] += weight * scale;
    return scale;
  });
  const order = rows.map((_, i) => i);
  for (let k = 0; k < size; k++) {
    let best = k;
    for (let i = k + 1; i < size; i++) if (Math.abs(factors[i][k]) > Math.abs(factors[best][k])) best = i;
    [factors[k], factors[best], order[k], order[best]] = [factors[best], factors[k], order[best], order[k]];
    const pivot = factors[k];
    for (let i = k + 1; i < size; i++) {
      const row = factors[i];
      if (row[k] === 0) continue;
      row[k] /= pivot[k];
      for (let j = k + 1; j < size; j++) row[j] -= row[k] * pivot[j];
    }
  }
  const substitute = (given: Matrix): Matrix => {
    const x = order.map((i) => given[i].map((value) => value * scales[i]));
    for (let i = 0; i < size; i++) for (let j = 0; j < i; j++) addRow(x[i], x[j], -factors[i][j]);
    for (let i = size - 1; i >= 0; i--) {
      for (let j = i + 1; j < size; j++) addRow(x[i], x[j], -factors[i][j]);
      for (let c = 0; c < x[i].length; c++) x[i][c] /= factors[i][i];
    }
    return x;
  };
  // Solving again for what is left over gets the small currents right beside the large ones.
  const x = substitute(wanted);
  const left = wanted.map((row) => row.slice());
  for (const [i, sum] of rows.entries()) for (const [index, weight] of sum) addRow(left[i], x[index], -weight);
  for (const [i, row] of substitute(left).entries()) addRow(x[i], row, 1);
  return x;
}
