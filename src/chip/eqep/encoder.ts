// An incremental encoder on a shaft. Its position is a straight line in time, so any edge can be found by a formula.
//
// A step is an eighth of a line. A and B change at even steps, A first when going forward. The index is high for a
// quarter of a line around angle 0, so it changes at odd ones, and marks the same edge from either side.

import { type Alarm, NEVER, RANK, type Shaft } from "../../core/index.ts";
import type { Context } from "../context.ts";
import type { Waveform } from "../ports/waveform.ts";

/** The four inputs of an eQEP, as the bits of one number. */
export const A = 1;
export const B = 2;
export const INDEX = 4;
export const STROBE = 8;

export const STEPS_PER_LINE = 8;
const QUADRATURE = [0, 0, A, A, A | B, A | B, B, B];
/** Cycles beyond which an edge is as good as never, and no longer exact. */
const HORIZON = 2 ** 48;

function modulo(value: number, modulus: number): number {
  return ((value % modulus) + modulus) % modulus;
}

export class Encoder {
  /** Steps a cycle. */
  rate: number = 0;
  // At the cycle `origin` it stood `fraction` into the step `base`.
  private origin: number = 0;
  private base: number;
  private fraction: number;
  private readonly stepsPerTurn: number;
  private readonly alarm: Alarm;

  /** `turning` is called with the function that changes course, so that the listener can catch up first. */
  constructor(
    private readonly context: Context,
    lines: number,
    private readonly shaft: Shaft,
    turning: (change: () => void) => void,
  ) {
    this.stepsPerTurn = lines * STEPS_PER_LINE;
    const position = shaft.turns(context.seconds) * this.stepsPerTurn;
    this.base = Math.floor(position);
    this.fraction = position - this.base;
    const steer = (): void => turning(() => this.steer());
    this.alarm = context.scheduler.alarm(RANK.outside, steer);
    this.alarm.set(context.scheduler.now);
    context.timebase.changed.on(steer);
  }

  get heading(): number {
    return Math.sign(this.rate);
  }

  /** Its speed may change. */
  get free(): boolean {
    return this.alarm.cycle !== NEVER;
  }

  stepAt(cycle: number): number {
    return this.base + Math.floor(this.fraction + this.rate * (cycle - this.origin));
  }

  /** The first cycle at which it has got to a step that lies ahead. */
  cycleOf(step: number): number {
    const { heading } = this;
    const cycles = (step - this.base + (heading < 0 ? 1 : 0) - this.fraction) / this.rate;
    if (!(Math.abs(cycles) < HORIZON)) return NEVER;
    let cycle = this.origin + Math.floor(cycles);
    while ((step - this.stepAt(cycle)) * heading > 0) cycle++;
    return cycle;
  }

  levels(step: number): number {
    return QUADRATURE[modulo(step, STEPS_PER_LINE)] | (modulo(step + 1, this.stepsPerTurn) < 2 ? INDEX : 0);
  }

  /** From a step, in its heading, to the next that changes one of these lines. */
  stepsToEdge(step: number, lines: number): number {
    if (lines & (A | B)) {
      const levels = this.levels(step);
      let steps = 1;
      while (this.rate !== 0 && ((this.levels(step + steps * this.heading) ^ levels) & lines) === 0) steps++;
      return steps;
    }
    if ((lines & INDEX) === 0) return NEVER;
    const past = modulo(this.heading < 0 ? -step : step + 1, this.stepsPerTurn);
    return (past < 2 ? 2 : this.stepsPerTurn) - past;
  }

  /** One of its lines, for a pin. */
  waveform(line: number): Waveform {
    const step = (): number => this.stepAt(this.context.scheduler.now);
    return {
      level: () => (this.levels(step()) & line ? 1 : 0),
      nextEdge: () => this.cycleOf(step() + this.heading * this.stepsToEdge(step(), line)),
    };
  }

  /** Goes on from where it is, towards where the shaft will be at the next look. So it never jumps. */
  private steer(): void {
    const { shaft, stepsPerTurn } = this;
    const { scheduler, timebase, seconds } = this.context;
    const moved = this.fraction + this.rate * (scheduler.now - this.origin);
    this.origin = scheduler.now;
    this.base += Math.floor(moved);
    this.fraction = moved - Math.floor(moved);
    const cycles = Math.ceil(shaft.steadyFor * timebase.hertz);
    const behind = shaft.turns(seconds) * stepsPerTurn - this.base - this.fraction;
    this.rate = (shaft.speed(seconds) * stepsPerTurn) / timebase.hertz + behind / cycles;
    this.alarm.set(scheduler.now + cycles);
  }
}
