import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { InputError } from "../core/index.ts";
import { PLAIN } from "../report/index.ts";
import { decode, formatDecoded, readAssignments, readPasted } from "./index.ts";

const pasted = (text) => decode(readPasted(text, "paste"), 150e6);
const typed = (...args) => decode(readAssignments(args), 150e6);
const valuesOf = ({ registers }) => Object.fromEntries(registers.map(({ name, value }) => [name, value]));

const WANTED = { ADCTRL1: 0x0b10, ADCMAXCONV: 0x0011, ADCCHSELSEQ1: 0x3210, ADCCHSELSEQ2: 0xfedc, ADCTRL3: 0x00e6 };
/** SPRU812A, Table 1-1. */
const ADDRESSES = { ADCTRL1: 0x7100, ADCMAXCONV: 0x7102, ADCCHSELSEQ1: 0x7103, ADCCHSELSEQ2: 0x7104, ADCTRL3: 0x7118 };
const hex = (value, digits = 4) => value.toString(16).toUpperCase().padStart(digits, "0");
const binary = (value) => value.toString(2).padStart(16, "0");
const rows = (row, between = "\n") =>
  Object.entries(WANTED)
    .map(([name, value]) => row(name, value, ADDRESSES[name]))
    .join(between);

it.each([
  ["the address first", rows((n, v, a) => `${n} 0x${hex(a)} 0x${hex(v)}`)],
  ["the address last", rows((n, v, a) => `${n}\t0x${hex(v)}\t0x${hex(a, 8)}`)],
  ["the address before the name", rows((n, v, a) => `0x${hex(a, 6)}  ${n}  ${hex(v)}`)],
  ["a bare address", rows((n, v, a) => `${n} ${hex(a)} ${hex(v)}`)],
  ["the address in brackets", rows((n, v, a) => `${n} (0x${hex(a)}) = ${v}`)],
  ["the address after @", rows((n, v, a) => `${n} @ 0x${hex(a)}: 0x${hex(v)}`)],
  ["the offset", rows((n, v, a) => `${n} 0x${hex(a - 0x7100, 2)} 0x${hex(v)}`)],
  ["addresses alone", rows((_, v, a) => `0x${hex(a)} = 0x${hex(v)}`)],
  ["bare hexadecimal", rows((n, v) => `${n} ${hex(v)}`)],
  ["bare hexadecimal in lower case", rows((n, v) => `${n} ${hex(v)}`.toLowerCase())],
  ["hexadecimal with no padding", rows((n, v) => `${n}: ${hex(v, 1)}`)],
  ["decimal", rows((n, v) => `${n} = ${v}`)],
  ["two bases", rows((n, v) => `${n} ${v} (0x${hex(v)})`)],
  ["a suffix", rows((n, v) => `${n} ${hex(v, 5)}h`)],
  ["spaced binary", rows((n, v) => `${n} ${binary(v).match(/.{4}/g).join(" ")}`)],
  ["binary in bytes", rows((n, v) => `${n} = ${binary(v).match(/.{8}/g).join(" ")}`)],
  ["binary with underscores", rows((n, v) => `${n} = 0b${binary(v).match(/.{4}/g).join("_")}`)],
  [
    "binary among the expressions",
    rows((n, v, a) => `AdcRegs.${n}.all\tunsigned int\t${binary(v)}b (Binary)\t0x${hex(a, 8)}@Data`),
  ],
  ["CCS 3.3's watch window", rows((n, v) => `AdcRegs.${n}.all\t${v}\tUint16\tdec`)],
  ["CCS's exported registers", rows((n, v) => `R ADC_${n} 0x0000000B 0x${hex(v)}`)],
  ["a description first", rows((n, v) => `${n}\tADC Control Register 1\t0x${hex(v)}`)],
  ["a remark after", rows((n, v) => `${n} 0x${hex(v)} 4 conversions at 12.5 MHz`)],
  [
    "a tree",
    rows(
      (n, v, a) =>
        `${n}\tunion ${n}_REG\t{...}\t0x${hex(a, 8)}@Data\n\tall\tunsigned int\t${v}\t0x${hex(a, 8)}@Data\n\tbit\tstruct ${n}_BITS\t{...}`,
    ),
  ],
  ["a folded tree", rows((n, v, a) => `${n}\tunion ${n}_REG\t{all=${v},bit={rsvd1=0,...}}\t0x${hex(a, 8)}@Data`)],
  ["gdb's print", `$1 = {${rows((n, v) => `${n} = {all = ${v}, bit = {...}}`, ", ")}}`],
  ["a value on the next line", rows((n, v) => `${n}\n0x${hex(v)}`)],
  [
    "a Markdown table",
    `| Name | Address | Value |\n|---|---|---|\n${rows((n, v, a) => `| ${n} | 0x${hex(a)} | 0x${hex(v)} |`)}`,
  ],
  ["CSV", rows((n, v) => `"${n}";"${hex(v)}"`, "\r\n")],
  ["one line with bars", rows((n, v) => `${n}=0x${hex(v)}`, "|")],
  ["bits in uneven groups", rows((n, v) => `${n} ${binary(v).replace(/(..)(.)(.{5})(.)/, "$1 $2 $3 $4 ")}`)],
  ["Markdown's emphasis", rows((n, v) => `- **${n}**: \`0x${hex(v)}\``)],
  ["an expression with no equals sign", rows((n, v) => `${n} (${v >> 8} << 8) | 0x${hex(v & 255)}`)],
  ["a table with inner bars", rows((n, v, a) => `${n} | 0x${hex(a)} | 0x${hex(v)}`)],
  ["JSON", JSON.stringify(WANTED)],
  ["a sentence", `Here ${rows((n, v) => `${n} is 0x${hex(v)}`, " and ")}.`],
  ["full-width signs", rows((n, v) => `${n}：0x${hex(v)}`, "，")],
  ["C", rows((n, v) => `  AdcRegs.${n}.all = (Uint16)(${v >> 8} << 8) | 0x${hex(v & 255)}U; // was 0x1234`)],
  ["expressions", rows((n, v) => `${n} = ${v >> 4} * 16 + ${v & 15}`)],
])("reads %s", (_, text) => {
  const decoded = pasted(text);
  expect([valuesOf(decoded), decoded.skipped]).toEqual([WANTED, []]);
});

