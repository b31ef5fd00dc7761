// Lays out and paints the timeline: an overview of the run, the time axis, the lanes and the cursors.

import { axisOf } from "../drawing/axis.ts";
import type { Surface } from "../drawing/canvas.ts";
import { Painter } from "../drawing/painter.ts";
import { contains, lengthOf, type Span } from "../drawing/span.ts";
import { drawCrowd } from "./dense.ts";
import type { Lane } from "./lane.ts";
import type { Scope } from "./scope.ts";

/** It holds the curves' scales. */
export const RIGHT_MARGIN = 68;
export const OVERVIEW_HEIGHT = 18;
const HEAD_HEIGHT = OVERVIEW_HEIGHT + 22;
/** How far lanes may grow or shrink from their own heights to fill the space. */
const GROWTH = 1.2;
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

function painterOf({ context, palette, width }: Surface, scope: Scope, span: Span): Painter {
  const margin = scope.margin.value;
  return new Painter(context, palette, span, margin, width - margin - RIGHT_MARGIN);
}

function drawOverview(surface: Surface, scope: Scope): void {
  const painter = painterOf(surface, scope, scope.viewport.bounds);
  const { palette } = painter;
  const { trace, report } = scope.run.value;
  const view = scope.viewport.span.value;
  painter.text("Overview", 12, 10, palette.muted);
  painter.fill(painter.left, 7, painter.width, 6, palette.rule);
  painter.clipped(0, OVERVIEW_HEIGHT, () => {
    for (const { time } of [...trace.windows.values()].slice(0, 1)) {
      const drawEach = (): void =>
        painter.columns(time, (row) => painter.fill(Math.floor(painter.x(time[row])), 7, 1, 6, palette.faint));
      drawCrowd(painter, { times: time, bursts: true, colour: () => palette.muted }, 4, 12, drawEach);
    }
  });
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

/** A label that a cursor's flag would cover is left out, since the rest of it would read as another number. */
function drawAxis(painter: Painter, height: number, cursors: readonly number[]): void {
  const { palette } = painter;
  const { origin, ticks } = axisOf(painter.span, "s", painter.width / 80);
  const middle = (OVERVIEW_HEIGHT + HEAD_HEIGHT) / 2 + 1;
  painter.text(origin || "Time", 12, middle, palette.muted);
  for (const { at, label } of ticks) {
    const x = Math.floor(painter.x(at));
    painter.fill(x, middle - 5, 1, height, palette.rule, 0.7);
    const end = x + 4 + painter.context.measureText(label).width;
    const isCovered = cursors.some((time) => painter.x(time) > x - 6 && painter.x(time) < end + 10);
    if (!isCovered && end < painter.right + RIGHT_MARGIN) painter.text(label, x + 4, middle, palette.muted);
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

export function drawTimeline(surface: Surface, scope: Scope): void {
  const { palette, width, height } = surface;
  const painter = painterOf(surface, scope, scope.viewport.span.value);
  const placed = layOut(scope.lanes.value, height);
  for (const [i, { lane, top }] of placed.entries())
    if (i === 0 || lane.curves) painter.fill(0, top, width, 1, palette.rule);
  const [cursor, mark] = [scope.cursor.value, scope.mark.value];
  drawOverview(surface, scope);
  drawAxis(painter, height, [cursor, mark ?? cursor]);
  if (mark !== undefined) {
    const [from, to] = [painter.x(cursor), painter.x(mark)];
    painter.clipped(HEAD_HEIGHT, height, () => painter.fill(from, 0, to - from, height, palette.accent, 0.07));
  }
  for (const { lane, top, height } of placed) {
    if (lane.curves) lane.draw(painter, top, height);
    else painter.clipped(top, height, () => lane.draw(painter, top, height));
  }
  if (mark !== undefined) drawCursor(painter, mark, "2", height);
  drawCursor(painter, cursor, "1", height);
}
