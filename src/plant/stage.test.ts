// Circuits with a closed form.

import { describe, expect, it } from "vitest";
import { CYCLE, drive, leg, measure, stageOf } from "./testing/bench.ts";
import { randomNetwork } from "./testing/random-network.ts";

const valueAt = (cards, name, seconds) => stageOf(`*\n${cards}`).quantity(name).at(seconds);
const near = (value, share) => ({
  asymmetricMatch: (actual) => Math.abs(actual - value) <= share * Math.abs(value),
  toString: () => `${value} within ${share}`,
});
const MODELS = ".model fet SW\n.model rect D";

describe("linear circuits", () => {
  it.each([
    ["charges a capacitor", "V1 a 0 10\nR1 a b 1k\nC1 b 0 1u", "v(b)", 1e-3, 10 * (1 - Math.exp(-1))],
    ["rings", "C1 a 0 1u IC=5\nL1 a 0 1m", "i(L1)", 0.1, 5 * Math.sqrt(1e-3) * Math.sin(0.1 / Math.sqrt(1e-9))],
    ["takes .ic", "C1 a b 1u\nR1 a b 1k\nR2 b 0 1\n.ic v(a)=3 v(b)=1", "v(a,b)", 1e-3, 2 / Math.E],
    ["takes Rser and Rpar", "V1 a 0 6 Rser=1\nL1 a 0 1u Rser=3 Rpar=6", "i(L1)", 1e-3, 2],
    ["shares charge", "C1 a 0 1u IC=8\nC2 a 0 3u", "v(a)", 1e-6, 2],
    ["divides a source between capacitors", "V1 a 0 PULSE(0 8 1u)\nC1 a b 1u\nC2 b 0 3u", "v(b)", 2e-6, 2],
    ["shares flux", "L1 a b 1m IC=8\nL2 b 0 3m\nR1 a 0 4", "i(L2)", 1e-3, 2 / Math.E],
    ["feeds a capacitor across a sine", "V1 a 0 SIN(0 2 1k)\nC1 a 0 1u", "i(C1)", 1e-3, 2e-6 * 2e3 * Math.PI],
    ["feeds an inductor from a ramp", "I1 0 a PWL(0 0 1m 2)\nL1 a 0 1m", "v(a)", 0.5e-3, 2],
    [
      "feeds a capacitor from an E",
      "V1 a 0 1\nR1 a b 1k\nC1 b 0 1u\nE1 c 0 b 0 2\nC2 c 0 1u",
      "i(C2)",
      1e-3,
      2e-3 / Math.E,
    ],
    ["integrates with an amplifier", "V1 a 0 1\nR1 a n 1k\nC1 n o 1u\nE1 o 0 0 n 1e9", "v(o)", 2e-3, -2],
    ["transforms at k = 1", "V1 a 0 SIN(0 3 1k)\nL1 a 0 1m\nL2 b c 4m\nK1 L1 L2 1\nR1 b c 5", "v(b,c)", 0.25e-3, 6],
    ["has three windings", "V1 a 0 2\nL1 a 0 1m\nL2 b 0 4m\nL3 0 c 9m\nK1 L1 L2 L3 1\nR1 b c 5", "i(R1)", 1e-4, 2],
    [
      "transforms with E and F",
      "V1 a 0 1\nL1 a p 1m\nF1 p 0 Vs 2\nE1 s 0 p 0 2\nVs s t 0\nR1 t 0 4",
      "i(L1)",
      1e-3,
      1 - 1 / Math.E,
    ],
    ["controls by G and H", "V1 a 0 2\nG1 0 b a 0 3\nR1 b 0 1\nH1 c 0 R1 4", "v(c)", 1e-6, 24],
    ["delays and damps a sine", "V1 a 0 SIN(1 2 1k 1m 1k 90)", "v(a)", 2e-3, 1 + 2 / Math.E],
    ["holds a sine until its delay", "V1 a 0 SIN(1 2 1k 1m 0 30)", "v(a)", 0.7e-3, 2],
    ["repeats a pulse", "V1 a 0 PULSE(1 5 1u 2u 4u 3u 20u)", "v(a)", 1e-3 + 7e-6, 4],
    ["stops after so many pulses", "V1 a 0 PULSE(1 5 0 0 0 3u 20u 2)", "v(a)", 41e-6, 1],
    ["repeats a PWL", "V1 a 0 PWL(0 9 1m 0 3m 4) r=1m", "v(a)", 7.5e-3, 1],
    ["holds a PWL's ends", "V1 a 0 PWL(1m 2 +1m 3)", "v(a)", 1, 3],
  ])("%s", (_, cards, name, seconds, expected) => {
    expect(valueAt(cards, name, seconds)).toEqual(near(expected, 1e-6));
  });

  it("finds the peaks between steps, and weighs by time", () => {
    const [sine] = measure(stageOf("*\nV1 a 0 SIN(1 2 3k 0 0 17)"), ["v(a)"], 1e-3, 2e-3);
    expect(sine).toMatchObject({
      min: near(-1, 1e-6),
      mean: near(1, 1e-6),
      max: near(3, 1e-6),
      rms: near(Math.sqrt(3), 1e-5),
    });
  });
});

