// The rules on what a read gets: a value of the right sequence, from a state that is meant, of a pin in range.

import { describe, it } from "vitest";
import { ACKNOWLEDGE, bench, dma, ENABLE, epwm, START, timer, us, when } from "../testing/bench.ts";

const EIGHT = "ADCMAXCONV = 7";
const TICKING = `IER |= 1; EINT; ${timer()}`;
const IDLE = "while (AdcRegs.ADCTRL2.bit.SOC_SEQ1 || AdcRegs.ADCST.bit.SEQ1_BSY) {}";

describe("read-before-done", () => {
  // Results 0 to 3 land 0.62, 1.02, 1.42 and 1.82 µs after the start.
  const FOUR = "ADCMAXCONV = 3";

  it("names just the registers that were not ready, from the second time", () => {
    bench(FOUR)
      .loop(`${START}; wait 1.1; read 0; read 1; read 2; read 3; wait 8.78`, 4)
      .findsOnly("read-before-done", {
        ...{ at: "read 2", count: 4, time: us(11.2), margin: 0.68e-6 },
        message: ["SEQ1 at main.c:3 and reads ADCRESULT2-3 1.16 µs later", "an earlier start", "!still set"],
        mended: "INT_SEQ1_CLR = 1; AdcRegs.ADCTRL2.bit.SOC_SEQ1 = 1; while (!AdcRegs.ADCST.bit.INT_SEQ1) {}",
      });
    bench(FOUR).loop(`${START}; wait 1.85; read 3; wait 5`, 4).isQuiet();
  });

  it("forgives one early read in start-up, unless it is the only one", () => {
    const once = () => bench(`${START}; read 0 // early; wait 5`);
    once().findsOnly("read-before-done", { count: 1, message: "It gets 0." });
    once().run("read 0").isQuiet("read-before-done");
    once().loop(`${START}; wait 5; read 0`, 3).isQuiet();
    once().loop(`${START}; wait 5`, 3).isQuiet("read-before-done");
    once()
      .run(`${START}; read 0 // early; wait 5`)
      .loop(`${START}; wait 5; read 0`)
      .findsOnly("read-before-done", { count: 2 });
  });

  it("forgives a line that comes back for the new value", () => {
    bench().loop(`${START}; read 0; wait 1; read 0`, 4).isQuiet();
    bench().loop(`${START}; read 0; wait 1; read 0 // another`, 4).isQuiet("read-before-done");
    bench(FOUR).loop(`${START}; read 0; wait 0.8; read 0; wait 3`, 4).isQuiet();
  });

  it("forgives a value that was waited for before the start, and not yet read", () => {
    bench(`${START}; wait 1`).loop(`look INT_SEQ1; ${START}; read 0; wait 1`, 4).isQuiet();
    bench(`${START}; wait 1`)
      .loop(`look INT_SEQ1; read 0 // it; ${START}; read 0; wait 1`, 4)
      .isQuiet("read-before-done");
    bench()
      .handler("SEQ1INT", "isr", `${ACKNOWLEDGE}; SOC_SEQ1 = 1; read 0`)
      .run(`${ENABLE}; ${START}; wait 9`)
      .isQuiet();
  });

  it("says when the wait saw an old flag", () => {
    bench()
      .loop(`${START}; look INT_SEQ1; read 0; wait 1`, 3)
      .findsOnly("read-before-done", { message: "still set", fix: "!while" });
    bench()
      .loop(`INT_SEQ1_CLR = 1; ${START}; look INT_SEQ1; read 0; wait 1`, 3)
      .findsOnly("read-before-done", { message: "!still set" });
  });

  it.each([
    ["the DMA takes the flag", dma(1)],
    ["it comes every other time", "INT_MOD_SEQ1 = 1"],
  ])("waits on the busy bit where %s", (_, setUp) => {
    bench(setUp)
      .loop(`${START}; read 0; wait 2`, 3)
      .finds("read-before-done", { mended: `SOC_SEQ1 = 1; ${IDLE}` });
  });

  it("judges a sequence that ESTOP0 cuts short by the registers that it would fill", () => {
    const halted = (setUp, start, read) =>
      bench(`${setUp}; ${start} = 1; wait 0.55; read ${read}`).with({ stop: { reason: "estop" } });
    halted(FOUR, "SOC_SEQ1", 3).isQuiet("read-before-done");
    halted(FOUR, "SOC_SEQ1", 4).isQuiet();
    halted("MAX_CONV2 = 1", "SOC_SEQ2", 9).findsOnly("read-before-done", { message: "SEQ2" });
    halted("MAX_CONV2 = 1", "SOC_SEQ2", 10).isQuiet();
    halted(FOUR, "SOC_SEQ1", 3)
      .with({ stop: { reason: "time" } })
      .isQuiet();
  });

  it("is not main's read of what a handler started, nor a read of a continuous run", () => {
    bench().handler("TINT0", "tick", `${START}; PIEACK = 1`).run(TICKING).loop("wait 10.1; read 0", 4).isQuiet();
    bench(`${EIGHT}; CONT_RUN = 1; SOC_SEQ1 = 1; wait 4`).loop("read 7; wait 0.7", 12).isQuiet();
  });
});

