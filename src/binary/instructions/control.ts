// Branches, calls, interrupts and modes (SPRU430F, chapter 6).

import { BY_ARP } from "./addressing.ts";
import { MODES } from "./operands.ts";
import { REPEATS, type Row, row, type Traits } from "./row.ts";
import { need, outside, pop, push, test16, when } from "./snippets.ts";

const GO = "JUMP(TARGET);";
const branch = (taken: number, cycles: number): Traits => ({ flow: "branch", taken, cycles });
const jump = (cycles: number): Traits => ({ flow: "jump", cycles });
const call = (cycles: number): Traits => ({ flow: "call", cycles });
const back = (cycles: number): Traits => ({ flow: "return", cycles });

// A return address moves a word at a time, so SP may be odd. DSP/BIOS relies on that.
const pushAddress = (value: string): string => push(16, value) + push(16, `${value}>>16`);
const POP_ADDRESS = `${pop(16)}h=r&63;${pop(16)}r|=h<<16;`;
const LINK = `${pushAddress("RPC")}RPC=NEXT;`;
const SHORT_LINK = push(16, "NEXT");
/** It is in the table, so that the run can stop with its name. */
const LACKING = outside("lack(PC)");

/** SETC and CLRC. The first four bits are ST0's, and the others ST1's from its bit 0. */
function setModes(mask: number, on: boolean): string {
  const own = MODES.slice(0, 4).map((name, bit) => ((mask >> bit) & 1 ? `${name}=${+on};` : ""));
  return own.join("") + (mask >> 4 ? setSt1(mask >> 4, on) : "");
}

const setSt1 = (bits: number, on: boolean): string => outside(`setSt1(st1()${on ? `|${bits}` : `&${~bits}`},PC)`);

/** Those that touch INTM or DBGM take a cycle more. */
function modeRows(name: string, first: string, on: boolean): Row[] {
  const meaning = ({ c }: Readonly<Record<string, number>>): string => setModes(c, on) + (c & 0x30 ? "t++;" : "");
  return [
    row(`${name} {modes}`, `${first} cccc cccc`, meaning),
    row(on ? "DINT" : "EINT", `${first} $10`, setModes(0x10, on), { cycles: 2 }),
  ];
}

const loop = (test: string) => (fields: Readonly<Record<string, number>>) =>
  `r=v&${fields.c};${test16("r")}if(r${test}0)JUMP(PC);`;

function xbanz(i: number): Row[] {
  const [text, step] = BY_ARP[0xb8 + i];
  const meaning = (after: string): string => `r=XARP&0xffff;${step(1)}${after}if(r!==0)${GO}`;
  const withArp = `$3E ${(6 + i).toString(2).padStart(5, "0")}nnn C16`;
  return [
    row(`XBANZ {pma},${text}`, `$560${"CABEF"[i]} C16`, meaning(""), branch(4, 2)),
    row(`XBANZ {pma},${text},ARP{n}`, withArp, ({ n }) => meaning(`ARP=${n};`), branch(4, 2)),
  ];
}

const trap = (vector: number, clears: boolean): string => `${outside(`r=trap(${vector},${clears},NEXT)`)}JUMP(r);`;

