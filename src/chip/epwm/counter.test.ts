// The time base and the compare values (SPRUG04A, 2.2 and 2.3).

import { describe, expect, it } from "vitest";
import { bench, DOWN, epwmBench, FROZEN, TOGGLE, UP, UP_DOWN } from "../testing/bench.ts";

const counts = (b, cycles) => b.trace(cycles, "EPwm1.TBCTR").join("");

describe("counting", () => {
  it.each([
    ["up", UP, "01234012340", "11111111111"],
    ["down", DOWN, "04321043210", "00000000000"],
    ["up and down", UP_DOWN, "01234321012", "11110000111"],
    ["not at all", FROZEN, "00000000000", "11111111111"],
  ])("%s with TBPRD = 4", (_, CTRMODE, sequence, directions) => {
    const settings = { TBPRD: 4, TBCTL: { CTRMODE } };
    expect(counts(epwmBench(settings), 11)).toBe(sequence);
    expect(epwmBench(settings).trace(11, "EPwm1.TBSTS.CTRDIR").join("")).toBe(directions);
  });

  it.each([
    [0, 0, 1],
    [1, 0, 2],
    [7, 0, 14],
    [0, 7, 128],
    [3, 2, 24],
  ])("HSPCLKDIV = %i and CLKDIV = %i divide by %i", (HSPCLKDIV, CLKDIV, divisor) => {
    const { wait, trace, chip } = epwmBench({ TBPRD: 99, TBCTL: { HSPCLKDIV, CLKDIV } });
    wait(5 * divisor - 1);
    expect(trace(2, "EPwm1.TBCTR")).toEqual([4, 5]);
    expect(chip.epwmState(1)).toMatchObject({ divisor, period: 99, counting: true });
  });

  it("takes a smaller divider at once", () => {
    const b = epwmBench({ TBPRD: 9, TBCTL: { CLKDIV: 7 } });
    b.set("EPwm1.TBCTL", { CLKDIV: 1 });
    expect(counts(b, 6)).toBe("001122");
  });

  it.each([
    ["SysCtrl.PCLKCR0", "TBCLKSYNC"],
    ["SysCtrl.PCLKCR1", "EPWM1ENCLK"],
  ])("holds its count from two cycles after %s.%s is cleared", (register, gate) => {
    const b = epwmBench({ TBPRD: 9 });
    b.wait(1);
    b.set(register, { [gate]: 0 });
    b.wait(50);
    expect(b.chip.epwmState(1).counting).toBe(false);
    const held = b.chip.peek(0x6804);
    b.set(register, { [gate]: 1 });
    expect([held, counts(b, 4)]).toEqual([3, "3345"]);
  });

  it("does not count before TBCLKSYNC", () => {
    const b = bench();
    b.setAll("EPwm1", { TBPRD: 9, TBCTL: 0 });
    expect(counts(b, 4)).toBe("0000");
  });

  it("freezes, keeps its direction, and goes on from there", () => {
    const b = epwmBench({ TBPRD: 4, TBCTL: { CTRMODE: UP_DOWN } });
    b.wait(5);
    b.set("EPwm1.TBCTL", { CTRMODE: FROZEN });
    expect([counts(b, 3), b.chip.epwmState(1).counting]).toEqual(["333", false]);
    b.set("EPwm1.TBCTL", { CTRMODE: UP_DOWN });
    expect(counts(b, 6)).toBe("332101");
  });

  it("runs on to 0xFFFF from above the period, which sets CTRMAX until it is written with 1", () => {
    const { set, get, trace } = epwmBench({ TBPRD: 4 });
    set("EPwm1.TBCTR", 0xfffd);
    expect(trace(4, () => [get("EPwm1.TBCTR"), get("EPwm1.TBSTS.CTRMAX")])).toEqual([
      [0xfffd, 0],
      [0xfffe, 0],
      [0xffff, 1],
      [0, 1],
    ]);
    set("EPwm1.TBSTS", { SYNCI: 1 });
    expect(get("EPwm1.TBSTS.CTRMAX")).toBe(1);
    set("EPwm1.TBSTS", { CTRMAX: 1 });
    expect(get("EPwm1.TBSTS.CTRMAX")).toBe(0);
  });

  it("with TBPRD = 0 stays at 0, with an event on every tick", () => {
    expect(counts(epwmBench({ TBPRD: 0 }), 4)).toBe("0000");
    expect(epwmBench({ AQCTLA: { ZRO: TOGGLE } }).waves(6)[0]).toBe("101010");
    expect(epwmBench({ AQCTLB: { PRD: TOGGLE } }).waves(6)[1]).toBe("101010");
  });

  it.each([
    [UP, 4, 5],
    [DOWN, 4, 5],
    [UP_DOWN, 4, 8],
    [UP, 6, 7],
  ])("in mode %i with TBPRD = %i repeats every %i ticks, however long nobody looks", (CTRMODE, TBPRD, ticks) => {
    const [early, late] = [0, 0].map(() => epwmBench({ TBPRD, TBCTL: { CTRMODE } }));
    const b = bench();
    b.setAll("EPwm1", { TBPRD, TBCTL: CTRMODE });
    b.start();
    b.wait(ticks * 1_000_003);
    late.wait(ticks * 3);
    expect([counts(b, 9), counts(late, 9)]).toEqual(Array(2).fill(counts(early, 9)));
  });

  it("tells a polling loop how long each register stays as it is", () => {
    const { steadyFor, wait } = epwmBench({ TBPRD: 9, CMPA: 4, TBCTL: { CLKDIV: 2 } });
    wait(1);
    expect(["TBCTR", "TBSTS", "ETFLG", "TBPRD"].map((name) => steadyFor(`EPwm1.${name}`))).toEqual([
      3,
      15,
      15,
      Infinity,
    ]);
    const stuck = epwmBench({ TBPRD: 0 });
    stuck.wait(3);
    expect(stuck.steadyFor("EPwm1.TBCTR")).toBe(Infinity);
    expect(epwmBench({ TBPRD: 9, TBCTL: { CTRMODE: FROZEN } }).steadyFor("EPwm1.TBCTR")).toBe(Infinity);
  });

  it("announces the corners of its waveform, and nothing between", () => {
    let corners = [];
    const { wait, set } = epwmBench({ TBPRD: 4, CMPA: 2, TBCTL: { CTRMODE: UP_DOWN } }, ({ chip, record }) => {
      corners = record(chip.events.chip.epwmCounter, ({ count, step, tick }, at) => [at, count, step, tick * 15e6]);
    });
    wait(9);
    set("EPwm1.CMPB", 3);
    set("EPwm1.TBCTR", 3);
    set("EPwm1.TBCTL", { CLKDIV: 1 });
    set("EPwm1.TBCTL", { CTRMODE: FROZEN });
    set("EPwm1.TBCTL", { CLKDIV: 2 });
    expect(corners).toEqual([
      [0, 0, 1, 1],
      [4, 4, -1, 1],
      [8, 0, 1, 1],
      [9, 3, 1, 1],
      [9, 3, 1, 2],
      [9, 3, 0, 2],
    ]);
  });
});

