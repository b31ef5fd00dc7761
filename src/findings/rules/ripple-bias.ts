// ripple-bias: the samples of a plant's quantity fall on its ripple, away from its mean over the period.

import type { Conversion, GateEdge, PlantView, Sensor, TriggerSource } from "../../core/index.ts";
import { CODES, FULL_SCALE_VOLTS, formatQuantity, PINS } from "../../core/index.ts";
import { type Cure, together } from "../cures/cure.ts";
import { epwmTrigger, GateEdges, triggerSite } from "../gate-edges.ts";
import { type Draft, note, type Rule } from "../rule.ts";
import type { Run } from "../run.ts";
import { triggerLater } from "../trigger-point.ts";
import { seconds, sentences } from "../wording.ts";

const LEAST_SHARE = 0.02;
const LEAST_VOLTS = (4 * FULL_SCALE_VOLTS) / CODES;
/** Periods are checked here and there. When this many have been, every other is dropped and the spacing doubles. */
const MOST_CHECKS = 64;
const FEWEST_CHECKS = 8;
const KEPT_SAMPLES = 32;
const SHAPE_POINTS = 64;

/** One period, in volts at the pin. */
interface Check {
  readonly time: number;
  readonly sample: number;
  readonly mean: number;
  /** The mean square of the quantity, which leaves out the sensor's offset. */
  readonly square: number;
}

class Watched {
  readonly times: Float64Array = new Float64Array(KEPT_SAMPLES);
  readonly volts: Float64Array = new Float64Array(KEPT_SAMPLES);
  samples: number = 0;
  checks: Check[] = [];
  /** In samples. It is odd, so that it does not lock on to one place in the period. */
  spacing: number = 1;
  nextCheck: number = 2;
  source: TriggerSource | undefined;
  cure: Cure | undefined;

  constructor(readonly sensor: Sensor) {}
}

