import { block, field, plain, type Register, register } from "./table.ts";

const XINTCR_BITS = {
  ENABLE: field(0, "read-write", "Sends edges to the PIE and the DMA"),
  POLARITY: field([3, 2], "read-write", "Edge: 0 or 2 falling, 1 rising, 3 both"),
};

function control(line: number): Register<typeof XINTCR_BITS> {
  return register(line - 1, XINTCR_BITS, { tag: "XINTCR_REG", meaning: `Control of XINT${line}` });
}

export const XINTRUPT_REGS = block("XINTRUPT_REGS", 16, {
  XINT1CR: control(1),
  XINT2CR: control(2),
  XINT3CR: control(3),
  XINT4CR: control(4),
  XINT5CR: control(5),
  XINT6CR: control(6),
  XINT7CR: control(7),
  XNMICR: register(
    0x07,
    {
      ENABLE: field(0, "read-write", "Edges raise the non-maskable interrupt"),
      SELECT: field(1, "read-write", "INT13 comes from timer 1 (0) or from the pin (1)"),
      POLARITY: field([3, 2], "read-write", "Edge: 0 or 2 falling, 1 rising, 3 both"),
    },
    { meaning: "Control of the XNMI pin" },
  ),
  XINT1CTR: plain(0x08, { meaning: "Cycles since the last XINT1 edge", access: "read-only" }),
  XINT2CTR: plain(0x09, { meaning: "Cycles since the last XINT2 edge", access: "read-only" }),
  XNMICTR: plain(0x0f, { meaning: "Cycles since the last XNMI edge", access: "read-only" }),
});
