import type { Block } from "../../registers/index.ts";
import type { Context } from "../context.ts";
import { Peripheral } from "../peripheral.ts";

/**
 * A peripheral that is storage, but for the few answers that let firmware go on. It raises no interrupt, and firmware
 * may be waiting for one, so any access at all has it named.
 */
export class Stub extends Peripheral {
  constructor(
    private readonly context: Context,
    block: Block,
    private readonly name: string,
    private readonly detail: string,
  ) {
    super(block);
  }

  override read(offset: number): number {
    this.context.note("stub", this.name, this.detail);
    return this.peek(offset);
  }

  override write(offset: number, value: number): void {
    this.context.note("stub", this.name, this.detail);
    super.write(offset, value);
  }
}
