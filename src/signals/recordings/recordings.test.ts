import { describe, expect, it } from "vitest";
import { run } from "../../../test/testing/firmware.ts";
import { readRecording } from "./index.ts";

const VOLTS = [0.5, 1.25, 2, 2.75, 1.5, 0.25];
const STEP = 0.0005;
const rows = (line) => VOLTS.map((volts, i) => line(i * STEP, volts, i)).join("\n");
const comma = (value) => `${value}`.replace(".", ",");
const exponent = (value) => value.toExponential(6);
const bytes = (text, encoding = "utf8") => new Uint8Array(Buffer.from(text, encoding));
const CLEAN = `time,volts\n${rows((t, v) => `${t},${v}`)}\n`;

function expectClean({ times, values: volts }) {
  expect([...times]).toEqual(VOLTS.map((_, i) => expect.closeTo(i * STEP, 12)));
  expect([...volts]).toEqual(VOLTS.map((value) => expect.closeTo(value, 9)));
}

describe("a table gives the same samples as a clean one", () => {
  const notes = ["Record Length,6,Points", "Sample Interval,5.0e-04,s", "Trigger Point,3,Samples", ",,", "Source,CH1,"];
  it.each([
    ["clean", CLEAN],
    ["Rigol", `X,CH1,Start,Increment,\nSequence,Volt,-1.2e-03,5.0e-04\n${rows((_, v, i) => `${i},${exponent(v)},`)}`],
    [
      "Rigol, two channels",
      `X,CH1,CH2,Start,Increment,\nSequence,Volt,Volt,-1.2e-03,5.0e-04\n${rows((_, v, i) => `${i},0,${v},`)}`,
      "ch2",
    ],
    ["Keysight", `x-axis,1,2\nsecond,Volt,Volt\n${rows((t, v) => `${exponent(t - 1e-3)},+0.1E+00,+${v}E+00`)}`, "2"],
    [
      "Tektronix, notes above",
      `Model,MSO2024\nFirmware Version,1.56\n\nSample Interval,0.0005\nRecord Length,6\nProbe Attenuation,10\nTIME,CH1\n${rows((t, v) => `${exponent(t - 2e-3)},${v}`)}`,
    ],
    [
      "Tektronix, notes above two channels",
      `Model,DPO4104,\nSample Interval,0.0005,0.0005\nVertical Scale,1,2\nTIME,CH1,CH2\n${rows((t, v) => `${t},0,${v}`)}`,
      "CH2",
    ],
    ["Tektronix, notes beside", rows((t, v, i) => `${notes[i] ?? ",,"},  ${(t - 1e-3).toFixed(9)},   ${v},`)],
    ["LTspice", `time\tV(in)\tV(a)\r\n${rows((t, v) => `${exponent(t)}\t0\t${exponent(v)}\r`)}`, "V(a)"],
    ["ngspice wrdata", rows((t, v) => ` ${exponent(t)}  ${exponent(v)} `)],
    ["ngspice wrdata, two vectors", rows((t, v) => ` ${exponent(t)}  0 ${exponent(t)}  ${v} `), "4"],
    [
      "ngspice print",
      `   circuit\n   Transient Analysis\n-----\nIndex   time            v(out)\n-----\n${rows((t, v, i) => `${i}\t${exponent(t)}\t${exponent(v)}\t`)}`,
    ],
    ["semicolons and decimal commas", `Zeit;Spannung\n${rows((t, v) => `${comma(t)};${comma(v)}`)}`],
    ["tabs and decimal commas", rows((t, v) => `${comma(t)}\t${comma(v)}`)],
    ["quoted decimal commas", `"t","U"\n${rows((t, v) => `"${comma(t)}","${comma(v)}"`)}`],
    ["bars", CLEAN.replaceAll(",", "|")],
    ["a title and empty rows", `Bench test 4, 12 May\n\n${CLEAN.replaceAll("\n", "\n,\n")}`],
    ["Excel's separator line", `sep=;\n${CLEAN.replaceAll(",", ";")}`],
    ["units in the header", `Time (ms),Level [mV]\n${rows((t, v) => `${t * 1e3},${v * 1e3}`)}`],
    ["units after an underscore", `t_us,u_mV\n${rows((t, v) => `${t * 1e6},${v * 1e3}`)}`],
    ["units in capitals", `TIME (MS),LEVEL (MV)\n${rows((t, v) => `${t * 1e3},${v * 1e3}`)}`],
    ["units in a second row", `Time,Channel A\n(ms),(mV)\n\n${rows((t, v) => `${t * 1e3},${v * 1e3}`)}`],
    ["units in the cells", `time,level\n${rows((t, v) => `${t * 1e3} ms,${v} V`)}`],
    ["the time last", `volts,time\n${rows((t, v) => `${v},${t}`)}`],
    ["old Mac line ends", CLEAN.replaceAll("\n", "\r")],
    ["a byte-order mark", bytes(`\ufeff${CLEAN}`)],
    ["UTF-16", bytes(`\ufeff${CLEAN}`, "utf16le")],
    ["UTF-16 with no mark", bytes(CLEAN, "utf16le")],
    ["GBK", bytes(`t (\xa6\xccs),v\n${rows((t, v) => `${t * 1e6},${v}`)}`, "latin1")],
    ["full-width brackets", `时间（ms）,电压（V）\n${rows((t, v) => `${t * 1e3},${v}`)}`],
    ["a Windows code page", bytes(`Zeit (µs);Höhe (V)\n${rows((t, v) => `${t * 1e6};${comma(v)}`)}`, "latin1")],
  ])("%s", (_, content, column) => {
    expectClean(readRecording("in.csv", content, column));
  });

  it("says what it assumed of a file with no header", () => {
    const { notes } = readRecording(
      "in.csv",
      rows((t, v) => `${t},${v}`),
    );
    expect(notes).toEqual([expect.stringContaining("column 1 is taken as seconds")]);
  });

  it("reads a long one whole", () => {
    const text = `t,v\n${Array.from({ length: 200_000 }, (_, i) => `${i}e-6,${i % 3}`).join("\n")}`;
    const { times, values: volts } = readRecording("in.csv", text);
    expect([times.length, times.at(-1), volts.at(-1)]).toEqual([200_000, 0.199999, 1]);
  });
});

