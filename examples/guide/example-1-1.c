// SPRU812A, Example 1-1: simultaneous sampling with two sequencers.
// This is a snippet: it runs after a stock start-up, and gets one software start.
AdcRegs.ADCTRL1.bit.ACQ_PS = 4;          // over 160 ns, for the erratum
AdcRegs.ADCTRL3.bit.SMODE_SEL = 1;
AdcRegs.ADCMAXCONV.bit.MAX_CONV1 = 3;    // four pairs each
AdcRegs.ADCMAXCONV.bit.MAX_CONV2 = 3;
AdcRegs.ADCCHSELSEQ1.all = 0x3210;       // SEQ1: pairs 0 to 3
AdcRegs.ADCCHSELSEQ3.all = 0x7654;       // SEQ2: pairs 4 to 7
