// Chooses the settings for a requirement, by arithmetic alone. Whether the CPU keeps up is for a run to show.

import {
  adcclkDivisor,
  firstPairAtRisk,
  LIMITS,
  prescale,
  settlingError,
  stepPitch,
  triggerSpacing,
} from "../adc/index.ts";
import { hertz, PINS, seconds } from "../core/index.ts";
import { type Modulator, type Requirement, USUAL_MODULATOR } from "./requirement.ts";

export interface Pll {
  readonly crystal: number;
  readonly multiplier: number;
  readonly divsel: number;
  readonly sysclk: number;
}

interface Sampling {
  readonly hispcp: number;
  readonly adcclkps: number;
  readonly cps: number;
  readonly adcclk: number;
  readonly acqPs: number;
  readonly simultaneous: boolean;
  readonly window: number;
}

export interface Trigger extends Modulator {
  readonly hspclkdiv: number;
  readonly clkdiv: number;
  readonly tbprd: number;
  readonly events: number;
}

export interface Design extends Sampling {
  readonly pll: Pll;
  /** What each state of a sequence selects. */
  readonly selects: readonly number[];
  /** The states of a sequence, padding included. */
  readonly steps: number;
  /** Nothing resets the sequencer, so the sequences walk through the bank and the DMA follows. */
  readonly walks: boolean;
  /** Absent if the ADC runs freely. */
  readonly trigger?: Trigger;
  readonly rate: number;
}

/** How far the rate may be from the one asked for. */
const RATE_TOLERANCE = 0.01;
/** Within half a code (SPRAAS1B, 3.4.2.1). */
const SETTLED = 0.5;
/** Where there is time, the window is longer than this even for a stiff source. */
const COMFORTABLE_WINDOW = 190e-9;
const STOCK_CRYSTALS = [30e6, 20e6];

const upTo = (count: number): number[] => Array.from({ length: count }, (_, i) => i);

/** The nearest that the PLL can make within its ratings. */
export function nearestPll({ sysclk, crystal }: Requirement): Pll {
  const all = (crystal ? [crystal] : STOCK_CRYSTALS).flatMap((osc) =>
    upTo(10).flatMap((i) =>
      [2, 1].map((divsel) => ({
        crystal: osc,
        multiplier: i + 1,
        divsel,
        sysclk: (osc * (i + 1)) / (divsel === 2 ? 2 : 4),
      })),
    ),
  );
  const legal = all.filter((pll) => pll.sysclk <= 150e6 && pll.crystal * pll.multiplier <= 300e6);
  return legal.reduce((best, pll) => (Math.abs(pll.sysclk - sysclk) < Math.abs(best.sysclk - sysclk) ? pll : best));
}

export function isPair(group: readonly number[]): boolean {
  return group.length === 2 && group[1] === group[0] + 8;
}

/** Every legal clock and window that is clear of both errata, fastest clock first. */
function samplings(sysclk: number, simultaneous: boolean): Sampling[] {
  const clocks = new Map<number, Pick<Sampling, "hispcp" | "adcclkps" | "cps">>();
  for (const cps of [0, 1]) {
    for (const adcclkps of upTo(16)) {
      for (const hispcp of upTo(8)) {
        const adcclk = sysclk / adcclkDivisor(hispcp, adcclkps, cps);
        if (adcclk <= LIMITS.maxAdcclk && adcclk >= LIMITS.minAdcclk && !clocks.has(adcclk))
          clocks.set(adcclk, { hispcp, adcclkps, cps });
      }
    }
  }
  return [...clocks]
    .sort(([a], [b]) => b - a)
    .flatMap(([adcclk, dividers]) =>
      upTo(16).map((acqPs) => ({ ...dividers, adcclk, acqPs, simultaneous, window: (acqPs + 1) / adcclk })),
    )
    .filter((sampling) => !firstPairAtRisk(sampling));
}

function nearestTrigger(cycles: number, modulator: Modulator): Trigger & { readonly cycles: number } {
  // A period is TBPRD + 1 clocks counting up, and 2 x TBPRD counting up and down (SPRUG04A, 2.2.3).
  const [slopes, extra] = modulator.count === "up" ? [1, 1] : [2, 0];
  const all = [1, 2, 3].flatMap((events) =>
    upTo(8).flatMap((clkdiv) =>
      upTo(8).map((hspclkdiv) => {
        const unit = slopes * events * (prescale(hspclkdiv) << clkdiv);
        const counts = Math.max(2, Math.min(0xffff + extra, Math.round(cycles / unit)));
        return { ...modulator, hspclkdiv, clkdiv, events, tbprd: counts - extra, cycles: counts * unit };
      }),
    ),
  );
  return all.reduce((best, each) =>
    Math.abs(each.cycles - cycles) < Math.abs(best.cycles - cycles) - 1e-6 ? each : best,
  );
}

