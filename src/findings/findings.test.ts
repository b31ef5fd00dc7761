// Beyond the wrong and right example of each code in docs/findings.md, which test/docs.test.ts runs.

import { describe, expect, it } from "vitest";
import {
  ACKNOWLEDGE,
  epwmTrigger,
  interruptProgram,
  lineOf,
  problems,
  run,
  without,
} from "../../test/testing/firmware.ts";

const GOOD = interruptProgram();
const only = (report) => {
  const found = report.findings.filter(({ severity }) => severity !== "note");
  expect(found.map(({ code }) => code)).toHaveLength(1);
  return found[0];
};

describe("when nothing converts, it names the first stage that blocks", () => {
  const after = (text, extra) => GOOD.replace(text, `${text} ${extra}`);
  it.each([
    ["clock", after("EPWM_SOCA_SEQ1 = 1;", "EALLOW; SysCtrlRegs.PCLKCR0.bit.ADCENCLK = 0; EDIS;"), "ADCENCLK = 1"],
    ["ePWM counter", after("InitAdc();", "EALLOW; SysCtrlRegs.PCLKCR0.bit.TBCLKSYNC = 0; EDIS;"), "TBCLKSYNC = 1"],
    ["ePWM counter", without(GOOD, "CTRMODE"), "CTRMODE = 0"],
    ["event", without(GOOD, "SOCASEL"), "SOCASEL = 1"],
    ["event", GOOD.replace("ET_CTR_ZERO", "ET_CTRD_CMPA"), "SOCASEL = 1"],
    ["event", GOOD.replace("ET_CTR_ZERO;", "ET_CTRU_CMPA; EPwm1Regs.CMPA.half.CMPA = 20000;"), "SOCASEL = 1"],
    ["prescale", without(GOOD, "SOCAPRD"), "SOCAPRD = 1"],
    ["enable", without(GOOD, "SOCAEN"), "SOCAEN = 1"],
    ["ADC's trigger enable", without(GOOD, "EPWM_SOCA_SEQ1"), "EPWM_SOCA_SEQ1 = 1"],
    ["trigger", GOOD.replace(epwmTrigger(), ""), "SOC_SEQ1 = 1"],
  ])("%s", (stage, source, fix) => {
    const report = run(source, { wait: 0.05 });
    expect(report.stop.reason).toBe("no-conversion");
    expect(only(report)).toMatchObject({
      code: "never-triggered",
      message: expect.stringContaining(`at the ${stage}:`),
      fix: expect.stringContaining(fix),
    });
  });
});

describe("when no handler runs, it names the stage", () => {
  it.each([
    ["INT_ENA_SEQ1", "the enable"],
    ["INT_SEQ1_CLR", "the flag"],
    ["PIEIER1", "the PIE"],
    ["PIEACK", "the PIE"],
    ["IER |=", "IER"],
    ["EINT", "INTM"],
  ])("without %s: %s", (missing, stage) => {
    expect(only(run(without(GOOD, missing)))).toMatchObject({
      code: "interrupt-blocked",
      message: expect.stringContaining(`at ${stage}:`),
      fix: expect.stringContaining(missing),
    });
  });
});

describe("correct idioms stay quiet", () => {
  const noReset = (options) => without(interruptProgram(options), "RST_SEQ1");
  const dma = (
    transfer,
  ) => `Uint16 buffer[64]; DMACH1AddrConfig(buffer, &AdcMirror.ADCRESULT0); DMACH1BurstConfig(3, 1, 1); ${transfer}
    DMACH1ModeConfig(DMA_SEQ1INT, 1, 0, 1, 0, 0, 0, 0, 0, 0); StartDMACH1(); AdcRegs.ADCMAXCONV.all = 3; AdcRegs.ADCTRL2.bit.INT_ENA_SEQ1 = 1; ${epwmTrigger()}`;
  const pairs = "AdcRegs.ADCTRL3.bit.SMODE_SEL = 1; AdcRegs.ADCMAXCONV.all = 1;";
  it.each([
    ["the plain program, with InitAdc's 4.99973 ms", GOOD],
    [
      "a start straight after InitAdc",
      "AdcRegs.ADCTRL2.all = 0x2000; while (!AdcRegs.ADCST.bit.INT_SEQ1); AdcMirror.ADCRESULT0;",
    ],
    ["a full bank with no reset", noReset({ setUp: "AdcRegs.ADCMAXCONV.all = 7;" })],
    [
      "walking results that are all read",
      noReset({
        setUp: "AdcRegs.ADCMAXCONV.all = 3;",
        handler: "{ int i; for (i = 0; i < 8; i++) code += (&AdcMirror.ADCRESULT0)[i]; }",
      }),
    ],
    [
      "alternating halves, with an interrupt that only feeds the DMA",
      dma("DMACH1TransferConfig(15, 1, 1); DMACH1WrapConfig(1, 0, 0xFFFF, 0);"),
    ],
    [
      "the latest value of a free run",
      "volatile Uint16 v; AdcRegs.ADCTRL1.all = 0x0F70; AdcRegs.ADCMAXCONV.all = 1; AdcRegs.ADCTRL2.all = 0x2000; for (;;) v = AdcMirror.ADCRESULT0 + AdcMirror.ADCRESULT1;",
    ],
    [
      "a deliberate offset trim",
      interruptProgram({ setUp: "AdcRegs.ADCOFFTRIM.all = 0x1EC; AdcRegs.ADCOFFTRIM.bit.OFFSET_TRIM = -20;" }),
    ],
    ["a discarded first pair", interruptProgram({ setUp: pairs, handler: "code = AdcMirror.ADCRESULT2;" })],
    [
      "polling with the interrupt enabled in the ADC alone",
      `${epwmTrigger()} AdcRegs.ADCTRL2.bit.INT_ENA_SEQ1 = 1; for (;;) { while (!AdcRegs.ADCST.bit.INT_SEQ1); ${ACKNOWLEDGE} }`,
    ],
    [
      "switching the interrupt off after a capture",
      interruptProgram({ globals: "int n;", handler: "if (++n == 20) PieCtrlRegs.PIEIER1.bit.INTx1 = 0;" }),
    ],
    [
      "waiting for a flag that a slow handler sets",
      interruptProgram({ globals: "volatile int n;", handler: "n++;", loop: "while (n < 1000) {} for (;;) {}" }),
    ],
    [
      "a dropped write that is repeated",
      interruptProgram().replace("InitSysCtrl();", "InitSysCtrl(); SysCtrlRegs.HISPCP.all = 3;"),
    ],
    [
      "a fast clock that is divided before any conversion",
      interruptProgram({ setUp: "EALLOW; SysCtrlRegs.HISPCP.all = 0; EDIS; AdcRegs.ADCTRL3.bit.ADCCLKPS = 3;" }),
    ],
  ])("%s", (_, source) => {
    const report = run(source);
    expect(report.conversions).toBeGreaterThan(0);
    expect(problems(report)).toEqual([]);
  });
});

