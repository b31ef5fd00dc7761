// The GPIO pins: multiplexer, output latches, pull-ups and input qualification (SPRUFB0D, 6).

import { GPIO_PINS, NEVER, NO_SITE } from "../../core/index.ts";
import { GPIO_CTRL_REGS, GPIO_DATA_REGS } from "../../registers/index.ts";
import type { Context } from "../context.ts";
import type { EpwmModule } from "../epwm/module.ts";
import { Peripheral, Settings } from "../peripheral.ts";
import { Pad } from "../ports/pad.ts";
import type { Bit } from "../ports/waveform.ts";
import { type Line, Multiplexer, type PadName } from "./multiplexer.ts";
import { Qualifier } from "./qualifier.ts";

const { GPACTRL, GPAQSEL1, GPAMUX1, GPADIR, GPAPUD, GPBCTRL } = GPIO_CTRL_REGS.members;
const { GPADAT, GPASET, GPACLEAR, GPBDAT } = GPIO_DATA_REGS.members;

const CONTROL_STRIDE = GPBCTRL.offset - GPACTRL.offset;
const DATA_STRIDE = GPBDAT.offset - GPADAT.offset;
/** Port C has no qualifier. */
const QUALIFIED_PINS = 64;
/** The equal samples that a new level needs, by GPxQSELn. */
const SAMPLES: readonly number[] = [1, 3, 6, 1];
/** GPIOINENCLK does not reach the I2C's pins (Figure 42). */
const ALWAYS_CLOCKED: readonly number[] = [32, 33];
const NO_PINS: readonly number[] = [];

export interface PinWires {
  /** A qualified level has changed. */
  changed(pin: number, level: 0 | 1): void;
  multiplexed(): void;
}

/** It is the data registers; `control` is the others. */
export class Pins extends Peripheral {
  readonly control: Peripheral;
  readonly pads: Readonly<Record<PadName, Pad>>;
  readonly pulses: Multiplexer["pulses"];
  private readonly table: Multiplexer;
  /** 16 pins a word, as in the registers. */
  private readonly latches: Uint16Array = new Uint16Array(Math.ceil(GPIO_PINS / 16));
  private readonly levels: Uint16Array = this.latches.slice();
  private readonly driven: (0 | 1 | undefined)[] = [];
  private readonly qualifiers: (Qualifier | undefined)[] = [];
  /** By pin: the peripheral's line that it carries. */
  private readonly lines: (Line | undefined)[] = [];
  /** By pin: all that are wired to it, and itself. */
  private readonly nets: number[][] = Array.from({ length: GPIO_PINS }, (_, pin) => [pin]);
  private readonly watchers: ((level: Bit | "z") => void)[] = [];
  /** The pins whose line nothing listens to. Their levels are worked out when they are read. */
  private lazy: number[] = [];
  private outputsReadBack: boolean = true;

  constructor(
    private readonly context: Context,
    epwms: readonly EpwmModule[],
    private readonly wires: PinWires,
  ) {
    super(GPIO_DATA_REGS);
    this.control = new Settings(GPIO_CTRL_REGS, () => this.reconfigure());
    this.table = new Multiplexer(context, epwms, {
      update: (pin) => this.update(pin),
      rewire: () => wires.multiplexed(),
    });
    this.pads = this.table.pads;
    this.pulses = this.table.pulses;
    for (let pin = 0; pin < GPIO_PINS; pin++) this.levels[pin >> 4] |= this.rawLevel(pin) << (pin & 15);
  }

  level(pin: number): 0 | 1 {
    return ((this.levels[pin >> 4] >> (pin & 15)) & 1) as 0 | 1;
  }

  multiplexer(pin: number): number {
    return this.setting(GPAMUX1.offset, pin, 2);
  }

  drive(pin: number, level: 0 | 1): void {
    const first = this.driven[pin] === undefined;
    this.driven[pin] = level;
    if (first) this.reconfigure();
    else this.update(pin);
  }

  /** GPIOINENCLK. Without it, the input path of a pin that is an output is held at 0 (Figure 40). */
  setInputClock(on: boolean): void {
    if (on === this.outputsReadBack) return;
    this.outputsReadBack = on;
    this.reconfigure();
  }

  /** Joins two pins, as a jumper does. */
  wire(from: number, to: number): void {
    const net = [...new Set([...this.nets[from], ...this.nets[to]])];
    for (const pin of net) this.nets[pin] = net;
    this.reconfigure();
  }

