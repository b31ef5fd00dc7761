// Loads, stores and the stack (SPRU430F, chapter 6).

import { EXTENDED, extended } from "./arithmetic.ts";
import { REPEATS, type Row, row, type Traits } from "./row.ts";
import { late, need, outside, pop, push, read, SHIFTED_P, setAcc, setAx, when, write } from "./snippets.ts";

/** By n, the first byte of `MOVL XARn,loc32` and of `MOVL loc32,XARn`, and the start of `MOVL XARn,#22bit`. */
const XAR_PATTERNS = [
  ["$8E", "$3A", "$8D 00"],
  ["$8B", "$B2", "$8D 01"],
  ["$86", "$AA", "$8D 10"],
  ["$82", "$A2", "$8D 11"],
  ["$8A", "$A8", "$8F 00"],
  ["$83", "$A0", "$8F 01"],
  ["$C4", "$C2", "$76 10"],
  ["$C5", "$C3", "$76 11"],
];

function auxiliary(n: number): Row[] {
  const [load, store, constant] = XAR_PATTERNS[n];
  const short = (low: string, six: string, seven: string): string =>
    n < 6 ? `${low}${n.toString(2).padStart(3, "0")}` : n === 6 ? six : seven;
  return [
    row(`MOVL XAR${n},{loc32}`, `${load} L`, `XAR${n}=v;${late(n)}`),
    row(`MOVL {loc32},XAR${n}`, `${store} L`, `STORE(XAR${n});`),
    row(`MOVL XAR${n},#{const}`, `${constant}cc cccc C16`, ({ c }) => `XAR${n}=${c};`),
    row(`MOVB XAR${n},#{const}`, `${short("$D 0", "$BE", "$B6")} cccc cccc`, ({ c }) => `XAR${n}=${c};`),
    row(`MOVZ AR${n},{loc16}`, `${short("$5 1", "$88", "$80")} L`, `XAR${n}=v;${late(n)}`),
  ];
}

const storeByte = (value: string): string => `STORE(v&~(255<<h)|(${value})<<h);`;
/** Under RPT these addresses step, in a copy. */
const from = (address: string): string => `b=${address};${read(16, "r", "b")}STORE(r);`;
const to = (address: string): string => `b=${address};${write(16, "b", "v")}`;
const repeated = (cycles: number): Traits => ({ cycles, repeats: true });

/** PUSH and POP of something that no loc field can name. */
function stacked(name: string, patterns: [string, string], value: string, restore: string, cycles: number = 1): Row[] {
  const width = /:|^(P|RPC|RB)$/.test(name) ? 32 : 16;
  return [
    row(`PUSH ${name}`, patterns[0], `${value}${push(width, "r")}`),
    row(`POP ${name}`, patterns[1], `${pop(width)}${restore}`, { cycles }),
  ];
}

function pair(n: number, patterns: [string, string]): Row[] {
  const restore = `AR${n}=r;AR${n + 1}=r>>16;${late(n)}${late(n + 1)}`;
  return stacked(`AR${n + 1}:AR${n}`, patterns, `r=AR${n + 1}<<16|AR${n};`, restore);
}

