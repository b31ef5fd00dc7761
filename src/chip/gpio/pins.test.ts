// The GPIO pins (SPRUFB0D, 6).

import { describe, expect, it } from "vitest";
import { bench, epwmBench, HIGH, LOW } from "../testing/bench.ts";

const PORTS = ["A", "B", "C"];
const ports = (get) => PORTS.map((x) => get(`GpioData.GP${x}DAT`));

it("starts with every pull-up on but those of the ePWM pins", () => {
  const { get, set } = bench();
  expect(ports(get)).toEqual([0xfffff000, 0xffffffff, 0x00ffffff]);
  for (const x of PORTS) set(`GpioCtrl.GP${x}PUD`, 0x00810001);
  expect(ports(get)).toEqual([0xff7efffe, 0xff7efffe, 0x007efffe]);
});

it.each(PORTS)("sets, clears and toggles the latch of port %s, through registers that read 0", (x) => {
  const { get, set } = bench();
  set(`GpioCtrl.GP${x}DIR`, 0xffffffff);
  const after = ([name, value]) => {
    set(`GpioData.GP${x}${name}`, value);
    return get(`GpioData.GP${x}DAT`);
  };
  const writes = Object.entries({ DAT: 0x30003, SET: 0x860006, CLEAR: 0x90009, TOGGLE: 0x120012 });
  expect(writes.map(after)).toEqual([0x30003, 0x870007, 0x860006, 0x940014]);
  expect(["SET", "CLEAR", "TOGGLE"].map((name) => get(`GpioData.GP${x}${name}`))).toEqual([0, 0, 0]);
});

it("has no pin above GPIO87", () => {
  const { chip, get, set, record } = bench();
  const pins = record(chip.events.chip.gpio, ({ pin }) => pin);
  set("GpioData.GPCSET", 0xff000000);
  set("GpioCtrl.GPCPUD", 0xff800000);
  chip.write(0x6fd8, 0xffff);
  expect([pins, get("GpioData.GPCDAT"), chip.read(0x6fd8)]).toEqual([[87], 0x7fffff, 0]);
});

it.each([
  [0, 1, 1],
  [0, 0, 0],
  [2, 1, 0],
])("with the multiplexer at %i and DIR = %i, a latch of 1 gives %i on a pin driven low", (GPIO20, direction, level) => {
  const { chip, get, set } = bench();
  chip.driveGpio(20, 0);
  set("GpioData.GPASET", { GPIO20: 1 });
  set("GpioCtrl.GPAMUX2", { GPIO20 });
  set("GpioCtrl.GPADIR", { GPIO20: direction });
  expect(get("GpioData.GPADAT.GPIO20")).toBe(level);
});

it("without GPIOINENCLK reads its outputs as 0, but for the I2C's pins and port C (Figures 40 to 44)", () => {
  const { get, set } = bench();
  for (const x of PORTS) {
    set(`GpioCtrl.GP${x}DIR`, 0xc0000007);
    set(`GpioData.GP${x}SET`, 0xc0000007);
  }
  set("SysCtrl.PCLKCR3", { GPIOINENCLK: 0 });
  expect(ports(get)).toEqual([0x3ffff000, 0x3ffffffb, 0x00ffffff]);
  set("SysCtrl.PCLKCR3", { GPIOINENCLK: 1 });
  expect(ports(get)).toEqual([0xfffff007, 0xffffffff, 0x00ffffff]);
});

it("tells each watcher what the chip drives on a pin, once for each change", () => {
  const { chip, set } = bench();
  const [first, second] = [[], []];
  chip.watchGpio(40, (level) => first.push(level));
  set("GpioCtrl.GPBDIR", { GPIO40: 1 });
  chip.watchGpio(40, (level) => second.push(level));
  for (const name of ["SET", "SET", "TOGGLE"]) set(`GpioData.GPB${name}`, { GPIO40: 1 });
  set("GpioCtrl.GPBDIR", { GPIO41: 1 });
  set("GpioCtrl.GPBDIR", { GPIO40: 0 });
  expect([first, second]).toEqual([
    ["z", 0, 1, 0, "z"],
    [0, 1, 0, "z"],
  ]);
});

