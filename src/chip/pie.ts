// The PIE, and how the CPU accepts an interrupt (SPRUFB0D, 8; SPRU430E, 3.4).

import type { Alarm, InterruptRequest } from "../core/index.ts";
import { NO_SITE, RANK } from "../core/index.ts";
import type { CpuState } from "../cpu/index.ts";
import { FRAMES, PIE_CTRL_REGS, PIE_VECT_TABLE, trapVector, vectorAt, vectorNumber } from "../registers/index.ts";
import type { Context } from "./context.ts";
import { Peripheral } from "./peripheral.ts";

const { PIECTRL, PIEACK, PIEIER1, PIEIFR1, PIEIER2 } = PIE_CTRL_REGS.members;
const { ENPIE, PIEVECT } = PIECTRL.fields;

const GROUPS = 12;
const GROUP_STRIDE = PIEIER2.offset - PIEIER1.offset;
const FIRST_GROUPED = vectorAt(1, 1);
const SLOTS = vectorAt(2, 1) - FIRST_GROUPED;
const RTOSINT = vectorNumber("RTOSINT");
const NMI = vectorNumber("XNMI");

const NO_TRAP = -1;

/** Where an interrupt's entry keeps the status bits, above the 16 of IER. */
const SAVED_INTM = 1 << 16;
const SAVED_DBGM = 1 << 17;
const SAVED_EALLOW = 1 << 18;

function lowestBit(bits: number): number {
  return 31 - Math.clz32(bits & -bits);
}

/** Groups count from 0 here, like their bits in PIEACK, IER and IFR. */
export class Pie extends Peripheral {
  readonly vectors: Peripheral = new Peripheral(PIE_VECT_TABLE);
  private readonly cpu: CpuState;
  private nmi: boolean = false;
  /** The vector of a TRAP or INTR instruction, until it is taken. */
  private trapped: number = NO_TRAP;
  private trapMasks: boolean = false;
  /** No maskable interrupt is taken before this cycle. */
  private resumes: number = 0;
  private readonly resumed: Alarm;
  private readonly saved: number[] = [];
  private readonly requested: InterruptRequest = { time: 0, vector: 0, lost: false };

  constructor(private readonly context: Context) {
    super(PIE_CTRL_REGS);
    this.cpu = context.cpu;
    this.resumed = context.scheduler.alarm(RANK.pins, () => {});
  }

  /** A pulse from a peripheral. */
  request(vector: number): void {
    const lost = vector >= FIRST_GROUPED ? this.flagSlot(vector - FIRST_GROUPED) : this.flagCpu(vector);
    const channel = this.context.events.interruptRequest;
    if (!channel.heard) return;
    this.requested.time = this.context.seconds;
    this.requested.vector = vector;
    this.requested.lost = lost;
    channel.emit(this.requested);
  }

  /** For a vector of a group. */
  isFlagged(vector: number): boolean {
    const index = vector - FIRST_GROUPED;
    return ((this.words[PIEIFR1.offset + GROUP_STRIDE * Math.floor(index / SLOTS)] >> (index % SLOTS)) & 1) === 1;
  }

  trap(vector: number, masks: boolean): void {
    this.trapped = vector;
    this.trapMasks = masks;
  }

  override write(offset: number, value: number): void {
    const acknowledged = this.words[PIEACK.offset] & value;
    super.write(offset, value);
    if (offset === PIEACK.offset) {
      for (let groups = acknowledged; groups !== 0; groups &= groups - 1) this.forward(lowestBit(groups));
    } else {
      for (let group = 0; group < GROUPS; group++) this.forward(group);
    }
  }

  /** Whether a request would end the IDLE instruction, which INTM does not prevent. */
  get wakes(): boolean {
    return this.nmi || (this.cpu.ifr & this.cpu.ier) !== 0;
  }

  pending(): boolean {
    const { cpu } = this;
    if (this.trapped === NO_TRAP && !this.nmi && (cpu.intm || (cpu.ifr & cpu.ier) === 0 || this.returning))
      return false;
    if (this.enabled) return true;
    this.noteDisabled();
    return false;
  }

