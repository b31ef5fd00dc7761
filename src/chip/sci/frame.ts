// A character on the line: start bit, data from the LSB, address bit, parity and stop bits (SPRUFZ5A, 1.2.3).

import { NEVER } from "../../core/index.ts";
import { SCI_REGS } from "../../registers/index.ts";
import type { Bit } from "../ports/waveform.ts";

const { SCICHAR, ADDRIDLE_MODE, PARITYENA, PARITY, STOPBITS } = SCI_REGS.members.SCICCR.fields;

/** A line that stays high. */
const HIGH = -1;

export interface Character {
  readonly value: number;
  /** It begins a block of a multiprocessor protocol. */
  readonly address: boolean;
  readonly parityError: boolean;
  readonly framingError: boolean;
}

/** The frame that a value of SCICCR describes. */
export class Format {
  constructor(private readonly control: number) {}

  get hasAddressBit(): boolean {
    return ADDRIDLE_MODE.isSet(this.control);
  }

  get dataMask(): number {
    return (2 << SCICHAR.get(this.control)) - 1;
  }

  /** The position of the first stop bit, the start bit being 0. */
  get stopBit(): number {
    return 1 + this.payloadBits + PARITYENA.get(this.control);
  }

  encode(value: number, address: boolean, bitCycles: number): Frame {
    const { stopBit, control } = this;
    const payload = (value & this.dataMask) | (address && this.hasAddressBit ? this.dataMask + 1 : 0);
    const parity = PARITYENA.isSet(control) ? this.parityOf(payload) << (stopBit - 1) : 0;
    return new Frame((payload << 1) | parity | (HIGH << stopBit), stopBit + 1 + STOPBITS.get(control), bitCycles);
  }

  /** `bitAt` gives the bit at a position in the frame. */
  decode(bitAt: (position: number) => Bit): Character {
    let payload = 0;
    for (let i = this.payloadBits; i > 0; i--) payload = (payload << 1) | bitAt(i);
    return {
      value: payload & this.dataMask,
      address: payload > this.dataMask,
      parityError: PARITYENA.isSet(this.control) && bitAt(this.stopBit - 1) !== this.parityOf(payload),
      framingError: bitAt(this.stopBit) === 0,
    };
  }

  private get payloadBits(): number {
    return SCICHAR.get(this.control) + 1 + ADDRIDLE_MODE.get(this.control);
  }

  private parityOf(payload: number): number {
    let parity = 1 - PARITY.get(this.control);
    for (let rest = payload; rest !== 0; rest >>= 1) parity ^= rest & 1;
    return parity;
  }
}

/** Bits at a rate, from the lowest. The line is high after them. Times are cycles from the first. */
export class Frame {
  readonly cycles: number;

  constructor(
    private readonly bits: number,
    length: number,
    private readonly bitCycles: number,
  ) {
    this.cycles = length * bitCycles;
  }

  level(elapsed: number): Bit {
    return (this.from(elapsed) & 1) as Bit;
  }

  nextEdge(elapsed: number): number {
    const rest = this.from(elapsed);
    const others = rest & 1 ? ~rest : rest;
    if (others === 0) return NEVER;
    return (Math.floor(elapsed / this.bitCycles) + 31 - Math.clz32(others & -others)) * this.bitCycles;
  }

  private from(elapsed: number): number {
    return this.bits >> Math.min(Math.floor(elapsed / this.bitCycles), 31);
  }
}

export function idleFrame(length: number, bitCycles: number): Frame {
  return new Frame(HIGH, length, bitCycles);
}

export const NO_FRAME: Frame = idleFrame(0, 1);
