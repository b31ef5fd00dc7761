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

  get tripped(): boolean {
    return this.cycleTripped || this.oneShot;
  }

  get oneShot(): boolean {
    return OST.isSet(this.flags);
  }

  /** The n of a TZn that is tripping it now, or 0. */
  get cause(): number {
    const inputs = (this.registers.value(TZSEL) >> (this.oneShot ? ONE_SHOT : CYCLE_BY_CYCLE)) & this.inputs;
    return 32 - Math.clz32(inputs & -inputs);
  }

  override(output: Output): Level | undefined {
    if (!this.tripped) return undefined;
    const { TZA, TZB } = TZCTL.fields;
    return OVERRIDES[(output === A ? TZA : TZB).get(this.registers.value(TZCTL))];
  }

  /** Whether a cycle-by-cycle trip will end at the next count of 0. */
  get ending(): boolean {
    return this.cycleTripped && !this.tripping(CYCLE_BY_CYCLE);
  }

  /** At count 0. Returns whether a trip ended. */
  endCycle(): boolean {
    const { ending } = this;
    if (ending) this.cycleTripped = false;
    return ending;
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
