// pwm-tripped: a trip zone has taken the outputs from the firmware.

import type { PwmTrip } from "../../core/index.ts";
import { type Draft, note, type Rule } from "../rule.ts";
import type { Run } from "../run.ts";
import { list, seconds } from "../wording.ts";

/** TZ1 is on this GPIO, and the others follow (SPRUFB0D, Table 47). */
const FIRST_PIN = 12;

interface Trips {
  readonly first: PwmTrip;
  /** By module. */
  readonly counts: Map<number, number>;
}

export class PwmTripped implements Rule {
  static readonly codes = {
    "pwm-tripped": note("A trip zone overrode an ePWM's outputs"),
  };

  private readonly bySource: Map<number, Trips> = new Map();
  private readonly held: Map<number, number> = new Map();

  constructor(run: Run) {
    run.context.events.chip.epwmTrip.on((trip) => {
      const { module, input } = trip;
      if (!trip.tripped) {
        this.held.delete(module);
        return;
      }
      this.held.set(module, input);
      const trips = this.bySource.get(input) ?? { first: { ...trip }, counts: new Map() };
      this.bySource.set(input, trips);
      trips.counts.set(module, (trips.counts.get(module) ?? 0) + 1);
    });
  }

  *drafts(): Generator<Draft> {
    for (const [input, { first, counts }] of this.bySource) {
      const modules = [...counts.keys()].sort();
      const pin = FIRST_PIN + input - 1;
      const source = input === 0 ? "A write to TZFRC" : `TZ${input} (GPIO${pin}) was low, and`;
      const stillHeld = modules.some((module) => this.held.get(module) === input);
      yield {
        code: "pwm-tripped",
        message: `${source} tripped ${list(modules.map((n) => `ePWM${n}`))} at ${seconds(first.time)}.${stillHeld ? " The trip is still in force." : ""}`,
        why: first.oneShot
          ? "A one-shot trip holds the outputs as TZCTL says until TZCLR.OST is written. The counter and the ADC's triggers go on."
          : "A cycle-by-cycle trip holds the outputs as TZCTL says until the count is 0 with the cause gone. The counter and the ADC's triggers go on.",
        fix: input === 0 ? "" : `If the board holds that pin high, say so with --gpio ${pin}=1.`,
        manual: "SPRUG04A, 2.7",
        site: first.site,
        time: first.time,
        count: Math.max(...counts.values()),
      };
    }
  }
}
