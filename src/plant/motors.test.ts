// The motors against closed forms, and a balance of energy.

import { expect, it } from "vitest";
import { leg, measure, stageOf } from "./testing/bench.ts";

const RPM = Math.PI / 30;
const off = (actual, expected) => Math.abs(actual / expected - 1);
const run = (cards, names, from, to, gates) => measure(stageOf(`*\n${cards}`), names, from, to, gates);
const grid = (peak, hertz, degrees = 0) =>
  ["a", "b", "c"]
    .map((node, n) => `V${node} ${node} n SIN(0 ${peak} ${hertz} 0 0 ${90 + degrees - 120 * n})`)
    .join("\n");

it.each([24, -24])("runs a DC motor on %i V up to the speed at which its torque meets the load", (volts) => {
  const [speed] = run(
    `V1 p 0 ${volts}\nX1 p 0 DCMOTOR r=1 l=2m k=0.05 j=20u b=20u load=0.1`,
    ["speed(X1)"],
    0.15,
    0.16,
  );
  expect(off(speed.mean * RPM, (Math.sign(volts) * (24 - 0.1 / 0.05)) / (0.05 + 20e-6 / 0.05))).toBeLessThan(1e-6);
});

it("swings a DC motor with no loss at k / sqrt(l j)", () => {
  const [speed] = run("V1 p 0 1\nX1 p 0 DCMOTOR r=0 l=1m k=0.1 j=1u", ["speed(X1)"], 0, 10e-3);
  expect(Math.abs(speed.last * RPM - 10 * (1 - Math.cos(0.01 * Math.sqrt(1e7))))).toBeLessThan(0.01);
});

it("holds a shaft until the torque exceeds the load, and stops it without turning it back", () => {
  const motor = "X1 p 0 DCMOTOR r=1 l=1m k=0.1 j=10u load=0.2";
  expect(run(`V1 p 0 1.99\n${motor}`, ["angle(X1)"], 0, 0.02)[0]).toMatchObject({ min: 0, max: 0 });
  const [speed] = run(`V1 p 0 PWL(10m 5 11m 0)\n${motor}`, ["speed(X1)"], 0, 0.05);
  expect(speed.max).toBeGreaterThan(250);
  expect([Math.abs(speed.min) < 1e-3, speed.last]).toEqual([true, 0]);
});

it.each([0.25, 1, 4])("shorts a PMSM with ld / lq = %d", (ratio) => {
  const [ld, lq, r, w] = [1e-3 * ratio, 1e-3, 0.5, 4 * 1500 * RPM];
  const cards = `X1 0 0 0 PMSM pairs=4 r=${r} ld=${ld} lq=${lq} flux=0.02 speed=1500`;
  const [d, q, torque] = run(cards, ["id(X1)", "iq(X1)", "torque(X1)"], 0.06, 0.07);
  const [id, iq] = [-w * w * lq, -w * r].map((part) => (part * 0.02) / (r * r + w * w * ld * lq));
  expect(Math.max(off(d.mean, id), off(q.mean, iq))).toBeLessThan(1e-4);
  expect(off(-torque.mean * 1500 * RPM, 1.5 * r * (id * id + iq * iq))).toBeLessThan(1e-4);
});

it("gives an open PMSM's EMF at each instant, from its starting angle", () => {
  const volts = stageOf(
    "*\nX1 a b c PMSM pairs=2 r=1 ld=1m lq=2m flux=0.1 speed=3000 angle=0.3\nRa a 0 1G\nRb b 0 1G\nRc c 0 1G",
  ).quantity("v(a)");
  const w = 2 * 3000 * RPM;
  for (const time of [1.01e-3, 2.345e-3, 0.1])
    expect(Math.abs(volts.at(time) + w * 0.1 * Math.sin(0.6 + w * time))).toBeLessThan(0.01);
});

it.each([0, 1440, 1560])("draws what an induction motor's equivalent circuit does at %i rpm", (rpm) => {
  const cards = `${grid(100, 50)}\nX1 a b c INDUCTION pairs=2 rs=3 rr=4 lls=6m llr=8m lm=60m speed=${rpm}`;
  const [amps, torque] = run(cards, ["ia(X1)", "torque(X1)"], 0.4, 0.42);
  const [w, rotor] = [100 * Math.PI, 4 / (1 - rpm / 1500)];
  const [xm, xr] = [w * 0.06, w * 0.068];
  const share = (xm * xm) / (rotor * rotor + xr * xr);
  const stator = 100 / Math.hypot(3 + share * rotor, w * 0.066 - share * xr);
  expect(off(amps.rms, stator / Math.SQRT2)).toBeLessThan(2e-4);
  expect(off(torque.mean, (1.5 * stator * stator * share * rotor) / (w / 2))).toBeLessThan(5e-4);
});

// Six steps at 50 Hz from rest, through an inverter with dead time. What the supply gives is lost in resistances and
// the load, or is in the shaft and the windings at the end.
it("balances the energy of a salient PMSM", () => {
  const [motor, ohms] = ["PMSM pairs=2 r=2 ld=4m lq=7m flux=0.08", 2];
  const magnetic = (d, q) => 0.75 * (4e-3 * d * d + 7e-3 * q * q);
  const legs = ["a", "b", "c"].map(
    (node, n) =>
      `Su${n} in ${node} epwm${n + 1}a 0 fet\nSl${n} ${node} 0 epwm${n + 1}b 0 fet\nDu${n} ${node} in d\nDl${n} 0 ${node} d`,
  );
  const cards = `V1 in 0 48\n${legs.join("\n")}\nX1 a b c ${motor} j=30u b=100u\n.model fet SW(RON=1u ROFF=1G)\n.model d D(RON=1u ROFF=1G VFWD=0)`;
  const gates = [0, 1, 2].flatMap((n) => leg(n + 1, 3e6, 0.5, 30000, 1e6 * n));
  const to = 0.06;
  const [supply, speed, d, q] = run(cards, ["i(V1)", "speed(X1)", "id(X1)", "iq(X1)"], 0, to, gates);
  const copper = 1.5 * ohms * (d.rms ** 2 + q.rms ** 2) * to;
  const shaft = 100e-6 * (speed.rms * RPM) ** 2 * to + 15e-6 * (speed.last * RPM) ** 2;
  expect(shaft).toBeGreaterThan(0.01 * copper);
  expect(off(copper + shaft + magnetic(d.last, q.last), -48 * supply.mean * to)).toBeLessThan(1e-4);
});

it("balances the power of a loaded induction motor on a free shaft", () => {
  const cards = `Vn n 0 0\n${grid(150, 50)}\nX1 a b c INDUCTION pairs=2 rs=3 rr=3 lls=6m llr=6m lm=120m j=1m b=1m load=2`;
  const [d, q, speed, torque] = run(cards, ["id(X1)", "iq(X1)", "speed(X1)", "torque(X1)"], 1.5, 1.52);
  const w = speed.mean * RPM;
  expect(off(torque.mean, 2 + 1e-3 * w)).toBeLessThan(1e-4);
  // What crosses the air gap and does not turn the shaft heats the rotor, whose current is lm / Lr of iq.
  expect(off(torque.mean * (50 * Math.PI - w), 1.5 * 3 * ((120 / 126) * q.mean) ** 2)).toBeLessThan(1e-3);
  expect(off(torque.mean, 1.5 * 2 * (0.12 ** 2 / 0.126) * d.mean * q.mean)).toBeLessThan(1e-3);
});
