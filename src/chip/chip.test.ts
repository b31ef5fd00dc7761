// The chip around the ADC, driven by small programs. Figures are from SPRUFB0D and SPRUG04A.

import { describe, expect, it } from "vitest";
import { epwmTrigger, run } from "../../test/testing/firmware.ts";
import { Simulation } from "../index.ts";

const program = (body, globals = "") => `#include "DSP28x_Project.h"\n${globals}\nvoid main(void) { ${body} }`;

/** Runs a snippet, and gives the events of one channel with their times in cycles of 150 MHz. */
function heard(snippet, channel, options = {}) {
  const simulation = new Simulation({ files: { "main.c": snippet }, duration: 1e-3, wait: 0.012, ...options });
  const events = [];
  channel(simulation.events).on((event) => events.push({ ...event, cycle: Math.round(event.time * 150e6) }));
  simulation.run();
  return events;
}

const gaps = (events) => events.slice(1).map(({ cycle }, i) => cycle - events[i].cycle);
const triggers = (events) => events.adc.trigger;
const entries = (snippet, options) =>
  heard(snippet, (events) => events.cpu.handler, options).filter(({ entered }) => entered);

describe("clocks", () => {
  it.each([
    ["", 30e6, 15e6],
    ["InitSysCtrl();", 30e6, 150e6],
    ["InitSysCtrl();", 20e6, 100e6],
    ["InitPll(8, 1);", 30e6, 60e6],
  ])("%s from %d Hz gives %d Hz", (body, crystal, sysclk) => {
    expect(run(program(body), { crystal }).clocks).toMatchObject({ sysclk, hspclk: sysclk / 2 });
  });

  it("takes 131072 OSCCLK periods to lock, and InitAdc then waits 4.99973 ms", () => {
    const stopOf = (body) => run(program(`${body} ESTOP0;`)).stop.time;
    expect(Math.abs(stopOf("InitSysCtrl();") - 131072 / 30e6)).toBeLessThan(30e-6);
    expect(stopOf("InitSysCtrl(); InitAdc();") - stopOf("InitSysCtrl();")).toBeCloseTo(4.99973e-3, 6);
  });

  it("drops a protected write without EALLOW, also after a call that ends in EDIS", () => {
    expect(run(program("InitSysCtrl(); EALLOW; ServiceDog(); SysCtrlRegs.HISPCP.all = 3;")).clocks.hspclk).toBe(75e6);
  });

  it("calibrates by name and at 0x380080", () => {
    const body = `InitSysCtrl(); trims[0] = AdcRegs.ADCOFFTRIM.all; AdcRegs.ADCOFFTRIM.all = 0; ADC_cal(); trims[1] = AdcRegs.ADCOFFTRIM.all;
      AdcRegs.ADCOFFTRIM.all = 0; ((void (*)(void))0x380080)(); trims[2] = AdcRegs.ADCOFFTRIM.all;`;
    expect(
      run(program(body, "int trims[3];"), { analog: { factoryTrim: 21 }, watch: ["trims"] }).variables.trims,
    ).toEqual([21, 21, 21]);
  });
});

describe("the watchdog", () => {
  const enable = "EALLOW; SysCtrlRegs.WDCR = 0x28; EDIS;";

  it("resets the chip after 256 x 512 OSCCLK periods", () => {
    const { stop } = run(program(`${enable} for (;;);`));
    expect(stop.reason).toBe("watchdog");
    expect(stop.time).toBeCloseTo(4.369e-3, 5);
  });

  it("stays quiet while it is serviced", () => {
    expect(run(program(`${enable} for (;;) ServiceDog();`), { wait: 0.02 }).stop.reason).toBe("no-conversion");
  });

  it("can interrupt instead", () => {
    const body = `InitPieVectTable(); EALLOW; SysCtrlRegs.SCSR = 2; EDIS; ${enable} PieCtrlRegs.PIEIER1.bit.INTx8 = 1; IER = 1; EINT; for (;;);`;
    expect(run(program(body)).findings[0].message).toContain("WAKEINT");
  });
});

