// Expected values are worked out from the operations in SPRU430F, chapter 6, and SPRUEO2A, chapter 4.

import { createHash } from "node:crypto";
import { describe, expect, it } from "vitest";
import { SLOT } from "../cpu/registers.ts";
import { assemble, encode } from "../testing/assembler.ts";
import { execute } from "../testing/bench.ts";
import { DATA } from "../testing/firmware.ts";
import { decode, disassemble, instructionTable } from "./decode.ts";

const bits = (x) => new Int32Array(Float32Array.of(x).buffer)[0];
const [MAX, MIN] = [0x7fffffff, 0x80000000];

/** A flag reads as 0 or 1, and a number names that word of the data page. */
function stateOf({ R, target }, name) {
  if (/^\d/.test(name)) return target.memory[DATA + Number(name)];
  return name === "N" ? Number(R[SLOT.N] < 0) : name === "Z" ? Number(R[SLOT.Z] === 0) : R[SLOT[name]] >>> 0;
}

function check(source, { data = [], ...registers }, expected) {
  const machine = execute(source, { registers, memory: { [DATA]: data } });
  expect(machine.halted.reason, machine.halted.detail).toBe("estop");
  const names = Object.keys(expected);
  expect(names.map((name) => [name, stateOf(machine, name)])).toEqual(
    names.map((name) => [name, expected[name] >>> 0]),
  );
}

describe("the table", () => {
  it.each([
    ["MOV AL,*-SP[3]", 0x9243],
    ["MOVL XAR4,#0xC1EE", 0x8f00, 0xc1ee],
    ["MOVW DP,#0x1C4", 0x761f, 0x01c4],
    ["LCR 0x380080", 0x7678, 0x0080],
    ["ADD ACC,*+XAR4[AR0]<<#3", 0x5604, 0x0394],
    ["SBF 0x008FFE,NEQ", 0xedfe],
    ["POP @SP", 0x2aad],
    ["I16TOF32 R2H,@5", 0xe2c8, 0x0205],
    ["MPYF32 R1H,R2H,R3H", 0xe700, 0x00d1],
    ["MOV32 R1H,@ACC", 0xbda9, 0x0f16],
  ])("has the bits of %s", (text, ...words) => {
    expect(disassemble((address) => words[address - 0x9000] ?? 0, 0x9000)).toBe(text);
    expect([...assemble(text, 0x9000).words]).toEqual(words);
  });

  it("has no row that another hides", () => {
    const hidden = instructionTable().forms.filter((form) => {
      const words = encode(form, { L: 5, N: 1, c: 3, s: 2, n: 1 });
      return decode((address) => words[address] ?? 0, 0)?.form !== form;
    });
    expect(hidden.map(({ syntax }) => syntax)).toEqual([]);
  });

  it("gives JavaScript for every row", () => {
    const body = instructionTable().forms.flatMap((form) => `.word ${encode(form, { L: 5, N: 1, c: 3, s: 2 })}; LRETR`);
    const { blocks } = execute(`LB end; ${body.join("; ")}; end: NOP`);
    let address = 0x9002;
    for (const { words } of instructionTable().forms) {
      expect(blocks.at(address).end).toBeGreaterThanOrEqual(address + words);
      address += words + 1;
    }
  });
});

