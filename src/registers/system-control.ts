import { block, field, plain, register } from "./table.ts";

export const SYS_CTRL_REGS = block("SYS_CTRL_REGS", 32, {
  PLLSTS: register(
    0x01,
    {
      PLLLOCKS: field(0, "read-only", "The PLL has locked"),
      PLLOFF: field(2, "read-write", "Powers the PLL down; only with PLLCR = 0"),
      MCLKSTS: field(3, "read-only", "The input clock was lost"),
      MCLKCLR: field(4, "strobe", "Clears MCLKSTS"),
      OSCOFF: field(5, "read-write", "Cuts the oscillator from the PLL, as a test"),
      MCLKOFF: field(6, "read-write", "Turns off the clock-loss detector"),
      DIVSEL: field([8, 7], "read-write", "Divides the PLL's output: 0 or 1 by 4, 2 by 2, 3 by 1"),
    },
    { meaning: "PLL status and the final divider", reset: 1 },
  ),
  HISPCP: register(
    0x0a,
    { HSPCLK: field([2, 0], "read-write", "Divides SYSCLKOUT by 1 (0) or by twice this") },
    { meaning: "Divider of HSPCLK, which clocks the ADC", reset: 1 },
  ),
  LOSPCP: register(
    0x0b,
    { LSPCLK: field([2, 0], "read-write", "Divides SYSCLKOUT by 1 (0) or by twice this") },
    { meaning: "Divider of LSPCLK, which clocks the SCI, SPI and McBSP", reset: 2 },
  ),
  PCLKCR0: register(
    0x0c,
    {
      TBCLKSYNC: field(2, "read-write", "Lets all ePWM counters run"),
      ADCENCLK: field(3, "read-write", "Clocks the ADC"),
      I2CAENCLK: field(4, "read-write", "Clocks I2C-A"),
      SCICENCLK: field(5, "read-write", "Clocks SCI-C"),
      SPIAENCLK: field(8, "read-write", "Clocks SPI-A"),
      SCIAENCLK: field(10, "read-write", "Clocks SCI-A"),
      SCIBENCLK: field(11, "read-write", "Clocks SCI-B"),
      MCBSPAENCLK: field(12, "read-write", "Clocks McBSP-A"),
      MCBSPBENCLK: field(13, "read-write", "Clocks McBSP-B"),
      ECANAENCLK: field(14, "read-write", "Clocks eCAN-A"),
      ECANBENCLK: field(15, "read-write", "Clocks eCAN-B"),
    },
    { meaning: "Clock enables of the ADC and the serial ports" },
  ),
  PCLKCR1: register(
    0x0d,
    {
      EPWM1ENCLK: field(0, "read-write", "Clocks ePWM1"),
      EPWM2ENCLK: field(1, "read-write", "Clocks ePWM2"),
      EPWM3ENCLK: field(2, "read-write", "Clocks ePWM3"),
      EPWM4ENCLK: field(3, "read-write", "Clocks ePWM4"),
      EPWM5ENCLK: field(4, "read-write", "Clocks ePWM5"),
      EPWM6ENCLK: field(5, "read-write", "Clocks ePWM6"),
      ECAP1ENCLK: field(8, "read-write", "Clocks eCAP1"),
      ECAP2ENCLK: field(9, "read-write", "Clocks eCAP2"),
      ECAP3ENCLK: field(10, "read-write", "Clocks eCAP3"),
      ECAP4ENCLK: field(11, "read-write", "Clocks eCAP4"),
      ECAP5ENCLK: field(12, "read-write", "Clocks eCAP5"),
      ECAP6ENCLK: field(13, "read-write", "Clocks eCAP6"),
      EQEP1ENCLK: field(14, "read-write", "Clocks eQEP1"),
      EQEP2ENCLK: field(15, "read-write", "Clocks eQEP2"),
    },
    { meaning: "Clock enables of the ePWM, eCAP and eQEP" },
  ),
  LPMCR0: register(
    0x0e,
    {
      LPM: field([1, 0], "read-write", "What the IDLE instruction enters: 0 IDLE, 1 STANDBY, 2 or 3 HALT"),
      QUALSTDBY: field([7, 2], "read-write", "OSCCLK periods, minus 2, that a pin must be low to end STANDBY"),
      WDINTE: field(15, "read-write", "The watchdog's interrupt ends STANDBY"),
    },
    { meaning: "Low-power mode control", reset: 0x00fc },
  ),
  PCLKCR3: register(
    0x10,
    {
      CPUTIMER0ENCLK: field(8, "read-write", "Clocks timer 0"),
      CPUTIMER1ENCLK: field(9, "read-write", "Clocks timer 1"),
      CPUTIMER2ENCLK: field(10, "read-write", "Clocks timer 2"),
      DMAENCLK: field(11, "read-write", "Clocks the DMA"),
      XINTFENCLK: field(12, "read-write", "Clocks the external interface"),
      GPIOINENCLK: field(13, "read-write", "Clocks the GPIO inputs"),
    },
    { meaning: "Clock enables of the timers, DMA, XINTF and GPIO inputs", reset: 0x2700 },
  ),
  PLLCR: register(
    0x11,
    { DIV: field([3, 0], "read-write", "Multiplies OSCCLK by 1 to 10; 0 bypasses the PLL") },
    { meaning: "PLL multiplier" },
  ),
  SCSR: plain(0x12, { meaning: "Bit 1 makes the watchdog interrupt, not reset" }),
  WDCNTR: plain(0x13, { meaning: "The watchdog's counter", access: "read-only" }),
  WDKEY: plain(0x15, { meaning: "0x55 and then 0xAA restart the watchdog" }),
  WDCR: plain(0x19, { meaning: "Watchdog control: 0x68 disables, 0x28 enables" }),
  MAPCNF: register(
    0x1e,
    { MAPEPWM: field(0, "read-write", "Moves the ePWMs to 0x5800, where the DMA reaches them") },
    { meaning: "Where the ePWM registers appear" },
  ),
});

// C declares the watchdog's registers as plain integers, so their fields stand apart.
export const SCSR_BITS = {
  WDOVERRIDE: field(0, "write-1-to-clear", "WDDIS may be changed"),
  WDENINT: field(1, "read-write", "A timeout interrupts, and does not reset"),
  WDINTS: field(2, "read-only", "0 while the watchdog's interrupt is active"),
};

export const WDCR_BITS = {
  WDPS: field([2, 0], "read-write", "Slows the watchdog by 2 to the power of this minus 1"),
  WDCHK: field([5, 3], "strobe", "Must be written as 5"),
  WDDIS: field(6, "read-write", "Disables the watchdog"),
  WDFLAG: field(7, "write-1-to-clear", "The last reset came from the watchdog"),
};
