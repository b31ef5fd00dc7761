// Runs a few instructions on a bare chip.

import { Chip } from "../../chip/index.ts";
import { RANK } from "../../core/index.ts";
import { Code } from "../code/code.ts";
import { Machine } from "../cpu/machine.ts";
import { SLOT } from "../cpu/registers.ts";
import { readSymbols } from "../debug/symbols.ts";
import { readImage } from "../file/read.ts";
import { type Linking, link } from "./firmware.ts";
import { writeCoff } from "./writer.ts";

export interface Trial extends Linking {
  readonly registers?: Readonly<Record<string, number>>;
  /** Words, by their address. */
  readonly memory?: Readonly<Record<number, readonly number[]>>;
  readonly shortcuts?: boolean;
  /** The cycle at which it is stopped. */
  readonly until?: number;
}

/** `source` is the body of `main`, and ends by itself at ESTOP0 or at its end. The data page is that of 0xC000. */
export function execute(
  source: string,
  { registers = {}, memory = {}, shortcuts = true, until = 1e6, ...linking }: Trial = {},
): Machine {
  const image = readImage(writeCoff(link(`_main: ${source}; ESTOP0`, linking)), "test.out");
  const chip = new Chip();
  const machine = new Machine(new Code(image, readSymbols(image), "test.out", (path) => ({ path })), chip, shortcuts);
  for (const [name, value] of Object.entries({ DP: 0x300, ...registers })) machine.R[SLOT[name]] = value;
  for (const [address, words] of Object.entries(memory)) chip.memory.set(words, Number(address));
  chip.scheduler.alarm(RANK.observer, () => machine.halt({ reason: "time" })).set(until);
  machine.run();
  return machine;
}
