// not-modelled, for pairs past the end of the results.

import type { ResultRead } from "../../core/index.ts";
import { PINS } from "../../core/index.ts";
import { Reads } from "../reads.ts";
import { ADC, assign } from "../registers.ts";
import type { Draft, Rule } from "../rule.ts";
import type { Run } from "../run.ts";
import { sentences } from "../wording.ts";

const BANK = 8;

/** A bank has twice as many states as it has room for pairs, and TI does not say what follows the last that fits. */
export class PairsBeyondBank implements Rule {
  static readonly codes = {};

  private readonly reads: Reads = new Reads();

  constructor(private readonly run: Run) {
    run.context.events.adc.resultRead.on(
      (read) => read.conversion.serial !== 0 && read.conversion.settings.simultaneous && this.read(read),
    );
  }

  private read(read: Readonly<ResultRead>): void {
    const { settings, state, pin } = read.conversion;
    const half = settings.cascaded ? BANK : BANK / 2;
    if ((state & half) === 0) return;
    const selects = this.run.context.peek(ADC.ADCCHSELSEQ1.address + ((state - half) >> 2));
    if (((selects >> (4 * (state & 3))) & 7) !== (pin & 7)) this.reads.add(read);
  }

  *drafts(): Generator<Draft> {
    const { first, count } = this.reads;
    if (!first) return;
    const { state, pin, sequencer, register } = first.conversion;
    yield {
      code: "not-modelled",
      message: sentences(
        `Simultaneous sampling ran past the last result register with no reset. Here the sequencer goes on to CONV${String(state).padStart(2, "0")},`,
        `so ADCRESULT${register} gets ${PINS[pin]}. A chip may instead return to its first state with the results.`,
      ),
      why: "TI's guide does not say which. The pins in this report may therefore differ from a board's.",
      fix: `${assign(this.run.sequencer(sequencer).reset, 1)} // after each sequence, which is right either way`,
      manual: "SPRU812A, 1.2 and 1.7",
      site: first.site,
      time: first.time,
      count,
    };
  }
}
