import { expect, it } from "vitest";
import { run } from "../../../test/testing/firmware.ts";

it("reports each 32-bit access to frame 2, and none to the other frames", () => {
  const { findings } = run(`#include "DSP28x_Project.h"
Uint32 pair = 0;
void main(void) { int i; InitSysCtrl();
for (i = 0; i < 3; i++) *(volatile Uint32 *)&AdcRegs.ADCCHSELSEQ2 = 0xBA987654;
pair = *(volatile Uint32 *)&AdcRegs.ADCRESULT0;
pair = *(volatile Uint32 *)&AdcMirror.ADCRESULT0 + GpioDataRegs.GPADAT.all + EPwm1Regs.CMPA.all;
}`);
  const found = findings.filter(({ code }) => code === "access-width");
  expect(found.map(({ line, count, fix }) => [line, count, fix.includes("AdcMirror")])).toEqual([
    [4, 3, false],
    [5, 1, true],
  ]);
  expect(found[0].message).toContain("write covers AdcRegs.ADCCHSELSEQ2 and AdcRegs.ADCCHSELSEQ3");
});
