// The SCI (SPRUFZ5A). LSPCLK is SYSCLKOUT / 4 after reset, so with BRR = 1 a bit is 64 cycles.

import { describe, expect, it } from "vitest";
import { bench } from "../testing/bench.ts";

const BIT = 64;
const FRAME = 10 * BIT;
/** A character can be read once the three samples of its stop bit are taken (Figure 1-7). */
const RECEIVED = 9 * BIT + 40;
const [RXD, TXD] = [28, 29];
const FIFO = 0xe040;
const bytes = (text) => Uint8Array.from(text, (character) => character.charCodeAt(0));

/** SCI-A on its pins, with 8 data bits unless SCICCR says otherwise. */
function port({ SCICTL1 = 0x23, ...registers } = {}) {
  const b = bench();
  b.set("GpioCtrl.GPAMUX2", { GPIO28: 1, GPIO29: 1 });
  b.setAll("Scia", { SCICCR: 7, SCILBAUD: 1, ...registers, SCICTL1 });
  const { terminal } = b.chip.ports.scis[0];
  const told = b.record(b.chip.events.chip.ports.serial, ({ fate, value }, at) => `${fate} ${value}@${at}`);
  const pin = () => b.get(`GpioData.GPADAT.GPIO${TXD}`);
  return {
    ...{ ...b, terminal, told },
    get: (path) => b.get(`Scia.${path}`),
    set: (path, value) => b.set(`Scia.${path}`, value),
    setOther: b.set,
    steadyFor: (path) => b.steadyFor(`Scia.${path}`),
    /** The level of SCITXD at the start of each bit. */
    line: (bits) => Array.from({ length: bits }, () => [pin(), b.wait(BIT)][0]).join(""),
    /** Drives SCIRXD, for this many cycles a digit. */
    drive(levels, cycles = BIT) {
      for (const level of levels.replaceAll(" ", "")) {
        b.chip.driveGpio(RXD, Number(level));
        b.wait(cycles);
      }
    },
    type: (text) => [terminal.send(bytes(text)), b.wait(text.length * FRAME)],
  };
}

it.each([
  [1952, 2400],
  [976, 4798],
  [487, 9606],
  [243, 19211],
  [121, 38422],
  [1, 2343750],
  [0, 2343750],
])("with BRR = %i and LSPCLK at 37.5 MHz runs at %i baud (Table 1-5, Equation 2-3)", (brr, baud) => {
  // The registers are 8 bits wide, and firmware commonly leaves the high byte in SCILBAUD.
  const { chip } = port({ SCIHBAUD: 0xff00 | (brr >> 8), SCILBAUD: brr });
  chip.timebase.setRate(0, 150e6);
  expect(Math.round(chip.ports.states.sci[0].baud)).toBe(baud);
});

it.each([
  [0, 16],
  [1, 32],
  [7, 224],
])("with LOSPCP = %i takes %i cycles a bit", (LOSPCP, cycles) => {
  const { set, setOther, chip } = port();
  setOther("SysCtrl.LOSPCP", LOSPCP);
  set("SCITXBUF", 0);
  expect(chip.scheduler.next).toBe(10 * cycles);
});

describe("a frame (Figure 1-3)", () => {
  const FORMATS = [
    ["8N1", 0x07, 0x35, "0 10101100 1"],
    ["two stop bits", 0x87, 0x35, "0 10101100 11"],
    ["odd parity", 0x27, 0x35, "0 10101100 1 1"],
    ["even parity", 0x67, 0x35, "0 10101100 0 1"],
    ["even parity of three ones", 0x67, 0x34, "0 00101100 1 1"],
    ["5 bits, with odd parity over those alone", 0x24, 0x35, "0 10101 0 1"],
    ["1 bit", 0x00, 0x35, "0 1 1"],
    ["an address bit", 0x0f, 0x35, "0 10101100 0 1"],
  ];

  it.each(FORMATS)("of %s is sent, and the next follows at once", (_, SCICCR, value, spaced) => {
    const { set, line } = port({ SCICCR });
    const bits = spaced.replaceAll(" ", "");
    set("SCITXBUF", value);
    set("SCITXBUF", value);
    expect(line(2 * bits.length + 2)).toBe(`${bits}${bits}11`);
  });

  it.each(FORMATS)("of %s is received", (_, SCICCR, value, bits) => {
    const { get, drive } = port({ SCICCR });
    drive(bits);
    expect([get("SCIRXST") & 0xfc, get("SCIRXBUF")]).toEqual([0x40, value & ((2 << (SCICCR & 7)) - 1)]);
  });
});

