// The rules on triggers and resets: each start should lead to one whole sequence.

import { describe, it } from "vitest";
import { ACKNOWLEDGE, bench, ENABLE, epwm, less, START, timer, us } from "../testing/bench.ts";

/** Eight conversions, which can follow each other every 3.4 µs. */
const EIGHT = "ADCMAXCONV = 7";
const socb = (count, taker = "SEQ_CASC = 1; EPWM_SOCB_SEQ = 1") =>
  `CMPA = ${count}; SOCBSEL = 4; SOCBPRD = 1; SOCBEN = 1; ${taker}`;

describe("trigger-lost", () => {
  it("gives the two times, and the prescale that fits", () => {
    bench(`${EIGHT}; ${epwm(2)}; wait 41`).findsOnly("trigger-lost", {
      // Of 21 triggers, 13 have begun by 41 µs, and none waits.
      ...{ at: "TBPRD = 299", count: 8, mended: "SOCAPRD = 2;" },
      message: ["lost 8 of 21 triggers", "ePWM1 SOCA", "every 2 µs", "8 conversions takes 3.4 µs", "!TBPRD"],
    });
    bench(`${EIGHT}; ${epwm(4)}; wait 41`).isQuiet();
  });

  it("uses the prescale up to 3", () => {
    bench(`${EIGHT}; ${epwm(1.2)}; wait 20`).findsOnly("trigger-lost", { mended: "SOCAPRD = 3;" });
  });

  it("lengthens the period by the same ratio", () => {
    // 16 conversions of 17 clocks and 5 more, at 25/24 MHz, take 266 µs. That is 39888 cycles.
    const b = bench(`SEQ_CASC = 1; ADCMAXCONV = 15; ACQ_PS = 15; ADCCLKPS = 12; ${epwm(50)}; wait 2000`);
    b.findsOnly("trigger-lost", { mended: "TBPRD = 3988" });
  });

  it("says when the ePWM has no period", () => {
    bench(`${EIGHT}; ${less(epwm(), "TBPRD")}; wait 5`).findsOnly("trigger-lost", {
      ...{ at: "ADCMAXCONV = 7", message: "TBPRD is 0", fix: "Give EPwm1Regs.TBPRD its period" },
    });
  });

  it("forgives a flurry before the period is set, but not losses that go on", () => {
    const late = (period) => bench(`${EIGHT}; ${less(epwm(), "TBPRD")}; wait 1; TBPRD = ${period}; wait 60`);
    late(1499).isQuiet();
    late(299).isQuiet("trigger-lost");
  });

  it("does not count software's starts", () =>
    void bench(`${EIGHT}`).run("SOC_SEQ1 = 1; wait 0.1", 9).run("wait 9").isQuiet());

  it("blames CONT_RUN for one or two", () => {
    bench(`${EIGHT}; CONT_RUN = 1; ${epwm(1)}; wait 2.5`).findsOnly("trigger-lost", {
      ...{ at: "CONT_RUN = 1", message: "never stops", mended: "CONT_RUN = 0" },
    });
  });

  it("names the other sequencer's work where the period is long enough", () => {
    const second = "EPwm2.TBPRD = 149; EPwm2.HSPCLKDIV = 0; EPwm2.SOCBSEL = 1; EPwm2.SOCBPRD = 1; EPwm2.SOCBEN = 1";
    bench(`${EIGHT}; ${second}; EPWM_SOCB_SEQ2 = 1; EPwm2.CTRMODE = 0; ${epwm()}; wait 38`).finds("trigger-lost", {
      ...{ at: "EPwm2.TBPRD = 149", message: ["SEQ2 lost", "ePWM2 SOCB", "converter is busy"], mended: "SOCBPRD = 2;" },
    });
  });
});

