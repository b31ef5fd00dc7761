// The floating-point unit (SPRUEO2A, chapter 4). Its registers hold bits, and ../cpu/float.ts computes with them.
//
// A result is written at once: on the chip it comes a slot later, but TI's assembler rejects a use before that.

import { throughXar7 } from "./multiply.ts";
import { FLOAT_CONDITIONS } from "./operands.ts";
import { type Fields, type Row, row } from "./row.ts";
import { read, write } from "./snippets.ts";

const UNCF = 15;
const THREE = "0000 000g ggbb baaa";
const TWO = "$00 00bb baaa";
const WITH_MOVE = "fffe eedd daaa L";
/** Where the CPU sees R0H, with each further register 4 words on. */
const R0H_ADDRESS = 0x0f12;

const holds = (condition: number): string => FLOAT_CONDITIONS[condition][1];
/** NF, ZF, NI and ZI from a value that was moved. A denormal counts as zero. */
const moved = (x: string): string => `STF=STF&~60|((${x}&0x7f800000)!==0?${x}>>31&20:${x}===0?40:${x}>>31&16|8);`;
const signAndZero = (x: string): string => `STF=STF&~12|((${x}&0x7f800000)===0?8:${x}>>31&4);`;
const load = (a: number): string => `R${a}H=v;${moved("v")}`;

function move(value: string, { a, N }: Fields): string {
  return N === UNCF ? `r=${value};R${a}H=r;${moved("r")}` : `if(${holds(N)})R${a}H=${value};`;
}

function operation(name: string, helper: string, code: string, immediate: string): Row[] {
  const result = ({ d, e, f }: Fields): string => `R${d}H=${helper}(R${e}H,R${f}H);`;
  const registers = `${name} R{d}H,R{e}H,R{f}H`;
  return [
    row(`${name} R{a}H,R{b}H,R{g}H`, `$E7${code}0 ${THREE}`, ({ a, b, g }) => `R${a}H=${helper}(R${b}H,R${g}H);`),
    row(
      `${name} R{a}H,#{const},R{b}H`,
      `$E8 ${immediate} C16 bb baaa`,
      ({ a, b, c }) => `R${a}H=${helper}(${c << 16},R${b}H);`,
    ),
    row(`${registers} || MOV32 R{a}H,{loc32}`, `$E3${code} ${WITH_MOVE}`, (x) => result(x) + load(x.a)),
    row(`${registers} || MOV32 {loc32},R{a}H`, `$E0${code} ${WITH_MOVE}`, (x) => `STORE(R${x.a}H);${result(x)}`),
  ];
}

function withMultiply(name: string, helper: string, code: string): Row {
  return row(
    `MPYF32 R{a}H,R{b}H,R{g}H || ${name} R{d}H,R{e}H,R{f}H`,
    `$E7${code} 00ff feee dddg ggbb baaa`,
    ({ a, b, g, d, e, f }) => `r=multiply(R${b}H,R${g}H);R${d}H=${helper}(R${e}H,R${f}H);R${a}H=r;`,
  );
}

function accumulate(sum: number, code: string): Row {
  return row(
    `MACF32 R${sum}H,R${sum - 1}H,R{d}H,R{e}H,R{f}H || MOV32 R{a}H,{loc32}`,
    `$E3${code} ${WITH_MOVE}`,
    ({ a, d, e, f }) => `r=multiply(R${e}H,R${f}H);R${sum}H=add(R${sum}H,R${sum - 1}H);R${d}H=r;${load(a)}`,
  );
}

/** Under RPT it takes turns between two sums. */
const MAC = "if(k&1){R7H=add(R7H,R6H);R6H=multiply(v,h)}else{R3H=add(R3H,R2H);R2H=multiply(v,h)}";

function extreme(name: string, test: string, patterns: readonly [string, string, string]): Row[] {
  const meaning = (a: number, other: string, also: string = ""): string =>
    `r=${other};if(compare(R${a}H,r)${test}0){${also}R${a}H=r}R${a}H=tidy(R${a}H);`;
  return [
    row(`${name} R{a}H,R{b}H`, `${patterns[0]} ${TWO}`, ({ a, b }) => meaning(a, `R${b}H`)),
    row(`${name} R{a}H,#{const}`, `${patterns[1]} 0 C16 aaa`, ({ a, c }) => meaning(a, `${c << 16}`)),
    row(`${name} R{a}H,R{b}H || MOV32 R{g}H,R{d}H`, `${patterns[2]} 0000 dddg ggbb baaa`, ({ a, b, g, d }) =>
      meaning(a, `R${b}H`, `R${g}H=R${d}H;`),
    ),
  ];
}

