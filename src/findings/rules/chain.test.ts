// Whether each link from trigger to read keeps going, and why nothing converts: programs that have each kind, and near misses.

import { describe, expect, it } from "vitest";
import { cache, epwmTrigger, interruptProgram, lineOf, run, without } from "../../../test/testing/firmware.ts";
import { formatReport } from "../../report/index.ts";
import { simulate } from "../../simulation/index.ts";

const brief = { duration: 3e-3, wait: 0.03 };
const codes = (source, options) => run(source, { ...brief, ...options }).findings.map(({ code }) => code);
const only = (source, options) => {
  const { findings } = run(source, { ...brief, ...options });
  expect(findings.map(({ code }) => code)).toHaveLength(1);
  return findings[0];
};
const has = (text) => expect.stringContaining(text);

const [RESET, START] = ["RST_SEQ1", "SOC_SEQ1"].map((bit) => `AdcRegs.ADCTRL2.bit.${bit} = 1;`);
const program = (globals, main) => `#include "DSP28x_Project.h"\n${globals}
void main(void) { InitSysCtrl(); EALLOW; SysCtrlRegs.HISPCP.all = 3; EDIS; InitPieCtrl(); InitPieVectTable(); InitAdc();\n${main}\n}`;
const TIMER = `EALLOW; PieVectTable.TINT0 = &tick; EDIS;
InitCpuTimers(); ConfigCpuTimer(&CpuTimer0, 150, 100);
StartCpuTimer0();
PieCtrlRegs.PIEIER1.bit.INTx7 = 1;
IER |= M_INT1;
EINT;`;
const tick = (body) =>
  `volatile Uint16 v = 0; interrupt void tick(void) { ${body}\nPieCtrlRegs.PIEACK.all = PIEACK_GROUP1;\n}`;
const FREE_RUN = `AdcRegs.ADCTRL1.all = 0x0F40; ${START}`;

describe("triggers-stopped", () => {
  const after5 = (write, setUp = "") =>
    interruptProgram({
      globals: "int n = 0;",
      handler: `code = AdcMirror.ADCRESULT0;\nif (++n == 5) ${write}`,
      loop: `${setUp} for (;;) {}`,
    });
  const atCompare = "EPwm1Regs.CMPA.half.CMPA = 7500; EPwm1Regs.ETSEL.bit.SOCASEL = ET_CTRU_CMPA;";

  it.each([
    ["a compare past the period", "EPwm1Regs.CMPA.half.CMPA = 15000;", atCompare],
    ["a counter that turns the other way", "EPwm1Regs.TBCTL.bit.CTRMODE = TB_COUNT_DOWN;", atCompare],
    ["a write to all of ETSEL", "EPwm1Regs.ETSEL.all = 0x0009;"],
    ["a write to all of ADCTRL2", "AdcRegs.ADCTRL2.all = 0x4800;"],
  ])("names the write: %s", (_, write, setUp) => {
    const source = after5(write, setUp);
    expect(only(source)).toMatchObject({ code: "triggers-stopped", line: lineOf(source, write) });
  });

  it.each([
    "EPwm1Regs.ETSEL.bit.SOCAEN = 0;",
    "AdcRegs.ADCTRL2.all = 0;",
    "AdcRegs.ADCTRL2.all &= ~0x0100;",
    "EPwm1Regs.TBCTL.bit.CTRMODE = TB_FREEZE;",
  ])("is quiet on %s, but shows that the rate did not hold", (write) => {
    const report = run(after5(write), brief);
    const [{ until }] = report.triggers;
    expect([report.findings, report.results[0].until > until, report.interrupts[0].until > until]).toEqual([
      [],
      true,
      true,
    ]);
    expect(until - report.firstConversion).toBeCloseTo(400e-6, 5);
    expect(formatReport(report).match(/none after/g)).toHaveLength(3);
  });

  it("gives no end to a rate that held", () => {
    const { triggers, results, interrupts } = run(interruptProgram(), brief);
    expect([triggers, results, interrupts].map(([{ until }]) => until)).toEqual([null, null, null]);
  });
});

