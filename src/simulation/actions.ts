// What is done to the board from outside during a run: writing variables and driving GPIO inputs.

import type { Chip } from "../chip/index.ts";
import type { Voltage } from "../core/index.ts";
import { InputError, NEVER, NO_SITE, parseQuantity, RANK } from "../core/index.ts";
import type { Variables } from "../cpu/index.ts";
import { GPIO_PINS } from "../registers/index.ts";
import type { Board } from "./board.ts";
import type { RunSettings } from "./options.ts";
import { inSetting } from "./setting-error.ts";
import { Timer } from "./timer.ts";

const THRESHOLD = 1.5;

/** `NAME=VALUE[@TIME]` */
export function splitAction(text: string): { name: string; value: string; at?: string } {
  const [, name, value, at] = /^([^=]+)=([^@]+)(?:@(.*))?$/s.exec(text) ?? [];
  if (name === undefined) throw new InputError("write it as NAME=VALUE, or NAME=VALUE@TIME");
  return { name: name.trim(), value: value.trim(), at: at?.trim() };
}

function parseValue(text: string): number {
  const word = { true: 1, false: 0 }[text.toLowerCase()];
  if (typeof word === "number") return word;
  const [, sign, digits] = /^(-?)(0x[\da-f]+|0b[01]+)$/i.exec(text) ?? [];
  return digits ? Number(digits) * (sign ? -1 : 1) : parseQuantity(text, "");
}

/** Follows a signal on one GPIO input, and finds each crossing to the cycle. */
class PinDriver {
  private readonly timer: Timer;
  private signal: { voltage: Voltage; step: number; until: number } | undefined;

  constructor(
    private readonly chip: Chip,
    private readonly pin: number,
  ) {
    this.timer = new Timer(chip, RANK.outside, () => this.look());
  }

  get active(): boolean {
    return this.timer.pending;
  }

  play(voltage: Voltage, step: number, until: number): void {
    this.signal = { voltage, step, until };
    this.look();
  }

  private look(): void {
    const { chip, signal } = this;
    if (!signal) return;
    const isHigh = (seconds: number): boolean => signal.voltage(seconds) > THRESHOLD;
    const cycle = 1 / chip.timebase.hertz;
    // Half a cycle on, so that an edge that falls on a cycle is not lost to rounding.
    let before = chip.seconds + cycle / 2;
    const level = isHigh(before);
    chip.driveGpio(this.pin, level ? 1 : 0);
    let after = before + Math.max(signal.step, cycle);
    if (isHigh(after) !== level) {
      while (after - before > cycle / 16) {
        const middle = (before + after) / 2;
        if (isHigh(middle) === level) before = middle;
        else after = middle;
      }
    }
    this.timer.set(chip.seconds > signal.until ? NEVER : after - cycle / 2);
  }
}

export class Actions {
  private readonly waiting: { time: number; act: () => void }[] = [];
  private readonly drivers: Map<number, PinDriver> = new Map();
  private readonly timer: Timer;

  constructor(
    private readonly chip: Chip,
    { set = [], gpio = [] }: RunSettings,
    variables: Variables,
    board: Board,
  ) {
    const add = (setting: "set" | "gpio", text: string, prepare: (name: string, value: string) => () => void): void =>
      inSetting(setting, text, () => {
        const { name, value, at = "0" } = splitAction(text);
        const time = parseQuantity(at, "s");
        if (time < 0) throw new InputError("a time counts from entry to main, so it cannot be negative");
        this.waiting.push({ time, act: prepare(name, value) });
      });
    for (const text of set)
      add("set", text, (name, value) => variables.writer(variables.find(name), parseValue(value)));
    for (const text of gpio) add("gpio", text, (name, value) => this.drive(name, value, board));
    this.waiting.sort((a, b) => a.time - b.time);
    this.timer = new Timer(chip, RANK.outside, () => this.act());
    this.timer.set(this.waiting[0]?.time ?? NEVER);
  }

  get pending(): boolean {
    return this.waiting.length > 0 || [...this.drivers.values()].some(({ active }) => active);
  }

  private drive(name: string, value: string, board: Board): () => void {
    const pin = Number(/^(?:gpio)?(\d+)$/i.exec(name)?.[1]);
    if (!(pin < GPIO_PINS)) throw new InputError(`there is no GPIO "${name}": they are 0 to ${GPIO_PINS - 1}`);
    const driver = this.drivers.get(pin) ?? new PinDriver(this.chip, pin);
    this.drivers.set(pin, driver);
    const { voltage, step, until } = board.digitalSignal(value === "1" ? 2 * THRESHOLD : value, pin);
    return () => driver.play(voltage, step, until);
  }

  private act(): void {
    const { cpu } = this.chip;
    const { site } = cpu;
    cpu.site = NO_SITE;
    this.waiting.shift()?.act();
    cpu.site = site;
    this.timer.set(this.waiting[0]?.time ?? NEVER);
  }
}
