// Our own versions of the functions in TI's support library. A build gets one C file that holds just those it lacks.

import { CPU_BASICS, PERIPHERALS, peripheralDeclarations } from "./peripherals.ts";
import { dmaSupport } from "./support-dma.ts";
import { interruptSupport } from "./support-interrupts.ts";
import type { Support } from "./support-item.ts";
import { pinSupport } from "./support-pins.ts";
import { systemSupport } from "./support-system.ts";
import { timerSupport } from "./support-timers.ts";

/** What firmware edits in DSP2833x_Examples.h to suit its board, with the stock values. */
export const CLOCK_SETTINGS: ReadonlyMap<string, string> = new Map([
  ["DSP28_PLLCR", "10"],
  ["DSP28_DIVSEL", "2"],
  ["CPU_RATE", "6.667L"],
  ["CPU_FRQ_100MHZ", "0"],
  ["CPU_FRQ_150MHZ", "!CPU_FRQ_100MHZ"],
]);

// DELAY_US leaves its argument without brackets, as firmware written against TI's header has had to live with.
export const TIMING_MACROS: string = `${[...CLOCK_SETTINGS]
  .map(([name, value]) => `#ifndef ${name}\n#define ${name} ${value}\n#endif`)
  .join("\n")}
#define DELAY_US(t) DSP28x_usDelay(((long double)t * 1000.0L / (long double)CPU_RATE - 9.0L) / 5.0L)`;

let catalogue: ReadonlyMap<string, Support> | undefined;

function supports(): ReadonlyMap<string, Support> {
  catalogue ??= new Map(
    [systemSupport, interruptSupport, timerSupport, dmaSupport, pinSupport]
      .flatMap((group) => group())
      .map((item) => [item.name, item]),
  );
  return catalogue;
}

export function supportItem(name: string): Support | undefined {
  return supports().get(name);
}

/** The other items that a definition names. */
export function supportNeeds({ name, definition = "" }: Support): string[] {
  const words = new Set(definition.replaceAll("DELAY_US", "DSP28x_usDelay").match(/\w+/g));
  return [...words].filter((word) => word !== name && supports().has(word));
}

export function supportPrototypes(): string {
  return [...supports().values()]
    .filter(({ advertised }) => advertised)
    .map(({ declaration }) => `${declaration};`)
    .join("\n");
}

/** It includes nothing, so no edit to the firmware's headers can break it. */
export function supportText(items: readonly Support[]): string {
  const definitions = items.map(({ definition }) => definition).join("\n");
  const named = new Set([...items.map(({ name }) => name), ...items.flatMap(supportNeeds)]);
  const declarations = [...named].map((name) => `extern ${supportItem(name)?.declaration};`).join("\n");
  const words = [...new Set(definitions.match(/\w+/g))].map((word) => word.replace("CPUTIMER_VARS", "CpuTimer0Regs"));
  const used = PERIPHERALS.filter(({ frames }) => words.some((word) => frames.test(word)));
  return [CPU_BASICS, TIMING_MACROS, ...used.map(peripheralDeclarations), declarations, definitions, ""].join("\n");
}
