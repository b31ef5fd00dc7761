// Loops that only wait: finding them, and skipping their passes.
//
// Now and then the CPU is stepped with every access watched. If it comes back to an address with all its registers and
// memory as they were, it will do the same again until something outside changes. This holds through calls, and needs no
// knowledge of what compilers make.

import { NEVER } from "../../core/index.ts";
import type { Target } from "../../cpu/index.ts";
import { type Bus, type Watcher, WORTH_SKIPPING } from "./bus.ts";
import type { Clock } from "./clock.ts";
import { SLOT, STATE_SLOTS } from "./registers.ts";
import { st1 } from "./status.ts";

const { SP, TOP, DEPTH } = SLOT;

/** Cycles before the next look. Each that finds nothing doubles them. */
const PATIENCE = { least: 64, inHandler: 4096, most: 16384 } as const;
/** Instructions in a look. A kernel's idle loop needs a long one. */
const STEPS = { short: 32, long: 2048 } as const;
const SHORT_LOOP = 12;
const LONGEST_SKIP = 2 ** 24;
const isLongLook = (failures: number): boolean => failures % 64 === 8;

/** One pass of a loop that changes nothing. */
export interface IdleLoop {
  /** Seconds at which it was first seen. */
  readonly since: number;
  /** Each instruction of the pass, and SP before it. */
  readonly addresses: readonly number[];
  readonly stack: readonly number[];
  /** What it reads and does not write. */
  readonly inputs: readonly number[];
  /** It is short, and does change something. It cannot be skipped, but may still wait. */
  readonly counts: boolean;
}

/** The main program, or a handler under way. */
class Level {
  loop: IdleLoop | undefined;
  due: number = 0;
  patience: number = PATIENCE.least;
  failures: number = 0;
  /** The clock's epoch, if the loop was then certain to go on until an alarm. */
  restingIn: number = -1;
}

export interface Stepper {
  readonly pc: number;
  /** Runs one instruction, unless an interrupt or a pause must come first. */
  step(): boolean;
  /** The cycle up to which passes of a loop may go unseen. One has been seen from `since`. */
  skipUntil(since: number): number;
  /** These cycles were skipped at `pc`. */
  skipped(cycles: number): void;
}

export class Waits implements Watcher {
  private readonly levels: Level[] = [new Level()];
  private depth: number = 0;
  // Of the pass that is being watched.
  private readonly registers: Int32Array = new Int32Array(STATE_SLOTS);
  private readonly reads: number[] = [];
  /** Addresses, each followed by what it held. */
  private readonly stores: number[] = [];
  private readonly addresses: number[] = [];
  private readonly stack: number[] = [];
  private steadyUntil: number = NEVER;
  private hasWritten: boolean = false;
  private hasActed: boolean = false;

  constructor(
    private readonly target: Target,
    private readonly R: Int32Array,
    private readonly clock: Clock,
    private readonly bus: Bus,
    private readonly skips: boolean,
  ) {}

  /** The main program's, and then those of the handlers under way. */
  get loops(): (IdleLoop | undefined)[] {
    return this.levels.slice(0, this.depth + 1).map(({ loop }) => loop);
  }

  get atRest(): boolean {
    return this.levels[this.depth].restingIn === this.clock.epoch;
  }

  depthChanged(): void {
    const { levels, clock } = this;
    const depth = this.R[DEPTH];
    if (depth > this.depth) {
      levels[depth] ??= new Level();
      const level = levels[depth];
      level.loop = undefined;
      level.failures = 0;
      level.patience = PATIENCE.inHandler;
      level.due = clock.now + PATIENCE.inHandler;
    }
    this.depth = depth;
    this.hasActed = true;
    clock.epoch++;
    clock.horizon = levels[depth].due;
  }

  read(address: number, steadyUntil: number): void {
    this.reads.push(address);
    if (steadyUntil < this.steadyUntil) this.steadyUntil = steadyUntil;
  }

  store(address: number): void {
    this.stores.push(address, this.target.memory[address]);
  }

  wrote(redundant: boolean): void {
    this.hasWritten = true;
    this.hasActed ||= !redundant;
  }

