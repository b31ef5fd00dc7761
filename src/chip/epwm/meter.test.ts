// The figures of the outputs. Expected values follow from the guide's period formulas (SPRUG04A, 2.2.3), and from a
// plain list of the edges.

import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { bench, DOWN, epwmBench, HIGH, LOW, TOGGLE, UP, UP_DOWN } from "../testing/bench.ts";

/** The boot clock. */
const HERTZ = 15e6;
const EDGE_ALIGNED = { TBPRD: 99, CMPA: 25, AQCTLA: { ZRO: HIGH, CAU: LOW } };
const CENTRED = { TBPRD: 50, CMPA: 20, AQCTLA: { CAU: HIGH, CAD: LOW }, TBCTL: { CTRMODE: UP_DOWN } };
const steady = (duty) => ({ min: duty, mean: duty, max: duty, last: duty });

/** Nothing listens to the edges, so the generator may skip periods. */
function quiet({ TBCTL = {}, CMPA = 0, ...registers }, options = {}) {
  const b = bench(options);
  b.setAll("EPwm1", { CMPA: { CMPA }, ...registers, TBCTL: { CTRMODE: UP, HSPCLKDIV: 0, ...TBCTL } });
  b.start();
  return {
    ...b,
    /** With times as cycles. */
    after(cycles) {
      b.wait(cycles);
      return b.chip.switching.outputs.map(({ frequency, deadTime, ...rest }) => ({
        ...rest,
        period: frequency && Math.round(HERTZ / frequency),
        gap: deadTime && Math.round(deadTime * HERTZ),
      }));
    },
  };
}

describe("frequency and duty", () => {
  it.each([
    ["up", EDGE_ALIGNED, 100, 0.25],
    ["down", { ...EDGE_ALIGNED, AQCTLA: { PRD: HIGH, CAD: LOW }, TBCTL: { CTRMODE: DOWN } }, 100, 0.74],
    ["up and down", CENTRED, 100, 0.6],
    ["prescaled", { ...EDGE_ALIGNED, TBCTL: { HSPCLKDIV: 3, CLKDIV: 1 } }, 1200, 0.25],
    ["toggling", { TBPRD: 99, AQCTLA: { ZRO: TOGGLE } }, 200, 0.5],
    ["twice a period", { ...CENTRED, AQCTLA: { ZRO: HIGH, CAU: LOW, PRD: HIGH, CAD: LOW } }, 50, 0.5],
  ])("counting %s", (_, registers, period, duty) => {
    const expected = [{ output: "ePWM1A", period, duty: steady(duty), gap: null, trips: 0 }];
    const { after } = quiet(registers);
    expect([after(4 * Math.max(period, 100)), after(1e9)]).toEqual([expected, expected]);
  });

  it("lists nothing that has not switched, and no figure before a whole period", () => {
    expect(quiet({ TBPRD: 99, AQCTLA: { ZRO: LOW } }).after(1000)).toEqual([]);
    const { after } = quiet(EDGE_ALIGNED);
    expect([after(199), after(1)]).toMatchObject([
      [{ period: null, duty: null }],
      [{ period: 100, duty: steady(0.25) }],
    ]);
  });

  it("takes in periods of 0 and 100 %, which do not lower the frequency", () => {
    const { set, wait, after } = quiet(EDGE_ALIGNED);
    for (const [CMPA, cycles] of [
      [0, 350],
      [100, 200],
      [50, 100],
    ]) {
      wait(cycles);
      set("EPwm1.CMPA", { CMPA });
    }
    const mean = (3 * 25 + 2 * 0 + 100 + 4 * 50) / 1000;
    expect(after(450)).toMatchObject([{ period: 100, duty: { min: 0, mean, max: 1, last: 0.5 } }]);
  });

  it("leaves out the time between setting the polarity and the first pulse", () => {
    const { set, wait, after } = quiet({ ...EDGE_ALIGNED, AQCTLA: 0, DBCTL: { OUT_MODE: 3, POLSEL: 2 } });
    expect(after(550)).toMatchObject([{ output: "ePWM1B", period: null, duty: steady(1) }]);
    set("EPwm1.AQCTLA", EDGE_ALIGNED.AQCTLA);
    wait(500);
    expect(after(0).map(({ duty }) => duty)).toEqual([steady(0.25), steady(0.75)]);
  });

  it.each([
    [4, null],
    [6, 1000],
  ])("of an output that firmware switches %i times gives a period of %s", (times, period) => {
    const { set, wait, after } = quiet({ TBPRD: 99 });
    for (let i = 0; i < times; i++) {
      wait(500);
      set("EPwm1.AQCSFRC", { CSFB: i % 2 ? LOW : HIGH });
    }
    expect(after(500)).toMatchObject([{ output: "ePWM1B", period }]);
  });

  it("leaves out the period in which the counter stood still, and follows a new period", () => {
    const { set, wait, after } = quiet(EDGE_ALIGNED);
    wait(310);
    set("SysCtrl.PCLKCR0", { TBCLKSYNC: 0 });
    wait(5000);
    set("SysCtrl.PCLKCR0", { TBCLKSYNC: 1 });
    wait(150);
    set("EPwm1.TBPRD", 49);
    expect(after(500)).toMatchObject([{ period: 50, duty: { min: 0.25, max: 0.5 } }]);
  });

  it("measures from sync to sync when the count never comes to 0", () => {
    const b = bench();
    b.setAll("EPwm1", { TBPRD: 99, TBCTL: { CTRMODE: UP, HSPCLKDIV: 0, SYNCOSEL: 1 } });
    b.setAll("EPwm2", {
      TBPRD: 999,
      TBPHS: { TBPHS: 10 },
      CMPA: { CMPA: 20 },
      CMPB: 50,
      AQCTLA: { CAU: HIGH, CBU: LOW },
    });
    b.set("EPwm2.TBCTL", { CTRMODE: UP, HSPCLKDIV: 0, PHSEN: 1 });
    b.start();
    b.wait(1000);
    expect(b.chip.switching.outputs).toMatchObject([{ output: "ePWM2A", frequency: HERTZ / 100, duty: steady(0.3) }]);
  });
});

