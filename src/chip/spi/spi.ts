// The SPI as a master (SPRUEU3A). A word is one event; its edges are worked out only for a pin that is followed.
// Slave mode and emulation suspend are left out.

import { type Alarm, NEVER, NO_SITE, RANK, type Site, type SpiState } from "../../core/index.ts";
import { SPI_REGS } from "../../registers/index.ts";
import type { Context } from "../context.ts";
import { flag } from "../peripheral.ts";
import { BufferedPort, type PortWires } from "../ports/buffered-port.ts";
import { unrouted } from "../ports/needs.ts";
import type { Pad } from "../ports/pad.ts";
import { type Bit, History, type Waveform } from "../ports/waveform.ts";

const { SPICCR, SPICTL, SPISTS, SPIBRR, SPIRXBUF, SPITXBUF, SPIDAT } = SPI_REGS.members;
const { SPICHAR, SPILBK, CLKPOLARITY, SPISWRESET } = SPICCR.fields;
const { SPIINTENA, TALK, MASTER_SLAVE, CLK_PHASE, OVERRUNINTENA } = SPICTL.fields;
const { BUFFULL_FLAG, INT_FLAG, OVERRUN_FLAG } = SPISTS.fields;

/** Set-up code may release the reset before it chooses master mode. After this many cycles it means a slave. */
const SET_UP_CYCLES = 2000;

/** What the slave answers: each word back, or these words over and over. */
export type SpiAnswers = "loopback" | readonly number[];

export interface SpiPads {
  readonly simo: Pad;
  readonly somi: Pad;
  readonly clock: Pad;
  readonly enable: Pad;
}

export class Spi extends BufferedPort {
  /** With none, the slave answers 0. */
  answers: SpiAnswers | undefined;
  /** Words exchanged with the slave. */
  answered: number = 0;
  /** An answer has had more bits than the word. */
  answerCut: boolean = false;
  protected readonly status = [SPISTS.offset, "INT_FLAG"] as const;
  used: boolean = false;
  // The word under way, or the last. Data is right-justified.
  private bits: number = 1;
  private sent: number = 0;
  private answer: number = 0;
  private period: number = 1;
  /** Cycles into a bit at which SPICLK has its latching edge. */
  private latch: number = 0;
  private readonly history: History = new History();
  private heard: Bit = 1;
  private readonly slaveCheck: Alarm;
  private slaveSite: Site = NO_SITE;

  constructor(
    context: Context,
    readonly pads: SpiPads,
    wires: PortWires,
  ) {
    super(context, SPI_REGS, "SPI-A", wires);
    const output = (level: () => Bit | "z"): Waveform => ({
      level: () => (this.master ? level() : "z"),
      nextEdge: () => this.nextEdge(),
    });
    pads.simo.driver = output(() => (TALK.isSet(this.value(SPICTL)) ? this.bitOf(this.sent) : "z"));
    pads.somi.device = output(() => this.bitOf(this.answer));
    pads.clock.driver = output(() => (CLKPOLARITY.get(this.value(SPICCR)) ^ Number(this.clockActive)) as Bit);
    pads.enable.driver = output(() => (this.shifting ? 0 : 1));
    pads.somi.changed = () => this.listen();
    this.slaveCheck = context.scheduler.alarm(RANK.ports, () => this.noteSlave(this.slaveSite));
  }

  /** Equations 1-1 and 1-2. */
  get bitCycles(): number {
    return (Math.max(this.value(SPIBRR), 3) + 1) * this.wires.lspclk();
  }

  get state(): SpiState {
    return { rate: this.context.timebase.hertz / this.bitCycles, bits: SPICHAR.get(this.value(SPICCR)) + 1 };
  }

  override peek(offset: number): number {
    const word = super.peek(offset);
    if (offset === SPISTS.offset) return word | flag(INT_FLAG, this.unread.length > 0) | flag(BUFFULL_FLAG, this.full);
    return offset === SPIDAT.offset && this.shifting ? this.shifted(this.latched) : word;
  }

  override read(offset: number): number {
    if (offset === SPIRXBUF.offset && this.slave) this.noteSlave();
    return super.read(offset);
  }

  override write(offset: number, value: number): void {
    if (offset === SPIDAT.offset && this.shifting) {
      this.noteLost("to SPIDAT during a transfer. Here it is lost; write to SPITXBUF.");
      return;
    }
    super.write(offset, value);
    if (offset === SPITXBUF.offset || offset === SPIDAT.offset) this.writeWord(offset, value);
    if (offset === SPICCR.offset && !SPISWRESET.isSet(value)) {
      this.abort();
      this.words[SPISTS.offset] = 0;
    }
    this.used ||= this.maySend;
    if (!this.slave) this.slaveCheck.cancel();
    else if (offset === SPICCR.offset || offset === SPICTL.offset) {
      this.slaveSite = this.context.cpu.site;
      this.slaveCheck.set(this.context.scheduler.now + SET_UP_CYCLES);
    }
    this.listen();
    this.settle();
  }

  override steadyUntil(offset: number): number {
    return offset === SPIDAT.offset ? this.nextEdge() : super.steadyUntil(offset);
  }

