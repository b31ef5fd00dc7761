// SPRU812A, Example 1-4: start-stop mode. One trigger converts three currents, and
// the next carries on with three voltages. Only then is the sequencer reset.
Uint16 currents[3], voltages[3];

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

AdcRegs.ADCTRL1.bit.SEQ_CASC = 1;
AdcRegs.ADCMAXCONV.bit.MAX_CONV1 = 2;
AdcRegs.ADCCHSELSEQ1.all = 0x8210;       // A0 A1 A2, then B0
AdcRegs.ADCCHSELSEQ2.all = 0x00A9;       // B1 B2
AdcRegs.ADCTRL2.bit.EPWM_SOCA_SEQ1 = 1;
AdcRegs.ADCTRL2.bit.EPWM_SOCB_SEQ = 1;
start_triggers();

for (;;) {
    int i;
    while (AdcRegs.ADCASEQSR.bit.SEQ1_STATE != 6) {}
    for (i = 0; i < 3; i++) {
        currents[i] = (&AdcMirror.ADCRESULT0)[i];
        voltages[i] = (&AdcMirror.ADCRESULT3)[i];
    }
    AdcRegs.ADCTRL2.bit.RST_SEQ1 = 1;
}
