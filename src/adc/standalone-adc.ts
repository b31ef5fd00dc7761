// The module alone, with a clock of its own, for any test bench or emulator.

import {
  AdcEvents,
  type AdcSettings,
  Channel,
  formatHex,
  formatQuantity,
  InputError,
  PINS,
  parsePin,
  Scheduler,
  type SequencerNumber,
  type SourceImpedance,
  Timebase,
  type TriggerSource,
  type Voltage,
} from "../core/index.ts";
import { steady } from "./analog/analog-core.ts";
import { type ConverterErrors, checkRange } from "./analog/chips.ts";
import type { ConverterOptions } from "./analog/converter.ts";
import { prescale } from "./clock-prescaler.ts";
import { AdcModule, type LowPowerMode } from "./on-chip-adc.ts";
import { ADC_BASE, FRAME_WORDS, MIRROR_BASE } from "./registers.ts";
import type { TriggerLine } from "./sequencer/input-triggers.ts";

/** Volts, or volts as a function of the time in seconds. */
export type AdcInput = number | Voltage;

/** Ohms (`Infinity` for an open pin), or ohms with the farads of a capacitor at the pin. */
export type AdcSource = number | { readonly resistance: number; readonly capacitance?: number };

export interface AdcOptions extends ConverterOptions {
  /** In hertz; 25 MHz unless given. */
  readonly hspclk?: number;
  /** Time moves in cycles of this clock. Unless given, the fastest up to 150 MHz that HISPCP divides to `hspclk`. */
  readonly sysclk?: number;
  /** By pin name. Pin n without one sits at 0.75 V + n x 0.1 V. */
  readonly inputs?: Readonly<Record<string, AdcInput>>;
  /** By pin name. Each turns on the datasheet's input circuit for its pin. */
  readonly sources?: Readonly<Record<string, AdcSource>>;
}

/** A pulse on SEQ1INT or SEQ2INT. ADCINT pulses with both. */
export interface AdcInterrupt {
  readonly time: number;
  readonly sequencer: SequencerNumber;
  /** The DMA's ADCSYNC signal came with it. */
  readonly sync: boolean;
}

const OPTIONS: readonly string[] = [
  "hspclk",
  "sysclk",
  "inputs",
  "sources",
  "chip",
  "seed",
  "errors",
  "temperature",
  "adclo",
  "adcrefin",
] satisfies (keyof AdcOptions)[];
const CLOCK_RANGE = { unit: "Hz", min: 1e3, max: 1e9 };
const FASTEST_SYSCLK = 150e6;
const HISPCP_VALUES = [7, 6, 5, 4, 3, 2, 1, 0];
const LOW_POWER_MODES: readonly LowPowerMode[] = ["run", "standby", "halt"];
const SOURCE_OF_LINE = new Map<TriggerLine, TriggerSource>([
  ["soca", "epwm1.soca"],
  ["socb", "epwm1.socb"],
  ["external", "external"],
]);

function chooseHispcp(hspclk: number, sysclk: number | undefined): number {
  checkRange("hspclk", hspclk, CLOCK_RANGE);
  if (sysclk === undefined) return HISPCP_VALUES.find((value) => hspclk * prescale(value) <= FASTEST_SYSCLK) ?? 0;
  checkRange("sysclk", sysclk, CLOCK_RANGE);
  const hispcp = HISPCP_VALUES.find((value) => Math.abs((hspclk * prescale(value)) / sysclk - 1) < 1e-9);
  if (hispcp !== undefined) return hispcp;
  const [from, to] = [formatQuantity(sysclk, "Hz"), formatQuantity(hspclk, "Hz")];
  throw new InputError(`HISPCP cannot make ${to} from ${from}: it divides by 1, or by an even number up to 14`);
}

function voltageOf(pin: string, input: AdcInput): Voltage {
  if (typeof input !== "function") {
    if (Number.isFinite(input)) return steady(input);
    throw new InputError(`the input of ${pin} must be a number of volts or a function of time, not ${String(input)}`);
  }
  return (seconds) => {
    const volts = input(seconds);
    if (Number.isFinite(volts)) return volts;
    throw new InputError(`the input of ${pin} gave ${String(volts)} at ${seconds} s; it must give a number of volts`);
  };
}

function impedanceOf(source: AdcSource): SourceImpedance {
  if (typeof source !== "object" || source === null) return { resistance: source, capacitance: 0 };
  return { resistance: source.resistance, capacitance: source.capacitance ?? 0 };
}

function byChannel<T, U>(byName: Readonly<Record<string, T>>, convert: (value: T, pin: string) => U): U[] {
  const channels: U[] = [];
  for (const [name, value] of Object.entries(byName)) {
    const channel = parsePin(name);
    if (channel in channels) throw new InputError(`pin ${PINS[channel]} is given twice`);
    channels[channel] = convert(value, PINS[channel]);
  }
  return channels;
}

function checkAddress(address: number): void {
  const within = (base: number): boolean => address >= base && address < base + FRAME_WORDS;
  if (Number.isInteger(address) && (within(ADC_BASE) || within(MIRROR_BASE))) return;
  const given = Number.isInteger(address) && address >= 0 ? formatHex(address) : String(address);
  throw new InputError(
    `${given} is not an ADC address: the registers are at 0x7100-0x711F, the mirror at 0x0B00-0x0B0F`,
  );
}

