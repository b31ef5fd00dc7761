// The rules on how the ADC is clocked, powered, calibrated and written to.

import { describe, expect, it } from "vitest";
import { bench, dma, START, us } from "../testing/bench.ts";
import { locate } from "../testing/statements.ts";
import { registerFindings } from "../without-run.ts";

const CONVERT = `${START}; wait 40; read 0`;

describe("the clock", () => {
  it.each([
    ["25 MHz", "HISPCP = 3"],
    ["1.17 MHz", "HISPCP = 4; ADCCLKPS = 8"],
  ])("is right at %s", (_, setUp) => void bench(`${setUp}; ${CONVERT}`).isQuiet());

  it("takes exactly 1 MHz, and names the HISPCP for exactly 25", () => {
    const codes = (sysclk) => registerFindings(new Map(), sysclk, 0).map(({ code, fix }) => [code, fix]);
    expect(codes(1e6)).toEqual([]);
    expect(codes(100e6)).toEqual([["clock-too-fast", "EALLOW; SysCtrlRegs.HISPCP.all = 2; EDIS;"]]);
  });

  it("counts the conversions that were too fast, and no others", () => {
    bench(
      `ADCMAXCONV = 2; ${CONVERT}; HISPCP = 2; ${CONVERT}; ACQ_PS = 9; ${CONVERT}; HISPCP = 3; ${CONVERT}`,
    ).findsOnly("clock-too-fast", {
      at: "HISPCP = 2",
      count: 6,
      message: ["37.5 MHz", "/ 4 (HISPCP = 2) / 1 (ADCCLKPS = 0) / 1 (CPS = 0)", "!zeroed", "!dropped"],
    });
  });

  it("counts those of a continuous run", () => {
    // One in each 10 clocks of 37.5 MHz, after the 15.5 of the first.
    bench("HISPCP = 2; CONT_RUN = 1; ADCMAXCONV = 7; SOC_SEQ1 = 1; wait 400").finds("clock-too-fast", { count: 1499 });
  });

  it("says when a write to all of ADCTRL3 zeroed the divider, and only then", () => {
    const fast = (writes) => bench(`HISPCP = 1; ${writes}; ${CONVERT}`);
    fast("ADCCLKPS = 3; ADCTRL3 = 0xE0").findsOnly("clock-too-fast", {
      message: "zeroed it",
      mended: "HISPCP.all = 3;",
    });
    fast("ADCCLKPS = 0").findsOnly("clock-too-fast", { message: "!zeroed" });
    fast("ADCTRL3 = 0xE2").findsOnly("clock-too-fast", { message: ["37.5 MHz", "!zeroed"] });
  });

  it("blames a write to HISPCP that was dropped", () => {
    bench(`HISPCP = 1; EDIS; HISPCP = 3; ${CONVERT}`).finds("clock-too-fast", {
      at: "HISPCP = 3",
      message: "dropped for want of EALLOW",
      mended: "HISPCP.all = 3; EALLOW; SysCtrlRegs.HISPCP.bit.HSPCLK = 3; EDIS;",
    });
  });

  it.each([
    [
      "HISPCP = 3; ADCCLKPS = 15",
      "ADCCLKPS = 15",
      ["ADCCLKPS = 0", "!HISPCP", "!CPS"],
      ["ADCCLKPS = 0", "!CPS", "!HSPCLK"],
    ],
    [
      "HISPCP = 7; CPS = 1; ADCCLKPS = 3",
      "ADCCLKPS = 3",
      ["HISPCP.all = 3", "ADCCLKPS = 0", "CPS = 0"],
      ["HISPCP.all = 3", "ADCCLKPS = 0", "CPS = 0"],
    ],
    [
      "DIVSEL = 0; PLLCR = 2; HISPCP = 4; CPS = 1",
      "CPS = 1",
      ["HISPCP.all = 0", "!ADCCLKPS", "CPS = 0"],
      ["!ADCCLKPS", "CPS = 0"],
    ],
    ["DIVSEL = 0; PLLCR = 1; CPS = 0; HISPCP = 7", "HISPCP = 7", ["HISPCP.all = 0", "!CPS"], ["HISPCP.all = 0"]],
  ])("is too slow with %s", (setUp, at, fix, mended) => {
    const b = bench(setUp);
    b.chip.lockPll();
    b.run(CONVERT).finds("clock-too-slow", { at, fix, mended });
  });
});

