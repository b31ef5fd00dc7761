// first-pair-erratum: the first simultaneous pair after a start is wrong if the window is short.

import { firstPairAtRisk, firstState, hitByFirstPairErratum, LIMITS } from "../../adc/index.ts";
import type { AdcSettings, ResultRead } from "../../core/index.ts";
import { PINS } from "../../core/index.ts";
import { setTo } from "../cures/settings.ts";
import { WINDOWS } from "../pacing.ts";
import { Reads } from "../reads.ts";
import { ADC, assign, channelSelect } from "../registers.ts";
import { type Draft, type Rule, warning } from "../rule.ts";
import type { Run } from "../run.ts";
import { bitsOf, hertz, list, reader, results, seconds, sentences } from "../wording.ts";
import { legalClock } from "./clock.ts";

const { ACQ_PS } = ADC.ADCTRL1;

/** Undefined where only an overclocked ADC makes the window short. */
export function firstPairDraft(settings: AdcSettings, run?: Run): Draft | undefined {
  const adcclk = settings.adcclk > LIMITS.maxAdcclk ? legalClock(settings).adcclk : settings.adcclk;
  const window = (acqPs: number): number => (acqPs + 1) / adcclk;
  const isSafe = (acqPs: number): boolean => !firstPairAtRisk({ ...settings, window: window(acqPs) });
  if (isSafe(settings.acqPs)) return undefined;
  const acqPs = WINDOWS.find(isSafe) as number;
  return {
    code: "first-pair-erratum",
    message: sentences(
      `Sampling is simultaneous with a window of ${seconds(settings.window)}`,
      `(ACQ_PS = ${settings.acqPs} at ${hertz(settings.adcclk)}), which spoils the first pair after each start.`,
    ),
    why: "By TI's errata that pair is wrong if the window is 160 ns or less. The other cure is to convert it twice and use the second.",
    fix: `${assign(ACQ_PS, acqPs)} // ${seconds(window(acqPs))} at ${hertz(adcclk)}`,
    changes: run && setTo(run, ACQ_PS, acqPs, { near: [ADC.ADCTRL3] }).changes,
    manual: "SPRZ272N, Simultaneous Sampling Latency",
  };
}

export class FirstPair implements Rule {
  static readonly codes = {
    "first-pair-erratum": warning("The first simultaneous pair is used with a window of 160 ns or less"),
  };

  private readonly reads: Reads = new Reads();

  constructor(private readonly run: Run) {
    run.context.events.adc.resultRead.onNews(
      (read) => read.conversion.serial !== 0 && read.conversion.settings.simultaneous && this.read(read),
    );
  }

  private read(read: Readonly<ResultRead>): void {
    const { conversion } = read;
    if (conversion.step === 0 && hitByFirstPairErratum(conversion)) this.reads.add(read);
  }

  *drafts(): Generator<Draft> {
    const { first, count, pins, registers } = this.reads;
    const draft = first && firstPairDraft(first.conversion.settings, this.run);
    if (!first || !draft || this.isCopiedButRepeated(first)) return;
    const names = list(bitsOf(pins).map((pin) => PINS[pin]));
    const used = `${reader(first.dmaChannel)} reads ${names} from that pair, in ${results(registers)}${this.run.at(first.site)}.`;
    const site = this.run.writes.setter(ACQ_PS)?.site || first.site || this.run.writes.blame(ADC.ADCTRL3.SMODE_SEL);
    yield { ...draft, message: sentences(draft.message, used), site, alsoAt: first.site, time: first.time, count };
  }

  /** TI's workaround lists the first pair twice. A DMA burst takes the spare copy along without using it. */
  private isCopiedButRepeated({ dmaChannel, conversion }: ResultRead): boolean {
    const [pair, next] = [0, 1].map((step) => this.run.get(channelSelect(firstState(conversion.sequencer) + step)) % 8);
    return dmaChannel !== 0 && pair === next && this.run.sequencer(conversion.sequencer).results > 2;
  }
}
