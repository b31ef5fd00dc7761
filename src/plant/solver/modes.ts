// The states of the switches that a run has met, each with its neighbours.

import { InputError, NEVER } from "../../core/index.ts";
import { LIMITS } from "../limits.ts";
import type { Circuit } from "../network/circuit.ts";
import { Pattern } from "./pattern.ts";
import { System } from "./system.ts";

/** Numbers in all the solved modes together: 128 MiB. Past it they are dropped, and worked out again as needed. */
const BUDGET = 2 ** 24;

export class Mode {
  /** By toggle, and by driven node and level. */
  readonly flipped: (Mode | undefined)[] = [];
  readonly driven: (Mode | undefined)[] = [];
  /** Of each quantity that was read in it, by the quantity's number. */
  readonly weights: (Float64Array | undefined)[] = [];
  /** The ticks for which it had lasted when an edge last ended it. */
  lasted: number = NEVER;
  /** Absent until needed: many are only passed through, between edges of the same instant. */
  solved: System | undefined = undefined;

  constructor(
    /** Those of the driven nodes, and then those of the toggles. */
    readonly states: Uint8Array,
    private readonly solve: () => System,
  ) {}

  get system(): System {
    this.solved ??= this.solve();
    return this.solved;
  }
}

export class Modes {
  /** The toggles that need a guard, diodes first. */
  readonly guarded: readonly number[];
  readonly diodes: number;
  readonly pattern: Pattern;
  private readonly known: Map<string, Mode> = new Map();
  private spent: number = 0;

  constructor(private readonly circuit: Circuit) {
    const { toggles } = circuit;
    const diodes = [...toggles.keys()].filter((i) => toggles[i].kind === "diode");
    this.guarded = [
      ...diodes,
      ...[...toggles.keys()].filter((i) => toggles[i].kind !== "diode" && !toggles[i].follows),
    ];
    this.diodes = diodes.length;
    this.pattern = new Pattern(circuit);
  }

  /** The switches that follow driven nodes are put right. */
  of(states: Uint8Array): Mode {
    const { circuit } = this;
    const first = circuit.drives.length;
    for (const [i, { follows }] of circuit.toggles.entries())
      if (follows) states[first + i] = Number(follows(states, states[first + i] === 1));
    const key = states.join("");
    const known = this.known.get(key);
    if (known) return known;
    if (this.known.size >= LIMITS.switchStates) {
      const reason = `its switches and diodes have been in more than ${LIMITS.switchStates} combinations; leave some out`;
      throw new InputError(reason, circuit.netlist.file);
    }
    const mode = new Mode(
      states,
      () => new System(circuit, this.pattern, this.guarded, states, (numbers) => this.spend(numbers)),
    );
    this.known.set(key, mode);
    return mode;
  }

  isOn({ states }: Mode, toggle: number): boolean {
    return states[this.circuit.drives.length + toggle] === 1;
  }

  flip(mode: Mode, toggle: number): Mode {
    mode.flipped[toggle] ??= this.of(
      mode.states.with(this.circuit.drives.length + toggle, Number(!this.isOn(mode, toggle))),
    );
    return mode.flipped[toggle];
  }

  drive(mode: Mode, drive: number, level: number): Mode {
    mode.driven[3 * drive + level] ??= this.of(mode.states.with(drive, level));
    return mode.driven[3 * drive + level] as Mode;
  }

  /** Call it between steps. */
  trim(): void {
    if (this.spent < BUDGET) return;
    this.spent = 0;
    for (const mode of this.known.values()) mode.solved = undefined;
  }

  private spend(numbers: number): void {
    this.spent += numbers;
  }
}
