// never-triggered: walks from the ADC's clock to its start input, and names the first stage that blocks.

import { NO_SITE, type Site } from "../../core/index.ts";
import type { Halt } from "../../cpu/index.ts";
import { ADC, assign, epwm, ONE_TO_SIX, type OneToSix, type Setting, SYS, XINT2_SELECT } from "../registers.ts";
import { type Draft, error, type Rule } from "../rule.ts";
import type { Run } from "../run.ts";
import { sentences } from "../wording.ts";
import { isStuckFirst } from "./polling.ts";

const { ADCTRL1, ADCTRL2, ADCTRL3 } = ADC;
const { EPWM_SOCA_SEQ1, EPWM_SOCB_SEQ, EPWM_SOCB_SEQ2, EXT_SOC_SEQ1, SOC_SEQ1, SOC_SEQ2 } = ADCTRL2;

interface Block {
  readonly stage: string;
  readonly reason: string;
  readonly fix: string;
  readonly manual: string;
  /** The settings whose writer is the line to change. */
  readonly settings: readonly Setting[];
}

const EVENT_NAMES = [
  "",
  "zero",
  "period",
  "",
  "CMPA counting up",
  "CMPA counting down",
  "CMPB counting up",
  "CMPB counting down",
];
const [UP, DOWN, UP_DOWN, FROZEN] = [0, 1, 2, 3];
const EVENT_TRIGGER = "SPRUG04A, 2.8";

function unset(stage: string, reason: string, setting: Setting, manual: string, ...others: Setting[]): Block {
  return {
    stage,
    reason: `${reason} (${setting.name} = 0)`,
    fix: assign(setting, 1),
    manual,
    settings: [setting, ...others],
  };
}

export class TriggerPath implements Rule {
  static readonly codes = {
    "never-triggered": error("Nothing started a conversion"),
  };

  constructor(private readonly run: Run) {}

  *drafts(stop: Halt | undefined): Generator<Draft> {
    const { run } = this;
    if (!stop || run.sampled) return;
    // A program that ends without touching the ADC was not meant to convert.
    if (run.context.mainReturned() && ![ADCTRL1, ADCTRL2, ADCTRL3].some(({ address }) => run.writes.touched(address)))
      return;
    const { stage, reason, fix, manual, settings } = this.firstBlock();
    const dropped = settings.length > 0 ? run.writes.droppedFor(settings[0]) : undefined;
    const site: Site = dropped?.site ?? run.writes.blame(...settings, SOC_SEQ1, ADCTRL1.ACQ_PS, ADCTRL3.ADCPWDN);
    yield {
      code: "never-triggered",
      message: sentences(
        `No conversion happened. The path is blocked at the ${stage}: ${reason}.`,
        dropped && "This line's write to it was dropped.",
      ),
      why: "Every stage between the trigger's source and the sequencer has to be enabled, and none of them reports that it is not.",
      fix,
      manual,
      site: site || (stop.site ?? NO_SITE),
      time: run.context.now(),
      causes: [
        "fault",
        "watchdog",
        "unhandled-interrupt",
        "reset-with-start",
        ...(isStuckFirst(run, stop) ? (["stuck-polling"] as const) : []),
      ],
    };
  }

  private firstBlock(): Block {
    const { run } = this;
    const { ADCENCLK } = SYS.PCLKCR0;
    if (!run.get(ADCENCLK)) return unset("clock", "the ADC has no clock", ADCENCLK, "SPRU812A, 1.4");
    const takes = { A: run.get(EPWM_SOCA_SEQ1), B: run.get(EPWM_SOCB_SEQ) | run.get(EPWM_SOCB_SEQ2) };
    const candidates = ONE_TO_SIX.flatMap((module) =>
      (["A", "B"] as const).map((line) => {
        const { ETSEL, ETPS, TBPRD } = epwm(module);
        const own = [ETSEL[`SOC${line}EN`], ETSEL[`SOC${line}SEL`], ETPS[`SOC${line}PRD`]];
        const isSet = (setting: Setting): boolean =>
          run.get(setting) !== 0 || run.writes.droppedFor(setting) !== undefined;
        const score = 4 * own.filter(isSet).length + 2 * takes[line] + takes[line] * Number(isSet(TBPRD));
        return { module, line, score };
      }),
    );
    const best = candidates.reduce((a, b) => (b.score > a.score ? b : a));
    if (run.get(EXT_SOC_SEQ1) && best.score < 4) {
      const pin = run.get(XINT2_SELECT);
      const reason = `the ADC waits for a rising edge on GPIO${pin} (GPIOXINT2SEL), and none came`;
      return {
        stage: "external start pin",
        reason,
        fix: `Drive it, as with --gpio "${pin}=square(10kHz,1.5V,1.5V)".`,
        manual: "SPRU812A, 1.3.3",
        settings: [EXT_SOC_SEQ1],
      };
    }
    return best.score > 0 ? this.epwmBlock(best.module, best.line) : this.noStart();
  }

