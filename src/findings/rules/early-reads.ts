// read-before-done and old-sample: a result is read while the sequence that will replace it is under way.

import { firstState, STATES } from "../../adc/index.ts";
import type { ResultRead, Trigger } from "../../core/index.ts";
import { NO_SITE } from "../../core/index.ts";
import type { Halt } from "../../cpu/index.ts";
import { edit, together } from "../cures/cure.ts";
import { untilIdle, waitAfter } from "../cures/waiting.ts";
import { ADCINT, SEQ1INT } from "../handlers.ts";
import { sourceName, stepsOf } from "../pacing.ts";
import { onSequenceEnd } from "../paths/dma.ts";
import { copyRead } from "../reads.ts";
import { ADC, dmaChannel } from "../registers.ts";
import { type Draft, note, type Rule, warning } from "../rule.ts";
import type { Run } from "../run.ts";
import type { Sequencer, Start } from "../sequencer.ts";
import { bitsOf, plural, results, seconds, sentences } from "../wording.ts";

/** One such read, with what was known at the time. */
interface Early {
  readonly read: ResultRead;
  readonly start: Start;
  readonly handler: string | undefined;
  /** The firmware looked at ADCST in between, and found the flag of an earlier sequence. */
  readonly sawOldFlag: boolean;
}

class Tally {
  first: Early | undefined;
  /** From the first read to the end of its sequence. */
  lateBy: number = 0;
  sequences: number = 0;
  registers: number = 0;
}

/** One sequencer's early reads. They are known to be so only when the sequence ends, and has replaced what was read. */
class Watch {
  readonly own: Tally = new Tally();
  readonly others: Tally = new Tally();
  /** A bit for each register that was read early in this sequence, and by register the site of that read. */
  suspects: number = 0;
  readonly sites: Int32Array = new Int32Array(STATES);
  suspect: Early | undefined;
  isOwn: boolean = false;
  /** The sequence has ended, and replaced the suspects. */
  endedAt: number | undefined;
  /** Registers that the firmware had waited for before this start, and not yet read. It means to read those now. */
  awaited: number = 0;
  starts: number = 0;

  get tally(): Tally {
    return this.isOwn ? this.own : this.others;
  }

  settle(): void {
    const { tally, suspect } = this;
    if (this.suspects !== 0 && this.endedAt !== undefined) {
      // The first may be start-up's, so the second stands for the rest.
      if (++tally.sequences <= 2 && suspect) {
        tally.first = suspect;
        tally.lateBy = this.endedAt - suspect.read.time;
      }
      tally.registers |= this.suspects;
    }
    this.suspects = 0;
    this.suspect = undefined;
    this.endedAt = undefined;
  }
}

export class EarlyReads implements Rule {
  static readonly codes = {
    "read-before-done": warning("The firmware starts a sequence, and reads its result before it is stored"),
    "old-sample": note("A handler or the DMA gets the sample of the period before"),
  };

  private readonly watches: readonly Watch[] = [new Watch(), new Watch()];

  constructor(private readonly run: Run) {
    const { adc } = run.context.events;
    run.beforeTrigger.push((trigger, sequencer) => this.triggered(trigger, sequencer));
    adc.resultRead.onNews((read) => {
      const sequencer = run.ownerOf(read.register);
      const watch = this.watches[sequencer.number - 1];
      if (sequencer.owed > 0 || watch.suspects !== 0) this.read(read, sequencer, watch);
    });
    adc.sequenceEnd.onNews(({ sequencer, time }) => {
      const watch = this.watches[sequencer - 1];
      if (watch.suspects === 0 || watch.endedAt !== undefined) return;
      watch.suspects &= run.sequencer(sequencer).registers;
      watch.endedAt = time;
    });
  }

  private triggered({ outcome, source }: Readonly<Trigger>, sequencer: Sequencer): void {
    const { run } = this;
    const watch = this.watches[sequencer.number - 1];
    if (outcome === "lost" || outcome === "reset") return;
    if (watch.endedAt !== undefined || outcome === "started") watch.settle();
    if (source !== "software") return;
    watch.starts++;
    const waited =
      sequencer.ended > 0 && (run.pass?.servesAdc || run.context.lastRead(ADC.ADCST.address) >= sequencer.endTime);
    watch.awaited = waited ? sequencer.registers & ~run.readSince(sequencer.endTime) : 0;
  }

  private read(read: Readonly<ResultRead>, sequencer: Sequencer, watch: Watch): void {
    const { run } = this;
    const { register, conversion, site, dmaChannel: channel } = read;
    const { taken } = sequencer;
    const bit = 1 << register;
    if (
      watch.endedAt !== undefined ||
      (conversion.serial !== 0 && conversion.triggered >= sequencer.begun && conversion.stored > taken.time)
    ) {
      // A loop that comes back for the new value only ever wanted the latest.
      if (watch.isOwn && watch.sites[register] === site) watch.suspects &= ~bit;
      return;
    }
    if (
      watch.suspects & bit ||
      (conversion.settings.continuous && conversion.serial !== 0 && conversion.triggered >= sequencer.begun)
    )
      return;
    const isOwn = channel === 0 && taken.source === "software" && taken.site !== NO_SITE && taken.handler === run.pass;
    if (isOwn ? watch.awaited & bit : !this.hasOwnPace(read, sequencer)) return;
    if (watch.suspects === 0) {
      watch.isOwn = isOwn;
      if (watch.tally.sequences < 2) {
        const sawOldFlag = run.sawOldFlag(sequencer);
        watch.suspect = { read: copyRead(read), start: { ...taken }, handler: run.pass?.handler, sawOldFlag };
      }
    }
    watch.suspects |= bit;
    watch.sites[register] = site;
  }

