// Uninterrupted and start-stop autosequencing (SPRU812A, 1.3). `runUntil` goes round the flow chart of Figure 1-6:
//
//   A SOC trigger arrives                    `arbitrate`
//   MAX_CONVn is loaded into SEQ_CNTR        `start`
//   A conversion begins                      `openWindow`, `closeWindow`
//   Its result is written into ADCRESULTn    `store`
//   All are complete: set INT_SEQn           `endSequence`
//   Stop, or with CONT_RUN go on             `continueRun`
//
// On a rising edge of ADCCLK, a result that is due is stored first. Then the sampling side takes its one step. Edges on
// which nothing happens are never visited.

import type { AdcEvents, AdcSettings, Conversion, SampleWindow, Timebase } from "../../core/index.ts";
import { NEVER } from "../../core/index.ts";
import type { AnalogCore } from "../analog/analog-core.ts";
import type { AdcClock } from "../clock-prescaler.ts";
import { firstClaim, mayGoOn, winnerAt } from "./arbiter.ts";
import { EndOfSequence } from "./end-of-sequence.ts";
import { Pipeline, type Stage } from "./result-pipeline.ts";
import { RunningSequence } from "./running-sequence.ts";
import { CONVERSION_LATENCY, GRANT_TO_WINDOW, stepPitch } from "./sampling-modes.ts";
import { Sequencer } from "./seq1-seq2.ts";

/** `held` is between windows under a debugger halt; `draining` is after the last window of a run. */
type Phase = "free" | "between-windows" | "sampling" | "held" | "draining";

/** What a debugger halt keeps from starting (SUSMOD 1 and 2). */
export type Hold = "nothing" | "sequences" | "windows";

export class Autosequencer {
  readonly seq1: Sequencer = new Sequencer(1);
  readonly seq2: Sequencer = new Sequencer(2);
  readonly sequence: RunningSequence;
  readonly pipeline: Pipeline;
  readonly end: EndOfSequence;
  /** SEQ_CNTR. */
  counter: number = 0;
  hasSampled: boolean = false;
  hold: Hold = "nothing";
  phase: Phase = "free";
  /** When the sampling side takes its next step, and when the window after the latest one opens. */
  stepEdge: number = NEVER;
  nextOpening: number = NEVER;
  protected conversions: number = 0;
  private readonly window: SampleWindow = { time: 0, open: false, sequencer: 1, state: 0, pin: 0, simultaneous: false };

  /** `channels` is CONV00 to CONV15, and is read as each window opens. So is `settings`. */
  constructor(
    public settings: AdcSettings,
    channels: Uint8Array,
    readonly clock: AdcClock,
    readonly analog: AnalogCore,
    protected readonly timebase: Timebase,
    protected readonly events: AdcEvents,
  ) {
    this.sequence = new RunningSequence(this.seq1, channels, settings);
    this.pipeline = new Pipeline(settings);
    this.end = new EndOfSequence(timebase, events);
  }

  get free(): boolean {
    return this.phase === "free";
  }

  /** SEQ1 is running continuously, and will keep the converter until something is done to the module. */
  get runsOn(): boolean {
    return this.seq1.busy && this.settings.continuous && this.hold === "nothing" && this.phase !== "draining";
  }

