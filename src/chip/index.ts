// What surrounds the ADC: the bus, clocks, ePWM, PIE, DMA, timers and pins.

export { Chip, DEFAULT_CRYSTAL } from "./chip.ts";
