import type { VariableValue } from "./report.ts";

/** Each number in a watched variable, by its path: `pid.out`, `samples[3]`. */
export function numbersIn(path: string, value: VariableValue | undefined): [path: string, value: number][] {
  if (value === undefined || value === null) return [];
  // JSON has no infinity or NaN, so the report holds those as text.
  if (typeof value !== "object") return [[path, Number(value)]];
  if (Array.isArray(value)) return value.flatMap((element, i) => numbersIn(`${path}[${i}]`, element));
  return Object.entries(value).flatMap(([name, member]) => numbersIn(`${path}.${name}`, member));
}
