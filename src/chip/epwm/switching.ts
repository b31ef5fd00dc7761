// The six ePWMs' outputs as a report needs them: their figures, and the last edge of any before a given instant.

import { NEVER, type PwmOutput } from "../../core/index.ts";
import type { Context } from "../context.ts";
import { A, B } from "./dead-band.ts";
import type { Generator } from "./generator.ts";

/** `present` gives a module's generator, brought up to now. */
export interface Switcher {
  present(): Generator;
}

export class Switching {
  /** In seconds: the last answer, and the instant up to which it holds. So most questions cost one comparison. */
  private edge: number = -NEVER;
  private holdsUntil: number = NEVER;
  /** Those that have switched, or been set up to. */
  private readonly driving: Switcher[] = [];

  constructor(
    private readonly context: Context,
    private readonly modules: readonly Switcher[],
  ) {}

  /** Those that have switched. */
  get outputs(): PwmOutput[] {
    return this.modules.flatMap((module, i) =>
      [A, B].flatMap((output) => {
        const summary = module.present().meter.summary(output, this.context.timebase.hertz);
        return summary ? [{ output: `ePWM${i + 1}${"AB"[output]}`, ...summary }] : [];
      }),
    );
  }

  /** The time of the last edge at or before a recent instant, or minus infinity. The instants must not go backwards. */
  lastEdge(seconds: number): number {
    if (seconds >= this.holdsUntil) this.find(seconds);
    return this.edge;
  }

  /** An output of a module, counted from 0, may have changed course. */
  disturb(module: number): void {
    this.holdsUntil = -NEVER;
    if (!this.driving.includes(this.modules[module])) this.driving.push(this.modules[module]);
  }

  private find(seconds: number): void {
    const { timebase } = this.context;
    const cycle = timebase.cycleAt(seconds);
    let [edge, next] = [-NEVER, NEVER];
    for (const module of this.driving) {
      const generator = module.present();
      const { log } = generator.meter;
      edge = Math.max(edge, log.latestBy(cycle));
      next = Math.min(next, log.holdsUntil, generator.nextEdge());
    }
    this.edge = edge === -NEVER ? edge : timebase.seconds(edge);
    // Half a cycle early, against rounding.
    this.holdsUntil = timebase.seconds(next - 0.5);
  }
}
