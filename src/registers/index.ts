// What TI's manuals say of each register, as tables.

export * from "./adc.ts";
export * from "./cpu-timers.ts";
export * from "./device.ts";
export * from "./dma.ts";
export * from "./ecan.ts";
export * from "./ecap.ts";
export * from "./epwm.ts";
export * from "./eqep.ts";
export * from "./external-interrupts.ts";
export * from "./frames.ts";
export * from "./gpio.ts";
export * from "./i2c.ts";
export * from "./mcbsp.ts";
export * from "./pie.ts";
export * from "./sci.ts";
export * from "./spi.ts";
export * from "./system-control.ts";
export * from "./table.ts";
export * from "./xintf.ts";
