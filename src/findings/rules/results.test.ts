// How old each value was, and whether all that is set up is used: for each kind, programs that have it and near misses.

import { describe, expect, it } from "vitest";
import { ACKNOWLEDGE, epwmTrigger, interruptProgram, lineOf, run, without } from "../../../test/testing/firmware.ts";
import { formatReport } from "../../report/index.ts";

const brief = { duration: 3e-3, wait: 0.02 };
const codes = (source) => run(source, brief).findings.map(({ code }) => code);
const only = (source) => {
  const { findings } = run(source, brief);
  expect(findings).toHaveLength(1);
  return findings[0];
};

const [RESET, START, CLEAR] = ["ADCTRL2.bit.RST_SEQ1", "ADCTRL2.bit.SOC_SEQ1", "ADCST.bit.INT_SEQ1_CLR"].map(
  (bit) => `AdcRegs.${bit} = 1;`,
);
const WAIT = "while (!AdcRegs.ADCST.bit.INT_SEQ1) {}";
const READ = "v = AdcMirror.ADCRESULT0;";
const loop = (body, setUp = "") =>
  `volatile Uint16 v;\nAdcRegs.ADCTRL1.bit.ACQ_PS = 15; ${setUp}\nfor (;;) {\n${body}\nDELAY_US(100); }`;
const timer = (body, setUp = "") => `volatile Uint16 v;
interrupt void tick(void) {\n${body}\nPieCtrlRegs.PIEACK.all = PIEACK_GROUP1; }
EALLOW; PieVectTable.TINT0 = &tick; EDIS; AdcRegs.ADCTRL1.bit.ACQ_PS = 15; ${setUp}
InitCpuTimers(); ConfigCpuTimer(&CpuTimer0, 150, 100); StartCpuTimer0();
PieCtrlRegs.PIEIER1.bit.INTx7 = 1; IER |= M_INT1; EINT; for (;;) {}`;

describe("read-before-done", () => {
  it.each([
    ["no wait", loop(`${RESET} ${START}\n${READ}`)],
    [
      "a delay that is too short for the last of eight",
      loop(`${RESET} ${START} DELAY_US(2);\nv = AdcMirror.ADCRESULT7;`, "AdcRegs.ADCMAXCONV.all = 7;"),
    ],
    ["a wait the wrong way round", loop(`${RESET} ${CLEAR} ${START} while (AdcRegs.ADCST.bit.INT_SEQ1) {}\n${READ}`)],
    ["a timer's handler", timer(`${RESET} ${START}\n${READ}`)],
    ["SEQ2", loop("AdcRegs.ADCTRL2.bit.RST_SEQ2 = 1; AdcRegs.ADCTRL2.bit.SOC_SEQ2 = 1;\nv = AdcMirror.ADCRESULT8;")],
    ["the one read of a continuous run", `volatile Uint16 v; AdcRegs.ADCTRL1.bit.CONT_RUN = 1; ${START}\n${READ}`],
  ])("fires on %s, at the read", (_, source) => {
    expect(only(source)).toMatchObject({ code: "read-before-done", line: lineOf(source, "v = Adc"), estimated: true });
  });

  it("says when the wait saw an old flag, and then only clears it", () => {
    const { message, fix } = only(loop(`${RESET} ${START} ${WAIT} ${READ}`));
    expect([message.includes("still set"), fix.includes("INT_SEQ1_CLR"), fix.includes("while")]).toEqual([
      true,
      true,
      false,
    ]);
  });

  it.each([
    ["a wait for the flag", loop(`${RESET} ${START} ${WAIT} ${CLEAR} ${READ}`)],
    ["a delay that is long enough", loop(`${RESET} ${START} DELAY_US(2); ${READ}`)],
    [
      "the first of eight, read while the rest convert",
      loop(`${RESET} ${START} DELAY_US(2); ${READ}`, "AdcRegs.ADCMAXCONV.all = 7;"),
    ],
    ["reading the last sequence, then starting the next", timer(`${READ} ${RESET} ${START}`)],
    [
      "starting the next, then reading the one it waited for",
      loop(`${WAIT} ${CLEAR} ${RESET} ${START} ${READ}`, START),
    ],
    ["a loop that reads a continuous run", loop(READ, `AdcRegs.ADCTRL1.bit.CONT_RUN = 1; ${START}`)],
  ])("is quiet on %s", (_, source) => expect(codes(source)).toEqual([]));
});

