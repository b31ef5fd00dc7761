// The ePWM outputs from firmware to the JSON, the text and a scenario's expectations.

import { expect, it } from "vitest";
import { interruptProgram, run } from "../../test/testing/firmware.ts";
import { formatReport } from "../report/index.ts";
import { readScenario } from "../scenario/index.ts";

// 10 kHz. A is high from 1 us to 25 us, and B from 27 us to 100 us.
const setUp = `EPwm1Regs.CMPA.half.CMPA = 3750; EPwm1Regs.AQCTLA.all = 0x12;
EPwm1Regs.DBCTL.all = 0x0B; EPwm1Regs.DBRED = 150; EPwm1Regs.DBFED = 300;
AdcRegs.ADCMAXCONV.all = 1; AdcRegs.ADCCHSELSEQ1.all = 0x10; AdcRegs.ADCTRL1.bit.ACQ_PS = 15;`;
const report = run(interruptProgram({ setUp, handler: "code = AdcMirror.ADCRESULT0 + AdcMirror.ADCRESULT1;" }), {
  duration: "1ms",
});

it("reports each output, and each pin's time after an edge", () => {
  const steady = (duty) => ({ min: duty, mean: duty, max: duty, last: duty });
  expect(report.pwm).toEqual([
    { output: "ePWM1A", frequency: 1e4, duty: steady(0.24), deadTime: 1e-6, trips: 0 },
    { output: "ePWM1B", frequency: 1e4, duty: steady(0.73), deadTime: 1e-6, trips: 0 },
  ]);
  // B falls at the trigger, and A rises between the two samples.
  const [first, second] = report.results.map(({ delay }) => delay);
  expect(report.pins.map(({ afterEdge }) => afterEdge)).toEqual([
    expect.closeTo(first, 7),
    expect.closeTo(second - 1e-6, 7),
  ]);
  expect(formatReport(report)).toMatch(
    /PWM +ePWM1A 10 kHz, duty 24 %, dead time 1 µs\n.*ePWM1B.*\n.*to a sample: A0 [\d.]+ ns, A1 [\d.]+ ns/,
  );
});

it("has neither without an output", () => {
  const plain = run(interruptProgram(), { duration: "1ms" });
  expect([plain.pwm, plain.pins[0].afterEdge, formatReport(plain).includes("\nPWM")]).toEqual([[], null, false]);
});

it("can be expected in a scenario", () => {
  const scenario = (expected) => readScenario(`sources: main.c\nexpect:\n${expected}`, "s.yaml");
  const { expectations } = scenario(`  findings: none
  pins: { A0: { afterEdge: { min: 2us } } }
  pwm:
    epwm1a: { frequency: 10kHz, duty: 24%, deadTime: { min: 1us }, trips: 0 }
    1B: { duty: { max: 70% }, mean: 0.73, last: 73% }
    ePWM2A: { frequency: 10kHz }`);
  const failed = expectations.filter(({ check }) => !check(report).passed).map(({ subject }) => subject);
  expect([expectations.length, failed]).toEqual([10, ["A0 afterEdge", "ePWM1B duty", "ePWM2A frequency"]]);
  expect(() => scenario("  pwm: { ePWM7A: { trips: 0 } }")).toThrow("ePWM1A to ePWM6B");
});
