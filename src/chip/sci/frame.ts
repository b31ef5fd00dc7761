// A character on the line: start bit, data from the LSB, address bit, parity and stop bits (SPRUFZ5A, 1.2.3).

import { NEVER } from "../../core/index.ts";
import { SCI_REGS } from "../../registers/index.ts";
import type { Bit } from "../ports/waveform.ts";

const { SCICHAR, ADDRIDLE_MODE, PARITYENA, PARITY, STOPBITS } = SCI_REGS.members.SCICCR.fields;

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

  encode(value: number, address: boolean): Bit[] {
    const payload = (value & this.dataMask) | (address ? this.dataMask + 1 : 0);
    const bits = Array.from({ length: this.payloadBits }, (_, i) => ((payload >> i) & 1) as Bit);
    if (PARITYENA.isSet(this.control)) bits.push(this.parityOf(bits));
    return STOPBITS.isSet(this.control) ? [0, ...bits, 1, 1] : [0, ...bits, 1];
  }

  /** `bitAt` gives the bit at a position in the frame. */
  decode(bitAt: (position: number) => Bit): Character {
    const bits = Array.from({ length: this.payloadBits }, (_, i) => bitAt(i + 1));
    const payload = bits.reduce<number>((sum, bit, i) => sum | (bit << i), 0);
    return {
      value: payload & this.dataMask,
      address: payload > this.dataMask,
      parityError: PARITYENA.isSet(this.control) && bitAt(this.stopBit - 1) !== this.parityOf(bits),
      framingError: bitAt(this.stopBit) === 0,
    };
  }

  private get payloadBits(): number {
    return SCICHAR.get(this.control) + 1 + ADDRIDLE_MODE.get(this.control);
  }

  private parityOf(bits: readonly Bit[]): Bit {
    return bits.reduce<number>((sum, bit) => sum ^ bit, 1 - PARITY.get(this.control)) as Bit;
  }
}

/** Bits at a rate. The line is high after them. Times are cycles from the first. */
export class Frame {
  constructor(
    private readonly bits: readonly Bit[],
    private readonly bitCycles: number,
  ) {}

  get cycles(): number {
    return this.bits.length * this.bitCycles;
  }

  level(elapsed: number): Bit {
    return this.bits[Math.floor(elapsed / this.bitCycles)] ?? 1;
  }

  nextEdge(elapsed: number): number {
    const position = this.bits.indexOf(this.level(elapsed) ? 0 : 1, Math.floor(elapsed / this.bitCycles));
    return position < 0 ? NEVER : position * this.bitCycles;
  }
}

export const NO_FRAME: Frame = new Frame([], 1);