describe("two sources", () => {
  const second = (
    phase,
  ) => `EPwm1Regs.CMPA.half.CMPA = ${phase}; EPwm1Regs.ETSEL.bit.SOCBSEL = ET_CTRU_CMPA; EPwm1Regs.ETPS.bit.SOCBPRD = 1;
EPwm1Regs.ETSEL.bit.SOCBEN = 1; AdcRegs.ADCTRL1.bit.SEQ_CASC = 1; AdcRegs.ADCTRL2.bit.EPWM_SOCB_SEQ = 1; AdcRegs.ADCMAXCONV.all = 7;`;

  it("fires on SOCB during SOCA's sequence, at SOCB's enable", () => {
    const source = interruptProgram({ setUp: second(30) });
    expect(only(source)).toMatchObject({
      code: "double-trigger",
      line: lineOf(source, "SOCBEN"),
      fix: has("SOCBEN = 0"),
    });
  });

  it("fires on one that begins after the other has ended, and falls to its reset", () => {
    expect(
      codes(interruptProgram({ setUp: second(200), handler: "code = AdcMirror.ADCRESULT0; DELAY_US(0.5);" })),
    ).toEqual(["double-trigger"]);
  });

  it.each([
    ["two that take turns", interruptProgram({ setUp: second(7500) })],
    ["one software start in set-up", interruptProgram({ loop: `${START} for (;;) {}` })],
    [
      "a continuous run that its handler stops after each trigger",
      interruptProgram({ setUp: "AdcRegs.ADCTRL1.all = 0x0F40;" }),
    ],
  ])("is quiet on %s", (_, source) => expect(codes(source)).toEqual([]));
});

describe("resets", () => {
  it("fires on a timer that resets what an ePWM has just started", () => {
    const source = program(
      tick(RESET),
      `AdcRegs.ADCTRL1.bit.ACQ_PS = 15; AdcRegs.ADCMAXCONV.all = 7; ${epwmTrigger(1000)} ${TIMER} for (;;) {}`,
    );
    expect(only(source)).toMatchObject({ code: "sequence-aborted", line: 2 });
  });

  it("blames the reset, not the trigger, when it comes before any sample", () => {
    expect(codes(`AdcRegs.ADCTRL1.bit.ACQ_PS = 15; for (;;) { ${START} ${RESET} }`, { wait: 0.01 })).toEqual([
      "sequence-aborted",
    ]);
  });

  it.each([
    ["one reset in set-up", `AdcRegs.ADCTRL1.bit.ACQ_PS = 15; ${START} ${RESET} ${START}`],
    [
      "stopping a continuous run without SEQ_OVRD",
      `AdcRegs.ADCTRL1.all = 0x0F40; for (;;) { ${START} DELAY_US(50); ${RESET} }`,
    ],
    ["a reset before the start, with SEQ_OVRD", `AdcRegs.ADCTRL1.all = 0x0F60; ${RESET} ${START}`],
  ])("is quiet on %s", (_, source) => expect(codes(source)).toEqual([]));
});

