// The shortcut for loops that go round in circles: waits, and main loops that find nothing to do.
//
// If some passes leave memory, the locals and the chip as they found them, the next ones will do the same until an
// alarm rings or a register that they read changes. Whole rounds are then skipped, so the loop goes on at the cycle at
// which it would have anyway. Stores at fixed addresses are too hot to watch, so those words are compared instead.

import { NEVER } from "../../core/index.ts";
import type { Target, Tracer } from "../../cpu/index.ts";
import type { LinkedProgram, RepeatingLoop, Stores } from "../program.ts";
import type { BusAccess } from "./access.ts";
import type { CpuClock } from "./clock.ts";
import type { Value } from "./native.ts";

/** A loop that stores to more words than this is not watched. */
const MOST_WORDS = 512;
/** After this many looks in vain a loop is left alone, for twice as many passes each time. */
const PATIENCE = 24;
const LONGEST_REST = 8192;

/** The words that one loop has been seen to store to, and what they held when its round began. */
class Watch {
  readonly addresses: number[] = [];
  readonly saved: number[] = [];
  /** The frame at which the loop itself, and each function, was last seen. */
  frame: number = -1;
  readonly frames: number[] = [];
  looks: number = 0;
  rest: number = PATIENCE;
  private readonly known: Set<number>;

  constructor(readonly loop: RepeatingLoop) {
    this.known = new Set(loop.counters.flatMap(({ start, words }) => [start, start + words - 1]));
  }

  /** Returns whether any is new. */
  include({ fixed, framed }: Stores, frame: number): boolean {
    const { addresses, known } = this;
    const before = addresses.length;
    const add = (address: number): void => {
      if (addresses.length > MOST_WORDS || known.has(address)) return;
      known.add(address);
      addresses.push(address);
    };
    for (const address of fixed) add(address);
    for (const offset of framed) add(frame + offset);
    return addresses.length > before;
  }
}

export class Repeats {
  private readonly watches: readonly Watch[];
  private readonly memory: Uint16Array;
  private watch: Watch | undefined = undefined;
  /** At the start of the round. */
  private began: number = 0;
  private status: number = 0;
  private locals: readonly Value[] | undefined = undefined;
  private readonly counts: number[] = [];
  /** A round may take several passes, so its start is moved up after 1, 2, 4 and so on (Brent's method). */
  private passes: number = 0;
  private span: number = 1;
  private circling: boolean = false;

  constructor(
    private readonly program: LinkedProgram,
    private readonly target: Target,
    private readonly clock: CpuClock,
    private readonly bus: BusAccess,
    private readonly shortcuts: boolean,
    private readonly tracer: Tracer | undefined,
  ) {
    this.watches = program.loops.map((loop) => new Watch(loop));
    this.memory = target.memory;
  }

  /** Whether the firmware is in a loop that only waits, and only an event could end it. */
  get atRest(): boolean {
    const { clock, bus } = this;
    return (
      this.circling && this.watch?.loop.idle === true && !clock.disturbed && !bus.wrote && bus.steadyUntil === NEVER
    );
  }

  /** At the end of a pass, the `first` since the loop was entered or a later one. Returns how many may go unseen. */
  pass(index: number, frame: number, first: boolean, locals?: readonly Value[]): number {
    const { clock, bus } = this;
    const watch = this.watches[index];
    const { idle, stores } = watch.loop;
    if (watch.frame !== frame) watch.include(stores, frame);
    watch.frame = frame;
    if (watch.addresses.length > MOST_WORDS || !(idle || this.shortcuts)) return this.lookAway(LONGEST_REST);
    if (!idle && ++watch.looks > PATIENCE) {
      watch.looks = 0;
      watch.rest = Math.min(2 * watch.rest, LONGEST_REST);
      return this.lookAway(watch.rest);
    }
    if (first || clock.disturbed || watch !== this.watch || bus.steadyUntil <= clock.now) {
      this.span = 1;
      this.beginRound(watch, locals);
    } else if (this.isAsItWas(watch, locals)) {
      this.circling = true;
      if (this.shortcuts) this.skip(watch);
      this.markTime(watch);
    } else if (++this.passes === this.span) {
      this.span *= 2;
      this.beginRound(watch, locals);
    }
    return 0;
  }

  /** A function was entered while a loop was being watched, or has been since. */
  entered(index: number, frame: number): void {
    const { watch, clock } = this;
    if (clock.disturbed || watch === undefined) {
      clock.words[2] = this.program.stack.start + this.program.stack.words;
    } else if (watch.frames[index] !== frame) {
      watch.frames[index] = frame;
      clock.disturbed = watch.include(this.program.functions[index].stores, frame);
    }
  }

  left(index: number): void {
    if (this.watch === this.watches[index]) this.lookAway(0);
  }

  private lookAway(passes: number): number {
    this.clock.disturbed = true;
    return passes;
  }

  private beginRound(watch: Watch, locals: readonly Value[] | undefined): void {
    const { memory, clock } = this;
    const { addresses, saved } = watch;
    for (let i = 0; i < addresses.length; i++) saved[i] = memory[addresses[i]];
    this.watch = watch;
    this.locals = locals;
    this.status = this.statusNow();
    this.circling = false;
    this.markTime(watch);
    this.bus.beginRound();
    clock.disturbed = false;
    // Every call now seems to overflow the stack, which brings it to `entered`.
    clock.words[2] = 0;
  }

  private markTime({ loop: { counters } }: Watch): void {
    this.began = this.clock.now;
    this.passes = 0;
    for (let i = 0; i < counters.length; i++) this.counts[i] = this.count(counters[i].start, counters[i].words);
  }

  private isAsItWas({ addresses, saved }: Watch, locals: readonly Value[] | undefined): boolean {
    const { memory } = this;
    for (let i = 0; i < addresses.length; i++) if (saved[i] !== memory[addresses[i]]) return false;
    if (locals?.some((value, i) => !Object.is(value, this.locals?.[i]))) return false;
    return this.status === this.statusNow();
  }

  private skip(watch: Watch): void {
    const { clock, bus, memory } = this;
    const { words, now } = clock;
    const round = now - this.began;
    // The last round before anything happens is really run, so that each register has its latest access on time.
    const until = Math.min(bus.steadyUntil, this.tracer?.skipUntil(this.began, watch.loop.idle) ?? NEVER);
    const rounds = Math.floor((Math.min(words[0], until - now) - 1) / round) - (bus.touched ? 1 : 0);
    if (rounds <= 0) return;
    words[0] -= rounds * round;
    const { counters } = watch.loop;
    for (let i = 0; i < counters.length; i++) {
      const { start, words: width } = counters[i];
      const count = this.count(start, width);
      const later = count + Math.imul(count - this.counts[i], rounds);
      memory[start] = later;
      if (width > 1) memory[start + 1] = later >>> 16;
    }
    if (!watch.loop.idle) this.tracer?.skipped?.(counters);
    watch.looks = 0;
    watch.rest = PATIENCE;
  }

  private count(start: number, words: number): number {
    return this.memory[start] | (words > 1 ? this.memory[start + 1] << 16 : 0);
  }

  private statusNow(): number {
    const { intm, dbgm, eallow } = this.target.cpu;
    return (this.clock.words[1] << 3) | (intm ? 1 : 0) | (dbgm ? 2 : 0) | (eallow ? 4 : 0);
  }
}
