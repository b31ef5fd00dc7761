// Each test is a kind of trouble that public projects have.

import { strToU8, zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { problems, run } from "../../test/testing/firmware.ts";
import { BuildCache, simulate } from "../index.ts";
import { answers, build, CALLS_ANSWER, cproject, project, SAYS, variable } from "./testing/projects.ts";

describe("project files", () => {
  const twoWays = {
    "p/.cproject": cproject(
      { name: "RAM", define: ["N=1"], excluding: "flash.c|old/" },
      { name: "Flash", define: ["N=2"], excluding: "RAM.C|old" },
    ),
    "p/main.c": `int answer(void);\n${SAYS('"%d", answer() + N')}`,
    "p/ram.c": answers(10),
    "p/flash.c": answers(20),
    "p/old/broken.c": "int answer(void) { return",
    "p/.metadata/stub.c": "void main(void) {}",
  };

  it("takes the first configuration, or the one asked for", () => {
    expect(build(twoWays).output).toBe("11");
    expect(build(twoWays).notes[0]).toContain("--config chooses Flash");
    expect(build(twoWays, { config: "flash" }).output).toBe("22");
    expect(() => build(twoWays, { config: "Release" })).toThrow("--config takes RAM, Flash");
  });

  it.each([
    `${variable("PROJECT_ROOT")}/../lib/inc`,
    `${variable("workspace_loc:/lib/inc")}`,
    `${variable("ROOT")}\\INC`,
    "C:\\Users\\someone\\Desktop\\lib\\inc",
    `${variable("ONLY_ON_ONE_MACHINE")}/lib/inc`,
  ])("finds the include path %s", (path) => {
    const files = {
      "p/.cproject": cproject({ include: [path] }),
      "p/.project": project({}, { ROOT: "$%7BPARENT-1-PROJECT_LOC%7D/lib" }),
    };
    expect(
      build({ ...files, "p/main.c": `#include <Gain.H>\n${SAYS('"%d", GAIN')}`, "lib/inc/gain.h": "#define GAIN 7" })
        .output,
    ).toBe("7");
  });

  it.each(["PARENT-1-PROJECT_LOC/my%20lib/a.c", "LIB/a.c", "file:/D:/work/my%20lib/a.c"])(
    "follows the link %s",
    (uri) => {
      const files = {
        "p/.cdtbuild": cproject({}),
        "p/.project": project({ "a.c": uri }),
        "p/macros.ini": "LIB = ../my lib\n",
      };
      expect(build({ ...files, "p/main.c": CALLS_ANSWER, "my lib/a.c": answers(5) }).output).toBe("5");
    },
  );

  it("lets the built-ins stand in for TI's linked files, and says so", () => {
    const files = {
      "p/.cproject": cproject({}),
      "p/.project": project({ "DSP2833x_SysCtrl.c": "file:/C:/ti/DSP2833x_SysCtrl.c" }),
    };
    const report = build({ ...files, "p/main.c": '#include "DSP28x_Project.h"\nvoid main(void) { InitSysCtrl(); }' });
    expect(report.clocks.sysclk).toBe(150e6);
    expect(report.notes.join()).toContain("DSP2833x_SysCtrl.c");
  });

  it("reads a .pjt further down, and passes over the projects of libraries", () => {
    const pjt = `[Project Settings]\r\nProjectType=Executable\r\nConfig="Debug"\r\n[Source Files]\r\nSource="..\\SRC\\main.c"\r\nSource="..\\..\\lib\\a.c"\r\nSource="..\\..\\lib\\b.c"\r\n
["Compiler" Settings: "Debug"]\r\nOptions=-g -i"..\\..\\lib" -d"N=3"\r\n["..\\..\\lib\\b.c" Settings: "Debug"]\r\nExcludeFromBuild=true\r\n`;
    const files = {
      "p/sys/build/app.pjt": pjt,
      "p/sys/src/main.c": CALLS_ANSWER,
      "p/lib/a.c": answers("N"),
      "p/lib/b.c": answers(9),
    };
    expect(
      build({
        ...files,
        "p/lib/lib.pjt": "[Project Settings]\nProjectType=Library",
        "p/lib/.cdtbuild": cproject({ kind: "lib" }),
      }).output,
    ).toBe("3");
  });

  it("lists the candidates in a folder of several projects", () => {
    const files = {
      "p/a/.cproject": cproject({}),
      "p/a/main.c": SAYS('"a"'),
      "p/b/.cproject": cproject({}),
      "p/b/main.c": SAYS('"b"'),
    };
    expect(() => build(files)).toThrow("Name one of: p/a, p/b");
  });

  it("names the line of a damaged project file", () => {
    expect(() => build({ "p/.cproject": "<a>\n<b>\n</a>", "p/main.c": SAYS('""') })).toThrow(
      /p\/\.cproject:3: .*damaged/,
    );
  });

  it("opens a zip, whose names cannot lead out of it", () => {
    const zip = zipSync({
      "demo/.cproject": strToU8(cproject({ define: ["N=4"] })),
      "demo/main.c": strToU8(CALLS_ANSWER),
      "../../demo/a.c": strToU8(answers("N")),
    });
    expect(simulate({ files: { "demo.zip": zip }, sources: ["demo.zip"] }).output).toBe("4");
    expect(() => simulate({ files: { "demo.zip": zip.slice(0, 60) }, sources: ["demo.zip"] })).toThrow("damaged");
  });
});

describe("encodings", () => {
  const around = (bytes, end = "\n") =>
    Uint8Array.from([
      ...strToU8("int n = 1; // "),
      ...bytes,
      ...strToU8(`${end}#define M 2${end}${SAYS('"%d", n + M').replaceAll("\n", end)}`),
    ]);
  const utf16 = (text) => Uint8Array.from(Buffer.from(`\ufeff${text}`, "utf16le"));

  it.each([
    ["GBK that ends in the byte of a backslash", around([0xb2, 0xc9, 0xd1, 0xf9, 0xd5, 0x5c])],
    ["CP949", around([0xc0, 0xfc, 0xb7, 0xf9, 0x20, 0xc3, 0xf8, 0xc1, 0xa4], "\r\n")],
    ["Windows-1252 with lone CRs", around([0x70, 0xe9, 0x72, 0x69, 0x6f, 0x64, 0x65], "\r")],
    ["UTF-8 with a byte-order mark", Uint8Array.from([0xef, 0xbb, 0xbf, ...around([0xc2, 0xb5])])],
    ["UTF-16", utf16(`#define M 3\r\n${SAYS('"%d", M')}`)],
  ])("%s", (_, bytes) => {
    expect(build({ "p/MAIN.C": bytes }).output).toBe("3");
  });
});

describe("choices", () => {
  const adcMain = `${SAYS('"adc"').replace("{ printf", "{ AdcRegs.ADCMAXCONV.all; printf")}`;

  it("runs the main that uses the ADC, and says so", () => {
    const files = { "p/fft.c": SAYS('"fft"'), "p/pwm.c": adcMain };
    expect(build(files)).toMatchObject({
      output: "adc",
      notes: expect.arrayContaining([expect.stringContaining("--main chooses p/fft.c")]),
    });
    expect(build(files, { main: "fft.c" }).output).toBe("fft");
  });

  it("asks where two mains are equally likely", () => {
    expect(() => build({ "p/a.c": adcMain, "p/b.c": adcMain })).toThrow("p/a.c, p/b.c. Choose one with --main");
  });

  it.each([
    ["p/DSP2833x_Thing.c", "p/common/source/DSP2833x_Thing.c"],
    ["p/DSP2833x_PieVect.c", "p/DSP2833x_SWPrioritizedPieVect.c"],
    ["p/z/mine.c", "p/DSP2833x_Adc.c"],
    ["p/DSP2833x_Adc.c", "p/DSP280x_Adc.c"],
  ])("prefers %s to %s", (winner, loser) => {
    const report = build({ "p/main.c": CALLS_ANSWER, [loser]: answers(2), [winner]: answers(1) });
    expect(report.output).toBe("1");
    expect(report.notes.join()).toContain(`answer from ${winner}, not ${loser}`);
  });

  it("asks where two definitions differ and neither is likelier", () => {
    const files = { "p/main.c": CALLS_ANSWER, "p/a.c": answers(1), "p/b.c": answers(2) };
    expect(() => build(files)).toThrow("p/a.c:1 and p/b.c:1. Leave one out with --exclude");
    expect(build(files, { exclude: ["A.c"] }).output).toBe("2");
  });

  it("is not stopped by vendored code that nothing reaches", () => {
    const files = {
      "p/main.c": SAYS('"ok"'),
      "p/fft/a.c": '#include "absent.h"\nvoid f(void) { absent_t x; }',
      "p/fft/b.c": "void g(void); void h(void) { g(); }",
    };
    expect(build(files)).toMatchObject({ output: "ok", findings: [] });
  });

  it("shows the errors of a file that may hold what is missing", () => {
    const { findings } = build({ "p/main.c": CALLS_ANSWER, "p/a.c": `#include "mine.h"\n${answers(1)}` });
    expect(findings[0]).toMatchObject({ file: "p/a.c", message: expect.stringContaining("mine.h") });
  });

  it("does not build a C file twice that another includes", () => {
    const { notes } = build({ "p/main.c": `#include "part.c"\n${CALLS_ANSWER}`, "p/part.c": answers(6) });
    expect(notes).toEqual([expect.stringContaining("TI's headers are not here")]);
  });
});

describe("TI's files", () => {
  it("uses the firmware's own function, wherever a built-in one calls it", () => {
    const own =
      '#include "DSP28x_Project.h"\nvoid InitPeripheralClocks(void) { EALLOW; SysCtrlRegs.HISPCP.all = 5; EDIS; }\nvoid main(void) { InitSysCtrl(); }';
    expect(run(own).clocks).toMatchObject({ sysclk: 150e6, hspclk: 15e6 });
  });

  it("refuses another family's firmware that brings its own headers", () => {
    const header = "struct ADC_REGS { unsigned ADCCTL1; }; extern volatile struct ADC_REGS AdcRegs;";
    const source = '#include "F2806x_Adc.h"\nvoid main(void) { AdcRegs.ADCCTL1 = 1; }';
    expect(problems(build({ "p/F2806x_Adc.h": header, "p/main.c": source }))).toEqual(["wrong-family"]);
  });

  it("follows the PLL settings in the firmware's own header", () => {
    const header = "#define DSP28_PLLCR 8\n#define DSP28_DIVSEL 2\nvoid InitSysCtrl(void);";
    expect(
      build({
        "p/inc/dsp2833x_examples.h": header,
        "p/main.c": '#include "DSP28x_Project.h"\nvoid main(void) { InitSysCtrl(); }',
      }).clocks.sysclk,
    ).toBe(120e6);
  });

  it("binds a register block by name, even where the firmware defines it", () => {
    const source =
      '#include "DSP28x_Project.h"\n#pragma DATA_SECTION(AdcRegs, "AdcRegsFile");\nvolatile struct ADC_REGS AdcRegs;\n';
    expect(build({ "p/defs.c": source, "p/main.c": SAYS('"%lx", (long)&AdcRegs.ADCTRL3') }).output).toBe("7118");
  });

  it("runs a default handler that the firmware has edited", () => {
    const source = `interrupt void TINT0_ISR(void) { ESTOP0; PieCtrlRegs.PIEACK.all = 1; }
      InitPieVectTable(); PieCtrlRegs.PIEIER1.bit.INTx7 = 1; IER = 1; EINT; CpuTimer0Regs.TCR.all = 0x4020;`;
    expect(run(source).stop.reason).toBe("estop");
  });

  it.each([
    ["p/log.asm", "\t.def _answer\n_answer:\n\tLRETR"],
    ["p/log.lib", "!<arch>\n\0_answer\0"],
  ])("names a function that is in %s, and how to stand in for it", (path, content) => {
    const [finding] = build({ "p/main.c": CALLS_ANSWER, [path]: content }).findings;
    expect(finding.message).toMatch(new RegExp(`answer.*${path}.*define answer in a C file`));
    expect(
      build({ "p/main.c": CALLS_ANSWER, [path]: content, "stand-in.c": answers(8) }, { sources: ["p", "stand-in.c"] })
        .output,
    ).toBe("8");
  });

  it("repeats a NOP by a count in a C variable", () => {
    const stopAt = (n) => run(`Uint16 count = ${n}; asm(" RPT @_count || NOP"); ESTOP0;`).stop.time * 150e6;
    expect(stopAt(300) - stopAt(100)).toBeCloseTo(200);
  });
});

describe("the linker file", () => {
  const cmd = `MEMORY { PAGE 0: RAML0 : origin = 0x008000, length = 0x001000 /* code */
      FLASHD : origin = 0x320000, length = 0x008000
    PAGE 1: RAMM1 : o = 0x400, l = 0x400  RAML2 : origin = 0x00A000, length = 0x000010  RAML3 : origin = 0xB000, length = 0x1000
      RAML7 : origin = 0x00F000, length = 0x001000 }
    SECTIONS { .text : > FLASHD, PAGE = 0
    #if __TI_COMPILER_VERSION__ < 1000
      ramfuncs : > RAML0
    #else
      ramfuncs : LOAD = FLASHD, RUN = RAML0, LOAD_START(_RamfuncsLoadStart), LOAD_END(_RamfuncsLoadEnd),
                 RUN_START(_RamfuncsRunStart), LOAD_SIZE(_RamfuncsLoadSize), PAGE = 0
    #endif
      .stack : > RAMM1 PAGE = 1
      .ebss : >> RAML2 | RAML3, PAGE = 1
      captures : {} > RAML7, PAGE = 1, ALIGN(4) }`;

  it("places variables", () => {
    const source = `#pragma DATA_SECTION(c, "captures")\nint a[16], b[4], c[4];\n${SAYS('"%lx %lx %lx", (long)a, (long)b, (long)c')}`;
    expect(build({ "p/F28335.cmd": cmd, "p/main.c": source }).output).toBe("a000 b000 f000");
  });

  it.each([
    ["", ["ramfuncs-not-copied"]],
    ["MemCopy(&RamfuncsLoadStart, &RamfuncsLoadEnd, &RamfuncsRunStart);", []],
    ["memcpy(&RamfuncsRunStart, &RamfuncsLoadStart, (size_t)&RamfuncsLoadSize);", []],
  ])("records whether the RAM functions were copied: %s", (copy, found) => {
    const source = `#include <string.h>\n#include "DSP28x_Project.h"\nvoid main(void) { ${copy} InitFlash(); DELAY_US(1); }`;
    expect(problems(build({ "p/F28335.cmd": cmd, "p/main.c": source }))).toEqual(found);
  });

  it("needs no copy of a section that the start-up code copies", () => {
    const source = '#include "DSP28x_Project.h"\nvoid main(void) { DELAY_US(1); }';
    const files = { "p/F28335.cmd": cmd.replace("RUN = RAML0,", "RUN = RAML0, table(BINIT),"), "p/main.c": source };
    expect(problems(build(files))).toEqual([]);
  });

  it("makes a copy between symbols that no linker file defines do nothing", () => {
    expect(
      run("extern Uint16 MyLoadStart, MyLoadEnd, MyRunStart; MemCopy(&MyLoadStart, &MyLoadEnd, &MyRunStart);").stop
        .reason,
    ).toBe("finished");
  });
});

describe("snippets", () => {
  const pins = (report) => report.results.map(({ pin }) => pin);

  it("get a stock start-up and one software start, and say so", () => {
    const report = run("AdcRegs.ADCCHSELSEQ1.bit.CONV00 = 5;");
    expect([pins(report), report.clocks.adcclk, report.stop.reason, report.findings]).toEqual([
      ["A5"],
      25e6,
      "finished",
      [],
    ]);
    expect(report.notes.join()).toMatch(/InitSysCtrl.*SEQ1 got one software start/);
  });

  it("start SEQ2 too if it is set up", () => {
    expect(pins(run("AdcRegs.ADCCHSELSEQ3.bit.CONV08 = 9;"))).toEqual(["A0", "B1"]);
  });

  it("are started while they wait for a result, and may initialise a variable from it", () => {
    expect(
      run("while (!AdcRegs.ADCST.bit.INT_SEQ1);\nUint16 code = AdcRegs.ADCRESULT0 >> 4;", { watch: ["code"] })
        .variables,
    ).toEqual({ code: 1024 });
  });

  const functions = `static void pin(int n) { AdcRegs.ADCCHSELSEQ1.bit.CONV00 = n; }
    void setup(void) { pin(3); } void blink(void) { GpioDataRegs.GPASET.all = 1; ESTOP0; } void other(int n) { pin(n); }`;

  it("call the functions that set up the ADC, or those named", () => {
    expect(pins(run(functions))).toEqual(["A3"]);
    expect(run(functions, { call: ["blink"] }).stop.reason).toBe("estop");
    expect(() => run(functions, { call: ["other"] })).toThrow("takes arguments");
  });

  it("report an error at their own line and column", () => {
    expect(run("AdcRegs.ADCMAXCONV.all = 1;\n  AdcRegs.NOPE = 2;").findings[0]).toMatchObject({
      file: "main.c",
      line: 2,
      column: 11,
    });
  });
});

it("rebuilds from a cache when only a header has changed", () => {
  const cache = new BuildCache();
  const outputs = [1, 2, 2].map(
    (n) => build({ "p/main.c": `#include "n.h"\n${SAYS('"%d", N')}`, "p/n.h": `#define N ${n}` }, { cache }).output,
  );
  expect(outputs).toEqual(["1", "2", "2"]);
});
