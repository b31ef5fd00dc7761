// Why nothing converts, and why a loop does not end: a stage that is shut, or an input that the run lacks.

import { describe, expect, it } from "vitest";
import { passes, passingValue, pinAt, wordOf } from "../paths/needs.ts";
import { bench, ENABLE, epwm, INT, less, START, timer, when } from "../testing/bench.ts";
import { locate } from "../testing/statements.ts";

const NO_CONVERSION = { reason: "no-conversion" };
const idle = (script = "", given) =>
  bench(`SUSMOD = 0; ${script}`, given).loop("wait 30").with({ stop: NO_CONVERSION });
const needs = (b, flag, value, message = "waits for") =>
  b.findsOnly("waiting-for-input", { at: null, flags: [{ flag, value }], message });
const SCI = "GpioCtrl.GPAMUX2.GPIO28 = 1; Scia.SCICCR = 7; Scia.SCILBAUD = 40; Scia.SCICTL1 = 0x23";

describe("the path from an ePWM", () => {
  const blocked = (script) =>
    idle(`EPWM_SOCA_SEQ1 = 0; ${less(epwm(), "EPWM_SOCA")}; ${script}; wait 30; EPWM_SOCA_SEQ1 = 1`);

  it.each([
    ["ADCENCLK = 0", "the clock: the ADC has no clock (ADCENCLK = 0)", "ADCENCLK = 1"],
    ["EPWM1ENCLK = 0", "the ePWM clock: ePWM1 has no clock", "EPWM1ENCLK = 1"],
    ["TBCLKSYNC = 0", "all time bases are held", "TBCLKSYNC = 1"],
    ["CTRMODE = 3", "frozen", "CTRMODE = 0"],
    ["SOCASEL = 4; CTRMODE = 3", "frozen", "CTRMODE = 0"],
    ["SOCASEL = 5; CTRMODE = 3", "frozen", "CTRMODE = 2"],
    ["SOCASEL = 0", "SOCASEL = 0 selects no event", "SOCASEL = 1"],
    ["SOCASEL = 3", "SOCASEL = 3 selects no event", "SOCASEL = 1"],
    ["CMPA = 1500; SOCASEL = 4", "CMPA counting up, but that is 1500, above TBPRD = 1499", "SOCASEL = 1"],
    ["CMPB = 1500; SOCASEL = 6", "CMPB counting up, but that is 1500", "keep CMPB from 1"],
    ["CMPA = 9; SOCASEL = 5", "only counts up", "SOCASEL = 4"],
    ["CMPB = 1499; SOCASEL = 7", "only counts up", "SOCASEL = 2"],
    ["CTRMODE = 1; CMPB = 9; SOCASEL = 6", "only counts down", "SOCASEL = 7"],
    ["CTRMODE = 2; CMPA = 1499; SOCASEL = 4", "at 1499 the counter has already turned", "SOCASEL = 2"],
    ["CTRMODE = 2; SOCASEL = 5", "at 0 the counter has already turned", "SOCASEL = 1"],
    ["SOCAPRD = 0", "the prescale: ePWM1 counts no SOCA events", "SOCAPRD = 1"],
    ["SOCAEN = 0", "the enable: ePWM1's SOCA pulse is off", "SOCAEN = 1"],
  ])("is shut by %s", (script, message, fix) => {
    blocked(script).finds("never-triggered", { at: script.split("; ").at(-1), message: [message, "!dropped"], fix });
  });

  it.each([
    ["SOCASEL = 2", "EPWM_SOCA_SEQ1 = 1", "SOCA"],
    ["CMPA = 1499; SOCASEL = 4", "EPWM_SOCA_SEQ1 = 1", "SOCA"],
    ["SOCAEN = 0; SOCBSEL = 1; SOCBPRD = 1; SOCBEN = 1", "EPWM_SOCB_SEQ2 = 1", "SOCB"],
    ["SOCAEN = 0; SOCBSEL = 1; SOCBPRD = 1; SOCBEN = 1; SEQ_CASC = 1", "EPWM_SOCB_SEQ = 1", "SOCB"],
  ])("with %s ends at the ADC's own enable", (script, fix, line) => {
    idle(`${less(epwm(), "EPWM_SOCA")}; ${script}`).findsOnly("never-triggered", {
      message: `ePWM1 sends ${line}, but`,
      fix,
    });
  });

  it("is that of the line which the ADC takes, and of the module that has most of it", () => {
    const others = "SOCASEL = 1; SOCAPRD = 1; SOCAEN = 1; EPwm2.SOCBEN = 1; EPwm4.SOCBEN = 1; EPwm4.SOCBSEL = 1";
    idle(`${others}; EPWM_SOCB_SEQ2 = 1`).findsOnly("never-triggered", { message: "ePWM4's counter" });
    idle(`${others}; EPWM_SOCB_SEQ = 1`).findsOnly("never-triggered", { message: "ePWM4's counter" });
    idle("EPwm3.TBPRD = 9; EPWM_SOCA_SEQ1 = 1").findsOnly("never-triggered", { message: "ePWM3's counter" });
  });

  it("says when the write that would open it was dropped", () => {
    idle(`ADCENCLK = 0; EPWM_SOCA_SEQ1 = 1; ADCENCLK = 1; ${less(epwm(), "EPWM_SOCA")}`).finds("never-triggered", {
      ...{ at: "EPWM_SOCA_SEQ1 = 1", message: "write to it was dropped" },
    });
  });

  it.each([
    [0, "every 2.294 s", "3s"],
    [2, "every 4.587 s", "6s"],
  ])("may only be slow, in mode %i", (mode, every, wait) => {
    // 64000 ticks of 14 x 128 cycles are 764.6 ms, and the pulse is every third.
    const slow = `TBPRD = 63999; TBCTR = 1; HSPCLKDIV = 7; CLKDIV = 7; SOCASEL = 1; SOCAPRD = 3; SOCAEN = 1; EPWM_SOCA_SEQ1 = 1`;
    needs(idle(`${slow}; CTRMODE = ${mode}`), "--wait", wait, every);
  });
});

