// A netlist as a plant.

import { InputError, PINS, type Sensor, type Short } from "../core/index.ts";
import type { Deck } from "./netlist/cards.ts";
import { controlNodes, keyOf, listOf, type Netlist } from "./netlist/netlist.ts";
import { readNetlist } from "./netlist/read.ts";
import { Circuit, RELEASED } from "./network/circuit.ts";
import { TICKS_PER_SECOND, toTicks } from "./network/time.ts";
import { type Encoder, GATE, GPIO, type Plant, type Port, type Quantity, type Sense } from "./plant.ts";
import { meaningOf, quantityKey, readerOf } from "./quantities.ts";
import { play, type Recording } from "./recording.ts";
import { addFilter, pinNode, senseReader } from "./sense.ts";
import { Drawing } from "./sensors.ts";
import { Shorts } from "./shorts.ts";
import { Sines } from "./sines.ts";
import type { Reader } from "./solver/gauge.ts";
import { Solver, type Start } from "./solver/solver.ts";
import { LENGTH } from "./solver/tape.ts";

export interface StageOptions {
  readonly values?: readonly { readonly name: string; readonly value: number }[];
  readonly sense?: readonly Sense[];
  /** Nodes that the chip drives, beside those named after its pins. */
  readonly gates?: readonly string[];
  /** Runs a check of one of these options, so that the caller can say which is at fault. */
  readonly blame?: <T>(option: object, check: () => T) => T;
}

/** How far ahead the shared pins are foreseen. An edge wastes the rest of it. */
const OUTLOOK = { ticks: 512, steps: 64 };

const FORGOTTEN =
  "The filter of --source reaches further back than the plant remembers, so its codes are approximate. Draw that filter in the netlist.";

function startOf({ elements, initialVolts, initialAmps }: Netlist, ports: readonly Port[]): Start {
  const levels = elements.flatMap((each) => {
    if (each.kind !== "capacitor" && each.kind !== "inductor") return [];
    const [plus, minus] = each.nodes.map((node) => initialVolts.get(node) ?? 0);
    const name = keyOf(each.name);
    return [[name, each.initial ?? (each.kind === "capacitor" ? plus - minus : (initialAmps.get(name) ?? 0))] as const];
  });
  const on = elements.flatMap((each) => (each.kind === "switch" && each.startsOn ? [each.name] : []));
  const drives = Uint8Array.from(ports, ({ shared }) => (shared ? RELEASED : 0));
  return { time: 0, drives, levels: new Map(levels), on: new Set(on), shafts: new Map() };
}

export class Stage implements Plant {
  readonly ports: readonly Port[];
  readonly sensors: readonly Sensor[];
  readonly encoders: readonly Encoder[];
  readonly values: Plant["values"];
  readonly notes: string[];
  private readonly given: Map<string, number> = new Map();
  private readonly sense: readonly Sense[];
  private readonly drawing: Drawing;
  private readonly sines: Sines = new Sines();
  private readonly shortsSeen: Shorts = new Shorts();
  private readonly recordings: Recording[] = [];
  /** Each quantity's reader, which is replaced when the circuit is rebuilt. */
  private readonly sources: Map<string, { reader: Reader }> = new Map();
  private readonly pins: Quantity[] = [];
  /** The last instant that was read, since several quantities often are at once. */
  private readonly seen: { time: number; slot: number; at: number } = { time: -0.5, slot: 0, at: 0 };
  private solver: Solver;
  /** In ticks: no edge can come before the first, and the recordings have all up to the second. */
  private present: number = 0;
  private played: number = 0;

