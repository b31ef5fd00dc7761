// Findings come from what happened in a run, never from patterns in the source. Each file in rules/ holds one family.

import { powerLevel, settingsOf } from "../adc/index.ts";
import type { Conversion, ResultRead } from "../core/index.ts";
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
export { type Finding, type FindingCode, parseFindingCode, type Severity } from "./finding.ts";
export { buildFindings } from "./rules/build.ts";

/**
 * Make it before the run. It listens to the events itself, but for conversions and reads of results: those come millions
 * of times a second, so one listener hands them to everything that wants them.
 */
export class FindingsWatcher {
  private readonly run: Run;
  private readonly clock: Clock;
  private readonly calibration: Calibration;
  private readonly power: Power;
  private readonly firstPair: FirstPair;
  private readonly inputs: Inputs;
  private readonly settling: Settling;
  private readonly pairs: PairsBeyondBank;
  private readonly unconverted: Unconverted;
  private readonly stale: Stale;
  private readonly mixed: Mixed;
  private readonly rules: Rule[] = [];

  constructor(context: RunContext) {
    this.run = new Run(context);
    const start = <R extends Rule>(Kind: new (run: Run) => R): R => {
      const rule = new Kind(this.run);
      this.rules.push(rule);
      return rule;
    };
    this.clock = start(Clock);
    this.calibration = start(Calibration);
    this.power = start(Power);
    this.firstPair = start(FirstPair);
    this.inputs = start(Inputs);
    this.settling = start(Settling);
    this.pairs = start(PairsBeyondBank);
    this.unconverted = start(Unconverted);
    this.stale = start(Stale);
    this.mixed = start(Mixed);
    for (const Kind of [Reference, Triggers, TriggerPath, InterruptPath, Polling, DmaFaults, Writes, Execution])
      start<Rule>(Kind);
  }

  converted(conversion: Readonly<Conversion>): void {
    this.run.converted(conversion);
    this.clock.converted(conversion);
    this.calibration.converted(conversion);
  }

  read(read: Readonly<ResultRead>): void {
    this.run.readRegisters |= 1 << read.register;
    this.power.read(read);
    this.inputs.read(read);
    this.settling.read(read);
    const { serial, settings } = read.conversion;
    if (serial === 0) {
      this.unconverted.read(read);
      return;
    }
    if (settings.simultaneous) {
      this.firstPair.read(read);
      this.pairs.read(read);
    }
    if (!settings.continuous) this.stale.read(read);
    this.mixed.read(read);
  }

  /** Worst first, at a pause (no `stop`) or at the stop. The ADC must be up to date. */
  findings(stop?: Stop): Finding[] {
    return finish(
      this.rules.flatMap((rule) => [...rule.drafts(stop)]),
      this.run.context,
    );
  }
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
