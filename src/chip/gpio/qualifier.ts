// A pin's sampling window (SPRUFB0D, 6.4.3). It works out when the last sample falls, and takes none of the others.

import { type Alarm, NEVER, RANK, type Scheduler } from "../../core/index.ts";

export class Qualifier {
  private readonly alarm: Alarm;
  /** When the level would have passed had the pin not gone back, and the first sample that sees that it did. */
  private due: number = NEVER;
  private spoiltAt: number = 0;

  constructor(
    private readonly scheduler: Scheduler,
    pass: () => void,
  ) {
    this.alarm = scheduler.alarm(RANK.pins, pass);
  }

  get waiting(): boolean {
    return this.alarm.cycle !== NEVER;
  }

  /** The pin differs from the qualified level. `period` is the cycles between samples. */
  differs(samples: number, period: number): void {
    if (this.waiting) return;
    const { now } = this.scheduler;
    this.alarm.set(now < this.spoiltAt ? this.due : (Math.floor(now / period) + samples) * period);
  }

  /** The pin is at the qualified level. */
  agrees(period: number): void {
    if (!this.waiting) return;
    this.due = this.alarm.cycle;
    this.spoiltAt = (Math.floor(this.scheduler.now / period) + 1) * period;
    this.alarm.cancel();
  }

  reset(): void {
    this.spoiltAt = 0;
    this.alarm.cancel();
  }
}
