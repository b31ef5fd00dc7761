import { range } from "./constants.ts";
import { routine, type Support } from "./support-item.ts";

// PRD gets the product as it is, so the period is one cycle longer than asked, as with TI's function.
const CONFIGURE = `
volatile struct CPUTIMER_REGS *regs = timer->RegsAddr;
timer->CPUFreqInMHz = megahertz;
timer->PeriodInUSec = microseconds;
timer->InterruptCount = 0;
regs->PRD.all = (long)(megahertz * microseconds);
regs->TPR.all = 0;
regs->TPRH.all = 0;
regs->TCR.bit.TSS = 1;
regs->TCR.bit.TRB = 1;
regs->TCR.bit.SOFT = 1;
regs->TCR.bit.FREE = 1;
regs->TCR.bit.TIE = 1;`;

function reset(n: number): string {
  return `
CpuTimer${n}.RegsAddr = &CpuTimer${n}Regs;
CpuTimer${n}.InterruptCount = 0;
CpuTimer${n}Regs.PRD.all = 0xFFFFFFFF;
CpuTimer${n}Regs.TCR.bit.TSS = 1;
CpuTimer${n}Regs.TCR.bit.TRB = 1;`;
}

/** The timers' own header declares these. */
export function timerSupport(): Support[] {
  const timers = range(0, 2);
  const objects = timers.map((n): Support => {
    const declaration = `struct CPUTIMER_VARS CpuTimer${n}`;
    return { name: `CpuTimer${n}`, declaration, definition: `${declaration};`, advertised: false };
  });
  return [
    ...objects,
    routine("InitCpuTimers", `CpuTimer0Regs.TPR.all = 0;\nCpuTimer0Regs.TPRH.all = 0;${timers.map(reset).join("")}`),
    routine("void ConfigCpuTimer(struct CPUTIMER_VARS *timer, float megahertz, float microseconds)", CONFIGURE),
  ].map((item) => ({ ...item, advertised: false }));
}
