// The interrupt logic that the eCAP and the eQEP share (SPRUFG4A, 4.6; SPRUG05A, 8).

import type { Block, Register } from "../../registers/index.ts";
import { Peripheral } from "../peripheral.ts";

/** The global flag, in bit 0 of the flag and clear registers. */
const INT = 1;

export interface FlagRegisters {
  readonly enable: Register;
  readonly flags: Register;
  readonly clear: Register;
  readonly force: Register;
}

export class FlaggedModule extends Peripheral {
  private readonly events: number;

  constructor(
    block: Block,
    private readonly registers: FlagRegisters,
    private readonly pulse: () => void,
  ) {
    super(block);
    this.events = Object.values(registers.force.fields).reduce((all, { mask }) => all | mask, 0);
  }

  /** The events whose flags are not set. */
  get unflagged(): number {
    return this.events & ~this.value(this.registers.flags);
  }

  /** The events that would interrupt now. */
  protected get awaited(): number {
    return this.value(this.registers.flags) & INT ? 0 : this.value(this.registers.enable);
  }

  raise(events: number): void {
    this.words[this.registers.flags.offset] |= events & this.events;
  }

  /** Changes a register of either width as hardware does. */
  load({ offset, words }: Register, value: number): void {
    this.words[offset] = value;
    if (words === 2) this.words[offset + 1] = value >>> 16;
  }

  override write(offset: number, value: number): void {
    const { flags, clear, force } = this.registers;
    super.write(offset, value);
    if (offset === clear.offset) this.words[flags.offset] &= ~value;
    if (offset === force.offset) this.raise(value);
  }

  /** Sends an interrupt if an enabled flag is set and the last one has been cleared. */
  protected interrupt(): void {
    const { offset } = this.registers.flags;
    if ((this.words[offset] & this.awaited) === 0) return;
    this.words[offset] |= INT;
    this.pulse();
  }
}
