// The same six samples, as instruments and programs lay them out.

import { describe, expect, it } from "vitest";
import { readRecording, recordingChannels } from "./index.ts";

const VALUES = [0.5, 1.25, 2, 2.75, 1.5, 0.25];
const STEP = 5e-4;
const rows = (line) => VALUES.map((value, i) => line(i * STEP, value, i)).join("\n");
const exp = (value, digits = 6) => value.toExponential(digits);
const comma = (value) => `${value}`.replace(".", ",");

function expectSamples({ times, values, unit }, wanted = "V") {
  expect([...times]).toEqual(VALUES.map((_, i) => expect.closeTo(i * STEP, 9)));
  expect([...values]).toEqual(VALUES.map((value) => expect.closeTo(value, 9)));
  expect(unit ?? "V").toBe(wanted);
}

it.each([
  [
    "Rigol DS1052E",
    `X,CH1,CH2,\nSecond,Volt,Volt,\n${rows((t, v) => `${exp(t - 1e-3, 5)},${exp(0, 2)},${exp(v, 2)},`)}`,
    "CH2",
  ],
  ["Rigol DHO, with units in the names", `Time(s),CH1V,CH2A\n${rows((t, v) => `${exp(t)},0,${exp(v)}`)}`, "CH2", "A"],
  ["Rigol MSO5000", `CH1V,CH2V,t0 = -1.000000e-03,tInc = 5.000000e-04,\n${rows((_, v) => `0,${exp(v)},,`)}`, "CH2"],
  ["Rigol MSO5000, one channel", `CH1(V),t0 =-1.000000E-03s,tInc = 5.000000E-04,\n${rows((_, v) => `${exp(v)},,`)}`],
  [
    "Rigol, a current probe",
    `X,CH1,Start,Increment,\nSequence,Ampere,-1.2e-03,5.0e-04\n${rows((_, v, i) => `${i},${exp(v)},`)}`,
    undefined,
    "A",
  ],
  [
    "Siglent SDS1104",
    `Record Length,Analog:6\nSample Interval,CH1:0.0005\nVertical Units,CH1:V\nVertical Scale,CH1:1.00\nVertical Offset,CH1:0\nHorizontal Units,us\nHorizontal Scale,0.0002\nModel Number,SDS1104X-E\nSerial Number,X\nSoftware Version,6.1\nSource,CH1\nSecond,Volt\n${rows((t, v) => `${t - 1e-3},${v}`)}`,
    "CH1",
  ],
  [
    "Siglent SDS2000X+",
    `Record Length,Analog:6,\nSample Interval,Analog:5.000000E-04,\nVertical Units,CH1:V,CH2:A\nHorizontal Units,s,\nSource,CH1,CH2\nSecond,Value,Value\n${rows((t, v) => `${exp(t)},0,${v}`)}`,
    "CH2",
    "A",
  ],
  ["Keysight, with an empty first row", `x-axis,1\nsecond,Volt\n-1.0E-03,\n${rows((t, v) => `${exp(t)},+${v}E+00`)}`],
  [
    "Infiniium",
    `Revision:,0\nType:,interpolation\nStart:,0\nPoints:,6\nCount:,1\nXDispRange:,5.0E-3\nXDispOrg:,-2.5E-3\nXInc:,5.0E-4\nXOrg:,-1E-3\nXUnits:,second\nYDispRange:,8\nYInc:,1.3E-4\nYUnits:,Volt\nFrame:,DSO9104A\nDate:,12 MAY 2020\nTime:,10:12:13\nData:,\n${rows((t, v) => `${exp(t)},${v}`)}`,
  ],
  [
    "Infiniium, with no times",
    `Points:,6\nXInc:,5.0E-4\nXOrg:,-1E-3\nXUnits:,second\nYUnits:,Volt\nData:\n${rows((_, v) => `${exp(v)}`)}`,
  ],
  [
    "LeCroy",
    `LECROYWS3024,12345,Waveform\nSegments,1,SegmentSize,6\nSegment,TrigTime,TimeSinceSegment1\n#1,12-May-2020 10:11:12,0\nTime,Ampl\n${rows((t, v) => `${exp(t - 1e-3)},${v}`)}`,
  ],
  ["R&S", `in s,C1 in V,C2 in A\n${rows((t, v) => `${exp(t)},0,${exp(v)}`)}`, "C2", "A"],
  ["Hameg", `[s],CH1[V]\n${rows((t, v) => `${exp(t)},${exp(v)}`)}`],
  [
    "Tek MSO5",
    `Model,MSO54\nChannel,CH1\nWaveform Type,ANALOG\nHorizontal Units,s\nSample Interval,5.0e-04\nRecord Length,6\nZero Index,2.0\nVertical Units,V\nANALOG_Thumbnail,\nyOffset,0\n\nTIME,CH1\n${rows((t, v) => `${exp(t)},${v}`)}`,
  ],
  [
    "Tek MSO5, side by side",
    `Model,MSO54,,Model,MSO54\nChannel,CH1,,Channel,CH2\nHorizontal Units,s,,Horizontal Units,s\nVertical Units,V,,Vertical Units,A\n,,,,\nTIME,CH1,,TIME,CH2\n${rows((t, v) => `${exp(t)},0,,${exp(t)},${v}`)}`,
    "CH2",
    "A",
  ],
  [
    "Tek MDO, a unit for each channel",
    `Model,MDO3024\nHorizontal Units,s,s\nVertical Units,V,A\nLabel,,\nTIME,CH1,CH2\n${rows((t, v) => `${exp(t)},0,${v}`)}`,
    "CH2",
    "A",
  ],
  [
    "Tek TDS, a current probe",
    rows(
      (t, v, i) =>
        `${["Record Length,6.000000e+00,", "Sample Interval,5.0e-04,", "Trigger Point,3,", ",,", "Source,CH2,", "Vertical Units,A,"][i]},${t.toFixed(9)},${v},`,
    ),
    "CH2",
    "A",
  ],
  [
    "GW Instek",
    `Format,1.0B,\nMemory Length,6,\nSource,CH1,\nVertical Units,V,\nVertical Scale,1.0,\nHorizontal Units,S,\nSampling Period,5.000E-04,\nFirmware,V1.2,\nTime,12-May-20 10:11:12,\nMode,Detail,\nWaveform Data,\n${rows((t, v) => `${exp(t)},${exp(v)},`)}`,
  ],
  ["Hantek", `#timebase=500000(ns)\n,#voltbase=1000000(mv/100)\n#size=6\n${rows((t, v) => `${exp(t)},${v * 1000}`)}`],
  [
    "Pico",
    `Time;Channel A;Channel B\n(us);(mV);(A)\n\n${rows((t, v) => `${comma((t * 1e6).toFixed(3))};${comma((v * 1e3).toFixed(3))};0,5`)}`,
    "A",
  ],
  [
    "WaveForms",
    `#Digilent WaveForms Oscilloscope Acquisition\n#Device Name: Discovery2\n#Date Time: 2020-05-12 10:11:12.123\n#Sample rate: 2000Hz\n#Samples: 6\n#Trigger: Source: Channel 1 Type: Edge Level: 0 V\n#Channel 1: Range: 500 mV/div Offset: 0 V\n\nTime (s),Channel 1 (V),Channel 2 (V)\n${rows((t, v) => `${t},${v},0`)}`,
    "CH1",
  ],
  [
    "Yokogawa DLM",
    `"Header Size",15\n"Model Name","DLM2000"\n"Comment",""\n"BlockNumber",1,1\n"TraceName","CH1","CH2"\n"BlockSize",6,6\n"VUnit","V","A"\n"SampleRate",2000.0,2000.0\n"HResolution",5.000000E-04,5.000000E-04\n"HOffset",-1.0E-03,-1.0E-03\n"HUnit","s","s"\n"DisplayBlockSize",6,6\n"DisplayPointNo.",1,1\n"Date","2020/05/12","2020/05/12"\n"Time","10:11:12.1","10:11:12.1"\n\n${rows((_, v) => `,0.0,${exp(v)}`)}`,
    "CH2",
    "A",
  ],
  [
    "Hioki",
    `"File name","WAVE0001.CSV","V 1.00"\n"Title comment",""\n"Trigger Time","'20-05-12 10:11:12"\n"Ch","CH1","CH2"\n"Mode","Voltage","Voltage"\n"Range","10V","10V"\n"Comment","",""\n"Scaling","Off","Off"\n"Ratio","1.0E+00","1.0E+00"\n"Offset","0.0E+00","0.0E+00"\n"Time","CH1[V]","CH2[V]"\n${rows((t, v) => `${exp(t)},0,${exp(v)}`)}`,
    "CH2",
  ],
  [
    "LabVIEW",
    `LabVIEW Measurement\t\nWriter_Version\t2\nSeparator\tTab\nDecimal_Separator\t,\nX_Columns\tOne\nDate\t2020/05/12\nTime\t10:11:12,123\n***End_of_Header***\t\n\t\nChannels\t1\t\nSamples\t6\t\nY_Unit_Label\tVolts\t\nX_Dimension\tTime\t\nX0\t0,0000000000000000E+0\t\nDelta_X\t0,000500\t\n***End_of_Header***\t\t\nX_Value\tVoltage\tComment\n${rows((t, v) => `${comma(t.toFixed(6))}\t${comma(v.toFixed(6))}`)}`,
  ],
  [
    "LabVIEW, with no times",
    `Y_Unit_Label\tAmps\t\nDelta_X\t0.000500\t\n***End_of_Header***\t\t\nX_Value\tDev1/ai0\tComment\n${rows((_, v) => `\t${v.toFixed(6)}`)}`,
    undefined,
    "A",
  ],
  [
    "sigrok",
    `; CSV generated by libsigrok 0.5.2\n; from demo on Tue May 12 10:11:12 2020\n; Channels (2/13): A0, A1\n; Samplerate: 2 kHz\nV DC,V DC\n${rows((_, v) => `0,${v}`)}`,
    "A1",
  ],
  ["Saleae 1", `Time[s], Channel 0, Channel 1\n${rows((t, v) => `${t.toFixed(15)}, 0, ${v}`)}`, "Channel 1"],
  ["PLECS", `"Time / s","Vm1:Measured voltage","Am1:Measured current"\n${rows((t, v) => `${t},${v},0`)}`, "Vm1"],
  [
    "PSIM",
    `            Time             Vo             I1\n${rows((t, v) => `  ${exp(t)}   0   ${exp(v)}`)}`,
    "I1",
    "A",
  ],
  ["PSIM as CSV", `Time,Vo,I(L1)\n${rows((t, v) => `${exp(t)},${exp(v)},0`)}`, "vo"],
  ["MATLAB timetable", `Time,Var1\n${rows((t, v) => `${t} sec,${v}`)}`],
  ["MATLAB save -ascii", rows((t, v) => `   ${exp(t, 7)}   ${exp(v, 7)}`)],
  ["MATLAB row vector", `${VALUES.join()}`, undefined, "V", 2000],
  ["MATLAB datetime", `Time,V\n${rows((t, v) => `12-May-2020 10:11:${(12 + t).toFixed(4)},${v}`)}`],
  [
    "Octave",
    `# Created by Octave 6\n# name: x\n# type: matrix\n# rows: 6\n# columns: 2\n${rows((t, v) => ` ${t} ${v}`)}\n\n`,
  ],
  ["numpy", `# time_ms voltage_mV\n${rows((t, v) => `${exp(t * 1e3, 18)} ${exp(v * 1e3, 18)}`)}`],
  ["pandas", `,time,vout\n${rows((t, v, i) => `${i},${t},${v}`)}`],
  ["LTspice step", `time\tV(out)\nStep Information: R=1K  (Run: 1/1)\n${rows((t, v) => `${exp(t)}\t${exp(v)}`)}`],
  ["LTspice PWL", rows((t, v) => `${t * 1e6}u ${v}`)],
  ["LTspice, between two nodes", `time\tV(a,b)\tIx(u1:D)\n${rows((t, v) => `${exp(t)}\t${v}\t0`)}`, "V(a,b)"],
  ["LTspice, an expression", `time\tV(a)-V(b)\t-I(V1)\n${rows((t, v) => `${exp(t)}\t0\t${v}`)}`, "-I(V1)", "A"],
  ["PSpice", `Time, V(R1:2), I(R1)\n${rows((t, v) => `${t},${v},0`)}`, "V(R1:2)"],
  ["TINA", `Time\tVF1\tAM1\n${rows((t, v) => `${t * 1e6}u\t${v * 1e3}m\t0`)}`, "VF1"],
  ["Multisim", `X--Trace 1::[V(out)],Y--Trace 1::[V(out)]\n${rows((t, v) => `${t},${v}`)}`],
  ["CCS graph", `Sample,Value\n${rows((_, v, i) => `${i},${v}`)}`, undefined, "V", 2000],
  ["CCS graph, with times", `Sample Number,Time(ms),Data\n${rows((t, v, i) => `${i},${t * 1e3},${v}`)}`],
  ["Arduino micros", `micros,volts\n${rows((t, v) => `${t * 1e6 + 1000},${v}`)}`],
  ["Arduino millis", `millis,volts\n${rows((t, v) => `${t * 1e3},${v}`)}`],
  [
    "PuTTY",
    `=~=~=~=~=~=~=~=~=~=~=~= PuTTY log 2020.05.12 10:11:12 =~=~=~=~=~=~=~=~=~=~=~=\n\0${VALUES.join("\r\n")}\r\n`,
    undefined,
    "V",
    2000,
  ],
  ["Arduino's monitor", rows((t, v) => `10:11:${(12 + t).toFixed(4)} -> ${v}`)],
  [
    "a logger with dates",
    `No.,Date,Time,CH1 (V)\n${rows((t, v, i) => `${i + 1},12/05/2020,10:11:${(12 + t).toFixed(4)},${v}`)}`,
  ],
  [
    "a German logger",
    `Datum;Uhrzeit;U1 [V]\n${rows((t, v) => `12.05.2020;10:11:${comma((12 + t).toFixed(4))};${comma(v)}`)}`,
  ],
  ["Excel's minutes and seconds", `Time,V\n${rows((t, v) => `11:${(12 + t).toFixed(4)},${v}`)}`],
  ["a late start", `timestamp,v\n${rows((t, v) => `${(1000 + t).toFixed(6)},${v}`)}`],
  ["a meter's column of units", `Time (s),Value,Unit\n${rows((t, v) => `${t},${v * 1000},mV`)}`],
  ["a meter's column of amperes", `Time (s),Reading,Unit\n${rows((t, v) => `${t},${v},A DC`)}`, undefined, "A"],
  ["statistics under the rows", `t,v\n${rows((t, v) => `${t},${v}`)}\n\nMax,2.75\nMin,0.25`],
  ["a comment among the rows", `t,v\n${rows((t, v, i) => `${i === 3 ? "# paused\n" : ""}${t},${v}`)}`],
  ["a C array", `{${VALUES.join(", ")}}`, undefined, "V", 2000],
  [
    "Owon",
    `Channel  :,CH1\r\nTime interval  :,500.00uS\r\n\r\nindex,CH1_Voltage(mV)\r\n${rows((_, v, i) => `${i},${v * 1e3}\r`)}`,
  ],
  [
    "names above twin headings",
    `"Channel Data","CH 1","CH 2"\n"Attenuation = ",1,1\n"Time (s)","Voltage (V)","Voltage (V)"\n${rows((t, v) => `${t},0,${v}`)}`,
    "CH 2",
  ],
  [
    "Siglent, notes beside",
    `Record Length,6,,Source,CH1,CH2\nSample Interval,CH1:0.0005 CH2:0.0005,,Second,Volt,Volt\n${rows((t, v, i) => `${i ? "," : "Vertical Units,CH1:V CH2:V"},,${t},0,${v}`)}`,
    "CH2",
  ],
  [
    "ISO 8601 across midnight",
    `Time [s],A\n${rows((t, v) => `${new Date(Date.UTC(2026, 0, 1) - 1 + t * 1e3).toISOString().slice(0, -1)}${(t * 2e3) % 2 ? 5 : 0}+00:00,${v}`)}`,
  ],
])("reads %s", (_, text, column, unit, rate) => expectSamples(readRecording("in.csv", text, column, rate), unit));

