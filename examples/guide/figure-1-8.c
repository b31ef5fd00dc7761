// SPRU812A, Figure 1-8: three ways to take interrupts from two groups of samples.
//   1  two currents, then three voltages; the handler changes MAX_CONV each time
//   2  three and three; INT_MOD interrupts after every second sequence
//   3  as 2, with a throw-away conversion to make two currents into three
#ifndef CASE
#define CASE 1
#endif

Uint16 codes[6];

interrupt void adc_isr(void)
{
    if (CASE == 1 && AdcRegs.ADCMAXCONV.all == 1) {
        AdcRegs.ADCMAXCONV.all = 2;
    } else {
        int i;
        for (i = 0; i < (CASE == 1 ? 5 : 6); i++) codes[i] = (&AdcMirror.ADCRESULT0)[i];
        if (CASE == 1) AdcRegs.ADCMAXCONV.all = 1;
        AdcRegs.ADCTRL2.bit.RST_SEQ1 = 1;
    }
    AdcRegs.ADCST.bit.INT_SEQ1_CLR = 1;
    PieCtrlRegs.PIEACK.all = PIEACK_GROUP1;
}

// Triggers at count zero and at the peak, 25 us apart.
static void start_triggers(void)
{
    EPwm1Regs.TBPRD = 3750;
    EPwm1Regs.ETSEL.bit.SOCASEL = ET_CTR_ZERO;
    EPwm1Regs.ETSEL.bit.SOCBSEL = ET_CTR_PRD;
    EPwm1Regs.ETPS.bit.SOCAPRD = EPwm1Regs.ETPS.bit.SOCBPRD = ET_1ST;
    EPwm1Regs.ETSEL.bit.SOCAEN = EPwm1Regs.ETSEL.bit.SOCBEN = 1;
    EPwm1Regs.TBCTL.bit.HSPCLKDIV = TB_DIV1;
    EPwm1Regs.TBCTL.bit.CTRMODE = TB_COUNT_UPDOWN;
}

InitPieVectTable();
EALLOW;
PieVectTable.SEQ1INT = &adc_isr;
EDIS;
PieCtrlRegs.PIEIER1.bit.INTx1 = 1;
IER |= M_INT1;
EINT;

AdcRegs.ADCTRL1.bit.SEQ_CASC = 1;
AdcRegs.ADCMAXCONV.all = CASE == 1 ? 1 : 2;
AdcRegs.ADCCHSELSEQ1.all = CASE == 1 ? 0x9810 : CASE == 2 ? 0x8210 : 0x8110;
AdcRegs.ADCCHSELSEQ2.all = CASE == 1 ? 0x000A : 0x00A9;
AdcRegs.ADCTRL2.bit.INT_MOD_SEQ1 = CASE != 1;
AdcRegs.ADCTRL2.bit.INT_ENA_SEQ1 = 1;
AdcRegs.ADCTRL2.bit.EPWM_SOCA_SEQ1 = 1;
AdcRegs.ADCTRL2.bit.EPWM_SOCB_SEQ = 1;
start_triggers();
