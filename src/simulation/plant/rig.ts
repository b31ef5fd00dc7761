// A plant on the board: joined to the chip's pins, changed at set times, and probed.

import { SpanStatistics } from "../../analysis/index.ts";
import type { Chip } from "../../chip/index.ts";
import { NEVER, PINS, type PlantView, RANK, type Sensor, type Short, type WaveformSink } from "../../core/index.ts";
import type { PinInput } from "../../findings/index.ts";
import { givenNumber, type Plant, type Quantity } from "../../plant/index.ts";
import type { FileSystem } from "../../project/index.ts";
import { inSetting, SettingError, type Settings } from "../../settings/index.ts";
import { Timer } from "../timer.ts";
import { Gates } from "./gates.ts";
import { openPlant } from "./open.ts";

/** The plant is brought up to date at least this often, so that a long wait is not worked out all at once. */
const KEEP_UP = 1e-3;
/** How long an encoder takes the shaft's speed as steady. */
const SHAFT_STEADY = 100e-6;
/** A piece of a waveform is drawn as several lines if it bends by more than this share of its rise. */
const VISIBLE_BEND = 0.02;
const MOST_LINES = 8;

/** An ideal sensor has no rails, so a pin of the plant is held to the chip's limits only where it is sampled. */
const UNSEEN: PinInput["waveform"] = { extremes: () => [0, 0], nextCrossing: () => NEVER };

export interface PlantProbe {
  readonly name: string;
  readonly unit: string;
  at(seconds: number): number;
}

export class PlantRig implements PlantView {
  /** What messages call the netlist. */
  readonly file: string | undefined;
  readonly sensors: readonly Sensor[];
  readonly values: Plant["values"];
  readonly edge: PlantView["edge"];
  /** One for each name among the probes. */
  readonly probes: readonly PlantProbe[];
  readonly spans: readonly SpanStatistics[];
  private readonly plant: Plant;
  private readonly gates: Gates;
  private readonly pins: Quantity[] = [];
  private readonly changes: { readonly time: number; readonly make: (seconds: number) => void }[];
  private chip: Chip | undefined;

  constructor(settings: Settings, files: FileSystem) {
    const { plant, file } = openPlant(settings, files);
    [this.plant, this.file, this.sensors, this.values] = [plant, file, plant.sensors, plant.values];
    this.gates = new Gates(plant, settings);
    this.edge = this.gates.edge;
    this.checkClashes(settings);
    for (const { pin } of plant.sensors) this.pins[pin] = plant.quantity(`v(adcin${PINS[pin]})`);
    this.changes = settings.params
      .flatMap(({ time, ...rest }) => (time ? [{ time, ...rest }] : []))
      .sort((a, b) => a.time - b.time)
      .map(({ name, value, time, entry }) => ({
        time,
        make: inSetting("params", entry, () => plant.prepare(name, givenNumber(value), time)),
      }));

    const probes = new Map<string, PlantProbe>();
    const distinct = new Map(settings.probes.map((each) => [[each.name, each.from, each.to].join(), each]));
    this.spans = [...distinct.values()].map(({ name, from, to, entry }) => {
      const quantity = inSetting("probes", entry, () => plant.quantity(name));
      const span = new SpanStatistics(name, quantity.unit, from, to);
      quantity.record(from, to, span);
      const key = name.toLowerCase().replace(/\s/g, "");
      if (!probes.has(key))
        probes.set(key, { name, unit: quantity.unit, at: (seconds) => this.look(quantity, seconds) });
      return span;
    });
    this.probes = [...probes.values()];
  }

  get notes(): string[] {
    const unfed =
      this.sensors.length === 0
        ? ["The plant drives no ADC pin. Name a node adcina0, or give it a sensor with sense."]
        : [];
    const { silent } = this.gates;
    const unwired = `The plant takes ${silent.join(", ")}, which never switched. If the board uses other outputs, give --gate NODE=OUTPUT.`;
    return [...this.plant.notes, ...unfed, ...(this.chip && silent.length > 0 ? [unwired] : [])];
  }

  /** Whether it can still do something to the chip, of its own accord. */
  get pending(): boolean {
    return this.changes.length > 0 || this.gates.feedsBack;
  }

  /** The last time at which a probe's span is known to end. */
  get probedUntil(): number {
    return Math.max(0, ...this.spans.map(({ to }) => to).filter((to) => to < NEVER));
  }

