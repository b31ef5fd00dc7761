import { expect, it } from "vitest";
import { cache, interruptProgram } from "../../../test/testing/firmware.ts";
import { Simulation } from "../../index.ts";

const GLOBALS = `#include <stdlib.h>
volatile Uint16 ready = 0, words[4] = { 0 };
Uint32 passes = 0, sum = 0;
void first(void), (*task)(void) = first;
void third(void) { task = first; if (ready) { ready = 0; sum = 3 * sum + EPwm1Regs.TBCTR; } }
void second(void) { task = third; }
void first(void) { task = second; }
void bump(volatile Uint16 *word) { if (*word < 300) ++*word; }
void climb(void) { if (words[1] < 300) words[1]++; }
int leftovers(void) { struct { int n; } frame; return ++frame.n; }
void await(void) { while (!ready) {} }`;
const NOTE = "if (ready) { ready = 0; sum = 3 * sum + EPwm1Regs.TBCTR";

/** Each loop also polls a register, and `polls` counts the reads that were really made. */
function outcome(loop, shortcuts, listen = () => {}) {
  const source = interruptProgram({
    globals: GLOBALS,
    handler: "code = AdcMirror.ADCRESULT0; ready = 1; sum += words[0] + words[1] + passes;",
    setUp: "CpuTimer0Regs.PRD.all = 9000; CpuTimer0Regs.TCR.bit.TRB = 1; EALLOW; GpioCtrlRegs.GPADIR.all = 8; EDIS;",
    loop: loop.replace("{", "{ if (FlashRegs.FOPT.all) ESTOP0;"),
  });
  const watch = ["passes", "sum", "words"];
  const simulation = new Simulation({ files: { "main.c": source }, cache, duration: 1e-3, watch, shortcuts });
  listen(simulation.events);
  const { chip } = simulation.live.execution;
  const read = chip.read.bind(chip);
  let polls = 0;
  chip.read = (address) => {
    if (address === 0x0a80) polls++;
    return read(address);
  };
  return { report: simulation.run(), polls };
}

function compare(loop) {
  const [plain, short] = [outcome(loop, false), outcome(loop, true)];
  expect(plain.report.stop.reason).toBe("time");
  expect(short.report).toEqual(plain.report);
  return short.polls / plain.polls;
}

it.each([
  ["finds nothing to do", `for (;;) { ${NOTE}; } }`],
  ["counts its passes", `for (;;) { passes += 70001; words[0]--; ${NOTE}; } }`],
  ["counts in one branch", "for (;;) { if (ready) passes++; else words[0]++; }"],
  ["goes round a state machine", "for (;;) { task(); }"],
  [
    "has a local that comes round",
    `{ } for (Uint16 k = 0;;) { if (FlashRegs.FOPT.all) break; k += 0x4000; ${NOTE} + k; } }`,
  ],
  ["stores through a pointer until a limit", "for (;;) { bump(&words[0]); }"],
  ["has a function that stores until a limit", "for (;;) { climb(); }"],
  ["rewrites registers", "for (;;) { EPwm1Regs.AQCSFRC.bit.CSFA = ready; GpioDataRegs.GPASET.bit.GPIO3 = 1; }"],
  ["holds a position and an external latch", "for (;;) { EQep1Regs.QPOSCNT = 0; *(Uint16 *)0x4000 = ready; }"],
  ["serves the watchdog", "EALLOW; SysCtrlRegs.WDCR = 0x28; EDIS; for (;;) { ServiceDog(); passes++; }"],
  ["counts until a timer's flag", "while (!CpuTimer0Regs.TCR.bit.TIF) { passes++; } for (;;) { sum = passes; }"],
])("skips most passes of a loop that %s, with the same results", (_, loop) => {
  expect(compare(loop)).toBeLessThan(0.2);
});

it.each([
  ["tests its count", "for (;;) { passes++; if (passes == 500) sum = EPwm1Regs.TBCTR; }"],
  [
    "tests its count through a pointer",
    "for (;;) { words[0]++; if (words[sum >> 31] == 500) passes = EPwm1Regs.TBCTR; }",
  ],
  ["counts in a local", `{ } for (Uint16 k = 0;;) { k++; ${NOTE} + k; } }`],
  ["counts in what a call leaves on the stack", "for (;;) { if (leftovers() % 100 == 0) passes = EPwm1Regs.TBCTR; }"],
  ["draws random numbers", "for (;;) { if (rand() % 64 == 0) passes = EPwm1Regs.TBCTR; }"],
  ["toggles a pin", `for (;;) { GpioDataRegs.GPATOGGLE.all = 8; ${NOTE} + GpioDataRegs.GPADAT.all; } }`],
  ["holds the ePWM's counter back", "for (;;) { if (ready) EPwm1Regs.TBCTR = 5; }"],
  ["reads a result", "for (;;) { words[0] = AdcMirror.ADCRESULT0; }"],
  ["makes a write that is dropped", "for (;;) { GpioCtrlRegs.GPADIR.all = 0; }"],
  ["overflows a field", "for (;;) { EPwm1Regs.AQCSFRC.bit.CSFA = 4; }"],
  ["waits in a function", "for (;;) { await(); passes += EPwm1Regs.TBCTR; ready = 0; }"],
])("gives the same results for a loop that %s", (_, loop) => {
  expect(compare(loop)).toBeLessThanOrEqual(1);
});

it("skips no write that someone listens to", () => {
  const writes = (shortcuts) => {
    let count = 0;
    outcome("for (;;) { EPwm1Regs.AQCSFRC.all = 5; }", shortcuts, ({ chip }) => chip.write.on(() => count++));
    return count;
  };
  expect(writes(true)).toBe(writes(false));
});
