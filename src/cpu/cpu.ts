// What a run needs of any CPU, whether it runs compiled C or a linked binary.

import type { Site } from "../core/index.ts";

export interface Halt {
  /** As in the report. */
  readonly reason: string;
  /** One sentence on what happened. */
  readonly detail?: string;
  /** Where the firmware was. */
  readonly site?: Site;
}

/** A loop that only something outside it can end, and that the firmware is still in. */
export interface Wait {
  readonly site: Site;
  /** When the loop was entered, in seconds. */
  readonly since: number;
  /** The registers and variables that it waits on. None for an endless loop. */
  readonly addresses: readonly number[];
  /** Another function can write a variable that it reads. */
  readonly shared: boolean;
}

/** What a function has taken so far, without the functions that it calls. */
export interface FunctionCycles {
  readonly name: string;
  readonly cycles: number;
  /** Null if they are not counted. */
  readonly calls: number | null;
}

/** What can be asked of a CPU without disturbing it. */
export interface CpuStatus {
  readonly halted: Halt | undefined;
  /** Whether only an event could make the firmware do anything. */
  readonly atRest: boolean;
  readonly mainReturned: boolean;
  /** Whether set-up is over: `main` has returned, or has entered a loop with no way out. */
  readonly inMainLoop: boolean;
  /** Seconds at which the statement under way will end, if that is known: a delay may reach far ahead. */
  readonly busyUntil?: number;
  /** Outermost first: the main program's, then those of handlers. */
  waiting(): readonly Wait[];
  profile?(): readonly FunctionCycles[];
  /** A sentence for each thing that starting the program assumed. */
  readonly notes?: readonly string[];
}

/**
 * It starts on entry to `main`, at cycle 0, and drives its `Target`'s scheduler. It announces each handler's entry and
 * return on `events.cpu.handler`, and keeps `cpu.site` at the code that makes each access.
 */
export interface Cpu extends CpuStatus {
  /** Runs until a stop, which it returns, or until `pause`. It also pauses as `main` returns. */
  run(): Halt | undefined;
  /** For an alarm to call. `run` returns as soon as it can, and resuming changes no result. */
  pause(): void;
  /** Ends the run from within it. */
  halt(halt: Halt): never;
}
