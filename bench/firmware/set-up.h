// ePWM1 starts `results` conversions every 2 x `period` cycles, and `handler` serves them.
#include "DSP28x_Project.h"

#define ACKNOWLEDGE() (AdcRegs.ADCTRL2.bit.RST_SEQ1 = 1, AdcRegs.ADCST.bit.INT_SEQ1_CLR = 1, PieCtrlRegs.PIEACK.all = 1)

static void set_up(Uint16 period, Uint16 results, PINT handler)
{
    volatile struct EPWM_REGS *legs[] = { &EPwm1Regs, &EPwm2Regs, &EPwm3Regs };
    Uint16 i;

    InitSysCtrl();
    InitPieCtrl();
    InitPieVectTable();
    EALLOW;
    SysCtrlRegs.HISPCP.all = 3;
    PieVectTable.SEQ1INT = handler;
    GpioCtrlRegs.GPBDIR.all = 3;
    EDIS;
    InitAdc();
    AdcRegs.ADCMAXCONV.all = results - 1;
    AdcRegs.ADCCHSELSEQ1.bit.CONV01 = results > 1;
    AdcRegs.ADCTRL2.all = 0x0900;
    PieCtrlRegs.PIEIER1.bit.INTx1 = handler != 0;
    IER |= M_INT1;
    EINT;
    EPwm1Regs.ETSEL.all = 0x0900;
    EPwm1Regs.ETPS.bit.SOCAPRD = ET_1ST;
    for (i = 0; i < 3; i++) {
        legs[i]->TBPRD = period;
        legs[i]->CMPA.half.CMPA = period / 2;
        legs[i]->AQCTLA.all = 0x0060;
        legs[i]->DBCTL.all = 0x000B;
        legs[i]->DBRED = legs[i]->DBFED = 30;
        legs[i]->TBCTL.all = TB_COUNT_UPDOWN;
    }
}