describe("shadows", () => {
  it.each([
    [0, "2345012012"],
    [1, "2012012012"],
  ])("with PRDLD = %i a new period gives %s", (PRDLD, sequence) => {
    const b = epwmBench({ TBPRD: 5, TBCTL: { PRDLD } });
    b.wait(2);
    b.set("EPwm1.TBPRD", 2);
    expect([b.get("EPwm1.TBPRD"), counts(b, 10)]).toEqual([2, sequence]);
  });

  describe.each([
    ["A", "CMPA", 0x70000],
    ["B", "CMPB", 7],
  ])("of CMP%s", (x, register, seven) => {
    const active = (b) => b.chip.epwmState(1)[`compare${x}`];

    it.each([
      [0, 1, "00000007"],
      [1, 1, "00077777"],
      [2, 1, "00077777"],
      [2, 5, "00077777"],
      [1, 5, "00000007"],
      [3, 1, "00000000"],
    ])("load mode %i, written at tick %i of 8: %s", (mode, at, loads) => {
      const b = epwmBench({ TBPRD: 4, CMPCTL: { [`LOAD${x}MODE`]: mode }, TBCTL: { CTRMODE: UP_DOWN } });
      b.wait(at);
      b.set(`EPwm1.${register}`, seven);
      expect(b.get(`EPwm1.${register}`)).toBe(seven);
      const seen = b.trace(8, () => [active(b), b.get(`EPwm1.CMPCTL.SHDW${x}FULL`)]);
      expect(seen).toEqual([...loads].map((digit) => (digit === "7" ? [7, 0] : [0, 1])));
    });

    it("is bypassed in immediate mode", () => {
      const b = epwmBench({ TBPRD: 9, CMPCTL: { [`SHDW${x}MODE`]: 1 } });
      b.wait(2);
      b.set(`EPwm1.${register}`, seven);
      expect([active(b), b.get(`EPwm1.CMPCTL.SHDW${x}FULL`)]).toEqual([7, 0]);
    });

    it("loads straight through only while the counter stands at 0", () => {
      for (const [TBCTR, expected] of [
        [0, 7],
        [3, 0],
      ]) {
        const b = epwmBench({ TBCTR, TBCTL: { CTRMODE: FROZEN } });
        b.set(`EPwm1.${register}`, seven);
        b.set("EPwm1.TBCTL", { PHSEN: 1, SWFSYNC: 0 });
        b.set("EPwm1.AQSFRC", { RLDCSF: 3 });
        b.set("EPwm1.AQCSFRC", 1);
        b.wait(5);
        expect(active(b)).toBe(expected);
      }
    });
  });

  it("are not filled by CMPAHR", () => {
    const { chip, get, wait } = epwmBench({ TBPRD: 9 });
    wait(2);
    chip.write(0x6808, 0x4000);
    expect([get("EPwm1.CMPCTL.SHDWAFULL"), get("EPwm1.CMPA")]).toEqual([0, 0x4000]);
  });

  it("start a counter that a period of 0 had stuck", () => {
    const b = epwmBench({ TBPRD: 0, AQCTLA: { PRD: 1, ZRO: 1, CAU: 2 }, CMPA: 1 });
    b.wait(20);
    b.set("EPwm1.TBPRD", 2);
    expect(b.waves(8)[0]).toBe("00100100");
  });
});

it.each([
  ["PCCTL", { CHPEN: 1 }, "ePWM2 chopper"],
  ["HRCNFG", { EDGMODE: 1 }, "ePWM2 high resolution"],
])("says that %s is not modelled", (register, fields, subject) => {
  const { set, notes } = bench();
  set(`EPwm2.${register}`, 0);
  expect(notes).toEqual([]);
  set(`EPwm2.${register}`, fields);
  expect(notes).toEqual([subject]);
});