describe("with no ePWM", () => {
  it("adds a start after set-up, or mends one for the wrong sequencer", () => {
    idle("ACQ_PS = 6; CONV00 = 1").findsOnly("never-triggered", {
      at: "ACQ_PS = 6",
      mended: "CONV00 = 1; AdcRegs.ADCTRL2.bit.SOC_SEQ1 = 1;",
    });
    idle("SEQ_CASC = 1; SOC_SEQ2 = 1").findsOnly("never-triggered", {
      at: "SOC_SEQ2 = 1",
      message: "nothing in cascaded",
      mended: "!SOC_SEQ2",
    });
    idle("SEQ_CASC = 1").findsOnly("never-triggered", { message: "never set" });
    idle("SOC_SEQ2 = 0").findsOnly("never-triggered", { message: "never set" });
    idle().with({ stop: undefined }).isQuiet();
  });

  it("asks for edges on the external start pin, unless an ePWM is the choice", () => {
    const external = "GPIOXINT2SEL.GPIOSEL = 7; EXT_SOC_SEQ1 = 1";
    needs(idle(`${external}; SOCAEN = 1`), "--gpio", "7=square(10kHz,1.5V,1.5V)");
    idle(`${external}; SOCAEN = 1; EPWM_SOCA_SEQ1 = 1`).isQuiet("never-triggered");
  });

  it("blames an ESTOP0 that came first, unless the path is shut anyway", () => {
    const halted = (b) => b.with({ stop: { reason: "estop", site: b.line("ESTOP0;") } });
    halted(bench("SOC_SEQ1 = 1")).findsOnly("never-triggered", {
      at: "ESTOP0;",
      message: "it had asked for",
      fix: "while (!",
    });
    halted(bench().unrun("SOC_SEQ1 = 1")).findsOnly("never-triggered", { at: "ESTOP0;", message: "any trigger came" });
    halted(bench("EXT_SOC_SEQ1 = 1")).findsOnly("never-triggered", { message: "any trigger came" });
    halted(bench(less(epwm(), "SOCAEN"))).findsOnly("never-triggered", { message: "pulse is off" });
    halted(bench(less(epwm(), "SOCAEN")).unrun("SOCAEN = 1")).findsOnly("never-triggered", { message: "ESTOP0" });
  });

  it("says that the ADC was left alone only if main returned", () => {
    const returned = (script) => bench(script, { cold: true, mainReturned: () => true });
    returned("").isQuiet("adc-unused");
    returned("").with({ stop: undefined }).isQuiet();
    returned("ACQ_PS = 1").isQuiet("never-triggered");
  });
});

