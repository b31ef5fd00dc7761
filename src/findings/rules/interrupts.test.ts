// The rules on interrupts and the DMA: each request should reach its handler or channel, in time.

import { describe, it } from "vitest";
import { ACKNOWLEDGE, bench, dma, ENABLE, epwm, less, START, timer } from "../testing/bench.ts";

const EIGHT = "ADCMAXCONV = 7";
const BODY = `read 0; ${ACKNOWLEDGE}`;
/** A sequence ends 3.4 µs into each period of 10. */
const served = (body = BODY, enable = ENABLE, periods = 6, vector = "SEQ1INT") =>
  bench()
    .handler(vector, "isr", body)
    .run(`${EIGHT}; ${enable}; ${epwm()}`)
    .loop(`wait ${10 * periods - 1}`);
const HEAD = "interrupt void isr(void) {";

describe("the ADC's interrupt is blocked", () => {
  it.each([
    ["INT_ENA", "the enable: SEQ1 sends no interrupt", "INT_ENA_SEQ1 = 1;"],
    ["PIEIER", "the PIE: PIEIER1.INTx1 is 0", "PIEIER1.bit.INTx1 = 1;"],
    ["IER", "IER: its bit for INT1 is 0", "IER |= M_INT1;"],
    ["EINT", "INTM: interrupts are masked", "EINT;"],
  ])("without %s", (missing, reason, mended) => {
    served(BODY, less(ENABLE, missing)).findsOnly("interrupt-blocked", {
      ...{ count: 6, message: ["ended 6 sequences, but isr never ran", `at ${reason}`, "!cleared it"], mended },
    });
  });

  it("by a handler that leaves the flag or the acknowledge out", () => {
    served(less(BODY, "INT_SEQ1")).findsOnly("interrupt-blocked", {
      ...{ at: HEAD, count: 5, mended: ["INT_SEQ1_CLR = 1; }"], fix: "!PIEACK" },
      message: ["ran once and", "ADCST.INT_SEQ1 is still set", "isr does not clear it", "!PIEACK"],
    });
    served(less(BODY, "PIEACK")).findsOnly("interrupt-blocked", {
      message: "not acknowledged in PIEACK.",
      mended: "PIEACK_GROUP1; }",
    });
    served("read 0").findsOnly("interrupt-blocked", {
      message: "PIEACK is not written either",
      fix: ["CLR", "PIEACK"],
    });
    served((pass) => (pass < 2 ? BODY : less(BODY, "INT_SEQ1"))).findsOnly("interrupt-blocked", {
      message: ["ran 2 times", "its last pass"],
    });
  });

  it("by another handler of its group, or one that never returns", () => {
    const beside = (body) => served().handler("TINT0", "tick", body).run(`${timer()}; wait 50`);
    beside("x()").findsOnly("interrupt-blocked", {
      at: "interrupt void tick(void) {",
      message: "PIEACK, by tick",
      mended: "x(); PieCtrl",
    });
    beside("hang").findsOnly("interrupt-blocked", {
      at: "interrupt void tick(void) {",
      message: "tick does not return",
    });
    served("hang").isQuiet();
  });

  it("by a flag from before the PIE was ready", () => {
    served(BODY, `INT_ENA_SEQ1 = 1; ${START}; wait 5; PIEIFR1 = 0; ${ENABLE}`).finds("interrupt-blocked", {
      ...{ message: "before the PIE was ready", fix: "after the PIE is set up" },
    });
    served(BODY, `ENPIE = 0; ${ENABLE}`).finds("interrupt-blocked", { message: "ENPIE is 0", mended: "ENPIE = 1" });
  });

  it("after three sequences, or after one that is long past", () => {
    const masked = (periods) => served(BODY, less(ENABLE, "EINT"), periods);
    masked(2).isQuiet();
    masked(3).isQuiet("interrupt-blocked");
    masked(1).with({ atRest: true }).isQuiet("interrupt-blocked");
    masked(1).run("SOCAEN = 0; wait 1000").isQuiet("interrupt-blocked");
    masked(6)
      .with({ stop: { reason: "estop" } })
      .isQuiet();
    masked(6).with({ inMainLoop: false }).isQuiet();
  });

  it("but not if the flag is polled, feeds the DMA, or the interrupt is not wanted", () => {
    const masked = () => served(BODY, less(ENABLE, "EINT"));
    masked().run("INT_SEQ1_CLR = 1; wait 10", 3).isQuiet();
    masked().run("INT_SEQ1_CLR = 1; wait 10", 2).isQuiet("interrupt-blocked");
    masked().run("INT_SEQ2_CLR = 1; ADCCHSELSEQ4 = 0x10; ADCCHSELSEQ4 = 0", 3).isQuiet("interrupt-blocked");
    served(BODY, `${"INT_SEQ1_CLR = 1; ".repeat(3)}${less(ENABLE, "EINT")}`).isQuiet("interrupt-blocked");
    served(BODY, dma(8)).isQuiet();
    served(BODY, less(ENABLE, "INT_ENA")).run("read 0").isQuiet();
    served(BODY, less(ENABLE, "PIEIER")).unrun("PIEIER1.INTx1 = 1").isQuiet();
    bench(`${EIGHT}; INT_ENA_SEQ1 = 1; ${epwm()}`).loop("wait 59").isQuiet();
    bench(`${EIGHT}; ${less(ENABLE, "EINT")}; ${epwm()}`)
      .loop("wait 59")
      .findsOnly("interrupt-blocked", {
        ...{ at: "INT_ENA_SEQ1 = 1", message: "the SEQ1INT handler never ran" },
      });
  });

  it.each(["INT_ENA_SEQ1 = 0", "PIEIER1.INTx1 = 0", "IER = 0"])("nor if %s ends a capture", (write) => {
    served().run(`${write}; wait 50`).isQuiet();
  });

  it("unless a write that was meant for other bits ends it", () => {
    served()
      .run("ADCTRL2 = 0x4100; wait 50")
      .findsOnly("interrupt-blocked", { at: "ADCTRL2 = 0x4100", message: "all of ADCTRL2 cleared it" });
    served()
      .run("DINT; wait 50")
      .findsOnly("interrupt-blocked", { message: ["ran 6 times", "INTM"], count: 5 });
  });

  it("nor by a flag that other code clears to begin the next capture", () => {
    const capture = (passes) => served((pass) => (pass < passes ? BODY : less(BODY, "INT_SEQ1")), ENABLE, 8);
    capture(3).unrun("INT_SEQ1_CLR = 1").isQuiet();
    capture(2).unrun("INT_SEQ1_CLR = 1").isQuiet("interrupt-blocked");
    capture(3).isQuiet("interrupt-blocked");
  });

  it("on the vector that has the handler", () => {
    served(BODY, ENABLE.replace("INTx1", "INTx6"), 6, "ADCINT").isQuiet();
    served(BODY, less(ENABLE, "PIEIER"), 6, "ADCINT").findsOnly("interrupt-blocked", { fix: "INTx6" });
    const second = (enable) =>
      bench()
        .handler("SEQ2INT", "isr", "INT_SEQ2_CLR = 1; PIEACK = 1")
        .run(`MAX_CONV2 = 7; INT_ENA_SEQ2 = 1; IER |= 1; EINT; ${enable}`)
        .loop("SOC_SEQ2 = 1; wait 5", 4);
    second("").findsOnly("interrupt-blocked", { message: "SEQ2 ended 4", fix: "INTx2" });
    second("PIEIER1.INTx2 = 1").isQuiet();
  });

  it("but not SEQ2's, where SEQ1's handler serves both", () => {
    served("INT_SEQ1_CLR = 1; PIEACK = 1", ENABLE.replace("INTx1", "INTx6"), 1, "ADCINT")
      .run("SOC_SEQ2 = 1; wait 10", 4)
      .isQuiet();
  });
});

