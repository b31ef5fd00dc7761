// The register map (SPRU812A, Table 1-1), and the registers that only store what software writes.

import { ADC_REGS, type Field, FRAMES, maskOf, REFERENCE_TRIM } from "../registers/index.ts";

export const ADC_BASE: number = FRAMES.AdcRegs.base;
export const MIRROR_BASE: number = FRAMES.AdcMirror.base;
/** Each of the two frames spans this many words, reserved ones included. */
export const FRAME_WORDS = 32;
export const STATES = 16;
/** Results are left-justified in the main frame (SPRU812A, 2.8). */
export const RESULT_SHIFT = 4;

export const { ADCTRL1, ADCTRL2, ADCTRL3, ADCMAXCONV, ADCASEQSR, ADCST, ADCREFSEL, ADCOFFTRIM } = ADC_REGS.members;
/** The results follow the status register. */
const FIRST_RESULT: number = ADCASEQSR.offset + 1;

const CHANNEL_SELECT_NAMES = ["ADCCHSELSEQ1", "ADCCHSELSEQ2", "ADCCHSELSEQ3", "ADCCHSELSEQ4"] as const;

export type ControlRegisterName =
  "ADCTRL1" | "ADCTRL2" | "ADCTRL3" | "ADCMAXCONV" | (typeof CHANNEL_SELECT_NAMES)[number];

/** A register that is left out has its reset value, 0. */
export type AdcRegisterValues = Readonly<Partial<Record<ControlRegisterName, number>>>;

/** CONV00 to CONV15, each with the register that holds it. */
export const CHANNEL_SELECTS: readonly { name: ControlRegisterName; offset: number; field: Field }[] =
  CHANNEL_SELECT_NAMES.flatMap((name) => {
    const { offset, fields } = ADC_REGS.members[name];
    return Object.values(fields).map((field) => ({ name, offset, field }));
  });

/** The n of the ADCRESULTn at an address of either frame, or -1. */
export function resultAt(address: number): number {
  const register = address - (address >= ADC_BASE ? ADC_BASE + FIRST_RESULT : MIRROR_BASE);
  return register >= 0 && register < STATES ? register : -1;
}

const STORED_BITS = new Uint16Array(FRAME_WORDS);
for (const register of Object.values(ADC_REGS.members)) STORED_BITS[register.offset] = maskOf(register, "read-write");
STORED_BITS[ADCREFSEL.offset] |= REFERENCE_TRIM.mask;
// Hardware sets and clears the SOC bits, so the sequencers hold them.
STORED_BITS[ADCTRL2.offset] &= ~(ADCTRL2.fields.SOC_SEQ1.mask | ADCTRL2.fields.SOC_SEQ2.mask);

export class ControlRegisters {
  /** By offset. */
  readonly words: Uint16Array = new Uint16Array(FRAME_WORDS);
  /** CONV00 to CONV15. */
  readonly channels: Uint8Array = new Uint8Array(STATES);

  store(offset: number, value: number): void {
    this.words[offset] = value & STORED_BITS[offset];
    if (offset < CHANNEL_SELECTS[0].offset || offset > CHANNEL_SELECTS[STATES - 1].offset) return;
    for (let state = 0; state < STATES; state++) {
      const select = CHANNEL_SELECTS[state];
      if (select.offset === offset) this.channels[state] = select.field.get(value);
    }
  }

  clear(): void {
    this.words.fill(0);
    this.channels.fill(0);
  }
}
