// What a project file, a linker file and the start-up file say is honoured (SPRU514, 2.3; SPRU513, 7.4).

import { describe, expect, it } from "vitest";
import { problems } from "../../../test/testing/firmware.ts";
import { answers, build, CALLS_ANSWER, cproject, SAYS } from "../testing/projects.ts";

const isDefined = (name) => `#ifdef ${name}\n#define FOUND 1\n#else\n#define FOUND 0\n#endif\n${SAYS('"%d", FOUND')}`;
const FPU = "__TMS320C28XX_FPU32__";

it.each([
  ["its device", { name: "A", device: "TMS320F28035" }, { name: "B", device: "TMS320F28335" }],
  ["its name", { name: "F2803x_RAM" }, { name: "F2833x_RAM" }],
])("takes the configuration for this chip by %s", (_, other, ours) => {
  const files = {
    "p/.cproject": cproject({ ...other, define: ["N=1"] }, { ...ours, define: ["N=2"] }),
    "p/main.c": SAYS('"%d", N'),
  };
  expect(build(files).output).toBe("2");
  expect(build(files, { config: other.name }).findings).toMatchObject([
    { code: "wrong-family", fix: expect.stringContaining(`--config ${ours.name}`) },
  ]);
});

describe("a .cproject", () => {
  it.each([
    ["a pre-include", { compiler: { PREINCLUDE: ["board.h"] } }, "BOARD", "1"],
    ["an empty row among the pre-includes", { compiler: { PREINCLUDE: ["", "board.h"] } }, "BOARD", "1"],
    ["an undefine", { define: ["X"], compiler: { UNDEFINE: ["X"] } }, "X", "0"],
    ["typed flags", { compiler: { OTHER_FLAGS: "-g --define=X=2" } }, "X", "1"],
    ["a macro of the linker", { linker: { DEFINE: ["X"] } }, "X", "0"],
    ["this file's options", { own: { "main.c": { DEFINE: ["X"] } } }, "X", "1"],
    ["another file's options", { own: { "other.c": { DEFINE: ["X"] } } }, "X", "0"],
    ["the FPU", { compiler: { FLOAT_SUPPORT: "FLOAT_SUPPORT.fpu32" } }, FPU, "1"],
    ["no FPU", { compiler: { FLOAT_SUPPORT: "FLOAT_SUPPORT.softlib" } }, FPU, "0"],
  ])("with %s", (_, settings, name, found) => {
    const files = { "p/.cproject": cproject(settings), "p/board.h": "#define BOARD", "p/main.c": isDefined(name) };
    expect(build(files).output).toBe(found);
  });
});

it("takes a .pjt's undefines and a file's own options", () => {
  const pjt = `[Project Settings]\nConfig="Debug"\n[Source Files]\nSource="main.c"\nSource="a.c"
["Compiler" Settings: "Debug"]\nOptions=-d"N=1" -d"X" -u"X" -v28\n["a.c" Settings: "Debug"]\nOptions="Compiler" +{-d"M=5"}\n`;
  const main = `#if defined X || defined M || defined ${FPU}\n#error\n#endif\n${CALLS_ANSWER}`;
  expect(build({ "p/a.pjt": pjt, "p/main.c": main, "p/a.c": answers("N + M") }).output).toBe("6");
});

it("finds a file that has moved since the .pjt was written", () => {
  const report = build({
    "p/a.pjt": '[Source Files]\nSource="main.c"\nSource="src\\a.c"',
    "p/main.c": CALLS_ANSWER,
    "p/new/a.c": answers(2),
  });
  expect([report.output, report.notes.join()]).toEqual(["2", expect.stringContaining("p/new/a.c")]);
});

describe("a linker file", () => {
  it("is preprocessed, with its own macros", () => {
    const files = {
      "p/.cproject": cproject({ linker: { DEFINE: ["HIGH"] } }),
      "p/where.h": "#ifdef HIGH\n#define START 0xE000\n#else\n#define START 0xC000\n#endif",
      "p/a.cmd": '#include "where.h"\nMEMORY { RAM : origin = START, length = 0x1000 }\nSECTIONS { .ebss : > RAM }',
      "p/main.c": `int a;\n${SAYS('"%lx", (long)&a')}`,
    };
    expect(build(files).output).toBe("e000");
  });

  const cmd = `MEMORY { FLASH : origin = 0x320000, length = 0x8000  RAM : origin = 0x8000, length = 0x1000 }
    SECTIONS { .text : > FLASH  .TI.ramfunc : LOAD = FLASH, RUN = RAM, LOAD_START(_RamfuncsLoadStart),
      LOAD_END(_RamfuncsLoadEnd), RUN_START(_RamfuncsRunStart) }`;

  it.each(["DELAY_US(1);", "InitFlash();", "fast();"])("may call the section .TI.ramfunc: %s", (call) => {
    const found = (copy) => {
      const source = `#include "DSP28x_Project.h"\n__attribute__((ramfunc)) void fast(void) {}\nvoid main(void) { ${copy} ${call} }`;
      return problems(build({ "p/flash.cmd": cmd, "p/main.c": source }));
    };
    expect(found("")).toEqual(["ramfuncs-not-copied"]);
    expect(found("MemCopy(&RamfuncsLoadStart, &RamfuncsLoadEnd, &RamfuncsRunStart);")).toEqual([]);
  });
});

it("leaves the watchdog as the start-up file's switch does", () => {
  const stop = (disable) => {
    const start = `WD_DISABLE .set ${disable}\n\t.sect "codestart"\ncode_start:\n\t.if WD_DISABLE == 1\n\tLB wd_disable\n\t.else\n\tLB _c_int00\n\t.endif
\t.if WD_DISABLE == 1\n\t.text\nwd_disable:\n\tMOVZ DP, #7029h>>6\n\tMOV @7029h, #0068h\n\tLB _c_int00\n\t.endif`;
    return build({ "p/start.asm": start, "p/main.c": "void main(void) { for (;;) {} }" }).stop;
  };
  // 256 counts of OSCCLK / 512 (SPRUFB0D, 5.4).
  expect(stop(0)).toEqual({ reason: "watchdog", time: expect.closeTo((256 * 512) / 30e6, 4) });
  expect(stop(1).reason).not.toBe("watchdog");
});
