// A three-phase boost rectifier that holds 750 V and draws its currents in phase with the grid.
// The voltage loop sets the conductance that each phase is to show.
#include "DSP28x_Project.h"

#define PERIOD 3750 // 20 kHz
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

Pi bus = { 1.2e-3f, 5e-6f, -0.06f, 0.06f, 0.0f }; // siemens from volts
float target = 750.0f;

static float bridge_volts(Uint16 current, Uint16 grid, float siemens)
{
    float amps = (VOLTS(current) - 1.5f) * (1 / 0.03f);
    float volts = (VOLTS(grid) - 1.5f) * (1 / 0.003f);

    return volts - 20.0f * (siemens * volts - amps);
}

interrupt void control_isr(void)
{
    float volts = VOLTS(AdcMirror.ADCRESULT4) * (1 / 0.003f);
    float siemens = pi(&bus, target - volts);
    float a = bridge_volts(AdcMirror.ADCRESULT0, AdcMirror.ADCRESULT2, siemens) / volts;
    float b = bridge_volts(AdcMirror.ADCRESULT1, AdcMirror.ADCRESULT3, siemens) / volts;

    EPwm1Regs.CMPA.half.CMPA = PERIOD * clamp(0.5f + a, 0.05f, 0.95f);
    EPwm2Regs.CMPA.half.CMPA = PERIOD * clamp(0.5f + b, 0.05f, 0.95f);
    EPwm3Regs.CMPA.half.CMPA = PERIOD * clamp(0.5f - a - b, 0.05f, 0.95f);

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
    AdcRegs.ADCMAXCONV.all = 4;
    AdcRegs.ADCCHSELSEQ1.bit.CONV00 = 0; // phase a's current
    AdcRegs.ADCCHSELSEQ1.bit.CONV01 = 1; // phase b's
    AdcRegs.ADCCHSELSEQ1.bit.CONV02 = 8; // phase a's voltage
    AdcRegs.ADCCHSELSEQ1.bit.CONV03 = 9; // phase b's
    AdcRegs.ADCCHSELSEQ2.bit.CONV04 = 3; // the bus
    AdcRegs.ADCTRL2.bit.EPWM_SOCA_SEQ1 = 1;
    AdcRegs.ADCTRL2.bit.INT_ENA_SEQ1 = 1;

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
