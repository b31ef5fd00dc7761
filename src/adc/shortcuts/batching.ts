// The shortcut for a continuous run. A conversion that will have been stored by the end of a catch-up goes straight to
// its register, past the pipeline, which cannot be told from outside.

import { NEVER } from "../../core/index.ts";
import { Autosequencer } from "../sequencer/autoconversion.ts";
import { CONVERSION_LATENCY, stepPitch } from "../sequencer/sampling-modes.ts";

/** Edges from the opening of a window to its last result, at most. */
const LONGEST_STEP = 16 + CONVERSION_LATENCY + 1;

export class BatchingAutosequencer extends Autosequencer {
  /** The cycle that the present catch-up runs to. */
  private now: number = 0;

  override runUntil(now: number): void {
    this.now = now;
    super.runUntil(now);
  }

  protected override openWindow(edge: number): void {
    const fits = this.clock.cycleOf(edge + LONGEST_STEP) <= this.now;
    if (fits && this.runsOn && this.hasSampled && !this.events.window.heard) this.batch();
    else super.openWindow(edge);
  }

  private batch(): void {
    const { pipeline, sequence, seq1, settings, clock, timebase, now } = this;
    if (sequence.left === 0) this.continueRun(this.stepEdge);
    while (pipeline.oldest.due !== NEVER) this.store(pipeline.oldest, now);
    const { period } = clock;
    const pitch = stepPitch(settings);
    const lastHalf = settings.simultaneous ? 1 : 0;
    const lastEdge = clock.nextEdge(now) - 1 - lastHalf - CONVERSION_LATENCY - (settings.acqPs + 1);
    let edge = this.stepEdge;
    for (let closes = clock.cycleOf(edge + settings.acqPs + 1); edge <= lastEdge; closes += pitch * period) {
      sequence.nextState(settings);
      edge += pitch;
      const sampled = timebase.seconds(closes);
      const { register } = sequence;
      for (let half = 0; half <= lastHalf; half++) {
        const conversion = pipeline.results[register + half];
        sequence.describe(conversion, half, sampled);
        this.analog.sample(conversion);
        this.announceResult(conversion, closes + (CONVERSION_LATENCY + half) * period);
      }
      if (sequence.left > 0) continue;
      sequence.rewindUnlessOverridden(settings);
      sequence.begin(seq1, true, edge, settings);
      this.endSequence(pipeline.results[register + lastHalf], closes + (CONVERSION_LATENCY + lastHalf) * period, now);
    }
    seq1.state = seq1.pointer;
    this.counter = sequence.left - 1;
    this.stepEdge = edge;
  }
}
