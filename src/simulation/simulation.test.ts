import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";

import { cache, epwmTrigger, interruptProgram, run } from "../../test/testing/firmware.ts";
import { InputError, Simulation } from "../index.ts";

/** The report and every conversion of a run that `drive` takes to its end. */
function everything(source, options, drive = (simulation) => simulation.run()) {
  const simulation = new Simulation({ files: { "main.c": source }, cache, ...options });
  const conversions = [];
  simulation.events.adc.conversion.on((conversion) => conversions.push(JSON.stringify(conversion)));
  drive(simulation);
  return { report: simulation.report(), conversions };
}

const STREAM = readFileSync(new URL("../../examples/dma-stream.c", import.meta.url), "utf8");

const DMA = `DMAInitialize();
DMACH1AddrConfig(buffer, &AdcMirror.ADCRESULT0);
DMACH1BurstConfig(3, 1, 1);
DMACH1TransferConfig(7, -3, 1);
DMACH1WrapConfig(0xFFFF, 0, 0xFFFF, 0);
DMACH1ModeConfig(DMA_SEQ1INT, PERINT_ENABLE, ONESHOT_DISABLE, CONT_ENABLE, SYNC_DISABLE, SYNC_SRC, OVRFLOW_DISABLE, SIXTEEN_BIT, CHINT_END, CHINT_DISABLE);
StartDMACH1();`;

const LOOPS = [
  "for (;;) {}",
  "for (;;) passes++;",
  'for (;;) asm(" IDLE");',
  "for (;;) { while (!ready) {} ready = 0; passes++; }",
  "for (;;) { while (AdcRegs.ADCST.bit.SEQ1_BSY == 0) {} sum += AdcMirror.ADCRESULT1; DELAY_US(7); }",
  "for (;;) { while (EPwm1Regs.TBCTR < 200) {} sum += AdcRegs.ADCRESULT0; passes++; }",
  "for (;;) { int i; for (i = 0; i < 300; i++) {} sum += AdcMirror.ADCRESULT2; }",
  "for (;;) { if (ready) { ready = 0; sum += EPwm1Regs.TBCTR; } passes += 70001; }",
  "for (;;) { EPwm1Regs.AQCSFRC.all = ready; GpioDataRegs.GPASET.bit.GPIO3 = 1; ServiceDog(); passes++; }",
];

const firmware = fc
  .record({
    ctrl1: fc.integer({ min: 0, max: 0xff }),
    adcclkps: fc.integer({ min: 0, max: 3 }),
    simultaneous: fc.boolean(),
    maxConv: fc.integer({ min: 0, max: 15 }),
    channels: fc.integer({ min: 0, max: 0xffff }),
    cycles: fc.integer({ min: 400, max: 9000 }),
    loop: fc.constantFrom(...LOOPS),
    dma: fc.boolean(),
    handled: fc.boolean(),
  })
  .map(({ ctrl1, adcclkps, simultaneous, maxConv, channels, cycles, loop, dma, handled }) =>
    interruptProgram({
      globals: '#pragma DATA_SECTION(buffer, "DMARAML4")\nvolatile Uint16 buffer[32], ready; Uint32 passes, sum;',
      handler: "code = AdcMirror.ADCRESULT0; sum += code; ready = 1;",
      setUp: `AdcRegs.ADCTRL1.all = ${ctrl1 << 4}; AdcRegs.ADCTRL3.bit.ADCCLKPS = ${adcclkps};
AdcRegs.ADCTRL3.bit.SMODE_SEL = ${Number(simultaneous)}; AdcRegs.ADCMAXCONV.all = ${maxConv};
AdcRegs.ADCCHSELSEQ1.all = ${channels}; ${dma ? DMA : ""} ${handled ? "" : "IER = 0;"}`,
      cycles,
      loop,
    }),
  );

const settings = fc.record({
  chip: fc.constantFrom("ideal", "typical"),
  impedances: fc.constantFrom({}, { A0: "22k" }),
  inputs: fc.constant({ A0: "sine(7kHz, 1V, 1.5V)", A1: "1V + noise(2mV)", B2: "triangle(3kHz, 1.6V, 1.5V)" }),
  duration: fc.constant(0.0004),
  watch: fc.constant(["passes", "sum", "buffer"]),
});

