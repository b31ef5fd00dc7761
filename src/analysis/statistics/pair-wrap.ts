// TI does not say which state follows the pair that fills the last result register. The model returns to the first.
// A chip might instead run on through the other half of the CONV fields, and this notices when that would matter.

import { bankSize } from "../../adc/index.ts";
import type { AdcEvents, AdcSettings, SequenceEnd } from "../../core/index.ts";
import { PINS } from "../../core/index.ts";
import { ADC_REGS, FRAMES } from "../../registers/index.ts";

const SELECTS: number = FRAMES.AdcRegs.base + ADC_REGS.members.ADCCHSELSEQ1.offset;
const SEQ2_FIRST_STATE = 8;

const conv = (state: number): string => `CONV${String(state).padStart(2, "0")}`;

export class PairWrap {
  /** For the report, once a pin has depended on the assumption. */
  note: string | undefined;
  /** By sequencer: where the state would be by now, had it run on. */
  private readonly rival: number[] = [0, 0];

  constructor(
    events: AdcEvents,
    settings: () => AdcSettings,
    private readonly peek: (address: number) => number,
  ) {
    events.sequenceEnd.onNews((end) => {
      if (settings().simultaneous && this.note === undefined) this.follow(end, settings());
    });
    events.action.on(({ action }) => {
      if (action === "seq1-reset" || action === "module-reset") this.rival[0] = 0;
      if (action === "seq2-reset" || action === "module-reset") this.rival[1] = 0;
    });
  }

  private follow({ sequencer, results }: Readonly<SequenceEnd>, { cascaded, continuous, override }: AdcSettings): void {
    const size = bankSize(sequencer, cascaded);
    const base = (sequencer - 1) * SEQ2_FIRST_STATE;
    let position = this.rival[sequencer - 1];
    for (let left = results; left > 0; left -= 2) {
      if (position >= size / 2) this.compare(sequencer, base + position - size / 2, base + position);
      position = (position + 1) % size;
    }
    this.rival[sequencer - 1] = continuous && !override ? 0 : position;
  }

  private compare(sequencer: number, state: number, rival: number): void {
    const [pin, rivalPin] = [this.pinOf(state), this.pinOf(rival)];
    if (pin === rivalPin) return;
    this.note ??=
      `Simultaneous sampling passed the last result register with no sequencer reset. It is assumed to return to the first state, ` +
      `so ${conv(state)} gave ${PINS[pin]}. TI's guide does not say; a chip that ran on would take ${PINS[rivalPin]} from ${conv(rival)}. ` +
      `Writing RST_SEQ${sequencer} before the results wrap, or the same pins in both halves of the CONV fields, is right either way.`;
  }

  /** The A pin of a state's pair. */
  private pinOf(state: number): number {
    return (this.peek(SELECTS + (state >> 2)) >> (4 * (state & 3))) & 7;
  }
}
