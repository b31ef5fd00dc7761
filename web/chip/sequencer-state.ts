// The sequencers at one moment, as the picture needs them.

import { STATES, sequenceTable } from "../../src/adc/index.ts";
import { adcRegisterAt, resultAt, rowAt, type StoredResult, type Trace } from "../../src/analysis/index.ts";
import type { Register } from "../../src/registers/index.ts";
import { ADC_REGS } from "../../src/registers/index.ts";
import { SAME_INSTANT } from "../timeline/lane.ts";

const { ADCTRL1, ADCTRL2, ADCMAXCONV, ADCASEQSR, ADCST } = ADC_REGS.members;

export interface State {
  readonly pins: readonly number[];
  readonly registers: readonly number[];
  /** Whether the run ever reaches it. */
  readonly used: boolean;
  readonly pointedAt: boolean;
  readonly stage: "sampling" | "converting" | undefined;
}

export interface Bank {
  readonly name: string;
  readonly summary: string;
  readonly states: readonly State[];
}

export interface SequencerState {
  readonly banks: readonly Bank[];
  readonly results: readonly (StoredResult | undefined)[];
}

const reached = new WeakMap<Trace, Set<number>>();

function statesReached(trace: Trace): Set<number> {
  const states = reached.get(trace) ?? new Set([...trace.windows.values()].flatMap(({ state }) => [...new Set(state)]));
  reached.set(trace, states);
  return states;
}

/** A state is converting from the close of its window until its last result lands. */
function stagesAt(trace: Trace, time: number): Map<number, State["stage"]> {
  const stages = new Map<number, State["stage"]>();
  for (const track of trace.results.values()) {
    const next = rowAt(track.time, time) + 1;
    for (let row = next; track.sampled[row] < time; row++) stages.set(track.state[row], "converting");
  }
  for (const track of trace.windows.values()) {
    const row = rowAt(track.time, time);
    if (time <= track.closed[row] + 2 * SAME_INSTANT) stages.set(track.state[row], "sampling");
  }
  return stages;
}

export function sequencerAt(trace: Trace, cursor: number): SequencerState {
  const time = cursor + SAME_INSTANT;
  const read = (register: Register): number => adcRegisterAt(trace, register, time);
  const values = Object.fromEntries(Object.entries<Register>(ADC_REGS.members).map(([name, r]) => [name, read(r)]));
  const cascaded = ADCTRL1.fields.SEQ_CASC.isSet(read(ADCTRL1));
  const stages = stagesAt(trace, time);

  const bank = (n: 1 | 2): Bank => {
    const pointer = ADCASEQSR.fields[`SEQ${n}_STATE`].get(read(ADCASEQSR));
    const states = Array.from({ length: cascaded ? STATES : STATES / 2 }, (_, position): State => {
      const rows = sequenceTable({ ...values, ADCMAXCONV: 0 }, n, position);
      return {
        pins: rows.map((row) => row.pin),
        registers: rows.map((row) => row.register),
        used: statesReached(trace).has(rows[0].state),
        pointedAt: position === pointer,
        stage: stages.get(rows[0].state),
      };
    });
    const summary = [
      ADCST.fields[`SEQ${n}_BSY`].isSet(read(ADCST))
        ? `busy, SEQ_CNTR = ${ADCASEQSR.fields.SEQ_CNTR.get(read(ADCASEQSR))}`
        : "idle",
      ADCTRL2.fields[`SOC_SEQ${n}`].isSet(read(ADCTRL2)) && "a start is waiting",
      `MAX_CONV${n} = ${ADCMAXCONV.fields[`MAX_CONV${n}`].get(read(ADCMAXCONV))}`,
    ];
    return { name: cascaded ? "Cascaded sequencer" : `SEQ${n}`, summary: summary.filter(Boolean).join(" · "), states };
  };

  return {
    banks: cascaded ? [bank(1)] : [bank(1), bank(2)],
    results: Array.from({ length: STATES }, (_, register) => resultAt(trace, register, time)),
  };
}
