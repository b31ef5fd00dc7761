import type { ChipEvents, NotModelled, Scheduler, Site, Timebase } from "../core/index.ts";
import type { CpuState } from "../cpu/index.ts";

/** What every part of the chip shares. The parts reach each other only through the wires that they are given. */
export class Context {
  private readonly noted: Map<string, Set<Site>> = new Map();

  constructor(
    readonly scheduler: Scheduler,
    readonly timebase: Timebase,
    readonly events: ChipEvents,
    readonly cpu: CpuState,
    readonly oscclk: number,
    readonly shortcuts: boolean,
  ) {}

  get seconds(): number {
    return this.timebase.seconds(this.scheduler.now);
  }

  /** The cycle at which this many OSCCLK periods will have passed, if SYSCLKOUT keeps its rate. */
  afterOscclk(periods: number): number {
    return this.timebase.cycleAt(this.seconds + periods / this.oscclk);
  }

  /** Tells listeners that the firmware relies on something that is not modelled. */
  note(kind: NotModelled["kind"], subject: string, detail: string, site: Site = this.cpu.site): void {
    const sites = this.noted.get(subject) ?? new Set();
    if (sites.has(site)) return;
    this.noted.set(subject, sites.add(site));
    this.events.notModelled.emit({ time: this.seconds, kind, subject, detail, site });
  }
}