describe("a heading", () => {
  const under = (heading, scale = 1) => readRecording("in.csv", `t,${heading}\n${rows((t, v) => `${t},${v * scale}`)}`);
  const each = (list) => it.each(list.split(/\s*\|\s*/));

  each(
    `timeMs|TimeMs|time_ms|Time [ms]|Time/ms|t/ms|Time in ms|time-ms|TIME_MS|time.ms|Time ms|ms|msec|Time (msec)|Time (milliseconds)|milliseconds|elapsedMs|elapsed_ms|tMs|tms|timems|TIMEMS|Zeit [ms]|Temps (ms)|時間[ms]|timeMillis|time_millis|Time(mS)|ts_ms|Time (x1e-3 s)|Time (1e-3 s)|t (10^-3 s)|sampleTimeMs|Time <ms>|ms time`,
  )("%s is in milliseconds", (heading) => {
    expectSamples(readRecording("in.csv", `${heading},v\n${rows((t, v) => `${t * 1e3},${v}`)}`));
  });
  each(`U_mV|Vout(mV)|voltageMv|VoltageMV|millivolts|mV|CH1/mV|v_mv|Vout mV|vout_millivolts|CH1mV|adc_mv|voutmV`)(
    "%s is in millivolts",
    (heading) => expectSamples(under(heading, 1e3)),
  );
  each(
    `Ia|I_L|iL|Current|Phase (A)|Phase_A_current|Amps|amps|currentA|I [A]|Strom/A|i_a|Iout|load_A|Motor A (Arms)|电流|I(A)|IL1|Iphase|Ibat|i_d|Isense (A)`,
  )("%s is in amperes", (heading) => expectSamples(under(heading), "A"));
  each(
    `Temp (°C)|T (degC)|temp_C|tempC|Speed|speed_rpm|Angle (deg)|angleDeg|theta|Duty (%)|P (W)|Power_kW|Torque (Nm)|ADC (LSB)|adc_counts|code|Force (N)|Accel (g)|T (K)|Humidity %|B (mT)|Gain (dB)|omega (rad/s)|CH1 (V/A)|CH1 (mV/V)`,
  )("%s is no voltage", (heading) => expect(under(heading).unit ?? "V").not.toBe("V"));
  each(
    `Channel A|Phase A|ch_a|V_s|Va|V(a)|V(w)|Vmin|V_min|CH1 (filtered)|Input|in|Isense (V)|Current sense (V)|Temp sensor [V]|Speed pot voltage|ADCINA0|A0|A|B|Vdc|Vac|Vout (avg)|CH1 (10x)|CH1 (AC)|CH1(DC)|Signal (raw)|Amplitude|Amp out|Phase W|W|Vin_A|Out H|Bus (Vrms)|Data(1)|Timer out|S`,
  )("%s may be in volts", (heading) => expectSamples(under(heading)));
});

