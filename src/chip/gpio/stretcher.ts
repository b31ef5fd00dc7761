// ADCSOCAO, ADCSOCBO and EPWMSYNCO: pulses from inside the chip, made long enough to be of use on a pin.

import { NEVER, type Scheduler } from "../../core/index.ts";
import { type Bit, Follower } from "../ports/waveform.ts";

export class Stretcher {
  /** Those that have this function. */
  pins: readonly number[] = [];
  private end: number = 0;
  private followed: boolean = false;
  private readonly follower: Follower;

  constructor(
    private readonly scheduler: Scheduler,
    private readonly active: Bit,
    update: (pin: number) => void,
  ) {
    const look = (): void => {
      for (const pin of this.pins) update(pin);
    };
    this.follower = new Follower(scheduler, this, () => this.followed, look);
  }

  /** One that comes during another lengthens it. */
  pulse(cycles: number): void {
    this.end = this.scheduler.now + cycles;
    if (this.followed) this.follower.refresh();
  }

  level(): Bit {
    return this.scheduler.now < this.end ? this.active : ((1 - this.active) as Bit);
  }

  nextEdge(): number {
    return this.scheduler.now < this.end ? this.end : NEVER;
  }

  follow(on: boolean): void {
    if (on === this.followed) return;
    this.followed = on;
    this.follower.refresh();
  }
}
