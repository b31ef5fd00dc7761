// cpu-starved and nested-interrupt: what handlers do to the rest of the program.

import type { HandlerActivity } from "../../core/index.ts";
import { vectorName } from "../../registers/index.ts";
import { together } from "../cures/cure.ts";
import { atEndOf } from "../cures/settings.ts";
import { type HandlerLog, SEQ2INT } from "../handlers.ts";
import { sourceOf } from "../paths/interrupts.ts";
import { epwm } from "../registers.ts";
import { type Draft, note, type Rule, warning } from "../rule.ts";
import type { Run } from "../run.ts";
import { list, seconds, sentences } from "../wording.ts";

/** With less than this share of the CPU, `main` gets only the cycles between one handler and the next. */
const CRUMBS = 0.02;
/** In cycles, for the longest. */
const ONE_INSTRUCTION = 8;
/** Those of SYS/BIOS and DSP/BIOS, which the user cannot change. */
const DISPATCHER = /^_*(ti_|HWI_)/;
const LONG_ENOUGH = 1e-3;

interface Famine {
  readonly since: number;
  readonly span: number;
}

export class HandlerTime implements Rule {
  static readonly codes = {
    "cpu-starved": warning("Handlers leave `main` no time"),
    "nested-interrupt": note("A handler returns with interrupts enabled"),
  };

  private depth: number = 0;
  /** Since when `main` has had crumbs, how much that was, and when it last got the CPU back. */
  private starvedSince: number = 0;
  private crumbs: number = 0;
  private resumed: number = 0;
  /** Of the famines that have ended. */
  private longest: Famine = { since: 0, span: 0 };
  private readonly unmasked: Map<string, HandlerActivity> = new Map();

  constructor(private readonly run: Run) {
    run.context.events.cpu.handler.on((activity) =>
      activity.entered ? this.entered(activity.time) : this.left(activity),
    );
  }

  private entered(time: number): void {
    if (this.depth++ > 0) return;
    this.crumbs += this.gapUntil(time);
    if (this.crumbs <= CRUMBS * (time - this.starvedSince)) return;
    const span = this.resumed - this.starvedSince;
    if (span > this.longest.span) this.longest = { since: this.starvedSince, span };
    this.starvedSince = time;
    this.crumbs = 0;
  }

  /** Between two handlers `main` gets to finish one instruction, which is no time to speak of. */
  private gapUntil(time: number): number {
    return Math.max(0, time - this.resumed - ONE_INSTRUCTION / this.run.context.sysclk());
  }

  private left(activity: Readonly<HandlerActivity>): void {
    if (--this.depth === 0) this.resumed = activity.time;
    if (!this.run.context.cpu.intm && !DISPATCHER.test(activity.handler) && !this.unmasked.has(activity.handler))
      this.unmasked.set(activity.handler, { ...activity });
  }

  *drafts(): Generator<Draft> {
    const { run } = this;
    const now = run.context.now();
    const span = now - this.starvedSince;
    const crumbs = this.crumbs + (this.depth === 0 ? this.gapUntil(now) : 0);
    const lasts = crumbs <= CRUMBS * span && span > LONG_ENOUGH;
    const famine = lasts ? { since: this.starvedSince, span } : this.longest;
    const hogs = run.handlers.all().filter((log) => log.entered >= famine.since);
    const isOnePass = lasts && hogs.every(({ entered }) => entered === famine.since);
    // One long pass may be about to end, and a famine that is over may have been start-up's.
    const isMostOfRun = famine.span > Math.max(5 * LONG_ENOUGH, (now - (run.firstSample ?? 0)) / 2);
    if (hogs.length > 0 && (isMostOfRun || (lasts && !isOnePass))) yield this.starved(hogs, famine, isOnePass);
    if (this.unmasked.size > 0) yield this.nested([...this.unmasked.values()]);
  }

  private starved(hogs: HandlerLog[], { since, span }: Famine, isOnePass: boolean): Draft {
    const { run } = this;
    const [worst] = isOnePass ? hogs : hogs.toSorted((a, b) => b.busy - a.busy);
    const { period, epwm: from } = sourceOf(run, worst.vector);
    const pace = period ?? (worst.servesAdc ? run.sequencer(worst.vector === SEQ2INT ? 2 : 1).period : 0);
    const mean = worst.busy / worst.passes;
    const isUnset =
      from &&
      (run.context.epwmCounts(from.module).period === 0 ||
        (run.writes.before(epwm(from.module).TBPRD) === 0 && pace > mean));
    return {
      code: "cpu-starved",
      message: sentences(
        `From ${seconds(since)} on, for ${seconds(span)}, main got no time.`,
        isOnePass ? `${worst.handler} has not returned.` : `${list(hogs.map(({ handler }) => handler))} took it all.`,
        !isOnePass &&
          !isUnset &&
          pace > 0 &&
          `${vectorName(worst.vector)} comes every ${seconds(pace)}, and a pass takes ${seconds(mean)}.`,
        isUnset && `Its TBPRD was 0, from the write${run.at(run.writes.blame(epwm(from.module).TBPRD))}.`,
      ),
      why: "Whatever main should do never happens: reading a set point, serving the watchdog, answering a command.",
      fix: isOnePass
        ? "Let the handler return, and do long work in main."
        : isUnset
          ? "Give TBPRD its period before the interrupt is enabled, and never write 0 to it."
          : "Interrupt less often, shorten the handler, or let the DMA collect the results.",
      manual: "SPRUFB0D, 8.2",
      site: worst.site,
      time: since,
      margin: !isOnePass && pace > 0 ? Math.abs(mean - pace) : undefined,
      causes: [
        ...(isOnePass ? (["stuck-polling"] as const) : []),
        ...(run.outline?.mainIdles === false || isOnePass ? [] : (["handler-overrun"] as const)),
      ],
    };
  }

  private nested(exits: readonly HandlerActivity[]): Draft {
    const cure = together(...exits.map(({ handler }) => atEndOf(this.run, handler, "DINT;", `last in ${handler}`)));
    return {
      code: "nested-interrupt",
      message: `${list(exits.map(({ handler }) => handler))} ${exits.length > 1 ? "enable" : "enables"} interrupts, and ${exits.length > 1 ? "return" : "returns"} with them enabled.`,
      why: "Another handler can then begin while this one restores its registers. The return enables interrupts again by itself.",
      ...cure,
      manual: "SPRZ272N, 3.1.2",
      site: exits[0].site,
      time: exits[0].time,
    };
  }
}