  /** Its pins, by channel number, for those who only look at them. */
  get inputs(): [number, PinInput][] {
    return this.sensors.map(({ pin }) => {
      const first = this.volts(pin, 0);
      return [pin, { volts: (seconds) => (seconds === 0 ? first : this.volts(pin, seconds)), waveform: UNSEEN }];
    });
  }

  connect(chip: Chip): void {
    const { plant, changes } = this;
    this.chip = chip;
    for (const { pin } of plant.sensors) chip.adc.setInput(pin, (seconds) => plant.sample(pin, seconds));
    for (const { module, lines, angle, speed } of plant.encoders) {
      const turns = (seconds: number): number => this.look({ at: angle }, seconds) / (2 * Math.PI);
      chip.connectEncoder(module, lines, {
        turns,
        speed: (seconds) => this.look({ at: speed }, seconds) / 60,
        steadyFor: SHAFT_STEADY,
      });
    }
    this.gates.connect(chip);
    const change = new Timer(chip, RANK.outside, () => {
      chip.adc.catchUp();
      changes.shift()?.make(chip.seconds);
      this.gates.lookAgain();
      change.set(changes[0]?.time ?? NEVER);
    });
    change.set(changes[0]?.time ?? NEVER);
    const keepUp = new Timer(chip, RANK.observer, () => {
      this.catchUp();
      keepUp.set(chip.seconds + KEEP_UP);
    });
    keepUp.set(KEEP_UP);
  }

  /** Brings the probes, and whoever follows a quantity, up to the chip's time. */
  catchUp(): void {
    this.chip?.adc.catchUp();
    this.plant.advance(this.chip?.seconds ?? 0);
  }

  /** Gives the points of a quantity's waveform, to be joined by straight lines. They come late. Returns its unit. */
  follow(name: string, point: (seconds: number, value: number) => void): string {
    const quantity = this.plant.quantity(name);
    let last = Number.NaN;
    const add: WaveformSink["add"] = (time, length, start, middle, end) => {
      if (!(Math.abs(start - last) <= 1e-9 * Math.abs(start))) point(time, start);
      const bend = start - 2 * middle + end;
      // The parabola through the three values. A chord's distance from it falls with the square of their number.
      const needed = Math.sqrt(Math.abs(bend) / (VISIBLE_BEND * Math.abs(end - start)));
      const lines = Math.abs(bend) > 1e-7 * Math.abs(start) ? Math.min(MOST_LINES, Math.ceil(needed)) : 1;
      for (let i = 1, share = 1 / lines; i < lines; share = ++i / lines)
        point(time + share * length, start + share * (end - start) - 2 * bend * share * (1 - share));
      point(time + length, end);
      last = end;
    };
    quantity.record(0, NEVER, { add });
    return quantity.unit;
  }

  volts(pin: number, seconds: number): number {
    return this.look(this.pins[pin], seconds);
  }

  replay(pin: number, from: number, to: number, sink: WaveformSink): boolean {
    return this.pins[pin].replay(from, to, sink);
  }

  conducted(names: readonly string[], from: number, to: number): boolean {
    return this.plant.conducted(names, from, to);
  }

  shorts(): Short[] {
    return this.plant.shorts();
  }

  outputsOf(switches: readonly string[]): string[] {
    return [...new Set(this.plant.portsOf(switches).flatMap((node) => this.gates.outputOf(node) ?? []))].sort();
  }

  private look(quantity: Pick<Quantity, "at">, seconds: number): number {
    this.chip?.adc.catchUp();
    return quantity.at(Math.min(seconds, this.chip?.seconds ?? 0));
  }

  private checkClashes({ inputs, encoder }: Settings): void {
    const { sensors, encoders } = this.plant;
    const input = inputs.find(({ name }) => sensors.some(({ pin }) => PINS[pin] === name));
    if (input) throw new SettingError("the plant drives this pin", "inputs", input.entry);
    const turned = encoder.find(({ name }) => encoders.some(({ module }) => module === name));
    if (turned) throw new SettingError("a motor of the plant turns this encoder", "encoder", turned.entry);
    const twice = encoders.find(({ module }, i) => encoders.findIndex((other) => other.module === module) < i);
    if (twice) throw new SettingError(`two motors have their encoder on eQEP${twice.module}`, "plant");
  }
}
