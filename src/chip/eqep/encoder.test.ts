// An encoder's counts are taken in runs. These hold that to the same edges given one at a time.

import fc from "fast-check";
import { expect, it } from "vitest";
import { bench } from "../testing/bench.ts";

/** SYSCLKOUT after reset. */
const HERTZ = 15e6;
const steady = (speed, start = 0) => ({ turns: (t) => start + speed * t, speed: () => speed, steadyFor: Infinity });

function turning(lines, shaft, { QEPCTL = {}, GPAMUX2 = 0x5500, ...registers } = {}, prepare = () => {}) {
  const b = bench();
  prepare(b);
  if (shaft) b.chip.connectEncoder(1, lines, shaft);
  b.set("GpioCtrl.GPAMUX2", GPAMUX2);
  b.setAll("EQep1", { QPOSMAX: 0xffffffff, ...registers, QEPCTL: { PCRM: 1, QPEN: 1, ...QEPCTL } });
  b.wait(0);
  return b;
}

it.each([
  [25, 1000],
  [-25, 2 ** 32 - 1001],
])("at %i turns a second, 1000 lines count to %i in 10 ms", (speed, count) => {
  const { get, wait } = turning(1000, steady(speed));
  wait(HERTZ / 100 + 1);
  expect(get("EQep1.QPOSCNT")).toBe(count);
});

it("needs no event for an hour at 10 million counts a second, but those that interrupt", () => {
  const { get, set, wait, chip, requests } = turning(2 ** 20, steady(2.5), {
    QPOSMAX: 2 ** 22 - 1,
    QEPCTL: { PCRM: 0 },
  });
  expect([chip.scheduler.next, chip.canAct()]).toEqual([Infinity, false]);
  wait(3600.1 * HERTZ + 1);
  expect([get("EQep1.QPOSCNT"), get("EQep1.QFLG.PCE")]).toEqual([2 ** 20, 0]);
  expect(chip.ports.states.eqep[0]).toMatchObject({ moved: 9000.25 * 2 ** 22, indexes: 9000 });
  set("EQep1.QCLR", 0xffff);
  set("EQep1.QEINT", { IEL: 1 });
  let events = 0;
  for (; requests.length === 0; events++) wait(chip.scheduler.next - chip.scheduler.now);
  expect(chip.seconds).toBeCloseTo(3600.4, 6);
  expect(events).toBeLessThan(8);
});

it("interrupts on time at a match that only a reset by the unit timer brings near", () => {
  const settings = { QPOSCNT: 50, QPOSCMP: 2, QPOSCTL: { PCE: 1 }, QUPRD: 1050, QEINT: { PCM: 1 } };
  const { wait, set, requests } = turning(1000, steady(37.5, 1e-6), { ...settings, QEPCTL: { PCRM: 3, UTE: 1 } });
  wait(150);
  set("EQep1.QCLR", 0xffff);
  wait(2000);
  expect(requests).toEqual(["EQEP1_INT@1200"]);
});

it("shows A leading B on the pins, with the index a quarter of a line wide around 0", () => {
  const { trace, get, steadyFor } = turning(2, steady(HERTZ / 16, 1 / 32));
  expect(steadyFor("GpioData.GPADAT", 1)).toBe(1);
  const levels = trace(18, () => get("GpioData.GPADAT"));
  const waves = [20, 21, 23].map((pin) => levels.map((all) => (all >> pin) & 1).join(""));
  expect(waves).toEqual(["001111000011110000", "000011110000111100", "100000000000000110"]);
});

it("counts nothing without its pins, and goes on from there once it has them", () => {
  const { get, set, wait } = turning(1000, steady(25), { GPAMUX2: 0 });
  wait(HERTZ / 100 + 1);
  set("GpioCtrl.GPAMUX2", 0x5500);
  wait(HERTZ / 1000);
  expect(get("EQep1.QPOSCNT")).toBe(100);
});

it("keeps its speed when the PLL changes", () => {
  const { get, wait, chip } = turning(1000, steady(25));
  wait(HERTZ / 100 + 1);
  chip.timebase.setRate(chip.scheduler.now, 10 * HERTZ);
  wait(HERTZ / 10);
  expect(get("EQep1.QPOSCNT")).toBe(2000);
});

it("follows a shaft that swings to and fro, to a count", () => {
  const w = 2 * Math.PI * 20;
  const shaft = { turns: (t) => Math.sin(w * t) / 4, speed: (t) => (w * Math.cos(w * t)) / 4, steadyFor: 20e-6 };
  const { get, wait, chip } = turning(1000, shaft);
  const errors = Array.from(
    { length: 200 },
    () => wait(4321) ?? (get("EQep1.QPOSCNT") | 0) + 0.5 - 4000 * shaft.turns(chip.seconds),
  );
  expect(Math.max(...errors.map(Math.abs))).toBeLessThan(0.51);
  expect([get("EQep1.QFLG.QDC"), get("EQep1.QFLG.PHE"), chip.canAct()]).toEqual([1, 0, true]);
  expect(() => chip.connectEncoder(1, 500, shaft)).toThrow("eQEP1 has two encoders");
});

it.each([
  [HERTZ / 99, ["eQEP1 input qualification"]],
  [HERTZ / 101, []],
])("at %i lines a second, with a qualifier of 50 cycles, notes %j", (speed, expected) => {
  const qualify = ({ setAll }) => setAll("GpioCtrl", { GPACTRL: { QUALPRD2: 5 }, GPAQSEL2: { GPIO21: 2 } });
  expect(turning(1, steady(speed), {}, qualify).notes).toEqual(expected);
});

