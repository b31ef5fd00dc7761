import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { cache, interruptProgram, lineOf } from "../../test/testing/firmware.ts";
import { streamCsv } from "../report/index.ts";
import { Simulation } from "../simulation/index.ts";
import { Debugger } from "./index.ts";

function finish(work) {
  for (;;) {
    const { done, value } = work.next();
    if (done) return value;
  }
}

function debug(source, options = {}, journalSteps = 2 ** 16) {
  const session = new Debugger({ files: { "main.c": source }, cache, duration: "2ms", ...options }, 1, journalSteps);
  const line = (text) => ({ file: "main.c", line: lineOf(source, text) });
  return {
    line,
    seek: (time, at) => finish(session.seek(time, at)),
    step: (direction) => finish(session.step(direction)),
    passes: (text) => finish(session.passes(line(text))).times,
    histories: (...names) => finish(session.histories(names)),
    registerWrite: (address, mask) => session.registerWrite(address, mask),
    snapshot: (unfolded) => session.snapshot(unfolded),
    running: () => source.split("\n")[session.snapshot().line.line - 1].trim(),
    row: (path, unfolded) => session.snapshot(unfolded).rows.find((row) => row.path === path),
  };
}

const example = (name) => readFileSync(new URL(`../../examples/${name}`, import.meta.url), "utf8");

const COUNTING = interruptProgram({
  globals: `Uint32 spins = 0;
Uint16 passes = 0;
struct { float gain; int history[3]; } pid = { 0.1f };
int twice(int x) {
int doubled;
doubled = 2 * x;
return doubled;
}`,
  handler: `code = AdcMirror.ADCRESULT0;
passes++;
pid.history[1] = twice(passes);`,
  loop: "for (;;) spins++;",
});

it.each(["motor-control.c", "dma-stream.c", "offset-trim.c"])("changes nothing of a run of %s", (name) => {
  const quiet = { step() {}, wrote() {}, held() {}, skipUntil: () => Infinity };
  const [plain, traced] = [undefined, (program) => program.traced(quiet)].map((adapt) => {
    const simulation = new Simulation({ files: { "main.c": example(name) }, cache, duration: "1ms" }, adapt);
    let csv = "";
    streamCsv(simulation.events.adc, (text) => {
      csv += text;
    });
    const { stop, interrupts, results } = simulation.run();
    return { csv, stop, interrupts, results };
  });
  expect(plain.results.length).toBeGreaterThan(0);
  expect(traced).toEqual(plain);
});

describe("a handler at 10 kHz over a busy main", () => {
  it("finds every pass of a line, a period apart", () => {
    const times = debug(COUNTING).passes("passes++");
    expect(times.length).toBe(20);
    for (let i = 1; i < times.length; i++) expect(times[i] - times[i - 1]).toBeCloseTo(1e-4, 7);
  });

  it("steps into a call and back, with locals and what each line writes", () => {
    const { passes, seek, line, step, running, row, snapshot } = debug(COUNTING);
    seek(passes("passes++")[6], line("passes++"));
    expect(row("passes")).toMatchObject({ value: "6", becomes: "7" });
    step(1);
    expect(row("pid.history[1]", ["pid", "pid.history"])).toMatchObject({ value: "12", becomes: "14" });
    step(1);
    expect([running(), snapshot().function]).toEqual(["doubled = 2 * x;", "twice"]);
    expect([row("x").value, row("doubled").value, row("doubled").becomes]).toEqual(["7", "not set", "14"]);
    step(1);
    expect(row("doubled").value).toBe("14");
    for (let i = 0; i < 4; i++) step(-1);
    expect([running(), row("passes").value, row("pid").value]).toEqual([
      "code = AdcMirror.ADCRESULT0;",
      "6",
      "{0.1, {…}}",
    ]);
  });

  it("says who wrote a variable, though the value did not change, and goes there", () => {
    const { passes, seek, line, row, running, snapshot } = debug(COUNTING);
    const times = passes("code = Adc");
    seek(times[9] + 5e-5);
    expect(running()).toBe("for (;;) spins++;");
    // A0 rests at 0.75 V, a quarter of the range.
    const { value, write } = row("code");
    expect([value, write.by]).toEqual(["1024", line("code = Adc")]);
    seek(write.time, write.by);
    expect(snapshot().time).toBe(times[9]);
    expect(row("pid.gain", ["pid"]).write).toBeUndefined();
  });

  it("says when a register's field was last written, whatever was written beside it", () => {
    const { passes, seek, registerWrite } = debug(COUNTING);
    const [times, [enabled]] = [passes("RST_SEQ1"), passes("INT_ENA_SEQ1")];
    seek(times[4] + 5e-5);
    // ADCTRL2 is at 0x7101, with RST_SEQ1 in bit 14, INT_ENA_SEQ1 in bit 11 and RST_SEQ2 in bit 6.
    expect(registerWrite(0x7101, 1 << 14)).toBeCloseTo(times[4], 6);
    expect(registerWrite(0x7101, 1 << 11)).toBeCloseTo(enabled, 6);
    expect(registerWrite(0x7101, 1 << 6)).toBeUndefined();
  });

  it("gives every value of a variable, even one that lasts for a part of a handler", () => {
    const source = interruptProgram({ globals: "int busy = 0;", handler: "busy = 1;\nDELAY_US(10);\nbusy = 0;" });
    const { time, value } = debug(source).histories("busy").get("busy");
    expect([...value]).toEqual([0, ...Array(20).fill([1, 0]).flat()]);
    expect(time[2] - time[1]).toBeCloseTo(10e-6, 6);
  });

  it("gives the same past from its journal as from a fresh replay", () => {
    const [long, short] = [2 ** 18, 2 ** 14].map((steps) => debug(COUNTING, { duration: "5ms" }, steps));
    const times = long.passes("passes++");
    for (const time of [times[45], times[3] + 3e-5, times[20] - 1e-7, 1e-6]) {
      for (const session of [long, short]) session.seek(time);
      expect(short.snapshot()).toEqual(long.snapshot());
    }
    short.seek(times[30], short.line("passes++"));
    const before = Number(short.row("spins").value);
    for (let i = 0; i < 20_002; i++) short.step(-1);
    // Each spin is a test and an increment; the handlers between take a few steps of their own.
    expect(before - Number(short.row("spins").value)).toSatisfy((spins) => spins > 9_800 && spins <= 10_000);
  });
});