describe("old-sample", () => {
  const onPwm = (body, periods = 6) =>
    bench()
      .handler("EPWM1_INT", "on_pwm", (pass) => `${body(pass)}; ETCLR.INT = 1; PIEACK = 4`)
      .run(
        `${EIGHT}; INTSEL = 1; INTPRD = 1; INTEN = 1; PIEIER3.INTx1 = 1; IER |= 4; EINT; ${epwm()}; wait ${10 * periods - 2}`,
      );

  it("is a handler that reads during the sequence, in at least half of its passes", () => {
    onPwm(() => "wait 1; x(); read 7").findsOnly("old-sample", {
      ...{ at: "read 7", count: 6, mended: `x(); ${IDLE} v =`, estimated: true },
      message: ["on_pwm reads ADCRESULT7 while", "ePWM1 SOCA", "the sample of", "in 6 periods"],
    });
    onPwm(() => "read 6; read 7").findsOnly("old-sample", { message: "the samples of" });
    onPwm(() => "wait 3.5; read 7").isQuiet();
    onPwm((pass) => `wait ${pass > 3 ? 0.1 : 4}; read 7`).isQuiet("old-sample");
    onPwm((pass) => `wait ${pass > 4 ? 0.1 : 4}; read 7`).isQuiet();
    onPwm(() => "read 7", 2).isQuiet("old-sample");
    onPwm(() => "read 7", 1).isQuiet();
  });

  it("is a DMA channel that something else sets off", () => {
    bench(
      `${EIGHT}; ${dma(1)}; SRC_ADDR_SHADOW = 0x0B07; PERINTSEL = 11; INT_ENA_SEQ1 = 0; ${timer()}; ${epwm()}; wait 1`,
    )
      .run("TRB = 1; wait 58")
      .findsOnly("old-sample", {
        ...{
          at: "PERINTSEL = 11",
          message: "DMA channel 1 reads",
          margin: null,
          fix: ["PERINTSEL = 1;", "INT_ENA_SEQ1 = 1"],
        },
      });
  });

  it("is SEQ1's handler that reads SEQ2's results, but not its own", () => {
    const SOCB = "SOCBSEL = 1; SOCBPRD = 1; SOCBEN = 1; EPWM_SOCB_SEQ2 = 1";
    const reading = (vector, enable) =>
      bench()
        .handler(vector, "isr", "read 15; INT_SEQ1_CLR = 1; PIEACK = 1")
        .run(`ADCMAXCONV = 0x77; ${SOCB}; ${enable}; IER |= 1; EINT; INT_ENA_SEQ1 = 1; ${epwm()}; wait 48`);
    reading("SEQ1INT", "PIEIER1.INTx1 = 1").isQuiet("old-sample");
    reading("ADCINT", "PIEIER1.INTx6 = 1").isQuiet("old-sample");
    bench()
      .handler("SEQ1INT", "isr", "wait 1; read 7; INT_SEQ1_CLR = 1; PIEACK = 1")
      .run(`${EIGHT}; ${ENABLE}; ${epwm(4)}; wait 30`)
      .isQuiet();
  });
});

