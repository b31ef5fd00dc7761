// Turns an ePWM's state into events, for those who watch its waveforms.

import { type EpwmCounter, type EpwmOutput, NO_SITE } from "../../core/index.ts";
import type { Context } from "../context.ts";
import { A, B, type Output } from "./dead-band.ts";
import type { Generator } from "./generator.ts";
import type { Level } from "./trip-zone.ts";

export class Probe {
  private readonly corner: EpwmCounter;
  private cornerTicks: number = 0;
  private readonly edge: EpwmOutput;
  private readonly levels: Level[] = [0, 0];
  private tripped: boolean = false;

  constructor(
    private readonly context: Context,
    private readonly generator: Generator,
    module: number,
  ) {
    this.corner = { time: 0, module, count: 0, step: 0, tick: 0 };
    this.edge = { time: 0, module, output: "A", level: 0 };
  }

  /** Sends a corner if the count has left the line that the last one gave. */
  lookAtCounter(): void {
    const { context, generator, corner } = this;
    const { count, slope } = generator.counter;
    const step = generator.starting ? 0 : slope;
    const tick = generator.divisor / context.timebase.hertz;
    const onLine = count === corner.count + corner.step * (generator.ticks - this.cornerTicks);
    if (onLine && step === corner.step && (step === 0 || tick === corner.tick)) return;
    corner.time = context.seconds;
    corner.count = count;
    corner.step = step;
    corner.tick = tick;
    this.cornerTicks = generator.ticks;
    context.events.epwmCounter.emit(corner);
  }

  /** A trip counts only if TZCTL lets it change an output. */
  lookAtTrip(): void {
    const { tripZone, meter } = this.generator;
    if (!tripZone.tripped && !this.tripped) return;
    const held = [A, B].filter((output) => tripZone.override(output) !== undefined);
    const tripped = held.length > 0;
    if (tripped === this.tripped) return;
    this.tripped = tripped;
    for (const output of held) meter.tallies[output].trips++;
    const { seconds: time, cpu, events } = this.context;
    const { cause: input, oneShot } = tripZone;
    events.epwmTrip.emit({ time, module: this.edge.module, tripped, input, oneShot, site: input ? NO_SITE : cpu.site });
  }

  lookAtOutput(output: Output): void {
    const { context, edge } = this;
    const level = this.generator.level(output);
    if (level === this.levels[output]) return;
    this.levels[output] = level;
    edge.time = context.seconds;
    edge.output = output === A ? "A" : "B";
    edge.level = level;
    context.events.epwmOutput.emit(edge);
  }
}
