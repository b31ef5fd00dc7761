import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { Simulation } from "../src/index.ts";
import { command, ROOT } from "./testing/command.ts";

const EXAMPLES = join(ROOT, "examples");

it("has a scenario for each program, and each passes", () => {
  const programs = readdirSync(EXAMPLES, { recursive: true }).filter((name) => name.endsWith(".c"));
  const { scenarios } = command(["test", "examples", "--json"]).json();
  const outcomes = Object.fromEntries(scenarios.map(({ file, status }) => [file, status]));
  expect(outcomes).toEqual(
    Object.fromEntries(programs.map((name) => [`examples/${name.slice(0, -2)}.yaml`, "passed"])),
  );
});

// SPRU812A, Examples 1-5 and 1-6. A code is rounded down, so the mean offset lies half a code higher.
it.each([
  [-15, 15],
  [20, -20],
])("trims an offset of %i with %i, and leaves the half bell of Figure 1-13", (offset, expected) => {
  const source = readFileSync(join(EXAMPLES, "offset-trim.c"), "utf8");
  const options = { inputs: { A0: 0 }, analog: { offset: offset + 0.5, noise: 1 }, watch: ["trim"] };
  const simulation = new Simulation({ files: { "main.c": source }, ...options });
  const codes = [];
  simulation.events.adc.conversion.on(({ code }) => codes.push(code));
  expect(simulation.run().variables.trim).toBe(expected);
  const counts = [0, 1, 2, 3].map((code) => codes.slice(100).filter((each) => each === code).length);
  expect(counts.toSorted((a, b) => b - a)).toEqual(counts);
  expect(counts[0] / codes.length).toBeGreaterThan(0.5);
  expect(counts[3]).toBeGreaterThan(0);
});