describe("diodes and switches", () => {
  it.each(["1Meg", "1G", "1T"])("runs a discontinuous boost with ROFF = %s, and no spike", (off) => {
    const netlist = `*\nV1 in 0 12\nL1 in sw 10u\nS1 sw 0 epwm1a 0 fet\nD1 sw out rect\nC1 out 0 22u IC=32\nR1 out 0 100
      .model fet SW(RON=10u ROFF=${off})\n.model rect D(RON=10u ROFF=${off} VFWD=0)`;
    const [out, node] = measure(stageOf(netlist), ["v(out)", "v(sw)"], 9e-3, 10e-3, leg(1, 1500, 0.3, 0));
    expect(out.mean).toEqual(near(6 * (1 + Math.sqrt(1 + (2 * 0.09 * 100 * 1e-5) / 10e-6)), 2e-4));
    expect(node).toMatchObject({ mean: near(12, 2e-4), max: near(out.max, 1e-3) });
    expect(node.min).toBeGreaterThan(-1e-3);
  });

  it.each([
    [1, "1Meg"],
    [0.99, "1Meg"],
    [0.99, "1G"],
    [0.9, "100Meg"],
  ])("passes the energy of a flyback with k = %d, ROFF = %s and no clamp", (k, off) => {
    const netlist = `*\nV1 in 0 48\nL1 in sw 100u\nL2 0 sec 25u\nK1 L1 L2 ${k}\nS1 sw 0 epwm1a 0 fet\nD1 sec out rect\nVo out 0 15
      .model fet SW(RON=10u ROFF=${off})\n.model rect D(RON=10u ROFF=${off} VFWD=0)`;
    const [out] = measure(stageOf(netlist), ["i(Vo)"], 10e-6, 30e-6, leg(1, 1500, 0.3, 0));
    expect(out.mean * 15).toEqual(near(0.5 * k * k * 100e-6 * 1.44 ** 2 * 1e5, 1e-3));
  });

  it("charges a peak detector, whose diode only grazes", () => {
    expect(valueAt(`V1 a 0 SIN(0 0.71 100k)\nD1 a b rect\nC1 b 0 1n\n.model rect D(ROFF=1G)`, "v(b)", 1e-4)).toEqual(
      near(0.01, 0.02),
    );
  });

  it("breaks down at VREV", () => {
    expect(valueAt("V1 a 0 10\nR1 a b 99\nD1 0 b z\n.model z D(RON=1 VREV=5 ROFF=1G)", "i(D1)", 1e-6)).toEqual(
      near(-0.05, 1e-5),
    );
  });

  it("oscillates between a switch's two thresholds", () => {
    const [ramp] = measure(
      stageOf("*\nI1 0 a 1m\nC1 a 0 10n\nS1 a 0 a 0 dump\n.model dump SW(RON=10 ROFF=1G VT=2 VH=1)"),
      ["v(a)"],
      1e-4,
      1e-3,
    );
    expect(ramp).toMatchObject({ min: near(1, 1e-5), max: near(3, 1e-5) });
  });

  it("takes the edges of one instant together", () => {
    const stage = stageOf(`*\nV1 in 0 24\nS1 in sw epwm1a 0 fet\nS2 sw 0 epwm1b 0 fet\nR1 sw 0 12\n${MODELS}`);
    const [supply] = measure(stage, ["i(V1)"], 0, 1e-4, leg(1, 1500, 0.5, 0).toReversed());
    expect([supply.min, stage.shorts()]).toEqual([near(-2, 1e-3), []]);
  });

  it("keeps voltages and currents through a change of value", () => {
    const stage = stageOf("*\n.param r=1k c=1u\nV1 a 0 10\nR1 a b {r}\nC1 b 0 {c}");
    const [volts, change] = [stage.quantity("v(b)"), stage.prepare("C", 2e-6, 1e-3)];
    change(1e-3);
    expect(volts.at(3e-3)).toEqual(near(10 * (1 - Math.exp(-2)), 1e-9));
  });

  it("keeps a sine's phase through a change of its frequency", () => {
    const stage = stageOf("*\n.param f=50\nV1 a 0 SIN(0 1 {f})");
    stage.prepare("f", 60, 0.013)(0.013);
    expect(stage.quantity("v(a)").at(0.02)).toEqual(near(Math.sin(2 * Math.PI * (50 * 0.013 + 60 * 0.007)), 1e-9));
  });

  it("knows a subcircuit's port and its elements by their names inside", () => {
    const stage = stageOf("*\nV1 a 0 6\nX2 a b half\n.subckt half in out\nR1 in out 1\nR2 out 0 2\n.ends");
    expect(["v(X2.out)", "I(x2.r1)"].map((name) => stage.quantity(name).at(0))).toEqual([near(4, 1e-9), near(2, 1e-9)]);
  });

  it("says so when a sample needs more of the past than it has", () => {
    const stage = stageOf("*\nV1 adcina0 0 SIN(0 1 1Meg)");
    stage.sample(0, 1e-3);
    expect(stage.notes).toEqual([]);
    stage.sample(0, 1e-5);
    expect(stage.notes).toEqual([expect.stringMatching(/further back/)]);
  });

  it("filters a sensor", () => {
    const sense = [{ pin: 1, of: "i(R1)", gain: 0.5, offset: 1, bandwidth: 1e3 / (2 * Math.PI) }];
    expect(stageOf("*\nV1 a 0 4\nR1 a 0 2", { sense }).sample(1, 1e-3)).toEqual(near(2 - 1 / Math.E, 1e-9));
  });

  it("foresees when a pin will cross 1.5 V", () => {
    const stage = stageOf("*\nV1 a 0 3\nR1 a gpio12 1k\nC1 gpio12 0 10n");
    const levels = new Uint8Array(1);
    let time = 0;
    for (let next = 0; levels[0] === 0; next = stage.outlook(time, levels)) time = next;
    expect(Math.abs(time - 1e-5 * Math.LN2)).toBeLessThan(CYCLE / 10);
  });
});