describe("dead time", () => {
  const band = (POLSEL, DBRED, DBFED) => ({ ...CENTRED, DBCTL: { OUT_MODE: 3, POLSEL }, DBRED, DBFED });

  it.each([
    ["active high", band(2, 7, 5), 5],
    ["active low", band(1, 4, 9), 4],
    ["none", band(2, 0, 0), 0],
    ["on one side only", band(2, 6, 0), 0],
    ["from the two compares", { ...CENTRED, CMPB: 17, AQCTLB: { CBU: LOW, CBD: HIGH } }, 3],
    ["two outputs in phase", band(0, 7, 5), null],
    [
      "a gap on one side and an overlap on the other",
      { ...CENTRED, CMPB: 17, AQCTLB: { CBU: LOW, CBD: HIGH }, DBCTL: { OUT_MODE: 1, IN_MODE: 2 }, DBFED: 6 },
      null,
    ],
  ])("%s", (_, registers, gap) => {
    expect(
      quiet(registers)
        .after(1e6)
        .map((each) => each.gap),
    ).toEqual([gap, gap]);
  });

  it("is not spoilt by a trip that takes active-low outputs low", () => {
    const { set, wait, after } = quiet({ ...band(1, 4, 4), TZCTL: { TZA: 2, TZB: 2 } });
    wait(530);
    set("EPwm1.TZFRC", { OST: 1 });
    wait(41);
    set("EPwm1.TZCLR", { OST: 1 });
    expect(after(500)).toMatchObject([
      { gap: 4, trips: 1 },
      { gap: 4, trips: 1 },
    ]);
  });
});

it("tells of each trip that changes an output, with its cause, and of its end", () => {
  const b = quiet({ ...EDGE_ALIGNED, AQCTLB: { ZRO: HIGH }, TZSEL: { CBC3: 1, OSHT2: 1 }, TZCTL: { TZA: 2, TZB: 3 } });
  const trips = b.record(b.chip.events.chip.epwmTrip, (e, at) => [at, e.tripped, e.input, e.oneShot]);
  b.set("GpioCtrl.GPAMUX1", { GPIO13: 1, GPIO14: 1 });
  for (const [cycles, pin, level] of [
    [10, 14, 0],
    [100, 14, 1],
    [140, 13, 0],
  ]) {
    b.wait(cycles);
    b.chip.driveGpio(pin, level);
  }
  expect(b.after(200)).toMatchObject([{ trips: 2, duty: { last: 0 } }, { trips: 0 }]);
  expect(trips).toEqual([
    [10, true, 3, false],
    [200, false, 0, false],
    [250, true, 2, true],
  ]);
});

