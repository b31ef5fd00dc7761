// A stage with no chip: its gates follow fixed pulses.

import { SpanStatistics } from "../../analysis/index.ts";
import { readDeck } from "../netlist/cards.ts";
import { Stage, type StageOptions } from "../stage.ts";

/** High from `rises` to `falls` in each `period`, all in cycles at 150 MHz. */
export interface Pulses {
  readonly node: string;
  readonly period: number;
  readonly rises: number;
  readonly falls: number;
}

export const CYCLE = 1 / 150e6;

export function stageOf(text: string, options: StageOptions = {}, files: Record<string, string> = {}): Stage {
  const include = (name: string) => (Object.hasOwn(files, name) ? { name, content: files[name] } : undefined);
  return new Stage(readDeck({ name: "stage.cir", content: text }, include), options);
}

/** Output A high for this share of the period from `start` on, and B for the rest, with dead time. */
export function leg(epwm: number, period: number, duty: number, dead: number = 30, start: number = 0): Pulses[] {
  const middle = start + Math.round(period * duty);
  return [
    { node: `epwm${epwm}a`, period, rises: start + dead, falls: middle },
    { node: `epwm${epwm}b`, period, rises: middle + dead, falls: start + period },
  ];
}

/** `between` is called before each edge, with its time. */
export function drive(
  stage: Stage,
  gates: readonly Pulses[],
  until: number,
  between?: (seconds: number) => void,
): void {
  const edges = gates.flatMap(({ node, period, rises, falls }) => {
    const port = stage.ports.findIndex((each) => each.node === node);
    return Array.from({ length: port < 0 ? 0 : Math.ceil(until / CYCLE / period) }, (_, n) => [
      [(n * period + rises) * CYCLE, port, 1] as const,
      [(n * period + falls) * CYCLE, port, 0] as const,
    ]).flat();
  });
  for (const [time, port, level] of edges.filter(([time]) => time < until).sort((a, b) => a[0] - b[0])) {
    between?.(time);
    stage.drive(time, port, level);
  }
  stage.advance(until);
}

export interface Measured {
  readonly min: number;
  readonly mean: number;
  readonly max: number;
  readonly rms: number;
  readonly last: number;
}

export function measure(
  stage: Stage,
  names: readonly string[],
  from: number,
  to: number,
  gates: readonly Pulses[] = [],
): Measured[] {
  const spans = names.map((name) => new SpanStatistics(name, "", from, to));
  for (const span of spans) stage.quantity(span.name).record(from, to, span);
  drive(stage, gates, to);
  return spans.map((span) => span.summary(to) as Measured);
}
