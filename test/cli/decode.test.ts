import { expect, it } from "vitest";
import { command, folderWith } from "../testing/command.ts";

const VALUES = { HISPCP: 3, ADCTRL1: 0x0f10, ADCTRL3: 0x00e2, ADCMAXCONV: 1, ADCCHSELSEQ1: 0x93, ADCRESULT1: 0x8000 };
const hex = (value) => `0x${value.toString(16).toUpperCase().padStart(4, "0")}`;
const lines = (line) => Object.entries(VALUES).map(([name, value]) => line(name, value));
const decode = (args, input) => command(["decode", ...args, "--json"], { input });
const given = () => decode(lines((name, value) => `${name}=${hex(value)}`)).json();

it("gives the clock chain, the table and the volts", () => {
  expect(given()).toMatchObject({
    clocks: { sysclk: 150e6, hspclk: 25e6, adcclk: 12.5e6 },
    adc: { cascaded: true, acqPs: 15, window: 16 * 80e-9 },
    sequencers: [
      {
        states: [
          { pin: "A3", register: 0 },
          { pin: "B1", register: 1 },
        ],
      },
    ],
    results: [{ register: 1, pin: "B1", code: 2048, volts: 1.5 }],
    assumed: expect.arrayContaining(["ADCTRL2"]),
    findings: [],
  });
});

it.each([
  [
    "the register view",
    lines((name, value) => `  ${name}\t${hex(value)}\tADC register 1 [Memory Mapped]`).join("\r\n"),
  ],
  [
    "the expressions view",
    lines((name, value) => `AdcRegs.${name}.all\tunsigned int\t${value}\t0x00007100@Data`).join("\n"),
  ],
  ["lower case", lines((name, value) => `${name.toLowerCase()} = ${hex(value).toLowerCase()}`).join(", ")],
  ["UTF-16", Buffer.from(`\ufeff${lines((name, value) => `${name}: ${hex(value)}`).join("\n")}`, "utf16le")],
])("reads text pasted from %s", (_, input) => {
  expect(decode([], input).json().registers).toEqual(given().registers);
});

it("finds what needs no run", () => {
  const { status, json } = decode(["HISPCP=1", "ADCTRL3=0x00E0"]);
  expect([status, json().findings.map(({ code }) => code)]).toEqual([1, ["clock-too-fast"]]);
});

it.each(["ADCTRL9=1", "ADCTRL1=0x10000", "ADCTRL1=ten"])("refuses %s", (value) => {
  const { status, json } = decode([value]);
  expect([status, json().error]).toEqual([2, expect.stringContaining(value.split("=")[0])]);
});

it("reads a paste from a file, since PowerShell has no <", () => {
  const cwd = folderWith({ "view.txt": "ADCTRL1\t0x0F10" });
  expect(command(["decode", "view.txt", "--json"], { cwd }).json().adc.acqPs).toBe(15);
});

it("refuses a SYSCLKOUT that has lost its prefix", () => {
  expect(decode(["HISPCP=3", "--sysclk", "150"]).json().error).toMatch(/--sysclk: .*150 Hz.*150MHz/);
});