const median = (values: readonly number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Of the triggering ePWM if it drives a gate, or else of the fastest output. Undefined unless they are switching. */
function switchingPeriod(edges: readonly GateEdge[], module: number | undefined, now: number): number | undefined {
  const periods = [...new Set(edges.map(({ output }) => output))].flatMap((output) => {
    const rises = edges.filter((edge) => edge.output === output && edge.rising).slice(0, 3);
    const period = (rises[0]?.time - rises[rises.length - 1]?.time) / (rises.length - 1);
    return now - rises[0]?.time < 2 * period ? [{ period, triggers: output.startsWith(`ePWM${module}`) }] : [];
  });
  return (periods.find(({ triggers }) => triggers) ?? periods.sort((a, b) => a.period - b.period)[0])?.period;
}

export class RippleBias implements Rule {
  static readonly codes = { "ripple-bias": note("Samples lastingly differ from the quantity's mean over the period") };

  private readonly pins: (Watched | undefined)[] = [];
  private readPins: number = 0;

  constructor(private readonly run: Run) {
    const { plant, events } = run.context;
    if (!plant) return;
    const edges = new GateEdges(plant);
    // A shunt's pulses are not meant to be sampled at their mean.
    for (const sensor of plant.sensors) if (!sensor.shunt) this.pins[sensor.pin] = new Watched(sensor);
    events.adc.resultRead.on(({ conversion }) => {
      this.readPins |= 1 << conversion.pin;
    });
    events.adc.conversion.on((conversion) => {
      const watched = this.pins[conversion.pin];
      if (!watched) return;
      watched.times[watched.samples % KEPT_SAMPLES] = conversion.sampled;
      watched.volts[watched.samples % KEPT_SAMPLES] = conversion.volts;
      if (++watched.samples >= watched.nextCheck) this.check(plant, edges.recent, watched, conversion);
    });
  }

  private check(
    plant: PlantView,
    edges: readonly GateEdge[],
    watched: Watched,
    { pin, sampled: now, sequencer }: Readonly<Conversion>,
  ): void {
    const { times, volts, samples, sensor } = watched;
    watched.nextCheck = samples + Math.max(watched.spacing, watched.checks.length === 0 ? samples >> 4 : 0);
    watched.source = this.run.sequencer(sequencer).source;
    const period = switchingPeriod(edges, epwmTrigger(watched.source)?.module, now);
    if (period === undefined) return;
    // The samples of one period, and the waveform for half a period on either side of their middle.
    const kept = Array.from(
      { length: Math.min(samples, KEPT_SAMPLES) },
      (_, back) => (samples - 1 - back) % KEPT_SAMPLES,
    );
    const last = times[kept.find((i) => times[i] <= now - period / 2) ?? -1];
    const group = kept.filter((i) => times[i] <= last && times[i] > last - 0.97 * period);
    if (group.length === 0 || (samples > KEPT_SAMPLES && group.at(-1) === kept.at(-1))) return;
    const [time, sample] = [times, volts].map((all) => group.reduce((sum, i) => sum + all[i], 0) / group.length);
    let [mean, square] = [0, 0];
    const add = (_: number, length: number, ...values: number[]): void => {
      for (const [i, value] of values.entries()) {
        const weight = (length * (i === 1 ? 4 : 1)) / (6 * period);
        mean += weight * value;
        square += weight * (value - sensor.offset) * (value - sensor.offset);
      }
    };
    if (!plant.replay(pin, time - period / 2, time + period / 2, { add })) return;
    if (Math.abs(sample - mean) > LEAST_VOLTS) watched.cure = this.cure(plant, edges, watched, time, period, mean);
    if (watched.checks.push({ time, sample, mean, square }) < MOST_CHECKS) return;
    watched.checks = watched.checks.filter((_, i) => i % 2 === 1);
    watched.spacing = 2 * watched.spacing + 1;
  }

  /** Finds where the waveform crosses its mean, the gentlest crossing first. */
  private cure(
    plant: PlantView,
    edges: readonly GateEdge[],
    { sensor, source }: Watched,
    time: number,
    period: number,
    mean: number,
  ): Cure {
    const step = period / SHAPE_POINTS;
    const shape = Array.from(
      { length: SHAPE_POINTS + 1 },
      (_, i) => plant.volts(sensor.pin, time - period / 2 + i * step) - mean,
    );
    const swing = Math.max(...shape) - Math.min(...shape);
    const crossings = shape
      .slice(1)
      .map((after, i) => ({
        rise: Math.abs(after - shape[i]),
        shift: (i + shape[i] / (shape[i] - after)) * step - period / 2,
        crosses: after * shape[i] < 0,
      }))
      .filter(({ crosses, rise }) => crosses && rise < swing / 3)
      .sort((a, b) => a.rise - b.rise);
    if (crossings.length === 0)
      return {
        fix: "It jumps across its mean, so no trigger point gives that. Filter it before the pin, or scale the sample by the duty.",
      };
    const trigger = epwmTrigger(source);
    const later =
      trigger &&
      triggerLater(
        this.run,
        trigger,
        crossings.map(({ shift }) => shift),
      );
    if (!later)
      return { fix: "Start the ADC from the ePWM that switches the stage, in the middle of its on-time or off-time." };
    const before = edges.find(({ time: at, output }) => at <= time + later.shift && output.endsWith("A"));
    const where = before
      ? `, in the middle of the time that ${before.output} is ${before.rising ? "high" : "low"}`
      : "";
    const advice = `// It crosses its mean ${seconds(Math.abs(later.shift))} ${later.shift > 0 ? "later" : "earlier"}${where}.`;
    return together(advice, later.cure);
  }

  *drafts(): Generator<Draft> {
    for (const watched of this.pins) {
      if (!watched?.cure || watched.checks.length < FEWEST_CHECKS || !((this.readPins >> watched.sensor.pin) & 1))
        continue;
      const { pin, of, unit, gain, offset } = watched.sensor;
      // The later half, since a stage that is starting up is not yet what it will be.
      const checks = watched.checks.slice(watched.checks.length >> 1);
      const rms = Math.sqrt(checks.reduce((sum, { square }) => sum + square, 0) / checks.length);
      const bias = median(checks.map(({ sample, mean }) => Math.abs(sample - mean)));
      if (bias <= LEAST_VOLTS || bias <= LEAST_SHARE * rms) continue;
      const typical = checks.find(({ sample, mean }) => Math.abs(sample - mean) === bias) as Check;
      const [sample, mean] = [typical.sample, typical.mean].map((volts) =>
        formatQuantity((volts - offset) / gain, unit),
      );
      yield {
        code: "ripple-bias",
        message: sentences(
          `${PINS[pin]} samples ${of} at ${sample} when its mean over the period is ${mean}.`,
          `The difference lasts, and is ${Number(((100 * bias) / rms).toPrecision(2))} % of its RMS, or ${Math.round((bias * CODES) / FULL_SCALE_VOLTS)} codes.`,
        ),
        why: "A controller holds the sample at its set point, and not the mean, so the mean is off by as much. That changes with the ripple.",
        ...watched.cure,
        site: triggerSite(this.run, watched.source),
        time: checks[0].time,
      };
    }
  }
}