describe("handler-overrun", () => {
  const slow = (wait, enable = ENABLE) => served(`wait ${wait}; INT_SEQ1_CLR = 1; PIEACK = 1`, enable, 12);

  it("gives the times, the misses and a prescale with a fifth to spare", () => {
    // It is entered for every other sequence.
    slow(14.96).findsOnly("handler-overrun", {
      ...{ at: HEAD, count: 5, margin: 5e-6, mended: "SOCAPRD = 2;" },
      message: ["every 10 µs", "up to 15 µs", "ran 6 times and missed 5 sequences", "!Other"],
    });
    slow(17).findsOnly("handler-overrun", { mended: "SOCAPRD = 3;" });
    slow(9).isQuiet();
  });

  it("counts every other sequence with INT_MOD", () => {
    slow(15, `${ENABLE}; INT_MOD_SEQ1 = 1`).isQuiet();
    slow(24.96, `${ENABLE}; INT_MOD_SEQ1 = 1`).findsOnly("handler-overrun", {
      message: "every 20 µs",
      mended: "SOCAPRD = 2;",
    });
  });

  it("takes two gaps, and says when others cause them", () => {
    const held = (times) => served().run("DINT; wait 30; EINT; wait 20", times);
    held(1).isQuiet();
    held(2).findsOnly("handler-overrun", { count: 4, message: "Other handlers", fix: "DINT and EINT" });
  });

  it("lengthens the window of a continuous run", () => {
    // 4 µs and a quarter, over eight conversions, is 15.6 clocks each.
    bench()
      .handler("SEQ1INT", "isr", "wait 3.96; INT_SEQ1_CLR = 1; PIEACK = 1")
      .run(`${EIGHT}; CONT_RUN = 1; ${ENABLE}; SOC_SEQ1 = 1; wait 40`)
      .findsOnly("handler-overrun", { fix: ["ACQ_PS = 14;", "!ADCCLKPS"] });
    bench()
      .handler("SEQ1INT", "isr", "wait 7.96; INT_SEQ1_CLR = 1; PIEACK = 1")
      .run(`${EIGHT}; CONT_RUN = 1; ${ENABLE}; SOC_SEQ1 = 1; wait 40`)
      .findsOnly("handler-overrun", { fix: ["ADCCLKPS = 1; // ADCCLK = 12.5 MHz", "ACQ_PS = 14;"] });
  });

  it("is not firmware that starts several sequences for one interrupt", () => {
    bench()
      .handler("SEQ1INT", "isr", ACKNOWLEDGE)
      .run(ENABLE)
      .loop(`DINT; ${START}; wait 1; ${START}; wait 1; EINT`, 5)
      .isQuiet();
  });

  it("is a hold-up when another handler masks it for a while", () => {
    const body = "PIEIER1.INTx1 = 0; wait 30; PIEIER1.INTx1 = 1; PIEACK = 1";
    served()
      .handler("TINT0", "tick", body)
      .run(`${timer(60)}; wait 170`)
      .finds("handler-overrun", { message: "Other" });
  });

  it.each(["INT_ENA_SEQ1", "PIEIER1.INTx1"])("is not a capture in blocks, with %s off in between", (enable) => {
    const again = `wait 60; INT_SEQ1_CLR = 1; ${enable} = 1`;
    served((pass) => `${BODY}; ${pass % 3 ? "" : `${enable} = 0`}`)
      .run(again, 4)
      .lacks("handler-overrun");
    served().run(`${enable} = 0; ${again}; wait 30`, 4).lacks("handler-overrun");
  });
});

