// How the page spells things.

import { formatQuantity } from "../src/core/index.ts";

export { counted, stateName } from "../src/report/index.ts";

/** `epwm1.soca` is `ePWM1 SOCA`. */
export function sourceName(source: string): string {
  const [, module, line] = /^epwm(\d)\.(\w+)$/.exec(source) ?? [];
  if (module) return `ePWM${module} ${line.toUpperCase()}`;
  return source === "software" ? "Software SOC" : "External SOC";
}

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

export function placeName({ file, line }: { readonly file: string; readonly line: number }): string {
  // Without debugging information, a linked program has a symbol in its place.
  return line === 0 ? file.slice(file.lastIndexOf(":") + 1) : `${baseName(file)}:${line}`;
}

/** To follow a rate that did not last to the end of the run. */
export function untilText(until: number | null): string {
  return until === null ? "" : ` until ${formatQuantity(until, "s")}`;
}

const PREFIXED = ["V", "A", "W", "s", "Hz"];

/** A curve's value. `across` is the length of its scale, beside which a rounding error counts as 0. */
export function formatValue(given: number, unit: string, digits: number = 4, across: number = 0): string {
  const value = Math.abs(given) < across * 1e-9 ? 0 : given;
  const size = Math.abs(value);
  if (PREFIXED.includes(unit) && (size < 0.1 || size >= 1e4)) return formatQuantity(value, unit, digits);
  const isPlain = value === 0 || (size >= 1e-4 && size < 1e7);
  const number = Number.isInteger(value) && isPlain ? value : Number(value.toPrecision(digits));
  return `${isPlain ? number : Number(value.toPrecision(3)).toExponential()} ${unit === "codes" ? "" : unit}`.trim();
}
