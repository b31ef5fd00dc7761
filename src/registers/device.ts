import { block, field, numbered, plain, register } from "./table.ts";

export const CSM_PWL = block("CSM_PWL", 8, {
  ...numbered("PSWD", 0, 7, (i) => plain(i)),
});

export const CSM_REGS = block("CSM_REGS", 16, {
  ...numbered("KEY", 0, 7, (i) => plain(i)),
  CSMSCR: register(
    0x0f,
    { SECURE: field(0, "read-only", "The chip is locked"), FORCESEC: field(15, "strobe", "Locks the chip") },
    { meaning: "Code security status" },
  ),
});

export const DEV_EMU_REGS = block("DEV_EMU_REGS", 208, {
  DEVICECNF: register(0x00, { VMAPS: field(3), XRSn: field(5), ENPROT: field(19), TRSTN: field(27) }, { words: 2 }),
  CLASSID: register(
    0x02,
    { CLASSNO: field([7, 0], "read-only"), PARTTYPE: field([15, 8], "read-only") },
    { meaning: "The device class", reset: 0x00ef },
  ),
  REVID: plain(0x03, { meaning: "The silicon revision", access: "read-only", reset: 1 }),
  PROTSTART: plain(0x04, { meaning: "Start of the range where reads wait for writes", reset: 0x0100 }),
  PROTRANGE: plain(0x05, { meaning: "Size of that range", reset: 0x00ff }),
});

export const PARTID_REGS = block("PARTID_REGS", 1, {
  PARTID: register(
    0x00,
    { PARTNO: field([7, 0], "read-only"), PARTTYPE: field([15, 8], "read-only") },
    { meaning: "The part number", reset: 0x00ef },
  ),
});

export const FLASH_REGS = block("FLASH_REGS", 8, {
  FOPT: register(0x00, { ENPIPE: field(0, "read-write", "Turns on the flash pipeline") }, { meaning: "Flash options" }),
  FPWR: register(0x02, { PWR: field([1, 0]) }, { meaning: "Flash power mode" }),
  FSTATUS: register(
    0x03,
    {
      PWRS: field([1, 0], "read-only"),
      STDBYWAITS: field(2, "read-only"),
      ACTIVEWAITS: field(3, "read-only"),
      V3STAT: field(8, "write-1-to-clear"),
    },
    { meaning: "Flash status" },
  ),
  FSTDBYWAIT: register(0x04, { STDBYWAIT: field([8, 0]) }, { meaning: "Cycles from sleep to standby", reset: 0x01ff }),
  FACTIVEWAIT: register(
    0x05,
    { ACTIVEWAIT: field([8, 0]) },
    { meaning: "Cycles from standby to active", reset: 0x01ff },
  ),
  FBANKWAIT: register(
    0x06,
    {
      RANDWAIT: field([3, 0], "read-write", "Wait states of a random read"),
      PAGEWAIT: field([11, 8], "read-write", "Wait states of a read within a page"),
    },
    { meaning: "Flash wait states", reset: 0x0f0f },
  ),
  FOTPWAIT: register(0x07, { OTPWAIT: field([4, 0]) }, { meaning: "OTP wait states", reset: 0x001f }),
});
