// SPRU812A, Example 1-3: seven conversions on SEQ1, in any order of pins.
// Set CONT_RUN to see the sequence start over by itself.
AdcRegs.ADCMAXCONV.bit.MAX_CONV1 = 6;
AdcRegs.ADCCHSELSEQ1.all = 0x3232;       // A2 A3 A2 A3
AdcRegs.ADCCHSELSEQ2.all = 0x0C76;       // A6 A7 B4
AdcRegs.ADCTRL1.bit.CONT_RUN = 0;
