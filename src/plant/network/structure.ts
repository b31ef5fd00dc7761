// What the wiring alone decides: which parts float, whether there is a solution, and which stores are free.

import { InputError, Random } from "../../core/index.ts";
import { type Element, GROUND, listOf } from "../netlist/netlist.ts";
import type { Row, Store } from "./equations.ts";

/** The groups of nodes with no path to ground. `grounded` are those that the chip drives. */
export function islandsOf(elements: readonly Element[], grounded: readonly string[]): string[][] {
  const groups = new Map<string, string[]>();
  const groupOf = (node: string): string[] => groups.get(node) ?? (groups.set(node, [node]).get(node) as string[]);
  // The first node of a group is its reference, and a source's or a winding's second node suits that best.
  for (const nodes of [[GROUND, ...grounded], ...elements.map((element) => element.nodes.toReversed())]) {
    for (const node of nodes) {
      const [a, b] = [groupOf(nodes[0]), groupOf(node)];
      if (a === b) continue;
      const [into, from] = a.length >= b.length ? [a, b] : [b, a];
      into.push(...from);
      for (const each of from) groups.set(each, into);
    }
  }
  return [...new Set(groups.values())].filter((group) => !group.includes(GROUND));
}

const NOTHING = 1e-9;

function noSolution(rows: readonly Row[], file: string): InputError {
  const nodes = rows.filter(({ owner }) => !owner.at && owner.name.startsWith("node ")).map(({ owner }) => owner.name);
  const parts = rows.map(({ owner }) => owner).filter(({ name }) => !nodes.includes(name));
  const names = listOf([...new Set(parts.map(({ name }) => name))]);
  const reason =
    nodes.length > 0
      ? `the current of ${names || "its sources"} has nowhere to go at ${listOf(nodes)}. Give it a path, such as a large resistor`
      : `${names} ${parts.length > 1 ? "set the same voltage" : "is shorted"}, with no resistance in the loop`;
  const at = parts.findLast((owner) => owner.at)?.at;
  return new InputError(`the circuit has no solution: ${reason}`, at?.file ?? file, at?.line);
}

/**
 * The stores whose level the rest already sets: a capacitor across a source, an inductor in series with another.
 * RON and ROFF keep the wiring the same in every state, so this is done once, with every value replaced by one near 1.
 */
export function boundStores(
  rows: readonly Row[],
  stores: readonly Store[],
  unknowns: number,
  file: string,
): Set<Store> {
  const random = new Random(1, 0);
  const all = [...rows, ...stores.map(({ level }) => level)];
  const reduced: { readonly pivot: number; readonly weights: Float64Array }[] = [];
  const bound = new Set<Store>();
  for (const [index, { fixed, tuned = [] }] of all.entries()) {
    // After the unknowns comes how much of each row went into this one.
    const weights = new Float64Array(unknowns + all.length);
    weights[unknowns + index] = 1;
    for (const [unknown, weight] of fixed) weights[unknown] += weight;
    const stand = 1 + (random.bits() >>> 0) / 2 ** 32;
    for (const [unknown, weight] of tuned) weights[unknown] += Math.sign(weight) * stand;
    for (const { pivot, weights: other } of reduced) {
      const factor = weights[pivot] / other[pivot];
      if (factor === 0) continue;
      for (let i = 0; i < weights.length; i++) weights[i] -= factor * other[i];
      weights[pivot] = 0;
    }
    let pivot = 0;
    for (let i = 0; i < unknowns; i++) {
      if (Math.abs(weights[i]) < NOTHING) weights[i] = 0;
      else if (Math.abs(weights[i]) > Math.abs(weights[pivot])) pivot = i;
    }
    if (Math.abs(weights[pivot]) > 0 && unknowns > 0) reduced.push({ pivot, weights });
    else if (index >= rows.length) bound.add(stores[index - rows.length]);
    else
      throw noSolution(
        all.filter((_, i) => Math.abs(weights[unknowns + i]) > NOTHING),
        file,
      );
  }
  return bound;
}
