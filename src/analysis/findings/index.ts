// Findings come from what happened in a run, never from patterns in the source. Each file in rules/ holds one family.

import { powerLevel, settingsOf } from "../../adc/index.ts";
import type { RunContext, Stop } from "./context.ts";
import { type Draft, finish, type Rule, toFinding, worstFirst } from "./draft.ts";
import type { Finding } from "./finding.ts";
import { ADC } from "./registers.ts";
import { Calibration } from "./rules/calibration.ts";
import { Clock, clockDraft } from "./rules/clock.ts";
import { DmaFaults } from "./rules/dma.ts";
import { Execution } from "./rules/execution.ts";
import { FirstPair, firstPairDraft } from "./rules/first-pair.ts";
import { Inputs } from "./rules/inputs.ts";
import { InterruptPath } from "./rules/interrupt-path.ts";
import { Polling } from "./rules/polling.ts";
import { notPowered, Power } from "./rules/power.ts";
import { Mixed, PairsBeyondBank, Stale, Unconverted } from "./rules/reads.ts";
import { Reference, referenceRange } from "./rules/reference.ts";
import { Settling } from "./rules/settling.ts";
import { TriggerPath } from "./rules/trigger-path.ts";
import { resetWithStart, Triggers } from "./rules/triggers.ts";
import { Writes } from "./rules/writes.ts";
import { Run } from "./run.ts";

export type { PinInput, RunContext, Stop } from "./context.ts";
export { CATALOGUE, type Finding, type FindingCode, parseFindingCode, type Severity } from "./finding.ts";
export { buildFindings } from "./rules/build.ts";

/**
 * Starts listening; call it before the run. The function returned gives the findings so far, worst first, at a pause
 * (no `stop`) or at the stop. Bring the ADC up to date before calling it.
 */
export function watchFindings(context: RunContext): (stop?: Stop) => Finding[] {
  const run = new Run(context);
  const [clock, calibration] = [new Clock(run), new Calibration(run)];
  const [power, firstPair, inputs, settling] = [new Power(run), new FirstPair(run), new Inputs(run), new Settling(run)];
  const [pairs, unconverted, stale, mixed] = [
    new PairsBeyondBank(run),
    new Unconverted(run),
    new Stale(run),
    new Mixed(run),
  ];
  // These two come millions of times a second, so the rules are called by name and not through a list.
  context.events.adc.conversion.on((conversion) => {
    run.converted(conversion);
    clock.converted(conversion);
    calibration.converted(conversion);
  });
  context.events.adc.resultRead.on((read) => {
    run.readRegisters |= 1 << read.register;
    power.read(read);
    firstPair.read(read);
    inputs.read(read);
    settling.read(read);
    pairs.read(read);
    unconverted.read(read);
    stale.read(read);
    mixed.read(read);
  });
  const others = [Reference, Triggers, TriggerPath, InterruptPath, Polling, DmaFaults, Writes, Execution].map(
    (Kind) => new Kind(run),
  );
  const rules: Rule[] = [
    clock,
    calibration,
    power,
    firstPair,
    inputs,
    settling,
    pairs,
    unconverted,
    stale,
    mixed,
    ...others,
  ];
  return (stop) =>
    finish(
      rules.flatMap((rule) => [...rule.drafts(stop)]),
      context,
    );
}

/** The findings that need no run. `given` holds only the registers that the user gave, by name: `ADCTRL1`, `HISPCP`. */
export function registerFindings(given: ReadonlyMap<string, number>, sysclk: number, hispcp: number): Finding[] {
  const [control2 = 0, control3] = [given.get("ADCTRL2"), given.get("ADCTRL3")];
  const settings = settingsOf(sysclk, hispcp, { ADCTRL1: given.get("ADCTRL1"), ADCTRL3: control3 });
  const refSel = ADC.ADCREFSEL.REF_SEL.field.get(given.get("ADCREFSEL") ?? 0);
  const clock = clockDraft(settings);
  const assumed = ["HISPCP", "ADCTRL3", "ADCTRL1"].filter((name) => !given.has(name));
  const drafts: (Draft | false | undefined)[] = [
    clock && {
      ...clock,
      message: `${clock.message}${assumed.length > 0 ? ` That takes the reset value of ${assumed.join(" and ")}.` : ""}`,
    },
    control3 !== undefined && powerLevel(control3) !== "up" && notPowered(control3),
    firstPairDraft(settings),
    resetWithStart(control2, 1) ?? resetWithStart(control2, 2),
    refSel !== 0 && referenceRange(refSel),
  ];
  return drafts.flatMap((draft) => (draft ? [toFinding(draft)] : [])).sort(worstFirst);
}