it.each([0, 1, 2, 217])("keeps the energy of random network %i bounded with ideal parts", (seed) => {
  const { netlist, gates } = randomNetwork(seed);
  const ideal = netlist
    .replace(/RON=\S+ ROFF=1Meg/g, "RON=1u ROFF=1G")
    .replace("VFWD=0.6", "VFWD=0")
    .replace(/^(R[2-9]|G1).*\n/gm, "");
  // At most 55 V, across at least 10 µH.
  expect(measure(stageOf(ideal), ["i(L1)"], 0, 1e-4, gates)[0].rms).toBeLessThan((55 * 1e-4) / 10e-6);
});

it.each([0, 1, 2, 3, 4, 5])("is not changed, to the last bit, by looking at random network %i", (seed) => {
  const { netlist, gates, names } = randomNetwork(seed);
  const motor = "X1 n1 n2 n3 PMSM pairs=2 r=1 ld=1m lq=2m flux=0.01 j=1u\n";
  const [alone, watched] = [0, 1].map(() => stageOf(netlist + (seed % 2 ? motor : "")));
  const [ends, probe] = [alone, watched].map((stage) => stage.quantity(names[3]));
  let last = 0;
  drive(alone, gates, 2e-4);
  drive(watched, gates, 2e-4, (seconds) => {
    for (const share of [0.31, 0.9, 0.2]) probe.at(last + share * (seconds - last));
    watched.advance(seconds);
    last = seconds;
  });
  expect(probe.at(2e-4)).toBe(ends.at(2e-4));
});

