// What the SCI and the SPI share: a shift register with a buffer on each side, and the FIFOs that can replace the
// buffers (SPRUFZ5A, 1.2.10.1; SPRUEU3A, 1.5). The two lay these registers out alike.

import { type Alarm, NEVER, RANK } from "../../core/index.ts";
import { type Block, SCI_REGS } from "../../registers/index.ts";
import type { Context } from "../context.ts";
import { flag, Peripheral } from "../peripheral.ts";

const { SCIRXEMU: RXEMU, SCIRXBUF: RXBUF, SCIFFTX: FFTX, SCIFFRX: FFRX, SCIFFCT: FFCT } = SCI_REGS.members;
const { TXFFIL, TXFFIENA, TXFFINTCLR, TXFFINT, TXFFST, TXFIFOXRESET, SCIFFENA: FFENA, SCIRST: RST } = FFTX.fields;
const { RXFFIL, RXFFIENA, RXFFINTCLR, RXFFINT, RXFFST, RXFIFORESET, RXFFOVRCLR, RXFFOVF } = FFRX.fields;

const FIFO_DEPTH = 16;

export interface PortWires {
  /** SYSCLKOUT cycles in a period of LSPCLK. */
  lspclk(): number;
  receiveInterrupt(): void;
  transmitInterrupt(): void;
}

export abstract class BufferedPort extends Peripheral {
  /** Written, and not yet in the shift register. */
  protected readonly waiting: number[] = [];
  /** Received, and not yet read. */
  protected readonly unread: number[] = [];
  protected shifting: boolean = false;
  /** The firmware's reads of what has been received, less those that were only part of a write. */
  private polls: number = 0;
  /** The word that it read last, unless it has written since. */
  private lastOffset: number | undefined;
  private lastRead: number = 0;
  private justTaken: boolean = false;
  private began: number = 0;
  /** When the word under way ends, or the delay after it. */
  private due: number = 0;
  private stoppedAt: number = 0;
  private receiveLine: boolean = false;
  private transmitLine: boolean = false;
  private readonly alarm: Alarm;

  constructor(
    protected readonly context: Context,
    block: Block,
    readonly name: string,
    protected readonly wires: PortWires,
  ) {
    super(block);
    this.alarm = context.scheduler.alarm(RANK.ports, () => this.ring());
  }

  /** The status register, and the name of its flag for a word received. */
  protected abstract readonly status: readonly [offset: number, flag: string];
  /** SYSCLKOUT cycles in a bit. */
  abstract get bitCycles(): number;
  /** Whether the next word may enter the shift register. */
  protected abstract get maySend(): boolean;
  /** Whether a flag other than the FIFO's holds the receive interrupt up. */
  protected abstract get requestsReceive(): boolean;
  /** A word enters the shift register. Returns the cycles that it will take. */
  protected abstract begin(word: number): number;
  protected abstract finish(): void;
  /** The outputs may have changed course. */
  protected abstract refresh(): void;

  get fifo(): boolean {
    return FFENA.isSet(this.value(FFTX));
  }

  get polled(): boolean {
    return this.polls > 0;
  }

  protected get fifoInterruptsOnReceipt(): boolean {
    return RXFFIENA.isSet(this.value(FFRX));
  }

  /** SCIRST or SPIRST is not holding the channels in reset. */
  protected get channelsRun(): boolean {
    return RST.isSet(this.value(FFTX));
  }

  protected get canStore(): boolean {
    return !this.fifo || RXFIFORESET.isSet(this.value(FFRX));
  }

  protected get full(): boolean {
    return this.waiting.length >= this.depth;
  }

  /** Cycles into the word under way. */
  protected get elapsed(): number {
    return (this.clocked ? this.context.scheduler.now : this.stoppedAt) - this.began;
  }

  override peek(offset: number): number {
    const word = this.words[offset];
    if (offset === RXBUF.offset || offset === RXEMU.offset) return this.unread[0] ?? this.lastRead;
    if (offset === FFTX.offset && this.fifo) return TXFFST.put(word, this.waiting.length);
    return offset === FFRX.offset && this.fifo ? RXFFST.put(word, this.unread.length) : word;
  }

  override read(offset: number): number {
    const word = this.peek(offset);
    const previous = this.lastOffset;
    this.lastOffset = offset;
    if (this.showsReceipt(offset)) this.polls++;
    if (offset !== RXBUF.offset) return word;
    if (previous === this.status[0] && this.fifo && !this.fifoInterruptsOnReceipt) this.noteFlagWithFifo();
    this.lastRead = word;
    this.justTaken = this.unread.shift() !== undefined;
    this.interrupt();
    return word;
  }

  /** Models call `settle` after it. */
  override write(offset: number, value: number): void {
    const { fifo } = this;
    if (offset === this.lastOffset && this.showsReceipt(offset)) this.polls--;
    this.lastOffset = undefined;
    super.write(offset, value);
    if (offset === FFTX.offset) {
      if (!this.channelsRun) this.abort();
      if (fifo !== this.fifo || !this.channelsRun) this.unread.length = 0;
      if (fifo !== this.fifo || !this.channelsRun || this.fifoHeld) this.waiting.length = 0;
      if (!TXFFINTCLR.isSet(value)) return;
      this.put(FFTX, TXFFINT, 0);
      this.transmitLine = false;
    } else if (offset === FFRX.offset) {
      if (!this.canStore) this.unread.length = 0;
      if (RXFFOVRCLR.isSet(value)) this.put(FFRX, RXFFOVF, 0);
      if (!RXFFINTCLR.isSet(value)) return;
      this.put(FFRX, RXFFINT, 0);
      this.receiveLine &&= this.requestsReceive;
    }
  }

