// Moves a circuit through time. Each step is exact, so the work is in finding when a diode or a switch turns.
//
// For whoever looks, it runs ahead as if no edge were to come. An edge cuts the tape back to the first step that it
// falls in, and that is taken again. So the run depends on the edges alone, and not on when anyone looked.

import { NEVER } from "../../core/index.ts";
import type { Circuit } from "../network/circuit.ts";
import { ONE, termsOf } from "../network/equations.ts";
import { GRID, TICKS_PER_SECOND } from "../network/time.ts";
import { Gauge, type Linear } from "./gauge.ts";
import { Guards } from "./guards.ts";
import { type Kernel, kernelOf } from "./kernel.ts";
import { type Mode, Modes } from "./modes.ts";
import { Motion } from "./motion.ts";
import { HALF, LENGTHS, stepWithin } from "./steps.ts";
import { AGE, CORNER, SLOTS, STRAIGHT, Tape, TIME } from "./tape.ts";
import { Troubles } from "./troubles.ts";

/** A step is halved this often around a crossing. What is left is straight to a part in a million. */
const HALVINGS = 7;

/** What a circuit starts from, by name. Whatever is missing is 0, or off. */
export interface Start {
  readonly time: number;
  readonly drives: Uint8Array;
  readonly levels: ReadonlyMap<string, number>;
  readonly on: ReadonlySet<string>;
  readonly shafts: ReadonlyMap<string, readonly number[]>;
}

export class Solver {
  readonly tape: Tape;
  readonly modes: Modes;
  readonly motions: readonly Motion[];
  private readonly kernel: Kernel;
  private readonly guards: Guards;
  private readonly troubles: Troubles;
  private readonly data: Float64Array;
  private readonly size: number;
  private gauges: number = 0;
  /** The bound stores' levels just before a change. */
  private readonly held: Float64Array;
  /** What the edges of the last instant lead to, until time moves on. */
  private pending: Mode | undefined = undefined;
  private sinceDrained: number = 0;

  /** `drain` is called before the tape can run over, for those who want all of it. */
  constructor(
    readonly circuit: Circuit,
    start: Start,
    private readonly drain: () => void,
  ) {
    const { size, toggles, free, bound, machines, equations } = circuit;
    this.size = size;
    this.modes = new Modes(circuit);
    this.kernel = kernelOf(this.modes.pattern, this.modes.guarded.length);
    const mode = this.modes.of(
      Uint8Array.of(...start.drives, ...toggles.map(({ owner }) => Number(start.on.has(owner.name)))),
    );
    this.tape = new Tape(size, this.kernel, mode);
    this.guards = new Guards(this.tape, this.kernel, size);
    this.troubles = new Troubles(circuit, this.tape);
    const { data } = this.tape;
    this.data = data;
    this.motions = machines.map(
      (machine) =>
        new Motion(
          machine,
          machine.axes.map((axis) => this.gauge({ unknowns: [[axis, 1]] })),
          data,
          this.modes.pattern,
        ),
    );

    const at = this.tape.at(0);
    const levels = [...free, ...bound].map(({ parts }) =>
      parts.reduce((sum, [name, weight]) => sum + weight * (start.levels.get(name) ?? 0), 0),
    );
    data[at + ONE] = 1;
    data[at + TIME] = start.time;
    data.set(levels.slice(0, free.length), at + equations.inputs);
    this.held = Float64Array.from(levels.slice(free.length));
    for (const { motor, memory, speed } of machines) {
      const values = start.shafts.get(motor.name) ?? [motor.angle];
      for (const [i, input] of memory.entries()) data[at + input] = values[i] ?? 0;
      data[at + speed] = motor.speed ?? data[at + speed];
    }
    this.startSources(at);
    this.settle(mode, at);
  }

  /** How far the tape goes. */
  get reached(): number {
    return this.tape.timeOf(this.tape.head);
  }

  gauge(quantity: Linear): Gauge {
    const { equations, free } = this.circuit;
    const levels = [...new Array(equations.inputs), ...free.map(({ level }) => termsOf(level))];
    return new Gauge(this.gauges++, quantity, this.data, levels);
  }

