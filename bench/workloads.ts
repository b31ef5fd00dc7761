// Each workload runs in a process of its own, so that none shapes the JavaScript engine's view of another.
// It prints the seconds of each round, and how much work a round is.

import { readFileSync } from "node:fs";
import { ADCReference, AVRADC, adcConfig, avrInstruction, CPU } from "avr8js";
import { Simulator } from "rp2040js";
import type * as Library from "../src/index.ts";

// The built library, since that is what users run.
const { Simulation }: typeof Library = await import(new URL("../dist/index.js", import.meta.url).href);

export interface Rounds {
  readonly seconds: readonly number[];
  readonly cycles: number;
  readonly conversions: number;
  /** Simulated seconds. */
  readonly simulated: number;
}

type Work = Omit<Rounds, "seconds">;
/** Prepares a round, and returns the part that is timed. */
type Workload = () => () => Work;

const ROUNDS = 5;
const SINE = "sine(100kHz, 1.4V, 1.5V)";
const FREE_RUNNING = "AdcRegs.ADCTRL1.bit.SEQ_CASC = 1; AdcRegs.ADCTRL1.bit.CONT_RUN = 1; AdcRegs.ADCMAXCONV.all = 15;";

const example = (name: string): string => readFileSync(new URL(`../examples/${name}`, import.meta.url), "utf8");

function ours(source: string, options: Omit<Library.SimulationOptions, "files">): Workload {
  return () => {
    const simulation = new Simulation({ files: { "main.c": source }, ...options });
    return () => {
      const { stop, conversions, findings, clocks } = simulation.run();
      if (stop.reason !== "time" || findings.length > 0)
        throw new Error(`the workload went wrong: ${stop.reason} ${findings[0]?.message}`);
      return { cycles: stop.time * clocks.sysclk, conversions, simulated: stop.time };
    };
  };
}

function avr(): () => Work {
  // Start a conversion, poll ADSC, read the result, and go again.
  const program = [
    0xe400, 0x9300, 0x007c, 0xec00, 0x9300, 0x007a, 0x9110, 0x007a, 0xfd16, 0xcffc, 0x9120, 0x0078, 0x9130, 0x0079,
    0xcff4,
  ];
  const cpu = new CPU(Uint16Array.from({ length: 0x4000 }, (_, i) => program[i] ?? 0));
  const adc = new AVRADC(cpu, { ...adcConfig, adcReferences: [ADCReference.AVCC, ADCReference.AVCC] });
  let conversions = 0;
  const read = adc.onADCRead;
  adc.onADCRead = (input) => {
    adc.channelValues[0] = 2.5 + Math.sin(conversions++ / 20);
    read(input);
  };
  return () => {
    while (cpu.cycles < 50e6) {
      avrInstruction(cpu);
      cpu.tick();
    }
    return { cycles: cpu.cycles, conversions, simulated: cpu.cycles / 16e6 };
  };
}

function rp2040(): () => Work {
  // The same loop in Thumb. r0 holds the ADC's address, and READY is bit 8 of its first register.
  const program = [0x2105, 0x6001, 0x6802, 0x0a52, 0xd3fc, 0x6843, 0xe7f9];
  const { rp2040: mcu, clock } = new Simulator();
  const start = 0x20000000;
  for (const [i, instruction] of program.entries()) mcu.writeUint16(start + 2 * i, instruction);
  mcu.core.registers[0] = 0x4004c000;
  mcu.core.PC = start;
  let conversions = 0;
  const read = mcu.adc.onADCRead;
  mcu.adc.onADCRead = (channel) => {
    mcu.adc.channelValues[0] = Math.round(2048 + 1000 * Math.sin(conversions++ / 20));
    read(channel);
  };
  return () => {
    let cycles = 0;
    while (cycles < 40e6) {
      const taken = mcu.core.executeInstruction();
      clock.tick(taken * 8);
      cycles += taken;
    }
    return { cycles, conversions, simulated: cycles / 125e6 };
  };
}

function bareLoop(): () => Work {
  const codes = new Uint16Array(16);
  const conversions = 30e6;
  return () => {
    for (let i = 0; i < conversions; i++)
      codes[i & 15] = Math.floor((4096 * (1.5 + 1.4 * Math.sin((i % 125) * 0.0502654))) / 3);
    return { cycles: 0, conversions, simulated: conversions / 12.5e6 };
  };
}

const WORKLOADS = {
  control: ours(example("motor-control.c"), { inputs: { A0: "sine(500Hz, 1V, 1.5V)", B1: 1.6 }, duration: 4 }),
  freeRunning: ours(FREE_RUNNING, { inputs: { A0: SINE }, duration: 1 }),
  dma: ours(example("dma-stream.c"), { inputs: { A0: SINE }, chip: "typical", duration: 0.5 }),
  avr,
  rp2040,
  bareLoop,
} satisfies Record<string, Workload>;

export type WorkloadName = keyof typeof WORKLOADS;

const seconds: number[] = [];
let work: Work | undefined;
for (let round = 0; round < ROUNDS; round++) {
  const timed = WORKLOADS[process.argv[2] as WorkloadName]();
  const start = performance.now();
  work = timed();
  seconds.push((performance.now() - start) / 1000);
}
console.log(JSON.stringify({ seconds, ...work }));