/** It starts clocked and calibrated, with the analog core off. Only `advance` takes time. */
export class Adc {
  /** These listeners may read the ADC, but not change it: some hear of things after they happened. */
  readonly events: AdcEvents = new AdcEvents();
  /** These listeners are handlers. They run at the moment of the pulse, and may read and write. */
  readonly interrupts: Channel<AdcInterrupt> = new Channel();
  private readonly scheduler: Scheduler = new Scheduler();
  private readonly timebase: Timebase;
  private readonly module: AdcModule;
  /** The part of a cycle that `advance` has yet to use, so that small steps add up. */
  private fraction: number = 0;
  private caller: "user" | "handler" | "listener" = "user";

  constructor(options: AdcOptions = {}) {
    const unknown = Object.keys(options).find((name) => !OPTIONS.includes(name));
    if (unknown !== undefined) throw new InputError(`unknown option "${unknown}": use ${OPTIONS.join(", ")}`);
    const { hspclk = 25e6, sysclk, inputs = {}, sources = {}, ...converter } = options;
    const hispcp = chooseHispcp(hspclk, sysclk);
    this.timebase = new Timebase(sysclk ?? hspclk * prescale(hispcp));
    this.module = new AdcModule({
      scheduler: this.scheduler,
      timebase: this.timebase,
      events: this.events,
      interrupt: (sequencer, sync) =>
        this.as("handler", () => this.interrupts.emit({ time: this.time, sequencer, sync })),
      analog: {
        ...converter,
        inputs: byChannel(inputs, (input, pin) => voltageOf(pin, input)),
        sources: byChannel(sources, impedanceOf),
      },
    });
    this.module.setClocks(hispcp);
    this.module.setClocked(true);
  }

  /** Seconds since it was made. */
  get time(): number {
    return this.timebase.seconds(this.scheduler.now);
  }

  get settings(): AdcSettings {
    return this.module.settings;
  }

  /** Those of the chip that was drawn. */
  get errors(): ConverterErrors {
    return this.module.errors;
  }

  read(address: number): number {
    checkAddress(address);
    return this.module.read(address);
  }

  /** Returns false if the write was dropped: with the clock off, or in the two ADC clocks of a module reset. */
  write(address: number, value: number): boolean {
    checkAddress(address);
    if (!Number.isInteger(value) || value < -0x8000 || value > 0xffff) {
      throw new InputError(`cannot write ${String(value)} to ${formatHex(address)}: registers take 16-bit integers`);
    }
    const taken = this.module.refusal() === undefined;
    this.change(() => this.module.write(address, value & 0xffff));
    return taken;
  }

  advance(seconds: number): void {
    if (this.caller !== "user") throw new InputError("a listener cannot advance the time");
    const { scheduler } = this;
    const cycles = this.fraction + seconds * this.timebase.hertz;
    if (typeof seconds !== "number" || !(seconds >= 0 && scheduler.now + cycles <= Number.MAX_SAFE_INTEGER)) {
      throw new InputError(`cannot advance by ${String(seconds)}: give a number of seconds, from 0 up to some weeks`);
    }
    // The slack keeps a rounding error from losing a whole cycle.
    const whole = Math.floor(cycles + 1e-4);
    this.fraction = cycles - whole;
    this.change(() => {
      scheduler.runUntil(scheduler.now + whole);
      this.module.catchUp();
    });
  }

  /** A pulse on a hardware trigger line. It starts nothing unless ADCTRL2 enables that line. */
  trigger(line: TriggerLine): void {
    const source = SOURCE_OF_LINE.get(line);
    if (source === undefined) {
      throw new InputError(`unknown trigger "${line}": use soca, socb or external, or write SOC_SEQn in ADCTRL2`);
    }
    this.change(() => this.module.trigger(line, source));
  }

  /** Does what ADC_cal does: puts the factory's trims back, as is needed after a module reset. */
  calibrate(): void {
    this.change(() => this.module.calibrate());
  }

  setInput(pin: string, input: AdcInput): void {
    const channel = parsePin(pin);
    this.change(() => this.module.setInput(channel, voltageOf(PINS[channel], input)));
  }

  /** `undefined` turns the pin's input circuit off. */
  setSource(pin: string, source: AdcSource | undefined): void {
    this.change(() => this.module.setSource(parsePin(pin), source === undefined ? undefined : impedanceOf(source)));
  }

  /** ADCENCLK. Without its clock the module freezes, reads as 0 and drops writes. */
  setClocked(clocked: boolean): void {
    this.change(() => this.module.setClocked(clocked));
  }

  /** STANDBY and HALT both freeze it. HALT also idles the analog core, which must then settle again. */
  setLowPower(mode: LowPowerMode): void {
    if (!LOW_POWER_MODES.includes(mode)) throw new InputError(`unknown mode "${mode}": use run, standby or halt`);
    this.change(() => this.module.setLowPower(mode));
  }

  /** A debugger halts or releases the CPU. SUSMOD decides what the ADC does meanwhile. */
  setSuspended(suspended: boolean): void {
    this.change(() => this.module.setSuspended(suspended));
  }

  private change(action: () => void): void {
    if (this.caller === "listener") {
      throw new InputError("a listener on `events` cannot change the ADC; listen on `interrupts` to do that");
    }
    this.as("listener", action);
  }

  /** Runs `action`, and takes any call that comes back in meanwhile to be from `caller`. */
  private as(caller: "handler" | "listener", action: () => void): void {
    const outer = this.caller;
    this.caller = caller;
    try {
      action();
    } finally {
      this.caller = outer;
    }
  }
}