it("skips a busy loop on its way to a far moment, and still has every count and pass", () => {
  const [quick, plain] = [true, false].map((shortcuts) => debug(COUNTING, { duration: "50ms", shortcuts }, 2 ** 20));
  for (const time of [0.055, 0.012]) {
    for (const session of [quick, plain]) session.seek(time);
    expect(quick.snapshot()).toEqual(plain.snapshot());
  }
  const { passes, histories } = debug(COUNTING);
  const { value } = histories("spins").get("spins");
  expect(value.every((count, i) => count === i)).toBe(true);
  expect(passes("spins++").length - value.at(-1)).toSatisfy((more) => value.length > 9000 && more <= 1 && more >= 0);
});

it("stays on a delay, and returns to it after each handler", () => {
  const source = interruptProgram({ loop: "DELAY_US(1000);\ncode = 0;\nfor (;;) {}" });
  const { passes, seek, running } = debug(source);
  const [start] = passes("DELAY_US");
  seek(start + 550e-6);
  expect(running()).toBe("DELAY_US(1000);");
  seek(start + 1550e-6);
  expect(running()).toBe("for (;;) {}");
});

it("follows what the DMA, the library and --set write", () => {
  const source = `#include "DSP28x_Project.h"
#include <string.h>
#pragma DATA_SECTION(moved, "DMARAML4")
#pragma DATA_SECTION(given, "DMARAML4")
volatile Uint16 moved[2] = { 0 }, given[2] = { 7, 8 };
int filled[3] = { 0 }, knob = 0;
void main(void) {
InitSysCtrl();
memset(filled, 5, 3);
DMAInitialize();
DMACH1AddrConfig(moved, given);
DMACH1BurstConfig(1, 1, 1);
DMACH1TransferConfig(0, 0, 0);
DMACH1WrapConfig(0xffff, 0, 0xffff, 0);
DMACH1ModeConfig(0, PERINT_ENABLE, ONESHOT_DISABLE, CONT_DISABLE, SYNC_DISABLE, SYNC_SRC, OVRFLOW_DISABLE, SIXTEEN_BIT, CHINT_END, CHINT_DISABLE);
StartDMACH1();
EALLOW;
DmaRegs.CH1.CONTROL.bit.PERINTFRC = 1;
for (;;) {}
}`;
  const { seek, row, line } = debug(source, { set: ["knob=3@20ms"] });
  seek(0.021);
  expect(row("moved")).toMatchObject({ value: "{7, 8}", write: { by: "DMA CH1" } });
  expect(row("filled")).toMatchObject({ value: "{5, 5, 5}", write: { by: line("memset") } });
  expect(row("knob")).toMatchObject({ value: "3", write: { time: expect.closeTo(0.02, 7) } });
  seek(0.019);
  expect([row("knob").value, row("moved").value]).toEqual(["0", "{7, 8}"]);
  seek(0);
  expect([row("moved").value, row("filled").value]).toEqual(["{0, 0}", "{0, 0, 0}"]);
});

it("keeps each call's locals apart in a recursion, and stops at both ends of the run", () => {
  const source = `long result = 0;
long factorial(int n) {
long below = n > 1 ? factorial(n - 1) : 1;
return n * below;
}
void main(void) {
result = factorial(4);
}`;
  const { seek, step, row, running } = debug(source);
  seek(0);
  expect([step(-1), row("result").becomes]).toEqual([false, "24"]);
  const returns = [];
  while (step(1)) if (running().startsWith("return")) returns.push(`${row("n").value} x ${row("below").value}`);
  expect(returns).toEqual(["1 x 1", "2 x 1", "3 x 2", "4 x 6"]);
});