  constructor(
    private readonly deck: Deck,
    { values = [], sense = [], gates = [], blame = (_, check) => check() }: StageOptions = {},
  ) {
    for (const { name, value } of values) this.given.set(keyOf(name), value);
    const netlist = readNetlist(deck, this.given);
    this.values = netlist.values;
    this.sines.inStep(netlist, 0);
    for (const each of values) blame(each, () => this.checkName(each.name));
    this.sense = sense;
    const drawing = new Drawing(netlist.elements);
    this.drawing = drawing;
    const nodes = [...new Set(netlist.elements.flatMap((each) => [...each.nodes, ...controlNodes(each)]))];
    this.ports = nodes
      .filter((node) => GATE.test(node) || GPIO.test(node) || gates.includes(node))
      .map((node) => ({ node, shared: GPIO.test(node) && !gates.includes(node) && drawing.on(node).length > 0 }));

    const circuit = new Circuit(netlist, this.ports, (built) => {
      for (const each of sense) blame(each, () => addFilter(built, each));
    });
    this.solver = new Solver(circuit, startOf(netlist, this.ports), () => this.drain());
    const strays = nodes.filter(
      (node) =>
        /^(adcin[a-z]?|epwm|gpio)\d+[a-z]?$/.test(node) &&
        !/^adcin[ab][0-7]$/.test(node) &&
        !GATE.test(node) &&
        !GPIO.test(node),
    );
    this.notes = [
      ...netlist.notes,
      ...circuit.notes,
      ...strays.map((node) => `The node ${node} is no pin of the chip.`),
    ];
    this.sensors = [...PINS.keys()].flatMap((pin): Sensor[] => {
      const [node, own] = [pinNode(pin), sense.find((each) => each.pin === pin)];
      if (!own) return nodes.includes(node) ? [{ pin, ...drawing.lawOf(node), shunt: drawing.shuntBehind(node) }] : [];
      const { of, gain, offset, bandwidth } = own;
      const lag = bandwidth === undefined ? 0 : 1 / (2 * Math.PI * bandwidth);
      return [{ pin, of, unit: meaningOf(of, circuit).unit, gain, offset, lag, shunt: drawing.shuntOf(of) }];
    });
    for (const { pin } of this.sensors) this.pins[pin] = this.quantity(`v(${pinNode(pin)})`);
    this.encoders = circuit.machines.flatMap(({ motor: { encoder, name } }): Encoder[] => {
      if (!encoder) return [];
      const { module, lines, index } = encoder;
      const [angle, speed, sign] = [this.quantity(`angle(${name})`), this.quantity(`speed(${name})`), Math.sign(lines)];
      return [
        {
          module,
          lines: Math.abs(lines),
          angle: (seconds) => sign * (angle.at(seconds) - index),
          speed: (seconds) => sign * speed.at(seconds),
        },
      ];
    });
  }

  quantity(name: string): Quantity {
    const key = quantityKey(name);
    const unit = this.senseAt(key) ? "V" : meaningOf(name, this.solver.circuit).unit;
    const source = this.sources.get(key) ?? { reader: this.readerOf(key) };
    this.sources.set(key, source);
    return {
      unit,
      at: (seconds) => this.read(source.reader, toTicks(seconds)),
      record: (from, to, sink) => void this.recordings.push({ from: toTicks(from), to: toTicks(to), source, sink }),
      replay: (first, last, sink) => {
        const [from, to] = [toTicks(first), toTicks(last)];
        const { tape } = this.solver;
        this.reach(to);
        if (tape.timeOf(tape.head - tape.kept) > from) return false;
        play(tape, [{ from, to, source, sink }], from, to);
        return true;
      },
    };
  }

  sample(pin: number, seconds: number): number {
    const volts = this.pins[pin].at(seconds);
    if (this.solver.tape.hasLost(this.seen.time) && !this.notes.includes(FORGOTTEN)) this.notes.push(FORGOTTEN);
    return volts;
  }

  drive(seconds: number, port: number, level: 0 | 1 | "z"): void {
    this.present = toTicks(seconds);
    this.seen.time = -1;
    this.solver.drive(this.present, port, level !== "z" ? level : this.ports[port].shared ? RELEASED : 0);
  }