describe("the transmitter", () => {
  it("sets TXRDY and TXEMPTY, and interrupts, as in Figure 1-9", () => {
    const { set, get, wait, requests, chip } = port({ SCICTL2: 1 });
    const flags = () => `${get("SCICTL2.TXRDY")}${get("SCICTL2.TXEMPTY")}`;
    const seen = [flags()];
    const steps = [() => set("SCITXBUF", 1), () => set("SCITXBUF", 2), () => wait(FRAME - 1), () => wait(1)];
    for (const step of [...steps, () => wait(FRAME - 1), () => wait(1)]) seen.push([step(), flags()][1]);
    expect(seen).toEqual(["11", "10", "00", "00", "10", "10", "11"]);
    expect([requests, chip.canAct()]).toEqual([["SCITXINTA@0", `SCITXINTA@${FRAME}`], false]);
  });

  it("finishes what was written before TXENA was cleared, and holds the rest", () => {
    const { set, wait, told, chip } = port();
    set("SCITXBUF", 1);
    set("SCITXBUF", 2);
    set("SCICTL1", 0x21);
    wait(FRAME);
    set("SCITXBUF", 3);
    set("SCICTL1", 0x21);
    wait(3 * FRAME);
    expect([chip.ports.scis[0].stranded, chip.ports.states.sci[0].waiting]).toEqual([1, ""]);
    set("SCICTL1", 0x23);
    expect(told).toEqual(["sent 1@0", `sent 2@${FRAME}`, `sent 3@${4 * FRAME}`]);
  });

  it("overwrites a full buffer, and says so", () => {
    const { set, wait, told, notes, chip } = port();
    for (const value of [1, 2, 0x133]) set("SCITXBUF", value);
    expect(chip.ports.states.sci[0].waiting).toBe("3");
    wait(3 * FRAME);
    expect([told, notes]).toEqual([["sent 1@0", `sent 51@${FRAME}`], ["SCI-A loses what is written"]]);
  });

  it.each([
    ["SCICTL1", 0x03, 0x23],
    ["SCIFFTX", 0x2000, 0xa000],
  ])("is emptied and held by the reset in %s", (register, held, released) => {
    const { set, get, line, notes } = port();
    set("SCITXBUF", 0);
    set("SCITXBUF", 0);
    set(register, held);
    set("SCITXBUF", 0);
    set(register, released);
    expect([get("SCICTL2"), line(2), notes.length]).toEqual([0xc0, "11", 1]);
  });

  it("stands still without its clock", () => {
    const { set, setOther, wait, line, get, chip } = port();
    set("SCITXBUF", 0x01);
    wait(BIT);
    setOther("SysCtrl.PCLKCR0", { SCIAENCLK: 0 });
    wait(2);
    expect([line(3), chip.canAct()]).toEqual(["111", false]);
    setOther("SysCtrl.PCLKCR0", { SCIAENCLK: 1 });
    wait(9 * BIT - 1);
    expect([get("SCICTL2.TXEMPTY"), wait(1) ?? get("SCICTL2.TXEMPTY")]).toEqual([0, 1]);
  });

  it("reports text that has no pin to leave by, and says so", () => {
    const { set, setOther, notes, record, chip } = port();
    const output = record(chip.events.chip.output, ({ text }) => text);
    setOther("GpioCtrl.GPAMUX2", 0);
    set("SCITXBUF", 65);
    expect([output, notes]).toEqual([["A"], ["SCI-A's pin"]]);
  });
});

