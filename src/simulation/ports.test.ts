// The SCI, SPI, eCAP and eQEP as a user meets them: settings in, and the report out.

import { describe, expect, it } from "vitest";
import { cache, interruptProgram, problems, run } from "../../test/testing/firmware.ts";
import { formatReport, Simulation } from "../index.ts";
import { readScenario } from "../scenario/index.ts";
import { exportVcd } from "./exports.ts";

/** 114,329 baud, which is 87.5 µs a byte. */
const SCI = "InitSciaGpio(); SciaRegs.SCICCR.all = 7; SciaRegs.SCILBAUD = 40; SciaRegs.SCICTL1.all = 0x23;";
const ECHO = `${SCI} for (;;) { while (!SciaRegs.SCIRXST.bit.RXRDY) {} SciaRegs.SCITXBUF = SciaRegs.SCIRXBUF.all; }`;
const SPI = "InitSpiaGpio(); SpiaRegs.SPICTL.all = 6; SpiaRegs.SPICCR.all = 0x87;";
const EXCHANGE = "SpiaRegs.SPITXBUF = 0x4200; while (!SpiaRegs.SPISTS.bit.INT_FLAG) {} x = SpiaRegs.SPIRXBUF;";
const EQEP = "EQep1Regs.QPOSMAX = 1999; EQep1Regs.QEPCTL.all = 0x1008;";
const ECAP = "ECap1Regs.ECCTL1.all = 0x0102; ECap1Regs.ECCTL2.all = 0x0010;";

const program = (body) =>
  `#include "DSP28x_Project.h"\nvolatile long x = 0;\nvoid main(void) {\nInitSysCtrl();\n${body}\n}`;
const tried = (body, options) => run(program(body), { wait: "10ms", watch: ["x"], ...options });

it("holds a handler that prints to the port's rate", () => {
  const handler = "while (!SciaRegs.SCICTL2.bit.TXRDY) {} SciaRegs.SCITXBUF = AdcMirror.ADCRESULT0 >> 4;";
  const report = run(interruptProgram({ setUp: SCI.replace("= 40;", "= 0xE7; SciaRegs.SCIHBAUD = 1;"), handler }));
  // 20 ms is 19.2 frames at 9606 baud.
  expect(report.serial).toEqual([{ port: "A", baud: 37.5e6 / 8 / 488, sent: "@".repeat(20), received: 0, lost: 0 }]);
  expect([report.interrupts[0].load > 0.9, problems(report)]).toEqual([
    true,
    expect.arrayContaining(["handler-overrun"]),
  ]);
});

describe("--serial", () => {
  it.each([
    [["A=go"], "go"],
    [["scia= a=b @ c "], " a=b @ c "],
    [['A=\\r\\n\\t\\0\\101\\x02A\\xFF\\\\\\"\\x405'], '\r\n\t\0A\x02A\xff\\"@5'],
    [["A=\xe9\u4e2d"], "\xe9\xe4\xb8\xad"],
    [["A=late@6ms", "A=early@5ms", "A=first"], "firstearlylate"],
    [["A=file:in\\bytes.bin"], "\0\\r\xff"],
  ])("%j comes back as %j", (serial, text) => {
    const files = { "main.c": program(ECHO), "in/bytes.bin": Uint8Array.of(0, 92, 114, 255) };
    const { serial: ports, output, notes } = run("", { files, sources: ["main.c"], serial, wait: "10ms" });
    expect([ports[0].sent, output, ports[0].received, notes]).toEqual([text, text, text.length, []]);
  });

  it.each([
    ["a.txt", "\xef\xbb\xbfgo\r\n", "go\r\n"],
    ["a.TXT", "\xff\xfeg\0o\0\r\0\n\0", "go\r\n"],
    ["a.bin", "\xff\xfeg\0", "\xff\xfeg\0"],
  ])("takes a byte order mark in %s for what it is", (name, content, text) => {
    const files = { "main.c": program(ECHO), [name]: Buffer.from(content, "latin1") };
    expect(run("", { files, sources: ["main.c"], serial: [`A=file:${name}`] }).serial[0].sent).toBe(text);
  });

  it("is shown with escapes, and cannot steer the terminal", () => {
    const text = formatReport(tried(ECHO, { serial: [`A=\\x1b[2J\\xff"\\r\\n${"x".repeat(40)}`] }));
    expect(text).toContain(
      `SCI-A at 114329 baud received 48 bytes, sent 48: "\\x1b[2J\\xff\\"\\r\\n${"x".repeat(32)}"...`,
    );
    expect(text).not.toContain("\x1b");
  });

  it.each([
    ["", 19, "the next came before SCIRXBUF was read"],
    ["SciaRegs.SCIFFTX.all = 0xE040;", 4, "its FIFO already held 16"],
  ])("overruns firmware that is busy, with %j", (fifo, lost, cause) => {
    const report = tried(`${fifo}\n${SCI}\nDELAY_US(3000);`, { serial: [`A=${"x".repeat(20)}`] });
    const finding = report.findings.find(({ code }) => code === "serial-overrun");
    expect(finding).toMatchObject({ count: lost, line: 6, message: expect.stringContaining(cause) });
    expect([report.serial[0].lost, formatReport(report)]).toEqual([
      lost,
      expect.stringContaining(`20 bytes (${lost} lost)`),
    ]);
  });

  it.each([
    ["ESTOP0;", "abc"],
    ["((void (*)(void))4)();", "a"],
  ])("after %s counts %j as sent", (ending, sent) => {
    const report = tried(
      `${SCI} SciaRegs.SCIFFTX.all = 0xE040; for (x = 97; x < 100; x++) SciaRegs.SCITXBUF = x; ${ending}`,
    );
    expect([report.serial[0].sent, report.output]).toEqual([sent, sent]);
  });
});

