// What is not linear in a motor: its torque, its load, and the turning of its flux.
//
// Before a step the acceleration and the EMF are guessed. After it they are corrected, through the step's own response
// to them, so that the change of speed is that of the mean torque, and the EMF's area is the change of flux. Joining
// the motor to the network one step late instead would be stable only for steps of nanoseconds.

import { NEVER, sin, sinTurns } from "../../core/index.ts";
import type { Motor } from "../netlist/netlist.ts";
import type { Machine } from "../network/machine.ts";
import { TICKS_PER_SECOND } from "../network/time.ts";
import type { Gauge } from "./gauge.ts";
import type { Mode } from "./modes.ts";
import type { Pattern } from "./pattern.ts";

/** Radians in a step, of the electrical angle or of the shaft's swing against the windings. */
const MOST_TURN = 0.03;
/** In rad/s. Rounding leaves this much of a speed that was brought to nothing. */
const AT_REST = 1e-11;

/** With no saliency, the guessed EMF of a step that turns less than this is right to 2 parts in 100,000. */
const SLIGHT_TURN = 0.01;

const POINTS = 256;
/** A turn and a quarter, so that a cosine is a quarter on. One look-up gives both, at half the cost of the two. */
const SINES = Float64Array.from({ length: POINTS * 1.25 }, (_, point) => sinTurns(point / POINTS));

export class Motion {
  readonly motor: Motor;
  /** Set by `look`: the d axis as a unit vector, the current on it and ahead of it, and the torque. */
  d: number = 0;
  q: number = 0;
  torque: number = 0;
  private cosine: number = 1;
  private sine: number = 0;
  private alpha: number = 0;
  private beta: number = 0;
  /** Behind the constant inductance, along d. */
  private flux: number = 0;
  /** By input: the rows of a step that it reaches, each with its term. */
  private readonly columns: readonly Int32Array[];
  private readonly pairs: number;
  private readonly magnet: number;
  private readonly saliency: number;
  /** Of an induction motor: lm / Lr, rr / Lr and lm. */
  private readonly share: number = 0;
  private readonly decay: number = 0;
  private readonly mutual: number = 0;
  /** Per second: how fast a free shaft swings against the windings for each unit of flux, and how fast friction slows it. */
  private readonly stiffness: number;
  private readonly drag: number;

  /** `axes` read the machine's currents. */
  constructor(
    readonly machine: Machine,
    private readonly axes: readonly Gauge[],
    private readonly data: Float64Array,
    pattern: Pattern,
  ) {
    this.columns = Array.from({ length: pattern.size }, (_, input) => pattern.column(input));
    this.motor = machine.motor;
    const { windings: w, j, speed } = this.motor;
    this.pairs = w.type === "DCMOTOR" ? 1 : w.pairs;
    this.magnet = w.type === "DCMOTOR" ? w.k : w.type === "PMSM" ? w.flux : 0;
    this.saliency = w.type === "PMSM" ? w.ld - w.lq : 0;
    if (w.type === "INDUCTION")
      [this.share, this.decay, this.mutual] = [w.lm / (w.lm + w.llr), w.rr / (w.lm + w.llr), w.lm];
    const henries =
      w.type === "DCMOTOR" ? 1.5 * w.l : w.type === "PMSM" ? Math.min(w.ld, w.lq) : w.lls + this.share * w.llr;
    this.stiffness = speed === undefined ? Math.sqrt((1.5 * this.pairs * this.pairs) / (henries * j)) : 0;
    this.drag = speed === undefined ? this.motor.b / j : 0;
  }

