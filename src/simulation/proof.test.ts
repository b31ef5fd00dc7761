import { expect, it } from "vitest";
import { cache, interruptProgram, lineOf, problems, run, without } from "../../test/testing/firmware.ts";
import { applyEdits } from "../findings/index.ts";
import { formatReport } from "../report/index.ts";
import { Simulation } from "./simulation.ts";

const GOOD = interruptProgram();
const brief = { duration: 1e-3, wait: 0.02 };
const proved = (source) => run(source, { ...brief, prove: true }).findings;

function patchOf(files) {
  const simulation = new Simulation({ files, cache, ...brief });
  simulation.run();
  return new TextDecoder().decode(simulation.patch());
}

it("gives no edits unless it is asked to prove", () => {
  expect(run(without(GOOD, "PIEACK"), brief).findings[0]).not.toHaveProperty("edits");
});

it("opens one stage after another, and gives the edits in the lines of the original", () => {
  const source = ["PIEIER1", "IER |=", "EINT", "PIEACK"].reduce(without, GOOD);
  const [finding] = proved(source);
  expect(finding).toMatchObject({ code: "interrupt-blocked", proved: true });
  expect(run(applyEdits(source, finding.edits), brief)).toMatchObject({ findings: [], interrupts: [{ count: 10 }] });
});

it("does not call a fix proved when another finding comes, and names that", () => {
  const report = run(without(without(GOOD, "SOCAEN"), "RST_SEQ1"), { ...brief, prove: true });
  expect(report.findings).toMatchObject([
    { code: "never-triggered", proved: false, proof: expect.stringContaining("stale-result") },
  ]);
  expect(formatReport(report)).toContain("Not proved:");
});

it("proves one finding while another stays", () => {
  const source = without(GOOD, "RST_SEQ1").replace("HISPCP.all = 3", "HISPCP.all = 1");
  expect(proved(source)).toMatchObject([
    {
      code: "clock-too-fast",
      proved: true,
      edits: [{ line: lineOf(source, "HISPCP"), remove: 1, insert: ["EALLOW; SysCtrlRegs.HISPCP.all = 3; EDIS;"] }],
    },
    { code: "stale-result", proved: true },
  ]);
});

it("patches two findings of one line, and leaves out what was not proved", () => {
  const setUp = "EPwm2Regs.TBCTL.bit.CLKDIV = 16; EPwm2Regs.TBCTL.bit.HSPCLKDIV = 12; EPwm2Regs.AQCTLA.bit.ZRO = 7000;";
  expect(patchOf({ "main.c": interruptProgram({ setUp }) }).match(/^\+E.*/gm)).toEqual([
    "+EPwm2Regs.TBCTL.bit.CLKDIV = 4; EPwm2Regs.TBCTL.bit.HSPCLKDIV = 6; EPwm2Regs.AQCTLA.bit.ZRO = 7000;",
  ]);
  expect(patchOf({ "main.c": without(without(GOOD, "SOCAEN"), "RST_SEQ1") })).toBe("");
});

it("makes a variable volatile wherever it is declared", () => {
  const main = interruptProgram({
    globals: '#include "ready.h"',
    handler: "ready = 1;",
    loop: "for (;;) { while (!ready) {} ready = 0; }",
  });
  const patch = patchOf({ "main.c": main, "ready.h": "extern int ready;\n", "ready.c": "int ready = 0;\n" });
  expect(patch.match(/^\+.*/gm)).toEqual([
    "+++ b/ready.c",
    "+volatile int ready = 0;",
    "+++ b/ready.h",
    "+extern volatile int ready;",
  ]);
});

it("mends a name in the wrong letter case", () => {
  const source = GOOD.replace("SOCAEN", "SocAEn");
  const [finding] = proved(source);
  expect([finding.code, finding.proved, applyEdits(source, finding.edits)]).toEqual(["compile-error", true, GOOD]);
});

// Each of these lines is one stage of the path from the ePWM to the handler.
it.each([
  "HISPCP",
  "InitAdc",
  "PIEIER1",
  "IER |=",
  "EINT",
  "INT_ENA",
  "SOCASEL",
  "SOCAPRD",
  "SOCAEN",
  "EPWM_SOCA",
  "CTRMODE",
  "RST_SEQ1",
  "INT_SEQ1_CLR",
  "PIEACK",
])("puts back what the program lacks without %s", (missing) => {
  const source = without(GOOD, missing);
  const [finding] = proved(source);
  const report = run(applyEdits(source, finding.edits), brief);
  expect([finding.proved, problems(report), report.results[0].reads >= 9]).toEqual([true, [], true]);
});
