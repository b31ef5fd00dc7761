// The solver counts time in ticks, which are cycles at 150 MHz, so that the usual gate edges fall on whole numbers.

export const TICKS_PER_SECOND = 150e6;

/** Instants from outside are rounded to this much of a tick: 26 ps. */
export const GRID = 2 ** -8;

export const toTicks = (seconds: number): number => Math.round((seconds * TICKS_PER_SECOND) / GRID) * GRID;
