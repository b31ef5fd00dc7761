import type { ResultRead } from "../core/index.ts";

/** Counts the reads that suffered from one thing, and keeps the first. */
export class Reads {
  first: ResultRead | undefined;
  count: number = 0;
  /** A bit for each result register, and for each pin. */
  registers: number = 0;
  pins: number = 0;

  add(read: Readonly<ResultRead>): void {
    this.first ??= copyRead(read);
    this.count++;
    this.registers |= 1 << read.register;
    this.pins |= 1 << read.conversion.pin;
  }
}

export function copyRead(read: Readonly<ResultRead>): ResultRead {
  return { ...read, conversion: { ...read.conversion } };
}