describe("power", () => {
  const cold = (script) => bench(script, { cold: true });

  it("matters only for a result that was converted and read", () => {
    cold(`read 0; ${START}; wait 5`).isQuiet();
    cold(`ADCTRL3 = 0xE0; wait 5000; ${CONVERT}`).isQuiet();
  });

  it("is switched on before the first write to the ADC, if nothing ever did", () => {
    cold(`HISPCP = 3; ACQ_PS = 8; ${CONVERT}; read 0`).findsOnly("not-powered", {
      ...{
        at: "read 0",
        count: 2,
        message: ["converter is off", "ADCBGRFDN = 0 and ADCPWDN = 0", "!later", "!reset", "!dropped"],
      },
      mended: "HISPCP.all = 3; AdcRegs.ADCTRL3.all |= 0x00E0; DELAY_US(5000); AdcRegs.ADCTRL1",
    });
  });

  it("says when it comes too late, or was dropped", () => {
    cold(`ADCPWDN = 1; ${CONVERT}; ADCBGRFDN = 1; ADCBGRFDN = 3`).findsOnly("not-powered", {
      message: ["reserved", "powered only later at main.c:6"],
    });
    cold(`ADCENCLK = 0; ADCTRL3 = 0xE0; ADCENCLK = 1; ${CONVERT}`).finds("not-powered", {
      message: ["converter is off", "write at main.c:2 that would have powered it"],
    });
  });

  it("keeps the bits in a write that cleared them in passing", () => {
    bench(`ADCTRL3 = 2; ADCCLKPS = 1; ${CONVERT}`).findsOnly("not-powered", {
      at: "ADCTRL3 = 2",
      mended: ["ADCTRL3.all = 0x00E0 | (2);", "!DELAY_US"],
    });
    bench(`ADCPWDN = 0; ${CONVERT}`).findsOnly("not-powered", {
      message: ["powered down", "!later"],
      mended: "ADCPWDN = 0; AdcRegs.ADCTRL3.all |= 0x00E0; DELAY_US(5000);",
    });
  });

  it("is lost in a module reset", () => {
    bench(`RESET = 1; wait 1; ADC_cal(); ${CONVERT}`).findsOnly("not-powered", {
      ...{ at: "RESET = 1", message: "module reset switched it off" },
      mended: "RESET = 1; DELAY_US(2); AdcRegs.ADCTRL3.all |= 0x00E0;",
    });
  });

  it("needs 5 ms from the bandgap, whatever is written later", () => {
    // The sample is 1 ms, 4 statements and 3.5 ADC clocks after the first line.
    cold(`ADCBGRFDN = 3; wait 1000; ADCPWDN = 1; ADCENCLK = 1; ${CONVERT}; ${CONVERT}`).findsOnly("power-up-delay", {
      ...{ at: "ADCBGRFDN = 3", count: 2, margin: 5e-3 - 1000.22e-6, time: us(1000.22) },
      ...{ message: ["this line powered it up", "reference needs 5 ms"], mended: "ADCBGRFDN = 3; DELAY_US(5000);" },
    });
  });

  it("needs only the core's time when the bandgap stayed on", () => {
    bench(`ADCPWDN = 0; wait 100; ADCPWDN = 1; ${CONVERT}`).findsOnly("power-up-delay", {
      ...{ at: "ADCPWDN = 1", message: "core needs" },
    });
  });

  it("needs 5 ms again after its clock was off", () => {
    bench(`ADCENCLK = 0; wait 100; ADCENCLK = 1; wait 1; TBCLKSYNC = 1; ${CONVERT}`).findsOnly("power-up-delay", {
      ...{ at: "ADCENCLK = 1", message: "its clock came back on" },
    });
  });
});