describe("the receiver", () => {
  it("sets RXRDY and interrupts in the stop bit; reading SCIRXBUF clears it, and SCIRXEMU does not", () => {
    const { get, terminal, wait, requests, steadyFor, chip } = port({ SCICTL2: 2 });
    terminal.send(bytes("k"));
    wait(RECEIVED - 1);
    expect([get("SCIRXST.RXRDY"), chip.canAct()]).toEqual([0, true]);
    wait(1);
    expect(["SCIRXEMU", "SCIRXST.RXRDY", "SCIRXBUF", "SCIRXST.RXRDY"].map(get)).toEqual([107, 1, 107, 0]);
    expect([steadyFor("SCIRXBUF"), steadyFor("SCIRXST")]).toEqual([0, Infinity]);
    expect([get("SCIRXBUF"), steadyFor("SCIRXBUF"), requests]).toEqual([107, Infinity, [`SCIRXINTA@${RECEIVED}`]]);
    wait(BIT);
    expect(chip.canAct()).toBe(false);
  });

  it("overwrites an unread character, and keeps OE until a software reset", () => {
    const { get, set, type, told, requests } = port({ SCICTL2: 2 });
    type("ab");
    expect(["SCIRXST", "SCIRXBUF", "SCIRXST"].map(get)).toEqual([0xc8, 98, 0x88]);
    expect([told.at(-1), requests.length]).toEqual([`overrun 97@${FRAME + RECEIVED}`, 2]);
    set("SCICTL1", 0x03);
    expect(get("SCIRXST")).toBe(0);
  });

  it.each([
    ["parity", 0x27, "0 10101100 0 1", 0xc4, 0x4000],
    ["framing", 0x07, "0 10101100 0 1", 0xd0, 0x8000],
  ])("flags a %s error, with an interrupt only under RXERRINTENA", (_, SCICCR, bits, status, mark) => {
    const [quiet, loud] = [port({ SCICCR }), port({ SCICCR, SCICTL1: 0x63, SCIFFTX: FIFO })];
    for (const { drive } of [quiet, loud]) drive(bits);
    expect([quiet.get("SCIRXST") & 0xfc, quiet.get("SCIRXBUF"), quiet.requests]).toEqual([status, 0x35, []]);
    expect([loud.get("SCIRXEMU"), loud.get("SCIRXBUF"), loud.requests.length]).toEqual([0x35, mark | 0x35, 1]);
  });

  it.each([
    [18, 0, 2],
    [20, 1, 2],
  ])("after %i low bits has BRKDT = %i, and is deaf after a break until it is reset", (low, broken, interrupts) => {
    const { get, set, drive, requests } = port({ SCICTL2: 2 });
    drive(`${"0".repeat(low)}1 0 10101100 1`);
    expect([get("SCIRXST.BRKDT"), get("SCIRXBUF"), requests.length]).toEqual([broken, broken ? 0 : 0x35, interrupts]);
    set("SCICTL1", 0x03);
    set("SCICTL1", 0x23);
    drive("0 10001100 1");
    expect(get("SCIRXBUF")).toBe(0x31);
  });

  it.each([
    [31, 0],
    [32, 1],
  ])("takes %i low cycles for %i start bits: one needs four SCICLKs (1.2.7)", (cycles, ready) => {
    const { get, drive } = port();
    drive("0", cycles);
    drive("1", FRAME);
    expect(get("SCIRXST.RXRDY")).toBe(ready);
  });

  it.each([
    ["00010000", 0],
    ["00011000", 1],
    ["00001100", 1],
    ["00010100", 1],
    ["11100111", 0],
    ["11110011", 0],
  ])("takes a bit whose SCICLKs are %s for %i, by two of the middle three", (samples, bit) => {
    const { get, drive } = port({ SCICCR: 0 });
    drive(`00000000 ${samples} 11111111`, BIT / 8);
    expect(get("SCIRXBUF")).toBe(bit);
  });

  it("interrupts once for a missing stop bit and the break after it, under RXERRINTENA alone", () => {
    const { drive, requests, chip } = port({ SCICTL1: 0x63 });
    drive("0");
    expect(chip.canAct()).toBe(true);
    drive("0".repeat(20));
    expect([requests, chip.canAct()]).toEqual([[`SCIRXINTA@${RECEIVED}`], false]);
  });

  it("stores a character only if RXENA is set at its end (Table 2-4)", () => {
    const { get, set, drive } = port({ SCICTL1: 0x22 });
    drive("0 10101100 1 0 1000");
    expect(get("SCIRXST")).toBe(0);
    set("SCICTL1", 0x23);
    drive("1100 1");
    expect(get("SCIRXBUF")).toBe(0x31);
  });

  it("hears its own transmitter in loopback, and not the pin", () => {
    const { get, set, drive, record, chip } = port({ SCICCR: 0x17 });
    const output = record(chip.events.chip.output, ({ text }) => text);
    set("SCITXBUF", 0xa6);
    set("SCITXBUF", 0x55);
    expect(chip.ports.states.sci[0].waiting).toBe("");
    drive("0 00000000 1");
    expect([get("SCIRXBUF"), output]).toEqual([0xa6, []]);
  });

  it.each([
    [24, "same", true],
    [25, "4 % slower", true],
    [27, "12 % slower", false],
  ])("at BRR = 24 hears SCI-B at BRR = %i, %s, over a wire: %s", (SCILBAUD, _, intact) => {
    const { get, setAll, setOther, wait, chip } = port({ SCILBAUD: 24 });
    chip.wire(18, RXD);
    setOther("GpioCtrl.GPAMUX2", { GPIO18: 2 });
    setAll("Scib", { SCICCR: 7, SCILBAUD, SCICTL1: 0x23, SCITXBUF: 0x55 });
    wait(8000);
    expect(get("SCIRXBUF") === 0x55).toBe(intact);
  });
});

