// Small programs for tests to run.

import { BuildCache, simulate } from "../../src/index.ts";

/** Compiling the built-in support code again would be half the cost of a small run. */
export const cache = new BuildCache();

/** Most tests of the compiler and the chip leave the ADC alone. */
export function run(source, options = {}) {
  return simulate({ files: { "main.c": source }, cache, ignore: ["adc-unused"], ...options });
}

/** The codes of a run's findings, without the notes. */
export function problems(report) {
  return report.findings.filter(({ severity }) => severity !== "note").map(({ code }) => code);
}

/** What a program prints. It must build, and end without a finding. */
export function printed(source, options = {}) {
  const report = run(`#include <stdio.h>\n${source}`, options);
  const [failure] = report.findings.filter(({ severity }) => severity === "error");
  if (failure) throw new Error(`line ${failure.line}: ${failure.message}`);
  return report.output;
}

/** The line of `source` that holds `text`. */
export function lineOf(source, text) {
  return source.split("\n").findIndex((line) => line.includes(text)) + 1;
}

/** ePWM1 sends SOCA every `cycles`. */
export function epwmTrigger(cycles = 15000) {
  return `EPwm1Regs.TBPRD = ${cycles - 1};
EPwm1Regs.ETSEL.bit.SOCASEL = ET_CTR_ZERO;
EPwm1Regs.ETPS.bit.SOCAPRD = ET_1ST;
EPwm1Regs.ETSEL.bit.SOCAEN = 1;
AdcRegs.ADCTRL2.bit.EPWM_SOCA_SEQ1 = 1;
EPwm1Regs.TBCTL.bit.HSPCLKDIV = 0;
EPwm1Regs.TBCTL.bit.CTRMODE = TB_COUNT_UP;`;
}

export const ACKNOWLEDGE = `AdcRegs.ADCTRL2.bit.RST_SEQ1 = 1;
AdcRegs.ADCST.bit.INT_SEQ1_CLR = 1;
PieCtrlRegs.PIEACK.all = PIEACK_GROUP1;`;

/** A correct program with an ePWM trigger and a handler. Each part can be replaced. */
export function interruptProgram({
  setUp = "",
  handler = "code = AdcMirror.ADCRESULT0;",
  cycles = 15000,
  loop = "for (;;) {}",
  globals = "",
} = {}) {
  return `#include "DSP28x_Project.h"
volatile Uint16 code = 0;
${globals}
interrupt void adc_isr(void) {
${handler}
${ACKNOWLEDGE}
}
void main(void) {
InitSysCtrl();
EALLOW; SysCtrlRegs.HISPCP.all = 3; EDIS;
InitAdc();
InitPieVectTable();
EALLOW; PieVectTable.SEQ1INT = &adc_isr; EDIS;
PieCtrlRegs.PIEIER1.bit.INTx1 = 1;
IER |= M_INT1;
EINT;
AdcRegs.ADCTRL2.bit.INT_ENA_SEQ1 = 1;
${setUp}
${epwmTrigger(cycles)}
${loop}
}
`;
}

/** `source` without the first line that holds `text`. */
export function without(source, text) {
  const lines = source.split("\n");
  const index = lineOf(source, text) - 1;
  if (index < 0) throw new Error(`no line holds ${text}`);
  return lines.toSpliced(index, 1).join("\n");
}
