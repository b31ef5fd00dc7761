// The autoconversion sequencer (SPRU812A, 1.2): arbitration, uninterrupted and start-stop sequences (1.3), and the
// sequencer override (1.7).
//
// On a rising edge of ADCCLK, a result that is due is stored first. Then the sampling side takes its one step: it
// grants the converter, opens a window or closes one. Edges on which nothing happens are never visited.

import type { AdcEvents, AdcSettings, Conversion, SampleWindow, Timebase } from "../core/index.ts";
import { NEVER } from "../core/index.ts";
import type { AnalogCore } from "./analog/analog-core.ts";
import type { AdcClock } from "./clock.ts";
import { EndOfSequence } from "./end-of-sequence.ts";
import { Pipeline, type Stage } from "./pipeline.ts";
import { bankSize, GROUP_PINS, resultPosition, selectedPin } from "./sequence-table.ts";
import { Sequencer } from "./sequencer.ts";
import {
  CONVERSION_LATENCY,
  FLAG_DELAY_CYCLES,
  GRANT_TO_WINDOW,
  stepPitch,
  TRIGGER_DELAY,
  triggerSpacing,
} from "./timing.ts";

/** `held` is between windows under a debugger halt; `draining` is after the last window of a run. */
type Phase = "free" | "between-windows" | "sampling" | "held" | "draining";

/** What a debugger halt keeps from starting (SUSMOD 1 and 2). */
export type Hold = "nothing" | "sequences" | "windows";

/** Edges from the opening of a window to its last result, at most. */
const LONGEST_STEP = 16 + CONVERSION_LATENCY + 1;
const SHORTEST_PITCH = stepPitch({ acqPs: 0, simultaneous: false });

export class Autosequencer {
  readonly seq1: Sequencer = new Sequencer(1);
  readonly seq2: Sequencer = new Sequencer(2);
  readonly pipeline: Pipeline;
  readonly end: EndOfSequence;
  /** SEQ_CNTR. */
  counter: number = 0;
  hasSampled: boolean = false;
  private hold: Hold = "nothing";
  private phase: Phase = "free";
  /** When the sampling side takes its next step. */
  private stepEdge: number = NEVER;
  private conversions: number = 0;

  // The sequence that has the converter, or had it last.
  private owner: Sequencer = this.seq1;
  private sequence: number = 0;
  private continued: boolean = false;
  private size: number = 0;
  private steps: number = 0;
  private opened: number = 0;
  /** The time from which its delays count. */
  private origin: number = 0;

  // The latest window.
  private windowSettings: AdcSettings;
  private windowPointer: number = 0;
  private windowPin: number = 0;
  private nextOpening: number = NEVER;
  private readonly windowEvent: SampleWindow = {
    time: 0,
    open: false,
    sequencer: 1,
    state: 0,
    pin: 0,
    simultaneous: false,
  };

  /** `channels` is CONV00 to CONV15, and is read as each window opens. So is `settings`. */
  constructor(
    public settings: AdcSettings,
    private readonly channels: Uint8Array,
    private readonly clock: AdcClock,
    private readonly analog: AnalogCore,
    private readonly timebase: Timebase,
    private readonly events: AdcEvents,
    private readonly shortcuts: boolean,
  ) {
    this.windowSettings = settings;
    this.pipeline = new Pipeline(settings);
    this.end = new EndOfSequence(timebase, events);
  }

  get free(): boolean {
    return this.phase === "free";
  }

  /** The next cycle at which anything happens. */
  get nextCycle(): number {
    return Math.min(this.end.flagCycle, this.clock.cycleOf(Math.min(this.stepEdge, this.pipeline.oldest.due)));
  }

  /** No flag rises and no busy bit changes before this cycle. */
  get nextStatusCycle(): number {
    return Math.min(this.end.flagCycle, this.clock.cycleOf(this.free ? this.stepEdge : this.nextEnd()));
  }

  /** The next cycle at which an interrupt line could pulse, if nothing is written or triggered meanwhile. */
  get nextPulseCycle(): number {
    if (this.end.armed) return this.end.flagCycle;
    const { seq1, seq2 } = this;
    const starved = seq1.busy && this.settings.continuous && this.hold === "nothing" && this.phase !== "draining";
    const possible =
      (seq1.interrupt.armed && (seq1.busy || seq1.waiting)) ||
      (seq2.interrupt.armed && (seq2.busy || (seq2.waiting && !starved)));
    return possible ? this.clock.cycleOf(this.nextEnd()) + FLAG_DELAY_CYCLES : NEVER;
  }

