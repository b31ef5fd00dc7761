// Drawing against one horizontal axis. The cost of each stroke follows the width in pixels, not the number of rows.

import { rowAt } from "../../src/analysis/index.ts";
import { clamp } from "../../src/core/index.ts";
import { extremes } from "./extremes.ts";
import type { Palette } from "./palette.ts";
import { lengthOf, type Span } from "./span.ts";

/** Maps a value to a height on the canvas. */
export type Vertical = (value: number) => number;

export function vertical(values: Span, top: number, bottom: number): Vertical {
  const scale = (bottom - top) / (lengthOf(values) || 1);
  return (value) => bottom - (value - values.from) * scale;
}

export class Painter {
  readonly right: number;
  /** How much of the axis one pixel covers. */
  readonly pixel: number;

  constructor(
    readonly context: CanvasRenderingContext2D,
    readonly palette: Palette,
    readonly span: Span,
    readonly left: number,
    readonly width: number,
  ) {
    this.right = left + width;
    this.pixel = lengthOf(span) / width;
  }

  /** Stays near the canvas, whose coordinates are only single precision. */
  x(at: number): number {
    return clamp(this.left + (at - this.span.from) / this.pixel, this.left - 2000, this.right + 2000);
  }

  /** Visits the rows in view and one beyond each side, those that share a pixel together. */
  columns(times: Float64Array, visit: (first: number, last: number) => void): void {
    const { span, pixel } = this;
    const end = Math.min(times.length - 1, rowAt(times, span.to) + 1);
    for (let first = Math.max(0, rowAt(times, span.from)); first <= end; ) {
      const edge = span.from + (Math.floor((times[first] - span.from) / pixel) + 1) * pixel;
      const alone = first === end || times[first + 1] > edge;
      const last = alone ? first : clamp(rowAt(times, edge), first, end);
      visit(first, last);
      first = last + 1;
    }
  }

  rowsInView(times: Float64Array): number {
    return rowAt(times, this.span.to) - rowAt(times, this.span.from);
  }

  /** Straight lines between points. Where they crowd, each pixel column is filled from its least to its greatest. */
  line(times: Float64Array, values: Float64Array, y: Vertical, colour: string): void {
    const { context, span } = this;
    const crowds: [x: number, range: Span][] = [];
    const toEdge = (row: number, neighbour: number, edge: number): void => {
      const share = (edge - times[row]) / (times[neighbour] - times[row]);
      context.lineTo(this.x(edge), y(values[row] + (values[neighbour] - values[row]) * share));
    };
    let afterCrowd = false;
    context.beginPath();
    this.columns(times, (first, last) => {
      const crowded = last - first > 1;
      if (times[last] < span.from) {
        if (last + 1 < times.length) toEdge(last, last + 1, span.from);
      } else if (times[first] > span.to) {
        if (first > 0) toEdge(first, first - 1, span.to);
      } else if (crowded) {
        afterCrowd &&= this.x(times[first]) - this.x(times[first - 1]) < 1;
        if (!afterCrowd) context.lineTo(this.x(times[first]), y(values[first]));
        crowds.push([this.x(times[first]), extremes(values, afterCrowd ? first - 1 : first, last)]);
        context.moveTo(this.x(times[last]), y(values[last]));
      } else {
        for (let row = first; row <= last; row++) {
          // A line must not bridge a stretch of NaN.
          if (!Number.isFinite(values[row - 1])) context.moveTo(this.x(times[row]), y(values[row]));
          else context.lineTo(this.x(times[row]), y(values[row]));
        }
      }
      afterCrowd = crowded;
    });
    this.stroke(colour, 1.25);
    const bands = crowds.map(([x, range]) => {
      const ends = [y(range.from), y(range.to)];
      return { x: Math.floor(x), top: Math.min(...ends), height: Math.abs(ends[0] - ends[1]) };
    });
    for (const [i, { x, top, height }] of bands.entries()) {
      // A broad band is pale, so that it hides nothing. A lone edge is not.
      const isBroad = [bands[i - 1], bands[i + 1]].some(
        (other) => other?.height > height / 3 && Math.abs(other.x - x) < 3,
      );
      this.fill(x, top - 0.6, 1, height + 1.2, colour, isBroad ? clamp(2 / height, 0.4, 1) : 1);
    }
  }

  fill(x: number, y: number, width: number, height: number, colour: string, opacity: number = 1): void {
    const { context } = this;
    context.fillStyle = colour;
    context.globalAlpha = opacity;
    context.fillRect(x, y, width, height);
    context.globalAlpha = 1;
  }

  /** Strokes the path in hand. */
  stroke(colour: string, width: number = 1): void {
    this.context.strokeStyle = colour;
    this.context.lineWidth = width;
    this.context.stroke();
  }

  /** A tinted box that holds the first of `labels` that fits. */
  box(from: number, to: number, top: number, height: number, colour: string, labels: readonly string[]): void {
    const left = Math.floor(Math.max(this.x(from), this.left - 2));
    const width = Math.floor(Math.min(this.x(to), this.right + 2)) - left;
    // By its true length, so that boxes of one length look alike wherever they fall among the pixels.
    if (width < 2 || to - from < 6 * this.pixel) {
      if (width >= 0 && to - from < 6 * this.pixel)
        this.fill(left, top, Math.max(2, Math.round((to - from) / this.pixel)), height, colour, 0.8);
      return;
    }
    this.fill(left, top, width, height, colour, 0.16);
    this.context.strokeStyle = colour;
    this.context.lineWidth = 1;
    this.context.strokeRect(left + 0.5, top + 0.5, width - 1, height - 1);
    const label = this.fitting(labels, width - 3);
    if (label) this.text(label, left + width / 2, top + height / 2, this.palette.text, "center");
  }

  fitting(labels: readonly string[], room: number): string | undefined {
    return room < 6 ? undefined : labels.find((label) => this.context.measureText(label).width <= room);
  }

  text(text: string, x: number, y: number, colour: string, align: CanvasTextAlign = "left"): void {
    const { context } = this;
    context.fillStyle = colour;
    context.textAlign = align;
    context.fillText(text, x, y + 0.5);
  }

  /** A dot, or a square for the B pins, so that colour is not the only cue. */
  marker(x: number, y: number, radius: number, colour: string, square: boolean): void {
    const { context } = this;
    context.fillStyle = colour;
    context.beginPath();
    if (square) context.rect(x - radius * 0.9, y - radius * 0.9, radius * 1.8, radius * 1.8);
    else context.arc(x, y, radius, 0, 2 * Math.PI);
    context.fill();
  }

  clipped(top: number, height: number, draw: () => void): void {
    const { context } = this;
    context.save();
    context.beginPath();
    context.rect(this.left, top, this.width, height);
    context.clip();
    draw();
    context.restore();
  }
}

/** Two points for each row: where its segment starts, and where it ends. */
export function corners(
  times: Float64Array,
  end: number,
  valueAfter: (row: number, elapsed: number) => number,
): [Float64Array, Float64Array] {
  const xs = new Float64Array(2 * times.length);
  const ys = new Float64Array(xs.length);
  for (let row = 0; row < times.length; row++) {
    const until = times[row + 1] ?? Math.max(end, times[row]);
    xs[2 * row] = times[row];
    xs[2 * row + 1] = until;
    ys[2 * row] = valueAfter(row, 0);
    ys[2 * row + 1] = valueAfter(row, until - times[row]);
  }
  return [xs, ys];
}
