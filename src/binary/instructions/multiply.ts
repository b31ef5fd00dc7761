// The multiplier, and the instructions that use its product (SPRU430F, chapter 6).

import { type Fields, REPEATS, type Row, row, signed } from "./row.ts";
import {
  addToAcc,
  addUnsigned,
  need,
  read,
  SHIFTED_P,
  setAcc,
  subtractFromAcc,
  subtractUnsigned,
  type Width,
  write,
} from "./snippets.ts";

const SIGNED_T = "(T<<16>>16)";
const ACCUMULATE = addToAcc(SHIFTED_P);
const DEDUCT = subtractFromAcc(SHIFTED_P);
const ACCUMULATE_LOW = `${addUnsigned("ACC", "P")}ACC=r;`;
const DELAY = `b=a+1;${write(16, "b", "v")}`;

/** The upper half of a 64-bit product. A double is off by far less than the 2^32 that it is rounded to. */
const high = (x: string, y: string): string => `(Math.round(((${x})*(${y})-(Math.imul(${x},${y})>>>0))/2**32)|0)`;
/** P takes the 32 bits that the product shift mode picks. */
const low = (x: string, y: string): string =>
  `P=Math.imul(${x},${y});if(PM!==1)P=PM===0?P<<1:P>>>PM-1|${high(x, y)}<<33-PM;`;

/** Reads the second factor into `h`, through XAR7. The loc operand has priority in stepping that register. */
export function throughXar7(width: Width, steps: boolean, { L }: Fields): string {
  const stepped = L === 0x87 || L === 0x8f;
  const step = steps && !stepped ? `XAR7+=${width / 16};` : "";
  return `${need(7)}b=${stepped ? "a" : "XAR7"}&0x3fffff;${read(width, "h", "b")}${step}`;
}

const TWO_READS = { cycles: 2, repeats: true } as const;

function withXar7(syntax: string, pattern: string, width: Width, meaning: string): Row[] {
  return [
    row(`${syntax},*XAR7`, `${pattern} $C7 L`, (fields) => throughXar7(width, false, fields) + meaning, TWO_READS),
    row(`${syntax},*XAR7++`, `${pattern} $87 L`, (fields) => throughXar7(width, true, fields) + meaning, TWO_READS),
  ];
}

const MAC = `${ACCUMULATE}T=v;P=Math.imul(sv,h<<16>>16);`;
const macAt = (page: number, c: number): string => `b=${page}|${c}+k&0xffff;${read(16, "h", "b")}${MAC}`;
const shifted = (product: string): string => `(s=${product},PM===1?s:PM===0?s<<1:s>>PM-1)`;