describe("a finding", () => {
  const stale = without(GOOD, "RST_SEQ1");

  it("has the user's numbers, the line, the fix and the manual, and folds its repeats", () => {
    const source = GOOD.replace("HISPCP.all = 3", "HISPCP.all = 2");
    expect(only(run(source))).toMatchObject({
      ...{ code: "clock-too-fast", severity: "error", file: "main.c", line: lineOf(source, "HISPCP"), count: 200 },
      ...{
        message: expect.stringContaining("37.5 MHz"),
        fix: "EALLOW; SysCtrlRegs.HISPCP.all = 3; EDIS;",
        manual: expect.stringContaining("SPRU812A"),
      },
    });
  });

  it("points at the user's call, never into a built-in function", () => {
    const source = without(GOOD, "HISPCP");
    expect(only(run(source)).line).toBe(lineOf(source, "InitSysCtrl"));
  });

  it("says when it hangs on estimated CPU time, with the margin", () => {
    const finding = only(
      run(without(interruptProgram({ handler: "DELAY_US(150);", setUp: "AdcRegs.ADCMAXCONV.all = 7;" }), "RST_SEQ1")),
    );
    expect(finding).toMatchObject({
      code: "handler-overrun",
      estimated: true,
      message: expect.stringContaining("estimated CPU time"),
    });
    expect(finding.margin).toBeCloseTo(50e-6, 5);
  });

  it("hides what only follows from it", () => {
    expect(problems(run(`${without(epwmTrigger(), "SOCAPRD")} while (!AdcRegs.ADCST.bit.INT_SEQ1) {}`))).toEqual([
      "never-triggered",
    ]);
  });

  it.each([
    ["// adc2833x-ignore", []],
    ["// adc2833x-ignore stale-result: only the first sample matters", []],
    ["// adc2833x-ignore trigger-lost", ["stale-result"]],
  ])("is silenced by %s", (comment, left) => {
    expect(problems(run(stale.replace("ADCRESULT0;", `ADCRESULT0; ${comment}`)))).toEqual(left);
  });

  it("is silenced by its code, which must be a real one", () => {
    expect(problems(run(stale, { ignore: ["stale-result"] }))).toEqual([]);
    expect(() => run(stale, { ignore: ["stale"] })).toThrow("unknown finding code");
  });
});

it("suggests --gpio with the level that would end a wait", () => {
  const source = "AdcRegs.ADCTRL2.all = 0x2000; while (GpioDataRegs.GPBDAT.bit.GPIO34) {} ESTOP0;";
  expect(only(run(source))).toMatchObject({
    code: "stuck-polling",
    message: expect.stringContaining("GPBDAT.bit.GPIO34"),
    fix: expect.stringContaining("--gpio 34=0"),
  });
  expect(run(source, { gpio: ["34=0@15ms"] }).stop).toMatchObject({ reason: "estop", time: expect.closeTo(0.015, 6) });
});

it.each([
  ["AdcaRegs.ADCCTL2.bit.PRESCALE = 6;", "F2837x"],
  ["int x = AdcResult.ADCRESULT0;", "Piccolo"],
  ["AdcRegs.ADCTRL2.bit.EVA_SOC_SEQ1 = 1;", "F281x"],
  ['#include "F2806x_Device.h"', "Piccolo"],
])("recognises %s as another family's", (source, family) => {
  expect(run(source).findings[0]).toMatchObject({ code: "wrong-family", message: expect.stringContaining(family) });
});
