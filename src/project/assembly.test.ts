// Assembly in a project, and C that TI's compiler takes though the standard does not.

import { describe, expect, it } from "vitest";
import { printed, run } from "../../test/testing/firmware.ts";
import { build, SAYS } from "./testing/projects.ts";

describe("inline assembly", () => {
  const taken = (vector, code) =>
    run(
      `Uint16 count = 0, inside = 0, after = 0; interrupt void isr(void) { count++; inside = IER; }
      InitPieVectTable(); EALLOW; PieVectTable.${vector} = &isr; EDIS; IER = 0x2001; ${code} after = count;`,
      { watch: ["after", "inside"] },
    ).variables;

  // SPRU430E, 3.5: both ignore INTM, and only INTR clears the bit of IER.
  it.each([
    ["TINT2", 'asm(" TRAP #14");', { after: 1, inside: 0x2001 }],
    ["TINT2", 'asm(" INTR INT14");', { after: 1, inside: 0x0001 }],
    ["USER1", 'asm(" TRAP #20"); asm(" trap #14h");', { after: 2, inside: 0x2001 }],
    ["TINT2", 'asm(" AND IER, #0xFFFE"); EINT; asm(" OR IFR, #0x2000");', { after: 1, inside: 0 }],
  ])("reaches %s by %s", (vector, code, variables) => {
    expect(taken(vector, code)).toEqual(variables);
  });

  it("may branch to itself", () => {
    expect(run('#include <stdio.h>\nprintf("a"); asm(" SB 0,UNC"); printf("b");').output).toBe("a");
  });

  it("that is not known stops a project only when it is reached", () => {
    const source = `volatile int go = 0;\nvoid rare(void) {\nasm(" MOVL XAR7, #0x3F7FF6"); }\nvoid main(void) { if (go) rare(); }`;
    expect(build({ "p/main.c": source })).toMatchObject({
      stop: { reason: "finished" },
      compilerWarnings: [{ line: 3 }],
    });
    expect(build({ "p/main.c": source }, { set: ["go=1"] }).findings).toMatchObject([{ code: "fault", line: 3 }]);
  });
});

it("reads a table of numbers, and warns of one that it cannot read", () => {
  const tables = `\t.def _sine, _cosine\n\t.sect "tables"\n_sine:\t.word 1, -2 ; first\n\n_cosine\n\t.int 0Ah\n\t.long 70000\n_gains:\t.float 1.5, -.25
\t.sect "other"\n_made:\t.word 1\n\t.loop 3\n\t.word 2\n\t.endloop`;
  const source = `extern int sine[], cosine[], made[]; extern float gains[];
    ${SAYS('"%d %d %d %ld %g %g", sine[1], sine[2], cosine[0], ((long *)sine)[2], gains[0], gains[1] + made[0]')}`;
  const report = build({ "p/tables.asm": tables, "p/main.c": source });
  expect(report.output).toBe("-2 10 10 70000 1.5 -0.25");
  expect(report.compilerWarnings).toMatchObject([{ message: expect.stringMatching(/'made'.*zeros/) }]);
});

it.each(["mktime(0)", "c_int00()"])("stops a project at %s only when that is called", (call) => {
  const files = { "p/main.c": `volatile int go = 0;\nvoid main(void) { if (go) ${call}; }` };
  expect(build(files).stop.reason).toBe("finished");
  expect(build(files, { set: ["go=1"] }).findings).toMatchObject([
    { code: "fault", message: expect.stringMatching(/^Not supported/) },
  ]);
});

it("prefers the linked program only where the C leaves the ADC to a binary library", () => {
  const notes = (code) => {
    const source = `#include "DSP28x_Project.h"\nvoid main(void) { sample(); ${code} }`;
    return build({ "p/main.c": source, "p/a.lib": "!<arch>\n\0_sample\0", "p/a.out": "damaged" }).notes.join();
  };
  expect(notes("")).toContain("linked program cannot run either");
  expect(notes("AdcRegs.ADCMAXCONV.all = 1;")).not.toContain("linked program");
});

it("spends the time of a delay loop in assembly, whatever its name", () => {
  const wait = "\t.def _wait\n_wait:\t.asmfunc\n\tSUB ACC,#1 ; count\n\tBF _wait,GEQ\n\tLRETR";
  const stop = (n) =>
    build({ "p/wait.asm": wait, "p/main.c": `void wait(long); void main(void) { wait(${n}); asm(" ESTOP0"); }` }).stop
      .time;
  // Five cycles a turn.
  expect((stop(3000) - stop(1000)) * run("void main(void) {}").clocks.sysclk).toBeCloseTo(10000);
});

it.each([
  [
    "a dead branch to a function that is nowhere",
    'void gone(void); int a = 1; void main(void) { if (a && 0) gone(); else if (1) printf("7"); else gone(); }',
    "7",
  ],
  ["asm with no semicolon", 'void main(void) { asm(" NOP") if (1) asm(" NOP"); else {} printf("7"); }', "7"],
  [
    "the linker's own symbols",
    'extern int _stack, _STACK_END; void main(void) { int a; printf("%d", &_stack <= &a && &a < &_STACK_END); }',
    "1",
  ],
  ["a label in a dead branch", 'void main(void) { goto in; if (0) { in: printf("7"); } }', "7"],
  [
    "an array's first value with no braces",
    'int a[2][2] = 7; void main(void) { char b[3] = 0; printf("%d%d%d", a[0][0], a[1][1], b[2]); }',
    "700",
  ],
  [
    "a table that is declared with no lengths",
    'extern int t[][]; extern struct later u[]; void main(void) { printf("7"); }',
    "7",
  ],
  [
    "a file that is written",
    'void main(void) { FILE *f = fopen("log", "w"); fprintf(f, "%d", !fopen("in", "r")); fclose(f); }',
    "1",
  ],
])("builds %s", (_, source, output) => {
  expect(printed(source)).toBe(output);
});

it.each(["int t[][] = {{1}}; void main(void) {}", "extern int t[][]; int main(void) { return t[1][0]; }"])(
  "still refuses %s",
  (source) => {
    expect(run(source).findings[0].message).toMatch(/not known|not defined/);
  },
);
