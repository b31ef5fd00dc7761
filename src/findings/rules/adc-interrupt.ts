// interrupt-blocked and handler-overrun for the ADC's own interrupts: sequences end, and their handler does not run.

import type { HandlerActivity } from "../../core/index.ts";
import type { Halt } from "../../cpu/index.ts";
import { slotOf, vectorName } from "../../registers/index.ts";
import { together } from "../cures/cure.ts";
import { ADC_VECTORS, ADCINT, SEQ1INT } from "../handlers.ts";
import { slowerConversions, slowerTriggers, stepsOf } from "../pacing.ts";
import { isLetThrough, pathBlock } from "../paths/interrupts.ts";
import { pendingWrites } from "../paths/reach.ts";
import { siteOf, switchedOff } from "../paths/stop.ts";
import { ADC, pieEnable } from "../registers.ts";
import { type Draft, type Rule, warning } from "../rule.ts";
import type { Run } from "../run.ts";
import type { Sequencer } from "../sequencer.ts";
import { plural, seconds, sentences } from "../wording.ts";

/** Fewer missed interrupts than this may be a critical section that the run happened to end in. */
export const MISSED = 3;
/** A handler should leave a fifth of its period free. */
export const HEADROOM = 1.25;

export const WHY_BLOCKED =
  "An interrupt must pass its enable, its flag, the PIE, IER and INTM, and nothing reports where it stops.";

/** `ran once and then never again`. */
export function record(passes: number): string {
  return passes === 0 ? "never ran" : `ran ${passes === 1 ? "once" : plural(passes, "time")} and then never again`;
}

/** How one sequencer's interrupts have been served. */
class Service {
  passes: number = 0;
  handler: Pick<HandlerActivity, "handler" | "site" | "vector"> | undefined;
  /** The sequencer's count of flags, as the last pass began. */
  flagged: number = 0;
  entered: number = 0;
  left: number = 0;
  longest: number = 0;
  /** Gaps between two passes in which a sequence was missed, and how many were. */
  gaps: number = 0;
  missed: number = 0;
  firstMiss: number = 0;
  /** The firmware has cleared the flag outside an ADC handler since it was last missed. */
  polled: number = 0;
}

export class AdcInterrupt implements Rule {
  static readonly codes = {
    "interrupt-blocked": warning("An interrupt that the ADC's work depends on does not reach its handler or the DMA"),
    "handler-overrun": warning("A handler is asked for faster than it runs"),
  };

  private readonly services: readonly Service[] = [new Service(), new Service()];

  constructor(private readonly run: Run) {
    const { cpu, chip } = run.context.events;
    cpu.handler.on((activity) => ADC_VECTORS.includes(activity.vector) && this.served(activity));
    chip.write.onNews(({ address, value }) => {
      if (address !== ADC.ADCST.address || run.pass?.servesAdc) return;
      for (const { flagClear, number, ended } of run.sequencers) {
        if (flagClear.field?.isSet(value) && ended > 0) this.services[number - 1].polled++;
      }
    });
  }

  *drafts(stop: Halt | undefined): Generator<Draft> {
    for (const sequencer of this.run.sequencers) {
      const service = this.services[sequencer.number - 1];
      if (service.gaps >= 2) yield this.overrun(sequencer, service);
      const blocked = stop && this.blocked(sequencer, service, stop);
      if (blocked) yield blocked;
    }
  }

  private served({ vector, handler, site, entered, time }: Readonly<HandlerActivity>): void {
    for (const sequencer of this.run.sequencers) {
      const service = this.services[sequencer.number - 1];
      if (vector === ADCINT ? sequencer.ended === 0 : vector !== SEQ1INT + sequencer.number - 1) continue;
      if (!entered) {
        service.longest = Math.max(service.longest, time - service.entered);
        service.left = time;
        continue;
      }
      // Looking at a register also brings the ADC's counts up to date.
      if (!this.run.get(sequencer.interruptEnable)) continue;
      const missed = sequencer.flagged - service.flagged - 1;
      const pacesItself = sequencer.source === "software" && !this.run.context.adcSettings().continuous;
      if (missed > 0 && service.passes > 0 && !pacesItself && !this.wasResumed(sequencer, vector, service.left)) {
        if (service.gaps++ === 0) service.firstMiss = time;
        service.missed += missed;
      }
      service.passes++;
      service.flagged = sequencer.flagged;
      service.entered = time;
      if (service.handler?.handler !== handler) service.handler = { handler, site, vector };
    }
  }

  /** A `main` that captures in blocks switches the interrupt off in between, and means to miss those sequences. */
  private wasResumed({ interruptEnable }: Sequencer, vector: number, since: number): boolean {
    const enables = [interruptEnable, pieEnable(1, slotOf(vector)?.slot ?? 1)];
    const times = enables.flatMap((enable) => this.run.writes.setter(enable)?.time ?? []);
    // A handler that masks it for the length of a pass does hold it up.
    const logs = this.run.handlers.all();
    return times.some((time) => time > since && !logs.some(({ entered, left }) => entered <= time && time <= left));
  }