describe("the FIFOs (1.2.10.1)", () => {
  it("send 16 and the one in the shift register, with FFTXDLY bits between them", () => {
    const { set, get, wait, told, notes } = port({ SCIFFTX: FIFO, SCIFFCT: 3 });
    for (let i = 0; i < 17; i++) set("SCITXBUF", i);
    expect([get("SCIFFTX.TXFFST"), get("SCICTL2.TXRDY"), notes.length]).toEqual([16, 0, 0]);
    set("SCITXBUF", 99);
    wait(20 * 13 * BIT);
    expect([told, notes.length]).toEqual([Array.from({ length: 17 }, (_, i) => `sent ${i}@${13 * BIT * i}`), 1]);
  });

  it("interrupt at TXFFIL words or fewer, once for each clearing, and not by TXINTENA", () => {
    const { set, get, wait, requests } = port({ SCIFFTX: FIFO, SCICTL2: 1 });
    for (let i = 0; i < 5; i++) set("SCITXBUF", i);
    set("SCIFFTX", FIFO | 0x22);
    expect(get("SCIFFTX.TXFFINT")).toBe(0);
    wait(3 * FRAME + 5);
    set("SCIFFTX", 0xe022);
    wait(1);
    set("SCIFFTX", FIFO | 0x22);
    expect(requests).toEqual([`SCITXINTA@${2 * FRAME}`, `SCITXINTA@${3 * FRAME + 6}`]);
  });

  it("interrupt at RXFFIL words or more, once for each clearing, and not by RXBKINTENA", () => {
    const { set, get, type, requests } = port({ SCIFFTX: FIFO, SCIFFRX: 0x2062, SCICTL2: 2 });
    type("abc");
    set("SCIFFRX", 0x2022);
    get("SCIRXBUF");
    set("SCIFFRX", 0x2062);
    get("SCIRXBUF");
    set("SCIFFRX", 0x2062);
    expect([get("SCIFFRX"), requests]).toEqual([0x2122, [`SCIRXINTA@${FRAME + RECEIVED}`, `SCIRXINTA@${3 * FRAME}`]]);
  });

  it("lose the first word to the 17th, with RXFFOVF and no OE (Table 2-10)", () => {
    const { set, get, type } = port({ SCIFFTX: FIFO });
    type("0123456789abcdef");
    expect(get("SCIFFRX")).toBe(0x301f);
    type("g");
    expect([get("SCIFFRX"), get("SCIRXST.OE"), get("SCIRXEMU")]).toEqual([0xb01f, 0, 49]);
    set("SCIFFRX", 0x601f);
    expect(get("SCIFFRX")).toBe(0x301f);
  });

  it("are emptied and held by their own resets, and not by SWRESET", () => {
    const { set, get, type, notes } = port({ SCIFFTX: FIFO });
    const counts = () => [get("SCIFFTX.TXFFST"), get("SCIFFRX.RXFFST")];
    type("ab");
    set("SCICTL1", 0x03);
    for (let i = 0; i < 3; i++) set("SCITXBUF", i);
    set("SCICTL1", 0x23);
    expect([counts(), notes]).toEqual([[2, 2], []]);
    set("SCIFFTX", 0xc000);
    set("SCITXBUF", 1);
    expect(counts()).toEqual([0, 2]);
    set("SCIFFRX", 0x001f);
    type("c");
    expect(counts()).toEqual([0, 0]);
  });

  it("show no count and no flag while they are off", () => {
    const { set, get, type, requests } = port({ SCIFFTX: 0xa020, SCIFFRX: 0x2020 });
    type("a");
    for (const value of [1, 2]) set("SCITXBUF", value);
    expect([get("SCIFFTX"), get("SCIFFRX"), requests]).toEqual([0xa020, 0x2020, []]);
    set("SCIFFTX", 0xe000);
    expect([get("SCIFFTX.TXFFST"), get("SCIFFRX.RXFFST")]).toEqual([0, 0]);
  });

  it.each([
    [FIFO, 0x201f, "SCIRXST", ["SCI-A's RXRDY with the FIFO on"]],
    [FIFO, 0x201f, "SCIFFRX", []],
    [FIFO, 0x2021, "SCIRXST", []],
    [0xa000, 0x201f, "SCIRXST", []],
  ])("with SCIFFTX = %i and SCIFFRX = %i, reading by %s notes %j", (SCIFFTX, SCIFFRX, status, expected) => {
    const { get, type, notes } = port({ SCIFFTX, SCIFFRX });
    type("a");
    get(status);
    expect([get("SCIRXBUF"), notes]).toEqual([97, expected]);
  });
});

