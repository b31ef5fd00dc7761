import { block, field, nested, numbered, plain, register } from "./table.ts";

export const CH_REGS = block("CH_REGS", 32, {
  MODE: register(
    0x00,
    {
      PERINTSEL: field(
        [4, 0],
        "read-write",
        "The trigger: 1 SEQ1INT, 2 SEQ2INT, 3-9 XINT1-7, 11-13 timers, 18-29 ePWM SOCs",
      ),
      OVRINTE: field(7, "read-write", "Interrupts when a trigger is lost"),
      PERINTE: field(8, "read-write", "Lets triggers start bursts"),
      CHINTMODE: field(9, "read-write", "Interrupts at the start (0) or the end (1) of a transfer"),
      ONESHOT: field(10, "read-write", "One trigger runs the whole transfer"),
      CONTINUOUS: field(11, "read-write", "Stays enabled after a transfer"),
      SYNCE: field(12, "read-write", "Follows the ADC's sync signal"),
      SYNCSEL: field(13, "read-write", "The sync acts on the source (0) or the destination (1)"),
      DATASIZE: field(14, "read-write", "Moves 16 (0) or 32 (1) bits at a time"),
      CHINTE: field(15, "read-write", "Enables the channel's interrupt"),
    },
    { meaning: "The channel's trigger, mode and interrupt" },
  ),
  CONTROL: register(
    0x01,
    {
      RUN: field(0, "strobe", "Enables the channel, or resumes it after HALT"),
      HALT: field(1, "strobe", "Stops after the present word, and keeps the state"),
      SOFTRESET: field(2, "strobe", "Stops after the present word, and zeroes the counters"),
      PERINTFRC: field(3, "strobe", "Sets PERINTFLG"),
      PERINTCLR: field(4, "strobe", "Clears PERINTFLG"),
      SYNCFRC: field(5, "strobe", "Sets SYNCFLG"),
      SYNCCLR: field(6, "strobe", "Clears SYNCFLG"),
      ERRCLR: field(7, "strobe", "Clears SYNCERR and OVRFLG"),
      PERINTFLG: field(8, "read-only", "A trigger is waiting"),
      SYNCFLG: field(9, "read-only", "A sync is waiting"),
      SYNCERR: field(10, "read-only", "A sync found the channel out of step"),
      TRANSFERSTS: field(11, "read-only", "A transfer is under way"),
      BURSTSTS: field(12, "read-only", "A burst is under way"),
      RUNSTS: field(13, "read-only", "The channel is enabled"),
      OVRFLG: field(14, "read-only", "A trigger was lost"),
    },
    { meaning: "The channel's commands and status" },
  ),
  BURST_SIZE: register(0x02, { BURSTSIZE: field([4, 0], "read-write", "Words in a burst, minus 1") }),
  BURST_COUNT: register(0x03, { BURSTCOUNT: field([4, 0], "read-only", "Words left in this burst") }),
  SRC_BURST_STEP: plain(0x04, { signed: true, meaning: "Added to the source address between the words of a burst" }),
  DST_BURST_STEP: plain(0x05, {
    signed: true,
    meaning: "Added to the destination address between the words of a burst",
  }),
  TRANSFER_SIZE: plain(0x06, { meaning: "Bursts in a transfer, minus 1" }),
  TRANSFER_COUNT: plain(0x07, { meaning: "Bursts left in this transfer", access: "read-only" }),
  SRC_TRANSFER_STEP: plain(0x08, { signed: true, meaning: "Added to the source address after a burst" }),
  DST_TRANSFER_STEP: plain(0x09, { signed: true, meaning: "Added to the destination address after a burst" }),
  SRC_WRAP_SIZE: plain(0x0a, { meaning: "Bursts before the source address wraps, minus 1" }),
  SRC_WRAP_COUNT: plain(0x0b, { meaning: "Bursts left before the source address wraps", access: "read-only" }),
  SRC_WRAP_STEP: plain(0x0c, { signed: true, meaning: "Added to SRC_BEG_ADDR_ACTIVE at a wrap" }),
  DST_WRAP_SIZE: plain(0x0d, { meaning: "Bursts before the destination address wraps, minus 1" }),
  DST_WRAP_COUNT: plain(0x0e, { meaning: "Bursts left before the destination address wraps", access: "read-only" }),
  DST_WRAP_STEP: plain(0x0f, { signed: true, meaning: "Added to DST_BEG_ADDR_ACTIVE at a wrap" }),
  SRC_BEG_ADDR_SHADOW: plain(0x10, { words: 2, meaning: "The source's wrap address for the next transfer", width: 22 }),
  SRC_ADDR_SHADOW: plain(0x12, {
    words: 2,
    meaning: "The source address at which the next transfer starts",
    width: 22,
  }),
  SRC_BEG_ADDR_ACTIVE: plain(0x14, {
    words: 2,
    meaning: "The source's wrap address in this transfer",
    access: "read-only",
  }),
  SRC_ADDR_ACTIVE: plain(0x16, { words: 2, meaning: "The present source address", access: "read-only" }),
  DST_BEG_ADDR_SHADOW: plain(0x18, {
    words: 2,
    meaning: "The destination's wrap address for the next transfer",
    width: 22,
  }),
  DST_ADDR_SHADOW: plain(0x1a, {
    words: 2,
    meaning: "The destination address at which the next transfer starts",
    width: 22,
  }),
  DST_BEG_ADDR_ACTIVE: plain(0x1c, {
    words: 2,
    meaning: "The destination's wrap address in this transfer",
    access: "read-only",
  }),
  DST_ADDR_ACTIVE: plain(0x1e, { words: 2, meaning: "The present destination address", access: "read-only" }),
});

export const DMA_REGS = block("DMA_REGS", 224, {
  DMACTRL: register(
    0x00,
    {
      HARDRESET: field(0, "strobe", "Resets the whole DMA"),
      PRIORITYRESET: field(1, "strobe", "Restarts the rotation at channel 1"),
    },
    { meaning: "DMA control" },
  ),
  DEBUGCTRL: register(0x01, { FREE: field(15, "read-write", "Keeps running during a debugger halt") }),
  PRIORITYCTRL1: register(0x04, { CH1PRIORITY: field(0, "read-write", "Lets channel 1 cut into other bursts") }),
  PRIORITYSTAT: register(
    0x06,
    {
      ACTIVESTS: field([2, 0], "read-only", "The channel being served, or 0"),
      ACTIVESTS_SHADOW: field([6, 4], "read-only", "The channel that channel 1 displaced, or 0"),
    },
    { meaning: "Which channel is being served" },
  ),
  ...numbered("CH", 1, 6, (i) => nested(0x20 + 32 * i, CH_REGS)),
});
