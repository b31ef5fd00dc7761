import { block, field, plain, register } from "./table.ts";

const XTIMING_BITS = {
  XWRTRAIL: field([1, 0]),
  XWRACTIVE: field([4, 2]),
  XWRLEAD: field([6, 5]),
  XRDTRAIL: field([8, 7]),
  XRDACTIVE: field([11, 9]),
  XRDLEAD: field([13, 12]),
  USEREADY: field(14),
  READYMODE: field(15),
  XSIZE: field([17, 16]),
  X2TIMING: field(22),
};

/** The slowest timing there is. */
const XTIMING_RESET = 0x43ffff;

export const XINTF_REGS = block("XINTF_REGS", 30, {
  XTIMING0: register(0x00, XTIMING_BITS, {
    words: 2,
    tag: "XTIMING_REG",
    meaning: "Timing of zone 0",
    reset: XTIMING_RESET,
  }),
  XTIMING6: register(0x0c, XTIMING_BITS, {
    words: 2,
    tag: "XTIMING_REG",
    meaning: "Timing of zone 6",
    reset: XTIMING_RESET,
  }),
  XTIMING7: register(0x0e, XTIMING_BITS, {
    words: 2,
    tag: "XTIMING_REG",
    meaning: "Timing of zone 7",
    reset: XTIMING_RESET,
  }),
  XINTCNF2: register(
    0x14,
    {
      WRBUFF: field([1, 0]),
      CLKMODE: field(2),
      CLKOFF: field(3),
      WLEVEL: field([7, 6], "read-only", "Writes waiting in the buffer"),
      HOLD: field(9),
      HOLDS: field(10, "read-only"),
      HOLDAS: field(11, "read-only"),
      XTIMCLK: field([18, 16], "read-write", "XTIMCLK is SYSCLKOUT (0) or half of it (1)"),
    },
    { words: 2, meaning: "External interface configuration", reset: 0x10004 },
  ),
  XBANK: register(0x18, { BANK: field([2, 0]), BCYC: field([5, 3]) }),
  XREVISION: plain(0x1a),
  XRESET: register(0x1d, { XHARDRESET: field(0, "strobe") }),
});
