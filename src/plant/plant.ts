// What a run needs of a plant, whether it is a netlist or an object of the user's own. Times are seconds.

import type { Sensor, Short, WaveformSink } from "../core/index.ts";

export const GATE = /^epwm[1-6][ab]$/;
export const GPIO = /^gpio([1-7]?\d|8[0-7])$/;

/** A pin of the chip that the plant uses, by its node's name: `epwm1a`, `gpio12`. */
export interface Port {
  readonly node: string;
  /** The plant may drive it too. */
  readonly shared: boolean;
}

export interface Quantity {
  readonly unit: string;
  /** For the present or the recent past. At an edge it is the value just before. */
  at(seconds: number): number;
  /** Gives the sink all of a span that is still to come. It comes late, and has all come after `advance`. */
  record(from: number, to: number, sink: WaveformSink): void;
  /** Gives the sink a span of the recent past, unless it is no longer known. */
  replay(from: number, to: number, sink: WaveformSink): boolean;
}

export interface Encoder {
  readonly module: number;
  readonly lines: number;
  /** In radians, and in rpm. */
  angle(seconds: number): number;
  speed(seconds: number): number;
}

/** `offset` + `gain` times a quantity, through one pole at `bandwidth`. */
export interface Sense {
  readonly pin: number;
  readonly of: string;
  readonly gain: number;
  readonly offset: number;
  readonly bandwidth: number | undefined;
}

export interface Plant {
  readonly ports: readonly Port[];
  readonly sensors: readonly Sensor[];
  readonly encoders: readonly Encoder[];
  /** Its named values, as they are at the start. */
  readonly values: readonly { readonly name: string; readonly value: number }[];
  readonly notes: readonly string[];
  /** Throws an `InputError` if there is none of that name. */
  quantity(name: string): Quantity;
  /** What the ADC samples. */
  sample(pin: number, seconds: number): number;
  /** The chip puts a port at 0 or 1, or releases it. Calls come in order of time. */
  drive(seconds: number, port: number, level: 0 | 1 | "z"): void;
  /** Checks a change of a value now, and gives what makes it. Changes are prepared in the order that they will come. */
  prepare(name: string, value: number, time: number): (seconds: number) => void;
  /** No edge can come before this time any more. */
  advance(seconds: number): void;
  /** The shared ports that are high just after this time, and how long they stay so if no edge comes. */
  outlook(seconds: number, levels: Uint8Array): number;
  conducted(names: readonly string[], from: number, to: number): boolean;
  shorts(): Short[];
  portsOf(switches: readonly string[]): string[];
}
