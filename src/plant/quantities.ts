// The names of a circuit's quantities: `v(out)`, `i(L1)`, `speed(X1)`.

import { InputError } from "../core/index.ts";
import { RPM } from "./netlist/motors.ts";
import { GROUND, keyOf, listOf, quoted } from "./netlist/netlist.ts";
import type { Circuit } from "./network/circuit.ts";
import type { Linear, Reader } from "./solver/gauge.ts";
import type { Solver } from "./solver/solver.ts";

export type Meaning = { readonly unit: string } & (
  | Linear
  | { readonly machine: number; readonly part: "d" | "q" | "torque" }
);

const FORMS = "v(node), v(a,b), i(element), and for a motor speed, angle, torque, ia, ib, ic, id and iq";

/** The one spelling of a name. */
export const quantityKey = (name: string): string => keyOf(name).replace(/\s/g, "");

export function meaningOf(name: string, circuit: Circuit): Meaning {
  const { equations, currents, machines, netlist } = circuit;
  const [, kind, first, second] = /^([a-z]+)\(([^(),]+)(?:,([^(),]+))?\)$/.exec(quantityKey(name)) ?? [];
  if (kind === "v") {
    const nodes = [first, second ?? GROUND].map((node) =>
      node === "gnd" ? GROUND : (netlist.ports.get(node) ?? node),
    );
    const unknown = nodes.find((node) => node !== GROUND && !equations.nodes.has(node));
    if (unknown)
      throw new InputError(`there is no node ${quoted(unknown)}. There are ${listOf([...equations.nodes.keys()])}`);
    return { unit: "V", unknowns: equations.voltage(nodes[0], nodes[1]) };
  }
  if (second !== undefined || !/^(i[abcdq]?|speed|angle|torque)$/.test(kind ?? ""))
    throw new InputError(`${quoted(name)} is no quantity. They are ${FORMS}`);
  if (kind === "i") {
    const unknowns = currents.get(first);
    if (unknowns) return { unit: "A", unknowns };
    throw new InputError(
      `there is no element ${quoted(first)}. There are ${listOf(netlist.elements.map((each) => each.name))}`,
    );
  }

  const index = machines.findIndex(({ motor }) => keyOf(motor.name) === first);
  const names = machines.map(({ motor }) => motor.name);
  if (index < 0) throw new InputError(`there is no motor ${quoted(first)}. The plant has ${listOf(names) || "none"}`);
  const { speed, angle, terminals } = machines[index];
  if (kind === "speed") return { unit: "rpm", state: [[speed, 1 / RPM]] };
  if (kind === "angle") return { unit: "rad", state: [[angle, 1]] };
  if (kind === "torque") return { unit: "N m", machine: index, part: "torque" };
  if (terminals.length < 3 && kind !== "ia")
    throw new InputError(`${names[index]} is a DC motor, whose current is i(${names[index]})`);
  if (kind === "id" || kind === "iq") return { unit: "A", machine: index, part: kind === "id" ? "d" : "q" };
  return { unit: "A", unknowns: terminals["abc".indexOf(kind[1])] };
}

export function readerOf(meaning: Meaning, solver: Solver): Reader {
  if (!("machine" in meaning)) return solver.gauge(meaning);
  const [motion, { part }] = [solver.motions[meaning.machine], meaning];
  return {
    read(mode, at) {
      motion.look(mode, at);
      return motion[part];
    },
  };
}
