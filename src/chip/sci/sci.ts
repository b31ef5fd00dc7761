// One SCI (SPRUFZ5A): its registers, transmitter and status flags. Emulation suspend is left out.

import { clamp, NO_SITE, type SciPort, type SciState, type SerialCharacter, type Site } from "../../core/index.ts";
import { SCI_REGS } from "../../registers/index.ts";
import type { Context } from "../context.ts";
import { flag } from "../peripheral.ts";
import { BufferedPort, type PortWires } from "../ports/buffered-port.ts";
import { unrouted } from "../ports/needs.ts";
import type { Pad } from "../ports/pad.ts";
import { type Bit, Follower } from "../ports/waveform.ts";
import { type Character, Format, type Frame, idleFrame, NO_FRAME } from "./frame.ts";
import { Receiver, SCICLKS } from "./receiver.ts";
import { Terminal } from "./terminal.ts";

const { SCICCR, SCICTL1, SCIHBAUD, SCILBAUD, SCICTL2, SCIRXST, SCIRXEMU, SCIRXBUF, SCITXBUF, SCIFFRX, SCIFFCT } =
  SCI_REGS.members;
const { RXENA, TXENA, SLEEP, TXWAKE, SWRESET, RXERRINTENA } = SCICTL1.fields;
const { TXINTENA, RXBKINTENA, TXEMPTY, TXRDY } = SCICTL2.fields;
const { RXWAKE, PE, OE, FE, BRKDT, RXRDY, RXERROR } = SCIRXST.fields;
const { RXDT, SCIFFPE, SCIFFFE } = SCIRXBUF.fields;
const { CDC, ABDCLR, ABD } = SCIFFCT.fields;

const ERRORS = PE.mask | OE.mask | FE.mask | BRKDT.mask;
const RECEIVE_STATUS = [SCIRXST.offset, SCIFFRX.offset, SCIFFCT.offset];
/** The idle bits that TXWAKE sends in place of a character in idle-line mode. */
const BLOCK_START = 11;
/** The terminal's rate while the port has none of its own. */
const AUTO_BAUD = 9600;

export class Sci extends BufferedPort {
  readonly terminal: Terminal;
  /** The firmware has turned the transmitter or the receiver on at some time. */
  used: boolean = false;
  protected readonly status = [SCIRXST.offset, "RXRDY"] as const;
  private readonly receiver: Receiver;
  private readonly loop: Follower;
  private frame: Frame = NO_FRAME;
  private running: boolean = false;
  /** Characters that were written before TXENA was cleared, and still go out. */
  private draining: number = 0;
  private readSite: Site = NO_SITE;
  private writeSite: Site = NO_SITE;

  constructor(
    context: Context,
    readonly port: SciPort,
    readonly txd: Pad,
    readonly rxd: Pad,
    wires: PortWires,
  ) {
    super(context, SCI_REGS, `SCI-${port}`, wires);
    const format = (): Format => this.format;
    this.receiver = new Receiver(context.scheduler, {
      format,
      bitCycles: (start) => (start === undefined ? this.bitCycles : this.cyclesAt(this.dividerFor(start))),
      hunting: () => this.hunting,
      received: (character, bitCycles) => this.receive(character, bitCycles),
      broken: () => this.detectBreak(),
    });
    this.terminal = new Terminal(context, {
      format,
      bitCycles: () => (this.hunting ? Math.round(context.timebase.hertz / AUTO_BAUD) : this.bitCycles),
      receiving: () => this.deafness === undefined,
      sending: (value) => {
        if (this.deafness) this.tell("ignored", value);
        else if (rxd.route.wired) this.noteSharedPin();
        rxd.refresh();
      },
    });
    txd.driver = {
      level: () => (this.shifting ? this.frame.level(this.elapsed) : 1),
      nextEdge: () => this.cycleAfter(this.frame.nextEdge(this.elapsed)),
    };
    rxd.device = this.terminal;
    rxd.changed = () => this.listen();
    const loopedBack = (): boolean => this.loopedBack;
    this.loop = new Follower(context.scheduler, txd.driver, loopedBack, () => this.listen());
  }

  get bitCycles(): number {
    return this.cyclesAt((this.value(SCIHBAUD) << 8) | this.value(SCILBAUD));
  }

