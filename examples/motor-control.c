// A 20 kHz current loop. ePWM1 switches the bridge, and
// starts the ADC in the middle of the low side's on-time,
// far from both edges.
#include "DSP28x_Project.h"

#define PERIOD 3750 // 150 MHz / (2 * 20 kHz)
#define AMPS_PER_CODE (20.0f / 4096)

typedef struct {
    float kp, ki, integral, out;
} Controller;

Controller loop = { 0.05f, 0.002f };
float current, demand;
Uint32 background = 0;

static float clamp(float x, float limit)
{
    return x > limit ? limit : x < -limit ? -limit : x;
}

interrupt void control_isr(void)
{
    float error;

    current = ((int)AdcMirror.ADCRESULT0 - 2048) * AMPS_PER_CODE;
    demand = ((int)AdcMirror.ADCRESULT3 - 2048) * AMPS_PER_CODE;
    error = demand - current;
    loop.integral = clamp(loop.integral + loop.ki * error, 0.4f);
    loop.out = clamp(loop.kp * error + loop.integral, 0.45f);
    EPwm1Regs.CMPA.half.CMPA = PERIOD * (0.5f - loop.out);

    AdcRegs.ADCTRL2.bit.RST_SEQ1 = 1;
    AdcRegs.ADCST.bit.INT_SEQ1_CLR = 1;
    PieCtrlRegs.PIEACK.all = PIEACK_GROUP1;
}

static void setup_adc(void)
{
    EALLOW;
    SysCtrlRegs.HISPCP.all = 3;          // ADCCLK = 25 MHz
    EDIS;
    InitAdc();

    AdcRegs.ADCTRL1.bit.ACQ_PS = 6;      // a 280 ns window
    AdcRegs.ADCTRL3.bit.SMODE_SEL = 1;   // An and Bn together
    AdcRegs.ADCMAXCONV.all = 1;          // two pairs
    AdcRegs.ADCCHSELSEQ1.bit.CONV00 = 0; // phase currents
    AdcRegs.ADCCHSELSEQ1.bit.CONV01 = 1; // bus voltage, demand
    AdcRegs.ADCTRL2.bit.EPWM_SOCA_SEQ1 = 1;
    AdcRegs.ADCTRL2.bit.INT_ENA_SEQ1 = 1;
}

static void setup_pwm(void)
{
    EPwm1Regs.TBPRD = PERIOD;
    EPwm1Regs.CMPA.half.CMPA = PERIOD / 2;
    EPwm1Regs.AQCTLA.bit.CAU = AQ_SET;
    EPwm1Regs.AQCTLA.bit.CAD = AQ_CLEAR;
    EPwm1Regs.DBCTL.bit.OUT_MODE = DB_FULL_ENABLE;
    EPwm1Regs.DBCTL.bit.POLSEL = DB_ACTV_HIC;
    EPwm1Regs.DBRED = EPwm1Regs.DBFED = 150; // 1 us
    EPwm1Regs.ETSEL.bit.SOCASEL = ET_CTR_ZERO;
    EPwm1Regs.ETPS.bit.SOCAPRD = ET_1ST;
    EPwm1Regs.ETSEL.bit.SOCAEN = 1;
    EPwm1Regs.TBCTL.bit.HSPCLKDIV = TB_DIV1;
    EPwm1Regs.TBCTL.bit.CTRMODE = TB_COUNT_UPDOWN;
}

void main(void)
{
    InitSysCtrl();
    InitPieCtrl();
    InitPieVectTable();
    EALLOW;
    PieVectTable.SEQ1INT = &control_isr;
    EDIS;
    PieCtrlRegs.PIEIER1.bit.INTx1 = 1;
    IER |= M_INT1;
    EINT;

    setup_adc();
    setup_pwm();
    for (;;) background++;
}