describe("qualification (6.4)", () => {
  /** Cycles from a falling edge at cycle 0, just after a sample, until firmware sees it. */
  function delay(pin, select, QUALPRD) {
    const { chip, set, trace } = bench();
    const x = PORTS[pin >> 5];
    set(`GpioCtrl.GP${x}CTRL`, { [`QUALPRD${(pin >> 3) & 3}`]: QUALPRD });
    set(`GpioCtrl.GP${x}QSEL${((pin >> 4) & 1) + 1}`, { [`GPIO${pin}`]: select });
    chip.driveGpio(pin, 0);
    return trace(70, `GpioData.GP${x}DAT.GPIO${pin}`).indexOf(0);
  }

  it.each([
    [12, 0, 5, 0],
    [12, 3, 5, 0],
    [12, 1, 0, 3],
    [12, 2, 0, 6],
    [23, 1, 1, 6],
    [31, 2, 5, 60],
    [32, 1, 2, 12],
    [63, 2, 3, 36],
  ])("GPIO%i with QSEL = %i and QUALPRD = %i takes %i cycles", (pin, select, period, cycles) => {
    expect(delay(pin, select, period)).toBe(cycles);
  });

  it.each([
    [12, 19, 30],
    [12, 20, 50],
    [19, 21, 50],
  ])("with a sample every 10 cycles, a glitch from %i to %i lets an edge at 0 pass at %i", (from, to, passes) => {
    const { chip, set, wait, now, record } = bench();
    set("GpioCtrl.GPACTRL", { QUALPRD1: 5 });
    set("GpioCtrl.GPAQSEL1", { GPIO12: 1 });
    const edges = record(chip.events.chip.gpio, (_, at) => at);
    for (const [level, until] of [
      [0, from],
      [1, to],
      [0, 100],
    ]) {
      chip.driveGpio(12, level);
      wait(until - now());
    }
    expect(edges).toEqual([passes]);
  });

  it.each([
    [5, 0],
    [7, 7],
  ])("of an ePWM's own pulse of %i cycles, six samples leave %i", (CMPA, left) => {
    const { trace } = epwmBench({ TBPRD: 19, CMPA, AQCTLA: { ZRO: HIGH, CAU: LOW } }, ({ setAll }) =>
      setAll("GpioCtrl", { GPAMUX1: 1, GPAQSEL1: 2 }),
    );
    expect(trace(20, "GpioData.GPADAT.GPIO0").filter(Boolean).length).toBe(left);
  });

  it("drops a pulse that misses one of the samples, and is not put off by a write", () => {
    const { chip, set, wait, record } = bench();
    set("GpioCtrl.GPACTRL", { QUALPRD1: 5 });
    set("GpioCtrl.GPAQSEL1", { GPIO12: 1 });
    const edges = record(chip.events.chip.gpio, ({ level }, at) => [at, level]);
    chip.driveGpio(12, 0);
    wait(25);
    chip.driveGpio(12, 1);
    wait(76);
    expect(chip.canAct()).toBe(false);
    chip.driveGpio(12, 0);
    wait(15);
    set("GpioCtrl.GPBDIR", 0);
    set("GpioCtrl.GPAQSEL2", 1);
    expect(chip.canAct()).toBe(true);
    wait(100);
    expect(edges).toEqual([[130, 0]]);
  });
});

describe("an ePWM's pins", () => {
  const pwm = { TBPRD: 4, CMPA: 2, AQCTLA: { ZRO: HIGH, CAU: LOW }, AQCTLB: { ZRO: LOW, CAU: HIGH } };

  it.each([
    [0b0101, "1122211"],
    [0b0100, "0022200"],
    [0b1010, "0000000"],
  ])("with GPAMUX1 = %i read as %s", (multiplexer, levels) => {
    const { get, trace } = epwmBench(pwm, ({ set }) => set("GpioCtrl.GPAMUX1", multiplexer));
    expect(trace(7, () => get("GpioData.GPADAT") & 3).join("")).toBe(levels);
  });

  it("go up to GPIO11, and follow the pull-up in high impedance", () => {
    const { get, set, setAll, steadyFor } = bench();
    setAll("GpioCtrl", { GPAPUD: 0, GPAMUX1: 0x1555555 });
    expect(get("GpioData.GPADAT")).toBe(0xfffff000);
    set("EPwm6.TZFRC", { OST: 1 });
    expect([get("GpioData.GPADAT"), steadyFor("GpioData.GPADAT")]).toEqual([0xfffffc00, Infinity]);
  });

  it("give a watcher every edge", () => {
    const seen = [];
    const { chip, wait, now } = epwmBench(pwm, ({ set }) => set("GpioCtrl.GPAMUX1", 1));
    chip.watchGpio(0, (level) => seen.push(`${level}@${now()}`));
    wait(7);
    expect(seen).toEqual(["1@0", "0@2", "1@5", "0@7"]);
  });

  it("tell a polling loop when they may change", () => {
    const { steadyFor, chip } = epwmBench(pwm, ({ set }) => set("GpioCtrl.GPAMUX1", 4));
    expect([steadyFor("GpioData.GPADAT"), steadyFor("GpioData.GPBDAT"), chip.canAct()]).toEqual([2, Infinity, false]);
  });

  it.each([
    [0, [5, 10]],
    [1, [2, 7, 12]],
  ])("raise XINT1 from GPIO%i", (pin, cycles) => {
    const { chip, setAll, start, wait, requests } = bench();
    setAll("EPwm1", { ...pwm, CMPA: { CMPA: 2 }, TBCTL: 0 });
    setAll("GpioCtrl", { GPAMUX1: 5 });
    start();
    wait(1);
    setAll("GpioInt", { GPIOXINT1SEL: pin });
    setAll("XIntrupt", { XINT1CR: { ENABLE: 1, POLARITY: 1 } });
    requests.length = 0;
    wait(12);
    expect([requests, chip.canAct()]).toEqual([cycles.map((at) => `XINT1@${at}`), true]);
  });
});
