// `.model` cards, as the two states of a switch or a diode.

import { formatQuantity, log } from "../../core/index.ts";
import { LIMITS } from "../limits.ts";
import { type Diode, listOf, refuse, type Switch } from "./netlist.ts";
import type { NamedValues } from "./values.ts";

export type SwitchModel = Pick<Switch, "on" | "off" | "closesAt" | "opensAt">;
export type DiodeModel = Pick<Diode, "on" | "off" | "forward"> & { readonly breakdown?: Pick<Diode, "on" | "forward"> };
type Note = (text: string) => void;

const USUAL = { on: 10e-3, off: 1e6, threshold: 1.5, forward: 0.7 };
const THERMAL_VOLTS = 0.025865;
/** A junction is replaced by the straight line that meets it at these currents. */
const FIT_AMPS = [0.5, 5];

const ohms = (value: number): string => formatQuantity(value, "Ω", 3);

function resistances(values: NamedValues, usualOn: number, note: Note): Pick<Switch, "on" | "off"> {
  const given = { on: values.atLeastZero("ron", usualOn), off: values.positive("roff", USUAL.off) };
  const [on, off] = [given.on, given.off].map((each) => Math.min(Math.max(each, LIMITS.onOhms), LIMITS.offOhms));
  if (on !== given.on) note(`RON of ${values.owner} is taken as ${ohms(on)}.`);
  if (off !== given.off) note(`ROFF of ${values.owner} is taken as ${ohms(off)}.`);
  return { on, off };
}

function noteUnused(values: NamedValues, note: Note): void {
  const unused = values.unused.filter((name) => !/^(mfg|type|iave|vpk)$/.test(name));
  if (unused.length > 0)
    note(`${values.owner} has two states, so ${listOf(unused).toUpperCase()} of it has no effect.`);
}

export function switchModel(values: NamedValues, note: Note): SwitchModel {
  const [closes, opens] = [values.optional("von"), values.optional("voff")];
  const { on, off } = resistances(values, USUAL.on, note);
  const middle = closes === undefined ? USUAL.threshold : (closes + (opens ?? 0)) / 2;
  const threshold = values.optional("vt") ?? middle;
  const hysteresis = values.optional("vh") ?? 0;
  if (hysteresis < 0 || closes !== undefined)
    note(`${values.owner} switches at once at ${threshold} V, and not smoothly.`);
  noteUnused(values, note);
  const band = Math.max(0, hysteresis);
  const states = closes !== undefined && closes < (opens ?? 0) ? { on: off, off: on } : { on, off };
  return { ...states, closesAt: threshold + band, opensAt: threshold - band };
}

function fitJunction(values: NamedValues, note: Note): Pick<Diode, "on" | "forward"> {
  const [saturation, n, rs] = [values.positive("is", 1e-14), values.positive("n", 1), values.atLeastZero("rs", 0)];
  const [low, high] = FIT_AMPS.map((amps) => n * THERMAL_VOLTS * log(amps / saturation + 1) + rs * amps);
  const on = (high - low) / (FIT_AMPS[1] - FIT_AMPS[0]);
  const forward = low - on * FIT_AMPS[0];
  note(
    `The junction model ${values.owner} is fitted, at 0.5 A and 5 A, by VFWD = ${formatQuantity(forward, "V", 3)} and RON = ${ohms(on)}.`,
  );
  return { on, forward };
}

export function diodeModel(values: NamedValues, note: Note): DiodeModel {
  const isJunction = ["is", "n", "rs"].some((name) => values.has(name)) && !values.has("ron") && !values.has("vfwd");
  const usual = isJunction ? fitJunction(values, note) : USUAL;
  const { on, off } = resistances(values, usual.on, note);
  if (on >= off) refuse(values.at, `RON of ${values.owner} must be less than its ROFF`);
  const forward = values.atLeastZero("vfwd", usual.forward);
  const reverse = values.optional("vrev") ?? values.optional("bv");
  const reverseOn = Math.max(values.atLeastZero("rrev", on), LIMITS.onOhms);
  noteUnused(values, note);
  return { on, off, forward, breakdown: reverse ? { on: reverseOn, forward: Math.abs(reverse) } : undefined };
}
