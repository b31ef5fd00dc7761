// The six ePWMs, and the sync chain that joins them (SPRUG04A, 2.2.3.2).

import type { Context } from "../context.ts";
import type { Output } from "./dead-band.ts";
import { EpwmModule } from "./module.ts";
import { Switching } from "./switching.ts";

/** The modules that each one's sync output feeds, all counted from 0. */
const DOWNSTREAM: readonly (readonly number[])[] = [[1, 3], [2], [], [4], [5], []];

/** Modules count from 0. */
export interface EpwmWires {
  soc(module: number, line: "soca" | "socb"): void;
  interrupt(module: number): void;
  tripInterrupt(module: number): void;
  outputChanged(module: number, output: Output): void;
  /** ePWM1's sync output, for the eCAPs and EPWMSYNCO. */
  syncOut(): void;
}

export class EpwmBank {
  readonly modules: readonly EpwmModule[];
  readonly switching: Switching;
  private tripInputs: number = 0;
  private readonly syncListeners: Set<string> = new Set();

  constructor(
    context: Context,
    private readonly wires: EpwmWires,
  ) {
    this.modules = DOWNSTREAM.map(
      (_, i) =>
        new EpwmModule(context, i + 1, {
          soc: (line) => wires.soc(i, line),
          interrupt: () => wires.interrupt(i),
          tripInterrupt: () => wires.tripInterrupt(i),
          outputChanged: (output) => wires.outputChanged(i, output),
          syncOut: () => this.sendSync(i, true),
          softwareSync: () => this.receiveSync(i, false),
          syncChanged: () => this.rewire(),
          disturbed: () => this.switching.disturb(i),
        }),
    );
    this.switching = new Switching(context, this.modules);
  }

  setClocked(module: number, on: boolean): void {
    this.modules[module].setClocked(on);
    this.rewire();
  }

  /** TBCLKSYNC. */
  enableTimeBases(on: boolean): void {
    for (const module of this.modules) module.enableTimeBase(on);
  }

  /** `input` is 0 for TZ1. */
  setTripInput(input: number, low: boolean): void {
    const inputs = low ? this.tripInputs | (1 << input) : this.tripInputs & ~(1 << input);
    if (inputs === this.tripInputs) return;
    this.tripInputs = inputs;
    for (const module of this.modules) module.setTripInputs(inputs);
  }

  /** A rising edge on EPWMSYNCI. */
  syncFromPin(): void {
    this.receiveSync(0, false);
  }

  /** Says whether something outside the chain needs ePWM1's sync output. */
  setSyncListener(listener: "ecap" | "pin", on: boolean): void {
    if (on === this.syncListeners.has(listener)) return;
    if (on) this.syncListeners.add(listener);
    else this.syncListeners.delete(listener);
    this.rewire();
  }

  settle(): void {
    for (const module of this.modules) module.settle();
  }

  private receiveSync(module: number, fromMaster: boolean): void {
    this.modules[module].sync(fromMaster);
    if (this.modules[module].passesSync) this.sendSync(module, fromMaster);
  }

  private sendSync(module: number, fromMaster: boolean): void {
    for (const next of DOWNSTREAM[module]) this.receiveSync(next, fromMaster);
    if (module === 0) this.wires.syncOut();
  }

  private syncOutHeard(module: number): boolean {
    if (module === 0 && this.syncListeners.size > 0) return true;
    return DOWNSTREAM[module].some((next) => {
      const { takesSync, passesSync } = this.modules[next];
      return takesSync || (passesSync && this.syncOutHeard(next));
    });
  }

  private rewire(): void {
    this.modules.forEach((module, i) => {
      module.setSyncOutHeard(this.syncOutHeard(i));
    });
    this.settle();
  }
}