const unary = (name: string, pattern: string, value: (x: string) => string): Row =>
  row(`${name} R{a}H,R{b}H`, `${pattern} 00bb baaa`, ({ a, b }) => `R${a}H=${value(`R${b}H`)};`);

function toFloat(name: string, register: string, memory: string, value: (x: string) => string): Row[] {
  const operand = name.includes("16") ? "loc16" : "loc32";
  return [
    unary(name, `${register} $00`, value),
    row(`${name} R{a}H,{${operand}}`, `${memory} 0000 0aaa L`, ({ a }) => `R${a}H=${value("v")};`),
  ];
}

const toInteger = (name: string, pattern: string, low: number, high: number): Row =>
  unary(name, pattern, (x) => `toInteger(${x},${low},${high},${name.endsWith("R")})`);

/** STF's flags to ST0's. A flag of ST0 that no bit of the mask names is left alone. */
function moveFlags({ c }: Fields): string {
  const pick = (...pairs: [bit: number, flag: number][]): number =>
    pairs.reduce((flags, [bit, flag]) => ((c >> bit) & 1 ? flags | flag : flags), 0);
  const [overflow, negative, zero] = [c & 3, pick([2, 4], [3, 16]), pick([4, 8], [5, 32])];
  return [
    overflow ? `V=STF&${overflow}?1:0;STF&=${~overflow};` : "",
    negative ? `N=STF&${negative}?-1:0;` : "",
    zero ? `Z=STF&${zero}?0:1;` : "",
    c & 0x40 ? "C=STF>>6&1;" : "",
    c & 0x80 ? "TC=STF>>6&1;" : "",
  ].join("");
}

const EACH = [0, 1, 2, 3, 4, 5, 6, 7];
const WRITABLE = 0x27f;
const loadStf = (value: string): string => `STF=STF&1<<31|${value}&${WRITABLE};`;
const setFlags = ({ c, v }: Fields): string => `STF=STF&${~(c & WRITABLE)}|${c & v & WRITABLE};`;
const FLAGS_AND_VALUES = "cc cccc cccc cvvv vvvv vvvv";
/** RB: RA, the block's size, the low bits of its last address, and the count (SPRUEO2A, 2.1.2). */
const repeatBlock = (size: number, count: string): string =>
  `RB=RB&1<<31|(${count}===0?0:1<<30)|${size << 23}|(TARGET-1&127)<<16|${count};`;

