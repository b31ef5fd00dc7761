// From a sampling requirement to settings and C that have been run and found to meet it.

import { prescale } from "../adc/index.ts";
import { formatQuantity } from "../core/index.ts";
import { BuildCache } from "../project/index.ts";
import { type Report, settingsFields } from "../report/index.ts";
import { writeCode } from "./code.ts";
import { designsFor, isPair, nearestPll, type Trigger } from "./design.ts";
import { type Proof, prove } from "./proof.ts";
import { commandFor, type PlanRequest, type Requirement, readRequest, toRequest } from "./requirement.ts";

export type { PlanRequest, WayOfReading } from "./requirement.ts";

export interface PossiblePlan extends Proof, Pick<Report, "clocks" | "dividers" | "adc"> {
  readonly format: 1;
  readonly possible: true;
  readonly crystal: number;
  /** The ePWM and its settings. Null if the ADC runs freely. */
  readonly trigger: Trigger | null;
  /** A complete C program. */
  readonly code: string;
}

export interface Alternative {
  /** What differs from the request, in words. */
  readonly change: string;
  readonly request: PlanRequest;
  readonly command: string;
}

export interface ImpossiblePlan {
  readonly format: 1;
  readonly possible: false;
  readonly limit: string;
  /** Each has been planned and run. The closest is first. */
  readonly nearest: readonly Alternative[];
}

export type Plan = PossiblePlan | ImpossiblePlan;

/** The longest period that an ePWM can trigger at, in cycles: its count, both dividers and the event prescale. */
const LONGEST_PERIOD = 0x10000 * 14 * 128 * 3;
const SHORTEST_PERIOD = 2;

class Planner {
  private readonly cache: BuildCache = new BuildCache();

  attempt(requirement: Requirement): PossiblePlan | string {
    const designs = designsFor(requirement);
    if (typeof designs === "string") return designs;
    let problem = "";
    for (const design of designs) {
      const code = writeCode(design, requirement);
      const proof = prove(design, requirement, code, this.cache);
      if (typeof proof === "string") {
        problem = proof;
        continue;
      }
      const { pll, trigger } = design;
      const settings = {
        ...design,
        sysclk: pll.sysclk,
        hspclk: pll.sysclk / prescale(design.hispcp),
        cascaded: true,
        continuous: !trigger,
        override: false,
      };
      return {
        format: 1,
        possible: true,
        crystal: pll.crystal,
        ...settingsFields(settings),
        ...proof,
        trigger: trigger ?? null,
        code,
      };
    }
    return problem;
  }

  alternatives(asked: Requirement): Alternative[] {
    const { sysclk } = nearestPll(asked);
    const together = asked.together.filter(isPair);
    const base = { ...asked, sysclk, together };
    const repairs = [
      ...(Math.abs(sysclk / asked.sysclk - 1) > 1e-6 ? [`SYSCLKOUT at ${formatQuantity(sysclk, "Hz")}`] : []),
      ...(together.length < asked.together.length ? ["those pins one right after the other"] : []),
    ];
    const offer = (requirement: Requirement | undefined, ...changes: string[]): Alternative[] =>
      requirement
        ? [
            {
              change: [...repairs, ...changes].join(", and "),
              request: toRequest(requirement),
              command: commandFor(requirement),
            },
          ]
        : [];
    if (this.works(base)) return offer(base);

    const rateOf = (requirement: Requirement | undefined): string =>
      `${formatQuantity(requirement?.rate ?? 0, "Hz")} for each pin`;
    const [slower, stiffer] = [this.slower(base), this.stiffer(base)];
    const byDma: Requirement = { ...base, read: "dma" };
    const anyTrigger: Requirement = { ...base, modulator: undefined };
    const found = [
      ...offer(slower, rateOf(slower)),
      ...offer(base.modulator && this.works(anyTrigger) ? anyTrigger : undefined, "another trigger"),
      ...offer(base.read !== "dma" && this.works(byDma) ? byDma : undefined, "reading by DMA"),
      ...offer(stiffer, "a lower source resistance"),
    ];
    const buffered = found.length > 0 ? undefined : this.slower({ ...base, sources: new Map() });
    return [...found, ...offer(buffered, "a buffer amplifier on each pin", rateOf(buffered))];
  }

  private works(requirement: Requirement): boolean {
    return typeof this.attempt(requirement) !== "string";
  }

  /** The least whole number from `least` to `most` for which `make` gives something that works. */
  private search(least: number, most: number, make: (n: number) => Requirement): Requirement | undefined {
    let [failing, working] = [least - 1, least];
    while (!this.works(make(working))) {
      if (working >= most) return undefined;
      [failing, working] = [working, Math.min(most, 2 * working)];
    }
    while (working - failing > Math.max(1, working / 500)) {
      const middle = Math.floor((failing + working) / 2);
      if (this.works(make(middle))) working = middle;
      else failing = middle;
    }
    return make(working);
  }

  private slower(base: Requirement): Requirement | undefined {
    const cycles = Math.max(SHORTEST_PERIOD, Math.min(LONGEST_PERIOD, Math.ceil(base.sysclk / base.rate)));
    return this.search(cycles, LONGEST_PERIOD, (n) => ({ ...base, rate: Number((base.sysclk / n).toPrecision(6)) }));
  }

  private stiffer(base: Requirement): Requirement | undefined {
    if (base.sources.size === 0) return undefined;
    const highest = Math.max(...[...base.sources.values()].map(({ resistance }) => resistance));
    const capped = (n: number): Requirement => {
      const most = Number(((highest * 20) / n).toPrecision(2));
      return {
        ...base,
        sources: new Map(
          [...base.sources].map(([pin, source]) => [pin, { ...source, resistance: Math.min(source.resistance, most) }]),
        ),
      };
    };
    return this.search(21, Math.max(21, Math.ceil(highest)), capped);
  }
}

/** Throws an `InputError` for a request that cannot be read. One that cannot be met gives an `ImpossiblePlan`. */
export function plan(request: PlanRequest): Plan {
  const requirement = readRequest(request);
  const planner = new Planner();
  const result = planner.attempt(requirement);
  return typeof result === "string"
    ? { format: 1, possible: false, limit: result, nearest: planner.alternatives(requirement) }
    : result;
}
