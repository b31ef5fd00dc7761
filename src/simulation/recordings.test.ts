import { describe, expect, it } from "vitest";
import { run } from "../../test/testing/firmware.ts";

const SAMPLER = "AdcRegs.ADCTRL1.bit.CONT_RUN = 1; AdcRegs.ADCTRL1.bit.ACQ_PS = 8; AdcRegs.ADCTRL3.bit.ADCCLKPS = 5;";
const FILES = {
  "drive.csv": "Time (s),Bus (V),Phase-A (mA),Angle (deg)\n0,400,-10000,90\n0.03,400,-10000,90",
  "short.csv": "Time (ms),CH1 (V)\n0,0.5\n0.25,2.5\n0.5,1",
  "spike.csv": "Time (us),CH1 (V)\n0,1.5\n100,1.5\n100.01,5\n100.02,-1.5\n100.03,1.5\n2000,1.5",
  "log.csv": "t,Current,Speed\n0,1.5,1500\n0.03,1.5,1500",
  "dump.dat": "1651 2 c000 1 2\n1024\n1024\n",
};
const play = (signal, duration = "1ms") =>
  run(SAMPLER, { files: { "main.c": SAMPLER, ...FILES }, inputs: { A0: signal }, duration });

it.each([
  ["0.005*drive.csv:Bus", 2],
  ["drive.csv:Bus * 5e-3", 2],
  ["drive.csv:Bus/200", 2],
  ["0.005*drive.csv:Bus-0.5", 1.5],
  ["2.5+drive.csv:Phase-A/10-0.25", 1.25],
  ["1.5 + 0.1*drive.csv:Phase-A", 0.5],
  ["1.5V - 100mV/A*drive.csv:Phase-A", 2.5],
  ["3/360*drive.csv:Angle + 2*0.25", 1.25],
  ["3/4096*dump.dat@10kHz", 0.75],
])("plays %s as %d V", (signal, volts) => {
  expect(Math.abs(play(signal).results[0].last - (volts * 4096) / 3)).toBeLessThanOrEqual(1);
});

it.each([
  ["drive.csv:Phase-A", /in amperes, not in volts: give a factor, as in 1.5 \+ 0.1\*drive.csv:Phase-A/],
  ["drive.csv:Angle", /is in deg, not in volts/],
  ["0.5*(short.csv + 1)", /brackets do not group/],
  ["log.csv:Speed", /Speed is not in volts, by its name/],
  ["100mV/A*drive.csv:Bus", /per A, but Bus is in V/],
  ["dump.dat@10kHz", /holds codes.*3\/4096\*dump.dat@10kHz/],
  ["3/4096*dump.dat", /give the rate/],
])("refuses %s", (signal, message) => expect(() => play(signal)).toThrow(message));

it("plays what may be a sensor's volts under a name such as Current, and says so", () => {
  const { results, notes } = play("log.csv:Current");
  expect(results[0].last).toBe(2048);
  expect(notes).toContainEqual(expect.stringMatching(/taken as volts, although its name/));
});

it("says what it played, and when that ends before the run", () => {
  const { recordings, notes, firstConversion } = play("short.csv");
  const facts = { pin: "A0", file: "short.csv", channel: "CH1", unit: "V", rows: 3, span: 5e-4, min: 0.5, max: 2.5 };
  expect(recordings).toMatchObject([{ ...facts, ended: expect.closeTo(firstConversion + 5e-4, 9) }]);
  expect(notes).toContainEqual(
    expect.stringMatching(/short.csv:CH1: 3 rows over 500 µs, from 500 mV to 2.5 V. It ends 500 µs before/),
  );
  expect(play("short.csv", "0.5ms").recordings[0].ended).toBeNull();
});

describe("input-overvoltage", () => {
  const found = (...args) => play(...args).findings.find(({ code }) => code === "input-overvoltage");

  it("sees a spike between two samples, if the run gets that far", () => {
    expect(found("spike.csv").message).toMatch(/-1.5 V and 5 V/);
    expect(found("spike.csv", "50us")).toBeUndefined();
  });

  it("judges a sum by what it reaches, and not by its terms", () => {
    expect(found("1 + step(0,4,1ms) - step(0,4,1.00001ms)").time).toBeCloseTo(1e-3, 9);
    expect(found("sine(50kHz,3,1.5) + sine(50kHz,2,0,180deg)")).toBeUndefined();
  });
});

describe("a GPIO", () => {
  const main = `#include "DSP28x_Project.h"
    void main(void) {
      InitSysCtrl();
      EALLOW; SysCtrlRegs.HISPCP.all = 3; GpioIntRegs.GPIOXINT2SEL.bit.GPIOSEL = 12; EDIS;
      InitAdc();
      XIntruptRegs.XINT2CR.bit.ENABLE = 1;
      AdcRegs.ADCTRL2.bit.EXT_SOC_SEQ1 = 1;
      for (;;) {}
    }`;
  const follow = (signal, table = "") =>
    run(main, { files: { "main.c": main, "in.csv": table }, gpio: [`12=${signal}`], duration: "4.9ms" });

  it("follows every short pulse of a long recording", () => {
    const pulse = (_, i) =>
      [
        [0, 0],
        [2, 3.3],
        [100, 3.2],
        [102, 0],
      ].map(([ns, volts]) => `${1e7 + i * 100_370 + ns},${volts}`);
    expect(
      follow("in.csv", ["t (ns),v", "0,0", ...Array.from({ length: 40 }, pulse).flat(), "1e9,0"].join("\n"))
        .conversions,
    ).toBe(40);
  });

  it("follows the slivers that two squares leave", () => {
    expect(follow("square(1kHz,1,0) - square(1kHz,1,0,-0.036deg)").conversions).toBe(5);
  });

  it("holds each row of a logic analyser's list of edges", () => {
    const { conversions, firstConversion } = follow("in.csv", "Time [s],SYNC\n0,0\n0.012,1\n0.01201,0\n0.014,1");
    expect([conversions, firstConversion]).toEqual([2, expect.closeTo(0.012, 5)]);
  });

  it("takes a rate before a time", () => {
    expect(follow("in.csv@100Hz@1ms", "0\n0\n1\n0").firstConversion).toBeCloseTo(0.02, 5);
  });
});
