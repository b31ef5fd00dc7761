// One DMA channel's state machine (SPRUFB8D, 7). The engine decides when each step runs.

import { ADDRESS_SPACE } from "../../cpu/index.ts";
import type { Register } from "../../registers/index.ts";
import { CH_REGS } from "../../registers/index.ts";
import { flag, Peripheral } from "../peripheral.ts";

const REGISTERS = CH_REGS.members;
const { MODE, CONTROL, BURST_SIZE, BURST_COUNT, TRANSFER_SIZE, TRANSFER_COUNT } = REGISTERS;
const { PERINTSEL, OVRINTE, PERINTE, CHINTMODE, ONESHOT, CONTINUOUS, SYNCE, SYNCSEL, DATASIZE, CHINTE } = MODE.fields;
const BITS = CONTROL.fields;

type Offsets = Readonly<
  Record<"burstStep" | "transferStep" | "wrapSize" | "wrapCount" | "wrapStep" | "begin" | "address", number> &
    Record<"beginShadow" | "addressShadow", Register>
>;

/** The source or the destination. */
class Side {
  address: number = 0;
  private begin: number = 0;
  private wrapCount: number = 0;
  private readonly at: Offsets;

  constructor(
    private readonly registers: Peripheral,
    name: "SRC" | "DST",
  ) {
    this.at = {
      burstStep: REGISTERS[`${name}_BURST_STEP`].offset,
      transferStep: REGISTERS[`${name}_TRANSFER_STEP`].offset,
      wrapSize: REGISTERS[`${name}_WRAP_SIZE`].offset,
      wrapCount: REGISTERS[`${name}_WRAP_COUNT`].offset,
      wrapStep: REGISTERS[`${name}_WRAP_STEP`].offset,
      begin: REGISTERS[`${name}_BEG_ADDR_ACTIVE`].offset,
      address: REGISTERS[`${name}_ADDR_ACTIVE`].offset,
      beginShadow: REGISTERS[`${name}_BEG_ADDR_SHADOW`],
      addressShadow: REGISTERS[`${name}_ADDR_SHADOW`],
    };
  }

  /** The word at `offset`, if it is one that hardware changes on this side. */
  peek(offset: number): number | undefined {
    const { at } = this;
    if (offset === at.wrapCount) return this.wrapCount;
    const whole = (offset & ~1) === at.address ? this.address : (offset & ~1) === at.begin ? this.begin : undefined;
    return whole === undefined ? undefined : (whole >>> (16 * (offset & 1))) & 0xffff;
  }

  open(): void {
    this.begin = this.registers.value(this.at.beginShadow);
    this.address = this.registers.value(this.at.addressShadow);
    this.wrapCount = this.wrapSize;
  }

  /** Returns whether it was out of step. */
  synchronise(): boolean {
    if (this.wrapCount === this.wrapSize) return false;
    this.wrapCount = this.wrapSize;
    this.address = this.begin;
    return true;
  }

  get burstStep(): number {
    return (this.registers.words[this.at.burstStep] << 16) >> 16;
  }

  stepInBurst(moves: number = 1): void {
    this.address = (this.address + moves * this.burstStep) & (ADDRESS_SPACE - 1);
  }

  stepAfterBurst(last: boolean): void {
    this.address = this.stepped(this.address, this.at.transferStep);
    if (last || this.wrapCount-- > 0) return;
    this.begin = this.stepped(this.begin, this.at.wrapStep);
    this.address = this.begin;
    this.wrapCount = this.wrapSize;
  }

  clearCount(): void {
    this.wrapCount = 0;
  }

  private get wrapSize(): number {
    return this.registers.words[this.at.wrapSize];
  }

  private stepped(address: number, step: number): number {
    return (address + ((this.registers.words[step] << 16) >> 16)) & (ADDRESS_SPACE - 1);
  }
}

export class DmaChannel extends Peripheral {
  readonly source: Side = new Side(this, "SRC");
  readonly destination: Side = new Side(this, "DST");
  /** PERINTSEL. */
  trigger: number = 0;
  wordsPerMove: number = 1;
  running: boolean = false;
  inBurst: boolean = false;
  private inTransfer: boolean = false;
  private triggered: boolean = false;
  private synced: boolean = false;
  private syncError: boolean = false;
  private overflowed: boolean = false;
  private awaitsFirstSync: boolean = false;
  private burstCount: number = 0;
  private transferCount: number = 0;

  constructor(
    readonly number: number,
    private readonly interrupt: () => void,
  ) {
    super(CH_REGS);
  }

  get ready(): boolean {
    return this.running && (this.inBurst || this.followsOn || (this.triggered && PERINTE.isSet(this.mode)));
  }

