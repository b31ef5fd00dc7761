// An object of the user's own as a plant.
//
// It cannot go back, so it is moved on only to edges, sampling instants and multiples of its step. Anyone else who
// looks gets what was read at those times, and so cannot change the run.

import { InputError, PINS, type PlantModel, type Sensor, type Short, type WaveformSink } from "../core/index.ts";
import { RPM } from "./netlist/motors.ts";
import { keyOf, listOf, quoted } from "./netlist/netlist.ts";
import { type Encoder, GATE, GPIO, type Plant, type Port, type Quantity, type Sense } from "./plant.ts";
import { quantityKey } from "./quantities.ts";
import { pinNode } from "./sense.ts";

const USUAL_STEP = 1e-6;
/** Two times closer than this are one. */
const SAME = 1e-12;
const KEPT = 4096;

interface Output {
  readonly name: string;
  /** `seconds` have passed since it was last read. */
  read(seconds: number): number;
  /** A ring, as the times are. */
  readonly values: Float64Array;
  readonly recordings: { readonly from: number; readonly to: number; readonly sink: WaveformSink }[];
}

function check(model: PlantModel): void {
  const { gates, step = USUAL_STEP, outputs } = model;
  if (typeof model.advance !== "function" || !Array.isArray(gates) || typeof outputs !== "object" || outputs === null)
    throw new InputError("give a netlist's name, or an object with gates, advance and outputs");
  if (!(step >= 1e-9 && step <= 1e-3)) throw new InputError(`its step is from 1e-9 to 1e-3 seconds, not ${step}`);
  const odd = Object.keys(outputs).find((name) => typeof outputs[name] !== "function");
  if (odd !== undefined) throw new InputError(`its output ${odd} must be a function`);
}

export class ModelPlant implements Plant {
  readonly ports: readonly Port[];
  readonly sensors: readonly Sensor[];
  readonly encoders: readonly Encoder[];
  readonly values: Plant["values"] = [];
  readonly notes: readonly string[] = [];
  private readonly outputs: Map<string, Output> = new Map();
  private readonly levels: Record<string, number>;
  private readonly step: number;
  private readonly times: Float64Array = new Float64Array(KEPT);
  /** How many times the outputs have been read, and how many whole steps have passed. */
  private reads: number = 0;
  private steps: number = 0;
  private now: number = 0;

  /** `named` are gates that are not called after a pin of the chip. */
  constructor(
    private readonly model: PlantModel,
    values: Plant["values"],
    sense: readonly Sense[],
    named: readonly string[],
  ) {
    check(model);
    this.step = model.step ?? USUAL_STEP;
    const gates = model.gates.map((gate) => keyOf(String(gate)));
    const odd = gates.find((gate) => !GATE.test(gate) && !GPIO.test(gate) && !named.includes(gate));
    if (odd !== undefined)
      throw new InputError(`the gate ${quoted(odd)} is none of epwm1a to epwm6b and gpio0 to gpio87`);
    this.levels = Object.fromEntries(model.gates.map((gate) => [gate, 0]));
    for (const { name, value } of values) this.prepare(name, value)(0);
    for (const [name, read] of Object.entries(model.outputs)) this.addOutput(name, () => read());
    for (const each of sense) this.addSense(each);
    const pins = [...this.outputs.keys()].filter((name) => GPIO.test(name));
    this.ports = [...gates.map((node) => ({ node, shared: false })), ...pins.map((node) => ({ node, shared: true }))];
    this.sensors = [...PINS.keys()]
      .filter((pin) => this.outputs.has(pinNode(pin)))
      .map((pin) => ({
        pin,
        of: pinNode(pin),
        unit: "V",
        gain: 1,
        offset: 0,
        lag: 0,
        ...sense.find((each) => each.pin === pin),
      }));
    this.encoders = (model.encoders ?? []).map(({ module, lines, angle: name }) => {
      const angle = this.quantity(name);
      const speed = (seconds: number): number => {
        const last = this.latest(seconds);
        return (angle.at(last) - angle.at(last - this.step)) / this.step / RPM;
      };
      return {
        module,
        lines,
        angle: (seconds) => angle.at(seconds) + speed(seconds) * RPM * (seconds - this.latest(seconds)),
        speed,
      };
    });
    this.readAll(0);
  }