describe("the multiprocessor modes", () => {
  it.each([
    ["idle-line", 0x07, `11111111111${"0101011001"}`],
    ["address-bit", 0x0f, `01010110011${"0101011000"}`],
  ])("send TXWAKE in %s mode, and clear it (1.2.5.3, 1.2.6.1)", (mode, SCICCR, bits) => {
    const { set, get, line, told } = port({ SCICCR, SCICTL1: 0x2b });
    set("SCITXBUF", 0x35);
    set("SCITXBUF", 0x35);
    expect([get("SCICTL1"), line(21), told.length]).toEqual([0x23, bits, mode === "idle-line" ? 1 : 2]);
  });

  it("wake a sleeping receiver at an address bit", () => {
    const { get, set, drive } = port({ SCICCR: 0x0f, SCICTL1: 0x27 });
    drive("0 10000000 0 1");
    expect(get("SCIRXST")).toBe(0);
    drive("0 01000000 1 1");
    expect(["SCIRXST", "SCIRXBUF", "SCIRXST"].map(get)).toEqual([0x42, 2, 0]);
    drive("0 01000000 1 1");
    set("SCICTL1", 0x23);
    drive("0 11000000 0 1");
    expect([get("SCIRXST.RXWAKE"), get("SCIRXBUF")]).toEqual([0, 3]);
  });

  it.each([
    [9, 0],
    [10, 0x42],
  ])("after %i idle bits leave a sleeping receiver's SCIRXST at %i", (idle, status) => {
    const { get, drive } = port({ SCICTL1: 0x27 });
    drive("0 10000000 1");
    get("SCIRXBUF");
    drive(`${"1".repeat(idle)} 0 01000000 1`);
    expect(get("SCIRXST")).toBe(status);
  });

  it("get the first byte of each text as an address", () => {
    const { get, terminal, wait } = port({ SCICCR: 0x0f, SCICTL1: 0x27, SCIFFTX: FIFO });
    for (const text of ["ab", "cd"]) terminal.send(bytes(text));
    wait(5 * FRAME);
    expect(["SCIFFRX.RXFFST", "SCIRXBUF", "SCIRXBUF"].map(get)).toEqual([2, 97, 99]);
  });
});

