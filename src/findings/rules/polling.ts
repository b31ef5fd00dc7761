// stuck-polling: only where the wait cannot end by itself, since a slow timer or trigger also makes for long waits.

import type { Halt, Wait } from "../../cpu/index.ts";
import type { Cure } from "../cures/cure.ts";
import { Reach } from "../paths/reach.ts";
import { ADC, frameAt, spell } from "../registers.ts";
import { type Draft, type Rule, warning } from "../rule.ts";
import type { Run } from "../run.ts";
import { list, seconds, sentences } from "../wording.ts";

/** These change with time alone. */
const SELF_CHANGING = /^(Adc|Dma|EPwm|CpuTimer|SysCtrl|PieCtrl|XIntrupt|Sci|Spi|ECap|EQep)/;
const LONG_WAIT = 5e-3;
/** Enough sequences for every state and flag to have come round. */
const MANY = 32;

function framesOf({ addresses }: Wait): string[] {
  return addresses.flatMap((address) => frameAt(address) ?? []);
}

function stuckWait(run: Run, { reason }: Halt): Wait | undefined {
  const { context } = run;
  const wait = context.waiting().findLast(({ addresses }) => addresses.length > 0);
  if (!wait || context.actionsPending()) return undefined;
  if (context.atRest()) return wait;
  const waited = context.now() - wait.since;
  if (waited <= LONG_WAIT || (reason === "no-conversion" ? waited <= context.now() / 2 : reason !== "time"))
    return undefined;
  const stop = new Reach(run, wait.since).ofWait(wait);
  if (stop?.kind === "need" && stop.cure.flags?.[0].flag === "--wait") return undefined;
  if (reason === "no-conversion") return wait;
  const frames = framesOf(wait);
  const mayEnd = frames.length > 0 ? !stop && frames.some((frame) => SELF_CHANGING.test(frame)) : wait.shared;
  return mayEnd && !outlastsAdc(run, wait, waited) ? undefined : wait;
}

/** A wait on the ADC's status that many sequences have not ended, or that no sequence is coming to end. */
function outlastsAdc(run: Run, { addresses }: Wait, waited: number): boolean {
  if (!addresses.every((address) => /^AdcRegs\.ADC(ST|TRL2|ASEQSR)$/.test(spell(address) ?? ""))) return false;
  const isStartedElsewhere = run.handlers.all().some(({ usesAdc }) => usesAdc);
  return run.sequencers.every(({ source, period, ended, endTime }) => {
    if (run.context.now() - endTime < waited) return ended > MANY && waited > MANY * period;
    return source === undefined || (source === "software" && !isStartedElsewhere);
  });
}

/** Whether a wait is for something that the ADC should have brought about. */
function awaitsAdc(run: Run, wait: Wait): boolean {
  const reach = new Reach(run, wait.since);
  const stop = reach.ofWait(wait);
  return (
    reach.awaitsAdc ||
    stop?.kind === "block" ||
    (!stop && wait.shared && framesOf(wait).length === 0 && run.writes.touched(ADC.ADCTRL2.address))
  );
}

/** Whether the firmware is stuck before it gets to start the ADC. */
export function isStuckFirst(run: Run, stop: Halt): boolean {
  const wait = stuckWait(run, stop);
  return wait !== undefined && !awaitsAdc(run, wait);
}

export class Polling implements Rule {
  static readonly codes = {
    "stuck-polling": warning("The firmware waits without end"),
  };

  constructor(private readonly run: Run) {}

  *drafts(stop: Halt | undefined): Generator<Draft> {
    const { run } = this;
    const wait = stop && stuckWait(run, stop);
    if (!wait) return;
    const text = run.textAt(wait.site);
    const names = wait.addresses.flatMap((address) => {
      const path = spell(address);
      if (!path) return run.context.nameAt(address)?.name ?? [];
      const field = new RegExp(String.raw`${path.split(".").at(-1)}\.bit\.(\w+)`).exec(text)?.[1];
      return field ? `${path}.bit.${field}` : path;
    });
    const reason = new Reach(run, wait.since).ofWait(wait);
    yield {
      code: "stuck-polling",
      message: sentences(
        `The firmware has waited here for ${list([...new Set(names)]) || "a value in memory"} since ${seconds(wait.since)}, and nothing in this run will change it.`,
        reason?.kind === "block" && `${reason.reason}.`,
      ),
      why: "Nothing after this loop runs.",
      ...(reason?.cure ?? this.advice(wait, names)),
      // With no conversion, waiting-for-input offers them.
      ...(run.firstSample === undefined && { flags: [] }),
      site: wait.site,
      time: wait.since,
      doubt: [0, run.context.now()],
      causes: awaitsAdc(run, wait)
        ? [
            "never-triggered",
            "waiting-for-input",
            "interrupt-blocked",
            "reset-with-start",
            "seq2-starved",
            "triggers-stopped",
          ]
        : [],
    };
  }

  private advice(wait: Wait, [name = "NAME"]: readonly string[]): Cure {
    const frames = framesOf(wait);
    if (frames.length === 0)
      return { fix: `Write it as a debugger would: --set ${name}=VALUE, or with @TIME to do so later.` };
    if (frames.includes("GpioDataRegs"))
      return { fix: "Drive the input from outside: --gpio N=LEVEL, or with @TIME to do so later." };
    if (frames.includes("AdcRegs")) {
      const goesOn = this.run.sequencers.some(({ endTime, period }) => endTime > wait.since + period);
      const fix = goesOn
        ? "Sequences keep ending, so check that this is the right sequencer's flag, and that no handler or DMA channel clears it first."
        : `Check that this is the right sequencer's flag, and start a sequence before waiting for it: ${ADC.ADCTRL2.SOC_SEQ1.path} = 1;`;
      return { fix };
    }
    return {
      fix: "Check that the peripheral is clocked and started. If it waits for data from outside, which a stub never gives, skip the wait with a -D macro or a variable and --set.",
    };
  }
}
