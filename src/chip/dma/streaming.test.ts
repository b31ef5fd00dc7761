import fc from "fast-check";
import { expect, it } from "vitest";
import { Chip } from "../index.ts";

const CHANNEL = 0x1020;
const mostly = (usual, ...rare) => fc.constantFrom(...Array(12).fill(usual), ...rare);

const setUp = fc.record({
  // Cascaded and continuous, then with override, dual, and a longer window.
  ADCTRL1: mostly(0x0050, 0x0070, 0x0070, 0x0040, 0x0060, 0x0150),
  ADCTRL2: mostly(0x2800, 0x2c00),
  ADCTRL3: mostly(0xe0, 0xe1, 0xe2),
  hispcp: mostly(3, 1, 2),
  steps: fc.constantFrom(1, 3, 8, 16, 16),
  first: mostly(0, 1, 2),
  spare: mostly(0, 1, 2, -1),
  step: mostly(1, 0, -2, 40),
  destination: mostly(0xd000, 0xff00),
  transfer: fc.constantFrom(9, 63, 500),
  wrap: mostly(0xffff, 4),
  // Continuous, with its trigger enabled; then not continuous, one-shot, synchronised and 32 bits wide.
  mode: mostly(0x0901, 0x0101, 0x0d01, 0x1901, 0x4901),
  rival: mostly(0, 1),
  settled: mostly(true, false),
  waits: fc.array(fc.nat(12_000), { minLength: 2, maxLength: 4 }),
});

/** What the CPU could see after each wait, and how many reads went by in bulk. */
function play(given, shortcuts) {
  const inputs = [(seconds) => 1.5 + Math.sin(seconds * 1e5)];
  const chip = new Chip({ shortcuts, analog: { inputs, errors: { noise: 2 } } });
  const wait = (cycles) => chip.scheduler.runUntil(chip.scheduler.now + cycles);
  const write = (base, words) => {
    for (const [offset, value] of Object.entries(words)) chip.write(base + Number(offset), value & 0xffff);
  };
  const reads = new Array(16).fill(0);
  let inBulk = 0;
  chip.events.adc.resultRead.onNews(({ register }) => reads[register]++);
  chip.events.adc.repeatedReads.on(({ firstRegister, registers, times }) => {
    for (let i = 0; i < registers; i++) reads[firstRegister + i] += times;
    inBulk += times;
  });

  chip.cpu.eallow = true;
  write(0x7000, { 26: given.hispcp, 28: 0x0008, 32: 0x0f00 });
  write(0x7100, { 0: given.ADCTRL1, 2: given.steps - 1, 3: 0x0210, 24: given.ADCTRL3 });
  wait(given.settled ? 80_000 : 70_000);
  const words = Math.max(1, given.steps - given.first - given.spare);
  const [from, to] = [0x0b00 + given.first, given.destination];
  write(CHANNEL, { 0: given.mode, 2: words - 1, 4: 1, 5: given.step, 6: given.transfer, 8: 1 - words, 9: 1 });
  write(CHANNEL, { 10: 0xffff, 13: given.wrap, 15: 3, 16: from, 18: from, 24: to, 26: to });
  write(CHANNEL + 0x20, { 0: given.rival });
  write(CHANNEL, { 1: 1 });
  write(0x7100, { 1: given.ADCTRL2 });

  const seen = given.waits.map((cycles) => {
    wait(cycles);
    const registers = [0x7100, 0x0ce0, CHANNEL, CHANNEL + 0x20].map((base) =>
      Array.from({ length: 32 }, (_, offset) => chip.peek(base + offset)).join(),
    );
    write(0x7100, { 3: cycles });
    return [...registers, reads.join(), Buffer.from(chip.memory.buffer, 2 * 0xc000, 2 * 0x4000).toString("base64")];
  });
  return { seen, inBulk };
}

it("copies a free-running ADC's sequences in bulk, with the same results as burst by burst", () => {
  let inBulk = 0;
  const property = fc.property(setUp, (given) => {
    const short = play(given, true);
    expect(short.seen).toEqual(play(given, false).seen);
    inBulk += short.inBulk;
  });
  fc.assert(property, { seed: 2833, numRuns: Number(process.env.RUNS ?? 40) });
  expect(inBulk).toBeGreaterThan(300);
});
