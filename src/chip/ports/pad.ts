// One line of a peripheral, between the peripheral and the GPIO multiplexer.

import { NEVER } from "../../core/index.ts";
import type { Context } from "../context.ts";
import { type Bit, Follower, RELEASED, type Waveform } from "./waveform.ts";

/** What the multiplexer has made of a pad. */
export interface Route {
  /** Those that have this function. */
  readonly pins: readonly number[];
  /** Exactly one pin has this function. Otherwise the input reads 1 (SPRUFB0D, Table 46). */
  readonly connected: boolean;
  /** A wire or a signal is on that pin, so the pad's `device` is not alone there. */
  readonly wired: boolean;
  /** The cycles that a level must last to pass the pin's qualifier. */
  readonly shortestPulse: number;
}

export interface PadWires {
  /** The level on a pin may have changed. */
  update(pin: number): void;
  /** The pad has begun or ceased to listen. */
  rewire(): void;
}

export class Pad {
  /** The peripheral's output. */
  driver: Waveform = RELEASED;
  /** What the board has on the pin: a terminal, an SPI slave or an encoder. */
  device: Waveform = RELEASED;
  /** Told of each edge of `input`, and of each change to `route`. */
  changed: () => void = () => {};
  /** It is kept up to date only while the pad listens. */
  input: Bit = 1;
  listening: boolean = false;
  route: Route = { pins: [], connected: false, wired: false, shortestPulse: 0 };
  private followed: boolean = false;
  private shown: Bit = 1;
  private readonly follower: Follower;

  constructor(
    private readonly context: Context,
    readonly name: string,
    /** A pin that can carry it. */
    readonly usual: readonly [pin: number, multiplexer: number],
    private readonly wires: PadWires,
  ) {
    const { signal } = context.events.ports;
    const look = (): void => {
      if (this.followed) for (const pin of this.route.pins) wires.update(pin);
      if (signal.heard) this.show();
    };
    this.follower = new Follower(context.scheduler, this, () => this.followed || signal.heard, look);
  }

  /** Whether the device is what the peripheral hears, so that the two need not go through the pin. */
  get hearsDevice(): boolean {
    return this.route.connected && !this.route.wired;
  }

  /** Whether edges are still to come that something waits for. */
  get canAct(): boolean {
    return this.followed && this.nextEdge() !== NEVER;
  }

  level(): Bit | "z" {
    return this.driver.level();
  }

  nextEdge(): number {
    return Math.min(this.driver.nextEdge(), this.route.pins.length > 0 ? this.device.nextEdge() : NEVER);
  }

  /** For the peripheral: the driver or the device has changed course. */
  refresh(): void {
    this.follower.refresh();
  }

  /** For the peripheral: asks for the edges of `input`. */
  listen(on: boolean): void {
    if (on === this.listening) return;
    this.listening = on;
    this.wires.rewire();
  }

  /** For the pins: has each edge of the driver and the device reported as it happens. */
  follow(on: boolean): void {
    if (on === this.followed) return;
    this.followed = on;
    this.refresh();
  }

  /** For the pins. `level` is what it finds on a new pin. */
  reroute(route: Route, level: Bit): void {
    const { pins, wired, shortestPulse } = this.route;
    const samePins = pins.length === route.pins.length && pins.every((pin, i) => pin === route.pins[i]);
    if (samePins && wired === route.wired && shortestPulse === route.shortestPulse) return;
    this.route = route;
    if (!samePins) this.input = level;
    this.changed();
    this.refresh();
  }

  /** For the pins: the qualified level of its pin. */
  hear(level: Bit): void {
    if (!this.route.connected || level === this.input) return;
    this.input = level;
    if (this.listening) this.changed();
    if (this.context.events.ports.signal.heard) this.show();
  }

  private show(): void {
    const driven = this.driver.level();
    const outside = driven === "z" && this.hearsDevice ? this.device.level() : driven;
    const value = outside === "z" ? this.input : outside;
    if (value === this.shown) return;
    this.shown = value;
    this.context.events.ports.signal.emit({ time: this.context.seconds, name: this.name, value });
  }
}
