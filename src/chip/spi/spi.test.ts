// The SPI (SPRUEU3A). LSPCLK is SYSCLKOUT / 4 after reset, so the shortest bit is 16 cycles.

import { describe, expect, it } from "vitest";
import { bench } from "../testing/bench.ts";

const BIT = 16;
const WORD = 16 * BIT;
const PINS = { SIMO: 16, SOMI: 17, CLK: 18, STE: 19 };
const FIFO = 0xe040;

/** A master on its pins, with 16-bit words unless SPICCR says otherwise. */
function master({ SPICCR = 0x8f, answers, ...registers } = {}) {
  const b = bench();
  b.chip.ports.spi.answers = answers;
  b.set("GpioCtrl.GPAMUX2", 0x55);
  b.setAll("Spia", { SPICTL: 6, ...registers, SPICCR });
  const set = (path, value) => b.set(`Spia.${path}`, value);
  const get = (path) => b.get(`Spia.${path}`);
  return {
    ...{ ...b, set, get, setOther: b.set },
    words: b.record(b.chip.events.chip.ports.spi, ({ sent, received }, at) => [sent, received, at]),
    exchange: (word) => [set("SPITXBUF", word), b.wait(WORD), get("SPIRXBUF")][2],
    /** A digit for each LSPCLK, for each pin. */
    waves(length) {
      const levels = Array.from({ length }, () => [b.get("GpioData.GPADAT"), b.wait(4)][0]);
      const wave = ([name, pin]) => [name, levels.map((all) => (all >> pin) & 1).join("")];
      return Object.fromEntries(Object.entries(PINS).map(wave));
    },
  };
}

it.each([
  [0, 4],
  [2, 4],
  [3, 4],
  [4, 5],
  [127, 128],
  [0x184, 5],
])("with SPIBRR = %i divides LSPCLK by %i (Equations 1-1 and 1-2)", (SPIBRR, divisor) => {
  const { set, get, wait, chip } = master({ SPIBRR, SPICCR: 0x87 });
  set("SPITXBUF", 0);
  wait(8 * 4 * divisor - 1);
  expect([get("SPISTS"), wait(1) ?? get("SPISTS"), chip.canAct()]).toEqual([0, 0x40, false]);
  expect(chip.ports.states.spi).toEqual([{ rate: 15e6 / 4 / divisor, bits: 8 }]);
});

it.each([
  [0, 0xe6f6],
  [1, 0xe6f7],
])("shifts in a %i behind 0x737B (Example 1-1)", (bit, word) => {
  const { exchange, get } = master({ SPICCR: 0x80, answers: [bit] });
  expect([exchange(0x737b), get("SPIDAT")]).toEqual([word, word]);
});

it("exchanges five bits, left-justified out and right-justified in (Figure 1-6)", () => {
  const { exchange, words, chip } = master({ SPICCR: 0x84, answers: [0x1a, 0x09] });
  expect([0x5800, 0x6c00, 0x5800].map(exchange)).toEqual([0x001a, 0x8009, 0x001a]);
  expect([words.map(([sent]) => sent), words[1][1], chip.ports.spi.answerCut]).toEqual([[0x0b, 0x0d, 0x0b], 9, false]);
});