  /** The next cycle at which anything happens. */
  get nextCycle(): number {
    return Math.min(this.end.flagCycle, this.clock.cycleOf(Math.min(this.stepEdge, this.pipeline.oldest.due)));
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
      else if (this.phase === "between-windows") this.openWindow(edge);
      else this.start(edge);
    }
  }

  /** After a request was made or withdrawn in the cycle `now`. */
  arbitrate(now: number): void {
    if (!this.free) return;
    this.planStart(this.seq1.waiting || this.seq2.waiting ? this.clock.nextEdge(now) : NEVER);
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

  private planStart(earliest: number): void {
    this.stepEdge = this.hold === "nothing" ? firstClaim(this.seq1, this.seq2, earliest) : NEVER;
  }

  private start(edge: number): void {
    const winner = winnerAt(this.seq1, this.seq2, edge, this.settings.continuous);
    if (winner === undefined) {
      this.planStart(edge + 1);
      return;
    }
    const requested = winner.requestEdge <= edge;
    if (requested) winner.triggered = winner.requested;
    this.sequence.begin(winner, !requested, edge, this.settings);
    winner.busy = true;
    winner.displaced = false;
    winner.state = winner.pointer;
    this.counter = winner.maxConv;
    this.phase = "between-windows";
    this.stepEdge = edge + GRANT_TO_WINDOW;
  }

  protected openWindow(edge: number): void {
    if (this.sequence.left === 0 && !this.continueRun(edge)) return;
    if (this.hold === "windows") {
      this.phase = "held";
      this.stepEdge = NEVER;
      return;
    }
    const { settings } = this;
    this.sequence.nextState(settings);
    this.phase = "sampling";
    this.stepEdge = edge + settings.acqPs + 1;
    this.nextOpening = edge + stepPitch(settings);
    if (this.events.window.heard) this.announceWindow(true, this.clock.cycleOf(edge));
  }

  private closeWindow(edge: number): void {
    const { sequence } = this;
    const cycle = this.clock.cycleOf(edge);
    const sampled = this.timebase.seconds(cycle);
    if (!this.hasSampled) {
      this.hasSampled = true;
      this.events.firstSample.emit({ time: sampled });
    }
    if (this.events.window.heard) this.announceWindow(false, cycle);
    for (let half = 0; half < (sequence.settings.simultaneous ? 2 : 1); half++) {
      const { conversion } = this.pipeline.enter(edge + CONVERSION_LATENCY + half);
      sequence.describe(conversion, half, sampled);
      this.analog.sample(conversion);
    }
    const last = this.pipeline.newest;
    last.state = sequence.owner.pointer;
    last.counter = Math.max(sequence.left - 1, 0);
    last.endsSequence = sequence.left === 0;
    this.phase = "between-windows";
    this.stepEdge = this.nextOpening;
  }

  protected store(stage: Stage, now: number): void {
    const { owner } = this.sequence;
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
      this.planStart(edge);
    }
    this.endSequence(conversion, cycle, now);
  }

  protected endSequence(last: Conversion, cycle: number, now: number): void {
    const { end } = this;
    end.reach(last, cycle, this.sequence.owner.interrupt, this.settings);
    if (end.flagCycle <= now) end.raiseFlag();
  }

  /**
   * Continuous mode leaves no gap, so it decides to go on while the last conversion is still in flight. That
   * conversion then takes the outcome with it to the visible registers.
   */
  protected continueRun(edge: number): boolean {
    const { sequence, seq1, settings } = this;
    const { owner } = sequence;
    const last = this.pipeline.newest;
    const wanted = settings.continuous && (owner === seq1 || !settings.cascaded);
    // Only continuous mode returns to the first state. A stopped sequencer keeps its place (Example 1-4).
    if (wanted) sequence.rewindUnlessOverridden(settings);
    const kept = wanted && this.hold === "nothing" && mayGoOn(owner, seq1, edge);
    if (kept) {
      sequence.begin(owner, true, edge, settings);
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

  protected announceResult(conversion: Conversion, cycle: number): void {
    conversion.serial = ++this.conversions;
    conversion.stored = this.timebase.seconds(cycle);
    this.end.countResult(conversion.register);
    this.events.conversion.emit(conversion);
  }

  private announceWindow(open: boolean, cycle: number): void {
    const { window, sequence } = this;
    window.time = this.timebase.seconds(cycle);
    window.open = open;
    window.sequencer = sequence.owner.number;
    window.state = sequence.state;
    window.pin = sequence.pin;
    window.simultaneous = sequence.settings.simultaneous;
    this.events.window.emit(window);
  }
}
