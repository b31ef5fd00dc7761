// The two loops that a run spends its time in, written out for the circuit's size. That makes them twice as fast.

import type { Circuit } from "../network/circuit.ts";

export interface Kernel {
  /** The state at `to` becomes that at `from`, plus `change` times it. They may be the same. */
  move(change: Float64Array, data: Float64Array, from: number, to: number): void;
  /** Whether any guard is below zero. */
  anyBelow(guards: Float64Array, data: Float64Array, at: number): boolean;
}

/** The engine leaves a longer function unoptimised. */
const MOST_TERMS = 600;

function looped(size: number): Kernel {
  const before = new Float64Array(size);
  return {
    move(change, data, from, to) {
      for (let j = 0; j < size; j++) before[j] = data[from + j];
      for (let i = 0; i < size; i++) {
        let sum = 0;
        for (let j = 0; j < size; j++) sum += change[i * size + j] * before[j];
        data[to + i] = before[i] + sum;
      }
    },
    anyBelow(guards, data, at) {
      for (let row = 0; row < guards.length; row += size) {
        let sum = 0;
        for (let j = 0; j < size; j++) sum += guards[row + j] * data[at + j];
        if (sum < 0) return true;
      }
      return false;
    },
  };
}

/** Only numbers go into the text, and nothing that the netlist says. */
export function kernelOf({ size, equations: { inputs, rates } }: Circuit, guards: number): Kernel {
  const all = Array.from({ length: size }, (_, index) => index);
  const sourcesOf = (index: number, found: Set<number> = new Set()): Set<number> => {
    for (const [of, from] of rates) if (of === index && !found.has(from)) sourcesOf(from, found.add(from));
    return found;
  };
  const columns = all.map((i) => (i < inputs ? [...sourcesOf(i)] : all));
  if (Math.max(columns.flat().length, guards * size) > MOST_TERMS) return looped(size);
  const load = `const ${all.map((j) => `z${j} = data[from + ${j}]`).join(", ")};`;
  const sum = (row: number, used: readonly number[]): string =>
    used.map((j) => `m[${row * size + j}] * z${j}`).join(" + ");
  const moves = columns.map((used, i) => `data[to + ${i}] = z${i}${used.length > 0 ? ` + (${sum(i, used)})` : ""};`);
  const tests = Array.from({ length: guards }, (_, row) => `${sum(row, all)} < 0 || `);
  return new Function(`return {
    move(m, data, from, to) { ${load} ${moves.join(" ")} },
    anyBelow(m, data, from) { ${load} return ${tests.join("")}false; },
  };`)();
}
