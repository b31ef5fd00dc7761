// Field-oriented control of a PMSM with 4 pole pairs. The shaft starts on the d axis.
#include <math.h>
#include "DSP28x_Project.h"

#define PERIOD 3750 // 20 kHz
#define TURN 6.2831853f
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

Pi speed = { 0.008f, 0.0005f, -6.0f, 6.0f, 0.0f };   // amperes from rpm
Pi d_current = { 0.1f, 0.004f, -0.15f, 0.15f, 0.0f }; // duty from amperes
Pi q_current = { 0.1f, 0.004f, -0.42f, 0.42f, 0.0f };
float target = 1500.0f, rpm = 0.0f, demand = 0.0f;
Uint32 counted = 0;
Uint16 passes = 0;

interrupt void control_isr(void)
{
    float ia = (VOLTS(AdcMirror.ADCRESULT0) - 1.5f) * 10.0f;
    float ib = (VOLTS(AdcMirror.ADCRESULT1) - 1.5f) * 10.0f;
    float beta = (ia + 2.0f * ib) * 0.57735f;
    Uint32 count = EQep1Regs.QPOSCNT;
    float angle = ((int32)count % 1000) * (TURN / 1000);
    float sine = sinf(angle), cosine = cosf(angle);
    float d = pi(&d_current, -(ia * cosine + beta * sine));
    float q = pi(&q_current, demand - (beta * cosine - ia * sine));
    float x = d * cosine - q * sine, y = (d * sine + q * cosine) * 0.86603f;

    EPwm1Regs.CMPA.half.CMPA = PERIOD * (0.5f + x);
    EPwm2Regs.CMPA.half.CMPA = PERIOD * (0.5f - 0.5f * x + y);
    EPwm3Regs.CMPA.half.CMPA = PERIOD * (0.5f - 0.5f * x - y);
    if (++passes == 20) { // every millisecond, with 4000 counts a turn
        rpm = (int32)(count - counted) * 15.0f;
        demand = pi(&speed, target - rpm);
        counted = count;
        passes = 0;
    }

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
    AdcRegs.ADCCHSELSEQ1.bit.CONV00 = 0; // phase a's current
    AdcRegs.ADCCHSELSEQ1.bit.CONV01 = 1; // phase b's
    AdcRegs.ADCTRL2.bit.EPWM_SOCA_SEQ1 = 1;
    AdcRegs.ADCTRL2.bit.INT_ENA_SEQ1 = 1;

    InitEQep1Gpio();
    EQep1Regs.QPOSMAX = 0xFFFFFFFF;
    EQep1Regs.QEPCTL.bit.PCRM = 1; // count on past the index
    EQep1Regs.QEPCTL.bit.QPEN = 1;

    setup_leg(&EPwm1Regs);
    setup_leg(&EPwm2Regs);
    setup_leg(&EPwm3Regs);
    EPwm1Regs.ETSEL.bit.SOCASEL = ET_CTR_PRD; // the middle of the off-time
    EPwm1Regs.ETPS.bit.SOCAPRD = ET_1ST;
    EPwm1Regs.ETSEL.bit.SOCAEN = 1;
    EALLOW;
    SysCtrlRegs.PCLKCR0.bit.TBCLKSYNC = 1;
    EDIS;
    for (;;) {}
}