describe("mixed-sequence", () => {
  // The handler begins as result 7 lands. The next sequence's result 0 lands 0.4 µs later, and result 1 after 0.8.
  const freeRun = (reads, wait = 20, vector = "SEQ1INT") =>
    bench()
      .handler(vector, "isr", `${reads}; INT_SEQ1_CLR = 1; PIEACK = 1`)
      .run(`${EIGHT}; CONT_RUN = 1; ${vector === "TINT0" ? TICKING : ENABLE}; SOC_SEQ1 = 1; wait ${wait}`);

  it("takes two passes, and lengthens the window by what was late", () => {
    freeRun("wait 0.5; read 0; read 1; read 2").findsOnly("mixed-sequence", {
      ...{
        at: "read 1",
        count: 6,
        margin: 0.11e-6,
        message: "isr reads ADCRESULT0 from one sequence and ADCRESULT1 from another",
      },
      // A step of 400 ns and 110 ns more is 13 clocks.
      fix: "ACQ_PS = 11;",
    });
    freeRun("wait 0.5; read 1; read 0").findsOnly("mixed-sequence", { at: "read 0", margin: 0.13e-6 });
    freeRun("wait 0.5; read 0; read 1", 5).isQuiet();
    freeRun("read 0; read 1; read 7").isQuiet();
  });

  it("is not one register read twice, nor a timer's look at a free run", () => {
    freeRun("read 0; wait 0.5; read 0 // again").isQuiet();
    freeRun("read 0; read 7; wait 1; read 1; read 6", 60, "TINT0").isQuiet();
  });

  it("waits before the first read of another handler", () => {
    bench()
      .handler("TINT0", "tick", "wait 1; read 0; read 7; PIEACK = 1")
      .run(`${EIGHT}; ${TICKING}; ${epwm()}; wait 45`)
      .findsOnly("mixed-sequence", { at: "read 7", count: 4, mended: `{ ${IDLE} v = AdcRegs.ADCRESULT0` });
  });

  it("is not the two halves of a walk, nor a handler's own next sequence", () => {
    const walk = (setUp, reads) =>
      bench()
        .handler("SEQ1INT", "isr", `${reads}; INT_SEQ1_CLR = 1; PIEACK = 1`)
        .run(`${setUp}; ${ENABLE}; ${epwm()}; wait 58`);
    walk("ADCMAXCONV = 3", "read 0; read 5").lacks("mixed-sequence");
    walk("SMODE_SEL = 1; ADCMAXCONV = 1", "read 1; read 7").lacks("mixed-sequence");
    walk("SEQ_CASC = 1; ADCMAXCONV = 7", "read 1; read 9").lacks("mixed-sequence");
    bench()
      .handler("TINT0", "tick", `read 1; ${START}; wait 2; read 0; PIEACK = 1`)
      .run(`ADCMAXCONV = 1; ${TICKING}; wait 45`)
      .isQuiet();
  });

  it("is a DMA burst in the middle of a sequence", () => {
    bench(`${EIGHT}; ${dma(8)}; PERINTSEL = 11; ${epwm()}; wait 1; ${timer()}; wait 45`).finds("mixed-sequence", {
      ...{
        at: "PERINTSEL = 11",
        count: 4,
        margin: null,
        message: "burst, DMA channel 1",
        fix: ["PERINTSEL = 1;", "!INT_ENA"],
      },
    });
  });
});

