// Pastes as forums, blogs, chats and PDFs give them. MAX_CONV1 = 1 with CONV00 = 2 and CONV01 = 5 converts A2 and A5.

import { describe, expect, it } from "vitest";
import { cache, problems, run } from "../../../test/testing/firmware.ts";
import { simulate } from "../../index.ts";

const A = "AdcRegs.ADCMAXCONV.all = 1;";
const B = "AdcRegs.ADCCHSELSEQ1.all = 0x52;";
const OTHER = "AdcRegs.ADCCHSELSEQ1.all = 0x77;";
const START = "InitSysCtrl(); EALLOW; SysCtrlRegs.HISPCP.all = 3; EDIS; InitAdc();";
const GO = "AdcRegs.ADCTRL2.bit.SOC_SEQ1 = 1;";
const FENCE = "```";

const pins = (report) => report.results.map(({ pin }) => pin).join(" ");
const repairs = (report) => report.notes.filter((note) => note.startsWith("Mended")).join("\n");
const errors = (report) => report.findings.filter(({ code }) => code === "compile-error");

describe("is mended, with the repair listed:", () => {
  it.each([
    ["a fence", `${FENCE}c\n${A}\n${B}\n${FENCE}`, "fences (lines 1 and 4)"],
    [
      "an answer in a chat",
      `Sure! Here's how:\n\n1. **Set the length** (\`MAX_CONV1 = 1;\`):\n${FENCE}cpp\n${A}\n${FENCE}\n## Pins\n~~~\n${B}\n~~~\nThat's all; good luck!`,
      "outside the fences (lines 1, 3, 7 and 11)",
    ],
    [
      "a block in another language",
      `${FENCE}c\n${A}\n${B}\n${FENCE}\n${FENCE}bash\nmake all;\n${FENCE}`,
      "not C (line 6)",
    ],
    ["only the closing fence", `void f(void) {\n${A}\n${B}\n}\n${FENCE}\nHope this helps`, "fences (line 5)"],
    ["only the opening fence", `Try this\n${FENCE}\nvoid f(void)\n{\n${A}\n${B}\n}`, "fences (line 2)"],
    ["a fence on one line", `${FENCE}${A} ${B}${FENCE}`, "Markdown"],
    ["backticks", `- \`${A}\`\n- \`${B}\``, "Markdown"],
    ["Markdown's escapes", `AdcRegs.ADCMAXCONV.bit.MAX\\_CONV1 = 1;\n**${B}**`, "backslashes (line 1)"],
    ["a forum's tags", `[code=c]${A}\n${B}[/code]`, "tags"],
    [
      "HTML",
      `<pre class="c"><code>${A}<br>// pins<br/><span style="color:red">AdcRegs</span>.ADCCHSELSEQ1.all = (5 &lt;&lt; 4) | 2;</code></pre>`,
      "entities",
    ],
    [
      "a mail's quote marks",
      `On Monday, someone wrote:\n> void f(void)\n> {\n>   ${A}\n>\n>> ${B}\n> }`,
      "quote marks (lines 2-7)",
    ],
    ["a quoted fence", `> ${FENCE}\n> ${A}\n> ${B}\n> ${FENCE}`, "quote marks"],
    ["a diff", `--- a/adc.c\n+++ b/adc.c\n@@ -1,2 +1,2 @@\n ${A}\n+${B}\n-${OTHER}`, "removes (line 6)"],
    ["bullets", `• ${A}\n• ${B}`, "bullets"],
    ["numbers with dots", `  9. ${A}\n 10. \n 11. ${B}`, "line numbers (lines 1-3)"],
    ["numbers with no gap", `01.void f(void)\n02.{\n03.${A}\n04.${B}\n05.}`, "line numbers (lines 1-5)"],
    ["numbers glued on", `1void f(void) {\n2${A}\n3${B}\n4}`, "line numbers"],
    ["a debugger's listing", `118\t${A}\n131\t${B}`, "line numbers"],
    ["a search's hits", `adc.c:41:  ${A}\nadc.c:57:  ${B}`, "line numbers"],
    [
      "numbers around a table",
      `1 | int pin[] = {\n2 |   2,\n3 |   5\n4 | };\n5 | ${A}\n6 | AdcRegs.ADCCHSELSEQ1.all = pin[0] | pin[1] << 4;`,
      "line numbers (lines 1-6)",
    ],
    ["a column of numbers after it", `${A}\n${B}\n1\n2\n复制代码`, "line numbers (lines 3-4)"],
    ["numbers on lines between", `1\nvoid f(void)\n2\n{\n3\n${A}\n4\n${B}\n5\n}`, "line numbers"],
    ["dots", `...\n${A}\n  . . .\n……\n[...]\n.\n:\n${B} ...`, "dots"],
    ["dots in a block", `void g(void) { ... }\nvoid f(void) { ${A} ...; ${B} }`, "dots"],
    [
      "a question around it",
      `Hi all,\n\nI can't get my ADC to work, if that makes sense. Here is my code:\n${A}\n${B}\nWhy does AdcRegs.ADCRESULT0 read 0?\nThanks\nRegards,\nA. User`,
      "Why does",
    ],
    ["a lead-in on the line", `My set-up: ${A}\nand then: ${B}`, '"My set-up:"'],
    ["prose in other scripts", `${A}\nЗатем выбираем каналы;\n第二步（选择引脚）：\n${B}`, "Затем"],
    ["remarks with no comment mark", `${A} two conversions\n${B}   <-- here\nEDIS; 关闭写保护`, '"two conversions"'],
    [
      "a PDF's page break",
      `void f(void) {\n${A} // Set up two\nconversions\n24 Analog-to-Digital Converter (ADC) SPRU812A–September 2007\nSubmit Documentation Feedback\n\fwww.ti.com\nExample 1-2. Two Pins (continued)\n${B}\n}`,
      "(line 3)",
    ],
    [
      "a PDF's characters",
      "Uint16 conﬁg = 3 − 2;\nAdcRegs.ADCMAXCONV.all = config ∗ 1;\nAdcRegs.ADCCHSELSEQ1.all = 0×52;\nasm(“ NOP”);",
      "typographic",
    ],
    [
      "full-width punctuation",
      "AdcRegs.ADCMAXCONV.all ＝ （1）；／／两个\nAdcRegs.ADCCHSELSEQ1.all = 0x52；",
      "typographic",
    ],
    ["one line", `${A} // two pins ${B} // which ones`, "line ends (line 1)"],
    [
      "one line between a greeting and a question",
      `Hello, my code:\n${A}// two pins${B}// which\nAny idea?`,
      "line ends (line 2)",
    ],
    ["a log's escapes", `${A}\\n${B}\\n`, "for a line end"],
    ["a chat's log", `[12:03] ana: ${A}\n<ben> ${B}`, "labels"],
    ["quotes around it", `"${A}\n${B}”`, "quotes"],
    ["a table", `| Code |\n|---|\n| ${A} |\n| ${B} |`, "labels"],
    ["directives that lost their mark", `define PINS 0x52\n${A}\nAdcRegs.ADCCHSELSEQ1.all = PINS;`, "put back the #"],
    ["one line with no spaces", `${A}//两个${B}//引脚`, "line ends"],
    ["one line with code that was commented out", `${A} // two pins ${B} // ${OTHER} EDIS;`, "line ends"],
    [
      "a whole program on one line",
      `#include "DSP28x_Project.h" // header #define PINS 0x52 // A2 and A5 void main(void) { ${START} // HSPCLK = SYSCLKOUT/6 = 25 MHz ${A} AdcRegs.ADCCHSELSEQ1.all = PINS; // start ${GO} // done }`,
      "line ends",
    ],
    [
      "a missing end",
      `void f(void)\n{\n  if (1) {\n    ${A}\n    ${B} // last`,
      "2 closing braces at the end (line 5)",
    ],
    ["a missing start", `  ${A}\n  ${B}\n}`, "closes nothing (line 3)"],
    [
      "two functions, each cut short",
      `void f(void) {\n  ${A}\n...\nvoid g(void) {\n  ${B}`,
      "before the next function (line 4)",
    ],
    ["a start within a comment", ` * the pins\n */\n${A}\n${B}\n/* and now`, "end of a comment (lines 1-2)"],
    ["an open #if", `${A}\n#if (CPU_FRQ_150MHZ)\n${B}`, "#endif"],
    ["the author's headers", `#include "leds.h"\n#include \n${A}\n${B}`, "leds.h"],
    ["a main with no include", `void main(void) { ${START} ${A} ${B} ${GO} }`, "DSP28x_Project.h"],
    [
      "a main that is cut short",
      `#include "DSP28x_Project.h"\nvoid main(void) {\n${START} ${A} ${B} ${GO}`,
      "closing brace",
    ],
    ["standard types", `uint16_t n = 1;\nbool on = true;\nAdcRegs.ADCMAXCONV.all = n * on;\n${B}`, "stdint.h"],
  ])("%s", (_, text, repair) => {
    const report = run(text);
    expect(errors(report).map(({ message, line }) => `${line}: ${message}`)).toEqual([]);
    expect([pins(report), problems(report)]).toEqual(["A2 A5", []]);
    expect(repairs(report)).toContain(repair);
  });
});

