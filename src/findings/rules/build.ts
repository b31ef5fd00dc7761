// compile-error and wrong-family.

import type { Diagnostic } from "../../core/index.ts";
import { type Draft, error } from "../rule.ts";

export const BUILD_CODES = {
  "compile-error": error("The firmware does not build"),
  "wrong-family": error("The code is written for the ADC of another C2000 family"),
};

interface Family {
  readonly name: string;
  readonly names: RegExp;
}

const FAMILIES: readonly Family[] = [
  {
    name: "F2837x, F2807x and F28004x (the type 4 and 5 ADC)",
    names:
      /^(Adc[a-d](Result)?Regs|ADC[A-D]\d_INT|ADC[A-D]_BASE|ADC_(setupSOC|setPrescaler|enableConverter|readResult|forceSOC)|AdcSetMode|(F28x_Project|F2837x\w+|F2807x\w+|F28004x\w+|driverlib)\.h)$/i,
  },
  {
    name: "Piccolo F2802x, F2803x and F2806x (the SOC-based ADC)",
    names:
      /^(AdcResult|ADCSOC\d+CTL|ADCCTL[12]|INTSEL\d+N\d+|ADCINT(FLG|OVF)(CLR)?|ADCSOC(FRC|FLG|OVF)1|ADCINTSOCSEL[12]|ADCSAMPLEMODE|SOCPRICTL|ADCINT[1-9]|AdcOffsetSelfCal|(DSP|F)280[2356]x_\w+\.h)$/i,
  },
  {
    name: "F281x (the ADC that the event managers start)",
    names: /^(Ev[ab]Regs|EV[AB]_SOC_SEQ[12]?|DSP281x_\w+\.h)$/i,
  },
];

const EQUIVALENTS: readonly (readonly [RegExp, string])[] = [
  [/Result/i, "code = AdcMirror.ADCRESULT0; // right-justified; AdcRegs.ADCRESULT0 is left-justified"],
  [/FRC|forceSOC/, "AdcRegs.ADCTRL2.bit.SOC_SEQ1 = 1;"],
  [/INTFLG|INTOVF/, "AdcRegs.ADCST.bit.INT_SEQ1_CLR = 1; // the flag is ADCST.bit.INT_SEQ1"],
  [/INTSEL|ADCINT\d|_INT$/, "AdcRegs.ADCTRL2.bit.INT_ENA_SEQ1 = 1; // the vector is PieVectTable.SEQ1INT"],
  [/^Ev/i, "AdcRegs.ADCTRL2.bit.EPWM_SOCA_SEQ1 = 1; // ePWMs take the place of the event managers"],
  [/ADCCTL/, "InitAdc(); // the clock divider and power bits are in AdcRegs.ADCTRL3"],
  [/SAMPLEMODE/, "AdcRegs.ADCTRL3.bit.SMODE_SEL = 1;"],
  [/\.h$/, '#include "DSP28x_Project.h" // the F2833x one; `adc2833x plan` writes the ADC\'s set-up'],
  [
    /./,
    "AdcRegs.ADCCHSELSEQ1.bit.CONV00 = 0; // the pin\nAdcRegs.ADCTRL1.bit.ACQ_PS = 6; // the window\nAdcRegs.ADCTRL2.bit.EPWM_SOCA_SEQ1 = 1; // the trigger",
  ],
];

/** For a build's error. */
export function buildDraft({ message, fix = "", missing }: Diagnostic): Draft {
  const family = missing && FAMILIES.find(({ names }) => names.test(missing.name));
  if (!family) return { code: "compile-error", message, why: "", fix };
  return {
    code: "wrong-family",
    message: `${missing.name} belongs to the ${family.name}. The F2833x does not have it.`,
    why: "The F2833x ADC has one sequencer of up to 16 states, with a common window and trigger, so such code has to be ported.",
    fix: EQUIVALENTS.find(([pattern]) => pattern.test(missing.name))?.[1] ?? "",
    manual: "SPRU812A, 1.2",
  };
}