describe("ePWM", () => {
  const soc = (settings) =>
    `AdcRegs.ADCTRL2.bit.EPWM_SOCA_SEQ1 = 1; EPwm1Regs.ETSEL.all = 0x0900; EPwm1Regs.ETPS.bit.SOCAPRD = 1; ${settings}`;

  it.each([
    ["EPwm1Regs.TBPRD = 0xFFFF; EPwm1Regs.TBCTL.bit.CTRMODE = 0;", 131072],
    ["EPwm1Regs.TBPRD = 7500; EPwm1Regs.TBCTL.all = 2;", 15000],
    ["EPwm1Regs.TBPRD = 999; EPwm1Regs.TBCTL.all = 1;", 1000],
    ["EPwm1Regs.TBPRD = 99; EPwm1Regs.TBCTL.all = (3 << 10) | (5 << 7);", 8000],
    ["EPwm1Regs.TBPRD = 999; EPwm1Regs.ETPS.bit.SOCAPRD = 3; EPwm1Regs.TBCTL.all = 0;", 3000],
  ])("%s triggers every %i cycles", (settings, cycles) => {
    expect(new Set(gaps(heard(soc(settings), triggers, { duration: 3e-3 })))).toEqual(new Set([cycles]));
  });

  it("triggers at a compare value in either direction", () => {
    const both =
      "EPwm1Regs.CMPA.half.CMPA = 300; EPwm1Regs.ETSEL.all = 0xDC00; EPwm1Regs.ETPS.bit.SOCBPRD = 1; AdcRegs.ADCTRL2.bit.EPWM_SOCB_SEQ2 = 1;";
    expect(gaps(heard(soc(`${both} EPwm1Regs.TBPRD = 1000; EPwm1Regs.TBCTL.all = 2;`), triggers)).slice(0, 4)).toEqual([
      1400, 600, 1400, 600,
    ]);
  });

  it("holds a slave at its phase, two cycles behind the master", () => {
    const slave = `EPwm2Regs.TBPRD = 999; EPwm2Regs.TBPHS.half.TBPHS = 250; EPwm2Regs.ETSEL.all = 0x9000; EPwm2Regs.ETPS.bit.SOCBPRD = 1;
      AdcRegs.ADCTRL2.bit.EPWM_SOCB_SEQ2 = 1; EPwm2Regs.TBCTL.all = 4;`;
    const events = heard(soc(`${slave} EPwm1Regs.TBPRD = 999; EPwm1Regs.TBCTL.all = 0x10;`), triggers).slice(4);
    expect(gaps(events.slice(events.findIndex(({ source }) => source === "epwm1.soca"))).slice(0, 2)).toEqual([
      752, 248,
    ]);
  });

  it("loads a shadowed period only at count zero", () => {
    const change = "DELAY_US(2); EPwm1Regs.TBPRD = 499;";
    expect(gaps(heard(soc(`EPwm1Regs.TBPRD = 999; EPwm1Regs.TBCTL.all = 0; ${change}`), triggers)).slice(0, 3)).toEqual(
      [1000, 500, 500],
    );
  });

  const bridge = `EPwm1Regs.TBPRD = 1000; EPwm1Regs.CMPA.half.CMPA = 400; EPwm1Regs.AQCTLA.bit.CAU = AQ_SET; EPwm1Regs.AQCTLA.bit.CAD = AQ_CLEAR;
    EPwm1Regs.DBRED = 30; EPwm1Regs.DBFED = 50; EPwm1Regs.DBCTL.all = 0x0B; EPwm1Regs.TBCTL.all = 2;`;
  const outputs = (events) => events.chip.epwmOutput;

  it("drives a complementary pair with dead band", () => {
    const edges = heard(soc(bridge), outputs).slice(8);
    const cycle = edges.slice(edges.findIndex(({ output, level }) => output === "B" && level === 0)).slice(0, 5);
    expect(cycle.map(({ output, level }) => output + level)).toEqual(["B0", "A1", "A0", "B1", "B0"]);
    expect(gaps(cycle)).toEqual([30, 1170, 50, 750]);
  });

  it("holds the outputs after a one-shot trip from TZ1", () => {
    const trip = "InitTzGpio(); EALLOW; EPwm1Regs.TZSEL.bit.OSHT1 = 1; EPwm1Regs.TZCTL.bit.TZA = TZ_FORCE_LO; EDIS;";
    const edges = heard(soc(trip + bridge), outputs, { gpio: ["12=0@9.8ms", "12=1@9.9ms"] });
    expect(edges.at(-1).time).toBeCloseTo(9.8e-3, 7);
    expect(["A", "B"].map((name) => edges.findLast(({ output }) => output === name).level)).toEqual([0, "z"]);
  });
});

