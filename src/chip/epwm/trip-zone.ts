// The trip zone (SPRUG04A, 2.7).

import type { EpwmOutput } from "../../core/index.ts";
import { EPWM_REGS } from "../../registers/index.ts";
import type { Peripheral } from "../peripheral.ts";
import { A, type Output } from "./dead-band.ts";

const { TZSEL, TZCTL, TZEINT, TZFLG, TZCLR, TZFRC } = EPWM_REGS.members;
const { INT, CBC, OST } = TZFLG.fields;

/** The bits of TZSEL for each kind of trip start here, with TZ1. */
const CYCLE_BY_CYCLE = 0;
const ONE_SHOT = 8;

export type Level = EpwmOutput["level"];

/** By TZA or TZB. */
const OVERRIDES: readonly (Level | undefined)[] = ["z", 1, 0, undefined];

export class TripZone {
  /** TZFLG. TZEINT, TZCLR and TZFRC have their bits in the same places. */
  flags: number = 0;
  /** The inputs that are low, with TZ1 in bit 0. */
  inputs: number = 0;
  private cycleTripped: boolean = false;

  constructor(private readonly registers: Peripheral) {}

  static owns(offset: number): boolean {
    return offset >= TZSEL.offset && offset <= TZFRC.offset;
  }

  override(output: Output): Level | undefined {
    if (!this.cycleTripped && !OST.isSet(this.flags)) return undefined;
    const { TZA, TZB } = TZCTL.fields;
    return OVERRIDES[(output === A ? TZA : TZB).get(this.registers.value(TZCTL))];
  }

  /** At count 0. */
  endCycle(): void {
    if (this.cycleTripped) this.cycleTripped = this.tripping(CYCLE_BY_CYCLE);
  }

  /** Returns whether an interrupt results. */
  write(offset: number, value: number): boolean {
    if (offset === TZCLR.offset) this.flags &= ~value;
    return this.update(offset === TZFRC.offset ? value : 0);
  }

  /** Returns whether an interrupt results. */
  update(forced: number = 0): boolean {
    if (CBC.isSet(forced) || this.tripping(CYCLE_BY_CYCLE)) {
      this.cycleTripped = true;
      this.flags |= CBC.mask;
    }
    if (OST.isSet(forced) || this.tripping(ONE_SHOT)) this.flags |= OST.mask;
    if (INT.isSet(this.flags) || (this.flags & this.registers.value(TZEINT)) === 0) return false;
    this.flags |= INT.mask;
    return true;
  }

  private tripping(firstBit: number): boolean {
    return ((this.registers.value(TZSEL) >> firstBit) & this.inputs) !== 0;
  }
}