describe("the pins (Figures 1-4 and 1-5)", () => {
  it.each([
    [0, 0, 3, "1100110011000"],
    [0, 1, 3, "0011001100110"],
    [1, 0, 3, "0011001100111"],
    [1, 1, 3, "1100110011001"],
  ])("with CLKPOLARITY = %i and CLK_PHASE = %i", (polarity, phase, SPIBRR, CLK) => {
    const { set, waves } = master({ SPICCR: 0x82 | (polarity << 6), SPICTL: 6 | (phase << 3), SPIBRR, answers: [3] });
    set("SPIDAT", 0xa000);
    expect(waves(13)).toEqual({ CLK, SIMO: "1111000011111", SOMI: "0000111111111", STE: "0000000000001" });
  });

  it.each([
    [0x81, 0x06, "11000110000"],
    [0xc1, 0x06, "00111001111"],
    [0x81, 0x0e, "00011000110"],
  ])("give the idle level the longer part of an odd period", (SPICCR, SPICTL, clock) => {
    const { set, waves } = master({ SPICCR, SPICTL, SPIBRR: 4 });
    set("SPIDAT", 0);
    expect(waves(11).CLK).toBe(clock);
  });

  it("rest SPICLK after the last bit and at a reset, with no glitch", () => {
    const { set, wait, now, chip } = master({ SPICCR: 0x81 });
    const edges = [];
    chip.watchGpio(PINS.CLK, (level) => edges.push(`${level}@${now()}`));
    set("SPIDAT", 0);
    wait(100);
    set("SPIDAT", 0);
    wait(2);
    set("SPICCR", 0x01);
    expect(edges).toEqual(["0@0", "1@0", "0@8", "1@16", "0@24", "1@100", "0@102"]);
  });

  it("leave SPISIMO to its pull-up without TALK", () => {
    const { set, waves, wait, words } = master({ SPICTL: 4, answers: "loopback" });
    set("SPIDAT", 0);
    expect([waves(2).SIMO, wait(WORD) ?? words[0][1]]).toEqual(["11", 0xffff]);
  });

  it.each([
    [0x06, 8, 1],
    [0x06, 9, 0],
    [0x0e, 8, 1],
  ])("with SPICTL = %i and SPISOMI rising %i cycles into a bit, latch %i", (SPICTL, cycles, bit) => {
    const { set, get, wait, chip } = master({ SPICCR: 0x81, SPICTL });
    chip.driveGpio(PINS.SOMI, 0);
    set("SPIDAT", 0);
    wait(BIT + cycles);
    chip.driveGpio(PINS.SOMI, 1);
    wait(BIT);
    expect(get("SPIRXBUF")).toBe(bit);
  });

  it("bring a word back over a wire", () => {
    const { exchange, chip } = master({ SPIBRR: 2 });
    chip.wire(PINS.SIMO, PINS.SOMI);
    expect([0xa53c, 0x0001, 0x8000].map(exchange)).toEqual([0xa53c, 0x0001, 0x8000]);
  });
});

it.each([
  ["no answers", {}, 0],
  ["loopback", { answers: "loopback" }, 0x1234],
  ["SPILBK", { SPICCR: 0x9f, answers: [7] }, 0x1234],
])("with %s receives %i", (_, settings, word) => {
  const { exchange, notes } = master(settings);
  expect([exchange(0x1234), notes]).toEqual([word, []]);
});

it.each([
  [[0x1ff], 0xff, ["SPI-A's pin"], true],
  [undefined, 0, [], false],
])("hears the answers %j with no pin as %i", (answers, word, expected, cut) => {
  const { exchange, setOther, notes, chip } = master({ SPICCR: 0x87, answers });
  setOther("GpioCtrl.GPAMUX2", 0);
  expect([exchange(0), notes, chip.ports.spi.answerCut]).toEqual([word, expected, cut]);
});

it("shows the bits as they move through SPIDAT", () => {
  const { set, get, wait, steadyFor } = master({ answers: [0xffff] });
  set("SPITXBUF", 0x1000);
  const seen = [7, 1, 15, 1].map((cycles) => [wait(cycles) ?? get("SPIDAT"), steadyFor("Spia.SPIDAT")]);
  expect(seen).toEqual([
    [0x1000, 1],
    [0x2001, 8],
    [0x2001, 1],
    [0x4003, 8],
  ]);
  expect(steadyFor("Spia.SPISTS")).toBe(Infinity);
});