it("reads memory, from the browser and from a saved file", () => {
  const wanted = { ADCTRL1: 0x0f10, ADCTRL2: 0x0900, ADCMAXCONV: 0x0011 };
  expect(valuesOf(pasted("0x00007100\tAdcRegs\n0x00007100\t0F10 0900 0011"))).toEqual(wanted);
  expect(valuesOf(pasted("1651 1 7100 1 3\n0x0F10\n0x0900\n0x0011\n"))).toEqual(wanted);
  expect(pasted("0x00000B00 0800 0FFF").results.map(({ code }) => code)).toEqual([2048, 4095]);
});

describe("fields", () => {
  it.each([
    "AdcRegs.ADCTRL1.bit.ACQ_PS\tunsigned int:4\t10\t0x00007100@Data bit 8-11",
    "ADCTRL1\tunion ADCTRL1_REG\t{...}\n bit\tstruct ADCTRL1_BITS\t{...}\n  ACQ_PS\tunsigned int : 4\t10\t0x00007100@Data bit 8-11",
    "ACQ_PS\t1010\tAcquisition window size",
    "ADCTRL1.ACQ_PS [11:8] 0xA",
    "acq_ps = A",
    "#define WINDOW (5 * 2)\nAdcRegs.ADCTRL1.bit.ACQ_PS = WINDOW;",
  ])("reads %j", (text) => {
    const { registers, skipped } = pasted(text);
    const given = registers[0].fields.filter((field) => field.given).map(({ name }) => name);
    expect([registers[0].value, given, skipped]).toEqual([0x0a00, ["ACQ_PS"], []]);
  });

  it("takes a register's rows of fields as saying the same", () => {
    const view =
      "ADCTRL3\t0x00E6\tADC Control 3\n\tReserved\t00000000\n\tADCBGRFDN\t11\tBandgap\n\tADCCLKPS\t0011\tDivider\n\tSMODE_SEL\t0\tMode";
    const decoded = pasted(view);
    expect([valuesOf(decoded), decoded.skipped, decoded.notes.length]).toEqual([{ ADCTRL3: 0xe6 }, [], 1]);
  });

  it("follows C in order, and sees no fault in strobes that are written apart", () => {
    const decoded = pasted(`AdcRegs.ADCMAXCONV.all = 7;
      AdcRegs.ADCTRL1.bit.RESET = 1;
      AdcRegs.ADCTRL3.all = 0x00FF; AdcRegs.ADCTRL3.all &= ~0x1F; AdcRegs.ADCTRL3.all |= 3 << 1;
      AdcRegs.ADCTRL2.bit.RST_SEQ1 = 1;
      AdcRegs.ADCTRL2.bit.SOC_SEQ1 = 1;`);
    expect([valuesOf(decoded), decoded.findings]).toEqual([{ ADCTRL1: 0, ADCTRL2: 0x2000, ADCTRL3: 0xe6 }, []]);
  });
});

