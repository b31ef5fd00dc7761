// interrupt-blocked and handler-overrun: sequences end, and their handler does not run.

import type { HandlerActivity, Site } from "../../core/index.ts";
import type { Halt } from "../../cpu/index.ts";
import { vectorAt, vectorName, vectorNumber } from "../../registers/index.ts";
import type { Handler } from "../context.ts";
import { slowerConversions, slowerTriggers, stepsOf } from "../pacing.ts";
import { ADC, assign, PIE, pieEnable, type Setting } from "../registers.ts";
import { type Draft, type Rule, warning } from "../rule.ts";
import type { Run, Sequencer } from "../run.ts";
import { lines, plural, seconds, sentences } from "../wording.ts";

const [SEQ1INT, SEQ2INT, ADCINT] = ["SEQ1INT", "SEQ2INT", "ADCINT"].map(vectorNumber);
export const ADC_VECTORS: readonly number[] = [SEQ1INT, SEQ2INT, ADCINT];

const ACKNOWLEDGE = "PieCtrlRegs.PIEACK.all = PIEACK_GROUP1;";
/** Fewer missed interrupts than this may be a critical section that the run happened to end in. */
const MISSED = 3;

/** How one sequencer's interrupts have been served. */
class Service {
  passes: number = 0;
  handler: Pick<HandlerActivity, "handler" | "site" | "vector"> | undefined;
  /** The sequencer's count of flags, as the last pass began. */
  flagged: number = 0;
  entered: number = 0;
  longest: number = 0;
  /** Gaps between two passes in which a sequence was missed, and how many were. */
  gaps: number = 0;
  missed: number = 0;
  firstMiss: number = 0;
  /** The firmware has cleared the flag outside an ADC handler since it was last missed. */
  polled: number = 0;
}

interface Block {
  readonly stage: string;
  readonly reason: string;
  readonly fix: string;
  readonly site?: Site;
}

export class InterruptPath implements Rule {
  static readonly codes = {
    "interrupt-blocked": warning("An enabled ADC interrupt does not reach its handler"),
    "handler-overrun": warning("Sequences end faster than their handler runs"),
  };

  private readonly services: readonly Service[] = [new Service(), new Service()];

  constructor(private readonly run: Run) {
    const { cpu, chip } = run.context.events;
    cpu.handler.on((activity) => ADC_VECTORS.includes(activity.vector) && this.served(activity));
    chip.write.on(({ address, value }) => {
      if (address !== ADC.ADCST.address || (run.pass && ADC_VECTORS.includes(run.pass.vector))) return;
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
        continue;
      }
      // Looking at a register also brings the ADC's counts up to date.
      if (!this.run.get(sequencer.interruptEnable)) continue;
      const missed = sequencer.flagged - service.flagged - 1;
      const pacesItself = sequencer.source === "software" && !this.run.get(ADC.ADCTRL1.CONT_RUN);
      if (missed > 0 && service.passes > 0 && !pacesItself) {
        if (service.gaps++ === 0) service.firstMiss = time;
        service.missed += missed;
      }
      service.passes++;
      service.flagged = sequencer.flagged;
      service.entered = time;
      if (service.handler?.handler !== handler) service.handler = { handler, site, vector };
    }
  }