export function moves(): Row[] {
  return [
    row("MOV ACC,#{const}<<#{s}", "$FF2 ssss C16", ({ c, s }) => setAcc(extended(c, s))),
    row("MOV ACC,{loc16}", "$85 L", setAcc(EXTENDED)),
    row("MOV ACC,{loc16}<<#{s}", "$5603 0000 ssss L", ({ s }) => setAcc(`${EXTENDED}<<${s}`)),
    row("MOV ACC,{loc16}<<#16", "$25 L", setAcc("v<<16")),
    row("MOV ACC,{loc16}<<T", "$5606 $00 L", setAcc(`${EXTENDED}<<(T&15)`)),
    row("MOVB ACC,#{const}", "$02 cccc cccc", ({ c }) => setAcc(`${c}`)),
    row("MOVU ACC,{loc16}", "$0E L", setAcc("v")),
    row("MOVL ACC,{loc32}", "$06 L", setAcc("v")),
    row("ZALR ACC,{loc16}", "$5613 $00 L", setAcc("v<<16|0x8000")),
    row("ZAPA", "$5633", `P=OVC=0;${setAcc("0")}`),
    row("MOV {AX},{loc16}", "$9 001A L", setAx("v")),
    row("MOVB {AX},#{const}", "$9 101A cccc cccc", ({ c }) => setAx(`${c}`)),
    row("MOVB {AX}.LSB,{byte}", "$C 011A L", setAx("v>>h&255")),
    row("MOVB {AX}.MSB,{byte}", "$3 100A L", setAx("AX&255|v>>h<<8")),
    row("MOV PH,{loc16}", "$2F L", "PH=v;"),
    row("MOV PL,{loc16}", "$27 L", "PL=v;"),
    row("MOVL P,{loc32}", "$A3 L", "P=v;"),
    row("MOVL P,ACC", "$FF5A", "P=ACC;"),
    row("MOV T,{loc16}", "$2D L", "T=v;"),
    row("MOV TL,#0", "$5656", "TL=0;"),
    row("MOVX TL,{loc16}", "$5621 xxxx xxxx L", "XT=sv;"),
    row("MOVL XT,{loc32}", "$87 L", "XT=v;"),
    row("MOVDL XT,{loc32}", "$A6 L", `XT=v;b=a+2;${write(32, "b", "v")}`, REPEATS),
    row("MOV OVC,{loc16}", "$5602 $00 L", "OVC=v>>10;"),
    row("MOVU OVC,{loc16}", "$5662 $00 L", "OVC=v&63;"),
    row("MOV DP,#{const}", "$F 10cc cccc cccc", ({ c }) => `DP=DP&0xfc00|${c};`),
    row("MOVZ DP,#{const}", "$B 10cc cccc cccc", ({ c }) => `DP=${c};`),
    row("MOVW DP,#{const}", "$761F C16", ({ c }) => `DP=${c};`),
    ...XAR_PATTERNS.flatMap((_, n) => auxiliary(n)),
    row("MOV AR6,{loc16}", "$5E L", `AR6=v;${late(6)}`),
    row("MOV AR7,{loc16}", "$5F L", `AR7=v;${late(7)}`),
    row("MOVB AR6,#{const}", "$D6 cccc cccc", ({ c }) => `AR6=${c};`),
    row("MOVB AR7,#{const}", "$D7 cccc cccc", ({ c }) => `AR7=${c};`),
    row("MOV XAR{n},PC", "$3E5 1nnn", ({ n }) => `XAR${n}=PC;`),

    row("MOV {loc16},#{const}", "$28 L C16", ({ c }) => `STORE(${c});`, REPEATS),
    row("MOV {loc16},#0", "$2B L", "STORE(0);", REPEATS),
    row("MOVB {loc16},#{const},{cond}", "$56B NNNN cccc cccc L", ({ c, N }) => when(N, `STORE(${c});`)),
    row("MOV {loc16},{AX}", "$9 011A L", "STORE(AX);", REPEATS),
    row("MOV {loc16},{AX},{cond}", "$562 101A 0000 NNNN L", ({ N }) => when(N, "STORE(AX);")),
    row("MOVB {byte},{AX}.LSB", "$3 110A L", storeByte("AX&255")),
    row("MOVB {byte},{AX}.MSB", "$C 100A L", storeByte("AX>>8")),
    row("MOV {loc16},ACC<<#1", "$B1 L", "STORE(ACC<<1);", REPEATS),
    row("MOV {loc16},ACC<<#{s+1}", "$562D 0000 0sss L", ({ s }) => `STORE(ACC<<${s + 1});`, REPEATS),
    row("MOVH {loc16},ACC<<#1", "$B3 L", "STORE(ACC>>15);", REPEATS),
    row("MOVH {loc16},ACC<<#{s+1}", "$562F 0000 0sss L", ({ s }) => `STORE(ACC>>${15 - s});`, REPEATS),
    row("MOVL {loc32},ACC", "$1E L", "STORE(ACC);"),
    row("MOVL {loc32},ACC,{cond}", "$5648 0000 NNNN L", ({ N }) => when(N, "STORE(ACC);")),
    row("MOV {loc16},P", "$3F L", `r=${SHIFTED_P};STORE(r);`, REPEATS),
    row("MOVH {loc16},P", "$57 L", `r=${SHIFTED_P}>>16;STORE(r);`, REPEATS),
    row("MOVL {loc32},P", "$A9 L", "STORE(P);"),
    row("MOV {loc16},T", "$21 L", "STORE(T);"),
    row("MOVL {loc32},XT", "$AB L", "STORE(XT);"),
    row("MOV {loc16},AR{n}", "$7 1nnn L", ({ n }) => `STORE(AR${n});`),
    row("MOV {loc16},OVC", "$5629 $00 L", "STORE(OVC<<10);"),
    row("MOVU {loc16},OVC", "$5628 $00 L", "STORE(OVC);"),

    row("MOV {loc16},*(0:{const})", "$F5 L C16", ({ c }) => from(`${c}+k&0xffff`), repeated(2)),
    row("MOV *(0:{const}),{loc16}", "$F4 L C16", ({ c }) => to(`${c}+k&0xffff`), repeated(2)),
    row("PREAD {loc16},*XAR7", "$24 L", `if(k===0){${need(7)}h=XAR7}${from("h+k&0x3fffff")}`, repeated(2)),
    row("PWRITE *XAR7,{loc16}", "$26 L", `if(k===0){${need(7)}h=XAR7}${to("h+k&0x3fffff")}`, repeated(5)),
    row("XPREAD {loc16},*({const})", "$AC L C16", ({ c }) => from(`0x3f0000|${c}+k`), repeated(2)),
    row("XPREAD {loc16},*AL", "$563C $00 L", `if(k===0)h=AL;${from("0x3f0000|h+k")}`, repeated(4)),
    row("XPWRITE *AL,{loc16}", "$563D $00 L", `if(k===0)h=AL;${to("0x3f0000|h+k")}`, repeated(4)),

    row("PUSH {loc16}", "$22 L", push(16, "v"), { cycles: 2 }),
    row("POP {loc16}", "$2A L", `${pop(16)}STORE(r);`, { cycles: 2 }),
    ...pair(0, ["$760D", "$7607"]),
    ...pair(2, ["$760F", "$7605"]),
    ...pair(4, ["$760C", "$7606"]),
    ...stacked("AR1H:AR0H", ["$0005", "$0003"], "r=AR1H<<16|AR0H;", `AR0H=r;AR1H=r>>16;${late(0)}${late(1)}`),
    ...stacked("P", ["$761D", "$7611"], "r=P;", "P=r;"),
    ...stacked("RPC", ["$0004", "$0007"], "r=RPC;", "RPC=r&0x3fffff;", 3),
    ...stacked("RB", ["$FFF0", "$FFF1"], "r=RB;", "RB=r;"),
    ...stacked("DP", ["$760B", "$7603"], "r=DP;", `DP=r;${late("DP")}`),
    ...stacked("ST0", ["$7618", "$7613"], "r=st0();", "setSt0(r);"),
    ...stacked("T:ST0", ["$7619", "$7615"], "r=T<<16|st0();", "T=r>>16;setSt0(r);"),
    ...stacked("ST1", ["$7608", "$7600"], "r=st1();", outside("setSt1(r,PC)"), 5),
    ...stacked("DP:ST1", ["$7609", "$7601"], "r=DP<<16|st1();", `DP=r>>16;${outside("setSt1(r,PC)")}`, 5),
    ...stacked("IFR", ["$760A", "$0002"], outside("r=ifr()"), outside("setIfr(0,r)"), 5),
    ...stacked("DBGIER", ["$760E", "$7612"], "r=DBGIER;", "DBGIER=r;", 5),
    row("ASP", "$761B", `${need("SP")}SPA=SP&1;SP+=SPA;`),
    row("NASP", "$7617", `${need("SP")}SP-=SPA;SPA=0;`),
  ];
}
