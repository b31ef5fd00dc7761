// interrupt-blocked and handler-overrun for any other handler that reads results, starts the ADC or follows its DMA.

import { resultAt } from "../../adc/index.ts";
import type { Halt } from "../../cpu/index.ts";
import { vectorName } from "../../registers/index.ts";
import { together } from "../cures/cure.ts";
import { ADC_VECTORS, type HandlerLog } from "../handlers.ts";
import { slowerEpwm } from "../pacing.ts";
import { copiesResults } from "../paths/dma.ts";
import { isLetThrough, pathBlock, type Source, sourceOf } from "../paths/interrupts.ts";
import { callersOf, hookedVectors, pendingWrites } from "../paths/reach.ts";
import { siteOf } from "../paths/stop.ts";
import { ADC } from "../registers.ts";
import type { Draft, Rule } from "../rule.ts";
import type { Run } from "../run.ts";
import { seconds } from "../wording.ts";
import { HEADROOM, MISSED, record, WHY_BLOCKED } from "./adc-interrupt.ts";

const { SOC_SEQ1, SOC_SEQ2 } = ADC.ADCTRL2;
const STARTS = SOC_SEQ1.field.mask | SOC_SEQ2.field.mask;

/** The names of the functions from which a call leads to a read of a result, or to a start. */
function usersOfAdc({ outline }: Run): Set<string> {
  const uses = (outline?.accesses ?? []).filter(({ kind, address, mask, value = 0 }) =>
    kind === "read" ? resultAt(address) >= 0 : address === SOC_SEQ1.address && (mask & value & STARTS) !== 0,
  );
  return new Set(
    [...new Set(uses.map(({ routine }) => routine))].flatMap((routine) =>
      [...callersOf(routine)].map(({ name }) => name),
    ),
  );
}

export class OtherInterrupts implements Rule {
  static readonly codes = {};

  /** By vector: when it was last asked for. */
  private readonly requested: Float64Array = new Float64Array(128).fill(-1);

  constructor(private readonly run: Run) {
    run.context.events.chip.interruptRequest.onNews(({ vector, time }) => {
      this.requested[vector] = time;
    });
  }

  *drafts(stop: Halt | undefined): Generator<Draft> {
    const { run } = this;
    const vectors = hookedVectors(run).filter((vector) => !ADC_VECTORS.includes(vector));
    const users = vectors.length > 0 ? usersOfAdc(run) : new Set();
    for (const vector of vectors) {
      const log = run.handlers.on(vector);
      const channel = Number(/^DINTCH(\d)/.exec(vectorName(vector))?.[1]);
      if (!log?.usesAdc && !users.has(run.context.handlerOf(vector)?.name) && !(channel && copiesResults(run, channel)))
        continue;
      const source = sourceOf(run, vector);
      const blocked = stop && ["time", "finished"].includes(stop.reason) && this.blocked(vector, source, log);
      if (blocked) yield blocked;
      if (log) yield* this.overrun(source, log);
    }
  }

  private blocked(vector: number, source: Source, log: HandlerLog | undefined): Draft | undefined {
    const { run } = this;
    const { context } = run;
    if (run.pass || (!log && !run.isSettled()) || !(source.enabled || isLetThrough(run, vector))) return undefined;
    const block = source.block ?? pathBlock(run, vector, source.latch);
    if (!block) return undefined;
    const [first] = block.settings;
    // Switching off an interrupt that has worked is deliberate, and so is one that other code would switch on.
    if (
      block.isSwitch &&
      (log ? !(first && run.writes.clobbered(first)) : first && pendingWrites(run, first).some(({ site }) => site))
    )
      return undefined;
    const since = log?.entered ?? run.writes.lastNovelty;
    const period = Math.max(source.period ?? 1e-3, log?.longestGap ?? 0);
    // With no period to go by, a request must be waiting, or the flag be holding one back.
    const isAsked =
      source.period !== undefined ||
      source.block ||
      this.requested[vector] > (log?.entered ?? -1) ||
      block.stage === "the flag";
    if (!isAsked || !run.isOverdue(since, period)) return undefined;
    const handler = context.handlerOf(vector);
    return {
      code: "interrupt-blocked",
      message: `${handler?.name}, on ${vectorName(vector)}, works with the ADC, but it ${record(log?.passes ?? 0)}. The path is blocked at ${block.stage}: ${block.reason}.`,
      why: WHY_BLOCKED,
      ...block.cure,
      manual: block.manual,
      site: (source.block ? siteOf(run, block) : block.site) || handler?.site,
      alsoAt: handler?.site,
      time: since,
      doubt: block.isSwitch ? [0, context.now()] : undefined,
      causes:
        run.firstSample === undefined
          ? ["never-triggered", "waiting-for-input"]
          : block.stage === "the event"
            ? ["triggers-stopped"]
            : [],
    };
  }

  private *overrun(
    { period, epwm }: Source,
    { handler, vector, site, passes, busy, firstEntry }: HandlerLog,
  ): Generator<Draft> {
    const mean = busy / passes;
    if (!period || passes < MISSED || mean <= period) return;
    const slower = epwm
      ? slowerEpwm(this.run, epwm, (HEADROOM * mean) / period)
      : `// Give the timer a period of ${seconds(HEADROOM * mean)} or more`;
    yield {
      code: "handler-overrun",
      message: `${vectorName(vector)} comes every ${seconds(period)}, and ${handler}, which works with the ADC, takes ${seconds(mean)} on average.`,
      why: "Periods go by with no pass, so the CPU sets the real sample rate.",
      ...together(slower, "// or shorten the handler"),
      manual: "SPRUFB0D, 8.2",
      site,
      time: firstEntry,
      count: passes,
      margin: mean - period,
    };
  }
}
