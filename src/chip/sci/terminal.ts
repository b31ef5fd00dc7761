// What is at the other end of a serial cable. It sends in the port's own format and at its own rate.

import { type Alarm, NEVER, RANK } from "../../core/index.ts";
import type { Context } from "../context.ts";
import type { Bit, Waveform } from "../ports/waveform.ts";
import { type Format, type Frame, NO_FRAME } from "./frame.ts";

/** The line rests for this many bits after the receiver is set up, so that the rest of the set-up is over. */
const LEAD_BITS = 11;

export interface TerminalWires {
  format(): Format;
  bitCycles(): number;
  /** Whether a character sent now would be received. */
  receiving(): boolean;
  /** A character begins. */
  sending(value: number): void;
}

export class Terminal implements Waveform {
  used: boolean = false;
  /** Being sent, from `position` in the first. */
  private readonly messages: Uint8Array[] = [];
  private position: number = 0;
  /** Waiting for the receiver to be turned on. */
  private readonly held: Uint8Array[] = [];
  /** The port's rate when it was last seen receiving, or 0. */
  private seenRate: number = 0;
  private frame: Frame = NO_FRAME;
  private began: number = 0;
  private readonly sender: Alarm;
  private readonly lead: Alarm;

  constructor(
    private readonly context: Context,
    private readonly wires: TerminalWires,
  ) {
    this.sender = context.scheduler.alarm(RANK.outside, () => this.next());
    this.lead = context.scheduler.alarm(RANK.outside, () => {
      for (const bytes of this.held.splice(0)) this.send(bytes);
    });
  }

  get busy(): boolean {
    return this.sender.cycle !== NEVER || this.lead.cycle !== NEVER;
  }

  /** Bytes that have not begun. */
  get unsent(): number {
    return [...this.held, ...this.messages].reduce((sum, { length }) => sum + length, -this.position);
  }

  level(): Bit {
    return this.frame.level(this.context.scheduler.now - this.began);
  }

  nextEdge(): number {
    return this.began + this.frame.nextEdge(this.context.scheduler.now - this.began);
  }

  /** After whatever is still being sent. */
  send(bytes: Uint8Array, onceReceiving: boolean = false): void {
    this.used = true;
    if (bytes.length === 0) return;
    (onceReceiving ? this.held : this.messages).push(bytes);
    if (onceReceiving) this.portChanged();
    else if (this.sender.cycle === NEVER) this.sender.set(this.context.scheduler.now);
  }

  portChanged(): void {
    if (this.held.length === 0) return;
    const rate = this.wires.receiving() ? this.wires.bitCycles() : 0;
    if (rate !== this.seenRate) this.lead.set(rate === 0 ? NEVER : this.context.scheduler.now + LEAD_BITS * rate);
    this.seenRate = rate;
  }

  private next(): void {
    const [bytes] = this.messages;
    if (!bytes) return;
    const value = bytes[this.position];
    this.frame = this.wires.format().encode(value, this.position === 0, this.wires.bitCycles());
    this.began = this.context.scheduler.now;
    this.sender.set(this.began + this.frame.cycles);
    this.position = (this.position + 1) % bytes.length;
    if (this.position === 0) this.messages.shift();
    this.wires.sending(value);
  }
}