/** The designs worth trying, best first, or the limit that the requirement hits. */
export function designsFor(requirement: Requirement): Design[] | string {
  const { pins, together, sources, read, modulator, rate: wanted } = requirement;
  const pll = nearestPll(requirement);
  const { sysclk } = pll;
  if (Math.abs(sysclk / requirement.sysclk - 1) > 1e-6) {
    return `The PLL cannot make ${hertz(requirement.sysclk)} from ${requirement.crystal ? hertz(requirement.crystal) : "30 MHz or 20 MHz"} within its rating of 150 MHz.`;
  }
  const odd = together.find((group) => !isPair(group));
  if (odd)
    return `${odd.map((pin) => PINS[pin]).join(" and ")} cannot be sampled at one instant: only An and Bn with the same n can.`;

  const simultaneous = together.length > 0;
  const selects = [...new Set(pins.map((pin) => (simultaneous ? pin % 8 : pin)))];
  const unsettled = ({ window }: Sampling): number | undefined =>
    [...sources].find(([, source]) => settlingError(source, window, { period: 1 / wanted }) > SETTLED)?.[0];
  const legal = samplings(sysclk, simultaneous);
  const settled = legal.filter((sampling) => unsettled(sampling) === undefined);
  if (settled.length === 0) {
    const longest = legal[legal.length - 1];
    return `${PINS[unsettled(longest) ?? 0]} does not settle to half a code at ${hertz(wanted)}, even in the longest window, ${seconds(longest.window)}.`;
  }

  const walks = read === "dma";
  const steps = walks ? 2 ** Math.ceil(Math.log2(selects.length)) : selects.length;
  const takes = (sampling: Sampling): number => triggerSpacing(sampling, steps) / sampling.adcclk;
  const isClose = (rate: number): boolean => Math.abs(rate / wanted - 1) <= RATE_TOLERANCE;
  const { cycles, ...trigger } = nearestTrigger(sysclk / wanted, modulator ?? USUAL_MODULATOR);
  const quickest = settled.reduce((best, each) => (takes(each) < takes(best) ? each : best));
  const comfortable = settled.find(({ window }) => window > COMFORTABLE_WINDOW) ?? quickest;
  const triggered = [...new Set([comfortable, quickest])]
    .filter((sampling) => isClose(sysclk / cycles) && takes(sampling) < cycles / sysclk)
    .map((sampling): Design => ({ ...sampling, pll, selects, steps, walks, trigger, rate: sysclk / cycles }));

  const freeRate = (sampling: Sampling): number => sampling.adcclk / (stepPitch(sampling) * selects.length);
  const mayRunFreely = read === "dma" && !modulator;
  const free = settled.filter((sampling) => mayRunFreely && isClose(freeRate(sampling)));
  free.sort((a, b) => Math.abs(freeRate(a) - wanted) - Math.abs(freeRate(b) - wanted));
  const designs = [
    ...triggered,
    ...free.slice(0, 1).map((sampling) => ({
      ...sampling,
      pll,
      selects,
      steps: selects.length,
      walks: false,
      rate: freeRate(sampling),
    })),
  ];
  if (designs.length > 0) return designs;

  const fastest = Math.max(...settled.map(freeRate));
  const window = `a window of ${seconds(quickest.window)}${sources.size > 0 ? " for the source to settle" : simultaneous ? " to keep clear of the erratum" : ""}`;
  if (wanted > fastest)
    return `The converter does at most 12.5 MSPS. With these pins and ${window}, that leaves ${hertz(fastest)} for each.`;
  if (takes(quickest) >= 1 / wanted) {
    return `A triggered sequence takes ${seconds(takes(quickest))} with ${window}, longer than the period of ${seconds(1 / wanted)}${mayRunFreely ? ", and no free-running clock gives that rate" : ""}.`;
  }
  return `An ePWM cannot come within 1 % of ${hertz(wanted)}: the nearest is ${hertz(sysclk / cycles)}.`;
}

/** The result register of a pin, in a sequence that starts at CONV00. */
export function registerOf({ selects, simultaneous }: Design, pin: number): number {
  return simultaneous ? 2 * selects.indexOf(pin % 8) + (pin >> 3) : selects.indexOf(pin);
}