describe("seq2-starved", () => {
  // A continuous sequence of eight ends every 3.2 µs, the first at 3.42.
  const behind = (wait) => bench(`${EIGHT}; CONT_RUN = 1; SOC_SEQ1 = 1; SOC_SEQ2 = 1; wait ${wait}`);

  it("comes after eight sequences of SEQ1", () => {
    behind(24).isQuiet();
    behind(27).findsOnly("seq2-starved", {
      ...{
        at: "CONT_RUN = 1",
        time: us(0.06),
        message: ["waited 27.02 µs", "8 sequences", "continuously"],
        mended: "CONT_RUN = 0",
      },
    });
  });

  it("is over once SEQ2 has had its turn, or is reset", () => {
    behind(40).run("CONT_RUN = 0; wait 10").isQuiet();
    behind(40).run("RST_SEQ2 = 1; SOC_SEQ2 = 0").lacks("seq2-starved");
  });

  it("leaves room for both where SEQ1's triggers crowd it out, and names SEQ1's losses alone", () => {
    // 3.4 µs and 0.6 µs do not fit one period of 3 µs, and do fit two.
    const b = bench(`${EIGHT}; ${socb(100, "EPWM_SOCB_SEQ2 = 1")}; ${epwm(3)}; wait 60`);
    b.finds("seq2-starved", { at: "TBPRD = 449", message: "next trigger waiting", mended: "SOCAPRD = 2" });
    b.finds("trigger-lost", { message: "SEQ1 lost" });
    bench(`${EIGHT}; ${epwm(3)}; SOC_SEQ2 = 1; wait 60`).finds("seq2-starved", { at: "SOC_SEQ2 = 1" });
  });
});

describe("reset-with-start", () => {
  it("splits the write", () => {
    bench()
      .loop("ADCTRL2 = 0x6000; wait 2", 3)
      .findsOnly("reset-with-start", {
        ...{ at: "ADCTRL2 = 0x6000", count: 3, time: us(0), message: "RST_SEQ1 and SOC_SEQ1" },
        mended: "all = (0x6000) & ~0x2000; AdcRegs.ADCTRL2.all |= 0x2000;",
      });
    bench("ADCTRL2 = 0x0060").findsOnly("reset-with-start", { message: "RST_SEQ2 and SOC_SEQ2" });
  });

  it.each([
    "SEQ_CASC = 1; ADCTRL2 = 0x0060",
    "ADCTRL2 = 0x4020",
    "ADCENCLK = 0; ADCTRL2 = 0x6000",
    "SOC_SEQ1 = 1; SOC_SEQ1 = 1; ADCTRL2 |= 0x4000",
    "ADCCHSELSEQ1 = 0x6000",
  ])("is not in %s", (script) => void bench(`${script}; wait 5`).lacks("reset-with-start"));
});

describe("double-trigger", () => {
  const both = (times) => bench(`${EIGHT}; ${epwm()}; wait 1`).loop("SOC_SEQ1 = 1; wait 9.98", times);

  it("takes three clashes, and deletes the software start", () => {
    both(2).isQuiet();
    both(3).findsOnly("double-trigger", { count: 3 });
    both(5).findsOnly("double-trigger", {
      ...{
        at: "SOC_SEQ1 = 1",
        count: 5,
        time: us(21.16),
        mended: "!bit.SOC_SEQ1",
        fix: "ePWM1 SOCA starts it already",
      },
      message: "Both ePWM1 SOCA and software at main.c:9 start SEQ1",
    });
  });

  it("deletes it too when it comes first", () => {
    bench(`${EIGHT}; ${epwm()}; wait 9`)
      .loop("SOC_SEQ1 = 1; wait 9.98", 4)
      .findsOnly("double-trigger", {
        ...{ at: "SOC_SEQ1 = 1", message: "Both software" },
      });
  });

  it("switches the later of two pulses off", () => {
    bench(`${EIGHT}; ${socb(150)}; ${epwm()}; wait 38`).findsOnly("double-trigger", {
      ...{ at: "SOCBEN = 1", count: 4, message: "1 µs apart", mended: "SOCBEN = 0" },
    });
  });

  it("sees a second sequence that falls to the first one's reset", () => {
    const resetAfter = (wait, setUp) =>
      bench()
        .handler("SEQ1INT", "isr", `wait ${wait}; ${ACKNOWLEDGE}`)
        .run(`${EIGHT}; ${ENABLE}; ${setUp}; ${epwm()}; wait 49`);
    resetAfter(1, socb(600)).findsOnly("double-trigger", { at: "SOCBEN = 1", count: 5 });
    resetAfter(0.1, socb(600)).isQuiet();
    resetAfter(7, "x()").lacks("double-trigger");
  });

  it("is not two sequencers, nor one source that waits", () => {
    bench(`${EIGHT}; ${socb(150, "EPWM_SOCB_SEQ2 = 1")}; ${epwm()}; wait 60`).isQuiet();
    bench(EIGHT).loop("SOC_SEQ1 = 1; SOC_SEQ1 = 1; wait 9", 5).isQuiet();
  });
});

