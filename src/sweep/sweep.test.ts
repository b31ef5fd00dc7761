import { expect, it } from "vitest";
import { interruptProgram, run } from "../../test/testing/firmware.ts";
import { PLAIN } from "../report/index.ts";
import { checkMacros, formatSweep, gridPoints, mergeShards, parseAxis, recordRun, summarise } from "./index.ts";

it.each([
  ["set:pid.kp=0.1..0.3:0.1", ["pid.kp=0.1", "pid.kp=0.2", "pid.kp=0.3"]],
  ["SET: table[2] = -1 0x10", ["table[2]=-1", "table[2]=0x10"]],
  ["set:mode=1,2@15ms", ["mode=1@15ms", "mode=2@15ms"]],
  ["set:c=1.5p..2p:0.25p", ["c=1.5e-12", "c=1.75e-12", "c=2e-12"]],
])("makes entries of --set from %s, after those that were given", (text, entries) => {
  const points = gridPoints({ set: ["on=1"] }, [parseAxis(text)], 1);
  expect(points.map(({ settings }) => settings.set)).toEqual(entries.map((entry) => ["on=1", entry]));
});

it("replaces a pin's signal, however that was spelt", () => {
  const [{ settings }] = gridPoints({ inputs: { adcina0: 1 } }, [parseAxis("a0=2")], 1);
  expect(settings.inputs).toEqual({ A0: "2" });
});

it.each([
  ["sett:x=1", /the prefixes are set: and plant:/],
  ["set:x=1,,2", /a value is missing/],
  ["set:x=1@1ms,2@2ms", /one time/],
  ["set:=1", /write it like/],
])("refuses %s", (text, message) => expect(() => parseAxis(text)).toThrow(message));

it("points to set: when a variable is varied as a macro", () => {
  const sources = [{ path: "main.c", text: "int gain = 1;" }];
  expect(() => checkMacros([parseAxis("gain=1,2")], sources, ["gain"])).toThrow(/write set:gain/);
});

it("prints a load in per cent and a pin in volts", () => {
  const report = run(interruptProgram(), { duration: "1ms" });
  const runs = gridPoints({}, [parseAxis("A0=1,2")], 1).map((point, i) =>
    recordRun(point, { ...report, interrupts: [{ ...report.interrupts[0], load: [0.004, 0.25][i] }] }, false),
  );
  const text = formatSweep(summarise({ id: "", chip: "ideal", total: 2, runs }), PLAIN);
  expect(text).toMatch(/load on SEQ1INT +0\.4 % +12\.7 % +25 % +12\.3 % +A0=1V +A0=2V/);
});

it("varies a value of the plant, and measures its probes in their units", () => {
  const main = interruptProgram();
  const files = {
    "main.c": main,
    "divider.cir": "* divider\n.param vin=1\nV1 in 0 {vin}\nR1 in adcina0 1k\nR2 adcina0 0 1k",
  };
  const base = { sources: ["main.c"], plant: "divider.cir", values: { vin: 5 }, probes: ["i(R2)"], duration: "1ms" };
  const runs = gridPoints(base, [parseAxis("plant:vin=1V..3V:2V")], 1).map((point) =>
    recordRun(point, run(main, { ...point.settings, files }), false),
  );
  const text = formatSweep(summarise({ id: "", chip: "ideal", total: 2, runs }), PLAIN);
  expect(text).toMatch(/i\(R2\) mean +500 µA +1 mA +1.5 mA +500 µA +plant:vin=1 +plant:vin=3/);
});

it("opens shards that have no units", () => {
  const shard = (index, load) => `{ "format": 1, "id": "5c1f", "chip": "typical", "total": 2, "runs": [
    { "index": ${index}, "seed": ${index + 1}, "values": {}, "stop": "time", "status": 0, "problems": [], "codeError": 3,
      "measures": [["ADCRESULT0 mean", 1024], ["adc_isr load on SEQ1INT", ${load}]] }] }`;
  const { spreads } = mergeShards([
    ["1.json", shard(0, 0.25)],
    ["2.json", shard(1, 0.75)],
  ]);
  expect(spreads).toMatchObject([
    { unit: "", mean: 1024 },
    { unit: "%", mean: 0.5 },
  ]);
});
