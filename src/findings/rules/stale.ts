// stale-result: the results walk on, and the firmware reads where they were.

import type { ResultRead } from "../../core/index.ts";
import { PINS } from "../../core/index.ts";
import { type Cure, edit, together } from "../cures/cure.ts";
import { setTo } from "../cures/settings.ts";
import { namingStart } from "../cures/waiting.ts";
import { spacing, stepsOf } from "../pacing.ts";
import { Reads } from "../reads.ts";
import { ADC, assign, dmaChannel } from "../registers.ts";
import { type Draft, type Rule, warning } from "../rule.ts";
import type { Run } from "../run.ts";
import { BANK, type Sequencer } from "../sequencer.ts";
import { bitsOf, plural, reader, results, sentences } from "../wording.ts";

export class Stale implements Rule {
  static readonly codes = {
    "stale-result": warning("An old result is read again while new ones land elsewhere"),
  };

  private readonly reads: readonly Reads[] = [new Reads(), new Reads()];
  /** By register, at its last read: the conversion, and how many sequences had ended. */
  private readonly serials: Float64Array = new Float64Array(PINS.length);
  private readonly ended: Float64Array = new Float64Array(PINS.length);

  constructor(private readonly run: Run) {
    run.context.events.adc.resultRead.onNews(
      (read) => read.conversion.serial !== 0 && !read.conversion.settings.continuous && this.read(read),
    );
  }

  /** In start-stop mode. A free-running ADC is read for its latest values. */
  private read(read: Readonly<ResultRead>): void {
    const { register, conversion } = read;
    const { ended, sequence, previousSequence, lastReset } = this.run.sequencer(conversion.sequencer);
    const again = this.serials[register] === conversion.serial && this.ended[register] !== ended;
    // A slow reader may never see one value twice.
    const farBehind =
      conversion.sequence < previousSequence && lastReset < this.run.sequencer(conversion.sequencer).firstTrigger;
    if ((again && sequence > conversion.sequence) || farBehind) this.reads[conversion.sequencer - 1].add(read);
    this.serials[register] = conversion.serial;
    this.ended[register] = ended;
  }

  *drafts(): Generator<Draft> {
    const { run } = this;
    for (const sequencer of run.sequencers) {
      const { first, registers, count } = this.reads[sequencer.number - 1];
      if (!first) continue;
      // Firmware that reads all that is filled lets the results walk on purpose. Set-up's reads do not count.
      const unread = sequencer.live & ~run.readSince(first.time - sequencer.period);
      const stillWalks = sequencer.live !== sequencer.registers && (registers & sequencer.live) !== 0;
      if (!stillWalks) continue;
      if (unread === 0) {
        yield* this.outOfStep(sequencer, first, count);
        continue;
      }
      yield {
        code: "stale-result",
        message: sentences(
          `${reader(first.dmaChannel)} reads an old sample from ${results(registers)}, while newer ones land in ${results(unread)}, which nothing reads.`,
          `Each sequence stores ${plural(sequencer.results, "result")}, and ${sequencer.name} is not reset in between.`,
        ),
        why: "In start-stop mode a sequencer goes on from where it stopped, so the results walk through the registers and each is new only now and then.",
        ...(first.dmaChannel === 0 ? this.reset(sequencer, first) : this.withoutCpu(sequencer)),
        manual: "SPRU812A, 1.3.1",
        site: first.site || run.writes.blame(sequencer.maxConv, ADC.ADCTRL1.CONT_RUN),
        time: first.time,
        count,
        causes: ["handler-overrun", "double-trigger", "max-conv-too-large"],
      };
    }
  }

  /** A channel that walks through the bank as the results do, but not in step with them. */
  private *outOfStep(sequencer: Sequencer, { dmaChannel: channel, time }: ResultRead, count: number): Generator<Draft> {
    const { run } = this;
    if (channel === 0 || count < Math.min(sequencer.ended / 2, BANK)) return;
    const { BURST_SIZE, MODE } = dmaChannel(channel);
    const words = run.get(BURST_SIZE) + 1;
    const perRequest = sequencer.results * (run.get(sequencer.interruptMode) + 1);
    if (run.get(MODE.PERINTSEL) !== sequencer.number || words >= bitsOf(sequencer.live).length) return;
    yield {
      code: "stale-result",
      message: `DMA channel ${channel} copies ${plural(words, "word")} for each request, and ${sequencer.name} stores ${plural(perRequest, "result")}. The two walk through the registers out of step, so it copies old samples.`,
      why: "The buffer then holds samples twice, or out of order, and nothing marks them.",
      fix:
        words === perRequest
          ? "Start the channel before the first sequence, and make a transfer a whole number of laps of the bank."
          : `Make BURST_SIZE + 1 the number of results in a sequence, which ${sequencer.maxConv.name} sets.`,
      manual: "SPRU812A, 1.3.1; SPRUFB8D, 4",
      site: run.writes.blame(sequencer.maxConv, BURST_SIZE),
      time,
      count,
    };
  }

  /** Where no sequence is under way: before a software start, or once the results are read. */
  private reset(sequencer: Sequencer, { site }: ResultRead): Cure {
    const { context } = this.run;
    const { taken } = sequencer;
    const code = assign(sequencer.reset, 1);
    if (taken.site) return edit("before", context.place(taken.site), code, "before each start", namingStart(sequencer));
    const clearing = this.run.writes.setter(sequencer.flagClear);
    const isCleared = clearing !== undefined && clearing.time > sequencer.firstTrigger;
    return isCleared
      ? edit("before", context.place(clearing.site), code, "after each sequence", /ADCST/)
      : edit("after", context.place(site), code, "after each sequence", /ADCRESULT/);
  }

  /** No code runs between the sequences, so nothing can reset them. */
  private withoutCpu(sequencer: Sequencer): Cure {
    const { run } = this;
    const settings = run.settings();
    const steps = bitsOf(run.bankOf(sequencer)).length >> Number(settings.simultaneous);
    const walk = "let the DMA's source walk along, with a transfer step and a wrap";
    if (sequencer.taken.site)
      return together(this.reset(sequencer, this.reads[sequencer.number - 1].first as ResultRead), `// or ${walk}`);
    if (spacing(settings, steps) <= sequencer.triggerInterval)
      return together(
        setTo(run, sequencer.maxConv, steps - 1, { comment: "fill the whole bank, so that it wraps by itself" }),
        `// or ${walk}`,
      );
    const window = Array.from({ length: settings.acqPs }, (_, i) => settings.acqPs - 1 - i).find(
      (acqPs) => spacing({ ...settings, acqPs }, steps) <= sequencer.triggerInterval,
    );
    const shorter =
      window === undefined ? "" : ` A full bank would fit with ACQ_PS = ${window} or less, if the sources allow that.`;
    return {
      fix: `Reset ${sequencer.name} in a handler after each sequence of ${stepsOf(run, sequencer)}, or ${walk}. Filling the whole bank would take longer than the period.${shorter}`,
    };
  }
}
