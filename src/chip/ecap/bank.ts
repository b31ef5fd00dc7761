// The six eCAPs. ePWM1's sync output feeds two chains of three (SPRUFG4A, Figure 1; SPRUG04A, Figure 9).

import type { Context } from "../context.ts";
import type { Pad } from "../ports/pad.ts";
import { EcapModule } from "./module.ts";

const CHAIN = 3;
const HEADS = [0, CHAIN];

/** Modules count from 0. */
export interface EcapBankWires {
  interrupt(module: number): void;
  /** Whether any of them would act on a pulse from ePWM1. */
  syncHeard(heard: boolean): void;
}

export class EcapBank {
  readonly modules: readonly EcapModule[];

  constructor(
    context: Context,
    pads: readonly Pad[],
    private readonly wires: EcapBankWires,
  ) {
    this.modules = pads.map(
      (pad, i) =>
        new EcapModule(context, i + 1, pad, {
          interrupt: () => wires.interrupt(i),
          syncOut: () => this.pulse(this.after(i)),
          softwareSync: () => this.pulse(this.reachedFrom(i)),
          syncChanged: () => this.rewire(),
        }),
    );
  }

  syncFromEpwm(): void {
    for (const head of HEADS) this.pulse(this.reachedFrom(head));
  }

  /** The modules that a pulse on this one's sync input reaches. */
  private reachedFrom(module: number): EcapModule[] {
    return [this.modules[module], ...(this.modules[module].passesSync ? this.after(module) : [])];
  }

  /** Those that a pulse on its output reaches. */
  private after(module: number): EcapModule[] {
    return HEADS.includes((module + 1) % this.modules.length) ? [] : this.reachedFrom(module + 1);
  }

  private pulse(modules: readonly EcapModule[]): void {
    for (const module of modules) module.sync();
  }

  private rewire(): void {
    const heard = (modules: readonly EcapModule[]): boolean => modules.some(({ takesSync }) => takesSync);
    for (const [i, module] of this.modules.entries()) module.setSyncOutHeard(heard(this.after(i)));
    this.wires.syncHeard(HEADS.some((head) => heard(this.reachedFrom(head))));
  }
}
