// A half-bridge LLC from 400 V to 48 V. It starts at 250 kHz, and an integrator lowers the frequency.
#include "DSP28x_Project.h"

#define PERIOD 300 // 250 kHz
#define LONGEST 950 // 79 kHz, above the peak of the gain
#define VOLTS(result) (((result) + 0.5f) * (3.0f / 4096))

float target = 48.0f, period = PERIOD;

interrupt void control_isr(void)
{
    float volts = VOLTS(AdcMirror.ADCRESULT0) * 20.0f;
    float error = target - volts;

    period += 0.5f * (error > 3.0f ? 3.0f : error);
    period = period < PERIOD ? PERIOD : period > LONGEST ? LONGEST : period;
    EPwm1Regs.TBPRD = period;
    EPwm1Regs.CMPA.half.CMPA = 0.5f * period;

    AdcRegs.ADCTRL2.bit.RST_SEQ1 = 1;
    AdcRegs.ADCST.bit.INT_SEQ1_CLR = 1;
    PieCtrlRegs.PIEACK.all = PIEACK_GROUP1;
}

// A is high below CMPA, and B is its complement.
static void setup_leg(volatile struct EPWM_REGS *pwm)
{
    pwm->TBCTL.bit.HSPCLKDIV = TB_DIV1;
    pwm->TBCTL.bit.CTRMODE = TB_COUNT_UPDOWN;
    pwm->TBPRD = PERIOD;
    pwm->CMPA.half.CMPA = PERIOD / 2;
    pwm->AQCTLA.bit.CAU = AQ_CLEAR;
    pwm->AQCTLA.bit.CAD = AQ_SET;
    pwm->DBCTL.bit.POLSEL = DB_ACTV_HIC;
    pwm->DBCTL.bit.OUT_MODE = DB_FULL_ENABLE;
    pwm->DBRED = pwm->DBFED = 30; // 200 ns
}

void main(void)
{
    InitSysCtrl();
    InitPieVectTable();
    EALLOW;
    PieVectTable.SEQ1INT = &control_isr;
    SysCtrlRegs.HISPCP.all = 3; // ADCCLK = 25 MHz
    SysCtrlRegs.PCLKCR0.bit.TBCLKSYNC = 0;
    EDIS;
    PieCtrlRegs.PIEIER1.bit.INTx1 = 1;
    IER |= M_INT1;
    EINT;

    InitAdc();
    AdcRegs.ADCTRL1.bit.ACQ_PS = 3;
    AdcRegs.ADCMAXCONV.all = 0;
    AdcRegs.ADCCHSELSEQ1.bit.CONV00 = 1; // the output voltage
    AdcRegs.ADCTRL2.bit.EPWM_SOCA_SEQ1 = 1;
    AdcRegs.ADCTRL2.bit.INT_ENA_SEQ1 = 1;

    setup_leg(&EPwm1Regs);
    EPwm1Regs.ETSEL.bit.SOCASEL = ET_CTR_PRD; // the middle of the off-time
    EPwm1Regs.ETPS.bit.SOCAPRD = ET_1ST;
    EPwm1Regs.ETSEL.bit.SOCAEN = 1;
    EALLOW;
    SysCtrlRegs.PCLKCR0.bit.TBCLKSYNC = 1;
    EDIS;
    for (;;) {}
}
