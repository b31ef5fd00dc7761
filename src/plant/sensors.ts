// What each ADC pin measures, read from how the netlist is drawn.

import type { Sensor } from "../core/index.ts";
import { controlNodes, type Element, GROUND, isAmmeter, keyOf } from "./netlist/netlist.ts";

type Law = Pick<Sensor, "of" | "unit" | "gain" | "offset" | "lag">;

/** The most that a shunt has, and the least that an amplifier's input has. */
const SHUNT_OHMS = 1;
const INPUT_OHMS = 50;
const SMALL_FARADS = 100e-9;
/** An E with more gain is an operational amplifier, whose input says nothing. */
const MOST_GAIN = 1e3;

const isShunt = (each: Element): boolean => (each.kind === "resistor" && each.ohms <= SHUNT_OHMS) || isAmmeter(each);
const otherEnd = ({ nodes }: Element, node: string): string => (nodes[0] === node ? nodes[1] : nodes[0]);
const times = (law: Law, factor: number): Law => ({ ...law, gain: law.gain * factor, offset: law.offset * factor });
const plain = (of: string, unit: string, gain: number = 1): Law => ({ of, unit, gain, offset: 0, lag: 0 });

export class Drawing {
  private readonly byNode: Map<string, Element[]> = new Map();

  constructor(private readonly elements: readonly Element[]) {
    for (const element of elements)
      for (const node of element.nodes) this.byNode.set(node, [...this.on(node), element]);
  }

  on(node: string): readonly Element[] {
    return this.byNode.get(node) ?? [];
  }

  named(name: string): Element | undefined {
    return this.elements.find((each) => keyOf(each.name) === keyOf(name));
  }

  /** Follows a node back through amplifiers, offsets, dividers and RC filters, as far as that is plain to see. */
  lawOf(node: string, seen: Set<Element> = new Set()): Law {
    return this.throughSources(node, seen) ?? this.throughResistors(node, seen) ?? this.across(node, GROUND);
  }

  /** The switched shunt, if any, that a node's voltage comes from. */
  shuntBehind(start: string): Sensor["shunt"] {
    const reached = new Set([start]);
    const measured: (Element | undefined)[] = [];
    for (const node of reached) {
      const isPower = this.on(node).some(({ kind }) => ["switch", "inductor", "motor"].includes(kind));
      for (const each of isPower || this.isRail(node) ? [] : this.on(node)) {
        // Another sensor may only stand on this node, as on a reference that they share.
        const standsOn = each.kind === "controlled" && each.nodes[1] === node && !this.isRail(each.nodes[0]);
        if (isShunt(each) || each.kind === "capacitor" || standsOn) continue;
        if (each.kind === "controlled" && typeof each.control === "string") measured.push(this.named(each.control));
        for (const next of [...each.nodes, ...controlNodes(each)]) reached.add(next);
      }
    }
    const between = this.elements.filter(
      (each) => isShunt(each) && each.nodes.every((node) => node === GROUND || reached.has(node)),
    );
    const shunts = [...new Set([...measured, ...between])].flatMap((each) => (each && this.switchesOf(each)) ?? []);
    return shunts.length === 1 ? shunts[0] : undefined;
  }

  /** The same, for a quantity by name. */
  shuntOf(quantity: string): Sensor["shunt"] {
    const [, kind, first, second = GROUND] =
      /^([iv])\(([^,]+)(?:,(.+))?\)$/.exec(keyOf(quantity).replace(/\s/g, "")) ?? [];
    if (kind === "v" && second === GROUND) return this.shuntBehind(first);
    const element = kind === "i" ? this.named(first) : this.shuntBetween(first, second);
    return element && this.switchesOf(element);
  }

  /** The nodes that these switches' controls come from. */
  controlsOf(switches: readonly string[], isPort: (node: string) => boolean): string[] {
    const reached = new Set(switches.flatMap((name) => controlNodes(this.named(name) as Element)));
    for (const node of reached) {
      const isPower = this.on(node).some(({ kind }) => kind === "switch" || kind === "motor");
      if (node === GROUND || isPort(node) || isPower) continue;
      for (const each of this.on(node)) for (const next of [...each.nodes, ...controlNodes(each)]) reached.add(next);
    }
    return [...reached].filter(isPort);
  }

  private isRail(node: string): boolean {
    return (
      node === GROUND ||
      this.on(node).some((each) => each.kind === "voltage" && !isAmmeter(each) && each.nodes.includes(GROUND))
    );
  }

