import { execFileSync } from "node:child_process";
import { describe, expect, it } from "vitest";
import { folderWith } from "../../../test/testing/command.ts";
import { describeWith } from "../../../test/testing/programs.ts";
import { heard, poweredAdc, set, T } from "../testing/bench.ts";
import { settlingError, smallestAcqPs } from "./input-circuit.ts";

const SAMPLES = 8;

/** A0 and A1 in turn, continuously. A1 has the source under test. */
function codesOf(source, acqPs, inputs, options = {}) {
  const { adc, column } = poweredAdc(
    { ACQ_PS: acqPs, MAX_CONV1: 1, CONV01: 1, CONT_RUN: 1 },
    { inputs, sources: { A1: source }, ...options },
  );
  set(adc, { SOC_SEQ1: 1 });
  adc.advance((SAMPLES * (acqPs + 2) + 6) * T);
  return column("code").filter((_, i) => i % 2 === 1);
}

/** The datasheet's circuit (SPRS439M, Figure 6-32), with a switch for each pin. */
function netlist({ resistance, capacitance }, acqPs, signal) {
  const [window, pitch] = [(acqPs + 1) * T, (acqPs + 2) * T];
  const gate = (first) => `pulse(0 1 ${2.5 * T + first * pitch} 1p 1p ${window - 1e-12} ${2 * pitch})`;
  const measures = [1, 3, 5, 7].map(
    (k) => `meas tran held${k} find v(hold) at=${2.5 * T + k * pitch + window + 0.3 * T}`,
  );
  return `input circuit
V0 a0 0 2.9
V1 source 0 ${signal}
Rs source a1 ${resistance}
Cp a1 0 ${10e-12 + capacitance}
Vg0 gate0 0 ${gate(0)}
Vg1 gate1 0 ${gate(1)}
S0 a0 hold gate0 0 sampling
S1 a1 hold gate1 0 sampling
Ch hold 0 1.64p
.model sampling sw vt=0.5 ron=1k roff=1e13
.options reltol=1e-6 chgtol=1e-18 method=gear
.control
tran 0.1n ${(SAMPLES + 1) * pitch + 3 * T} 0 0.2n
${measures.join("\n")}
quit
.endc
.end
`;
}

describeWith("ngspice", "ngspice", "the input circuit against ngspice", (ngspice) => {
  const spiceCodes = (text) => {
    const output = execFileSync(ngspice, ["-b", "circuit.cir"], {
      cwd: folderWith({ "circuit.cir": text }),
      encoding: "utf8",
      stdio: "pipe",
    });
    return [...output.matchAll(/^held\d\s*=\s*(\S+)/gm)].map(([, volts]) => (Number(volts) * 4096) / 3);
  };
  const expectClose = (ours, theirs) => {
    expect(theirs).toHaveLength(ours.length);
    for (const [i, code] of ours.entries()) expect(Math.abs(code + 0.5 - theirs[i])).toBeLessThanOrEqual(1);
  };
  const grid = [50, 1e3, 10e3, 100e3].flatMap((resistance, row) =>
    [0, 100e-12, 10e-9].map((capacitance, column) => [resistance, capacitance, [0, 3, 15][(row + column) % 3]]),
  );

  it.each(grid)("%d ohms, %d farads, ACQ_PS = %i", (resistance, capacitance, acqPs) => {
    const source = { resistance, capacitance };
    expectClose(codesOf(source, acqPs, { A0: 2.9, A1: 0.3 }), spiceCodes(netlist(source, acqPs, "0.3")));
  });

  it.each([1e3, 20e3])("follows a moving signal through %d ohms", (resistance) => {
    const source = { resistance, capacitance: 20e-12 };
    const sine = (seconds) => 1.5 + Math.sin(2 * Math.PI * 100e3 * Math.max(0, seconds - 6e-3));
    expectClose(codesOf(source, 6, { A0: 2.9, A1: sine }), spiceCodes(netlist(source, 6, "sin(1.5 1 100k)")));
  });
});

it("pulls an open pin towards the one sampled before it", () => {
  const codes = codesOf(Number.POSITIVE_INFINITY, 6, { A0: 2.9 });
  // Each sample shares the hold capacitor's charge with the pin: 1.64 pF against 10 pF.
  const gaps = codes.map((code) => (2.9 * 4096) / 3 - code);
  expect(gaps[1] / gaps[0]).toBeCloseTo(10 / 11.64, 2);
});

