import { block, field, nested, numbered, plain, register } from "./table.ts";

const CANLAM_BITS = { LAM_L: field([15, 0]), LAM_H: field([28, 16]), LAMI: field(31) };

export const ECAN_REGS = block("ECAN_REGS", 52, {
  CANME: register(0x00, { ...numbered("ME", 0, 31, (i) => field(i)) }, { words: 2 }),
  CANMD: register(0x02, { ...numbered("MD", 0, 31, (i) => field(i)) }, { words: 2 }),
  CANTRS: register(0x04, { ...numbered("TRS", 0, 31, (i) => field(i)) }, { words: 2 }),
  CANTRR: register(0x06, { ...numbered("TRR", 0, 31, (i) => field(i)) }, { words: 2 }),
  CANTA: register(0x08, { ...numbered("TA", 0, 31, (i) => field(i)) }, { words: 2 }),
  CANAA: register(0x0a, { ...numbered("AA", 0, 31, (i) => field(i)) }, { words: 2 }),
  CANRMP: register(0x0c, { ...numbered("RMP", 0, 31, (i) => field(i)) }, { words: 2 }),
  CANRML: register(0x0e, { ...numbered("RML", 0, 31, (i) => field(i)) }, { words: 2 }),
  CANRFP: register(0x10, { ...numbered("RFP", 0, 31, (i) => field(i)) }, { words: 2 }),
  CANGAM: register(0x12, { GAM150: field([15, 0]), GAM2816: field([28, 16]), AMI: field(31) }, { words: 2 }),
  CANMC: register(
    0x14,
    {
      MBNR: field([4, 0]),
      SRES: field(5),
      STM: field(6),
      ABO: field(7),
      CDR: field(8),
      WUBA: field(9),
      DBO: field(10),
      PDR: field(11),
      CCR: field(12),
      SCB: field(13),
      TCC: field(14),
      MBCC: field(15),
      SUSP: field(16),
    },
    { words: 2, eallow: 0xfec0 },
  ),
  CANBTC: register(
    0x16,
    { TSEG2REG: field([2, 0]), TSEG1REG: field([6, 3]), SAM: field(7), SJWREG: field([9, 8]), BRPREG: field([23, 16]) },
    { words: 2, eallow: 0xffffffff },
  ),
  CANES: register(
    0x18,
    {
      TM: field(0),
      RM: field(1),
      PDA: field(3),
      CCE: field(4),
      SMA: field(5),
      EW: field(16),
      EP: field(17),
      BO: field(18),
      ACKE: field(19),
      SE: field(20),
      CRCE: field(21),
      SA1: field(22),
      BE: field(23),
      FE: field(24),
    },
    { words: 2 },
  ),
  CANTEC: register(0x1a, { TEC: field([7, 0]) }, { words: 2 }),
  CANREC: register(0x1c, { REC: field([7, 0]) }, { words: 2 }),
  CANGIF0: register(
    0x1e,
    {
      MIV0: field([4, 0]),
      WLIF0: field(8),
      EPIF0: field(9),
      BOIF0: field(10),
      RMLIF0: field(11),
      WUIF0: field(12),
      WDIF0: field(13),
      AAIF0: field(14),
      GMIF0: field(15),
      TCOF0: field(16),
      MTOF0: field(17),
    },
    { words: 2 },
  ),
  CANGIM: register(
    0x20,
    {
      I0EN: field(0),
      I1EN: field(1),
      GIL: field(2),
      WLIM: field(8),
      EPIM: field(9),
      BOIM: field(10),
      RMLIM: field(11),
      WUIM: field(12),
      WDIM: field(13),
      AAIM: field(14),
      TCOM: field(16),
      MTOM: field(17),
    },
    { words: 2, eallow: 0xffffffff },
  ),
  CANGIF1: register(
    0x22,
    {
      MIV1: field([4, 0]),
      WLIF1: field(8),
      EPIF1: field(9),
      BOIF1: field(10),
      RMLIF1: field(11),
      WUIF1: field(12),
      WDIF1: field(13),
      AAIF1: field(14),
      GMIF1: field(15),
      TCOF1: field(16),
      MTOF1: field(17),
    },
    { words: 2 },
  ),
  CANMIM: register(0x24, { ...numbered("MIM", 0, 31, (i) => field(i)) }, { words: 2, eallow: 0xffffffff }),
  CANMIL: register(0x26, { ...numbered("MIL", 0, 31, (i) => field(i)) }, { words: 2 }),
  CANOPC: register(0x28, { ...numbered("OPC", 0, 31, (i) => field(i)) }, { words: 2 }),
  CANTIOC: register(0x2a, { TXFUNC: field(3) }, { words: 2, eallow: 0xffffffff }),
  CANRIOC: register(0x2c, { RXFUNC: field(3) }, { words: 2, eallow: 0xffffffff }),
  CANTSC: plain(0x2e, { words: 2, eallow: 0xffffffff }),
  CANTOC: register(0x30, { ...numbered("TOC", 0, 31, (i) => field(i)) }, { words: 2 }),
  CANTOS: register(0x32, { ...numbered("TOS", 0, 31, (i) => field(i)) }, { words: 2 }),
});

const MBOX = block("MBOX", 8, {
  MSGID: register(
    0x00,
    {
      EXTMSGID_L: field([15, 0]),
      EXTMSGID_H: field([17, 16]),
      STDMSGID: field([28, 18]),
      AAM: field(29),
      AME: field(30),
      IDE: field(31),
    },
    { words: 2, tag: "CANMSGID_REG" },
  ),
  MSGCTRL: register(
    0x02,
    { DLC: field([3, 0]), RTR: field(4), TPL: field([12, 8]) },
    { words: 2, tag: "CANMSGCTRL_REG" },
  ),
  MDL: plain(0x04, {
    words: 2,
    tag: "CANMDL_REG",
    views: {
      word: { tag: "CANMDL_WORDS", fields: { LOW_WORD: field([15, 0]), HI_WORD: field([31, 16]) } },
      byte: {
        tag: "CANMDL_BYTES",
        fields: { BYTE3: field([7, 0]), BYTE2: field([15, 8]), BYTE1: field([23, 16]), BYTE0: field([31, 24]) },
      },
    },
  }),
  MDH: plain(0x06, {
    words: 2,
    tag: "CANMDH_REG",
    views: {
      word: { tag: "CANMDH_WORDS", fields: { LOW_WORD: field([15, 0]), HI_WORD: field([31, 16]) } },
      byte: {
        tag: "CANMDH_BYTES",
        fields: { BYTE7: field([7, 0]), BYTE6: field([15, 8]), BYTE5: field([23, 16]), BYTE4: field([31, 24]) },
      },
    },
  }),
});

export const ECAN_MBOXES = block("ECAN_MBOXES", 256, {
  ...numbered("MBOX", 0, 31, (i) => nested(8 * i, MBOX)),
});

export const LAM_REGS = block("LAM_REGS", 64, {
  ...numbered("LAM", 0, 31, (i) => register(2 * i, CANLAM_BITS, { words: 2, tag: "CANLAM_REG" })),
});

export const MOTS_REGS = block("MOTS_REGS", 64, {
  ...numbered("MOTS", 0, 31, (i) => plain(2 * i, { words: 2 })),
});

export const MOTO_REGS = block("MOTO_REGS", 64, {
  ...numbered("MOTO", 0, 31, (i) => plain(2 * i, { words: 2 })),
});
