// The built-in subcircuits DCMOTOR, PMSM and INDUCTION.

import { type Motor, refuse, type Windings } from "./netlist.ts";
import type { NamedValues } from "./values.ts";

const WINDINGS: ReadonlyMap<string, (values: NamedValues) => Windings> = new Map(
  Object.entries<(values: NamedValues) => Windings>({
    dcmotor: (v) => ({ type: "DCMOTOR", r: v.atLeastZero("r"), l: v.positive("l"), k: v.atLeastZero("k") }),
    pmsm: (v) => ({
      ...{ type: "PMSM", pairs: v.whole("pairs"), r: v.atLeastZero("r") },
      ...{ ld: v.positive("ld"), lq: v.positive("lq"), flux: v.atLeastZero("flux") },
    }),
    induction: (v) => ({
      ...{ type: "INDUCTION", pairs: v.whole("pairs"), rs: v.atLeastZero("rs"), rr: v.positive("rr") },
      ...{ lls: v.atLeastZero("lls"), llr: v.atLeastZero("llr"), lm: v.positive("lm") },
    }),
  }),
);

export const RPM = (2 * Math.PI) / 60;

/** Undefined if `type` is no motor. */
export function readMotor(type: string, nodes: readonly string[], values: NamedValues): Motor | undefined {
  const { owner: name, at } = values;
  const windings = WINDINGS.get(type)?.(values);
  if (!windings) return undefined;
  const terminals = windings.type === "DCMOTOR" ? "p n" : "a b c";
  if (nodes.length !== terminals.split(" ").length) refuse(at, `write it as ${name} ${terminals} ${windings.type} ...`);
  if (windings.type === "INDUCTION" && windings.lls + windings.llr === 0)
    refuse(at, `lls or llr of ${name} must be more than zero`);
  const rpm = values.optional("speed");
  const hasEncoder = values.has("lines") ? values.optional("encoder") !== 0 : Boolean(values.optional("encoder"));
  const [lines = 0, index = 0] = [values.optional("lines"), values.optional("index")];
  if (hasEncoder && (lines === 0 || !Number.isInteger(lines)))
    refuse(at, `${name} needs a whole number of lines for its encoder`);
  const encoder = hasEncoder ? { module: values.whole("encoder"), lines, index } : undefined;
  if (encoder && encoder.module > 2) refuse(at, `encoder of ${name} is the eQEP's number, 1 or 2`);
  const shaft = {
    j: rpm === undefined ? values.positive("j") : values.atLeastZero("j", 0),
    b: values.atLeastZero("b", 0),
    load: values.atLeastZero("load", 0),
    speed: rpm === undefined ? undefined : rpm * RPM,
    angle: values.optional("angle") ?? 0,
  };
  return { kind: "motor", name, at, nodes, windings, encoder, ...shaft };
}