describe("old-sample", () => {
  const onPwm = (event) => `volatile Uint16 v;
interrupt void on_pwm(void) { v = AdcMirror.ADCRESULT7; EPwm1Regs.ETCLR.bit.INT = 1; PieCtrlRegs.PIEACK.all = PIEACK_GROUP3; }
EALLOW; PieVectTable.EPWM1_INT = &on_pwm; EDIS; PieCtrlRegs.PIEIER3.bit.INTx1 = 1; IER |= M_INT3; EINT;
AdcRegs.ADCMAXCONV.all = 7; EPwm1Regs.CMPA.half.CMPA = 1500;
EPwm1Regs.ETSEL.bit.INTSEL = ${event}; EPwm1Regs.ETPS.bit.INTPRD = 1; EPwm1Regs.ETSEL.bit.INTEN = 1; ${epwmTrigger()}`;

  it("fires on a handler of the trigger's own event, whose value is a period old", () => {
    const { findings, results } = run(onPwm("ET_CTR_ZERO"), brief);
    expect(findings).toMatchObject([{ code: "old-sample", line: 2 }]);
    expect(results[7].age).toBeCloseTo(100e-6, 5);
  });

  it("is quiet on a handler that comes 10 µs later, and gives no age for what is never read", () => {
    const { findings, results } = run(onPwm("ET_CTRU_CMPA"), brief);
    expect([findings, results[0].age]).toEqual([[], null]);
    expect(results[7].age).toBeCloseTo(9.5e-6, 6);
  });
});

describe("the steady state, apart from start-up", () => {
  const readsAll = "{ int i; for (i = 0; i < 8; i++) code += (&AdcMirror.ADCRESULT0)[i]; }";
  const calibrate = `AdcRegs.ADCTRL2.bit.INT_ENA_SEQ1 = 0; AdcRegs.ADCMAXCONV.all = 7; ${START} ${WAIT} code = 0; ${readsAll} ${RESET} ${CLEAR} AdcRegs.ADCMAXCONV.all = 0; AdcRegs.ADCTRL2.bit.INT_ENA_SEQ1 = 1;`;

  it("is quiet on a longer sequence in set-up", () =>
    expect(codes(interruptProgram({ setUp: calibrate }))).toEqual([]));

  it("sees walking results though set-up read them all", () => {
    expect(codes(without(interruptProgram({ setUp: calibrate }), "RST_SEQ1"))).toEqual(["stale-result"]);
  });

  it("sees a register that only set-up filled", () => {
    expect(only(interruptProgram({ setUp: calibrate, handler: "code = AdcMirror.ADCRESULT5;" }))).toMatchObject({
      code: "unconverted-result",
      message: expect.stringContaining("only set-up filled"),
    });
  });

  it("sees walking results that are read too seldom to repeat", () => {
    expect(codes(`volatile Uint16 v; ${epwmTrigger(1500)} for (;;) { DELAY_US(130); ${READ} }`)).toEqual([
      "stale-result",
    ]);
  });
});

describe("a read in a branch that is not taken", () => {
  const program = (handler, more = {}) =>
    interruptProgram({
      handler: `code = AdcMirror.ADCRESULT0;\n${handler}`,
      ...more,
      globals: `int mode = 0; ${more.globals ?? ""}`,
    });

  it.each([
    ["an if", "if (mode) code = AdcMirror.ADCRESULT3;"],
    ["a switch", "switch (mode) { case 0: break; case 2: code = AdcRegs.ADCRESULT9 >> 4; }"],
    ["a conditional", "code = mode > 1 ? AdcMirror.ADCRESULT1 : 0;"],
  ])("fires on %s", (_, handler) => {
    expect(only(program(handler))).toMatchObject({
      code: "unconverted-result",
      line: lineOf(program(handler), handler),
    });
  });

  it.each([
    ["dead code", program("if (0) code = AdcMirror.ADCRESULT3;")],
    [
      "a parameter",
      program("code = get(0);", { globals: "int get(int n) { if (n == 3) return AdcMirror.ADCRESULT3; return 0; }" }),
    ],
    [
      "a mode that also lengthens the sequence",
      program("if (mode) code = AdcMirror.ADCRESULT3;", {
        loop: "for (;;) if (code > 4000) AdcRegs.ADCMAXCONV.all = 3;",
      }),
    ],
  ])("is quiet on %s", (_, source) => expect(codes(source)).toEqual([]));
});

