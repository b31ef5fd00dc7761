import { describe, expect, it } from "vitest";
import { AdcEvents, CpuEvents } from "../../core/index.ts";
import { HandlerStatistics, ResultStatistics, TriggerStatistics } from "../index.ts";

describe("a result register", () => {
  function filledWith(codes, each = () => ({})) {
    const statistics = new ResultStatistics();
    for (const [i, code] of codes.entries()) {
      const conversion = { register: 3, pin: 9, sequencer: 2, state: 8, delay: 1e-7, sampled: 5 + i / 100, code };
      statistics.converted({ ...conversion, settings: { acqPs: i }, ...each(i) });
    }
    return statistics;
  }

  it("sums up what landed in it, and what was read", () => {
    const statistics = filledWith([30, 10, 60, 20], (i) => ({ pin: i === 1 ? 2 : 9 }));
    statistics.read(3);
    statistics.read(4);
    expect(statistics.summaries()).toEqual([
      {
        ...{ register: 3, pin: "B1", pins: ["A2", "B1"], sequencer: 2, state: 8, count: 4, reads: 1, delay: 1e-7 },
        ...{ rate: 100, min: 10, mean: 30, max: 60, last: 20, trend: [30, 10, 60, 20] },
      },
    ]);
    expect([statistics.conversions, statistics.settings]).toEqual([4, { acqPs: 3 }]);
  });

  it("has no rate after one conversion", () => {
    expect(filledWith([1]).summaries()[0].rate).toBeNull();
  });

  it("keeps fewer than 64 evenly spaced codes as its trend", () => {
    const { trend } = filledWith(Array.from({ length: 200 }, (_, i) => i + 1)).summaries()[0];
    expect(trend).toEqual(Array.from({ length: 50 }, (_, i) => 4 * (i + 1)));
  });
});

describe("triggers", () => {
  function after(triggers) {
    const events = new AdcEvents();
    const statistics = new TriggerStatistics(events);
    for (const each of triggers) events.trigger.emit({ source: "software", sequencer: 1, outcome: "started", ...each });
    return statistics;
  }

  it("are counted by source and sequencer, with the median interval", () => {
    const statistics = after([
      { time: 1 },
      { time: 2, source: "external" },
      { time: 2, sequencer: 2 },
      { time: 10, outcome: "lost" },
      { time: 11, outcome: "pending" },
      { time: 14 },
    ]);
    expect(statistics.summaries()).toEqual([
      { source: "software", sequencer: 1, count: 4, lost: 1, period: 3 },
      { source: "external", sequencer: 1, count: 1, lost: 0, period: null },
      { source: "software", sequencer: 2, count: 1, lost: 0, period: null },
    ]);
    expect([statistics.fired, after([]).fired]).toEqual([true, false]);
  });

  it("have the median of a whole long run, not of its start", () => {
    const times = Array.from({ length: 6000 }, (_, i) => ({ time: i < 1500 ? i : 1500 + 2 * (i - 1500) }));
    expect(after(times).summaries()[0].period).toBe(2);
    expect(after(times.slice(0, 2)).summaries()[0].period).toBe(1);
  });
});

describe("handlers", () => {
  /** Each pass is [time, vector, entered, name]. */
  function summaries(passes, firstConversion, now) {
    const events = new CpuEvents();
    const statistics = new HandlerStatistics(events);
    for (const [time, vector, entered, handler = "isr"] of passes)
      events.handler.emit({ time, vector, entered, handler });
    return statistics.summaries(firstConversion, now);
  }

  it("leave a nested one out of their load, but not out of their longest pass", () => {
    const passes = [
      [10, 32, true],
      [12, 38, true],
      [15, 38, false],
      [16, 32, false],
      [20, 32, true],
      [21, 32, false],
    ];
    expect(summaries(passes, 0, 40)).toMatchObject([
      { vector: "SEQ1INT", handler: "isr", count: 2, load: 0.1, longest: 6 },
      { vector: "TINT0", count: 1, load: 0.075, longest: 3 },
    ]);
  });

  it("count a pass that has not returned, from the first pass if nothing was converted before it", () => {
    const passes = [
      [10, 32, true, "first"],
      [11, 32, false, "first"],
      [15, 32, true, "second"],
    ];
    expect(summaries(passes, null, 20)).toMatchObject([
      { handler: "first", load: 0.1, longest: 1 },
      { handler: "second", load: 1, longest: 5 },
    ]);
  });
});
