// The recent past of a run: each statement, and each write with what it replaced, so that memory can be wound back.

import { NEVER, NO_SITE, type Site, Timebase } from "../core/index.ts";
import { ADDRESS_SPACE, LOCAL_SLOTS, type Target, type Tracer } from "../cpu/index.ts";

/** A place in the run: the step under way, and a cycle within it. */
export interface Position {
  readonly step: number;
  readonly cycle: number;
}

/** A writer is a site, or one of these, or the negative of a DMA channel. */
export const NOBODY = -100;
export const OUTSIDE: Site = NO_SITE;

/** A cell is a word of memory, above those a local's slot, and above those some bits of a register. */
const REGISTER_CELLS = ADDRESS_SPACE + 0x8000 * LOCAL_SLOTS;
const CELLS = REGISTER_CELLS + 0x10000;

export function cellOf(frame: number, slot: number): number {
  return ADDRESS_SPACE + ((frame & 0xffff) >> 1) * LOCAL_SLOTS + slot;
}

/** Values, each with who wrote it and when. */
class Contents {
  readonly values: Float64Array;
  /** Less `NOBODY`, so that untouched memory needs no filling. */
  readonly writers: Int32Array;
  readonly cycles: Float64Array;

  constructor(length: number) {
    this.values = new Float64Array(length);
    this.writers = new Int32Array(length);
    this.cycles = new Float64Array(length);
  }

  set(i: number, value: number, writer: number, cycle: number): void {
    this.values[i] = value;
    this.writers[i] = writer;
    this.cycles[i] = cycle;
  }
}

export class Journal implements Tracer {
  /** Steps so far. The latest `length` of them are kept. */
  steps: number = 0;
  /** In seconds. Before it, the rounds of a busy loop are left out, and memory cannot be wound back over those. */
  completeFrom: number = 0;
  private timebase: Timebase = new Timebase(1);
  private readonly mask: number;
  private readonly sites: Int32Array;
  private readonly cycles: Float64Array;
  private readonly frames: Int32Array;
  private readonly interrupted: Uint8Array;

  private writes: number = 0;
  private readonly cells: Int32Array;
  /** A CPU's write belongs to a step. Any other is stamped with the negative of its cycle, less 1. */
  private readonly stamps: Float64Array;
  private readonly replaced: Contents;
  private readonly present: Contents = new Contents(CELLS);
  /** The latest writes that are no longer kept. */
  private readonly lost = { step: -1, cycle: -1 };
  /** By address and mask. */
  private readonly registerCells: Map<number, number> = new Map();
  private memory: Uint16Array = new Uint16Array();
  private atStart: Uint16Array = new Uint16Array();

  /** `length` is a power of two. */
  constructor(private readonly length: number) {
    this.mask = length - 1;
    this.sites = new Int32Array(length);
    this.cycles = new Float64Array(length);
    this.frames = new Int32Array(length);
    this.interrupted = new Uint8Array(length);
    this.cells = new Int32Array(length);
    this.stamps = new Float64Array(length);
    this.replaced = new Contents(length);
  }

  /** Once the program is loaded, and before it runs. */
  attach({ memory, events, scheduler, timebase }: Target): void {
    this.timebase = timebase;
    this.memory = memory;
    this.atStart = memory.slice();
    events.chip.memoryWrite.on(({ address, site, dmaChannel }) => {
      if (site !== NO_SITE) this.wrote(address, 1, site);
      else this.log(address, memory[address], -dmaChannel, scheduler.now, -scheduler.now - 1);
    });
    events.cpu.handler.on(({ entered }) => {
      if (entered) this.interrupted[(this.steps - 1) & this.mask] = 1;
    });
    events.chip.write.on(({ address, mask, value, site, dropped }) => {
      const { registerCells } = this;
      const key = (address << 16) | mask;
      if (!registerCells.has(key)) registerCells.set(key, REGISTER_CELLS + registerCells.size);
      if (!dropped) this.log(registerCells.get(key) as number, value, site, scheduler.now, -scheduler.now - 1);
    });
  }

  step(site: Site, cycle: number, frame: number): void {
    const { cycles, mask } = this;
    // The CPU may have run ahead of an interrupt, and what it did then comes before the handler.
    for (let i = this.steps - 1; i >= this.oldest && cycles[i & mask] > cycle; i--) cycles[i & mask] = cycle;
    const row = this.steps++ & mask;
    this.sites[row] = site;
    cycles[row] = cycle;
    this.frames[row] = frame;
    this.interrupted[row] = 0;
  }