it("has leakage only on a chip that is not ideal", () => {
  const at = (options) => codesOf(10e3, 15, { A0: 1.5, A1: 1.5 }, options).at(-1);
  expect(at({})).toBeGreaterThanOrEqual(2047);
  // 5 µA through 10 kΩ is 68 codes.
  expect(Math.abs(Math.abs(at({ errors: { leakage: 5e-6 } }) - 2048) - 68)).toBeLessThanOrEqual(1);
});

describe("settling", () => {
  const direct = { resistance: 0, capacitance: 0 };

  it("from an ideal source has the time constant of 1 kΩ and 1.64 pF", () => {
    expect(settlingError(direct, 5 * 1.64e-9)).toBeCloseTo(4096 * Math.exp(-5), 2);
    expect(settlingError(direct, 5 * 1.64e-9, { step: -1.5 })).toBeCloseTo(2048 * Math.exp(-5), 2);
  });

  it("never happens on an open pin", () => {
    expect(settlingError({ resistance: Number.POSITIVE_INFINITY, capacitance: 0 }, 1)).toBe(4096);
  });

  it("of a pin that is sampled often droops by the mean current through the source", () => {
    // 1.64 pF x 3 V, a million times a second, through 1 kΩ.
    const error = settlingError({ resistance: 1e3, capacitance: 1e-6 }, 200e-9, { period: 1e-6 });
    expect(error).toBeCloseTo(4.92e-3 * (4096 / 3), 1);
  });

  it.each([
    // 9.01 time constants of 1.64 ns are 14.8 ns.
    [25e6, 0],
    [1e9, 14],
    [1.05e9, 15],
    [1.1e9, undefined],
  ])("to half a code takes, at %d Hz, ACQ_PS = %s", (adcclk, acqPs) => {
    expect(smallestAcqPs(direct, adcclk)).toBe(acqPs);
  });

  it("is what a conversion reports, towards the pin sampled before", () => {
    const source = { resistance: 10e3, capacitance: 0 };
    const { adc } = poweredAdc({ MAX_CONV1: 1, CONV01: 1 }, { inputs: { A0: 3, A1: 0 }, sources: { A1: source } });
    const conversions = heard(adc.events.conversion);
    set(adc, { SOC_SEQ1: 1 });
    adc.advance(20 * T);
    const error = settlingError(source, T);
    expect(conversions).toMatchObject([
      { volts: 3, settlingError: 0 },
      { volts: 0, settlingError: expect.closeTo(error, 6), code: Math.floor(error) },
    ]);
  });
});

it.each([
  [1e3, 10e-9],
  [1e6, 100e-9],
])("follows a step through %d ohms and %d farads with their time constant", (resistance, capacitance) => {
  const { adc } = poweredAdc({ ACQ_PS: 0 }, { inputs: { A0: 0 }, sources: { A0: { resistance, capacitance } } });
  adc.setInput("A0", 3);
  adc.advance(10e-6 - 3.5 * T);
  set(adc, { SOC_SEQ1: 1 });
  adc.advance(20 * T);
  const expected = 4096 * (1 - Math.exp(-10e-6 / (resistance * (capacitance + 10e-12))));
  expect(Math.abs(adc.read(0x0b00) - expected)).toBeLessThan(20);
});

it.each([
  [-1, /0 or more ohms/],
  [Number.NaN, /0 or more ohms/],
  [{ resistance: "5" }, /0 or more ohms/],
  [null, /0 or more ohms/],
  [{ resistance: 0, capacitance: -1e-9 }, /0 or more farads/],
  [{ resistance: 0, capacitance: Number.POSITIVE_INFINITY }, /0 or more farads/],
])("refuses the source %j", (source, message) => {
  expect(() => poweredAdc({}, { sources: { A0: source } })).toThrow(message);
});

it("samples a pin exactly through 0 ohms, and again once its source is taken away", () => {
  const { adc } = poweredAdc({ CONT_RUN: 1, MAX_CONV1: 1, CONV01: 1 }, { inputs: { A0: 1.0004, A1: 3 } });
  set(adc, { SOC_SEQ1: 1 });
  const codes = [0, 47e3, undefined].map((source) => {
    adc.setSource("A0", source);
    adc.advance(30 * T);
    return adc.read(0x0b00);
  });
  expect(codes.map((code) => code === 1365)).toEqual([true, false, true]);
});
