// How long sequences take, and the C that makes them come less often.

import { adcclkDivisor, LIMITS, stepPitch, triggerSpacing } from "../adc/index.ts";
import type { AdcSettings, TriggerSource } from "../core/index.ts";
import { ADC, assign, epwm, type OneToSix } from "./registers.ts";
import type { Run, Sequencer } from "./run.ts";
import { hertz, lines, seconds } from "./wording.ts";

export const WINDOWS: readonly number[] = Array.from({ length: 16 }, (_, acqPs) => acqPs);
const LONGEST_PRESCALE = 3;
const LONGEST_PERIOD = 0xffff;

/** The least time between triggers at which none is lost. */
export function spacing(settings: AdcSettings, steps: number): number {
  return triggerSpacing(settings, steps) / settings.adcclk;
}

export function stepsOf(run: Run, sequencer: Sequencer): number {
  return run.get(sequencer.maxConv) + 1;
}

/** `ePWM1 SOCA`. */
export function sourceName(source: TriggerSource | undefined): string {
  if (source === "external") return "the external start pin";
  return source?.replace(/^epwm(\d)\.soc(.)/, (_, n, line) => `ePWM${n} SOC${line.toUpperCase()}`) ?? "software";
}

/** Puts at least `wanted` seconds between a sequencer's triggers. */
export function slowerTriggers(run: Run, sequencer: Sequencer, wanted: number): string {
  const [, module, line] = /^epwm(\d)\.soc(.)/.exec(sequencer.source ?? "") ?? [];
  const ratio = wanted / sequencer.triggerInterval;
  if (!module || sequencer.source !== sequencer.previousSource || !Number.isFinite(ratio) || ratio <= 1) {
    return `Leave at least ${seconds(wanted)} between the triggers of ${sequencer.name}.`;
  }
  const { ETPS, TBPRD, TBCTL } = epwm(Number(module) as OneToSix);
  const prescale = line === "a" ? ETPS.SOCAPRD : ETPS.SOCBPRD;
  const events = Math.ceil(run.get(prescale) * ratio);
  if (events <= LONGEST_PRESCALE) return `${assign(prescale, events)} // one trigger in ${events} events`;
  const period = Math.ceil((run.get(TBPRD) + 1) * ratio);
  const slower = "// this slows the PWM too";
  if (period <= LONGEST_PERIOD) return `${assign(TBPRD, period)} ${slower}`;
  return `${assign(TBCTL.CLKDIV, Math.min(7, run.get(TBCTL.CLKDIV) + Math.ceil(Math.log2(ratio))))} ${slower}`;
}

/** Makes a free-running sequence of `steps` last at least `wanted` seconds, by the window before the clock. */
export function slowerConversions(settings: AdcSettings, steps: number, wanted: number): string | undefined {
  for (let adcclkps = settings.adcclkps; adcclkps < 16; adcclkps++) {
    const adcclk = settings.sysclk / adcclkDivisor(settings.hispcp, adcclkps, settings.cps);
    if (adcclk < LIMITS.minAdcclk) break;
    const duration = (acqPs: number): number => (steps * stepPitch({ ...settings, acqPs })) / adcclk;
    const acqPs = WINDOWS.find((candidate) => duration(candidate) >= wanted);
    if (acqPs === undefined) continue;
    return lines(
      adcclkps !== settings.adcclkps && `${assign(ADC.ADCTRL3.ADCCLKPS, adcclkps)} // ADCCLK = ${hertz(adcclk)}`,
      `${assign(ADC.ADCTRL1.ACQ_PS, acqPs)} // a sequence every ${seconds(duration(acqPs))}`,
    );
  }
  return undefined;
}
