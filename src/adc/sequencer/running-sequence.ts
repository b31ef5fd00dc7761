// The sequence that has the converter, or had it last: its walk through the states (SPRU812A, 1.2), and the sequencer
// override (1.7).

import type { AdcSettings, Conversion } from "../../core/index.ts";
import { NEVER } from "../../core/index.ts";
import { bankSize, GROUP_PINS, nextPointer, resultPosition, selectedPin } from "./channel-select.ts";
import { TRIGGER_DELAY } from "./sampling-modes.ts";
import type { Sequencer } from "./seq1-seq2.ts";

export class RunningSequence {
  /** Counts the sequences of both sequencers from 1. */
  serial: number = 0;
  /** Its steps, and those whose windows have yet to open. */
  steps: number = 0;
  left: number = 0;
  /** Of the latest window: the n of its CONVn, its pin and its result register. Of a pair, those of the A half. */
  state: number = 0;
  pin: number = 0;
  register: number = 0;
  private continued: boolean = false;
  private size: number = 0;
  /** The time from which its delays count. */
  private origin: number = Number.NaN;

  /** `settings` are those at the latest window's opening. */
  constructor(
    public owner: Sequencer,
    private readonly channels: Uint8Array,
    public settings: AdcSettings,
  ) {}

  /** Takes the SOC bit. MAX_CONVn and SEQ_CASC are read here only, so a change affects the next sequence. */
  begin(owner: Sequencer, continued: boolean, edge: number, { cascaded }: AdcSettings): void {
    if (owner.requestEdge <= edge) owner.requestEdge = NEVER;
    this.owner = owner;
    this.serial++;
    this.continued = continued;
    this.size = bankSize(owner.number, cascaded);
    this.steps = owner.maxConv + 1;
    this.left = this.steps;
    owner.pointer &= this.size - 1;
  }

  /** Between the sequences of a continuous run. With SEQ_OVRD the results form a ring instead. */
  rewindUnlessOverridden({ override }: AdcSettings): void {
    if (!override) this.owner.pointer = 0;
  }

  /** As a window opens. */
  nextState(settings: AdcSettings): void {
    const { owner, size } = this;
    const { pointer, base } = owner;
    const { simultaneous } = settings;
    if (this.settings !== settings) this.settings = settings;
    this.state = base + pointer;
    this.pin = selectedPin(this.channels[base + pointer], simultaneous);
    this.register = base + resultPosition(pointer, size, simultaneous);
    this.left--;
    owner.pointer = nextPointer(pointer, size, simultaneous);
  }

  /** Fills in the digital side of the latest window's conversion. `half` is 1 for the B pin of a pair. */
  describe(conversion: Conversion, half: number, sampled: number): void {
    const { owner, settings, continued } = this;
    const step = this.steps - this.left - 1;
    if (step === 0) {
      this.origin = continued ? sampled - settings.window - TRIGGER_DELAY / settings.adcclk : owner.triggered;
    }
    conversion.sequence = this.serial;
    conversion.sequencer = owner.number;
    conversion.step = step;
    conversion.continued = continued;
    conversion.state = this.state;
    conversion.pin = this.pin + half * GROUP_PINS;
    conversion.register = this.register + half;
    conversion.triggered = owner.triggered;
    conversion.delay = sampled - this.origin;
    conversion.sampled = sampled;
    if (conversion.settings !== settings) conversion.settings = settings;
  }
}
