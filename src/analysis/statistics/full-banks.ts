// Notices firmware that repeats a bankful of pairs with no reset, since the model has to assume what happens then.

import { bankSize } from "../../adc/index.ts";
import type { AdcSettings, Events } from "../../core/index.ts";
import { ADC_REGS, FRAMES } from "../../registers/index.ts";

const { ADCTRL2 } = ADC_REGS.members;
const RESETS = [ADCTRL2.fields.RST_SEQ1, ADCTRL2.fields.RST_SEQ2];

export class FullBanks {
  repeated: boolean = false;
  /** By sequencer: whether it has filled its bank with pairs since its last reset. */
  private readonly filled: boolean[] = [false, false];

  constructor({ adc, chip }: Events, settings: () => AdcSettings) {
    adc.sequenceEnd.on(({ sequencer, results }) => {
      const { simultaneous, cascaded, continuous, override } = settings();
      this.repeated ||= this.filled[sequencer - 1];
      this.filled[sequencer - 1] =
        simultaneous && (override || !continuous) && results === bankSize(sequencer, cascaded);
    });
    chip.write.on(({ address, value }) => {
      if (address !== FRAMES.AdcRegs.base + ADCTRL2.offset) return;
      for (const [i, reset] of RESETS.entries()) if (reset.isSet(value)) this.filled[i] = false;
    });
  }
}