describe("the same results", () => {
  const seeded = { seed: 2833, numRuns: Number(process.env.RUNS ?? 16) };

  it("come with and without the shortcuts", () => {
    const property = fc.property(firmware, settings, (source, options) => {
      const plain = everything(source, { ...options, shortcuts: false });
      expect(plain.conversions.length).toBeGreaterThan(0);
      expect(everything(source, options)).toEqual(plain);
      expect(run(source, options)).toEqual(plain.report);
    });
    fc.assert(property, seeded);
  });

  it.each([
    ["all is well", {}, ""],
    ["the input clips now and then", { inputs: { A0: "sine(3kHz, 1.6V, 1.5V)" } }, ""],
    ["an undriven pin is read", {}, "AdcRegs.ADCCHSELSEQ2.all = 0x0100;"],
    ["the clock is too fast", {}, "EALLOW; SysCtrlRegs.HISPCP.all = 2; EDIS;"],
    ["the calibration is lost", {}, "AdcRegs.ADCREFSEL.all = 0;"],
    ["the source has an impedance", { impedances: { A0: "22k" } }, ""],
  ])("come from a stream to the DMA where %s", (_, more, setUp) => {
    const start = "AdcRegs.ADCTRL2.bit.SOC_SEQ1 = 1;";
    const source = STREAM.replace(start, setUp + start);
    const options = {
      inputs: { A0: "sine(70kHz, 1V, 1.5V)" },
      chip: "typical",
      duration: 6e-4,
      watch: ["buffers"],
      ...more,
    };
    expect(run(source, options)).toEqual(run(source, { ...options, shortcuts: false }));
  });

  it.each([0, 1, 2, 3, 4, 5])("come from a free run that outpaces its handler, and stops at phase %i", (phase) => {
    const source = interruptProgram({
      globals: "int passes = 0;",
      setUp: "AdcRegs.ADCTRL1.bit.CONT_RUN = 1;",
      handler: "code = AdcMirror.ADCRESULT0; DELAY_US(1); if (++passes == 40) PieCtrlRegs.PIEIER1.all = 0;",
    }).replace("AdcRegs.ADCTRL2.bit.RST_SEQ1 = 1;", "");
    const options = { duration: 2e-4 + (2 * phase) / 150e6 };
    const report = run(source, options);
    expect(report.findings).toMatchObject([{ code: "handler-overrun" }]);
    expect(report).toEqual(run(source, { ...options, shortcuts: false }));
  });

  it("announce most of such a stream in bulk, with every finding listening", () => {
    const files = { "main.c": STREAM };
    const simulation = new Simulation({ files, cache, inputs: { A0: "sine(70kHz, 1V, 1.5V)" }, duration: 1e-3 });
    let inBulk = 0;
    simulation.events.adc.laps.on(({ conversions }) => {
      inBulk += conversions;
    });
    expect(simulation.run().conversions / inBulk).toBeLessThan(1.3);
  });

  it("come from a run that pauses and resumes", () => {
    const property = fc.property(firmware, settings, fc.integer({ min: 3, max: 90 }), (source, options, step) => {
      const inSteps = (simulation) => {
        while (!simulation.runUntil(simulation.now + step * 1e-6)) simulation.peek(0x7119);
      };
      expect(everything(source, options, inSteps)).toEqual(everything(source, options));
    });
    fc.assert(property, { ...seeded, numRuns: seeded.numRuns / 4 });
  });

  it("come from the same seed, and others from another", () => {
    const codes = (seed) =>
      everything(epwmTrigger(), { chip: "typical", seed }).conversions.map((each) => JSON.parse(each).code);
    expect(codes(7)).toEqual(codes(7));
    expect(codes(7)).not.toEqual(codes(8));
  });
});

describe("a run", () => {
  it("lasts for its duration from the first conversion", () => {
    const { stop, firstConversion, conversions } = run(interruptProgram(), { duration: "5.05 ms" });
    expect(stop.time - firstConversion).toBeCloseTo(5.05e-3, 6);
    expect(conversions).toBe(51);
  });

  it("sets a variable at its time", () => {
    const source = interruptProgram({ globals: "volatile int go; int n;", handler: "n += go;" });
    const { firstConversion } = run(source);
    const set = [`go=1@${firstConversion + 0.00995}`];
    expect(run(source, { set, watch: ["n"], duration: 0.01505 }).variables.n).toBe(51);
  });

  it("takes an input as a function of seconds", () => {
    expect(run(interruptProgram(), { inputs: { A0: () => 0.75 } }).results[0].last).toBe(1024);
  });

  it.each([
    [{ inputs: { C3: 1 } }, /C3/],
    [{ duration: "soon" }, /soon/],
    [{ watch: ["cod"] }, /cod/],
    [{ input: {} }, /no option "input"/],
    [{ ignore: ["nothing"] }, /nothing/],
  ])("refuses %j", (options, message) => {
    expect(() => run(interruptProgram(), options)).toThrow(InputError);
    expect(() => run(interruptProgram(), options)).toThrow(message);
  });
});