  /** In a continuous run: a cycle before which a result register keeps its value and no sequence ends. */
  keptUntil(register: number): number {
    const { due, conversion } = this.pipeline.oldest;
    if (due === NEVER || !this.canStream || this.settings.simultaneous) return 0;
    const ahead = register >= conversion.register ? register - conversion.register : 0;
    const beforeEnd = conversion.sequence === this.sequence ? this.steps - 1 - conversion.step : 0;
    return Math.min(this.end.flagCycle, this.clock.cycleOf(due + SHORTEST_PITCH * Math.min(ahead, beforeEnd)));
  }

  /** Does everything up to and including the cycle `now`. */
  runUntil(now: number): void {
    const { pipeline, end } = this;
    const limit = this.clock.nextEdge(now);
    if (end.flagCycle <= now) end.raiseFlag();
    for (;;) {
      const stage = pipeline.oldest;
      const edge = this.stepEdge;
      if (stage.due <= edge) {
        if (stage.due >= limit) return;
        this.store(stage, now);
      } else if (edge >= limit) return;
      else if (this.phase === "sampling") this.closeWindow(edge);
      else if (this.phase !== "between-windows") this.grant(edge);
      else if (limit - edge > LONGEST_STEP && this.canStream) this.stream(limit, now);
      else this.openWindow(edge);
    }
  }

  /** After a request was made or withdrawn in the cycle `now`. */
  arbitrate(now: number): void {
    if (!this.free) return;
    this.planGrant(this.seq1.waiting || this.seq2.waiting ? this.clock.nextEdge(now) : NEVER);
  }

  setHold(hold: Hold, now: number): void {
    this.hold = hold;
    if (this.phase === "held" && hold !== "windows") {
      this.phase = "between-windows";
      this.stepEdge = this.clock.nextEdge(now);
    }
    this.arbitrate(now);
  }

  /** RST_SEQn: conversions in flight are dropped, and their sequence never ends. */
  reset(sequencer: Sequencer, now: number): void {
    if (sequencer.busy) {
      if (this.phase === "sampling") this.announceWindow(false, now);
      this.pipeline.flush();
      this.end.abandon();
      this.counter = 0;
      this.phase = "free";
    }
    sequencer.reset();
    this.arbitrate(now);
  }

  private planGrant(earliest: number): void {
    const { seq1, seq2 } = this;
    const wanted = seq1.displaced || seq2.displaced ? earliest : Math.min(seq1.requestEdge, seq2.requestEdge);
    this.stepEdge = this.hold === "nothing" ? Math.max(earliest, wanted) : NEVER;
  }

  /** The converter changes hands only between sequences, and SEQ1 comes first. */
  private grant(edge: number): void {
    const { seq1, seq2 } = this;
    if (!this.settings.continuous) seq1.displaced = seq2.displaced = false;
    const winner = seq1.requestEdge <= edge || seq1.displaced ? seq1 : seq2;
    const requested = winner.requestEdge <= edge;
    if (!requested && !winner.displaced) {
      this.planGrant(edge + 1);
      return;
    }
    if (requested) winner.triggered = winner.requested;
    this.owner = winner;
    this.beginSequence(!requested, edge);
    winner.busy = true;
    winner.displaced = false;
    winner.state = winner.pointer;
    this.counter = winner.maxConv;
    this.phase = "between-windows";
    this.stepEdge = edge + GRANT_TO_WINDOW;
  }

  /** MAX_CONVn and SEQ_CASC are read here only, so a change affects the next sequence. */
  private beginSequence(continued: boolean, edge: number): void {
    const { owner } = this;
    if (owner.requestEdge <= edge) owner.requestEdge = NEVER;
    this.sequence++;
    this.continued = continued;
    this.size = bankSize(owner.number, this.settings.cascaded);
    this.steps = owner.maxConv + 1;
    this.opened = 0;
    owner.pointer &= this.size - 1;
  }

