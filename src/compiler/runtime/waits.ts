// Loops that only wait: which of them the firmware is in.

import type { Site } from "../../core/index.ts";
import type { Target, Wait } from "../../cpu/index.ts";
import type { WaitLoop } from "../program.ts";
import type { BusAccess } from "./access.ts";
import type { CpuClock } from "./clock.ts";

export class Waits {
  /** The depth of interrupts. */
  level: number = 0;
  /** Whether set-up is over: `main` has returned, or has entered a loop with no way out. */
  inMainLoop: boolean = false;
  // By level.
  private readonly loops: (WaitLoop | undefined)[] = [];
  private readonly entered: number[] = [];
  private readonly sites: Site[] = [];
  private readonly lastReads: number[] = [];

  constructor(
    private readonly target: Target,
    private readonly clock: CpuClock,
    private readonly bus: BusAccess,
  ) {}

  begin(loop: WaitLoop): void {
    const { level } = this;
    this.loops[level] = loop;
    this.entered[level] = this.clock.now;
    this.sites[level] = loop.site || this.target.cpu.site;
  }

  end(): void {
    this.loops[this.level] = undefined;
  }

  /** At the end of a pass. */
  passed(): void {
    this.lastReads[this.level] = this.bus.lastRead;
  }

  /** Outermost first. */
  active(): Wait[] {
    return this.loops.slice(0, this.level + 1).flatMap((loop, level) => {
      if (!loop) return [];
      const pointed = loop.indirect && this.lastReads[level] ? [this.lastReads[level]] : [];
      const since = this.target.timebase.seconds(this.entered[level]);
      return [
        {
          site: this.sites[level],
          since,
          addresses: [...pointed, ...loop.addresses],
          shared: loop.shared || loop.indirect,
        },
      ];
    });
  }
}