describe("interrupts and timers", () => {
  const install = (vector, handler) => `EALLOW; PieVectTable.${vector} = &${handler}; EDIS;`;
  const timer = (n, period) => `CpuTimer${n}Regs.PRD.all = ${period - 1}; CpuTimer${n}Regs.TCR.all = 0x4020;`;
  const ack = "PieCtrlRegs.PIEACK.all = 1;";
  const timer0 = `InitPieVectTable(); ${install("TINT0", "tick")} PieCtrlRegs.PIEIER1.bit.INTx7 = 1; IER |= 1; EINT;`;

  it("runs a timer at (PRD + 1) x (divider + 1), on time whatever main is doing", () => {
    const source = `interrupt void tick(void) { ${ack} } float x = 1; ${timer0} CpuTimer0Regs.TPR.all = 2; ${timer(0, 1000)} for (;;) x = x / 3 + 1.0L;`;
    expect(new Set(gaps(entries(source)))).toEqual(new Set([3000]));
  });

  it("gives 15001 cycles for ConfigCpuTimer(150, 100), as TI's version does", () => {
    const source = `interrupt void tick(void) { ${ack} } ${timer0} InitCpuTimers(); ConfigCpuTimer(&CpuTimer0, 150, 100); StartCpuTimer0(); for (;;);`;
    expect(gaps(entries(source))[0]).toBe(15001);
  });

  it("never interrupts a group again without PIEACK", () => {
    expect(entries(`interrupt void tick(void) {} ${timer0} ${timer(0, 1000)} for (;;);`)).toHaveLength(1);
  });

  it.each([
    ["", 0],
    ["EINT;", 3],
  ])("nests only after EINT: with '%s' a handler is interrupted %i times", (enable, times) => {
    const source = `volatile int inner, seen; interrupt void fast(void) { inner++; }
      interrupt void tick(void) { ${timer(2, 1000)} ${enable} DSP28x_usDelay(650); DINT; seen = inner; ESTOP0; }
      ${timer0} ${install("TINT2", "fast")} IER |= M_INT14; ${timer(0, 1000)} for (;;);`;
    expect(run(source, { watch: ["seen"] }).variables.seen).toBe(times);
  });

  it("restores IER and EALLOW on return", () => {
    const source = `int ier; interrupt void tick(void) { IER = 0; EDIS; ${ack} } ${timer0} ${timer(0, 1000)} EALLOW; DELAY_US(20); SysCtrlRegs.HISPCP.all = 6; ier = IER; ESTOP0;`;
    const report = run(source, { watch: ["ier"] });
    expect([report.variables.ier, report.dividers.hispcp]).toEqual([1, 6]);
  });

  it("sleeps in IDLE until an interrupt", () => {
    const source = `int n, passes; interrupt void tick(void) { if (++n == 5) ESTOP0; ${ack} } ${timer0} ${timer(0, 9000)} for (;;) { asm(" IDLE"); passes++; }`;
    expect(run(source, { watch: ["passes"] }).variables.passes).toBe(4);
  });

  it.each([
    [0, 2],
    [1, 3],
    [3, 5],
  ])("XINT1 with POLARITY = %i takes %i edges", (polarity, count) => {
    const source = `interrupt void edge(void) { ${ack} } InitPieVectTable(); ${install("XINT1", "edge")} EALLOW; GpioIntRegs.GPIOXINT1SEL.all = 5; EDIS;
      XIntruptRegs.XINT1CR.all = ${1 | (polarity << 2)}; PieCtrlRegs.PIEIER1.bit.INTx4 = 1; IER = 1; EINT; for (;;);`;
    expect(entries(source, { gpio: [1, 0, 1, 0, 1].map((level, i) => `5=${level}@${9.5 + i / 10}ms`) })).toHaveLength(
      count,
    );
  });
});

