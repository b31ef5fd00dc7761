/** Alarms due in the same cycle ring in this order, so that a cause comes before its effect. */
export const RANK = {
  outside: 0,
  clocks: 1,
  pins: 2,
  epwm: 3,
  timers: 4,
  adc: 5,
  dma: 6,
  ports: 7,
  observer: 8,
} as const;

export const NEVER = Number.POSITIVE_INFINITY;

/** A reusable wake-up call, owned by one peripheral. */
export class Alarm {
  cycle: number = NEVER;

  constructor(
    private readonly scheduler: Scheduler,
    readonly rank: number,
    readonly ring: () => void,
  ) {}

  /** Replaces any earlier setting. A cycle in the past means now. */
  set(cycle: number): void {
    this.scheduler.move(this, cycle);
  }

  cancel(): void {
    this.scheduler.move(this, NEVER);
  }
}

/** Integer time in SYSCLKOUT cycles, and the alarms that are set. */
export class Scheduler {
  now: number = 0;
  /** The cycle of the earliest alarm. */
  next: number = NEVER;
  // Latest first. Only a handful are ever set, so a sorted array beats a heap.
  private readonly queue: Alarm[] = [];
  private created: number = 0;
  private limit: number = 0;

  /** Within a rank, alarms ring in the order in which they were made. */
  alarm(rank: number, ring: () => void): Alarm {
    return new Alarm(this, rank * 1024 + this.created++, ring);
  }

  /** Rings every alarm up to and including `cycle`, each with `now` at its own time. */
  runUntil(cycle: number): void {
    while (this.next <= cycle) this.runNext(cycle);
    if (cycle > this.now) this.now = cycle;
  }

  /** Rings the alarms of the next cycle that has any. They may hop as far as `limit`. */
  runNext(limit: number): void {
    const { queue } = this;
    this.limit = limit;
    do {
      const alarm = queue.pop() as Alarm;
      this.now = alarm.cycle;
      alarm.cycle = NEVER;
      this.next = queue.length > 0 ? queue[queue.length - 1].cycle : NEVER;
      alarm.ring();
    } while (this.next <= this.now);
  }

  /** For a ringing alarm: moves `now` on to `cycle` if it would ring next then anyway, which saves setting it. */
  hop(cycle: number): boolean {
    if (cycle >= this.next || cycle > this.limit) return false;
    this.now = cycle;
    return true;
  }

  /** For a ringing alarm: how far it could hop if `ignored` were not set. */
  reach(ignored: Alarm): number {
    const { queue } = this;
    const next = queue.length - (queue[queue.length - 1] === ignored ? 2 : 1);
    return Math.min(this.limit, next < 0 ? NEVER : queue[next].cycle - 1);
  }

  /** For `Alarm` only. */
  move(alarm: Alarm, wanted: number): void {
    const cycle = Math.max(wanted, this.now);
    if (cycle === alarm.cycle) return;
    const { queue } = this;
    if (alarm.cycle !== NEVER) {
      for (let i = queue.lastIndexOf(alarm) + 1; i < queue.length; i++) queue[i - 1] = queue[i];
      queue.pop();
    }
    alarm.cycle = cycle;
    if (cycle !== NEVER) {
      let i = queue.length;
      for (; i > 0; i--) {
        const other = queue[i - 1];
        if (other.cycle > cycle || (other.cycle === cycle && other.rank > alarm.rank)) break;
        queue[i] = other;
      }
      queue[i] = alarm;
    }
    this.next = queue.length > 0 ? queue[queue.length - 1].cycle : NEVER;
  }
}
