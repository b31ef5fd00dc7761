import { expect, it } from "vitest";
import { LapBuffer } from "../adc/shortcuts/lap-buffer.ts";
import { PinMeasurements, ResultStatistics } from "./index.ts";
import { AfterEdge, tidyPwm } from "./measurements/switching.ts";

/** An edge on every multiple of 10. */
const EDGES = { lastEdge: (seconds) => 10 * Math.floor(seconds / 10) };

it("makes the same of a block of laps as of its conversions one by one", () => {
  const lap = [2, 9, 2].map((pin, place) => ({ pin, register: place % 2 }));
  const conversions = Array.from({ length: 906 }, (_, i) => ({
    ...lap[i % 3],
    sampled: 0.73 * i + 1,
    volts: 1.5 + Math.sin(i),
    code: (i * i) % 4096,
    delay: 1,
  }));
  function summaries(inBulk) {
    const listeners = [new ResultStatistics(), new PinMeasurements([2]), new AfterEdge(EDGES)];
    const hear = (list) => list.map((conversion) => listeners.map((listener) => listener.converted(conversion)));
    const [middle, laps] = [conversions.slice(3, -3), new LapBuffer()];
    for (const conversion of lap) laps.add(conversion);
    laps.conversions = middle.length;
    for (const [column, name] of Object.entries({ sampled: "sampled", volts: "volts", codes: "code" }))
      laps[column].set(middle.map((conversion) => conversion[name]));
    hear(conversions.slice(0, 3));
    if (inBulk) for (const listener of listeners) listener.repeated(laps);
    else hear(middle);
    hear(conversions.slice(-3));
    const [results, pins, afterEdge] = listeners;
    return [results.summaries(), pins.summaries(() => [], 25e6), ["A2", "B1"].map((pin) => afterEdge.of(pin, 100))];
  }
  expect(summaries(true)).toEqual(summaries(false));
});

it("gives each pin the shortest time from an edge to its sample, in whole cycles", () => {
  const afterEdge = new AfterEdge(EDGES);
  for (const sampled of [14, 22.004, 37]) afterEdge.converted({ pin: 1, sampled });
  expect([afterEdge.of("A1", 100), afterEdge.of("A0", 100)]).toEqual([2, null]);
});

it("rounds an output's figures, and leaves alone those that it lacks", () => {
  const third = 0.333333333;
  const duty = { min: 1 / 3, mean: 1 / 3, max: 1 / 3, last: 1 / 3 };
  expect(tidyPwm({ output: "ePWM1A", frequency: 1 / 3, duty, deadTime: 1 / 3, trips: 2 })).toEqual({
    ...{ output: "ePWM1A", frequency: third, deadTime: third, trips: 2 },
    duty: { min: third, mean: third, max: third, last: third },
  });
  const bare = { output: "ePWM1B", frequency: null, duty: null, deadTime: null, trips: 0 };
  expect(tidyPwm(bare)).toEqual(bare);
});