describe("the calibration", () => {
  const RESET = "RESET = 1; wait 1; ADCTRL3 = 0xE0; wait 5000";

  it("is lost in a module reset, for each conversion until ADC_cal", () => {
    bench(`${CONVERT}; ${RESET}; look ADCREFSEL; ADCMAXCONV = 2; ${CONVERT}; ADC_cal(); ${CONVERT}`).findsOnly(
      "calibration-lost",
      {
        ...{ at: "RESET = 1", count: 3, message: "module reset" },
        mended: "RESET = 1; DELAY_US(2); EALLOW; ADC_cal(); EDIS;",
      },
    );
  });

  it("is lost in a write to all of ADCREFSEL", () => {
    bench(`ADCTRL3 = 0; ADCREFSEL = 0x8000; ADCTRL3 = 0xE0; wait 5000; ${CONVERT}`).finds("calibration-lost", {
      ...{ at: "ADCREFSEL = 0x8000", message: "write to all", mended: ["REF_SEL = 2;", "!0x8000"] },
    });
  });

  it("is not saved by a read after it is lost", () => {
    bench(`${RESET}; ADCREFSEL |= 0; ${CONVERT}`).findsOnly("calibration-lost", { at: "RESET = 1" });
  });

  it.each([
    `${RESET}; ADC_cal()`,
    "ADCREFSEL |= 0",
    "REF_SEL = 0",
    "ADCENCLK = 0; ADCREFSEL = 0; ADCENCLK = 1; wait 5000",
    `look ADCREFSEL; ${RESET}; ADCREFSEL = 0`,
  ])("is kept by %s", (script) => void bench(`${script}; ${CONVERT}`).lacks("calibration-lost"));
});

describe("the reference", () => {
  const AGAIN = `ADCTRL3 = 0xE0; wait 5000; ${CONVERT}`;

  it("is chosen with the bandgap off, and leaves the range as it is", () => {
    bench(`ADCTRL3 = 0; ADC_cal(); REF_SEL = 2; ${AGAIN}; REF_SEL = 2 // again`).findsOnly("reference-range", {
      ...{ at: "REF_SEL = 2", message: "selects 1.5 V" },
    });
    bench(`ADCTRL3 = 0; REF_SEL = 2; REF_SEL = 0; ${AGAIN}`).isQuiet();
    bench(`ADCENCLK = 0; REF_SEL = 1; ADCENCLK = 1; ${AGAIN}`).lacks("reference-order");
  });

  it("must not change while it is on", () => {
    bench(`REF_SEL = 1; REF_SEL = 0; ${CONVERT}`).findsOnly("reference-order", {
      ...{ at: "REF_SEL = 1", count: 2 },
      mended: "all &= ~0x00E0; AdcRegs.ADCREFSEL.bit.REF_SEL = 1; AdcRegs.ADCTRL3.all |= 0x00E0; DELAY_US(5000);",
    });
  });

  it.each(["ADC_cal()", "RESET = 1; wait 1; ADC_cal()"])("does not outlast %s", (undoing) => {
    bench(`ADCTRL3 = 0; REF_SEL = 1; ${undoing}; ${AGAIN}`).findsOnly("reference-range", {
      message: "does not last: ADC_cal or a module reset at main.c:3",
    });
  });
});

