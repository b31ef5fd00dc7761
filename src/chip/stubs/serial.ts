// I2C and McBSP. Whatever is sent has gone at once, and no data is invented.

import { I2C_REGS, MCBSP_REGS } from "../../registers/index.ts";
import type { Context } from "../context.ts";
import { flag } from "../peripheral.ts";
import { Stub } from "./stub.ts";

const { I2CSTR, I2CMDR, I2CCNT, I2CDRR, I2CFFRX } = I2C_REGS.members;

export class I2c extends Stub {
  private unread: number = 0;

  constructor(context: Context) {
    const detail = "Every transfer succeeds in no time, the data read is 0, and it raises no interrupt.";
    super(context, I2C_REGS, "I2C-A", detail);
  }

  override peek(offset: number): number {
    const { XRDY, ARDY, RRDY, SCD, XSMT } = I2CSTR.fields;
    if (offset === I2CSTR.offset) return XRDY.mask | ARDY.mask | RRDY.mask | SCD.mask | XSMT.mask;
    const word = this.words[offset];
    return offset === I2CFFRX.offset ? I2CFFRX.fields.RXFFST.put(word, Math.min(this.unread, 16)) : word;
  }

  override read(offset: number): number {
    if (offset === I2CDRR.offset && this.unread > 0) this.unread--;
    return super.read(offset);
  }

  override write(offset: number, value: number): void {
    const { STT, STP, TRX } = I2CMDR.fields;
    super.write(offset, offset === I2CMDR.offset ? value & ~(STT.mask | STP.mask) : value);
    if (offset === I2CMDR.offset && STT.isSet(value) && !TRX.isSet(value)) this.unread = this.value(I2CCNT);
  }
}

const { SPCR1, SPCR2, DRR1, DXR1 } = MCBSP_REGS.members;

export class Mcbsp extends Stub {
  private full: boolean = false;

  constructor(context: Context, name: string) {
    const detail = "A word is exchanged in no time, the reply is 0, and it raises no interrupt or DMA trigger.";
    super(context, MCBSP_REGS, name, detail);
  }

  override peek(offset: number): number {
    const word = this.words[offset];
    if (offset === SPCR2.offset) return word | SPCR2.fields.XRDY.mask;
    if (offset === SPCR1.offset) return word | flag(SPCR1.fields.RRDY, this.full);
    // In loop-back, DRR2 and DRR1 show DXR2 and DXR1.
    const looped = offset <= DRR1.offset && SPCR1.fields.DLB.isSet(this.value(SPCR1));
    return looped ? this.words[offset + DXR1.offset - DRR1.offset] : word;
  }

  override read(offset: number): number {
    if (offset === DRR1.offset) this.full = false;
    return super.read(offset);
  }

  override write(offset: number, value: number): void {
    super.write(offset, value);
    if (offset === DXR1.offset) this.full = true;
  }
}