it.each([
  ["0x12, 0b11 -1", [0x12, 3, 0xff, 0x12]],
  [7, [7, 7, 7, 7]],
  ["Loopback", [0x42, 0x42, 0x42, 0x42]],
])("--spi %j answers %j", (spi, received) => {
  const report = tried(`${SPI} ${EXCHANGE.repeat(4)}`, { spi });
  expect(report.spi).toEqual([{ rate: 9.375e6, bits: 8, words: 4, sent: Array(4).fill(0x42), received }]);
  expect(formatReport(report)).toContain("SPI-A at 9.375 MHz sent 4 8-bit words: 0x42, 0x42, 0x42, 0x42\n");
});

it.each([
  ["500,1500rpm", 250],
  ["500, -1.5k", -250],
  ["500,25rps", 250],
  ["500,157.08 rad/s", 250],
])("--encoder 1=%s moves %i counts in 5 ms", (turning, moved) => {
  const report = tried(`InitEQep1Gpio(); ${EQEP} DELAY_US(5000); ESTOP0;`, { encoder: { eQEP1: turning } });
  expect(Math.abs(report.eqep[0].moved - moved)).toBeLessThanOrEqual(1);
  expect(formatReport(report)).toMatch(
    new RegExp(`eQEP1 moved 2\\d\\d counts ${moved > 0 ? "forward" : "back"}, past 0 index`),
  );
});

it.each([
  [{ serial: ["D=a"] }, 'there is no serial port "D"'],
  [{ serial: ["A=C:\\data"] }, "\\d is not an escape"],
  [{ serial: ["A=\\400"] }, "\\400 is not an escape"],
  [{ serial: ["A=end\\"] }, "\\ is not an escape"],
  [{ serial: ["A=file:"] }, "give a file's name"],
  [{ serial: ["A=file:none.txt"] }, "no such file"],
  [{ spi: "1,,2" }, '"" is not a word'],
  [{ spi: "0x10000" }, "does not fit in 16 bits"],
  [{ encoder: { 3: "1000,1rpm" } }, 'there is no eQEP "3"'],
  [{ encoder: { 1: "1000" } }, "lines and its speed"],
  [{ encoder: { 1: "1500rpm,1000" } }, '"1500rpm" is not a number of lines'],
  [{ encoder: { 1: "1000,fast" } }, '"fast" is not a speed'],
  [{ encoder: { 1: "1000000,3000rpm" } }, "counts at 200 MHz"],
])("refuses %j", (options, message) => {
  expect(() => tried("", options)).toThrow(message);
});

