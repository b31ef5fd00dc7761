// A build that cannot be the user's program stops, with one message that says why.

import { describe, expect, it } from "vitest";
import { run } from "../../../test/testing/firmware.ts";
import { answers, build, CALLS_ANSWER, cproject, SAYS } from "../testing/projects.ts";

const MAIN = SAYS('"ran"');
const SET_UP = '#include "DSP28x_Project.h"\nvoid setup(void) { AdcRegs.ADCMAXCONV.all = 1; }';
const including = (...names) =>
  `${names.map((name) => `#include "${name}"\n`).join("")}void main(void) { unknown_t x; }`;

function onlyFinding({ findings, stop }) {
  expect([stop.reason, findings.map(({ message }) => message)]).toEqual(["compile-error", [expect.any(String)]]);
  return `${findings[0].code}: ${findings[0].message} ${findings[0].fix}`;
}

it.each([
  ["a main in C++", { "p/main.cpp": "int main() { setup(); }", "p/adc.c": SET_UP }, /main\.cpp.*C\+\+.*\.out/],
  ["only C++", { "p/App.CC": "int main() {}" }, /App\.CC.*C\+\+/],
  ["a function in C++", { "p/main.c": CALLS_ANSWER, "p/a.cxx": `extern "C" ${answers(1)}` }, /answer.*a\.cxx/],
  [
    "C++ in place of a built-in",
    { "p/main.c": "void main(void) { InitAdc(); }", "p/a.cpp": 'extern "C" void InitAdc() {}' },
    /InitAdc.*a\.cpp/,
  ],
  ["a main in assembly", { "p/main.asm": "_main:\n\tLRETR", "p/adc.c": SET_UP }, /main.*assembly/],
  [
    "a scheduler in assembly",
    { "p/main.c": CALLS_ANSWER, "p/os.asm": "_answer:\n\tMOV SP, AL\n\tLRETR" },
    /switches stacks/,
  ],
  ["SYS/BIOS", { "p/main.c": including("xdc/std.h", "ti/sysbios/BIOS.h") }, /SYS\/BIOS.*\.out/],
  ["DSP/BIOS", { "p/.cproject": cproject({}), "p/app.tcf": "", "p/main.c": MAIN }, /DSP\/BIOS/],
  ["Simulink's code", { "p/main.c": including("rtwtypes.h", "MW_c2000ISR.h") }, /Simulink/],
  ["several lost headers", { "p/main.c": including("a.h", "b.h") }, /a\.h and b\.h.*-I/],
  ["a header in the next folder", { "p/main.c": including("a.h"), "lib/inc/a.h": "" }, /-I lib\/inc/],
  [
    "a header with no guard",
    { "p/main.c": `#include "a.h"\n#include "a.h"\n${MAIN}`, "p/a.h": "enum { A, B };" },
    /a\.h is included twice/,
  ],
  [
    "no device header",
    { "p/main.c": "Uint16 a;\nvoid main(void) { EALLOW; AdcRegs.ADCST.all = 0; }" },
    /DSP28x_Project\.h/,
  ],
  [
    "a source that is left out",
    { "p/.cproject": cproject({ excluding: "a.c" }), "p/main.c": CALLS_ANSWER, "p/a.c": answers(1) },
    /adc2833x run p p\/a\.c/,
  ],
  [
    "a main that is left out",
    { "p/.cproject": cproject({ excluding: "main.c" }), "p/main.c": MAIN, "p/adc.c": SET_UP },
    /main is defined in p\/main\.c/,
  ],
  [
    "a missing brace",
    { "p/main.c": "void f(void) {\n  if (1) {\n}\nvoid g(void) {}\nvoid h(void) {}\nvoid main(void) { g(); }" },
    /inside 'f'/,
  ],
  ["an #error", { "p/main.c": "#error choose a board\nvoid main(void) { int a = BOARD; }" }, /choose a board/],
])("%s", (_, files, words) => {
  expect(onlyFinding(build(files))).toMatch(words);
});

it.each([
  [
    "a header",
    { "p/.cproject": cproject({ include: ["D:/mine/inc"] }), "p/main.c": including("a.h") },
    /a\.h.*D:\/mine\/inc.*\.out/,
  ],
  [
    "a library",
    { "p/.cproject": cproject({ linker: { LIBRARY: ["mine.lib"] } }), "p/main.c": CALLS_ANSWER },
    /answer.*mine\.lib.*\.out/,
  ],
  [
    "constants",
    {
      "p/.cproject": cproject({ include: ["C:/ti/DSP2833x_common/include"] }),
      "p/main.c": "int a = ONE, b = TWO;\nvoid main(void) {}",
    },
    /ONE and TWO.*-D/,
  ],
])("says what stayed on the author's machine: %s", (_, files, words) => {
  expect(onlyFinding(build(files))).toMatch(words);
});

it("names the file beside the one that was given", () => {
  const report = build({ "p/main.c": CALLS_ANSWER, "p/a.c": answers(1) }, { sources: ["p/main.c"] });
  expect(onlyFinding(report)).toContain("adc2833x run p/main.c p/a.c");
});

it("says that it left out C++ that nothing calls", () => {
  const report = build({ "p/main.c": MAIN, "p/plot.cpp": "void plot() {}" });
  expect([report.output, report.notes.join()]).toEqual(["ran", expect.stringContaining("plot.cpp")]);
});

describe("another C2000", () => {
  it.each([
    ["F280x", { "p/main.c": '#include "DSP280x_Device.h"\nvoid main(void) {}', "p/DSP280x_Device.h": "" }],
    ["F28069", { "p/.cproject": cproject({ device: "TMS320F28069" }), "p/main.c": MAIN }],
    ["F2808", { "p/F2808.cmd": "", "p/DSP280x_SysCtrl.c": "", "p/main.c": MAIN }],
    ["F281x", { "p/main.c": including("DSP281x_Device.h") }],
    ["F2837x", { "p/main.c": including("driverlib.h", "device.h") }],
    ["F28004x", { "p/main.c": including("F28004x_device.h") }],
    ["C2834x", { "p/main.c": including("DSP2834x_Device.h") }],
  ])("is named: %s", (chip, files) => {
    expect(onlyFinding(build(files))).toMatch(new RegExp(`^wrong-family.*${chip}`));
  });

  it.each([
    "AdcRegs.ADCSOC0CTL.bit.CHSEL = 2;",
    "x = AdcaResultRegs.ADCRESULT0;",
    "x = AdcResult.ADCRESULT0 * gain;",
    "1. EvaRegs.T1PR = PERIOD;\n2. AdcRegs.MAX_CONV.all = 1;",
  ])("is known in a paste: %s", (text) => {
    expect(onlyFinding(run(text))).toMatch(/^wrong-family/);
  });

  it("is not read into a ported project's leftovers, or into the F2823x", () => {
    const ported = { "p/.cproject": cproject({ device: "TMS320F28335" }), "p/DSP280x_SysCtrl.c": "", "p/main.c": MAIN };
    expect(build(ported).output).toBe("ran");
    expect(build({ "p/.cproject": cproject({ device: "TMS320F28235" }), "p/main.c": MAIN }).output).toBe("ran");
  });
});
