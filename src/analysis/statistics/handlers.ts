import type { CpuEvents, HandlerActivity } from "../../core/index.ts";
import { vectorName } from "../../registers/index.ts";
import { tidy } from "./results.ts";

/** All but the names and the count rest on estimated CPU time. */
export interface HandlerSummary {
  readonly vector: string;
  readonly handler: string;
  readonly count: number;
  /** Its share of the CPU, nested handlers left out, since the first conversion or its first pass if that was earlier. */
  readonly load: number;
  /** Its longest pass, nested handlers included. */
  readonly longest: number;
}

interface Tally {
  readonly vector: number;
  readonly handler: string;
  readonly firstEntry: number;
  count: number;
  busy: number;
  longest: number;
}

/** How often each interrupt handler ran, and for how long. */
export class HandlerStatistics {
  private readonly tallies: Tally[] = [];
  /** The handlers under way, innermost last, and when each began. */
  private readonly running: Tally[] = [];
  private readonly entries: number[] = [];
  private lastChange: number = 0;

  constructor(events: CpuEvents) {
    events.handler.on((activity) => this.add(activity));
  }

  private add(activity: Readonly<HandlerActivity>): void {
    const { time } = activity;
    const current = this.running.at(-1);
    if (current) current.busy += time - this.lastChange;
    this.lastChange = time;
    if (activity.entered) {
      const tally = this.tally(activity);
      tally.count++;
      this.running.push(tally);
      this.entries.push(time);
    } else if (current) {
      this.running.pop();
      current.longest = Math.max(current.longest, time - (this.entries.pop() as number));
    }
  }

  private tally({ vector, handler, time }: Readonly<HandlerActivity>): Tally {
    for (const tally of this.tallies) if (tally.vector === vector && tally.handler === handler) return tally;
    const tally = { vector, handler, firstEntry: time, count: 0, busy: 0, longest: 0 };
    this.tallies.push(tally);
    return tally;
  }

  summaries(firstConversion: number | null, now: number): HandlerSummary[] {
    return this.tallies.map((tally) => {
      const busy = tally.busy + (tally === this.running.at(-1) ? Math.max(0, now - this.lastChange) : 0);
      const unfinished = now - (this.entries[this.running.indexOf(tally)] ?? now);
      const span = now - Math.min(tally.firstEntry, firstConversion ?? now);
      return {
        vector: vectorName(tally.vector),
        handler: tally.handler,
        count: tally.count,
        load: span > 0 ? tidy(Math.min(1, busy / span)) : 0,
        longest: tidy(Math.max(tally.longest, unfinished)),
      };
    });
  }
}
