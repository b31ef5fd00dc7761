// What several rules need to remember about a run.

import { settingsOf } from "../adc/index.ts";
import type {
  AdcSettings,
  HandlerActivity,
  SequenceEnd,
  SequencerNumber,
  Trigger,
  TriggerSource,
} from "../core/index.ts";
import { NO_SITE, type Site } from "../core/index.ts";
import type { RunContext } from "./context.ts";
import { WriteHistory } from "./history.ts";
import { ADC, dmaChannel, ONE_TO_SIX, type Setting, SYS } from "./registers.ts";

const { ADCTRL1, ADCTRL2, ADCTRL3, ADCMAXCONV, ADCST, ADCASEQSR } = ADC;

/** One sequencer's bits, and what it has done. */
export class Sequencer {
  readonly name: string;
  readonly maxConv: Setting;
  readonly start: Setting;
  readonly reset: Setting;
  readonly state: Setting;
  readonly interruptEnable: Setting;
  readonly flag: Setting;
  readonly flagClear: Setting;

  triggers: number = 0;
  firstTrigger: number = 0;
  lastTrigger: number = 0;
  /** Of the last trigger, and of the one before. */
  source: TriggerSource | undefined;
  previousSource: TriggerSource | undefined;
  private lastInterval: number = 0;

  /** Sequences ended, and those of them that were due to set the flag. */
  ended: number = 0;
  flagged: number = 0;
  /** Of the last sequence to end. */
  sequence: number = 0;
  endTime: number = 0;
  firstRegister: number = 0;
  results: number = 0;
  /** Between the last two ends. */
  period: number = 0;

  constructor(readonly number: SequencerNumber) {
    this.name = `SEQ${number}`;
    this.maxConv = ADCMAXCONV[`MAX_CONV${number}`];
    this.start = ADCTRL2[`SOC_SEQ${number}`];
    this.reset = ADCTRL2[`RST_SEQ${number}`];
    this.state = ADCASEQSR[`SEQ${number}_STATE`];
    this.interruptEnable = ADCTRL2[`INT_ENA_SEQ${number}`];
    this.flag = ADCST[`INT_SEQ${number}`];
    this.flagClear = ADCST[`INT_SEQ${number}_CLR`];
  }

  /** Between triggers: the last interval, or the mean where several sources take turns. */
  get triggerInterval(): number {
    if (this.source === this.previousSource || this.triggers < 2) return this.lastInterval;
    return (this.lastTrigger - this.firstTrigger) / (this.triggers - 1);
  }

  triggered({ time, source }: Readonly<Trigger>): void {
    if (this.triggers++ === 0) this.firstTrigger = time;
    else this.lastInterval = time - this.lastTrigger;
    this.lastTrigger = time;
    this.previousSource = this.source;
    this.source = source;
  }

  end(end: Readonly<SequenceEnd>): void {
    if (this.ended++ > 0) this.period = end.time - this.endTime;
    if (end.flag !== "skipped") this.flagged++;
    this.sequence = end.sequence;
    this.endTime = end.time;
    this.firstRegister = end.firstRegister;
    this.results = end.results;
  }
}

/** A handler that has been entered and has not returned. */
export type Pass = Readonly<Omit<HandlerActivity, "entered">>;

export class Run {
  readonly writes: WriteHistory;
  readonly sequencers: readonly [Sequencer, Sequencer] = [new Sequencer(1), new Sequencer(2)];
  /** Whether a sample has been taken, though its result may not have landed. */
  sampled: boolean = false;
  /** A bit for each result register that has been filled, and for each pin that has been converted. */
  filled: number = 0;
  convertedPins: number = 0;
  /** A bit for each result register that has been read. */
  readRegisters: number = 0;
  /** The innermost handler. */
  pass: Pass | undefined;
  private readonly outerPasses: (Pass | undefined)[] = [];

  constructor(readonly context: RunContext) {
    const { events } = context;
    this.writes = new WriteHistory(events);
    events.adc.conversion.on(({ register, pin }) => {
      this.filled |= 1 << register;
      this.convertedPins |= 1 << pin;
    });
    events.adc.resultRead.on(({ register }) => {
      this.readRegisters |= 1 << register;
    });
    events.adc.sequenceEnd.on((end) => this.sequencer(end.sequencer).end(end));
    events.adc.firstSample.on(() => {
      this.sampled = true;
    });
    events.adc.trigger.on((trigger) => this.sequencer(trigger.sequencer).triggered(trigger));
    events.cpu.handler.on(({ entered, time, vector, handler, site }) => {
      if (entered) this.outerPasses.push(this.pass);
      this.pass = entered ? { time, vector, handler, site } : this.outerPasses.pop();
    });
  }

  sequencer(number: SequencerNumber): Sequencer {
    return this.sequencers[number - 1];
  }

  /** What a register or field holds now. */
  get({ address, field }: Setting): number {
    const word = this.context.peek(address);
    return field ? field.get(word) : word;
  }

  /** Whether a DMA channel takes a sequencer's interrupt as its trigger. */
  feedsDma({ number }: Sequencer): boolean {
    return ONE_TO_SIX.some((channel) => this.get(dmaChannel(channel).MODE.PERINTSEL) === number);
  }

  settings(): AdcSettings {
    const registers = { ADCTRL1: this.get(ADCTRL1), ADCTRL3: this.get(ADCTRL3) };
    return settingsOf(this.context.sysclk(), this.get(SYS.HISPCP.HSPCLK), registers);
  }

  /** ` at main.c:12`, to end a phrase, or nothing where no line did it. */
  at(site: Site = NO_SITE): string {
    const place = this.context.place(site);
    return place ? ` at ${place.file}:${place.line}` : "";
  }
}