describe("auto-baud (1.2.10.3)", () => {
  it.each([
    ["A", "0 10000010 1", 65, 300],
    ["a", "0 10000110 1", 97, 9],
  ])("locks on %s, stores it and sends both interrupts", (_, bits, value, brr) => {
    const { get, set, drive, requests } = port({ SCIFFCT: 0x2000, SCICTL2: 2 });
    drive("0 10101100 1 1", 32 * (brr + 1));
    expect([get("SCIFFCT.ABD"), get("SCIRXST")]).toEqual([0, 0]);
    drive(bits, 32 * (brr + 1));
    expect(["SCIFFCT", "SCIHBAUD", "SCILBAUD", "SCIRXBUF"].map(get)).toEqual([0xa000, brr >> 8, brr & 255, value]);
    expect(requests.map((each) => each.split("@")[0])).toEqual(["SCITXINTA", "SCIRXINTA"]);
    set("SCIFFCT", 0x2000);
    expect(get("SCIFFCT.ABD")).toBe(1);
    set("SCIFFCT", 0x4000);
    expect(get("SCIFFCT")).toBe(0);
  });

  it("is sent 9600 baud", () => {
    const { get, terminal, wait, chip } = port({ SCIFFCT: 0x2000 });
    chip.timebase.setRate(0, 150e6);
    terminal.send(bytes("A"));
    wait(160000);
    expect([get("SCIHBAUD"), get("SCILBAUD")]).toEqual([0x01, 0xe7]);
  });
});

describe("the other end of the cable", () => {
  it("waits until the receiver is on, has its pin and has kept its rate for 11 bits", () => {
    const { set, setOther, terminal, wait, told, chip } = port({ SCICTL1: 0x22, SCILBAUD: 5 });
    setOther("GpioCtrl.GPAMUX2", 0);
    terminal.send(bytes("ab"), true);
    terminal.send(bytes(""), true);
    set("SCICTL1", 0x23);
    wait(5000);
    expect([terminal.unsent, chip.canAct()]).toEqual([2, false]);
    setOther("GpioCtrl.GPAMUX2", { GPIO28: 1 });
    wait(100);
    set("SCILBAUD", 1);
    wait(100);
    set("SCICTL2", 0);
    expect(chip.canAct()).toBe(true);
    wait(11 * BIT + FRAME - 101);
    expect([told, terminal.unsent]).toEqual([[`received 97@${5100 + 11 * BIT + RECEIVED}`], 1]);
  });

  it.each([
    ["its receiver is off", { SCICTL1: 0x22 }, {}],
    ["it is looped back to itself", { SCICCR: 0x17 }, {}],
    ["GPIO28 and GPIO36 are both SCIRXDA, so neither is heard", {}, { GPIO36: 1 }],
  ])("is not heard when %s", (deafness, registers, pins) => {
    const { setOther, type, told, chip } = port(registers);
    setOther("GpioCtrl.GPBMUX1", pins);
    type("a");
    expect([told, chip.ports.scis[0].deafness]).toEqual([["ignored 97@0"], deafness]);
  });

  it("loses to a signal on the same pin, with a note", () => {
    const { drive, type, told, notes } = port();
    drive("1");
    type("a");
    expect([told, notes]).toEqual([[], ["SCI-A has two senders"]]);
  });
});

it.each([0x21, 0x22])("is reported with SCICTL1 = %i, which turns one half on", (SCICTL1) => {
  const { set, chip } = port({ SCICTL1, SCICCR: 0x0f });
  expect([chip.ports.states.sci.length, chip.canAct()]).toEqual([1, false]);
  set("SCITXBUF", 1);
  expect(chip.canAct()).toBe(SCICTL1 === 0x22);
});

it.each([
  ["b", "GPAMUX1", { GPIO11: 2 }],
  ["c", "GPBMUX2", { GPIO62: 1 }],
])("gives SCI-%s its own pin and vectors", (x, register, pins) => {
  const { set, setAll, wait, requests, chip } = bench();
  const X = x.toUpperCase();
  expect(chip.ports.states).toEqual({ sci: [], spi: [], ecap: [], eqep: [] });
  set(`GpioCtrl.${register}`, pins);
  setAll(`Sci${x}`, { SCICCR: 7, SCICTL2: 3, SCICTL1: 0x03 });
  expect(chip.ports.states.sci).toEqual([]);
  setAll(`Sci${x}`, { SCICTL1: 0x23, SCITXBUF: 1 });
  chip.ports.scis["abc".indexOf(x)].terminal.send(bytes("a"));
  wait(FRAME);
  expect([requests, chip.ports.states.sci[0].port]).toEqual([[`SCITXINT${X}@0`, `SCIRXINT${X}@${RECEIVED}`], X]);
});