  /** Takes the tape at least as far as this time, or on by `most` steps. */
  reach(time: number, most: number = NEVER): void {
    if (this.reached >= time) return;
    if (this.pending) this.change(this.pending, false);
    for (let left = most; left > 0 && this.reached < time; left--) this.stride(NEVER);
  }

  /** Edges of the same instant take effect together. */
  drive(time: number, drive: number, level: number): void {
    const { tape } = this;
    this.endAt(time);
    const mode = tape.modeOf(tape.head);
    if (!this.pending) mode.lasted = this.data[tape.at(tape.head) + AGE];
    this.pending = this.modes.drive(this.pending ?? mode, drive, level);
  }

  /** Ends the run at this time, for another circuit to go on from. */
  handOver(time: number): Start {
    const { tape, circuit, data, modes } = this;
    this.endAt(time);
    const [mode, at] = [tape.modeOf(tape.head), tape.at(tape.head)];
    const kept = [...circuit.equations.kept].map(
      ([name, unknowns]) => [name, this.gauge({ unknowns }).read(mode, at)] as const,
    );
    const next = this.pending ?? mode;
    return {
      time,
      drives: next.states.slice(0, circuit.drives.length),
      levels: new Map(kept),
      on: new Set(circuit.toggles.filter((_, i) => modes.isOn(next, i)).map(({ owner }) => owner.name)),
      shafts: new Map(
        circuit.machines.map(({ motor, memory }) => [motor.name, memory.map((input) => data[at + input])]),
      ),
    };
  }

  private endAt(time: number): void {
    this.tape.cutBack(time);
    if (this.pending && this.reached < time) this.change(this.pending, false);
    while (this.reached < time) this.stride(time);
  }

  /** One step, which stops short for a source's corner, at `limit`, or where a guard fails. */
  private stride(limit: number): void {
    const { tape, data, motions } = this;
    const from = tape.at(tape.head);
    const mode = tape.modeOf(tape.head);
    const end = Math.min(limit, data[from + CORNER]);
    const left = end - data[from + TIME];
    if (left < GRID / 2) {
      data[from + TIME] = end;
      if (end === data[from + CORNER]) this.change(mode, true);
      return;
    }
    if (++this.sinceDrained >= SLOTS / 32) this.checkUp();

    const { until, steps } = mode.system.pace;
    let stage = 0;
    while (data[from + AGE] >= until[stage]) stage++;
    let step = steps[stage];
    // Far past the edge that is likely to come, a look would find crossings that never happen.
    const likely = 1.25 * mode.lasted + data[from + AGE] + 16;
    if (likely < LENGTHS[step]) step = stepWithin(likely);
    for (let i = 0; i < motions.length; i++) {
      const most = motions[i].begin(mode, from);
      if (most < LENGTHS[step]) step = stepWithin(Math.max(most, 1));
    }
    if (LENGTHS[step] > left) step = stepWithin(left + GRID / 2);
    if (this.tryStep(mode, step)) {
      tape.trying = Math.min(end, data[from + TIME] + LENGTHS[step]);
      this.findCrossing(mode, step);
      tape.trying = 0;
    } else tape.push(LENGTHS[step], step, mode);
    const to = tape.at(tape.head);
    if (data[to + TIME] > end - GRID / 2) {
      data[to + TIME] = end;
      if (end === data[to + CORNER]) this.change(tape.modeOf(tape.head), true);
    }
  }

  /** Writes the slot after the head, once the motions have begun. Returns whether a guard fails there. */
  private tryStep(mode: Mode, step: number): boolean {
    const { tape, data, motions, kernel } = this;
    const { changes } = mode.system;
    const start = changes.over(step);
    const from = tape.at(tape.head);
    const to = tape.at(tape.head + 1);
    kernel.move(changes.table, start, data, from, to);
    for (let i = 0; i < motions.length; i++) motions[i].finish(mode, start, LENGTHS[step] / TICKS_PER_SECOND, from, to);
    return this.guards.failing(mode, to) >= 0;
  }

  private retry(mode: Mode, step: number): boolean {
    for (const motion of this.motions) motion.begin(mode, this.tape.at(this.tape.head));
    return this.tryStep(mode, step);
  }