describe("another handler that works with the ADC", () => {
  const FREE = `${EIGHT}; CONT_RUN = 1; SOC_SEQ1 = 1; wait 4; IER |= 1; EINT`;
  const ticking = (body, setUp = timer(), wait = 55) =>
    bench().handler("TINT0", "tick", body).run(`${FREE}; ${setUp}`).loop(`wait ${wait}`);
  const TICK = "read 0; PIEACK = 1";

  it.each([
    [timer().replace("TSS = 0", "TSS = 1"), "the timer: CPU timer 0 is stopped", "TSS = 0"],
    [less(timer(), "TIE"), "the enable: CPU timer 0 sends no", "TIE = 1"],
    [less(timer(), "PIEIER"), "the PIE: PIEIER1.INTx7", "INTx7 = 1"],
  ])("is blocked with %s", (setUp, reason, mended) => {
    ticking(TICK, setUp).findsOnly("interrupt-blocked", { message: ["tick, on TINT0", "never ran", reason], mended });
  });

  it("is overdue after three periods, once set-up is over", () => {
    const off = less(timer(), "PIEIER");
    ticking(TICK, off, 29).isQuiet();
    ticking(TICK, off, 31).isQuiet("interrupt-blocked");
    ticking(TICK, `TDDR = 1; ${off}`, 59).isQuiet();
    ticking(TICK, `TDDR = 1; ${off}`, 61).isQuiet("interrupt-blocked");
    ticking(TICK, off).with({ inMainLoop: false }).isQuiet();
    ticking(TICK, off)
      .with({ stop: { reason: "estop" } })
      .isQuiet();
    ticking(TICK, off).unrun("PIEIER1.INTx7 = 1").isQuiet();
    ticking(TICK, less(off, "TIE")).isQuiet();
  });

  it("is one that reads a result or starts a sequence, and no other", () => {
    ticking("read 0").findsOnly("interrupt-blocked", { message: "ran once", mended: "PIEACK_GROUP1; }" });
    ticking("SOC_SEQ2 = 1", less(timer(), "PIEIER")).isQuiet("interrupt-blocked");
    ticking("SOC_SEQ2 = 0; RST_SEQ2 = 1; ADCCHSELSEQ4 = 0x2000; look ADCST", less(timer(), "PIEIER")).isQuiet();
    ticking("x()").isQuiet();
  });

  it("may be switched off, but not in passing", () => {
    ticking(TICK).run("PIEIER1.INTx7 = 0; wait 40").isQuiet();
    ticking(TICK).run("DINT; wait 40").isQuiet();
    ticking(TICK)
      .run("PIEIER1 = 1; wait 40")
      .findsOnly("interrupt-blocked", { at: "PIEIER1 = 1", message: "ran 5 times" });
  });

  it.each([
    ["XINT13", "CpuTimer1", 13],
    ["TINT2", "CpuTimer2", 14],
  ])("on %s needs only its bit of IER", (vector, frame, line) => {
    const setUp = ["PRD = 1499", "TRB = 1", "TIE = 1"].map((each) => `${frame}.${each}`).join("; ");
    const b = () => bench().handler(vector, "tick", "read 0").run(`${FREE}; ${setUp}`);
    b()
      .loop("wait 55")
      .findsOnly("interrupt-blocked", { fix: `M_INT${line};` });
    b()
      .run(`${frame}.TIE = 0; IER |= ${1 << (line - 1)}`)
      .loop("wait 55")
      .findsOnly("interrupt-blocked", { fix: `${frame}Regs.TCR.bit.TIE` });
  });

  const onPwm = (body, setUp = "") =>
    bench()
      .handler("EPWM1_INT", "on_pwm", body)
      .run(
        `${FREE}; INTSEL = 1; INTPRD = 1; INTEN = 1; PIEIER3.INTx1 = 1; IER |= 4; TBPRD = 1499; HSPCLKDIV = 0; ${setUp}; CTRMODE = 0`,
      )
      .loop("wait 95");

  it("on an ePWM must clear its flag, and have an event", () => {
    onPwm("read 0; PIEACK = 4").findsOnly("interrupt-blocked", {
      message: "ETFLG.INT is still set",
      mended: "ETCLR.bit.INT = 1; }",
    });
    onPwm("read 0; ETCLR.INT = 1").findsOnly("interrupt-blocked", {
      message: "group 3 is not",
      mended: "PIEACK_GROUP3; }",
    });
    onPwm("read 0", "INTSEL = 5").findsOnly("interrupt-blocked", { at: "INTSEL = 5", message: "only counts up" });
  });

  it("on a pin is blocked only once an edge has come", () => {
    const b = bench()
      .handler("XINT1", "on_edge", "read 0")
      .run(`${FREE}; XINT1CR.ENABLE = 1`)
      .loop("wait 4000")
      .isQuiet();
    b.chip.driveGpio(0, 1);
    b.run("wait 1").chip.driveGpio(0, 0);
    b.run("wait 1").findsOnly("interrupt-blocked", { fix: "INTx4 = 1" });
  });

  it("overruns when three passes outlast the period on average", () => {
    ticking(`wait 11.96; ${TICK}`).findsOnly("handler-overrun", {
      ...{ at: "interrupt void tick(void) {", margin: 2e-6, message: "every 10 µs", fix: "period of 15 µs" },
    });
    ticking(`wait 11.96; ${TICK}`, timer(), 35).isQuiet("handler-overrun");
    ticking(`wait 11.96; ${TICK}`, timer(), 23).isQuiet();
    ticking(`wait 9.5; ${TICK}`).isQuiet();
    onPwm("ETCLR.INT = 1; wait 12; read 0; PIEACK = 4").findsOnly("handler-overrun", { mended: "INTPRD = 2" });
  });
});

