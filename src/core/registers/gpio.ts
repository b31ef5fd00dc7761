import { block, field, numbered, register } from "./table.ts";

const GPA1_BITS = { ...numbered("GPIO", 0, 15, (i) => field([1 + 2 * i, 2 * i])) };
const GPA2_BITS = { ...numbered("GPIO", 16, 31, (i) => field([1 + 2 * i, 2 * i])) };
const GPADAT_BITS = { ...numbered("GPIO", 0, 31, (i) => field(i)) };
const GPB1_BITS = { ...numbered("GPIO", 32, 47, (i) => field([1 + 2 * i, 2 * i])) };
const GPB2_BITS = { ...numbered("GPIO", 48, 63, (i) => field([1 + 2 * i, 2 * i])) };
const GPBDAT_BITS = { ...numbered("GPIO", 32, 63, (i) => field(i)) };
const GPCDAT_BITS = { ...numbered("GPIO", 64, 87, (i) => field(i)) };
const GPIOXINT_BITS = { GPIOSEL: field([4, 0]) };

export const GPIO_CTRL_REGS = block("GPIO_CTRL_REGS", 46, {
  GPACTRL: register(
    0x00,
    { QUALPRD0: field([7, 0]), QUALPRD1: field([15, 8]), QUALPRD2: field([23, 16]), QUALPRD3: field([31, 24]) },
    { words: 2 },
  ),
  GPAQSEL1: register(0x02, GPA1_BITS, { words: 2, tag: "GPA1_REG" }),
  GPAQSEL2: register(0x04, GPA2_BITS, { words: 2, tag: "GPA2_REG" }),
  GPAMUX1: register(0x06, GPA1_BITS, { words: 2, tag: "GPA1_REG" }),
  GPAMUX2: register(0x08, GPA2_BITS, { words: 2, tag: "GPA2_REG" }),
  GPADIR: register(0x0a, GPADAT_BITS, { words: 2, tag: "GPADAT_REG" }),
  GPAPUD: register(0x0c, GPADAT_BITS, { words: 2, tag: "GPADAT_REG" }),
  GPBCTRL: register(
    0x10,
    { QUALPRD0: field([7, 0]), QUALPRD1: field([15, 8]), QUALPRD2: field([23, 16]), QUALPRD3: field([31, 24]) },
    { words: 2 },
  ),
  GPBQSEL1: register(0x12, GPB1_BITS, { words: 2, tag: "GPB1_REG" }),
  GPBQSEL2: register(0x14, GPB2_BITS, { words: 2, tag: "GPB2_REG" }),
  GPBMUX1: register(0x16, GPB1_BITS, { words: 2, tag: "GPB1_REG" }),
  GPBMUX2: register(0x18, GPB2_BITS, { words: 2, tag: "GPB2_REG" }),
  GPBDIR: register(0x1a, GPBDAT_BITS, { words: 2, tag: "GPBDAT_REG" }),
  GPBPUD: register(0x1c, GPBDAT_BITS, { words: 2, tag: "GPBDAT_REG" }),
  GPCMUX1: register(
    0x26,
    { ...numbered("GPIO", 64, 79, (i) => field([1 + 2 * i, 2 * i])) },
    { words: 2, tag: "GPC1_REG" },
  ),
  GPCMUX2: register(
    0x28,
    { ...numbered("GPIO", 80, 87, (i) => field([1 + 2 * i, 2 * i])) },
    { words: 2, tag: "GPC2_REG" },
  ),
  GPCDIR: register(0x2a, GPCDAT_BITS, { words: 2, tag: "GPCDAT_REG" }),
  GPCPUD: register(0x2c, GPCDAT_BITS, { words: 2, tag: "GPCDAT_REG" }),
});

export const GPIO_DATA_REGS = block("GPIO_DATA_REGS", 32, {
  GPADAT: register(0x00, GPADAT_BITS, { words: 2 }),
  GPASET: register(0x02, GPADAT_BITS, { words: 2, tag: "GPADAT_REG" }),
  GPACLEAR: register(0x04, GPADAT_BITS, { words: 2, tag: "GPADAT_REG" }),
  GPATOGGLE: register(0x06, GPADAT_BITS, { words: 2, tag: "GPADAT_REG" }),
  GPBDAT: register(0x08, GPBDAT_BITS, { words: 2 }),
  GPBSET: register(0x0a, GPBDAT_BITS, { words: 2, tag: "GPBDAT_REG" }),
  GPBCLEAR: register(0x0c, GPBDAT_BITS, { words: 2, tag: "GPBDAT_REG" }),
  GPBTOGGLE: register(0x0e, GPBDAT_BITS, { words: 2, tag: "GPBDAT_REG" }),
  GPCDAT: register(0x10, GPCDAT_BITS, { words: 2 }),
  GPCSET: register(0x12, GPCDAT_BITS, { words: 2, tag: "GPCDAT_REG" }),
  GPCCLEAR: register(0x14, GPCDAT_BITS, { words: 2, tag: "GPCDAT_REG" }),
  GPCTOGGLE: register(0x16, GPCDAT_BITS, { words: 2, tag: "GPCDAT_REG" }),
});

export const GPIO_INT_REGS = block("GPIO_INT_REGS", 10, {
  GPIOXINT1SEL: register(0x00, GPIOXINT_BITS, { tag: "GPIOXINT_REG" }),
  GPIOXINT2SEL: register(0x01, GPIOXINT_BITS, { tag: "GPIOXINT_REG" }),
  GPIOXNMISEL: register(0x02, GPIOXINT_BITS, { tag: "GPIOXINT_REG" }),
  GPIOXINT3SEL: register(0x03, GPIOXINT_BITS, { tag: "GPIOXINT_REG" }),
  GPIOXINT4SEL: register(0x04, GPIOXINT_BITS, { tag: "GPIOXINT_REG" }),
  GPIOXINT5SEL: register(0x05, GPIOXINT_BITS, { tag: "GPIOXINT_REG" }),
  GPIOXINT6SEL: register(0x06, GPIOXINT_BITS, { tag: "GPIOXINT_REG" }),
  GPIOXINT7SEL: register(0x07, GPIOXINT_BITS, { tag: "GPIOXINT_REG" }),
  GPIOLPMSEL: register(0x08, GPADAT_BITS, { words: 2, tag: "GPADAT_REG" }),
});
