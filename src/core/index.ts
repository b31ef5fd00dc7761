// What every part shares: time, the scheduler, events, quantities, text and errors.

export * from "./channel.ts";
export * from "./errors.ts";
export * from "./events/adc.ts";
export * from "./events/chip.ts";
export * from "./events/cpu.ts";
export * from "./events/events.ts";
export * from "./events/ports.ts";
export * from "./families.ts";
export * from "./math.ts";
export * from "./pins.ts";
export * from "./plant.ts";
export * from "./quantity.ts";
export * from "./random.ts";
export * from "./scheduler.ts";
export * from "./shaft.ts";
export * from "./source.ts";
export * from "./text.ts";
export * from "./timebase.ts";
export * from "./waveform.ts";
