// From an ePWM's clock to one of its three pulses (SPRUG04A, 2.8).

import { prescale } from "../../adc/index.ts";
import { type Cure, edit } from "../cures/cure.ts";
import { namingRegister, setTo } from "../cures/settings.ts";
import type { EpwmLine } from "../pacing.ts";
import { epwm, type Setting, SYS } from "../registers.ts";
import type { Run } from "../run.ts";
import { type Block, switchedOff } from "./stop.ts";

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
const [AT_ZERO, AT_PERIOD] = [1, 2];
const MANUAL = "SPRUG04A, 2.8";

export function settingsOfLine({ module, line }: EpwmLine): Record<"select" | "events" | "enable", Setting> {
  const { ETSEL, ETPS } = epwm(module);
  return { select: ETSEL[`${line}SEL`], events: ETPS[`${line}PRD`], enable: ETSEL[`${line}EN`] };
}

/** Seconds between its pulses, as it is set up now. */
export function pulsePeriod(run: Run, from: EpwmLine): number {
  const { TBCTL } = epwm(from.module);
  const { period } = run.context.epwmCounts(from.module);
  const ticks = run.get(TBCTL.CTRMODE) === UP_DOWN ? Math.max(1, 2 * period) : period + 1;
  const cycles = ticks * prescale(run.get(TBCTL.HSPCLKDIV)) * 2 ** run.get(TBCTL.CLKDIV);
  return (cycles * Math.max(1, run.get(settingsOfLine(from).events))) / run.context.sysclk();
}

/** Keeps the compare at its share of the period, if a shorter period is what left it behind. */
function compareWithin(
  run: Run,
  { module }: EpwmLine,
  compare: Setting,
  value: number,
  period: number,
): Cure | undefined {
  const { TBPRD } = epwm(module);
  const [longer, shortened] = [run.writes.before(TBPRD), run.writes.setter(TBPRD)];
  if (!shortened || longer < value || shortened.time < (run.writes.setter(compare)?.time ?? 0)) return undefined;
  const code = `${compare.path} = ${Math.round((value * period) / longer)};`;
  return edit(
    "before",
    run.context.place(shortened.site),
    code,
    "before the period is shortened",
    namingRegister(TBPRD.address),
  );
}

function missedEvent(run: Run, from: EpwmLine): Block | undefined {
  const { select, enable } = settingsOfLine(from);
  const { TBCTL, TBPRD, CMPA, CMPB } = epwm(from.module);
  const [event, mode] = [run.get(select), run.get(TBCTL.CTRMODE)];
  const choose = (other: number): Cure =>
    setTo(run, select, other, { comment: `at ${EVENT_NAMES[other]}`, near: [enable] });
  const block = (reason: string, cure: Cure, ...others: Setting[]): Block => {
    return { kind: "block", stage: "the event", reason, cure, manual: MANUAL, settings: [select, ...others, enable] };
  };
  if (!EVENT_NAMES[event])
    return { ...block(`${select.name} = ${event} selects no event`, choose(AT_ZERO)), isSwitch: event === 0 };
  if (event < 4) return undefined;

  const { period, compareA, compareB } = run.context.epwmCounts(from.module);
  const halfA = { ...CMPA, path: `${CMPA.path}.half.CMPA`, address: CMPA.address + 1 };
  const [compare, value] = event < 6 ? [halfA, compareA] : [CMPB, compareB];
  const chosen = `${select.name} = ${event} waits for ${EVENT_NAMES[event]}`;
  const rising = event % 2 === 0;
  if (value > period) {
    const cure = compareWithin(run, from, compare, value, period) ?? choose(AT_ZERO);
    const fix = `${cure.fix}\n// or keep ${compare.name} from 1 to TBPRD`;
    return block(`${chosen}, but that is ${value}, above TBPRD = ${period}`, { ...cure, fix }, TBPRD, compare);
  }
  // The same count is reached the other way, or is an end of the count.
  const sameCount = choose(value === 0 ? AT_ZERO : value === period ? AT_PERIOD : event ^ 1);
  if (mode === (rising ? DOWN : UP))
    return block(`${chosen}, but ePWM${from.module} only counts ${rising ? "down" : "up"}`, sameCount, TBCTL.CTRMODE);
  const turns = mode === UP_DOWN && value === (rising ? period : 0);
  return turns
    ? block(`${chosen}, but at ${value} the counter has already turned`, sameCount, compare, TBPRD)
    : undefined;
}

export function epwmBlock(run: Run, from: EpwmLine): Block | undefined {
  const { module, line } = from;
  const { TBCTL, TBPRD } = epwm(module);
  const { select, events, enable } = settingsOfLine(from);
  const name = `ePWM${module}`;
  const [clock, sync] = [SYS.PCLKCR1[`EPWM${module}ENCLK`], SYS.PCLKCR0.TBCLKSYNC];
  if (!run.get(clock))
    return switchedOff(run, "the ePWM clock", `${name} has no clock`, "SPRUFB0D, 5.1", clock, enable);
  if (!run.get(sync)) {
    const block = switchedOff(run, "the ePWM counter", "all time bases are held", "SPRUG04A, 2.2.4", sync);
    // Holding them during set-up is right. It is the release that is missing.
    const last = run.writes.setUpWriter();
    const code = block.cure.fix;
    return {
      ...block,
      cure: edit(
        "after",
        last && run.context.place(last.site),
        code,
        "after the ePWMs are set up",
        last && namingRegister(last.address),
      ),
    };
  }
  if (run.get(TBCTL.CTRMODE) === FROZEN) {
    const mode = run.get(select) >= 4 && run.get(select) % 2 === 1 ? UP_DOWN : UP;
    return {
      kind: "block",
      stage: "the ePWM counter",
      reason: `${name}'s counter is frozen (CTRMODE = 3, as after reset)`,
      cure: setTo(run, TBCTL.CTRMODE, mode, { comment: mode === UP ? "count up" : "count up and down" }),
      manual: "SPRUG04A, 2.2",
      settings: [TBCTL.CTRMODE, TBPRD, enable],
      isSwitch: true,
    };
  }
  const missed = missedEvent(run, from);
  if (missed) return missed;
  if (!run.get(events))
    return switchedOff(run, "the prescale", `${name} counts no ${line} events`, MANUAL, events, enable);
  return run.get(enable)
    ? undefined
    : switchedOff(run, "the enable", `${name}'s ${line} pulse is off`, MANUAL, enable, select);
}
