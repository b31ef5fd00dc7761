// The CPU timers (SPRUFB0D, 5.5).

import { expect, it } from "vitest";
import { bench } from "./testing/bench.ts";

function timer(period, divider = 0, control = {}, n = 0) {
  const b = bench();
  const prescale = { TPR: divider & 0xff, TPRH: divider >> 8 };
  b.setAll(`CpuTimer${n}`, { PRD: period, ...prescale, TCR: { TRB: 1, ...control } });
  return b;
}

it("runs from reset, down from 0xFFFF", () => {
  expect(bench().trace(3, "CpuTimer2.TIM")).toEqual([0xffff, 0xfffe, 0xfffd]);
});

it("steps each time the prescaler runs out, and reloads after 0", () => {
  expect(timer(2, 1).trace(10, "CpuTimer0.TIM").join("")).toBe("2211002211");
  expect(timer(2, 2).trace(7, "CpuTimer0.TPR.PSC").join("")).toBe("2102102");
});

it("is in the same state whether or not someone looked on the way", () => {
  const look = (b) => ["TIM", "TPR", "TCR"].map((name) => b.get(`CpuTimer0.${name}`));
  const watched = timer(3, 2);
  watched
    .trace(40, () => look(watched))
    .forEach((state, cycles) => {
      const b = timer(3, 2);
      b.wait(cycles);
      expect(look(b)).toEqual(state);
    });
});

it("has 32 bits of count and 16 of prescale", () => {
  const { wait, get } = timer(0x20000, 0x1ff);
  wait(3 * 0x200 + 1);
  expect(["TIM", "TPRH.PSCH", "TPR.PSC"].map((name) => get(`CpuTimer0.${name}`))).toEqual([0x1fffd, 1, 0xfe]);
});

it.each([
  [0, "TINT0"],
  [1, "XINT13"],
  [2, "TINT2"],
])("timer %i requests %s every (PRD + 1) x (divider + 1) cycles", (n, vector) => {
  const { wait, requests, chip } = timer(4, 2, { TIE: 1 }, n);
  wait(45);
  expect([requests, chip.canAct()]).toEqual([[12, 27, 42].map((at) => `${vector}@${at}`), true]);
});

it("sets TIF at 0 without TIE too, until it is written with 1", () => {
  const { trace, set, get, requests, chip } = timer(3);
  expect(trace(6, "CpuTimer0.TCR.TIF").join("")).toBe("000111");
  set("CpuTimer0.TCR", { TIF: 0 });
  expect(get("CpuTimer0.TCR.TIF")).toBe(1);
  set("CpuTimer0.TCR", { TIF: 1 });
  expect([get("CpuTimer0.TCR.TIF"), requests, chip.canAct()]).toEqual([0, [], false]);
});

it("takes a new period at the next reload, or at TRB", () => {
  const { trace, set } = timer(2);
  set("CpuTimer0.PRD", 0x25);
  set("CpuTimer0.TCR", { FREE: 1 });
  expect(trace(5, "CpuTimer0.TIM")).toEqual([2, 1, 0, 0x25, 0x24]);
  set("CpuTimer0.TCR", { TRB: 1 });
  expect(trace(1, "CpuTimer0.TIM")).toEqual([0x25]);
});

it.each([
  ["CpuTimer0.TCR", "TSS", 1, 2, 109],
  ["SysCtrl.PCLKCR3", "CPUTIMER0ENCLK", 0, 0, 109],
])("stands still under %s.%s = %i", (register, bit, stop, at, zero) => {
  const { wait, set, get, requests } = timer(9, 0, { TIE: 1 });
  wait(at);
  set(register, { [bit]: stop });
  get("PieCtrl.PIECTRL");
  wait(100);
  set(register, { [bit]: 1 - stop });
  get("PieCtrl.PIECTRL");
  wait(10);
  expect(requests).toEqual([`TINT0@${zero}`]);
});

it("tells a polling loop how long each register stays as it is", () => {
  const { steadyFor, wait, set } = timer(4, 2);
  const all = () => ["TIM", "TCR", "TPR", "TPRH", "PRD"].map((name) => steadyFor(`CpuTimer0.${name}`));
  expect([...all(), steadyFor("CpuTimer0.TIM", 1)]).toEqual([3, 12, 1, 1, Infinity, 3]);
  wait(13);
  expect(all()).toEqual([2, Infinity, 1, 1, Infinity]);
  set("CpuTimer0.TCR", { TSS: 1 });
  expect(all()).toEqual(Array(5).fill(Infinity));
});