  look(mode: Mode, at: number): void {
    const { data, machine, axes } = this;
    const alpha = axes[0].read(mode, at);
    if (axes.length === 1) {
      this.flux = this.magnet;
      this.torque = this.magnet * alpha;
      return;
    }
    const beta = axes[1].read(mode, at);
    if (this.share === 0) {
      const position = this.pairs * data[at + machine.angle] * (POINTS / (2 * Math.PI));
      const whole = Math.floor(position + 0.5);
      const x = (position - whole) * ((2 * Math.PI) / POINTS);
      const across = x - x * x * x * (1 / 6 - x * x * (1 / 120));
      const along = 1 - x * x * (1 / 2 - x * x * (1 / 24));
      const point = whole & (POINTS - 1);
      this.cosine = SINES[point + POINTS / 4] * along - SINES[point] * across;
      this.sine = SINES[point] * along + SINES[point + POINTS / 4] * across;
    } else {
      const x = data[at + machine.rotorFlux[0]];
      const y = data[at + machine.rotorFlux[1]];
      const size = Math.sqrt(x * x + y * y);
      this.cosine = size > 0 ? x / size : 1;
      this.sine = size > 0 ? y / size : 0;
      this.flux = this.share * size;
    }
    this.alpha = alpha;
    this.beta = beta;
    this.d = alpha * this.cosine + beta * this.sine;
    this.q = beta * this.cosine - alpha * this.sine;
    if (this.share === 0) this.flux = this.magnet + this.saliency * this.d;
    this.torque = 1.5 * this.pairs * this.flux * this.q;
  }

  /** Guesses the inputs of the step that starts at `at`. Returns how many ticks that step may take. */
  begin(mode: Mode, at: number): number {
    const { data, machine, motor } = this;
    this.look(mode, at);
    const speed = data[at + machine.speed];
    const acceleration = motor.speed === undefined ? this.netTorque(this.torque, speed) / motor.j : 0;
    data[at + machine.acceleration] = acceleration;
    const swing = Math.max(Math.abs(this.flux) * this.stiffness, this.drag);
    if (this.axes.length === 1) return swing > 0 ? (MOST_TURN * TICKS_PER_SECOND) / swing : NEVER;

    const turning = this.pairs * speed;
    const { decay } = this;
    const x = this.flux * this.cosine;
    const y = this.flux * this.sine;
    const pull = decay * this.share * this.mutual;
    const emfX = pull * this.alpha - decay * x - turning * y;
    const emfY = pull * this.beta - decay * y + turning * x;
    data[at + machine.emf[0]] = emfX;
    data[at + machine.emf[1]] = emfY;
    data[at + machine.slope[0]] = -decay * emfX - turning * emfY - this.pairs * acceleration * y;
    data[at + machine.slope[1]] = -decay * emfY + turning * emfX + this.pairs * acceleration * x;
    return (MOST_TURN * TICKS_PER_SECOND) / Math.max(swing, Math.abs(turning), decay);
  }

  /** Corrects a step from `from` to `to` whose matrix is at `change` in the table. It follows `begin` on the same state. */
  finish(mode: Mode, change: number, seconds: number, from: number, to: number): void {
    const { data, machine, motor, torque } = this;
    const isGuessed =
      this.share === 0 &&
      this.saliency === 0 &&
      Math.abs(this.pairs * data[from + machine.speed] * seconds) < SLIGHT_TURN;
    if (this.axes.length > 1 && !isGuessed) this.correctEmf(mode, change, seconds, from, to);
    if (motor.speed !== undefined) return;
    this.look(mode, to);
    const speed = data[from + machine.speed];
    let acceleration = this.netTorque((torque + this.torque) / 2, speed) / (motor.j + (motor.b * seconds) / 2);
    // The load can stop the shaft, but never turns it back.
    if (motor.load > 0 && Math.abs(speed) > AT_REST && (speed + acceleration * seconds) * speed < 0)
      acceleration = -speed / seconds;
    this.nudge(mode, change, machine.acceleration, acceleration - data[from + machine.acceleration], from, to);
    if (motor.load > 0 && Math.abs(data[to + machine.speed]) <= AT_REST) data[to + machine.speed] = 0;
  }

  private netTorque(torque: number, speed: number): number {
    const { load, b } = this.motor;
    const opposed = Math.abs(speed) > AT_REST ? load * Math.sign(speed) : Math.max(-load, Math.min(load, torque));
    return torque - opposed - b * speed;
  }

