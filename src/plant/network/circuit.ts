// A netlist as equations, with the choices that its switches, its diodes and its driven nodes make among them.

import { InputError } from "../../core/index.ts";
import { LIMITS } from "../limits.ts";
import {
  controlNodes,
  type Element,
  GROUND,
  keyOf,
  listOf,
  type Netlist,
  refuse,
  type Source,
} from "../netlist/netlist.ts";
import type { Port } from "../plant.ts";
import { type Choice, Equations, ONE, type Owner, type Row, type Store, type Sum, scaled } from "./equations.ts";
import { type Generator, linesGenerator, sineGenerator } from "./generators.ts";
import { Machine } from "./machine.ts";
import { boundStores, islandsOf } from "./structure.ts";
import { addWindings } from "./windings.ts";

/** What a driven node can be, beside 0 for low. */
const HIGH = 1;
export const RELEASED = 2;
const HIGH_VOLTS = 3.3;
const THRESHOLD_VOLTS = 1.5;
/** Of a pin that the netlist may drive too. */
const PIN_OHMS = 1e-3;

/** `of` the unknowns, plus `plus`, stays at or above zero. */
export interface Guard {
  readonly of: Sum;
  readonly plus: number;
  /** How far below zero still counts as zero. */
  readonly margin: number;
}

/** A switch, a diode, or the reading of a pin: off while its first guard holds, and on while its second does. */
export interface Toggle {
  readonly owner: Owner;
  readonly kind: "diode" | "switch" | "pin";
  readonly guards: readonly [off: Guard, on: Guard];
  readonly rows: Choice | undefined;
  /** For a switch that only driven nodes control, which needs no guard: its state, from theirs. */
  readonly follows?: (drives: Uint8Array, wasOn: boolean) => boolean;
}

const MARGIN = { volts: 1e-9, amps: 1e-11 };

const crossing = (of: Sum, rising: number, falling: number): Toggle["guards"] => [
  { of: scaled(of, -1), plus: rising + 2 * MARGIN.volts, margin: MARGIN.volts },
  // Exactly at its threshold it is off, as in SPICE.
  { of, plus: -falling - 2 * MARGIN.volts, margin: MARGIN.volts },
];

export class Circuit {
  readonly equations: Equations = new Equations();
  readonly drives: Choice[] = [];
  readonly toggles: Toggle[] = [];
  /** The toggle that reads each shared port. */
  readonly pins: { readonly port: number; readonly toggle: number }[] = [];
  readonly generators: Generator[] = [];
  readonly machines: Machine[] = [];
  /** By element, in lower case. */
  readonly currents: Map<string, Sum> = new Map();
  readonly notes: string[] = [];
  /** Those with a place in the state, in its order, and those whose level follows from the rest. */
  readonly free: readonly Store[];
  readonly bound: readonly Store[];
  /** Of the state. */
  readonly size: number;
  private readonly branches: Map<Element, number> = new Map();

  /** `extend` may add equations of its own, once every element is in. */
  constructor(
    readonly netlist: Netlist,
    readonly ports: readonly Port[],
    extend: (circuit: Circuit) => void = () => {},
  ) {
    const { equations } = this;
    const { elements, couplings, file } = netlist;
    this.checkControls();
    for (const element of elements) this.addCurrent(element);
    for (const element of elements) this.add(element);
    const inductors = elements.flatMap((each) => (each.kind === "inductor" ? [each] : []));
    addWindings(equations, inductors, couplings, (inductor) => this.branches.get(inductor) as number);
    for (const drive of ports) this.addDrive(drive);
    this.addNodes();
    extend(this);

    const switches = this.toggles.filter(({ rows }) => rows).length;
    if (switches > LIMITS.switches)
      throw new InputError(`it has ${switches} switches and diodes, and at most ${LIMITS.switches} are allowed`, file);
    const states = equations.inputs - 1 + equations.stores.length;
    if (states > LIMITS.states)
      throw new InputError(
        `its capacitors, inductors, sources and motors make ${states} states, and at most ${LIMITS.states} are allowed`,
        file,
      );
    const choices = [...this.drives, ...this.toggles.flatMap(({ rows }) => (rows ? [rows] : []))];
    const bound = boundStores(
      [...equations.rows, ...choices.map(([first]) => first)],
      equations.stores,
      equations.unknowns,
      file,
    );
    this.free = equations.stores.filter((store) => !bound.has(store));
    this.bound = [...bound];
    this.size = equations.inputs + this.free.length;
  }

  private checkControls(): void {
    const { elements } = this.netlist;
    const known = new Set([GROUND, ...elements.flatMap(({ nodes }) => nodes), ...this.ports.map(({ node }) => node)]);
    for (const element of elements) {
      const loose = controlNodes(element).find((node) => !known.has(node));
      if (loose === undefined) continue;
      const hint = element.kind === "switch" ? ". The chip drives epwm1a to epwm6b, and gpio0 to gpio87" : "";
      refuse(element.at, `nothing drives the node ${loose}, which controls ${element.name}${hint}`);
    }
  }

