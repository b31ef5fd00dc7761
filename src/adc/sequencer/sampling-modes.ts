// Sequential and simultaneous sampling in closed form (SPRS439M, Tables 6-53 and 6-54; SPRU812A, Figures 1-2 and 1-3).
// Times are ADCCLK periods from a trigger on a falling edge. Another phase of the trigger adds up to one period.

/** td(SH): from the trigger to the opening of the first window. */
export const TRIGGER_DELAY = 2.5;
/** The part of td(SH) that follows the arbiter's grant. */
export const GRANT_TO_WINDOW = 2;
/** td(schx): from the close of a window to its result. The B half of a pair takes one more. */
export const CONVERSION_LATENCY = 4;
/** How long ADCTRL1.RESET takes (SPRU812A, Table 2-1). */
export const MODULE_RESET_PERIODS = 2;
/** SYSCLKOUT cycles from the last result to the interrupt flag. The datasheet says only "a few". */
export const FLAG_DELAY_CYCLES = 2;

/** A step is one conversion, or one pair in simultaneous mode. */
export interface StepShape {
  readonly acqPs: number;
  readonly simultaneous: boolean;
}

/** From one step to the next. */
export function stepPitch({ acqPs, simultaneous }: StepShape): number {
  return acqPs + (simultaneous ? 3 : 2);
}

function windowOpens(shape: StepShape, step: number): number {
  return TRIGGER_DELAY + step * stepPitch(shape);
}

/** The window closes. */
export function samplingInstant(shape: StepShape, step: number): number {
  return windowOpens(shape, step) + shape.acqPs + 1;
}

/** `half` is 1 for the B result of a pair. */
export function resultStored(shape: StepShape, step: number, half: number = 0): number {
  return samplingInstant(shape, step) + CONVERSION_LATENCY + half;
}

/** To the last result of a sequence. */
export function sequenceDuration(shape: StepShape, steps: number): number {
  return resultStored(shape, steps - 1, shape.simultaneous ? 1 : 0);
}

/** The shortest period of triggers that the sequencer keeps up with. */
export function triggerSpacing(shape: StepShape, steps: number): number {
  return sequenceDuration(shape, steps) - TRIGGER_DELAY + GRANT_TO_WINDOW;
}
