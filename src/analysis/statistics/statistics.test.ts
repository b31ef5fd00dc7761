import { describe, expect, it } from "vitest";
import { AdcEvents, Events } from "../../core/index.ts";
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
    const read = (register, time, serial) => statistics.read({ register, time, conversion: { serial, sampled: 5 } });
    // Only the first read of each conversion tells its age.
    for (const [time, serial] of [
      [5.25, 1],
      [9, 1],
      [5.5, 2],
      [9, 0],
      [5.125, 3],
    ])
      read(3, time, serial);
    read(4, 6, 0);
    statistics.reread(3, 10);
    expect(statistics.summaries()).toMatchObject([
      {
        ...{
          register: 3,
          pin: "B1",
          pins: ["A2", "B1"],
          sequencer: 2,
          state: 8,
          count: 4,
          reads: 15,
          age: 0.5,
          delay: 1e-7,
        },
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
    expect(statistics.summaries()).toMatchObject([
      { source: "software", sequencer: 1, count: 4, lost: 1, period: 3 },
      { source: "external", sequencer: 1, count: 1, lost: 0, period: null },
      { source: "software", sequencer: 2, count: 1, lost: 0, period: null },
    ]);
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
    const events = new Events();
    const statistics = new HandlerStatistics(events);
    for (const [time, vector, entered, handler = "isr"] of passes)
      events.cpu.handler.emit({ time, vector, entered, handler });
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

describe("a handler's latency and margin", () => {
  /** Each step is [time, what]. A pass's first instruction comes 1 after its entry. */
  function after(steps, vector = 32) {
    const events = new Events();
    const statistics = new HandlerStatistics(events);
    for (const [time, what, more] of steps) {
      const end = { time, sequencer: 1, flag: "already-set", interruptEnabled: true, ...more };
      if (what === "end") events.adc.sequenceEnd.emit(end);
      else if (what === "request") events.chip.interruptRequest.emit({ time, vector, lost: false, ...more });
      else
        events.cpu.handler.emit({
          time,
          vector,
          handler: "isr",
          entered: what === "enter",
          begins: time + 1,
          exact: true,
          ...more,
        });
    }
    return statistics.summaries(0, 100)[0];
  }
  const pass = (requested, entered, left, ...during) => [
    [requested, "request"],
    [entered, "enter"],
    ...during,
    [left, "leave"],
  ];

  it("are the worst of its passes", () => {
    const steps = [...pass(10, 10, 15), ...pass(20, 23, 27), ...pass(30, 31, 39)];
    expect(after(steps)).toMatchObject({ latency: 4, margin: 3, shortest: 4, longest: 8, timing: "manual", until: 31 });
  });

  it("leave out a first pass that waited for set-up", () => {
    const steps = [...pass(1, 18, 19.5), ...pass(20, 20, 22), ...pass(30, 30, 32)];
    expect(after(steps)).toMatchObject({ latency: 1, margin: 8 });
  });

  it("count from the request that was kept, not from one that was lost", () => {
    expect(
      after([
        [10, "request"],
        [12, "request", { lost: true }],
        [14, "enter"],
      ]),
    ).toMatchObject({
      latency: 5,
      margin: null,
      shortest: null,
      timing: "estimated",
    });
  });

  it.each([
    ["a request", [13, "request"], 32, -2],
    ["an end that found the flag set", [14, "end"], 32, -1],
    ["SEQ2's end, for ADCINT", [14, "end", { sequencer: 2 }], 37, -1],
    ["SEQ2's end, for SEQ1INT", [14, "end", { sequencer: 2 }], 32, null],
    ["an end whose interrupt is off", [14, "end", { interruptEnabled: false }], 32, null],
    ["an end that was skipped", [14, "end", { flag: "skipped" }], 32, null],
    ["an end, for a timer's handler", [14, "end"], 38, null],
  ])("with %s during a pass", (_, step, vector, margin) => {
    expect(after(pass(10, 10, 15, step), vector).margin).toBe(margin);
  });

  it("are estimated if any pass was", () => {
    expect(after([...pass(10, 10, 15), [20, "enter"], [22, "leave", { exact: false }]]).timing).toBe("estimated");
  });
});
