// clock-too-fast and clock-too-slow: judged when a conversion happens, not when a divider is written.

import { adcclkDivisor, LIMITS, prescale } from "../../adc/index.ts";
import type { AdcSettings, Conversion } from "../../core/index.ts";
import { together } from "../cures/cure.ts";
import { setTo } from "../cures/settings.ts";
import { ADC, assign, SYS } from "../registers.ts";
import { type Draft, error, type Rule, warning } from "../rule.ts";
import type { Run } from "../run.ts";
import { hertz, lines, sentences } from "../wording.ts";

const { HSPCLK } = SYS.HISPCP;
const { ADCCLKPS } = ADC.ADCTRL3;
const { CPS } = ADC.ADCTRL1;
const SLOWEST_HISPCP = 7;

function chain({ sysclk, hispcp, adcclkps, cps }: AdcSettings): string {
  const dividers = `${prescale(hispcp)} (HISPCP = ${hispcp}) / ${prescale(adcclkps)} (ADCCLKPS = ${adcclkps})`;
  return `${hertz(sysclk)} SYSCLKOUT / ${dividers} / ${cps + 1} (CPS = ${cps})`;
}

/** The HISPCP that gives the fastest legal ADCCLK, and that clock. */
export function legalClock({ sysclk, adcclkps, cps }: AdcSettings): { hispcp: number; adcclk: number } {
  for (let hispcp = 0; ; hispcp++) {
    const adcclk = sysclk / adcclkDivisor(hispcp, adcclkps, cps);
    if (adcclk <= LIMITS.maxAdcclk || hispcp === SLOWEST_HISPCP) return { hispcp, adcclk };
  }
}

function setHispcp(hispcp: number): string {
  return `EALLOW; ${SYS.HISPCP.path}.all = ${hispcp}; EDIS;`;
}

function tooFast(settings: AdcSettings): Draft {
  return {
    code: "clock-too-fast",
    message: `ADCCLK is ${hertz(settings.adcclk)}; the converter is rated for 25 MHz. The chain is ${chain(settings)}.`,
    why: "Overclocked silicon gives erratic codes, and no flag shows it. The codes simulated here are better than a chip's.",
    fix: setHispcp(legalClock(settings).hispcp),
    manual: "SPRU812A, 1.4; SPRS439M, Table 6-50",
  };
}

function tooSlow(settings: AdcSettings): Draft {
  const { hispcp, adcclk } = legalClock({ ...settings, adcclkps: 0, cps: 0 });
  return {
    code: "clock-too-slow",
    message: `ADCCLK is ${hertz(settings.adcclk)}, under the 1 MHz that the errata ask for. The chain is ${chain(settings)}.`,
    why: "Below 1 MHz some chips convert inaccurately, more so when cold. TI recommends 12.5 to 25 MHz.",
    fix: lines(
      `// ADCCLK = ${hertz(adcclk)}; for a weak source, raise ACQ_PS instead`,
      hispcp !== settings.hispcp && setHispcp(hispcp),
      settings.adcclkps !== 0 && assign(ADCCLKPS, 0),
      settings.cps !== 0 && assign(CPS, 0),
    ),
    manual: "SPRZ272N, ADC Inaccuracy at Low Frequencies",
  };
}

export function clockDraft(settings: AdcSettings): Draft | undefined {
  if (settings.adcclk > LIMITS.maxAdcclk) return tooFast(settings);
  return settings.adcclk < LIMITS.minAdcclk ? tooSlow(settings) : undefined;
}

interface Breach {
  readonly draft: Draft;
  count: number;
}

export class Clock implements Rule {
  static readonly codes = {
    "clock-too-fast": error("ADCCLK is above 25 MHz"),
    "clock-too-slow": warning("ADCCLK is below 1 MHz"),
  };

  private readonly breaches: Map<string, Breach> = new Map();
  private settings: AdcSettings | undefined;
  private breach: Breach | undefined;

  constructor(private readonly run: Run) {
    run.context.events.adc.conversion.onNews((conversion) => this.converted(conversion));
    run.context.events.adc.laps.on(({ conversions }) => {
      if (this.breach) this.breach.count += conversions;
    });
  }

  private converted(conversion: Readonly<Conversion>): void {
    if (conversion.settings !== this.settings) this.judge(conversion);
    if (this.breach !== undefined) this.breach.count++;
  }

  drafts(): Draft[] {
    return [...this.breaches.values()].map(({ draft, count }) => ({ ...draft, count }));
  }

  private judge({ settings, sampled }: Readonly<Conversion>): void {
    const same = settings.adcclk === this.settings?.adcclk;
    this.settings = settings;
    if (same) return;
    const draft = clockDraft(settings);
    if (draft && !this.breaches.has(draft.code)) {
      this.breaches.set(draft.code, {
        draft: { ...this.placed(draft, settings), time: sampled, doubt: [0, sampled] },
        count: 0,
      });
    }
    this.breach = draft && this.breaches.get(draft.code);
  }

  private placed(draft: Draft, settings: AdcSettings): Draft {
    const { run } = this;
    const { writes } = run;
    const { adcclkps, cps } = settings;
    if (draft.code === "clock-too-slow") {
      const { hispcp } = legalClock({ ...settings, adcclkps: 0, cps: 0 });
      const { changes } = together(
        hispcp !== settings.hispcp && setTo(run, HSPCLK, hispcp),
        adcclkps !== 0 && setTo(run, ADCCLKPS, 0),
        cps !== 0 && setTo(run, CPS, 0),
      );
      return { ...draft, changes, site: writes.blame(adcclkps !== 0 ? ADCCLKPS : cps !== 0 ? CPS : HSPCLK) };
    }
    const dropped = writes.droppedFor(HSPCLK);
    const divider = writes.setter(ADCCLKPS)?.site;
    const zeroed = adcclkps === 0 && divider === writes.wholeWriter(ADCCLKPS.address);
    const message = sentences(
      draft.message,
      dropped && "This line's write to HISPCP was dropped for want of EALLOW.",
      zeroed && `ADCCLKPS had been set, but the write to all of ADCTRL3${this.run.at(divider)} zeroed it.`,
    );
    const { changes } = setTo(run, HSPCLK, legalClock(settings).hispcp);
    return { ...draft, message, changes, site: dropped?.site ?? writes.blame(HSPCLK, ADCCLKPS, CPS) };
  }
}
