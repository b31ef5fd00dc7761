import { clamp } from "../../src/core/index.ts";

// Ranges on an axis: zooming, panning and round tick marks.

export interface Span {
  readonly from: number;
  readonly to: number;
}

export function lengthOf({ from, to }: Span): number {
  return to - from;
}

export function contains({ from, to }: Span, value: number): boolean {
  return value >= from && value <= to;
}

export function shifted({ from, to }: Span, by: number): Span {
  return { from: from + by, to: to + by };
}

export function padded({ from, to }: Span, share: number): Span {
  const margin = (to - from) * share;
  return { from: from - margin, to: to + margin };
}

/** A scale for a range of values: with a margin, and with some height even if they are all the same or there are none. */
export function withRoom(range: Span): Span {
  const length = lengthOf(range);
  if (!Number.isFinite(length)) return { from: 0, to: 1 };
  // Whole numbers need room for whole ticks.
  const isWhole = Number.isInteger(range.from) && Number.isInteger(range.to);
  const least = isWhole ? 2 : Math.max(Math.abs(range.from), Math.abs(range.to)) * (length > 0 ? 1e-4 : 0.02);
  const margin = Math.max(0.04 * length, (least - length) / 2);
  return { from: range.from - margin, to: range.to + margin };
}

export function centred(span: Span, on: number): Span {
  return shifted(span, on - (span.from + span.to) / 2);
}

/** Slides `span` into `bounds`, and shortens it only if it is longer than they are. */
export function confined(span: Span, bounds: Span): Span {
  if (lengthOf(span) >= lengthOf(bounds)) return bounds;
  return shifted(span, clamp(span.from, bounds.from, bounds.to - lengthOf(span)) - span.from);
}

/** `about` stays where it is on the screen. */
export function scaled(span: Span, factor: number, about: number, shortest: number): Span {
  const allowed = Math.max(factor, shortest / lengthOf(span));
  return { from: about + (span.from - about) * allowed, to: about + (span.to - about) * allowed };
}

/** The least 1, 2 or 5 times a power of ten that divides the span into at most `most` parts. */
export function tickStep(span: Span, most: number): number {
  const rough = lengthOf(span) / Math.max(1, most);
  const decade = 10 ** Math.floor(Math.log10(rough));
  return decade * ([1, 2, 5].find((step) => step * decade >= rough) ?? 10);
}

export function ticks(span: Span, step: number): number[] {
  const first = Math.ceil(span.from / step - 1e-9);
  const count = Math.floor(span.to / step + 1e-9) - first + 1;
  return Number.isFinite(count) ? Array.from({ length: count }, (_, i) => (first + i) * step + 0) : [];
}
