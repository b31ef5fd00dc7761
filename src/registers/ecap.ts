import { type Access, block, type Field, field, plain, register } from "./table.ts";

type Event = "CEVT1" | "CEVT2" | "CEVT3" | "CEVT4" | "CTROVF" | "CTR_EQ_PRD" | "CTR_EQ_CMP";

function events(access: Access): Record<Event, Field> {
  return {
    CEVT1: field(1, access),
    CEVT2: field(2, access),
    CEVT3: field(3, access),
    CEVT4: field(4, access),
    CTROVF: field(5, access),
    CTR_EQ_PRD: field(6, access),
    CTR_EQ_CMP: field(7, access),
  };
}

export const ECAP_REGS = block("ECAP_REGS", 32, {
  TSCTR: plain(0x00, { words: 2 }),
  CTRPHS: plain(0x02, { words: 2 }),
  CAP1: plain(0x04, { words: 2 }),
  CAP2: plain(0x06, { words: 2 }),
  CAP3: plain(0x08, { words: 2 }),
  CAP4: plain(0x0a, { words: 2 }),
  ECCTL1: register(0x14, {
    CAP1POL: field(0),
    CTRRST1: field(1),
    CAP2POL: field(2),
    CTRRST2: field(3),
    CAP3POL: field(4),
    CTRRST3: field(5),
    CAP4POL: field(6),
    CTRRST4: field(7),
    CAPLDEN: field(8),
    PRESCALE: field([13, 9]),
    FREE_SOFT: field([15, 14]),
  }),
  ECCTL2: register(
    0x15,
    {
      CONT_ONESHT: field(0),
      STOP_WRAP: field([2, 1]),
      REARM: field(3, "strobe"),
      TSCTRSTOP: field(4),
      SYNCI_EN: field(5),
      SYNCO_SEL: field([7, 6]),
      SWSYNC: field(8, "strobe"),
      CAP_APWM: field(9),
      APWMPOL: field(10),
    },
    { reset: 0x0006 },
  ),
  ECEINT: register(0x16, events("read-write")),
  ECFLG: register(0x17, { INT: field(0, "read-only"), ...events("read-only") }),
  ECCLR: register(0x18, { INT: field(0, "strobe"), ...events("strobe") }, { tag: "ECFLG_REG" }),
  ECFRC: register(0x19, events("strobe"), { tag: "ECEINT_REG" }),
});
