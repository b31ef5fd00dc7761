// Asks a real F28335 what TI's documents leave open about its ADC. Each check
// holds the simulator's answer, and what another answer would mean.
//
// Tie ADCINA0 to ADCLO, and ADCINA1 to anything from 1 V to 3 V. Build this for
// RAM, in place of the main file of one of TI's ADC examples. When it halts,
// look at `mismatches` and `checks` in the Expressions view.
#include "DSP28x_Project.h"

#define CHECKS 13
#define CYCLES_PER_CLOCK 120 // ADCCLK is slow, so that the CPU can watch it

struct { Uint16 predicted, measured; } checks[CHECKS] = { { 0, 0 } };
Uint16 done = 0;
Uint16 mismatches = 0; // bit n is set if checks[n] differs

static void check(Uint16 measured, Uint16 predicted)
{
    checks[done].predicted = predicted;
    checks[done].measured = measured;
    if (measured != predicted) mismatches |= 1 << done;
    done++;
}

// Every result is 0 afterwards, and the trim keeps every conversion above 0.
static void restart(Uint16 steps)
{
    AdcRegs.ADCTRL1.bit.RESET = 1;
    DELAY_US(10);
    InitAdc();
    AdcRegs.ADCTRL3.bit.ADCCLKPS = 10;
    AdcRegs.ADCOFFTRIM.all = 255;
    AdcRegs.ADCMAXCONV.all = steps - 1;
}

static void convert(void)
{
    AdcRegs.ADCTRL2.bit.SOC_SEQ1 = 1;
    DELAY_US(100);
}

// Bit n is set if ADCRESULTn has been written.
static Uint16 filled(void)
{
    Uint16 n, bits = 0;

    for (n = 0; n < 16; n++)
        if ((&AdcMirror.ADCRESULT0)[n] != 0) bits |= 1 << n;
    return bits;
}

static Uint32 awaitFlag(void)
{
    while (!AdcRegs.ADCST.bit.INT_SEQ1) {}
    AdcRegs.ADCST.bit.INT_SEQ1_CLR = 1;
    return CpuTimer0Regs.TIM.all;
}

// ADC clocks between the ends of two sequences of 16. The second follows by
// CONT_RUN, or by a trigger that waits for the first to end.
static Uint16 spacing(Uint16 acqPs, Uint16 continuous)
{
    Uint32 first;

    restart(16);
    AdcRegs.ADCTRL1.all = acqPs << 8 | continuous << 6 | 0x0010;
    AdcRegs.ADCTRL2.bit.SOC_SEQ1 = 1;
    DELAY_US(5);
    if (!continuous) AdcRegs.ADCTRL2.bit.SOC_SEQ1 = 1;
    first = awaitFlag();
    return (first - awaitFlag() + CYCLES_PER_CLOCK / 2) / CYCLES_PER_CLOCK;
}

void main(void)
{
    Uint16 shortest;

    InitSysCtrl();
    InitPieCtrl();
    EALLOW;
    SysCtrlRegs.HISPCP.all = 3;
    EDIS;
    InitAdc();
    CpuTimer0Regs.PRD.all = 0xFFFFFFFF;
    CpuTimer0Regs.TCR.all = 0x0020; // reload, and run

    // 0. SEQ1_STATE shows the next state. 6: the last one used.
    restart(7);
    convert();
    check(AdcRegs.ADCASEQSR.bit.SEQ1_STATE, 7);

    // 1. SEQ_OVRD does nothing in start-stop mode. 0x0007: it starts over.
    restart(3);
    AdcRegs.ADCTRL1.bit.SEQ_OVRD = 1;
    convert();
    convert();
    check(filled(), 0x003F);

    // 2. MAX_CONV1 = 9 in dual mode wraps within SEQ1's results.
    //    0x0003: only three bits count. 0x03FF: it runs into SEQ2's.
    restart(10);
    convert();
    check(filled(), 0x00FF);

    // 3. A fifth pair comes from CONV00 again. 0: from CONV04.
    // 4. SEQ1_STATE counts those pairs, and has wrapped. 5: it has not.
    restart(5);
    AdcRegs.ADCTRL3.bit.SMODE_SEL = 1;
    AdcRegs.ADCCHSELSEQ1.bit.CONV00 = 1;
    convert();
    check(AdcMirror.ADCRESULT0 > 1000, 1);
    check(AdcRegs.ADCASEQSR.bit.SEQ1_STATE, 1);

    // 5. RST_SEQ1 drops the conversions in flight. 0x0003 or 0x0007: they land.
    restart(8);
    AdcRegs.ADCTRL2.bit.SOC_SEQ1 = 1;
    while (AdcMirror.ADCRESULT0 == 0) {}
    AdcRegs.ADCTRL2.bit.RST_SEQ1 = 1;
    DELAY_US(100);
    check(filled(), 0x0001);

    // 6. A waiting sequence opens its first window 2 clocks after the last
    //    result. 32: it leaves no gap.
    // 7. ACQ_PS = 15 adds 15 clocks to each conversion, and none to the
    //    latency. 270: it adds to that too, as SPRAAD8A has it.
    // 8. Continuous mode leaves no gap.
    shortest = spacing(0, 0);
    check(shortest, 37);
    check(spacing(15, 0) - shortest, 240);
    check(spacing(0, 1), 32);

    // 9. A continuous SEQ1 starves SEQ2. 1: they take turns.
    restart(2);
    AdcRegs.ADCTRL1.bit.CONT_RUN = 1;
    AdcRegs.ADCTRL2.all = 0x2020;
    DELAY_US(100);
    check(AdcRegs.ADCST.bit.INT_SEQ2, 0);

    // 10. SEQ2 pulses ADCINT while SEQ1's flag is still set. 0: the flag masks it.
    restart(1);
    AdcRegs.ADCTRL2.all = 0x0808;
    convert();
    PieCtrlRegs.PIEIFR1.all = 0;
    AdcRegs.ADCTRL2.bit.SOC_SEQ2 = 1;
    DELAY_US(100);
    check(PieCtrlRegs.PIEIFR1.bit.INTx6, 1);

    // 11. Clearing INT_MOD_SEQ1 clears EOS_BUF1. 1: it is only hidden.
    restart(1);
    AdcRegs.ADCTRL2.bit.INT_MOD_SEQ1 = 1;
    convert();
    AdcRegs.ADCTRL2.bit.INT_MOD_SEQ1 = 0;
    AdcRegs.ADCTRL2.bit.INT_MOD_SEQ1 = 1;
    check(AdcRegs.ADCST.bit.EOS_BUF1, 0);

    // 12. Without its clock the module reads as 0. 5: it can still be read.
    restart(6);
    EALLOW;
    SysCtrlRegs.PCLKCR0.bit.ADCENCLK = 0;
    EDIS;
    DELAY_US(1);
    check(AdcRegs.ADCMAXCONV.all, 0);

    ESTOP0;
}
