import fc from "fast-check";
import { expect, it } from "vitest";
import { poweredModule, set } from "../testing/bench.ts";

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

it("tells the laps of a long run as blocks, with the same conversions and as many ends", () => {
  const inputs = [(seconds) => 1.5 + Math.sin(seconds * 1e5)];
  let repeated = 0;
  function stream(ADCTRL1, SMODE_SEL, MAX_CONV1, INT_MOD_SEQ1, waits, shortcuts) {
    const settings = { ADCTRL1, SMODE_SEL, MAX_CONV1, INT_MOD_SEQ1, ADCCHSELSEQ1: 0x9010, ADCCHSELSEQ2: 0x0430 };
    const analog = { inputs, errors: { noise: 2, firstPairError: 9, offsetSpread: 40 } };
    const { adc, events, wait } = poweredModule(settings, { analog, shortcuts });
    const [log, counts, seen] = [[], [0, 0], []];
    events.conversion.onNews(({ pin, register, sampled, volts, code }) =>
      log.push(pin, register, sampled, volts, code),
    );
    events.sequenceEnd.onNews(({ flag }) => {
      counts[0]++;
      if (flag !== "skipped") counts[1]++;
    });
    events.laps.on(({ length, pins, registers, conversions, sampled, volts, codes, sequences, flagged }) => {
      for (let i = 0; i < conversions; i++)
        log.push(pins[i % length], registers[i % length], sampled[i], volts[i], codes[i]);
      counts[0] += sequences;
      counts[1] += flagged;
      repeated += conversions;
    });
    set(adc, { SOC_SEQ1: 1 });
    for (const cycles of waits) {
      wait(cycles);
      seen.push(...STATUS.map((address) => adc.read(address)), ...[0, 5, 15].map((n) => ({ ...adc.held(n) })));
      set(adc, { MAX_CONV1: (MAX_CONV1 + cycles) & 15, INT_SEQ1_CLR: 1 });
    }
    return { log: Buffer.from(Float64Array.from(log).buffer).toString("base64"), counts, seen };
  }
  const property = fc.property(
    fc.constantFrom(0x40, 0x50, 0x60, 0x70, 0x170),
    fc.nat(1),
    fc.nat(15),
    fc.nat(1),
    fc.array(fc.oneof(fc.nat(1500), fc.nat(30_000)), { minLength: 1, maxLength: 3 }),
    (...given) => {
      expect(stream(...given, true)).toEqual(stream(...given, false));
    },
  );
  fc.assert(property, { seed: 812, numRuns: Number(process.env.RUNS ?? 60) });
  expect(repeated).toBeGreaterThan(20_000);
});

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
