import { describe, expect, it } from "vitest";
import { Events } from "../../core/index.ts";
import { ADC_REGS } from "../../registers/index.ts";
import {
  adcRegisterAt,
  buffersOf,
  pack,
  resultAt,
  rowAt,
  TraceRecorder,
  tracedRegisters,
  unpack,
  wordAt,
  writeAt,
} from "../index.ts";

/** The trace of made-up events, each [channel, event]. Site 9 has no place, and the trims read as their address. */
function traceOf(script, limits = {}, probes = []) {
  const events = new Events();
  const place = (site) => (site === 9 ? undefined : { file: "main.c", line: site });
  const recorder = new TraceRecorder({ events, probes, peek: (address) => address, place }, limits);
  for (const [name, event] of script) ({ ...events.adc, ...events.chip, ...events.cpu })[name].emit(event);
  return recorder.finish(100);
}

const rows = (track) => Array.from(track.time, (_, row) => Object.values(track).map((column) => column[row]));
const conversion = (sampled, more = {}) => [
  "conversion",
  {
    ...{ pin: 9, register: 2, state: 1, volts: 1.5, code: 2048, delay: 0.5 },
    settings: { adcclk: 1 },
    sampled,
    stored: sampled + 4,
    ...more,
  },
];
const write = (time, address, value, more = {}) => ["write", { time, address, value, mask: 0xffff, site: 1, ...more }];

it("finds the last row at or before a time", () => {
  expect([0, 1, 2, 3, 9].map((time) => rowAt(Float64Array.of(1, 3, 3, 5), time))).toEqual([-1, 0, 0, 2, 3]);
});

describe("a trace", () => {
  it("keeps each conversion by pin and by register, in the order of their numbers", () => {
    const trace = traceOf([conversion(1), conversion(3, { pin: 0, code: 7 })]);
    expect([...trace.samples.keys()]).toEqual([0, 9]);
    expect(rows(trace.samples.get(9))).toEqual([[1, 1.5, 2048]]);
    expect(rows(trace.results.get(2))[1]).toEqual([7, 3, 7, 0, 1]);
    expect(trace).toMatchObject({ from: 0, to: 100, end: 100, conversions: 2 });
  });

  it("starts a new stretch of ADCCLK when its phase or its rate changes", () => {
    const trace = traceOf(
      [1, 3, 5.5].map((time) => conversion(time)).concat([conversion(7.5, { settings: { adcclk: 2 } })]),
    );
    expect(rows(trace.clock.get(0))).toEqual([
      [0.5, 7, 1, 1],
      [5, 9.5, 5.5, 1],
      [7, 11.5, 7.5, 0.5],
    ]);
  });

  it("gives both sample-and-holds the window of a pair", () => {
    const window = (time, open, pin, simultaneous) => ["window", { time, open, pin, state: 3, simultaneous }];
    const { windows } = traceOf([
      window(1, true, 2, true),
      window(2, false, 2, true),
      window(4, true, 9),
      window(5, false, 9),
    ]);
    expect([rows(windows.get(0)), rows(windows.get(1))]).toEqual([
      [[1, 2, 2, 3]],
      [
        [1, 2, 10, 3],
        [4, 5, 9, 3],
      ],
    ]);
  });

  it("keeps the triggers that were lost apart as well", () => {
    const trace = traceOf([
      ...["started", "pending", "lost", "reset"].map((outcome, time) => [
        "trigger",
        { time, source: "external", sequencer: 2, outcome },
      ]),
      ["ignoredTrigger", { time: 4, source: "external" }],
    ]);
    expect(rows(trace.triggers.get("external")).join(" ")).toBe("0,2,0 1,2,1 2,2,2 3,2,3 4,0,4");
    expect(rows(trace.lostTriggers.get("external"))).toEqual([[2], [3]]);
  });

  it("follows the counter, the outputs, the DMA and the reads", () => {
    const trace = traceOf([
      ["epwmCounter", { time: 1, module: 2, count: 5, step: -1, tick: 0.5 }],
      ["epwmCounter", { time: 2, module: 2, count: 3, step: 0, tick: 0 }],
      ...[1, 1, "z", 0].map((level, time) => ["epwmOutput", { time, module: 2, output: "B", level }]),
      ["dmaBurst", { time: 3, channel: 4, active: true }],
      ["resultRead", { time: 4, dmaChannel: 0, register: 6, site: 12 }],
    ]);
    const tracks = [trace.counters.get(2), trace.outputs.get("EPWM2B"), trace.dma.get(4), trace.reads.get(0)];
    expect(tracks.map((track) => rows(track).join(" "))).toEqual(["1,5,-2 2,3,0", "0,1 2,0.5 3,0", "3,1", "4,6,12"]);
    expect(trace.places.get(12).line).toBe(12);
  });

  it("shows a handler that interrupts itself as one pass, and reads the variables as each returns and at the end", () => {
    let reads = 0;
    const passes = [true, true, false, false].map((entered, time) => ["handler", { time, handler: "isr", entered }]);
    const trace = traceOf(passes, {}, [{ name: "x", read: () => ++reads }]);
    expect(rows(trace.handlers.get("isr")).join(" ")).toBe("0,1 3,0");
    expect(rows(trace.variables.get("x")).join(" ")).toBe("2,1 3,2 100,3");
  });

  it("keeps a window of the run, and one row from before it", () => {
    const script = Array.from({ length: 40 }, (_, i) => conversion(i));
    const trace = traceOf(script, { from: 10, conversions: 20 }, [{ name: "x", read: () => 1 }]);
    expect([...trace.results.get(2).time]).toEqual(Array.from({ length: 21 }, (_, i) => 9 + i));
    expect(trace).toMatchObject({ from: 10, to: 29, end: 100, conversions: 20, variables: new Map() });
  });

  it("ends early if other events fill its memory", () => {
    const script = Array.from({ length: 90 }, (_, time) => ["dmaBurst", { time, channel: 1, active: time % 2 === 0 }]);
    // One conversion's share is 40 numbers. The two trims take 4, and each row 2.
    expect(traceOf(script, { conversions: 1 }).to).toBe(17);
  });

  it("survives being packed into a page, and can hand over its memory", () => {
    const trace = traceOf([conversion(0.1), conversion(0.3)]);
    const data = {
      trace,
      bytes: Uint8Array.of(0, 200),
      odd: [Number.NaN, Number.NEGATIVE_INFINITY, null, "</script>"],
    };
    expect(pack(data)).toMatch(/^[\w+/=]+$/);
    expect(unpack(pack(data))).toEqual(data);
    expect(buffersOf(trace)).toContain(trace.results.get(2).code.buffer);
  });
});

