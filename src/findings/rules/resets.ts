// sequence-aborted and reset-while-running: a sequencer is reset at the wrong moment.

import type { Site } from "../../core/index.ts";
import { type Cure, edit, together } from "../cures/cure.ts";
import { namingStart, untilIdle, waitAfter } from "../cures/waiting.ts";
import type { HandlerLog } from "../handlers.ts";
import { slowerTriggers, sourceName, spacing, stepsOf } from "../pacing.ts";
import { ADC, assign } from "../registers.ts";
import { type Draft, type Rule, warning } from "../rule.ts";
import type { Run } from "../run.ts";
import type { Sequencer, Start } from "../sequencer.ts";
import { plural, seconds, sentences } from "../wording.ts";
import { HEADROOM } from "./adc-interrupt.ts";

const { CONT_RUN } = ADC.ADCTRL1;
/** Fewer may be set-up putting a running sequencer back to its start. */
const AGAIN_AND_AGAIN = 3;
const LONGEST_REPEAT = 255;
const NAMING_RESET = /RST_SEQ|ADCTRL2\.all[^;]*0x(00)?[4-7]/;

interface Reset {
  readonly sequencer: Sequencer;
  readonly site: Site;
  readonly time: number;
  readonly start: Start;
  readonly handler: HandlerLog | undefined;
  readonly sawOldFlag: boolean;
  count: number;
}

export class Resets implements Rule {
  static readonly codes = {
    "sequence-aborted": warning("A reset cuts sequences short, again and again"),
    "reset-while-running": warning("A sequencer is reset while it runs with CONT_RUN and SEQ_OVRD"),
  };

  /** By site and sequencer. */
  private readonly aborting: Map<number, Reset> = new Map();
  private readonly running: Map<number, Reset> = new Map();

  constructor(private readonly run: Run) {
    run.beforeReset.push((sequencer, time, site) => {
      const { continuous, override } = run.context.adcSettings();
      const isStarted = sequencer.begun > sequencer.lastReset;
      if (continuous && override && isStarted) this.count(this.running, sequencer, time, site);
      // A reset is the way to stop a continuous run that has given its results.
      else if (sequencer.owed > 0 && !(continuous && sequencer.endTime > sequencer.begun))
        this.count(this.aborting, sequencer, time, site);
    });
  }

  private count(resets: Map<number, Reset>, sequencer: Sequencer, time: number, site: Site): void {
    const { run } = this;
    const key = 2 * site + sequencer.number;
    let reset = resets.get(key);
    if (!reset) {
      const sawOldFlag = run.sawOldFlag(sequencer);
      reset = { sequencer, site, time, start: { ...sequencer.taken }, handler: run.pass, sawOldFlag, count: 0 };
      resets.set(key, reset);
    }
    reset.count++;
  }

  *drafts(): Generator<Draft> {
    for (const reset of this.running.values()) yield this.whileRunning(reset);
    for (const reset of this.aborting.values()) {
      const { sequencer, count, start, handler } = reset;
      // One is enough if it ends the chain: nothing had converted, or the handler's own restart is what it drops.
      const isFatal =
        sequencer.ended === 0 || (start.source === "software" && handler?.servesAdc && start.handler === handler);
      if (count >= AGAIN_AND_AGAIN || (isFatal && sequencer.lastReset >= sequencer.lastTrigger))
        yield this.aborted(reset);
    }
  }

  private cure({ sequencer, start, handler, site, sawOldFlag }: Reset, needed: number): Cure {
    const { run } = this;
    if (start.source === "software" && start.handler === handler && handler?.servesAdc)
      return together(
        edit(
          "before",
          run.context.place(start.site),
          assign(sequencer.reset, 1),
          "before the start, and not after it",
          namingStart(sequencer),
        ),
        { ...edit("replace", run.context.place(site), "", undefined, /RST_SEQ/), fix: "// and delete this line" },
      );
    if (start.source === "software" && start.handler === handler) return waitAfter(run, sequencer, start, sawOldFlag);
    if (handler?.servesAdc && start.source !== "software") {
      const slower = slowerTriggers(run, sequencer, HEADROOM * (needed + handler.busy / handler.passes));
      return together("// Reset first thing in the handler, before the next trigger. Or:", slower);
    }
    return edit("before", run.context.place(site), untilIdle(sequencer), "before the reset", NAMING_RESET);
  }

  private aborted(reset: Reset): Draft {
    const { run } = this;
    const { sequencer, start, site, time, count, sawOldFlag } = reset;
    const needed = spacing(run.settings(), stepsOf(run, sequencer));
    return {
      code: "sequence-aborted",
      message: sentences(
        `This reset cut ${plural(count, "sequence")} of ${sequencer.name} short; ${sequencer.ended} ran to the end.`,
        `The first came ${seconds(time - start.time)} after the start by ${sourceName(start.source)}${run.at(start.site)}, and a sequence takes ${seconds(needed)}.`,
        sawOldFlag &&
          `The wait in between ends at once, because ${sequencer.flag.name} is still set from an earlier sequence.`,
      ),
      why: "A reset drops the conversions that are still to come, and sets no flag. Their registers keep old values.",
      ...this.cure(reset, needed),
      manual: "SPRU812A, Table 2-2",
      site,
      alsoAt: start.site,
      time,
      count,
      margin: Math.abs(needed - (time - start.time)),
      doubt: [start.time, time],
      causes: ["double-trigger", "trigger-lost", "handler-overrun", "seq2-starved"],
    };
  }

  private whileRunning({ sequencer, site, time, count }: Reset): Draft {
    const { run } = this;
    const { sysclk, adcclk } = run.settings();
    const cycles = Math.ceil((2 * sysclk) / adcclk);
    const wait = cycles <= LONGEST_REPEAT ? `asm(" RPT #${cycles} || NOP");` : `DELAY_US(${Math.ceil(2e6 / adcclk)});`;
    const [place, naming] = [run.context.place(site), NAMING_RESET];
    return {
      code: "reset-while-running",
      message: `${sequencer.name} is reset while it runs with CONT_RUN and SEQ_OVRD set.`,
      why: "TI asks that CONT_RUN be cleared first in this mode, and does not say what the sequencer does otherwise. Here the reset simply works.",
      ...together(
        edit("before", place, assign(CONT_RUN, 0), "before the reset", naming),
        edit("before", place, wait, "2 ADC clocks", naming),
        edit("after", place, assign(CONT_RUN, 1), "after the reset", naming),
      ),
      manual: "SPRU812A, 1.7",
      site,
      time,
      count,
    };
  }
}
