// A 10 kHz handler, under a main loop that clocks bits out to a display for ever.
#include "set-up.h"

volatile Uint16 code = 0;

static void pause(void)
{
    Uint16 i;

    for (i = 0; i < 5; i++) {}
}

static void send(Uint16 byte)
{
    Uint16 bit;

    for (bit = 0x80; bit != 0; bit >>= 1) {
        GpioDataRegs.GPBDAT.bit.GPIO32 = (byte & bit) != 0;
        GpioDataRegs.GPBSET.bit.GPIO33 = 1;
        pause();
        GpioDataRegs.GPBCLEAR.bit.GPIO33 = 1;
        pause();
    }
}

interrupt void adc_isr(void)
{
    code = AdcMirror.ADCRESULT0;
    ACKNOWLEDGE();
}

void main(void)
{
    set_up(7500, 1, adc_isr);
    for (;;) send(code >> 4);
}