  private overrun(sequencer: Sequencer, { handler, missed, passes, longest, firstMiss }: Service): Draft {
    const { run } = this;
    const settings = run.settings();
    const everyOther = run.get(sequencer.interruptMode) + 1;
    const period = sequencer.period * everyOther;
    const needed = (HEADROOM * longest) / everyOther;
    const slower = settings.continuous
      ? slowerConversions(run, settings, stepsOf(run, sequencer), needed)
      : slowerTriggers(run, sequencer, needed);
    const tooLong = longest > period;
    return {
      code: "handler-overrun",
      message: sentences(
        `${sequencer.name} asks for an interrupt every ${seconds(period)}, and ${handler?.handler} takes up to ${seconds(longest)}.`,
        `It ran ${plural(passes, "time")} and missed ${plural(missed, "sequence")}.`,
        !tooLong && "Other handlers, or code that runs with interrupts off, hold it up.",
      ),
      why: "The missed results are overwritten unread, so the CPU sets the real sample rate, and unevenly.",
      ...(tooLong
        ? together(slower, "// or shorten the handler, or let the DMA collect the results")
        : {
            fix: "Shorten the other handlers and the stretches between DINT and EINT, or let the DMA collect the results.",
          }),
      manual: "SPRU812A, 1.3.4",
      site: handler?.site,
      time: firstMiss,
      count: missed,
      margin: Math.abs(longest - period),
      causes: ["double-trigger", "free-running-trigger"],
    };
  }

  private blocked(sequencer: Sequencer, service: Service, stop: Halt): Draft | undefined {
    const { run } = this;
    const { context } = run;
    const unserved = sequencer.flagged - service.flagged;
    const longAgo = context.atRest() || context.now() - sequencer.endTime > 1e-3;
    if (unserved < (longAgo ? 1 : MISSED) || service.polled >= Math.min(unserved, MISSED) || run.feedsDma(sequencer))
      return undefined;
    if (!["time", "finished"].includes(stop.reason) || run.pass?.servesAdc) return undefined;
    if (service.passes === 0 && !run.isSettled()) return undefined;

    const routes = [ADCINT, SEQ1INT + sequencer.number - 1].map((vector) => {
      const handler = context.handlerOf(vector);
      return { vector, handler: handler?.placeholder ? undefined : handler, enabled: isLetThrough(run, vector) };
    });
    const merit = ({ handler, enabled }: (typeof routes)[number]): number =>
      2 * Number(handler !== undefined) + Number(enabled);
    const { vector, handler, enabled } = merit(routes[1]) > merit(routes[0]) ? routes[1] : routes[0];
    const asks = run.get(sequencer.interruptEnable) === 1;
    const othersServed = this.services.some((other) => other !== service && other.passes > 0);
    const meant = asks
      ? handler !== undefined || enabled
      : handler !== undefined && run.readSince(0) === 0 && !othersServed;
    // Switching off an interrupt that has worked is deliberate.
    const wasClobbered = !asks && run.writes.clobbered(sequencer.interruptEnable) && service.passes > 0;
    if (!wasClobbered && (!meant || (service.passes > 0 && !(asks && enabled && (context.cpu.ier & 1 || run.pass)))))
      return undefined;

    const block = asks
      ? pathBlock(run, vector, { flag: sequencer.flag, clear: sequencer.flagClear })
      : switchedOff(run, "the enable", `${sequencer.name} sends no interrupt`, "", sequencer.interruptEnable);
    if (
      !block ||
      (block.isSwitch && block.settings.length > 0 && pendingWrites(run, block.settings[0]).some(({ site }) => site))
    )
      return undefined;
    // A handler may leave the flag set to end a capture, if other code clears it to begin the next.
    const isRearmed = pendingWrites(run, sequencer.flagClear).some(({ routine }) => routine.name !== handler?.name);
    if (service.passes >= MISSED && block.stage === "the flag" && isRearmed) return undefined;
    return {
      code: "interrupt-blocked",
      message: sentences(
        `${sequencer.name} ended ${plural(sequencer.ended, "sequence")}, but ${handler?.name ?? `the ${vectorName(vector)} handler`} ${record(service.passes)}.`,
        `The path is blocked at ${block.stage}: ${block.reason}.`,
        wasClobbered && "This write to all of ADCTRL2 cleared it.",
      ),
      why: WHY_BLOCKED,
      ...block.cure,
      manual: "SPRU812A, 1.3.4; SPRUFB0D, 8.2",
      site: (asks ? block.site : siteOf(run, block)) || handler?.site || run.writes.blame(sequencer.interruptEnable),
      alsoAt: handler?.site,
      time: service.passes > 0 ? service.entered : sequencer.firstTrigger,
      count: unserved,
      doubt: block.isSwitch ? [0, context.now()] : undefined,
      causes: run.pass ? ["stuck-polling", "cpu-starved"] : [],
    };
  }
}
