// The external interface. Its zones behave as RAM, whatever is really wired there.

import type { Site } from "../../core/index.ts";
import { XINTF_REGS } from "../../registers/index.ts";
import type { Context } from "../context.ts";
import { Peripheral } from "../peripheral.ts";

const { XTIMING0, XTIMING6, XTIMING7, XINTCNF2 } = XINTF_REGS.members;
const { XRDLEAD, XRDACTIVE, XRDTRAIL, XWRLEAD, XWRACTIVE, XWRTRAIL, X2TIMING } = XTIMING0.fields;

const PHASES = { read: [XRDLEAD, XRDACTIVE, XRDTRAIL], write: [XWRLEAD, XWRACTIVE, XWRTRAIL] } as const;

export function isExternal(address: number): boolean {
  return (address & ~0xfff) === 0x4000 || (address >= 0x100000 && address < 0x300000);
}

export class Xintf extends Peripheral {
  constructor(private readonly context: Context) {
    super(XINTF_REGS);
  }

  /** TI's start-up code writes XINTCNF2 on every board, so only a zone's timing shows that one is in use. */
  override write(offset: number, value: number): void {
    super.write(offset, value);
    if (offset <= XTIMING7.offset + 1) this.noteAccess(this.context.cpu.site);
  }

  noteAccess(site: Site): void {
    this.context.note("stub", "XINTF", "The external zones behave as RAM, whatever is wired there.", site);
  }

  /** Lead, active and trail, in periods of XTIMCLK (SPRU949, 2.3). */
  waitStates(address: number, access: "read" | "write"): number {
    const timing = this.value(address < 0x100000 ? XTIMING0 : address < 0x200000 ? XTIMING6 : XTIMING7);
    const periods =
      PHASES[access].reduce((sum, phase) => sum + phase.get(timing), 0) * (X2TIMING.isSet(timing) ? 2 : 1);
    return (periods + 1) * (XINTCNF2.fields.XTIMCLK.isSet(this.value(XINTCNF2)) ? 2 : 1) - 1;
  }
}
