// not-settled: the hold capacitor did not reach the pin's voltage in the window.

import { smallestAcqPs } from "../../adc/index.ts";
import type { AdcSettings, ResultRead } from "../../core/index.ts";
import { formatQuantity, PINS, type SourceImpedance } from "../../core/index.ts";
import type { Cure } from "../cures/cure.ts";
import { longerWindow } from "../pacing.ts";
import { copyRead, Reads } from "../reads.ts";
import { ADC } from "../registers.ts";
import { type Draft, type Rule, warning } from "../rule.ts";
import type { Run } from "../run.ts";
import { reader, seconds, sentences } from "../wording.ts";

const { ACQ_PS } = ADC.ADCTRL1;
const TOLERATED_CODES = 1;

/** The shortest window that settles any step, slowing the clock only if ACQ_PS alone cannot. */
function cure(run: Run, source: SourceImpedance, settings: AdcSettings, period: number): Cure {
  const windowAt = (adcclk: number): number | undefined => smallestAcqPs(source, adcclk, { period });
  const fix =
    "No ACQ_PS is long enough for this source. Buffer it with an op-amp, or sample it less often with 15 nF or more at the pin.";
  return (
    longerWindow(run, settings, windowAt, (acqPs, adcclk) => `a window of ${seconds((acqPs + 1) / adcclk)}`) ?? { fix }
  );
}

class Unsettled extends Reads {
  worst: ResultRead | undefined;
}

export class Settling implements Rule {
  static readonly codes = {
    "not-settled": warning("The window is too short for the source"),
  };

  private readonly pins: readonly Unsettled[] = PINS.map(() => new Unsettled());

  constructor(private readonly run: Run) {
    if (run.context.sources.size > 0) run.context.events.adc.resultRead.on((read) => this.read(read));
  }

  private read(read: Readonly<ResultRead>): void {
    if (Math.abs(read.conversion.settlingError) > TOLERATED_CODES) this.suffered(read);
  }

  *drafts(): Generator<Draft> {
    for (const [pin, source] of this.run.context.sources) {
      const { first, worst, count } = this.pins[pin];
      if (!first || !worst) continue;
      const { settings, settlingError, previousPin, sequencer } = worst.conversion;
      const capacitor = source.capacitance > 0 ? ` and ${formatQuantity(source.capacitance, "F")}` : "";
      const period = this.run.sequencer(sequencer).period || Number.POSITIVE_INFINITY;
      yield {
        code: "not-settled",
        message: sentences(
          `${PINS[pin]} reads up to ${Math.abs(settlingError).toFixed(1)} codes ${settlingError < 0 ? "low" : "high"}:`,
          `behind ${formatQuantity(source.resistance, "Ω")}${capacitor} it does not settle in a window of`,
          `${seconds(settings.window)} (ACQ_PS = ${settings.acqPs}).`,
          previousPin >= 0 && previousPin !== pin && `The hold capacitor still carries part of ${PINS[previousPin]}.`,
          `${reader(first.dmaChannel)} reads that result${this.run.at(first.site)}.`,
        ),
        why: "Each sample is pulled toward the one before it, so channels bleed into each other.",
        ...cure(this.run, source, settings, period),
        manual: "SPRS439M, Figure 6-32; SPRU812A, 1.4",
        site: this.run.writes.setter(ACQ_PS)?.site,
        alsoAt: first.site,
        time: first.conversion.sampled,
        count,
      };
    }
  }

  private suffered(read: Readonly<ResultRead>): void {
    const { pin, settlingError } = read.conversion;
    const reads = this.pins[pin];
    reads.add(read);
    if (Math.abs(settlingError) > Math.abs(reads.worst?.conversion.settlingError ?? 0)) reads.worst = copyRead(read);
  }
}
