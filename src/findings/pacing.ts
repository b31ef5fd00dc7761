// How long sequences take, and the cures that make them come less often.

import { adcclkDivisor, LIMITS, stepPitch, triggerSpacing } from "../adc/index.ts";
import type { AdcSettings, TriggerSource } from "../core/index.ts";
import { type Cure, together } from "./cures/cure.ts";
import { setTo } from "./cures/settings.ts";
import { ADC, epwm, type OneToSix } from "./registers.ts";
import type { Run } from "./run.ts";
import type { Sequencer } from "./sequencer.ts";
import { hertz, seconds } from "./wording.ts";

export const WINDOWS: readonly number[] = Array.from({ length: 16 }, (_, acqPs) => acqPs);
const LONGEST_PRESCALE = 3;
const LONGEST_PERIOD = 0xffff;

/** An output of an ePWM's event trigger. */
export interface EpwmLine {
  readonly module: OneToSix;
  readonly line: "SOCA" | "SOCB" | "INT";
}

export function epwmLineOf(source: TriggerSource | undefined): EpwmLine | undefined {
  const [, module, line] = /^epwm(\d)\.soc(.)/.exec(source ?? "") ?? [];
  return module ? { module: Number(module) as OneToSix, line: line === "a" ? "SOCA" : "SOCB" } : undefined;
}

/** The least time between triggers at which none is lost. */
export function spacing(settings: AdcSettings, steps: number): number {
  return triggerSpacing(settings, steps) / settings.adcclk;
}

export function stepsOf(run: Run, sequencer: Sequencer): number {
  return run.get(sequencer.maxConv) + 1;
}

/** `ePWM1 SOCA`. */
export function sourceName(source: TriggerSource | undefined): string {
  const from = epwmLineOf(source);
  return from ? `ePWM${from.module} ${from.line}` : source === "external" ? "the external start pin" : "software";
}

/** Makes an ePWM's pulses `ratio` times as far apart, by its prescale before its period. */
export function slowerEpwm(run: Run, { module, line }: EpwmLine, ratio: number): Cure {
  const { ETPS, TBPRD, TBCTL } = epwm(module);
  const prescale = ETPS[`${line}PRD`];
  const events = Math.ceil(run.get(prescale) * ratio);
  if (events <= LONGEST_PRESCALE) return setTo(run, prescale, events, { comment: `one pulse in ${events} events` });
  const period = Math.ceil((run.get(TBPRD) + 1) * ratio);
  const comment = "this slows the PWM too";
  if (period <= LONGEST_PERIOD) return setTo(run, TBPRD, period, { comment });
  return setTo(run, TBCTL.CLKDIV, Math.min(7, run.get(TBCTL.CLKDIV) + Math.ceil(Math.log2(ratio))), { comment });
}

/** Puts at least `wanted` seconds between a sequencer's triggers. */
export function slowerTriggers(run: Run, sequencer: Sequencer, wanted: number): Cure {
  const from = epwmLineOf(sequencer.source);
  const ratio = wanted / sequencer.triggerInterval;
  if (from && sequencer.source === sequencer.previousSource && Number.isFinite(ratio) && ratio > 1)
    return slowerEpwm(run, from, ratio);
  return { fix: `Leave at least ${seconds(wanted)} between the triggers of ${sequencer.name}.` };
}

/** The first ADCCLK, from the present one down, at which `windowAt` finds an ACQ_PS. `says` gives its comment. */
export function longerWindow(
  run: Run,
  settings: AdcSettings,
  windowAt: (adcclk: number) => number | undefined,
  says: (acqPs: number, adcclk: number) => string,
): Cure | undefined {
  for (let adcclkps = settings.adcclkps; adcclkps < 16; adcclkps++) {
    const adcclk = settings.sysclk / adcclkDivisor(settings.hispcp, adcclkps, settings.cps);
    if (adcclk < LIMITS.minAdcclk) break;
    const acqPs = windowAt(adcclk);
    if (acqPs === undefined) continue;
    return together(
      adcclkps !== settings.adcclkps &&
        setTo(run, ADC.ADCTRL3.ADCCLKPS, adcclkps, { comment: `ADCCLK = ${hertz(adcclk)}` }),
      setTo(run, ADC.ADCTRL1.ACQ_PS, acqPs, { comment: says(acqPs, adcclk), near: [ADC.ADCTRL3] }),
    );
  }
  return undefined;
}

/** Makes a free-running sequence of `steps` last at least `wanted` seconds. */
export function slowerConversions(run: Run, settings: AdcSettings, steps: number, wanted: number): Cure | undefined {
  const duration = (acqPs: number, adcclk: number): number => (steps * stepPitch({ ...settings, acqPs })) / adcclk;
  return longerWindow(
    run,
    settings,
    (adcclk) => WINDOWS.find((acqPs) => duration(acqPs, adcclk) >= wanted),
    (acqPs, adcclk) => `a sequence every ${seconds(duration(acqPs, adcclk))}`,
  );
}
