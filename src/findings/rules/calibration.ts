// calibration-lost: judged by what the firmware did, since the ideal chip's trim is 0 either way.

import type { Conversion, RegisterWrite } from "../../core/index.ts";
import { REFERENCE_TRIM } from "../../registers/index.ts";
import { edit, together } from "../cures/cure.ts";
import type { Stamp } from "../history.ts";
import { ADC, assign } from "../registers.ts";
import { type Draft, type Rule, warning } from "../rule.ts";
import type { Run } from "../run.ts";

const { ADCREFSEL } = ADC;

interface Loss extends Stamp {
  /** The value that replaced ADCREFSEL, or undefined for a module reset. */
  readonly written: number | undefined;
}

export class Calibration implements Rule {
  static readonly codes = {
    "calibration-lost": warning("The factory calibration was erased"),
  };

  private loss: Loss | undefined;
  /** The factory's trim, once the firmware has read it and so could write it back. */
  private savedTrim: number | undefined;
  private first: { readonly loss: Loss; readonly time: number } | undefined;
  private count: number = 0;

  constructor(private readonly run: Run) {
    const { adc, chip } = run.context.events;
    adc.conversion.onNews((conversion) => this.converted(conversion));
    adc.laps.on(({ conversions }) => {
      if (this.loss) this.count += conversions;
    });
    adc.action.on(({ action, time, site }) => {
      if (action === "module-reset") this.loss = { time, site, written: undefined };
      else if (action === "calibration") this.loss = undefined;
      else if (action === "reference-read" && !this.loss) this.savedTrim = REFERENCE_TRIM.get(run.get(ADCREFSEL));
    });
    chip.write.onNews((write) => {
      if (write.address === ADCREFSEL.address && !write.dropped) this.wrote(write);
    });
  }

  private converted(conversion: Readonly<Conversion>): void {
    if (this.loss === undefined || conversion.sampled < this.loss.time) return;
    this.first ??= { loss: this.loss, time: conversion.sampled };
    this.count++;
  }

  *drafts(): Generator<Draft> {
    if (!this.first) return;
    const { site, written } = this.first.loss;
    const place = this.run.context.place(site);
    const reset = written === undefined;
    yield {
      code: "calibration-lost",
      message: reset
        ? "This module reset erased the factory trim in ADCREFSEL and ADCOFFTRIM, and ADC_cal did not run again before the ADC converted."
        : "This write to all of ADCREFSEL replaced the factory's reference trim in bits 13-0, and ADC_cal did not run again before the ADC converted.",
      why: "The datasheet's offset and gain limits hold only with that trim. Without it the error differs from chip to chip.",
      ...(reset
        ? together(
            edit("after", place, "DELAY_US(2);", "after this line: the reset takes 2 ADC clocks", /ADCTRL1/),
            edit("after", place, "EALLOW; ADC_cal(); EDIS;", undefined, /ADCTRL1/),
          )
        : edit(
            "replace",
            place,
            assign(ADCREFSEL.REF_SEL, ADCREFSEL.REF_SEL.field.get(written)),
            "in place of this line",
            /ADCREFSEL/,
          )),
      doubt: [this.first.loss.time, this.first.time],
      manual: "SPRU812A, 1.8",
      site,
      time: this.first.time,
      count: this.count,
    };
  }

  private wrote({ value, mask, time, site }: Readonly<RegisterWrite>): void {
    if (!REFERENCE_TRIM.isSet(mask)) return;
    if (REFERENCE_TRIM.get(value) === this.savedTrim) this.loss = undefined;
    else this.loss ??= { time, site, written: value };
  }
}