it.each([
  [ECHO, {}, "looks for a character on SCI-A. The run gives none, so nothing is received. Give --serial A=TEXT."],
  [`${SCI} SciaRegs.SCICTL2.all = 2;`, {}, "Give --serial A=TEXT."],
  [`${SCI} SciaRegs.SCIFFTX.all = 0xE040; SciaRegs.SCIFFRX.all = 0x2021;`, {}, "Give --serial A=TEXT."],
  [`${SCI} SciaRegs.SCIFFCT.all = 0x2000; while (!SciaRegs.SCIFFCT.bit.ABD) {}`, {}, "Give --serial A=A."],
  [`${SCI} SciaRegs.SCIFFRX.bit.RXFIFORESET = 1; SciaRegs.SCITXBUF = 1;`, {}, undefined],
  [`${SCI} SciaRegs.SCICCR.all = 0x17; x = SciaRegs.SCIRXBUF.all;`, {}, undefined],
  [ECHO.replace("InitSciaGpio();", ""), {}, "but no pin is SCIRXDA (GPAMUX2.bit.GPIO28 = 1 would make one)."],
  ["", { serial: ["B=ab"] }, "SCI-B never got 2 bytes of --serial: its receiver is off."],
  [ECHO, { serial: ["A=ab@0"] }, "SCI-A missed 2 bytes of --serial: its receiver was not on yet."],
  [ECHO, { serial: ["A=abcd@9.9ms"] }, "The run ended with 2 bytes of --serial still to go to SCI-A."],
  [`${SCI.replace("0x23", "0x21")} SciaRegs.SCITXBUF = 1;`, {}, "holds 1 byte that it cannot send"],
  [`${SPI} ${EXCHANGE}`, {}, "so it reads 0. Give --spi WORDS."],
  [`${SPI} ${EXCHANGE}`, { wires: ["16=17"] }, undefined],
  [`${SPI} SpiaRegs.SPITXBUF = 1;`, {}, undefined],
  [`${SPI} ${EXCHANGE}`, { spi: "0x100" }, "wider than the SPI's 8 bits"],
  [`${SPI.replace("InitSpiaGpio();", "")} ${EXCHANGE}`, {}, "where a chip with no SPISOMIA pin reads all ones"],
  [SPI, { spi: "1" }, "--spi was not used"],
  [`InitECap1Gpio(); ${ECAP} x = ECap1Regs.CAP1;`, {}, 'Give --gpio "24=square(1kHz,1.5V,1.5V)".'],
  [`EALLOW; GpioCtrlRegs.GPAMUX1.bit.GPIO5 = 3; ${ECAP} ECap1Regs.ECEINT.all = 0x10;`, {}, 'Give --gpio "5='],
  [`${ECAP} x = ECap1Regs.TSCTR; ECap1Regs.ECEINT.all = 0x20;`, {}, undefined],
  [`${ECAP} ECap1Regs.ECCTL2.bit.CAP_APWM = 1; x = ECap1Regs.CAP1;`, {}, undefined],
  [`InitEQep1Gpio(); ${EQEP} x = EQep1Regs.QPOSCNT;`, {}, "Give --encoder 1=500,1500rpm."],
  ["InitEQepGpio(); EQep2Regs.QEPCTL.all = 8; EQep2Regs.QEINT.all = 0x400;", {}, "Give --encoder 2=1000,1500rpm."],
  [`InitEQep1Gpio(); ${EQEP} EQep1Regs.QEINT.all = 0x810;`, {}, undefined],
  [
    `EALLOW; GpioCtrlRegs.GPAMUX2.bit.GPIO20 = 1; ${EQEP}`,
    { encoder: { 1: "1,1" } },
    "eQEP1 cannot count its encoder: no pin is EQEP1B",
  ],
  [
    `EALLOW; GpioCtrlRegs.GPAMUX2.bit.GPIO20 = 1; EQep1Regs.QDECCTL.all = 0x8000; ${EQEP}`,
    { encoder: { 1: "1,1" } },
    undefined,
  ],
  ["", { encoder: { 2: "1,1" } }, "eQEP2 cannot count its encoder: QEPCTL.QPEN is never set"],
])("says what went unused or was missing, in case %#", (body, options, note) => {
  expect(tried(body, options).notes).toEqual(note ? [expect.stringContaining(note)] : []);
});

it.each([
  ["I2C-A", "I2caRegs.I2CIER.all = 0x24;"],
  ["eCAN-A", "EALLOW; ECanaRegs.CANGIM.all = 1;"],
  ["McBSP-B", "McbspbRegs.MFFINT.all = 4;"],
  ["XINTF", "EALLOW; XintfRegs.XTIMING7.all = 0x30000;"],
])("names %s, which the firmware only sets up", (name, body) => {
  expect(tried(body).stubs).toEqual([name]);
});

const ALL = `InitECap1Gpio(); InitECap2Gpio(); InitEQep1Gpio(); ${ECAP} ${EQEP} ${SPI} ${EXCHANGE}
ECap2Regs.ECCTL2.all = 0x0210; ECap2Regs.CAP1 = 14999; ECap2Regs.CAP2 = 3750;
while (!ECap1Regs.ECFLG.bit.CEVT1) {} while (EQep1Regs.QPOSCNT < 20) {} ${ECHO}`;
const BOARD = { serial: ["A=ok"], spi: "5", encoder: { 1: "500,1500rpm" }, wires: ["7=24"] };

