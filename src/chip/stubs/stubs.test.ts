// What the stubs answer, so that firmware goes on.

import { expect, it } from "vitest";
import { bench } from "../testing/bench.ts";

it("ends an I2C transfer at once, with as many bytes to read as were asked for", () => {
  const { get, set, notes } = bench();
  const unread = () => get("I2ca.I2CFFRX.RXFFST");
  set("I2ca.I2CCNT", 17);
  set("I2ca.I2CMDR", { TRX: 1, STT: 1, STP: 1 });
  set("I2ca.I2CMDR", { TRX: 0, MST: 1 });
  set("I2ca.I2CCLKH", 0x2000);
  expect([get("I2ca.I2CMDR"), get("I2ca.I2CCLKH"), get("I2ca.I2CSTR"), unread()]).toEqual([0x400, 0x2000, 0x43c, 0]);
  set("I2ca.I2CMDR", { STT: 1 });
  expect(Array.from({ length: 19 }, () => unread() + get("I2ca.I2CDRR"))).toEqual([
    16,
    ...Array.from({ length: 17 }, (_, i) => 16 - i),
    0,
  ]);
  expect(notes).toEqual(["I2C-A"]);
});

it.each([
  [0, [0, 0]],
  [1, [0x12, 0x34]],
])("with DLB = %i, exchanges a McBSP word at once for %j", (DLB, words) => {
  const { get, set, setAll } = bench();
  setAll("Mcbspa", { SPCR1: { DLB }, DXR2: 0x12 });
  expect([get("Mcbspa.SPCR2"), get("Mcbspa.SPCR1.RRDY")]).toEqual([2, 0]);
  set("Mcbspa.DXR1", 0x34);
  const read = ["DRR2", "SPCR1.RRDY", "DRR1", "SPCR1.RRDY", "DXR1"].map((name) => get(`Mcbspa.${name}`));
  expect(read).toEqual([words[0], 1, words[1], 0, 0x34]);
});

it("acknowledges a CAN message at once, and follows CCR with CCE", () => {
  const { get, set, setAll, notes } = bench();
  setAll("ECanb", { CANTRS: 0x30001, CANTA: 0x10000, CANRMP: 0xffffffff, CANME: 5 });
  const shown = ["CANTRS", "CANTA", "CANRMP", "CANME", "CANES"].map((name) => get(`ECanb.${name}`));
  set("ECanb.CANMC", { CCR: 1 });
  expect([shown, get("ECanb.CANES"), notes]).toEqual([[0, 0x20001, 0, 5, 0], 0x10, ["eCAN-B"]]);
});

it.each([
  [0x0b20, ["XINTF"]],
  [0x0b2f, ["XINTF"]],
  [0x0b30, []],
  [0x0b34, []],
])("names the XINTF for a zone's timing alone: a write to %i notes %j", (address, expected) => {
  const { chip, notes } = bench();
  chip.write(address, 1);
  expect(notes).toEqual(expected);
});