  private overrun(sequencer: Sequencer, { handler, missed, passes, longest, firstMiss }: Service): Draft {
    const { run } = this;
    const settings = run.settings();
    const period = sequencer.period * (run.get(ADC.ADCTRL2[`INT_MOD_SEQ${sequencer.number}`]) + 1);
    const needed = 1.25 * longest;
    const slower = settings.continuous
      ? slowerConversions(settings, stepsOf(run, sequencer), needed)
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
      fix: tooLong
        ? lines(slower, "// or shorten the handler, or let the DMA collect the results")
        : "Shorten the other handlers and the stretches between DINT and EINT, or let the DMA collect the results.",
      manual: "SPRU812A, 1.3.4",
      site: handler?.site,
      time: firstMiss,
      count: missed,
      margin: Math.abs(longest - period),
    };
  }

  private blocked(sequencer: Sequencer, service: Service, stop: Halt): Draft | undefined {
    const { run } = this;
    const { context } = run;
    const unserved = sequencer.flagged - service.flagged;
    const longAgo = context.atRest() || context.now() - sequencer.endTime > 1e-3;
    if (unserved < (longAgo ? 1 : MISSED) || service.polled >= Math.min(unserved, MISSED) || run.feedsDma(sequencer))
      return undefined;
    if (!["time", "finished"].includes(stop.reason) || (run.pass && ADC_VECTORS.includes(run.pass.vector)))
      return undefined;
    // Until set-up is over, the firmware may yet enable what is missing.
    if (service.passes === 0 && !context.inMainLoop() && context.waiting().length === 0) return undefined;

    const routes = [ADCINT, SEQ1INT + sequencer.number - 1].map((vector) => {
      const handler = context.handlerOf(vector);
      const enable = pieEnable(1, vector - vectorAt(1, 1) + 1);
      return { vector, enable, handler: handler?.placeholder ? undefined : handler, enabled: run.get(enable) === 1 };
    });
    const merit = ({ handler, enabled }: (typeof routes)[number]): number =>
      2 * Number(handler !== undefined) + Number(enabled);
    const { vector, enable, handler, enabled } = merit(routes[1]) > merit(routes[0]) ? routes[1] : routes[0];
    const asks = run.get(sequencer.interruptEnable) === 1;
    const othersServed = this.services.some((other) => other !== service && other.passes > 0);
    const meant = asks
      ? handler !== undefined || enabled
      : handler !== undefined && run.readRegisters === 0 && !othersServed;
    // Switching off an interrupt that has worked is deliberate.
    if (!meant || (service.passes > 0 && !(asks && enabled && (context.cpu.ier & 1 || run.pass)))) return undefined;

    const block = this.firstBlock(sequencer, service, enable, handler);
    if (!block) return undefined;
    const name = handler?.name ?? `the ${vectorName(vector)} handler`;
    const history =
      service.passes > 0
        ? `${name} ran ${service.passes === 1 ? "once" : plural(service.passes, "time")} and then never again`
        : `${name} never ran`;
    return {
      code: "interrupt-blocked",
      message: `${sequencer.name} ended ${plural(sequencer.ended, "sequence")}, but ${history}. The path is blocked at ${block.stage}: ${block.reason}.`,
      why: "An ADC interrupt must pass its enable, its flag, the PIE, IER and INTM, and nothing reports where it stops.",
      fix: block.fix,
      manual: "SPRU812A, 1.3.4; SPRUFB0D, 8.2",
      site: block.site || handler?.site || run.writes.blame(sequencer.interruptEnable),
      alsoAt: handler?.site,
      time: service.passes > 0 ? service.entered : sequencer.firstTrigger,
      count: unserved,
      causes: run.pass ? ["stuck-polling"] : [],
    };
  }

  private firstBlock(
    sequencer: Sequencer,
    { passes }: Service,
    enable: Setting,
    handler: Handler | undefined,
  ): Block | undefined {
    const { run } = this;
    const { cpu } = run.context;
    const off = (stage: string, setting: Setting): Block => ({
      stage,
      reason: `${setting.path.replace(/^\w+\.|\.bit/g, "")} is 0`,
      fix: assign(setting, 1),
      site: run.writes.blame(setting),
    });
    if (!run.get(sequencer.interruptEnable)) return off("the enable", sequencer.interruptEnable);
    const acknowledged = (run.get(PIE.PIEACK) & 1) === 0 || (cpu.ifr & 1) === 1;
    const requested = enable.field?.isSet(run.get(PIE.PIEIFR1));
    if (run.get(sequencer.flag) && !requested && (passes > 0 || run.get(enable))) {
      const cause =
        passes > 0 ? `${handler?.name} does not clear it` : "it was set before the PIE was ready, and is never cleared";
      const reason = `${sequencer.flag.name} is still set, so no new request is sent; ${cause}${acknowledged ? "" : ", and PIEACK is not written either"}`;
      const where = passes > 0 ? "before the handler returns" : "after the PIE is set up";
      return {
        stage: "the flag",
        reason,
        fix: lines(`${assign(sequencer.flagClear, 1)} // ${where}`, !acknowledged && ACKNOWLEDGE),
      };
    }
    if (!run.get(enable)) return { ...off("the PIE", enable), site: run.writes.setter(enable)?.site };
    if (!run.get(PIE.PIECTRL.ENPIE)) return off("the PIE", PIE.PIECTRL.ENPIE);
    if (run.pass)
      return {
        stage: "INTM",
        reason: `${run.pass.handler} does not return`,
        fix: "Let that handler return.",
        site: run.pass.site,
      };
    if (!acknowledged)
      return {
        stage: "the PIE",
        reason: "group 1 is not acknowledged in PIEACK",
        fix: `${ACKNOWLEDGE} // before each handler of group 1 returns`,
      };
    if (!(cpu.ier & 1)) return { stage: "IER", reason: "its bit for INT1 is 0", fix: "IER |= M_INT1;" };
    return cpu.intm ? { stage: "INTM", reason: "interrupts are masked globally", fix: "EINT;" } : undefined;
  }
}