  enter(): number {
    const { cpu } = this;
    this.saved.push(
      cpu.ier | (cpu.intm ? SAVED_INTM : 0) | (cpu.dbgm ? SAVED_DBGM : 0) | (cpu.eallow ? SAVED_EALLOW : 0),
    );
    const vector = this.trapped !== NO_TRAP ? this.acceptTrap() : this.nmi ? this.acceptNmi() : this.acceptMaskable();
    cpu.intm = true;
    cpu.dbgm = true;
    cpu.eallow = false;
    this.put(PIECTRL, PIEVECT, (FRAMES.PieVectTable.base + 2 * vector) >> PIEVECT.lsb);
    return vector;
  }

  leave(): void {
    const { cpu } = this;
    const saved = this.saved.pop() as number;
    cpu.ier = saved & 0xffff;
    cpu.intm = (saved & SAVED_INTM) !== 0;
    cpu.dbgm = (saved & SAVED_DBGM) !== 0;
    cpu.eallow = (saved & SAVED_EALLOW) !== 0;
    if ((cpu.ifr & cpu.ier) === 0) return;
    // No interrupt is served until IRET is through the pipeline (SPRU430F, IRET), and the next instruction is behind it.
    this.resumes = this.context.scheduler.now + 1;
    this.resumed.set(this.resumes);
  }

  handlerAddress(vector: number): number {
    const { words } = this.vectors;
    return words[2 * vector] + 0x10000 * words[2 * vector + 1];
  }

  private get returning(): boolean {
    return this.context.scheduler.now < this.resumes;
  }

  private get enabled(): boolean {
    return ENPIE.isSet(this.words[PIECTRL.offset]);
  }

  /** Returns whether the flag was set already. */
  private flagSlot(index: number): boolean {
    const group = Math.floor(index / SLOTS);
    const bit = 1 << (index % SLOTS);
    const offset = PIEIFR1.offset + GROUP_STRIDE * group;
    if ((this.words[offset] & bit) !== 0) return true;
    this.words[offset] |= bit;
    this.forward(group);
    if (!this.enabled && (this.ready(group) & bit) !== 0 && (this.cpu.ier >> group) & 1) this.noteDisabled();
    return false;
  }

  private flagCpu(vector: number): boolean {
    const bit = 1 << (vector - 1);
    const lost = vector === NMI ? this.nmi : (this.cpu.ifr & bit) !== 0;
    if (vector === NMI) this.nmi = true;
    else this.cpu.ifr |= bit;
    return lost;
  }

  /** The slots of a group that are both flagged and enabled. */
  private ready(group: number): number {
    return this.words[PIEIFR1.offset + GROUP_STRIDE * group] & this.words[PIEIER1.offset + GROUP_STRIDE * group];
  }

  private forward(group: number): void {
    const bit = 1 << group;
    if (this.ready(group) === 0 || (this.words[PIEACK.offset] & bit) !== 0 || !this.enabled) return;
    this.words[PIEACK.offset] |= bit;
    this.cpu.ifr |= bit;
  }

  private acceptTrap(): number {
    const { cpu, trapped } = this;
    const line = this.trapMasks && trapped <= RTOSINT ? 1 << (trapped - 1) : 0;
    cpu.ifr &= ~line;
    cpu.ier &= ~line;
    this.trapped = NO_TRAP;
    return trapVector(trapped);
  }

  private acceptNmi(): number {
    this.nmi = false;
    return NMI;
  }

  private acceptMaskable(): number {
    const { cpu } = this;
    const lines = cpu.ifr & cpu.ier;
    const line = (lines >> (RTOSINT - 1)) & 1 ? RTOSINT - 1 : lowestBit(lines);
    cpu.ifr &= ~(1 << line);
    cpu.ier &= ~(1 << line);
    if (line >= GROUPS) return line + 1;
    // The slot is chosen only now. If its request has been withdrawn meanwhile, slot 1 is taken.
    const ready = this.ready(line);
    const slot = ready === 0 ? 0 : lowestBit(ready);
    this.words[PIEIFR1.offset + GROUP_STRIDE * line] &= ~(ready & (1 << slot));
    return vectorAt(line + 1, slot + 1);
  }

  private noteDisabled(): void {
    const detail = "With PIECTRL.ENPIE = 0 the chip takes its vectors from the boot ROM; here the interrupt waits.";
    this.context.note("undefined", "interrupt with the PIE off", detail, NO_SITE);
  }
}
