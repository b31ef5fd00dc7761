// The chip at one moment of a trace.

import type { Place } from "../../core/index.ts";
import type { Register } from "../../registers/index.ts";
import { ADC_REGS, registerAt } from "../../registers/index.ts";
import { adcAddress } from "./register-log.ts";
import { rowAt, type Trace } from "./trace.ts";

export interface StoredResult {
  readonly code: number;
  readonly pin: number;
  readonly state: number;
  readonly sampled: number;
  readonly stored: number;
}

/** The ADC's registers as they read; other peripherals' as firmware last wrote them, or 0. */
export function wordAt(trace: Trace, address: number, time: number): number {
  const track = trace.registers.get(address);
  return track?.value[rowAt(track.time, time)] ?? 0;
}

export function adcRegisterAt(trace: Trace, register: Register, time: number): number {
  return wordAt(trace, adcAddress(register), time);
}

/** What a result register holds, unless nothing has filled it since the last module reset. */
export function resultAt(trace: Trace, register: number, time: number): StoredResult | undefined {
  const track = trace.results.get(register);
  const row = track ? rowAt(track.time, time) : -1;
  if (!track || row < 0) return undefined;
  // Only a module reset leaves a row under a result register's address.
  const resets = trace.registers.get(adcAddress(ADC_REGS.members.ADCASEQSR) + 1)?.time;
  if (resets && resets[rowAt(resets, time)] > track.time[row]) return undefined;
  const { code, pin, state, sampled } = track;
  return { code: code[row], pin: pin[row], state: state[row], sampled: sampled[row], stored: track.time[row] };
}

/**
 * The last write to `AdcRegs.ADCTRL1.CPS`. It has no place if it came from outside the firmware's text. `since` is the
 * first of the writes in a row from that place.
 */
export function writeAt(trace: Trace, path: string, time: number): { place?: Place; since: number } | undefined {
  const track = trace.writers.get(path);
  const row = track ? rowAt(track.time, time) : -1;
  return track && row >= 0 ? { place: trace.places.get(track.site[row]), since: track.time[row] } : undefined;
}

/** The registers that the trace holds values of, by the name of their frame. */
export function tracedRegisters(trace: Trace): Map<string, Set<number>> {
  const frames = new Map<string, Set<number>>();
  for (const word of trace.registers.keys()) {
    const located = registerAt(word);
    if (!located) continue;
    const [frame] = located.path.split(".");
    frames.set(frame, (frames.get(frame) ?? new Set()).add(located.address));
  }
  return frames;
}
