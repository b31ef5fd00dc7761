import type { Block, Register } from "../../registers/index.ts";
import type { Context } from "../context.ts";
import { Peripheral } from "../peripheral.ts";

/** A peripheral that is storage, but for the few answers that let firmware go on. It raises no interrupt. */
export class Stub extends Peripheral {
  constructor(
    protected readonly context: Context,
    block: Block,
    private readonly name: string,
    private readonly detail: string,
    /** Reading one of these relies on the stub. Setting the peripheral up does not. */
    private readonly results: readonly Register[] = [],
  ) {
    super(block);
  }

  override read(offset: number): number {
    if (this.results.some((register) => offset >= register.offset && offset < register.offset + register.words))
      this.relied();
    return this.peek(offset);
  }

  protected relied(): void {
    this.context.note("stub", this.name, this.detail);
  }
}

/** The words that a loop-back or a transfer has received. As on the chip, it holds 16. */
export class ReceiveQueue {
  private readonly words: number[] = [];
  last: number = 0;

  get length(): number {
    return this.words.length;
  }

  push(word: number): void {
    if (this.words.length < 16) this.words.push(word);
  }

  take(): number {
    this.last = this.words.shift() ?? this.last;
    return this.last;
  }

  clear(): void {
    this.words.length = 0;
  }
}