describe("max-conv-too-large", () => {
  const pairs = "AdcRegs.ADCTRL3.bit.SMODE_SEL = 1; AdcRegs.ADCTRL1.bit.ACQ_PS = 6;";
  const cascade = "AdcRegs.ADCTRL1.bit.SEQ_CASC = 1;";
  it.each([
    ["nine in dual mode", "AdcRegs.ADCMAXCONV.all = 8;", "SEQ_CASC = 1"],
    [
      "six results counted as pairs",
      `${pairs} AdcRegs.ADCMAXCONV.all = 5; AdcRegs.ADCCHSELSEQ1.all = 0x0210;`,
      "MAX_CONV1 = 2",
    ],
    [
      "six pairs in dual mode",
      `${pairs} AdcRegs.ADCMAXCONV.all = 5; AdcRegs.ADCCHSELSEQ1.all = 0x3210; AdcRegs.ADCCHSELSEQ2.all = 0x54;`,
      "SEQ_CASC = 1",
    ],
    ["twelve pairs", `${pairs} ${cascade} AdcRegs.ADCMAXCONV.all = 11;`, "MAX_CONV1 = 5"],
  ])("fires on %s", (_, setUp, fix) => {
    expect(only(interruptProgram({ setUp }))).toMatchObject({
      code: "max-conv-too-large",
      fix: expect.stringContaining(fix),
    });
  });

  it.each([
    "AdcRegs.ADCMAXCONV.all = 7;",
    `${cascade} AdcRegs.ADCMAXCONV.all = 15;`,
    `${pairs} AdcRegs.ADCMAXCONV.all = 3;`,
  ])("is quiet on a full bank: %s", (setUp) => expect(codes(interruptProgram({ setUp }))).toEqual([]));
});

describe("slots", () => {
  it("names a slot of a sequencer that never runs", () => {
    expect(only(interruptProgram({ setUp: "AdcRegs.ADCCHSELSEQ3.bit.CONV08 = 9;" }))).toMatchObject({
      code: "unused-slot",
      message: expect.stringMatching(/CONV08 \(B1\).*SEQ2 never runs/),
    });
  });

  it("is quiet on slots that walking results reach, and on one pin sampled many times", () => {
    const handler = "{ int i; for (i = 0; i < 8; i++) code = (&AdcMirror.ADCRESULT0)[i]; }";
    const setUp = "AdcRegs.ADCMAXCONV.all = 3; AdcRegs.ADCCHSELSEQ1.all = 0x3210; AdcRegs.ADCCHSELSEQ2.all = 0x7654;";
    expect(codes(without(interruptProgram({ handler, setUp }), "RST_SEQ1"))).toEqual([]);
    expect(codes(interruptProgram({ handler, setUp: "AdcRegs.ADCMAXCONV.all = 7;" }))).toEqual([]);
  });

  it("is quiet on a rotated bank of one pin", () => {
    expect(codes(loop(START, `${START} DELAY_US(5); AdcRegs.ADCMAXCONV.all = 7;`))).toEqual([]);
  });
});

