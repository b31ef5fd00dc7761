// Runs the C of a design, with the worst inputs for settling, and checks that it does what was asked.

import { formatQuantity, idealCode, PINS, type PinName } from "../core/index.ts";
import type { BuildCache } from "../project/index.ts";
import type { Report } from "../report/index.ts";
import { Simulation } from "../simulation/index.ts";
import { BLOCK } from "./code.ts";
import { type Design, registerOf } from "./design.ts";
import { impedancesOf, type Requirement } from "./requirement.ts";

export interface Proof {
  /** Samples a second of each pin, as run. */
  readonly rate: number;
  /** From the trigger until the last code has been read. With `isr` and `poll` it rests on estimated CPU time. */
  readonly latency: number;
  /** The handler's estimated share of the CPU. */
  readonly load: number;
  readonly results: readonly { readonly pin: PinName; readonly register: number; readonly delay: number }[];
  readonly findings: Report["findings"];
}

/** Neighbours on one sample-and-hold sit at opposite ends of the range, and no two pins give the same code. */
function testLevel(design: Design, pin: number): number {
  const sameUnit = design.simultaneous ? design.selects : design.selects.filter((other) => other >> 3 === pin >> 3);
  return sameUnit.indexOf(design.simultaneous ? pin % 8 : pin) % 2 === 0 ? 2.99 - pin / 100 : 0.01 + pin / 100;
}

/** Returns what went wrong as a sentence. */
export function prove(design: Design, requirement: Requirement, code: string, cache: BuildCache): Proof | string {
  const { pins, read } = requirement;
  const period = 1 / design.rate;
  const sequences = read === "dma" ? 2 * BLOCK + 4 : 24;
  const variableOf = (pin: number): string =>
    read === "dma" ? `adc_codes[1][${BLOCK - 1}][${registerOf(design, pin)}]` : `adc_${PINS[pin].toLowerCase()}`;
  const simulation = new Simulation({
    ...{ files: { "main.c": code }, cache, crystal: design.pll.crystal, impedances: impedancesOf(requirement) },
    inputs: Object.fromEntries(PINS.map((name, pin) => [name, testLevel(design, pin)])),
    duration: sequences * period,
    wait: 1 + 2 * period,
    watch: pins.map(variableOf),
  });
  let latency = 0;
  simulation.events.adc.resultRead.on(({ time, conversion }) => {
    latency = Math.max(latency, time - (conversion.sampled - conversion.delay));
  });
  const report = simulation.run();

  const results = pins.map((pin) => report.results.find(({ register }) => register === registerOf(design, pin)));
  const laps = design.walks ? 16 / (design.steps << Number(design.simultaneous)) : 1;
  const keepsUp = results.every(
    (result) =>
      result && result.reads >= result.count - 1 && Math.abs(((result.rate ?? 0) * laps) / design.rate - 1) < 0.002,
  );
  const isRight = pins.every(
    (pin) => Math.abs(Number(report.variables[variableOf(pin)]) - idealCode(testLevel(design, pin))) <= 1,
  );
  if (
    report.findings.length > 0 ||
    !keepsUp ||
    !isRight ||
    latency > period + (design.trigger && read !== "dma" ? 0 : period + 1e-6)
  ) {
    const reader = { isr: "an interrupt handler", poll: "a polling loop", dma: "the DMA" }[read];
    const unsettled = report.findings.find(({ code }) => code === "not-settled");
    return (
      unsettled?.message ??
      `In a period of ${formatQuantity(period, "s")} there is no time for both the sequence and ${reader} to take its results.`
    );
  }
  return {
    rate: design.rate,
    latency: Number(latency.toPrecision(6)),
    load: report.interrupts[0]?.load ?? 0,
    results: pins.map((pin, i) => ({
      pin: PINS[pin],
      register: registerOf(design, pin),
      delay: results[i]?.delay ?? 0,
    })),
    findings: report.findings,
  };
}