  private noStart(): Block {
    const { run } = this;
    const wrongHalf = run.get(ADCTRL1.SEQ_CASC) === 1 && run.writes.setter(SOC_SEQ2) !== undefined;
    return {
      stage: "trigger",
      reason: wrongHalf
        ? "SOC_SEQ2 does nothing in cascaded mode"
        : "SOC_SEQ1 is never set, and neither an ePWM nor the external pin is enabled to start the ADC",
      fix: `${assign(SOC_SEQ1, 1)} // a software start`,
      manual: "SPRU812A, 1.3.3",
      settings: wrongHalf ? [SOC_SEQ2] : [SOC_SEQ1],
    };
  }

  private epwmBlock(module: OneToSix, line: "A" | "B"): Block {
    const { run } = this;
    const { TBCTL, ETSEL, ETPS, TBPRD } = epwm(module);
    const name = `ePWM${module}`;
    const [clock, select, enable, prescale] = [
      SYS.PCLKCR1[`EPWM${module}ENCLK`],
      ETSEL[`SOC${line}SEL`],
      ETSEL[`SOC${line}EN`],
      ETPS[`SOC${line}PRD`],
    ];
    if (!run.get(clock)) return unset("ePWM clock", `${name} has no clock`, clock, "SPRUFB0D, 5.1", enable);
    if (!run.get(SYS.PCLKCR0.TBCLKSYNC))
      return unset("ePWM counter", "all time bases are held", SYS.PCLKCR0.TBCLKSYNC, "SPRUG04A, 2.2.4");
    if (run.get(TBCTL.CTRMODE) === FROZEN) {
      const reason = `${name}'s counter is frozen (CTRMODE = 3, as after reset)`;
      return {
        stage: "ePWM counter",
        reason,
        fix: `${assign(TBCTL.CTRMODE, UP)} // count up`,
        manual: "SPRUG04A, 2.2",
        settings: [TBCTL.CTRMODE, TBPRD, enable],
      };
    }
    const missed = this.missedEvent(module, select);
    if (missed)
      return {
        stage: "event",
        reason: missed,
        fix: `${assign(select, 1)} // at count zero`,
        manual: EVENT_TRIGGER,
        settings: [select, enable],
      };
    if (!run.get(prescale))
      return unset("prescale", `${name} counts no SOC${line} events`, prescale, EVENT_TRIGGER, enable);
    if (!run.get(enable)) return unset("enable", `${name}'s SOC${line} pulse is off`, enable, EVENT_TRIGGER, select);
    const taker = line === "A" ? EPWM_SOCA_SEQ1 : run.get(ADCTRL1.SEQ_CASC) ? EPWM_SOCB_SEQ : EPWM_SOCB_SEQ2;
    if (!run.get(taker))
      return unset(
        "ADC's trigger enable",
        `${name} sends SOC${line}, but the ADC does not take it`,
        taker,
        "SPRU812A, Table 2-2",
      );
    return {
      stage: "wait",
      reason: `${name}'s first SOC${line} was not yet due when the run ended`,
      fix: "Run for longer with --wait.",
      manual: EVENT_TRIGGER,
      settings: [TBPRD],
    };
  }

  private missedEvent(module: OneToSix, select: Setting): string | undefined {
    const { run } = this;
    const [event, mode] = [run.get(select), run.get(epwm(module).TBCTL.CTRMODE)];
    if (!EVENT_NAMES[event]) return `${select.name} = ${event} selects no event`;
    if (event < 4) return undefined;
    const chosen = `${select.name} = ${event} waits for ${EVENT_NAMES[event]}`;
    const rising = event % 2 === 0;
    if (mode === (rising ? DOWN : UP)) return `${chosen}, but ePWM${module} only counts ${rising ? "down" : "up"}`;
    const { period, compareA, compareB } = run.context.epwmCounts(module);
    const compare = event < 6 ? compareA : compareB;
    if (compare > period) return `${chosen}, but that is ${compare}, above TBPRD = ${period}`;
    const turns = mode === UP_DOWN && compare === (rising ? period : 0);
    return turns ? `${chosen}, but at ${compare} the counter has already turned` : undefined;
  }
}
