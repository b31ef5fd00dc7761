// adc-unused: the program ended, and was never meant to convert.

import type { Halt } from "../../cpu/index.ts";
import { ADC } from "../registers.ts";
import { type Draft, type Rule, warning } from "../rule.ts";
import type { Run } from "../run.ts";

export function leftAdcAlone({ context, writes }: Run): boolean {
  return (
    context.mainReturned() && ![ADC.ADCTRL1, ADC.ADCTRL2, ADC.ADCTRL3].some(({ address }) => writes.touched(address))
  );
}

export class AdcUnused implements Rule {
  static readonly codes = {
    "adc-unused": warning("`main` returns, and the ADC was never touched"),
  };

  constructor(private readonly run: Run) {}

  *drafts(stop: Halt | undefined): Generator<Draft> {
    if (!stop || !leftAdcAlone(this.run)) return;
    yield {
      code: "adc-unused",
      message: "main returned without a write to the ADC's control registers, so this run says nothing about the ADC.",
      why: "A check that passes on such a run has checked nothing.",
      fix: "If the project has several programs or configurations, choose the right one with --main or --config.",
      time: this.run.context.now(),
    };
  }
}
