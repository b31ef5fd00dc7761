// Loops that only wait: which the firmware is in, and skipping their passes.

import type { Site } from "../../core/index.ts";
import { NEVER } from "../../core/index.ts";
import type { Target, Wait } from "../../cpu/index.ts";
import type { WaitLoop } from "../program.ts";
import type { BusAccess } from "./access.ts";
import type { CpuClock } from "./clock.ts";

/** A pass may copy a value that only the next one tests, so two must go by undisturbed. */
const QUIET_PASSES = 2;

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
  private epoch: number = -1;
  private quiet: number = 0;
  private passEnd: number = 0;

  constructor(
    private readonly target: Target,
    private readonly clock: CpuClock,
    private readonly bus: BusAccess,
    private readonly shortcuts: boolean,
  ) {}

  begin(loop: WaitLoop): void {
    const { level } = this;
    this.loops[level] = loop;
    this.entered[level] = this.clock.now;
    this.sites[level] = loop.site || this.target.cpu.site;
    this.epoch = -1;
  }

  end(): void {
    this.loops[this.level] = undefined;
    this.bus.tracking = false;
  }

  /** At the end of a pass. Only whole passes are skipped, so the loop ends at the cycle at which it would have anyway. */
  spin(): void {
    const { clock, bus } = this;
    const { now, words } = clock;
    this.lastReads[this.level] = bus.lastRead;
    if (this.epoch !== clock.epoch || bus.steadyUntil <= now) {
      this.epoch = clock.epoch;
      this.quiet = 0;
      bus.steadyUntil = NEVER;
      bus.tracking = true;
    } else if (++this.quiet >= QUIET_PASSES && this.shortcuts) {
      const pass = now - this.passEnd;
      const room = Math.min(words[0], bus.steadyUntil - now) - 1;
      if (room >= pass) words[0] -= Math.floor(room / pass) * pass;
    }
    this.passEnd = clock.now;
  }

  /** Whether only an event could make the firmware do anything. */
  get atRest(): boolean {
    const loop = this.loops[this.level];
    if (this.clock.now === NEVER) return true;
    return (
      loop?.idle === true &&
      this.epoch === this.clock.epoch &&
      this.quiet >= QUIET_PASSES &&
      this.bus.steadyUntil === NEVER
    );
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
