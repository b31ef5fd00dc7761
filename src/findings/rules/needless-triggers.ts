// double-trigger and free-running-trigger: starts that come while the sequencer is already at work on another's.

import type { Trigger } from "../../core/index.ts";
import { type Cure, edit, together } from "../cures/cure.ts";
import { setTo } from "../cures/settings.ts";
import { epwmLineOf, sourceName } from "../pacing.ts";
import { settingsOfLine } from "../paths/epwm.ts";
import { ADC, assign, type Setting } from "../registers.ts";
import { type Draft, type Rule, warning } from "../rule.ts";
import type { Run } from "../run.ts";
import type { Sequencer, Start } from "../sequencer.ts";
import { plural, seconds } from "../wording.ts";

const { CONT_RUN } = ADC.ADCTRL1;
/** Fewer may be one software start in set-up, beside the hardware's first. */
const AGAIN_AND_AGAIN = 3;

type Origin = Pick<Start, "time" | "source" | "site">;

interface Clash {
  readonly earlier: Origin;
  readonly later: Origin;
  count: number;
}

export class NeedlessTriggers implements Rule {
  static readonly codes = {
    "double-trigger": warning("Two sources start one sequencer, and one spoils the other's sequence"),
    "free-running-trigger": warning("CONT_RUN makes every trigger after the first meaningless"),
  };

  private readonly doubled: Map<Sequencer, Clash> = new Map();
  private readonly ignored: Map<Sequencer, Clash> = new Map();
  /** The start before the last that each sequencer took. */
  private readonly previous: Origin[] = [];

  constructor(private readonly run: Run) {
    run.beforeTrigger.push((trigger, sequencer) => this.triggered(trigger, sequencer));
    // The other source's sequence may begin after the first has ended, and fall to the reset that belongs to the first.
    run.beforeReset.push((sequencer) => {
      const { owed, taken, begun, number } = sequencer;
      const earlier = this.previous[number];
      if (
        owed > 0 &&
        begun === taken.time &&
        earlier &&
        earlier.source !== taken.source &&
        earlier.time > sequencer.lastReset
      )
        this.count(this.doubled, sequencer, earlier, taken);
    });
  }

  private triggered(trigger: Readonly<Trigger>, sequencer: Sequencer): void {
    const { run } = this;
    const { source, outcome } = trigger;
    const { taken } = sequencer;
    if (outcome === "started" && source !== taken.source && sequencer.triggers > 0)
      this.previous[sequencer.number] = { ...taken };
    if (outcome !== "pending" && outcome !== "lost") return;
    if (run.context.adcSettings().continuous) {
      // A start at the end of the ADC's handler is a habit that changes nothing.
      const isRunning = sequencer.begun > sequencer.lastReset;
      if (isRunning && !(source === "software" && run.pass?.servesAdc))
        this.count(this.ignored, sequencer, taken, trigger);
    } else if (sequencer.owed > 0 && source !== taken.source) this.count(this.doubled, sequencer, taken, trigger);
  }

  private count(clashes: Map<Sequencer, Clash>, sequencer: Sequencer, earlier: Origin, later: Origin): void {
    const clash = clashes.get(sequencer);
    // The third stands for the rest, since the first may be start-up's.
    if (clash && clash.count >= AGAIN_AND_AGAIN) clash.count++;
    else clashes.set(sequencer, { earlier: { ...earlier }, later: { ...later }, count: (clash?.count ?? 0) + 1 });
  }

  *drafts(): Generator<Draft> {
    for (const [sequencer, clash] of this.doubled)
      if (clash.count >= AGAIN_AND_AGAIN) yield this.double(sequencer, clash);
    for (const [sequencer, clash] of this.ignored)
      if (clash.count >= AGAIN_AND_AGAIN) yield this.freeRunning(sequencer, clash);
  }

  private enableOf({ source }: Origin): Setting {
    const from = epwmLineOf(source);
    return from ? settingsOfLine(from).enable : ADC.ADCTRL2.EXT_SOC_SEQ1;
  }

  private double(sequencer: Sequencer, { earlier, later, count }: Clash): Draft {
    const { run } = this;
    const [kept, spare] = earlier.source === "software" ? [later, earlier] : [earlier, later];
    const name = ({ source, site }: Origin): string => `${sourceName(source)}${run.at(site)}`;
    const comment = `${sourceName(kept.source)} starts it already`;
    const cure: Cure =
      spare.source === "software"
        ? edit(
            "replace",
            run.context.place(spare.site),
            "",
            `Delete this start: ${comment}`,
            /SOC_SEQ|ADCTRL2\.all\s*\|=/,
          )
        : setTo(run, this.enableOf(spare), 0, { comment });
    return {
      code: "double-trigger",
      message: `Both ${name(earlier)} and ${name(later)} start ${sequencer.name}, ${seconds(later.time - earlier.time)} apart, so one comes before the other's sequence is done with.`,
      why: "The later start waits, or is lost. Its samples come at a moment that nothing chose, and its results overwrite the first's or land in other registers.",
      ...cure,
      manual: "SPRU812A, 1.3.3",
      site: spare.site || run.writes.blame(this.enableOf(spare)),
      time: later.time,
      count,
    };
  }

  private freeRunning(sequencer: Sequencer, { later, count }: Clash): Draft {
    const { run } = this;
    const fillsBank = sequencer.registers === run.bankOf(sequencer);
    const lastRead = run.readTimes.indexOf(Math.max(...run.readTimes));
    const place = run.context.place(later.site || run.readSites[lastRead]);
    const reset = edit(
      later.site ? "before" : "after",
      place,
      assign(sequencer.reset, 1),
      "between sequences",
      later.site ? /SOC_SEQ/ : /ADCRESULT/,
    );
    return {
      code: "free-running-trigger",
      message: `CONT_RUN is set, so ${sequencer.name} runs on by itself from its first start, a sequence every ${seconds(sequencer.period)}. The ${plural(count, "later trigger")} from ${sourceName(later.source)}${run.at(later.site)} did nothing.`,
      why: "The samples are not taken at the moments that the triggers mark, so they fall anywhere on the switching ripple.",
      ...together(
        setTo(run, CONT_RUN, 0, { comment: "one sequence for each trigger" }),
        !fillsBank && sequencer.lastReset < sequencer.firstTrigger && reset,
      ),
      manual: "SPRU812A, 1.3 and Table 2-1",
      site: run.writes.blame(CONT_RUN),
      alsoAt: later.site,
      time: later.time,
      count,
    };
  }
}
