// The memory map (SPRS439M, Figure 3-1).

import { expect, it } from "vitest";
import { bench } from "./testing/bench.ts";

const READ_ONLY = ["read-only memory"];

it.each([
  ["M0 and M1", 0x000000, 0x0007ff, true, 0, []],
  ["L0 to L7", 0x008000, 0x00ffff, true, 0, []],
  ["the second view of L0 to L3", 0x3f8000, 0x3fbfff, true, 0, []],
  ["zone 0", 0x004000, 0x004fff, true, undefined, ["XINTF"]],
  ["zones 6 and 7", 0x100000, 0x2fffff, true, undefined, ["XINTF"]],
  ["flash", 0x300000, 0x33ffff, false, 15, READ_ONLY],
  ["the calibration routine and PARTID", 0x380080, 0x380090, false, 31, READ_ONLY],
  ["OTP", 0x380400, 0x3807ff, false, 31, READ_ONLY],
])("%s run from %i to %i", (_, first, last, writable, waits, subjects) => {
  for (const address of [first, last]) {
    const { chip, notes } = bench();
    const before = chip.peek(address);
    chip.write(address, 0x1234);
    expect([chip.read(address), notes]).toEqual([writable ? 0x1234 : before, subjects]);
    if (waits !== undefined) expect(chip.waitStates(address)).toBe(waits);
  }
});

it.each([
  0x800, 0x3fff, 0x7fff, 0x10000, 0xfffff, 0x340000, 0x38007f, 0x380091, 0x3803ff, 0x380800, 0x3f7fff, 0x3fc000,
  0x3fdfff, 0x400000,
])("has nothing at %i", (address) => {
  for (const access of ["read", "write"]) {
    const { chip, notes } = bench();
    chip[access](address, 5);
    expect([chip.peek(address), notes]).toEqual([0, ["reserved address"]]);
  }
});

it("shows L0 to L3 twice", () => {
  const { chip } = bench();
  chip.write(0x3f9000, 1);
  chip.write(0x009001, 2);
  expect([chip.read32(0x9000), chip.read32(0x3f9000)]).toEqual([0x20001, 0x20001]);
});

it("has an erased password, the F28335's PARTID, and the boot ROM's sine table (SPRU963A, 1.1)", () => {
  const { chip, notes } = bench();
  expect([0x33fff7, 0x33fff8, 0x33ffff, 0x380090].map((address) => chip.read(address))).toEqual([
    0, 0xffff, 0xffff, 0xef,
  ]);
  const sines = [0, 64, 128, 384, 640].map((step) => chip.read32(0x3fe000 + 2 * step) | 0);
  expect(sines).toEqual([0, Math.round(2 ** 30 * Math.SQRT1_2), 2 ** 30, -(2 ** 30), 2 ** 30]);
  expect([notes, chip.waitStates(0x3fe000)]).toEqual([[], 1]);
  expect([chip.read32(0x3fe502), notes]).toEqual([0, ["boot ROM"]]);
});

it("takes the wait states of flash and OTP from their registers", () => {
  const { chip, setAll } = bench();
  setAll("Flash", { FBANKWAIT: { RANDWAIT: 5, PAGEWAIT: 4 }, FOTPWAIT: 8 });
  expect([chip.waitStates(0x338000), chip.waitStates(0x380400)]).toEqual([5, 8]);
});

it("takes those of each external zone from its XTIMING: lead, active + 1 and trail (SPRU949, 2.3)", () => {
  const { chip, setAll } = bench();
  const timing = (XRDACTIVE, X2TIMING = 0) => ({ XRDLEAD: 1, XRDACTIVE, XRDTRAIL: 1, X2TIMING });
  setAll("Xintf", { XTIMING0: timing(1), XTIMING6: timing(2), XTIMING7: timing(3, 1), XINTCNF2: { XTIMCLK: 0 } });
  const cycles = () => [0x4000, 0x100000, 0x1fffff, 0x200000].map((address) => chip.waitStates(address) + 1);
  expect(cycles()).toEqual([4, 5, 5, 11]);
  setAll("Xintf", { XINTCNF2: { XTIMCLK: 1 } });
  expect(cycles()).toEqual([8, 10, 10, 22]);
});

it("scrambles every word of RAM, inside and out, and nothing else", () => {
  const { chip } = bench();
  chip.scrambleRam(1);
  const ram = [0, 0x7ff, 0x4000, 0x4fff, 0x8000, 0xffff, 0x100000, 0x2fffff];
  const others = [0x800, 0x3fff, 0x5000, 0x7fff, 0x10000, 0xfffff, 0x300000];
  expect([ram, others].map((list) => list.filter((address) => chip.memory[address] !== 0))).toEqual([ram, []]);
});
