// What is done to the board from outside during a run: writing variables, driving GPIO inputs and sending text.

import type { Chip } from "../chip/index.ts";
import { NEVER, NO_SITE, RANK } from "../core/index.ts";
import type { Variables } from "../cpu/index.ts";
import type { PinInput } from "../findings/index.ts";
import { inSetting, type SettingName, type Settings, type Timed } from "../settings/index.ts";
import { LOGIC_THRESHOLD } from "../signals/index.ts";
import type { Board } from "./board.ts";
import { serialSender } from "./ports.ts";
import { Timer } from "./timer.ts";

/** How many seconds ahead a crossing is looked for. */
const HORIZON = 0.01;

/** Follows a signal on one GPIO input, and finds each crossing to the cycle. */
class PinDriver {
  private readonly timer: Timer;
  private signal: Required<PinInput> | undefined;

  constructor(
    private readonly chip: Chip,
    private readonly pin: number,
  ) {
    this.timer = new Timer(chip, RANK.outside, () => this.look());
  }

  get active(): boolean {
    return this.timer.pending;
  }

  play(signal: Required<PinInput>): void {
    this.signal = signal;
    this.look();
  }

  private look(): void {
    const { chip, signal } = this;
    if (!signal) return;
    const cycle = 1 / chip.timebase.hertz;
    // Half a cycle on, so that an edge that falls on a cycle is not lost to rounding.
    const now = chip.seconds + cycle / 2;
    chip.driveGpio(this.pin, signal.volts(now) > LOGIC_THRESHOLD ? 1 : 0);
    const next = signal.waveform.nextCrossing(LOGIC_THRESHOLD, now, now + HORIZON);
    this.timer.set(Math.max(now, next - cycle / 2));
  }
}

export class Actions {
  private readonly waiting: { time: number; entry: string; act: () => void }[] = [];
  private readonly drivers: Map<number, PinDriver> = new Map();
  private readonly timer: Timer;

  constructor(
    private readonly chip: Chip,
    { set, gpio, serial }: Settings,
    variables: Variables,
    board: Board,
  ) {
    this.add("set", set, ({ name, value }) => variables.writer(variables.find(name), value));
    this.add("gpio", gpio, ({ name, value }) => this.drive(name, value, board));
    this.add("serial", serial, (entry) => serialSender(chip, board, entry));
    this.waiting.sort((a, b) => a.time - b.time);
    this.timer = new Timer(chip, RANK.outside, () => this.act());
    this.timer.set(this.waiting[0]?.time ?? NEVER);
  }

  get pending(): boolean {
    return this.waiting.length > 0 || [...this.drivers.values()].some(({ active }) => active);
  }

  /** The entries whose time has not come. */
  get unreached(): readonly { readonly time: number; readonly entry: string }[] {
    return this.waiting;
  }

  /** `prepare` checks an entry now, and gives what to do at its time. */
  private add<Entry extends Timed<unknown, unknown>>(
    setting: SettingName,
    entries: readonly Entry[],
    prepare: (entry: Entry) => () => void,
  ): void {
    for (const each of entries)
      this.waiting.push({
        time: each.time ?? 0,
        entry: each.entry,
        act: inSetting(setting, each.entry, () => prepare(each)),
      });
  }

  private drive(pin: number, value: string, board: Board): () => void {
    const driver = this.drivers.get(pin) ?? new PinDriver(this.chip, pin);
    this.drivers.set(pin, driver);
    const signal = board.digitalSignal(value, pin);
    return () => driver.play(signal);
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