  wrote(address: number, words: number, site: Site): void {
    const step = Math.max(0, this.steps - 1);
    for (let i = address; i < address + words; i++) this.log(i, this.memory[i], site, this.cycleOf(step), step);
  }

  held(frame: number, slot: number, value: number | undefined, site: Site): void {
    const step = Math.max(0, this.steps - 1);
    // A call's arguments are in place before its first statement.
    const stamp = this.steps === 0 ? -1 : step;
    this.log(cellOf(frame, slot), value ?? 0, value === undefined ? NOBODY : site, this.cycleOf(step), stamp);
  }

  skipUntil(_since: number, idle: boolean): number {
    return idle ? NEVER : this.timebase.cycleAt(this.completeFrom);
  }

  skipped(counters: readonly { start: number; words: number }[]): void {
    for (const { start, words } of counters) this.wrote(start, words, this.writerOf(start).writer);
    this.lost.step = this.steps - 1;
  }

  get oldest(): number {
    return Math.max(0, this.steps - this.length);
  }

  siteOf(step: number): Site {
    return this.sites[step & this.mask];
  }

  cycleOf(step: number): number {
    return this.cycles[step & this.mask];
  }

  frameOf(step: number): number {
    return this.frames[step & this.mask];
  }

  /** Whether the time to the next step includes the way into a handler. */
  isInterrupted(step: number): boolean {
    return this.interrupted[step & this.mask] === 1;
  }

  /** The last step to begin at or before a cycle, or one before the oldest that is kept. */
  stepAt(cycle: number): number {
    let [low, high] = [this.oldest, this.steps];
    while (low < high) {
      const middle = Math.floor((low + high) / 2);
      if (this.cycleOf(middle) <= cycle) low = middle + 1;
      else high = middle;
    }
    return low - 1;
  }

  /** Whether memory can still be wound back so far. */
  reaches({ step, cycle }: Position): boolean {
    return Math.max(0, step) >= this.oldest && Math.max(0, step) > this.lost.step && cycle >= this.lost.cycle;
  }

  valueOf(cell: number): number {
    return this.present.writers[cell] === 0 ? (this.atStart[cell] ?? 0) : this.present.values[cell];
  }

  writerOf(cell: number): { writer: number; cycle: number } {
    return { writer: this.present.writers[cell] + NOBODY, cycle: this.present.cycles[cell] };
  }

  /** Those that hold the writes to any of these bits. */
  cellsOfRegister(address: number, mask: number): number[] {
    return [...this.registerCells].flatMap(([key, cell]) => (key >>> 16 === address && key & mask ? cell : []));
  }

  /**
   * Calls `look` while the cells are as they were when the step began, but for what others than the CPU had written by
   * the position's cycle. It is given what the step's own line goes on to write, up to step `until`.
   */
  woundBack<T>({ step, cycle }: Position, until: number, look: (coming: ReadonlyMap<number, number>) => T): T {
    const undone: number[] = [];
    const coming = new Map<number, number>();
    const site = this.siteOf(step);
    for (let i = this.writes - 1; i >= Math.max(0, this.writes - this.length); i--) {
      const row = i & this.mask;
      const stamp = this.stamps[row];
      if (stamp >= 0 && stamp < step) break;
      if (stamp < 0 && -stamp - 1 <= cycle) continue;
      const cell = this.cells[row];
      const isOwn = stamp >= 0 && stamp < until && this.present.writers[cell] + NOBODY === site;
      if (isOwn && !coming.has(cell)) coming.set(cell, this.present.values[cell]);
      this.swap(row);
      undone.push(row);
    }
    try {
      return look(coming);
    } finally {
      for (let i = undone.length - 1; i >= 0; i--) this.swap(undone[i]);
    }
  }

  private log(cell: number, value: number, writer: number, cycle: number, stamp: number): void {
    const row = this.writes & this.mask;
    if (this.writes++ >= this.length) {
      const old = this.stamps[row];
      if (old >= 0) this.lost.step = Math.max(old, this.lost.step);
      else this.lost.cycle = -old - 1;
    }
    const { present } = this;
    this.cells[row] = cell;
    this.stamps[row] = stamp;
    this.replaced.set(row, present.values[cell], present.writers[cell], present.cycles[cell]);
    present.set(cell, value, writer - NOBODY, cycle);
  }

  private swap(row: number): void {
    const { present, replaced } = this;
    const cell = this.cells[row];
    const [value, writer, cycle] = [present.values[cell], present.writers[cell], present.cycles[cell]];
    present.set(cell, replaced.values[row], replaced.writers[row], replaced.cycles[row]);
    replaced.set(row, value, writer, cycle);
  }
}
