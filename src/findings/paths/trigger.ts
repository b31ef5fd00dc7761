// From the source that the firmware chose to the sequencer's start input (SPRU812A, 1.3.3).

import type { TriggerSource } from "../../core/index.ts";
import { type EpwmLine, epwmLineOf } from "../pacing.ts";
import { ADC, epwm, ONE_TO_SIX, type Setting, SYS, setting } from "../registers.ts";
import type { Run } from "../run.ts";
import { epwmBlock, settingsOfLine } from "./epwm.ts";
import { type Block, switchedOff } from "./stop.ts";

const { EPWM_SOCA_SEQ1, EPWM_SOCB_SEQ, EPWM_SOCB_SEQ2, EXT_SOC_SEQ1 } = ADC.ADCTRL2;
export const TRIGGER_ENABLES: readonly Setting[] = [EPWM_SOCA_SEQ1, EPWM_SOCB_SEQ, EPWM_SOCB_SEQ2, EXT_SOC_SEQ1];

export function clockBlock(run: Run): Block | undefined {
  const { ADCENCLK } = SYS.PCLKCR0;
  return run.get(ADCENCLK)
    ? undefined
    : switchedOff(run, "the clock", "the ADC has no clock", "SPRU812A, 1.4", ADCENCLK);
}

function takerOf(run: Run, { line }: EpwmLine): Setting {
  return line === "SOCA" ? EPWM_SOCA_SEQ1 : run.get(ADC.ADCTRL1.SEQ_CASC) ? EPWM_SOCB_SEQ : EPWM_SOCB_SEQ2;
}

export function epwmTriggerBlock(run: Run, from: EpwmLine): Block | undefined {
  const taker = takerOf(run, from);
  const reason = `ePWM${from.module} sends ${from.line}, but the ADC does not take it`;
  return (
    epwmBlock(run, from) ??
    (run.get(taker) ? undefined : switchedOff(run, "the ADC's trigger enable", reason, "SPRU812A, Table 2-2", taker))
  );
}

/** What now stands between a source that has worked and the ADC. */
export function triggerBlock(run: Run, source: TriggerSource): Block | undefined {
  const from = epwmLineOf(source);
  if (from) return clockBlock(run) ?? epwmTriggerBlock(run, from);
  const reason = "the ADC does not take the external start";
  return run.get(EXT_SOC_SEQ1)
    ? undefined
    : switchedOff(run, "the ADC's trigger enable", reason, "SPRU812A, Table 2-2", EXT_SOC_SEQ1);
}

export function externalPin(run: Run): number {
  return run.get(setting("GpioIntRegs.GPIOXINT2SEL.bit.GPIOSEL"));
}

export interface Choice {
  readonly from: EpwmLine;
  /** Whether the ADC listens to its line, and whether the ePWM has any of the line's own settings. */
  readonly taken: boolean;
  readonly begun: boolean;
}

/** The ePWM pulses that the firmware has begun to set up as triggers, from the one that it went furthest with. */
export function epwmChoices(run: Run): Choice[] {
  const isSet = (each: Setting): boolean => run.get(each) !== 0 || run.writes.droppedFor(each) !== undefined;
  const takes = { SOCA: isSet(EPWM_SOCA_SEQ1), SOCB: isSet(EPWM_SOCB_SEQ) || isSet(EPWM_SOCB_SEQ2) };
  const choices = ONE_TO_SIX.flatMap((module) =>
    (["SOCA", "SOCB"] as const).map((line) => {
      const from = { module, line };
      const own = Object.values(settingsOfLine(from)).filter(isSet).length;
      const taken = takes[line];
      return {
        from,
        taken,
        begun: own > 0,
        score: 4 * own + (taken ? 2 + Number(isSet(epwm(module).TBPRD)) + 12 * Math.sign(own) : 0),
      };
    }),
  );
  return choices.filter(({ score }) => score > 0).sort((a, b) => b.score - a.score);
}
