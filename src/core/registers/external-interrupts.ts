import { block, field, plain, register } from "./table.ts";

const XINTCR_BITS = { ENABLE: field(0), POLARITY: field([3, 2]) };

export const XINTRUPT_REGS = block("XINTRUPT_REGS", 16, {
  XINT1CR: register(0x00, XINTCR_BITS, { tag: "XINTCR_REG" }),
  XINT2CR: register(0x01, XINTCR_BITS, { tag: "XINTCR_REG" }),
  XINT3CR: register(0x02, XINTCR_BITS, { tag: "XINTCR_REG" }),
  XINT4CR: register(0x03, XINTCR_BITS, { tag: "XINTCR_REG" }),
  XINT5CR: register(0x04, XINTCR_BITS, { tag: "XINTCR_REG" }),
  XINT6CR: register(0x05, XINTCR_BITS, { tag: "XINTCR_REG" }),
  XINT7CR: register(0x06, XINTCR_BITS, { tag: "XINTCR_REG" }),
  XNMICR: register(0x07, { ENABLE: field(0), SELECT: field(1), POLARITY: field([3, 2]) }),
  XINT1CTR: plain(0x08),
  XINT2CTR: plain(0x09),
  XNMICTR: plain(0x0f),
});
