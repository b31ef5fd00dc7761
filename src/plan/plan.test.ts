import fc from "fast-check";
import { expect, it } from "vitest";
import { command, folderWith } from "../../test/testing/command.ts";
import { cache, run } from "../../test/testing/firmware.ts";
import { PINS } from "../core/pins.ts";
import { Simulation } from "../simulation/index.ts";
import { plan } from "./plan.ts";

const requests = fc
  .record({
    pins: fc.uniqueArray(fc.constantFrom(...PINS), { minLength: 1, maxLength: 9 }),
    rate: fc.integer({ min: 20, max: 68 }).map((tenths) => Math.round(10 ** (tenths / 10))),
    pair: fc.option(fc.integer({ min: 0, max: 7 }), { freq: 2 }),
    ohms: fc.constantFrom(0, 0, 1e3, 10e3, 47e3),
    read: fc.constantFrom("isr", "poll", "dma"),
    sysclk: fc.constantFrom(150e6, 100e6),
  })
  .map(({ pair, ohms, ...request }) => ({
    ...request,
    together: pair === null ? [] : [`A${pair}+B${pair}`],
    impedances: ohms === 0 ? {} : { [request.pins[0]]: ohms },
  }));

it("plans random requirements, or a near one, and a run bears each out", () => {
  const property = fc.property(requests, (asked) => {
    const first = plan(asked);
    const request = first.possible ? asked : first.nearest[0].request;
    const { code, crystal } = first.possible ? first : plan(request);
    const inputs = Object.fromEntries(PINS.map((pin, n) => [pin, 2.9 - 0.17 * n]));
    const report = run(code, { crystal, inputs, impedances: request.impedances, duration: 100 / request.rate });
    expect(report.findings).toEqual([]);
    expect(report.clocks.adcclk).toBeLessThanOrEqual(25e6);
    expect(report.clocks.adcclk).toBeGreaterThanOrEqual(1e6);
    for (const name of request.pins) {
      const { rate, error } = report.pins.find(({ pin }) => pin === name);
      expect(Math.abs(rate / request.rate - 1)).toBeLessThan(0.012);
      expect(Math.abs(error.mean)).toBeLessThanOrEqual(1.5);
    }
    for (const pair of request.together) {
      const [a, b] = pair.split("+").map((name) => report.results.find(({ pin }) => pin === name).delay);
      expect(a).toBe(b);
    }
  });
  fc.assert(property, { seed: 812, numRuns: Number(process.env.RUNS ?? 6) });
});

it.each([
  // SPRUG04A, 2.2.3: at 150 MHz, 10 kHz is 15,000 clocks.
  [{ epwm: 2 }, "epwm2.soca", 14_999, 0],
  [{ epwm: 6, at: "period", read: "poll" }, "epwm6.soca", 14_999, 14_999],
  [{ count: "up-down", read: "dma" }, "epwm1.soca", 7500, 0],
  [{ epwm: "ePWM4", count: "up-down", at: "period" }, "epwm4.soca", 7500, 7500],
])("fits the modulator %j", (modulator, source, period, count) => {
  const { code, trigger } = plan({ pins: ["A0"], rate: "10kHz", ...modulator });
  const simulation = new Simulation({ files: { "main.c": code }, cache, duration: "1ms" });
  const counter = 0x6804 + 0x40 * (source[4] - 1);
  const counts = [];
  simulation.events.adc.conversion.on(() => counts.push(simulation.peek(counter)));
  expect(simulation.run().triggers).toMatchObject([{ source, period: 1e-4 }]);
  expect([trigger.tbprd, simulation.peek(counter + 1)]).toEqual([period, period]);
  // A conversion ends within a microsecond of its trigger. Counting up, the period is one clock before zero.
  const distance = Math.abs(counts.at(-1) - count);
  expect(modulator.count ? distance : Math.min(distance, period - distance)).toBeLessThan(150);
});

it("does not run freely once a modulator is named, and offers that", () => {
  const request = { pins: ["A0"], rate: "12.5MHz", read: "dma" };
  expect(plan(request).trigger).toBeNull();
  const [slower, free] = plan({ ...request, epwm: 3 }).nearest;
  expect([slower.command, free.command]).toEqual([
    expect.stringContaining("--epwm 3"),
    expect.not.stringContaining("--epwm"),
  ]);
});

it.each([{ epwm: 7 }, { count: "down" }, { at: "cmpa" }, { sysclk: 150 }])("refuses %j", (wrong) => {
  expect(() => plan({ pins: ["A0"], rate: "1kHz", ...wrong })).toThrow(`${Object.keys(wrong)[0]}: `);
});

it("gives a weak source a longer window", () => {
  const window = (impedances) => plan({ pins: ["A0", "A1"], rate: "10kHz", impedances }).adc.window;
  expect(window({ A1: "47k" })).toBeGreaterThan(window({}));
});

it("keeps the first pair clear of its erratum", () => {
  expect(plan({ pins: ["A0"], together: ["A0+B0"], rate: "20kHz" }).adc.window).toBeGreaterThan(160e-9);
});

it.each([
  [["--pins", "A0,A1", "--rate", "10MHz", "--read", "dma"], /12\.5 M/],
  [["--pins", "A0,B1", "--rate", "1kHz", "--together", "A0+B1"], /only An and Bn/],
])("exits 1 on %j, with the limit and the nearest thing", (args, limit) => {
  const { status, stdout } = command(["plan", ...args]);
  expect([status, stdout]).toEqual([1, expect.stringMatching(limit)]);
  expect(stdout).toContain("adc2833x plan --pins");
});

it("writes a program that run accepts", () => {
  const cwd = folderWith();
  expect(command(["plan", "--pins", "A0,B3", "--rate", "20kHz", "--out", "adc.c"], { cwd }).status).toBe(0);
  expect(command(["run", "adc.c", "--json"], { cwd }).json()).toMatchObject({
    triggers: [{ period: 50e-6 }],
    findings: [],
  });
});