  quantity(name: string): Quantity {
    const output = this.output(name);
    return {
      unit: /^(v\(|adcin|gpio)/i.test(name) ? "V" : /^i\(/i.test(name) ? "A" : "",
      at: (seconds) => this.valueAt(output, this.latest(seconds)),
      record: (from, to, sink) => void output.recordings.push({ from, to, sink }),
      replay: (from, to, sink) => {
        const first = this.readBefore(from);
        if (this.times[first % KEPT] > from || to > this.now) return false;
        for (let read = first + 1; read < this.reads; read++) this.give(output, read, { from, to, sink });
        return true;
      },
    };
  }

  sample(pin: number, seconds: number): number {
    this.moveTo(seconds);
    return this.valueAt(this.output(pinNode(pin)), seconds);
  }

  drive(seconds: number, port: number, level: 0 | 1 | "z"): void {
    if (this.ports[port].shared) return;
    this.moveTo(seconds);
    this.levels[this.model.gates[port]] = Number(level === 1);
  }

  prepare(name: string, value: number): (seconds: number) => void {
    const { model } = this;
    if (!model.set) throw new InputError("the plant has no method set, to take a value");
    return (seconds) => {
      this.moveTo(seconds);
      model.set?.(name, value);
    };
  }

  advance(seconds: number): void {
    while ((this.steps + 1) * this.step <= seconds + SAME) this.take(++this.steps * this.step);
  }

  outlook(seconds: number, levels: Uint8Array): number {
    this.advance(seconds);
    for (const [port, { node, shared }] of this.ports.entries())
      if (shared) levels[port] = Number(this.valueAt(this.output(node), this.now) > 1.5);
    return (this.steps + 1) * this.step;
  }

  conducted(): boolean {
    return false;
  }

  shorts(): Short[] {
    return [];
  }

  portsOf(): string[] {
    return [];
  }

  private addOutput(name: string, read: Output["read"]): void {
    this.outputs.set(quantityKey(name), { name, read, values: new Float64Array(KEPT), recordings: [] });
  }

  /** Its pole is taken by the trapezoidal rule, as long as a step is short beside it. */
  private addSense({ pin, of, gain, offset, bandwidth }: Sense): void {
    const { values } = this.output(of);
    let filtered = 0;
    this.outputs.delete(pinNode(pin));
    this.addOutput(pinNode(pin), (seconds) => {
      const [before, now] = [values[(this.reads + KEPT - 1) % KEPT], values[this.reads % KEPT]];
      const share = bandwidth === undefined ? 1 : Math.PI * bandwidth * seconds;
      filtered = share >= 1 ? now : (filtered * (1 - share) + share * (before + now)) / (1 + share);
      return offset + gain * filtered;
    });
  }

  private output(name: string): Output {
    const key = quantityKey(name);
    const found = this.outputs.get(key) ?? this.outputs.get(/^v\((adcin..)\)$/.exec(key)?.[1] ?? key);
    if (found) return found;
    throw new InputError(
      `the plant has no output ${quoted(name)}. It has ${listOf([...this.outputs.values()].map((each) => each.name))}`,
    );
  }

  /** This time, or the last at which the outputs were read if that is earlier. */
  private latest(seconds: number): number {
    this.advance(seconds);
    return Math.min(seconds, this.now);
  }

  private moveTo(seconds: number): void {
    this.advance(seconds);
    this.take(seconds);
  }

  private take(to: number): void {
    const seconds = to - this.now;
    if (seconds <= SAME) return;
    this.model.advance(seconds, this.levels);
    this.now = to;
    this.readAll(seconds);
  }

  private readAll(seconds: number): void {
    const { reads } = this;
    this.times[reads % KEPT] = this.now;
    for (const output of this.outputs.values()) {
      const value = output.read(seconds);
      if (!Number.isFinite(value))
        throw new InputError(`the plant's output ${output.name} gave ${value} at ${this.now} s`);
      output.values[reads % KEPT] = value;
      if (reads > 0) for (const recording of output.recordings) this.give(output, reads, recording);
    }
    this.reads++;
  }

  /** The part of the line that ends at this read. */
  private give({ values }: Output, read: number, { from, to, sink }: Output["recordings"][number]): void {
    const [before, after] = [(read - 1) % KEPT, read % KEPT];
    const [start, end] = [Math.max(from, this.times[before]), Math.min(to, this.times[after])];
    if (end <= start) return;
    const slope = (values[after] - values[before]) / (this.times[after] - this.times[before]);
    const a = values[before] + slope * (start - this.times[before]);
    sink.add(start, end - start, a, a + (slope * (end - start)) / 2, a + slope * (end - start));
  }

  /** The last read at or before this time, or else the oldest that is kept. */
  private readBefore(seconds: number): number {
    let [before, after] = [Math.max(0, this.reads - KEPT), this.reads];
    while (after - before > 1) {
      const middle = Math.floor((before + after) / 2);
      if (this.times[middle % KEPT] <= seconds + SAME) before = middle;
      else after = middle;
    }
    return before;
  }

  private valueAt({ values }: Output, seconds: number): number {
    const read = this.readBefore(seconds);
    const [before, after] = [read % KEPT, (read + 1) % KEPT];
    if (read === this.reads - 1 || seconds <= this.times[before] + SAME) return values[before];
    return (
      values[before] +
      ((values[after] - values[before]) * (seconds - this.times[before])) / (this.times[after] - this.times[before])
    );
  }
}
