// Moves a circuit through time. Each step is exact, so the work is in finding when a diode or a switch turns.
//
// For whoever looks, it runs ahead as if no edge were to come. An edge cuts the tape back to the first step that it
// falls in, and that is taken again. So the run depends on the edges alone, and not on when anyone looked.

import { formatQuantity, InputError, NEVER } from "../../core/index.ts";
import { LIMITS } from "../limits.ts";
import { listOf } from "../netlist/netlist.ts";
import type { Circuit } from "../network/circuit.ts";
import { ONE, termsOf } from "../network/equations.ts";
import { GRID, TICKS_PER_SECOND } from "../network/time.ts";
import { Gauge, type Linear } from "./gauge.ts";
import { type Kernel, kernelOf } from "./kernel.ts";
import { type Mode, Modes } from "./modes.ts";
import { Motion } from "./motion.ts";
import { HALF, LENGTHS, stepWithin } from "./steps.ts";
import { AGE, BURST, BURST_START, CORNER, SLOTS, STRAIGHT, Tape, TIME } from "./tape.ts";

/** A step is halved this often around a crossing. What is left is straight to a part in a million. */
const HALVINGS = 7;
/** Of the terms of a guard, this share may be rounding. */
const ROUNDING = 1e-13;
/** More turns than `calm` within these ticks are chatter. Margins then grow, and at `most` it is given up. */
const CHATTER = { ticks: 16, calm: 48, most: 170 };
const HUGE = 1e30;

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
  private readonly data: Float64Array;
  private readonly size: number;
  private gauges: number = 0;
  /** The bound stores' levels just before a change. */
  private readonly held: Float64Array;
  /** What the edges of the last instant lead to, until time moves on. */
  private pending: Mode | undefined = undefined;
  private slack: number = 1;
  private sinceDrained: number = 0;
  /** The steps taken since a time, in ticks. */
  private readonly effort: { steps: number; since: number } = { steps: 0, since: 0 };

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
    this.endAt(time);
    this.pending = this.modes.drive(this.pending ?? this.tape.modeOf(this.tape.head), drive, level);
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
    if (++this.sinceDrained >= SLOTS / 32) this.checkUp(from);

    const { until, steps } = mode.system.pace;
    let stage = 0;
    while (data[from + AGE] >= until[stage]) stage++;
    let step = steps[stage];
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
    return this.failing(mode, to) >= 0;
  }

  private retry(mode: Mode, step: number): boolean {
    for (const motion of this.motions) motion.begin(mode, this.tape.at(this.tape.head));
    return this.tryStep(mode, step);
  }

  private findCrossing(mode: Mode, failed: number): void {
    const { tape, data } = this;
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
    for (let guard = this.failing(mode, to); guard >= 0; guard = this.firstFailing(mode, to, guard + 1)) {
      const before = this.excess(mode, guard, from, 2);
      const after = this.excess(mode, guard, to, 2);
      const own = before > 0 && after < 0 ? before / (before - after) : 1;
      if (own > share) continue;
      share = own;
      first = guard;
    }
    tape.blend(from, to, share, to);
    tape.push(share * LENGTHS[step], STRAIGHT, mode);
    if (data[to + TIME] - data[to + BURST_START] > CHATTER.ticks) {
      data[to + BURST_START] = data[to + TIME];
      data[to + BURST] = 0;
    }
    const toggle = this.modes.guarded[first];
    const isSwitch = this.circuit.toggles[toggle].kind === "switch";
    if (++data[to + BURST] > (isSwitch ? CHATTER.calm : CHATTER.most)) throw this.chatter(first);
    this.change(this.modes.flip(mode, toggle), false);
  }

  /** How far a guard is above this many of its margins below zero. */
  private excess(mode: Mode, guard: number, at: number, margins: number): number {
    const { data, size, tape } = this;
    const { system } = mode;
    let sum = 0;
    let terms = 0;
    for (let i = 0; i < size; i++) {
      const term = system.guards[guard * size + i] * data[at + i];
      sum += term;
      terms += Math.abs(term);
    }
    let slack = this.slack;
    const now = tape.at(tape.head);
    if (data[now + TIME] - data[now + BURST_START] <= CHATTER.ticks)
      for (let turns = data[now + BURST]; turns > CHATTER.calm; turns -= 6) slack *= 2;
    return sum + margins * slack * (system.margins[guard] + ROUNDING * terms);
  }

  /** The first guard that fails, or -1. */
  private failing(mode: Mode, at: number): number {
    const below = this.kernel.firstBelow(mode.system.guards, this.data, at);
    return below < 0 ? below : this.firstFailing(mode, at, below);
  }

  private firstFailing(mode: Mode, at: number, from: number): number {
    const guards = this.modes.guarded.length;
    for (let guard = from; guard < guards; guard++) if (this.excess(mode, guard, at, 1) < 0) return guard;
    return -1;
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
      const failing = this.failing(mode, at);
      if (failing < 0) break;
      if (flips % patience === 0) this.slack *= 100;
      if (this.slack > 1e7) throw this.chatter(failing);
      const judged = mode;
      mode = modes.flip(mode, modes.guarded[failing]);
      // Switches turn together, unless that goes round in circles, as it does for a latch.
      if (failing < modes.diodes || flips > patience / 2) continue;
      for (
        let guard = this.firstFailing(judged, at, failing + 1);
        guard >= 0;
        guard = this.firstFailing(judged, at, guard + 1)
      )
        mode = modes.flip(mode, modes.guarded[guard]);
    }
    this.slack = 1;
    tape.modes[tape.head] = mode;
  }

  private dot(weights: Float64Array, at: number): number {
    let sum = 0;
    for (let i = 0; i < weights.length; i++) sum += weights[i] * this.data[at + i];
    return sum;
  }

  private checkUp(at: number): void {
    const { circuit, data } = this;
    this.checkPace(this.sinceDrained);
    this.sinceDrained = 0;
    this.modes.trim();
    const wild = circuit.free.filter((_, i) => !(Math.abs(data[at + circuit.equations.inputs + i]) < HUGE));
    if (wild.length > 0) {
      const names = listOf([...new Set(wild.map(({ level }) => level.owner.name))]);
      throw new InputError(
        `the circuit is unstable: by ${this.when()}, ${names} had grown without bound`,
        circuit.netlist.file,
      );
    }
    this.drain();
  }

  private checkPace(steps: number): void {
    const { effort, reached, circuit } = this;
    effort.steps += steps;
    if (effort.steps < 1e6) return;
    if (effort.steps > ((reached - effort.since) / TICKS_PER_SECOND) * 1e6 * LIMITS.pace) {
      const reason = `at ${this.when()} the circuit rings or switches at a gigahertz or so, and does not stop. Damp its smallest L and C, or leave them out`;
      throw new InputError(reason, circuit.netlist.file);
    }
    [effort.steps, effort.since] = [0, reached];
  }

  private chatter(guard: number): InputError {
    const { owner, kind } = this.circuit.toggles[this.modes.guarded[guard]];
    const cure =
      kind === "switch"
        ? "Give its model hysteresis (VH), or its control a delay"
        : "Put a small resistance or capacitance with it";
    return new InputError(
      `${owner.name} turns on and off without end at ${this.when()}. ${cure}`,
      owner.at?.file ?? this.circuit.netlist.file,
      owner.at?.line,
    );
  }

  private when(): string {
    return formatQuantity(this.reached / TICKS_PER_SECOND, "s");
  }
}
