// SPRU812A, Example 1-2: simultaneous sampling with the cascaded sequencer.
// This is a snippet: it runs after a stock start-up, and gets one software start.
AdcRegs.ADCTRL1.bit.ACQ_PS = 4;          // over 160 ns, for the erratum
AdcRegs.ADCTRL3.bit.SMODE_SEL = 1;
AdcRegs.ADCTRL1.bit.SEQ_CASC = 1;
AdcRegs.ADCMAXCONV.bit.MAX_CONV1 = 7;    // eight pairs
AdcRegs.ADCCHSELSEQ1.all = 0x3210;
AdcRegs.ADCCHSELSEQ2.all = 0x7654;
