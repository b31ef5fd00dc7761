// What several rules need to remember about a run.

import { bankSize, STATES, settingsOf } from "../adc/index.ts";
import type { AdcSettings, NotModelled, Place, SequencerNumber, Trigger } from "../core/index.ts";
import { NO_SITE, type Site } from "../core/index.ts";
import type { Outline } from "../cpu/index.ts";
import type { RunContext } from "./context.ts";
import { type HandlerLog, Handlers } from "./handlers.ts";
import { WriteHistory } from "./history.ts";
import { ADC, dmaChannel, ONE_TO_SIX, type Setting, SYS } from "./registers.ts";
import { BANK, Sequencer } from "./sequencer.ts";

const { ADCTRL1, ADCTRL3 } = ADC;

/** Fewer sequences than this are no steady state. */
const FEW = 8;

export class Run {
  readonly writes: WriteHistory;
  readonly handlers: Handlers;
  readonly sequencers: readonly [Sequencer, Sequencer] = [new Sequencer(1), new Sequencer(2)];
  /** The first use of each thing that is stubbed or left out. */
  readonly notModelled: NotModelled[] = [];
  /** When the first sample was taken, though its result may not have landed. */
  firstSample: number | undefined;
  /** A bit for each result register that has been filled, and for each pin that has been converted. */
  filled: number = 0;
  convertedPins: number = 0;
  /** SEQ_CASC, at the last trigger. */
  cascaded: boolean = false;
  /** By register: when it was last read, and from where. */
  readonly readTimes: Float64Array = new Float64Array(STATES).fill(-1);
  readonly readSites: Int32Array = new Int32Array(STATES);

  /** Rules listen to these two in place of the ADC's events, to see a sequencer as it was just before. */
  readonly beforeTrigger: ((trigger: Readonly<Trigger>, sequencer: Sequencer) => void)[] = [];
  readonly beforeReset: ((sequencer: Sequencer, time: number, site: Site) => void)[] = [];

  constructor(readonly context: RunContext) {
    const { adc, chip } = context.events;
    this.handlers = new Handlers(context.events);
    this.writes = new WriteHistory(context, () => this.pass !== undefined);
    adc.conversion.onNews(({ register, pin }) => {
      this.filled |= 1 << register;
      this.convertedPins |= 1 << pin;
    });
    adc.resultRead.onNews(({ register, time, site, dmaChannel }) => {
      this.readTimes[register] = time;
      if (dmaChannel !== 0) return;
      this.readSites[register] = site;
      if (this.pass) this.pass.usesAdc = true;
    });
    adc.sequenceEnd.onNews((end) => this.sequencer(end.sequencer).end(end, bankSize(end.sequencer, this.cascaded)));
    adc.laps.on(({ sequences, flagged }) => {
      this.sequencers[0].ended += sequences;
      this.sequencers[0].flagged += flagged;
    });
    adc.firstSample.on(({ time }) => {
      this.firstSample = time;
    });
    adc.trigger.on((trigger) => {
      const sequencer = this.sequencer(trigger.sequencer);
      this.cascaded = context.adcSettings().cascaded;
      for (const listener of this.beforeTrigger) listener(trigger, sequencer);
      sequencer.triggered(trigger, this.pass);
      if (this.pass && trigger.source === "software") this.pass.usesAdc = true;
    });
    adc.action.on(({ action, time, site }) => {
      if (action === "module-reset") for (const sequencer of this.sequencers) sequencer.wasReset(time);
      if (action !== "seq1-reset" && action !== "seq2-reset") return;
      const sequencer = this.sequencer(action === "seq1-reset" ? 1 : 2);
      for (const listener of this.beforeReset) listener(sequencer, time, site);
      sequencer.wasReset(time);
    });
    chip.notModelled.on((use) => this.notModelled.push(use));
  }

  /** The innermost handler under way. */
  get pass(): HandlerLog | undefined {
    return this.handlers.running;
  }

  get outline(): Outline | undefined {
    return this.context.outline();
  }

  sequencer(number: SequencerNumber): Sequencer {
    return this.sequencers[number - 1];
  }

  /** The one that fills a result register. */
  ownerOf(register: number): Sequencer {
    return this.sequencers[this.cascaded || register < BANK ? 0 : 1];
  }

  /** A bit for each result register of a sequencer. */
  bankOf({ number }: Sequencer): number {
    return ((1 << bankSize(number, this.cascaded)) - 1) << ((number - 1) * BANK);
  }

  /** A bit for each result register that has been read from that time on. */
  readSince(time: number): number {
    return this.readTimes.reduce((mask, last, register) => (last >= time ? mask | (1 << register) : mask), 0);
  }

  /** A bit for each result register that is filled in the steady state: lately, or in the second half of the run. */
  steadilyFilled(): number {
    const [seq1, seq2] = this.sequencers;
    if (seq1.ended + seq2.ended < FEW) return this.filled;
    const halfway = ((this.firstSample ?? 0) + Math.max(seq1.endTime, seq2.endTime)) / 2;
    let mask = seq1.live | seq2.live;
    for (let register = 0; register < STATES; register++)
      if (this.context.held(register).stored >= halfway) mask |= 1 << register;
    return mask;
  }

  /** What a register or field holds now. */
  get({ address, field }: Setting): number {
    const word = this.context.peek(address);
    return field ? field.get(word) : word;
  }

  /** Whether the firmware has looked at ADCST since the last start, and the flag is still an earlier sequence's. */
  sawOldFlag({ taken, flag }: Sequencer): boolean {
    return this.context.lastRead(ADC.ADCST.address) > taken.time && this.get(flag) === 1;
  }

  /** Whether a DMA channel takes a sequencer's interrupt as its trigger. */
  feedsDma({ number }: Sequencer): boolean {
    return ONE_TO_SIX.some((channel) => this.get(dmaChannel(channel).MODE.PERINTSEL) === number);
  }

  settings(): AdcSettings {
    const registers = { ADCTRL1: this.get(ADCTRL1), ADCTRL3: this.get(ADCTRL3) };
    return settingsOf(this.context.sysclk(), this.get(SYS.HISPCP.HSPCLK), registers);
  }

  /** Whether the run went on to its end with the firmware past its set-up. Until then it may yet enable what is missing. */
  isSettled(): boolean {
    return this.context.inMainLoop() || this.context.waiting().length > 0;
  }

  /** Whether something that came every `period` seconds, last at `time`, has stopped. */
  isOverdue(time: number, period: number): boolean {
    return this.context.atRest() || this.context.now() - time > 3 * period;
  }

  /** The text of a site's line; empty where there is none. */
  textAt(site: Site): string {
    const place = this.context.place(site);
    return (place && this.context.sourceLine(place.file, place.line)) ?? "";
  }

  /** Each line of the user's files that matches. */
  *linesMatching(pattern: RegExp): Generator<Place> {
    const { files, sourceLine } = this.context;
    for (const file of files)
      for (let line = 1, text = sourceLine(file, 1); text !== undefined; text = sourceLine(file, ++line))
        if (pattern.test(text)) yield { file, line, column: 1 };
  }

  /** ` at main.c:12`, to end a phrase, or nothing where no line did it. */
  at(site: Site = NO_SITE): string {
    const place = this.context.place(site);
    return place ? ` at ${place.file}${place.line ? `:${place.line}` : ""}` : "";
  }
}
