// The board's settings that act before the firmware does, and what the linker file decides about the registers.

import { describe, expect, it } from "vitest";
import { cache, epwmTrigger, problems, run } from "../../test/testing/firmware.ts";
import { simulate } from "../index.ts";

describe("--ram", () => {
  const source = `#include <errno.h>
#include <stdlib.h>
long unset[2], zero = 0, partly[2] = { 5 }, cleared, error;
void main(void) { cleared = *(long *)calloc(2, 1); error = errno; }`;
  const held = (options) =>
    run(source, { watch: ["unset", "zero", "partly", "cleared", "error"], ...options }).variables;
  const rest = { zero: 0, partly: [5, 0], cleared: 0, error: 0 };

  it("leaves zeros unless told otherwise", () => {
    expect(held({})).toEqual({ unset: [0, 0], ...rest });
  });

  it("fills only what C does not initialise, as the seed says", () => {
    const [first, again, other] = [1, 1, 2].map((seed) => held({ ram: "random", seed }));
    expect(first).toMatchObject(rest);
    expect(again).toEqual(first);
    expect(new Set([0, ...first.unset, ...other.unset]).size).toBe(5);
  });

  it("changes no variable under EABI, whose start-up clears them", () => {
    const option = '<option superClass="com.ti.C2000.compilerID.ABI" value="com.ti.C2000.compilerID.ABI.eabi"/>';
    const project = `<cproject><configuration name="Debug" artifactExtension="out"><toolChain><tool>${option}</tool></toolChain></configuration></cproject>`;
    const files = { "p/.cproject": project, "p/main.c": source };
    expect(simulate({ files, cache, ram: "random", watch: ["unset"] }).variables.unset).toEqual([0, 0]);
  });
});

describe("--wire", () => {
  const source = `#include "DSP28x_Project.h"
int seen = 9;
void main(void) { EALLOW; GpioCtrlRegs.GPADIR.bit.GPIO3 = 1; seen = GpioDataRegs.GPBDAT.bit.GPIO40; }`;

  it.each([
    [[], 1],
    [["GPIO3 = 40"], 0],
  ])("with %j, an input reads %i beside a low output", (wires, seen) => {
    expect(run(source, { wires, watch: ["seen"] }).variables).toEqual({ seen });
  });

  it.each([
    ["3", "FROM=TO"],
    ["3=4=5", "FROM=TO"],
    ["3=88", "there is no GPIO"],
    ["3=gpio3", "both ends are GPIO3"],
  ])("refuses %s", (wire, message) => {
    expect(() => run(source, { wires: [wire] })).toThrow(message);
  });
});

describe("ePWMs that the linker file puts where the DMA reaches them", () => {
  const linkerFile =
    "MEMORY { PAGE 1: PWM : origin = 0x5800, length = 0x22 } SECTIONS { EPwm1RegsFile : > PWM, PAGE = 1 }";
  const build = (mapped, definition = "") => {
    const main = `#include "DSP28x_Project.h"
${definition}
long where = 0;
void main(void) {
InitSysCtrl(); EALLOW; SysCtrlRegs.HISPCP.all = 3; SysCtrlRegs.MAPCNF.bit.MAPEPWM = ${mapped}; EDIS; InitAdc();
where = (long)&EPwm1Regs.CMPA.half.CMPA;
${epwmTrigger()}
for (;;) {}
}`;
    return simulate({
      files: { "main.c": main, "map.cmd": linkerFile },
      cache,
      watch: ["where"],
      duration: "0.95ms",
      wait: "20ms",
    });
  };

  it.each(["", '#pragma DATA_SECTION(EPwm1Regs, "EPwm1RegsFile")\nvolatile struct EPWM_REGS EPwm1Regs;'])(
    "work there: %j",
    (definition) => {
      const report = build(1, definition);
      expect([report.variables.where, report.conversions, problems(report)]).toEqual([0x5809, 10, []]);
    },
  );

  it("do nothing without MAPEPWM, and a note names it", () => {
    const { conversions, findings } = build(0);
    expect([conversions, findings.some(({ message }) => message.includes("MAPEPWM = 1"))]).toEqual([0, true]);
  });
});

it("gives the libraries' device header its guard of 1 and its timer periods", () => {
  const source = '#include "PeripheralHeaderIncludes.h"\nlong a = DSP2833x_DEVICE_H, b = mSec7_5;\nvoid main(void) {}';
  expect(run(source, { watch: ["a", "b"] }).variables).toEqual({ a: 1, b: 7.5e-3 * 150e6 });
});
