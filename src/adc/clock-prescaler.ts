// The ADC clock prescaler (SPRU812A, 1.4).

import type { AdcSettings } from "../core/index.ts";
import { ADCTRL1, ADCTRL3, type AdcRegisterValues } from "./registers.ts";

/** What HISPCP or ADCCLKPS divides by. */
export function prescale(field: number): number {
  return field === 0 ? 1 : 2 * field;
}

/** SYSCLKOUT cycles in one ADCCLK period. */
export function adcclkDivisor(hispcp: number, adcclkps: number, cps: number): number {
  return prescale(hispcp) * prescale(adcclkps) * (cps + 1);
}

/** The clock chain and the modes that ADCTRL1 and ADCTRL3 select. */
export function settingsOf(sysclk: number, hispcp: number, registers: AdcRegisterValues): AdcSettings {
  const { ADCTRL1: control1 = 0, ADCTRL3: control3 = 0 } = registers;
  const { ACQ_PS, CPS, SEQ_CASC, CONT_RUN, SEQ_OVRD } = ADCTRL1.fields;
  const adcclkps = ADCTRL3.fields.ADCCLKPS.get(control3);
  const cps = CPS.get(control1);
  const acqPs = ACQ_PS.get(control1);
  const divisor = adcclkDivisor(hispcp, adcclkps, cps);
  return {
    sysclk,
    hspclk: sysclk / prescale(hispcp),
    adcclk: sysclk / divisor,
    hispcp,
    adcclkps,
    cps,
    acqPs,
    window: ((acqPs + 1) * divisor) / sysclk,
    cascaded: SEQ_CASC.isSet(control1),
    simultaneous: ADCTRL3.fields.SMODE_SEL.isSet(control3),
    continuous: CONT_RUN.isSet(control1),
    override: SEQ_OVRD.isSet(control1),
  };
}

export function sameSettings(a: AdcSettings, b: AdcSettings): boolean {
  return (Object.keys(a) as (keyof AdcSettings)[]).every((key) => a[key] === b[key]);
}

/**
 * ADCCLK. Its rising edges are numbered, and the rest of the module plans in those numbers, so a plan stays right when
 * the clock changes or stops. A period runs from one falling edge to the next, with its rising edge in the middle.
 */
export class AdcClock {
  running: boolean = false;
  private stoppedAt: number;
  /** The first rising edge at the present rate, its cycle, and the cycle at which its period begins. */
  private firstEdge: number = 0;
  private firstEdgeCycle: number;
  private start: number;
  /** The edge before `firstEdge`, which can still be to come just after a change of rate. */
  private earlierEdgeCycle: number;

  /** `period` is in SYSCLKOUT cycles. The clock starts out stopped. */
  constructor(
    public period: number,
    now: number,
  ) {
    this.stoppedAt = now;
    this.start = now;
    this.earlierEdgeCycle = now;
    this.firstEdgeCycle = now + Math.ceil(period / 2);
  }

  /** For an edge that has not been dealt with yet. */
  cycleOf(edge: number): number {
    const edges = edge - this.firstEdge;
    return edges < 0 ? this.earlierEdgeCycle : this.firstEdgeCycle + edges * this.period;
  }

  /** The first rising edge after the cycle `now`. */
  nextEdge(now: number): number {
    const cycle = this.running ? now : this.stoppedAt;
    if (cycle < this.firstEdgeCycle) return cycle < this.earlierEdgeCycle ? this.firstEdge - 1 : this.firstEdge;
    return this.firstEdge + Math.floor((cycle - this.firstEdgeCycle) / this.period) + 1;
  }

  /** The rising edge of the first whole period from `now` on: the first to see a SOC bit that is set now. */
  edgeOfNextPeriod(now: number): number {
    const cycle = this.running ? now : this.stoppedAt;
    return this.firstEdge + Math.max(0, Math.ceil((cycle - this.start) / this.period));
  }

  /** The period under way finishes at the old rate. */
  setPeriod(period: number, now: number): void {
    if (period === this.period) return;
    const edge = this.edgeOfNextPeriod(now);
    this.earlierEdgeCycle = this.cycleOf(edge - 1);
    this.start += (edge - this.firstEdge) * this.period;
    this.firstEdge = edge;
    this.firstEdgeCycle = this.start + Math.ceil(period / 2);
    this.period = period;
  }

  stop(now: number): void {
    this.running = false;
    this.stoppedAt = now;
  }

  /** Goes on from the phase at which it stopped, and returns for how many cycles that was. */
  resume(now: number): number {
    const pause = now - this.stoppedAt;
    this.running = true;
    this.start += pause;
    this.firstEdgeCycle += pause;
    this.earlierEdgeCycle += pause;
    return pause;
  }
}
