// Where an edge on a pin goes: the external interrupts, the ADC's start input, trip zones, ePWM sync and wake-up.

import { GPIO_INT_REGS } from "../../registers/index.ts";
import type { Context } from "../context.ts";
import type { EpwmBank } from "../epwm/bank.ts";
import { ExternalInterrupts, XINT2 } from "./external-interrupts.ts";
import { Pins } from "./pins.ts";

/** The pin and multiplexer value of TZ1 to TZ6, and of EPWMSYNCI (SPRUFB0D, 6.5). */
const TRIP_INPUTS: readonly (readonly [pin: number, multiplexer: number])[] = [
  [12, 1],
  [13, 1],
  [14, 1],
  [15, 1],
  [16, 3],
  [17, 3],
];
const SYNC_PINS: readonly number[] = [6, 32];
const SYNC_MULTIPLEXER = 2;

export interface RoutingWires {
  externalInterrupt(line: number): void;
  startAdc(): void;
  pinChanged(): void;
}

export class PinRouting {
  readonly pins: Pins;
  readonly interrupts: ExternalInterrupts;
  private adcListens: boolean = false;

  constructor(
    context: Context,
    private readonly epwms: EpwmBank,
    private readonly wires: RoutingWires,
  ) {
    this.pins = new Pins(context, epwms.modules, {
      changed: (pin, level) => this.changed(pin, level),
      multiplexed: () => this.rewire(),
    });
    this.interrupts = new ExternalInterrupts(context.scheduler, {
      edge: (line) => wires.externalInterrupt(line),
      rewired: () => this.rewire(),
    });
  }

  /** Whether a pin that GPIOLPMSEL selects is low. */
  get wakePinLow(): boolean {
    const selected = this.interrupts.selects.value(GPIO_INT_REGS.members.GPIOLPMSEL);
    return Array.from({ length: 32 }).some((_, pin) => (selected >>> pin) & 1 && this.pins.level(pin) === 0);
  }

  /** EXT_SOC_SEQ1. */
  setAdcListening(on: boolean): void {
    this.adcListens = on;
    this.rewire();
  }

  private rewire(): void {
    const { interrupts } = this;
    this.pins.listen([...interrupts.watchedPins, ...(this.adcListens ? [interrupts.pinOf(XINT2)] : [])]);
    this.epwms.setSyncListener("pin", this.pins.pulses.sync.pins.length > 0);
    this.readTripInputs();
  }

  private readTripInputs(): void {
    for (const [input, [pin, multiplexer]] of TRIP_INPUTS.entries()) {
      this.epwms.setTripInput(input, this.pins.multiplexer(pin) === multiplexer && this.pins.level(pin) === 0);
    }
  }

  private changed(pin: number, level: 0 | 1): void {
    // The ADC taps the pin ahead of XINT2CR, and takes only rising edges (SPRU812A, Table 2-2).
    if (level === 1 && this.adcListens && pin === this.interrupts.pinOf(XINT2)) this.wires.startAdc();
    this.interrupts.pinChanged(pin, level);
    const multiplexer = this.pins.multiplexer(pin);
    if (multiplexer !== 0) this.readTripInputs();
    if (level === 1 && multiplexer === SYNC_MULTIPLEXER && pin === this.syncPin) this.epwms.syncFromPin();
    this.wires.pinChanged();
  }

  /** An input that two pins have hears neither (SPRUFB0D, Table 46). */
  private get syncPin(): number | undefined {
    const chosen = SYNC_PINS.filter((pin) => this.pins.multiplexer(pin) === SYNC_MULTIPLEXER);
    return chosen.length === 1 ? chosen[0] : undefined;
  }
}
