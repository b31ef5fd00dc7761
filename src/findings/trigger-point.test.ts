// The rules on a plant, with one whose waveform is a formula, and the trigger point that they advise.

import { describe, expect, it } from "vitest";
import { Channel } from "../core/index.ts";
import { GateEdges } from "./gate-edges.ts";
import { bench, epwm, us } from "./testing/bench.ts";

const PERIOD = 10e-6;
const phase = (time) => (((time - us(0)) % PERIOD) + PERIOD) % PERIOD;

/**
 * ePWM1A is high for the first half of each 10 µs. A0 sees 1 V and a ripple that rises while it is, and falls while it
 * is not. ePWM1's count begins with that period, and a sample comes 460 ns after its trigger.
 */
function stage(setUp, { ripple = 0.4, periods = 24, sensor = {}, read = "read 0", ...more } = {}) {
  const volts = (time) => 1 + ripple * (0.5 - 2 * Math.abs(phase(time) / PERIOD - 0.5));
  const plant = {
    sensors: [{ pin: 0, of: "i(L1)", unit: "A", gain: 0.1, offset: 0.5, lag: 0, ...sensor }],
    edge: new Channel(),
    volts: (_, time) => volts(time),
    replay(_, from, to, sink) {
      const step = (to - from) / 40;
      for (let i = 0, at = from; i < 40; i++, at += step)
        sink.add(at, step, volts(at), volts(at + step / 2), volts(at + step));
      return true;
    },
    conducted: (_, from, to) => phase(from) < PERIOD / 2 || to - from > PERIOD / 2,
    shorts: () => [],
    outputsOf: () => ["ePWM1A"],
    ...more,
  };
  const b = bench(`${epwm().replace("; CTRMODE = 0", "")}; ${setUp}`, { plant, analog: { inputs: [volts] } });
  b.run(`wait ${(us(10) - b.chip.seconds) * 1e6}`).run(setUp.includes("TBPRD") ? "CTRMODE = 2" : "CTRMODE = 0");
  for (let half = 2; half < 2 * periods + 2; half++) {
    plant.edge.emit({ time: us(5 * half), output: "ePWM1A", rising: half % 2 === 0 });
    b.loop(`wait 4.5; ${half % 2 ? `${read}; RST_SEQ1 = 1` : ""}`);
    b.run(`wait ${(us(5 * half + 5) - b.chip.seconds) * 1e6}`);
  }
  return b;
}
const at = (count) => `CMPB = ${count}; SOCASEL = 6`;
/** The compare that a fix gives. A waveform's crossing is found to within an ADC clock, which is 6 ticks. */
const compareIn = (b) =>
  Number(/CMP[AB] = (\d+);/.exec(b.findings().find(({ code }) => code === "ripple-bias").fix)[1]);

describe("ripple-bias", () => {
  it("gives the sample and the mean in the quantity's unit, and a crossing of the mean", () => {
    // At 1 µs the ripple is 0.12 V under its mean. That is about 164 codes, and 23 % of an RMS of 0.513 V.
    const b = stage(at(80)).findsOnly("ripple-bias", {
      at: "SOCASEL = 6",
      message: ["at 3.8", "is 5 A", "23 %", "or 16"],
    });
    // It crosses at 2.5 and 7.5 µs, which are counts 375 and 1125, less the delay of 70.
    expect(Math.abs((compareIn(b) % 750) - 305)).toBeLessThan(7);
    b.finds("ripple-bias", { fix: ["SOCASEL = ET_CTRU_CMPB", "!after each"] });
  });

  it("is not a sample at the mean, a small or brief bias, or one that is never read", () => {
    stage(at(305)).isQuiet();
    stage(at(80), { ripple: 0.03 }).isQuiet();
    stage(at(80), { ripple: 0.04 }).isQuiet("ripple-bias");
    stage(at(80), { ripple: 0.009, sensor: { offset: 1 } }).isQuiet();
    stage(at(80), { periods: 7 }).isQuiet();
    stage(at(80), { read: "x()" }).isQuiet();
  });

  it("moves the compare that shapes no output, and keeps it at its place in the other's pulse", () => {
    stage(`${at(80)}; AQCTLB.CBD = 1`).finds("ripple-bias", { fix: "ET_CTRU_CMPA" });
    stage(`${at(80)}; AQCTLA.CAU = 1; AQCTLA.CBU = 1`).finds("ripple-bias", { fix: "Both compares" });
    const { fix } = stage(`${at(80)}; CMPA = 750; AQCTLA.CAU = 1`).findings()[0];
    const [, first, formula] = /CMPB = (\d+);.*CMPB = (.*); \/\/ after each write to CMPA/s.exec(fix);
    const follows = new Function("duty", `return ${formula.replaceAll("EPwm1Regs.CMPA.half.CMPA", "duty")}`);
    expect([follows(750) - first, follows(950) - first].map((ticks) => Math.round(ticks / 4))).toEqual([0, 25]);
  });

  it("counts up and down where the ePWM does", () => {
    const b = stage(`TBPRD = 750; ${at(80)}`);
    const isUp = b.findings()[0].fix.includes("CTRU");
    expect(Math.abs(compareIn(b) - (isUp ? 305 : 445))).toBeLessThan(7);
    const down = stage("TBPRD = 750; CMPB = 600; SOCASEL = 7");
    expect(Math.abs(compareIn(down) - (down.findings()[0].fix.includes("CTRU") ? 305 : 445))).toBeLessThan(7);
  });
});

