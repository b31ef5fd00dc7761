import { block, field, numbered, plain, register } from "./table.ts";

export const ADC_REGS = block("ADC_REGS", 30, {
  ADCTRL1: register(0x00, {
    SEQ_CASC: field(4),
    SEQ_OVRD: field(5),
    CONT_RUN: field(6),
    CPS: field(7),
    ACQ_PS: field([11, 8]),
    SUSMOD: field([13, 12]),
    RESET: field(14),
  }),
  ADCTRL2: register(0x01, {
    EPWM_SOCB_SEQ2: field(0),
    INT_MOD_SEQ2: field(2),
    INT_ENA_SEQ2: field(3),
    SOC_SEQ2: field(5),
    RST_SEQ2: field(6),
    EXT_SOC_SEQ1: field(7),
    EPWM_SOCA_SEQ1: field(8),
    INT_MOD_SEQ1: field(10),
    INT_ENA_SEQ1: field(11),
    SOC_SEQ1: field(13),
    RST_SEQ1: field(14),
    EPWM_SOCB_SEQ: field(15),
  }),
  ADCMAXCONV: register(0x02, { MAX_CONV1: field([3, 0]), MAX_CONV2: field([6, 4]) }),
  ADCCHSELSEQ1: register(0x03, {
    CONV00: field([3, 0]),
    CONV01: field([7, 4]),
    CONV02: field([11, 8]),
    CONV03: field([15, 12]),
  }),
  ADCCHSELSEQ2: register(0x04, {
    CONV04: field([3, 0]),
    CONV05: field([7, 4]),
    CONV06: field([11, 8]),
    CONV07: field([15, 12]),
  }),
  ADCCHSELSEQ3: register(0x05, {
    CONV08: field([3, 0]),
    CONV09: field([7, 4]),
    CONV10: field([11, 8]),
    CONV11: field([15, 12]),
  }),
  ADCCHSELSEQ4: register(0x06, {
    CONV12: field([3, 0]),
    CONV13: field([7, 4]),
    CONV14: field([11, 8]),
    CONV15: field([15, 12]),
  }),
  ADCASEQSR: register(0x07, { SEQ1_STATE: field([3, 0]), SEQ2_STATE: field([6, 4]), SEQ_CNTR: field([11, 8]) }),
  ...numbered("ADCRESULT", 0, 15, (i) => plain(0x08 + i)),
  ADCTRL3: register(0x18, {
    SMODE_SEL: field(0),
    ADCCLKPS: field([4, 1]),
    ADCPWDN: field(5),
    ADCBGRFDN: field([7, 6]),
  }),
  ADCST: register(0x19, {
    INT_SEQ1: field(0),
    INT_SEQ2: field(1),
    SEQ1_BSY: field(2),
    SEQ2_BSY: field(3),
    INT_SEQ1_CLR: field(4),
    INT_SEQ2_CLR: field(5),
    EOS_BUF1: field(6),
    EOS_BUF2: field(7),
  }),
  ADCREFSEL: register(0x1c, { REF_SEL: field([15, 14]) }),
  ADCOFFTRIM: register(0x1d, { OFFSET_TRIM: field([8, 0], "read-write", "", { signed: true }) }),
});

export const ADC_RESULT_MIRROR_REGS = block("ADC_RESULT_MIRROR_REGS", 16, {
  ...numbered("ADCRESULT", 0, 15, (i) => plain(i)),
});
