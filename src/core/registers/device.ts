import { block, field, numbered, plain, register } from "./table.ts";

export const CSM_PWL = block("CSM_PWL", 8, {
  ...numbered("PSWD", 0, 7, (i) => plain(i)),
});

export const CSM_REGS = block("CSM_REGS", 16, {
  ...numbered("KEY", 0, 7, (i) => plain(i)),
  CSMSCR: register(0x0f, { SECURE: field(0), FORCESEC: field(15) }),
});

export const DEV_EMU_REGS = block("DEV_EMU_REGS", 208, {
  DEVICECNF: register(0x00, { VMAPS: field(3), XRSn: field(5), ENPROT: field(19), TRSTN: field(27) }, { words: 2 }),
  CLASSID: register(0x02, { CLASSNO: field([7, 0]), PARTTYPE: field([15, 8]) }),
  REVID: plain(0x03),
  PROTSTART: plain(0x04),
  PROTRANGE: plain(0x05),
});

export const PARTID_REGS = block("PARTID_REGS", 1, {
  PARTID: register(0x00, { PARTNO: field([7, 0]), PARTTYPE: field([15, 8]) }),
});

export const FLASH_REGS = block("FLASH_REGS", 8, {
  FOPT: register(0x00, { ENPIPE: field(0) }),
  FPWR: register(0x02, { PWR: field([1, 0]) }),
  FSTATUS: register(0x03, { PWRS: field([1, 0]), STDBYWAITS: field(2), ACTIVEWAITS: field(3), V3STAT: field(8) }),
  FSTDBYWAIT: register(0x04, { STDBYWAIT: field([8, 0]) }),
  FACTIVEWAIT: register(0x05, { ACTIVEWAIT: field([8, 0]) }),
  FBANKWAIT: register(0x06, { RANDWAIT: field([3, 0]), PAGEWAIT: field([11, 8]) }),
  FOTPWAIT: register(0x07, { OTPWAIT: field([4, 0]) }),
});
