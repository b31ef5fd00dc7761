// Lanes of curves. Those in one lane that have the same unit and limits share a scale.

import { type Painter, type Vertical, vertical } from "../drawing/painter.ts";
import { lengthOf, type Span, tickStep, ticks, withRoom } from "../drawing/span.ts";
import { formatValue } from "../names.ts";
import type { Arrangement, Look } from "./arrangement.ts";
import type { Curve } from "./curves.ts";
import type { Lane } from "./lane.ts";

const LINE = 13;
/** Above this many, a lane's names go side by side, without their values. */
export const MOST_LISTED = 4;

interface Scale {
  readonly curves: readonly Curve[];
  readonly look: Look;
}

function grouped<T>(items: readonly T[], keyOf: (item: T) => string): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const item of items) groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item]);
  return groups;
}

function valuesOf({ curves, look: { scale } }: Scale, span: Span): Span {
  const isFixed = scale.from !== undefined && scale.to !== undefined;
  const ranges = isFixed ? [] : curves.map((curve) => curve.range(span));
  const fitted = withRoom({
    from: Math.min(...ranges.map(({ from }) => from)),
    to: Math.max(...ranges.map(({ to }) => to)),
  });
  const values = { from: scale.from ?? fitted.from, to: scale.to ?? fitted.to };
  return lengthOf(values) > 0 ? values : { from: values.from, to: values.from + 1 };
}

/** At least two. Where a low lane has room for no more, they are 0 or the outermost of some finer ones. */
function ticksOf(values: Span, room: number): number[] {
  const roomy = ticks(values, tickStep(values, Math.min(room / 27, 10)));
  const fine = ticks(values, tickStep(values, 6));
  const [low, high] = [fine[0], fine[fine.length - 1]];
  if (roomy.length > 1) return roomy;
  return low < 0 && high > 0 ? [0, -low > high ? low : high] : [low, high];
}

/** A lone scale gets round ticks. Of several, each gets its two ends, in its own colour. */
function drawScales(painter: Painter, scales: readonly (Scale & { values: Span; y: Vertical })[]): void {
  const { palette, right } = painter;
  for (const [i, { curves, look, values, y }] of scales.entries()) {
    const room = y(values.from) - y(values.to);
    if (scales.length === 1) {
      for (const at of ticksOf(values, room)) {
        painter.fill(painter.left, Math.round(y(at)), painter.width, 1, palette.rule, 0.6);
        painter.text(formatValue(at, look.unit, 6, lengthOf(values)), right + 6, y(at), palette.muted);
      }
    } else if (2 * i * LINE <= room - LINE) {
      const colour = curves.length > 1 ? palette.muted : palette.hues[curves[0].hue];
      painter.text(formatValue(values.to, look.unit), right + 6, y(values.to) + i * LINE, colour);
      painter.text(formatValue(values.from, look.unit), right + 6, y(values.from) - i * LINE, colour);
    }
  }
}

export function curveLanes(shown: readonly Curve[], arrangement: Arrangement): Lane[] {
  return [...grouped(shown, (curve) => arrangement.lookOf(curve).lane)].map(([group, curves]) => {
    const scaleKey = (curve: Curve): string => {
      const { unit, scale } = arrangement.lookOf(curve);
      return unit === "" ? curve.id : JSON.stringify([unit, curve.usual === scale ? "usual" : scale]);
    };
    const scales = [...grouped(curves, scaleKey).values()].map((sharing): Scale => {
      const looks = sharing.map((curve) => arrangement.lookOf(curve));
      const [from, to] = [looks.map(({ scale }) => scale.from), looks.map(({ scale }) => scale.to)];
      const widest = (ends: (number | undefined)[], pick: typeof Math.min): number | undefined =>
        ends[0] === undefined ? undefined : pick(...(ends as number[]));
      return {
        curves: sharing,
        look: { ...looks[0], scale: { from: widest(from, Math.min), to: widest(to, Math.max) } },
      };
    });
    const rows = curves.length > MOST_LISTED ? Math.ceil(curves.length / 2) : curves.length;
    return {
      label: curves.map(({ name }) => name).join(", "),
      group,
      curves,
      height: Math.max(46, 8 + 19 * rows),
      stretch: 1,
      moments: curves.flatMap(({ moments }) => moments),
      draw(painter, top, height) {
        const placed = scales.map((scale) => {
          const values = valuesOf(scale, painter.span);
          return { ...scale, values, y: vertical(values, top + 8, top + height - 8) };
        });
        drawScales(painter, placed);
        painter.clipped(top, height, () => {
          for (const { curves, y } of placed)
            for (const curve of curves) curve.draw(painter, y, painter.palette.hues[curve.hue]);
        });
      },
    };
  });
}
