// Our workloads, by their titles in the table.

import { readFileSync } from "node:fs";
import { filteringLoop, link } from "../src/binary/testing/firmware.ts";
import { writeCoff } from "../src/binary/testing/writer.ts";
import type * as Library from "../src/index.ts";

// The built library, since that is what users run.
const { Simulation }: typeof Library = await import(new URL("../dist/index.js", import.meta.url).href);

export interface Work {
  readonly cycles: number;
  readonly conversions: number;
  /** Simulated seconds. */
  readonly simulated: number;
}

/** Prepares a round, and returns the part that is timed. */
export type Workload = () => () => Work;

const read = (path: string): string => readFileSync(new URL(path, import.meta.url), "utf8");

/** `files` gives the firmware. The build is not timed, and a finding means that the workload is broken. */
export function ours(
  files: () => Library.SimulationOptions["files"],
  options: Omit<Library.SimulationOptions, "files">,
): Workload {
  return () => {
    const simulation = new Simulation({ files: files(), ...options });
    return () => {
      const { stop, conversions, findings, clocks } = simulation.run();
      if (stop.reason !== "time" || findings.length > 0)
        throw new Error(`the workload went wrong: ${stop.reason} ${findings[0]?.message}`);
      return { cycles: stop.time * clocks.sysclk, conversions, simulated: stop.time };
    };
  };
}

const example = (name: string) => () => ({ "main.c": read(`../examples/${name}`) });
const firmware = (name: string) => () => ({
  "main.c": read(`firmware/${name}`),
  "set-up.h": read("firmware/set-up.h"),
});
const linked = (background: string) => () => ({ "app.out": writeCoff(link(filteringLoop(background))) });
const freeRunning = () => ({
  "main.c": "AdcRegs.ADCTRL1.bit.SEQ_CASC = 1; AdcRegs.ADCTRL1.bit.CONT_RUN = 1; AdcRegs.ADCMAXCONV.all = 15;",
});

const FAST = { A0: "sine(100kHz, 1.4V, 1.5V)" };
const SLOW = { A0: "sine(500Hz, 1V, 1.5V)", A1: "sine(500Hz, 1V, 1.5V)", B1: 1.6 };
const LINKED = { sources: ["app.out"], inputs: SLOW };

/** Each is set against `rp2040js` by its cycles, or against the bare loop by its conversions. */
export const WORKLOADS: Readonly<Record<string, readonly [Workload, "cycles" | "conversions"]>> = {
  "20 kHz control loop, busy main loop": [ours(example("motor-control.c"), { inputs: SLOW, duration: 4 }), "cycles"],
  "20 kHz vector control in IQmath, through pointers": [
    ours(firmware("vector-control.c"), { inputs: SLOW, duration: 2 }),
    "cycles",
  ],
  "20 kHz control loop as a `.out`, 18 % load": [ours(linked(""), { ...LINKED, duration: 2 }), "cycles"],
  "The same, with a main loop that counts": [
    ours(linked("MOVW DP,#0x300; MOVB ACC,#1; ADDL @4,ACC"), { ...LINKED, duration: 1 }),
    "cycles",
  ],
  "75 kHz handler, main loop that polls and rewrites registers": [
    ours(firmware("state-machine.c"), { inputs: SLOW, duration: 1 }),
    "cycles",
  ],
  "Main loop that clocks bits out on GPIOs": [ours(firmware("bit-banging.c"), { inputs: SLOW, duration: 1 }), "cycles"],
  "500,000 triggers a second, each to the DMA": [
    ours(firmware("triggered-dma.c"), { inputs: SLOW, duration: 0.5 }),
    "cycles",
  ],
  "Free-running at 12.5 MSPS": [ours(freeRunning, { inputs: FAST, duration: 1 }), "conversions"],
  "The same, typical chip and DMA": [
    ours(example("dma-stream.c"), { inputs: FAST, chip: "typical", duration: 0.5 }),
    "conversions",
  ],
};