describe("pins", () => {
  const external = (pin) =>
    `EALLOW; GpioIntRegs.GPIOXINT2SEL.all = ${pin}; EDIS; AdcRegs.ADCTRL2.bit.EXT_SOC_SEQ1 = 1;`;

  it("starts the ADC on each rising edge of a signal on the XINT2 pin", () => {
    const events = heard(`${external(3)} for (;;) asm(" IDLE");`, triggers, {
      gpio: ["3=sine(10kHz, 1V, 1.5V)"],
    }).filter(({ source }) => source === "external");
    expect(events.length).toBeGreaterThan(5);
    expect(new Set(gaps(events))).toEqual(new Set([15000]));
  });

  it("does so from an ePWM output on that pin, too", () => {
    const pwm =
      "InitEPwm1Gpio(); EPwm1Regs.TBPRD = 2999; EPwm1Regs.AQCTLA.bit.ZRO = AQ_TOGGLE; EPwm1Regs.TBCTL.all = 0;";
    const edges = heard(external(0) + pwm, triggers).filter(({ source }) => source === "external");
    // The pull-up that InitEPwm1Gpio turns on makes the first edge.
    expect(new Set(gaps(edges.slice(1)))).toEqual(new Set([6000]));
  });

  it("reads pull-ups, outputs and driven inputs", () => {
    const body =
      "EALLOW; GpioCtrlRegs.GPADIR.all = 6; EDIS; GpioDataRegs.GPASET.all = 6; GpioDataRegs.GPATOGGLE.all = 2; port = GpioDataRegs.GPADAT.all;";
    expect(run(program(body, "Uint32 port;"), { gpio: ["0=1", "31=0"], watch: ["port"] }).variables.port).toBe(
      0x7ffff005,
    );
  });

  it("lets no pulse through that is shorter than six samples", () => {
    const qualified = `EALLOW; GpioCtrlRegs.GPAQSEL1.bit.GPIO3 = 2; GpioCtrlRegs.GPACTRL.bit.QUALPRD0 = 75; EDIS; ${external(3)} ${epwmTrigger().split("\n")[3]}`;
    const gpio = ["3=1@10ms", "3=0@10.004ms", "3=1@10.1ms", "3=0@10.107ms"];
    expect(heard(qualified, triggers, { gpio }).map(({ time }) => Math.floor(time * 1e4))).toEqual([101]);
  });
});

describe("stubs", () => {
  it.each([
    [
      "I2C-A",
      "I2caRegs.I2CCNT = 2; I2caRegs.I2CMDR.all = 0x2C20; while (I2caRegs.I2CMDR.bit.STP || !I2caRegs.I2CSTR.bit.RRDY || I2caRegs.I2CFFRX.bit.RXFFST != 2);",
    ],
    [
      "eCAN-B",
      "EALLOW; ECanbRegs.CANMC.all = 0x1000; while (!ECanbRegs.CANES.bit.CCE); ECanbRegs.CANMC.all = 0; while (ECanbRegs.CANES.bit.CCE);",
    ],
    ["eCAN-A", "ECanaRegs.CANTRS.all = 0x10001; while (ECanaRegs.CANTA.all != 0x10001);"],
    ["McBSP-A", "while (!McbspaRegs.SPCR2.bit.XRDY); McbspaRegs.DXR1.all = 5; while (!McbspaRegs.SPCR1.bit.RRDY);"],
    ["XINTF", "while (XintfRegs.XINTCNF2.bit.WLEVEL); *(int *)0x200000 = 3; while (*(int *)0x200000 != 3);"],
  ])("%s lets firmware go on, and is named: %s", (name, body) => {
    const report = run(program(`InitSysCtrl(); ${body}`));
    expect([report.stop.reason, report.stubs]).toEqual(["finished", [name]]);
  });
});
