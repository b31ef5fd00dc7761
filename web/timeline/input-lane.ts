// The voltage on each converted pin, with a marker at the level that each of its codes stands for.

import type { Trace, Track } from "../../src/analysis/index.ts";
import { CODES, clamp, FULL_SCALE_VOLTS, PINS, type Voltage } from "../../src/core/index.ts";
import { extremes } from "../drawing/extremes.ts";
import { type Painter, type Vertical, vertical } from "../drawing/painter.ts";
import { hueOfPin } from "../drawing/palette.ts";
import type { Lane } from "./lane.ts";

const POINTS_PER_PIXEL = 6;
const GOLDEN_RATIO = 0.618033988749895;
const LABEL_HEIGHT = 12;

function drawWaveform(painter: Painter, voltage: Voltage, y: Vertical, colour: string): void {
  const times = new Float64Array(Math.ceil(painter.width) * POINTS_PER_PIXEL);
  // Uneven points keep a fast input from aliasing into a slow one that is not there.
  for (let i = 0; i < times.length; i++)
    times[i] = painter.span.from + ((i + ((i * i * GOLDEN_RATIO) % 1)) * painter.pixel) / POINTS_PER_PIXEL;
  painter.line(times, times.map(voltage), y, colour);
}

function drawSamples(painter: Painter, pin: number, { time, volts, code }: Track<"samples">, y: Vertical): void {
  const room = painter.width / Math.max(1, painter.rowsInView(time));
  if (room < 4) return;
  const colour = painter.palette.hues[hueOfPin(pin)];
  painter.columns(time, (_, row) => {
    const x = painter.x(time[row]);
    const read = y(((code[row] + 0.5) * FULL_SCALE_VOLTS) / CODES);
    // A stem shows where the code is not what the pin had.
    painter.fill(x - 0.5, read, 1, y(volts[row]) - read, colour);
    painter.marker(x, read, clamp(room / 5, 1.6, 3.4), colour, pin >= 8);
  });
}

/** Names each line at the left edge, as far as there is room. */
function drawNames(painter: Painter, voltages: ReadonlyMap<number, Voltage>, y: Vertical, bottom: number): void {
  const wanted = [...voltages].map(([pin, voltage]) => ({ pin, at: y(voltage(painter.span.from)) }));
  let free = -Infinity;
  for (const { pin, at } of wanted.sort((a, b) => a.at - b.at)) {
    const placed = Math.max(at, free);
    if (!(placed - at <= LABEL_HEIGHT / 2 + (wanted.length > 6 ? -6 : 6)) || placed > bottom) continue;
    painter.text(PINS[pin], painter.left - 8, placed, painter.palette.hues[hueOfPin(pin)], "right");
    free = placed + LABEL_HEIGHT;
  }
}

export function inputLanes(trace: Trace, voltages: ReadonlyMap<number, Voltage>): Lane[] {
  if (voltages.size === 0) return [];
  const ranges = [...trace.samples.values()].map((track) => extremes(track.volts));
  const volts = {
    from: Math.min(0, ...ranges.map((range) => range.from)),
    to: Math.max(FULL_SCALE_VOLTS, ...ranges.map((range) => range.to)),
  };
  const scale = (top: number, height: number): Vertical => vertical(volts, top + 9, top + height - 9);
  const lane: Lane = {
    label: "Inputs",
    group: "Inputs",
    height: 72,
    stretch: 1,
    moments: [],
    draw(painter, top, height) {
      const { palette } = painter;
      const y = scale(top, height);
      for (const level of [0, FULL_SCALE_VOLTS / 2, FULL_SCALE_VOLTS]) {
        painter.fill(painter.left, Math.round(y(level)), painter.width - 36, 1, palette.rule);
        painter.text(`${level} V`, painter.right - 4, y(level), palette.muted, "right");
      }
      for (const [pin, voltage] of voltages) drawWaveform(painter, voltage, y, palette.hues[hueOfPin(pin)]);
      for (const [pin, track] of trace.samples) drawSamples(painter, pin, track, y);
    },
    annotate: (painter, top, height) => drawNames(painter, voltages, scale(top, height), top + height - 5),
  };
  return [lane];
}
