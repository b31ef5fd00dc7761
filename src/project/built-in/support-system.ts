// Clocks, watchdog, ADC power-up and flash.

import { formatHex } from "../../core/index.ts";
import type { Register } from "../../registers/index.ts";
import { ADC_REGS, SYS_CTRL_REGS } from "../../registers/index.ts";
import { range } from "./constants.ts";
import { routine, type Support, unlocked } from "./support-item.ts";

function everyField({ fields }: Register): string {
  return formatHex(Object.values(fields).reduce((all, { mask }) => all | mask, 0));
}

const INIT_PLL = `
if (SysCtrlRegs.PLLSTS.bit.MCLKSTS) ESTOP0;
if (SysCtrlRegs.PLLSTS.bit.DIVSEL) { EALLOW; SysCtrlRegs.PLLSTS.bit.DIVSEL = 0; EDIS; }
if (SysCtrlRegs.PLLCR.bit.DIV != multiplier) {
  EALLOW; SysCtrlRegs.PLLSTS.bit.MCLKOFF = 1; SysCtrlRegs.PLLCR.bit.DIV = multiplier; EDIS;
  DisableDog();
  while (!SysCtrlRegs.PLLSTS.bit.PLLLOCKS) {}
  EALLOW; SysCtrlRegs.PLLSTS.bit.MCLKOFF = 0; EDIS;
}
if (divsel < 1 || divsel > 3) return;
EALLOW;
if (divsel == 3) { SysCtrlRegs.PLLSTS.bit.DIVSEL = 2; DELAY_US(50); }
SysCtrlRegs.PLLSTS.bit.DIVSEL = divsel;
EDIS;`;

const INIT_FLASH = `
FlashRegs.FOPT.bit.ENPIPE = 1;
FlashRegs.FBANKWAIT.bit.PAGEWAIT = CPU_FRQ_100MHZ ? 3 : 5;
FlashRegs.FBANKWAIT.bit.RANDWAIT = CPU_FRQ_100MHZ ? 3 : 5;
FlashRegs.FOTPWAIT.bit.OTPWAIT = CPU_FRQ_100MHZ ? 5 : 8;
FlashRegs.FSTDBYWAIT.bit.STDBYWAIT = 0x01FF;
FlashRegs.FACTIVEWAIT.bit.ACTIVEWAIT = 0x01FF;`;

const CALIBRATE_ADC = "SysCtrlRegs.PCLKCR0.bit.ADCENCLK = 1;\nADC_cal();";

function peripheralClocks(): string {
  const { PCLKCR0, PCLKCR1, PCLKCR3 } = SYS_CTRL_REGS.members;
  return `
SysCtrlRegs.HISPCP.all = 1;
SysCtrlRegs.LOSPCP.all = 2;
SysCtrlRegs.PCLKCR3.all = ${everyField(PCLKCR3)};
XintfRegs.XINTCNF2.bit.XTIMCLK = 1;
XintfRegs.XINTCNF2.bit.CLKMODE = 1;
XintfRegs.XINTCNF2.bit.CLKOFF = 0;
${CALIBRATE_ADC}
SysCtrlRegs.PCLKCR0.bit.TBCLKSYNC = 0;
SysCtrlRegs.PCLKCR1.all = ${everyField(PCLKCR1)};
SysCtrlRegs.PCLKCR0.all = ${everyField(PCLKCR0)};`;
}

export function systemSupport(): Support[] {
  const { ADCPWDN, ADCBGRFDN } = ADC_REGS.members.ADCTRL3.fields;
  const powerUp = `AdcRegs.ADCTRL3.all = ${formatHex(ADCPWDN.mask | ADCBGRFDN.mask)};`;
  const flash = routine("InitFlash", `${unlocked(INIT_FLASH)}\nasm(" RPT #7 || NOP");`);
  const keys = range(0, 7).map((n) => `CsmRegs.KEY${n} = 0xFFFF;`);
  return [
    routine("InitSysCtrl", "DisableDog();\nInitPll(DSP28_PLLCR, DSP28_DIVSEL);\nInitPeripheralClocks();"),
    routine("void InitPll(Uint16 multiplier, Uint16 divsel)", INIT_PLL),
    routine("InitPeripheralClocks", unlocked(peripheralClocks())),
    routine("DisableDog", unlocked("SysCtrlRegs.WDCR = 0x0068;")),
    routine("ServiceDog", unlocked("SysCtrlRegs.WDKEY = 0x55;\nSysCtrlRegs.WDKEY = 0xAA;")),
    routine("InitAdc", `${unlocked(CALIBRATE_ADC)}\n${powerUp}\nDELAY_US(5000);`),
    { ...flash, definition: `#pragma CODE_SECTION(InitFlash, "ramfuncs")\n${flash.definition}` },
    routine("Uint16 CsmUnlock(void)", `${unlocked(keys.join("\n"))}\nreturn 1;`),
    routine("void MemCopy(Uint16 *from, Uint16 *end, Uint16 *to)", "while (from < end) *to++ = *from++;"),
    ...["ADC_cal", "void DSP28x_usDelay(Uint32 count)"].map((heading) => routine(heading)),
    ...["InitPeripherals", "InitXIntrupt", "XintfInit"].map((name) => routine(name)),
  ];
}
