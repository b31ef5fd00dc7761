import type { Alarm } from "../core/index.ts";
import { NEVER } from "../core/index.ts";
import type { Target } from "../cpu/index.ts";

/** An alarm that is set in seconds, and so has to move whenever the PLL changes the length of a cycle. */
export class Timer {
  private readonly alarm: Alarm;
  private seconds: number = NEVER;

  constructor(
    private readonly chip: Pick<Target, "scheduler" | "timebase">,
    rank: number,
    ring: () => void,
  ) {
    this.alarm = chip.scheduler.alarm(rank, () => {
      this.seconds = NEVER;
      ring();
    });
    chip.timebase.changed.on(() => this.set(this.seconds));
  }

  get pending(): boolean {
    return this.seconds !== NEVER;
  }

  set(seconds: number): void {
    this.seconds = seconds;
    this.alarm.set(this.chip.timebase.cycleAt(seconds));
  }
}
