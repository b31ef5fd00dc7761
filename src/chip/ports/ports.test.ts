// The pins of the SCIs, SPI, eCAPs and eQEPs, and what each module needs of the board.

import { describe, expect, it } from "vitest";
import { vectorName } from "../../registers/index.ts";
import { bench } from "../testing/bench.ts";

const select = ({ set }, pin, value) =>
  set(`GpioCtrl.GP${pin < 32 ? "A" : "B"}MUX${((pin >> 4) & 1) + 1}`, { [`GPIO${pin}`]: value });

it("gives each pin the lines of SPRUFB0D, Tables 47 and 48", () => {
  // The pin, then what it carries with its multiplexer at 1, 2 and 3.
  const table = `1 - ECAP6 -; 3 - ECAP5 -; 5 - - ECAP1; 7 - - ECAP2; 9 - SCITXDB ECAP3; 11 - SCIRXDB ECAP4; 14 - SCITXDB -;
    15 - SCIRXDB -; 16 SPISIMOA - -; 17 SPISOMIA - -; 18 SPICLKA SCITXDB -; 19 SPISTEA SCIRXDB -; 20 EQEP1A - -;
    21 EQEP1B - -; 22 EQEP1S - SCITXDB; 23 EQEP1I - SCIRXDB; 24 ECAP1 EQEP2A -; 25 ECAP2 EQEP2B -; 26 ECAP3 EQEP2I -;
    27 ECAP4 EQEP2S -; 28 SCIRXDA - -; 29 SCITXDA - -; 34 ECAP1 - -; 35 SCITXDA - -; 36 SCIRXDA - -; 37 ECAP2 - -;
    48 ECAP5 - -; 49 ECAP6 - -; 50 EQEP1A - -; 51 EQEP1B - -; 52 EQEP1S - -; 53 EQEP1I - -; 54 SPISIMOA - -;
    55 SPISOMIA - -; 56 SPICLKA - -; 57 SPISTEA - -; 62 SCIRXDC - -; 63 SCITXDC - -`;
  const { set, chip } = bench();
  const { scis, spi, ecaps, eqeps } = chip.ports;
  const pads = [
    ...scis.flatMap(({ txd, rxd }) => [txd, rxd]),
    ...Object.values(spi.pads),
    ...ecaps.modules.map(({ pad }) => pad),
    ...eqeps.flatMap((each) => each.pads),
  ];
  const rows = Array.from({ length: 64 }, (_, pin) => `${pin}`);
  for (const value of [1, 2, 3]) {
    for (const name of ["AMUX1", "AMUX2", "BMUX1", "BMUX2"]) set(`GpioCtrl.GP${name}`, 0x55555555 * value);
    for (const pin of rows.keys()) rows[pin] += ` ${pads.find(({ route }) => route.pins.includes(pin))?.name ?? "-"}`;
  }
  expect(rows.filter((row) => !row.endsWith("- - -"))).toEqual(table.split(/;\s+/));
});

it("shows the lines of a port that nothing else listens to", () => {
  const b = bench();
  const shown = b.record(b.chip.events.chip.ports.signal, ({ name, value }, at) => `${name} ${value}@${at}`);
  select(b, 24, 1);
  select(b, 20, 1);
  b.chip.driveGpio(24, 0);
  b.setAll("Scia", { SCICTL1: 0x22, SCITXBUF: 0 });
  b.chip.connectEncoder(1, 1, { turns: (t) => t * 37500, speed: () => 37500, steadyFor: Infinity });
  b.set("EQep1.QEPCTL", { QPEN: 1 });
  b.setAll("EQep1", { QPOSMAX: 9, QDECCTL: { QSRC: 2 } });
  b.wait(350);
  expect(shown.sort()).toEqual([
    "ECAP1 0@0",
    "EQEP1A 0@0",
    "EQEP1A 0@300",
    "EQEP1A 1@100",
    "EQEP1_QPOSCNT 1@100",
    "EQEP1_QPOSCNT 2@300",
    "SCITXDA 0@0",
    "SCITXDA 1@128",
  ]);
});