describe("a start that did not run", () => {
  const behind = (b, ...guards) => b.unrun("SOC_SEQ1 = 1", guards);

  it("needs the pin that guards it at its other level", () => {
    needs(behind(idle(), when("GPADAT.GPIO20", "==", 0)), "--gpio", "20=0@11ms", "GPIO20 to go low");
    needs(behind(idle(), when("GPADAT.GPIO1", "==", 1)), "--gpio", "1=1@11ms", "GPIO1 to go high");
    needs(behind(idle(), when("GPBDAT.GPIO49", "!=", 1)), "--gpio", "49=0@11ms");
  });

  it("needs the first part of its condition that fails", () => {
    const b = idle();
    const [ready, mode] = [b.variable("ready", 1), b.variable("mode")];
    const unknown = { kind: "unknown", local: false };
    const [open, shut] = [when(ready, "!=", 0), when(mode, ">", 2)];
    behind(
      b,
      { kind: "any", of: [when(ready, "==", 7), open] },
      { kind: "any", of: [unknown, when(ready, "==", 8)] },
      { kind: "all", of: [open, unknown, shut] },
    );
    needs(b, "--set", "mode=3@11ms", "mode to become 3");
  });

  it("follows a variable to the statement that would set it", () => {
    const setter = (value, more = {}) => {
      const b = idle();
      const go = b.variable("go");
      const guards = [when("GPADAT.GPIO20", "==", 0)];
      b.outline.accesses.push({
        kind: "write",
        address: go.address,
        mask: 0xffff,
        value,
        site: 1,
        routine: b.main,
        guards,
        ...more,
      });
      return behind(b, when(go, "==", 1));
    };
    for (const b of [setter(1), setter(undefined)]) needs(b, "--gpio", "20=0@11ms");
    for (const b of [setter(2), setter(1, { kind: "read" }), setter(1, { address: 9 }), setter(1, { mask: 0 })])
      needs(b, "--set", "go=1@11ms");
  });

  it("works out how long a count will take", () => {
    const counting = (count, operator, limit) => {
      const b = idle();
      const n = b.variable("n", count);
      b.outline.accesses.push({
        kind: "count",
        address: n.address,
        mask: 0xffff,
        site: 1,
        routine: b.main,
        guards: [],
      });
      return behind(b, when(n, operator, limit));
    };
    // 2 in 10 ms, so 1000 in 5 s.
    needs(counting(2, ">=", 1000), "--wait", "6s", "n to reach 1000; it has got to 2");
    needs(counting(9, "==", 0), "--wait", "1s");
    needs(counting(0, ">=", 1000), "--set", "n=1000@11ms");
  });

  it("needs the input that the firmware is still looking at", () => {
    const looking = (look) => behind(idle().run(look), { kind: "unknown", local: true });
    needs(looking("look GPADAT.GPIO13"), "--gpio", "13=0@11ms");
    needs(looking(`${SCI}; look Scia.SCIRXST`), "--serial", "A=TEXT");
    for (const look of ["look GPADAT", "look GPADAT.GPIO13; wait 11000", "look SEQ1_BSY"])
      needs(looking(look), "--wait", "1s", "the condition that leads to its start at main.c:3");
    behind(idle()).isQuiet("never-triggered");
  });

  it("needs more time while set-up goes on", () => {
    needs(behind(idle()).with({ inMainLoop: false }), "--wait", "1s", "its own set-up");
    needs(idle("", { busyUntil: () => 2 }).with({ inMainLoop: false }), "--wait", "3s", "a delay that ends at 2 s");
    idle("", { busyUntil: () => 0.0102 })
      .with({ inMainLoop: false })
      .isQuiet("never-triggered");
    idle("", { busyUntil: () => 2 }).isQuiet("never-triggered");
  });

  it("is beside the point when an ePWM is chosen, or when it waits for the ADC itself", () => {
    const button = when("GPADAT.GPIO20", "==", 0);
    behind(idle(less(epwm(), "SOCAPRD")), button).isQuiet("never-triggered");
    needs(behind(idle("SOCAEN = 1"), button), "--gpio", "20=0@11ms");
    needs(idle(less(epwm(), "SOCAEN")).unrun("SOCAEN = 1", [button]), "--gpio", "20=0@11ms");
    behind(idle().run("look GPADAT.GPIO13"), when("INT_SEQ1", "==", 1)).isQuiet("never-triggered");
    idle().run("look GPADAT.GPIO13").handler("SEQ1INT", "isr", "SOC_SEQ1 = 1").isQuiet("never-triggered");
  });

  it("in a handler is followed to that handler's source", () => {
    const within = (vector, setUp) => idle(`IER |= 0xFFF; EINT; ${setUp}`).handler(vector, "isr", "SOC_SEQ1 = 1");
    within("TINT0", less(timer(), "PIEIER")).findsOnly("never-triggered", {
      message: "isr never runs, because PIEIER1.INTx7 is 0",
    });
    within("TINT0", `DINT; ${timer()}`).findsOnly("never-triggered", { at: "interrupt void isr(void) {", fix: "EINT" });
    within("TINT0", "").findsOnly("never-triggered", { message: "!isr" });
    needs(within("TINT0", timer(2e6)), "--wait", "3s", "the first pass of isr, which runs every 2 s");
    needs(
      within("TINT0", less(timer(), "PIEIER")).unrun("PIEIER1.INTx7 = 1", [when("GPADAT.GPIO20", "==", 0)]),
      "--gpio",
      "20=0@11ms",
    );
    needs(
      within("XINT2", "GPIOXINT2SEL.GPIOSEL = 9; XINT2CR.ENABLE = 1; PIEIER1.INTx5 = 1"),
      "--gpio",
      "9=square(10kHz,1.5V,1.5V)",
    );
    needs(
      within("XINT3", "GPIOXINT3SEL.GPIOSEL = 9; XINT3CR.ENABLE = 1; PIEIER12.INTx1 = 1"),
      "--gpio",
      "41=square(10kHz,1.5V,1.5V)",
    );
    within("XINT3", "PIEIER12.INTx1 = 1").findsOnly("never-triggered", { message: "XINT3 is off" });
    needs(within("SCIRXINTA", `${SCI}; Scia.SCICTL2 = 2; PIEIER9.INTx1 = 1`), "--serial", "A=TEXT");
    within("SCIRXINTA", `${less(SCI, "GpioCtrl")}; Scia.SCICTL2 = 2; PIEIER9.INTx1 = 1`).findsOnly("never-triggered", {
      message: "no pin is SCIRXDA",
    });
  });

  it("in a handler that has stopped is blamed on what stopped it", () => {
    const after = (body, more = "") =>
      bench()
        .handler("TINT0", "tick", body)
        .unrun("SOC_SEQ1 = 1", [{ kind: "unknown", local: true }], "tick")
        .loop(`IER |= 1; EINT; ${timer()}; wait 15; ${more}; wait 40`);
    after("x()").findsOnly("never-triggered", {
      at: "interrupt void tick(void) {",
      message: "tick stopped running, because group 1",
    });
    after("PIEACK = 1").findsOnly("waiting-for-input", { message: "!tick" });
    after("PIEACK = 1", "DINT").findsOnly("waiting-for-input", { message: "!tick" });
  });

  it("may hang on any interrupt that waits for an input", () => {
    const b = behind(idle("IER |= 1; EINT; XINT1CR.ENABLE = 1; PIEIER1.INTx4 = 1"), { kind: "unknown", local: false });
    needs(b.handler("XINT1", "on_edge", "x()"), "--gpio", "0=square(10kHz,1.5V,1.5V)");
  });

  it("is not known in a binary, where an input that is polled stands for it", () => {
    const binary = (script) =>
      idle(`${SCI}; look Scia.SCIRXST; ${script}`, { outline: () => undefined, writersOf: () => [99] });
    needs(binary(""), "--serial", "A=TEXT");
    binary(less(epwm(), "SOCAEN")).isQuiet("never-triggered");
    idle(`${SCI}; look Scia.SCIRXST`, { outline: () => undefined }).isQuiet("never-triggered");
  });
});

