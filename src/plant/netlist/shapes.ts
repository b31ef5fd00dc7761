// What follows the nodes of a V or I card: DC, SIN, PULSE or PWL.

import { NEVER } from "../../core/index.ts";
import { type Lines, quoted, refuse, type Shape } from "./netlist.ts";
import type { NamedValues } from "./values.ts";

const KEYWORD = /^(dc|ac|sine?|pulse|pwl|exp|sffm|am|trnoise|trrandom)$/i;
/** A shorter period would need steps below the solver's grid. */
const SHORTEST_PERIOD = 1e-9;

function sine(numbers: readonly number[], { owner, at }: NamedValues): Shape {
  const [offset, peak, frequency, delay = 0, damping = 0, degrees = 0, cycles = 0] = numbers;
  if (numbers.length < 3 || numbers.length > 7)
    refuse(at, `write the SIN of ${owner} as SIN(offset peak frequency [delay damping phase])`);
  if (frequency < 0 || frequency * SHORTEST_PERIOD > 1 || delay < 0 || cycles < 0)
    refuse(at, `the SIN of ${owner} needs a frequency of 0 to 1 GHz, and no negative delay`);
  return { shape: "sine", offset, peak, frequency, delay, damping, phase: degrees / 360, cycles: cycles || NEVER };
}

function pulse(numbers: readonly number[], { owner, at }: NamedValues): Lines {
  const [low, high, delay = 0, rise = 0, fall = 0, given, period = 0, count = 0] = numbers;
  if (numbers.length < 2 || numbers.length > 8)
    refuse(at, `write the PULSE of ${owner} as PULSE(from to [delay rise fall width period])`);
  if (numbers.slice(3).some((time) => time < 0)) refuse(at, `the PULSE of ${owner} has a negative time`);
  const once = { shape: "lines", delay, repeatFrom: 0, repeats: 1 } as const;
  if (given === undefined) return { ...once, times: [0, rise], values: [low, high] };
  const times = [0, rise, rise + given, rise + given + fall];
  const values = [low, high, high, low];
  if (period === 0) return { ...once, times, values };
  if (period < times[3] * (1 - 1e-9)) refuse(at, `the PULSE of ${owner} is longer than its period`);
  return { ...once, times: [...times, Math.max(period, times[3])], values: [...values, low], repeats: count || NEVER };
}

function points(numbers: readonly number[], named: NamedValues): Lines {
  const { owner, at } = named;
  if (numbers.length < 2 || numbers.length % 2 !== 0)
    refuse(at, `the PWL of ${owner} needs pairs of a time and a value`);
  const [times, values] = [0, 1].map((odd) => numbers.filter((_, i) => i % 2 === odd));
  const back = times.findIndex((time, i) => time < (times[i - 1] ?? 0));
  if (back >= 0) refuse(at, `the times in the PWL of ${owner} go back at ${times[back]} s`);
  const repeat = named.optional("r") ?? -1;
  const repeatFrom = Math.max(0, times.indexOf(repeat));
  if (repeat > 0 && !times.includes(repeat)) refuse(at, `r of ${owner} must be one of its times`);
  return {
    shape: "lines",
    times,
    values,
    delay: named.atLeastZero("td", 0),
    repeatFrom,
    repeats: repeat < 0 ? 1 : NEVER,
  };
}

export function readShape(words: readonly string[], named: NamedValues, number: (text: string) => number): Shape {
  const { owner, at } = named;
  const groups = new Map<string, number[]>();
  let group: number[] = [];
  groups.set("dc", group);
  for (const word of words) {
    if (KEYWORD.test(word)) {
      group = [];
      groups.set(word.toLowerCase().replace("sine", "sin"), group);
    } else {
      // LTspice counts a PWL time that starts with + from the one before.
      const isRelative = group === groups.get("pwl") && group.length % 2 === 0 && word.startsWith("+");
      group.push(number(word) + (isRelative ? (group.at(-2) ?? 0) : 0));
    }
  }
  const [value = named.optional("dc") ?? 0, extra] = groups.get("dc") ?? [];
  named.optional("ac");
  if (extra !== undefined) refuse(at, `${owner} has two values: ${value} and ${extra}`);
  const kinds = [...groups.keys()].filter((kind) => kind !== "dc" && kind !== "ac");
  if (kinds.length === 0) return { shape: "dc", value };
  const read = { sin: sine, pulse, pwl: points }[kinds[0]];
  if (!read || kinds.length > 1)
    refuse(at, `a source is one of DC, SIN, PULSE and PWL, and not ${quoted(kinds.join(" ").toUpperCase())}`);
  const shape = read(groups.get(kinds[0]) ?? [], named);
  if (shape.shape === "lines" && shape.repeats > 1) {
    const period = (shape.times.at(-1) as number) - shape.times[shape.repeatFrom];
    if (period < SHORTEST_PERIOD) refuse(at, `${owner} repeats in less than 1 ns`);
  }
  return shape;
}
