// The findings that need a plant, on the examples of their page.

import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { cache } from "../../../test/testing/firmware.ts";
import { Simulation, simulate } from "../../simulation/index.ts";
import { applyEdits } from "../index.ts";

const read = (path) => readFileSync(new URL(`../../../${path}`, import.meta.url), "utf8").replaceAll("\r\n", "\n");
const FIRMWARE = read("examples/loops/current.c");
const PAGE = /## With a plant\n(.*?)\n## /s.exec(read("docs/findings.md"))[1];
const STAGE = /```spice\n(.*?)```/s.exec(PAGE)[1];
const EXAMPLES = Object.fromEntries(
  [...PAGE.matchAll(/### `([\w-]+)`.*?```diff\n-(.*?)\n\+(.*?)\n/gs)].map(([, code, wrong, right]) => [
    code,
    FIRMWARE.replace(right, wrong),
  ]),
);

const run = (source, stage = STAGE, more = {}) =>
  simulate({ files: { "main.c": source, "s.cir": stage }, plant: "s.cir", duration: "3ms", cache, ...more });
const find = (code, ...given) => run(...given).findings.find((each) => each.code === code);

it("finds nothing in the right program", () => {
  expect(run(FIRMWARE).findings).toEqual([]);
});

it.each(["shoot-through", "near-edge", "shunt-blind", "ripple-bias"])("finds %s in its example", (code) => {
  expect(find(code, EXAMPLES[code])).toMatchObject({ file: "main.c" });
});

it("names the switches, the source, the outputs and the current of a short", () => {
  // 24 V across two switches and the shunt, each of 10 mΩ.
  expect(find("shoot-through", EXAMPLES["shoot-through"]).message).toMatch(
    /S1 and S2 .* V1 .* 80\d A.* ePWM1A and ePWM1B/,
  );
});

it.each([
  ["a switch's own capacitance", "Coss sw low 1n\nCoss2 in sw 1n"],
  ["a contactor that charges a capacitor", "S3 in bulk epwm1a 0 fet\nC3 bulk 0 100u"],
  ["a switch onto a heavy load", "S3 in brake epwm1a 0 fet\nR3 brake 0 0.5"],
])("sees no short in %s", (_, cards) => {
  expect(find("shoot-through", FIRMWARE, `${STAGE}${cards}\n`)).toBeUndefined();
});

it.each([
  ["the supply's wiring", STAGE.replace("V1 in 0 24", "V1 bus 0 24\nRw bus w 0.5\nLw w in 50n")],
  ["a split bus", STAGE.replace("V1 in 0 24", "V1 in half 12\nV2 half 0 12")],
  ["a capacitor alone", STAGE.replace("V1 in 0 24", "Cbus in 0 10m IC=24")],
])("sees a short through %s", (_, stage) => {
  expect(find("shoot-through", EXAMPLES["shoot-through"], stage)).toBeDefined();
});

it("follows a shunt through an operational amplifier, but not through a slow filter", () => {
  const amplified = "Ra low n 1k\nRb n adcina1 10k\nRc mid p 10k\nRd p 0 1k\nE1 adcina1 0 p n 1e5";
  const slow = "E1 raw mid low 0 -10\nRf raw adcina1 10k\nCf adcina1 0 10n";
  const codes = [amplified, slow].map(
    (cards) => find("shunt-blind", EXAMPLES["shunt-blind"], STAGE.replace(/^E1.*/m, cards))?.code,
  );
  expect(codes).toEqual(["shunt-blind", undefined]);
});

it("takes a shunt that is sampled while it conducts for right", () => {
  expect(run(FIRMWARE.replace("CONV00 = 0", "CONV00 = 1")).findings).toEqual([]);
});

it.each([
  ["an up-down count", EXAMPLES["ripple-bias"]],
  [
    "an up count",
    EXAMPLES["ripple-bias"]
      .replace("TB_COUNT_UPDOWN", "TB_COUNT_UP")
      .replace("bit.CAD", "bit.ZRO")
      .replace("PERIOD 750", "PERIOD 1500")
      .replace("0.0f, 0.8f, 0.0f", "0.2f, 0.8f, 0.21f")
      .replace("pwm->TBPRD = PERIOD;", "pwm->TBPRD = PERIOD;\n    pwm->CMPA.half.CMPA = 300;")
      .replace("CMPB = 520", "CMPB = 1400"),
  ],
])("gives a trigger point that cures the bias of %s", (_, source) => {
  const settled = { probes: ["i(L1)@16ms..17ms"], duration: "8ms" };
  const simulation = new Simulation({ files: { "main.c": source, "s.cir": STAGE }, plant: "s.cir", cache, ...settled });
  const before = simulation.run();
  const { edits } = simulation.prove(before.findings.find(({ code }) => code === "ripple-bias"));
  const after = run(applyEdits(source, edits), STAGE, settled);
  expect(Math.abs(before.plant[0].mean - 2)).toBeGreaterThan(0.1);
  expect(Math.abs(after.plant[0].mean - 2)).toBeLessThan(0.04);
  expect(after.findings).toEqual([]);
});