  /** For when the clock reaches its horizon. */
  look(cpu: Stepper): void {
    const { R, bus, clock } = this;
    const level = this.levels[this.depth];
    const top = R[TOP];
    R[TOP] = 0;
    bus.watcher = this;
    this.hasActed = false;
    const gain = this.watch(cpu, level);
    bus.watcher = undefined;
    R[TOP] = top;
    if (gain > WORTH_SKIPPING) {
      level.failures = 0;
      level.patience = level === this.levels[0] ? PATIENCE.least : PATIENCE.inHandler;
    } else {
      level.failures++;
      level.due = clock.now + level.patience;
      level.patience = Math.min(2 * level.patience, PATIENCE.most);
    }
    clock.horizon = this.levels[this.depth].due;
  }

  /** Returns the cycles that can be skipped. It tries a later starting point each time that the steps double. */
  private watch(cpu: Stepper, level: Level): number {
    const { R, clock, target, addresses, stack } = this;
    const most = isLongLook(level.failures)
      ? STEPS.long
      : Math.max(STEPS.short, level.loop?.counts === false ? 6 * level.loop.addresses.length : 0);
    let [start, began, epoch, status, renew] = [-1, 0, 0, 0, 0];
    let counting: IdleLoop | undefined;
    for (let steps = 1; steps <= most && !this.hasActed; steps++) {
      const from = cpu.pc;
      if (start >= 0) {
        addresses.push(from);
        stack.push(R[SP]);
      }
      if (!cpu.step()) return 0;
      // A jump empties the pipeline, so passes that begin after one all take the same time.
      if (cpu.pc > from) continue;
      const modes = st1(R, target.cpu) | (target.cpu.ier << 16);
      if (cpu.pc === start && modes === status && this.unchanged())
        return this.found(cpu, level, clock.now - began, epoch);
      if (cpu.pc === start && addresses.length <= SHORT_LOOP) counting ??= this.describe(cpu, level, true);
      if (steps < renew) continue;
      [start, began, epoch, status, renew] = [cpu.pc, clock.now, clock.epoch, modes, 2 * steps];
      for (let i = 0; i < STATE_SLOTS; i++) this.registers[i] = R[i];
      this.reads.length = this.stores.length = addresses.length = stack.length = 0;
      this.steadyUntil = NEVER;
      this.hasWritten = false;
    }
    level.loop = counting;
    return 0;
  }

  private unchanged(): boolean {
    const { R, registers, stores } = this;
    for (let i = 0; i < STATE_SLOTS; i++) if (R[i] !== registers[i]) return false;
    for (let i = 0; i < stores.length; i += 2) {
      if (this.target.memory[stores[i]] !== stores[i + 1] && !this.isStored(stores[i], i)) return false;
    }
    return !this.hasActed;
  }

  private isStored(address: number, before: number = this.stores.length): boolean {
    for (let i = 0; i < before; i += 2) if (this.stores[i] === address) return true;
    return false;
  }

  private describe(cpu: Stepper, { loop }: Level, counts: boolean): IdleLoop {
    const { clock, addresses, stack } = this;
    if (loop?.counts === counts && loop.addresses.length === addresses.length && loop.addresses.includes(cpu.pc))
      return loop;
    const inputs = [...new Set(this.reads)].filter((address) => !this.isStored(address));
    return { since: clock.seconds, addresses: [...addresses], stack: [...stack], inputs, counts };
  }

  /** Only whole passes are skipped, so the loop ends at the cycle at which it would have anyway. */
  private found(cpu: Stepper, level: Level, pass: number, epoch: number): number {
    const { clock } = this;
    level.loop = this.describe(cpu, level, false);
    if (epoch !== clock.epoch || this.target.interruptPending()) return 0;
    if (this.steadyUntil === NEVER) level.restingIn = epoch;
    level.due = Math.min(
      this.target.scheduler.next,
      this.steadyUntil,
      cpu.skipUntil(clock.now - pass),
      clock.now + LONGEST_SKIP,
    );
    // The chip must see the last of the writes.
    const cycles = Math.max(0, Math.floor((level.due - clock.now - 1) / pass) - (this.hasWritten ? 1 : 0)) * pass;
    if (this.skips) cpu.skipped(cycles);
    return cycles;
  }
}