describe("free-running-trigger", () => {
  it("counts the triggers after the first, from three on", () => {
    bench(`${EIGHT}; CONT_RUN = 1; ${epwm()}; wait 35`).findsOnly("free-running-trigger", {
      ...{ at: "CONT_RUN = 1", count: 3, message: ["every 3.2 µs", "3 later triggers from ePWM1 SOCA"], fix: "!RST" },
      mended: "CONT_RUN = 0",
    });
  });

  it("adds the reset that a short sequence will need, unless there is one", () => {
    bench("CONT_RUN = 1").loop("SOC_SEQ1 = 1; wait 5", 5).findsOnly("free-running-trigger", {
      mended: "CONT_RUN = 0; AdcRegs.ADCTRL2.bit.RST_SEQ1 = 1; AdcRegs.ADCTRL2.bit.SOC_SEQ1",
    });
    bench(`CONT_RUN = 1; ${epwm()}`).loop("wait 9; read 0", 5).findsOnly("free-running-trigger", {
      mended: "ADCRESULT0; AdcRegs.ADCTRL2.bit.RST_SEQ1 = 1;",
    });
    bench("CONT_RUN = 1")
      .loop(`${START}; wait 5; SOC_SEQ1 = 1 // again; wait 5`, 4)
      .findsOnly("free-running-trigger", { fix: "!RST" });
  });

  it("lets the ADC's handler start it out of habit, but no other", () => {
    const b = bench().handler("SEQ1INT", "isr", "SOC_SEQ1 = 1; INT_SEQ1_CLR = 1; PIEACK = 1");
    b.run(`${EIGHT}; CONT_RUN = 1; ${ENABLE}; SOC_SEQ1 = 1; wait 40`).isQuiet();
    bench()
      .handler("TINT0", "tick", "SOC_SEQ1 = 1; PIEACK = 1")
      .run(`${EIGHT}; CONT_RUN = 1; IER |= 1; EINT; ${timer()}; wait 55`)
      .isQuiet("free-running-trigger");
  });
});

