// unused-trigger: one source converts, and hides that another, which is partly set up, never does.

import type { TriggerSource } from "../../core/index.ts";
import type { Halt } from "../../cpu/index.ts";
import { pendingWrites } from "../paths/reach.ts";
import { siteOf } from "../paths/stop.ts";
import { epwmChoices, epwmTriggerBlock } from "../paths/trigger.ts";
import { dmaChannel, ONE_TO_SIX } from "../registers.ts";
import { type Draft, note, type Rule } from "../rule.ts";
import type { Run } from "../run.ts";

/** The PERINTSEL of ePWM1's SOCA, after which the other pulses follow (SPRUFB8D, 9.7). */
const FIRST_PULSE = 18;

export class UnusedTrigger implements Rule {
  static readonly codes = {
    "unused-trigger": note("An ePWM pulse is partly set up to start the ADC, and never does"),
  };

  private readonly lines: Set<TriggerSource> = new Set();

  constructor(private readonly run: Run) {
    run.beforeTrigger.push(({ source }) => this.lines.add(source));
  }

  *drafts(stop: Halt | undefined): Generator<Draft> {
    const { run } = this;
    if (!stop || run.firstSample === undefined || !run.isSettled()) return;
    // Firmware that chose the external pin has no use for a second source.
    if (this.lines.has("external")) return;
    // The pulses also serve the DMA.
    const hasOtherUse = ONE_TO_SIX.some((channel) => run.get(dmaChannel(channel).MODE.PERINTSEL) >= FIRST_PULSE);
    for (const line of ["SOCA", "SOCB"]) {
      // Modules are often set up alike, with only one let through.
      if ([...this.lines].some((source) => source.endsWith(line.toLowerCase()))) continue;
      const choice = epwmChoices(run).find(({ from, begun }) => from.line === line && begun);
      const block = choice && (choice.taken || !hasOtherUse) && epwmTriggerBlock(run, choice.from);
      if (
        !block ||
        (block.isSwitch && (pendingWrites(run, block.settings[0]).length > 0 || run.writes.setter(block.settings[0])))
      )
        continue;
      yield {
        code: "unused-trigger",
        message: `ePWM${choice.from.module} ${line} is partly set up, but never starts the ADC. The path is blocked at ${block.stage}: ${block.reason}.`,
        why: "Another source starts the ADC, so it works, but not at the rate or the moments that this one would add.",
        ...block.cure,
        manual: block.manual,
        site: siteOf(run, block),
        time: run.firstSample,
        causes: ["unconverted-result"],
      };
    }
  }
}
