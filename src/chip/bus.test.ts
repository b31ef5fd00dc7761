// The peripheral frames and their protection (SPRS439M, 3.3; SPRUFB0D, 7).

import { describe, expect, it } from "vitest";
import { Chip } from "./index.ts";
import { bench } from "./testing/bench.ts";

function writes({ chip, record }) {
  return record(chip.events.chip.write, ({ address, previous, dropped }) => [address, previous, dropped]);
}

it.each([
  ...["DevEmu.PROTSTART", "Flash.FPWR", "Csm.KEY0", "Xintf.XBANK", "Dma.CH6.TRANSFER_SIZE", "SysCtrl.LOSPCP"],
  ...["GpioCtrl.GPADIR", "GpioInt.GPIOXINT1SEL", "PieVectTable.TINT0", "EPwm3.TZSEL", "EPwm3.TZCTL", "EPwm3.HRCNFG"],
])("%s needs EALLOW", (path) => {
  const b = bench();
  const heard = writes(b);
  const before = b.get(path);
  b.chip.cpu.eallow = false;
  b.set(path, 3);
  expect([b.get(path), heard[0][2]]).toEqual([before, "no-eallow"]);
  b.chip.cpu.eallow = true;
  b.set(path, 3);
  expect([b.get(path), heard.at(-1)[2]]).toEqual([3, undefined]);
});

it.each(["EPwm3.CMPB", "CpuTimer0.PRD", "PieCtrl.PIEIER2", "Adc.ADCMAXCONV", "XIntrupt.XNMICR"])(
  "%s does not",
  (path) => {
    const { chip, get, set } = bench();
    chip.cpu.eallow = false;
    set(path, 3);
    expect(get(path)).toBe(3);
  },
);

it("drops only the protected bits of a register that has both kinds", () => {
  const b = bench();
  const heard = writes(b);
  b.chip.cpu.eallow = false;
  b.chip.write(0x6014, b.chip.peek(0x6014) ^ 0x0041);
  expect([b.chip.peek(0x6014) ^ heard[0][1], heard[0][2]]).toEqual([0x0001, "no-eallow"]);
});

it("reads 0 from a module without its clock and drops writes to it, which a debugger sees through", () => {
  const b = bench();
  b.set("CpuTimer1.PRD", 77);
  b.set("SysCtrl.PCLKCR3", 0);
  const heard = writes(b);
  b.chip.write(0x0c0a, 5);
  expect([b.get("CpuTimer1.PRD"), b.chip.peek(0x0c0a), heard]).toEqual([0, 77, [[0x0c0a, 77, "no-clock"]]]);
  expect([b.notes, b.steadyFor("CpuTimer1.TIM")]).toEqual([["CpuTimer1Regs without its clock"], Infinity]);
});

it("keeps reserved and read-only bits as they are", () => {
  const { get, set } = bench();
  for (const path of ["SysCtrl.HISPCP", "DevEmu.REVID", "Dma.CH1.SRC_ADDR_SHADOW"]) set(path, 0xffffffff);
  expect([get("SysCtrl.HISPCP"), get("DevEmu.REVID"), get("Dma.CH1.SRC_ADDR_SHADOW")]).toEqual([7, 1, 0x3fffff]);
});

it("moves the ePWMs to 0x5800 with MAPEPWM, and back (SPRS439M, Table 4-3)", () => {
  const b = bench();
  const both = () => [b.chip.read(0x694a), b.chip.read(0x594a)];
  b.set("EPwm6.CMPB", 7);
  b.chip.write(0x594a, 1);
  expect([both(), b.notes]).toEqual([[7, 0], ["EPwm6Regs at 0x5940"]]);
  b.set("SysCtrl.MAPCNF", 1);
  const heard = writes(b);
  b.chip.write(0x594a, 8);
  b.chip.write(0x694a, 9);
  expect([both(), heard]).toEqual([[0, 8], [[0x694a, 7, undefined]]]);
  b.set("SysCtrl.MAPCNF", 0);
  expect(both()).toEqual([8, 0]);
});

