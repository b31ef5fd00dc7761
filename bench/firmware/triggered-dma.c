// One conversion on each of 500,000 triggers a second, which the DMA takes from each register in turn.
#include "set-up.h"

#pragma DATA_SECTION(buffer, "DMARAML4")
volatile Uint16 buffer[1024];

void main(void)
{
    InitSysCtrl();
    DMAInitialize();
    DMACH1AddrConfig(buffer, &AdcMirror.ADCRESULT0);
    DMACH1BurstConfig(0, 1, 1);
    DMACH1TransferConfig(1023, 1, 1);
    DMACH1WrapConfig(7, 0, 0xFFFF, 0);
    DMACH1ModeConfig(DMA_SEQ1INT, PERINT_ENABLE, ONESHOT_DISABLE, CONT_ENABLE, SYNC_DISABLE,
                     SYNC_SRC, OVRFLOW_DISABLE, SIXTEEN_BIT, CHINT_END, CHINT_DISABLE);
    StartDMACH1();
    set_up(150, 1, 0);
    for (;;) {}
}
