// stuck-polling: only where the wait cannot end by itself, since a slow timer or trigger also makes for long waits.

import type { Halt, Wait } from "../../cpu/index.ts";
import { FRAMES } from "../../registers/index.ts";
import { ADC, frameAt, spell } from "../registers.ts";
import { type Draft, type Rule, warning } from "../rule.ts";
import type { Run } from "../run.ts";
import { list, seconds } from "../wording.ts";

/** These change with time alone. */
const SELF_CHANGING = /^(Adc|Dma|EPwm|CpuTimer|SysCtrl|PieCtrl|XIntrupt)/;
const PORT_STRIDE = FRAMES.GpioDataRegs.block.members.GPBDAT.offset;
const LONG_WAIT = 5e-3;

function framesOf({ addresses }: Wait): string[] {
  return addresses.flatMap((address) => frameAt(address) ?? []);
}

function stuckWait({ context }: Run, { reason }: Halt): Wait | undefined {
  const wait = context.waiting().findLast(({ addresses }) => addresses.length > 0);
  if (!wait || context.actionsPending()) return undefined;
  if (context.atRest()) return wait;
  const waited = context.now() - wait.since;
  if (reason === "no-conversion") return waited > context.now() / 2 && waited > LONG_WAIT ? wait : undefined;
  const frames = framesOf(wait);
  const mayEnd = frames.length > 0 ? frames.some((frame) => SELF_CHANGING.test(frame)) : wait.shared;
  return reason === "time" && waited > LONG_WAIT && !mayEnd ? wait : undefined;
}

/** Whether a wait is for something that the ADC should have brought about. */
function awaitsAdc(run: Run, wait: Wait): boolean {
  const frames = framesOf(wait);
  return frames.length > 0
    ? frames.some((frame) => /^(Adc|Dma)/.test(frame))
    : wait.shared && run.writes.touched(ADC.ADCTRL2.address);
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
    const { context } = run;
    const wait = stop && stuckWait(run, stop);
    if (!wait) return;
    const line = context.place(wait.site);
    const text = (line && context.sourceLine(line.file, line.line)) ?? "";
    const variables = wait.addresses.flatMap((address) =>
      frameAt(address) ? [] : (context.nameAt(address)?.name ?? []),
    );
    const registers = wait.addresses
      .flatMap((address) => spell(address) ?? [])
      .map((path) => {
        const field = new RegExp(String.raw`${path.split(".").at(-1)}\.bit\.(\w+)`).exec(text)?.[1];
        return field ? `${path}.bit.${field}` : path;
      });
    yield {
      code: "stuck-polling",
      message: `The firmware has waited here for ${list([...new Set([...registers, ...variables])]) || "a value in memory"} since ${seconds(wait.since)}, and nothing in this run will change it.`,
      why: "Nothing after this loop runs.",
      fix: this.advice(registers, variables),
      site: wait.site,
      time: wait.since,
      causes: awaitsAdc(run, wait) ? ["never-triggered", "interrupt-blocked", "reset-with-start", "seq2-starved"] : [],
    };
  }

  private advice(registers: readonly string[], variables: readonly string[]): string {
    const input = registers.find((path) => path.startsWith("GpioDataRegs"));
    if (input) {
      const pin = /GPIO(\d+)$/.exec(input)?.[1];
      const n = Number(pin ?? 0);
      const word = this.run.context.peek(FRAMES.GpioDataRegs.base + PORT_STRIDE * (n >> 5) + ((n >> 4) & 1));
      const level = 1 - ((word >> (n & 15)) & 1);
      return `Drive the input from outside: --gpio ${pin ?? "N"}=${level}, or with @TIME to do so later.`;
    }
    if (registers.length === 0)
      return `Write it as a debugger would: --set ${variables[0] ?? "NAME"}=VALUE, or with @TIME to do so later.`;
    if (registers.some((path) => path.startsWith("Adc")))
      return `Start another sequence before waiting for it: ${ADC.ADCTRL2.SOC_SEQ1.path} = 1;`;
    return "Check that the peripheral is clocked and started. If it waits for data from outside, which a stub never gives, skip the wait with a -D macro or a variable and --set.";
  }
}