describe("a timer's handler that reads the results", () => {
  const reading = program(tick("v = AdcMirror.ADCRESULT0;"), `${FREE_RUN}\n${TIMER}\nfor (;;) {}`);

  it.each([
    ["StartCpuTimer0", "the timer"],
    ["INTx7", "the PIE"],
    ["IER |=", "IER"],
    ["EINT", "INTM"],
    ["PIEACK", "the PIE"],
  ])("is blocked without %s, at %s", (missing, stage) => {
    expect(only(without(reading, missing), { prove: true })).toMatchObject({
      code: "interrupt-blocked",
      message: has(`at ${stage}:`),
      proved: true,
    });
  });

  it.each([
    ["it runs", reading],
    ["it has nothing to do with the ADC", without(reading.replace("v = AdcMirror.ADCRESULT0;", "v++;"), "PIEACK")],
    [
      "it stops its own timer",
      reading.replace("v = AdcMirror.ADCRESULT0;", "v = AdcMirror.ADCRESULT0; StopCpuTimer0();"),
    ],
    [
      "a command would start the timer",
      reading
        .replace("StartCpuTimer0();", "")
        .replace("for (;;) {}", "for (;;) if (!GpioDataRegs.GPADAT.bit.GPIO20) StartCpuTimer0();"),
    ],
  ])("is not blamed when %s", (_, source) => expect(codes(source)).toEqual([]));

  it("overruns when it outlasts its period, and starves a main that has work", () => {
    const slow = reading.replace("v = AdcMirror", "DELAY_US(120); v = AdcMirror");
    expect(only(slow)).toMatchObject({ code: "handler-overrun", margin: expect.closeTo(20e-6, 5) });
    expect(codes(slow.replace("for (;;) {}", "for (;;) v++;")).sort()).toEqual(["cpu-starved", "handler-overrun"]);
    expect(codes(slow.replace("(120)", "(90)").replace("for (;;) {}", "for (;;) v++;"))).toEqual([]);
  });

  it("may let others in, if it masks them again", () => {
    expect(codes(reading.replace("v = AdcMirror.ADCRESULT0;", "EINT; v = AdcMirror.ADCRESULT0; DINT;"))).toEqual([]);
  });
});

describe("a DMA channel that is set up to copy results", () => {
  const dma = program(
    "",
    `DMAInitialize(); DMACH1AddrConfig((Uint16 *)0xC000, &AdcMirror.ADCRESULT0); DMACH1BurstConfig(7, 1, 1); DMACH1WrapConfig(99, 0, 99, 0);
EALLOW; DmaRegs.CH1.MODE.all = 0x0901; EDIS;
StartDMACH1();
AdcRegs.ADCTRL2.bit.INT_ENA_SEQ1 = 1;
AdcRegs.ADCMAXCONV.all = 7; ${epwmTrigger()} for (;;) {}`,
  );

  it.each([
    ["its trigger", without(dma, "MODE.all")],
    ["its trigger", dma.replace("0x0901", "0x0801")],
    ["the channel", without(dma, "StartDMACH1")],
    ["the enable", without(dma, "INT_ENA")],
  ])("is blocked at %s", (stage, source) => {
    expect(only(source, { prove: true })).toMatchObject({
      code: "interrupt-blocked",
      message: has(`at ${stage}:`),
      proved: true,
    });
  });

  it.each([
    ["it runs", dma],
    ["it stops after one transfer", dma.replace("0x0901", "0x0101")],
    [
      "a 32-bit burst of one move has odd steps that it never takes",
      dma.replace("0x0901", "0x4901").replace("(7, 1, 1)", "(1, 1, 1)"),
    ],
    ["its step is the largest", dma.replace("(7, 1, 1)", "(1, 1, 4095)")],
  ])("is not blamed when %s", (_, source) => expect(codes(source)).toEqual([]));
});

