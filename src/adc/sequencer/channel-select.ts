// Which pin a state samples, and which register gets the result (SPRU812A, 1.2 and 1.3).

import type { SequencerNumber } from "../../core/index.ts";
import { ADCMAXCONV, ADCTRL1, ADCTRL3, type AdcRegisterValues, CHANNEL_SELECTS, STATES } from "../registers.ts";
import { resultStored, type StepShape, samplingInstant } from "./sampling-modes.ts";

/** Pins in each of the groups A and B. */
export const GROUP_PINS = 8;

/** The states, and the result registers, that a sequencer has. */
export function bankSize(sequencer: SequencerNumber, cascaded: boolean): number {
  return cascaded && sequencer === 1 ? STATES : STATES / 2;
}

export function firstState(sequencer: SequencerNumber): number {
  return sequencer === 1 ? 0 : STATES / 2;
}

/** The pin that a CONVnn value selects; of a pair, the A pin. */
export function selectedPin(channel: number, simultaneous: boolean): number {
  return simultaneous ? channel % GROUP_PINS : channel;
}

/** Where in its bank a state's result goes; of a pair, the A result. It never depends on the pin. */
export function resultPosition(pointer: number, size: number, simultaneous: boolean): number {
  return simultaneous ? (2 * pointer) & (size - 1) : pointer;
}

/**
 * The state wraps at the end of the bank, not at MAX_CONV (1.7, and the note to Example 2-1). That pairs also wrap with
 * their results, after half the states, is assumed.
 */
export function nextPointer(pointer: number, size: number, simultaneous: boolean): number {
  return (pointer + 1) & ((simultaneous ? size >> 1 : size) - 1);
}

export interface SequenceRow {
  readonly step: number;
  /** The n of CONVn. */
  readonly state: number;
  readonly pin: number;
  readonly register: number;
  /** ADCCLK periods from the trigger. */
  readonly sampled: number;
  readonly stored: number;
}

/** One row for each result of a sequence that starts `pointer` states into its bank. SEQ2 has none when cascaded. */
export function sequenceTable(
  registers: AdcRegisterValues,
  sequencer: SequencerNumber,
  pointer: number = 0,
): SequenceRow[] {
  const { ADCTRL1: control1 = 0, ADCTRL3: control3 = 0, ADCMAXCONV: lengths = 0 } = registers;
  const cascaded = ADCTRL1.fields.SEQ_CASC.isSet(control1);
  if (cascaded && sequencer === 2) return [];
  const simultaneous = ADCTRL3.fields.SMODE_SEL.isSet(control3);
  const shape: StepShape = { acqPs: ADCTRL1.fields.ACQ_PS.get(control1), simultaneous };
  const size = bankSize(sequencer, cascaded);
  const base = firstState(sequencer);
  const rows: SequenceRow[] = [];
  let position = pointer % size;
  for (let step = 0; step <= ADCMAXCONV.fields[`MAX_CONV${sequencer}`].get(lengths); step++) {
    const { name, field } = CHANNEL_SELECTS[base + position];
    for (const half of simultaneous ? [0, 1] : [0]) {
      rows.push({
        step,
        state: base + position,
        pin: selectedPin(field.get(registers[name] ?? 0), simultaneous) + half * GROUP_PINS,
        register: base + resultPosition(position, size, simultaneous) + half,
        sampled: samplingInstant(shape, step),
        stored: resultStored(shape, step, half),
      });
    }
    position = nextPointer(position, size, simultaneous);
  }
  return rows;
}
