// reference-order and reference-range.

import { REFERENCE_VOLTS } from "../../adc/index.ts";
import type { RegisterWrite } from "../../core/index.ts";
import { formatHex } from "../../core/index.ts";
import { edit, together } from "../cures/cure.ts";
import type { Stamp } from "../history.ts";
import { ADC, assign } from "../registers.ts";
import { type Draft, note, type Rule, warning } from "../rule.ts";
import type { Run } from "../run.ts";
import { lines, volts } from "../wording.ts";
import { bandgapOn, POWER_BITS, POWER_UP } from "./power.ts";

const { REF_SEL } = ADC.ADCREFSEL;
const POWER_DOWN = `${ADC.ADCTRL3.path}.all &= ~${formatHex(POWER_BITS)};`;
const MANUAL = "SPRU812A, 1.6 and 1.9";

export function referenceRange(refSel: number): Draft {
  const reference = volts(REFERENCE_VOLTS[refSel] as number);
  return {
    code: "reference-range",
    message: `REF_SEL = ${refSel} selects ${reference} on ADCREFIN. The input range is still 0 to 3 V.`,
    why: `An external reference improves drift; it does not set full scale, so do not scale codes by ${reference}.`,
    fix: "volts = code * (3.0f / 4096);",
    manual: "SPRU812A, 1.1 and 1.9",
  };
}

interface Choice extends Stamp {
  readonly refSel: number;
}

export class Reference implements Rule {
  static readonly codes = {
    "reference-order": warning("REF_SEL changed while the bandgap was on"),
    "reference-range": note("The range is 0-3 V with an external reference too"),
  };

  private chosen: Choice | undefined;
  private undone: Stamp | undefined;
  private late: Choice | undefined;
  private count: number = 0;

  constructor(private readonly run: Run) {
    const { adc, chip } = run.context.events;
    chip.write.onNews((write) => {
      if (write.address === REF_SEL.address && !write.dropped) this.wrote(write);
    });
    adc.action.on(({ action, time, site }) => {
      if (action === "calibration" || action === "module-reset") this.undone ??= { time, site };
    });
  }

  *drafts(): Generator<Draft> {
    const { chosen, undone, late } = this;
    if (late) yield this.outOfOrder(late);
    if (!chosen || chosen.refSel === 0) return;
    const draft = { ...referenceRange(chosen.refSel), site: chosen.site, time: chosen.time };
    if (!undone) yield draft;
    else {
      yield {
        ...draft,
        message: `REF_SEL = ${chosen.refSel} does not last: ADC_cal or a module reset${this.run.at(undone.site)} rewrites all of ADCREFSEL, so the internal reference is in use. With either, the range is 0 to 3 V.`,
        fix: this.select(chosen.refSel),
      };
    }
  }

  private wrote({ value, previous, time, site }: Readonly<RegisterWrite>): void {
    const refSel = REF_SEL.field.get(value);
    if (refSel === REF_SEL.field.get(previous)) return;
    this.chosen = { refSel, time, site };
    this.undone = undefined;
    if (!bandgapOn(this.run.get(ADC.ADCTRL3))) return;
    this.late ??= this.chosen;
    this.count++;
  }

  private outOfOrder({ refSel, site, time }: Choice): Draft {
    return {
      code: "reference-order",
      message: `REF_SEL changes to ${refSel} while the bandgap is already on.`,
      why: "TI asks for the reference to be chosen before the bandgap is powered, and documents no other order.",
      fix: this.select(refSel),
      changes: together(
        edit("before", this.run.context.place(site), POWER_DOWN, undefined, /ADCREFSEL/),
        edit("after", this.run.context.place(site), lines(POWER_UP, "DELAY_US(5000);"), undefined, /ADCREFSEL/),
      ).changes,
      manual: MANUAL,
      site,
      time,
      count: this.count,
    };
  }

  private select(refSel: number): string {
    return lines(
      "// After InitAdc, which rewrites ADCREFSEL:",
      POWER_DOWN,
      assign(REF_SEL, refSel),
      POWER_UP,
      "DELAY_US(5000);",
    );
  }
}