describe("stuck-polling", () => {
  const converted = (script = "", given) => bench(`ADCMAXCONV = 7; SOC_SEQ1 = 1; wait 5; ${script}`, given);
  const onVariable = (b, wait, options) => b.stuck(wait, [b.variable("go")], options);

  it("takes 5 ms, or a chip at rest, and nothing still to come", () => {
    onVariable(converted(), 5001).findsOnly("stuck-polling", {
      ...{ at: "while (go) {}", message: "for go since 10.01 ms", flags: [{ flag: "--set", value: "go=VALUE@11ms" }] },
    });
    onVariable(converted(), 4999).isQuiet();
    onVariable(converted(), 1).with({ atRest: true }).isQuiet("stuck-polling");
    onVariable(converted("", { actionsPending: () => true }), 6000).isQuiet();
    onVariable(converted(), 6000)
      .with({ stop: { reason: "estop" } })
      .isQuiet();
    onVariable(converted(), 6000, { shared: true }).isQuiet();
    converted().stuck(6000, []).isQuiet();
  });

  it("names the field, and the level that would end the wait", () => {
    converted()
      .stuck(6000, ["GPBDAT.GPIO49"])
      .findsOnly("stuck-polling", { message: "GPBDAT.bit.GPIO49", fix: "--gpio 49=0@11ms" });
    converted().stuck(6000, ["GPADAT"]).findsOnly("stuck-polling", { fix: "--gpio N=LEVEL" });
    converted()
      .stuck(6000, ["GPADAT"], { until: when("GPADAT", "==", 0, { mask: 0x3000 }) })
      .findsOnly("stuck-polling", { fix: "12=0" });
    converted().stuck(6000, ["I2ca.I2CSTR"]).findsOnly("stuck-polling", { fix: "clocked and started" });
    converted().stuck(6000, ["TIF"]).isQuiet();
    converted(SCI).stuck(6000, ["Scia.SCIRXST"]).findsOnly("stuck-polling", { fix: "Supply it: --serial A=TEXT" });
  });

  it("on the ADC's status needs more than 32 sequences, or none to come", () => {
    converted().stuck(6000, ["INT_SEQ2"]).findsOnly("stuck-polling", { fix: "start a sequence before" });
    converted(epwm(100)).stuck(6000, ["INT_SEQ2"]).findsOnly("stuck-polling", { fix: "Sequences keep ending" });
    converted(epwm(200)).stuck(6000, ["INT_SEQ2"]).isQuiet();
    converted(`${epwm(100)}; wait 5; SOCAEN = 0`)
      .stuck(6000, ["INT_SEQ2"])
      .isQuiet();
    converted().stuck(6000, ["INT_SEQ2", "TIF"]).isQuiet();
    converted()
      .handler("TINT0", "tick", "SOC_SEQ1 = 1; PIEACK = 1")
      .run(`IER |= 1; EINT; ${timer(8000)}; wait 8100`)
      .stuck(6000, ["INT_SEQ2"])
      .isQuiet();
  });

  it("is not a count that only needs time", () => {
    const b = converted();
    const n = b.variable("n", 2);
    b.outline.accesses.push({ kind: "count", address: n.address, mask: 0xffff, site: 1, routine: b.main, guards: [] });
    b.stuck(6000, [n], { until: when(n, ">", 9) }).isQuiet();
  });

  it("before any conversion takes half of the run, and hides or yields to what it goes with", () => {
    const first = (wait, subject) => bench().stuck(wait, [subject]).with({ stop: NO_CONVERSION });
    first(11000, "I2ca.I2CSTR").isQuiet("stuck-polling");
    first(9000, "I2ca.I2CSTR").isQuiet("never-triggered");
    first(11000, "INT_SEQ1").isQuiet("never-triggered");
    const shared = (b) => onVariable(b, 11000, { shared: true }).with({ stop: NO_CONVERSION });
    shared(bench(ENABLE).handler("SEQ1INT", "isr", "x()")).isQuiet("never-triggered");
    needs(shared(bench()).with({ stop: { reason: "finished" } }), "--set", "go=VALUE@11ms");
  });

  it("before any conversion leaves the flag to waiting-for-input", () => {
    const b = bench().stuck(11000, ["GPADAT.GPIO12"]).with({ stop: NO_CONVERSION });
    b.finds("stuck-polling", { flags: [] }).finds("waiting-for-input", { fix: "--gpio 12=0@11ms" });
  });
});

