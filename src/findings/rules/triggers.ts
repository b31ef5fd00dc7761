// trigger-lost, seq2-starved and reset-with-start: starts that do not lead to a sequence.

import { formatHex, type RegisterWrite, type Trigger } from "../../core/index.ts";
import { edit, together } from "../cures/cure.ts";
import { setTo } from "../cures/settings.ts";
import { epwmLineOf, slowerTriggers, sourceName, spacing, stepsOf } from "../pacing.ts";
import { ADC, assign, epwm } from "../registers.ts";
import { type Draft, type Rule, warning } from "../rule.ts";
import type { Run } from "../run.ts";
import type { Sequencer } from "../sequencer.ts";
import { lines, plural, seconds, sentences } from "../wording.ts";

const { ADCTRL1, ADCTRL2 } = ADC;
const { CONT_RUN } = ADCTRL1;

/** This many sequences of SEQ1 in a row show that SEQ2 will never get its turn. */
const PATIENCE = 8;
/** Seconds. */
const FLURRY = 2e-6;

export function resetWithStart(adctrl2: number, number: 1 | 2): Draft | undefined {
  const [reset, start] = [ADCTRL2[`RST_SEQ${number}`], ADCTRL2[`SOC_SEQ${number}`]];
  if (!reset.field.isSet(adctrl2) || !start.field.isSet(adctrl2)) return undefined;
  return {
    code: "reset-with-start",
    message: `${reset.name} and ${start.name} are set in the same write to ADCTRL2.`,
    why: "The reset wins: the sequencer is reset and does not start.",
    fix: lines(assign(reset, 1), `${assign(start, 1)} // in a write of its own`),
    manual: "SPRU812A, Table 2-2",
  };
}

export class Triggers implements Rule {
  static readonly codes = {
    "trigger-lost": warning("A hardware trigger found one already pending"),
    "seq2-starved": warning("SEQ2 waits without end behind SEQ1"),
    "reset-with-start": warning("A sequencer is reset and started in one write"),
  };

  private readonly lost: Map<Sequencer, { first: Trigger; last: number; count: number }> = new Map();
  private readonly clashes: Map<number, { draft: Draft; count: number; starts: number }> = new Map();
  /** SEQ2's oldest start that is still waiting, and how many sequences SEQ1 had ended by then. */
  private waiting: { trigger: Trigger; ended: number; own: number } | undefined;

  constructor(private readonly run: Run) {
    const { adc, chip } = run.context.events;
    adc.trigger.on((trigger) => this.triggered(trigger));
    chip.write.onNews((write) => write.address === ADCTRL2.address && !write.dropped && this.wrote(write));
  }

  *drafts(): Generator<Draft> {
    for (const [site, { draft, count, starts }] of this.clashes) {
      const place = this.run.context.place(site);
      const { changes } = together(
        edit("text", place, `$1($2) & ~${formatHex(starts)};`, undefined, /(ADCTRL2\.all\s*\|?=\s*)([^;]+);/),
        edit("after", place, `${ADCTRL2.path}.all |= ${formatHex(starts)};`, undefined, /ADCTRL2/),
      );
      yield { ...draft, changes, count };
    }
    const starved = this.starved();
    if (starved) yield starved;
    for (const [sequencer, { first, last, count }] of this.lost) {
      // An ePWM that counts before it has its period sends a flurry, which ends with that write.
      const from = epwmLineOf(first.source);
      const periodSet = from && this.run.writes.setUpWriter(epwm(from.module).TBPRD, epwm(from.module).TBCTL);
      if (periodSet && last < periodSet.time + FLURRY && sequencer.lastTrigger > last + FLURRY) continue;
      if (!starved || sequencer.number === 1) yield this.losses(sequencer, first, count);
    }
  }

  private triggered(trigger: Readonly<Trigger>): void {
    const [seq1, seq2] = this.run.sequencers;
    if (trigger.sequencer === 2 && this.waiting?.own !== seq2.ended)
      this.waiting = { trigger: { ...trigger }, ended: seq1.ended, own: seq2.ended };
    if (trigger.outcome !== "lost" || trigger.source === "software") return;
    const sequencer = this.run.sequencer(trigger.sequencer);
    const entry = this.lost.get(sequencer) ?? { first: { ...trigger }, last: 0, count: 0 };
    this.lost.set(sequencer, entry);
    entry.last = trigger.time;
    entry.count++;
  }