export function multiply(): Row[] {
  return [
    row("MPY ACC,T,{loc16}", "$12 L", setAcc(`Math.imul(${SIGNED_T},sv)`)),
    row("MPY ACC,{loc16},#{signed}", "$34 L C16", ({ c }) => `T=v;${setAcc(`Math.imul(sv,${signed(c, 16)})`)}`),
    row("MPY P,T,{loc16}", "$33 L", `P=Math.imul(${SIGNED_T},sv);`),
    row("MPY P,{loc16},#{signed}", "$8C L C16", ({ c }) => `P=Math.imul(sv,${signed(c, 16)});`),
    row("MPYB ACC,T,#{const}", "$35 cccc cccc", ({ c }) => setAcc(`Math.imul(${SIGNED_T},${c})`)),
    row("MPYB P,T,#{const}", "$31 cccc cccc", ({ c }) => `P=Math.imul(${SIGNED_T},${c});`),
    row("MPYU ACC,T,{loc16}", "$36 L", setAcc("Math.imul(T,v)")),
    row("MPYU P,T,{loc16}", "$37 L", "P=Math.imul(T,v);"),
    row("MPYXU ACC,T,{loc16}", "$30 L", setAcc(`Math.imul(${SIGNED_T},v)`)),
    row("MPYXU P,T,{loc16}", "$32 L", `P=Math.imul(${SIGNED_T},v);`),
    row("MPYA P,T,{loc16}", "$17 L", `${ACCUMULATE}P=Math.imul(${SIGNED_T},sv);`, REPEATS),
    row("MPYA P,{loc16},#{signed}", "$15 L C16", ({ c }) => `h=${c};${MAC}`),
    row("MPYS P,T,{loc16}", "$13 L", `${DEDUCT}P=Math.imul(${SIGNED_T},sv);`, REPEATS),
    row("SQRA {loc16}", "$5615 $00 L", `h=v;${MAC}`, REPEATS),
    row("SQRS {loc16}", "$5611 xxxx xxxx L", `${DEDUCT}T=v;P=Math.imul(sv,sv);`, REPEATS),
    row("MAC P,{loc16},0:{const}", "$14 L C16", ({ c }) => macAt(0, c), TWO_READS),
    row("XMAC P,{loc16},*({const})", "$84 L C16", ({ c }) => macAt(0x3f0000, c), TWO_READS),
    row("XMACD P,{loc16},*({const})", "$A4 L C16", ({ c }) => macAt(0x3f0000, c) + DELAY, TWO_READS),
    ...withXar7("MAC P,{loc16}", "$5607", 16, MAC),
    ...withXar7(
      "DMAC ACC:P,{loc32}",
      "$564B",
      32,
      `XT=v;${addToAcc(shifted("Math.imul(v>>16,h>>16)"))}P+=${shifted("Math.imul(sv,h<<16>>16)")};`,
    ),

    row("MOVP T,{loc16}", "$16 L", `T=v;${setAcc(SHIFTED_P)}`),
    row("MOVA T,{loc16}", "$10 L", `T=v;${ACCUMULATE}`, REPEATS),
    row("MOVS T,{loc16}", "$11 L", `T=v;${DEDUCT}`, REPEATS),
    row("MOVAD T,{loc16}", "$A7 L", `T=v;${DELAY}${ACCUMULATE}`),
    row("MOVL ACC,P<<PM", "$16AC", setAcc(SHIFTED_P)),
    row("ADDL ACC,P<<PM", "$10AC", ACCUMULATE, REPEATS),
    row("SUBL ACC,P<<PM", "$11AC", DEDUCT, REPEATS),
    row("DMOV {loc16}", "$A5 L", DELAY, REPEATS),
    row("SPM {pm}", "$FF6 1sss", ({ s }) => `PM=${s};`),
    row("MOV PM,{AX}", "$563 100A", "PM=AX&7;"),

    row("IMPYL ACC,XT,{loc32}", "$5644 $00 L", setAcc("Math.imul(XT,v)"), { cycles: 2 }),
    row("IMPYL P,XT,{loc32}", "$5605 $00 L", low("XT", "v")),
    row("IMPYXUL P,XT,{loc32}", "$5665 $00 L", low("XT", "v>>>0")),
    row("IMPYAL P,XT,{loc32}", "$564C $00 L", ACCUMULATE_LOW + low("XT", "v")),
    row("IMPYSL P,XT,{loc32}", "$5643 $00 L", `${subtractUnsigned("ACC", "P")}ACC=r;${low("XT", "v")}`),
    ...withXar7("IMACL P,{loc32}", "$564D", 32, ACCUMULATE_LOW + low("v", "h")),
    row("QMPYL ACC,XT,{loc32}", "$5663 $00 L", setAcc(high("XT", "v")), { cycles: 2 }),
    row("QMPYL P,XT,{loc32}", "$5667 $00 L", `P=${high("XT", "v")};`),
    row("QMPYUL P,XT,{loc32}", "$5647 $00 L", `P=${high("XT>>>0", "v>>>0")};`),
    row("QMPYXUL P,XT,{loc32}", "$5642 $00 L", `P=${high("XT", "v>>>0")};`),
    row("QMPYAL P,XT,{loc32}", "$5646 $00 L", `${ACCUMULATE}P=${high("XT", "v")};`),
    row("QMPYSL P,XT,{loc32}", "$5645 $00 L", `${DEDUCT}P=${high("XT", "v")};`),
    ...withXar7("QMACL P,{loc32}", "$564F", 32, `${ACCUMULATE}P=${high("v", "h")};`),
  ];
}