  /** A read that takes a word changes what the next one gives. */
  override steadyUntil(offset: number): number {
    return offset === RXBUF.offset && this.justTaken ? this.context.scheduler.now : NEVER;
  }

  override setClocked(on: boolean): void {
    const { now } = this.context.scheduler;
    const pause = on ? now - this.stoppedAt : 0;
    this.began += pause;
    this.due += pause;
    this.stoppedAt = now;
    super.setClocked(on);
    this.settle();
  }

  override canAct(): boolean {
    return this.alarm.cycle !== NEVER;
  }

  protected showsReceipt(offset: number): boolean {
    return offset === RXBUF.offset || offset === RXEMU.offset;
  }

  /** The cycle at which the word under way will be this many cycles old. */
  protected cycleAfter(elapsed: number): number {
    return this.shifting && this.clocked ? this.began + elapsed : NEVER;
  }

  /** A write to the transmit buffer. */
  protected queue(word: number): void {
    if (!this.channelsRun || this.fifoHeld) {
      this.noteLost("while its transmitter or FIFO is held in reset. Here it is lost.");
    } else if (!this.full) {
      this.waiting.push(word);
    } else if (this.fifo) {
      this.noteLost("while its FIFO is full. Here it is lost; wait for TXFFST to fall below 16.");
    } else {
      this.waiting[0] = word;
      this.noteLost("while its buffer is full. Here it replaces the one before, which is never sent.");
    }
  }

  protected noteLost(how: string): void {
    this.context.note("undefined", `${this.name} loses what is written`, `A word is written ${how}`);
  }

  /** Makes a word ready to be read. Returns the word that it pushes out unread, if any. */
  protected store(word: number): number | undefined {
    const lost = this.unread.length >= this.depth ? this.unread.shift() : undefined;
    if (lost !== undefined && this.fifo) this.put(FFRX, RXFFOVF, 1);
    this.unread.push(word);
    return lost;
  }

  /** An interrupt for one event, which is sent even if an earlier one has not been served. */
  protected pulseReceive(): void {
    this.receiveLine = false;
  }

  /** Drops the word under way, and what the plain buffers hold. */
  protected abort(): void {
    this.shifting = false;
    this.due = 0;
    if (this.fifo) return;
    this.waiting.length = 0;
    this.unread.length = 0;
  }

  protected shift(word: number): void {
    this.shifting = true;
    this.began = this.context.scheduler.now;
    this.due = this.began + this.begin(word);
  }

  /** Sends the next word if it can, and brings the alarm, the pins and the interrupts up to date. */
  protected settle(): void {
    const ready = this.clocked && !this.shifting && this.waiting.length > 0 && this.maySend;
    if (ready && this.context.scheduler.now >= this.due) this.shift(this.waiting.shift() as number);
    this.alarm.set(this.clocked && (this.shifting || ready) ? this.due : NEVER);
    this.refresh();
    this.interrupt();
  }

  private get depth(): number {
    return this.fifo ? FIFO_DEPTH : 1;
  }

  private get fifoHeld(): boolean {
    return this.fifo && !TXFIFOXRESET.isSet(this.value(FFTX));
  }

  private noteFlagWithFifo(): void {
    const detail = "Here it is set while the FIFO holds a word. A chip may leave it clear; wait on RXFFST.";
    this.context.note("undefined", `${this.name}'s ${this.status[1]} with the FIFO on`, detail);
  }

  private ring(): void {
    if (this.shifting) {
      this.shifting = false;
      if (this.fifo) this.due += FFCT.fields.FFTXDLY.get(this.value(FFCT)) * this.bitCycles;
      this.finish();
    }
    this.settle();
  }

  /** A FIFO's flag is set for as long as its level is reached, so clearing it too soon interrupts again. */
  private interrupt(): void {
    const { fifo, words, wires } = this;
    words[FFTX.offset] |= flag(TXFFINT, fifo && this.waiting.length <= TXFFIL.get(words[FFTX.offset]));
    words[FFRX.offset] |= flag(RXFFINT, fifo && this.unread.length >= RXFFIL.get(words[FFRX.offset]));
    const transmit = fifo && TXFFINT.isSet(words[FFTX.offset]) && TXFFIENA.isSet(words[FFTX.offset]);
    const filled = fifo && RXFFINT.isSet(words[FFRX.offset]) && RXFFIENA.isSet(words[FFRX.offset]);
    const receive = filled || this.requestsReceive;
    if (receive && !this.receiveLine) wires.receiveInterrupt();
    if (transmit && !this.transmitLine) wires.transmitInterrupt();
    this.receiveLine = receive;
    this.transmitLine = transmit;
  }
}