  private addCurrent(element: Element): void {
    const name = keyOf(element.name);
    if (element.kind === "motor") {
      const machine = new Machine(this.equations, element);
      this.machines.push(machine);
      this.currents.set(name, machine.terminals[0]);
      return;
    }
    const current = this.equations.branch(element.nodes);
    this.branches.set(element, current);
    this.currents.set(name, [[current, 1]]);
    // What was added beside an element for its parasitics, or for its breakdown, is part of its current.
    const [, whole, part] = /^(.*)\.(rpar|cpar|rev)$/.exec(name) ?? [];
    const rest = this.currents.get(whole);
    if (rest && !/(^|\.)x[^.]*$/.test(whole)) this.currents.set(whole, [...rest, [current, part === "rev" ? -1 : 1]]);
  }

  private add(owner: Element): void {
    if (owner.kind === "motor" || owner.kind === "inductor") return;
    const { equations } = this;
    const volts = equations.voltage(owner.nodes[0], owner.nodes[1]);
    const amps: Sum = [[this.branches.get(owner) as number, 1]];
    const ohmic = (ohms: number, equals?: Sum): Row => ({ owner, fixed: volts, tuned: scaled(amps, -ohms), equals });
    switch (owner.kind) {
      case "resistor":
        equations.rows.push(ohmic(owner.ohms));
        break;
      case "capacitor": {
        const [level, name] = [ohmic(owner.series), keyOf(owner.name)];
        equations.kept.set(name, [...volts, ...scaled(amps, -owner.series)]);
        if (owner.size === 0) equations.rows.push({ owner, fixed: amps });
        else equations.stores.push({ level, flow: amps, size: owner.size, parts: [[name, 1]] });
        break;
      }
      case "voltage":
        equations.rows.push(ohmic(owner.series, this.sourceValue(owner)));
        break;
      case "current":
        equations.rows.push({ owner, fixed: amps, equals: this.sourceValue(owner) });
        break;
      case "controlled": {
        const { control, output, gain } = owner;
        const input = typeof control === "string" ? this.currents.get(control) : equations.voltage(...control);
        if (!input) refuse(owner.at, `there is no element ${control}, whose current controls ${owner.name}`);
        equations.rows.push({ owner, fixed: output === "voltage" ? volts : amps, tuned: scaled(input, -gain) });
        break;
      }
      case "switch": {
        const { control, closesAt, opensAt } = owner;
        const guards = crossing(equations.voltage(...control), closesAt, opensAt);
        const drives = control.map((node) => this.ports.findIndex((each) => each.node === node && !each.shared));
        const follows = (levels: Uint8Array, wasOn: boolean): boolean => {
          const [plus, minus] = drives.map((drive) => (drive >= 0 && levels[drive] === HIGH ? HIGH_VOLTS : 0));
          return plus - minus > (wasOn ? opensAt : closesAt);
        };
        const isDriven = control.every((node, i) => node === GROUND || drives[i] >= 0);
        const rows = [ohmic(owner.off), ohmic(owner.on)];
        this.toggles.push({ owner, kind: "switch", guards, rows, follows: isDriven ? follows : undefined });
        break;
      }
      case "diode": {
        // Its two lines meet at VFWD, so that it has exactly one state that agrees with the rest.
        const { forward, on, off } = owner;
        const guards = [
          crossing(volts, forward, forward)[0],
          { of: amps, plus: -forward / off, margin: MARGIN.amps },
        ] as const;
        this.toggles.push({
          owner,
          kind: "diode",
          guards,
          rows: [ohmic(off), ohmic(on, [[ONE, forward * (1 - on / off)]])],
        });
      }
    }
  }

  private sourceValue({ shape }: Source): Sum {
    if (shape.shape === "dc") return [[ONE, shape.value]];
    const generator =
      shape.shape === "sine" ? sineGenerator(this.equations, shape) : linesGenerator(this.equations, shape);
    this.generators.push(generator);
    return generator.value;
  }

  private addDrive({ node, shared }: Port): void {
    const owner = { name: `the chip's drive of ${node}` };
    const [fixed, current] = [this.equations.voltage(node), this.equations.branch([node, GROUND])];
    const row = (volts: number, ohms: number): Row => ({
      owner,
      fixed,
      tuned: [[current, shared ? -ohms : 0]],
      equals: [[ONE, volts]],
    });
    this.drives.push([row(0, PIN_OHMS), row(HIGH_VOLTS, PIN_OHMS), row(0, LIMITS.offOhms)]);
    if (!shared) return;
    this.pins.push({ port: this.drives.length - 1, toggle: this.toggles.length });
    this.toggles.push({
      owner: { name: node },
      kind: "pin",
      guards: crossing(fixed, THRESHOLD_VOLTS, THRESHOLD_VOLTS),
      rows: undefined,
    });
  }

  /** The currents at a node add up to nothing. One node of each island says instead that it is at 0 V. */
  private addNodes(): void {
    const { equations, netlist, ports } = this;
    const islands = islandsOf(
      netlist.elements,
      ports.map(({ node }) => node),
    );
    for (const [name, { leaving }] of equations.nodes) {
      const isReference = islands.some(([first]) => first === name);
      equations.rows.push({ owner: { name: `node ${name}` }, fixed: isReference ? equations.voltage(name) : leaving });
    }
    for (const island of islands)
      this.notes.push(`Nothing joins ${listOf(island)} to ground, so v(${island[0]}) is taken as 0 V.`);
  }
}
