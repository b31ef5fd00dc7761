// What travels between the peripherals and the pins, and over a wire from pin to pin.

import { describe, expect, it } from "vitest";
import { bench, epwmBench, HIGH, LOW } from "../testing/bench.ts";

const PWM = { TBPRD: 99, CMPA: 30, AQCTLA: { ZRO: HIGH, CAU: LOW } };

/** Gives a pin to a peripheral. */
function multiplex({ set }, pin, value) {
  set(`GpioCtrl.GP${pin < 32 ? "A" : "B"}MUX${((pin >> 4) & 1) + 1}`, { [`GPIO${pin}`]: value });
}

const edgesOf = (b, pin) => {
  const edges = [];
  b.chip.events.chip.gpio.on((event) => event.pin === pin && edges.push(`${event.level}@${b.now()}`));
  return edges;
};

describe("the pulse outputs (SPRS439M, Tables 6-21 and 6-28)", () => {
  const soc = (line) => ({
    TBPRD: 299,
    CMPA: 10,
    ETSEL: { [`${line}SEL`]: 4, [`${line}EN`]: 1 },
    ETPS: { [`${line}PRD`]: 1 },
  });

  it.each([
    ["SOCA", 8, 0, 32],
    ["SOCA", 32, 3, 192],
    ["SOCB", 10, 1, 64],
    ["SOCB", 33, 1, 64],
  ])("%s takes GPIO%i low, with HISPCP = %i for %i cycles", (line, pin, HISPCP, width) => {
    const b = epwmBench(soc(line), (b) => {
      b.set("SysCtrl.HISPCP", HISPCP);
      multiplex(b, pin, 3);
      b.chip.wire(pin, 40);
    });
    const edges = edgesOf(b, 40);
    b.wait(310);
    expect(edges).toEqual(["0@10", `1@${10 + width}`, "0@310"]);
  });

  it("can be polled with nothing on the pin, and keep A apart from B", () => {
    const b = epwmBench(soc("SOCA"), (b) => b.set("GpioCtrl.GPAMUX1", { GPIO8: 3, GPIO10: 3 }));
    const look = (cycles) => {
      b.wait(cycles);
      return [b.get("GpioData.GPADAT.GPIO8"), b.get("GpioData.GPADAT.GPIO10"), b.steadyFor("GpioData.GPADAT")];
    };
    expect([look(10), look(63), look(1)]).toEqual([
      [0, 1, 64],
      [0, 1, 1],
      [1, 1, Infinity],
    ]);
  });

  it.each([
    [6, 3],
    [33, 2],
  ])("ePWM1's sync takes GPIO%i high for 8 cycles, with its multiplexer at %i", (pin, value) => {
    const b = epwmBench({ TBPRD: 49, TBCTL: { SYNCOSEL: 1 } }, (b) => {
      multiplex(b, pin, value);
      b.chip.wire(pin, 40);
    });
    const edges = edgesOf(b, 40);
    b.wait(110);
    expect(edges).toEqual(["0@8", "1@50", "0@58", "1@100", "0@108"]);
  });
});

describe("a wire", () => {
  it("takes an ePWM's edges through the far pin's qualifier to its interrupt", () => {
    const b = epwmBench(PWM, (b) => {
      multiplex(b, 0, 1);
      b.chip.wire(0, 20);
      b.set("GpioCtrl.GPAQSEL2", { GPIO20: 2 });
    });
    b.set("GpioInt.GPIOXINT1SEL", 20);
    b.set("XIntrupt.XINT1CR", { ENABLE: 1 });
    b.wait(150);
    expect(b.requests).toEqual(["XINT1@36", "XINT1@136"]);
  });

  it("lets a GPIO trip the ePWMs, from either end and through a third pin", () => {
    const b = epwmBench({ ...PWM, TZSEL: { OSHT1: 1 } }, (b) => multiplex(b, 12, 1));
    b.chip.wire(12, 70);
    b.chip.wire(50, 70);
    expect(b.get("EPwm1.TZFLG.OST")).toBe(0);
    b.set("GpioCtrl.GPBDIR", { GPIO50: 1 });
    expect(b.get("EPwm1.TZFLG.OST")).toBe(1);
  });

  it("shares a pull-up, and a signal from outside", () => {
    const { chip, get } = bench();
    chip.wire(0, 20);
    expect(get("GpioData.GPADAT.GPIO0")).toBe(1);
    chip.driveGpio(20, 0);
    expect(get("GpioData.GPADAT.GPIO0")).toBe(0);
  });

  it("says when two outputs fight over it", () => {
    const { chip, set, notes } = bench();
    chip.wire(21, 20);
    set("GpioCtrl.GPADIR", { GPIO20: 1, GPIO21: 1 });
    expect(notes).toEqual([]);
    set("GpioData.GPASET", { GPIO21: 1 });
    expect(notes).toEqual(["The wire between GPIO20 and GPIO21"]);
  });
});

it.each([
  [[6], 1],
  [[32], 1],
  [[6, 32], 0],
])("with EPWMSYNCI on %j, an edge gives SYNCI = %i (SPRUFB0D, Table 46)", (pins, synced) => {
  const b = epwmBench(PWM);
  for (const pin of pins) b.chip.driveGpio(pin, 0);
  for (const pin of pins) multiplex(b, pin, 2);
  b.chip.driveGpio(pins[0], 1);
  expect(b.get("EPwm1.TBSTS.SYNCI")).toBe(synced);
});
