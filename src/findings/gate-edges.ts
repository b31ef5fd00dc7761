// The latest edges of a plant's gates, and the register that chose when they were sampled.

import type { GateEdge, PlantView, Site, TriggerSource } from "../core/index.ts";
import { NO_SITE } from "../core/index.ts";
import { epwm, type OneToSix, type Setting } from "./registers.ts";
import type { Run } from "./run.ts";

const KEPT = 64;

export class GateEdges {
  private readonly ring: GateEdge[] = Array.from({ length: KEPT }, () => ({ time: 0, output: "", rising: false }));
  private count: number = 0;

  constructor(plant: PlantView) {
    plant.edge.on(({ time, output, rising }) => {
      const edge = this.ring[this.count++ % KEPT];
      edge.time = time;
      edge.output = output;
      edge.rising = rising;
    });
  }

  /** The record is reused. */
  lastUpTo(time: number): Readonly<GateEdge> | undefined {
    for (let n = this.count - 1; n >= Math.max(0, this.count - KEPT); n--)
      if (this.ring[n % KEPT].time <= time) return this.ring[n % KEPT];
    return undefined;
  }

  /** Newest first. */
  get recent(): GateEdge[] {
    return Array.from({ length: Math.min(this.count, KEPT) }, (_, back) => ({
      ...this.ring[(this.count - 1 - back) % KEPT],
    }));
  }
}

export interface EpwmTrigger {
  readonly module: OneToSix;
  /** SOCASEL or SOCBSEL. */
  readonly select: Setting;
}

export function epwmTrigger(source: TriggerSource | undefined): EpwmTrigger | undefined {
  const [, number, line] = /^epwm(\d)\.soc([ab])$/.exec(source ?? "") ?? [];
  if (number === undefined) return undefined;
  const module = Number(number) as OneToSix;
  return { module, select: epwm(module).ETSEL[line === "a" ? "SOCASEL" : "SOCBSEL"] };
}

/** The line that says where in the period the ADC starts. */
export function triggerSite(run: Run, source: TriggerSource | undefined): Site {
  const trigger = epwmTrigger(source);
  return trigger ? run.writes.blame(trigger.select) : NO_SITE;
}
