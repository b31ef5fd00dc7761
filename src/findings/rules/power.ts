// not-powered and power-up-delay: only a result that is read can do harm.

import { LIMITS, powerLevel } from "../../adc/index.ts";
import type { RegisterWrite, ResultRead } from "../../core/index.ts";
import { formatHex, NO_SITE } from "../../core/index.ts";
import { type Cure, edit } from "../cures/cure.ts";
import type { Stamp } from "../history.ts";
import { Reads } from "../reads.ts";
import { ADC, SYS } from "../registers.ts";
import { type Draft, error, type Rule, warning } from "../rule.ts";
import type { Run } from "../run.ts";
import { lines, reader, results, seconds, sentences } from "../wording.ts";

const { ADCTRL3 } = ADC;
const { ADCBGRFDN, ADCPWDN } = ADCTRL3;
const { ADCENCLK } = SYS.PCLKCR0;

export const POWER_BITS = ADCBGRFDN.field.mask | ADCPWDN.field.mask;
export const POWER_UP = `${ADCTRL3.path}.all |= ${formatHex(POWER_BITS)};`;
const MANUAL = "SPRU812A, 1.6; SPRS439M, Table 6-51";

export function bandgapOn(adctrl3: number): boolean {
  return (adctrl3 & ADCBGRFDN.field.mask) === ADCBGRFDN.field.mask;
}

export function notPowered(adctrl3: number): Draft {
  const state = { up: "not yet on", down: "powered down", off: "off", reserved: "in a reserved power state" };
  const bits = `ADCBGRFDN = ${ADCBGRFDN.field.get(adctrl3)} and ADCPWDN = ${ADCPWDN.field.get(adctrl3)}`;
  return {
    code: "not-powered",
    message: `The converter is ${state[powerLevel(adctrl3)]}: ADCTRL3 has ${bits}, where 3 and 1 mean on.`,
    why: "The sequencer and its flags work without the analog core, so all looks well, but the codes mean nothing.",
    fix: lines(POWER_UP, "DELAY_US(5000);"),
    manual: MANUAL,
  };
}

/** A change in what is powered. */
interface Change extends Stamp {
  readonly cause: "write" | "reset" | "clock";
  readonly adctrl3: number;
  /** Whether the bandgap starts to settle now. */
  readonly restarts: boolean;
}

const REMEMBERED_CHANGES = 16;

/** Powers it up after whatever left it off, or else before the first of the ADC's set-up. */
function afterLastChange(run: Run, change: Change | undefined, code: string): Cure {
  const firstWrite = run.writes.firstWriteTo("AdcRegs");
  if (change)
    return edit("after", run.context.place(change.site), change.cause === "reset" ? `DELAY_US(2);\n${code}` : code);
  return edit("before", firstWrite && run.context.place(firstWrite.site), code, undefined, /AdcRegs/);
}

export class Power implements Rule {
  static readonly codes = {
    "not-powered": error("A result was converted with the ADC powered down"),
    "power-up-delay": warning("A result was sampled before the ADC had settled"),
  };

  private readonly off: Reads = new Reads();
  private readonly early: Reads = new Reads();
  private readonly changes: Change[] = [];
  /** The change that each kind of read suffered from. */
  private readonly culprits: Map<Reads, Change | undefined> = new Map();

  constructor(private readonly run: Run) {
    const { adc, chip } = run.context.events;
    chip.write.onNews((write) => {
      if (!write.dropped && (write.address === ADCTRL3.address || write.address === ADCENCLK.address))
        this.wrote(write);
    });
    adc.resultRead.onNews((read) => this.read(read));
    adc.action.on(({ action, time, site }) => {
      if (action === "module-reset") this.remember({ cause: "reset", time, site, adctrl3: 0, restarts: false });
    });
  }

  private read(read: Readonly<ResultRead>): void {
    if (read.conversion.power !== "ready" && read.conversion.serial !== 0) this.suffered(read);
  }

  *drafts(): Generator<Draft> {
    if (this.off.first) yield this.unpowered(this.off.first, this.culprits.get(this.off));
    const start = this.culprits.get(this.early);
    if (this.early.first && start) yield this.tooEarly(this.early.first, start);
  }