  private wrote({ value, previous, mask, site, time }: Readonly<RegisterWrite>): void {
    // A SOC bit that was set already has only been written back.
    const meant = value & mask & ~previous;
    if ((meant & (meant - 1)) === 0) return;
    const draft = resetWithStart(meant, 1) ?? (this.run.get(ADCTRL1.SEQ_CASC) ? undefined : resetWithStart(meant, 2));
    if (draft)
      this.clashes.set(site, {
        draft: { time, site, ...draft, ...this.clashes.get(site)?.draft },
        starts: meant & (ADCTRL2.SOC_SEQ1.field.mask | ADCTRL2.SOC_SEQ2.field.mask),
        count: (this.clashes.get(site)?.count ?? 0) + 1,
      });
  }

  private starved(): Draft | undefined {
    const { run, waiting } = this;
    const [seq1, seq2] = run.sequencers;
    if (!waiting || waiting.own !== seq2.ended || seq1.ended - waiting.ended < PATIENCE || !run.get(seq2.start))
      return undefined;
    const continuous = run.get(CONT_RUN) === 1;
    const needed = spacing(run.settings(), stepsOf(run, seq1)) + spacing(run.settings(), stepsOf(run, seq2));
    return {
      code: "seq2-starved",
      message: sentences(
        `SEQ2 has waited ${seconds(run.context.now() - waiting.trigger.time)} for the converter, while SEQ1 ran ${plural(seq1.ended - waiting.ended, "sequence")}.`,
        continuous ? "SEQ1 runs continuously." : "SEQ1 always has its next trigger waiting.",
      ),
      why: "SEQ1 has priority, so SEQ2 runs only when SEQ1 is idle.",
      ...(continuous
        ? setTo(run, CONT_RUN, 0, { comment: "or put all the pins in one cascaded sequence" })
        : slowerTriggers(run, seq1, needed)),
      manual: "SPRU812A, 1.2",
      site: (continuous && run.writes.blame(CONT_RUN)) || waiting.trigger.site || this.paceSetter(seq1),
      alsoAt: waiting.trigger.site,
      time: waiting.trigger.time,
    };
  }

  private paceSetter({ source, maxConv }: Sequencer): number {
    const from = epwmLineOf(source);
    return this.run.writes.blame(...(from ? [epwm(from.module).TBPRD] : []), maxConv);
  }

  private losses(sequencer: Sequencer, first: Trigger, count: number): Draft {
    const { run } = this;
    const settings = run.settings();
    const steps = stepsOf(run, sequencer);
    const needed = spacing(settings, steps);
    const from = epwmLineOf(first.source);
    const isUnset = from !== undefined && run.context.epwmCounts(from.module).period === 0;
    const slow = needed > sequencer.triggerInterval;
    const cause = slow
      ? `They come every ${seconds(sequencer.triggerInterval)}, but a sequence of ${plural(steps, settings.simultaneous ? "pair" : "conversion")} takes ${seconds(needed)}.`
      : "They come while the converter is busy and another is already waiting.";
    return {
      code: "trigger-lost",
      message: sentences(
        `${sequencer.name} lost ${count} of ${plural(sequencer.triggers, "trigger")}, the first from ${sourceName(first.source)}.`,
        settings.continuous ? "With CONT_RUN set it never stops to take them." : cause,
        isUnset && "That ePWM's TBPRD is 0.",
      ),
      why: "Only one trigger can wait. The samples then come less often than asked for, and not at the moments that the triggers mark.",
      ...(settings.continuous
        ? setTo(run, CONT_RUN, 0, { comment: "one sequence for each trigger" })
        : isUnset
          ? { fix: `Give ${epwm(from.module).TBPRD.path} its period.` }
          : slowerTriggers(run, sequencer, slow ? needed : 2 * sequencer.triggerInterval)),
      manual: "SPRU812A, 1.3.3",
      site: (settings.continuous && run.writes.blame(CONT_RUN)) || this.paceSetter(sequencer),
      time: first.time,
      count,
      causes: ["clock-too-slow", "double-trigger", "free-running-trigger"],
    };
  }
}
