// No finding may blame the start-up that a snippet is given.

import { describe, expect, it } from "vitest";
import { ACKNOWLEDGE, epwmTrigger, problems, run, without } from "../../../test/testing/firmware.ts";

const HANDLER = `Uint16 level = 0;\ninterrupt void on_adc(void) {\nlevel = AdcMirror.ADCRESULT0;\n${ACKNOWLEDGE}\n}`;
const SET_UP = `AdcRegs.ADCCHSELSEQ1.all = 4;\nAdcRegs.ADCTRL2.bit.INT_ENA_SEQ1 = 1;\n${epwmTrigger()}`;
const HOOK = "EALLOW; PieVectTable.SEQ1INT = &on_adc; EDIS;";
const OPTIONS = { inputs: { A0: 0.75, A4: 1.5 }, watch: ["level"], duration: "1ms" };

describe("a handler", () => {
  it.each([
    ["with no hook-up", `${HANDLER}\n${SET_UP}`, "PieVectTable.ADCINT = &on_adc"],
    ["that is static", `${HANDLER.replace("interrupt", "static interrupt")}\n${SET_UP}`, "&on_adc"],
    [
      "with no keyword",
      `${HANDLER.replace("interrupt void on_adc", "void adc_isr")}\nvoid f(void) {${SET_UP}}`,
      "&adc_isr",
    ],
    ["with TI's name", `${HANDLER.replace("on_adc", "SEQ1INT_ISR")}\n${SET_UP}`, "PIEIER1.INTx1 = 1"],
    ["with only its vector", `${HANDLER}\n${HOOK}\n${SET_UP}`, "PIEIER1.INTx1 = 1, IER |= M_INT1, EINT"],
    ["that comes after its vector", `${HOOK}\n${SET_UP}\n${HANDLER}`, "on_adc ahead of its use"],
  ])("%s is connected", (_, text, note) => {
    const report = run(text, OPTIONS);
    expect([report.variables.level, problems(report)]).toEqual([2048, []]);
    expect(report.interrupts[0].count).toBeGreaterThan(9);
    expect(report.notes.join()).toContain(note);
  });

  it("alone runs once, and is not blamed for the sequence that is not there", () => {
    const report = run(HANDLER.replace(";\nAdcRegs", " + AdcMirror.ADCRESULT3;\nAdcRegs"), OPTIONS);
    expect([report.variables.level, report.interrupts[0].count, problems(report)]).toEqual([1024, 1, []]);
  });

  it("that clears an ePWM's flag gets that ePWM's vector", () => {
    const handler = `Uint16 level = 0;\ninterrupt void control(void) { level = AdcMirror.ADCRESULT0; AdcRegs.ADCTRL2.bit.RST_SEQ1 = 1;
      EPwm1Regs.ETCLR.bit.INT = 1; PieCtrlRegs.PIEACK.all = PIEACK_GROUP3; }`;
    const setUp = `${epwmTrigger()} EPwm1Regs.ETSEL.bit.INTSEL = ET_CTR_PRD; EPwm1Regs.ETPS.bit.INTPRD = 1; EPwm1Regs.ETSEL.bit.INTEN = 1;`;
    expect(run(`${handler}\n${setUp}`, OPTIONS).interrupts).toMatchObject([
      { vector: "EPWM1_INT", handler: "control" },
    ]);
  });

  it("whose vector is not plain is said never to have run", () => {
    expect(run(`interrupt void mystery(void) {}\n${SET_UP}`, { duration: "1ms" }).notes.join()).toContain(
      "mystery, so it never ran",
    );
  });

  it.each([
    ["the acknowledgement", without(`${HANDLER}\n${SET_UP}`, "PIEACK"), "PIEACK"],
    ["the ADC's enable", without(`${HANDLER}\n${SET_UP}`, "INT_ENA"), "INT_ENA_SEQ1"],
    ["a wrong slot", `${HANDLER}\n${HOOK} PieCtrlRegs.PIEIER1.bit.INTx2 = 1;\n${SET_UP}`, "INTx1"],
    [
      "EINT, where it sets up the PIE itself",
      `${HANDLER}\nInitPieVectTable(); ${HOOK} PieCtrlRegs.PIEIER1.all = 1; IER = 1;\n${SET_UP}`,
      "EINT",
    ],
  ])("is still blamed for %s", (_, text, fix) => {
    expect(run(text, OPTIONS).findings.find(({ code }) => code === "interrupt-blocked")?.fix).toContain(fix);
  });
});

describe("the assumed start", () => {
  it.each([
    ["statements", "AdcRegs.ADCCHSELSEQ1.all = 4;\nUint16 level = AdcRegs.ADCRESULT0 >> 4;"],
    [
      "a function",
      "Uint16 level; Uint16 get(void) { return AdcMirror.ADCRESULT0; } void f(void) { AdcRegs.ADCCHSELSEQ1.all = 4; level = get(); }",
    ],
    [
      "a main loop",
      "Uint16 level; AdcRegs.ADCCHSELSEQ1.all = 4; AdcRegs.ADCTRL1.bit.CONT_RUN = 1; for (;;) level = AdcMirror.ADCRESULT0;",
    ],
  ])("comes before the first read in %s", (_, text) => {
    const report = run(text, { ...OPTIONS, duration: "3ms" });
    expect([report.variables.level, problems(report)]).toEqual([2048, []]);
  });

  it("waits for a module reset to end", () => {
    const report = run("AdcRegs.ADCTRL1.bit.RESET = 1;");
    expect(report.conversions).toBe(1);
    expect(problems(report)).not.toContain("write-ignored");
  });
});

it.each([
  [
    "a power-up of its own",
    "AdcRegs.ADCTRL3.all = 0; AdcRegs.ADCTRL3.all = 0xE0; while (!AdcRegs.ADCST.bit.INT_SEQ1); int x = AdcMirror.ADCRESULT0;",
  ],
  [
    "a reference chosen before its own power-up",
    "AdcRegs.ADCREFSEL.bit.REF_SEL = 1; AdcRegs.ADCTRL3.all = 0xE0; DELAY_US(5000);",
  ],
  ["a reference alone", "AdcRegs.ADCREFSEL.bit.REF_SEL = 1;"],
  ["an interrupt whose handler is elsewhere", `${SET_UP} PieCtrlRegs.PIEIER1.bit.INTx6 = 1; IER |= M_INT1; EINT;`],
  [
    "a polling loop whose trigger is elsewhere",
    "int x; for (;;) { while (!AdcRegs.ADCST.bit.INT_SEQ1); AdcRegs.ADCST.bit.INT_SEQ1_CLR = 1; x = AdcMirror.ADCRESULT0; }",
  ],
])("finds no fault in %s", (_, text) => {
  expect(problems(run(text, { duration: "8ms" }))).toEqual([]);
});

it("sets up the timers for a snippet that configures one", () => {
  const text = "ConfigCpuTimer(&CpuTimer0, 150, 100); Uint32 period = CpuTimer0Regs.PRD.all;";
  expect(run(text, { watch: ["period"] }).variables.period).toBeGreaterThanOrEqual(14999);
});