describe("sequence-aborted", () => {
  const cut = (times, between = "wait 1") => bench(EIGHT).loop(`SOC_SEQ1 = 1; ${between}; RST_SEQ1 = 1; wait 5`, times);

  it("takes three resets, or one after which nothing happens", () => {
    cut(2).run("SOC_SEQ1 = 1; wait 5").isQuiet();
    cut(1).isQuiet("sequence-aborted");
    cut(1).run("SOC_SEQ1 = 1; wait 1").isQuiet();
    cut(1, "wait 5").run("SOC_SEQ1 = 1; RST_SEQ1 = 1").isQuiet();
    bench()
      .handler("SEQ1INT", "isr", `SOC_SEQ1 = 1; ${ACKNOWLEDGE}`)
      .run(`${ENABLE}; SOC_SEQ1 = 1; wait 5`)
      .findsOnly("sequence-aborted", {
        mended: "{ AdcRegs.ADCTRL2.bit.RST_SEQ1 = 1; AdcRegs.ADCTRL2.bit.SOC_SEQ1 = 1; AdcRegs.ADCST",
      });
    cut(3).findsOnly("sequence-aborted", {
      ...{ at: "RST_SEQ1 = 1", count: 3, margin: 2.38e-6 },
      message: [
        "cut 3 sequences of SEQ1 short; 0 ran",
        "1.02 µs after the start by software at main.c:2",
        "takes 3.4 µs",
        "!still set",
      ],
      mended: "INT_SEQ1_CLR = 1; AdcRegs.ADCTRL2.bit.SOC_SEQ1 = 1; while (!AdcRegs.ADCST.bit.INT_SEQ1) {}",
    });
    cut(3, "wait 3.5").isQuiet();
  });

  it("says when the wait saw an old flag", () => {
    const after = (between) =>
      bench(`${EIGHT}; SOC_SEQ1 = 1 // first; wait 5`).loop(`SOC_SEQ1 = 1; ${between}; RST_SEQ1 = 1`, 3);
    after("look INT_SEQ1").findsOnly("sequence-aborted", { message: "INT_SEQ1 is still set", fix: "!while" });
    after("wait 1").findsOnly("sequence-aborted", { message: "!still set" });
    cut(3, "look INT_SEQ1; wait 1").findsOnly("sequence-aborted", { message: "!still set" });
  });

  it("waits before a reset that is not the starter's", () => {
    const IDLE = "while (AdcRegs.ADCTRL2.bit.SOC_SEQ1 || AdcRegs.ADCST.bit.SEQ1_BSY) {} AdcRegs.ADCTRL2.bit.RST_SEQ1";
    bench(`${EIGHT}; ${epwm()}; wait 1`)
      .loop("RST_SEQ1 = 1; wait 9.98", 3)
      .findsOnly("sequence-aborted", { mended: IDLE });
    bench()
      .handler("TINT0", "tick", "RST_SEQ1 = 1; PIEACK = 1")
      .run(`${EIGHT}; IER |= 1; EINT; ${timer()}; wait 9`)
      .loop("SOC_SEQ1 = 1; wait 9.98", 3)
      .findsOnly("sequence-aborted", { mended: IDLE });
  });

  it("moves the reset of a slow handler, or slows the triggers", () => {
    // The handler ends 10.5 µs after its trigger. With a quarter to spare, that needs two periods.
    bench()
      .handler("SEQ1INT", "isr", `wait 7; ${ACKNOWLEDGE}`)
      .run(`${EIGHT}; ${ENABLE}; ${epwm()}; wait 79`)
      .finds("sequence-aborted", { fix: ["Reset first thing", "SOCAPRD = 2"] });
  });

  it("is not a reset that stops a continuous run with results", () => {
    const stopped = (wait) => bench(`${EIGHT}; CONT_RUN = 1`).loop(`SOC_SEQ1 = 1; wait ${wait}; RST_SEQ1 = 1`, 4);
    stopped(5).isQuiet();
    stopped(2).isQuiet("sequence-aborted");
  });
});

describe("reset-while-running", () => {
  const reset = (setUp) => bench(`${setUp}; RST_SEQ1 = 1 // first; SOC_SEQ1 = 1; wait 90; RST_SEQ1 = 1`);

  it("needs CONT_RUN, SEQ_OVRD and a start, and waits two ADC clocks", () => {
    reset("CONT_RUN = 1; SEQ_OVRD = 1").findsOnly("reset-while-running", {
      ...{ at: "RST_SEQ1 = 1", count: 1 },
      mended:
        'CONT_RUN = 0; asm(" RPT #12 || NOP"); AdcRegs.ADCTRL2.bit.RST_SEQ1 = 1; AdcRegs.ADCTRL1.bit.CONT_RUN = 1;',
    });
    reset("CONT_RUN = 1; SEQ_OVRD = 1; ADCCLKPS = 11").findsOnly("reset-while-running", { fix: "DELAY_US(2)" });
    reset("CONT_RUN = 1").isQuiet();
    reset("SEQ_OVRD = 1").isQuiet();
  });
});

