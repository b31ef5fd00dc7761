// What each interrupt handler has done, and which is running.

import type { Events, HandlerActivity, Site } from "../core/index.ts";
import { vectorNumber } from "../registers/index.ts";

export const [SEQ1INT, SEQ2INT, ADCINT] = ["SEQ1INT", "SEQ2INT", "ADCINT"].map(vectorNumber);
export const ADC_VECTORS: readonly number[] = [SEQ1INT, SEQ2INT, ADCINT];

export class HandlerLog {
  passes: number = 0;
  firstEntry: number = 0;
  /** When its latest pass began, and when the latest one to end did. */
  entered: number = 0;
  left: number = 0;
  longestGap: number = 0;
  /** Over all its passes, nested handlers included. */
  busy: number = 0;
  /** It has read a result or started a sequence. */
  usesAdc: boolean = false;

  constructor(
    readonly vector: number,
    public handler: string,
    public site: Site,
  ) {}

  get servesAdc(): boolean {
    return ADC_VECTORS.includes(this.vector);
  }
}

export class Handlers {
  /** The innermost one that has been entered and has not returned. */
  running: HandlerLog | undefined;
  private readonly logs: (HandlerLog | undefined)[] = [];
  private readonly interrupted: (HandlerLog | undefined)[] = [];

  constructor(events: Events) {
    events.cpu.handler.on((activity) => (activity.entered ? this.enter(activity) : this.leave(activity)));
  }

  /** Undefined if it never ran. */
  on(vector: number): HandlerLog | undefined {
    return this.logs[vector];
  }

  all(): HandlerLog[] {
    return this.logs.filter((log) => log !== undefined);
  }

  private enter({ vector, handler, site, time }: Readonly<HandlerActivity>): void {
    const log = this.logs[vector] ?? new HandlerLog(vector, handler, site);
    this.logs[vector] = log;
    if (log.passes++ === 0) log.firstEntry = time;
    else log.longestGap = Math.max(log.longestGap, time - log.entered);
    log.handler = handler;
    log.site = site;
    log.entered = time;
    this.interrupted.push(this.running);
    this.running = log;
  }

  private leave({ time }: Readonly<HandlerActivity>): void {
    const log = this.running;
    if (!log) return;
    log.left = time;
    log.busy += time - log.entered;
    this.running = this.interrupted.pop();
  }
}