describe("stale-result", () => {
  const walking = (reads, setUp = "ADCMAXCONV = 1") =>
    bench()
      .handler("SEQ1INT", "isr", `${reads}; INT_SEQ1_CLR = 1; PIEACK = 1`)
      .run(`${setUp}; ${ENABLE}; ${epwm()}; wait 78`);

  it("counts the reads of an old value, and resets beside the clearing of the flag", () => {
    // Of eight sequences, the first and the fifth fill result 0.
    walking("read 0; read 1").findsOnly("stale-result", {
      ...{ at: "read 0", count: 12, message: ["from ADCRESULT0-1", "land in ADCRESULT2-7", "stores 2 results"] },
      mended: "RST_SEQ1 = 1; AdcRegs.ADCST.bit.INT_SEQ1_CLR",
    });
    walking("read 0; read 0 // again; RST_SEQ1 = 1").isQuiet();
    walking("read 0; read 4", "ADCMAXCONV = 3").findsOnly("stale-result", { message: "ADCRESULT1-3 and 5-7" });
    walking("read 0; read 1; read 2; read 3; read 4; read 5; read 6; read 7").isQuiet();
  });

  it("resets before a software start, or else after the read", () => {
    bench()
      .loop("SOC_SEQ1 = 1; wait 2; read 0", 4)
      .findsOnly("stale-result", { count: 3, mended: "RST_SEQ1 = 1; AdcRegs.ADCTRL2.bit.SOC_SEQ1" });
    bench(`INT_SEQ1_CLR = 1; ${epwm()}`)
      .loop("wait 9; read 0", 5)
      .findsOnly("stale-result", { mended: "ADCRESULT0; AdcRegs.ADCTRL2.bit.RST_SEQ1" });
    bench().loop("SOC_SEQ2 = 1; wait 2; read 8", 4).findsOnly("stale-result", { fix: "RST_SEQ2" });
  });

  it("is seen by a reader that is too slow to see a value twice, unless it resets", () => {
    bench(`${epwm(2)}; wait 7`)
      .loop("read 0; wait 16", 3)
      .isQuiet("stale-result");
    bench(`${epwm(2)}; wait 7`)
      .loop("RST_SEQ1 = 1; read 0; wait 7.96", 4)
      .isQuiet();
  });

  it("fills the bank for the DMA if the period allows, and else says what would", () => {
    const copying = (period) => bench(`${dma(1)}; ${epwm(period)}; wait 30`);
    copying(4).findsOnly("stale-result", { mended: "MAX_CONV1 = 7", fix: "walk along" });
    // Eight conversions of n + 2 clocks and 5 more fit 3 µs, which is 75 clocks, up to n = 6.
    copying(3).findsOnly("stale-result", { fix: ["each sequence of 1", "ACQ_PS = 6 or less"] });
    bench(`ACQ_PS = 1; ${dma(1)}; ${epwm(1)}; wait 9`).findsOnly("stale-result", { fix: "ACQ_PS = 0 or less" });
    copying(0.8).findsOnly("stale-result", { fix: "!ACQ_PS" });
    bench(dma(1))
      .loop("SOC_SEQ1 = 1; wait 2", 4)
      .findsOnly("stale-result", { at: null, fix: ["RST_SEQ1", "or let the DMA"] });
  });

  it("is a DMA channel that walks by bursts of another length", () => {
    const walk = (results, words) =>
      bench(
        `ADCMAXCONV = ${results - 1}; ${dma(words)}; TRANSFER_SIZE = ${8 / words - 1}; SRC_TRANSFER_STEP = 1; ${epwm(2)}; wait 80`,
      );
    walk(1, 2).findsOnly("stale-result", {
      at: "ADCMAXCONV = 0",
      message: "copies 2 words for each request, and SEQ1 stores 1 result",
    });
    walk(2, 2).isQuiet();
    walk(2, 8).isQuiet();
  });
});

describe("unconverted-result", () => {
  const reading = (setUp, reads, times = 3) => bench(setUp).loop(`${START}; wait 8; ${reads}`, times);

  it("lengthens the sequence to the highest register", () => {
    reading("ADCMAXCONV = 1", "read 1; read 2; read 4").findsOnly("unconverted-result", {
      ...{ at: "read 2", count: 6, mended: "ADCMAXCONV.all = 4;", fix: "!SEQ_CASC" },
      message: [
        "ADCRESULT2 and 4, which nothing ever fills",
        "Only ADCRESULT0-1 are converted, with MAX_CONV1 = 1",
        "!dual",
      ],
    });
    reading("SMODE_SEL = 1", "read 5", 1).findsOnly("unconverted-result", { fix: "MAX_CONV1 = 2", why: "pairs" });
    reading("SEQ_CASC = 1", "read 8").findsOnly("unconverted-result", {
      fix: ["MAX_CONV1 = 8", "!SEQ_CASC"],
      message: "0 is",
    });
    bench("read 3").loop(`${START}; wait 2; read 0`, 3).isQuiet();
  });

  it("cascades for SEQ2's registers, unless SEQ2 runs or is meant to", () => {
    reading("", "read 8").findsOnly("unconverted-result", {
      message: "SEQ2, which never ran",
      fix: ["SEQ_CASC = 1", "MAX_CONV1 = 8"],
    });
    reading("SOC_SEQ2 = 1", "read 10").findsOnly("unconverted-result", {
      message: "!never ran",
      fix: ["!SEQ_CASC", "MAX_CONV2 = 2"],
    });
    reading("SOCBEN = 1; EPWM_SOCB_SEQ2 = 1", "read 8").findsOnly("unconverted-result", {
      message: "blocked at the ePWM counter",
    });
    reading("EPWM_SOCB_SEQ2 = 1; SOCAEN = 1", "read 8").finds("unconverted-result", { message: "!blocked" });
    bench().loop("RST_SEQ2 = 1; SOC_SEQ2 = 1; wait 2; read 0", 2).findsOnly("unconverted-result", { fix: "!MAX_CONV" });
  });

  it("lets what set-up converted be read twice, and no more", () => {
    const later = (times) =>
      reading(`ADCMAXCONV = 1; ${START}; wait 2; ADCMAXCONV = 0`, "read 0", 9).run("read 1", times);
    later(2).isQuiet();
    later(3).findsOnly("unconverted-result", { message: "only set-up filled" });
  });

  it("is in a branch that global state could open", () => {
    const [LOCAL, GLOBAL] = [true, false].map((local) => ({ kind: "unknown", local }));
    const branch = (guards, times = 2) => reading("", "read 0", times).unrun("read 3", guards);
    branch([GLOBAL]).findsOnly("unconverted-result", {
      at: "read 3",
      message: "reads ADCRESULT3, but nothing fills it.",
    });
    branch([when("GPIO4", "==", 0)])
      .unrun("read 5", [GLOBAL])
      .findsOnly("unconverted-result", { message: "fills them" });
    branch([{ kind: "any", of: [LOCAL, GLOBAL] }]).isQuiet("unconverted-result");
    branch([{ kind: "all", of: [LOCAL, GLOBAL] }]).isQuiet();
    branch([]).isQuiet();
    branch([GLOBAL], 1).isQuiet();
    branch([GLOBAL]).unrun("ADCMAXCONV = 3").isQuiet();
    branch([GLOBAL]).unrun("ADCMAXCONV = 0 // as it is").isQuiet("unconverted-result");
    bench().loop("SOC_SEQ1 = 1; wait 1", 2).unrun("read 3", [GLOBAL]).isQuiet();
  });

  it("is in a function only if something that runs calls it", () => {
    const b = reading("", "read 0").unrun("read 3", [], "get").isQuiet();
    b.routine("get").calls.push({ routine: b.main, site: 1, guards: [] });
    b.isQuiet("unconverted-result");
  });
});