  /** Tells what the chip drives on a pin, now and at each change. */
  watch(pin: number, listener: (level: Bit | "z") => void): void {
    const others = this.watchers[pin];
    let shown: Bit | "z" | undefined;
    this.watchers[pin] = (level) => {
      others?.(level);
      if (level === shown) return;
      shown = level;
      listener(level);
    };
    this.reconfigure();
  }

  /** Says which pins something waits on for edges. */
  listen(pins: readonly number[]): void {
    const followed = new Set<Line>();
    const wasLazy = this.lazy;
    this.lazy = [];
    this.lines.forEach((line, pin) => {
      if (!line) return;
      // What a qualifier makes of an output depends on all its edges.
      const heard = pins.includes(pin) || (line instanceof Pad ? line.listening : this.samples(pin) > 1);
      if (!heard && this.nets[pin].length === 1 && !this.watchers[pin]) {
        this.lazy.push(pin);
        return;
      }
      followed.add(line);
      if (wasLazy.includes(pin)) this.catchUp(pin);
    });
    for (const line of this.table.lines) line.follow(followed.has(line));
  }

  /** What drives a pin may have changed. */
  update(pin: number): void {
    this.watchers[pin]?.(this.output(pin));
    if (this.nets[pin].length > 1) this.checkContention(this.nets[pin]);
    for (const each of this.nets[pin]) this.qualify(each);
  }

  /** Takes the pin's present level, once it has been steady for as long as the qualifier asks. */
  private qualify(pin: number): void {
    if (this.input(pin) === this.level(pin)) {
      this.qualifiers[pin]?.agrees(this.samplingPeriod(pin));
      return;
    }
    const samples = this.samples(pin);
    if (samples === 1) {
      this.qualifiers[pin]?.reset();
      this.flip(pin);
      return;
    }
    this.qualifiers[pin] ??= new Qualifier(this.context.scheduler, () => this.flip(pin));
    this.qualifiers[pin].differs(samples, this.samplingPeriod(pin));
  }

  override peek(offset: number): number {
    const word = this.wordAt(offset);
    if (offset % DATA_STRIDE >= GPASET.offset || word >= this.levels.length) return 0;
    let levels = this.levels[word];
    for (const pin of this.lazy) {
      if (pin >> 4 === word) levels = (levels & ~(1 << (pin & 15))) | (this.input(pin) << (pin & 15));
    }
    return levels;
  }

  override write(offset: number, value: number): void {
    const word = this.wordAt(offset);
    if (word >= this.latches.length) return;
    const before = this.latches[word];
    this.latches[word] = this.written(offset, value);
    for (let changed = before ^ this.latches[word]; changed !== 0; changed &= changed - 1) {
      const pin = 16 * word + 31 - Math.clz32(changed & -changed);
      if (pin < GPIO_PINS) this.update(pin);
    }
  }

  override isRedundant(offset: number, value: number): boolean {
    return this.written(offset, value) === this.latches[this.wordAt(offset)];
  }

  override steadyUntil(offset: number): number {
    let first = NEVER;
    const word = this.wordAt(offset);
    for (const pin of this.lazy) if (pin >> 4 === word) first = Math.min(first, (this.lines[pin] as Line).nextEdge());
    return first;
  }

  override canAct(): boolean {
    const qualifying = this.qualifiers.some((qualifier) => qualifier?.waiting);
    return qualifying || this.lines.some((line) => line instanceof Pad && line.canAct);
  }

  /** What a word of latches would hold after a write. */
  private written(offset: number, value: number): number {
    const latches = this.latches[this.wordAt(offset)];
    const register = (offset % DATA_STRIDE) & ~1;
    if (register === GPADAT.offset) return value;
    if (register === GPASET.offset) return latches | value;
    return register === GPACLEAR.offset ? latches & ~value : latches ^ value;
  }

  private wordAt(offset: number): number {
    return 2 * Math.floor(offset / DATA_STRIDE) + (offset & 1);
  }

  /** A pin's bits in the control registers that start, for port A, at `offset`. */
  private setting(offset: number, pin: number, bits: number, mask: number = (1 << bits) - 1): number {
    const bit = (pin & 31) * bits;
    return (this.control.words[offset + CONTROL_STRIDE * (pin >> 5) + (bit >> 4)] >> (bit & 15)) & mask;
  }

