import { formatQuantity, InputError, parseQuantity, type Unit } from "../core/index.ts";
import { percent, rounded } from "../report/index.ts";
import type { Quantity } from "../settings/index.ts";
import type { Bound } from "./schema.ts";

/** `%` is a share, given as a fraction or a percentage. `analog` is a plain number that is never exact. */
export type Measure = Unit | "%" | "analog";

export interface Range {
  readonly text: string;
  holds(actual: number): boolean;
}

export function formatMeasure(value: number, measure: Measure): string {
  if (measure === "%") return percent(value);
  return measure === "" || measure === "analog" ? rounded(value) : formatQuantity(value, measure, 6);
}

/** A percentage is taken of `whole`. */
function amount(given: Quantity, measure: Measure, whole?: number): number {
  const share = /^(.*)%\s*$/.exec(String(given));
  if (share && whole !== undefined) return (parseQuantity(share[1], "") / 100) * Math.abs(whole);
  return parseQuantity(given, measure === "%" || measure === "analog" ? "" : measure);
}

/** A rate or time given alone is met within 0.1 %, a fraction to float precision, and a whole number exactly. */
function usualTolerance(value: number, measure: Measure): number {
  if (measure === "") return Number.isInteger(value) ? 0 : Math.abs(value) * 1e-6;
  return Math.abs(value) * 1e-3;
}

/** A bare number that is most likely in another unit than it is taken in, so that the check may never fail. */
export function doubtAbout(bound: Bound, measure: Measure): string | undefined {
  const given = typeof bound === "object" ? Object.values(bound) : [bound];
  const bare = given
    .map(Number)
    .find((value) => value > 1 || (value === 1 && given.length === 1 && typeof bound === "object"));
  if (bare === undefined) return undefined;
  if (measure === "%") return `${bare} means ${percent(bare)}. For ${bare} per cent, write ${bare}%`;
  return measure === "s" ? `${bare} means ${bare} seconds. Give the unit, as in ${bare}us` : undefined;
}

export function readBound(bound: Bound, measure: Measure): Range {
  const limits = typeof bound === "object" ? bound : { value: bound };
  const read = (given: Quantity | undefined): number | undefined =>
    given === undefined ? undefined : amount(given, measure, measure === "%" ? 1 : undefined);
  const show = (value: number): string => formatMeasure(value, measure);
  const [value, min, max] = [limits.value, limits.min, limits.max].map(read);

  if (value !== undefined && min === undefined && max === undefined) {
    const given = limits.tolerance;
    const tolerance =
      given === undefined ? usualTolerance(value, measure) : amount(given, measure, measure === "%" ? 1 : value);
    return {
      text: given === undefined ? show(value) : `${show(value)} ± ${show(tolerance)}`,
      holds: (actual) => Math.abs(actual - value) <= tolerance * (1 + 1e-12),
    };
  }
  if (value !== undefined || limits.tolerance !== undefined || (min ?? max) === undefined) {
    throw new InputError("give a value with any tolerance, or else min, max or both");
  }
  if (min === undefined)
    return { text: `at most ${show(max as number)}`, holds: (actual) => actual <= (max as number) };
  if (max === undefined) return { text: `at least ${show(min)}`, holds: (actual) => actual >= min };
  if (min > max) throw new InputError("min is above max, so nothing can pass");
  return { text: `${show(min)} to ${show(max)}`, holds: (actual) => actual >= min && actual <= max };
}
