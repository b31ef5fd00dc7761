// The ADC's registers (SPRU812A, chapter 2).

import { block, type Field, field, numbered, plain, register } from "./table.ts";

/** The nibble that picks the pin of sequencer state `state`. */
function channelSelect(state: number): Field {
  const lsb = 4 * (state % 4);
  const meaning = `Pin of state ${state}: 0-7 is A0-A7 and 8-15 is B0-B7; in simultaneous mode, the pair An and Bn`;
  return field([lsb + 3, lsb], "read-write", meaning);
}

export const ADC_REGS = block("ADC_REGS", 30, {
  ADCTRL1: register(
    0x00,
    {
      SEQ_CASC: field(4, "read-write", "0: two sequencers of 8 states; 1: one cascaded sequencer of 16"),
      SEQ_OVRD: field(5, "read-write", "1: in continuous mode, carry on through the states instead of starting over"),
      CONT_RUN: field(6, "read-write", "0: stop after each sequence; 1: start the next one without a trigger"),
      CPS: field(7, "read-write", "1: halve the ADC clock, after ADCCLKPS"),
      ACQ_PS: field([11, 8], "read-write", "The acquisition window lasts ACQ_PS + 1 ADC clocks"),
      SUSMOD: field(
        [13, 12],
        "read-write",
        "On a debugger halt: 0 run on, 1 finish the sequence, 2 finish the conversion, 3 stop at once",
      ),
      RESET: field(14, "strobe", "Resets the whole module, which powers it off and erases its calibration"),
    },
    { meaning: "Control 1: sequencer modes, acquisition window and module reset" },
  ),
  ADCTRL2: register(
    0x01,
    {
      EPWM_SOCB_SEQ2: field(0, "read-write", "1: ePWM SOCB starts SEQ2"),
      INT_MOD_SEQ2: field(2, "read-write", "INT_SEQ2 is set after 0: every sequence, 1: every second sequence"),
      INT_ENA_SEQ2: field(3, "read-write", "1: INT_SEQ2 requests an interrupt"),
      SOC_SEQ2: field(5, "read-write", "Write 1 to start SEQ2; reads 1 while a start is waiting"),
      RST_SEQ2: field(6, "strobe", "Stops SEQ2 and returns it to CONV08"),
      EXT_SOC_SEQ1: field(7, "read-write", "1: a rising edge on the XINT2 pin starts SEQ1"),
      EPWM_SOCA_SEQ1: field(8, "read-write", "1: ePWM SOCA starts SEQ1"),
      INT_MOD_SEQ1: field(10, "read-write", "INT_SEQ1 is set after 0: every sequence, 1: every second sequence"),
      INT_ENA_SEQ1: field(11, "read-write", "1: INT_SEQ1 requests an interrupt"),
      SOC_SEQ1: field(13, "read-write", "Write 1 to start SEQ1; reads 1 while a start is waiting"),
      RST_SEQ1: field(14, "strobe", "Stops SEQ1 and returns it to CONV00"),
      EPWM_SOCB_SEQ: field(15, "read-write", "1: ePWM SOCB starts the cascaded sequencer"),
    },
    { meaning: "Control 2: triggers, sequencer resets and interrupt enables" },
  ),
  ADCMAXCONV: register(
    0x02,
    {
      MAX_CONV1: field([3, 0], "read-write", "Conversions (or pairs) in a sequence of SEQ1, minus one"),
      MAX_CONV2: field([6, 4], "read-write", "Conversions (or pairs) in a sequence of SEQ2, minus one"),
    },
    { meaning: "Length of each sequence" },
  ),
  ADCCHSELSEQ1: register(
    0x03,
    { CONV00: channelSelect(0), CONV01: channelSelect(1), CONV02: channelSelect(2), CONV03: channelSelect(3) },
    { meaning: "Pins of states 0 to 3" },
  ),
  ADCCHSELSEQ2: register(
    0x04,
    { CONV04: channelSelect(4), CONV05: channelSelect(5), CONV06: channelSelect(6), CONV07: channelSelect(7) },
    { meaning: "Pins of states 4 to 7" },
  ),
  ADCCHSELSEQ3: register(
    0x05,
    { CONV08: channelSelect(8), CONV09: channelSelect(9), CONV10: channelSelect(10), CONV11: channelSelect(11) },
    { meaning: "Pins of states 8 to 11, where SEQ2 begins" },
  ),
  ADCCHSELSEQ4: register(
    0x06,
    { CONV12: channelSelect(12), CONV13: channelSelect(13), CONV14: channelSelect(14), CONV15: channelSelect(15) },
    { meaning: "Pins of states 12 to 15" },
  ),
  ADCASEQSR: register(
    0x07,
    {
      SEQ1_STATE: field([3, 0], "read-only", "The next state of SEQ1 or the cascaded sequencer"),
      SEQ2_STATE: field([6, 4], "read-only", "The next state of SEQ2, counted from CONV08"),
      SEQ_CNTR: field([11, 8], "read-only", "Conversions (or pairs) left in the running sequence, minus one"),
    },
    { meaning: "Where the sequencers stand" },
  ),
  ...numbered("ADCRESULT", 0, 15, (i) =>
    plain(0x08 + i, { meaning: `Result ${i}, left-justified: shift right by 4 for the code` }),
  ),
  ADCTRL3: register(
    0x18,
    {
      SMODE_SEL: field(0, "read-write", "0: sample one pin at a time; 1: sample An and Bn together"),
      ADCCLKPS: field([4, 1], "read-write", "Divides HSPCLK by twice this value, or by 1 if it is 0"),
      ADCPWDN: field(5, "read-write", "1: the analog core is on, despite the name"),
      ADCBGRFDN: field([7, 6], "read-write", "Bandgap and reference: 3 on, 0 off; 1 and 2 are reserved"),
    },
    { meaning: "Control 3: power, clock divider and sampling mode" },
  ),
  ADCST: register(
    0x19,
    {
      INT_SEQ1: field(0, "read-only", "SEQ1 has finished a sequence"),
      INT_SEQ2: field(1, "read-only", "SEQ2 has finished a sequence"),
      SEQ1_BSY: field(2, "read-only", "SEQ1 is running a sequence"),
      SEQ2_BSY: field(3, "read-only", "SEQ2 is running a sequence"),
      INT_SEQ1_CLR: field(4, "strobe", "Clears INT_SEQ1"),
      INT_SEQ2_CLR: field(5, "strobe", "Clears INT_SEQ2"),
      EOS_BUF1: field(6, "read-only", "With INT_MOD_SEQ1 set, inverts at the end of each sequence of SEQ1"),
      EOS_BUF2: field(7, "read-only", "With INT_MOD_SEQ2 set, inverts at the end of each sequence of SEQ2"),
    },
    { meaning: "Status: interrupt flags and busy bits" },
  ),
  ADCREFSEL: register(
    0x1c,
    {
      REF_SEL: field(
        [15, 14],
        "read-write",
        "Reference: 0 internal; 1, 2, 3 for 2.048, 1.500, 1.024 V on ADCREFIN. The input range is always 0-3 V",
      ),
    },
    { meaning: "Reference selection. Bits 13:0 hold the factory's reference trim and must be kept" },
  ),
  ADCOFFTRIM: register(
    0x1d,
    { OFFSET_TRIM: field([8, 0], "read-write", "Added to every code: -256 to 255", { signed: true }) },
    { meaning: "Offset trim, loaded by ADC_cal" },
  ),
});

/** The part of ADCREFSEL that TI's headers leave unnamed. */
export const REFERENCE_TRIM: Field = field([13, 0], "read-write", "The factory's reference trim");

export const ADC_RESULT_MIRROR_REGS = block("ADC_RESULT_MIRROR_REGS", 16, {
  ...numbered("ADCRESULT", 0, 15, (i) =>
    plain(i, { meaning: `Result ${i}, right-justified: the code itself. The DMA can read it here` }),
  ),
});
