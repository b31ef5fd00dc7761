import type { Target } from "../cpu/index.ts";
import type { Register } from "../registers/index.ts";
import { ADC_REGS, EPWM_REGS, FRAMES } from "../registers/index.ts";

const { ADCTRL1, ADCTRL2, ADCMAXCONV, ADCCHSELSEQ3, ADCCHSELSEQ4 } = ADC_REGS.members;
const { ETSEL, TBPRD } = EPWM_REGS.members;

/**
 * Starts the sequencers for a snippet that has fired no trigger by the time it ends or settles into a loop, unless it
 * has set up an ePWM to do so. Returns a sentence for the report if it did.
 */
export function assumeStart(chip: Pick<Target, "peek" | "write">): string | undefined {
  const address = (register: Register): number => FRAMES.AdcRegs.base + register.offset;
  const adc = (register: Register): number => chip.peek(address(register));
  const anyEpwm = (register: Register, mask: number): boolean =>
    Object.values(FRAMES).some(({ base, block }) => block === EPWM_REGS && chip.peek(base + register.offset) & mask);

  const { EPWM_SOCA_SEQ1, EPWM_SOCB_SEQ, EPWM_SOCB_SEQ2, SOC_SEQ1, SOC_SEQ2 } = ADCTRL2.fields;
  const listens = (adc(ADCTRL2) & (EPWM_SOCA_SEQ1.mask | EPWM_SOCB_SEQ.mask | EPWM_SOCB_SEQ2.mask)) !== 0;
  // Half a trigger is the user's own attempt. Starting the ADC for them would hide why it fails.
  if (anyEpwm(ETSEL, ETSEL.fields.SOCAEN.mask | ETSEL.fields.SOCBEN.mask)) return undefined;
  if (listens && (anyEpwm(ETSEL, 0xffff) || anyEpwm(TBPRD, 0xffff))) return undefined;

  const usesSeq2 = ADCMAXCONV.fields.MAX_CONV2.isSet(adc(ADCMAXCONV)) || (adc(ADCCHSELSEQ3) | adc(ADCCHSELSEQ4)) !== 0;
  const both = usesSeq2 && !ADCTRL1.fields.SEQ_CASC.isSet(adc(ADCTRL1));
  const start = SOC_SEQ1.mask | (both ? SOC_SEQ2.mask : 0);
  chip.write(address(ADCTRL2), adc(ADCTRL2) | start, 0xffff);
  const reason = listens ? "lets an ePWM start the ADC but sets up no ePWM" : "starts no conversion";
  return `The snippet ${reason}, so ${both ? "SEQ1 and SEQ2 each" : "SEQ1"} got one software start.`;
}