  /**
   * Continuous mode leaves no gap, so it decides to go on while the last conversion is still in flight. That
   * conversion then takes the outcome with it to the visible registers.
   */
  private continueRun(edge: number): boolean {
    const { owner, seq1, settings } = this;
    const last = this.pipeline.newest;
    const wanted = settings.continuous && (owner === seq1 || !settings.cascaded);
    // Only continuous mode returns to the first state. A stopped sequencer keeps its place (Example 1-4).
    if (wanted && !settings.override) owner.pointer = 0;
    const kept = wanted && this.hold === "nothing" && (owner === seq1 || seq1.requestEdge > edge);
    if (kept) {
      this.beginSequence(true, edge);
      last.counter = owner.maxConv;
    } else {
      owner.displaced = wanted;
      last.freesConverter = true;
      this.phase = "draining";
      this.stepEdge = NEVER;
    }
    last.state = owner.pointer;
    return kept;
  }

  private openWindow(edge: number): void {
    if (this.opened === this.steps && !this.continueRun(edge)) return;
    if (this.hold === "windows") {
      this.phase = "held";
      this.stepEdge = NEVER;
      return;
    }
    const { settings } = this;
    this.selectState();
    this.phase = "sampling";
    this.stepEdge = edge + settings.acqPs + 1;
    this.nextOpening = edge + stepPitch(settings);
    if (this.events.window.heard) this.announceWindow(true, this.clock.cycleOf(edge));
  }

  private selectState(): void {
    const { owner, settings } = this;
    const { pointer } = owner;
    if (this.windowSettings !== settings) this.windowSettings = settings;
    this.windowPointer = pointer;
    this.windowPin = selectedPin(this.channels[owner.base + pointer], settings.simultaneous);
    // The pointer wraps at the end of the bank, not at MAX_CONV (1.7, and the note to Example 2-1).
    owner.pointer = (pointer + 1) & (this.size - 1);
    this.opened++;
    // TI is silent here, but working firmware repeats a bankful of pairs with no reset.
    if (
      settings.simultaneous &&
      2 * this.steps === this.size &&
      owner.pointer === this.steps &&
      this.opened === this.steps
    )
      owner.pointer = 0;
  }

  private markOrigin(sampled: number): void {
    const { window, adcclk } = this.windowSettings;
    this.origin = this.continued ? sampled - window - TRIGGER_DELAY / adcclk : this.owner.triggered;
  }

  /** Where the latest window's first result goes. */
  private get windowRegister(): number {
    return this.owner.base + resultPosition(this.windowPointer, this.size, this.windowSettings.simultaneous);
  }

  /** `half` is 1 for the B pin of a pair. */
  private sample(conversion: Conversion, half: number, sampled: number): void {
    const { owner, windowSettings } = this;
    conversion.sequence = this.sequence;
    conversion.sequencer = owner.number;
    conversion.step = this.opened - 1;
    conversion.continued = this.continued;
    conversion.state = owner.base + this.windowPointer;
    conversion.pin = this.windowPin + half * GROUP_PINS;
    conversion.triggered = owner.triggered;
    conversion.delay = sampled - this.origin;
    conversion.sampled = sampled;
    if (conversion.settings !== windowSettings) conversion.settings = windowSettings;
    this.analog.sample(conversion);
  }

  /** SEQ1 is running continuously, and nothing looks at it between two catch-ups. */
  private get canStream(): boolean {
    return (
      this.settings.continuous &&
      this.owner === this.seq1 &&
      this.hold === "nothing" &&
      this.hasSampled &&
      this.shortcuts &&
      !this.events.window.heard
    );
  }

