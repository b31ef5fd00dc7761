// The contract between a run and a CPU: what each offers the other, and a program as a debugger sees it.

export * from "./cpu.ts";
export * from "./flash.ts";
export * from "./outline.ts";
export * from "./program.ts";
export * from "./target.ts";
export * from "./tracer.ts";
export * from "./types.ts";
export * from "./variables.ts";
