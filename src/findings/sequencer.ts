// One sequencer's bits, and what it has done.

import type { SequenceEnd, SequencerNumber, Site, Trigger, TriggerSource } from "../core/index.ts";
import { NO_SITE } from "../core/index.ts";
import type { HandlerLog } from "./handlers.ts";
import { ADC, type Setting } from "./registers.ts";

const { ADCTRL2, ADCMAXCONV, ADCST, ADCASEQSR } = ADC;

/** Result registers of one sequencer in dual mode. */
export const BANK = 8;

/** A trigger that a sequencer took. */
export class Start {
  time: number = 0;
  source: TriggerSource = "software";
  site: Site = NO_SITE;
  /** The handler that was running. */
  handler: HandlerLog | undefined;
}

export class Sequencer {
  readonly name: string;
  readonly maxConv: Setting;
  readonly start: Setting;
  readonly reset: Setting;
  readonly busy: Setting;
  readonly state: Setting;
  readonly interruptEnable: Setting;
  readonly interruptMode: Setting;
  readonly flag: Setting;
  readonly flagClear: Setting;

  triggers: number = 0;
  firstTrigger: number = 0;
  lastTrigger: number = 0;
  /** Of the last trigger, and of the one before. */
  source: TriggerSource | undefined;
  previousSource: TriggerSource | undefined;
  private lastInterval: number = 0;
  /** The last start that it took, and how many that it took have yet to end: one under way, and one waiting. */
  readonly taken: Start = new Start();
  owed: number = 0;
  /** When it last began from rest, and when firmware last reset it. */
  begun: number = -1;
  lastReset: number = -1;

  /** Sequences ended, and those of them that were due to set the flag. */
  ended: number = 0;
  flagged: number = 0;
  /** Of the last sequence to end, and of the one before. */
  sequence: number = 0;
  previousSequence: number = 0;
  endTime: number = 0;
  firstRegister: number = 0;
  results: number = 0;
  /** A bit for each register that it filled. */
  registers: number = 0;
  /** Between the last two ends. */
  period: number = 0;
  /** The registers filled since the results last came round to the start of the bank, and in the lap before. */
  private lap: number = 0;
  private lastLap: number = 0;

  constructor(readonly number: SequencerNumber) {
    this.name = `SEQ${number}`;
    this.maxConv = ADCMAXCONV[`MAX_CONV${number}`];
    this.start = ADCTRL2[`SOC_SEQ${number}`];
    this.reset = ADCTRL2[`RST_SEQ${number}`];
    this.busy = ADCST[`SEQ${number}_BSY`];
    this.state = ADCASEQSR[`SEQ${number}_STATE`];
    this.interruptEnable = ADCTRL2[`INT_ENA_SEQ${number}`];
    this.interruptMode = ADCTRL2[`INT_MOD_SEQ${number}`];
    this.flag = ADCST[`INT_SEQ${number}`];
    this.flagClear = ADCST[`INT_SEQ${number}_CLR`];
  }

  /** Between triggers: the last interval, or the mean where several sources take turns. */
  get triggerInterval(): number {
    if (this.source === this.previousSource || this.triggers < 2) return this.lastInterval;
    return (this.lastTrigger - this.firstTrigger) / (this.triggers - 1);
  }

  /** A bit for each register that it is filling now, whatever it did during set-up. */
  get live(): number {
    return this.lap | this.lastLap;
  }

  triggered({ time, source, outcome, site }: Readonly<Trigger>, handler: HandlerLog | undefined): void {
    if (this.triggers++ === 0) this.firstTrigger = time;
    else this.lastInterval = time - this.lastTrigger;
    this.lastTrigger = time;
    this.previousSource = this.source;
    this.source = source;
    if (outcome === "lost" || outcome === "reset") return;
    if (outcome === "started") this.begun = time;
    this.owed = outcome === "started" ? 1 : Math.min(2, this.owed + 1);
    const { taken } = this;
    taken.time = time;
    taken.source = source;
    taken.site = site;
    taken.handler = handler;
  }

  wasReset(time: number): void {
    this.owed = 0;
    this.lastReset = time;
  }

  /** `size` is that of its bank. */
  end(end: Readonly<SequenceEnd>, size: number): void {
    if (this.ended++ > 0) this.period = end.time - this.endTime;
    if (end.flag !== "skipped") this.flagged++;
    if (this.owed > 0) this.owed--;
    if (end.firstRegister <= this.firstRegister) {
      this.lastLap = this.lap;
      this.lap = 0;
    }
    const base = (this.number - 1) * BANK;
    const run = ((1 << Math.min(end.results, size)) - 1) << (end.firstRegister - base);
    this.registers = ((run | (run >>> size)) & ((1 << size) - 1)) << base;
    this.lap |= this.registers;
    this.previousSequence = this.sequence;
    this.sequence = end.sequence;
    this.endTime = end.time;
    this.firstRegister = end.firstRegister;
    this.results = end.results;
  }
}
