// A single-phase inverter for 230 V at 50 Hz. A resonant voltage loop sets the demand of a current loop.
#include <math.h>
#include "DSP28x_Project.h"

#define PERIOD 3750 // 20 kHz
#define TURN 6.2831853f
#define VOLTS(result) (((result) + 0.5f) * (3.0f / 4096))

float target = 325.3f; // peak
float phase = 0.0f, in_phase = 0.0f, quadrature = 0.0f;

interrupt void control_isr(void)
{
    float amps = (VOLTS(AdcMirror.ADCRESULT0) - 1.5f) * 20.0f;
    float volts = (VOLTS(AdcMirror.ADCRESULT1) - 1.5f) * (1 / 0.003f);
    float sine = sinf(phase), cosine = cosf(phase);
    float error = target * sine - volts;
    float demand = 0.04f * error + in_phase * sine + quadrature * cosine;
    float duty = (volts + 15.0f * (demand - amps)) * (1 / 800.0f);

    in_phase += 8e-4f * error * sine;
    quadrature += 8e-4f * error * cosine;
    phase += TURN * 50 / 20000;
    if (phase > TURN) phase -= TURN;
    duty = duty > 0.46f ? 0.46f : duty < -0.46f ? -0.46f : duty;
    EPwm1Regs.CMPA.half.CMPA = PERIOD * (0.5f + duty);
    EPwm2Regs.CMPA.half.CMPA = PERIOD * (0.5f - duty);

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
    pwm->DBRED = pwm->DBFED = 75; // 500 ns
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
    AdcRegs.ADCMAXCONV.all = 1;
    AdcRegs.ADCCHSELSEQ1.bit.CONV00 = 0; // the inductor's current
    AdcRegs.ADCCHSELSEQ1.bit.CONV01 = 1; // the output voltage
    AdcRegs.ADCTRL2.bit.EPWM_SOCA_SEQ1 = 1;
    AdcRegs.ADCTRL2.bit.INT_ENA_SEQ1 = 1;

    setup_leg(&EPwm1Regs);
    setup_leg(&EPwm2Regs);
    EPwm1Regs.ETSEL.bit.SOCASEL = ET_CTR_PRD; // the middle of the off-time
    EPwm1Regs.ETPS.bit.SOCAPRD = ET_1ST;
    EPwm1Regs.ETSEL.bit.SOCAEN = 1;
    EALLOW;
    SysCtrlRegs.PCLKCR0.bit.TBCLKSYNC = 1;
    EDIS;
    for (;;) {}
}
