// One pin at the full 12.5 MSPS. The DMA fills two buffers in turn.
#include "DSP28x_Project.h"

#define SAMPLES 1024

#pragma DATA_SECTION(buffers, "DMARAML4")
volatile Uint16 buffers[2][SAMPLES];
Uint32 started = 0;

// Runs as the DMA starts on one buffer, and points its next transfer at the other.
interrupt void dma_isr(void)
{
    DMACH1AddrConfig(buffers[++started & 1], &AdcMirror.ADCRESULT0);
    PieCtrlRegs.PIEACK.all = PIEACK_GROUP7;
}

void main(void)
{
    InitSysCtrl();
    InitPieCtrl();
    InitPieVectTable();
    EALLOW;
    PieVectTable.DINTCH1 = &dma_isr;
    SysCtrlRegs.HISPCP.all = 3;
    EDIS;
    InitAdc();

    AdcRegs.ADCTRL1.bit.SEQ_CASC = 1;
    AdcRegs.ADCTRL1.bit.CONT_RUN = 1;
    AdcRegs.ADCMAXCONV.all = 15;         // all 16 states select A0
    AdcRegs.ADCTRL2.bit.INT_ENA_SEQ1 = 1;

    DMAInitialize();
    DMACH1AddrConfig(buffers[0], &AdcMirror.ADCRESULT0);
    DMACH1BurstConfig(15, 1, 1);
    DMACH1TransferConfig(SAMPLES / 16 - 1, -15, 1);
    DMACH1WrapConfig(0xFFFF, 0, 0xFFFF, 0);
    DMACH1ModeConfig(DMA_SEQ1INT, PERINT_ENABLE, ONESHOT_DISABLE, CONT_ENABLE, SYNC_DISABLE,
                     SYNC_SRC, OVRFLOW_DISABLE, SIXTEEN_BIT, CHINT_BEGIN, CHINT_ENABLE);
    StartDMACH1();
    IER |= M_INT7;
    EINT;

    AdcRegs.ADCTRL2.bit.SOC_SEQ1 = 1;
    for (;;) {}
}
