// Finds the switches that short a source or a capacitor, and keeps count of when they do.

import type { Short } from "../core/index.ts";
import { type Element, isAmmeter, keyOf } from "./netlist/netlist.ts";
import { TICKS_PER_SECOND } from "./network/time.ts";
import type { Gauge } from "./solver/gauge.ts";
import type { Mode } from "./solver/modes.ts";
import type { Solver } from "./solver/solver.ts";
import { LENGTH } from "./solver/tape.ts";

/**
 * What else a loop may hold and still be a short. Two switches in a row are a leg, which has the supply's resistance
 * and its wiring. With anything between them, or with one switch, that could be the load, so less is allowed.
 */
const LEG = { ohms: 1, henries: 200e-9 };
const OTHER_OHMS = 0.15;
/** A smaller capacitor is a snubber or the switch's own, and is meant to be shorted. */
const LEAST_FARADS = 100e-9;
const LEAST_VOLTS = 0.5;
const MOST_STEPS = 5000;

/** An element, and 1 if the loop enters it by its first node. */
type Passage = readonly [Element, 1 | -1];

interface Loop {
  readonly record: { -readonly [Key in keyof Short]: Short[Key] };
  readonly sources: readonly Gauge[];
  readonly current: Gauge;
}

const isSource = (each: Element): boolean => (each.kind === "voltage" && !isAmmeter(each)) || each.kind === "capacitor";
const ohmsOf = (each: Element): number =>
  each.kind === "resistor" ? Math.abs(each.ohms) : "series" in each ? each.series : 0;

function isShort(loop: readonly Element[]): boolean {
  const solid = loop.filter((each) => !isAmmeter(each));
  const isLeg = solid.some(({ kind }, i) => kind === "switch" && solid.at(i - 1)?.kind === "switch");
  if (isLeg || !loop.some(isSource)) return loop.some(isSource);
  const ohms = loop.reduce((sum, each) => sum + (each.kind === "switch" ? each.on : ohmsOf(each)), 0);
  return ohms <= OTHER_OHMS && !loop.some(({ kind }) => kind === "inductor");
}

/** The loops through these switches that have next to no impedance. */
function loopsThrough(on: readonly Element[], elements: readonly Element[]): Passage[][] {
  const conducts = (each: Element): boolean =>
    each.kind === "inductor"
      ? each.size <= LEG.henries
      : each.kind === "capacitor"
        ? each.size >= LEAST_FARADS
        : /^(resistor|voltage)$/.test(each.kind);
  const passive = elements.filter(conducts);
  const loops: Passage[][] = [];
  let steps = 0;
  for (const [index, first] of on.entries()) {
    const usable = [...on.slice(index + 1), ...passive];
    const extend = (path: Passage[], nodes: string[], ohms: number): void => {
      const node = nodes.at(-1) as string;
      if (ohms > LEG.ohms || ++steps > MOST_STEPS) return;
      if (node === first.nodes[0]) return void (isShort(path.map(([each]) => each)) && loops.push(path));
      for (const each of usable) {
        const end = each.nodes.indexOf(node);
        if (end >= 0 && !nodes.includes(each.nodes[1 - end]))
          extend([...path, [each, end === 0 ? 1 : -1]], [...nodes, each.nodes[1 - end]], ohms + ohmsOf(each));
      }
    };
    extend([[first, 1]], [first.nodes[1]], 0);
  }
  // A supply is named before the capacitors across it.
  const rank = (loop: Passage[]): number => loop.length + (loop.some(([{ kind }]) => kind === "capacitor") ? 100 : 0);
  return loops.sort((a, b) => rank(a) - rank(b));
}

export class Shorts {
  private readonly records: Map<string, Loop["record"]> = new Map();
  /** When each was last seen to end, and when that stretch of it began. */
  private readonly spells: Map<Loop["record"], { from: number; to: number }> = new Map();
  private readonly loops: WeakMap<Mode, readonly Loop[]> = new WeakMap();

  get found(): Short[] {
    return [...this.records.values()].filter(({ count }) => count > 0).map((record) => ({ ...record }));
  }

  /** Looks at the tape between two times, in ticks. */
  look(solver: Solver, from: number, to: number): void {
    const { tape } = solver;
    let mode: Mode | undefined;
    let loops: readonly Loop[] = [];
    for (let slot = tape.slotBefore(from); slot < tape.head && tape.timeOf(slot) < to; slot++) {
      if (tape.data[tape.at(slot) + LENGTH] === 0) continue;
      if (tape.modeOf(slot) !== mode) {
        mode = tape.modeOf(slot);
        loops = this.loops.get(mode) ?? this.loopsIn(solver, mode);
      }
      if (loops.length === 0) continue;
      const [start, end] = [Math.max(from, tape.timeOf(slot)), Math.min(to, tape.timeOf(slot + 1))];
      if (end > start) for (const loop of loops) this.judge(loop, mode, tape.at(slot), start, end);
    }
  }

  private judge({ record, sources, current }: Loop, mode: Mode, at: number, from: number, to: number): void {
    const last = this.spells.get(record);
    const spell = last && last.to >= from ? last : { from, to };
    if (spell !== last) {
      // A switch that joins two sources, or charges a capacitor from one, shorts neither.
      const volts = sources.map((source) => source.read(mode, at));
      const total = volts.reduce((sum, each) => sum + each, 0);
      if (Math.abs(total) < LEAST_VOLTS || volts.some((each) => each / total < 0.1)) return;
      if (record.count++ === 0) record.time = from / TICKS_PER_SECOND;
      this.spells.set(record, spell);
    }
    spell.to = to;
    record.longest = Math.max(record.longest, (to - spell.from) / TICKS_PER_SECOND);
    record.amps = Math.max(record.amps, Math.abs(current.read(mode, at)));
  }

  private loopsIn(solver: Solver, mode: Mode): readonly Loop[] {
    const { netlist, toggles, equations, currents } = solver.circuit;
    const closed = toggles
      .filter(({ kind }, i) => kind === "switch" && solver.modes.isOn(mode, i))
      .map(({ owner }) => owner);
    const on = netlist.elements.filter((each) => each.kind === "switch" && each.on < each.off && closed.includes(each));
    const loops = loopsThrough(on, netlist.elements).map((path): Loop => {
      const names = (wanted: (each: Element) => boolean): string[] =>
        path.flatMap(([each]) => (wanted(each) ? [each.name] : [])).sort();
      const switches = names(({ kind }) => kind === "switch");
      const record = this.records.get(switches.join()) ?? {
        switches,
        across: names(isSource),
        time: 0,
        count: 0,
        longest: 0,
        amps: 0,
      };
      this.records.set(switches.join(), record);
      const sources = path
        .filter(([each]) => isSource(each))
        .map(([each, sign]) => {
          const [plus, minus] = sign > 0 ? each.nodes : each.nodes.toReversed();
          const drop = (currents.get(keyOf(each.name)) ?? []).map(
            ([index, weight]) => [index, -sign * weight * ohmsOf(each)] as const,
          );
          return solver.gauge({ unknowns: [...equations.voltage(plus, minus), ...drop] });
        });
      return { record, sources, current: solver.gauge({ unknowns: currents.get(keyOf(path[0][0].name)) }) };
    });
    this.loops.set(mode, loops);
    return loops;
  }
}