  override canAct(): boolean {
    return super.canAct() || this.slaveCheck.cycle !== NEVER;
  }

  protected get maySend(): boolean {
    return this.master && this.released;
  }

  protected get requestsReceive(): boolean {
    const control = this.value(SPICTL);
    const overrun = OVERRUNINTENA.isSet(control) && OVERRUN_FLAG.isSet(this.value(SPISTS));
    return !this.fifo && (overrun || (SPIINTENA.isSet(control) && this.unread.length > 0));
  }

  protected begin(word: number): number {
    const lspclk = this.wires.lspclk();
    this.words[SPIDAT.offset] = word;
    this.bits = SPICHAR.get(this.value(SPICCR)) + 1;
    this.sent = word >> (16 - this.bits);
    this.answer = this.nextAnswer() & ((1 << this.bits) - 1);
    this.period = this.bitCycles;
    // Of an odd period, the idle level has the longer part (1.4.3.1).
    const active = Math.floor(this.period / lspclk / 2) * lspclk;
    this.latch = CLK_PHASE.isSet(this.value(SPICTL)) ? this.period - active : active;
    this.history.restart(this.heard);
    return this.bits * this.period;
  }

  protected finish(): void {
    const { context, sent } = this;
    const word = this.shifted(this.bits);
    this.words[SPIDAT.offset] = word;
    const lost = this.canStore ? this.store(word) : undefined;
    if (!this.fifo) this.flagWord(lost !== undefined);
    context.events.ports.spi.emit({ time: context.seconds, sent, received: word & ((1 << this.bits) - 1) });
  }

  protected refresh(): void {
    const { simo, somi, clock, enable } = this.pads;
    enable.refresh();
    clock.refresh();
    simo.refresh();
    somi.refresh();
  }

  private get master(): boolean {
    return MASTER_SLAVE.isSet(this.value(SPICTL));
  }

  private get released(): boolean {
    return SPISWRESET.isSet(this.value(SPICCR)) && this.channelsRun;
  }

  private get slave(): boolean {
    return this.released && !this.master;
  }

  private get loopedBack(): boolean {
    return SPILBK.isSet(this.value(SPICCR));
  }

  /** The bits that have been latched so far. */
  private get latched(): number {
    return Math.floor((this.elapsed - this.latch) / this.period) + 1;
  }

  /** Figure 1-4: without the delay the active level is the first part of a bit, and with it the second. */
  private get clockActive(): boolean {
    if (!this.shifting || this.elapsed >= this.bits * this.period) return false;
    return this.elapsed % this.period >= this.latch === CLK_PHASE.isSet(this.value(SPICTL));
  }

  /** MSB first. The last bit stays on the line. */
  private bitOf(data: number): Bit {
    const remaining = this.shifting ? this.bits - 1 - Math.floor(this.elapsed / this.period) : 0;
    return ((data >> Math.max(remaining, 0)) & 1) as Bit;
  }

  private nextEdge(): number {
    const into = this.elapsed % this.period;
    return this.cycleAfter(this.elapsed - into + (into < this.latch ? this.latch : this.period));
  }

  /** SPIDAT after this many bits: what was written moves up, and what comes in follows it (Example 1-1). */
  private shifted(count: number): number {
    let word = this.value(SPIDAT);
    const fromPin = this.pads.somi.listening;
    const began = this.context.scheduler.now - this.elapsed;
    for (let i = 0; i < count; i++) {
      const bit = fromPin ? this.history.at(began + i * this.period + this.latch) : this.answer >> (this.bits - 1 - i);
      word = (word << 1) | (bit & 1);
    }
    return word & 0xffff;
  }

  private nextAnswer(): number {
    const { answers = [0], pads } = this;
    if (this.loopedBack) return this.sent;
    if (this.answers && !pads.somi.route.connected) {
      const detail = `The slave's answer is heard here, but a chip would read all ones: ${unrouted(pads.somi)}.`;
      this.context.note("ignored", "SPI-A's pin", detail);
    }
    const turn = this.answered++;
    if (answers === "loopback") return TALK.isSet(this.value(SPICTL)) ? this.sent : 0xffff;
    const answer = answers[turn % answers.length];
    this.answerCut ||= answer >> this.bits !== 0;
    return answer;
  }

  private flagWord(overrun: boolean): void {
    if (overrun) this.put(SPISTS, OVERRUN_FLAG, 1);
    if (SPIINTENA.isSet(this.value(SPICTL))) this.pulseReceive();
  }

  private writeWord(offset: number, word: number): void {
    if (this.slave) this.noteSlave();
    else if (!this.released) this.noteLost("while it is held in reset. It is never sent.");
    else if (offset === SPIDAT.offset) this.shift(word);
    else this.queue(word);
  }

  private listen(): void {
    const { somi } = this.pads;
    somi.listen(somi.route.wired && this.maySend && !this.loopedBack);
    if (somi.input !== this.heard && this.shifting) this.history.toggle(this.context.scheduler.now);
    this.heard = somi.input;
  }

  private noteSlave(site?: Site): void {
    this.context.note("stub", "SPI-A as a slave", "No master clocks it, so it neither sends nor receives.", site);
  }
}