  /**
   * The shortcut for a continuous run. A conversion that will have been stored before `limit` goes straight to its
   * register, past the pipeline, which cannot be told from outside.
   */
  private stream(limit: number, now: number): void {
    const { pipeline, owner, settings, clock, timebase } = this;
    if (this.opened === this.steps) this.continueRun(this.stepEdge);
    while (pipeline.oldest.due !== NEVER) this.store(pipeline.oldest, now);
    const { period } = clock;
    const pitch = stepPitch(settings);
    const lastHalf = settings.simultaneous ? 1 : 0;
    const lastEdge = limit - 1 - lastHalf - CONVERSION_LATENCY - (settings.acqPs + 1);
    let edge = this.stepEdge;
    for (let closes = clock.cycleOf(edge + settings.acqPs + 1); edge <= lastEdge; closes += pitch * period) {
      this.selectState();
      edge += pitch;
      const sampled = timebase.seconds(closes);
      if (this.opened === 1) this.markOrigin(sampled);
      const register = this.windowRegister;
      for (let half = 0; half <= lastHalf; half++) {
        const conversion = pipeline.results[register + half];
        this.sample(conversion, half, sampled);
        this.announceResult(conversion, closes + (CONVERSION_LATENCY + half) * period);
      }
      if (this.opened < this.steps) continue;
      if (!settings.override) owner.pointer = 0;
      this.beginSequence(true, edge);
      this.endSequence(pipeline.results[register + lastHalf], closes + (CONVERSION_LATENCY + lastHalf) * period, now);
    }
    owner.state = owner.pointer;
    this.counter = this.steps - this.opened - 1;
    this.stepEdge = edge;
  }

  private closeWindow(edge: number): void {
    const { owner, windowSettings: settings } = this;
    const cycle = this.clock.cycleOf(edge);
    const sampled = this.timebase.seconds(cycle);
    if (!this.hasSampled) {
      this.hasSampled = true;
      this.events.firstSample.emit({ time: sampled });
    }
    if (this.events.window.heard) this.announceWindow(false, cycle);
    if (this.opened === 1) this.markOrigin(sampled);
    for (let half = 0; half < (settings.simultaneous ? 2 : 1); half++) {
      const { conversion } = this.pipeline.enter(edge + CONVERSION_LATENCY + half);
      conversion.register = this.windowRegister + half;
      this.sample(conversion, half, sampled);
    }
    const last = this.pipeline.newest;
    const left = this.steps - this.opened;
    last.state = owner.pointer;
    last.counter = left > 0 ? left - 1 : 0;
    last.endsSequence = left === 0;
    this.phase = "between-windows";
    this.stepEdge = this.nextOpening;
  }

  private store(stage: Stage, now: number): void {
    const { owner } = this;
    const edge = stage.due;
    const cycle = this.clock.cycleOf(edge);
    const conversion = this.pipeline.store();
    if (stage.state >= 0) {
      owner.state = stage.state;
      this.counter = stage.counter;
    }
    this.announceResult(conversion, cycle);
    if (!stage.endsSequence) return;
    if (stage.freesConverter) {
      owner.busy = false;
      this.phase = "free";
      this.planGrant(edge);
    }
    this.endSequence(conversion, cycle, now);
  }

  private announceResult(conversion: Conversion, cycle: number): void {
    conversion.serial = ++this.conversions;
    conversion.stored = this.timebase.seconds(cycle);
    this.end.countResult(conversion.register);
    this.events.conversion.emit(conversion);
  }

  private endSequence(last: Conversion, cycle: number, now: number): void {
    const { end } = this;
    end.reach(last, cycle, this.owner.interrupt, this.settings);
    if (end.flagCycle <= now) end.raiseFlag();
  }

  /** No sequence ends before this edge. It is exact unless both sequencers are waiting. */
  private nextEnd(): number {
    const { seq1, seq2, settings } = this;
    if (this.free) {
      const maxConv = Math.min(seq1.waiting ? seq1.maxConv : NEVER, seq2.waiting ? seq2.maxConv : NEVER);
      return this.stepEdge + triggerSpacing(settings, maxConv + 1);
    }
    const inFlight = this.pipeline.nextEnd;
    if (inFlight !== NEVER) return inFlight;
    const sampling = this.phase === "sampling";
    const left = this.steps - this.opened;
    if (left === 0) return this.stepEdge + CONVERSION_LATENCY + (this.windowSettings.simultaneous ? 1 : 0);
    return (sampling ? this.nextOpening : this.stepEdge) + triggerSpacing(settings, left) - GRANT_TO_WINDOW;
  }

  private announceWindow(open: boolean, cycle: number): void {
    const event = this.windowEvent;
    event.time = this.timebase.seconds(cycle);
    event.open = open;
    event.sequencer = this.owner.number;
    event.state = this.owner.base + this.windowPointer;
    event.pin = this.windowPin;
    event.simultaneous = this.windowSettings.simultaneous;
    this.events.window.emit(event);
  }
}
