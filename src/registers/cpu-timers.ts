import { block, field, plain, register } from "./table.ts";

export const CPUTIMER_REGS = block("CPUTIMER_REGS", 8, {
  TIM: plain(0x00, {
    words: 2,
    tag: "TIM_GROUP",
    views: { half: { tag: "TIM_REG", fields: { LSW: field([15, 0]), MSW: field([31, 16]) } } },
    meaning: "The counter, which counts down",
    reset: 0xffff,
  }),
  PRD: plain(0x02, {
    words: 2,
    tag: "PRD_GROUP",
    views: { half: { tag: "PRD_REG", fields: { LSW: field([15, 0]), MSW: field([31, 16]) } } },
    meaning: "The reload value; a period is PRD + 1 steps",
    reset: 0xffff,
  }),
  TCR: register(
    0x04,
    {
      TSS: field(4, "read-write", "1 stops the timer"),
      TRB: field(5, "strobe", "Reloads TIM from PRD, and the prescaler from the divider"),
      SOFT: field(10, "read-write", "With FREE = 0, a debugger halt lets the count reach 0"),
      FREE: field(11, "read-write", "Keeps counting during a debugger halt"),
      TIE: field(14, "read-write", "Interrupts, and triggers the DMA, when TIM reaches 0"),
      TIF: field(15, "write-1-to-clear", "TIM has reached 0"),
    },
    { meaning: "Timer control" },
  ),
  TPR: register(
    0x06,
    {
      TDDR: field([7, 0], "read-write", "The timer steps every TDDRH:TDDR + 1 cycles"),
      PSC: field([15, 8], "read-only", "Cycles left until the next step"),
    },
    { meaning: "Prescaler, low bytes" },
  ),
  TPRH: register(
    0x07,
    {
      TDDRH: field([7, 0], "read-write", "High byte of the divider"),
      PSCH: field([15, 8], "read-only", "High byte of the prescale count"),
    },
    { meaning: "Prescaler, high bytes" },
  ),
});