// biome-ignore format: a table
it.each([
  ["ADDL ACC,@0", { ACC: MAX, data: [1] }, { ACC: MIN, V: 1, N: 1, C: 0, OVC: 1 }],
  ["SETC OVM; ADDL ACC,@0", { ACC: MAX, data: [1] }, { ACC: MAX, V: 1, N: 0, OVC: 0 }],
  ["SUBB ACC,#1; SAT ACC", { ACC: MIN }, { ACC: MIN, OVC: 0, V: 1 }],
  ["SETC SXM; ADD ACC,@0<<#4; CLRC SXM; ADD ACC,@0", { ACC: 0, data: [0xffff] }, { ACC: 0xffef, C: 1 }],
  ["ADDUL P,@0; ADDCL ACC,@2", { ACC: 1, P: -1, data: [2, 0, 5, 0] }, { ACC: 7, P: 1 }],
  ["SUBUL P,@0; SUBBL ACC,@2", { ACC: 9, P: 1, data: [2, 0, 5, 0] }, { ACC: 3, P: -1 }],
  ["ADD AL,@0; INC @1; DEC @2", { ACC: 0x12347fff, data: [1, 0xffff, 0] }, { ACC: 0x12348000, V: 1, 1: 0, 2: 0xffff, C: 0 }],
  ["SUBR @0,AL; SUBRL @2,ACC", { ACC: 3, data: [5, 0, 1, 0] }, { 0: 0xfffe, 2: 2 }],
  ["CMP AL,@0", { ACC: 0x8000, data: [1] }, { N: 1, Z: 0, C: 1 }],
  ["CMPL ACC,@0", { ACC: MAX, data: [0xffff, 0xffff] }, { N: 0, C: 0 }],
  ["MAXL ACC,@0; MIN AL,@2", { ACC: -5, data: [7, 0, 0xfffe] }, { ACC: 0xfffe, V: 1 }],
  ["MAXL ACC,@2; MAXCUL P,@0", { ACC: 1, P: 3, data: [0, 0x8000, 1, 0] }, { ACC: 1, P: MIN }],
  ["ABS ACC", { ACC: MIN }, { ACC: MIN, V: 1 }],
  ["CLRC TC; ABSTC ACC; NEGTC ACC", { ACC: -4 }, { ACC: -4, TC: 1 }],
  ["NEG64 ACC:P", { ACC: 1, P: 1 }, { ACC: -2, P: -1, N: 1 }],
  ["RPT #15; SUBCU ACC,@0", { ACC: 1000, data: [7] }, { ACC: (6 << 16) | 142 }],
  ["RPT #15; SUBCU ACC,@0", { ACC: 49, data: [7] }, { ACC: 7 }],
  ["RPT #31; SUBCUL ACC,@0", { ACC: 0, P: 4000000001, data: [10, 0] }, { ACC: 1, P: 400000000 }],
  ["CSB ACC; LSLL ACC,T", { ACC: 0x1234 }, { ACC: 0x48d00000, XT: 18 << 16 }],
  ["RPT #31; NORM ACC,XAR2++", { ACC: -2, XAR2: 0 }, { ACC: MIN, XAR2: 30, TC: 1 }],
  ["ASR AL,#4; LSR AH,#1", { ACC: 0x8001f008 }, { ACC: 0x4000ff00, C: 1 }],
  ["SETC SXM; SFR ACC,#4; ROR ACC", { ACC: -24 }, { ACC: -1, C: 0 }],
  ["LSL64 ACC:P,T", { ACC: 0, P: 0x80000003, XT: 33 << 16 }, { ACC: 6, P: 0, C: 1 }],
  ["ASR64 ACC:P,#16", { ACC: 0x80001234, P: 0x56788000 }, { ACC: 0xffff8000, P: 0x12345678, C: 1, N: 1 }],
  ["FLIP AL; NOT AH; XOR ACC,#0xF<<#14", { ACC: 3 }, { ACC: 0xfffc0000 }],
  ["TSET @0,#15; TCLR @1,#0", { data: [1, 3] }, { 0: 0x8001, 1: 2, TC: 1 }],
  ["MOV T,@0; MPY P,T,@1; MPYXU ACC,T,@1", { data: [0xfffe, 0xfffd] }, { P: 6, ACC: -2 * 0xfffd }],
  ["SPM 1; MOVL ACC,P<<PM; SPM -4; ADDL ACC,P<<PM", { P: -64 }, { ACC: -132 }],
  ["MOVL XT,@0; IMPYL P,XT,@2; QMPYL ACC,XT,@2", { data: [0xffff, 0x7fff, 1, 0x8000] }, { ACC: 0xc0000000, P: 0xffffffff }],
  ["MOVL XT,@0; QMPYUL P,XT,@0", { data: [0xffff, 0xffff] }, { P: 0xfffffffe }],
  ["ZAPA; RPT #2; MAC P,*XAR2++,*XAR7++; ADDL ACC,P<<PM", { XAR2: 0xc000, XAR7: 0xc003, data: [1, 2, 3, 4, 5, 0xfffa] }, { ACC: -4, XAR7: 0xc006 }],
  ["ZAPA; DMAC ACC:P,@0,*XAR7", { XAR7: 0xc002, data: [2, 3, 5, 7] }, { ACC: 21, P: 10 }],
  ["RPT #2; PREAD *XAR2++,*XAR7", { XAR2: 0xc004, XAR7: 0xc000, data: [7, 8, 9] }, { 4: 7, 6: 9, XAR7: 0xc000 }],
  ["MOVB AL.LSB,*+XAR2[3]; MOVB *+XAR2[0],AL.LSB", { XAR2: 0xc000, data: [0x1122, 0x3344] }, { ACC: 0x33, 0: 0x1133 }],
  ["MOVL ACC,@1", { data: [1, 2, 3] }, { ACC: 0x20001 }],
  ["MOV AL,*--XAR2; MOV AH,*+XAR2[AR0]", { XAR2: 0xc001, XAR0: 0x70002, data: [4, 5, 6] }, { ACC: 0x60004, XAR2: 0xc000 }],
  ["NOP *,ARP2; RPT #2; NOP *BR0++", { XAR0: 4, XAR2: 0xc000 }, { XAR2: 0xc006 }],
  ["RPT #4; NOP *AR6%++", { XAR1: 2, XAR6: 0xc000 }, { XAR6: 0xc002 }],
  // With AMODE = 1 these are MOV AL,@@65 and MOV AH,*+XAR6[AR1%++].
  ["LPADDR; .word 0x9241,0x93BF; C28ADDR", { XAR1: 0x10001, XAR6: 0xc000, data: [0, 5, ...Array(63).fill(0), 9] }, { ACC: 0x50009, XAR1: 0x10000 }],
  ["MOVB AL,#0; MOVB @0,#1,EQ; MOVB @1,#1,NEQ", {}, { 0: 1, 1: 0 }],
  ["again: INC @0; BANZ again,AR2--", { XAR2: 4 }, { 0: 5, XAR2: 0xffff }],
  ["RPTB end,#3; INC @0; ADDB ACC,#2; end: NOP", { ACC: 0 }, { 0: 4, ACC: 8 }],
  ["SETC C; PUSH ST0; CLRC C; POP ST0; PUSH @AL; ASP; NASP", { SP: 0x410 }, { C: 1, SP: 0x411 }],
  ["PUSH @AL; LCR f; POP @AH; ESTOP0; f: LRETR", { SP: 0x410, ACC: 7 }, { ACC: 0x70007, SP: 0x410 }],

  ["MPYF32 R0H,R1H,R2H || ADDF32 R1H,R0H,R2H", { R0H: bits(1), R1H: bits(2), R2H: bits(4) }, { R0H: bits(8), R1H: bits(5) }],
  ["ADDF32 R0H,R0H,R1H || MOV32 @0,R0H", { R0H: bits(1), R1H: bits(2) }, { R0H: bits(3), 1: 0x3f80 }],
  ["ADDF32 R0H,R1H,R2H; SETFLG #0x200,#0; ADDF32 R1H,R1H,R2H", { R1H: bits(1), R2H: bits(-1e-30) }, { R0H: bits(1), R1H: 0x3f7fffff }],
  ["I32TOF32 R0H,R1H; SETFLG #0x200,#0; I32TOF32 R1H,R1H", { R1H: MAX }, { R0H: 0x4f000000, R1H: 0x4effffff }],
  ["MPYF32 R0H,R0H,R0H; MPYF32 R1H,R1H,R1H", { R0H: bits(1e30), R1H: bits(1e-30) }, { R0H: 0x7f800000, R1H: 0, STF: 0x203 }],
  ["MPYF32 R0H,#0x7000,R0H; ADDF32 R1H,#0x3F80,R1H", { R0H: 0x007fffff, R1H: 0x7fc00000 }, { R0H: 0, R1H: 0x7f800000 }],
  ["F32TOI16 R1H,R0H; F32TOI16R R2H,R0H; F32TOUI16 R3H,R0H", { R0H: bits(-1.7) }, { R1H: -1, R2H: -2, R3H: 0 }],
  ["F32TOI32 R1H,R0H; FRACF32 R2H,R2H", { R0H: bits(3e9), R2H: bits(19.625) }, { R1H: MAX, R2H: bits(0.625) }],
  ["CMPF32 R0H,R1H; MOVST0 NF|ZF; SWAPF R0H,R1H,LT", { R0H: bits(-2), R1H: bits(-1) }, { N: 1, Z: 0, R0H: bits(-1) }],
  ["MAXF32 R0H,R1H || MOV32 R2H,R3H", { R0H: bits(1), R1H: bits(2), R3H: 9 }, { R0H: bits(2), R2H: 9 }],
  ["ZEROA; RPT #2; MACF32 R7H,R3H,*XAR2++,*XAR7++", { XAR2: 0xc000, XAR7: 0xc000, data: [0, 0x4000, 0, 0x4040, 0, 0x4080] }, { R3H: bits(4), R6H: bits(9), R2H: bits(16) }],
  ["SAVE #0,#0; ZERO R4H; RESTORE; MOV32 @ACC,R4H", { R4H: 77 }, { ACC: 77 }],
])("runs %s", check);

