// How long the sequencers can be left alone. Each answer holds if nothing is written or triggered meanwhile. It may be
// too early, which only costs time, but is never too late.

import { NEVER } from "../../core/index.ts";
import type { Autosequencer } from "../sequencer/autoconversion.ts";
import {
  CONVERSION_LATENCY,
  FLAG_DELAY_CYCLES,
  GRANT_TO_WINDOW,
  stepPitch,
  triggerSpacing,
} from "../sequencer/sampling-modes.ts";

const SHORTEST_PITCH = stepPitch({ acqPs: 0, simultaneous: false });

/** No flag rises and no busy bit changes before this cycle. */
export function nextStatusCycle(sequencers: Autosequencer): number {
  const { end, clock, free, stepEdge } = sequencers;
  return Math.min(end.flagCycle, clock.cycleOf(free ? stepEdge : nextEnd(sequencers)));
}

/** No interrupt line pulses before this cycle. */
export function nextPulseCycle(sequencers: Autosequencer): number {
  const { end, clock, seq1, seq2 } = sequencers;
  if (end.armed) return end.flagCycle;
  const possible =
    (seq1.interrupt.armed && (seq1.busy || seq1.waiting)) ||
    (seq2.interrupt.armed && (seq2.busy || (seq2.waiting && !sequencers.runsOn)));
  return possible ? clock.cycleOf(nextEnd(sequencers)) + FLAG_DELAY_CYCLES : NEVER;
}

/** In a continuous run: a cycle before which a result register keeps its value and no sequence ends. */
export function keptUntil(sequencers: Autosequencer, register: number): number {
  const { end, clock, sequence } = sequencers;
  const { due, conversion } = sequencers.pipeline.oldest;
  if (due === NEVER || !sequencers.runsOn || sequencers.settings.simultaneous) return 0;
  const ahead = Math.max(register - conversion.register, 0);
  const beforeEnd = conversion.sequence === sequence.serial ? sequence.steps - 1 - conversion.step : 0;
  return Math.min(end.flagCycle, clock.cycleOf(due + SHORTEST_PITCH * Math.min(ahead, beforeEnd)));
}

/** No sequence ends before this edge. It is exact unless both sequencers are waiting. */
function nextEnd(sequencers: Autosequencer): number {
  const { seq1, seq2, settings, sequence, stepEdge } = sequencers;
  if (sequencers.free) {
    const maxConv = Math.min(seq1.waiting ? seq1.maxConv : NEVER, seq2.waiting ? seq2.maxConv : NEVER);
    return stepEdge + triggerSpacing(settings, maxConv + 1);
  }
  const inFlight = sequencers.pipeline.nextEnd;
  if (inFlight !== NEVER) return inFlight;
  if (sequence.left === 0) return stepEdge + CONVERSION_LATENCY + (sequence.settings.simultaneous ? 1 : 0);
  const opening = sequencers.phase === "sampling" ? sequencers.nextOpening : stepEdge;
  return opening + triggerSpacing(settings, sequence.left) - GRANT_TO_WINDOW;
}
