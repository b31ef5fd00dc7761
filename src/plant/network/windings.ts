// Inductors, coupled or not.
//
// The inductance matrix is factored as T D Tᵀ. Each entry of D is one store, and one that is zero, as at k = 1, is no
// store at all: it leaves the fixed ratio of voltages of an ideal transformer.

import { type Coupling, keyOf, listOf, refuse, type Store } from "../netlist/netlist.ts";
import { type Equations, scaled } from "./equations.ts";

const PERFECT = 1e-11;

function couplingMatrix(inductors: readonly Store[], couplings: readonly Coupling[]): number[][] {
  const names = inductors.map(({ name }) => keyOf(name));
  const matrix = names.map((_, i) => names.map((_, j) => Number(i === j)));
  for (const { name, at, inductors: joined, k } of couplings) {
    const indices = joined.map((each) => names.indexOf(each));
    if (indices.includes(-1)) refuse(at, `${name} couples ${joined[indices.indexOf(-1)]}, which is no inductor`);
    for (const [n, i] of indices.entries()) {
      for (const j of indices.slice(0, n)) {
        if (matrix[i][j] !== 0)
          refuse(at, `${name} couples ${inductors[i].name} and ${inductors[j].name} a second time`);
        matrix[i][j] = matrix[j][i] = k;
      }
    }
  }
  return matrix;
}

export function addWindings(
  equations: Equations,
  inductors: readonly Store[],
  couplings: readonly Coupling[],
  currentOf: (inductor: Store) => number,
): void {
  const left = couplingMatrix(inductors, couplings);
  const drops = inductors.map((): [number, number][] => []);
  for (const [j, own] of inductors.entries()) {
    equations.kept.set(keyOf(own.name), [[currentOf(own), 1]]);
    const pivot = left[j][j];
    const linked = [...inductors.keys()].filter((i) => i >= j && Math.abs(left[i][j]) > (pivot > PERFECT ? 0 : 1e-5));
    if (pivot < -PERFECT || (pivot <= PERFECT && linked.length > 0)) {
      const involved = couplings.filter(({ inductors: joined }) => joined.includes(keyOf(own.name)));
      refuse(
        involved[0].at,
        `no real windings have the couplings ${listOf(involved.map(({ name }) => name))}: couple every pair`,
      );
    }
    if (pivot <= PERFECT || own.size === 0) continue;
    const turns = linked.map((i) => [i, (left[i][j] / pivot) * Math.sqrt(inductors[i].size / own.size)] as const);
    const volts = equations.unknown();
    for (const [i, ratio] of turns) drops[i].push([volts, ratio]);
    equations.stores.push({
      level: { owner: own, fixed: turns.map(([i, ratio]) => [currentOf(inductors[i]), ratio]) },
      flow: [[volts, 1]],
      size: pivot * own.size,
      parts: turns.map(([i, ratio]) => [keyOf(inductors[i].name), ratio]),
    });
    for (const i of linked.slice(1)) for (const k of linked.slice(1)) left[i][k] -= (left[i][j] * left[k][j]) / pivot;
  }
  for (const [i, owner] of inductors.entries()) {
    const fixed = [...equations.voltage(owner.nodes[0], owner.nodes[1]), ...scaled(drops[i], -1)];
    equations.rows.push({ owner, fixed, tuned: [[currentOf(owner), -owner.series]] });
  }
}
