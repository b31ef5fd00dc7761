// The way of a sample through the ADC, a lane for each stage.

import { OUTCOMES, rowAt, type Trace, type Track } from "../../src/analysis/index.ts";
import { formatQuantity, PINS } from "../../src/core/index.ts";
import type { Painter } from "../drawing/painter.ts";
import { hueOfPin } from "../drawing/palette.ts";
import { ticks } from "../drawing/span.ts";
import { sourceName, stateName } from "../names.ts";
import { drawCrowd } from "./dense.ts";
import type { Lane } from "./lane.ts";
import { drawEdges, drawLevels, drawTicks, type Tick } from "./strokes.ts";

const FATES: Record<(typeof OUTCOMES)[number], (sequencer: string) => string> = {
  started: (sequencer) => `starts ${sequencer}.`,
  pending: (sequencer) => `finds the converter busy, and waits in SOC_${sequencer}.`,
  lost: (sequencer) => `is lost: another already waits in SOC_${sequencer}.`,
  reset: (sequencer) => `is lost: RST_${sequencer} is set in the same write.`,
  ignored: () => "is ignored: no sequencer is enabled to take it.",
};

function drawCrosses(painter: Painter, times: Float64Array, middle: number): void {
  const { context } = painter;
  let drawn = -Infinity;
  context.beginPath();
  painter.columns(times, (first) => {
    const x = Math.floor(painter.x(times[first])) + 1;
    if (x - drawn < 11) return;
    drawn = x;
    for (const slant of [-4, 4]) {
      context.moveTo(x - 4, middle - slant);
      context.lineTo(x + 4, middle + slant);
    }
  });
  painter.stroke(painter.palette.surface, 5);
  painter.stroke(painter.palette.error, 2);
}

export function triggerLanes(trace: Trace): Lane[] {
  return [...trace.triggers].map(([source, { time, sequencer, outcome }]) => ({
    label: sourceName(source),
    group: "Triggers",
    height: 20,
    moments: [
      {
        times: time,
        say: (row) => `${sourceName(source)} ${FATES[OUTCOMES[outcome[row]]](`SEQ${sequencer[row]}`)}`,
      },
    ],
    draw(painter, top, height) {
      const { muted, warning, error, faint } = painter.palette;
      const looks = {
        started: { colour: muted, word: "starts" },
        pending: { colour: warning, word: "waits" },
        lost: { colour: error, word: " lost" },
        reset: { colour: error, word: " lost" },
        ignored: { colour: faint, word: "ignored" },
      };
      const describe = (_: number, row: number): Tick => {
        const fate = OUTCOMES[outcome[row]];
        const { colour, word } = looks[fate];
        return { colour, labels: [fate === "started" ? `${word} SEQ${sequencer[row]}` : word] };
      };
      drawTicks(painter, { tracks: [time], describe }, top, height);
      const lost = trace.lostTriggers.get(source);
      if (lost) drawCrosses(painter, lost.time, top + height / 2);
    },
  }));
}

function drawClock(painter: Painter, clock: Track<"clock">, top: number, height: number): void {
  const { span, palette } = painter;
  painter.columns(clock.time, (_, row) => {
    const [edge, period] = [clock.edge[row], clock.period[row]];
    const from = Math.max(clock.time[row], span.from - period);
    const to = Math.min(clock.until[row] + period, span.to + period);
    if (to <= from) return;
    if (period < 4 * painter.pixel) {
      const left = painter.x(from);
      painter.fill(left, top + 3, Math.max(1, painter.x(to) - left), height - 6, palette.muted, 0.14);
      return;
    }
    const offsets = ticks({ from: from - edge, to: to - edge }, period / 2);
    const time = Float64Array.from(offsets, (offset) => edge + offset);
    const level = Float64Array.from(offsets, (offset) => 1 - Math.abs(Math.round((2 * offset) / period) % 2));
    painter.context.save();
    painter.context.beginPath();
    painter.context.rect(painter.left, top, painter.x(time[time.length - 1]) + 1 - painter.left, height);
    painter.context.clip();
    drawEdges(painter, { time, level }, top, height);
    painter.context.restore();
  });
}

export function clockLanes(trace: Trace): Lane[] {
  return [...trace.clock.values()].map((clock) => ({
    label: "ADCCLK",
    group: "ADC clock",
    height: 16,
    moments: [],
    draw: (painter, top, height) => drawClock(painter, clock, top, height),
  }));
}

export function windowLanes(trace: Trace): Lane[] {
  return [...trace.windows].map(([side, { time, closed, pin, state }]) => ({
    label: `Sample ${"AB"[side]}`,
    group: "Windows",
    height: 24,
    moments: [
      {
        times: time,
        say: (row) =>
          `${stateName(state[row])} opens a ${formatQuantity(closed[row] - time[row], "s")} window on ${PINS[pin[row]]}.`,
      },
      {
        times: closed,
        say(row) {
          const samples = trace.samples.get(pin[row]);
          const sample = samples ? rowAt(samples.time, closed[row]) : -1;
          const volts = samples?.time[sample] === closed[row] ? ` at ${samples.volts[sample].toFixed(3)} V` : "";
          return `${PINS[pin[row]]} is sampled${volts}.`;
        },
      },
    ],
    draw(painter, top, height) {
      const drawWindow = (first: number, last: number): void => {
        const name = PINS[pin[last]];
        const colour = last > first ? painter.palette.muted : painter.palette.hues[hueOfPin(pin[last])];
        const labels = [`${name} · ${stateName(state[last])}`, name];
        painter.box(time[first], closed[last], top + 3, height - 6, colour, labels);
      };
      const crowd = { times: time, bursts: true, colour: () => painter.palette.faint };
      drawCrowd(painter, crowd, top, height, () => painter.columns(time, drawWindow));
    },
  }));
}

export function resultLanes(trace: Trace): Lane[] {
  const registers = [...trace.results];
  if (registers.length === 0) return [];
  const tracks = registers.map(([, track]) => track.time);
  const rows = Math.min(2, tracks.length);
  const lane: Lane = {
    label: "Results",
    group: "Results",
    height: rows === 1 ? 22 : 32,
    moments: registers.map(([register, { time, code, pin }]) => ({
      times: time,
      say: (row) => `${code[row]} from ${PINS[pin[row]]} lands in ADCRESULT${register}.`,
    })),
    draw(painter, top, height) {
      const describe = (track: number, row: number): Tick => {
        const [register, { code, pin }] = registers[track];
        return {
          colour: painter.palette.hues[hueOfPin(pin[row])],
          labels: [`R${register} = ${code[row]}`, `R${register}`],
        };
      };
      drawTicks(painter, { tracks, rows, bursts: true, describe }, top, height);
    },
  };
  return [lane];
}

export function flagLanes(trace: Trace): Lane[] {
  return [...trace.flags]
    .filter(([, track]) => track.level.includes(1))
    .map(([name, track]) => ({
      label: name,
      group: "Status flags",
      height: 16,
      moments: [{ times: track.time, say: (row) => `${name} ${track.level[row] === 1 ? "is set" : "is cleared"}.` }],
      draw: (painter, top, height) => drawLevels(painter, track, top, height),
    }));
}