  get state(): SciState {
    const { dataMask } = this.format;
    const waiting = this.maySend && !this.loopedBack ? this.waiting.map((word) => word & dataMask) : [];
    const baud = this.context.timebase.hertz / this.bitCycles;
    return { port: this.port, baud, waiting: String.fromCharCode(...waiting) };
  }

  /** Auto-baud is waiting for its character. */
  get hunting(): boolean {
    return CDC.isSet(this.value(SCIFFCT)) && !ABD.isSet(this.value(SCIFFCT));
  }

  get interruptsOnReceipt(): boolean {
    return this.fifo ? this.fifoInterruptsOnReceipt : RXBKINTENA.isSet(this.value(SCICTL2));
  }

  /** Why what the terminal sends would not be stored. */
  get deafness(): string | undefined {
    if (!this.receiverOn) return "its receiver is off";
    return this.loopedBack ? "it is looped back to itself" : unrouted(this.rxd);
  }

  get loopedBack(): boolean {
    return SCICCR.fields.LOOPBKENA.isSet(this.value(SCICCR));
  }

  /** Whether the receiver would store a character, wherever it came from. */
  get receiverOn(): boolean {
    return this.running && RXENA.isSet(this.value(SCICTL1)) && this.canStore;
  }

  /** Characters that wait for a transmitter that is off. */
  get stranded(): number {
    return this.maySend ? 0 : this.waiting.length;
  }

  override peek(offset: number): number {
    const word = super.peek(offset);
    switch (offset) {
      case SCICTL2.offset:
        return TXRDY.put(TXEMPTY.put(word, Number(!this.shifting && this.waiting.length === 0)), Number(!this.full));
      case SCIRXST.offset:
        return word | flag(RXRDY, this.unread.length > 0) | flag(RXERROR, (word & ERRORS) !== 0);
      case SCIRXEMU.offset:
        return RXDT.get(word);
      default:
        return word;
    }
  }

  override read(offset: number): number {
    if (offset === SCIRXBUF.offset) {
      this.readSite = this.context.cpu.site;
      this.put(SCIRXST, RXWAKE, 0);
    }
    return super.read(offset);
  }

  override write(offset: number, value: number): void {
    const control = this.value(SCICTL1);
    super.write(offset, value);
    if (offset === SCITXBUF.offset) this.writeCharacter(this.value(SCITXBUF));
    if (offset === SCIFFCT.offset && ABDCLR.isSet(value)) this.put(SCIFFCT, ABD, 0);
    if (offset === SCICTL1.offset) this.configure(control, value);
    this.restart();
  }

  override setClocked(on: boolean): void {
    super.setClocked(on);
    this.restart();
  }

  override canAct(): boolean {
    return super.canAct() || this.receiver.busy || this.terminal.busy;
  }

  protected override showsReceipt(offset: number): boolean {
    return super.showsReceipt(offset) || RECEIVE_STATUS.includes(offset);
  }

  protected get maySend(): boolean {
    return this.running && (TXENA.isSet(this.value(SCICTL1)) || this.draining > 0);
  }

  protected get requestsReceive(): boolean {
    const status = this.peek(SCIRXST.offset);
    const ready = !this.fifo && RXBKINTENA.isSet(this.value(SCICTL2)) && (RXRDY.isSet(status) || BRKDT.isSet(status));
    return ready || (RXERRINTENA.isSet(this.value(SCICTL1)) && RXERROR.isSet(status));
  }

  protected begin(word: number): number {
    const { format, context } = this;
    const wakes = TXWAKE.isSet(this.value(SCICTL1));
    const silent = wakes && !format.hasAddressBit;
    this.put(SCICTL1, TXWAKE, 0);
    this.draining--;
    this.frame = silent ? idleFrame(BLOCK_START, this.bitCycles) : format.encode(word, wakes, this.bitCycles);
    if (!this.fifo && TXINTENA.isSet(this.value(SCICTL2))) this.wires.transmitInterrupt();
    if (!silent) this.tell("sent", word & format.dataMask);
    if (!silent && !this.loopedBack) {
      context.events.output.emit({ time: context.seconds, text: String.fromCharCode(word & format.dataMask) });
      if (this.txd.route.pins.length === 0) this.noteNoPin();
    }
    return this.frame.cycles;
  }

