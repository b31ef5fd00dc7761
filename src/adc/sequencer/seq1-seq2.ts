// SEQ1 and SEQ2 (SPRU812A, Table 1-2). The cascaded sequencer is SEQ1 with all sixteen states.

import type { SequencerNumber } from "../../core/index.ts";
import { NEVER } from "../../core/index.ts";
import type { Field } from "../../registers/index.ts";
import { ADCASEQSR, ADCMAXCONV, ADCST, ADCTRL2 } from "../registers.ts";
import { firstState } from "./channel-select.ts";
import { InterruptLogic } from "./interrupt-operation.ts";

/** A sequencer's own bits of the shared registers, by their names less its number. */
type SequencerFields = Readonly<
  Record<"SOC" | "RST" | "INT_ENA" | "INT_MOD" | "MAX_CONV" | "STATE" | "INT" | "INT_CLR" | "BSY" | "EOS_BUF", Field>
>;

function fieldsOf(n: SequencerNumber): SequencerFields {
  return {
    SOC: ADCTRL2.fields[`SOC_SEQ${n}`],
    RST: ADCTRL2.fields[`RST_SEQ${n}`],
    INT_ENA: ADCTRL2.fields[`INT_ENA_SEQ${n}`],
    INT_MOD: ADCTRL2.fields[`INT_MOD_SEQ${n}`],
    MAX_CONV: ADCMAXCONV.fields[`MAX_CONV${n}`],
    STATE: ADCASEQSR.fields[`SEQ${n}_STATE`],
    INT: ADCST.fields[`INT_SEQ${n}`],
    INT_CLR: ADCST.fields[`INT_SEQ${n}_CLR`],
    BSY: ADCST.fields[`SEQ${n}_BSY`],
    EOS_BUF: ADCST.fields[`EOS_BUF${n}`],
  };
}

export class Sequencer {
  readonly fields: SequencerFields;
  /** Its first state and first result register. */
  readonly base: number;
  readonly interrupt: InterruptLogic = new InterruptLogic();
  maxConv: number = 0;
  busy: boolean = false;
  /** SEQn_STATE, which moves as results are stored. */
  state: number = 0;
  /** The state of the next window, which runs ahead of `state` by the depth of the pipeline. */
  pointer: number = 0;
  /** The SOC bit, as the first edge at which the arbiter can see it; NEVER while it is 0. */
  requestEdge: number = NEVER;
  /** When the SOC bit was set, and when the trigger of the present run came, in seconds. */
  requested: number = 0;
  triggered: number = 0;
  /** It was running continuously and had to give up the converter. */
  displaced: boolean = false;

  constructor(readonly number: SequencerNumber) {
    this.fields = fieldsOf(number);
    this.base = firstState(number);
  }

  get pending(): boolean {
    return this.requestEdge !== NEVER;
  }

  get waiting(): boolean {
    return this.pending || this.displaced;
  }

  /** Its bits of ADCST. */
  get status(): number {
    const { INT, BSY, EOS_BUF } = this.fields;
    const { flag, endBuffer } = this.interrupt;
    return (flag ? INT.mask : 0) | (this.busy ? BSY.mask : 0) | (endBuffer ? EOS_BUF.mask : 0);
  }

  stopWaiting(): void {
    this.requestEdge = NEVER;
    this.displaced = false;
  }

  /** RST_SEQn leaves the interrupt logic as it is. */
  reset(): void {
    this.stopWaiting();
    this.busy = false;
    this.state = 0;
    this.pointer = 0;
  }
}