describe("slots", () => {
  const twice = (setUp, reads = "") => bench(setUp).loop(`${START}; wait 9; ${reads}`, 2);
  const PAIRS = "SMODE_SEL = 1";

  it.each([
    ["ADCMAXCONV = 9", ["10 conversions", "room for 8 in dual", "overwrites ADCRESULT0-1."], "SEQ_CASC = 1"],
    ["ADCMAXCONV = 15", ["overwrites ADCRESULT0-7."], "SEQ_CASC = 1"],
    ["SOC_SEQ2 = 1; ADCMAXCONV = 9", ["MAX_CONV1 = 9"], "MAX_CONV1 = 7; // 8 results"],
    [`${PAIRS}; ADCMAXCONV = 7; CONV03 = 3`, ["8 pairs", "room for 4"], "MAX_CONV1 = 3; // 8 results"],
    [`${PAIRS}; ADCMAXCONV = 5; CONV02 = 3`, ["overwrites ADCRESULT0-3."], "MAX_CONV1 = 2; // 6 results"],
    [`${PAIRS}; ADCMAXCONV = 5; CONV03 = 3`, ["6 pairs"], "SEQ_CASC = 1"],
    [`${PAIRS}; ADCMAXCONV = 7; CONV04 = 3`, ["8 pairs"], "SEQ_CASC = 1"],
    [`${PAIRS}; ADCMAXCONV = 9`, ["10 pairs"], "MAX_CONV1 = 3;"],
    [`${PAIRS}; SEQ_CASC = 1; ADCMAXCONV = 9; CONV07 = 1`, ["room for 8 in cascaded"], "MAX_CONV1 = 7; // 16 results"],
  ])("max-conv-too-large with %s", (setUp, message, fix) => {
    twice(setUp).findsOnly("max-conv-too-large", { message, fix, count: 2 });
  });

  it("max-conv-too-large names SEQ2's own registers", () => {
    bench(`${PAIRS}; MAX_CONV2 = 4; SOC_SEQ2 = 1; wait 9`).findsOnly("max-conv-too-large", {
      message: "overwrites ADCRESULT8-9.",
    });
  });

  it("sequence-out-of-step is a full bank of several pins that begins further on", () => {
    const rotated = (setUp, n = 1) =>
      bench(`${setUp}; SOC_SEQ${n} = 1 // short; wait 2; MAX_CONV${n} = 7`).loop(`SOC_SEQ${n} = 1; wait 5`);
    rotated("CONV01 = 5").findsOnly("sequence-out-of-step", {
      ...{
        at: "MAX_CONV1 = 7",
        message: ["begins at CONV01", "So A5 is"],
        mended: "MAX_CONV1 = 7; AdcRegs.ADCTRL2.bit.RST_SEQ1",
      },
    });
    rotated("CONV09 = 5", 2).isQuiet("sequence-out-of-step");
    rotated("").isQuiet();
    twice(`${EIGHT}; CONV01 = 5`).isQuiet();
    bench("MAX_CONV2 = 7; CONV09 = 5").loop("SOC_SEQ2 = 1; wait 5", 2).isQuiet();
  });

  it("unset-slot is a state after the first that is read and was never written", () => {
    twice("ADCMAXCONV = 2; CONV01 = 4", "read 0; read 1; read 2").findsOnly("unset-slot", {
      ...{ at: "read 2", message: ["ADCRESULT2 is read", "sets CONV02.", "leaves A0"] },
    });
    twice("ADCMAXCONV = 2; CONV01 = 4", "read 1").isQuiet();
    twice("ADCMAXCONV = 2; ADCCHSELSEQ1 = 0x40", "read 2").isQuiet();
    twice("ADCMAXCONV = 2", "read 2").isQuiet();
  });

  it("unused-slot reaches as far as the last that the sequencer has", () => {
    twice("CONV01 = 4; CONV07 = 9; CONV08 = 1").findsOnly("unused-slot", {
      ...{ at: "CONV01 = 4", fix: "MAX_CONV1 = 7;" },
      message:
        "CONV01 (A4), CONV07 (B1) and CONV08 (A1) are set, but no sequence gets there: MAX_CONV1 = 0 ends each after 1 state.",
    });
    twice(`${PAIRS}; CONV04 = 1`).findsOnly("unused-slot", { fix: "has 4 states", message: "(A1) is set" });
    twice("CONV10 = 1; SOC_SEQ2 = 1").findsOnly("unused-slot", { fix: "MAX_CONV2 = 2;" });
    twice("CONV08 = 1").findsOnly("unused-slot", { message: "SEQ2 never runs", fix: "cascade" });
    twice("CONV01 = 4").unrun("MAX_CONV1 = 1").isQuiet();
  });
});

