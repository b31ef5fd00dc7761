// Which entries of a step's matrix can be other than zero. Only those are kept, row after row.

import type { Circuit } from "../network/circuit.ts";
import { ONE } from "../network/equations.ts";

export class Pattern {
  readonly size: number;
  /** The parts of the state that a voltage or a current can depend on. */
  readonly seen: readonly number[];
  /** Each row's first term, and each term's column. */
  readonly starts: Int32Array;
  readonly columns: Int32Array;
  /** The term at each row and column, or -1. */
  readonly terms: Int32Array;

  constructor({ size, equations: { inputs, rates, rows }, bound }: Circuit) {
    const all = Array.from({ length: size }, (_, index) => index);
    /** Inputs depend only on other inputs, and on those in one way for all states of the switches. */
    const behind = (indices: readonly number[], found: Set<number> = new Set()): number[] => {
      for (const [of, from] of rates) if (indices.includes(of) && !found.has(from)) behind([from], found.add(from));
      return [...found];
    };
    const given = [ONE, ...rows.flatMap(({ equals = [] }) => equals.map(([index]) => index)), ...all.slice(inputs)];
    const felt = all.filter((index) => given.includes(index) || behind(given).includes(index));
    const byRow = all.map((row) => (row < inputs ? behind([row]) : felt));

    this.size = size;
    // A bound store brings in the rates of the inputs.
    this.seen = bound.length > 0 ? felt : all.filter((index) => given.includes(index));
    this.columns = Int32Array.from(byRow.flat());
    this.starts = new Int32Array(size + 1);
    this.terms = new Int32Array(size * size).fill(-1);
    for (const [row, used] of byRow.entries()) {
      this.starts[row + 1] = this.starts[row] + used.length;
      for (const [n, column] of used.entries()) this.terms[row * size + column] = this.starts[row] + n;
    }
  }

  /** The rows that have a term in this column, each followed by that term. */
  column(index: number): Int32Array {
    const { size, terms } = this;
    const rows = Array.from({ length: size }, (_, row) => [row, terms[row * size + index]]);
    return Int32Array.from(rows.filter(([, term]) => term >= 0).flat());
  }
}
