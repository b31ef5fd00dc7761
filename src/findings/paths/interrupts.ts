// From a peripheral's request, through the PIE, to its handler (SPRUFB0D, 8.2).

import { slotOf, vectorName } from "../../registers/index.ts";
import { type Cure, together } from "../cures/cure.ts";
import { afterSetUp, atEndOf, setTo } from "../cures/settings.ts";
import type { EpwmLine } from "../pacing.ts";
import {
  assign,
  cpuTimer,
  dmaChannel,
  epwm,
  type OneToSix,
  PIE,
  pieEnable,
  pieFlag,
  type Setting,
  setting,
} from "../registers.ts";
import type { Run } from "../run.ts";
import { epwmBlock, pulsePeriod, settingsOfLine } from "./epwm.ts";
import { needsEdges, needsOfPort } from "./needs.ts";
import { type Block, type Stop, switchedOff } from "./stop.ts";

const MANUAL = "SPRUFB0D, 8.2";

/** What asks for an interrupt. */
export interface Source {
  /** Whether its own interrupt enable is on. */
  readonly enabled: boolean;
  /** What keeps it from asking. */
  readonly block?: Block;
  /** A flag that must be cleared before it asks again. */
  readonly latch?: Latch;
  /** Seconds between its requests, where its registers say. */
  readonly period?: number;
  readonly epwm?: EpwmLine;
  /** What it needs from outside. */
  readonly need?: Stop;
}

export interface Latch {
  readonly flag: Setting;
  readonly clear: Setting;
}

function epwmSource(run: Run, module: OneToSix): Source {
  const from: EpwmLine = { module, line: "INT" };
  const { ETFLG, ETCLR } = epwm(module);
  const latch = { flag: ETFLG.INT, clear: ETCLR.INT };
  return {
    enabled: run.get(settingsOfLine(from).enable) === 1,
    block: epwmBlock(run, from),
    latch,
    period: pulsePeriod(run, from),
    epwm: from,
  };
}

function timerSource(run: Run, number: 0 | 1 | 2): Source {
  const { TCR, PRD, TPR, TPRH } = cpuTimer(number);
  const ticks = run.get(PRD) + 0x10000 * run.context.peek(PRD.address + 1) + 1;
  const period = (ticks * (run.get(TPR.TDDR) + 256 * run.get(TPRH.TDDRH) + 1)) / run.context.sysclk();
  const manual = "SPRUFB0D, 5.5";
  const enabled = run.get(TCR.TIE) === 1;
  const stopped: Block = {
    ...{ kind: "block", stage: "the timer", reason: `CPU timer ${number} is stopped (TSS = 1)`, manual },
    ...{ cure: afterSetUp(run, assign(TCR.TSS, 0), "starts it"), settings: [TCR.TSS], isSwitch: true },
  };
  const silent = enabled
    ? undefined
    : switchedOff(run, "the enable", `CPU timer ${number} sends no interrupt`, manual, TCR.TIE);
  return { enabled, period, block: run.get(TCR.TSS) ? stopped : silent };
}

function pinSource(run: Run, number: number): Source {
  const enable = setting(`XIntruptRegs.XINT${number}CR.bit.ENABLE`);
  const pin = run.get(setting(`GpioIntRegs.GPIOXINT${number}SEL.bit.GPIOSEL`)) + (number > 2 ? 32 : 0);
  const enabled = run.get(enable) === 1;
  const block = enabled ? undefined : switchedOff(run, "the enable", `XINT${number} is off`, "SPRUFB0D, 8.6", enable);
  return { enabled, block, need: needsEdges(pin, `an edge on GPIO${pin}, which raises XINT${number}`) };
}

function dmaSource(run: Run, channel: number): Source {
  const { CHINTE } = dmaChannel(channel).MODE;
  const enabled = run.get(CHINTE) === 1;
  const reason = `DMA channel ${channel} sends no interrupt`;
  return { enabled, block: enabled ? undefined : switchedOff(run, "the enable", reason, "SPRUFB8D, 9.7", CHINTE) };
}

