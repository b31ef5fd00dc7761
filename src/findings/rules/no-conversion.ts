// never-triggered and waiting-for-input: nothing converted, through the firmware's fault or for want of an input.

import type { Halt } from "../../cpu/index.ts";
import { afterSetUp } from "../cures/settings.ts";
import { ADC_VECTORS } from "../handlers.ts";
import { pulsePeriod } from "../paths/epwm.ts";
import { longDelay, needsEdges, needsTime } from "../paths/needs.ts";
import { hookedVectors, pendingWrites, Reach } from "../paths/reach.ts";
import { type Block, type Need, type Stop, siteOf } from "../paths/stop.ts";
import { clockBlock, epwmChoices, epwmTriggerBlock, externalPin, TRIGGER_ENABLES } from "../paths/trigger.ts";
import { ADC, assign } from "../registers.ts";
import { type Draft, error, type Rule } from "../rule.ts";
import type { Run } from "../run.ts";
import { seconds, sentences } from "../wording.ts";
import { leftAdcAlone } from "./adc-unused.ts";
import { isStuckFirst } from "./polling.ts";

const { ADCTRL1, ADCTRL2, ADCTRL3 } = ADC;
const { EXT_SOC_SEQ1, SOC_SEQ1, SOC_SEQ2 } = ADCTRL2;
const MANUAL = "SPRU812A, 1.3.3";

export class NoConversion implements Rule {
  static readonly codes = {
    "never-triggered": error("Nothing started a conversion"),
    "waiting-for-input": error("Nothing converted, because the run lacks an input"),
  };

  constructor(private readonly run: Run) {}

  *drafts(stop: Halt | undefined): Generator<Draft> {
    const { run } = this;
    if (!stop || run.firstSample !== undefined || leftAdcAlone(run)) return;
    const reason = stop.reason === "estop" ? this.halted(stop) : this.reason();
    const draft = reason.kind === "need" ? this.waiting(reason) : this.blocked(reason, stop);
    const causes = [
      "fault",
      "watchdog",
      "unhandled-interrupt",
      "reset-with-start",
      "sequence-aborted",
      "cpu-starved",
    ] as const;
    yield { ...draft, time: run.context.now(), causes: [...causes, ...(draft.causes ?? [])] };
  }

  private waiting({ what, cure }: Need): Draft {
    return {
      code: "waiting-for-input",
      message: `No conversion happened in ${seconds(this.run.context.now())}. The firmware waits for ${what}.`,
      why: "That is no fault of the firmware. Until it is supplied, this run says nothing about the ADC.",
      ...cure,
    };
  }

  private blocked(block: Block, stop: Halt): Draft {
    const { run } = this;
    const { stage, reason, cure, manual, settings } = block;
    return {
      code: "never-triggered",
      message: sentences(
        `No conversion happened. The path is blocked at ${stage}: ${reason}.`,
        settings.length > 0 && run.writes.droppedFor(settings[0]) && "This line's write to it was dropped.",
      ),
      why: "Every stage between the trigger's source and the sequencer has to be enabled, and none of them reports that it is not.",
      ...cure,
      manual,
      site:
        siteOf(run, block) ||
        (settings.length === 0 && run.context.waiting().at(-1)?.site) ||
        run.writes.blame(SOC_SEQ1, ADCTRL1.ACQ_PS, ADCTRL3.ADCPWDN) ||
        stop.site,
      doubt: [0, run.context.now()],
      causes: isStuckFirst(run, stop) ? ["stuck-polling"] : [],
    };
  }

  /** ESTOP0 came first. What it cut short is no fault of the trigger's. */
  private halted({ site }: Halt): Stop {
    const { run } = this;
    const chosen = this.chosen();
    const started = run.sequencers.some(({ triggers }) => triggers > 0);
    const isAhead =
      pendingWrites(run, SOC_SEQ1, SOC_SEQ2, ...(chosen.kind === "block" ? chosen.settings.slice(0, 1) : [])).length >
      0;
    if (chosen.kind === "block" && !started && !isAhead) return chosen;
    const reason = `ESTOP0 stopped it before ${started ? "the sample that it had asked for was taken" : "any trigger came"}`;
    const fix = started
      ? `while (!${run.sequencer(1).flag.path}) {} // before this line`
      : "Find out why the firmware got here, or remove the ESTOP0.";
    return { kind: "block", stage: "the program", reason, cure: { fix }, manual: MANUAL, settings: [], site };
  }