describe("the first pair", () => {
  const pairs = (acqPs, more) => bench(`SMODE_SEL = 1; ACQ_PS = ${acqPs}; ADCMAXCONV = 1; ${more}`);

  it("is spoilt by a window of 160 ns, and not by one of 200", () => {
    pairs(3, `CONV00 = 2; read 0; ${CONVERT}; read 1; read 2`).finds("first-pair-erratum", {
      ...{ at: "ACQ_PS = 3", count: 2, message: ["160 ns", "A2 and B2", "ADCRESULT0-1"], mended: "ACQ_PS = 4;" },
      fix: "ACQ_PS = 4; // 200 ns at 25 MHz",
    });
    pairs(4, CONVERT).isQuiet();
    pairs(3, `${START}; wait 5; read 2`).isQuiet();
    bench(`ACQ_PS = 0; ${CONVERT}`).isQuiet();
  });

  it("is judged at the legal clock when the clock is too fast", () => {
    pairs(4, `HISPCP = 1; ${CONVERT}`).isQuiet("clock-too-fast");
  });

  it("blames the read where nothing set the window, or else the mode", () => {
    const cold = (more) => bench(`ADCTRL3 = 0xE0; wait 5000; SMODE_SEL = 1; ${more}`, { cold: true });
    cold(CONVERT).findsOnly("first-pair-erratum", { at: "read 0" });
    cold(`${dma(2)}; ${START}; wait 5`).findsOnly("first-pair-erratum", {
      at: "SMODE_SEL = 1",
      message: "DMA channel 1",
    });
  });

  it("may be copied by the DMA if it is converted again", () => {
    const copied = (pins, more = "") => pairs(3, `ADCCHSELSEQ1 = ${pins}; ${more}; ${dma(4)}; ${START}; wait 5`);
    copied("0x19").isQuiet();
    copied("0x21").isQuiet("first-pair-erratum");
    copied("0", "ADCMAXCONV = 0").finds("first-pair-erratum");
  });
});

describe("a dropped write", () => {
  it("for want of EALLOW gets a window, which neighbouring lines share", () => {
    bench(`EDIS; LOSPCP = 1; LSPCLK = 1; x(); XINTFENCLK = 0; ${CONVERT}; LOSPCP = 1`).findsOnly("write-ignored", {
      ...{ at: "LOSPCP = 1", count: 4, why: "ends in EDIS", margin: null },
      message: ["write of 0x0001 to SysCtrlRegs.LOSPCP is dropped", "protected", "on lines 3 and 5"],
      mended: [
        "EDIS; EALLOW; SysCtrlRegs.LOSPCP.all = 1; SysCtrlRegs.LOSPCP.bit.LSPCLK = 1; EDIS; x(); EALLOW; Sys",
        "XINTFENCLK = 0; EDIS; Adc",
      ],
    });
  });

  it("is made good only by a write of the same value to the same bits", () => {
    const later = (write) => bench(`EDIS; LOSPCP = 1; EALLOW; ${write}; ${CONVERT}`);
    later("LSPCLK = 1").isQuiet();
    later("LSPCLK = 3").findsOnly("write-ignored", { message: "!So are" });
    bench(`EDIS; LOSPCP = 2; ${CONVERT}`).isQuiet();
  });

  it("for want of a clock gets that clock, and leaves the window of EALLOW as it was", () => {
    bench(`EPWM2ENCLK = 0; wait 1; EPwm2.TBPRD = 9; ${CONVERT}`).findsOnly("write-ignored", {
      ...{
        message: "no clock",
        why: "!EDIS",
        mended: "EALLOW; SysCtrlRegs.PCLKCR1.bit.EPWM2ENCLK = 1; EDIS; EPwm2Regs",
      },
    });
    bench(`EALLOW; EPWM2ENCLK = 0; wait 1; EPwm2.TZSEL = 1; EDIS; ${CONVERT}`).findsOnly("write-ignored", {
      mended: "EPWM2ENCLK = 1; EPwm2Regs.TZSEL",
    });
  });

  it("in a module reset gets a delay after that reset", () => {
    const b = bench(
      "ADCCLKPS = 10; RESET = 1; wait 5; ADCCLKPS = 10; SUSMOD = 0; RESET = 1 // again; CONV00 = 3; wait 5",
    );
    // Two clocks of 1.25 MHz, less the statement in between.
    b.with({ stop: undefined }).findsOnly("write-ignored", {
      ...{ at: "CONV00 = 3", message: "still in the reset", margin: 1.58e-6, mended: "// again DELAY_US(2);" },
    });
  });
});

