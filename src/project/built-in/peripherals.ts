// What each peripheral's header declares, and the types and CPU macros that all of them rest on.

import { FRAMES } from "../../registers/index.ts";
import { bitMasks, macros, range } from "./constants.ts";
import { declareFrames } from "./register-structs.ts";

export const CPU_BASICS: string = `
extern cregister volatile unsigned int IER;
extern cregister volatile unsigned int IFR;
#define EINT asm(" clrc INTM")
#define DINT asm(" setc INTM")
#define ERTM asm(" clrc DBGM")
#define DRTM asm(" setc DBGM")
#define EALLOW asm(" EALLOW")
#define EDIS asm(" EDIS")
#define ESTOP0 asm(" ESTOP0")
#ifndef DSP28_DATA_TYPES
#define DSP28_DATA_TYPES
typedef int int16;
typedef unsigned int Uint16;
typedef long int32;
typedef unsigned long Uint32;
typedef long long int64;
typedef unsigned long long Uint64;
typedef float float32;
typedef long double float64;
#endif`;

export interface Peripheral {
  /** Its header is `DSP2833x_` plus this. */
  readonly name: string;
  readonly guard: string;
  /** Matches the register variables that it declares. */
  readonly frames: RegExp;
  readonly before?: string;
  readonly after?: () => string;
}

function timerObjects(): string {
  const perTimer = range(0, 2).map((n) => {
    const regs = `CpuTimer${n}Regs`;
    return `extern struct CPUTIMER_VARS CpuTimer${n};\n${macros({
      [`StartCpuTimer${n}()`]: `${regs}.TCR.bit.TSS = 0`,
      [`StopCpuTimer${n}()`]: `${regs}.TCR.bit.TSS = 1`,
      [`ReloadCpuTimer${n}()`]: `${regs}.TCR.bit.TRB = 1`,
      [`ReadCpuTimer${n}Counter()`]: `${regs}.TIM.all`,
      [`ReadCpuTimer${n}Period()`]: `${regs}.PRD.all`,
    })}`;
  });
  return `struct CPUTIMER_VARS {
  volatile struct CPUTIMER_REGS *RegsAddr;
  Uint32 InterruptCount;
  float CPUFreqInMHz, PeriodInUSec;
};
void InitCpuTimers(void);
void ConfigCpuTimer(struct CPUTIMER_VARS *, float, float);
${perTimer.join("\n")}`;
}

export const PERIPHERALS: readonly Peripheral[] = [
  { name: "Adc", guard: "ADC", frames: /^Adc/ },
  { name: "DevEmu", guard: "DEV_EMU", frames: /^(DevEmu|PartId)/ },
  { name: "CpuTimers", guard: "CPU_TIMERS", frames: /^CpuTimer/, after: timerObjects },
  { name: "ECan", guard: "ECAN", frames: /^ECan/ },
  { name: "ECap", guard: "ECAP", frames: /^ECap/ },
  { name: "DMA", guard: "DMA", frames: /^Dma/ },
  { name: "EPwm", guard: "EPWM", frames: /^EPwm/ },
  { name: "EQep", guard: "EQEP", frames: /^EQep/ },
  { name: "Gpio", guard: "GPIO", frames: /^Gpio/ },
  { name: "I2c", guard: "I2C", frames: /^I2c/ },
  { name: "Mcbsp", guard: "MCBSP", frames: /^Mcbsp/ },
  { name: "PieCtrl", guard: "PIE_CTRL", frames: /^PieCtrl/, after: () => bitMasks("PIEACK_GROUP", 1, 12) },
  { name: "PieVect", guard: "PIE_VECT", frames: /^PieVect/, before: "typedef interrupt void (*PINT)(void);" },
  { name: "Spi", guard: "SPI", frames: /^Spi/ },
  { name: "Sci", guard: "SCI", frames: /^Sci/ },
  {
    name: "SysCtrl",
    guard: "SYS_CTRL",
    frames: /^(SysCtrl|Csm|Flash)/,
    after: () => macros({ SLEEP: 0, STANDBY: 1, ACTIVE: 3 }, "FLASH_"),
  },
  { name: "XIntrupt", guard: "XINTRUPT", frames: /^XIntrupt/ },
  { name: "Xintf", guard: "XINTF", frames: /^Xintf/ },
];

const declared = new Map<Peripheral, string>();

export function peripheralDeclarations(peripheral: Peripheral): string {
  const { frames, before = "", after } = peripheral;
  const names = (Object.keys(FRAMES) as (keyof typeof FRAMES)[]).filter((name) => frames.test(name));
  const text = declared.get(peripheral) ?? [before, declareFrames(names), after?.() ?? ""].join("\n");
  declared.set(peripheral, text);
  return text;
}