const [bit, upTo] = [fc.nat(1), (max) => fc.nat(max)];
const SETTINGS = fc.record({
  QPOSCNT: upTo(60),
  QPOSINIT: upTo(60),
  QPOSMAX: fc.constantFrom(0, 7, 19, 39, 100, 0xffffffff),
  QPOSCMP: upTo(45),
  QUPRD: fc.integer({ min: 5, max: 900 }),
  QWDPRD: upTo(3),
  QDECCTL: fc.record({ QSRC: fc.constantFrom(0, 0, 0, 1, 2, 3), XCR: bit, SWAP: bit, QAP: bit, QIP: bit }),
  QCAPCTL: fc.record({ CEN: bit, UPPS: upTo(3), CCPS: upTo(2) }),
  QPOSCTL: fc.record({ PCE: bit, PCSHDW: bit, PCLOAD: bit }),
  QEINT: fc.constantFrom(0, 0x10, 0x20, 0x40, 0x80, 0x100, 0x400, 0x800, 0xffe),
  QEPCTL: fc.record({ PCRM: upTo(3), IEL: upTo(3), IEI: upTo(3), QCLM: bit, UTE: bit, WDE: bit }),
});
const SHOWN = "QPOSILAT QPOSLAT QUTMR QWDTMR QFLG QEPSTS QCTMR QCPRD QPOSCNT QCTMRLAT QCPRDLAT".split(" ");
const runs = (usual) => ({ seed: 13, numRuns: Number(process.env.RUNS ?? usual) });

/** An eighth of a line takes `cycles`. The start is half a cycle's worth on, so that no edge falls on a cycle. */
const MOTION = fc.record({
  lines: fc.constantFrom(1, 5, 10),
  cycles: fc.constantFrom(2, 3, 7, 40),
  way: fc.constantFrom(1, -1),
});
const eighths = ({ cycles, way }, cycle) => 3 + (way * (cycle + 0.5)) / cycles;
const shaftOf = (motion) =>
  steady((motion.way * HERTZ) / motion.cycles / 8 / motion.lines, eighths(motion, 0) / 8 / motion.lines);

it("gives the registers and interrupts that the same edges give on the pins", () => {
  const looks = fc.array(fc.record({ after: upTo(900), clear: bit, QPOSCMP: upTo(45) }), {
    minLength: 2,
    maxLength: 5,
  });
  const property = fc.property(
    SETTINGS,
    MOTION,
    looks,
    fc.constantFrom(0, 0, 0, 20, 21, 23),
    (settings, motion, plan, wired) => {
      const drive = ({ chip, now }) => {
        const step = Math.floor(eighths(motion, now()));
        const [phase, angle] = [step & 7, (step + 1e6 * motion.lines + 1) % (8 * motion.lines)];
        for (const [pin, high] of [
          [20, phase >= 2 && phase < 6],
          [21, phase >= 4],
          [23, angle < 2],
        ])
          chip.driveGpio(pin, Number(high));
      };
      // A wire makes one line of the encoder go through its pin.
      const fast = turning(motion.lines, shaftOf(motion), settings, ({ chip }) => wired && chip.wire(wired, 40));
      const slow = turning(motion.lines, undefined, settings, drive);
      const driver = slow.chip.scheduler.alarm(0, () => [drive(slow), driver.set(slow.now() + 1)]);
      driver.set(1);
      const [seen, expected] = [fast, slow].map((b) =>
        plan.map(({ after, clear, QPOSCMP }) => {
          b.wait(after);
          const shown = Object.fromEntries(SHOWN.map((name) => [name, b.get(`EQep1.${name}`)]));
          if (clear) b.setAll("EQep1", { QCLR: 0xffff, QEPSTS: 0xff, QPOSCMP });
          return { ...shown, requests: [...b.requests], state: b.chip.ports.states.eqep };
        }),
      );
      expect(seen).toEqual(expected);
    },
  );
  fc.assert(property, runs(100));
});

it("lets a polling loop skip no change of any register", () => {
  const property = fc.property(SETTINGS, MOTION, upTo(500), (settings, motion, start) => {
    const { get, set, wait, steadyFor } = turning(motion.lines, shaftOf(motion), settings);
    for (const name of SHOWN) {
      set("EQep1.QCLR", wait(start) ?? 0xffff);
      // Reading QPOSCNT may latch.
      const look = () => [name.endsWith("LAT") && get("EQep1.QPOSCNT"), get(`EQep1.${name}`)][1];
      const [value, cycles] = [look(), Math.min(steadyFor(`EQep1.${name}`), 5000)];
      expect(cycles).toBeGreaterThan(0);
      wait(cycles - 1);
      expect([name, look()]).toEqual([name, value]);
    }
  });
  fc.assert(property, runs(30));
});

it("lets a polling loop skip to the next change", () => {
  const settings = { QUPRD: 5000, QCAPCTL: { CEN: 1 }, QEPCTL: { UTE: 1, QCLM: 1 } };
  const { wait, steadyFor } = turning(10, steady(HERTZ / 4000, 0.5 / 4000), settings);
  wait(110);
  const names = "QPOSCNT QCPRD QEPSTS QPOSLAT QCPRDLAT QCTMRLAT QPOSMAX QUTMR QCTMR".split(" ");
  expect(names.map((name) => steadyFor(`EQep1.${name}`))).toEqual([90, 90, 90, 4890, 4890, 4890, Infinity, 1, 1]);
  expect([steadyFor("EQep1.QFLG"), steadyFor("EQep1.QPOSCNT", 1)]).toEqual([3840, 90]);
});