  /** The change of flux is (x, y) plus (xx xy; xy yy) times the change of current, which depends on the EMF in turn. */
  private correctEmf(mode: Mode, change: number, seconds: number, from: number, to: number): void {
    const { data, machine, axes, cosine, sine, flux } = this;
    const { emf, slope } = machine;
    // From the speed, since a difference of two large angles would be mostly rounding.
    const turn =
      this.pairs * seconds * (data[from + machine.speed] + (data[from + machine.acceleration] * seconds) / 2);
    let x: number;
    let y: number;
    let xx: number;
    let xy: number;
    let yx: number;
    let yy: number;
    if (this.share === 0) {
      const half = sin(turn / 2);
      const along = -2 * half * half;
      const across = sin(turn);
      const stepX = cosine * along - sine * across;
      const stepY = sine * along + cosine * across;
      const endX = cosine + stepX;
      const endY = sine + stepY;
      const gained = this.saliency * (this.alpha * stepX + this.beta * stepY);
      x = flux * stepX + gained * endX;
      y = flux * stepY + gained * endY;
      xx = this.saliency * endX * endX;
      xy = this.saliency * endX * endY;
      yx = xy;
      yy = this.saliency * endY * endY;
    } else {
      // The trapezoidal rule, whose division by 1 + decay / 2 - j turn / 2 is a product with (real, imaginary).
      const lost = this.decay * seconds;
      const pull = lost * this.share * this.mutual;
      const norm = (1 + lost / 2) * (1 + lost / 2) + (turn * turn) / 4;
      const real = (1 + lost / 2) / norm;
      const imaginary = turn / 2 / norm;
      const rawX = pull * this.alpha - flux * (lost * cosine + turn * sine);
      const rawY = pull * this.beta - flux * (lost * sine - turn * cosine);
      x = rawX * real - rawY * imaginary;
      y = rawX * imaginary + rawY * real;
      xx = (pull * real) / 2;
      yx = (pull * imaginary) / 2;
      xy = -yx;
      yy = xx;
    }
    const alpha = axes[0].read(mode, to) - this.alpha;
    const beta = axes[1].read(mode, to) - this.beta;
    const missX = x + xx * alpha + xy * beta - seconds * (data[from + emf[0]] + (data[from + slope[0]] * seconds) / 2);
    const missY = y + yx * alpha + yy * beta - seconds * (data[from + emf[1]] + (data[from + slope[1]] * seconds) / 2);
    let a = seconds;
    let b = 0;
    let c = 0;
    let d = seconds;
    if (xx !== 0 || yy !== 0) {
      const alphaByX = this.response(axes[0], mode, change, emf[0]);
      const alphaByY = this.response(axes[0], mode, change, emf[1]);
      const betaByX = this.response(axes[1], mode, change, emf[0]);
      const betaByY = this.response(axes[1], mode, change, emf[1]);
      a -= xx * alphaByX + xy * betaByX;
      b -= xx * alphaByY + xy * betaByY;
      c -= yx * alphaByX + yy * betaByX;
      d -= yx * alphaByY + yy * betaByY;
    }
    const determinant = a * d - b * c;
    this.nudge(mode, change, emf[0], (d * missX - b * missY) / determinant, from, to);
    this.nudge(mode, change, emf[1], (a * missY - c * missX) / determinant, from, to);
  }

  /** How far a current moves over the step, for each unit of an input. */
  private response(axis: Gauge, mode: Mode, change: number, input: number): number {
    const weights = axis.weightsIn(mode);
    let sum = 0;
    const { table } = mode.system.changes;
    const column = this.columns[input];
    for (let i = 0; i < column.length; i += 2) sum += weights[column[i]] * table[change + column[i + 1]];
    return sum;
  }

  /** As if the step had begun with this much more of an input. */
  private nudge(mode: Mode, change: number, input: number, amount: number, from: number, to: number): void {
    const { data } = this;
    const { table } = mode.system.changes;
    const column = this.columns[input];
    data[from + input] += amount;
    data[to + input] += amount;
    for (let i = 0; i < column.length; i += 2) data[to + column[i]] += table[change + column[i + 1]] * amount;
  }
}
