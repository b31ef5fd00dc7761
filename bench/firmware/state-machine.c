// A 75 kHz handler, under a main loop that polls through function pointers and rewrites the ePWMs on every pass.
#include "set-up.h"

volatile Uint16 code = 0, enabled = 1, slow_passes = 0;
void fast_task(void);
void (*task)(void) = fast_task;

void slow_task(void)
{
    if (CpuTimer0Regs.TCR.bit.TIF) {
        CpuTimer0Regs.TCR.bit.TIF = 1;
        slow_passes++;
    }
    task = fast_task;
}

void fast_task(void)
{
    EPwm1Regs.AQCSFRC.all = enabled ? 0 : 5;
    EPwm2Regs.AQCSFRC.all = enabled ? 0 : 5;
    task = slow_task;
}

interrupt void adc_isr(void)
{
    code = AdcMirror.ADCRESULT0;
    EPwm1Regs.CMPA.half.CMPA = code >> 3;
    ACKNOWLEDGE();
}

void main(void)
{
    set_up(1000, 1, adc_isr);
    CpuTimer0Regs.PRD.all = 150000;
    CpuTimer0Regs.TCR.bit.TRB = 1;
    for (;;) task();
}
