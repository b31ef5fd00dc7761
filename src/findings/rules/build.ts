// compile-error and wrong-family.

import type { Diagnostic } from "../../core/index.ts";
import { edit } from "../cures/cure.ts";
import { type Draft, error } from "../rule.ts";

export const BUILD_CODES = {
  "compile-error": error("The firmware does not build"),
  "wrong-family": error("The firmware is written for another C2000 family"),
};

const EQUIVALENTS: readonly (readonly [RegExp, string])[] = [
  [/Result/i, "code = AdcMirror.ADCRESULT0; // right-justified; AdcRegs.ADCRESULT0 is left-justified"],
  [/FRC|forceSOC/, "AdcRegs.ADCTRL2.bit.SOC_SEQ1 = 1;"],
  [/INTFLG|INTOVF/, "AdcRegs.ADCST.bit.INT_SEQ1_CLR = 1; // the flag is ADCST.bit.INT_SEQ1"],
  [/INTSEL|ADCINT\d|_INT$/, "AdcRegs.ADCTRL2.bit.INT_ENA_SEQ1 = 1; // the vector is PieVectTable.SEQ1INT"],
  [/^Ev/i, "AdcRegs.ADCTRL2.bit.EPWM_SOCA_SEQ1 = 1; // ePWMs take the place of the event managers"],
  [
    /^CHSELSEQ|^MAX_CONV/,
    "AdcRegs.ADCCHSELSEQ1.all = 0x3210;\nAdcRegs.ADCMAXCONV.all = 3; // the names begin with ADC here",
  ],
  [/EXTREF/, "AdcRegs.ADCREFSEL.bit.REF_SEL = 1; // 2.048 V on ADCREFIN; before the ADC is powered up"],
  [/GpioMux|AIOMUX/, "GpioCtrlRegs.GPAMUX1.bit.GPIO0 = 1; // the ADC's pins have no multiplexer"],
  [/CLK|Clk|CpuSys/, "InitSysCtrl(); // the clock gates are in SysCtrlRegs.PCLKCR0, 1 and 3"],
  [/ADCCTL/, "InitAdc(); // the clock divider and power bits are in AdcRegs.ADCTRL3"],
  [/SAMPLEMODE/, "AdcRegs.ADCTRL3.bit.SMODE_SEL = 1;"],
  [/\.h$/, '#include "DSP28x_Project.h" // the F2833x one; `adc2833x plan` writes the ADC\'s set-up'],
  [
    /./,
    "AdcRegs.ADCCHSELSEQ1.bit.CONV00 = 0; // the pin\nAdcRegs.ADCTRL1.bit.ACQ_PS = 6; // the window\nAdcRegs.ADCTRL2.bit.EPWM_SOCA_SEQ1 = 1; // the trigger",
  ],
];

/** For a build's error. */
export function buildDraft({ message, fix, missing, family, place }: Diagnostic): Draft {
  const meant = /^Did you mean '(\w+)'/.exec(fix ?? "")?.[1];
  const naming = new RegExp(String.raw`\b${missing?.name.replace(/\W/g, ".")}\b`, "g");
  const changes = meant && missing ? edit("text", place, meant, undefined, naming).changes : undefined;
  if (!family) return { code: "compile-error", message, why: "", fix: fix ?? "", changes };
  return {
    code: "wrong-family",
    message,
    why: `${family.difference} Such code has to be ported.`,
    fix: fix ?? EQUIVALENTS.find(([pattern]) => pattern.test(missing?.name ?? ""))?.[1] ?? "",
    manual: "SPRU812A, 1.2",
  };
}
