import { GPIO_PINS } from "../core/index.ts";
import { type Access, block, type Field, field, numbered, type Register, register } from "./table.ts";

/** What a register holds for each of its pins. */
interface PerPin {
  readonly width: 1 | 2;
  readonly access: Access;
  readonly meaning: string;
}

const QSEL: PerPin = {
  width: 2,
  access: "read-write",
  meaning: "Input: 0 synchronised, 1 three samples, 2 six samples, 3 asynchronous",
};
const MUX: PerPin = {
  width: 2,
  access: "read-write",
  meaning: "0 makes the pin a GPIO; 1 to 3 give it to a peripheral",
};
const DIR: PerPin = { width: 1, access: "read-write", meaning: "1 makes the GPIO an output" };
const PUD: PerPin = { width: 1, access: "read-write", meaning: "1 turns the pull-up off" };
const DAT: PerPin = { width: 1, access: "read-write", meaning: "Reads the pin; a write sets the output latch" };
const SET: PerPin = { width: 1, access: "strobe", meaning: "Sets the output latch" };
const CLEAR: PerPin = { width: 1, access: "strobe", meaning: "Clears the output latch" };
const TOGGLE: PerPin = { width: 1, access: "strobe", meaning: "Inverts the output latch" };
const WAKE: PerPin = { width: 1, access: "read-write", meaning: "The pin can end STANDBY and HALT" };

/** A 32-bit register for as many pins, from `first` on, as fit and exist. */
function pins(
  offset: number,
  { width, access, meaning }: PerPin,
  first: number,
  tag: string,
  reset: number = 0,
): Register {
  const last = Math.min(first + 32 / width, GPIO_PINS) - 1;
  const fields = numbered("GPIO", first, last, (i) => field([width * (i + 1) - 1, width * i], access, meaning));
  return register(offset, fields, { words: 2, tag, reset });
}

const QUALPRD_BITS = numbered("QUALPRD", 0, 3, (i) =>
  field([8 * i + 7, 8 * i], "read-write", "Eight pins are sampled every cycle (0), or every twice this many"),
);

export const GPIO_CTRL_REGS = block("GPIO_CTRL_REGS", 46, {
  GPACTRL: register(0x00, QUALPRD_BITS, { words: 2 }),
  GPAQSEL1: pins(0x02, QSEL, 0, "GPA1_REG"),
  GPAQSEL2: pins(0x04, QSEL, 16, "GPA2_REG"),
  GPAMUX1: pins(0x06, MUX, 0, "GPA1_REG"),
  GPAMUX2: pins(0x08, MUX, 16, "GPA2_REG"),
  GPADIR: pins(0x0a, DIR, 0, "GPADAT_REG"),
  GPAPUD: pins(0x0c, PUD, 0, "GPADAT_REG", 0x0fff),
  GPBCTRL: register(0x10, QUALPRD_BITS, { words: 2 }),
  GPBQSEL1: pins(0x12, QSEL, 32, "GPB1_REG"),
  GPBQSEL2: pins(0x14, QSEL, 48, "GPB2_REG"),
  GPBMUX1: pins(0x16, MUX, 32, "GPB1_REG"),
  GPBMUX2: pins(0x18, MUX, 48, "GPB2_REG"),
  GPBDIR: pins(0x1a, DIR, 32, "GPBDAT_REG"),
  GPBPUD: pins(0x1c, PUD, 32, "GPBDAT_REG"),
  GPCMUX1: pins(0x26, MUX, 64, "GPC1_REG"),
  GPCMUX2: pins(0x28, MUX, 80, "GPC2_REG"),
  GPCDIR: pins(0x2a, DIR, 64, "GPCDAT_REG"),
  GPCPUD: pins(0x2c, PUD, 64, "GPCDAT_REG"),
});

export const GPIO_DATA_REGS = block("GPIO_DATA_REGS", 32, {
  GPADAT: pins(0x00, DAT, 0, "GPADAT_REG"),
  GPASET: pins(0x02, SET, 0, "GPADAT_REG"),
  GPACLEAR: pins(0x04, CLEAR, 0, "GPADAT_REG"),
  GPATOGGLE: pins(0x06, TOGGLE, 0, "GPADAT_REG"),
  GPBDAT: pins(0x08, DAT, 32, "GPBDAT_REG"),
  GPBSET: pins(0x0a, SET, 32, "GPBDAT_REG"),
  GPBCLEAR: pins(0x0c, CLEAR, 32, "GPBDAT_REG"),
  GPBTOGGLE: pins(0x0e, TOGGLE, 32, "GPBDAT_REG"),
  GPCDAT: pins(0x10, DAT, 64, "GPCDAT_REG"),
  GPCSET: pins(0x12, SET, 64, "GPCDAT_REG"),
  GPCCLEAR: pins(0x14, CLEAR, 64, "GPCDAT_REG"),
  GPCTOGGLE: pins(0x16, TOGGLE, 64, "GPCDAT_REG"),
});

function select(offset: number, meaning: string): Register<{ GPIOSEL: Field }> {
  return register(offset, { GPIOSEL: field([4, 0], "read-write", meaning) }, { tag: "GPIOXINT_REG" });
}

export const GPIO_INT_REGS = block("GPIO_INT_REGS", 10, {
  GPIOXINT1SEL: select(0x00, "The GPIO, 0 to 31, of XINT1"),
  GPIOXINT2SEL: select(0x01, "The GPIO, 0 to 31, of XINT2 and of the ADC's external start"),
  GPIOXNMISEL: select(0x02, "The GPIO, 0 to 31, of XNMI"),
  GPIOXINT3SEL: select(0x03, "The GPIO of XINT3, minus 32"),
  GPIOXINT4SEL: select(0x04, "The GPIO of XINT4, minus 32"),
  GPIOXINT5SEL: select(0x05, "The GPIO of XINT5, minus 32"),
  GPIOXINT6SEL: select(0x06, "The GPIO of XINT6, minus 32"),
  GPIOXINT7SEL: select(0x07, "The GPIO of XINT7, minus 32"),
  GPIOLPMSEL: pins(0x08, WAKE, 0, "GPADAT_REG"),
});