it.each([
  [0x0b00, 1],
  [0x0c00, 1],
  [0x1020, 1],
  [0x5000, 2],
  [0x6800, 2],
  [0x7108, 2],
])("a read at %i has %i wait states", (address, states) => {
  expect(new Chip().waitStates(address)).toBe(states);
});

it("puts the low word of 32 bits first", () => {
  const { chip, notes } = bench();
  chip.write32(0x0c02, 0x89abcdef);
  expect([chip.read(0x0c02), chip.read(0x0c03), chip.read32(0x0c02), notes]).toEqual([0xcdef, 0x89ab, 0x89abcdef, []]);
});

it("reaches the ADC's registers only with ADCENCLK", () => {
  const b = bench();
  b.set("Adc.ADCMAXCONV", 5);
  b.set("Adc.ADCTRL2", { SOC_SEQ1: 1 });
  expect(b.chip.canAct()).toBe(true);
  b.wait(1000);
  expect(b.chip.canAct()).toBe(false);
  b.set("SysCtrl.PCLKCR0", { ADCENCLK: 0 });
  const heard = writes(b);
  b.set("Adc.ADCMAXCONV", 2);
  expect([b.get("Adc.ADCMAXCONV"), heard[0][2]]).toEqual([0, "no-clock"]);
});

describe("a write that a loop repeats", () => {
  it.each([
    ["EPwm1.CMPB", 7, true],
    ["EPwm1.CMPB", 8, false],
    ["EPwm1.TBCTR", 0, false],
    ["EPwm1.TBSTS", 1, false],
    ["EPwm1.ETFRC", 4, false],
    ["GpioData.GPASET", 1, true],
    ["GpioData.GPASET", 2, false],
    ["GpioData.GPACLEAR", 2, true],
    ["GpioData.GPATOGGLE", 1, false],
    ["GpioCtrl.GPADIR", 0, true],
    ["GpioCtrl.GPADIR", 1, false],
    ["SysCtrl.WDKEY", 0x55, true],
    ["SysCtrl.PLLCR", 0, false],
    ["PieCtrl.PIEACK", 0, false],
  ])("of %s = %i may be skipped: %s", (path, value, redundant) => {
    const { chip, set, addressOf } = bench();
    set("EPwm1.CMPB", 7);
    set("GpioData.GPASET", 1);
    expect(chip.isRedundant(addressOf(path), value)).toBe(redundant);
  });

  it("is never skipped if it is dropped, or a listener wants each one, or it changes memory", () => {
    const { chip, set, addressOf } = bench();
    const skippable = () =>
      ["GpioCtrl.GPADIR", "EPwm1.TZSEL", "EPwm1.CMPB", "EPwm2.CMPB"].map((path) =>
        chip.isRedundant(addressOf(path), 0),
      );
    set("SysCtrl.PCLKCR1", { EPWM2ENCLK: 0 });
    chip.read(addressOf("EPwm1.CMPB"));
    expect(skippable()).toEqual([true, true, true, false]);
    chip.cpu.eallow = false;
    expect(skippable()).toEqual([false, false, true, false]);
    expect([chip.isRedundant(0x4000, 0), chip.isRedundant(0x4000, 1), chip.isRedundant(0x580a, 0)]).toEqual([
      true,
      false,
      false,
    ]);
    chip.events.chip.write.on(() => {});
    expect(skippable()).toEqual([false, false, false, false]);
  });
});

it("knows when a register was last read for its value, and not just to be written back", () => {
  const { chip, get, set, wait, addressOf } = bench();
  const lastRead = () => chip.lastRead(addressOf("EPwm1.CMPB"));
  wait(15);
  expect(lastRead()).toBe(0);
  get("EPwm1.CMPB");
  wait(15);
  set("EPwm1.CMPB", get("EPwm1.CMPB") + 1);
  wait(15);
  set("EPwm1.CMPB", 0);
  expect(lastRead()).toBe(1e-6);
});
