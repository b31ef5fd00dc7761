import { describe, expect, it } from "vitest";
import { readScenario, writeScenario } from "../scenario/index.ts";
import { EVERY_SETTING, fromTexts, joinAction, overlay, readSettings, splitAction, toTexts } from "./index.ts";

describe("reading", () => {
  it("fills in the defaults", () => {
    expect(readSettings({})).toMatchObject({ duration: 0.02, wait: 5, crystal: 30e6, chip: "ideal", seed: 1, set: [] });
  });

  it("turns texts into typed data", () => {
    const given = { gpio: ["GPIO20=1@5ms"], set: ["pid.kp = -0x10"], impedances: { adcinb1: "4.7k,1nF" } };
    expect(readSettings(given)).toMatchObject({
      gpio: [{ name: 20, value: "1", time: 5e-3 }],
      set: [{ name: "pid.kp", value: -16, time: undefined }],
      impedances: [{ name: "B1", value: { resistance: 4700, capacitance: 1e-9 } }],
    });
  });

  it.each([
    [{ gpio: ["88=1"] }, /^gpio 88=1: .*0 to 87/],
    [{ set: ["x=1@-1ms"] }, /^set x=1@-1ms: .*negative/],
    [{ set: ["x=1@soon"] }, /"soon" is not a time/],
    [{ set: ["x"] }, /NAME=VALUE/],
    [{ watch: "x" }, /^watch: give an array/],
    [{ watch: [3] }, /^watch 3: give a string/],
    [{ inputs: ["A0=1"] }, /^inputs: give an object/],
    [{ inputs: { A0: 1, adcina0: 2 } }, /A0 is given twice/],
    [{ chip: "best" }, /ideal, typical, worst/],
    [{ seed: 1.5 }, /^seed: .*whole/],
    [{ toString: 1 }, /no option "toString"/],
  ])("refuses %j", (given, message) => expect(() => readSettings(given)).toThrow(message));
});

it.each([
  ["3=dump.dat@10kHz", false, { name: "3", value: "dump.dat@10kHz" }],
  ["3=dump.dat@10kHz@5ms", false, { name: "3", value: "dump.dat@10kHz", at: "5ms" }],
  ["A= to=me@host ", true, { name: "A", value: " to=me@host " }],
  ["A=me@host@1e-3", true, { name: "A", value: "me@host", at: "1e-3" }],
])("finds the time in %s", (text, verbatim, parts) => {
  expect(splitAction(text, { verbatim })).toEqual(parts);
  expect(joinAction(parts, { verbatim })).toBe(text);
});

it("overlays a pin in another spelling, and adds to a list", () => {
  const base = { inputs: { adcina0: 1, A1: 2 }, watch: ["a"], seed: 3, wait: 1 };
  expect(overlay(base, { inputs: { A0: 3 }, watch: ["b"], seed: 4, wait: undefined })).toEqual({
    inputs: { A1: 2, A0: 3 },
    watch: ["a", "b"],
    seed: 4,
    wait: 1,
  });
});

const SAMPLES = EVERY_SETTING.flatMap(([name, { flag, key, example, default: usual }]) =>
  flag && key && (example ?? usual) ? [[name, String(example ?? usual).split(/, | or /)[0]]] : [],
);

it.each(SAMPLES)("takes %s %s from a flag to a scenario and back", (name, text) => {
  const settings = { [name]: fromTexts(name, [text]) };
  const back = readScenario(writeScenario(settings, { "main.c": "" }), "s.yaml").settings;
  expect(toTexts(back[name])).toEqual([text]);
  expect(readSettings(back)[name]).toEqual(readSettings(settings)[name]);
});

it("reads a scenario's own keys in any letter case, and keeps the user's", () => {
  const text = "Sources: a.c\nBOARD: { Chip: Worst }\nActions: [{ AT: 1ms, Set: { Chip: 2 } }]";
  expect(readScenario(text, "in/s.yaml").settings).toMatchObject({
    sources: ["in/a.c"],
    chip: "worst",
    set: ["Chip=2@1ms"],
  });
});