describe("with no conversion, it gives the flag that brings one", () => {
  const SCI =
    "InitSciaGpio(); SciaRegs.SCICCR.all = 7; SciaRegs.SCILBAUD = 40; SciaRegs.SCICTL1.all = 0x23; SciaRegs.SCICTL2.all = 2;";
  const onByte =
    "volatile int go = 0; interrupt void rx(void) { go = SciaRegs.SCIRXBUF.all; PieCtrlRegs.PIEACK.all = PIEACK_GROUP9; }";
  const OPTIONS = { "--gpio": "gpio", "--set": "set", "--serial": "serial", "--wait": "wait" };

  it.each([
    ["a button", "--gpio 40=0@", "", `while (GpioDataRegs.GPBDAT.bit.GPIO40) {} ${START}`],
    [
      "a pin under a mask, in the main loop",
      "--gpio 21=0@",
      "",
      `for (;;) if (!(GpioDataRegs.GPADAT.all & 0x200000)) { ${RESET} ${START} DELAY_US(9); }`,
    ],
    [
      "a pin that a function reads",
      "--gpio 20=0@",
      "int key(void) { return GpioDataRegs.GPADAT.bit.GPIO20; }",
      `for (;;) if (!key()) { ${RESET} ${START} DELAY_US(9); }`,
    ],
    ["a variable that main first clears", "--set run=1@", "volatile int run;", `run = 0; while (!run) {} ${START}`],
    [
      "a state",
      "--set m.state=3@",
      `struct { int a, state; } m = {0}; void begin(void) { ${epwmTrigger()} }`,
      "for (;;) switch (m.state) { case 3: begin(); m.state = 4; }",
    ],
    [
      "a switch for the trigger's last stage",
      "--set on=1@",
      "volatile int on = 0;",
      `${without(epwmTrigger(), "SOCAEN")} for (;;) if (on) EPwm1Regs.ETSEL.bit.SOCAEN = 1;`,
    ],
    ["a byte", "--serial A=", "", `${SCI} while (!SciaRegs.SCIRXST.bit.RXRDY) {} ${START}`],
    [
      "a flag that a byte's handler sets",
      "--serial A=",
      onByte,
      `${SCI} EALLOW; PieVectTable.SCIRXINTA = &rx; EDIS; PieCtrlRegs.PIEIER9.bit.INTx1 = 1; IER |= M_INT9; EINT; while (!go) {} ${START}`,
    ],
    ["a long delay", "--wait", "", `DELAY_US(100000); ${START}`],
    ["a count of ticks", "--wait", tick("v++;"), `${TIMER} while (v < 400) {} ${START}`],
    [
      "a slow ePWM",
      "--wait",
      "",
      `EPwm1Regs.TBCTR = 1; EPwm1Regs.TBCTL.bit.CLKDIV = 7; ${epwmTrigger(60000)} for (;;) {}`,
    ],
  ])("%s: %s", (_, typed, globals, main) => {
    const source = program(globals, main);
    const [finding] = run(source, brief).findings;
    expect(finding).toMatchObject({ code: "waiting-for-input", line: null, fix: has(typed) });
    const [{ flag, value }] = finding.flags;
    expect(
      run(source, { ...brief, duration: 1e-4, [OPTIONS[flag]]: flag === "--wait" ? value : [value] }).conversions,
    ).toBeGreaterThan(0);
  });

  it.each([
    [
      "a timer's handler that would start it is masked",
      program(tick(START), `${without(TIMER, "EINT")} for (;;) {}`),
      "EINT",
    ],
    [
      "only the ADC's own handler starts it",
      interruptProgram({ handler: START }).replace(epwmTrigger(), ""),
      "SOC_SEQ1 = 1",
    ],
    [
      "it waits for its result before the start",
      program("", `AdcRegs.ADCMAXCONV.all = 0; while (!AdcRegs.ADCST.bit.INT_SEQ1) {} ${START}`),
      "SOC_SEQ1 = 1",
    ],
    [
      "the ePWM is half set up, whatever a button would do",
      program("", `${without(epwmTrigger(), "SOCAPRD")} for (;;) if (!GpioDataRegs.GPADAT.bit.GPIO20) ${START}`),
      "SOCAPRD = 1",
    ],
    [
      "the ADC listens to the line that is not the usual one",
      program(
        "",
        `EPwm1Regs.ETSEL.all = 0x0900; EPwm1Regs.ETPS.all = 0x0100; EPwm4Regs.ETSEL.all = 0x9000; EPwm4Regs.TBCTL.all = 0; AdcRegs.ADCTRL2.all = 1; for (;;) {}`,
      ),
      "EPwm4Regs.ETPS.bit.SOCBPRD = 1",
    ],
  ])("but blames the firmware when %s", (_, source, fix) => {
    expect(only(source)).toMatchObject({ code: "never-triggered", fix: has(fix), flags: [] });
  });
});

