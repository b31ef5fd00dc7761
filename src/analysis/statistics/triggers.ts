import type { AdcEvents, SequencerNumber, Trigger, TriggerSource } from "../../core/index.ts";
import { Random } from "../../core/index.ts";
import { stoppedAt } from "./recurrence.ts";
import { tidy } from "./results.ts";

export interface TriggerSummary {
  readonly source: TriggerSource;
  readonly sequencer: SequencerNumber;
  /** Lost ones included. */
  readonly count: number;
  readonly lost: number;
  /** The median interval; null if it fired once. */
  readonly period: number | null;
  /** When it last fired, if it stopped before the run did. */
  readonly until: number | null;
}

const KEPT_INTERVALS = 1001;

class SourceTally {
  private count: number = 0;
  private lost: number = 0;
  private first: number = Number.NaN;
  private previous: number = Number.NaN;
  /** A fair sample of the intervals, so that memory stays flat. */
  private readonly intervals: number[] = [];
  private readonly random: Random = new Random(1);

  constructor(
    readonly source: TriggerSource,
    readonly sequencer: SequencerNumber,
  ) {}

  add({ time, outcome }: Readonly<Trigger>): void {
    if (outcome === "lost") this.lost++;
    if (this.count > 0) {
      const slot = this.count <= KEPT_INTERVALS ? this.count - 1 : Math.floor(this.random.uniform() * this.count);
      if (slot < KEPT_INTERVALS) this.intervals[slot] = time - this.previous;
    } else this.first = time;
    this.previous = time;
    this.count++;
  }

  summary(now: number): TriggerSummary {
    const { source, sequencer, count, lost, intervals } = this;
    const median = intervals.toSorted((a, b) => a - b)[intervals.length >> 1];
    return {
      source,
      sequencer,
      count,
      lost,
      period: count > 1 ? tidy(median) : null,
      until: stoppedAt(count, this.first, this.previous, now),
    };
  }
}

/** How often each source started each sequencer. */
export class TriggerStatistics {
  private readonly tallies: SourceTally[] = [];

  constructor(events: AdcEvents) {
    events.trigger.on((trigger) => this.tally(trigger).add(trigger));
  }

  private tally({ source, sequencer }: Readonly<Trigger>): SourceTally {
    for (const tally of this.tallies) if (tally.source === source && tally.sequencer === sequencer) return tally;
    const tally = new SourceTally(source, sequencer);
    this.tallies.push(tally);
    return tally;
  }

  /** In the order in which they first fired. */
  summaries(now: number = 0): TriggerSummary[] {
    return this.tallies.map((tally) => tally.summary(now));
  }
}
