// input-overvoltage, input-clipped and undriven-pin: what is on the pins.

import { LIMITS } from "../../adc/index.ts";
import type { ResultRead } from "../../core/index.ts";
import { FULL_SCALE_VOLTS, NEVER, PINS, restingVolts, sampledWaveform } from "../../core/index.ts";
import type { PinInput } from "../context.ts";
import { Reads } from "../reads.ts";
import { type Draft, error, note, type Rule, warning } from "../rule.ts";
import type { Run } from "../run.ts";
import { bitsOf, list, reader, results, sentences, volts } from "../wording.ts";

// 3.3 + 0.3 falls just short of 3.6 in binary.
const LOWEST_SAFE = -LIMITS.railMargin - 1e-9;
const HIGHEST_SAFE = LIMITS.rail + LIMITS.railMargin + 1e-9;

/** The lowest and highest of the voltages seen, and when the first was. */
class Span {
  min: number = Number.POSITIVE_INFINITY;
  max: number = Number.NEGATIVE_INFINITY;
  time: number = Number.POSITIVE_INFINITY;

  add(level: number, time: number): void {
    if (level < this.min) this.min = level;
    if (level > this.max) this.max = level;
    if (time < this.time) this.time = time;
  }

  /** `-1 V and 4 V`: the extremes that lie outside the limits. */
  beyond(low: number, high: number): string {
    return list([...(this.min < low ? [volts(this.min)] : []), ...(this.max > high ? [volts(this.max)] : [])]);
  }
}

function isUnsafe(level: number): boolean {
  return level < LOWEST_SAFE || level > HIGHEST_SAFE;
}

/** Unless its waveform rules that out, any read may be the first that is out of range. */
function mayClip({ volts, waveform }: PinInput): boolean {
  const mayCross = (level: number): boolean => waveform?.nextCrossing(level, 0, 0) !== NEVER;
  return mayCross(-Number.MIN_VALUE) || mayCross(FULL_SCALE_VOLTS) || volts(0) < 0 || volts(0) > FULL_SCALE_VOLTS;
}

export class Inputs implements Rule {
  static readonly codes = {
    "input-overvoltage": error("A pin is more than 0.3 V outside the analog rails"),
    "input-clipped": warning("A pin was below 0 V or above 3 V when sampled"),
    "undriven-pin": note("A result is read from a pin that was given no signal"),
  };

  private readonly clipped: readonly Reads[] = PINS.map(() => new Reads());
  private readonly clippedSpans: readonly Span[] = PINS.map(() => new Span());
  private readonly undriven: Reads = new Reads();
  private readonly drivenPins: number;
  private readonly undrivenPins: number;

  constructor(private readonly run: Run) {
    const { inputs, sources } = run.context;
    const maskOf = (pins: Iterable<number>): number => [...pins].reduce((mask, pin) => mask | (1 << pin), 0);
    const open = [...sources].filter(([, { resistance }]) => resistance === Number.POSITIVE_INFINITY);
    this.drivenPins = maskOf(inputs.keys());
    this.undrivenPins = inputs.size === 0 ? 0 : ~(this.drivenPins | maskOf(open.map(([pin]) => pin)));
    const { resultRead } = run.context.events.adc;
    if (inputs.size > 0) resultRead.onNews((read) => this.read(read));
    if ([...inputs.values()].some(mayClip)) resultRead.hearInFull();
  }

  private read(read: Readonly<ResultRead>): void {
    const { volts: level, pin, serial } = read.conversion;
    if (level < 0 || level > FULL_SCALE_VOLTS) this.clip(read);
    if ((this.undrivenPins >> pin) & 1 && serial !== 0) {
      if (this.undriven.count === 0) this.run.context.events.adc.resultRead.hearInFull();
      this.undriven.add(read);
    }
  }

  *drafts(): Generator<Draft> {
    for (const [pin, input] of this.run.context.inputs) {
      const draft = this.overvoltage(pin, input) ?? this.clipping(pin);
      if (draft) yield draft;
    }
    if (this.undriven.first) yield this.unplugged(this.undriven.first);
  }

  private clip(read: Readonly<ResultRead>): void {
    const { pin, volts: level, sampled } = read.conversion;
    this.clipped[pin].add(read);
    this.clippedSpans[pin].add(level, sampled);
  }

  /** A pin does harm whether or not it is sampled, so this looks at the signal itself. */
  private overvoltage(pin: number, { volts: signal, waveform = sampledWaveform(signal) }: PinInput): Draft | undefined {
    const span = new Span();
    const now = this.run.context.now();
    const crossings = [LOWEST_SAFE, HIGHEST_SAFE].map((limit) => waveform.nextCrossing(limit, 0, now));
    const first = isUnsafe(signal(0)) ? 0 : Math.min(...crossings);
    const levels = first < now ? [signal(first), ...waveform.extremes(0, now)] : [];
    for (const level of levels.filter(isUnsafe)) span.add(level, first);
    const sampled = this.clippedSpans[pin];
    for (const level of [sampled.min, sampled.max]) {
      if (Number.isFinite(level) && isUnsafe(level)) span.add(level, Math.min(span.time, sampled.time));
    }
    if (span.min > span.max) return undefined;
    return {
      code: "input-overvoltage",
      message: `${PINS[pin]} reaches ${span.beyond(LOWEST_SAFE, HIGHEST_SAFE)}. A pin must stay between -0.3 V and 3.6 V, whether or not it is converted.`,
      why: "Beyond that it corrupts the conversions of other pins, and its clamp current can damage the chip.",
      fix: `Shift, scale or clamp the signal ahead of ${PINS[pin]} so that it stays within 0 to 3 V.`,
      manual: "SPRS439M, 6.1 and Table 6-50",
      site: this.clipped[pin].first?.site,
      time: span.time,
    };
  }

  private clipping(pin: number): Draft | undefined {
    const { first, count, registers } = this.clipped[pin];
    if (!first) return undefined;
    const extremes = this.clippedSpans[pin].beyond(0, FULL_SCALE_VOLTS);
    return {
      code: "input-clipped",
      message: `${PINS[pin]} was sampled at ${extremes}, outside the range of 0 to 3 V. ${reader(first.dmaChannel)} reads those samples in ${results(registers)}.`,
      why: "Everything under 0 V reads 0 and everything over 3 V reads 4095, although the chip runs from 3.3 V.",
      fix: `Shift or scale the signal ahead of ${PINS[pin]} so that it stays within 0 to 3 V.`,
      manual: "SPRU812A, 1.1",
      site: first.site,
      time: first.conversion.sampled,
      count,
    };
  }

  private unplugged(first: ResultRead): Draft {
    const { pins, registers, count } = this.undriven;
    const names = (mask: number): string => list(bitsOf(mask).map((pin) => PINS[pin]));
    const unused = this.drivenPins & ~this.run.convertedPins;
    const { pin, state } = first.conversion;
    return {
      code: "undriven-pin",
      message: sentences(
        `${reader(first.dmaChannel)} reads ${names(pins)} in ${results(registers)}, but no signal was given there;`,
        `${PINS[pin]} rests at ${volts(restingVolts(pin))}.`,
        unused !== 0 && `The signal on ${names(unused)} is never converted.`,
      ),
      why: "Results follow the order of the CONVnn fields, not the pin numbers. On a board a floating pin gives a believable code.",
      fix: `Add --in ${PINS[pin]}=SIGNAL, or select another pin in CONV${String(state).padStart(2, "0")}.`,
      manual: "SPRU812A, 1.2 and 2.7",
      site: first.site,
      time: first.time,
      count,
    };
  }
}
