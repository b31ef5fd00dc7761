// What starts the ADC, and what takes its results.

import type { Trace } from "../../src/analysis/index.ts";
import { formatHex } from "../../src/core/index.ts";
import { grouped } from "../../src/report/index.ts";
import { extremes } from "../drawing/extremes.ts";
import { corners, vertical } from "../drawing/painter.ts";
import { placeName } from "../names.ts";
import { drawCrowd } from "./dense.ts";
import type { Lane } from "./lane.ts";
import { drawActivity, drawLevels, drawTicks, type Levels, type Tick } from "./strokes.ts";

const LEVELS = ["low", "to high impedance", "high"];

export function epwmLanes(trace: Trace): Lane[] {
  const running = [...trace.counters].filter(([, { slope }]) => slope.some((rate) => rate !== 0));
  return running.flatMap(([module, { time, count, slope }]) => {
    const group = `ePWM${module}`;
    const [xs, ys] = corners(time, trace.to, (row, elapsed) => count[row] + slope[row] * elapsed);
    const counts = { from: 0, to: extremes(ys).to };
    const counter: Lane = {
      label: `${group} counter`,
      group: `${group} counter`,
      height: 30,
      moments: [],
      draw(painter, top, height) {
        const { muted, faint } = painter.palette;
        const drawEach = (): void => painter.line(xs, ys, vertical(counts, top + 4, top + height - 4), muted);
        drawCrowd(painter, { times: time, bursts: true, colour: () => faint }, top, height, drawEach);
      },
    };
    const outputs = [...trace.outputs]
      .filter(([name, track]) => name.startsWith(`EPWM${module}`) && track.level.some((level) => level !== 0))
      .toSorted(([a], [b]) => a.localeCompare(b))
      .map(
        ([name, track]): Lane => ({
          label: name,
          group: `${group} outputs`,
          height: 16,
          moments: [{ times: track.time, say: (row) => `${name} goes ${LEVELS[2 * track.level[row]]}.` }],
          draw: (painter, top, height) => drawLevels(painter, track, top, height),
        }),
      );
    return [counter, ...outputs];
  });
}

function activityLane(label: string, group: string, track: Levels, [ends, begins]: readonly string[]): Lane {
  return {
    label,
    group,
    height: 22,
    moments: [{ times: track.time, say: (row) => `${label} ${track.level[row] === 1 ? begins : ends}.` }],
    draw: (painter, top, height) => drawActivity(painter, track, top, height, label),
  };
}

export function handlerLanes(trace: Trace): Lane[] {
  return [...trace.handlers].map(([name, track]) =>
    activityLane(`${name}()`, "Handlers", track, ["returns", "is entered"]),
  );
}

export function dmaLanes(trace: Trace): Lane[] {
  return [...trace.dma].map(([channel, track]) =>
    activityLane(`DMA CH${channel}`, "DMA", track, ["ends its burst", "starts a burst"]),
  );
}

export function serialLanes(trace: Trace): Lane[] {
  return [...trace.characters].map(([label, { time, value }]) => {
    const shown = (row: number): string =>
      value[row] > 0x20 && value[row] < 0x7f ? String.fromCharCode(value[row]) : formatHex(value[row], 2);
    return {
      label,
      group: "Serial ports",
      height: 20,
      moments: [{ times: time, say: (row) => `${label} ${shown(row)}` }],
      draw(painter, top, height) {
        const describe = (_: number, row: number): Tick => ({ colour: painter.palette.muted, labels: [shown(row)] });
        drawTicks(painter, { tracks: [time], bursts: true, describe }, top, height);
      },
    };
  });
}

export function readLanes(trace: Trace): Lane[] {
  const readers = [...trace.reads];
  if (readers.length === 0) return [];
  const times = readers.map(([, track]) => track.time);
  const lane: Lane = {
    label: "Reads",
    group: "Reads of results",
    height: 20,
    moments: readers.map(([channel, { time, register, site }]) => ({
      times: time,
      say(row) {
        const place = trace.places.get(site[row]);
        const reader = channel > 0 ? `DMA CH${channel}` : place ? placeName(place) : "The CPU";
        return `${reader} reads ADCRESULT${register[row]}.`;
      },
    })),
    draw(painter, top, height) {
      const describe = (track: number, row: number): Tick => ({
        colour: painter.palette.accent,
        labels: [`R${readers[track][1].register[row]}`],
      });
      drawTicks(painter, { tracks: times, bursts: true, describe }, top, height);
    },
  };
  return [lane];
}

/** Each time that a line runs. */
export function passLane(place: string, times: Float64Array): Lane {
  return {
    label: place,
    group: "Passes",
    height: 20,
    moments: [{ times, say: (row) => `${place} runs: pass ${grouped(row + 1)} of ${grouped(times.length)}.` }],
    draw(painter, top, height) {
      const { mark, muted } = painter.palette;
      if (times.length === 0) painter.text("never runs", painter.left + 6, top + height / 2, muted);
      else drawTicks(painter, { tracks: [times], describe: () => ({ colour: mark, labels: [] }) }, top, height);
    },
  };
}