it("estimates a reciprocal and an inverse root to 8 bits", () => {
  const { R } = execute("EINVF32 R1H,R0H; EISQRTF32 R2H,R0H", { registers: { R0H: bits(7) } });
  const [inverse, root] = new Float32Array(R.slice(SLOT.R1H, SLOT.R3H).buffer);
  expect(Math.max(Math.abs(7 * inverse - 1), Math.abs(Math.sqrt(7) * root - 1))).toBeLessThan(2 ** -8);
});

it("has the boot ROM's tables", () => {
  const tables = execute("NOP").target.memory.slice(0x3fe000, 0x3ff27c);
  // Of TI's own image of the ROM.
  expect(createHash("sha256").update(tables).digest("hex")).toBe(
    "9dc5dd2efe532fc7c1eed11388d87ed3d3a46a0ac68367e4928ffd5e141b882e",
  );
});

it.each([
  ["NOP; IN @AL,*(5)", /0x009001, IN @AL,\*\(5\), is one that the simulator lacks/],
  ["NOP; .word 0xFFFF", /0x009001, in main\+0x1. 0xFFFF is no instruction/],
  ["LB 0xA000", /0x00A000, where the program has no code/],
  ["SETC PAGE0", /PAGE0 = 1/],
  ["MOVB ACC,#0; NOT ACC; MOVL XAR4,@ACC; MOV AL,*+XAR4[0]", /wild pointer.*read 0xFFFFFFFF/],
  ["again: LCR again", /Stack overflow.* 1024 words at 0x0400/],
])("stops at %s", (source, detail) => {
  expect(execute(source).halted).toMatchObject({ reason: "fault", detail: expect.stringMatching(detail) });
});
