// The system control registers: clock dividers and gates, with the PLL and the watchdog behind them (SPRUFB0D, 5).

import { type Alarm, NEVER, RANK } from "../../core/index.ts";
import type { Field, Register } from "../../registers/index.ts";
import { SYS_CTRL_REGS } from "../../registers/index.ts";
import type { Context } from "../context.ts";
import { Peripheral } from "../peripheral.ts";
import { BOOT_DIVSEL, Pll } from "./pll.ts";
import { Watchdog, type WatchdogWires } from "./watchdog.ts";

const { PLLSTS, PLLCR, HISPCP, LOSPCP, PCLKCR0, PCLKCR1, PCLKCR3, MAPCNF, WDKEY } = SYS_CTRL_REGS.members;

/** Cycles from a write to PCLKCRn to its effect (SPRS439M, 3.6). */
const GATE_DELAY = 2;

interface Gate {
  readonly register: Register;
  readonly field: Field;
  readonly change: (on: boolean) => void;
  on: boolean;
}

export interface SystemWires extends WatchdogWires {
  /** SYSCLKOUT or HSPCLK has a new rate. */
  clocksChanged(): void;
  mapEpwm(forDma: boolean): void;
}

export class SystemControl extends Peripheral {
  readonly pll: Pll;
  readonly watchdog: Watchdog;
  private readonly gates: Gate[] = [];
  private readonly gating: Alarm;
  private stopped: boolean = false;

  constructor(
    private readonly context: Context,
    private readonly wires: SystemWires,
  ) {
    super(SYS_CTRL_REGS);
    this.put(PLLSTS, PLLSTS.fields.DIVSEL, BOOT_DIVSEL);
    this.watchdog = new Watchdog(context, wires);
    this.pll = new Pll(context, this, () => {
      this.watchdog.arm();
      wires.clocksChanged();
    });
    this.gating = context.scheduler.alarm(RANK.clocks, () => this.switchGates());
  }

  get hispcp(): number {
    return HISPCP.fields.HSPCLK.get(this.value(HISPCP));
  }

  /** GPIOINENCLK as it is written. Clearing it resets logic that STANDBY only stops. */
  get gpioInputClock(): boolean {
    return PCLKCR3.fields.GPIOINENCLK.isSet(this.value(PCLKCR3));
  }

  /** SYSCLKOUT cycles in a period of LSPCLK. */
  get lspclkCycles(): number {
    return 2 * LOSPCP.fields.LSPCLK.get(this.value(LOSPCP)) || 1;
  }

  /** Calls `change` with the state of a bit of PCLKCRn, now and whenever it changes. */
  gate(name: string, change: (on: boolean) => void): void {
    const registers: Register[] = [PCLKCR0, PCLKCR1, PCLKCR3];
    const register = registers.find(({ fields }) => name in fields) as Register;
    const field = register.fields[name];
    const on = field.isSet(this.value(register));
    this.gates.push({ register, field, change, on });
    change(on);
  }

  /**
   * Cuts the gates' delay short, for the next access to a peripheral. On the chip that access is at least an
   * instruction away, and CPU time is not estimated well enough to say that it came too soon.
   */
  hurryGates(): void {
    if (this.gating.cycle !== NEVER) this.switchGates();
  }

  /** STANDBY and HALT stop every peripheral's clock. */
  stopClocks(stopped: boolean): void {
    this.stopped = stopped;
    this.switchGates();
  }

  override peek(offset: number): number {
    if (Watchdog.owns(offset)) return this.watchdog.peek(offset);
    const word = this.words[offset];
    return offset === PLLSTS.offset ? PLLSTS.fields.PLLLOCKS.put(word, Number(this.pll.locked)) : word;
  }

  /** Only the last service of the watchdog counts. */
  override isRedundant(offset: number): boolean {
    return offset === WDKEY.offset;
  }

  override write(offset: number, value: number): void {
    if (Watchdog.owns(offset)) {
      this.watchdog.write(offset, value);
      return;
    }
    const previous = this.words[offset];
    super.write(offset, value);
    switch (offset) {
      case PLLCR.offset:
        this.pll.relock();
        break;
      case PLLSTS.offset:
        this.pll.reconfigure(previous);
        break;
      case HISPCP.offset:
        if (this.words[offset] !== previous) this.wires.clocksChanged();
        break;
      case PCLKCR0.offset:
      case PCLKCR1.offset:
      case PCLKCR3.offset:
        this.gating.set(this.context.scheduler.now + GATE_DELAY);
        break;
      case MAPCNF.offset:
        this.wires.mapEpwm(MAPCNF.fields.MAPEPWM.isSet(value));
    }
  }

  override steadyUntil(offset: number): number {
    return this.watchdog.steadyUntil(offset);
  }

  override canAct(): boolean {
    return this.watchdog.running || !this.pll.locked || this.gating.cycle !== NEVER;
  }

  private switchGates(): void {
    this.gating.cancel();
    for (const gate of this.gates) {
      const on = !this.stopped && gate.field.isSet(this.value(gate.register));
      if (on === gate.on) continue;
      gate.on = on;
      gate.change(on);
    }
  }
}