describe("what is ambiguous is refused, with the line and the cure", () => {
  it.each([
    ["several channels", `t,CH1,CH2\n${rows((t, v) => `${t},${v},0`)}`, /in.csv:1: .*CH1, CH2.*in.csv:CH1/],
    ["one column", `volts\n${VOLTS.join("\n")}`, /in.csv:1: there is no time column.*in.csv@10kHz/],
    ["channels only", `CH1,CH2\n${rows((_, v) => `${v},${v}`)}`, /in.csv:1: there is no time column/],
    ["an index for a time", rows((_, v, i) => `${i},${v}`), /in.csv:1: there is no time column/],
    ["time that runs backward", `${CLEAN}0.001,1`, /in.csv:8: time runs backward/],
    ["a word among the numbers", CLEAN.replace("2.75", "clipped"), /in.csv:5: the voltage "clipped"/],
    ["decimal commas between commas", `t,v\n${rows((t, v) => `${comma(t)},${comma(v)}`)}`, /in.csv:\d/],
    ["times with too few digits", `t,v\n${rows((t, v) => `${t.toFixed(2)},${v}`)}`, /more digits/],
    ["an unknown unit of time", CLEAN.replace("time", "time (ticks)"), /in.csv:1: "ticks" is no unit of time/],
    ["a damaged first row", "t (ms),v\n#N/A,1\n1,2\n2,1", /in.csv:2: the time "#N.A"/],
    ["nothing", "", /no rows of numbers/],
    ["a workbook", bytes("PK\x03\x04abcd"), /save the sheet as CSV/],
  ])("%s", (_, content, message) => {
    expect(() => readRecording("in.csv", content)).toThrow(message);
  });

  it("lists the channels when the one named is not there", () => {
    expect(() => readRecording("in.csv", CLEAN, "CH9")).toThrow(/no channel "CH9": it has volts/);
  });
});

describe("WAV", () => {
  function wav(format, bits, channels, write) {
    const data = Buffer.alloc((VOLTS.length * channels * bits) / 8);
    for (const [i, volts] of VOLTS.entries()) write(data, volts / 1.5 - 1, (((i + 1) * channels - 1) * bits) / 8);
    const header = Buffer.from("RIFF....WAVEfmt ....................data....");
    header.writeUInt32LE(36 + data.length, 4);
    header.writeUInt32LE(16, 16);
    header.writeUInt16LE(format, 20);
    header.writeUInt16LE(channels, 22);
    header.writeUInt32LE(1 / STEP, 24);
    header.writeUInt32LE((channels * bits) / 8 / STEP, 28);
    header.writeUInt16LE((channels * bits) / 8, 32);
    header.writeUInt16LE(bits, 34);
    header.writeUInt32LE(data.length, 40);
    return new Uint8Array(Buffer.concat([header, data]));
  }
  const float = (data, value, at) => data.writeFloatLE(value, at);

  it.each([
    ["8 bits", wav(1, 8, 1, (data, value, at) => data.writeUInt8(Math.round(128 + value * 128), at)), 1],
    ["16 bits", wav(1, 16, 1, (data, value, at) => data.writeInt16LE(Math.round(value * 2 ** 15), at)), 4],
    ["24 bits", wav(1, 24, 1, (data, value, at) => data.writeIntLE(Math.round(value * 2 ** 23), at, 3)), 6],
    ["floats", wav(3, 32, 1, float), 6],
  ])("maps full scale to 0-3 V: %s", (_, content, digits) => {
    const { times, values: volts } = readRecording("in.wav", content);
    expect(times[1]).toBe(STEP);
    expect([...volts]).toEqual(VOLTS.map((value) => expect.closeTo(value, digits)));
  });

  it("needs a channel of a stereo file", () => {
    expect(() => readRecording("in.wav", wav(3, 32, 2, float))).toThrow(/in.wav:1/);
    expect(readRecording("in.wav", wav(3, 32, 2, float), "2").values[2]).toBeCloseTo(2, 6);
  });
});

it("plays from the first conversion, interpolates, and holds its last value", () => {
  const main = "AdcRegs.ADCTRL1.bit.CONT_RUN = 1;";
  const play = (duration) =>
    run(main, { files: { "main.c": main, "in.csv": "t,v\n-1,0.75\n-0.999,2.25" }, inputs: { A0: "in.csv" }, duration })
      .results[0];
  expect(play(0.0005)).toMatchObject({ min: 1024, max: expect.closeTo(2047, -0.5) });
  expect(play(0.002).last).toBe(3072);
});