it("says that a finding may be wrong where skipped assembly could have done what is missing", () => {
  const main = (call) =>
    program("extern void pause(void);", `AdcRegs.ADCTRL3.all = 0; ${call} ${START} DELAY_US(1); AdcMirror.ADCRESULT0;`);
  const message = (call) =>
    simulate({
      files: { "main.c": main(call), "pause.asm": " .def _pause\n_pause: LRETR\n" },
      cache,
      ...brief,
    }).findings.find(({ code }) => code === "power-up-delay").message;
  expect(message("AdcRegs.ADCTRL3.all = 0xE0; pause();")).toMatch(/may be wrong.*pause/);
  expect(message("pause(); DELAY_US(1); AdcRegs.ADCTRL3.all = 0xE0;")).not.toContain("pause");
});

describe("start-up and a second source", () => {
  it("loses no trigger that counts to an ePWM that runs before it has its period", () => {
    const early = `${without(epwmTrigger(), "TBPRD")} EPwm1Regs.TBCTR = 0; EPwm1Regs.TBCTR = 0; EPwm1Regs.TBPRD = 14999;`;
    expect(codes(`AdcRegs.ADCMAXCONV.all = 7; ${early} for (;;) {}`)).toEqual([]);
    expect(
      only(`AdcRegs.ADCMAXCONV.all = 7; ${without(epwmTrigger(), "TBPRD")} for (;;) {}`, { duration: 1e-5 }).message,
    ).toContain("TBPRD is 0");
  });

  it("follows SEQ2's own trigger when its results are read and it never runs", () => {
    const setUp =
      "AdcRegs.ADCTRL2.bit.EPWM_SOCB_SEQ2 = 1; EPwm1Regs.ETSEL.bit.SOCBSEL = 2; EPwm1Regs.ETSEL.bit.SOCBEN = 1;";
    expect(only(interruptProgram({ setUp, handler: "code = AdcMirror.ADCRESULT8;" }))).toMatchObject({
      code: "unconverted-result",
      fix: has("SOCBPRD = 1"),
    });
  });

  it("is quiet on a pulse that is switched off by name", () => {
    expect(
      codes(
        interruptProgram({
          setUp: "EPwm1Regs.ETSEL.bit.SOCBSEL = 2; EPwm1Regs.ETPS.bit.SOCBPRD = 1; EPwm1Regs.ETSEL.bit.SOCBEN = 0;",
        }),
      ),
    ).toEqual([]);
  });

  it("is stuck on the other sequencer's flag, though sequences keep ending", () => {
    const waitsFor = (flag) =>
      codes(
        `AdcRegs.ADCMAXCONV.all = 7; ${epwmTrigger()} for (;;) { while (!AdcRegs.ADCST.bit.${flag}) {} AdcRegs.ADCST.all = 0x30; }`,
        { duration: 6e-3 },
      );
    expect([waitsFor("INT_SEQ2"), waitsFor("INT_SEQ1")]).toEqual([["stuck-polling"], []]);
  });
});

describe("a chain that one step ends", () => {
  it("fires on a handler that restarts the sequencer and then resets it", () => {
    const source = interruptProgram({ handler: START }).replace(epwmTrigger(), START);
    expect(only(source, { prove: true })).toMatchObject({ code: "sequence-aborted", count: 1, proved: true });
  });

  it("names a module reset after which the trigger is not enabled again", () => {
    const again = (more) =>
      interruptProgram({ loop: `DELAY_US(500);\nAdcRegs.ADCTRL1.bit.RESET = 1;\n${more} for (;;) {}` });
    expect(only(again(""))).toMatchObject({ code: "triggers-stopped", line: lineOf(again(""), "RESET") });
    expect(codes(again("DELAY_US(1); AdcRegs.ADCTRL2.bit.EPWM_SOCA_SEQ1 = 0;"))).toEqual([]);
  });

  it("blames no line for a start that hangs on a local", () => {
    const source = program("", `{ long n = 0; for (;;) { DELAY_US(1000); if (++n == 99) ${START} } }`);
    expect(only(source)).toMatchObject({ code: "waiting-for-input", line: null, fix: has("--wait") });
  });
});
