// A buck from 24 V to 12 V. A voltage loop sets the demand of a current loop.
#include "DSP28x_Project.h"

#define PERIOD 750 // 100 kHz
#define VOLTS(result) (((result) + 0.5f) * (3.0f / 4096))

typedef struct {
    float kp, ki, low, high, integral;
} Pi;

static float clamp(float x, float low, float high)
{
    return x < low ? low : x > high ? high : x;
}

static float pi(Pi *c, float error)
{
    float out = c->kp * error + c->integral;

    if (out > c->low && out < c->high) c->integral += c->ki * error;
    return clamp(out, c->low, c->high);
}

Pi voltage = { 1.0f, 0.01f, -6.0f, 6.0f, 0.0f }; // amperes from volts
Pi current = { 0.1f, 0.004f, 0.0f, 0.8f, 0.0f }; // duty from amperes
float target = 12.0f;

interrupt void control_isr(void)
{
    float amps = (VOLTS(AdcMirror.ADCRESULT0) - 1.5f) * 10.0f;
    float volts = VOLTS(AdcMirror.ADCRESULT1) * 20.0f;
    float demand = pi(&voltage, target - volts);

    EPwm1Regs.CMPA.half.CMPA = PERIOD * pi(&current, demand - amps);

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
    pwm->AQCTLA.bit.CAU = AQ_CLEAR;
    pwm->AQCTLA.bit.CAD = AQ_SET;
    pwm->DBCTL.bit.POLSEL = DB_ACTV_HIC;
    pwm->DBCTL.bit.OUT_MODE = DB_FULL_ENABLE;
    pwm->DBRED = pwm->DBFED = 15; // 100 ns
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
    EPwm1Regs.ETSEL.bit.SOCASEL = ET_CTR_PRD; // the middle of the off-time
    EPwm1Regs.ETPS.bit.SOCAPRD = ET_1ST;
    EPwm1Regs.ETSEL.bit.SOCAEN = 1;
    EALLOW;
    SysCtrlRegs.PCLKCR0.bit.TBCLKSYNC = 1;
    EDIS;
    for (;;) {}
}
