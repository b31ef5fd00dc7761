// Recordings that are no table: SPICE raw files, CCS's memory dumps, and the rarer WAV files.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { folderWith } from "../../../test/testing/command.ts";
import { describeWith } from "../../../test/testing/programs.ts";
import { readRecording, recordingChannels } from "./index.ts";

const POINTS = [
  [0, 0.5, -1],
  [1e-3, 1.5, 2],
  [3e-3, 2.5, 4],
];
const pack = (write, size) => (value) => {
  const bytes = Buffer.alloc(size);
  bytes[write](value);
  return bytes;
};
const [double, single] = [pack("writeDoubleLE", 8), pack("writeFloatLE", 4)];
const joined = (...parts) => new Uint8Array(Buffer.concat(parts.flat(2).map((part) => Buffer.from(part))));

describe("a SPICE raw file", () => {
  const header = (flags, marker = "Binary", points = 3) =>
    `Title: * rc\nDate: today\nPlotname: Transient Analysis\nFlags: ${flags}\nNo. Variables: 3\nNo. Points: ${points}\n` +
    `Variables:\n\t0\ttime\ttime\n\t1\tV(out)\tvoltage\n\t2\tI(L1)\tdevice_current\n${marker}:\n`;
  const wide = (text) => Buffer.from(text, "utf16le");
  const compact = POINTS.map(([time, ...rest], i) => [double(i === 1 ? -time : time), ...rest.map(single)]);
  const full = POINTS.map((point) => point.map(double));
  const text = header("real", "Values") + POINTS.map((point, i) => `${i}\t${point.join("\n\t")}\n`).join("");
  const operatingPoint =
    "Title: * rc\nPlotname: Operating Point\nFlags: real\nNo. Variables: 1\nNo. Points: 1\nVariables:\n\t0\tv(out)\tvoltage\nBinary:\n";

  it.each([
    ["as text", text],
    ["as text in UTF-16", joined(wide(text))],
    ["of doubles", joined(header("real"), full)],
    ["of LTspice, with singles and a time that is marked", joined(wide(header("real forward")), compact)],
    ["of LTspice, with doubles", joined(wide(header("real forward double")), full)],
    [
      "of LTspice, by variable",
      joined(
        wide(header("real forward fastaccess")),
        [0, 1, 2].map((n) => compact.map((point) => point[n])),
      ),
    ],
    ["after an operating point", joined(operatingPoint, double(1), header("real"), full)],
  ])("is read %s", (_, content) => {
    expect(recordingChannels("rc.raw", content)).toEqual([
      { channel: "V(out)", unit: "V" },
      { channel: "I(L1)", unit: "A" },
    ]);
    const [out, coil] = ["out", "i(l1)"].map((name) => readRecording("rc.raw", content, name));
    expect(POINTS.map((_, i) => [out.times[i], out.values[i], coil.values[i]])).toEqual(POINTS);
  });

  it("is played as far as it goes", () => {
    const { values, notes } = readRecording("rc.raw", joined(header("real", "Binary", 9), full), "out");
    expect([values.length, notes]).toEqual([3, [expect.stringMatching(/shorter than its header says/)]]);
  });

  it.each([
    [joined(operatingPoint, double(1)), /no transient analysis, only: Operating Point/],
    [joined(wide(header("real forward stepped", "Binary", 6)), compact, compact), /several runs/],
  ])("is refused unless it holds one transient run", (content, message) => {
    expect(() => readRecording("rc.raw", content, "out")).toThrow(message);
  });
});

describeWith("ngspice", "ngspice", "what ngspice writes", (ngspice) => {
  it("is the charge of an RC, in binary and as text", () => {
    const control = "tran 10u 2m uic\nwrite binary.raw\nset filetype=ascii\nwrite text.raw\nquit";
    const cwd = folderWith({
      "rc.cir": `* rc\nV1 in 0 2\nR1 in out 1k\nC1 out 0 1u\n.control\n${control}\n.endc\n.end\n`,
    });
    execFileSync(ngspice, ["-b", "rc.cir"], { cwd, stdio: "ignore" });
    for (const file of ["binary.raw", "text.raw"]) {
      const { times, values } = readRecording(file, readFileSync(join(cwd, file)), "out");
      expect(times.at(-1)).toBeCloseTo(2e-3, 5);
      expect([...values]).toEqual([...times].map((time) => expect.closeTo(2 * (1 - Math.exp(-time / 1e-3)), 2)));
    }
  });
});

describe("a CCS memory dump", () => {
  it.each([
    ["1651 9 c000 1 3 a\n700\n1400\n2100\n", [700, 1400, 2100], "codes"],
    ["1651 1 c000 1 3\r\n0x02BC\r\n0x0578\r\n0x0834\r\n", [700, 1400, 2100], "codes"],
    ["1651 9 c000 1 3 8\n02BC\n0578\n0834\n", [700, 1400, 2100], "codes"],
    ["1651 4 c000 1 3\n0.5\n1\n-2.5e-1\n", [0.5, 1, -0.25], null],
  ])("%j is read at the rate given", (text, values, unit) => {
    const recording = readRecording("dump.dat", text, undefined, 1e4);
    expect([[...recording.times], [...recording.values], recording.unit]).toEqual([[0, 1e-4, 2e-4], values, unit]);
  });

  it("asks for the rate, and for the base where nothing shows it", () => {
    expect(() => readRecording("dump.dat", "1651 2 c000 1 2\n1\n2")).toThrow(/dump.dat@10kHz/);
    expect(() => readRecording("dump.dat", "1651 9 c000 1 2 8\n1000\n2000", undefined, 1e4)).toThrow(
      /decimal or hexadecimal/,
    );
  });
});

describe("a WAV file", () => {
  const [word, long] = [pack("writeUInt16LE", 2), pack("writeUInt32LE", 4)];
  const format = (bits) => ["fmt ", long(16), word(1), word(1), long(8000), long(16_000), word(2), word(bits)];
  const samples = [word(0x4000), word(0xc000)];
  const lengths = ["ds64", long(28), [0, 0, 4, 0, 2, 0, 0].map(long)];

  it.each([
    ["of 12 bits", joined("RIFF", long(40), "WAVE", format(12), "data", long(4), samples)],
    [
      "in RF64",
      joined(
        "RF64",
        long(2 ** 32 - 1),
        "WAVE",
        lengths,
        format(16),
        "data",
        long(2 ** 32 - 1),
        samples,
        "LIST",
        long(0),
      ),
    ],
    ["whose recorder never wrote the length", joined("RIFF", long(0), "WAVE", format(16), "data", long(0), samples)],
  ])("is read %s", (_, content) => expect([...readRecording("in.wav", content).values]).toEqual([2.25, 0.75]));
});