  private findCrossing(mode: Mode, failed: number): void {
    const { tape } = this;
    let step = failed;
    let fails = true;
    for (let n = 0; n < HALVINGS && step >= 2 * HALF; n++) {
      step -= HALF;
      fails = this.retry(mode, step);
      if (!fails) tape.push(LENGTHS[step], step, mode);
    }
    if (!fails && !this.retry(mode, step)) {
      tape.push(LENGTHS[step], step, mode);
      return;
    }
    // Going exactly to the crossing leaves no current over, which ROFF would turn into kilovolts.
    const from = tape.at(tape.head);
    const to = tape.at(tape.head + 1);
    let share = 1;
    let first = 0;
    for (let guard = this.guards.failing(mode, to); guard >= 0; guard = this.guards.firstFailing(mode, to, guard + 1)) {
      const before = this.guards.excess(mode, guard, from, 2);
      const after = this.guards.excess(mode, guard, to, 2);
      const own = before > 0 && after < 0 ? before / (before - after) : 1;
      if (own > share) continue;
      share = own;
      first = guard;
    }
    tape.blend(from, to, share, to);
    tape.push(share * LENGTHS[step], STRAIGHT, mode);
    const toggle = this.modes.guarded[first];
    if (!this.guards.countTurn(to, this.circuit.toggles[toggle].kind === "switch")) throw this.troubles.chatter(toggle);
    this.change(this.modes.flip(mode, toggle), false);
  }

  /** Starts a new slot at the same time, in another mode or with the sources past a corner. */
  private change(next: Mode, isCorner: boolean): void {
    const { tape, held } = this;
    const from = tape.at(tape.head);
    const to = tape.at(tape.head + 1);
    const { levels } = tape.modeOf(tape.head).system;
    for (let i = 0; i < held.length; i++) held[i] = this.dot(levels[i], from);
    this.pending = undefined;
    tape.copy(from, to);
    tape.push(0, STRAIGHT, next);
    this.data[to + AGE] = 0;
    if (isCorner) this.startSources(to);
    this.settle(next, to);
  }

  private startSources(at: number): void {
    const { data } = this;
    let corner = NEVER;
    for (const generator of this.circuit.generators)
      corner = Math.min(corner, generator.start(data[at + TIME], data, at));
    data[at + CORNER] = corner;
  }

  /** Flips diodes, the first in error each time, until all agree. Only then do switches look at their controls. */
  private settle(first: Mode, at: number): void {
    const { tape, modes, data, held } = this;
    const before = tape.at(tape.head + 1);
    const patience = 16 + 4 * modes.guarded.length;
    if (held.length > 0) tape.copy(at, before);
    let mode = first;
    for (let flips = 1; ; flips++) {
      const { kicks, levels } = mode.system;
      for (let i = 0; kicks && i < this.size; i++) {
        data[at + i] = data[before + i];
        for (let j = 0; j < held.length; j++)
          if (kicks[i][j] !== 0) data[at + i] += kicks[i][j] * (this.dot(levels[j], before) - held[j]);
      }
      const failing = this.guards.failing(mode, at);
      if (failing < 0) break;
      if (flips % patience === 0) this.guards.slack *= 100;
      if (this.guards.slack > 1e7) throw this.troubles.chatter(modes.guarded[failing]);
      const judged = mode;
      mode = modes.flip(mode, modes.guarded[failing]);
      // Switches turn together, unless that goes round in circles, as it does for a latch.
      if (failing < modes.diodes || flips > patience / 2) continue;
      for (
        let guard = this.guards.firstFailing(judged, at, failing + 1);
        guard >= 0;
        guard = this.guards.firstFailing(judged, at, guard + 1)
      )
        mode = modes.flip(mode, modes.guarded[guard]);
    }
    this.guards.slack = 1;
    tape.modes[tape.head] = mode;
  }

  private dot(weights: Float64Array, at: number): number {
    let sum = 0;
    for (let i = 0; i < weights.length; i++) sum += weights[i] * this.data[at + i];
    return sum;
  }

  private checkUp(): void {
    this.troubles.check(this.sinceDrained);
    this.sinceDrained = 0;
    this.modes.trim();
    this.drain();
  }
}
