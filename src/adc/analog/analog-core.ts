// From pin to code: the two multiplexers, their sample-and-hold units and the converter (SPRU812A, Figure 1-1).

import type { Conversion, Laps } from "../../core/index.ts";
import { PINS, restingVolts, type SourceImpedance, type Voltage } from "../../core/index.ts";
import { hitByFirstPairErratum } from "../datasheet.ts";
import { GROUP_PINS } from "../sequencer/channel-select.ts";
import { Converter, type ConverterOptions } from "./converter.ts";
import { checkSource, InputCircuit } from "./input-circuit.ts";
import { Power } from "./power-modes.ts";

export interface AnalogOptions extends ConverterOptions {
  /** By channel number. A pin without one sits at its resting level. */
  readonly inputs?: readonly (Voltage | undefined)[];
  /** By channel number. A pin without one has no input circuit, and is sampled exactly. */
  readonly sources?: readonly (SourceImpedance | undefined)[];
}

export function steady(volts: number): Voltage {
  return () => volts;
}

export class AnalogCore {
  readonly power: Power = new Power();
  readonly converter: Converter;
  private readonly firstPairError: number;
  private readonly inputs: Voltage[];
  private readonly circuits: (InputCircuit | undefined)[] = PINS.map(() => undefined);
  /** Of sample-and-hold A and B: the voltage on the capacitor, and the pin that it came from. */
  private readonly heldVolts: Float64Array = new Float64Array(2);
  private readonly heldPins: Int8Array = Int8Array.of(-1, -1);

  constructor(options: AnalogOptions, now: number) {
    this.converter = new Converter(options);
    this.firstPairError = this.converter.errors.firstPairError;
    this.inputs = PINS.map((_, pin) => options.inputs?.[pin] ?? steady(restingVolts(pin)));
    for (const pin of PINS.keys()) this.setSource(pin, options.sources?.[pin], now);
  }

  setInput(pin: number, input: Voltage, now: number): void {
    this.circuits[pin]?.follow(this.inputs[pin], now);
    this.inputs[pin] = input;
  }

  setSource(pin: number, source: SourceImpedance | undefined, now: number): void {
    if (source) checkSource(PINS[pin], source);
    this.circuits[pin] = source && new InputCircuit(source, this.converter.errors.leakage, now);
  }

  /** Whether, from `time` on, a conversion depends on nothing but its own pin's voltage. */
  isSettled(time: number): boolean {
    return this.power.stateAt(time) === "ready" && this.circuits.every((circuit) => circuit === undefined);
  }

  /** Fills in the volts and codes of laps, once it has settled. */
  sampleAll({ length, pins, conversions, sampled, volts, codes }: Laps): void {
    const { inputs, converter } = this;
    for (let i = 0, at = 0; i < conversions; i++, at = at + 1 === length ? 0 : at + 1)
      volts[i] = inputs[pins[at]](sampled[i]);
    for (let i = 0, at = 0; i < conversions; i++, at = at + 1 === length ? 0 : at + 1)
      codes[i] = converter.convert(pins[at], volts[i], 0);
  }

  /** Fills in the analog side of a conversion whose pin, time and settings are known. */
  sample(conversion: Conversion): void {
    const { pin, sampled } = conversion;
    const unit = pin < GROUP_PINS ? 0 : 1;
    const circuit = this.circuits[pin];
    let held: number;
    if (circuit === undefined) {
      held = this.inputs[pin](sampled);
      conversion.volts = held;
      conversion.settlingError = 0;
    } else {
      circuit.sample(this.inputs[pin], sampled, conversion.settings.window, this.heldVolts[unit]);
      held = circuit.held;
      conversion.volts = circuit.volts;
      conversion.settlingError = circuit.settlingError;
    }
    conversion.previousPin = this.heldPins[unit];
    this.heldPins[unit] = pin;
    this.heldVolts[unit] = held;
    const power = this.power.stateAt(sampled);
    const extra = this.firstPairError !== 0 && hitByFirstPairErratum(conversion) ? this.firstPairError : 0;
    if (conversion.power !== power) conversion.power = power;
    conversion.code = power === "off" ? 0 : this.converter.convert(pin, held, extra);
  }
}