describe("the time that handlers take", () => {
  const ticking = (body, wait) =>
    bench()
      .handler("TINT0", "tick", body)
      .run(`${START}; IER |= 1; EINT; ${timer(100)}`)
      .loop(`wait ${wait}`);

  it("starves main below 2 %, for more than a millisecond", () => {
    ticking("wait 98.98; PIEACK = 1", 1500).findsOnly("cpu-starved", {
      ...{ at: "interrupt void tick(void) {", margin: 1e-6, fix: "less often" },
      message: ["tick took it all", "TINT0 comes every 100 µs, and a pass takes 99 µs", "!TBPRD"],
    });
    ticking("wait 97; PIEACK = 1", 1500).isQuiet();
    ticking("wait 99; PIEACK = 1", 900).isQuiet();
  });

  it("or for most of the run, if that is over or is one pass", () => {
    const famine = (passes, wait) => ticking((pass) => `wait ${pass <= passes ? 99 : 1}; PIEACK = 1`, wait);
    famine(60, 7000).isQuiet("cpu-starved");
    famine(40, 5000).isQuiet();
    famine(60, 13000).isQuiet();
    ticking("hang", 3000).isQuiet();
    ticking("hang", 6000).findsOnly("cpu-starved", {
      message: ["tick has not returned", "!comes every"],
      margin: null,
      fix: "return",
    });
  });

  it("gives the pace of the sequencer whose handler it is", () => {
    bench()
      .handler("SEQ2INT", "isr", "INT_SEQ2_CLR = 1; wait 99; PIEACK = 1")
      .run(
        `MAX_CONV2 = 7; INT_ENA_SEQ2 = 1; PIEIER1.INTx2 = 1; IER |= 1; EINT; ${epwm(100).replace("A_SEQ1", "B_SEQ2").replaceAll("SOCA", "SOCB")}; wait 1500`,
      )
      .findsOnly("cpu-starved", { message: "SEQ2INT comes every 100 µs" });
  });

  it("names a period of 0", () => {
    bench()
      .handler("EPWM1_INT", "on_pwm", "ETCLR.INT = 1; wait 20; PIEACK = 4")
      .run(
        `${START}; INTSEL = 1; INTPRD = 1; INTEN = 1; PIEIER3.INTx1 = 1; IER |= 4; EINT; TBPRD = 0; CTRMODE = 0; wait 1200`,
      )
      .findsOnly("cpu-starved", {
        message: ["TBPRD was 0, from the write at main.c:13", "!comes every"],
        fix: "Give TBPRD",
      });
  });

  it("yields to the overrun that causes it only where main has nothing to do", () => {
    const b = ticking("wait 120; read 0; PIEACK = 1", 1500).isQuiet("handler-overrun", "cpu-starved");
    b.outline.mainIdles = true;
    b.isQuiet("handler-overrun");
  });

  it("notes a return with interrupts on, but not the kernel's", () => {
    ticking("EINT; PIEACK = 1", 250).findsOnly("nested-interrupt", { message: "tick enables", mended: "DINT; }" });
    bench()
      .handler("TINT0", "ti_sysbios_dispatch", "EINT")
      .run(`${START}; IER |= 1; EINT; ${timer()}; wait 15`)
      .isQuiet();
  });
});

