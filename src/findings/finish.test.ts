// What becomes of the rules' drafts: silence, doubt, order and wording, and the rules on the program itself.

import { describe, expect, it } from "vitest";
import { vectorNumber } from "../registers/index.ts";
import { bench, ENABLE, epwm, START, us } from "./testing/bench.ts";
import { list, plural, results } from "./wording.ts";

const converted = (script = "", given) => bench(`${START}; wait 1; ${script}`, given);
const leftOut = (b, kind, subject) => {
  b.events.chip.notModelled.emit({ time: b.chip.seconds, kind, subject, detail: "Left out.", site: 0 });
  return b;
};

describe("a comment", () => {
  it.each([
    ["adc2833x-ignore", true],
    ["adc2833x-ignore: on purpose", true],
    ["adc2833x-ignore - on purpose", true],
    ["adc2833x-ignore fault, unconverted-result: spare", true],
    ["adc2833x-ignore fault", false],
    ["adc2833x-ignore unconverted-reslt", false],
    ["on purpose", false],
  ])("// %s silences: %s", (comment, silent) => {
    expect(converted(`read 3 // ${comment}`).codes()).toEqual(silent ? [] : ["unconverted-result"]);
  });

  it("silences the next line only if it stands alone", () => {
    const below = (text) => {
      const b = converted();
      b.line(text);
      return b.run("read 3");
    };
    below("  /* adc2833x-ignore */").isQuiet();
    below("x(); // adc2833x-ignore").isQuiet("unconverted-result");
  });

  it("silences from the other line involved", () => {
    bench("SOC_SEQ1 = 1 // adc2833x-ignore; read 0; wait 1").isQuiet();
  });
});

it("silences the warnings that follow from an ignored cause, but no error", () => {
  bench(`ADCMAXCONV = 7; CONT_RUN = 1; ${epwm(1)}; wait 9`, { ignore: ["free-running-trigger"] }).isQuiet();
  bench("ADCTRL2 = 0x6000; wait 1", { ignore: ["reset-with-start"] }).isQuiet("never-triggered");
});

it("puts errors first, warnings in order of time, and notes in order of use", () => {
  const b = leftOut(bench(), "stub", "I2C-A").run(
    `CONV05 = 1; ADCTRL2 = 0x6000; ${START}; wait 1; read 1; REF_SEL = 1; REF_SEL = 0`,
  );
  b.run(`HISPCP = 2; ${START}; wait 1`);
  b.isQuiet("clock-too-fast", "reset-with-start", "unconverted-result", "reference-order", "not-modelled");
  leftOut(bench(), "stub", "I2C-A").run(`CONV05 = 1; ${START}; wait 1`).isQuiet("unused-slot", "not-modelled");
});

it("doubts a finding for what was stubbed or skipped in its span, and says what it has not judged", () => {
  const b = bench("ADCTRL3 = 0");
  leftOut(b, "stub", "eCAN-A").run("wait 1; ADCTRL3 = 0xE0");
  leftOut(leftOut(leftOut(leftOut(b, "ignored", "pause()"), "ignored", "pragma"), "stub", "I2C-A"), "stub", "I2C-A");
  leftOut(leftOut(b, "undefined", "odd()").run(`ADCMAXCONV = 2; ${START}; wait 2; read 0`), "stub", "McBSP-A");
  b.finds("power-up-delay", { message: "the simulator skips pause() and has only a stub for I2C-A, which" });
  expect(b.codes().filter((code) => code === "not-modelled")).toHaveLength(6);
  b.handler("XINT1", "on_edge", "x()").handler("XINT2", "shut_out", "x()").run("PIEIER1.INTx4 = 1");
  expect(b.watcher.unseen()).toEqual([
    "ADCRESULT1-2 never read",
    "on_edge never ran",
    "eCAN-A, I2C-A and McBSP-A stubbed",
    "pause() and pragma left out",
  ]);
  expect(converted("read 0").watcher.unseen()).toEqual([]);
});

it("words lists, counts and registers", () => {
  expect([0, 1, 2, 7, 8].map((n) => list([..."abcdefgh".slice(0, n)]))).toEqual([
    ...["", "a", "a and b", "a, b, c, d, e, f and g", "a, b, c, d, e, f and 2 more"],
  ]);
  expect([plural(1, "pair"), plural(0, "pair"), results(0x80b7)]).toEqual([
    "1 pair",
    "0 pairs",
    "ADCRESULT0-2, 4-5, 7 and 15",
  ]);
});

describe("the program itself", () => {
  const stopped = (reason, detail) => converted("WDCR = 0x68").with({ stop: { reason, detail } });

  it("crashes, or is reset by the watchdog", () => {
    stopped("fault", "Stack overflow.").findsOnly("fault", { fix: "recursion", manual: "SPRU514, 7.1.2" });
    stopped("fault").findsOnly("fault", { message: "crashed", fix: "" });
    stopped("watchdog").findsOnly("watchdog", { at: "WDCR = 0x68", time: us(1.06) });
  });

  it("takes a vector with no handler, and is told of the one that was meant", () => {
    function unhandled(hooked, more = "") {
      const b = bench().handler(hooked, "isr", "x()").handler("SEQ1INT", "SEQ1INT_ISR", "hang");
      b.context.handlerOf(vectorNumber("SEQ1INT")).placeholder = true;
      return b.run(`${more}; ${ENABLE}; ${START}; wait 2`).with({ stop: { reason: "unhandled-interrupt" } });
    }
    unhandled("ADCINT").findsOnly("unhandled-interrupt", {
      ...{
        at: "PIEIER1.INTx1 = 1",
        message: ["SEQ1INT was taken", "SEQ1INT_ISR", "!dropped"],
        mended: "SEQ1INT = &isr; EDIS; PieCtrl",
      },
    });
    unhandled("TINT0").findsOnly("unhandled-interrupt", { fix: "your_handler", mended: undefined });
  });

  it("calls functions that are not yet in RAM", () => {
    const b = converted();
    const call = (callee) => b.events.cpu.uncopiedCall.emit({ time: us(1), callee, section: "ramfuncs", site: 1 });
    call("DSP28x_usDelay");
    b.findsOnly("ramfuncs-not-copied", { message: "DELAY_US is called" });
    call("InitFlash");
    b.findsOnly("ramfuncs-not-copied", { message: "DELAY_US and InitFlash are called", count: 2 });
  });

  it.each([
    [1, "f0 is no"],
    [3, "f0, f1 and f2 are"],
    [5, "f2 and 2 more are"],
  ])("is a binary with %i functions moved", (length, message) => {
    const moved = Array.from({ length }, (_, i) => ({ name: `f${i}` }));
    converted("", { binary: { path: "a.out", moved } }).findsOnly("stale-binary", { message });
  });

  it("divides a result away", () => {
    function scaled(lost, text, column, above = "") {
      const b = converted();
      b.line(above);
      const site = b.line(text);
      b.outline.lostScales.push({ site, division: { ...b.place(site), column }, ...lost });
      return b;
    }
    scaled({ divisor: 4095 }, "v = a/2 + c / 4095;", 13).findsOnly("result-scaling", {
      message: "0 or 1",
      mended: "a/2 + c / (float)4095",
    });
    scaled({ divisor: 4096 }, "v = c / 4096;", 7).findsOnly("result-scaling", { message: "gives 0, " });
    scaled({ dividend: 3, divisor: 4096 }, "v = c * GAIN;", 9, "#define GAIN (3 / 4096)").findsOnly("result-scaling", {
      ...{ message: "by 3 / 4096", mended: "(3 / (float)4096)" },
    });
  });
});
