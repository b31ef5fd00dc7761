// The ways in which a circuit that has a solution can still be impossible to follow.

import { formatQuantity, InputError } from "../../core/index.ts";
import { LIMITS } from "../limits.ts";
import { listOf } from "../netlist/netlist.ts";
import type { Circuit } from "../network/circuit.ts";
import { TICKS_PER_SECOND } from "../network/time.ts";
import type { Tape } from "./tape.ts";

const HUGE = 1e30;
const JUDGED_STEPS = 1e6;

export class Troubles {
  /** The steps taken since a time. */
  private steps: number = 0;
  private since: number = 0;

  constructor(
    private readonly circuit: Circuit,
    private readonly tape: Tape,
  ) {}

  /** Call it now and then, with the steps since the last call. */
  check(steps: number): void {
    const { tape, now } = this;
    const { free, equations, netlist } = this.circuit;
    const wild = free.filter((_, i) => !(Math.abs(tape.data[tape.at(tape.head) + equations.inputs + i]) < HUGE));
    if (wild.length > 0) {
      const names = listOf([...new Set(wild.map(({ level }) => level.owner.name))]);
      throw new InputError(`the circuit is unstable: by ${this.when}, ${names} had grown without bound`, netlist.file);
    }
    this.steps += steps;
    if (this.steps < JUDGED_STEPS) return;
    if (this.steps > (now - this.since) * 1e6 * LIMITS.pace) {
      const reason = `at ${this.when} the circuit rings or switches at a gigahertz or so, and does not stop`;
      throw new InputError(`${reason}. Damp its smallest L and C, or leave them out`, netlist.file);
    }
    [this.steps, this.since] = [0, now];
  }

  chatter(toggle: number): InputError {
    const { owner, kind } = this.circuit.toggles[toggle];
    const cure =
      kind === "switch"
        ? "Give its model hysteresis (VH), or its control a delay"
        : "Put a small resistance or capacitance with it";
    const reason = `${owner.name} turns on and off without end at ${this.when}. ${cure}`;
    return new InputError(reason, owner.at?.file ?? this.circuit.netlist.file, owner.at?.line);
  }

  private get now(): number {
    return this.tape.timeOf(this.tape.head) / TICKS_PER_SECOND;
  }

  private get when(): string {
    return formatQuantity(this.now, "s");
  }
}
