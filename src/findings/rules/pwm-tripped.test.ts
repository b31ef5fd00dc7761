import { expect, it } from "vitest";
import { interruptProgram, lineOf, run } from "../../../test/testing/firmware.ts";

const tripped = (report) => report.findings.filter(({ code }) => code === "pwm-tripped");

it("names the pin, the modules and the time", () => {
  const setUp =
    "EALLOW; GpioCtrlRegs.GPAMUX1.bit.GPIO13 = 1; EPwm1Regs.TZSEL.bit.OSHT2 = EPwm3Regs.TZSEL.bit.OSHT2 = 1; EDIS;";
  const source = interruptProgram({ setUp });
  expect(tripped(run(source, { duration: "2ms" }))).toEqual([]);
  const [finding] = tripped(run(source, { duration: "2ms", gpio: ["13=0@10ms"] }));
  expect(finding).toMatchObject({ severity: "note", line: null, count: 1, time: expect.closeTo(10e-3, 7) });
  expect(finding.message).toBe(
    "TZ2 (GPIO13) was low, and tripped ePWM1 and ePWM3 at 10 ms. The trip is still in force.",
  );
  expect([finding.fix.includes("--gpio 13=1"), finding.why.includes("one-shot")]).toEqual([true, true]);
});

it("gives the line of a forced trip, and counts those that end", () => {
  const source = interruptProgram({
    handler: "code = AdcMirror.ADCRESULT0;\nEALLOW; EPwm1Regs.TZFRC.bit.CBC = 1; EDIS;",
  });
  const [finding] = tripped(run(source, { duration: "1ms" }));
  expect(finding).toMatchObject({ line: lineOf(source, "TZFRC"), count: 10, fix: "" });
  expect(finding.message).toMatch(/^A write to TZFRC tripped ePWM1 at [\d.]+ ms\.$/);
});