it("leaves C alone that only looks like something else, even beside a repair", () => {
  const code = `enum pin {\n  FIRST = 2,\n  OTHER\n};\ntypedef struct {\n  int size;\n}\nThing;\nint size = 1, b[2] = {\n  1,\n  2\n};\nint sum(int n, ...);\nThing one,\n  two;
    static Uint16\nwide(Uint16 a,\n  Uint16 c)\n{\n  Uint16 both = a * 16\n    | c;\n  return both\n  >> 0;\n}\n#define TWICE(x) \\\n  x plus nothing much\n// ${OTHER}
    again:\nif (b[size] == 2)\n  ${A}\nelse\n  goto again;\nAdcRegs.ADCCHSELSEQ1.all =\n  wide(5, FIRST); /* “ … ”\n  some words here */`;
  const report = run(`${code}\n...`);
  expect([errors(report), pins(report)]).toEqual([[], "A2 A5"]);
  expect(repairs(report)).toMatch(/^[^\n]*dots[^\n]*$/);
});

it("does not run an alternative that a comment offers, and says so", () => {
  const report = run(`${A} ${B} // was ${OTHER}`);
  expect(pins(report)).toBe("A2 A5");
  expect(report.notes.join()).toContain("holds code");
});

it("keeps the user's lines in its messages", () => {
  const [error] = errors(run(`${FENCE}\n1. ${A}\n2. AdcRegs.NOPE = 1;\n${FENCE}`));
  expect(error).toMatchObject({ line: 3, column: 12, sourceLine: "2. AdcRegs.NOPE = 1;" });
});