  /** Whether the reader is a handler or a burst that something other than this sequencer's end sets off. */
  private hasOwnPace({ dmaChannel: channel }: Readonly<ResultRead>, { number, interruptEnable }: Sequencer): boolean {
    const { run } = this;
    if (channel !== 0) return run.get(dmaChannel(channel).MODE.PERINTSEL) !== number;
    const vector = run.pass?.vector;
    return (
      vector !== undefined && !((vector === ADCINT || vector === SEQ1INT + number - 1) && run.get(interruptEnable))
    );
  }

  *drafts(stop: Halt | undefined): Generator<Draft> {
    for (const sequencer of this.run.sequencers) {
      const watch = this.watches[sequencer.number - 1];
      if (stop) this.close(sequencer, watch, stop);
      const { own, others } = watch;
      if (own.first && (own.sequences >= 2 || watch.starts === 1 || this.wasOnlyRead(own)))
        yield this.tooSoon(sequencer, own.first, own);
      if (others.first && others.sequences >= 2 && others.sequences >= this.visits(sequencer, others.first) / 2)
        yield this.old(sequencer, others.first, others);
    }
  }

  /** ESTOP0 may come before the sequence can end. */
  private close(sequencer: Sequencer, watch: Watch, { reason }: Halt): void {
    const { run } = this;
    if (reason === "estop" && watch.endedAt === undefined && watch.suspects !== 0) {
      watch.suspects &=
        (2 ** (stepsOf(run, sequencer) << Number(run.settings().simultaneous)) - 1) << firstState(sequencer.number);
      watch.endedAt = run.context.now();
    }
    watch.settle();
  }

  /** The line that read too soon is the last that read that register, and never did so again. */
  private wasOnlyRead({ first }: Tally): boolean {
    return first !== undefined && this.run.readTimes[first.read.register] === first.read.time;
  }

  private visits(sequencer: Sequencer, { handler }: Early): number {
    return Math.min(
      sequencer.ended,
      this.run.handlers.all().find((log) => log.handler === handler)?.passes ?? sequencer.ended,
    );
  }

  private tooSoon(
    sequencer: Sequencer,
    { read, start, sawOldFlag }: Early,
    { registers, sequences, lateBy }: Tally,
  ): Draft {
    const { run } = this;
    const { serial, sampled } = read.conversion;
    return {
      code: "read-before-done",
      message: sentences(
        `The firmware starts ${sequencer.name}${run.at(start.site)} and reads ${results(registers)} ${seconds(read.time - start.time)} later, before the new result is stored.`,
        serial === 0 ? "It gets 0." : `It gets the sample of an earlier start, ${seconds(read.time - sampled)} old.`,
        sawOldFlag &&
          `The wait in between ends at once, because ${sequencer.flag.name} is still set from an earlier sequence.`,
      ),
      why: "A start only asks for a sequence. Until that ends the register keeps its old value, which looks believable, and may be another pin's.",
      ...waitAfter(run, sequencer, start, sawOldFlag),
      manual: "SPRU812A, 1.2.1 and 1.3.4",
      site: read.site,
      alsoAt: start.site,
      time: read.time,
      count: sequences,
      margin: lateBy,
      doubt: [start.time, read.time],
      causes: ["double-trigger", "seq2-starved"],
    };
  }

  private old(sequencer: Sequencer, { read, start, handler }: Early, { registers, sequences, lateBy }: Tally): Draft {
    const { run } = this;
    const { dmaChannel: channel, conversion, time } = read;
    const own = `${sequencer.name}INT`;
    const cure =
      channel === 0
        ? together(
            edit("before", run.context.place(read.site), untilIdle(sequencer), "before the read", /ADCRESULT/),
            `// or do this work in the handler of ${own}`,
          )
        : onSequenceEnd(run, channel, sequencer);
    return {
      code: "old-sample",
      message: sentences(
        `${handler && channel === 0 ? handler : `DMA channel ${channel}`} reads ${results(registers)} while the sequence that ${sourceName(start.source)} has just started is under way.`,
        `It gets the ${bitsOf(registers).length > 1 ? "samples" : "sample"} of the period before, ${seconds(time - conversion.sampled)} old, in ${plural(sequences, "period")}.`,
      ),
      why: "That is a whole period of delay in a control loop. It is harmless if the design allows for it.",
      ...cure,
      manual: "SPRU812A, 1.3.4",
      site: read.site || run.writes.blame(dmaChannel(channel).MODE.PERINTSEL),
      time,
      count: sequences,
      margin: channel === 0 ? lateBy : undefined,
      causes: ["mixed-sequence", "handler-overrun", "trigger-lost", "double-trigger", "seq2-starved"],
    };
  }
}
