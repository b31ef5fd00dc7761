// The C that waits for a sequence to end.

import { assign } from "../registers.ts";
import type { Run } from "../run.ts";
import type { Sequencer, Start } from "../sequencer.ts";
import { type Cure, edit, together } from "./cure.ts";

/** It needs no flag, so it suits firmware whose handler or DMA clears that. */
export function untilIdle({ start, busy }: Sequencer): string {
  return `while (${start.path} || ${busy.path}) {}`;
}

export function namingStart({ start }: Sequencer): RegExp {
  return new RegExp(`${start.name}|ADCTRL2\\.all[^;]*0x[23]`);
}

/** After a software start. `waits` says that the firmware looks at the flag already, but never clears it. */
export function waitAfter(run: Run, sequencer: Sequencer, { site }: Start, waits: boolean): Cure {
  const [place, naming] = [run.context.place(site), namingStart(sequencer)];
  const where = `the start${run.at(site)}`;
  const flagIsTaken = run.feedsDma(sequencer) || run.handlers.all().some(({ servesAdc }) => servesAdc);
  if (flagIsTaken || run.get(sequencer.interruptMode))
    return edit("after", place, untilIdle(sequencer), `after ${where}`, naming);
  return together(
    edit("before", place, assign(sequencer.flagClear, 1), `before ${where}`, naming),
    !waits && edit("after", place, `while (!${sequencer.flag.path}) {}`, "after it", naming),
  );
}
