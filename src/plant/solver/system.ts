// The circuit with its switches in one state: a linear system, z' = A z.

import { InputError } from "../../core/index.ts";
import { listOf } from "../netlist/netlist.ts";
import type { Circuit, Toggle } from "../network/circuit.ts";
import { ONE, type Sum, termsOf } from "../network/equations.ts";
import { TICKS_PER_SECOND } from "../network/time.ts";
import { addRow, type Matrix, product, solve, sumOf, zeros } from "./matrix.ts";
import { type Pace, paceOf } from "./pace.ts";
import type { Pattern } from "./pattern.ts";
import { Changes, LENGTHS } from "./steps.ts";

/** The shortest step must still be short beside this many per tick. */
const FASTEST = 2 ** -16 / LENGTHS[0];

export class System {
  /** Each guarded toggle's guard, as weights of the state, one after another. */
  readonly guards: Float64Array;
  readonly margins: Float64Array;
  /** The bound stores' levels, and how far the state jumps for a jump in each: the sharing of charge and flux. */
  readonly levels: Matrix;
  readonly kicks: Matrix | undefined;
  readonly changes: Changes;
  private readonly rates: Matrix;
  private readonly unknowns: Matrix;
  private knownPace: Pace | undefined;

  /** `states` are those of the driven nodes, and then those of the toggles. */
  constructor(
    private readonly circuit: Circuit,
    pattern: Pattern,
    guarded: readonly number[],
    states: Uint8Array,
    spend: (numbers: number) => void,
  ) {
    const { equations, drives, toggles, free, bound, size } = circuit;
    const stateOf = (toggle: number): number => states[drives.length + toggle];
    const rows = [
      ...equations.rows,
      ...drives.map((choice, i) => choice[states[i]]),
      ...toggles.flatMap(({ rows: choice }, i) => (choice ? [choice[stateOf(i)]] : [])),
    ];
    // A free store's level is given. A bound store's flow is, at first, in a further column.
    const width = size + bound.length;
    const wanted = zeros(equations.unknowns, width);
    for (const [i, { equals = [] }] of rows.entries()) for (const [index, weight] of equals) wanted[i][index] += weight;
    for (let i = rows.length; i < wanted.length; i++) wanted[i][equations.inputs + i - rows.length] = 1;
    const solved = solve(
      [...[...rows, ...free.map(({ level }) => level)].map(termsOf), ...bound.map(({ flow }) => flow)],
      wanted,
    );
    const rates = [
      ...zeros(equations.inputs, width),
      ...free.map(({ flow, size: capacity }) => sumOf(flow, solved, width).map((value) => value / capacity)),
    ];
    for (const [of, from, weight] of equations.rates) rates[of][from] += weight;

    // A bound store's flow is its size times the rate of its level, which depends on that flow in turn.
    this.levels = bound.map(({ level }) => sumOf(termsOf(level), solved, width).slice(0, size));
    const pulls = product(this.levels, rates, width);
    const coupling = bound.map(
      ({ size: capacity }, i): Sum => [[i, 1 / capacity], ...bound.map((_, j) => [j, -pulls[i][size + j]] as const)],
    );
    const flows = solve(
      coupling,
      pulls.map((row) => row.slice(0, size)),
    );
    const folded = (row: Float64Array): Float64Array => {
      const rest = row.slice(0, size);
      for (const [i, flow] of flows.entries()) addRow(rest, flow, row[size + i]);
      return rest;
    };
    this.unknowns = solved.map(folded);
    this.rates = rates.map((row) => folded(row).map((rate) => rate / TICKS_PER_SECOND));
    const effects = rates.map((row) => row.slice(size));
    const identity = bound.map((_, i) => Float64Array.from(bound, (_, j) => Number(i === j)));
    const shares = effects.some((row) => row.some((effect) => effect !== 0));
    this.kicks = shares ? product(effects, solve(coupling, identity), bound.length) : undefined;

    spend(2 * (equations.unknowns + size) * size);
    this.changes = new Changes(this.rates, pattern, spend);
    if (!(this.changes.norm < FASTEST) || !this.unknowns.every((row) => row.every(Number.isFinite)))
      throw this.unsolvable(toggles.filter(({ rows }, i) => rows && stateOf(i) === 1));
    const guards = guarded.map((toggle) => toggles[toggle].guards[stateOf(toggle)]);
    this.margins = Float64Array.from(guards, ({ margin }) => margin);
    this.guards = new Float64Array(guards.length * size);
    for (const [i, { of, plus }] of guards.entries()) {
      this.guards.set(this.weightsOf(of), i * size);
      this.guards[i * size + ONE] += plus;
    }
  }

  get pace(): Pace {
    this.knownPace ??= paceOf(this.blocks());
    return this.knownPace;
  }

  /** A sum of unknowns, as weights of the state. */
  weightsOf(sum: Sum): Float64Array {
    return sumOf(sum, this.unknowns, this.circuit.size);
  }

  /** Of the inputs, only sines have modes. Scaled by the root of its size, each store weighs as its energy does. */
  private blocks(): number[][][] {
    const { equations, free } = this.circuit;
    const { inputs } = equations;
    const turning = equations.rates.filter(([of, from]) => of === from).map(([of]) => of);
    return [
      turning.map((i) => turning.map((j) => this.rates[i][j])),
      free.map((row, i) =>
        free.map((column, j) => this.rates[inputs + i][inputs + j] * Math.sqrt(row.size / column.size)),
      ),
    ];
  }

  private unsolvable(on: readonly Toggle[]): InputError {
    const when = on.length > 0 ? ` while ${listOf(on.map(({ owner }) => owner.name))} conduct` : "";
    const reason = `the circuit has no solution${when}: gains or negative resistances cancel, or its values are too far apart`;
    return new InputError(reason, this.circuit.netlist.file);
  }
}
