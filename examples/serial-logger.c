// Waits for a "g" on SCI-A, and then reports a current and a shaft's position for as long as the line can carry them.
// The handler only stores. Printing there would hold it for 87 us a byte, and the ADC's results would be lost.

#include "DSP28x_Project.h"

volatile Uint16 current = 0;
volatile Uint16 position = 0;

interrupt void adc_isr(void)
{
    current = AdcMirror.ADCRESULT0;
    position = EQep1Regs.QPOSCNT;
    AdcRegs.ADCTRL2.bit.RST_SEQ1 = 1;
    AdcRegs.ADCST.bit.INT_SEQ1_CLR = 1;
    PieCtrlRegs.PIEACK.all = PIEACK_GROUP1;
}

static void send(char character)
{
    while (SciaRegs.SCIFFTX.bit.TXFFST == 16) {}
    SciaRegs.SCITXBUF = character;
}

static void send_number(Uint16 value, char ending)
{
    Uint16 unit;
    for (unit = 1000; unit > 0; unit /= 10) send('0' + value / unit % 10);
    send(ending);
}

void main(void)
{
    InitSysCtrl();
    EALLOW;
    SysCtrlRegs.HISPCP.all = 3;
    EDIS;
    InitPieCtrl();
    InitPieVectTable();
    InitAdc();

    InitEQep1Gpio();
    EQep1Regs.QPOSMAX = 3999;           // 1000 lines, reset at each index
    EQep1Regs.QEPCTL.bit.QPEN = 1;

    InitSciaGpio();
    SciaRegs.SCICCR.all = 0x07;         // 8 bits, no parity, 1 stop bit
    SciaRegs.SCILBAUD = 40;             // 37.5 MHz / 8 / 41, which is 0.8 % below 115200
    SciaRegs.SCIFFTX.all = 0xE040;
    SciaRegs.SCICTL1.all = 0x23;
    do {
        while (SciaRegs.SCIFFRX.bit.RXFFST == 0) {}
    } while (SciaRegs.SCIRXBUF.bit.RXDT != 'g');

    EALLOW;
    PieVectTable.SEQ1INT = &adc_isr;
    EDIS;
    PieCtrlRegs.PIEIER1.bit.INTx1 = 1;
    IER |= M_INT1;
    EINT;
    AdcRegs.ADCTRL1.bit.ACQ_PS = 6;
    AdcRegs.ADCTRL2.bit.INT_ENA_SEQ1 = 1;
    AdcRegs.ADCTRL2.bit.EPWM_SOCA_SEQ1 = 1;
    EPwm1Regs.TBPRD = 7499;             // 10 kHz
    EPwm1Regs.ETSEL.bit.SOCASEL = ET_CTR_ZERO;
    EPwm1Regs.ETPS.bit.SOCAPRD = ET_1ST;
    EPwm1Regs.ETSEL.bit.SOCAEN = 1;
    EPwm1Regs.TBCTL.bit.CTRMODE = TB_COUNT_UP;

    for (;;) {
        send_number(current, ',');
        send_number(position, '\n');
    }
}
