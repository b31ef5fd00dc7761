// Logic signals that are worked out when someone looks, and the two ways of looking.

import { type Alarm, NEVER, RANK, type Scheduler } from "../../core/index.ts";

export type Bit = 0 | 1;

export interface Waveform {
  level(): Bit | "z";
  /** The next cycle at which the level may change by itself. It errs on the early side. */
  nextEdge(): number;
}

export const RELEASED: Waveform = { level: () => "z", nextEdge: () => NEVER };

/** Calls `look` at each edge of a waveform, for as long as that is wanted. */
export class Follower {
  private readonly alarm: Alarm;

  constructor(
    scheduler: Scheduler,
    private readonly waveform: Pick<Waveform, "nextEdge">,
    private readonly wanted: () => boolean,
    private readonly look: () => void,
  ) {
    this.alarm = scheduler.alarm(RANK.pins, () => this.refresh());
  }

  /** Call it when the waveform has changed course, or when it may have become wanted. */
  refresh(): void {
    const wanted = this.wanted();
    this.alarm.set(wanted ? this.waveform.nextEdge() : NEVER);
    if (wanted) this.look();
  }
}

/** The edges of an input since some moment, so that a whole word can be sampled at its end. */
export class History {
  private first: Bit = 1;
  private readonly edges: number[] = [];

  restart(level: Bit): void {
    this.first = level;
    this.edges.length = 0;
  }

  toggle(cycle: number): void {
    this.edges.push(cycle);
  }

  at(cycle: number): Bit {
    return ((this.first + this.edges.findLastIndex((edge) => edge <= cycle) + 1) & 1) as Bit;
  }
}