  override peek(offset: number): number {
    if (offset === BURST_COUNT.offset) return this.burstCount;
    if (offset === TRANSFER_COUNT.offset) return this.transferCount;
    if (offset !== CONTROL.offset)
      return this.source.peek(offset) ?? this.destination.peek(offset) ?? this.words[offset];
    return (
      flag(BITS.PERINTFLG, this.triggered) |
      flag(BITS.SYNCFLG, this.synced) |
      flag(BITS.SYNCERR, this.syncError) |
      flag(BITS.TRANSFERSTS, this.inTransfer) |
      flag(BITS.BURSTSTS, this.inBurst) |
      flag(BITS.RUNSTS, this.running) |
      flag(BITS.OVRFLG, this.overflowed)
    );
  }

  override write(offset: number, value: number): void {
    super.write(offset, value);
    if (offset === MODE.offset) {
      this.trigger = PERINTSEL.get(value);
      this.wordsPerMove = DATASIZE.isSet(value) ? 2 : 1;
    }
    if (offset !== CONTROL.offset) return;
    if (BITS.RUN.isSet(value) && !this.running)
      Object.assign(this, { running: true, awaitsFirstSync: !this.inTransfer });
    if (BITS.HALT.isSet(value)) this.running = false;
    if (BITS.SOFTRESET.isSet(value)) this.softReset();
    if (BITS.PERINTFRC.isSet(value)) this.triggered = true;
    if (BITS.PERINTCLR.isSet(value)) this.triggered = false;
    if (BITS.SYNCFRC.isSet(value)) Object.assign(this, { synced: true, awaitsFirstSync: false });
    if (BITS.SYNCCLR.isSet(value)) this.synced = false;
    if (BITS.ERRCLR.isSet(value)) Object.assign(this, { syncError: false, overflowed: false });
  }

  /** A pulse from the selected source. Returns whether a channel at work lost it. */
  latch(sync: boolean): boolean {
    if (sync) {
      this.synced = true;
      this.awaitsFirstSync = false;
    }
    if (this.awaitsFirstSync && this.trigger === 1 && SYNCE.isSet(this.mode)) return false;
    if (!this.triggered) {
      this.triggered = true;
      return false;
    }
    if (!this.overflowed && OVRINTE.isSet(this.mode)) this.raise();
    this.overflowed = true;
    return this.running && PERINTE.isSet(this.mode);
  }

  beginBurst(): void {
    const { mode, followsOn } = this;
    const opens = !this.inTransfer;
    if (opens) {
      this.source.open();
      this.destination.open();
      this.transferCount = this.words[TRANSFER_SIZE.offset];
      this.inTransfer = true;
    }
    const syncedSide = SYNCSEL.isSet(mode) ? this.destination : this.source;
    if (!followsOn && this.synced && SYNCE.isSet(mode) && syncedSide.synchronise()) this.syncError = true;
    this.burstCount = this.words[BURST_SIZE.offset];
    this.inBurst = true;
    this.triggered = false;
    this.synced = false;
    if (opens && !CHINTMODE.isSet(mode)) this.raise();
  }

  /** After a move. Returns whether the burst has another. */
  moved(): boolean {
    const { wordsPerMove } = this;
    if (this.burstCount < wordsPerMove) return false;
    this.burstCount -= wordsPerMove;
    this.source.stepInBurst();
    this.destination.stepInBurst();
    return true;
  }

  endBurst(): void {
    const last = this.transferCount === 0;
    this.source.stepAfterBurst(last);
    this.destination.stepAfterBurst(last);
    this.inBurst = false;
    if (!last) {
      this.transferCount--;
      return;
    }
    this.inTransfer = false;
    this.running &&= CONTINUOUS.isSet(this.mode);
    if (CHINTMODE.isSet(this.mode)) this.raise();
  }

  /** Of the open transfer. */
  get burstsLeft(): number {
    return this.inTransfer ? this.transferCount + 1 : 0;
  }

  /** Whether each trigger just makes it copy a row of this many words. */
  copiesPlainly(words: number): boolean {
    const modes = this.mode & (PERINTE.mask | ONESHOT.mask | SYNCE.mask | DATASIZE.mask);
    const isRow = this.words[BURST_SIZE.offset] === words - 1 && (words === 1 || this.source.burstStep === 1);
    return this.running && modes === PERINTE.mask && isRow;
  }

  /** All that such a burst does to the channel. */
  skipBurst(): void {
    this.source.stepInBurst(this.words[BURST_SIZE.offset]);
    this.destination.stepInBurst(this.words[BURST_SIZE.offset]);
    this.endBurst();
  }

  private get mode(): number {
    return this.words[MODE.offset];
  }

  /** The next burst of a one-shot transfer needs no trigger. */
  private get followsOn(): boolean {
    return this.inTransfer && ONESHOT.isSet(this.mode);
  }

  private raise(): void {
    if (CHINTE.isSet(this.mode)) this.interrupt();
  }

  private softReset(): void {
    Object.assign(this, { running: false, inTransfer: false, inBurst: false, burstCount: 0, transferCount: 0 });
    this.source.clearCount();
    this.destination.clearCount();
  }
}