it.each([
  ["LOSPCP 0x0002", /names no register/],
  ["ADCTRL4 = 1", /names no register/],
  ["AdcRegs.ADCTRL1.bit.ACQPS = 3;", /names no register/],
  ["ADCTRL1\tError: Memory map prevented reading 0x7100@Data", /no value/],
  ["ADCTRL1 0x7100", /no value/],
  ["ADCTRL1 0x0F10 0x0F50", /several numbers/],
  ["ADCTRL3 = 0xE0 | DIVIDER", /value of DIVIDER is not given/],
  ["AdcRegs.ADCTRL1.all = AdcRegs.ADCTRL1.all | 0x10;", /is not given/],
  ["ADCTRL3 = ADCTRL3 | 6", /is not given/],
  ["// AdcRegs.ADCTRL1.all = 0x0F10;", /comment/],
  ["if (fast) AdcRegs.ADCTRL1.bit.CPS = 1;", /no plain assignment/],
  ["while (AdcRegs.ADCST.bit.INT_SEQ1 == 0) {}", /no plain assignment/],
  ["current = AdcRegs.ADCRESULT0 >> 4;", /no plain assignment/],
  ["AdcRegs.ADCTRL1.all & 0xFF\tunsigned int\t16", /an expression/],
])("skips %j, and names it", (row, reason) => {
  const decoded = pasted(`HISPCP 3\n${row}\nADCMAXCONV 1`);
  expect(valuesOf(decoded)).toEqual({ HISPCP: 3, ADCMAXCONV: 1 });
  expect(decoded.skipped).toEqual([expect.objectContaining({ line: 2, reason: expect.stringMatching(reason) })]);
  expect(formatDecoded(decoded, PLAIN)).toContain(`Line 2, "${row.slice(0, 6)}`);
});

it.each([
  ["ADCTRL1 0x0F10\nADCMAXCONV 0011", /paste:2: 0011 could be decimal or hexadecimal/],
  ["ADCTRL1 0F10\nADCTRL2 16384\nADCCHSELSEQ1 3210", /0F10 is hexadecimal and 16384 is decimal/],
  ["ADCTRL1 0x0F10\nADCTRL1 0x0F50", /paste:2: ADCTRL1 is given twice/],
  ["ACQ_PS 16", /paste:1: 16 does not fit in ACQ_PS's 4 bits/],
  ["AdcRegs.ADCTRL1.all = SETUP;", /paste:1: .*SETUP is not given/],
])("refuses %j", (text, message) => expect(() => pasted(text)).toThrow(message));

it("says which base it chose, where that matters", () => {
  expect(pasted("ADCTRL1 0F10\nADCCHSELSEQ1 3210").notes[0]).toMatch(/3210, are read as hexadecimal, going by 0F10/);
  expect(pasted("ADCCHSELSEQ1 3210").notes[0]).toMatch(/3210, are read as decimal/);
});

it.each([
  ["ADCRESULT0 2048\nADCRESULT1 1297", [2048, 1297]],
  ["ADCRESULT0 0x8000\nADCRESULT1 0x0800", [2048, 128]],
  ["AdcRegs.ADCRESULT0>>4\tunsigned int\t2048", [2048]],
  ["ADCRESULT0\tunsigned int\t2048\t0x00000B00@Data", [2048]],
  ["AdcMirror\tstruct ADC_RESULT_MIRROR_REGS\t{...}\n\tADCRESULT0\tunsigned int\t2048", [2048]],
])("settles once how the results of %j are justified", (text, codes) => {
  expect(pasted(text).results.map(({ code }) => code)).toEqual(codes);
});

it.each([
  [["ADCTRL1=0x0F10"], []],
  [["ADCTRL3=0x00E0"], []],
  [["HISPCP=1"], []],
  [["ADCCLKPS=3", "HISPCP=3"], []],
  // 37.5 MHz, which CPS would halve.
  [["HISPCP=2", "ADCTRL3=0x00E0"], []],
  [["HISPCP=2", "ADCTRL3=0x00E0", "CPS=0"], ["clock-too-fast"]],
  // 75 MHz, which is too fast even when halved.
  [["HISPCP=1", "ADCTRL3=0x00E0"], ["clock-too-fast"]],
  [["ADCPWDN=0"], ["not-powered"]],
])("gives only the errors that %j make certain", (args, codes) => {
  expect(typed(...args).findings.map(({ code }) => code)).toEqual(codes);
});

it.each([
  [["ADCTRL1", "=", "0x0F10", "ADCMAXCONV", "15"]],
  [["ADCTRL1=0F10,ADCMAXCONV=15"]],
  [["AdcRegs.ADCTRL1.all=0x0F00|(1<<4)", "adcmaxconv=0b1111"]],
])("takes the arguments %j", (args) => expect(valuesOf(typed(...args))).toEqual({ ADCTRL1: 0x0f10, ADCMAXCONV: 15 }));

it("gives an answer or a clear error for any damaged paste", () => {
  const valid =
    "#define N (N+1)\nAdcRegs.ADCTRL3.all = 0xE0 | (3 << 1);\nADCTRL1\t{all=3856,bit={CPS=0}}\n0x7102 0003 3210\nADCRESULT0 0x7108 0x8000";
  const damage = fc.tuple(
    fc.nat(valid.length),
    fc.nat(6),
    fc.string({ unit: fc.constantFrom(..."(){}=;|/*-.0bxN \t\n") }),
  );
  fc.assert(
    fc.property(fc.array(damage, { maxLength: 4 }), (edits) => {
      const text = edits.reduce((s, [i, cut, put]) => s.slice(0, i) + put + s.slice(i + cut), valid);
      try {
        expect(formatDecoded(pasted(text), PLAIN)).not.toMatch(/NaN|undefined/);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    }),
    { seed: 1, numRuns: 300 },
  );
});