describe("what a module needs", () => {
  /** Each need as one line. `reads` are made after the set-up. */
  function needs(frame, registers, reads, prepare = () => {}) {
    const b = bench();
    prepare(b);
    b.setAll(frame, registers);
    for (const name of reads.split(" ").filter(Boolean)) b.get(`${frame}.${name}`);
    return b.chip.ports.needs().map(({ flag, vector, polled, supplied, obstacle }) => {
      const marks = [
        vector && vectorName(vector),
        polled && "polled",
        supplied && "supplied",
        obstacle?.split(" (")[0],
      ];
      return [flag, ...marks.filter(Boolean)].join("; ");
    });
  }
  const pins =
    (...places) =>
    (b) => {
      for (const [pin, value, driven] of places) {
        select(b, pin, value);
        if (driven) b.chip.driveGpio(pin, 1);
      }
    };

  const ON = { SCICTL1: 0x23 };
  const RXD = pins([19, 2]);
  it.each([
    [{ SCICTL1: 0x22 }, "SCIRXST", RXD, []],
    [{ ...ON, SCICCR: 0x10 }, "SCIRXST", RXD, []],
    [ON, "SCICTL2 SCIFFTX", RXD, ["--serial B=TEXT"]],
    [ON, "SCIRXST", undefined, ["--serial B=TEXT; polled; no pin is SCIRXDB"]],
    [{ ...ON, SCICTL2: 2 }, "SCIRXEMU", RXD, ["--serial B=TEXT; SCIRXINTB; polled"]],
    [ON, "SCIRXST", pins([19, 2, true]), []],
    [{ ...ON, SCICTL2: 2, SCIFFTX: 0xe000 }, "SCIFFRX", RXD, ["--serial B=TEXT; polled"]],
    [{ ...ON, SCIFFCT: 0x2000 }, "SCIFFCT", RXD, ["--serial B=A; polled"]],
    [ON, "SCIRXBUF", (b) => RXD(b) ?? b.chip.ports.scis[1].terminal.send([]), ["--serial B=TEXT; polled; supplied"]],
  ])("of an SCI, in case %#", (registers, reads, prepare, expected) => {
    expect(needs("Scib", registers, reads, prepare)).toEqual(expected);
  });

  it("takes the read of a bit-field's write for no poll", () => {
    const { get, set, chip } = bench();
    set("Scia.SCICTL1", 0x23);
    const polled = () => chip.ports.needs()[0].polled;
    set("Scia.SCIFFRX", get("Scia.SCIFFRX"));
    expect(polled()).toBe(false);
    get("Scia.SCIRXST");
    set("Scia.SCICTL2", get("Scia.SCICTL2"));
    set("Scia.SCIFFRX", 0x2000);
    expect([polled(), chip.ports.needs()[0].addresses]).toEqual([true, [0x7055, 0x7056, 0x7057, 0x705b, 0x705c]]);
  });

  const SENT = { SPICTL: 6, SPICCR: 0x8f, SPITXBUF: 1 };
  it.each([
    [{ SPICTL: 6, SPICCR: 0x8f }, "SPIRXBUF", undefined, []],
    [SENT, "SPISTS", undefined, ["--spi WORDS"]],
    [SENT, "SPIRXBUF", pins([17, 1, true]), ["--spi WORDS; polled; supplied"]],
    [SENT, "", ({ chip }) => Object.assign(chip.ports.spi, { answers: [1] }), ["--spi WORDS; supplied"]],
  ])("of the SPI, in case %#", (registers, reads, prepare, expected) => {
    expect(needs("Spia", registers, reads, prepare)).toEqual(expected);
  });

  const RUN = { ECCTL2: 0x10 };
  const square = (pin) => `--gpio "${pin}=square(1kHz,1.5V,1.5V)"`;
  it.each([
    [{}, "CAP1", undefined, []],
    [{ ECCTL2: 0x210 }, "CAP1", undefined, []],
    [{ ...RUN, ECEINT: 0xe0 }, "TSCTR CTRPHS ECCTL1", undefined, [`${square(25)}; no pin is ECAP2`]],
    [{ ...RUN, ECEINT: 0x02 }, "ECFLG", pins([37, 1]), [`${square(37)}; ECAP2_INT; polled`]],
    [RUN, "CAP4", pins([7, 3, true]), [`${square(7)}; polled; supplied`]],
  ])("of an eCAP, in case %#", (registers, reads, prepare, expected) => {
    expect(needs("ECap2", registers, reads, prepare)).toEqual(expected);
  });

  const COUNT = { QEPCTL: 8 };
  const AB = pins([24, 2], [25, 2]);
  const encoder = (lines) => `--encoder 2=${lines},1500rpm`;
  it.each([
    [{}, "QPOSCNT", AB, []],
    [{ ...COUNT, QPOSMAX: 9999, QEINT: 0x810 }, "QUTMR", AB, [encoder(2500)]],
    [{ ...COUNT, QPOSMAX: 0xffff, QEINT: 0x400 }, "QPOSLAT", AB, [`${encoder(1000)}; EQEP2_INT; polled`]],
    [
      { ...COUNT, QPOSMAX: 99, QDECCTL: 0x4000 },
      "",
      pins([24, 2, true]),
      [`${encoder(25)}; supplied; no pin is EQEP2B`],
    ],
    [{ ...COUNT, QDECCTL: 0x8000 }, "", pins([24, 2]), [encoder(1000)]],
  ])("of an eQEP, in case %#", (registers, reads, prepare, expected) => {
    expect(needs("EQep2", registers, reads, prepare)).toEqual(expected);
  });

  it("takes a 16-bit read of CAP1 for a poll", () => {
    const { set, chip } = bench();
    set("ECap1.ECCTL2", 0x10);
    chip.read(0x6a04);
    expect(chip.ports.needs()[0].polled).toBe(true);
  });

  it("lists both words of a wide register, and the multiplexer that would give a pin", () => {
    const { set, chip } = bench();
    set("ECap1.ECCTL2", 0x10);
    set("Scic.SCICTL1", 0x23);
    const [sci, ecap] = chip.ports.needs();
    expect(sci.obstacle).toBe("no pin is SCIRXDC (GPBMUX2.bit.GPIO62 = 1 would make one)");
    expect(ecap.addresses.map((address) => address - 0x6a00)).toEqual([4, 5, 6, 7, 8, 9, 10, 11, 0x17]);
  });
});