  private samples(pin: number): number {
    return pin < QUALIFIED_PINS ? SAMPLES[this.setting(GPAQSEL1.offset, pin, 2)] : 1;
  }

  private samplingPeriod(pin: number): number {
    return 2 * this.setting(GPACTRL.offset, pin & ~7, 1, 0xff) || 1;
  }

  /** What the chip drives on a pin. */
  private output(pin: number): Bit | "z" {
    const line = this.lines[pin];
    if (line) return line.level();
    const latched = this.multiplexer(pin) === 0 && this.setting(GPADIR.offset, pin, 1) === 1;
    return latched ? (((this.latches[pin >> 4] >> (pin & 15)) & 1) as Bit) : "z";
  }

  /** An output wins over a signal from outside, that over a pad's device, and that over the pull-ups. */
  private rawLevel(pin: number): Bit {
    const own = this.output(pin);
    if (own !== "z") return own;
    let driven: Bit | undefined;
    let device: Bit | "z" = "z";
    let pulled: Bit = 0;
    for (const each of this.nets[pin]) {
      const output = each === pin ? own : this.output(each);
      if (output !== "z") return output;
      const line = this.lines[each];
      driven ??= this.driven[each];
      if (device === "z" && line instanceof Pad) device = line.device.level();
      if (this.setting(GPAPUD.offset, each, 1) === 0) pulled = 1;
    }
    return driven ?? (device === "z" ? pulled : device);
  }

  /** What reaches the qualifier. */
  private input(pin: number): Bit {
    if (this.outputsReadBack || pin >= QUALIFIED_PINS || ALWAYS_CLOCKED.includes(pin)) return this.rawLevel(pin);
    return this.output(pin) === "z" ? this.rawLevel(pin) : 0;
  }

  private checkContention(net: readonly number[]): void {
    const high = net.find((pin) => this.output(pin) === 1);
    const low = net.find((pin) => this.output(pin) === 0);
    if (high === undefined || low === undefined) return;
    const subject = `The wire between GPIO${Math.min(high, low)} and GPIO${Math.max(high, low)}`;
    const detail = "Both are outputs, and one is high while the other is low. Here each reads its own level.";
    this.context.note("undefined", subject, detail, NO_SITE);
  }

  /** A pin that has not been followed so far has missed its edges, and catching up with it is none. */
  private catchUp(pin: number): void {
    const level = this.input(pin);
    const line = this.lines[pin];
    this.qualifiers[pin]?.reset();
    if (level !== this.level(pin)) this.toggle(pin);
    if (line instanceof Pad && line.route.connected) line.input = level;
  }

  private toggle(pin: number): Bit {
    this.levels[pin >> 4] ^= 1 << (pin & 15);
    const level = this.level(pin);
    const { gpio } = this.context.events;
    if (gpio.heard) gpio.emit({ time: this.context.seconds, pin, level });
    return level;
  }

  private flip(pin: number): void {
    const level = this.toggle(pin);
    const line = this.lines[pin];
    if (line instanceof Pad) line.hear(level);
    this.wires.changed(pin, level);
  }

  private reconfigure(): void {
    const carriers = new Map<Line, number[]>();
    for (let pin = 0; pin < GPIO_PINS; pin++) {
      const line = this.table.lineAt(pin, this.multiplexer(pin));
      this.lines[pin] = line;
      if (line) carriers.set(line, [...(carriers.get(line) ?? []), pin]);
    }
    this.lazy = this.lazy.filter((pin) => this.lines[pin]);
    for (const pulse of Object.values(this.pulses)) pulse.pins = carriers.get(pulse) ?? NO_PINS;
    for (const pad of Object.values(this.pads)) {
      const pins = carriers.get(pad) ?? NO_PINS;
      const [pin] = pins;
      const connected = pins.length === 1;
      const wired = connected && (this.nets[pin].length > 1 || this.driven[pin] !== undefined);
      const shortestPulse = connected ? (this.samples(pin) - 1) * this.samplingPeriod(pin) : 0;
      pad.reroute({ pins, connected, wired, shortestPulse }, connected ? this.rawLevel(pin) : 1);
    }
    for (let pin = 0; pin < GPIO_PINS; pin++) this.update(pin);
    this.wires.multiplexed();
  }
}
