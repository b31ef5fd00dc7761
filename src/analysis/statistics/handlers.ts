import type { Events, HandlerActivity, InterruptRequest } from "../../core/index.ts";
import { NEVER } from "../../core/index.ts";
import { vectorName, vectorNumber } from "../../registers/index.ts";
import { stoppedAt } from "./recurrence.ts";
import { tidy } from "./results.ts";

export interface HandlerSummary {
  readonly vector: string;
  readonly handler: string;
  readonly count: number;
  /** When its last pass began, if the passes stopped before the run did. */
  readonly until: number | null;
  /** Its share of the CPU, nested handlers left out, since the first conversion or its first pass if that was earlier. */
  readonly load: number;
  /** Its longest pass, nested handlers included. */
  readonly longest: number;
  /** Null if no pass has ended. */
  readonly shortest: number | null;
  /** The longest time from a request to its first instruction. Null if only firmware raised it. */
  readonly latency: number | null;
  /** The least time from the end of a pass to the next request: negative if that came first, and null if none came. */
  readonly margin: number | null;
  /** `manual`: a binary's instructions in zero-wait RAM, whose cycles TI's manuals give. */
  readonly timing: "manual" | "estimated";
}

interface Tally {
  readonly vector: number;
  readonly handler: string;
  readonly firstEntry: number;
  lastEntry: number;
  count: number;
  busy: number;
  longest: number;
  shortest: number;
  latency: number;
  margin: number;
  exact: boolean;
  /** When its last pass ended, until the next request. */
  ended: number;
}

const VECTORS = 128;
const SEQUENCERS: Readonly<Record<string, readonly number[]>> = { SEQ1INT: [1], SEQ2INT: [2], ADCINT: [1, 2] };
const ADC_VECTORS: readonly number[] = Object.keys(SEQUENCERS).map(vectorNumber);
const known = (seconds: number): number | null => (Number.isFinite(seconds) ? tidy(seconds) : null);

/** How often each interrupt handler ran, and for how long. */
export class HandlerStatistics {
  private readonly tallies: Tally[] = [];
  /** The handlers under way, innermost last, and when each began. */
  private readonly running: Tally[] = [];
  private readonly entries: number[] = [];
  private lastChange: number = 0;

  // By vector: the time of a request that still waits, and the handler that it last had.
  private readonly requests: Float64Array = new Float64Array(VECTORS).fill(Number.NaN);
  private readonly latest: (Tally | undefined)[] = Array.from({ length: VECTORS });

  /** The first end of a sequence that made no request, because the flag of the one before was still set. */
  private readonly missed: Float64Array = new Float64Array(VECTORS).fill(NEVER);

  /** `catchUp` makes the ADC announce the ends that it owes, so that each is set against the pass that it fell in. */
  constructor(
    private readonly events: Events,
    private readonly catchUp: () => void = () => {},
  ) {
    const { cpu, chip } = events;
    cpu.handler.on((activity) => this.add(activity));
    chip.interruptRequest.onNews((request) => this.requested(request));
  }

  private requested({ time, vector, lost }: Readonly<InterruptRequest>): void {
    if (!lost) this.requests[vector] = time;
    const tally = this.latest[vector];
    if (!tally || Number.isNaN(tally.ended)) return;
    tally.margin = Math.min(tally.margin, time - tally.ended);
    tally.ended = Number.NaN;
  }

  private watchSequences(vector: number): void {
    const sequencers = SEQUENCERS[vectorName(vector)];
    if (!sequencers) return;
    this.events.adc.sequenceEnd.onNews(({ time, sequencer, flag, interruptEnabled }) => {
      if (flag !== "already-set" || !interruptEnabled || !sequencers.includes(sequencer)) return;
      const isOwed = this.running.some((tally) => tally.vector === vector) || this.requests[vector] <= time;
      if (isOwed) this.missed[vector] = Math.min(this.missed[vector], time);
    });
  }

  private add(activity: Readonly<HandlerActivity>): void {
    const { time } = activity;
    if (ADC_VECTORS.includes(activity.vector)) this.catchUp();
    const current = this.running.at(-1);
    if (current) current.busy += time - this.lastChange;
    this.lastChange = time;
    if (activity.entered) {
      const tally = this.tally(activity);
      // The first request may have waited for set-up to enable interrupts.
      const waited = (activity.begins ?? time) - this.requests[tally.vector];
      if (!Number.isNaN(waited)) tally.latency = tally.count <= 1 ? waited : Math.max(tally.latency, waited);
      this.requests[tally.vector] = tally.ended = Number.NaN;
      if (!this.latest[tally.vector]) this.watchSequences(tally.vector);
      this.latest[tally.vector] = tally;
      tally.count++;
      tally.lastEntry = time;
      this.running.push(tally);
      this.entries.push(time);
    } else if (current) {
      this.running.pop();
      const pass = time - (this.entries.pop() as number);
      const waiting = Math.min(this.requests[current.vector] || NEVER, this.missed[current.vector]);
      this.missed[current.vector] = NEVER;
      current.longest = Math.max(current.longest, pass);
      current.shortest = Math.min(current.shortest, pass);
      current.exact &&= activity.exact === true;
      // A first pass that set-up has delayed says nothing of the margin.
      if (current.count === 1 && current.latency > pass) return;
      if (waiting === NEVER) current.ended = time;
      else current.margin = Math.min(current.margin, waiting - time);
    }
  }

  private tally({ vector, handler, time }: Readonly<HandlerActivity>): Tally {
    for (const tally of this.tallies) if (tally.vector === vector && tally.handler === handler) return tally;
    const tally = {
      vector,
      handler,
      firstEntry: time,
      lastEntry: time,
      count: 0,
      busy: 0,
      longest: 0,
      shortest: NEVER,
      latency: Number.NaN,
      margin: NEVER,
      exact: true,
      ended: Number.NaN,
    };
    this.tallies.push(tally);
    return tally;
  }

  summaries(firstConversion: number | null, now: number, horizon: number = now): HandlerSummary[] {
    return this.tallies.map((tally) => {
      const busy = tally.busy + (tally === this.running.at(-1) ? Math.max(0, now - this.lastChange) : 0);
      const unfinished = now - (this.entries[this.running.indexOf(tally)] ?? now);
      const span = now - Math.min(tally.firstEntry, firstConversion ?? now);
      return {
        vector: vectorName(tally.vector),
        handler: tally.handler,
        count: tally.count,
        until: stoppedAt(tally.count, tally.firstEntry, tally.lastEntry, horizon),
        load: span > 0 ? tidy(Math.min(1, busy / span)) : 0,
        longest: tidy(Math.max(tally.longest, unfinished)),
        shortest: known(tally.shortest),
        latency: known(tally.latency),
        margin: known(tally.margin),
        timing: tally.exact && tally.shortest < NEVER ? "manual" : "estimated",
      };
    });
  }
}