  private reason(): Stop {
    const { run } = this;
    const { context } = run;
    const chosen = this.chosen();
    const stall = this.stall();
    if (stall && !context.inMainLoop()) return stall;
    if (chosen.kind === "need") return chosen;

    // The ADC listens to an ePWM that is partly set up, so a software start elsewhere is beside the point.
    const choice = epwmChoices(run).at(0);
    const committed = choice?.taken && choice.begun && !clockBlock(run);
    const steps = pendingWrites(
      run,
      ...chosen.settings.slice(0, 1),
      ...(committed ? [] : [SOC_SEQ1, SOC_SEQ2, ...TRIGGER_ENABLES]),
    );
    const reach = new Reach(run);
    const found = reach.ofSteps(steps);
    if (found) return found;
    const mayStart = (): boolean =>
      context.writersOf(ADCTRL2.address, ADCTRL1.address).some((site) => !run.writes.touched(ADCTRL2.address, site));
    const isAhead = run.outline ? steps.length > 0 && !reach.awaitsAdc : !committed && mayStart();
    if (!isAhead) return chosen;
    const unfinished =
      context.inMainLoop() || context.waiting().length > 0
        ? undefined
        : needsTime("its own set-up, which is still under way", 4 * context.now());
    const undecided =
      reach.undecided &&
      needsTime(
        `the condition that leads to its start${run.at(reach.undecided.site)}. More time, or another input, may bring that about`,
        4 * context.now(),
      );
    return stall ?? reach.ofPolledInputs() ?? this.awaitedInterrupt(reach) ?? unfinished ?? undecided ?? chosen;
  }

  /** What keeps `main` where it is. */
  private stall(): Stop | undefined {
    const { run } = this;
    const wait = run.context.waiting().findLast(({ addresses }) => addresses.length > 0);
    return wait ? new Reach(run, wait.since).ofWait(wait) : longDelay(run);
  }

  private awaitedInterrupt(reach: Reach): Need | undefined {
    const { run } = this;
    const idle = hookedVectors(run).filter((vector) => !run.handlers.on(vector) && !ADC_VECTORS.includes(vector));
    return idle.map((vector) => reach.ofVector(vector)).find((stop) => stop?.kind === "need");
  }

  /** Follows the trigger that the firmware enabled. */
  private chosen(): Stop {
    const { run } = this;
    const choice = epwmChoices(run).at(0);
    const unclocked = clockBlock(run);
    if (unclocked) return unclocked;
    if (run.get(EXT_SOC_SEQ1) && !(choice?.taken && choice.begun)) {
      const pin = externalPin(run);
      return needsEdges(pin, `an edge on GPIO${pin}, the ADC's external start pin (GPIOXINT2SEL)`);
    }
    if (!choice) return this.noStart();
    const { from } = choice;
    const period = pulsePeriod(run, from);
    const due = `ePWM${from.module}'s first ${from.line}, which comes every ${seconds(period)}`;
    return epwmTriggerBlock(run, from) ?? needsTime(due, run.context.now() + period);
  }

  private noStart(): Block {
    const { run } = this;
    const wrongHalf = run.get(ADCTRL1.SEQ_CASC) === 1 && run.writes.setter(SOC_SEQ2) !== undefined;
    const wrong = run.context.place(run.writes.blame(SOC_SEQ2));
    const start = afterSetUp(run, assign(SOC_SEQ1, 1), "a software start");
    return {
      kind: "block",
      stage: "the trigger",
      reason: wrongHalf
        ? "SOC_SEQ2 does nothing in cascaded mode"
        : "SOC_SEQ1 is never set, and neither an ePWM nor the external pin is enabled to start the ADC",
      cure: wrongHalf
        ? { ...start, changes: [wrong && { place: wrong, action: "text", naming: /SOC_SEQ2/, code: "SOC_SEQ1" }] }
        : start,
      manual: MANUAL,
      settings: wrongHalf ? [SOC_SEQ2] : [SOC_SEQ1],
    };
  }
}
