// `--trace`: probes and variables through time, as CSV.

import { decimal } from "./digits.ts";

export interface TraceColumn {
  readonly name: string;
  at(seconds: number): number;
}

const cell = (name: string): string => (/[",\n]/.test(name) ? `"${name.replaceAll('"', '""')}"` : name);

/** Writes the header, and returns what writes a row. */
export function streamTrace(columns: readonly TraceColumn[], write: (text: string) => void): (seconds: number) => void {
  write(`${["time_s", ...columns.map(({ name }) => cell(name))].join(",")}\n`);
  const digits = (value: number): number => (Number.isInteger(value) ? value : Number(value.toPrecision(9)));
  return (seconds) => write(`${[decimal(seconds, 4), ...columns.map(({ at }) => digits(at(seconds)))].join(",")}\n`);
}
