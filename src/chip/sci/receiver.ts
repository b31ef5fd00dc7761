// Turns the edges of SCIRXD into characters (SPRUFZ5A, 1.2.7). It keeps a frame's edges, and samples them at its end.

import { type Alarm, NEVER, RANK, type Scheduler } from "../../core/index.ts";
import { type Bit, History } from "../ports/waveform.ts";
import type { Character, Format } from "./frame.ts";

/** SCICLK periods in a bit. */
export const SCICLKS = 8;
/** A start bit must last this many of them. The three samples of a bit are at this one and its neighbours. */
const MIDDLE = 4;
/** The low bits after a missing stop bit that make a break, and the high ones that end a block. */
const LONG = 10;

export interface ReceiverWires {
  format(): Format;
  /** `startCycles` is the length of the start bit, if auto-baud is waiting to measure it. */
  bitCycles(startCycles?: number): number;
  /** Whether auto-baud is waiting for its character. */
  hunting(): boolean;
  received(character: Character, bitCycles: number): void;
  broken(): void;
}

export class Receiver {
  private state: "off" | "idle" | "start" | "measuring" | "frame" | "low" = "off";
  private level: Bit = 1;
  private began: number = 0;
  private bitCycles: number = 0;
  /** The end of the last frame. */
  private idleSince: number = -NEVER;
  private readonly history: History = new History();
  private readonly alarm: Alarm;

  constructor(
    private readonly scheduler: Scheduler,
    private readonly wires: ReceiverWires,
  ) {
    this.alarm = scheduler.alarm(RANK.ports, () => this.ring());
  }

  get busy(): boolean {
    return this.alarm.cycle !== NEVER;
  }

  reset(): void {
    this.enter("off", NEVER);
  }

  /** Out of reset. */
  release(): void {
    this.enter("idle", NEVER);
    if (this.level === 0) this.start();
  }

  hear(level: Bit): void {
    if (level === this.level) return;
    this.level = level;
    const { now } = this.scheduler;
    const age = now - this.began;
    if (this.state === "idle") this.start();
    else if (this.state === "low" || (this.state === "start" && age < this.sample(0))) this.enter("idle", NEVER);
    else if (this.state !== "off") {
      this.history.toggle(now);
      // An A or an a begins with a 1, so the first low time is one bit.
      if (this.state === "measuring") this.bitCycles = this.wires.bitCycles(age);
      this.enter("frame", this.end);
    }
  }

  private get end(): number {
    return this.began + this.sample(this.wires.format().stopBit, 1);
  }

  /** Cycles from the start bit's edge to a sample of a bit. */
  private sample(position: number, offset: number = 0): number {
    return ((position * SCICLKS + MIDDLE + offset) * this.bitCycles) / SCICLKS;
  }

  private enter(state: Receiver["state"], until: number): void {
    this.state = state;
    this.alarm.set(until);
  }

  private start(): void {
    this.began = this.scheduler.now;
    this.bitCycles = this.wires.bitCycles();
    this.history.restart(0);
    if (this.wires.hunting()) this.enter("measuring", NEVER);
    else this.enter("start", this.end);
  }

  private ring(): void {
    if (this.state === "low") {
      this.reset();
      this.wires.broken();
      return;
    }
    const { began, bitCycles, history } = this;
    const format = this.wires.format();
    const votes = (position: number): number =>
      [-1, 0, 1].reduce((sum, offset) => sum + history.at(began + this.sample(position, offset)), 0);
    const character = format.decode((position) => (votes(position) >= 2 ? 1 : 0));
    const address = format.hasAddressBit ? character.address : began - this.idleSince >= LONG * bitCycles;
    this.idleSince = began + (format.stopBit + 1) * bitCycles;
    if (this.level === 1) this.enter("idle", NEVER);
    else if (character.framingError) this.enter("low", began + (format.stopBit + LONG) * bitCycles);
    else this.start();
    this.wires.received({ ...character, address }, bitCycles);
  }
}