it("buffers one word, and flags an overrun until it is cleared (Table 2-4)", () => {
  const { set, get, wait, words } = master({ answers: [5, 6] });
  set("SPITXBUF", 1);
  expect(get("SPISTS")).toBe(0);
  set("SPITXBUF", 2);
  expect([get("SPISTS"), wait(WORD) ?? get("SPISTS"), wait(WORD) ?? get("SPISTS")]).toEqual([0x20, 0x40, 0xc0]);
  expect(["SPIRXEMU", "SPISTS", "SPIRXBUF", "SPISTS"].map(get)).toEqual([6, 0xc0, 6, 0x80]);
  set("SPISTS", 0x80);
  expect([get("SPISTS"), words.map(([, , at]) => at)]).toEqual([0, [WORD, 2 * WORD]]);
});

it.each([
  ["SPIINTENA, at each word", 0x07, [1, 2, 3]],
  ["OVERRUNINTENA, at the first overrun alone", 0x16, [2]],
  ["neither, never", 0x06, []],
])("interrupts with %s", (_, SPICTL, times) => {
  const { set, wait, requests } = master({ SPICTL });
  for (let i = 0; i < 3; i++) wait(set("SPITXBUF", 0) ?? WORD);
  expect(requests).toEqual(times.map((n) => `SPIRXINTA@${n * WORD}`));
});

it("is cleared by SPISWRESET, and never sends what is written meanwhile (Table 2-1)", () => {
  const { set, get, wait, words, notes } = master();
  for (let i = 0; i < 2; i++) wait(set("SPITXBUF", 0) ?? WORD);
  for (let i = 0; i < 2; i++) set("SPITXBUF", 0);
  set("SPICCR", 0x8f);
  expect(get("SPISTS")).toBe(0xe0);
  set("SPICCR", 0x0f);
  set("SPITXBUF", 0);
  set("SPICCR", 0x8f);
  wait(2 * WORD);
  expect([get("SPISTS"), words.length, notes]).toEqual([0, 2, ["SPI-A loses what is written"]]);
});

it("drops a write to SPIDAT during a transfer, and says so", () => {
  const { set, wait, words, notes } = master();
  for (const word of [1, 2]) set("SPIDAT", word);
  wait(3 * WORD);
  expect([words, notes.length]).toEqual([[[1, 0, WORD]], 1]);
});

it("sends from its FIFO with TXDLY clocks between words, and interrupts by the levels alone (1.5)", () => {
  const b = master({ SPIFFTX: FIFO, SPIFFRX: 0x2063, SPIFFCT: 2, SPICTL: 0x17, answers: "loopback" });
  for (const word of [1, 2, 3]) b.set("SPITXBUF", word);
  b.set("SPIFFTX", FIFO | 0x20);
  b.wait(4 * WORD);
  expect(b.requests).toEqual([`SPITXINTA@${36 * BIT}`, `SPIRXINTA@${52 * BIT}`]);
  expect(["SPIFFRX.RXFFST", "SPIRXBUF", "SPIRXBUF", "SPIRXBUF", "SPISTS"].map(b.get)).toEqual([3, 1, 2, 3, 0]);
  b.set("SPIFFRX", 0x0003);
  expect([b.exchange(4), b.get("SPIFFRX.RXFFST")]).toEqual([3, 0]);
});

it.each([
  ["left so", ({ wait }) => wait(2000), ["SPI-A as a slave"]],
  ["written", ({ set }) => set("SPITXBUF", 1), ["SPI-A as a slave"]],
  ["read", ({ get }) => get("SPIRXBUF"), ["SPI-A as a slave"]],
  ["made a master next", ({ set, get, wait }) => [get("SPISTS"), set("SPICTL", 6), wait(3000)], []],
])("as a slave that is %s, notes %j", (_, act, expected) => {
  const b = master({ SPICTL: 2 });
  expect([b.chip.canAct(), b.chip.ports.states.spi, b.waves(1).CLK]).toEqual([true, [], "1"]);
  act(b);
  expect([b.notes, b.words]).toEqual([expected, []]);
});