describe("triggers-stopped", () => {
  const then = (write, wait = 40, setUp = "") =>
    bench(`${EIGHT}; ${epwm()}; ${setUp}; wait 25; ${write}; wait ${wait}`);

  it("is told after three periods, and keeps the other bits", () => {
    then("ETSEL = 9", 24).isQuiet();
    then("ETSEL = 9", 26).findsOnly("triggers-stopped", {
      ...{ at: "ETSEL = 9", message: ["started 3 sequences", "write to all of ETSEL"], mended: "ETSEL.all |= 9;" },
    });
    then("ETSEL = 9").with({ stop: undefined }).isQuiet();
    then("ETSEL = 9", 1).with({ atRest: true }).isQuiet("triggers-stopped");
  });

  it.each(["SOCAEN = 0", "ETSEL = 0", "CTRMODE = 3", "ADCENCLK = 0", "ETSEL = 0x0109; SOCAEN = 0"])(
    "takes %s as meant",
    (write) => void then(write).isQuiet(),
  );

  it("blames a module reset, unless the enable is written after it", () => {
    const RESET = "RESET = 1; wait 1; ADC_cal()";
    then(RESET).findsOnly("triggers-stopped", { at: "RESET = 1", message: "module reset cleared it" });
    then(`${RESET}; EPWM_SOCA_SEQ1 = 0`).isQuiet();
    then(`${RESET}; SOCAEN = 0`).isQuiet();
    bench(`${RESET}; ${epwm()}; wait 25; ADCTRL2 = 0; wait 40`).isQuiet();
  });

  it("blames the later of the period and the compare", () => {
    const atCompare = "CMPA = 1000; SOCASEL = 4";
    then("TBPRD = 749", 40, atCompare).findsOnly("triggers-stopped", {
      ...{ at: "TBPRD = 749", message: ["1000, above TBPRD = 749", "This write to TBPRD did it"] },
      mended: "half.CMPA = 500; EPwm1Regs.TBPRD = 749",
    });
    then("CMPA = 1500", 50, atCompare).findsOnly("triggers-stopped", { at: "CMPA = 1500", mended: "SOCASEL = 1;" });
    then("CMPA = 1499", 50, atCompare).isQuiet();
  });
});

describe("unused-trigger", () => {
  const beside = (setUp) => bench(`${EIGHT}; ${setUp}`).loop("SOC_SEQ1 = 1; wait 5");

  it("names the stage that is missing, once set-up is over", () => {
    const partly = less(epwm(), "SOCAPRD");
    beside(partly).findsOnly("unused-trigger", {
      at: "SOCAEN = 1",
      message: ["ePWM1 SOCA", "the prescale"],
      mended: "SOCAPRD = 1",
    });
    beside(partly).with({ inMainLoop: false }).isQuiet();
    beside(partly).with({ stop: undefined }).isQuiet();
    beside(partly).unrun("SOCAPRD = 1").isQuiet();
    beside(`${partly}; SOCAPRD = 0`).isQuiet();
    beside("EPWM_SOCA_SEQ1 = 1").isQuiet();
    beside(epwm().replace("SOCASEL = 1", "SOCASEL = 3")).isQuiet("unused-trigger");
  });

  it("leaves a pulse to the DMA if the ADC does not listen", () => {
    const forDma = "PERINTSEL = 18";
    beside(less(epwm(), "EPWM_SOCA")).findsOnly("unused-trigger", { fix: "EPWM_SOCA_SEQ1 = 1" });
    beside(`${less(epwm(), "EPWM_SOCA")}; ${forDma}`).isQuiet();
    beside(`${less(epwm(), "SOCAPRD")}; ${forDma}`).isQuiet("unused-trigger");
  });

  it("judges each line apart", () => {
    bench(`${EIGHT}; EPwm2.SOCAEN = 1; ${less(socb(9), "SOCBPRD")}; ${epwm()}`)
      .loop("wait 5")
      .findsOnly("unused-trigger", {
        message: "ePWM1 SOCB",
      });
  });
});