it.each([
  ["V1 a 0 1\nV2 a 0 2", /stage.cir:3: .*no solution: V1 and V2 set the same voltage/],
  ["V1 a 0 1\nR1 a b 0\nE1 b 0 a 0 2", /no solution/],
  ["V1 a a 1\nR1 a 0 1", /:2: .*V1 is shorted/],
  ["V1 epwm1a 0 1", /V1 and the chip's drive of epwm1a/],
  ["I1 0 a 1\nR1 a b 1", /:2: .*the current of I1 has nowhere to go at node [ab] and node [ab]/],
  ["V1 a 0 1\nS1 a 0 epwm7a 0 fet\n.model fet SW", /:3: nothing drives the node epwm7a, which controls S1/],
  ["V1 a 0 1\nF1 a 0 V2 1", /:3: there is no element v2/],
  ["L1 a 0 1\nL2 b 0 1\nL3 c 0 1\nK1 L1 L2 1\nK2 L1 L3 1", /no real windings have the couplings/],
  ["R1 a 0 1\nK1 R1 L2 1", /:3: K1 couples r1, which is no inductor/],
  ["I1 0 a 1\nR1 a 0 1\nR2 a 0 -1", /no solution: gains or negative resistances cancel/],
  ["C1 a 0 1p IC=1\nL1 a 0 1n", /rings or switches at a gigahertz/],
  ["C1 a 0 1n IC=1\nR1 a 0 -1", /unstable: by .* C1 had grown/],
  [
    "I1 0 a 1m\nC1 a 0 10n\nS1 a 0 a 0 dump\n.model dump SW",
    /:4: S1 turns on and off without end at 15.* µs. Give its model hysteresis/,
  ],
  ["I1 0 a 1m\nS1 a 0 a 0 dump\n.model dump SW", /:3: S1 turns on and off without end at 0 s/],
])("refuses %j", (cards, message) => {
  expect(() => stageOf(`*\n${cards}`).advance(1e-3)).toThrow(message);
});

it.each([
  ["E1 adcina0 0 out 0 0.1", { of: "v(out)", gain: 0.1, offset: 0 }],
  ["H1 adcina0 m L1 0.25\nVm m 0 1.5", { of: "i(L1)", gain: 0.25, offset: 1.5 }],
  [
    "Ra out adcina0 9k\nRb adcina0 0 1k\nCa adcina0 0 1n",
    { of: "v(out)", gain: near(0.1, 1e-9), lag: near(0.9e-6, 1e-9) },
  ],
  ["Vo x m 1\nE1 0 m out sh 20\nRf x adcina0 100\nCf adcina0 0 1n", { of: "i(Rs)", gain: near(-0.2, 1e-9), offset: 1 }],
])("sees what %j measures", (cards, law) => {
  const [sensor] = stageOf(`*\nV1 in 0 5\nL1 in out 1m\nRs out sh 10m\nR1 sh 0 5\n${cards}`).sensors;
  expect(sensor).toMatchObject(law);
});
