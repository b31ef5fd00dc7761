// The GPIO pins: multiplexer, output latches, pull-ups and input qualification (SPRUFB0D, 6).

import { type Alarm, GPIO_PINS, NEVER, RANK } from "../../core/index.ts";
import { GPIO_CTRL_REGS, GPIO_DATA_REGS } from "../../registers/index.ts";
import type { Context } from "../context.ts";
import type { Output } from "../epwm/dead-band.ts";
import type { EpwmModule } from "../epwm/module.ts";
import { Peripheral, Settings } from "../peripheral.ts";

const { GPACTRL, GPAQSEL1, GPAMUX1, GPADIR, GPAPUD, GPBCTRL } = GPIO_CTRL_REGS.members;
const { GPADAT, GPASET, GPACLEAR, GPBDAT } = GPIO_DATA_REGS.members;

const CONTROL_STRIDE = GPBCTRL.offset - GPACTRL.offset;
const DATA_STRIDE = GPBDAT.offset - GPADAT.offset;
/** GPIO0 to GPIO11 carry the ePWM outputs when their multiplexer is 1. */
const EPWM_PINS = 12;
/** Port C has no qualifier. */
const QUALIFIED_PINS = 64;
/** The equal samples that a new level needs, by GPxQSELn. */
const SAMPLES: readonly number[] = [1, 3, 6, 1];

export interface PinWires {
  /** A qualified level has changed. */
  changed(pin: number, level: 0 | 1): void;
  multiplexed(): void;
}

/** It is the data registers; `control` is the others. */
export class Pins extends Peripheral {
  readonly control: Peripheral;
  /** 16 pins a word, as in the registers. */
  private readonly latches: Uint16Array = new Uint16Array(Math.ceil(GPIO_PINS / 16));
  private readonly levels: Uint16Array = this.latches.slice();
  private readonly driven: (0 | 1 | undefined)[] = [];
  private readonly qualifiers: (Alarm | undefined)[] = [];
  /** The pins that an ePWM drives. Their edges are worked out only for those that are listened to. */
  private epwmPins: number = 0;

  constructor(
    private readonly context: Context,
    private readonly epwms: readonly EpwmModule[],
    private readonly wires: PinWires,
  ) {
    super(GPIO_DATA_REGS);
    this.control = new Settings(GPIO_CTRL_REGS, () => this.reconfigure());
    for (let pin = 0; pin < GPIO_PINS; pin++) this.levels[pin >> 4] |= this.rawLevel(pin) << (pin & 15);
  }

  level(pin: number): 0 | 1 {
    return ((this.levels[pin >> 4] >> (pin & 15)) & 1) as 0 | 1;
  }

  multiplexer(pin: number): number {
    return this.setting(GPAMUX1.offset, pin, 2);
  }

  drive(pin: number, level: 0 | 1): void {
    this.driven[pin] = level;
    this.update(pin);
  }

  /** Says which pins something waits on for edges. */
  listen(pins: readonly number[]): void {
    for (let pin = 0; pin < EPWM_PINS; pin++) {
      this.epwms[pin >> 1].follow((pin & 1) as Output, ((this.epwmPins >> pin) & 1) === 1 && pins.includes(pin));
    }
  }

  /** Takes the pin's present level, once it has been steady for as long as the qualifier asks. */
  update(pin: number): void {
    if (this.rawLevel(pin) === this.level(pin)) {
      this.qualifiers[pin]?.cancel();
      return;
    }
    const samples = pin < QUALIFIED_PINS ? SAMPLES[this.setting(GPAQSEL1.offset, pin, 2)] : 1;
    if (samples === 1) {
      this.flip(pin);
      return;
    }
    const { scheduler } = this.context;
    const period = 2 * this.setting(GPACTRL.offset, pin & ~7, 1, 0xff) || 1;
    const qualifier = this.qualifiers[pin] ?? scheduler.alarm(RANK.pins, () => this.flip(pin));
    this.qualifiers[pin] = qualifier;
    if (qualifier.cycle === NEVER) qualifier.set((Math.floor(scheduler.now / period) + samples) * period);
  }

  override peek(offset: number): number {
    const word = this.wordAt(offset);
    if (offset % DATA_STRIDE >= GPASET.offset || word >= this.levels.length) return 0;
    let levels = this.levels[word];
    for (let pin = 0; word === 0 && this.epwmPins >> pin !== 0; pin++) {
      if ((this.epwmPins >> pin) & 1) levels = (levels & ~(1 << pin)) | (this.rawLevel(pin) << pin);
    }
    return levels;
  }

  override write(offset: number, value: number): void {
    const word = this.wordAt(offset);
    if (word >= this.latches.length) return;
    const before = this.latches[word];
    const register = (offset % DATA_STRIDE) & ~1;
    if (register === GPADAT.offset) this.latches[word] = value;
    else if (register === GPASET.offset) this.latches[word] |= value;
    else if (register === GPACLEAR.offset) this.latches[word] &= ~value;
    else this.latches[word] ^= value;
    for (let changed = before ^ this.latches[word]; changed !== 0; changed &= changed - 1) {
      const pin = 16 * word + 31 - Math.clz32(changed & -changed);
      if (pin < GPIO_PINS) this.update(pin);
    }
  }

  override steadyUntil(offset: number): number {
    let first = NEVER;
    for (let pin = 0; offset === GPADAT.offset && this.epwmPins >> pin !== 0; pin++) {
      if ((this.epwmPins >> pin) & 1) first = Math.min(first, this.epwms[pin >> 1].nextEdge());
    }
    return first;
  }

  override canAct(): boolean {
    return this.qualifiers.some((qualifier) => qualifier && qualifier.cycle !== NEVER);
  }

  private wordAt(offset: number): number {
    return 2 * Math.floor(offset / DATA_STRIDE) + (offset & 1);
  }

  /** A pin's bits in the control registers that start, for port A, at `offset`. */
  private setting(offset: number, pin: number, bits: number, mask: number = (1 << bits) - 1): number {
    const bit = (pin & 31) * bits;
    return (this.control.words[offset + CONTROL_STRIDE * (pin >> 5) + (bit >> 4)] >> (bit & 15)) & mask;
  }

  private rawLevel(pin: number): number {
    if (pin < EPWM_PINS && (this.epwmPins >> pin) & 1) {
      const level = this.epwms[pin >> 1].level((pin & 1) as Output);
      if (level !== "z") return level;
    } else if (this.multiplexer(pin) === 0 && this.setting(GPADIR.offset, pin, 1) === 1) {
      return (this.latches[pin >> 4] >> (pin & 15)) & 1;
    }
    return this.driven[pin] ?? 1 - this.setting(GPAPUD.offset, pin, 1);
  }

  private flip(pin: number): void {
    this.levels[pin >> 4] ^= 1 << (pin & 15);
    const level = this.level(pin);
    const { gpio } = this.context.events;
    if (gpio.heard) gpio.emit({ time: this.context.seconds, pin, level });
    this.wires.changed(pin, level);
  }

  private reconfigure(): void {
    this.epwmPins = 0;
    for (let pin = 0; pin < EPWM_PINS; pin++) if (this.multiplexer(pin) === 1) this.epwmPins |= 1 << pin;
    for (let pin = 0; pin < GPIO_PINS; pin++) this.update(pin);
    this.wires.multiplexed();
  }
}
