import { formatQuantity } from "../../src/core/index.ts";
import { lengthOf, type Span, tickStep, ticks } from "./span.ts";

export interface Axis {
  /** What the labels count from, where whole values would be too long to read. */
  readonly origin: string;
  readonly ticks: readonly { readonly at: number; readonly label: string }[];
}

/** Ticks for a quantity, or for plain counts if `unit` is empty. */
export function axisOf(span: Span, unit: string, most: number): Axis {
  const step = tickStep(span, most);
  const decade = 10 ** Math.ceil(Math.log10(lengthOf(span)));
  const origin = unit === "s" && span.from > 1000 * step ? Math.floor(span.from / decade) * decade : 0;
  const label = (value: number): string => {
    const round = Math.round(value / step) * step;
    if (unit !== "") return formatQuantity(round, unit, 9);
    return Math.abs(round) >= 1e7 ? round.toExponential(2) : String(Number(round.toPrecision(9)));
  };
  return {
    origin: origin === 0 ? "" : `${formatQuantity(origin, unit, 12)} +`,
    ticks: ticks(span, step).map((at) => ({ at, label: label(at - origin) })),
  };
}

/** A moment, to a tenth of a nanosecond and with no more digits than that needs. */
export function formatInstant(seconds: number): string {
  return formatQuantity(Math.round(seconds * 1e10) / 1e10, "s", 12);
}