describe("the chip at a moment of a trace", () => {
  const { ADCTRL1, ADCTRL2, ADCST, ADCASEQSR, ADCREFSEL, ADCOFFTRIM } = ADC_REGS.members;
  const lineOf = (trace, path, time) => {
    const write = writeAt(trace, path, time);
    return write && (write.place?.line ?? "outside");
  };

  it("has the bits that each register stores, and the line that last wrote each field", () => {
    const trace = traceOf([
      write(1, 0x7100, 0x808f),
      write(2, 0x7100, 0x0180, { mask: 0x0f00, site: 2 }),
      write(3, 0x7100, 0, { dropped: "no-clock" }),
      write(4, 0x711c, 0x4123, { site: 9 }),
      write(5, 0x6805, 0xabcd, { site: 3 }),
      write(6, 0x7025, 0x55),
    ]);
    expect([0, 1, 3].map((time) => adcRegisterAt(trace, ADCTRL1, time))).toEqual([0, 0x0080, 0x0180]);
    expect([adcRegisterAt(trace, ADCREFSEL, 4), wordAt(trace, 0x6805, 5)]).toEqual([0x4123, 0xabcd]);
    const paths = ["ADCTRL1.CPS", "ADCTRL1.ACQ_PS", "ADCREFSEL.REF_SEL", "ADCTRL3.SMODE_SEL"];
    expect(paths.map((path) => lineOf(trace, `AdcRegs.${path}`, 9))).toEqual([1, 2, "outside", undefined]);
    expect([4, 5].map((time) => lineOf(trace, "EPwm1Regs.TBPRD", time))).toEqual([undefined, 3]);
    expect([...tracedRegisters(trace).keys()]).toEqual(["EPwm1Regs", "AdcRegs"]);
  });

  it("takes the status registers from the ADC, and not from what was written", () => {
    const trace = traceOf([
      ["status", { time: 1, ADCTRL2: 0x2000, ADCASEQSR: 0x0301, ADCST: 0x0006 }],
      write(2, 0x7101, 0x0800),
      write(2, 0x7119, 0x0010),
    ]);
    expect([ADCTRL2, ADCASEQSR, ADCST].map((each) => adcRegisterAt(trace, each, 2))).toEqual([0x2000, 0x0301, 6]);
    const levels = ["SEQ1_BSY", "SEQ2_BSY", "INT_SEQ1", "INT_SEQ2"].map((name) => trace.flags.get(name).level[0]);
    expect(levels).toEqual([1, 0, 0, 1]);
    expect(["INT_SEQ1_CLR", "INT_SEQ1"].map((name) => lineOf(trace, `AdcRegs.ADCST.${name}`, 2))).toEqual([
      1,
      undefined,
    ]);
  });

  it("is empty after a module reset, until ADC_cal and the next conversion", () => {
    const action = (time, name, site) => ["action", { time, action: name, site }];
    const trace = traceOf([
      conversion(1),
      action(6, "seq1-reset", 3),
      action(10, "module-reset", 4),
      action(12, "calibration", 5),
      conversion(20, { code: 7 }),
    ]);
    expect(resultAt(trace, 2, 7)).toEqual({ code: 2048, pin: 9, state: 1, sampled: 1, stored: 5 });
    expect([4, 10, 24].map((time) => resultAt(trace, 2, time)?.code)).toEqual([undefined, undefined, 7]);
    expect(resultAt(trace, 3, 24)).toBeUndefined();
    expect([0, 10, 12].map((time) => adcRegisterAt(trace, ADCOFFTRIM, time))).toEqual([0x711d, 0, 0x711d]);
    expect([7, 10, 12].map((time) => lineOf(trace, "AdcRegs.ADCOFFTRIM.OFFSET_TRIM", time))).toEqual([undefined, 4, 5]);
  });
});
