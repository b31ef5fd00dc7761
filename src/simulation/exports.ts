// Connects a simulation to the exports and the trace, which know nothing of it.

import { type TraceLimits, TraceRecorder } from "../analysis/index.ts";
import { PINS } from "../core/index.ts";
import type { RecordedPlant, RecordedRun, Report } from "../report/index.ts";
import { streamVcd } from "../report/index.ts";
import { finestDetail } from "../signals/index.ts";
import type { Simulation } from "./simulation.ts";

/** The bounds on how often a VCD shows the pins and variables between events. */
const VCD_STEP = { finest: 1e-6, coarsest: 1e-5 };

/** So that a trace also follows what `main` does while nothing is converted. */
const VARIABLE_STEP = 1e-4;

/** Call it before the run, and the function returned after it. */
export function exportVcd(simulation: Simulation, write: (text: string) => void): () => void {
  const { events, probes, board, firmware } = simulation;
  const detail = Math.min(
    simulation.plant ? VCD_STEP.finest : VCD_STEP.coarsest,
    ...[...board.signals.values()].map(finestDetail),
  );
  const handlers = (firmware.program?.functions ?? []).filter(
    ({ interrupt, placeholder }) => interrupt && !placeholder,
  );
  const run = {
    ...{ events, probes, step: Math.max(VCD_STEP.finest, detail) },
    handlers: handlers.map(({ name }) => name),
    quantities: simulation.plant?.probes ?? [],
    voltages: PINS.map((_, pin) => board.voltage(pin)),
    alarm: simulation.alarm.bind(simulation),
    every: simulation.every.bind(simulation),
  };
  const finish = streamVcd(run, write);
  return () => finish(simulation.now);
}

/** Call it before the run, and the function returned after it. */
export function recordRun(simulation: Simulation, limits: TraceLimits): (report: Report) => RecordedRun {
  const recorder = new TraceRecorder(simulation, limits);
  if (simulation.probes.length > 0) simulation.every(VARIABLE_STEP, (seconds) => recorder.readVariables(seconds));
  const { signals, seed } = simulation.board;
  const plant = simulation.plant && recordPlant(simulation.plant, recorder);
  return (report) => ({ report, trace: recorder.finish(simulation.now), signals, seed, plant });
}

/** Its probes, what its pins sense, and those pins themselves. */
function recordPlant(plant: NonNullable<Simulation["plant"]>, recorder: TraceRecorder): RecordedPlant {
  const followed = new Map<string, { name: string; unit: string }>();
  const follow = (name: string): { name: string; unit: string } => {
    const key = name.toLowerCase().replace(/\s/g, "");
    const quantity = followed.get(key) ?? { name, unit: plant.follow(name, recorder.waveform(name)) };
    followed.set(key, quantity);
    return quantity;
  };
  const probed = plant.probes.map(({ name }) => follow(name));
  const sensors = plant.sensors.map(({ pin, of, gain, offset }) => ({ pin, of: follow(of).name, gain, offset }));
  return {
    quantities: [...followed.values()].map((quantity) => ({ ...quantity, probed: probed.includes(quantity) })),
    sensors,
    pins: new Map(sensors.map(({ pin }) => [pin, follow(`v(adcin${PINS[pin]})`).name])),
  };
}
