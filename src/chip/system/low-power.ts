// What the IDLE instruction does: IDLE, STANDBY and HALT (SPRUFB0D, 5.3).

import { type Alarm, NEVER, RANK } from "../../core/index.ts";
import { SYS_CTRL_REGS } from "../../registers/index.ts";
import type { Context } from "../context.ts";
import type { SystemControl } from "./system-control.ts";

const { LPMCR0 } = SYS_CTRL_REGS.members;
const { LPM, QUALSTDBY, WDINTE } = LPMCR0.fields;

/** In "run" the clocks are on, though the CPU may be waiting in IDLE. */
export type PowerMode = "run" | "standby" | "halt";

const MODES: readonly PowerMode[] = ["run", "standby", "halt", "halt"];

export interface LowPowerWires {
  /** Whether a pin that GPIOLPMSEL selects is low. */
  wakePinLow(): boolean;
  /** Whether an enabled interrupt is waiting. */
  interrupted(): boolean;
  wakeInterrupt(): void;
  modeChanged(mode: PowerMode): void;
}

export class LowPower {
  private mode: PowerMode = "run";
  private waiting: boolean = false;
  private pinWasLow: boolean = false;
  private readonly waking: Alarm;

  constructor(
    private readonly context: Context,
    private readonly system: SystemControl,
    private readonly wires: LowPowerWires,
  ) {
    this.waking = context.scheduler.alarm(RANK.clocks, () => this.wake());
  }

  get canAct(): boolean {
    return this.waking.cycle !== NEVER;
  }

  idle(): void {
    this.waiting = true;
    const mode = MODES[LPM.get(this.system.value(LPMCR0))];
    if (mode === "run") return;
    this.context.note("stub", mode.toUpperCase(), "The clocks stop at once, and the time to wake up is an estimate.");
    this.pinWasLow = false;
    this.enter(mode);
    this.pinChanged();
  }

  asleep(): boolean {
    if (this.mode === "run" && this.wires.interrupted()) this.waiting = false;
    return this.waiting;
  }

  /** STANDBY ends once a pin has been low for long enough; HALT when it rises again and the PLL has locked. */
  pinChanged(): void {
    if (this.mode === "run") return;
    const low = this.wires.wakePinLow();
    if (low === this.pinWasLow) return;
    this.pinWasLow = low;
    if (this.mode === "standby") {
      const periods = QUALSTDBY.get(this.system.value(LPMCR0)) + 2;
      this.waking.set(low ? this.context.afterOscclk(periods) : NEVER);
    } else if (!low && !this.canAct) {
      this.waking.set(this.context.afterOscclk(this.system.pll.wakeUpPeriods));
    }
  }

  watchdogInterrupt(): void {
    if (this.mode === "run" || WDINTE.isSet(this.system.value(LPMCR0))) this.wake();
  }

  private wake(): void {
    this.waking.cancel();
    this.enter("run");
    this.wires.wakeInterrupt();
  }

  private enter(mode: PowerMode): void {
    if (mode === this.mode) return;
    this.mode = mode;
    this.system.stopClocks(mode !== "run");
    this.system.watchdog.setHalted(mode === "halt");
    this.wires.modeChanged(mode);
  }
}