export function fpu(): Row[] {
  return [
    ...operation("MPYF32", "multiply", "0", "01"),
    ...operation("ADDF32", "add", "1", "10"),
    ...operation("SUBF32", "subtract", "2", "11"),
    withMultiply("ADDF32", "add", "4"),
    withMultiply("SUBF32", "subtract", "5"),
    accumulate(3, "3"),
    accumulate(7, "C"),
    row("MACF32 R7H,R3H,{loc32},*XAR7++", "$E250 $1F L", (fields) => throughXar7(32, true, fields) + MAC, {
      cycles: 2,
      repeats: 3,
    }),
    unary("EINVF32", "$E693 $00", (x) => `inverse(${x})`),
    unary("EISQRTF32", "$E692 $00", (x) => `inverseRoot(${x})`),
    unary("FRACF32", "$E6F1 $00", (x) => `fraction(${x})`),
    row("ABSF32 R{a}H,R{b}H", `$E695 ${TWO}`, ({ a, b }) => `r=R${b}H&0x7fffffff;R${a}H=r;${signAndZero("r")}`),
    row(
      "NEGF32 R{a}H,R{b}H,{cndf}",
      `$E6A NNNN ${TWO}`,
      ({ a, b, N }) => `r=R${b}H;if(${holds(N)})r^=1<<31;R${a}H=r;${N === UNCF ? signAndZero("r") : ""}`,
    ),

    row("CMPF32 R{a}H,R{b}H", `$E694 ${TWO}`, ({ a, b }) => `compare(R${a}H,R${b}H);`),
    row("CMPF32 R{a}H,#{const}", "$E81 0 C16 aaa", ({ a, c }) => `compare(R${a}H,${c << 16});`),
    row("CMPF32 R{a}H,#0.0", "$E5A 0aaa", ({ a }) => signAndZero(`R${a}H`)),
    ...extreme("MAXF32", "<", ["$E696", "$E82", "$E69C"]),
    ...extreme("MINF32", ">", ["$E697", "$E83", "$E69D"]),
    row("TESTTF {cndf}", "$E58 NNNN", ({ N }) => `STF=${holds(N)}?STF|64:STF&~64;`),
    row("MOVST0 {flags}", "$AD cccc cccc", moveFlags),
    row("SETFLG #{const},#{value}", `$E6 00${FLAGS_AND_VALUES}`, setFlags),
    row(
      "SAVE #{const},#{value}",
      `$E6 01${FLAGS_AND_VALUES}`,
      (fields) => `${EACH.map((n) => `SHADOW${n}=R${n}H;`).join("")}SHADOW_STF=STF;STF|=1<<31;${setFlags(fields)}`,
    ),
    row("RESTORE", "$E562", `${EACH.map((n) => `R${n}H=SHADOW${n};`).join("")}STF=SHADOW_STF&${WRITABLE};`),

    toInteger("F32TOI16", "$E68C $00", -0x8000, 0x7fff),
    toInteger("F32TOI16R", "$E68C $80", -0x8000, 0x7fff),
    toInteger("F32TOUI16", "$E68E $00", 0, 0xffff),
    toInteger("F32TOUI16R", "$E68E $80", 0, 0xffff),
    toInteger("F32TOI32", "$E688 $00", -(2 ** 31), 2 ** 31 - 1),
    toInteger("F32TOUI32", "$E68A $00", 0, 2 ** 32 - 1),
    // The manual prints 0xE6C8 for the memory form of I16TOF32.
    ...toFloat("I16TOF32", "$E68D", "$E2C8", (x) => `fromInteger(${x}<<16>>16)`),
    ...toFloat("UI16TOF32", "$E68F", "$E2C4", (x) => `fromInteger(${x}&0xffff)`),
    ...toFloat("I32TOF32", "$E689", "$E288", (x) => `fromInteger(${x})`),
    ...toFloat("UI32TOF32", "$E68B", "$E284", (x) => `fromInteger(${x}>>>0)`),

    row("MOV32 R{a}H,{loc32},{cndf}", "$E2A NNNN 0000 0aaa L", (fields) => move("v", fields)),
    row("MOV32 R{a}H,{loc32}", "$E2AF 0000 0aaa L", ({ a }) => load(a)),
    row("MOV32 R{a}H,R{b}H,{cndf}", `$E6C NNNN ${TWO}`, (fields) => move(`R${fields.b}H`, fields)),
    row("MOVD32 R{a}H,{loc32}", "$E223 0000 0aaa L", ({ a }) => `${load(a)}b=a+2;${write(32, "b", "v")}`),
    row("MOV32 {loc32},R{a}H", "$E203 0000 0aaa L", ({ a }) => `STORE(R${a}H);`),
    row("MOV16 {loc16},R{a}H", "$E213 0000 0aaa L", ({ a }) => `STORE(R${a}H);`),
    row("MOV32 STF,{loc32}", "$E280 $00 L", loadStf("v")),
    row("MOV32 {loc32},STF", "$E200 $00 L", "STORE(STF);"),
    row("MOVIZ R{a}H,#{const}", "$E80 0 C16 aaa", ({ a, c }) => `R${a}H=${c << 16};`),
    row("MOVXI R{a}H,#{const}", "$E80 1 C16 aaa", ({ a, c }) => `R${a}H=R${a}H&~0xffff|${c};`),
    row(
      "SWAPF R{a}H,R{b}H,{cndf}",
      `$E6E NNNN ${TWO}`,
      ({ a, b, N }) => `if(${holds(N)}){r=R${a}H;R${a}H=R${b}H;R${b}H=r}`,
    ),
    row("ZERO R{a}H", "$E59 0aaa", ({ a }) => `R${a}H=0;`),
    row("ZEROA", "$E563", EACH.map((n) => `R${n}H=0;`).join("")),
    row("MOV32 *(0:{const}),{loc32}", "$BD L C16", ({ c }) => `b=${c};${write(32, "b", "v")}`, { cycles: 2 }),
    row("MOV32 {loc32},*(0:{const})", "$BF L C16", ({ c }) => `b=${c};${read(32, "r", "b")}STORE(r);`, { cycles: 2 }),
    // Moves between the CPU and the FPU are those two, at the addresses of the FPU's registers.
    ...EACH.flatMap((n) => {
      const address = `$0${(R0H_ADDRESS + 4 * n).toString(16)}`;
      return [
        row(`MOV32 R${n}H,{loc32}`, `$BD L ${address}`, `R${n}H=v;`),
        row(`MOV32 {loc32},R${n}H`, `$BF L ${address}`, `STORE(R${n}H);`),
      ];
    }),

    row("RPTB {end},#{const}", "$B5 1sss ssss C16", ({ s, c }) => repeatBlock(s, `${c}`)),
    row("RPTB {end},{loc16}", "$B5 0sss ssss $00 L", ({ s }) => repeatBlock(s, "v"), { cycles: 4 }),
  ];
}