describe("a DMA channel", () => {
  const copying = (setUp, periods = 4) => bench(`${EIGHT}; ${setUp}; ${epwm()}`).loop(`wait ${10 * periods - 1}`);

  it.each([
    ["PERINTSEL", "its trigger: none is selected", "PERINTSEL = 1"],
    ["PERINTE", "its trigger: the channel takes none", "PERINTE = 1"],
    ["RUN", "the channel: it is never started", "RUN = 1"],
    ["INT_ENA", "the enable: SEQ1 sends no", "INT_ENA_SEQ1 = 1"],
  ])("is blocked without %s", (missing, reason, mended) => {
    copying(less(dma(8), missing)).findsOnly("interrupt-blocked", {
      count: 4,
      message: ["DMA channel 1", reason],
      mended,
    });
  });

  it("is blocked after three sequences, unless other code could start it", () => {
    const unstarted = (periods) => copying(less(dma(8), "RUN"), periods);
    unstarted(2).isQuiet();
    unstarted(3).isQuiet("interrupt-blocked");
    unstarted(1).with({ atRest: true }).isQuiet("interrupt-blocked");
    unstarted().with({ inMainLoop: false }).isQuiet();
    unstarted().with({ stop: undefined }).isQuiet();
    unstarted().unrun("RUN = 1").isQuiet();
    unstarted().unrun("PERINTFRC = 1").isQuiet();
  });

  it("is blocked only if it copies the results of a sequencer that runs", () => {
    const unstarted = (more) => copying(`${less(dma(8), "RUN")}; ${more}`);
    unstarted("SRC_ADDR_SHADOW = 0x0B0F").isQuiet("interrupt-blocked");
    unstarted("SRC_ADDR_SHADOW = 0x0B10").isQuiet();
    unstarted("SRC_ADDR_SHADOW = 0x0AFF").isQuiet();
    unstarted("SRC_ADDR_SHADOW = 0x0B08; PERINTSEL = 0").isQuiet();
    unstarted("PERINTSEL = 2").isQuiet();
    unstarted("PERINTSEL = 11").isQuiet();
  });

  it("has a handler that counts as working with the ADC", () => {
    const ending = (source) =>
      bench()
        .handler("DINTCH1", "done", "x()")
        .run(`${EIGHT}; PIEIER7.INTx1 = 1; IER |= 0x40; EINT; ${dma(8)}; SRC_ADDR_SHADOW = ${source}; ${epwm(400)}`)
        .loop("wait 3100");
    ending("0x0B00").findsOnly("interrupt-blocked", {
      message: "DMA channel 1 sends no interrupt",
      mended: "CHINTE = 1",
    });
    ending("0xC200").isQuiet();
  });

  const WIDE = "DATASIZE = 1; SRC_BURST_STEP = 2; DST_BURST_STEP = 2";
  const FAR = "DST_ADDR_SHADOW = 0xE000; BURST_SIZE = 1";
  it.each([
    [`${FAR}; DST_BURST_STEP = 4096`, "DST_BURST_STEP = 4096, but a step is from"],
    [`${FAR}; DST_BURST_STEP = 0xEFFF`, "DST_BURST_STEP = -4097,"],
    [`${FAR}; DST_BURST_STEP = 4095`],
    [`${FAR}; DST_BURST_STEP = 0xF000`],
    ["BURST_SIZE = 0; DST_BURST_STEP = 5000"],
    [`${WIDE}; DST_BURST_STEP = 1`, "DST_BURST_STEP = 1, but it moves 32", "DST_BURST_STEP = 2;"],
    [`${WIDE}; DST_BURST_STEP = 0xFFFF`, "DST_BURST_STEP = -1,", "DST_BURST_STEP = -2;"],
    [`${WIDE}; DST_BURST_STEP = 3`, "DST_BURST_STEP = 3,", "DST_BURST_STEP = 4;"],
    [`${WIDE}; DST_TRANSFER_STEP = 1`],
    [`${WIDE}; DST_TRANSFER_STEP = 1; TRANSFER_SIZE = 1`, "DST_TRANSFER_STEP = 1,"],
    [`${WIDE}; DST_TRANSFER_STEP = 1; TRANSFER_SIZE = 1; DST_WRAP_SIZE = 0`],
    [`${WIDE}; DST_WRAP_STEP = 1; TRANSFER_SIZE = 1; DST_WRAP_SIZE = 0`, "DST_WRAP_STEP = 1,"],
    [`${WIDE}; DST_WRAP_STEP = 1; TRANSFER_SIZE = 1; DST_WRAP_SIZE = 1`],
  ])("with %s", (setUp, message, fix) => {
    const b = copying(`${dma(8)}; ${setUp}`, 1);
    if (message) b.findsOnly("dma-step", { message, ...(fix && { fix }) });
    else b.isQuiet();
  });

  it.each([
    ["DST", 0x03ff, "writes 0x03FF in M0 RAM, which", "DMARAML4"],
    ["DST", 0x0400, "in M1 RAM, where the stack", "DMARAML4"],
    ["DST", 0x0800, "outside the DMA's bus", "DMARAML4"],
    ["DST", 0x8000, "in L0 RAM", "DMARAML4"],
    ["DST", 0xbfff, "in L3 RAM", "DMARAML4"],
    ["SRC", 0x300000, "in flash", "DMARAML4"],
    ["SRC", 0x340000, "outside the DMA's bus", "DMARAML4"],
    ["SRC", 0x7107, "reads AdcRegs.ADCASEQSR", "Use an address"],
    ["SRC", 0x7108, "reads AdcRegs.ADCRESULT0", "&AdcMirror.ADCRESULT0 as"],
    ["SRC", 0x7117, "reads AdcRegs.ADCRESULT15", "&AdcMirror.ADCRESULT15 as"],
    ["SRC", 0x7118, "reads AdcRegs.ADCTRL3", "Use an address"],
    ["SRC", 0x0b10, "reads 0x0B10", "returns to AdcMirror"],
    ["SRC", 0x0c00, "reads CpuTimer0", "Use an address"],
  ])("cannot reach %s %i", (side, address, message, fix) => {
    const at = `${side}_ADDR_SHADOW = ${address}`;
    copying(`${dma(1)}; ${at}`, 2).findsOnly("dma-unreachable", { at, count: 2, message, fix });
  });

  it("loses triggers that come faster than its bursts", () => {
    const forced = (setUp) =>
      bench(
        `${START}; wait 1; ${less(dma(32), "INT_ENA")}; SRC_ADDR_SHADOW = 0xC200; ${setUp}; PERINTSEL = 11; ${timer(0.1)}; wait 0.5; TSS = 1; wait 5`,
      );
    forced("").findsOnly("dma-overflow", { at: "BURST_SIZE = 31", message: "32 words takes 129 cycles" });
    forced(WIDE).findsOnly("dma-overflow", { message: "32 words takes 65 cycles" });
  });
});