describe("not-volatile", () => {
  function polling(change, type = INT) {
    const b = bench(`${START}; wait 1`).handler("TINT0", "tick", "x()");
    const go = b.variable("go", 0, type);
    const site = b.line("while (!go) {}");
    b.outline.polls.push({ site, routine: b.main, guards: [], tests: [when(go, "!=", 0)] });
    const access = { kind: "write", address: go.address, mask: 0xffff, site, routine: b.routine("tick"), guards: [] };
    b.outline.accesses.push({ ...access, ...change(b) });
    return b;
  }

  it("is a variable that a handler or the DMA changes, at each line that declares it", () => {
    const b = polling(() => ({}));
    b.line("extern int go;");
    b.findsOnly("not-volatile", {
      message: ["go, which tick changes", "!same"],
      mended: ["volatile int go; while", "extern volatile int go;"],
    });
    polling(() => ({ kind: "read" }))
      .run("DST_ADDR_SHADOW = 0xC000")
      .findsOnly("not-volatile", { message: "DMA channel 1" });
    polling(() => ({}), { ...INT, volatile: true }).isQuiet();
    polling(() => ({ kind: "read" })).isQuiet();
    polling(() => ({ address: 9 })).isQuiet();
    polling((each) => ({ routine: each.routine("other") })).isQuiet();
  });
});

