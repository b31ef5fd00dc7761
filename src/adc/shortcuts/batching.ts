// The shortcuts for a continuous run. A conversion that will have been stored by the end of a catch-up goes straight to
// its register, past the pipeline. In a long catch-up, all but the first and last laps go by as one block.

import type { AdcSettings, Conversion } from "../../core/index.ts";
import { NEVER } from "../../core/index.ts";
import { Autosequencer } from "../sequencer/autoconversion.ts";
import { bankSize } from "../sequencer/channel-select.ts";
import { CONVERSION_LATENCY, stepPitch } from "../sequencer/sampling-modes.ts";
import { BLOCK, LapBuffer } from "./lap-buffer.ts";

/** Edges from the opening of a window to its last result, at most. */
const LONGEST_STEP = 16 + CONVERSION_LATENCY + 1;

/** The fewest sequences after which states, registers and EOS_BUF all come round again. */
function sequencesInLap(steps: number, { override, cascaded }: AdcSettings, everySecond: boolean): number {
  const ring = override ? Math.max(1, bankSize(1, cascaded) / (steps & -steps)) : 1;
  return everySecond ? Math.max(2, ring) : ring;
}

export class BatchingAutosequencer extends Autosequencer {
  /** The cycle that the present catch-up runs to. */
  private now: number = 0;
  private laps: LapBuffer | undefined = undefined;
  /** While the DMA takes sequences in bulk: their codes, and the serial of the first. */
  private tap: Uint16Array | undefined = undefined;
  private firstTapped: number = 0;

  override runUntil(now: number): void {
    this.now = now;
    super.runUntil(now);
  }

  /** Catches up as if each flag were cleared at once. `codes` gets the results from the present sequence's first on. */
  drainUntil(now: number, codes: Uint16Array): void {
    const { results } = this.pipeline;
    const { steps } = this.sequence;
    for (let register = 0; register < steps; register++) codes[register] = results[register].code;
    this.firstTapped = results[steps - 1].serial + 1;
    this.tap = codes;
    this.runUntil(now);
    this.tap = undefined;
  }

  protected override openWindow(edge: number): void {
    const fits = this.settings.continuous && this.clock.cycleOf(edge + LONGEST_STEP) <= this.now;
    if (fits && this.runsOn && this.hasSampled && !this.events.window.heard) this.batch();
    else super.openWindow(edge);
  }

  protected override announceResult(conversion: Conversion, cycle: number): void {
    super.announceResult(conversion, cycle);
    if (this.tap) this.tap[conversion.serial - this.firstTapped] = conversion.code;
  }

  protected override endSequence(last: Conversion, cycle: number, now: number): void {
    super.endSequence(last, cycle, now);
    if (this.tap) this.seq1.interrupt.flag = this.seq1.interrupt.pulsed = false;
  }

  private batch(): void {
    const { pipeline, sequence, seq1, settings, now } = this;
    if (sequence.left === 0) this.continueRun(this.stepEdge);
    while (pipeline.oldest.due !== NEVER) this.store(pipeline.oldest, now);
    const latency = settings.acqPs + 1 + CONVERSION_LATENCY + (settings.simultaneous ? 1 : 0);
    const steps = Math.floor((this.clock.nextEdge(now) - 1 - latency - this.stepEdge) / stepPitch(settings)) + 1;
    this.takeSteps(steps - this.takeLaps(steps));
    seq1.state = seq1.pointer;
    this.counter = sequence.left - 1;
  }

  /** Returns how many of the steps it took. It leaves at least a lap, to fill the registers. */
  private takeLaps(steps: number): number {
    const { sequence, seq1, settings, events, analog } = this;
    const length = seq1.maxConv + 1;
    const sequences = sequencesInLap(length, settings, seq1.interrupt.everySecond);
    const lap = sequences * length;
    const before = sequence.left + lap;
    // The last sequence's flag may be yet to rise, and it takes two ends before it to show the rate.
    const after = Math.max(lap + length, 3 * length);
    const count = Math.floor((steps - before - after) / lap);
    if (count < 1 || events.conversion.heardInFull || events.sequenceEnd.heardInFull) return 0;
    const seen = this.timebase.seconds(this.clock.cycleOf(this.stepEdge));
    if (!analog.isSettled(seen)) return 0;

    this.laps ??= new LapBuffer();
    const { laps } = this;
    this.takeSteps(sequence.left);
    laps.clear();
    this.takeSteps(lap, laps);
    const most = Math.floor(BLOCK / laps.length);
    for (let left = count; left > 0; left -= most) this.repeat(laps, Math.min(left, most), sequences, lap);
    return before + count * lap;
  }

  private repeat(laps: LapBuffer, count: number, sequences: number, steps: number): void {
    const { settings, clock, timebase } = this;
    const { sampled, codes } = laps;
    const pitch = stepPitch(settings);
    const cycles = pitch * clock.period;
    const shift = settings.simultaneous ? 1 : 0;
    const first = clock.cycleOf(this.stepEdge + settings.acqPs + 1);
    const conversions = count * laps.length;
    for (let i = 0; i < conversions; i++) sampled[i] = timebase.seconds(first + (i >> shift) * cycles);
    laps.conversions = conversions;
    laps.sequences = count * sequences;
    laps.flagged = this.seq1.interrupt.everySecond ? laps.sequences / 2 : laps.sequences;
    this.analog.sampleAll(laps);
    this.tap?.set(codes.subarray(0, conversions), this.conversions + 1 - this.firstTapped);
    this.conversions += conversions;
    this.sequence.serial += laps.sequences;
    this.stepEdge += count * steps * pitch;
    this.events.laps.emit(laps);
  }

  /** `pattern` is told the pin and the register of each conversion. */
  private takeSteps(steps: number, pattern?: LapBuffer): void {
    const { pipeline, sequence, seq1, settings, clock, timebase, now } = this;
    const { period } = clock;
    const pitch = stepPitch(settings);
    const lastHalf = settings.simultaneous ? 1 : 0;
    let edge = this.stepEdge;
    let closes = clock.cycleOf(edge + settings.acqPs + 1);
    for (let left = steps; left > 0; left--, closes += pitch * period) {
      sequence.nextState(settings);
      edge += pitch;
      const sampled = timebase.seconds(closes);
      const { register } = sequence;
      for (let half = 0; half <= lastHalf; half++) {
        const conversion = pipeline.results[register + half];
        sequence.describe(conversion, half, sampled);
        this.analog.sample(conversion);
        this.announceResult(conversion, closes + (CONVERSION_LATENCY + half) * period);
        pattern?.add(conversion);
      }
      if (sequence.left > 0) continue;
      sequence.rewindUnlessOverridden(settings);
      sequence.begin(seq1, true, edge, settings);
      this.endSequence(pipeline.results[register + lastHalf], closes + (CONVERSION_LATENCY + lastHalf) * period, now);
    }
    this.stepEdge = edge;
  }
}
