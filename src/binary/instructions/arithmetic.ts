// Additions, subtractions and comparisons (SPRU430F, chapter 6).

import { AT_SP, BY_ARP } from "./addressing.ts";
import { REPEATS, type Row, row, signed } from "./row.ts";
import {
  add32,
  addToAcc,
  addUnsigned,
  growStack,
  need,
  SHIFTED_P,
  setAcc,
  subtract32,
  subtractFromAcc,
  subtractUnsigned,
  TEST_64,
  test16,
} from "./snippets.ts";

/** A 16-bit value, extended as SXM says. */
export const EXTENDED = "(SXM?sv:v)";
export const extended = (constant: number, shift: number): string =>
  constant < 0x8000 ? `${constant << shift}` : `(SXM?${signed(constant, 16) << shift}:${constant << shift})`;

const add16 = (x: string, y: string): string => `u=${x};w=${y};r=u+w;C=r>>16;if((u^r)&(w^r)&0x8000)V=1;${test16("r")}`;
const subtract16 = (x: string, y: string): string =>
  `u=${x};w=${y};r=u-w;C=r<0?0:1;if((u^w)&(u^r)&0x8000)V=1;${test16("r")}`;

// A comparison's N is that of the exact difference.
const order16 = (x: string, y: string): string => `u=${x};w=${y};N=Z=(u<<16>>16)-(w<<16>>16);`;
const compare16 = (x: string, y: string): string => `${order16(x, y)}C=u<w?0:1;`;
const compare32 = (y: string): string => `u=ACC;w=${y};Z=u-w|0;N=u<w?-1:0;C=u>>>0<w>>>0?0:1;`;

const NEGATE = "if(ACC===1<<31){V=1;if(OVM)ACC=0x7fffffff}else ACC=-ACC|0;";
const normalise = (step: string): string => `if(ACC!==0&&(ACC^ACC<<1)>=0){ACC<<=1;TC=0;${step}}else TC=1;N=Z=ACC;`;
const NORM = { cycles: 4, repeats: true } as const;

