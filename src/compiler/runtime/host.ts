// The running firmware as natives see it.

import type { Site } from "../../core/index.ts";
import type { CpuState } from "../../cpu/index.ts";
import type { Span } from "../program.ts";
import { fit } from "./arithmetic.ts";
import type { Machine } from "./machine.ts";
import type { Host, Scalar, StatusBit, Value } from "./native.ts";

/** Thrown by `exit`, to unwind the firmware's calls. */
export const MAIN_EXITED: Error = new Error("exit was called");

export class FirmwareHost implements Host {
  readonly heap: Span;
  readonly cpu: CpuState;
  private readonly states: Map<unknown, unknown> = new Map();
  private readonly noted: Set<string> = new Set();

  constructor(private readonly machine: Machine) {
    this.heap = machine.program.heap;
    this.cpu = machine.target.cpu;
  }

  load<S extends Scalar>(scalar: S, address: number): Value<S> {
    return this.machine.memory[`load_${scalar as Scalar}`](address, 0) as Value<S>;
  }

  store<S extends Scalar>(scalar: S, address: number, value: Value<S>): void {
    const store = this.machine.memory[`store_${scalar as Scalar}`] as (
      address: number,
      value: Value,
      site: Site,
    ) => Value;
    store(address, fit(value, scalar), 0);
  }

  spend(cycles: number): void {
    this.machine.clock.spend(Math.ceil(cycles));
  }

  setStatus(bit: StatusBit, on: boolean): void {
    // Only INTM decides anything by its timing.
    if (bit === "intm") this.machine.clock.sync();
    this.cpu[bit] = on;
    if (bit === "intm") this.machine.clock.resume();
  }

  calibrateAdc(): void {
    const { clock, target } = this.machine;
    clock.sync();
    clock.disturbed = true;
    target.calibrateAdc();
    clock.resume();
  }

  print(text: string): void {
    this.machine.target.events.chip.output.emit({ time: this.seconds, text });
  }

  note(kind: "stub" | "ignored" | "undefined", subject: string, detail: string): void {
    const { site } = this.cpu;
    const key = `${site}:${subject}`;
    if (this.noted.has(key)) return;
    this.noted.add(key);
    this.machine.target.events.chip.notModelled.emit({ time: this.seconds, kind, subject, detail, site });
  }

  state<T>(create: (host: Host) => T): T {
    this.machine.clock.disturbed = true;
    if (!this.states.has(create)) this.states.set(create, create(this));
    return this.states.get(create) as T;
  }

  exit(): never {
    this.machine.clock.sync();
    throw MAIN_EXITED;
  }

  fault(message: string): never {
    return this.machine.fault(message);
  }

  get seconds(): number {
    // What depends on the time, or is stamped with it, does not repeat.
    this.machine.clock.disturbed = true;
    return this.machine.target.timebase.seconds(this.machine.clock.now);
  }
}
