// A motor, as the network sees it: a constant inductance with an EMF behind it.
//
// The shaft's angle, speed and acceleration are inputs, and so are the EMF and its slope. The network moves them on
// with everything else, and its matrices then depend on neither angle nor speed. What is not linear is left to
// solver/motion.ts, which chooses the acceleration and the EMF for each step.

import { keyOf, type Motor } from "../netlist/netlist.ts";
import { type Equations, type Sum, scaled } from "./equations.ts";

/** How much of the two stationary axes is in each phase. */
const PHASES = [
  [1, 0],
  [-0.5, Math.sqrt(3) / 2],
  [-0.5, -Math.sqrt(3) / 2],
];

export class Machine {
  /** Inputs, in radians and seconds. */
  readonly angle: number;
  readonly speed: number;
  readonly acceleration: number;
  /** Inputs, one for each axis. A DC motor has none, and only an induction motor has `rotorFlux`. */
  readonly emf: readonly number[] = [];
  readonly slope: readonly number[] = [];
  readonly rotorFlux: readonly number[] = [];
  /** Unknowns: the current on each axis. */
  readonly axes: readonly number[];
  /** The current into each terminal. */
  readonly terminals: readonly Sum[];

  constructor(
    equations: Equations,
    readonly motor: Motor,
  ) {
    const { windings, nodes } = motor;
    const pair = (): number[] => [equations.input(), equations.input()];
    [this.angle, this.speed] = pair();
    this.acceleration = equations.input();
    equations.rates.push([this.angle, this.speed, 1], [this.speed, this.acceleration, 1]);
    if (windings.type === "DCMOTOR") {
      this.axes = [equations.branch(nodes)];
      this.terminals = [[[this.axes[0], 1]], [[this.axes[0], -1]]];
      this.addAxis(equations, 0, equations.voltage(nodes[0], nodes[1]), windings.r, windings.l, [
        [this.speed, windings.k],
      ]);
      return;
    }

    const isInduction = windings.type === "INDUCTION";
    const share = isInduction ? windings.lm / (windings.lm + windings.llr) : 1;
    const [ohms, henries] = isInduction
      ? [windings.rs, windings.lls + share * windings.llr]
      : [windings.r, windings.lq];
    [this.emf, this.slope, this.rotorFlux] = [pair(), pair(), isInduction ? pair() : []];
    this.axes = [equations.unknown(), equations.unknown()];
    this.terminals = PHASES.map((weights) => weights.map((weight, axis) => [this.axes[axis], weight]));
    for (const [axis, current] of this.axes.entries()) {
      for (const [phase, node] of nodes.entries()) equations.leave(node, current, PHASES[phase][axis]);
      const volts = nodes.flatMap((node, phase) => scaled(equations.voltage(node), (2 / 3) * PHASES[phase][axis]));
      this.addAxis(equations, axis, volts, ohms, henries, [[this.emf[axis], 1]]);
      equations.rates.push([this.emf[axis], this.slope[axis], 1]);
      if (isInduction) equations.rates.push([this.rotorFlux[axis], this.emf[axis], 1 / share]);
    }
  }

  /** The inputs that carry over when the circuit is rebuilt. */
  get memory(): number[] {
    return [this.angle, this.speed, ...this.rotorFlux];
  }

  private addAxis(equations: Equations, axis: number, volts: Sum, ohms: number, henries: number, emf: Sum): void {
    const { motor: owner } = this;
    const [current, drop] = [this.axes[axis], equations.unknown()];
    const name = `${keyOf(owner.name)} ${axis}`;
    equations.rows.push({ owner, fixed: [...volts, [drop, -1]], tuned: [[current, -ohms]], equals: emf });
    equations.stores.push({
      level: { owner, fixed: [[current, 1]] },
      flow: [[drop, 1]],
      size: henries,
      parts: [[name, 1]],
    });
    equations.kept.set(name, [[current, 1]]);
  }
}
