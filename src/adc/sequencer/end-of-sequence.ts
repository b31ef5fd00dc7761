// From the last result of a sequence to its interrupt flag (SPRU812A, 1.3.4).

import type { AdcEvents, AdcSettings, Conversion, SequenceEnd, Timebase } from "../../core/index.ts";
import { NEVER } from "../../core/index.ts";
import { sendsSync } from "../dma-interface.ts";
import { InterruptLogic } from "./interrupt-operation.ts";
import { FLAG_DELAY_CYCLES } from "./sampling-modes.ts";

/** Sequences end at least two cycles apart, so only one flag is ever on its way. */
export class EndOfSequence {
  /** The cycle at which that flag rises; NEVER if there is none. */
  flagCycle: number = NEVER;
  /** Of the sequence whose results are arriving. */
  private firstRegister: number = 0;
  private results: number = 0;
  private interrupt: InterruptLogic = new InterruptLogic();
  private raises: boolean = false;
  private sync: boolean = false;
  private readonly event: SequenceEnd = {
    time: 0,
    sequence: 0,
    sequencer: 1,
    firstRegister: 0,
    results: 0,
    flag: "set",
    interruptEnabled: false,
  };

  constructor(
    private readonly timebase: Timebase,
    private readonly events: AdcEvents,
  ) {}

  /** Whether the flag on its way could pulse an interrupt line. */
  get armed(): boolean {
    return this.flagCycle !== NEVER && this.interrupt.armed;
  }

  /** The serial of the last sequence to end. */
  get sequence(): number {
    return this.event.sequence;
  }

  countResult(register: number): void {
    if (this.results++ === 0) this.firstRegister = register;
  }

  /** The sequence was cut short, and has no end. */
  abandon(): void {
    this.results = 0;
  }

  /** `last` was stored at `cycle`. */
  reach(last: Conversion, cycle: number, interrupt: InterruptLogic, settings: AdcSettings): void {
    const { event } = this;
    event.sequence = last.sequence;
    event.sequencer = last.sequencer;
    event.firstRegister = this.firstRegister;
    event.results = this.results;
    this.results = 0;
    this.flagCycle = cycle + FLAG_DELAY_CYCLES;
    this.interrupt = interrupt;
    this.raises = interrupt.countEnd();
    this.sync = sendsSync(this.firstRegister, settings);
  }

  raiseFlag(): void {
    const { event, interrupt, flagCycle } = this;
    this.flagCycle = NEVER;
    event.flag = this.raises ? interrupt.raise(this.sync) : "skipped";
    if (!this.events.sequenceEnd.heard) return;
    event.time = this.timebase.seconds(flagCycle);
    event.interruptEnabled = interrupt.enabled;
    this.events.sequenceEnd.emit(event);
  }
}
