// How soon after a switching edge each pin is sampled. The ringing that follows an edge spoils a sample.

import { type Conversion, type Laps, NEVER, PINS, type PinName, type PwmOutput } from "../../core/index.ts";
import { tidy } from "../statistics/results.ts";

export class AfterEdge {
  private readonly shortest: Float64Array = new Float64Array(PINS.length).fill(NEVER);

  constructor(private readonly edges: { lastEdge(seconds: number): number }) {}

  converted({ pin, sampled }: Readonly<Conversion>): void {
    this.add(pin, sampled);
  }

  repeated({ length, pins, conversions, sampled }: Laps): void {
    for (let i = 0, at = 0; i < conversions; i++, at = at + 1 === length ? 0 : at + 1) this.add(pins[at], sampled[i]);
  }

  private add(pin: number, sampled: number): void {
    const after = sampled - this.edges.lastEdge(sampled);
    if (after < this.shortest[pin]) this.shortest[pin] = after;
  }

  /** Null if no edge came before any sample. It is whole cycles of `sysclk`, so the rest is rounding error. */
  of(pin: PinName, sysclk: number): number | null {
    const shortest = this.shortest[PINS.indexOf(pin)];
    return shortest === NEVER ? null : tidy(Math.abs(Math.round(shortest * sysclk)) / sysclk);
  }
}

export function tidyPwm({ output, frequency, duty, deadTime, trips }: PwmOutput): PwmOutput {
  return {
    output,
    frequency: frequency && tidy(frequency),
    duty: duty && { min: tidy(duty.min), mean: tidy(duty.mean), max: tidy(duty.max), last: tidy(duty.last) },
    deadTime: deadTime && tidy(deadTime),
    trips,
  };
}
