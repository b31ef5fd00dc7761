// A1 is a steady level behind 47 kilohms, yet it follows the sine on A0.
#include "DSP28x_Project.h"

Uint16 current, voltage;

interrupt void adc_isr(void)
{
    current = AdcRegs.ADCRESULT0 >> 4;
    voltage = AdcRegs.ADCRESULT1 >> 4;
    AdcRegs.ADCTRL2.bit.RST_SEQ1 = 1;
    AdcRegs.ADCST.bit.INT_SEQ1_CLR = 1;
    PieCtrlRegs.PIEACK.all = PIEACK_GROUP1;
}

void main(void)
{
    InitSysCtrl();
    EALLOW;
    SysCtrlRegs.HISPCP.all = 3;
    EDIS;
    InitAdc();

    InitPieVectTable();
    EALLOW;
    PieVectTable.ADCINT = &adc_isr;
    EDIS;
    PieCtrlRegs.PIEIER1.bit.INTx6 = 1;
    IER |= M_INT1;
    EINT;

    AdcRegs.ADCTRL1.bit.ACQ_PS = 0;
    AdcRegs.ADCMAXCONV.all = 1;
    AdcRegs.ADCCHSELSEQ1.bit.CONV00 = 0;
    AdcRegs.ADCCHSELSEQ1.bit.CONV01 = 1;
    AdcRegs.ADCTRL2.bit.EPWM_SOCA_SEQ1 = 1;
    AdcRegs.ADCTRL2.bit.INT_ENA_SEQ1 = 1;

    EPwm1Regs.TBPRD = 7499;              // 10 kHz
    EPwm1Regs.ETSEL.bit.SOCASEL = ET_CTR_ZERO;
    EPwm1Regs.ETPS.bit.SOCAPRD = ET_1ST;
    EPwm1Regs.ETSEL.bit.SOCAEN = 1;
    EPwm1Regs.TBCTL.bit.CTRMODE = TB_COUNT_UP;
    for (;;) {}
}
