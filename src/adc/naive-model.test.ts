import fc from "fast-check";
import { expect, it } from "vitest";
import { Adc } from "./index.ts";
import { NaiveAdc } from "./testing/naive-model.ts";

const SYSCLK = 150e6;
const word = fc.nat(0xffff);
// Resets are made rarer than the other bits, so that sequences get to finish.
const control2 = fc.tuple(word, word, word).map(([a, b, c]) => (a & ~0x4040) | (a & b & c & 0x4040));
const step = fc.oneof(
  { weight: 6, arbitrary: fc.record({ wait: fc.oneof(fc.nat(12), fc.nat(200), fc.nat(2500)) }) },
  { weight: 3, arbitrary: fc.record({ trigger: fc.constantFrom("soca", "socb", "external") }) },
  { weight: 3, arbitrary: fc.record({ offset: fc.constant(1), value: control2 }) },
  { weight: 2, arbitrary: fc.record({ offset: fc.constant(0), value: word.map((bits) => bits & 0x0360) }) },
  { weight: 1, arbitrary: fc.record({ offset: fc.constant(0), value: word.map((bits) => bits & 0x0f60) }) },
  { weight: 3, arbitrary: fc.record({ offset: fc.constantFrom(2, 3, 4, 5, 6, 0x19, 0x19), value: word }) },
  { weight: 1, arbitrary: fc.record({ offset: fc.constant(0x18), value: fc.constantFrom(0xe0, 0xe1) }) },
);

function compare(period, cascaded, steps) {
  const inputs = Object.fromEntries(
    ["A", "B"].flatMap((group, g) => [...Array(8).keys()].map((n) => [group + n, ((8 * g + n + 1.5) * 3) / 4096])),
  );
  const adc = new Adc({ sysclk: SYSCLK, hspclk: SYSCLK / period, inputs });
  const naive = new NaiveAdc(period);
  const cycle = (time) => Math.round(time * SYSCLK);
  const [conversions, interrupts] = [[], []];
  adc.events.conversion.on(({ sampled, stored, pin, register }) =>
    conversions.push([cycle(sampled), cycle(stored), pin, register]),
  );
  adc.interrupts.on(({ time, sequencer }) => interrupts.push([cycle(time), sequencer]));
  const offsets = [0, 1, 2, 3, 4, 5, 6, 7, 0x18, 0x19];

  for (const { wait, trigger, offset, value } of [{ offset: 0, value: 0 }, { offset: 0x18, value: 0xe0 }, ...steps]) {
    if (trigger) for (const model of [adc, naive]) model.trigger(trigger);
    if (wait !== undefined) {
      adc.advance(wait / SYSCLK);
      naive.advance(wait);
    }
    if (offset !== undefined) {
      const written = offset === 0 ? value | (cascaded << 4) : value;
      adc.write(0x7100 + offset, written);
      naive.write(offset, written);
    }
    const seen = [
      ...offsets.map((each) => adc.read(0x7100 + each)),
      ...naive.results.map((_, n) => adc.read(0x0b00 + n)),
    ];
    expect(seen.join()).toBe(
      [...offsets.map((each) => naive.read(each)), ...naive.results.map((pin) => (pin ?? -1) + 1)].join(),
    );
  }
  expect(conversions).toEqual(naive.conversions);
  expect(interrupts).toEqual(naive.interrupts);
  return conversions.length;
}

it("agrees with an edge-by-edge model under random writes and triggers", () => {
  let conversions = 0;
  const property = fc.property(
    fc.constantFrom(2, 4, 6, 12),
    fc.boolean(),
    fc.array(step, { minLength: 10, maxLength: 80, size: "max" }),
    (...given) => {
      conversions += compare(...given);
    },
  );
  fc.assert(property, { seed: 812, numRuns: Number(process.env.RUNS ?? 400) });
  expect(conversions).toBeGreaterThan(30_000);
});
