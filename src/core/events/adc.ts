// What the ADC tells its listeners. Times are seconds; pins are channel numbers.

import { Channel } from "../channel.ts";
import type { Site } from "../source.ts";

/** The cascaded sequencer is 1. */
export type SequencerNumber = 1 | 2;

export type TriggerSource = "software" | "external" | `epwm${number}.soca` | `epwm${number}.socb`;

/** Never changed in place, so comparing identity shows whether anything differs. */
export interface AdcSettings {
  readonly sysclk: number;
  readonly hspclk: number;
  readonly adcclk: number;
  readonly hispcp: number;
  readonly adcclkps: number;
  readonly cps: number;
  readonly acqPs: number;
  /** Length of the acquisition window. */
  readonly window: number;
  readonly cascaded: boolean;
  readonly simultaneous: boolean;
  readonly continuous: boolean;
  readonly override: boolean;
}

/** The analog core at a sampling instant. `off` includes the reserved power codes. */
export type PowerState = "ready" | "off" | "reference-settling" | "core-settling";

export interface Conversion {
  /** Counts conversions from 1; 0 in a result register that nothing has filled. */
  serial: number;
  /** Counts sequences of both sequencers from 1. */
  sequence: number;
  sequencer: SequencerNumber;
  /** Position in the sequence, from 0. Both halves of a pair share it. */
  step: number;
  /** Whether the sequence followed on by CONT_RUN and not from a trigger. */
  continued: boolean;
  /** The n of CONVn. */
  state: number;
  pin: number;
  register: number;
  /** The trigger that started the sequence or, in continuous mode, the run. */
  triggered: number;
  /** From the trigger to `sampled`. A continued sequence counts from where a trigger would have had to be. */
  delay: number;
  sampled: number;
  stored: number;
  /** The signal on the pin at `sampled`. */
  volts: number;
  code: number;
  power: PowerState;
  /**
   * How far, in codes, the held voltage still was from settling. Leakage and the lag of the pin's own RC filter are
   * not part of it, since no window cures them. 0 for an open pin, and for one without an input circuit.
   */
  settlingError: number;
  /** The pin that the same sample-and-hold took before this one, or -1. */
  previousPin: number;
  settings: AdcSettings;
}

/**
 * A stretch of a continuous run that repeats the lap of conversions before it, and is followed by another. It stands
 * for their `conversion` and `sequenceEnd` events, and comes only if nobody hears those in full.
 */
export interface Laps {
  /** One lap has this many conversions, with these pins and result registers. */
  readonly length: number;
  readonly pins: Uint8Array;
  readonly registers: Uint8Array;
  /** By pin and by register: its places in the lap. */
  readonly placesOfPin: readonly (readonly number[])[];
  readonly placesOfRegister: readonly (readonly number[])[];
  /** Of all the laps: how many conversions, and the instant, voltage and code of each. */
  readonly conversions: number;
  readonly sampled: Float64Array;
  readonly volts: Float64Array;
  readonly codes: Uint16Array;
  /** How many sequences of SEQ1 ended, and how many of those were due to set the flag. */
  readonly sequences: number;
  readonly flagged: number;
}

/** Stands for the `resultRead` events of DMA bursts that repeat the one before, if nobody hears those in full. */
export interface RepeatedReads {
  readonly firstRegister: number;
  readonly registers: number;
  readonly times: number;
}

export interface Trigger {
  time: number;
  source: TriggerSource;
  sequencer: SequencerNumber;
  /** `pending` waits behind a running sequence; `lost` found the SOC bit set; `reset` met RST_SEQn. */
  outcome: "started" | "pending" | "lost" | "reset";
  /** Of a software trigger. */
  site: Site;
}

/** A hardware trigger that no sequencer was enabled, or clocked, to take. */
export interface IgnoredTrigger {
  time: number;
  source: TriggerSource;
}

/** Sent as the flag is due to rise, just after the last result. */
export interface SequenceEnd {
  time: number;
  sequence: number;
  sequencer: SequencerNumber;
  /** The results are `results` registers from `firstRegister` on, wrapping within the bank. */
  firstRegister: number;
  results: number;
  /** What became of INT_SEQn. `skipped` is every other end with INT_MOD_SEQn set. */
  flag: "set" | "already-set" | "skipped";
  interruptEnabled: boolean;
}

export interface ResultRead {
  time: number;
  register: number;
  /** 1 to 6, or 0 for the CPU. */
  dmaChannel: number;
  site: Site;
  /** What the register holds. */
  conversion: Readonly<Conversion>;
}

export interface AdcAction {
  time: number;
  action: "module-reset" | "calibration" | "reference-read" | "seq1-reset" | "seq2-reset";
  site: Site;
}

export interface SampleWindow {
  time: number;
  /** False as the window closes, which is the sampling instant unless a reset cut it short. */
  open: boolean;
  sequencer: SequencerNumber;
  state: number;
  /** In simultaneous mode the A pin; the B pin is 8 above it. */
  pin: number;
  simultaneous: boolean;
}

/** The registers that hardware changes. */
export interface AdcStatus {
  time: number;
  ADCTRL2: number;
  ADCASEQSR: number;
  ADCST: number;
}

/**
 * The ADC catches up lazily, so its events can arrive after later ones from the rest of the chip. They are in order
 * among themselves. Listening to `window` or `status` makes it keep step, and then every event is in time order.
 */
export class AdcEvents {
  readonly trigger: Channel<Trigger> = new Channel("trigger");
  readonly ignoredTrigger: Channel<IgnoredTrigger> = new Channel();
  /** Once, at the first sampling instant. It is never late, and comes before any input is evaluated. */
  readonly firstSample: Channel<{ time: number }> = new Channel();
  /** As a result is stored. */
  readonly conversion: Channel<Conversion> = new Channel("conversion");
  readonly sequenceEnd: Channel<SequenceEnd> = new Channel("sequenceEnd");
  readonly resultRead: Channel<ResultRead> = new Channel("resultRead");
  readonly laps: Channel<Laps> = new Channel("laps");
  readonly repeatedReads: Channel<RepeatedReads> = new Channel();
  readonly action: Channel<AdcAction> = new Channel();
  readonly window: Channel<SampleWindow> = new Channel();
  readonly status: Channel<AdcStatus> = new Channel();
}
