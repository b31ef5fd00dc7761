// The PIE (SPRUFB0D, 8), and how the CPU accepts an interrupt (SPRU430E, 3.4).

import { expect, it } from "vitest";
import { vectorName } from "../registers/index.ts";
import { bench } from "./testing/bench.ts";

/** Everything is enabled, from the slots to INTM. */
function open() {
  const b = bench();
  const { chip, set } = b;
  set("PieCtrl.PIECTRL", 1);
  for (let group = 1; group <= 12; group++) set(`PieCtrl.PIEIER${group}`, 0xff);
  Object.assign(chip.cpu, { ier: 0xffff, intm: false, dbgm: false });
  const serve = () => {
    const vector = chip.enterInterrupt();
    set("PieCtrl.PIEACK", 0xfff & ~chip.cpu.ifr);
    chip.leaveInterrupt();
    b.wait(1);
    return vectorName(vector);
  };
  /** A pulse from timer `n`. */
  const tick = (n = 0) => {
    b.setAll(`CpuTimer${n}`, { PRD: 1, TCR: 0x4020 });
    b.wait(1);
    set(`CpuTimer${n}.TCR`, 0x10);
  };
  return { ...b, cpu: chip.cpu, serve, tick };
}

it("takes a pulse through PIEIFR, PIEACK and IFR to its vector", () => {
  const { chip, cpu, get, tick } = open();
  const state = () => [get("PieCtrl.PIEIFR1"), get("PieCtrl.PIEACK"), cpu.ifr, chip.interruptPending()];
  expect(state()).toEqual([0, 0, 0, false]);
  tick();
  expect(state()).toEqual([0x40, 1, 1, true]);
  chip.write32(0x0d4c, 0x338123);
  expect(chip.handlerAddress(chip.enterInterrupt())).toBe(0x338123);
  expect([...state(), get("PieCtrl.PIECTRL")]).toEqual([0, 1, 0, false, 0x0d4d]);
});

it.each([true, false])("sets INTM and DBGM and clears EALLOW on entry, and puts %s back on return", (before) => {
  const { chip, cpu, set } = open();
  set("PieCtrl.PIEIFR3", 1);
  Object.assign(cpu, { eallow: before, dbgm: before, intm: before });
  chip.enterInterrupt();
  expect(cpu).toMatchObject({ intm: true, dbgm: true, eallow: false, ier: 0xfffb });
  Object.assign(cpu, { eallow: !before, dbgm: !before, intm: !before, ier: 0 });
  chip.leaveInterrupt();
  expect(cpu).toMatchObject({ intm: before, dbgm: before, eallow: before, ier: 0xffff });
});

it("serves RTOSINT, then the groups and their slots in order, then INT13, INT14 and DLOGINT", () => {
  const { chip, cpu, set, serve, tick } = open();
  tick(2);
  tick(1);
  cpu.ifr |= 0xc000;
  set("PieCtrl.PIEIFR12", 0x80);
  set("PieCtrl.PIEIFR3", 0x21);
  set("PieCtrl.PIEIFR1", 0x22);
  const order = ["RTOSINT", "SEQ2INT", "ADCINT", "EPWM1_INT", "EPWM6_INT", "LUF", "XINT13", "TINT2", "DATALOG"];
  expect([order.map(serve), chip.interruptPending()]).toEqual([order, false]);
});

it("holds a request at each closed gate, until that opens", () => {
  const gates = [
    ({ set }, on) => set("PieCtrl.PIEIER1", on ? 0x40 : 0xbf),
    ({ set }, on) => set("PieCtrl.PIECTRL", +on),
    ({ cpu }, on) => Object.assign(cpu, { ier: on ? 1 : 0xfffe }),
    ({ cpu }, on) => Object.assign(cpu, { intm: !on }),
  ];
  for (const gate of gates) {
    const b = open();
    gate(b, false);
    b.tick();
    expect(b.chip.interruptPending()).toBe(false);
    gate(b, true);
    expect([b.chip.interruptPending(), b.serve()]).toEqual([true, "TINT0"]);
  }
});

