import type { Sum } from "../network/equations.ts";
import type { Mode } from "./modes.ts";

/** Reads a quantity from the state at `at`. */
export interface Reader {
  read(mode: Mode, at: number): number;
}

/** A quantity that is a sum of unknowns and of the state. */
export interface Linear {
  readonly unknowns?: Sum;
  readonly state?: Sum;
}

export class Gauge implements Reader {
  /** The index of the state that it simply is, as a capacitor's voltage mostly is, or else -1. */
  private readonly index: number;

  /** `number` is its own among the gauges of one solver. `levels` are the sums that the state holds, by index. */
  constructor(
    private readonly number: number,
    private readonly quantity: Linear,
    private readonly data: Float64Array,
    levels: readonly (Sum | undefined)[],
  ) {
    const text = (sum: Sum = []): string => sum.filter(([, weight]) => weight !== 0).join(" ");
    this.index = quantity.state ? -1 : levels.findIndex((level) => level && text(level) === text(quantity.unknowns));
  }

  read(mode: Mode, at: number): number {
    return this.index >= 0 ? this.data[at + this.index] : this.sum(mode, at);
  }

  weightsIn(mode: Mode): Float64Array {
    return mode.weights[this.number] ?? this.weigh(mode);
  }

  private sum(mode: Mode, at: number): number {
    const { data } = this;
    const weights = this.weightsIn(mode);
    let sum = 0;
    for (let i = 0; i < weights.length; i++) sum += weights[i] * data[at + i];
    return sum;
  }

  private weigh(mode: Mode): Float64Array {
    const { unknowns = [], state = [] } = this.quantity;
    const weights = mode.system.weightsOf(unknowns);
    for (const [index, weight] of state) weights[index] += weight;
    mode.weights[this.number] = weights;
    return weights;
  }
}