  private wrote({ address, value, previous, time, site }: Readonly<RegisterWrite>): void {
    if (address === ADCTRL3.address && (value ^ previous) & POWER_BITS) {
      this.remember({ cause: "write", time, site, adctrl3: value, restarts: bandgapOn(value) && !bandgapOn(previous) });
    }
    const adctrl3 = this.changes.at(-1)?.adctrl3 ?? 0;
    if (address === ADCENCLK.address && ADCENCLK.field.isSet(value & ~previous) && bandgapOn(adctrl3)) {
      this.remember({ cause: "clock", time, site, adctrl3, restarts: true });
    }
  }

  private remember(change: Change): void {
    if (this.changes.push(change) > REMEMBERED_CHANGES) this.changes.shift();
  }

  private suffered(read: Readonly<ResultRead>): void {
    const { power, sampled } = read.conversion;
    const reads = power === "off" ? this.off : this.early;
    if (reads.count === 0) {
      const before = this.changes.filter(({ time }) => time <= sampled);
      const culprit = power === "reference-settling" ? before.findLast(({ restarts }) => restarts) : undefined;
      this.culprits.set(reads, culprit ?? before.at(-1));
    }
    reads.add(read);
  }

  private unpowered(first: ResultRead, change: Change | undefined): Draft {
    const draft = notPowered(change?.adctrl3 ?? 0);
    const later = this.changes.find(({ time, adctrl3 }) => time > first.conversion.sampled && bandgapOn(adctrl3));
    const dropped = this.run.writes.droppedFor(ADCPWDN);
    const message = sentences(
      `${reader(first.dmaChannel)} reads ${results(this.off.registers)}, converted without power.`,
      draft.message,
      change?.cause === "reset" && "This module reset switched it off.",
      dropped && `The write${this.run.at(dropped.site)} that would have powered it was dropped.`,
      later && `It is powered only later${this.run.at(later.site)}.`,
    );
    const site = change?.site ?? NO_SITE;
    const isKept = change?.cause === "write" && this.run.writes.wholeWriter(ADCTRL3.address) === site;
    // A write that switches it off in passing can keep the bits instead, and then no second wait is needed.
    const cure = isKept
      ? {
          ...edit(
            "text",
            this.run.context.place(site),
            `$1${formatHex(POWER_BITS)} | ($2);`,
            undefined,
            /(ADCTRL3\.all\s*=\s*)([^;]+);/,
          ),
          fix: draft.fix,
        }
      : afterLastChange(this.run, change, draft.fix);
    return {
      ...draft,
      ...cure,
      message,
      doubt: [change?.time ?? 0, first.conversion.sampled],
      site,
      alsoAt: first.site,
      time: first.time,
      count: this.off.count,
    };
  }

  private tooEarly(first: ResultRead, start: Change): Draft {
    const core = first.conversion.power === "core-settling";
    const needed = core ? LIMITS.coreDelay : LIMITS.referenceDelay;
    const waited = first.conversion.sampled - start.time;
    const event = start.cause === "clock" ? "its clock came back on" : "this line powered it up";
    return {
      code: "power-up-delay",
      message: sentences(
        `The ADC took a sample ${seconds(waited)} after ${event}, but the ${core ? "core" : "reference"} needs`,
        `${seconds(needed)} to settle. ${reader(first.dmaChannel)} reads that result${this.run.at(first.site)}.`,
      ),
      why: "Early codes are wrong after a cold start. Under a debugger the time often passes by accident.",
      ...edit(
        "after",
        this.run.context.place(start.site),
        `DELAY_US(${Math.round(needed * 1e6)});`,
        "after this line, and before any trigger is enabled",
        /ADCTRL3|ADCENCLK|PCLKCR0/,
      ),
      doubt: [start.time, first.conversion.sampled],
      manual: MANUAL,
      site: start.site,
      alsoAt: first.site,
      time: first.conversion.sampled,
      count: this.early.count,
      margin: needed - waited,
    };
  }
}