it("near-edge is a sample that is read, within 500 ns after an edge", () => {
  const flat = { ripple: 0, periods: 4 };
  stage("x()", flat).findsOnly("near-edge", {
    at: "SOCASEL = 1",
    count: 4,
    message: ["after ePWM1A rose", "! of 4"],
    fix: "later",
  });
  stage(at(720), flat).findsOnly("near-edge", { message: "after ePWM1A fell" });
  stage(at(12), flat).isQuiet();
  stage("x()", { ...flat, read: "x()" }).isQuiet();
});

it("shunt-blind takes three samples with the switch off, through a quick filter", () => {
  const shunt = { name: "R1", switches: ["S1"], diodes: [] };
  const sampled = (count, periods, lag = 0, more) => stage(at(count), { periods, sensor: { shunt, lag }, ...more });
  sampled(1000, 4).findsOnly("shunt-blind", {
    at: "SOCASEL = 6",
    count: 3,
    message: "R1, and was sampled with S1 off",
    fix: "ePWM1A is on",
  });
  sampled(1000, 3).isQuiet();
  sampled(80, 12).isQuiet();
  sampled(1000, 5, 6e-6).isQuiet();
  sampled(1000, 5, 0, { conducted: () => false }).isQuiet();
});

it("shoot-through mends the dead band of one ePWM, or its trip actions", () => {
  const short = { switches: ["S1", "S2"], across: ["V1"], time: us(1), count: 2, longest: 1e-6, amps: 800 };
  const shorted = (setUp, outputs = ["ePWM1A", "ePWM1B"]) =>
    stage(`${at(305)}; ${setUp}`, { periods: 1, shorts: () => [short], outputsOf: () => outputs });
  const DEAD_BAND = "OUT_MODE = 3; POLSEL = 2";
  shorted("OUT_MODE = 3").findsOnly("shoot-through", { at: "OUT_MODE = 3", fix: "DB_ACTV_HIC", message: "!same" });
  shorted("POLSEL = 2").findsOnly("shoot-through", { fix: "DB_FULL_ENABLE" });
  shorted(`${DEAD_BAND}; TZA = 1; TZB = 1`).findsOnly("shoot-through", { at: "TZA = 1", fix: "TZ_FORCE_LO" });
  shorted(`${DEAD_BAND}; TZA = 1`).findsOnly("shoot-through", { fix: "polarity" });
  for (const outputs of [["ePWM1A", "ePWM2A"], ["ePWM1A"], ["GPIO0", "GPIO1"]])
    shorted("", outputs).findsOnly("shoot-through", { at: null, fix: "which output" });
});

it("keeps the last 64 edges", () => {
  const edge = new Channel();
  const edges = new GateEdges({ edge });
  for (let time = 0; time < 70; time++) edge.emit({ time, output: "ePWM1A", rising: true });
  expect([69, 6, 5].map((time) => edges.lastUpTo(time)?.time)).toEqual([69, 6, undefined]);
  expect([edges.recent.length, edges.recent[0].time]).toEqual([64, 69]);
});