it("gives the same figures and edges with periods skipped as from a list of every edge", () => {
  const small = fc.nat(24);
  const settings = fc.record({
    TBPRD: small,
    CMPA: small,
    CMPB: small,
    AQCTLA: fc.nat(0xfff),
    AQCTLB: fc.nat(0xfff),
    DBCTL: fc.nat(0x3f),
    DBRED: small,
    DBFED: small,
    TBCTL: fc.record({ CTRMODE: fc.nat(2), HSPCLKDIV: fc.nat(1) }),
  });
  const steps = fc.array(fc.tuple(fc.integer({ min: 1, max: 3500 }), small, fc.nat(300)), {
    minLength: 1,
    maxLength: 3,
  });
  const property = fc.property(settings, steps, (registers, actions) => {
    const [fast, plain] = [quiet(registers), quiet(registers, { shortcuts: false })];
    const edges = [];
    const listed = epwmBench(registers, ({ chip }) => chip.events.chip.epwmOutput.on(({ time }) => edges.push(time)));
    for (const [cycles, CMPB, ago] of actions) {
      for (const each of [fast, plain, listed]) {
        each.wait(cycles);
        each.set("EPwm1.CMPB", CMPB);
      }
      const instant = fast.chip.timebase.seconds(fast.chip.scheduler.now - Math.min(ago, cycles));
      const expected = edges.findLast((time) => time <= instant) ?? -Infinity;
      expect(fast.chip.switching.lastEdge(instant)).toBe(expected);
    }
    expect(fast.after(2500)).toEqual(plain.after(2500));
  });
  fc.assert(property, { seed: 1, endOnFailure: true, numRuns: Number(process.env.RUNS ?? 20) });
});

it("keeps an answer only until the next edge of any module, or a write", () => {
  const b = quiet(EDGE_ALIGNED);
  const { switching, timebase, scheduler } = b.chip;
  const origin = scheduler.now;
  const edgeBy = (cycle) => Math.round(switching.lastEdge(timebase.seconds(origin + cycle)) * HERTZ) - origin;
  b.wait(30);
  expect([-1, 0, 24, 25, 30].map(edgeBy)).toEqual([-Infinity, 0, 0, 25, 25]);
  b.set("EPwm6.AQSFRC", { ACTSFB: HIGH, OTSFB: 1 });
  b.wait(1e6);
  expect([31, 99, 100, 500_024, 500_025].map(edgeBy)).toEqual([30, 30, 100, 500_000, 500_025]);
});

describe("the edge before an instant", () => {
  // Edges at the counts 0 and 1, so both ends of a skipped stretch have one.
  const NARROW = { ...EDGE_ALIGNED, TBPRD: 9, CMPA: 1 };
  function edgesBy(options, end, cycles) {
    const { chip, wait } = quiet(NARROW, options);
    const origin = chip.scheduler.now;
    wait(end);
    return cycles.map(
      (cycle) => Math.round(chip.switching.lastEdge(chip.timebase.seconds(origin + cycle)) * HERTZ) - origin,
    );
  }

  it("is right for every cycle of a skipped stretch", () => {
    const cycles = Array.from({ length: 1500 }, (_, cycle) => cycle);
    expect(edgesBy({}, 1500, cycles)).toEqual(cycles.map((cycle) => cycle - (cycle % 10) + Math.min(cycle % 10, 1)));
  });

  it.each(["A", "B"])("is none while only a polarity has been set, and then an action on %s", (output) => {
    const { chip, set } = bench();
    set("EPwm1.DBCTL", { OUT_MODE: 3, POLSEL: 2, IN_MODE: output === "A" ? 0 : 3 });
    set("EPwm1.AQCTLA", { CAU: HIGH });
    expect(chip.switching.lastEdge(0)).toBe(-Infinity);
    set("EPwm1.AQSFRC", { [`ACTSF${output}`]: HIGH, [`OTSF${output}`]: 1 });
    expect(chip.switching.lastEdge(0)).toBe(0);
  });

  it("is forgotten after 4096 more", () => {
    expect(edgesBy({ shortcuts: false }, 29_999, [9519, 9520, 29_995])).toEqual([-Infinity, 9520, 29_991]);
  });
});

it("keeps the carrier's frequency when as many pulses come late as on time", () => {
  const { set, wait, after } = quiet(EDGE_ALIGNED);
  wait(150);
  set("EPwm1.AQCTLA", { ZRO: 0 });
  wait(100);
  set("EPwm1.AQCTLA", { ZRO: HIGH });
  expect(after(150)).toMatchObject([{ period: 100, duty: { min: 0, last: 0.25 } }]);
});

it("misses no event on the tick at which the dead band lets an edge through", () => {
  const { after } = quiet({
    ...EDGE_ALIGNED,
    CMPB: 10,
    AQCTLB: { ZRO: HIGH, CBU: LOW },
    DBCTL: { OUT_MODE: 2 },
    DBRED: 10,
  });
  expect(after(500).map(({ duty }) => duty)).toEqual([steady(0.15), steady(0.1)]);
});

it("takes a new compare value in an ePWM that has long been left alone", () => {
  const { set, wait, after } = quiet(EDGE_ALIGNED);
  wait(1e6 + 50);
  set("EPwm1.CMPA", { CMPA: 75 });
  expect(after(1e6 + 50)).toMatchObject([{ duty: { min: 0.25, mean: 0.5, max: 0.75 } }]);
});
