// Linked files, from the outside: loading, choosing, the report and the findings.

import fc from "fast-check";
import { zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { formatReport, InputError, simulate } from "../index.ts";
import { FLAG } from "./file/coff.ts";
import { assemble } from "./testing/assembler.ts";
import { at, offset } from "./testing/dwarf.ts";
import { controlLoop, DATA, link } from "./testing/firmware.ts";
import { writeCoff, writeElf } from "./testing/writer.ts";

const INT = { tag: "base", values: { size: 1, encoding: 5 } };
const FLOAT = { tag: "base", values: { size: 2, encoding: 4 } };
/** TI's `far`. */
const FAR = { tag: 0x4080, values: { type: INT } };
const PAIR = { tag: "array", values: { type: FAR }, children: [{ tag: "subrange", values: { upperBound: 1 } }] };
const STATE = {
  tag: "structure",
  values: { name: "state", size: 4 },
  children: [
    { tag: "member", values: { name: "gain", type: FLOAT, offset: offset(0) } },
    { tag: "member", values: { name: "mode", type: INT, offset: offset(2), bitOffset: 9, bitSize: 3 } },
  ],
};
const variable = (name, type, address) => ({
  tag: "variable",
  values: { name, type, location: at(address), external: 1, line: 1 },
});
const entries = [
  INT,
  FLOAT,
  FAR,
  PAIR,
  STATE,
  variable("codes", PAIR, DATA),
  variable("state", STATE, DATA + 2),
  variable("flag", INT, DATA + 8),
];

const out = (source, linking) => writeCoff(link(source, { entries, ...linking }));
const run = (file, options, beside) =>
  simulate({
    files: { "Debug/app.out": file, ...beside },
    sources: ["Debug/app.out"],
    duration: "1ms",
    wait: "20ms",
    ...options,
  });
const codesOf = ({ findings }) => findings.map(({ code }) => code);
const lineOf = (source, text) => source.split("\n").findIndex((line) => line.includes(text)) + 1;
/** C that has each function on the lines that the assembly has it on. */
const asC = (source) =>
  source
    .split("\n")
    .map((line) => `// ${line} }`)
    .join("\n");

const LOOP = controlLoop();
const APP = out(LOOP);

describe("a control loop", () => {
  const report = run(APP, {
    inputs: { A0: 1.5, A1: 0.75 },
    watch: ["codes", "state"],
    set: ["state.mode=-2", "state.gain=0.5"],
    profile: true,
  });

  it("converts, and shows its variables by their types", () => {
    expect(report).toMatchObject({
      cpu: "binary",
      findings: [],
      clocks: { sysclk: 150e6, adcclk: 25e6 },
      triggers: [{ period: 50e-6 }],
    });
    expect(report.variables).toEqual({ codes: [2048, 1024], state: { gain: 0.5, mode: -2 } });
  });

  it("has its handler's times by the manual", () => {
    // Entry, 9 instructions, the waits of one read in frame 0 and two in frame 2, a read there after a write, and IRET.
    // Its first instruction has 32 bits, which at an odd address takes a cycle more.
    const odd = link(LOOP).symbols._adc_isr & 1;
    const pass = 14 + odd + 9 + (1 + 2 * 2) + 3 + 8;
    const [{ handler, shortest, longest, latency, margin, timing }] = report.interrupts;
    const [least, most, wait, spare] = [shortest, longest, latency, margin].map((seconds) =>
      Math.round(seconds * 150e6),
    );
    expect([handler, timing, least, most]).toEqual(["adc_isr", "manual", pass, pass]);
    // The idle loop's branch takes 4 cycles, and is finished first.
    expect(wait).toBeGreaterThanOrEqual(14);
    expect(wait).toBeLessThan(14 + 4);
    expect(spare + pass + wait - 14).toBe(7500);
    expect(report.profile.find((row) => row.function === "adc_isr")).toMatchObject({
      calls: 20,
      cycles: 20 * (pass - 14 - odd),
    });
    expect(formatReport(report)).toMatch(
      /Program +Debug\/app.out.*takes 26[\d.]+ ns.*\(by the manual\).*adc_isr +500 /s,
    );
  });

  it("is only estimated from flash", () => {
    const flash = run(out(LOOP, { origin: 0x338000 }), { wait: "100ms", duration: "0.2ms" });
    expect([flash.interrupts[0].timing, flash.notes.join()]).toEqual([
      "estimated",
      expect.stringContaining("InitFlash"),
    ]);
  });

  it("has a negative margin if its handler is too long", () => {
    const { interrupts } = run(out(controlLoop({ work: "MOV @AL,#8000; RPT @AL; NOP" })), { duration: "0.3ms" });
    expect(interrupts[0].margin).toBeLessThan(0);
  });

  it("runs alike from ELF, which is said to be experimental", () => {
    const elf = run(writeElf(link(LOOP, { entries })), { inputs: { A0: 1.5, A1: 0.75 }, watch: ["codes"] });
    expect([elf.interrupts, elf.variables.codes, elf.notes[0]]).toEqual([
      report.interrupts,
      [2048, 1024],
      expect.stringContaining("experimental"),
    ]);
  });

  it("goes by symbols without DWARF", () => {
    const bare = run(
      writeCoff(link(LOOP.replace("MOV @26,#3", "MOV @26,#2"), { symbols: { _a: DATA, _b: DATA + 1, _c: DATA + 2 } })),
      {
        inputs: { A0: 1.5, A1: 0.75 },
        watch: ["b"],
      },
    );
    expect([bare.variables.b, bare.notes[0]]).toEqual([1024, expect.stringContaining("no debugging information")]);
    expect(bare.findings[0]).toMatchObject({
      code: "clock-too-fast",
      file: expect.stringMatching(/^Debug\/app.out:main\+0x/),
      line: null,
    });
  });
});

describe("findings", () => {
  it.each([
    ["clock-too-fast", "MOV @26,#3", "MOV @26,#1", "MOV @26,#1"],
    ["interrupt-blocked", "; MOV @33,#1\n", "\n", undefined],
    ["stuck-polling", "EINT", "EINT; MOVW DP,#0x300\nwhile: MOV AL,@8; SBF while,EQ", "while:"],
    ["stuck-polling", "EINT", "MOVW DP,#0x300\nwhile: INC @0; MOV AL,@8; SBF while,EQ", "while:"],
    ["uninitialised-variable", "EINT", "EINT; MOVW DP,#0x300\nINC @8", "INC @8"],
    [
      "unhandled-interrupt",
      /#_adc_isr(.*)_adc_isr:/s,
      "#_SEQ1INT_ISR$1_SEQ1INT_ISR: ESTOP0; stop: SB stop,UNC\n_adc_isr:",
      undefined,
    ],
  ])("has %s", (code, right, wrong, line) => {
    const source = LOOP.replace(right, wrong);
    const { findings } = run(out(source), {}, { "main.c": asC(source) });
    expect(findings.find((each) => each.code === code)).toMatchObject(
      line ? { file: "main.c", line: lineOf(source, line) } : {},
    );
  });

  it.each([
    ["OR @29,#2", "PCLKCR1.bit.EPWM2ENCLK"],
    ["AND AL,@26,#0xFFF8; ORB AL,#5; MOV @26,AL", "HISPCP.bit.HSPCLK"],
    ["MOV AL,@28; ANDB AL,#7; ORB AL,#4; AND AH,@26,#0xFFF8; OR AL,@AH; MOV @26,AL", "HISPCP.bit.HSPCLK"],
    ["TSET @28,#3", "PCLKCR0.bit.ADCENCLK"],
  ])("knows which field %s means", (write, name) => {
    const { findings } = run(out(`_main: MOVW DP,#0x1C0; ${write}; LRETR`));
    expect(findings.find(({ code }) => code === "write-ignored").message).toContain(`SysCtrlRegs.${name} is dropped`);
  });

  it("waits for an input only if some code could start the ADC", () => {
    const [could, cannot] = ["MOVW DP,#0x1C4; OR @1,#0x2000", "NOP"].map((start) => {
      const source = `_main: EALLOW; MOVW DP,#0x1C0; OR @28,#8; MOVW DP,#0x300; MOV @8,#0\nforever: NOP\nwhile: MOV AL,@8; SBF while,EQ\n${start}; SB forever,UNC`;
      return codesOf(run(out(source), {}, { "main.c": asC(source) })).includes("waiting-for-input");
    });
    expect([could, cannot]).toEqual([true, false]);
  });

  it("takes neither `if` in an endless loop nor Simulink's background loop for a stuck wait", () => {
    const background = "MOVW DP,#0x300; MOV AL,@8; SBF forever,EQ";
    const sources = [
      controlLoop({ background }),
      controlLoop({ background: `while: ${background}` }).replace("SB forever,UNC", "LRETR"),
    ];
    const reports = sources.map((source) =>
      run(out(source), { duration: "7ms", ignore: ["uninitialised-variable"] }, { "main.c": asC(source) }),
    );
    expect(reports.map(codesOf)).toEqual([[], []]);
  });

  it("reports a call into a section that was not copied from flash, and goes on", () => {
    const ramfuncs = {
      name: "ramfuncs",
      run: 0x8000,
      load: 0x330000,
      words: assemble("LRETR", 0x8000).words,
      flags: FLAG.TEXT,
    };
    const copy = "MOVL XAR7,#0x330000; MOVL XAR4,#0x8000; PREAD *XAR4++,*XAR7;";
    const [forgotten, copied] = ["", copy].map((first) =>
      run(out(controlLoop({ setUp: `${first} LCR _fast` }), { sections: [ramfuncs], symbols: { _fast: 0x8000 } })),
    );
    expect([forgotten.findings[0].message, forgotten.conversions, copied.findings]).toEqual([
      expect.stringMatching(/^fast is called/),
      copied.conversions,
      [],
    ]);
  });

  it("warns if the sources have moved since the link", () => {
    const stale = (text) => run(APP, {}, { "main.c": text }).findings;
    expect(stale(asC(LOOP))).toEqual([]);
    expect(stale(asC(LOOP).replace("EINT", "EINT\n"))).toMatchObject([
      { code: "stale-binary", file: "main.c", message: expect.stringContaining("adc_isr") },
    ]);
  });
});

describe("start-up", () => {
  it("applies a .cinit that is left to the loader, and lets --set win over it", () => {
    const cinit = { name: ".cinit", run: 0x8000, words: [-2, DATA, 0, 11, 12, 1, DATA + 8, 13, 0], flags: FLAG.COPY };
    const { variables, stop } = run(out("_main: LRETR", { sections: [cinit] }), {
      watch: ["codes", "flag"],
      set: ["codes[1]=5"],
    });
    expect([variables, stop.reason]).toEqual([{ codes: [11, 5], flag: 13 }, "finished"]);
  });

  it("counts time from main, even if the PLL is set before it", () => {
    const early =
      "_early: EALLOW; MOVW DP,#0x1C0; AND @17,#0xFE7F; MOV @33,#10; lock: TBIT @17,#0; SBF lock,NTC; OR @17,#0x100; LB _c_int00";
    const file = link(`_main: ESTOP0\n${early}`);
    const { stop, clocks } = run(writeCoff({ ...file, entry: file.symbols._early }));
    expect([stop.time, clocks.sysclk]).toEqual([0, 150e6]);
  });

  it("has the watchdog on unless code_start turns it off", () => {
    const stops = ["", "EALLOW; MOVW DP,#0x1C0; MOV @41,#0x68; EDIS;"].map((stub) => {
      const file = link(`_main: INC @0; SB _main,UNC\n_start: ${stub} LB _c_int00`);
      return run(writeCoff({ ...file, symbols: { ...file.symbols, code_start: file.symbols._start } }), { wait: "5ms" })
        .stop.reason;
    });
    expect(stops).toEqual(["watchdog", "no-conversion"]);
  });

  it("prints what C I/O writes", () => {
    const request = { name: ".cio", run: 0xd000, words: [3, 0xf3, 1, 3, 0, 0, 0x6b6f, 0x0a] };
    expect(
      run(out("_main: NOP; C$$IO$$: NOP; LRETR", { sections: [request], symbols: { __CIOBUF_: 0xd000 } })).output,
    ).toBe("ok\n");
  });
});

describe("choosing", () => {
  const C = "void main(void) {}";
  const choose = (files, options) => simulate({ files, duration: "0.1ms", wait: "1us", ...options });

  it("keeps to the source of a folder, unless asked", () => {
    const files = { "main.c": C, "Debug/app.out": APP, "Release/app.out": APP };
    const chosen = [{}, { binary: true }, { binary: true, config: "Release" }, { binary: "Release/app.out" }].map(
      (options) => choose(files, options).binary?.file,
    );
    expect(chosen).toEqual([undefined, "Debug/app.out", "Release/app.out", "Release/app.out"]);
    expect(
      choose({ "app.zip": zipSync({ "app/Debug/app.out": APP }) }, { sources: ["app.zip"], binary: true }).cpu,
    ).toBe("binary");
  });

  it("runs the .out of a source that needs C++, and says so", () => {
    const files = { "main.cpp": C, "Debug/app.out": APP };
    expect(formatReport(choose(files)).split("\n")[1]).toMatch(/app.out.* in place of the source, which needs a C\+\+/);
    expect(choose(files, { binary: false }).stop.reason).toBe("compile-error");
    expect(choose({ ...files, "Debug/app.out": APP.slice(0, 99) }).notes.join()).toContain("cut short");
  });

  it.each([
    [{ "main.c": C }, /no \.out here/],
    [{ "a/Debug/a.out": APP, "b/Debug/b.out": APP }, /several.*a\/Debug\/a.out and b\/Debug\/b.out/],
  ])("says why it cannot choose", (files, message) => {
    expect(() => choose(files, { binary: true })).toThrow(message);
  });
});

describe("a bad file", () => {
  const ELF = writeElf(link(LOOP, { entries }));
  const patched = (file, index, byte) => file.with(index, byte);

  it.each([
    [new Uint8Array(), "is empty"],
    [APP.slice(0, -3), "cut short"],
    [ELF.slice(0, -30), "cut short"],
    [patched(APP, 18, 0), "object file"],
    [patched(APP, 20, 0x99), "for a C6000"],
    [patched(ELF, 18, 40), "for an Arm"],
    [new TextEncoder().encode(":020000040033C7\r\n"), "hex file"],
    [new TextEncoder().encode("int x;"), "neither TI's COFF nor ELF"],
  ])("gets one message: %#", (file, message) => {
    expect(() => run(file)).toThrow(new RegExp(`^Debug/app.out: .*${message}`));
  });

  it.each([
    [{ symbols: { _AdcResult: 0xb00 } }, /Piccolo.*AdcResult/],
    [{ sections: [{ name: "rom", run: 0x1001000, words: [1] }] }, /rom at 0x1001000/],
    [{ origin: 0x80000 }, /another C2000.*\.text at 0x080000/],
  ])("is refused if it is for another C2000", (linking, message) => {
    expect(run(out(LOOP, linking)).findings).toMatchObject([
      { code: "wrong-family", message: expect.stringMatching(message) },
    ]);
  });

  it("runs without its DWARF if that is damaged", () => {
    const file = link(LOOP, { entries });
    const { notes, conversions } = run(writeCoff({ ...file, debug: { ...file.debug, ".debug_abbrev": [9] } }));
    expect([notes[0], conversions]).toEqual([expect.stringContaining("cannot be read"), run(APP).conversions]);
  });

  it("keeps to its limits", () => {
    const crowded = APP.slice();
    new DataView(crowded.buffer).setUint32(12, 500_001, true);
    expect(() => run(crowded)).toThrow("more than 500000 symbols");
    expect(() => run(new Uint8Array(64 * 2 ** 20 + 1))).toThrow("larger than 64 MiB");
  });

  it("gives a report or an InputError, however it is mutated", () => {
    const edits = fc.array(fc.tuple(fc.nat(), fc.oneof(fc.nat(255), fc.constantFrom(0, 255))), {
      minLength: 1,
      maxLength: 4,
    });
    const property = fc.property(fc.constantFrom(APP, ELF), edits, (file, changes) => {
      const mutated = changes.reduce(
        (bytes, [index, byte]) => patched(bytes, (index * 7919) % bytes.length, byte),
        file,
      );
      try {
        expect(run(mutated, { wait: "20us", watch: ["state"] }).format).toBe(1);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    });
    fc.assert(property, { seed: 430, endOnFailure: true, numRuns: Number(process.env.RUNS ?? 40) });
  });
});