export function arithmetic(): Row[] {
  return [
    row("ADD ACC,#{const}<<#{s}", "$FF1 ssss C16", ({ c, s }) => addToAcc(extended(c, s))),
    row("ADD ACC,{loc16}", "$81 L", addToAcc(EXTENDED), REPEATS),
    row("ADD ACC,{loc16}<<#{s}", "$5604 0000 ssss L", ({ s }) => addToAcc(`${EXTENDED}<<${s}`), REPEATS),
    row("ADD ACC,{loc16}<<#16", "$05 L", `h=C;${addToAcc("v<<16")}C|=h;`, REPEATS),
    row("ADD ACC,{loc16}<<T", "$5623 $00 L", addToAcc(`${EXTENDED}<<(T&15)`), REPEATS),
    row("ADD {AX},{loc16}", "$9 010A L", `${add16("AX", "v")}AX=r;`),
    row("ADD {loc16},{AX}", "$7 001A L", `${add16("v", "AX")}STORE(r);`),
    row("ADD {loc16},#{signed}", "$08 L C16", ({ c, L }) => {
      // A large frame is taken from the stack in this way.
      const check = L === AT_SP && c < 0x8000 ? growStack(c) : "";
      return `${check}${add16("v", `${c}`)}STORE(r);`;
    }),
    row("ADDB ACC,#{const}", "$09 cccc cccc", ({ c }) => addToAcc(`${c}`)),
    row("ADDB {AX},#{signed}", "$9 110A cccc cccc", ({ c }) => `${add16("AX", `${signed(c, 8) & 0xffff}`)}AX=r;`),
    row("ADDB SP,#{const}", "$FE 0ccc cccc", ({ c }) => need("SP") + growStack(c)),
    row("ADDB XAR{n},#{const}", "$D 1nnn 0ccc cccc", ({ n, c }) => `${need(n)}XAR${n}+=${c};`),
    row("ADDCL ACC,{loc32}", "$5640 xxxx xxxx L", addToAcc("v", "C")),
    row("ADDCU ACC,{loc16}", "$0C L", addToAcc("v", "C")),
    row("ADDL ACC,{loc32}", "$07 L", addToAcc("v"), REPEATS),
    row("ADDL {loc32},ACC", "$5601 $00 L", `${add32("v", "ACC")}STORE(r);`),
    row("ADDU ACC,{loc16}", "$0D L", addToAcc("v"), REPEATS),
    row("ADDUL ACC,{loc32}", "$5653 xxxx xxxx L", `${addUnsigned("ACC", "v")}ACC=r;`, REPEATS),
    row("ADDUL P,{loc32}", "$5657 $00 L", `${addUnsigned("P", "v")}P=r;`),
    row("ADRK #{const}", "$FC cccc cccc", ({ c }) => `XARP+=${c};`),
    row("INC {loc16}", "$0A L", `${add16("v", "1")}STORE(r);`),

    row("SUB ACC,#{const}<<#{s}", "$FF0 ssss C16", ({ c, s }) => subtractFromAcc(extended(c, s))),
    row("SUB ACC,{loc16}", "$AE L", subtractFromAcc(EXTENDED), REPEATS),
    row("SUB ACC,{loc16}<<#{s}", "$5600 0000 ssss L", ({ s }) => subtractFromAcc(`${EXTENDED}<<${s}`), REPEATS),
    row("SUB ACC,{loc16}<<#16", "$04 L", `h=C;${subtractFromAcc("v<<16")}C&=h;`, REPEATS),
    row("SUB ACC,{loc16}<<T", "$5627 $00 L", subtractFromAcc(`${EXTENDED}<<(T&15)`), REPEATS),
    row("SUB {AX},{loc16}", "$9 111A L", `${subtract16("AX", "v")}AX=r;`),
    row("SUB {loc16},{AX}", "$7 010A L", `${subtract16("v", "AX")}STORE(r);`),
    row("SUBB ACC,#{const}", "$19 cccc cccc", ({ c }) => subtractFromAcc(`${c}`)),
    row("SUBB SP,#{const}", "$FE 1ccc cccc", ({ c }) => `${need("SP")}SP-=${c};`),
    row("SUBB XAR{n},#{const}", "$D 1nnn 1ccc cccc", ({ n, c }) => `${need(n)}XAR${n}-=${c};`),
    row("SUBBL ACC,{loc32}", "$5654 $00 L", subtractFromAcc("v", "C")),
    row("SBBU ACC,{loc16}", "$1D L", subtractFromAcc("v", "C")),
    row("SUBL ACC,{loc32}", "$03 L", subtractFromAcc("v")),
    row("SUBL {loc32},ACC", "$5641 $00 L", `${subtract32("v", "ACC")}STORE(r);`),
    row("SUBR {loc16},{AX}", "$E 101A L", `${subtract16("AX", "v")}STORE(r);`),
    row("SUBRL {loc32},ACC", "$5649 $00 L", `${subtract32("ACC", "v")}STORE(r);`),
    row("SUBU ACC,{loc16}", "$01 L", subtractFromAcc("v"), REPEATS),
    row("SUBUL ACC,{loc32}", "$5655 $00 L", `${subtractUnsigned("ACC", "v")}ACC=r;`),
    row("SUBUL P,{loc32}", "$565D $00 L", `${subtractUnsigned("P", "v")}P=r;`),
    row("SBRK #{const}", "$FD cccc cccc", ({ c }) => `XARP-=${c};`),
    row("DEC {loc16}", "$0B L", `${subtract16("v", "1")}STORE(r);`),
    // The manual prints "> 0" for SUBCU, with which no division would come out even.
    row("SUBCU ACC,{loc16}", "$1F L", `C=ACC>>>15<v?0:1;${setAcc("C?(ACC<<1)-(v<<16)+1|0:ACC<<1")}`, REPEATS),
    row(
      "SUBCUL ACC,{loc32}",
      "$5617 $00 L",
      `r=ACC<<1|P>>>31;C=ACC<0||r>>>0>=v>>>0?1:0;P=P<<1|C;${setAcc("C?r-v|0:r")}`,
      REPEATS,
    ),

    row("CMP {AX},{loc16}", "$5 010A L", compare16("AX", "v")),
    row("CMP {loc16},#{signed}", "$1B L C16", ({ c }) => compare16("v", `${c}`)),
    row("CMPB {AX},#{const}", "$5 001A cccc cccc", ({ c }) => compare16("AX", `${c}`)),
    row("CMPL ACC,{loc32}", "$0F L", compare32("v")),
    row("CMPL ACC,P<<PM", "$FF59", compare32(SHIFTED_P)),
    row("CMP64 ACC:P", "$565E", `${TEST_64}if(V)N=~N;V=0;`),
    row("CMPR 0", "$561D", "TC=(XARP&0xffff)===AR0?1:0;"),
    row("CMPR 1", "$5619", "TC=(XARP&0xffff)<AR0?1:0;"),
    row("CMPR 2", "$5618", "TC=(XARP&0xffff)>AR0?1:0;"),
    row("CMPR 3", "$561C", "TC=(XARP&0xffff)!==AR0?1:0;"),
    row("TEST ACC", "$FF58", "N=Z=ACC;"),
    row("MAX {AX},{loc16}", "$567 001A $00 L", `${order16("AX", "v")}if(N<0){AX=v;V=1}`, REPEATS),
    row("MIN {AX},{loc16}", "$567 010A $00 L", `${order16("AX", "v")}if(N>0){AX=v;V=1}`, REPEATS),
    row("MAXL ACC,{loc32}", "$5661 $00 L", `${compare32("v")}if(u<v){ACC=v;V=1}`, REPEATS),
    row("MINL ACC,{loc32}", "$5650 $00 L", `${compare32("v")}if(u>v){ACC=v;V=1}`, REPEATS),
    row("MAXCUL P,{loc32}", "$5651 $00 L", "if(Z!==0){if(N<0)P=v}else if(N>=0&&P>>>0<v>>>0){P=v;V=1}"),
    row("MINCUL P,{loc32}", "$5659 xxxx xxxx L", "if(N>=0){if(Z!==0)P=v;else if(P>>>0>v>>>0){P=v;V=1}}"),

    row("ABS ACC", "$FF56", `if(ACC<0){${NEGATE}}C=0;N=Z=ACC;`),
    row("ABSTC ACC", "$565F", `if(ACC<0){${NEGATE}TC^=1}C=0;N=Z=ACC;`),
    row("NEG ACC", "$FF54", `${NEGATE}C=ACC===0?1:0;N=Z=ACC;`),
    row("NEG {AX}", "$FF5 110A", `${subtract16("0", "AX")}AX=r;`),
    row("NEGTC ACC", "$5632", `if(TC){${NEGATE}C=ACC===0?1:0}N=Z=ACC;`),
    row(
      "NEG64 ACC:P",
      "$5658",
      `if(P!==0){ACC=~ACC;P=-P|0}else{if(OVM&&ACC===1<<31)P=-1;${NEGATE}}${TEST_64}C=Z===0?1:0;`,
    ),
    row("SAT ACC", "$FF57", "V=OVC?1:0;if(V)ACC=OVC<32?0x7fffffff:1<<31;OVC=C=0;N=Z=ACC;"),
    row("SAT64 ACC:P", "$563E", `V=OVC?1:0;if(V){P=OVC<32?-1:0;ACC=P^1<<31}OVC=C=0;${TEST_64}`),
    row("CSB ACC", "$5635", "T=Math.clz32(ACC^ACC>>31)-1;TC=ACC>>>31;N=Z=ACC;"),
    row("NORM ACC,XAR{n}++", "$FF7 1nnn", ({ n }) => normalise(`XAR${n}++`), NORM),
    row("NORM ACC,XAR{n}--", "$FF7 0nnn", ({ n }) => normalise(`XAR${n}--`), NORM),
    ...["$5624", "$565A", "$5620", "$5677", "$5630"].map((pattern, i) => {
      const [text, step] = BY_ARP[0xb8 + i];
      return row(`NORM ACC,${text}`, pattern, normalise(step(1)), NORM);
    }),
  ];
}
