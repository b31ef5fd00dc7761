// A run as waveforms, for GTKWave and its kin.

import type { EpwmCounter, Events } from "../../core/index.ts";
import { PINS, type Voltage } from "../../core/index.ts";
import { ADC_REGS } from "../../registers/index.ts";
import { dumpPorts } from "./ports.ts";
import { VcdWriter, type Wire } from "./writer.ts";

/** What the export needs of a run. */
export interface Dumpable {
  readonly events: Events;
  /** The functions that can be handlers. */
  readonly handlers: readonly string[];
  readonly probes: readonly { readonly name: string; read(): number }[];
  /** Of the plant. */
  readonly quantities: readonly { readonly name: string; at(seconds: number): number }[];
  /** By channel number. */
  readonly voltages: readonly Voltage[];
  /** Seconds between looks at the voltages, counters and variables, beside those at events. */
  readonly step: number;
  every(interval: number, listener: (seconds: number) => void): void;
  alarm(listener: () => void): (seconds: number) => void;
}

const { ADCST, ADCASEQSR, ADCTRL2 } = ADC_REGS.members;
const SIX = [1, 2, 3, 4, 5, 6];
const STATUS = [
  ...(["SEQ1_BSY", "SEQ2_BSY", "INT_SEQ1", "INT_SEQ2"] as const).map(
    (name) => ({ name, register: "ADCST", field: ADCST.fields[name] }) as const,
  ),
  ...(["SOC_SEQ1", "SOC_SEQ2"] as const).map(
    (name) => ({ name, register: "ADCTRL2", field: ADCTRL2.fields[name] }) as const,
  ),
  ...(["SEQ1_STATE", "SEQ2_STATE", "SEQ_CNTR"] as const).map(
    (name) => ({ name, register: "ADCASEQSR", field: ADCASEQSR.fields[name] }) as const,
  ),
];

function dumpAdc(
  vcd: VcdWriter,
  { events: { adc }, voltages }: Dumpable,
  showPin: (pin: number, time: number) => void,
): void {
  const triggers = [1, 2].map((n) => vcd.declare("adc", `trigger_SEQ${n}`, 1));
  const lost = vcd.declare("adc", "trigger_lost", 1);
  const windows = ["A", "B"].map((unit) => ({
    open: vcd.declare("adc", `window_${unit}`, 1),
    pin: vcd.declare("adc", `channel_${unit}`, 3),
  }));
  const status = STATUS.map((each) => ({ ...each, wire: vcd.declare("adc", each.name, each.field.width) }));
  const stored = vcd.declare("results", "stored", 1);
  const results = voltages.map((_, n) => vcd.declare("results", `ADCRESULT${n}`, 12));
  adc.trigger.on(({ time, sequencer, outcome }) => {
    vcd.at(time);
    vcd.pulse(triggers[sequencer - 1]);
    if (outcome === "lost") vcd.pulse(lost);
  });
  adc.window.on(({ time, open, pin, simultaneous }) => {
    vcd.at(time);
    for (const sampled of simultaneous ? [pin, pin + 8] : [pin]) {
      vcd.set(windows[sampled >> 3].open, Number(open));
      vcd.set(windows[sampled >> 3].pin, sampled & 7);
      if (!open) showPin(sampled, time);
    }
  });
  adc.status.on((now) => {
    vcd.at(now.time);
    for (const { wire, field, register } of status) vcd.set(wire, field.get(now[register]));
  });
  adc.conversion.on(({ stored: time, register, code }) => {
    vcd.at(time);
    vcd.set(results[register], code);
    vcd.pulse(stored);
  });
  adc.action.on(({ action, time }) => {
    vcd.at(time);
    if (action === "module-reset") for (const wire of results) vcd.set(wire, 0);
  });
}

