// Lays out and paints the timeline: an overview of the run, the time axis, the lanes and the cursors.

import { axisOf } from "../drawing/axis.ts";
import type { Surface } from "../drawing/canvas.ts";
import { Painter } from "../drawing/painter.ts";
import { contains, lengthOf, type Span } from "../drawing/span.ts";
import type { Lane } from "./lane.ts";
import type { Scope } from "./scope.ts";

export const MARGIN = 112;
export const RIGHT_MARGIN = 10;
export const OVERVIEW_HEIGHT = 18;
const HEAD_HEIGHT = OVERVIEW_HEIGHT + 22;
/** How far lanes may grow or shrink from their own heights to fill the space. */
const GROWTH = 1.35;
const SHRINKAGE = 0.85;

export interface PlacedLane {
  readonly lane: Lane;
  readonly top: number;
  readonly height: number;
}

function sum(lanes: readonly Lane[], of: (lane: Lane) => number): number {
  return lanes.reduce((total, lane) => total + of(lane), 0);
}

export function leastHeight(lanes: readonly Lane[]): number {
  return Math.ceil(HEAD_HEIGHT + SHRINKAGE * sum(lanes, (lane) => lane.height));
}

export function layOut(lanes: readonly Lane[], height: number): PlacedLane[] {
  const room = height - HEAD_HEIGHT;
  const natural = sum(lanes, (lane) => lane.height);
  const scale = room < natural ? room / natural : Math.min(GROWTH, 1 + (room / natural - 1) / 3);
  const spare =
    (room - scale * natural) /
    Math.max(
      1,
      sum(lanes, (lane) => lane.stretch ?? 0),
    );
  let bottom = HEAD_HEIGHT;
  return lanes.map((lane) => {
    const top = Math.round(bottom);
    bottom += scale * lane.height + spare * (lane.stretch ?? 0);
    return { lane, top, height: Math.round(bottom) - top };
  });
}

function painterOf({ context, palette, width }: Surface, span: Span): Painter {
  return new Painter(context, palette, span, MARGIN, width - MARGIN - RIGHT_MARGIN);
}

function drawOverview(surface: Surface, scope: Scope): void {
  const painter = painterOf(surface, scope.viewport.bounds);
  const { palette } = painter;
  const { trace, report } = scope.run.value;
  const view = scope.viewport.span.value;
  painter.text("Whole run", 12, 10, palette.muted);
  painter.fill(painter.left, 7, painter.width, 6, palette.rule);
  const busy = new Set<number>();
  for (const { time } of trace.windows.values())
    painter.columns(time, (row) => busy.add(Math.floor(painter.x(Math.max(time[row], trace.from)))));
  for (const x of busy) painter.fill(x, 7, 1, 6, palette.faint);
  for (const { time, severity } of report.findings) {
    if (time !== null && severity !== "note" && contains(painter.span, time))
      painter.fill(painter.x(time) - 1.5, 3, 3, 14, palette[severity]);
  }
  const width = Math.max(4, lengthOf(view) / painter.pixel);
  const left = Math.round(Math.min(painter.x(view.from), painter.right - width));
  painter.fill(left, 4, width, 12, palette.accent, 0.2);
  painter.context.strokeStyle = palette.accent;
  painter.context.lineWidth = 1;
  painter.context.strokeRect(left + 0.5, 3.5, width - 1, 13);
}

function drawAxis(painter: Painter, height: number): void {
  const { palette } = painter;
  const { origin, ticks } = axisOf(painter.span, "s", painter.width / 80);
  const middle = (OVERVIEW_HEIGHT + HEAD_HEIGHT) / 2 + 1;
  painter.text(origin || "Time", 12, middle, palette.muted);
  for (const { at, label } of ticks) {
    const x = Math.floor(painter.x(at));
    painter.fill(x, middle - 5, 1, height, palette.rule, 0.7);
    if (painter.fitting([label], painter.right - x)) painter.text(label, x + 4, middle, palette.muted);
  }
}

function drawCursor(painter: Painter, time: number, name: string, height: number): void {
  if (!contains(painter.span, time)) return;
  const x = Math.floor(painter.x(time));
  const { accent, surface } = painter.palette;
  painter.fill(x, HEAD_HEIGHT - 4, 1, height, accent);
  painter.context.beginPath();
  painter.context.roundRect(x - 7, OVERVIEW_HEIGHT + 4, 15, 15, 3);
  painter.context.fill();
  painter.text(name, x + 0.5, OVERVIEW_HEIGHT + 11.5, surface, "center");
}

function shortened(painter: Painter, label: string): string {
  const cuts = Array.from(label, (_, i) => `${label.slice(0, label.length - i)}…`);
  return painter.fitting([label, ...cuts], MARGIN - 16) ?? "";
}

export function drawTimeline(surface: Surface, scope: Scope): void {
  const { palette, width, height } = surface;
  const painter = painterOf(surface, scope.viewport.span.value);
  const placed = layOut(scope.lanes.value, height);
  const groups = [...new Set(placed.map(({ lane }) => lane.group))];
  for (const { lane, top, height } of placed) {
    if (groups.indexOf(lane.group) % 2 === 0) painter.fill(0, top, width, height, palette.stripe);
    painter.text(shortened(painter, lane.label), 12, top + Math.min(height / 2, 18), palette.text);
  }
  drawOverview(surface, scope);
  drawAxis(painter, height);

  const [cursor, mark] = [scope.cursor.value, scope.mark.value];
  if (mark !== undefined) {
    const [from, to] = [painter.x(cursor), painter.x(mark)];
    painter.clipped(HEAD_HEIGHT, height, () => painter.fill(from, 0, to - from, height, palette.accent, 0.07));
  }
  for (const { lane, top, height } of placed) {
    painter.clipped(top, height, () => lane.draw(painter, top, height));
    lane.annotate?.(painter, top, height);
  }
  if (mark !== undefined) drawCursor(painter, mark, "2", height);
  drawCursor(painter, cursor, "1", height);
}
