// One element's card, by its first letter.

import { LIMITS } from "../limits.ts";
import type { DiodeModel, SwitchModel } from "./models.ts";
import { type Element, quoted, refuse, type Store } from "./netlist.ts";
import { readShape } from "./shapes.ts";
import type { NamedValues } from "./values.ts";

/** A card, and the subcircuit that it stands in. */
export interface Reading {
  /** Those after its name. */
  readonly words: readonly string[];
  readonly named: NamedValues;
  number(text: string): number;
  node(text: string): string;
  element(text: string): string;
  switchModel(name: string): SwitchModel;
  diodeModel(name: string): DiodeModel;
}

const AS_A_SWITCH = "Use a switch (S) with a diode (D) across it";
const UNSUPPORTED: Readonly<Record<string, string>> = {
  b: "a behavioural source. Use the linear E, F, G or H, with switches and diodes",
  m: `a MOSFET. ${AS_A_SWITCH}`,
  q: `a bipolar transistor. ${AS_A_SWITCH}`,
  j: `a JFET. ${AS_A_SWITCH}`,
  z: `an IGBT or MESFET. ${AS_A_SWITCH}`,
  w: "a current-controlled switch. Use H and S",
  t: "a transmission line. Use L and C",
};

function expect({ words, named }: Reading, form: string, most: number = form.split(" ").length): void {
  const least = form.split(" ").length;
  if (words.length >= least && words.length <= most) return;
  const problem = words.length > most ? `${quoted(words[most])} is not understood` : "something is missing";
  refuse(named.at, `${problem}: write it as ${named.owner} ${form}`);
}

const partOf = ({ words, named, node }: Reading): Pick<Element, "name" | "at" | "nodes"> => ({
  name: named.owner,
  at: named.at,
  nodes: words.slice(0, 2).map(node),
});

/** The third word, or `R=`, `C=` or `L=`. */
function mainValue(reading: Reading, letter: string): number {
  const { words, named, number } = reading;
  expect(reading, named.has(letter) ? "node node" : "node node value");
  return named.has(letter) ? (named.optional(letter) as number) : number(words[2]);
}

/** LTspice's Rpar and Cpar. */
function parasitics(reading: Reading): Element[] {
  const part = partOf(reading);
  const [ohms, size] = ["rpar", "cpar"].map((name) => reading.named.atLeastZero(name, 0));
  const resistor = { ...part, kind: "resistor", name: `${part.name}.Rpar`, ohms } as const;
  const capacitor: Store = {
    ...part,
    kind: "capacitor",
    name: `${part.name}.Cpar`,
    size,
    series: 0,
    initial: undefined,
  };
  return [...(ohms > 0 ? [resistor] : []), ...(size > 0 ? [capacitor] : [])];
}

function resistor(reading: Reading): Element[] {
  return [{ ...partOf(reading), kind: "resistor", ohms: mainValue(reading, "r") / reading.named.positive("m", 1) }];
}

const store =
  (kind: Store["kind"], letter: string) =>
  (reading: Reading): Element[] => {
    const { named } = reading;
    const [value, copies] = [mainValue(reading, letter), named.positive("m", 1)];
    if (value < 0) refuse(named.at, `${named.owner} cannot be negative`);
    const size = kind === "capacitor" ? value * copies : value / copies;
    const series = named.atLeastZero("rser", 0) / copies;
    if (kind === "capacitor" && named.atLeastZero("lser", 0) > 0)
      refuse(named.at, `draw Lser of ${named.owner} as an inductor of its own`);
    return [{ ...partOf(reading), kind, size, series, initial: named.optional("ic") }, ...parasitics(reading)];
  };

const source =
  (kind: "voltage" | "current") =>
  (reading: Reading): Element[] => {
    const { words, named, number } = reading;
    expect(reading, "node node", Number.POSITIVE_INFINITY);
    const shape = readShape(words.slice(2), named, number);
    if (kind === "current") return [{ ...partOf(reading), kind, shape, series: 0 }];
    return [{ ...partOf(reading), kind, shape, series: named.atLeastZero("rser", 0) }, ...parasitics(reading)];
  };

const controlled =
  (output: "voltage" | "current", by: "nodes" | "element") =>
  (reading: Reading): Element[] => {
    const { words, named, number, node, element } = reading;
    if (
      ["value", "vol", "cur", "laplace", "table"].some((name) => named.has(name)) ||
      /^(poly|table|value|laplace)$/i.test(words[2])
    )
      refuse(named.at, `${named.owner} must be linear: give it a control and one gain`);
    expect(reading, by === "nodes" ? "node node control+ control- gain" : "node node Vname gain");
    const control = by === "nodes" ? ([node(words[2]), node(words[3])] as const) : element(words[2]);
    return [{ ...partOf(reading), kind: "controlled", output, control, gain: number(words.at(-1) as string) }];
  };

function voltageSwitch(reading: Reading): Element[] {
  const { words, node } = reading;
  expect(reading, "node node control+ control- model", /^(on|off)$/i.test(words[5]) ? 6 : 5);
  const control = [node(words[2]), node(words[3])] as const;
  const startsOn = /^on$/i.test(words[5]);
  return [{ ...partOf(reading), kind: "switch", control, startsOn, ...reading.switchModel(words[4]) }];
}

function diode(reading: Reading): Element[] {
  expect(reading, "anode cathode model", /^off$/i.test(reading.words[3]) ? 4 : 3);
  const { breakdown, ...model } = reading.diodeModel(reading.words[2]);
  const part = { ...partOf(reading), kind: "diode" } as const;
  if (!breakdown) return [{ ...part, ...model }];
  const reverse = { ...part, ...breakdown, name: `${part.name}.rev`, nodes: part.nodes.toReversed() };
  return [
    { ...part, ...model },
    { ...reverse, off: LIMITS.offOhms },
  ];
}

const READERS: Readonly<Record<string, (reading: Reading) => Element[]>> = {
  r: resistor,
  c: store("capacitor", "c"),
  l: store("inductor", "l"),
  v: source("voltage"),
  i: source("current"),
  e: controlled("voltage", "nodes"),
  g: controlled("current", "nodes"),
  h: controlled("voltage", "element"),
  f: controlled("current", "element"),
  s: voltageSwitch,
  d: diode,
  // ngspice's own two-state diode, sidiode, is a code model.
  a: diode,
};

/** An element, and any others that its parasitics stand for. */
export function readElement(letter: string, reading: Reading): Element[] {
  const { owner, at } = reading.named;
  if (UNSUPPORTED[letter]) refuse(at, `${owner} is ${UNSUPPORTED[letter]}`);
  const read = READERS[letter];
  if (!read) refuse(at, `${quoted(owner)} is no element. Each starts with R, L, C, K, V, I, E, F, G, H, S, D or X`);
  return read(reading);
}
