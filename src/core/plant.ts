// What the rest of a run may know of a plant: the circuit or motor that the firmware drives. Times are seconds.

import type { Channel } from "./channel.ts";

/** Takes a waveform piece by piece, in order. */
export interface WaveformSink {
  /** Between its start, middle and end, a piece is smooth. */
  add(time: number, length: number, start: number, middle: number, end: number): void;
  /** For a sink that wants the peaks inside a piece: it is told of each that may lie beyond those it has. */
  readonly peaks?: { min: number; max: number };
}

/** An ADC pin that the plant drives, at `offset` + `gain` times a quantity. That is the pin itself if no more is known. */
export interface Sensor {
  readonly pin: number;
  readonly of: string;
  readonly unit: string;
  readonly gain: number;
  readonly offset: number;
  /** The time constant of its filter. */
  readonly lag: number;
  /** If it measures a current that only these switches, and the diodes beside them, can carry. */
  readonly shunt?: { readonly name: string; readonly switches: readonly string[]; readonly diodes: readonly string[] };
}

/** Switches that, while on together, short a source or a capacitor. */
export interface Short {
  readonly switches: readonly string[];
  readonly across: readonly string[];
  readonly time: number;
  readonly count: number;
  readonly longest: number;
  readonly amps: number;
}

export interface GateEdge {
  time: number;
  /** `ePWM1A` or `GPIO32`. */
  output: string;
  rising: boolean;
}

/** It answers for the present and the recent past. */
export interface PlantView {
  readonly sensors: readonly Sensor[];
  readonly edge: Channel<GateEdge>;
  volts(pin: number, seconds: number): number;
  /** Returns false, and gives nothing, if that span is no longer known. */
  replay(pin: number, from: number, to: number, sink: WaveformSink): boolean;
  /** Whether any of these switches or diodes was on at any time in the span. */
  conducted(names: readonly string[], from: number, to: number): boolean;
  shorts(): readonly Short[];
  /** The chip's outputs that control these switches. */
  outputsOf(switches: readonly string[]): string[];
}

/** A plant of the user's own, for the library. Give each run a new one. */
export interface PlantModel {
  /** The chip's outputs that it takes: `epwm1a` to `epwm6b`, and `gpio0` to `gpio87`. */
  readonly gates: readonly string[];
  /** The longest that one `advance` may be; 1 µs unless given. It also ends at each edge and each sampling instant. */
  readonly step?: number;
  /** Moves on by this many seconds, with each gate steady at 0 or 1. */
  advance(seconds: number, gates: Readonly<Record<string, number>>): void;
  /** Read after each `advance`. `adcina0` to `adcinb7` and `gpio0` to `gpio87` are volts on those pins; any can be probed. */
  readonly outputs: Readonly<Record<string, () => number>>;
  /** Encoders on the eQEPs. `angle` names the output that has the shaft's, in radians. */
  readonly encoders?: readonly { readonly module: 1 | 2; readonly lines: number; readonly angle: string }[];
  /** Takes `values` and `params`. */
  set?(name: string, value: number): void;
}