  private shuntBetween(a: string, b: string): Element | undefined {
    return this.on(a).find((each) => each.kind === "resistor" && isShunt(each) && otherEnd(each, a) === b);
  }

  private switchesOf(shunt: Element): Sensor["shunt"] {
    if (shunt.kind === "switch") return { name: shunt.name, switches: [shunt.name], diodes: [] };
    const isSlight = (each: Element): boolean =>
      (each.kind === "resistor" && each.ohms >= INPUT_OHMS) || (each.kind === "capacitor" && each.size < SMALL_FARADS);
    for (let node of shunt.kind === "inductor" || shunt.kind === "motor" ? [] : shunt.nodes) {
      const passed = new Set<Element>([shunt]);
      const others = (): Element[] =>
        node === GROUND ? [] : this.on(node).filter((each) => !passed.has(each) && !isSlight(each));
      for (let rest = others(); rest.length === 1 && isShunt(rest[0]); rest = others()) {
        passed.add(rest[0]);
        node = otherEnd(rest[0], node);
      }
      const [switches, diodes] = ["switch", "diode"].map((wanted) => others().filter(({ kind }) => kind === wanted));
      // At the middle of a leg, the current goes on through the diodes whatever the switches do.
      const isLeg = diodes.some(({ nodes }) => nodes[0] === node) && diodes.some(({ nodes }) => nodes[1] === node);
      const feedsCoil = shunt.nodes.some((end) =>
        this.on(end).some(({ kind }) => kind === "inductor" || kind === "motor"),
      );
      if (switches.length === 0 || switches.length + diodes.length < others().length || (isLeg && feedsCoil)) continue;
      return { name: shunt.name, switches: switches.map(({ name }) => name), diodes: diodes.map(({ name }) => name) };
    }
    return undefined;
  }

  private across(plus: string, minus: string): Law {
    const shunt = plus === GROUND ? this.shuntBetween(minus, plus) : this.shuntBetween(plus, minus);
    const isLoad =
      (plus === GROUND || minus === GROUND) &&
      shunt?.kind === "resistor" &&
      shunt.ohms > SHUNT_OHMS / 4 &&
      !this.switchesOf(shunt);
    if (shunt?.kind === "resistor" && !isLoad)
      return plain(`i(${shunt.name})`, "A", shunt.nodes[0] === plus ? shunt.ohms : -shunt.ohms);
    return plain(minus === GROUND ? `v(${plus})` : `v(${plus},${minus})`, "V");
  }

  /** A chain to ground of steady sources and one E or H. */
  private throughSources(start: string, seen: Set<Element>): Law | undefined {
    let law: Law | undefined;
    let offset = 0;
    for (let node = start; node !== GROUND; ) {
      const source = this.on(node).find(
        (each) => !seen.has(each) && (each.kind === "controlled" ? each.output === "voltage" : each.kind === "voltage"),
      );
      if (!source) return undefined;
      seen.add(source);
      const sign = source.nodes[0] === node ? 1 : -1;
      if (source.kind === "voltage" && source.shape.shape === "dc") offset += sign * source.shape.value;
      else if (source.kind !== "controlled" || law || Math.abs(source.gain) > MOST_GAIN || source.gain === 0)
        return undefined;
      else {
        const { control, gain } = source;
        const input =
          typeof control === "string"
            ? plain(`i(${this.named(control)?.name})`, "A")
            : control[1] === GROUND && control[0] !== GROUND
              ? this.lawOf(control[0], seen)
              : this.across(...control);
        law = times(input, sign * gain);
      }
      node = otherEnd(source, node);
    }
    return law && { ...law, offset: law.offset + offset };
  }

  /** One resistor from elsewhere, and resistors and capacitors to ground. */
  private throughResistors(node: string, seen: Set<Element>): Law | undefined {
    const [feed, ...more] = this.on(node).filter((each) => otherEnd(each, node) !== GROUND);
    if (feed?.kind !== "resistor" || feed.ohms <= SHUNT_OHMS || more.length > 0 || seen.has(feed)) return undefined;
    seen.add(feed);
    let [siemens, farads] = [1 / feed.ohms, 0];
    for (const each of this.on(node).filter((other) => other !== feed)) {
      if (each.kind === "capacitor") farads += each.size;
      else if (each.kind === "resistor" && !isShunt(each)) siemens += 1 / each.ohms;
      else return undefined;
    }
    const law = times(this.lawOf(otherEnd(feed, node), seen), 1 / (siemens * feed.ohms));
    return { ...law, lag: law.lag + farads / siemens };
  }
}