describe("a value too wide for its field", () => {
  function overflow(b, name, literal, value = Number(literal)) {
    const { c, address, lsb, width = 16 } = locate(name);
    const site = b.line(`${c} = ${literal};`);
    b.events.cpu.fieldOverflow.emit({ time: us(0), address, lsb, width, value, site });
    return b;
  }
  const paused = (script) => bench(script).with({ stop: undefined });

  it.each([
    ["ACQ_PS", "16", { message: "which hold 0 to 15. Cut down to them, it is 0.", mended: "ACQ_PS = 15;" }],
    ["ACQ_PS", "37", { message: "it is 5", fix: "Keep it from 0 to 15. ACQ_PS: ", mended: undefined }],
    ["ACQ_PS", "0xFF", { fix: "= 15; // what it holds already" }],
    ["ACQ_PS", "0x2F", { fix: "Keep it" }],
    ["ACQ_PS", "LONGEST", { fix: "Keep it" }, 255],
    ["HSPCLKDIV", "10", { fix: ["= 5; // the code that divides by 10", "// or 2: binary 10"] }],
    ["CPS", "2", { fix: ["= 1; // the code that divides by 2", "!or"] }],
    ["OFFSET_TRIM", "300", { message: "-256 to 255. Cut down to them, it is -212", fix: ["to 255.", "!OFFSET_TRIM"] }],
    ["OFFSET_TRIM", "0xFEFF", { message: "it is 255" }],
    ["OFFSET_TRIM", "0x10000", { message: "it is 0" }],
    ["TBPRD", "149999", { fix: ["TBPRD = 37499;", "CLKDIV = 2;", "ticks of 8 cycles", "by 4 too"] }],
    ["TBPRD", "131071", { fix: ["TBPRD = 65535;", "CLKDIV = 1;"] }],
    ["TBPRD", "8388607", { fix: ["TBPRD = 65535;", "CLKDIV = 7;"] }],
    ["TBPRD", "8388608", { fix: "Keep it from 0 to 65535" }],
    ["TBPRD", "-1", { fix: "Keep it" }],
  ])("%s = %s", (name, literal, expected, value) => {
    overflow(paused(), name, literal, value).findsOnly("field-overflow", expected);
  });

  it.each([
    ["OFFSET_TRIM", "0xFF00"],
    ["OFFSET_TRIM", "0xFFFF"],
    ["TDDR", "256"],
  ])("is no matter in %s = %s", (name, literal) => void overflow(paused(), name, literal).isQuiet());

  it("is one finding for a slip that is copied from module to module", () => {
    const b = paused();
    for (const module of [1, 2, 3]) overflow(b, `EPwm${module}.TZA`, "10");
    b.findsOnly("field-overflow", {
      ...{
        count: 3,
        message: "The same happens at main.c:2 and main.c:3.",
        mended: ["EPwm3Regs.TZCTL.bit.TZA = 2", "!10"],
      },
    });
  });

  it("is seen in a divider that is written whole", () => {
    paused("HISPCP = 8; HISPCP = 8").findsOnly("field-overflow", {
      count: 2,
      mended: "HISPCP.all = 4;",
      message: "!same",
    });
    paused("PLLCR = 16").finds("field-overflow", { message: "4 bits" });
    paused("HISPCP = 7; LOSPCP = 7; PCLKCR1 = 0xFF3F").isQuiet();
  });
});

describe("register values alone", () => {
  const found = (registers, hispcp = 3) => registerFindings(new Map(Object.entries(registers)), 150e6, hispcp);

  it.each([
    [{}, []],
    [{ ADCTRL3: 0xe0, ADCTRL2: 0x4020 }, []],
    [{ ADCTRL3: 0xc0 }, ["not-powered"]],
    [{ ADCTRL3: 0xe1, ADCREFSEL: 0x4000 }, ["first-pair-erratum", "reference-range"]],
    [{ ADCTRL2: 0x6000 }, ["reset-with-start"]],
    [{ ADCTRL2: 0x0060 }, ["reset-with-start"]],
  ])("%j", (registers, codes) => expect(found(registers).map(({ code }) => code)).toEqual(codes));

  it("says which values it assumed", () => {
    expect(found({ ADCTRL1: 0 }, 1)[0].message).toMatch(/reset value of HISPCP and ADCTRL3\.$/);
    expect(found({ HISPCP: 1, ADCTRL1: 0, ADCTRL3: 0xe0 }, 1)[0].message).not.toContain("reset value");
  });
});