describe("undeclared names", () => {
  it("are declared if the paste writes them, with types that hold their values", () => {
    const text = `${A}\n${B}\nraw = AdcRegs.ADCRESULT0 >> 4;\nvolts = raw * 3.0 / 4096;\nhalf = volts / 2;
      for (i = 0; i < 100; i++) sum += raw;\nlog2[n] = AdcMirror.ADCRESULT1;`;
    const report = run(text, { inputs: { A2: 1.5, A5: 0.75 }, watch: ["raw", "half", "sum", "log2[0]"] });
    expect(report.variables).toEqual({ raw: 2048, half: 0.75, sum: 204800, "log2[0]": 1024 });
    expect(repairs(report)).toContain("Uint16 raw");
    expect(report.findings).toEqual([]);
  });

  it("are asked for, all at once, if it only reads them", () => {
    const text = "AdcRegs.ADCTRL1.bit.ACQ_PS = WINDOW;\nout[n] = AdcMirror.ADCRESULT0 * gain;";
    expect(run(text).findings).toMatchObject([
      { line: 1, fix: expect.stringContaining("-D WINDOW=VALUE -D gain=VALUE") },
    ]);
    const report = run(text, { defines: ["WINDOW=7", "gain=0.5"], inputs: { A0: 3 }, watch: ["out[0]"] });
    expect([report.adc.acqPs, report.variables]).toEqual([7, { "out[0]": 2047.5 }]);
  });
});

describe("is not mended:", () => {
  it.each([
    ["dots for a value", "AdcRegs.ADCMAXCONV.all = ...;"],
    ["a faulty write", `${A}\nAdcRegs.ADCCHSELSEQ1.all 0x52;`],
    ["a write with no semicolon", `AdcRegs.ADCMAXCONV.all = 1\n${B}`],
    ["a brace that is missing in between", `void f(void) {\n  if (0) {\n    ${A}\n  ${B}\n}`],
    ["a struct", "motor.current = AdcMirror.ADCRESULT0;"],
    ["a table that is only read", "AdcRegs.ADCCHSELSEQ1.all = table[0];"],
    ["a count whose start decides a register", "length++;\nAdcRegs.ADCMAXCONV.all = length;"],
    ["a header that a condition may need", `#include "board.h"\n#if BOARD == 2\n${A}\n#endif`],
    ["a misspelling in a whole program", '#include "DSP28x_Project.h"\nint level;\nvoid main(void) { levle = 1; }'],
  ])("%s", (_, text) => {
    expect(run(text).stop.reason).toBe("compile-error");
  });

  it.each([
    ["a folder's file", { "p/main.c": `${FENCE}\n${A}\n${FENCE}` }, ["p"]],
    ["a file beside a project file", { "p/main.c": "void main(void) {", "p/p.pjt": "" }, ["p/main.c"]],
    ["one of two files", { "a.c": "void main(void) {", "b.c": "" }, ["a.c", "b.c"]],
  ])("%s", (_, files, sources) => {
    const report = simulate({ files, sources, cache });
    expect([report.stop.reason, repairs(report)]).toEqual(["compile-error", ""]);
  });
});
