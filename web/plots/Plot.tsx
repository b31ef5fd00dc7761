// A chart that zooms along its horizontal axis, and fits its vertical one to what is in view.

import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { axisOf } from "../drawing/axis.ts";
import { type Surface, useCanvas } from "../drawing/canvas.ts";
import { Painter, type Vertical, vertical } from "../drawing/painter.ts";
import { lengthOf, type Span } from "../drawing/span.ts";
import { drag, Viewport } from "../drawing/viewport.ts";
import { type Tip, Tooltip } from "../parts/Tooltip.tsx";

const MARGINS = { left: 58, right: 14, top: 22, bottom: 22 };

export interface Chart {
  /** Says what the picture shows, to those who cannot see it. */
  readonly description: string;
  /** Names the vertical axis. */
  readonly title: string;
  readonly bounds: Span;
  /** Of the horizontal axis; empty for counts. */
  readonly unit: string;
  /** The least length of axis worth showing. */
  readonly shortest: number;
  values(inView: Span): Span;
  draw(painter: Painter, y: Vertical): void;
  /** A heading and a text for the pointer. */
  read(at: number): [string, string] | undefined;
}

function drawChart({ context, palette, width, height }: Surface, chart: Chart, span: Span): void {
  const painter = new Painter(context, palette, span, MARGINS.left, width - MARGINS.left - MARGINS.right);
  const bottom = height - MARGINS.bottom;
  const values = chart.values(span);
  const y = vertical(values, MARGINS.top, bottom);
  for (const { at, label } of axisOf(values, "", (bottom - MARGINS.top) / 24).ticks) {
    painter.fill(painter.left, Math.round(y(at)), painter.width, 1, palette.rule, 0.7);
    painter.text(label, painter.left - 8, y(at), palette.muted, "right");
  }
  const across = axisOf(span, chart.unit, Math.min(painter.width / 80, chart.unit ? Infinity : lengthOf(span)));
  for (const { at, label } of across.ticks) {
    const x = Math.floor(painter.x(at));
    painter.fill(x, bottom, 1, 4, palette.faint);
    if (painter.fitting([label], 2 * (width - x))) painter.text(label, x, bottom + 12, palette.muted, "center");
  }
  painter.fill(painter.left, bottom, painter.width, 1, palette.faint);
  painter.text(chart.title, 12, 9, palette.muted);
  painter.clipped(MARGINS.top - 6, bottom - MARGINS.top + 6, () => chart.draw(painter, y));
}

function pointing(event: MouseEvent): { share: number; width: number } {
  const box = (event.currentTarget as HTMLElement).getBoundingClientRect();
  const width = box.width - MARGINS.left - MARGINS.right;
  return { share: (event.clientX - box.left - MARGINS.left) / width, width };
}

export function Plot({ chart }: { chart: Chart }): JSX.Element {
  const { bounds, shortest } = chart;
  const viewport = useMemo(() => new Viewport({ ...bounds }, shortest), [bounds.from, bounds.to, shortest]);
  const canvas = useCanvas((surface) => drawChart(surface, chart, viewport.span.value));
  const tip = useSignal<Tip | undefined>(undefined);

  const press = (event: PointerEvent): void => {
    const { width } = pointing(event);
    drag(event, (_, dx) => viewport.pan(-dx / width));
  };
  const hover = (event: PointerEvent): void => {
    const { share } = pointing(event);
    const reading = share >= 0 && share <= 1 && event.buttons === 0 ? chart.read(viewport.at(share)) : undefined;
    tip.value = reading && { event, heading: reading[0], text: reading[1] };
  };

  return (
    <div class="plot">
      <canvas
        ref={canvas}
        tabIndex={0}
        aria-label={chart.description}
        onPointerDown={press}
        onPointerMove={hover}
        onPointerLeave={() => {
          tip.value = undefined;
        }}
        onDblClick={() => viewport.show(bounds)}
        onKeyDown={(event) => viewport.key(event) && event.preventDefault()}
        onWheel={(event) => viewport.wheel(event, pointing(event).share, pointing(event).width)}
      />
      <Tooltip tip={tip} />
    </div>
  );
}
