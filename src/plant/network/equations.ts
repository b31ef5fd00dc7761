// The linear equations of a circuit at one instant.
//
// The unknowns are each node's voltage and each element's current. What they depend on is the state: a constant 1,
// then the inputs (what sources and shafts remember), then the levels of the stores (capacitors and inductors).
// Every resistance keeps its own current as an unknown, so 1 mΩ and 1 GΩ are never added to one another.

import { GROUND, type Origin } from "../netlist/netlist.ts";

/** A weighted sum, by index. */
export type Sum = readonly (readonly [index: number, weight: number])[];

/** The index of the constant in the state. */
export const ONE = 0;

export const scaled = (sum: Sum, factor: number): Sum => sum.map(([index, weight]) => [index, weight * factor]);

export const termsOf = ({ fixed, tuned = [] }: Row): Sum => [...fixed, ...tuned];

export interface Owner {
  readonly name: string;
  readonly at?: Origin;
}

/** `fixed` + `tuned` of the unknowns = `equals` of the state. Only `fixed` has weights that the wiring alone sets. */
export interface Row {
  readonly owner: Owner;
  readonly fixed: Sum;
  readonly tuned?: Sum;
  readonly equals?: Sum;
}

/** A row with several forms: off and on, or the low, high and released of a driven node. */
export type Choice = readonly Row[];

/** The rate of `level` is `flow` / `size`. */
export interface Store {
  readonly level: Row;
  readonly flow: Sum;
  readonly size: number;
  /** `level` again, from what is kept by name when the circuit is rebuilt. */
  readonly parts: readonly (readonly [name: string, weight: number])[];
}

export class Equations {
  unknowns: number = 0;
  /** The constant included. */
  inputs: number = 1;
  readonly rows: Row[] = [];
  readonly stores: Store[] = [];
  /** How the inputs change: the rate of the first index has this much of the second. */
  readonly rates: [of: number, from: number, weight: number][] = [];
  /** Voltages and currents that cannot jump, by name. */
  readonly kept: Map<string, Sum> = new Map();
  /** Each node's voltage, and the currents that leave it. */
  readonly nodes: Map<string, { readonly unknown: number; readonly leaving: [number, number][] }> = new Map();

  unknown(): number {
    return this.unknowns++;
  }

  input(): number {
    return this.inputs++;
  }

  voltage(plus: string, minus: string = GROUND): Sum {
    return [plus, minus].flatMap(
      (name, i): Sum => (name === GROUND ? [] : [[this.node(name).unknown, i === 0 ? 1 : -1]]),
    );
  }

  /** Has this much of a current leave a node. */
  leave(name: string, current: number, weight: number): void {
    if (name !== GROUND) this.node(name).leaving.push([current, weight]);
  }

  /** A new current, from one node to another. */
  branch([from, to]: readonly string[]): number {
    const current = this.unknown();
    this.leave(from, current, 1);
    this.leave(to, current, -1);
    return current;
  }

  private node(name: string): { readonly unknown: number; readonly leaving: [number, number][] } {
    const node = this.nodes.get(name) ?? { unknown: this.unknown(), leaving: [] };
    this.nodes.set(name, node);
    return node;
  }
}
