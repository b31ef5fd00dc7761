import { block, field, numbered, plain, register } from "./table.ts";

const AQCTL_BITS = {
  ZRO: field([1, 0], "read-write", "At count 0: 0 nothing, 1 low, 2 high, 3 toggle"),
  PRD: field([3, 2], "read-write", "At the period: 0 nothing, 1 low, 2 high, 3 toggle"),
  CAU: field([5, 4], "read-write", "At CMPA, rising: 0 nothing, 1 low, 2 high, 3 toggle"),
  CAD: field([7, 6], "read-write", "At CMPA, falling: 0 nothing, 1 low, 2 high, 3 toggle"),
  CBU: field([9, 8], "read-write", "At CMPB, rising: 0 nothing, 1 low, 2 high, 3 toggle"),
  CBD: field([11, 10], "read-write", "At CMPB, falling: 0 nothing, 1 low, 2 high, 3 toggle"),
};

export const EPWM_REGS = block("EPWM_REGS", 34, {
  TBCTL: register(
    0x00,
    {
      CTRMODE: field([1, 0], "read-write", "0 up, 1 down, 2 up-down, 3 frozen"),
      PHSEN: field(2, "read-write", "A sync pulse loads TBPHS into the counter"),
      PRDLD: field(3, "read-write", "TBPRD is shadowed until count 0 (0), or acts at once (1)"),
      SYNCOSEL: field([5, 4], "read-write", "Sync output: 0 the input, 1 at count 0, 2 at CMPB, 3 none"),
      SWFSYNC: field(6, "strobe", "Makes a sync pulse"),
      HSPCLKDIV: field([9, 7], "read-write", "Divides SYSCLKOUT by 1 (0) or by twice this; 1 after reset"),
      CLKDIV: field([12, 10], "read-write", "Divides further by 2 to this power"),
      PHSDIR: field(13, "read-write", "Direction after a sync in up-down mode: 0 down, 1 up"),
      FREE_SOFT: field([15, 14], "read-write", "What a debugger halt does to the counter"),
    },
    { meaning: "Time-base control", reset: 0x0083 },
  ),
  TBSTS: register(
    0x01,
    {
      CTRDIR: field(0, "read-only", "The counter is rising"),
      SYNCI: field(1, "write-1-to-clear", "A sync pulse has come in"),
      CTRMAX: field(2, "write-1-to-clear", "The count has reached 0xFFFF"),
    },
    { meaning: "Time-base status", reset: 1 },
  ),
  TBPHS: plain(0x02, {
    words: 2,
    tag: "TBPHS_HRPWM_GROUP",
    views: {
      half: {
        tag: "TBPHS_HRPWM_REG",
        fields: {
          TBPHSHR: field([15, 0], "read-write", "High-resolution part of the phase"),
          TBPHS: field([31, 16], "read-write", "The count after a sync"),
        },
      },
    },
    meaning: "The count after a sync",
  }),
  TBCTR: plain(0x04, { meaning: "The counter" }),
  TBPRD: plain(0x05, { meaning: "The period: TBPRD + 1 ticks, or 2 x TBPRD in up-down mode" }),
  CMPCTL: register(
    0x07,
    {
      LOADAMODE: field([1, 0], "read-write", "CMPA loads: 0 at count 0, 1 at the period, 2 at both, 3 never"),
      LOADBMODE: field([3, 2], "read-write", "CMPB loads: 0 at count 0, 1 at the period, 2 at both, 3 never"),
      SHDWAMODE: field(4, "read-write", "CMPA is shadowed (0), or acts at once (1)"),
      SHDWBMODE: field(6, "read-write", "CMPB is shadowed (0), or acts at once (1)"),
      SHDWAFULL: field(8, "read-only", "A new CMPA waits in the shadow"),
      SHDWBFULL: field(9, "read-only", "A new CMPB waits in the shadow"),
    },
    { meaning: "Compare control" },
  ),
  CMPA: plain(0x08, {
    words: 2,
    tag: "CMPA_HRPWM_GROUP",
    views: {
      half: {
        tag: "CMPA_HRPWM_REG",
        fields: {
          CMPAHR: field([15, 0], "read-write", "High-resolution part of compare value A"),
          CMPA: field([31, 16], "read-write", "Compare value A"),
        },
      },
    },
    meaning: "Compare value A",
  }),
  CMPB: plain(0x0a, { meaning: "Compare value B" }),
  AQCTLA: register(0x0b, AQCTL_BITS, { tag: "AQCTL_REG", meaning: "Actions on output A" }),
  AQCTLB: register(0x0c, AQCTL_BITS, { tag: "AQCTL_REG", meaning: "Actions on output B" }),
  AQSFRC: register(
    0x0d,
    {
      ACTSFA: field([1, 0], "read-write", "What OTSFA does: 0 nothing, 1 low, 2 high, 3 toggle"),
      OTSFA: field(2, "strobe", "Applies ACTSFA to output A once"),
      ACTSFB: field([4, 3], "read-write", "What OTSFB does: 0 nothing, 1 low, 2 high, 3 toggle"),
      OTSFB: field(5, "strobe", "Applies ACTSFB to output B once"),
      RLDCSF: field([7, 6], "read-write", "AQCSFRC loads: 0 at count 0, 1 at the period, 2 at both, 3 at once"),
    },
    { meaning: "One-time software force" },
  ),
  AQCSFRC: register(
    0x0e,
    {
      CSFA: field([1, 0], "read-write", "Holds output A low (1) or high (2)"),
      CSFB: field([3, 2], "read-write", "Holds output B low (1) or high (2)"),
    },
    { meaning: "Continuous software force" },
  ),
  DBCTL: register(
    0x0f,
    {
      OUT_MODE: field(
        [1, 0],
        "read-write",
        "Bit 1 gives A the rising-edge delay; bit 0 gives B the falling-edge delay",
      ),
      POLSEL: field([3, 2], "read-write", "Bit 0 inverts the rising-edge path; bit 1 the falling-edge path"),
      IN_MODE: field(
        [5, 4],
        "read-write",
        "Bit 0 feeds B, not A, to the rising-edge delay; bit 1 to the falling-edge delay",
      ),
    },
    { meaning: "Dead-band control" },
  ),
  DBRED: plain(0x10, { meaning: "Delay of rising edges, in ticks", width: 10 }),
  DBFED: plain(0x11, { meaning: "Delay of falling edges, in ticks", width: 10 }),
  TZSEL: register(
    0x12,
    {
      ...numbered("CBC", 1, 6, (i) => field(i, "read-write", `TZ${i + 1} trips until the next count 0`)),
      ...numbered("OSHT", 1, 6, (i) => field(8 + i, "read-write", `TZ${i + 1} trips until cleared`)),
    },
    { meaning: "Which pins trip this module", eallow: 0xffff },
  ),
  TZCTL: register(
    0x14,
    {
      TZA: field([1, 0], "read-write", "Output A when tripped: 0 floats, 1 high, 2 low, 3 unchanged"),
      TZB: field([3, 2], "read-write", "Output B when tripped: 0 floats, 1 high, 2 low, 3 unchanged"),
    },
    { meaning: "What a trip does", eallow: 0xffff },
  ),
  TZEINT: register(
    0x15,
    {
      CBC: field(1, "read-write", "Interrupts on a cycle-by-cycle trip"),
      OST: field(2, "read-write", "Interrupts on a one-shot trip"),
    },
    { meaning: "Trip interrupt enables", eallow: 0xffff },
  ),
  TZFLG: register(
    0x16,
    {
      INT: field(0, "read-only", "A trip has interrupted; blocks further trip interrupts"),
      CBC: field(1, "read-only", "A cycle-by-cycle trip has occurred"),
      OST: field(2, "read-only", "A one-shot trip is in force"),
    },
    { meaning: "Trip flags" },
  ),
  TZCLR: register(
    0x17,
    {
      INT: field(0, "strobe", "Clears TZFLG.INT"),
      CBC: field(1, "strobe", "Clears TZFLG.CBC"),
      OST: field(2, "strobe", "Ends a one-shot trip"),
    },
    { meaning: "Clears trip flags", eallow: 0xffff },
  ),
  TZFRC: register(
    0x18,
    { CBC: field(1, "strobe", "Forces a cycle-by-cycle trip"), OST: field(2, "strobe", "Forces a one-shot trip") },
    { meaning: "Forces trips", eallow: 0xffff },
  ),
  ETSEL: register(
    0x19,
    {
      INTSEL: field(
        [2, 0],
        "read-write",
        "Interrupt event: 1 zero, 2 period, 4 CMPA up, 5 CMPA down, 6 CMPB up, 7 CMPB down",
      ),
      INTEN: field(3, "read-write", "Enables the interrupt"),
      SOCASEL: field(
        [10, 8],
        "read-write",
        "SOCA event: 1 zero, 2 period, 4 CMPA up, 5 CMPA down, 6 CMPB up, 7 CMPB down",
      ),
      SOCAEN: field(11, "read-write", "Enables the SOCA pulse to the ADC and the DMA"),
      SOCBSEL: field(
        [14, 12],
        "read-write",
        "SOCB event: 1 zero, 2 period, 4 CMPA up, 5 CMPA down, 6 CMPB up, 7 CMPB down",
      ),
      SOCBEN: field(15, "read-write", "Enables the SOCB pulse to the ADC and the DMA"),
    },
    { meaning: "Event-trigger selection" },
  ),
  ETPS: register(
    0x1a,
    {
      INTPRD: field([1, 0], "read-write", "Events per interrupt; 0 gives none"),
      INTCNT: field([3, 2], "read-only", "Events since the last interrupt"),
      SOCAPRD: field([9, 8], "read-write", "Events per SOCA pulse; 0 gives none"),
      SOCACNT: field([11, 10], "read-only", "Events since the last SOCA pulse"),
      SOCBPRD: field([13, 12], "read-write", "Events per SOCB pulse; 0 gives none"),
      SOCBCNT: field([15, 14], "read-only", "Events since the last SOCB pulse"),
    },
    { meaning: "Event-trigger prescale" },
  ),
  ETFLG: register(
    0x1b,
    {
      INT: field(0, "read-only", "An interrupt was sent; blocks further ones"),
      SOCA: field(2, "read-only", "A SOCA pulse was sent; blocks nothing"),
      SOCB: field(3, "read-only", "A SOCB pulse was sent; blocks nothing"),
    },
    { meaning: "Event-trigger flags" },
  ),
  ETCLR: register(
    0x1c,
    {
      INT: field(0, "strobe", "Clears ETFLG.INT, which allows the next interrupt"),
      SOCA: field(2, "strobe", "Clears ETFLG.SOCA"),
      SOCB: field(3, "strobe", "Clears ETFLG.SOCB"),
    },
    { meaning: "Clears event-trigger flags" },
  ),
  ETFRC: register(
    0x1d,
    {
      INT: field(0, "strobe", "Forces an interrupt event"),
      SOCA: field(2, "strobe", "Forces a SOCA event"),
      SOCB: field(3, "strobe", "Forces a SOCB event"),
    },
    { meaning: "Forces events" },
  ),
  PCCTL: register(
    0x1e,
    {
      CHPEN: field(0, "read-write", "Enables the chopper"),
      OSHTWTH: field([4, 1], "read-write", "Width of the first pulse"),
      CHPFREQ: field([7, 5], "read-write", "Divider of the chopping clock"),
      CHPDUTY: field([10, 8], "read-write", "Duty of the chopping clock"),
    },
    { meaning: "Chopper control" },
  ),
  HRCNFG: register(
    0x20,
    {
      EDGMODE: field([1, 0], "read-write", "Edges placed finely: 0 none, 1 rising, 2 falling, 3 both"),
      CTLMODE: field(2, "read-write", "CMPAHR (0) or TBPHSHR (1) places the edge"),
      HRLOAD: field(3, "read-write", "CMPAHR loads at count 0 (0) or at the period (1)"),
    },
    { meaning: "High-resolution control", eallow: 0xffff },
  ),
});