describe("a test", () => {
  it.each([
    ["==", [false, true, false], 5],
    ["!=", [true, false, true], 6],
    ["<", [true, false, false], 4],
    ["<=", [true, true, false], 5],
    [">", [false, false, true], 6],
    [">=", [false, true, true], 5],
  ])("x %s 5", (operator, outcomes, plainest) => {
    expect([4, 5, 6].map((held) => passes({ operator, value: 5 }, held))).toEqual(outcomes);
    expect(passingValue({ operator, value: 5 })).toBe(plainest);
  });

  it("is passed by the plainest value", () => {
    const tests = [
      ["!=", 1],
      [">", 1],
      ["!=", 0, 0x30],
      ["!=", 0x30, 0x30],
      ["!=", 8, 8],
    ];
    expect(tests.map(([operator, value, mask]) => passingValue({ operator, value, mask }))).toEqual([
      0, 2, 0x10, 0x10, 0,
    ]);
  });

  it("looks at one word", () => {
    const LONG = { ...INT, bits: 32, name: "long" };
    expect([
      wordOf({ address: 8, type: LONG }),
      wordOf({ address: 8, type: LONG, mask: 0x200000 }),
      wordOf({ address: 8, type: LONG, mask: 0 }),
      wordOf({ address: 8, type: INT, bitField: { shift: 4, width: 2 } }),
    ]).toEqual([
      { address: 8, mask: 0xffff },
      { address: 9, mask: 0x20 },
      { address: 8, mask: 0 },
      { address: 8, mask: 0x30 },
    ]);
    const { address, mask } = locate("GPCDAT.GPIO87");
    expect(pinAt(address, mask)).toBe(87);
  });
});
