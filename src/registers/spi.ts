import { block, field, plain, register } from "./table.ts";

export const SPI_REGS = block("SPI_REGS", 16, {
  SPICCR: register(0x00, { SPICHAR: field([3, 0]), SPILBK: field(4), CLKPOLARITY: field(6), SPISWRESET: field(7) }),
  SPICTL: register(0x01, {
    SPIINTENA: field(0),
    TALK: field(1),
    MASTER_SLAVE: field(2),
    CLK_PHASE: field(3),
    OVERRUNINTENA: field(4),
  }),
  SPISTS: register(0x02, {
    BUFFULL_FLAG: field(5, "read-only", "SPITXBUF is full"),
    INT_FLAG: field(6, "read-only", "A word has been exchanged"),
    OVERRUN_FLAG: field(7, "write-1-to-clear"),
  }),
  SPIBRR: plain(0x04, { width: 7 }),
  SPIRXEMU: plain(0x06, { access: "read-only" }),
  SPIRXBUF: plain(0x07, { meaning: "The word received", access: "read-only" }),
  SPITXBUF: plain(0x08),
  SPIDAT: plain(0x09),
  SPIFFTX: register(
    0x0a,
    {
      TXFFIL: field([4, 0]),
      TXFFIENA: field(5),
      TXFFINTCLR: field(6, "strobe"),
      TXFFINT: field(7, "read-only"),
      TXFFST: field([12, 8], "read-only", "Words waiting to be sent"),
      TXFIFO: field(13),
      SPIFFENA: field(14),
      SPIRST: field(15),
    },
    { reset: 0xa000 },
  ),
  SPIFFRX: register(
    0x0b,
    {
      RXFFIL: field([4, 0]),
      RXFFIENA: field(5),
      RXFFINTCLR: field(6, "strobe"),
      RXFFINT: field(7, "read-only"),
      RXFFST: field([12, 8], "read-only", "Words waiting to be read"),
      RXFIFORESET: field(13),
      RXFFOVFCLR: field(14, "strobe"),
      RXFFOVF: field(15, "read-only"),
    },
    { reset: 0x201f },
  ),
  SPIFFCT: register(0x0c, { TXDLY: field([7, 0]) }),
  SPIPRI: register(0x0f, { FREE: field(4), SOFT: field(5) }),
});
