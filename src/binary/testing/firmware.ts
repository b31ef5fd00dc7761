// Programs in assembly for the tests and the benchmark, linked as TI's tools would link them.

import { FLAG } from "../file/coff.ts";
import { assemble } from "./assembler.ts";
import { type TestEntry, writeDwarf } from "./dwarf.ts";
import type { TestFile, TestSection } from "./writer.ts";

export const TEXT = 0x9000;
/** Its data page is 0x300. */
export const DATA = 0xc000;
export const STACK = 0x400;

const START_UP = `_c_int00: MOV @SP,#${STACK}; SPM 0; SETFLG #0x200,#0x200; LCR _main
C$$EXIT: NOP; SB C$$EXIT,UNC`;

export interface Linking {
  readonly origin?: number;
  readonly sections?: readonly TestSection[];
  readonly symbols?: Readonly<Record<string, number>>;
  /** Its variables and their types. With them it gets DWARF, whose lines are those of the assembly, as `../main.c`. */
  readonly entries?: readonly TestEntry[];
}

/** Labels that begin with `_` are functions. */
export function link(source: string, { origin = TEXT, sections = [], symbols = {}, entries }: Linking = {}): TestFile {
  const { words, labels, lines } = assemble(`${source}\n${START_UP}`, origin, symbols);
  const global = [...labels].filter(([name]) => /^(_|C\$\$)/.test(name));
  const starts = global.filter(([name]) => name[0] === "_");
  const functions = starts.slice(0, -1).map(([name, low], i): TestEntry => {
    const high = starts[i + 1][1];
    const own = [...lines].filter(([, address]) => address >= low && address < high).map(([line]) => line);
    return {
      tag: "subprogram",
      values: { name: name.slice(1), low, high, firstLine: own[0], lastLine: own.at(-1) ?? 0 },
    };
  });
  return {
    entry: labels.get("_c_int00") as number,
    sections: [
      { name: ".text", run: origin, words, flags: FLAG.TEXT },
      { name: ".stack", run: STACK, words: 0x400 },
      { name: ".ebss", run: DATA, words: 0x40 },
      ...sections,
    ],
    symbols: { ...Object.fromEntries(global), ...symbols },
    debug: entries && writeDwarf("../main.c", [...entries, ...functions], lines, origin + words.length),
  };
}

export const ACKNOWLEDGE = "MOVW DP,#0x1C4; OR @1,#0x4000; OR @25,#0x10; MOVW DP,#0x33; MOV @33,#1";

interface Parts {
  /** Of the handler, before it acknowledges. */
  readonly work?: string;
  readonly setUp?: string;
  readonly background?: string;
  readonly more?: string;
}

/** At 150 MHz, ePWM1 has A0 and A1 converted at 20 kHz, and `adc_isr` takes them. A line is what a C statement would be. */
export function controlLoop({
  work = "MOVW DP,#0x2C; MOVL ACC,@0; MOVW DP,#0x300; MOVL @0,ACC",
  setUp = "",
  background = "",
  more = "",
}: Parts = {}): string {
  return `_main: EALLOW; MOVW DP,#0x1C0
AND @17,#0xFE7F
MOV @33,#10
lock: TBIT @17,#0; SBF lock,NTC
OR @17,#0x100
MOV @26,#3
OR @28,#0xC
OR @29,#1
LCR 0x380080
MOVW DP,#0x35; MOVL XAR4,#_adc_isr; MOVL @0,XAR4; EDIS
MOVW DP,#0x1C4; MOV @24,#0xE0
MOVL XAR4,#150000; MOVL ACC,@XAR4; delay: SUBB ACC,#1; BF delay,GEQ
AND AL,@0,#0xF0FF; OR @AL,#0x600; MOV @0,AL
MOV @2,#1
MOV @3,#0x10
OR @1,#0x900
MOVW DP,#0x33; OR @32,#1; OR @34,#1; OR IER,#1
EINT
${setUp}
MOVW DP,#0x1A0; MOV @5,#7499; MOV @25,#0xA00; MOV @26,#0x100; MOV @0,#0
forever: ${background}; SB forever,UNC
_adc_isr: ${work}
${ACKNOWLEDGE}
IRET
${more}`;
}

const TERMS = [8, 10, 12, 14];

/** As a compiler leaves it without optimisation: 8 filters and regulators through a pointer, about 1,350 cycles a pass. */
export function filteringLoop(background: string): string {
  const term = (at: number): string =>
    `MOVL XAR4,*-SP[2]; MOVB XAR0,#${at}; MOV32 R1H,*+XAR4[AR0]; MOV32 R0H,*-SP[4]; MPYF32 R0H,#0x3E00,R0H; MPYF32 R1H,#0x3F60,R1H; NOP
ADDF32 R0H,R0H,R1H; MOVL XAR4,*-SP[2]; MOV32 *+XAR4[AR0],R0H; MOV32 *-SP[4],R0H`;
  const stages = Array.from(
    { length: 8 },
    (_, i) => `MOVL XAR4,#${DATA + 0x100 + 16 * i}; LCR _filter; MOVW DP,#0x300; MOV32 @${8 + 2 * i},R0H`,
  );
  return controlLoop({
    background,
    work: `ASP; PUSH RB; MOVL *SP++,XAR4; MOV32 *SP++,STF; MOV32 *SP++,R0H; MOV32 *SP++,R1H; SETFLG #0x200,#0x200
MOVW DP,#0x2C; MOV AL,@1; UI16TOF32 R0H,@0; MOVW DP,#0x300; MOV @1,AL
${stages.join("\n")}
F32TOUI16 R0H,R0H; NOP; NOP; MOV32 @ACC,R0H; MOVW DP,#0x1A0; MOV @9,AL
MOV32 R1H,*--SP; MOV32 R0H,*--SP; MOV32 STF,*--SP; MOVL XAR4,*--SP; POP RB; NASP`,
    more: `_filter: ADDB SP,#4; MOVL *-SP[2],XAR4; MOV32 *-SP[4],R0H
${[...TERMS, ...TERMS].map(term).join("\n")}
MOV32 R0H,*-SP[4]; CMPF32 R0H,#0x45EA; MOVST0 NF|ZF; SB within,LEQ; MOVIZ R0H,#0x45EA
within: SUBB SP,#4; LRETR`,
  });
}
