// One more run of the same set-up, which reports to a tracer. Runs repeat exactly, so it is the run being looked at.

import { InputError, type Site } from "../core/index.ts";
import type { Target, TracedProgram, Tracer } from "../cpu/index.ts";
import { Simulation, type SimulationOptions } from "../simulation/index.ts";

/** Work that may take long. It yields the simulated time reached, so that its caller can let other things in. */
export type Work<T> = Generator<number, T>;

export class Replay {
  readonly program: TracedProgram;
  readonly target: Target;
  private readonly simulation: Simulation;

  constructor(options: SimulationOptions, tracer: Tracer) {
    let traced: { program: TracedProgram; target: Target } | undefined;
    this.simulation = new Simulation(options, (plain) => {
      const program = plain.traced?.(tracer);
      if (!program) throw new InputError("this kind of program cannot be stepped through");
      return {
        ...program,
        load(target, ...rest) {
          traced = { program, target };
          return program.load(target, ...rest);
        },
      };
    });
    if (!traced) throw new InputError("the firmware does not build");
    this.program = traced.program;
    this.target = traced.target;
  }

  get stopped(): boolean {
    return this.simulation.stopped;
  }

  get now(): number {
    return this.simulation.now;
  }

  /** It pauses only where any run might, so that every replay takes the same steps. */
  *until(isFarEnough: () => boolean): Work<void> {
    while (!this.stopped && !isFarEnough()) {
      this.simulation.runFor(0);
      yield this.now;
    }
  }

  /** Whether a file is one of the user's, and is here. */
  has(file: string): boolean {
    return this.simulation.firmware.sources.some(({ path }) => path === file);
  }

  lineOf(site: Site): { file: string; line: number } | undefined {
    const place = this.program.place(site);
    return place && { file: place.file, line: place.line };
  }

  seconds(cycle: number): number {
    return this.target.timebase.seconds(cycle);
  }

  /** The last cycle to begin at or before a time that the run has reached. */
  cycleAt(seconds: number): number {
    let [low, high] = [0, this.target.scheduler.now + 2 ** 20];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      // The slack is for sums that differ in their last bits.
      if (this.seconds(middle) <= seconds + 1e-11) low = middle;
      else high = middle - 1;
    }
    return low;
  }
}