  protected finish(): void {}

  protected refresh(): void {
    this.txd.refresh();
    this.loop.refresh();
  }

  private get format(): Format {
    return new Format(this.value(SCICCR));
  }

  /** Equations 2-1 and 2-3. */
  private cyclesAt(brr: number): number {
    return (Math.max(brr, 1) + 1) * SCICLKS * this.wires.lspclk();
  }

  private dividerFor(bitCycles: number): number {
    return clamp(Math.round(bitCycles / SCICLKS / this.wires.lspclk()) - 1, 1, 0xffff);
  }

  private writeCharacter(value: number): void {
    this.writeSite = this.context.cpu.site;
    if (this.fifo || SWRESET.isSet(this.value(SCICTL1))) this.queue(value);
    else this.noteLost("while SCICTL1.SWRESET is 0. Here it is lost.");
  }

  private configure(before: number, control: number): void {
    if (TXENA.isSet(before) && !TXENA.isSet(control)) this.draining = this.waiting.length;
    if (RXENA.isSet(control)) this.readSite ||= this.context.cpu.site;
    this.used ||= SWRESET.isSet(control) && (RXENA.isSet(control) || TXENA.isSet(control));
    if (SWRESET.isSet(control)) return;
    this.abort();
    this.draining = 0;
    this.words[SCIRXST.offset] = 0;
  }

  /** Acts on a change to the resets, the clock or the format. */
  private restart(): void {
    const running = this.clocked && this.channelsRun && SWRESET.isSet(this.value(SCICTL1));
    const changed = running !== this.running;
    this.running = running;
    if (changed) this.receiver.reset();
    this.rxd.listen(running);
    this.listen();
    if (changed && running) this.receiver.release();
    this.settle();
  }

  private listen(): void {
    this.receiver.hear(this.loopedBack ? (this.txd.driver.level() as Bit) : this.rxd.input);
    this.terminal.portChanged();
  }

  private receive({ value, address, parityError, framingError }: Character, bitCycles: number): void {
    if (this.hunting && !this.lock(value, bitCycles)) return;
    if (!this.receiverOn || (SLEEP.isSet(this.value(SCICTL1)) && !address)) return;
    const lost = this.store(value | (this.fifo ? flag(SCIFFPE, parityError) | flag(SCIFFFE, framingError) : 0));
    const overwritten = lost !== undefined && !this.fifo;
    this.words[SCIRXST.offset] |= flag(PE, parityError) | flag(FE, framingError) | flag(OE, overwritten);
    if (address || !this.fifo) this.put(SCIRXST, RXWAKE, Number(address));
    this.tell("received", value);
    if (lost !== undefined) this.tell("overrun", RXDT.get(lost));
    if (!this.fifo && RXBKINTENA.isSet(this.value(SCICTL2))) this.pulseReceive();
    this.settle();
  }

  /** Auto-baud (1.2.10.3). Returns whether this is its character. */
  private lock(value: number, bitCycles: number): boolean {
    if (!"Aa".includes(String.fromCharCode(value))) return false;
    const brr = this.dividerFor(bitCycles);
    this.words[SCIHBAUD.offset] = brr >> 8;
    this.words[SCILBAUD.offset] = brr & 0xff;
    this.put(SCIFFCT, ABD, 1);
    this.wires.transmitInterrupt();
    return true;
  }

  private detectBreak(): void {
    this.put(SCIRXST, BRKDT, 1);
    if (!this.fifo && RXBKINTENA.isSet(this.value(SCICTL2))) this.pulseReceive();
    this.settle();
  }

  private noteNoPin(): void {
    const detail = `What it sends is reported, but would not leave a chip: ${unrouted(this.txd)}.`;
    this.context.note("ignored", `${this.name}'s pin`, detail, this.writeSite);
  }

  private noteSharedPin(): void {
    const detail = "A wire or a signal is on the same pin as --serial. Here an output or a signal there overrides it.";
    this.context.note("undefined", `${this.name} has two senders`, detail, NO_SITE);
  }

  private tell(fate: SerialCharacter["fate"], value: number): void {
    const { context, port, readSite: site } = this;
    context.events.ports.serial.emit({ time: context.seconds, port, fate, value, site });
  }
}