describe("inputs", () => {
  /** A0 and A1 are converted, and ADCRESULT0 is read twice. */
  function driven(signals, { reads = "read 0; read 0", sources = new Map() } = {}) {
    const inputs = new Map(Object.entries(signals).map(([pin, v]) => [Number(pin), { volts: v.call ? v : () => v }]));
    const analog = { inputs: Array.from({ length: 16 }, (_, pin) => inputs.get(pin)?.volts) };
    return bench(`ADCMAXCONV = 1; CONV01 = 1; ${START}; wait 2; ${reads}`, { inputs, sources, analog });
  }

  it.each([0, 3, 1.5])("%s V is in range", (volts) => void driven({ 0: volts }).isQuiet());

  it.each([-0.3, -0.001, 3.001, 3.6])("%s V is clipped, if it is read", (volts) => {
    driven({ 0: volts }).findsOnly("input-clipped", {
      at: "read 0",
      count: 2,
      message: `A0 was sampled at ${volts} V, `,
    });
    driven({ 0: 1, 1: volts }).isQuiet();
  });

  it.each([-0.301, 3.601])("%s V is too much, sampled or not", (volts) => {
    driven({ 0: volts }).findsOnly("input-overvoltage", { at: "read 0", time: 0, message: `A0 reaches ${volts} V.` });
    driven({ 0: 1, 5: volts }).findsOnly("input-overvoltage", { at: null, message: "A5" });
  });

  it("names only the extremes that are beyond the limits", () => {
    driven({ 0: 1, 5: (t) => (t < 0.005 ? 1 : 4) }).findsOnly("input-overvoltage", { message: "A5 reaches 4 V." });
    driven({ 0: 1, 5: (t) => (t < 0.005 ? -1 : 4) }).findsOnly("input-overvoltage", { message: "-1 V and 4 V." });
  });

  it("notes a pin with no signal, once any has one", () => {
    driven({}).isQuiet();
    driven({ 1: 1 }).findsOnly("undriven-pin", {
      count: 2,
      message: ["reads A0 in ADCRESULT0", "!never converted"],
      fix: "CONV00",
    });
    driven({ 0: 1, 9: 1 }, { reads: "read 1" }).findsOnly("undriven-pin", { message: "on B1 is never converted" });
    driven({ 1: 1 }, { sources: new Map([[0, { resistance: Infinity, capacitance: 0 }]]) }).isQuiet();
    driven({ 1: 1 }, { reads: "read 7" }).lacks("undriven-pin");
  });
});
