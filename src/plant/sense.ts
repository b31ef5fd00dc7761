// Sensors that are not drawn: a gain, an offset and one pole.

import { InputError, PINS } from "../core/index.ts";
import { keyOf } from "./netlist/netlist.ts";
import type { Circuit } from "./network/circuit.ts";
import { scaled } from "./network/equations.ts";
import type { Sense } from "./plant.ts";
import { meaningOf, readerOf } from "./quantities.ts";
import type { Reader } from "./solver/gauge.ts";
import type { Solver } from "./solver/solver.ts";

export const pinNode = (pin: number): string => `adcin${keyOf(PINS[pin])}`;

const filterName = (pin: number): string => `filter ${pin}`;

/** Adds the pole of a sensor with a bandwidth, as a store whose level is the filtered quantity. */
export function addFilter(circuit: Circuit, { pin, of, bandwidth }: Sense): void {
  const meaning = meaningOf(of, circuit);
  if (bandwidth === undefined) return;
  if ("machine" in meaning)
    throw new InputError(`${of} is not linear in the circuit, so its sensor cannot have a bandwidth`);
  const { equations } = circuit;
  const [level, flow] = [equations.unknown(), equations.unknown()];
  const [owner, name] = [{ name: `the sensor on ${PINS[pin]}` }, filterName(pin)];
  equations.rows.push({
    owner,
    fixed: [
      [flow, 1],
      [level, 1],
    ],
    tuned: scaled(meaning.unknowns ?? [], -1),
    equals: meaning.state,
  });
  equations.stores.push({
    level: { owner, fixed: [[level, 1]] },
    flow: [[flow, 1]],
    size: 1 / (2 * Math.PI * bandwidth),
    parts: [[name, 1]],
  });
  equations.kept.set(name, [[level, 1]]);
}

/** The voltage on the sensor's pin. */
export function senseReader({ pin, of, gain, offset }: Sense, solver: Solver): Reader {
  const { circuit } = solver;
  const unknowns = circuit.equations.kept.get(filterName(pin));
  const quantity = readerOf(unknowns ? { unit: "", unknowns } : meaningOf(of, circuit), solver);
  return { read: (mode, at) => offset + gain * quantity.read(mode, at) };
}