describe("result-scaling", () => {
  const scaled = (globals, handler) => interruptProgram({ globals: `float volts = 0;\n${globals}`, handler });
  it.each([
    ["a macro", "#define GAIN (3 / 4096)", "volts = AdcMirror.ADCRESULT0 * GAIN;"],
    ["a constant", "const float gain = 3 / 4096;", "code = AdcMirror.ADCRESULT0; volts = gain * code;"],
    ["an argument", "float scale(int c) { return c * (33 / 40960); }", "volts = scale(AdcRegs.ADCRESULT0 >> 4);"],
    ["the code itself", "", "volts = AdcMirror.ADCRESULT0 / 4096 * 3.0;"],
  ])("fires on %s, and proves its fix", (_, globals, handler) => {
    expect(run(scaled(globals, handler), { ...brief, prove: true }).findings).toMatchObject([
      { code: "result-scaling", proved: true },
    ]);
  });

  it.each([
    ["floats", "volts = AdcMirror.ADCRESULT0 * (3.0 / 4096);"],
    ["multiplying first", "volts = AdcMirror.ADCRESULT0 * 3000L / 4096;"],
    ["a shift", "volts = AdcMirror.ADCRESULT0 >> 4;"],
    ["a left-justified result", "volts = AdcRegs.ADCRESULT0 / 4096;"],
    ["a zero that touches no result", "code = AdcMirror.ADCRESULT0; volts *= 1 / 2;"],
  ])("is quiet on %s", (_, handler) => expect(codes(scaled("", handler))).toEqual([]));
});

describe("variables", () => {
  const program = (globals, body) => `#include <string.h>\n${globals}\n${body}\n${START}`;
  it.each([
    ["a member", "struct { float gain, sum; } pi;", "pi.gain = 1; pi.sum += 2;"],
    ["an element", "Uint16 ring[4]; int i = 2;", "ring[0] = 1; i = ring[i];"],
    ["a pointer's target", "long n; long *p = &n;", "++*p;"],
  ])("uninitialised-variable fires on %s, and proves its fix", (_, globals, body) => {
    const source = `#include "DSP28x_Project.h"\n${globals}\nvoid main(void) { ${body} }`;
    expect(run(source, { prove: true }).findings).toMatchObject([
      { code: "uninitialised-variable", line: 3, proved: true },
    ]);
  });

  it.each([
    ["a write of 0 first", "static long n;", "n = 0; n++;"],
    ["memset", "static int a[4];", "memset(a, 0, sizeof a); a[3]++;"],
    ["half of a union that was written whole", "static union { long all; int half[2]; } u;", "u.all = 0; u.half[1]++;"],
    ["a copy of a struct that is partly set", "static struct { int a, b; } x, y;", "x.a = 1; y = x;"],
  ])("uninitialised-variable is quiet on %s", (_, globals, body) => expect(codes(program(globals, body))).toEqual([]));

  const waits = (globals, loop) => codes(interruptProgram({ globals, handler: "ready = 1;", loop }));
  it("not-volatile fires on a flag that the main loop tests", () => {
    expect(waits("int ready = 0;", "for (;;) if (ready) { ready = 0; DELAY_US(1); }")).toEqual(["not-volatile"]);
  });

  it.each([
    ["volatile", "volatile int ready = 0;", "for (;;) { while (!ready) {} ready = 0; }"],
    [
      "a loop that calls a function, which could change it",
      "int ready = 0;",
      "for (;;) { while (!ready) DELAY_US(1); ready = 0; }",
    ],
    ["a loop that counts it down itself", "int ready = 0;", "for (;;) while (ready) ready--;"],
  ])("not-volatile is quiet on %s", (_, globals, loop) => expect(waits(globals, loop)).toEqual([]));
});

it("says what a clean run has not judged", () => {
  const source = interruptProgram({
    globals: "interrupt void on_edge(void) {}",
    setUp:
      "AdcRegs.ADCMAXCONV.all = 2; EALLOW; PieVectTable.XINT1 = &on_edge; EDIS; PieCtrlRegs.PIEIER1.bit.INTx4 = 1;",
  });
  const report = run(source, brief);
  expect(report.unseen).toEqual(["ADCRESULT1-2 never read", "on_edge never ran"]);
  expect(formatReport(report)).toMatch(
    /No findings\. That covers 3 ms .*ADCRESULT1-2 never read; on_edge never ran\.\n$/,
  );
  expect(run(`${epwmTrigger()} for (;;) { ${WAIT} AdcMirror.ADCRESULT0; ${ACKNOWLEDGE} }`, brief).unseen).toEqual([]);
});