it("gives the interrupted code one cycle between two handlers", () => {
  const { chip, set, trace } = open();
  set("PieCtrl.PIEIFR2", 1);
  set("PieCtrl.PIEIFR3", 1);
  chip.enterInterrupt();
  chip.leaveInterrupt();
  expect(chip.scheduler.next).toBe(chip.scheduler.now + 1);
  expect(trace(2, () => chip.interruptPending())).toEqual([false, true]);
});

it("blocks a group until its own bit of PIEACK is written with 1", () => {
  const { chip, set, tick } = open();
  set("PieCtrl.PIEIFR2", 1);
  chip.enterInterrupt();
  chip.leaveInterrupt();
  set("PieCtrl.PIEIFR2", 1);
  set("PieCtrl.PIEACK", 0xffd);
  expect(chip.interruptPending()).toBe(false);
  tick();
  chip.enterInterrupt();
  chip.leaveInterrupt();
  tick();
  set("PieCtrl.PIEACK", 3);
  expect(chip.cpu.ifr).toBe(3);
});

it("takes slot 1 when the request has been withdrawn (8.3.2)", () => {
  const { set, get, serve, tick } = open();
  tick();
  set("PieCtrl.PIEIER1", 0);
  set("PieCtrl.PIEIFR1", 0x41);
  expect([serve(), get("PieCtrl.PIEIFR1")]).toEqual(["SEQ1INT", 0x41]);
});

it.each([0, 2])("loses a pulse of timer %i while its flag is set", (n) => {
  const { chip, record, serve, tick } = open();
  const lost = record(chip.events.chip.interruptRequest, (request) => request.lost);
  tick(n);
  tick(n);
  serve();
  tick(n);
  expect(lost).toEqual([false, true, false]);
});

it.each([
  [1, false, "SEQ1INT", 0xffff],
  [12, true, "XINT3", 0xf7ff],
  [13, true, "XINT13", 0xefff],
  [16, true, "RTOSINT", 0x7fff],
  [20, true, "USER1", 0xffff],
])("a trap to %i, masking = %s, goes to %s whatever INTM says (8.3.4)", (number, masks, name, left) => {
  const { chip, cpu } = open();
  Object.assign(cpu, { intm: true, ifr: 0xffff });
  chip.trap(number, masks);
  expect([chip.interruptPending(), vectorName(chip.enterInterrupt())]).toEqual([true, name]);
  expect([cpu.ier, cpu.ifr, chip.interruptPending()]).toEqual([left, left, false]);
});

it("takes NMI first, once, whatever the masks", () => {
  const { chip, cpu, set, serve, tick, record } = open();
  const lost = record(chip.events.chip.interruptRequest, (request) => request.lost);
  set("XIntrupt.XNMICR", { ENABLE: 1, POLARITY: 3 });
  tick();
  cpu.intm = true;
  chip.driveGpio(0, 1);
  chip.driveGpio(0, 0);
  expect([chip.interruptPending(), serve(), chip.interruptPending(), cpu.ifr]).toEqual([true, "XNMI", false, 1]);
  expect(lost).toEqual([false, false, true]);
});

it("says so when an enabled request meets a PIE that is off", () => {
  const noted = (prepare, n) => {
    const b = open();
    b.set("PieCtrl.PIECTRL", 0);
    prepare(b);
    b.tick(n);
    return [b.chip.interruptPending(), b.get("PieCtrl.PIEACK"), b.notes.length];
  };
  expect(noted(() => {}, 0)).toEqual([false, 0, 1]);
  expect(noted(() => {}, 2)).toEqual([false, 0, 1]);
  expect(noted(({ set }) => set("PieCtrl.PIEIER1", 0), 0)).toEqual([false, 0, 0]);
  expect(noted(({ cpu }) => Object.assign(cpu, { ier: 2 }), 0)).toEqual([false, 0, 0]);
  const { tick, notes } = open();
  tick();
  expect(notes).toEqual([]);
});
