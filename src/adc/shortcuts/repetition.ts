// Whether SEQ1 does nothing but fill the same registers again and again, so that the DMA can take sequences in bulk.

import { NEVER } from "../../core/index.ts";
import type { Autosequencer } from "../sequencer/autoconversion.ts";
import { bankSize } from "../sequencer/channel-select.ts";
import { stepPitch } from "../sequencer/sampling-modes.ts";
import { nextStatusCycle } from "./forecast.ts";

export const MOST_DRAINED = 4096;
/** Sequences that go the plain way before and after, so that listeners have heard all that there is to hear. */
const PLAIN_BEFORE = 3;
const PLAIN_AFTER = 2;

export interface Repetition {
  /** How many may be taken. */
  readonly sequences: number;
  /** Of each, from ADCRESULT0 on. */
  readonly results: number;
  /** Cycles from one result to the next, and since the last sequence's last. */
  readonly spacing: number;
  readonly sinceEnd: number;
}

export function sequenceCycles({ seq1, settings, clock }: Autosequencer): number {
  return (seq1.maxConv + 1) * stepPitch(settings) * clock.period;
}

/** Nothing has been done to the module for `quiet` cycles, and nothing will be for `room` more. */
export function sequencesToDrain(sequencers: Autosequencer, quiet: number, room: number): number {
  const cycles = sequenceCycles(sequencers);
  const most = Math.floor(MOST_DRAINED / (sequencers.seq1.maxConv + 1)) - 1;
  return quiet < PLAIN_BEFORE * cycles ? 0 : Math.min(Math.floor(room / cycles) - PLAIN_AFTER, most);
}

export function repetitionOf(sequencers: Autosequencer, sequences: number, now: number): Repetition | undefined {
  const { settings, seq1, pipeline, end } = sequencers;
  const results = seq1.maxConv + 1;
  if (!sequencers.runsOn || settings.simultaneous || sequencers.sequence.steps !== results) return undefined;
  if (!seq1.interrupt.armed || seq1.interrupt.everySecond || end.flagCycle !== NEVER) return undefined;
  const size = bankSize(1, settings.cascaded);
  if (settings.override ? results !== size : results > size) return undefined;
  const cycles = sequenceCycles(sequencers);
  // The last sequence must have been like those to come: from ADCRESULT0 on, and not the first of the run.
  const { step, continued, sequence, sampled } = pipeline.results[results - 1];
  const isLatest = sequence === end.sequence && step === results - 1;
  if (!isLatest || !continued || !sequencers.analog.isSettled(sampled - cycles / settings.sysclk)) return undefined;
  return { sequences, results, spacing: cycles / results, sinceEnd: now + cycles - nextStatusCycle(sequencers) };
}
