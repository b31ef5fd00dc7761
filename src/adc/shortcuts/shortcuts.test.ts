import fc from "fast-check";
import { expect, it } from "vitest";
import { poweredModule } from "../testing/bench.ts";

const word = fc.nat(0xffff);
const write = (address, value) => fc.record({ write: fc.tuple(fc.constant(address), value) });
const call = (name, argument) => fc.record({ call: fc.tuple(fc.constant(name), argument) });
const STATUS = [0x7101, 0x7107, 0x7119];

const step = fc.oneof(
  { weight: 12, arbitrary: fc.record({ wait: fc.oneof(fc.nat(12), fc.nat(200), fc.nat(4000)) }) },
  { weight: 4, arbitrary: fc.record({ burst: fc.tuple(fc.nat(15), fc.integer({ min: 1, max: 30 })) }) },
  { weight: 3, arbitrary: fc.record({ poll: fc.constantFrom(...STATUS) }) },
  {
    weight: 4,
    arbitrary: write(
      0x7101,
      fc.tuple(word, word, word).map(([a, b, c]) => ((a | (b & 0x2000)) & ~0x4040) | (a & b & c & 0x4040)),
    ),
  },
  {
    weight: 2,
    arbitrary: write(
      0x7100,
      fc.tuple(word, word).map(([a, b]) => (a & 0x3070) | (b & 0x0040) | (a & b & 0x0f80)),
    ),
  },
  { weight: 3, arbitrary: write(0x7119, fc.constant(0x30)) },
  { weight: 2, arbitrary: fc.record({ write: fc.tuple(fc.constantFrom(0x7102, 0x7102, 0x7103, 0x7105), word) }) },
  { weight: 1, arbitrary: write(0x7118, fc.constantFrom(0xe0, 0xe0, 0xe1, 0xe1, 0xe2, 0xc0)) },
  { weight: 1, arbitrary: call("setSuspended", fc.constantFrom(false, false, true)) },
  { weight: 1, arbitrary: call("trigger", fc.constantFrom("soca", "socb")) },
);

/** All that can be seen of the module while it takes `steps`. */
function play(steps, options) {
  const { adc, scheduler, events, pulses, wait } = poweredModule({}, options);
  const log = [];
  const keep = (event) => log.push(Object.values(event).slice(0, -1).join());
  events.conversion.on(keep);
  events.sequenceEnd.on(keep);
  const seen = [];
  events.resultRead.on(({ conversion }) => seen.push(conversion.serial));
  for (const { wait: cycles, burst, poll, write, call } of steps) {
    if (cycles !== undefined) wait(cycles);
    if (write) adc.write(...write);
    if (call) adc[call[0]](call[1], "external");
    for (let register = burst?.[0]; register < 16; register++) {
      seen.push(adc.read(0x0b00 + register));
      wait(burst[1]);
    }
    if (poll) {
      const [value, until] = [adc.read(poll), Math.min(adc.steadyUntil(poll), scheduler.now + 500)];
      wait(until - scheduler.now - 1);
      expect(adc.read(poll), "a register that was said to be steady").toBe(value);
    }
  }
  seen.push(...STATUS.map((address) => adc.read(address)));
  return { log, seen, pulses };
}

it("gives the same with and without the shortcuts, under random writes, reads and halts", () => {
  const inputs = [(seconds) => 1.5 + Math.sin(seconds * 1e5)];
  let events = 0;
  const property = fc.property(
    fc.constantFrom("ideal", "typical"),
    fc.array(step, { minLength: 20, maxLength: 60, size: "max" }),
    (chip, steps) => {
      const analog = { chip, inputs, errors: { inl: 0, dnl: 0 } };
      const plain = play(steps, { analog, shortcuts: false });
      expect(play(steps, { analog })).toEqual(plain);
      events += plain.log.length;
    },
  );
  fc.assert(property, { seed: 812, numRuns: Number(process.env.RUNS ?? 150) });
  expect(events).toBeGreaterThan(30_000);
});
