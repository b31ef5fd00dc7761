// TI's offset trim in the application (SPRU812A, Figure 1-12). A0 is tied to ADCLO.
#include "DSP28x_Project.h"

#define SAMPLES 20

int trim;

static Uint16 convert(void)
{
    AdcRegs.ADCTRL2.bit.RST_SEQ1 = 1;
    AdcRegs.ADCST.bit.INT_SEQ1_CLR = 1;
    AdcRegs.ADCTRL2.bit.SOC_SEQ1 = 1;
    while (!AdcRegs.ADCST.bit.INT_SEQ1) {}
    return AdcMirror.ADCRESULT0;
}

// The mean code, or 0 if any sample was clipped at 0.
static Uint16 measure(void)
{
    Uint16 i, sum = 0;

    for (i = 0; i < SAMPLES; i++) {
        Uint16 code = convert();
        if (code == 0) return 0;
        sum += code;
    }
    return (sum + SAMPLES / 2) / SAMPLES;
}

void main(void)
{
    Uint16 mean;

    InitSysCtrl();
    EALLOW;
    SysCtrlRegs.HISPCP.all = 3;
    EDIS;
    InitAdc();

    while ((mean = measure()) == 0) AdcRegs.ADCOFFTRIM.bit.OFFSET_TRIM += 40;
    AdcRegs.ADCOFFTRIM.bit.OFFSET_TRIM -= mean;
    trim = AdcRegs.ADCOFFTRIM.bit.OFFSET_TRIM;

    // The codes now form half a bell at 0 (Figure 1-13).
    for (;;) convert();
}