export function sourceOf(run: Run, vector: number): Source {
  const name = vectorName(vector);
  const number = Number(/\d+/.exec(name)?.[0]);
  if (/^EPWM\d_INT$/.test(name)) return epwmSource(run, number as OneToSix);
  if (/^(TINT[02]|XINT13)$/.test(name)) return timerSource(run, number === 13 ? 1 : (number as 0 | 2));
  if (/^XINT[1-7]$/.test(name)) return pinSource(run, number);
  if (/^DINTCH\d$/.test(name)) return dmaSource(run, number);
  const need = needsOfPort(run, (each) => each.vector === vector);
  const source = { enabled: need !== undefined, need };
  const [frame, flags, clears] = /^ECAP/.test(name) ? ["ECap", "ECFLG", "ECCLR"] : ["EQep", "QFLG", "QCLR"];
  if (!/^(ECAP|EQEP)\d_INT$/.test(name)) return source;
  const [flag, clear] = [flags, clears].map((register) => setting(`${frame}${number}Regs.${register}.bit.INT`));
  return { ...source, latch: { flag, clear } };
}

/** `PIEIER1.INTx6`. */
function briefly({ path }: Setting): string {
  return path.replace(/^\w+\.|\.bit/g, "");
}

/** The bit of IER, counted from 1. The two timers that bypass the PIE have those of their vectors. */
function lineOf(vector: number): number {
  return slotOf(vector)?.group ?? vector;
}

/** Whether the firmware has let a vector through the PIE, or through IER if it bypasses that. */
export function isLetThrough(run: Run, vector: number): boolean {
  const slot = slotOf(vector);
  return slot ? run.get(pieEnable(slot.group, slot.slot)) === 1 : ((run.context.cpu.ier >> (vector - 1)) & 1) === 1;
}

/** The first stage after the source's own enable that holds back its requests. */
export function pathBlock(run: Run, vector: number, latch: Latch | undefined): Block | undefined {
  const { cpu } = run.context;
  const [slot, line, log] = [slotOf(vector), lineOf(vector), run.handlers.on(vector)];
  const block = (stage: string, reason: string, cure: Cure, isSwitch: boolean = false): Block => {
    return { kind: "block", stage, reason, cure, manual: MANUAL, settings: [], isSwitch };
  };
  const enable = slot && pieEnable(slot.group, slot.slot);
  const isHeld = slot !== undefined && ((run.get(PIE.PIEACK) & ~cpu.ifr) >> (line - 1)) & 1;
  const acknowledge = (handler: string | undefined): Cure =>
    atEndOf(
      run,
      handler,
      `PieCtrlRegs.PIEACK.all = PIEACK_GROUP${line};`,
      `before each handler of group ${line} returns`,
    );

  if (
    slot &&
    enable &&
    latch &&
    run.get(latch.flag) &&
    !run.get(pieFlag(slot.group, slot.slot)) &&
    (log || run.get(enable))
  ) {
    const clear = assign(latch.clear, 1);
    const cause = !log
      ? "it was set before the PIE was ready, and is never cleared"
      : `${log.handler} ${log.passes > 1 ? "did not clear it on its last pass" : "does not clear it"}`;
    return block(
      "the flag",
      `${briefly(latch.flag)} is still set, so no new request is sent; ${cause}${isHeld ? ", and PIEACK is not written either" : ""}`,
      together(
        log
          ? atEndOf(run, log.handler, clear, "before the handler returns")
          : afterSetUp(run, clear, "after the PIE is set up"),
        !!isHeld && acknowledge(log?.handler),
      ),
    );
  }
  if (enable && !run.get(enable)) {
    const reason = `${briefly(enable)} is 0`;
    return {
      ...block("the PIE", reason, afterSetUp(run, assign(enable, 1)), true),
      settings: [enable],
      site: run.writes.setter(enable)?.site,
    };
  }
  const { ENPIE } = PIE.PIECTRL;
  if (!run.get(ENPIE))
    return { ...block("the PIE", "PIECTRL.ENPIE is 0", setTo(run, ENPIE, 1), true), settings: [ENPIE] };
  if (run.pass)
    return {
      ...block("INTM", `${run.pass.handler} does not return`, { fix: "Let that handler return." }),
      site: run.pass.site,
    };
  if (isHeld) {
    const sameGroup = run.handlers.all().filter((other) => slotOf(other.vector)?.group === line);
    const [last] = sameGroup.sort((a, b) => b.entered - a.entered);
    const by = last && last !== log ? `, by ${last.handler}` : "";
    return {
      ...block("the PIE", `group ${line} is not acknowledged in PIEACK${by}`, acknowledge(last?.handler)),
      site: last?.site,
    };
  }
  if (!((cpu.ier >> (line - 1)) & 1))
    return block("IER", `its bit for INT${line} is 0`, afterSetUp(run, `IER |= M_INT${line};`), true);
  return cpu.intm ? block("INTM", "interrupts are masked globally", afterSetUp(run, "EINT;"), true) : undefined;
}
