import { Channel } from "./channel.ts";

interface Stretch {
  readonly cycle: number;
  readonly seconds: number;
  readonly hertz: number;
}

/** Maps SYSCLKOUT cycles to seconds. The map is piecewise, because the PLL changes the rate. */
export class Timebase {
  /** Sends the new rate. */
  readonly changed: Channel<number> = new Channel();
  private readonly earlier: Stretch[] = [];
  private current: Stretch;

  constructor(hertz: number) {
    this.current = { cycle: 0, seconds: 0, hertz };
  }

  /** SYSCLKOUT now. */
  get hertz(): number {
    return this.current.hertz;
  }

  setRate(cycle: number, hertz: number): void {
    if (hertz === this.current.hertz) return;
    const seconds = this.seconds(cycle);
    this.earlier.push(this.current);
    this.current = { cycle, seconds, hertz };
    this.changed.emit(hertz);
  }

  seconds(cycle: number): number {
    const stretch = cycle >= this.current.cycle ? this.current : this.stretchAt(cycle);
    return stretch.seconds + (cycle - stretch.cycle) / stretch.hertz;
  }

  /** The first cycle at or after a time to come, if the present rate holds. */
  cycleAt(seconds: number): number {
    const { current } = this;
    // The slack keeps a rounding error from adding a whole cycle.
    return current.cycle + Math.ceil((seconds - current.seconds) * current.hertz - 1e-4);
  }

  private stretchAt(cycle: number): Stretch {
    return this.earlier.findLast((stretch) => cycle >= stretch.cycle) ?? this.earlier[0] ?? this.current;
  }
}