/** Returns the function that brings the counters up to a time. */
function dumpEpwm(vcd: VcdWriter, { events: { chip } }: Dumpable): (time: number) => void {
  const modules = SIX.map((n) => ({
    counter: vcd.declare("epwm", `EPWM${n}_TBCTR`, 0),
    A: vcd.declare("epwm", `EPWM${n}A`, 1),
    B: vcd.declare("epwm", `EPWM${n}B`, 1),
    trip: vcd.declare("epwm", `EPWM${n}_TRIP`, 1),
    corner: { time: 0, count: 0, step: 0, tick: 1 } as Omit<EpwmCounter, "module">,
  }));
  chip.epwmCounter.on(({ module, time, count, step, tick }) => {
    vcd.at(time);
    vcd.set(modules[module - 1].counter, count);
    modules[module - 1].corner = { time, count, step, tick };
  });
  chip.epwmOutput.on(({ module, time, output, level }) => {
    vcd.at(time);
    vcd.set(modules[module - 1][output], level);
  });
  chip.epwmTrip.on(({ module, time, tripped }) => {
    vcd.at(time);
    vcd.set(modules[module - 1].trip, Number(tripped));
  });
  return (time) => {
    for (const { counter, corner } of modules) {
      if (corner.step !== 0)
        vcd.set(counter, corner.count + corner.step * Math.floor((time - corner.time) / corner.tick + 1e-6));
    }
  };
}

/** Listens to a run and writes it out as it goes. Call the function returned, with the time, when the run has ended. */
export function streamVcd(run: Dumpable, write: (text: string) => void): (end: number) => void {
  const vcd = new VcdWriter(write);
  const { events, voltages, probes } = run;
  const level = (pin: number, time: number): number => Math.round(voltages[pin](time) * 1e6) / 1e6;
  const pins: Wire[] = [];
  dumpAdc(vcd, run, (pin, time) => vcd.set(pins[pin], level(pin, time)));
  pins.push(...PINS.map((name, pin) => vcd.declare("pins", name, 0, level(pin, 0))));
  const showCounters = dumpEpwm(vcd, run);
  dumpPorts(vcd, events.chip.ports);
  const bursts = SIX.map((n) => vcd.declare("dma", `CH${n}_burst`, 1));
  const depth = vcd.declare("cpu", "interrupt_depth", 4);
  const handlers = new Map(run.handlers.map((name) => [name, vcd.declare("cpu", name, 1)]));
  const variables = probes.map(({ name, read }) => vcd.declare("variables", name, 0, read()));
  const quantities = run.quantities.map(({ name, at }) => ({ at, wire: vcd.declare("plant", name, 0, at(0)) }));
  const look = (time: number): void => {
    vcd.at(time);
    for (let i = 0; i < probes.length; i++) vcd.set(variables[i], probes[i].read());
    for (const { wire, at } of quantities) vcd.set(wire, Number(at(time).toPrecision(7)));
  };
  vcd.begin();

  // At an edge the plant gives what was just before it, so it is looked at again a moment later.
  let afterEdge = 0;
  const wake = run.alarm(() => look(afterEdge));
  if (quantities.length > 0) {
    events.chip.epwmOutput.on(({ time }) => {
      look(time);
      afterEdge = time + 1e-9;
      wake(afterEdge);
    });
  }
  events.chip.dmaBurst.on(({ time, channel, active }) => {
    vcd.at(time);
    vcd.set(bursts[channel - 1], Number(active));
  });
  events.cpu.handler.on(({ time, handler, entered }) => {
    look(time);
    vcd.set(depth, ((depth.value as number) + (entered ? 1 : -1)) & 15);
    const wire = handlers.get(handler);
    if (wire) vcd.set(wire, Number(entered));
  });
  run.every(run.step, (time) => {
    look(time);
    showCounters(time);
    for (let pin = 0; pin < pins.length; pin++) vcd.set(pins[pin], level(pin, time));
  });
  return (end) => {
    look(end);
    vcd.end(end);
  };
}
