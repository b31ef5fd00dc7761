// XINT1 to XINT7, XNMI and the ADC's start pin (SPRUFB0D, 8.6).

import { expect, it } from "vitest";
import { bench } from "../testing/bench.ts";

/** Each pin falls and, a cycle later, rises. */
function pulse({ chip, wait }, ...pins) {
  for (const level of [0, 1]) {
    for (const pin of pins) chip.driveGpio(pin, level);
    wait(1);
  }
}

it.each([...[1, 2].map((n) => [`XINT${n}`, 20]), ...[3, 4, 5, 6, 7].map((n) => [`XINT${n}`, 52]), ["XNMI", 20]])(
  "%s with GPIOSEL = 20 watches GPIO%i, once it is enabled",
  (line, pin) => {
    const b = bench();
    b.set(`GpioInt.GPIO${line}SEL`, 20);
    pulse(b, pin);
    b.set(`XIntrupt.${line}CR`, { ENABLE: 1 });
    pulse(b, pin ^ 32, pin + 1);
    pulse(b, pin);
    expect(b.requests).toEqual([`${line}@4`]);
  },
);

it.each([
  [0, [0]],
  [1, [1]],
  [2, [0]],
  [3, [0, 1]],
])("POLARITY = %i takes the edges at %j", (POLARITY, cycles) => {
  const b = bench();
  b.set("XIntrupt.XINT3CR", { ENABLE: 1, POLARITY });
  pulse(b, 32);
  expect(b.requests).toEqual(cycles.map((at) => `XINT3@${at}`));
});

it.each(["XINT1", "XINT2", "XNMI"])(
  "%sCTR counts cycles from the last edge, wraps, and stops when disabled",
  (line) => {
    const b = bench();
    const count = (cycles) => {
      b.wait(cycles);
      return b.get(`XIntrupt.${line}CTR`);
    };
    b.set(`GpioInt.GPIO${line}SEL`, 20);
    expect(count(5)).toBe(0);
    b.set(`XIntrupt.${line}CR`, { ENABLE: 1 });
    expect(count(7)).toBe(7);
    pulse(b, 20);
    expect([count(0), count(0x10003), b.steadyFor(`XIntrupt.${line}CTR`)]).toEqual([2, 5, 0]);
    b.set(`XIntrupt.${line}CR`, 0);
    expect(count(9)).toBe(5);
  },
);

it.each([
  [0, 0, ["XINT13@3"]],
  [0, 1, ["XINT13@0"]],
  [1, 0, ["XNMI@0", "XINT13@3"]],
  [1, 1, ["XINT13@0"]],
])(
  "XNMICR with ENABLE = %i and SELECT = %i, a pin at 0 and timer 1 at 3: %j (Table 123)",
  (ENABLE, SELECT, requests) => {
    const b = bench();
    b.set("GpioInt.GPIOXNMISEL", 20);
    b.set("XIntrupt.XNMICR", { ENABLE, SELECT });
    b.setAll("CpuTimer1", { PRD: 3, TCR: 0x4020 });
    pulse(b, 20);
    b.wait(2);
    expect(b.requests).toEqual(requests);
  },
);

it("with SELECT leaves the other lines and timers alone", () => {
  const b = bench();
  b.setAll("XIntrupt", { XNMICR: { SELECT: 1 }, XINT3CR: 1 });
  b.setAll("CpuTimer2", { PRD: 2, TCR: 0x4020 });
  pulse(b, 32);
  expect(b.requests).toEqual(["XINT3@0", "TINT2@2"]);
});

it("starts the ADC on the rising edge of XINT2's pin, whatever XINT2CR holds", () => {
  const b = bench();
  const starts = b.record(b.chip.events.adc.trigger, ({ source }, at) => `${source}@${at}`);
  b.set("GpioInt.GPIOXINT2SEL", 20);
  pulse(b, 20);
  b.set("Adc.ADCTRL2", { EXT_SOC_SEQ1: 1 });
  b.set("Adc.ADCMAXCONV", 0);
  pulse(b, 21);
  pulse(b, 20);
  expect(starts).toEqual(["external@5"]);
});
