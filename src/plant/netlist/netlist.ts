// A netlist once it is read: no subcircuits, no parameters, only numbers. Node names are in lower case.

import { InputError } from "../../core/index.ts";

export const GROUND = "0";

export interface Origin {
  readonly file: string;
  readonly line: number;
}

export function refuse({ file, line }: Origin, reason: string): never {
  throw new InputError(reason, file, line);
}

interface Part<Kind extends string> {
  readonly kind: Kind;
  /** As it was written, after those of the subcircuits around it: `X2.R1`. */
  readonly name: string;
  readonly at: Origin;
  /** Those that carry its current, which flows into the first. */
  readonly nodes: readonly string[];
}

export interface Resistor extends Part<"resistor"> {
  readonly ohms: number;
}

export interface Store extends Part<"capacitor" | "inductor"> {
  /** Farads or henries. */
  readonly size: number;
  readonly series: number;
  readonly initial: number | undefined;
}

export interface Sine {
  readonly shape: "sine";
  readonly offset: number;
  readonly peak: number;
  readonly frequency: number;
  readonly delay: number;
  readonly damping: number;
  /** In turns. */
  readonly phase: number;
  readonly cycles: number;
}

/** Straight lines between points, after a delay. Those from `repeatFrom` on come `repeats` times in all. */
export interface Lines {
  readonly shape: "lines";
  readonly times: readonly number[];
  readonly values: readonly number[];
  readonly delay: number;
  readonly repeatFrom: number;
  readonly repeats: number;
}

export type Shape = { readonly shape: "dc"; readonly value: number } | Sine | Lines;

export interface Source extends Part<"voltage" | "current"> {
  readonly shape: Shape;
  readonly series: number;
}

/** E and G have two nodes as their control, and F and H an element. */
export interface Controlled extends Part<"controlled"> {
  readonly output: "voltage" | "current";
  readonly control: readonly [string, string] | string;
  readonly gain: number;
}

export interface Switch extends Part<"switch"> {
  readonly control: readonly [string, string];
  readonly on: number;
  readonly off: number;
  /** It closes above the first and opens below the second. */
  readonly closesAt: number;
  readonly opensAt: number;
  readonly startsOn: boolean;
}

export interface Diode extends Part<"diode"> {
  readonly on: number;
  readonly off: number;
  readonly forward: number;
}

export type Windings =
  | { readonly type: "DCMOTOR"; readonly r: number; readonly l: number; readonly k: number }
  | {
      readonly type: "PMSM";
      readonly pairs: number;
      readonly r: number;
      readonly ld: number;
      readonly lq: number;
      readonly flux: number;
    }
  | {
      readonly type: "INDUCTION";
      readonly pairs: number;
      readonly rs: number;
      readonly rr: number;
      readonly lls: number;
      readonly llr: number;
      readonly lm: number;
    };

export interface Motor extends Part<"motor"> {
  readonly windings: Windings;
  readonly j: number;
  readonly b: number;
  readonly load: number;
  /** In rad/s, if the shaft is held. */
  readonly speed: number | undefined;
  readonly angle: number;
  /** With negative `lines` it counts down going forward. `index` is the angle of its index pulse. */
  readonly encoder: { readonly module: number; readonly lines: number; readonly index: number } | undefined;
}

export type Element = Resistor | Store | Source | Controlled | Switch | Diode | Motor;

export interface Coupling {
  readonly name: string;
  readonly at: Origin;
  readonly inductors: readonly string[];
  readonly k: number;
}

export interface Netlist {
  readonly file: string;
  readonly elements: readonly Element[];
  readonly couplings: readonly Coupling[];
  /** The node that each subcircuit's port is joined to: `x2.out`. */
  readonly ports: ReadonlyMap<string, string>;
  /** From `.ic`, by node and by inductor. */
  readonly initialVolts: ReadonlyMap<string, number>;
  readonly initialAmps: ReadonlyMap<string, number>;
  /** The `.param`s outside any subcircuit. */
  readonly values: readonly { readonly name: string; readonly value: number }[];
  readonly notes: readonly string[];
}

export const keyOf = (name: string): string => name.toLowerCase();

/** The nodes whose voltage an element reads, and takes no current from. */
export function controlNodes(element: Element): readonly string[] {
  return "control" in element && typeof element.control !== "string" ? element.control : [];
}

/** A source of 0 V, which SPICE has for measuring a current. */
export function isAmmeter(element: Element): boolean {
  return element.kind === "voltage" && element.shape.shape === "dc" && element.shape.value === 0;
}

const LONGEST_LIST = 12;

export function listOf(names: readonly string[]): string {
  const shown = names.length > LONGEST_LIST ? [...names.slice(0, LONGEST_LIST), "more"] : names;
  return shown.length < 2 ? shown.join("") : `${shown.slice(0, -1).join(", ")} and ${shown.at(-1)}`;
}

/** Users' text, cut to a length that suits a message. */
export const quoted = (text: string): string => `"${text.length > 40 ? `${text.slice(0, 40)}...` : text}"`;