export function control(): Row[] {
  return [
    row("B {offset},{cond}", "$FFE NNNN C16", ({ N }) => when(N, GO), branch(7, 4)),
    row("BF {offset},{cond}", "$56C NNNN C16", ({ N }) => when(N, GO), branch(4, 4)),
    row("SB {offset},{cond}", "$6 NNNN cccc cccc", ({ N }) => when(N, GO), branch(7, 4)),
    row("SB {offset},UNC", "$6F cccc cccc", GO, jump(4)),
    row("SBF {offset},EQ", "$EC cccc cccc", when(1, GO), branch(4, 4)),
    row("SBF {offset},NEQ", "$ED cccc cccc", when(0, GO), branch(4, 4)),
    row("SBF {offset},TC", "$EE cccc cccc", when(13, GO), branch(4, 4)),
    row("SBF {offset},NTC", "$EF cccc cccc", when(12, GO), branch(4, 4)),
    row("BANZ {offset},AR{n}--", "$000 1nnn C16", ({ n }) => `${need(n)}if(AR${n}--!==0)${GO}`, branch(4, 2)),
    ...["EQ", "NEQ"].map((name, i) =>
      row(
        `BAR {offset},AR{n},AR{m},${name}`,
        `$8F 1${i}nn nmmm C16`,
        ({ n, m }) => `${need(n)}${need(m)}if(AR${n}${i ? "!==" : "==="}AR${m})${GO}`,
        branch(4, 2),
      ),
    ),
    row("LOOPZ {loc16},#{const}", "$2C L C16", loop("==="), branch(5, 5)),
    row("LOOPNZ {loc16},#{const}", "$2E L C16", loop("!=="), branch(5, 5)),
    row("LB {address}", "$00 01cc cccc C16", GO, jump(4)),
    row("LB *XAR7", "$7620", `${need(7)}JUMP(XAR7);`, jump(4)),
    row("LC {address}", "$00 10cc cccc C16", pushAddress("NEXT") + GO, call(4)),
    row("LC *XAR7", "$7604", `${need(7)}${pushAddress("NEXT")}JUMP(XAR7);`, call(4)),
    row("LCR {address}", "$76 01cc cccc C16", LINK + GO, call(4)),
    row("LCR *XAR{n}", "$3E6 0nnn", ({ n }) => `${need(n)}${LINK}JUMP(XAR${n});`, call(4)),
    row("FFC XAR7,{address}", "$00 11cc cccc C16", `XAR7=NEXT;${GO}`, call(4)),
    row("LRET", "$7614", `${POP_ADDRESS}JUMP(r);`, back(8)),
    row("LRETE", "$7610", `${POP_ADDRESS}${setSt1(1, false)}JUMP(r);`, back(8)),
    row("LRETR", "$0006", `${POP_ADDRESS}u=RPC;RPC=r;JUMP(u);`, back(4)),
    row("XB *AL", "$5614", "JUMP(0x3f0000|AL);", jump(7)),
    row("XB {pma},*,ARP{n}", "$3E7 0nnn C16", ({ n }) => `ARP=${n};${GO}`, jump(4)),
    row("XB {pma},{cond}", "$56D NNNN C16", ({ N }) => when(N, GO), branch(7, 4)),
    ...[0, 1, 2, 3, 4].flatMap(xbanz),
    row("XCALL *AL", "$5634", `${SHORT_LINK}JUMP(0x3f0000|AL);`, call(7)),
    row("XCALL {pma},*,ARP{n}", "$3E6 1nnn C16", ({ n }) => `${SHORT_LINK}ARP=${n};${GO}`, call(4)),
    row("XCALL {pma},{cond}", "$56E NNNN C16", ({ N }) => when(N, SHORT_LINK + GO), { ...call(4), taken: 7 }),
    row("XRETC {cond}", "$56F NNNN", ({ N }) => when(N, `${pop(16)}JUMP(0x3f0000|r);`), { ...back(4), taken: 7 }),

    // The translator makes one instruction of RPT and what it repeats, which takes the count from `n`.
    row("RPT #{const}", "$F6 cccc cccc", ({ c }) => `n=${c};`),
    row("RPT {loc16}", "$F7 L", "n=v;", { cycles: 4 }),
    row("NOP {loc16}", "$77 L", "", REPEATS),
    row("NOP", "$7700", "", REPEATS),

    row("INTR INT{n+1}", "$001 nnnn", ({ n }) => trap(n + 1, true), call(8)),
    row("INTR NMI", "$7616", trap(18, false), call(8)),
    row("INTR EMUINT", "$761C", LACKING),
    row("TRAP #{n}", "$00 001n nnnn", ({ n }) => trap(n, false), call(8)),
    // Its cycles are spent inside, so that the handler's pass ends when the instruction does.
    row("IRET", "$7602", `${outside("r=leave(PC,8)")}JUMP(r);`, { ...back(8), taken: 0 }),
    row("AND IER,#{const}", "$7626 C16", ({ c }) => outside(`setIer(ier()&${c})`), { cycles: 2 }),
    row("OR IER,#{const}", "$7623 C16", ({ c }) => outside(`setIer(ier()|${c})`), { cycles: 2 }),
    row("MOV IER,{loc16}", "$23 L", outside("setIer(v)"), { cycles: 5 }),
    row("MOV {loc16},IER", "$20 L", "r=ier();STORE(r);"),
    row("AND IFR,#{const}", "$762F C16", ({ c }) => outside(`setIfr(${c},0)`), { cycles: 2 }),
    row("OR IFR,#{const}", "$7627 C16", ({ c }) => outside(`setIfr(0xffff,${c})`), { cycles: 2 }),
    row("IACK #{const}", "$763F C16", ""),
    row("ABORTI", "$0001", setSt1(2, true), { cycles: 2 }),
    row("IDLE", "$7621", outside("idle(PC)"), { cycles: 5 }),
    row("ESTOP0", "$7625", outside("estop(PC)"), { cycles: 4 }),
    row("ESTOP1", "$7624", outside("estop(PC)")),

    ...modeRows("SETC", "$3B", true),
    ...modeRows("CLRC", "$29", false),
    row("EALLOW", "$7622", setSt1(0x40, true), { cycles: 4 }),
    row("EDIS", "$761A", setSt1(0x40, false), { cycles: 4 }),
    row("ZAP OVC", "$565C", "OVC=0;"),
    row("SETC XF", "$5626", setSt1(0x1000, true)),
    row("CLRC XF", "$561B", setSt1(0x1000, false)),
    row("C28ADDR", "$5616", setSt1(0x100, false)),
    row("C28OBJ", "$561F", "", { cycles: 5 }),
    row("C28MAP", "$561A", "", { cycles: 5 }),
    row("LPADDR", "$561E", setSt1(0x100, true)),
    row("C27OBJ", "$5636", LACKING, { cycles: 5 }),
    row("C27MAP", "$563F", LACKING, { cycles: 5 }),
    // The 2833x has no I/O space.
    row("IN {loc16},*({const})", "$B4 L C16", LACKING, { cycles: 2 }),
    row("OUT *({const}),{loc16}", "$BC L C16", LACKING, { cycles: 4 }),
    row("UOUT *({const}),{loc16}", "$B0 L C16", LACKING, { cycles: 2 }),
  ];
}
