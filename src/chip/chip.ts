import type { Events } from "../core/events/index.ts";
import type { Target } from "../core/target.ts";

export interface ChipOptions {
  /** OSCCLK in hertz; 30 MHz unless given. */
  readonly crystal?: number;
  /** Passed to the embedded ADC: its inputs, source impedances and converter. */
  readonly analog?: object;
  /** False takes the plain path everywhere, for comparison. */
  readonly shortcuts?: boolean;
  readonly events?: Events;
  /** The watchdog has reset the chip. The reset itself is not simulated, so the run should stop. */
  readonly onWatchdogReset?: () => void;
}

/** In hertz. */
export interface ClockRates {
  readonly oscclk: number;
  readonly sysclk: number;
  readonly hspclk: number;
}

/** What no register of an ePWM shows, because software sees the shadows. */
export interface EpwmState {
  /** The active TBPRD, CMPA and CMPB. */
  readonly period: number;
  readonly compareA: number;
  readonly compareB: number;
  /** SYSCLKOUT cycles in a TBCLK period. */
  readonly divisor: number;
  /** Clocked, with TBCLKSYNC set and the counter not frozen. */
  readonly counting: boolean;
}

/** The F28335 without its CPU, in the state that it has on entry to `main`. */
export interface Chip extends Target {
  // readonly adc: the embedded module of src/adc
  readonly clocks: ClockRates;
  /** Drives a pin from outside, from now on. */
  driveGpio(pin: number, level: 0 | 1): void;
  /** Brings every lazy part up to the present, so that all events so far have been sent. */
  catchUp(): void;
  /** Whether a conversion, a DMA move, an interrupt or a reset can still come about without the CPU. */
  canAct(): boolean;
  /** Whether the module at `address` has its clock. `peek` shows its contents either way; `read` gives 0. */
  isClocked(address: number): boolean;
  /** `module` is 1 to 6. */
  epwmState(module: number): EpwmState;
}

export declare const Chip: new (options?: ChipOptions) => Chip;
