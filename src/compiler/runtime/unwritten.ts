// The words of RAM that COFF start-up leaves as they were, until the firmware writes them (SPRU514E, 6.13).

import type { Site } from "../../core/index.ts";
import type { Span } from "../program.ts";

/** Plain RAM lies below this. */
const RAM_END = 0x10000;

export class Unwritten {
  /** 1 for each such word. Emitted code tests it before a load, and clears it after a store. */
  readonly marks: Uint8Array = new Uint8Array(RAM_END);
  /** The same, for 32-bit stores. */
  readonly pairs: Uint16Array = new Uint16Array(this.marks.buffer);
  private readonly initial: Uint16Array;

  /** `announce` hears the first such read of each variable. */
  constructor(
    private readonly variables: readonly Span[],
    private readonly memory: Uint16Array,
    private readonly announce: (address: number, site: Site) => void,
  ) {
    for (const { start, words } of variables) this.marks.fill(1, start, start + words);
    this.initial = variables.length > 0 ? memory.slice(0, RAM_END) : memory;
  }

  read(address: number, site: Site): void {
    const { start, words } = this.variables.find(
      (span) => address < span.start + span.words && address >= span.start,
    ) as Span;
    this.marks.fill(0, start, start + words);
    // The DMA and a debugger write behind the CPU's back.
    if (this.memory[address] === this.initial[address]) this.announce(address, site);
  }
}