it("gives the same report whether or not waits are skipped", () => {
  const [fast, plain] = [true, false].map((shortcuts) => tried(ALL, { ...BOARD, wait: "6.3ms", shortcuts }));
  expect(fast).toEqual(plain);
  expect(formatReport(fast)).toMatch(
    /eCAP1 captured \d+ edges; CAP1-4 are 14999, 0, 0, 0\n +eCAP2 is a PWM at 10 kHz, 25 % high/,
  );
});

it("shows each line and value in the VCD, and is not changed by that", () => {
  const options = { ...BOARD, wait: "6.3ms", watch: ["x"] };
  const simulation = new Simulation({ files: { "main.c": program(ALL) }, cache, ...options });
  let text = "";
  const finish = exportVcd(simulation, (part) => (text += part));
  const { serial, spi, ecap, eqep } = simulation.run();
  finish();
  const values = (name) => {
    const [, id] = new RegExp(`(\\w+) ${name} \\$end`).exec(text);
    return [...text.matchAll(new RegExp(`^(?:b([01]+) |([01]))${id}$`, "gm"))].map(([, word, bit]) =>
      Number.parseInt(word ?? bit, 2),
    );
  };
  expect(tried(ALL, options)).toMatchObject({ serial, spi, ecap, eqep });
  expect(["SCIA_received", "SCIA_sent", "SPIA_sent", "SPIA_received"].map(values)).toEqual([
    [0, 111, 107],
    [0, 111, 107],
    [0, 0x42],
    [0, 5],
  ]);
  // Between start and stop bits, 11110110 makes six edges and 11010110 eight.
  expect(["SCITXDA", "SCIRXDA", "SPICLKA", "SPISTEA"].map((name) => values(name).length - 1)).toEqual([14, 14, 17, 2]);
  expect(values("EQEP1_QPOSCNT")).toEqual(Array.from({ length: eqep[0].position + 1 }, (_, i) => i));
  expect([values("ECAP1").length > 20, values("ECAP2").length > 20, values("EQEP1A").length > 40]).toEqual([
    true,
    true,
    true,
  ]);
  expect(values("ECAP1_captured").at(-1)).toBe(14999);
});

describe("a scenario", () => {
  const scenario = (expectation) =>
    readScenario(
      `sources: main.c
wait: 6.3ms
board: { spi: 0x05, wire: 7=24, encoder: { 1: "500,1500rpm" } }
actions: [{ serial: { A: "o\\xFF" } }]
expect:
  ${expectation}`,
      "s.yaml",
    );
  const reports = [];
  const verdicts = (text) => {
    const { settings, expectations } = scenario(text);
    reports[0] ??= tried(ALL, { ...settings, sources: [] });
    return expectations.filter(({ subject }) => subject !== "errors").map((each) => each.check(reports[0]));
  };

  it.each([
    [
      `serial: { A: { baud: { value: 115200, tolerance: 1% }, sent: "o\\xFF", contains: '\\xff', received: 2, lost: 0 } }`,
      5,
    ],
    ["spi: { rate: 9.375MHz, words: 1, sent: [0x42], received: [5] }", 4],
    ["ecap: { 1: { events: { min: 10 }, CAP1: 14999 }, eCAP2: { frequency: 10kHz, duty: 25% } }", 4],
    ["eqep: { 1: { position: { min: 80, max: 100 }, moved: { min: 80 }, indexes: 0 } }", 3],
  ])("passes %s", (text, count) => {
    expect(verdicts(text).map(({ passed }) => passed)).toEqual(Array(count).fill(true));
  });

  it.each([
    ["serial: { A: { sent: o } }", '"o\\xff"'],
    ["serial: { B: { contains: o } }", '""'],
    ["spi: { sent: [0x42, 0x42] }", "0x0042"],
    ["ecap: { 3: { events: 0 } }", "none in this run"],
  ])("fails %s", (text, actual) => {
    expect(verdicts(text)).toEqual([{ actual, passed: false }]);
  });

  it.each(["serial: { D: { lost: 0 } }", "ecap: { 7: { events: 1 } }", "eqep: { 0: { moved: 1 } }"])(
    "refuses %s at its line",
    (text) => {
      expect(() => scenario(text)).toThrow(/s\.yaml:6.*there is no/);
    },
  );
});