it("follows a meter from one range to another", () => {
  expect([...readRecording("in.csv", "t,Value,Unit\n0,900,mV\n1,1.1,V").values]).toEqual([0.9, 1.1]);
  expect(() => readRecording("in.csv", "t,Value,Unit\n0,900,mV\n1,1.1,A")).toThrow(/in.csv:3: .*not in the unit/);
});

it("stands up a table that has a line for each channel", () => {
  const line = (make) => Array.from({ length: 40 }, (_, i) => make(i)).join();
  const { times, values } = readRecording("in.csv", `${line((i) => i / 1000)}\n${line((i) => i / 20)}\n`);
  expect([times[39], values[39]]).toEqual([0.039, 1.95]);
});

it.each([
  ["Vertical Units,V,\nSampling Period,5e-4,\nWaveform Data,\n13,\n31,\n50,", "steps of the screen"],
  ["t,ADCRESULT0\n0,2048\n1e-3,2050", "codes"],
])("does not take the counts in %j for volts", (text, unit) => expect(readRecording("in.csv", text).unit).toBe(unit));

it("lists the channels by the names that choose them", () => {
  const text = "Time (s),Bus (kV),Phase (mA),Phase (mA),x2\n0,1,2,3,4\n0.1,1,2,3,4";
  const channels = recordingChannels("in.csv", text);
  expect(channels.map(({ unit }) => unit)).toEqual(["V", "A", "A", null]);
  expect(channels.map(({ channel }) => readRecording("in.csv", text, channel).values[0])).toEqual([
    1000, 0.002, 0.003, 4,
  ]);
});

it.each([
  ["t,v\n0,1\n1,∞\n2,1", undefined, /in.csv:3: the instrument was over range/],
  ["t,v\n0,1\n1,9.9E+37\n2,1", undefined, /in.csv:3: the instrument was over range/],
  ["t,v\n0,1\n0.1,2", 1e3, /has a time column, so it takes no rate/],
  ["MATLAB 5.0 MAT-file", undefined, /writematrix/],
  ["\x01\x02\x03\x04\x05 data", undefined, /binary file/],
])("refuses %j", (text, rate, message) =>
  expect(() => readRecording("in.csv", text, undefined, rate)).toThrow(message),
);
