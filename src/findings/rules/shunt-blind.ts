// shunt-blind: a shunt is sampled while the switch that it is in series with is off.

import type { Conversion, PlantView, Sensor } from "../../core/index.ts";
import { PINS } from "../../core/index.ts";
import { triggerSite } from "../gate-edges.ts";
import { Reads } from "../reads.ts";
import { type Draft, type Rule, warning } from "../rule.ts";
import type { Run } from "../run.ts";
import { list, reader, results, sentences } from "../wording.ts";

/** One such sample comes whenever the PWM is stopped. */
const FEWEST = 3;

interface Watched {
  readonly sensor: Sensor;
  readonly shunt: NonNullable<Sensor["shunt"]>;
  readonly paths: readonly string[];
  readonly reads: Reads;
  sampled: number;
  blind: number;
}

export class ShuntBlind implements Rule {
  static readonly codes = { "shunt-blind": warning("A shunt's current is sampled while its switch is off") };

  private readonly pins: (Watched | undefined)[] = [];
  /** A bit for each result register that holds such a sample. */
  private blind: number = 0;

  constructor(private readonly run: Run) {
    const { plant, events } = run.context;
    for (const sensor of plant?.sensors ?? []) {
      const { pin, shunt } = sensor;
      if (shunt)
        this.pins[pin] = {
          sensor,
          shunt,
          paths: [...shunt.switches, ...shunt.diodes],
          reads: new Reads(),
          sampled: 0,
          blind: 0,
        };
    }
    if (!plant || this.pins.length === 0) return;
    events.adc.conversion.on((conversion) => {
      const bit = 1 << conversion.register;
      this.blind = this.isBlind(plant, conversion) ? this.blind | bit : this.blind & ~bit;
    });
    events.adc.resultRead.on(
      (read) => (this.blind >> read.register) & 1 && this.pins[read.conversion.pin]?.reads.add(read),
    );
  }

  /** A sample with the switches at rest is meant: it finds the offset. A slow filter reads the mean, which is meant too. */
  private isBlind(plant: PlantView, { pin, sampled }: Readonly<Conversion>): boolean {
    const watched = this.pins[pin];
    if (!watched) return false;
    const before = watched.sampled || sampled;
    watched.sampled = sampled;
    if (watched.sensor.lag > (sampled - before) / 2 || plant.conducted(watched.paths, sampled, sampled)) return false;
    const isSwitching = plant.conducted(watched.shunt.switches, before, sampled);
    if (isSwitching) watched.blind++;
    return isSwitching;
  }

  *drafts(): Generator<Draft> {
    const { run } = this;
    const blind = this.pins.filter((each): each is Watched => each?.reads.first !== undefined && each.blind >= FEWEST);
    const first = blind[0]?.reads.first;
    if (!first) return;
    const switches = [...new Set(blind.flatMap(({ shunt }) => shunt.switches))];
    const outputs = run.context.plant?.outputsOf(switches) ?? [];
    const described = blind.map(
      ({ sensor, shunt }) =>
        `${PINS[sensor.pin]} measures the current in ${shunt.name}, and was sampled with ${list(shunt.switches)} off.`,
    );
    yield {
      code: "shunt-blind",
      message: sentences(
        ...described,
        `${reader(first.dmaChannel)} reads that from ${results(blind.reduce((mask, { reads }) => mask | reads.registers, 0))}.`,
      ),
      why: "The shunt carries the current only while its switch is on. At any other time it reads zero, whatever flows in the load.",
      fix: `Start the ADC in the middle of the time that ${list(outputs.length > 0 ? outputs : switches)} ${switches.length > 1 ? "are" : "is"} on, and limit the duty so that this time is long enough. With an up-down count, swap ET_CTR_ZERO and ET_CTR_PRD.`,
      site: triggerSite(run, run.sequencer(first.conversion.sequencer).source) || first.site,
      alsoAt: first.site,
      time: first.conversion.sampled,
      count: blind.reduce((sum, { reads }) => sum + reads.count, 0),
    };
  }
}
