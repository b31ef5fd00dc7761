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
