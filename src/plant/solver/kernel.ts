// The two loops that a run spends its time in, written out for the circuit's size. That makes them twice as fast.

import type { Pattern } from "./pattern.ts";

export interface Kernel {
  /** The state at `to` becomes that at `from`, plus the change at `start` in `table` times it. They may be the same. */
  move(table: Float64Array, start: number, data: Float64Array, from: number, to: number): void;
  /** The first guard that is below zero, or -1. */
  firstBelow(guards: Float64Array, data: Float64Array, at: number): number;
}

/** The engine leaves a longer function unoptimised. */
const MOST_TERMS = 600;

function looped({ size, starts, columns }: Pattern): Kernel {
  const before = new Float64Array(size);
  return {
    move(table, start, data, from, to) {
      for (let j = 0; j < size; j++) before[j] = data[from + j];
      for (let i = 0; i < size; i++) {
        let sum = 0;
        for (let term = starts[i]; term < starts[i + 1]; term++) sum += table[start + term] * before[columns[term]];
        data[to + i] = before[i] + sum;
      }
    },
    firstBelow(guards, data, at) {
      for (let row = 0; row < guards.length; row += size) {
        let sum = 0;
        for (let j = 0; j < size; j++) sum += guards[row + j] * data[at + j];
        if (sum < 0) return row / size;
      }
      return -1;
    },
  };
}

/** A changed value, or the next run of a sweep, gets the same functions, which the engine has already optimised. */
let last: { readonly text: string; readonly kernel: Kernel } | undefined;

/** Only numbers go into the text, and nothing that the netlist says. */
export function kernelOf(pattern: Pattern, guards: number): Kernel {
  const { size, starts, columns, seen } = pattern;
  if (Math.max(columns.length, guards * seen.length) > MOST_TERMS) return looped(pattern);
  const all = Array.from({ length: size }, (_, index) => index);
  const load = (used: readonly number[]): string => `const ${used.map((j) => `z${j} = data[from + ${j}]`).join(", ")};`;
  const moves = all.map((i) => {
    const terms = [...columns.subarray(starts[i], starts[i + 1])].map((j, n) => `m[start + ${starts[i] + n}] * z${j}`);
    return `data[to + ${i}] = z${i}${terms.length > 0 ? ` + (${terms.join(" + ")})` : ""};`;
  });
  const tests = Array.from(
    { length: guards },
    (_, row) => `if (${seen.map((j) => `m[${row * size + j}] * z${j}`).join(" + ")} < 0) return ${row};`,
  );
  const text = `return {
    move(m, start, data, from, to) { ${load(all)} ${moves.join(" ")} },
    firstBelow(m, data, from) { ${load(seen)} ${tests.join(" ")} return -1; },
  };`;
  if (text !== last?.text) last = { text, kernel: new Function(text)() };
  return last.kernel;
}