  prepare(name: string, value: number, time: number): (seconds: number) => void {
    this.checkName(name);
    const netlist = this.sines.inStep(readNetlist(this.deck, this.given.set(keyOf(name), value)), time);
    const circuit = new Circuit(netlist, this.ports, (built) => {
      for (const each of this.sense) addFilter(built, each);
    });
    return (seconds) => {
      this.present = toTicks(seconds);
      this.seen.time = -1;
      const start = this.solver.handOver(this.present);
      this.drain();
      this.solver = new Solver(circuit, start, () => this.drain());
      for (const [key, source] of this.sources) source.reader = this.readerOf(key);
    };
  }

  advance(seconds: number): void {
    this.reach(toTicks(seconds));
    this.drain();
  }

  outlook(seconds: number, levels: Uint8Array): number {
    const { solver } = this;
    const { tape, modes, circuit } = solver;
    const now = toTicks(seconds);
    this.reach(now);
    solver.reach(now + 1 / 8);
    solver.reach(now + OUTLOOK.ticks, OUTLOOK.steps);
    let slot = tape.slotBefore(now + 1 / 8);
    const { pins } = circuit;
    for (const { port, toggle } of pins) levels[port] = Number(modes.isOn(tape.modeOf(slot), toggle));
    const isSame = (): boolean =>
      pins.every(({ port, toggle }) => levels[port] === Number(modes.isOn(tape.modeOf(slot), toggle)));
    while (slot < tape.head && isSame()) slot++;
    return tape.timeOf(slot) / TICKS_PER_SECOND;
  }

  conducted(names: readonly string[], first: number, last: number): boolean {
    const [from, to] = [toTicks(first), toTicks(last)];
    this.reach(to);
    const { tape, modes, circuit } = this.solver;
    const toggles = names.map((name) => circuit.toggles.findIndex(({ owner }) => owner.name === name));
    for (let slot = tape.slotBefore(to), earliest = tape.slotBefore(from); slot >= earliest; slot--) {
      const lasted = slot === tape.head || tape.data[tape.at(slot) + LENGTH] > 0;
      if (lasted && toggles.some((toggle) => modes.isOn(tape.modeOf(slot), toggle))) return true;
    }
    return false;
  }

  shorts(): Short[] {
    return this.shortsSeen.found;
  }

  portsOf(switches: readonly string[]): string[] {
    return this.drawing.controlsOf(switches, (node) => this.ports.some((port) => port.node === node));
  }

  private checkName(name: string): void {
    const names = this.values.map((each) => each.name);
    if (names.some((each) => keyOf(each) === keyOf(name))) return;
    throw new InputError(`${this.deck.file} has no .param ${name}. It has ${listOf(names) || "none"}`);
  }

  private senseAt(key: string): Sense | undefined {
    return this.sense.find(({ pin }) => key === `v(${pinNode(pin)})`);
  }

  private readerOf(key: string): Reader {
    const sense = this.senseAt(key);
    return sense ? senseReader(sense, this.solver) : readerOf(meaningOf(key, this.solver.circuit), this.solver);
  }

  private reach(time: number): void {
    if (time > this.present) this.present = time;
    this.solver.reach(time);
  }

  private read(reader: Reader, time: number): number {
    const { tape } = this.solver;
    const { seen } = this;
    if (time !== seen.time) {
      this.reach(time);
      seen.slot = tape.slotBefore(time);
      seen.at = tape.within(seen.slot, time - tape.timeOf(seen.slot), tape.spare(4));
      seen.time = time;
    }
    return reader.read(tape.modeOf(seen.slot), seen.at);
  }

  private drain(): void {
    const { solver, played } = this;
    const final = Math.min(this.present, solver.reached);
    if (final <= played) return;
    this.played = final;
    this.seen.time = -1;
    this.shortsSeen.look(solver, played, final);
    play(solver.tape, this.recordings, played, final);
  }
}
