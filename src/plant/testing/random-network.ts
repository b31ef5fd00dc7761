// Seeded networks of every kind of passive element, switches and diodes, with no topology in mind.

import { Random } from "../../core/index.ts";
import type { Pulses } from "./bench.ts";

export function randomNetwork(seed: number): { netlist: string; gates: Pulses[]; names: string[] } {
  const random = new Random(seed, 15);
  const below = (limit: number): number => (random.bits() >>> 0) % limit;
  const between = (low: number, high: number): string => (low * (high / low) ** (below(1000) / 1000)).toPrecision(3);
  const count = 3 + below(4);
  const pair = (): string => {
    const first = below(count + 1);
    return [first, (first + 1 + below(count)) % (count + 1)].map((n) => (n === 0 ? "0" : `n${n}`)).join(" ");
  };
  const several = (least: number, most: number, card: (n: number) => string): string[] =>
    Array.from({ length: least + below(most - least + 1) }, (_, n) => card(n + 1));
  const gates = [1, 2].map((epwm): Pulses => {
    const [period, rises] = [1000 + below(1000), below(300)];
    return { node: `epwm${epwm}a`, period, rises, falls: rises + 200 + below(500) };
  });
  const cards = [
    `* Random network ${seed}`,
    `V1 in 0 ${below(2) ? between(10, 50) : `SIN(5 ${between(10, 50)} ${between(1e4, 5e4)})`}`,
    `Rin in n1 ${between(0.5, 5)}`,
    ...several(count, count, (n) => `R${n} n${n} ${n > 1 && below(2) ? `n${n - 1}` : 0} ${between(10, 300)}`),
    ...several(2, 3, (n) => `L${n} ${pair()} ${between(1e-5, 2e-4)}`),
    ...several(0, 1, () => `K1 L1 L2 ${between(0.3, 0.98)}`),
    ...several(1, 3, (n) => `C${n} ${pair()} ${between(1e-7, 3e-6)}`),
    ...several(2, 3, (n) => `S${n} ${pair()} epwm${1 + (n % 2)}a 0 fet`),
    ...several(1, 4, (n) => `D${n} ${pair()} rect`),
    ...several(0, 1, () => `G1 ${pair()} ${pair()} 1m`),
    `.model fet SW(RON=${between(0.05, 1)} ROFF=1Meg VT=1.5)`,
    `.model rect D(RON=${between(0.02, 0.5)} ROFF=1Meg VFWD=0.6)`,
  ];
  return { netlist: `${cards.join("\n")}\n`, gates, names: ["v(n1)", "v(n2)", "v(n3)", "i(L1)", "i(L2)"] };
}
