import { block, field, plain, register } from "./table.ts";

export const CPUTIMER_REGS = block("CPUTIMER_REGS", 8, {
  TIM: plain(0x00, {
    words: 2,
    tag: "TIM_GROUP",
    views: { half: { tag: "TIM_REG", fields: { LSW: field([15, 0]), MSW: field([31, 16]) } } },
  }),
  PRD: plain(0x02, {
    words: 2,
    tag: "PRD_GROUP",
    views: { half: { tag: "PRD_REG", fields: { LSW: field([15, 0]), MSW: field([31, 16]) } } },
  }),
  TCR: register(0x04, {
    TSS: field(4),
    TRB: field(5),
    SOFT: field(10),
    FREE: field(11),
    TIE: field(14),
    TIF: field(15),
  }),
  TPR: register(0x06, { TDDR: field([7, 0]), PSC: field([15, 8]) }),
  TPRH: register(0x07, { TDDRH: field([7, 0]), PSCH: field([15, 8]) }),
});
