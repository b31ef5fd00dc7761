// The F28335 without its CPU, in the state that it has on entry to `main`.

import type { AdcModule, AnalogOptions } from "../adc/index.ts";
import { Events, NEVER, Scheduler, type Shaft, Timebase } from "../core/index.ts";
import { CpuState, type Target } from "../cpu/index.ts";
import { Context } from "./context.ts";
import type { EpwmState } from "./epwm/module.ts";
import type { Switching } from "./epwm/switching.ts";
import type { Ports } from "./ports/ports.ts";
import { bootSysclk } from "./system/pll.ts";
import { Wiring } from "./wiring.ts";

export const DEFAULT_CRYSTAL = 30e6;

export interface ChipOptions {
  /** OSCCLK in hertz. */
  readonly crystal?: number;
  /** The ADC's inputs, source impedances and converter. */
  readonly analog?: AnalogOptions;
  /** False takes the plain path everywhere, for comparison. */
  readonly shortcuts?: boolean;
  /** The watchdog has reset the chip. The reset itself is not simulated, so the run should stop. */
  readonly onWatchdogReset?: () => void;
}

const FRAME_0_END = 0x2000;
const FRAME_2 = 0x7000;

export class Chip implements Target {
  readonly scheduler: Scheduler = new Scheduler();
  readonly events: Events = new Events();
  readonly cpu: CpuState = new CpuState();
  readonly timebase: Timebase;
  readonly memory: Uint16Array;
  readonly adc: AdcModule;
  /** The SCIs, SPI, eCAPs and eQEPs, from the board's side. */
  readonly ports: Ports;
  readonly switching: Switching;
  private readonly context: Context;
  private readonly parts: Wiring;

  constructor({ crystal = DEFAULT_CRYSTAL, analog, shortcuts = true, onWatchdogReset = () => {} }: ChipOptions = {}) {
    this.timebase = new Timebase(bootSysclk(crystal));
    this.context = new Context(this.scheduler, this.timebase, this.events.chip, this.cpu, crystal, shortcuts);
    this.parts = new Wiring(this.context, this.events.adc, analog, onWatchdogReset);
    this.memory = this.parts.memory.words;
    this.adc = this.parts.adc;
    this.ports = this.parts.ports;
    this.switching = this.parts.epwms.switching;
  }

  /** From entry to `main`. */
  get seconds(): number {
    return this.context.seconds;
  }

  read(address: number): number {
    const { bus, memory, system } = this.parts;
    const mapping = bus.at(address);
    if (!mapping) return memory.read(address, this.cpu.site);
    if (mapping.peripheral !== system) system.hurryGates();
    return bus.read(mapping, address);
  }

  write(address: number, value: number, mask: number = 0xffff): void {
    const { bus, memory, system } = this.parts;
    const mapping = bus.at(address);
    if (!mapping) {
      memory.write(address, value, this.cpu.site);
      return;
    }
    system.hurryGates();
    bus.write(mapping, address, value, mask, this.cpu.site, this.cpu.eallow);
  }

  read32(address: number): number {
    this.checkWidth(address, false);
    return this.read(address) + 0x10000 * this.read(address + 1);
  }

  write32(address: number, value: number): void {
    this.checkWidth(address, true);
    this.write(address, value & 0xffff);
    this.write(address + 1, value >>> 16);
  }

  /** It shows a module's contents with its clock off too, but for the ADC's. */
  peek(address: number): number {
    const mapping = this.parts.bus.at(address);
    return mapping ? mapping.peripheral.peek(address - mapping.base) : this.parts.memory.peek(address);
  }

  /** Seconds at which a register was last read for its value. 0 if never. */
  lastRead(address: number): number {
    return this.timebase.seconds(this.parts.bus.lastRead(address));
  }

  waitStates(address: number): number {
    if (!this.parts.bus.at(address)) return this.parts.memory.waitStates(address);
    return address < FRAME_0_END ? 1 : 2;
  }

  steadyUntil(address: number): number {
    const mapping = this.parts.bus.at(address);
    return mapping ? this.parts.bus.steadyUntil(mapping, address) : NEVER;
  }

  isRedundant(address: number, value: number): boolean {
    const mapping = this.parts.bus.at(address);
    if (!mapping) return value === this.parts.memory.peek(address) && !this.events.chip.memoryWrite.heard;
    return this.parts.bus.isRedundant(mapping, address, value, this.cpu.eallow);
  }

  interruptPending(): boolean {
    return this.parts.pie.pending();
  }

  trap(vector: number, masks: boolean): void {
    this.parts.pie.trap(vector, masks);
  }

  enterInterrupt(): number {
    return this.parts.pie.enter();
  }

  handlerAddress(vector: number): number {
    return this.parts.pie.handlerAddress(vector);
  }

  leaveInterrupt(): void {
    this.parts.pie.leave();
  }

  idle(): void {
    this.parts.lowPower.idle();
  }

  asleep(): boolean {
    return this.parts.lowPower.asleep();
  }

  calibrateAdc(): void {
    this.parts.system.hurryGates();
    this.adc.calibrate(this.cpu.site);
  }

  /** Fills all RAM as power-up does. Call it before a program is loaded. */
  scrambleRam(seed: number): void {
    this.parts.memory.scramble(seed);
  }

  lockPll(): void {
    this.parts.system.pll.lockNow();
  }

  /** Drives a pin from outside, from now on. */
  driveGpio(pin: number, level: 0 | 1): void {
    this.parts.routing.pins.drive(pin, level);
  }

  /** Tells what the chip drives on a pin, now and at each change. */
  watchGpio(pin: number, listener: (level: 0 | 1 | "z") => void): void {
    this.parts.routing.pins.watch(pin, listener);
  }

  /** Joins two GPIOs, as a jumper does. */
  wire(from: number, to: number): void {
    this.parts.routing.pins.wire(from, to);
  }

  /** Puts an encoder with this many lines on eQEP 1 or 2. */
  connectEncoder(module: number, lines: number, shaft: Shaft): void {
    this.ports.eqeps[module - 1].connect(lines, shaft);
  }

  /** Whether a conversion, a DMA move, an interrupt or a reset can still come about without the CPU. */
  canAct(): boolean {
    return this.parts.bus.canAct() || this.parts.lowPower.canAct;
  }

  /** `module` is 1 to 6. */
  epwmState(module: number): EpwmState {
    return this.parts.epwms.modules[module - 1].state;
  }

  private checkWidth(address: number, write: boolean): void {
    if ((address & ~0xfff) !== FRAME_2) return;
    this.events.chip.wideAccess.emit({ time: this.seconds, address, write, site: this.cpu.site });
  }
}
