import { expect, it } from "vitest";
import { Adc } from "./index.ts";
import { poweredAdc, set, T } from "./testing/bench.ts";

it.each([
  [{}, 150e6, 25e6],
  [{ hspclk: 75e6 }, 150e6, 75e6],
  [{ hspclk: 200e6 }, 200e6, 200e6],
  [{ sysclk: 100e6 }, 100e6, 25e6],
])("with %j has a SYSCLKOUT of %d and an HSPCLK of %d", (options, sysclk, hspclk) => {
  expect(new Adc(options).settings).toMatchObject({ sysclk, hspclk });
});

it.each([
  [() => new Adc({ hspclock: 1 }), /unknown option "hspclock"/],
  [() => new Adc({ sysclk: 75e6 }), /HISPCP cannot make 25 MHz from 75 MHz/],
  [() => new Adc({ inputs: { A0: Number.NaN } }), /input of A0 must be a number/],
  [() => new Adc({ inputs: { A0: 1, a0: 2 } }), /A0 is given twice/],
  [() => poweredAdc({ SOC_SEQ1: 1 }, { inputs: { A0: () => undefined } }), /A0 gave undefined/],
  [() => new Adc().read(0x7120), /^0x7120 is not an ADC address/],
  [() => new Adc().read(0x0aff), /^0x0AFF is not/],
  [() => new Adc().read(0), /^0x0000 is not/],
  [() => new Adc().read(-1), /^-1 is not/],
  [() => new Adc().read(0x7100 + 0.5), /^28928.5 is not/],
  [() => new Adc().write(0x7102, 0x10000), /16-bit integers/],
  [() => new Adc().write(0x7102, -0x8001), /16-bit integers/],
  [() => new Adc().write(0x7102, 1.5), /16-bit integers/],
  [() => new Adc().advance(-1), /cannot advance by -1/],
  [() => new Adc().advance("1"), /cannot advance/],
  [() => new Adc().advance(1e9), /cannot advance/],
  [() => new Adc().trigger("software"), /unknown trigger/],
  [() => new Adc().setLowPower("idle"), /unknown mode/],
])("refuses %s", (action, message) => {
  expect(action).toThrow(message);
});

it("takes a negative value as 16 bits, and says whether a write was taken", () => {
  const adc = new Adc();
  expect([adc.write(0x7103, -0x8000), adc.read(0x7103)]).toEqual([true, 0x8000]);
  adc.setClocked(false);
  expect(adc.write(0x7103, 0)).toBe(false);
});

it("adds up steps of less than a cycle", () => {
  const adc = new Adc();
  adc.advance(0);
  for (let i = 0; i < 1000; i++) adc.advance(1e-9);
  expect(adc.time).toBeCloseTo(1e-6, 12);
});

it.each([
  ["events", (adc) => adc.events.conversion, (adc) => adc.write(0x7102, 0), /cannot change the ADC/],
  ["interrupts", (adc) => adc.interrupts, (adc) => adc.advance(T), /cannot advance the time/],
])("keeps a listener on %s in its place", (_, channel, action, message) => {
  const { adc } = poweredAdc({ INT_ENA_SEQ1: 1 });
  channel(adc).on(() => action(adc));
  set(adc, { SOC_SEQ1: 1 });
  expect(() => adc.advance(20 * T)).toThrow(message);
});
